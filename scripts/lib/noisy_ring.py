"""The example of docs/guide/barcodes.md: noisy sensors on a ring, by discrete homology and by Vietoris-Rips.

It prints the table and draws the picture. It needs `ripser`, NumPy and matplotlib.
"""
import argparse
import math
import re
import statistics
import subprocess
import tempfile
from pathlib import Path

import numpy
from matplotlib.figure import Figure

SENSORS = 60
OBSERVATIONS = 100
# The amplitude of the wave and the deviation of the noise. The last row is a control, with no ring to find.
SETTINGS = [(1, 0.5), (1, 1), (1, 2), (1, 3), (1, 4), (0, 1)]
PICTURED = [(1, 1), (1, 2)]

Bars = list[tuple[float, float]]


def write_distances(path: Path, amplitude: float, noise: float, seed: int) -> None:
    random = numpy.random.default_rng(seed)
    angles = numpy.linspace(0, math.tau, SENSORS, endpoint=False)
    wave = random.normal(size=(OBSERVATIONS, 2)) @ numpy.array([numpy.cos(angles), numpy.sin(angles)])
    readings = amplitude * wave + noise * random.normal(size=wave.shape)
    distances = 1 - numpy.corrcoef(readings.T)
    numpy.fill_diagonal(distances, 0)
    numpy.savetxt(path, distances, delimiter=",", fmt="%.6f")


def loops(command: list[str], distances: Path) -> Bars:
    """One command line and one parser serve both programs."""
    run = subprocess.run([*command, "--format", "distance", "--dim", "1", distances.name], cwd=distances.parent,
                         capture_output=True, text=True, check=True)
    lines = run.stdout.split("persistence intervals in dim 1:")[1]
    return [(float(birth), float(death)) for birth, death in re.findall(r"\[(.+),(.+)\)", lines)]


def lead(bars: Bars) -> float:
    """The longest bar over the second longest."""
    lengths = sorted((death - birth for birth, death in bars), reverse=True) + [0, 0]
    return lengths[0] / lengths[1] if lengths[1] > 0 else math.inf if bars else 0


def draw(diagrams: dict[str, Bars]) -> Figure:
    figure = Figure(figsize=(3.1 * len(diagrams), 3.4), layout="constrained")
    for number, (title, bars) in enumerate(diagrams.items()):
        panel = figure.add_subplot(1, len(diagrams), number + 1)
        panel.plot([0.4, 1.25], [0.4, 1.25], color="#999999", linewidth=1)
        panel.scatter([bar[0] for bar in bars], [bar[1] for bar in bars], s=16, alpha=0.7,
                      color="#0072b2" if number % 2 else "#d55e00")
        panel.set(xlabel="birth", xlim=(0.4, 1.25), ylim=(0.4, 1.25), aspect="equal")
        panel.set_title(f"{title}: {len(bars)} bars", fontsize=10)
    figure.axes[0].set_ylabel("death")
    return figure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path, help="dhom-mpi")
    parser.add_argument("picture", type=Path)
    parser.add_argument("--seeds", type=int, default=100)
    options = parser.parse_args()
    commands = {"discrete": [str(options.program.resolve()), "persist"], "Vietoris–Rips": ["ripser"]}

    pictured: dict[str, Bars] = {}
    print("| noise | bars, discrete | bars, Rips | one stands out, discrete | one stands out, Rips |")
    print("|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        distances = Path(scratch, "ring.csv")
        for amplitude, noise in SETTINGS:
            found: dict[str, list[Bars]] = {theory: [] for theory in commands}
            for seed in range(options.seeds):
                write_distances(distances, amplitude, noise, seed)
                for theory, command in commands.items():
                    found[theory].append(loops(command, distances))
            if (amplitude, noise) in PICTURED:
                pictured |= {f"{theory}, noise {noise}": runs[0] for theory, runs in found.items()}
            counts = [f"{statistics.median(map(len, runs)):g}" for runs in found.values()]
            shares = [f"{statistics.mean(lead(bars) >= 2 for bars in runs):.0%}" for runs in found.values()]
            print("|", " | ".join([f"{noise:g}" if amplitude else "no ring", *counts, *shares]), "|")
    draw(pictured).savefig(options.picture, dpi=90)


if __name__ == "__main__":
    main()
