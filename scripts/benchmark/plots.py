"""The benchmark's plots."""
from pathlib import Path

from matplotlib.figure import Figure


def times(seconds: dict[str, tuple[float, float, float | None]], path: Path) -> None:
    """For each graph: the time to count its cells, ours, and PHAT's if it finished."""
    figure = Figure(figsize=(7.5, 1.3 + 0.35 * len(seconds)), layout="constrained")
    axes = figure.subplots()
    styles = [("counting the 4-cycles", "|", "gray"), ("dhom-mpi, 1 core", "o", "tab:blue"),
              ("whole matrix, PHAT", "s", "tab:orange")]
    for index, (label, marker, colour) in enumerate(styles):
        axes.plot([row[index] or float("nan") for row in seconds.values()], list(seconds), marker, color=colour,
                  label=label)
    axes.set(xscale="log", xlabel="seconds")
    axes.invert_yaxis()
    axes.grid(alpha=0.3)
    figure.legend(*axes.get_legend_handles_labels(), loc="upper center", ncols=3, frameon=False)
    axes.set_title(" ")
    figure.savefig(path, dpi=100)


def scale(curves: dict[str, dict[int, tuple[float, float]]], path: Path) -> None:
    """For each graph and number of ranks: the critical path, and the largest rank's memory."""
    figure = Figure(figsize=(7.5, 3), layout="constrained")
    for index, (axes, label) in enumerate(zip(figure.subplots(1, 2), ("critical path, s", "largest rank, MB"))):
        axes.set(xscale="log", yscale="log", xlabel="ranks", ylabel=label)
        for name, points in curves.items():
            (line,) = axes.plot(list(points), [point[index] for point in points.values()], "o-", label=name)
            axes.plot(list(points), [points[1][index] / ranks for ranks in points], ":", color=line.get_color())
            axes.set_xticks(list(points), labels=map(str, points))
        axes.grid(alpha=0.3)
    figure.axes[0].legend(title="dotted: perfect division", frameon=False)
    figure.savefig(path, dpi=100)
