"""Checks that each folder of the sources includes only from itself and from the folders before it."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = ["support", "algebra", "graph", "shapes", "complex", "store", "formats", "cluster", "elimination", "homology",
          "cli"]
INCLUDE = re.compile(r'\s*#\s*include\s*"([^"/]+)/')


def violations(sources: Path) -> Iterator[str]:
    for path in sorted(sources.rglob("*.[ch]pp")):
        layer = path.relative_to(sources).parts[0]
        if layer not in LAYERS:
            yield f"{path}: {layer} is not among the layers in {Path(__file__).name}"
            continue
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            included = INCLUDE.match(line)
            if included and included[1] not in LAYERS[:LAYERS.index(layer) + 1]:
                yield f"{path}:{number}: {layer}/ may not include from {included[1]}/"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(sys.argv[1]))) or None)
