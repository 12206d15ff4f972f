"""Draws the run times in a CSV file of `dhom-mpi experiment`."""
import argparse
import csv
import statistics
from pathlib import Path

from matplotlib.figure import Figure

PAPER_MEDIAN = 47.45


def draw(rows: list[dict[str, str]]) -> Figure:
    def column(name: str, scale: float = 1) -> list[float]:
        return [scale * float(row[name]) for row in rows]

    figure = Figure(figsize=(9, 3.6), layout="constrained")
    times, ratios = figure.subplots(1, 2)
    edges = column("edges")

    times.scatter(edges, column("cubical_seconds", 1000), s=12, marker="^", color="#d55e00", label="cubical")
    times.scatter(edges, column("shapes_seconds", 1000), s=12, color="#0072b2", label="basic shapes")
    times.set(title=f"{len(rows)} random graphs, over F{rows[0]['field']}", ylabel="CPU time (ms)")

    median = statistics.median(column("ratio"))
    ratios.scatter(edges, column("ratio"), s=12, color="#555555")
    ratios.axhline(median, color="black", label=f"median: {median:.2f}")
    ratios.axhline(PAPER_MEDIAN, color="black", linestyle="--", label=f"the paper's median: {PAPER_MEDIAN}")
    ratios.set(title="Cubical over basic shapes", ylabel="ratio of CPU times")

    for axes in (times, ratios):
        axes.set(xlabel="edges", yscale="log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        axes.legend()
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("csv", type=Path)
    parser.add_argument("plot", type=Path, help="its extension chooses the format")
    arguments = parser.parse_args()
    with arguments.csv.open(encoding="utf-8", newline="") as file:
        draw(list(csv.DictReader(file))).savefig(arguments.plot, dpi=100)


if __name__ == "__main__":
    main()
