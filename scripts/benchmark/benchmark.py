"""The sections of the benchmark. Each gives one Markdown table. Start it through scripts/bench."""
import argparse
import json
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import barcodes
import costs
import plots
import third
from critical_path import scale
from integers import integers
from measure import Bench
from networks import networks

Table = Iterator[list[str]]

PHAT_LIMIT_SECONDS = 60
SAVING_SHARE = 0.8  # of its interval, after which a checkpoint is begun


def times(bench: Bench, files: list[Path], output: Path) -> Table:
    sizes = [(1000, "0.03"), (2000, "0.02"), (1000, "0.035"), (2000, "0.025"), (3000, "0.02"), (1000, "0.1"),
             (1000000, "0.00001")]
    yield ["graph", "edges", "squares", "b₂", "counting, s", "1 core, s", "2 threads, s", "1 core, MB", "PHAT, s"]
    bars = {}
    for graph in files or [*(bench.gnp(*size) for size in sizes), *bench.clustered()]:
        one, two = bench.median(graph), bench.median(graph, "--threads", 2)
        floor, peer = bench.counting_seconds(graph), bench.phat_seconds(graph, one, PHAT_LIMIT_SECONDS)
        bars[graph.stem] = (floor, one.seconds, peer)
        yield [graph.stem, f"{one.record['edges']:,}", f"{one.record['squares']:,}", f"{one.record['betti'][2]:,}",
               f"{floor:.3f}", f"{one.seconds:.2f}", f"{two.seconds:.2f}", f"{one.megabytes:.0f}",
               f"{peer:.1f}" if peer else "–"]
    plots.times(bars, output / "times.png")


def kernel(bench: Bench, _files: list[Path], _output: Path) -> Table:
    _, printed = bench.timed(bench.build / "scripts/benchmark/dense-peer", 16384)
    rows = [json.loads(line) for line in printed.splitlines()]
    if len({row["rank"] for row in rows}) != 1:
        raise SystemExit(f"the kernels disagree: {rows}")
    peer = min(row["seconds"] for row in rows if row["name"].startswith("M4RI"))
    yield ["kernel", "seconds", "speed against M4RI's best"]
    for row in rows:
        yield [row["name"], f"{row['seconds']:.2f}", f"{peer / row['seconds']:.1f}"]


def checkpoints(bench: Bench, files: list[Path], _output: Path) -> Table:
    interval, default_interval = 3, 600
    yield ["graph", "one checkpoint, s", "share of the default interval"]
    for graph in files or [bench.gnp(3000, "0.02")]:
        run = bench.once(graph, "--checkpoint-every", interval)
        saving = run.phase("seconds", "checkpoint")[0]
        each = saving / max(1, (run.seconds - saving) // (SAVING_SHARE * interval))
        yield [graph.stem, f"{each:.2f}", f"{each / (SAVING_SHARE * default_interval):.2%}"]


SECTIONS: dict[str, Callable[[Bench, list[Path], Path], Table]] = {
    section.__name__: section for section in (
        times, networks, scale, kernel, costs.fields, costs.generators, costs.estimates, integers,
        checkpoints, third.third, third.third_against_cubical, *barcodes.SECTIONS)}


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench")
    parser.add_argument("graphs", nargs="*", type=Path)
    parser.add_argument("--build", type=Path, required=True)
    parser.add_argument("--output", type=Path)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--only", type=lambda text: text.split(","), default=list(SECTIONS))
    options = parser.parse_args()
    if unknown := set(options.only) - set(SECTIONS):
        parser.error(f"no such section: {', '.join(sorted(unknown))}")
    if missing := [str(path) for path in options.graphs if not path.is_file()]:
        parser.error(f"no such file: {', '.join(missing)}")
    output = options.output or options.build / "bench"
    output.mkdir(parents=True, exist_ok=True)

    with tempfile.TemporaryDirectory(dir=output) as scratch:
        bench = Bench(options.build, Path(scratch), options.runs)
        for name in options.only:
            print(f"\n## {name}\n")
            with (output / f"{name}.md").open("w", encoding="utf-8") as saved:
                for number, cells in enumerate(SECTIONS[name](bench, options.graphs, output)):
                    line = f"| {' | '.join(cells)} |" + (f"\n{'|---' * len(cells)}|" if number == 0 else "")
                    print(line, flush=True)
                    print(line, file=saved)


if __name__ == "__main__":
    main()
