"""Checks that each folder of the sources includes only from itself and from the floors below its own."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path

FLOORS = [
    ["system"],
    ["support"],
    ["algebra", "graph", "shapes", "cluster"],
    ["prepare", "elimination"],
    ["cellular", "third", "cubes", "persistence", "cubical", "verify"],
    ["topology"],
    ["dhom"],
    ["store", "formats", "export", "mpi"],
    ["jobs"],
    ["cli", "python"],
]
FLOOR_OF = {folder: floor for floor, folders in enumerate(FLOORS) for folder in folders}
NEIGHBOURS = {  # on one floor
    "graph": {"algebra"},
    "shapes": {"algebra", "graph"},
    "cluster": {"algebra"},
    "third": {"cellular"},
    "persistence": {"cellular"},
    "cubes": {"cellular"},
    "formats": {"store"},
    "export": {"store", "formats"},
}
FORBIDDEN = {"verify": {"elimination"}}  # a second opinion shares no algorithm with what it checks
OWN_HEADER = re.compile(r'\s*#\s*include\s*"([^"/]+)/')
NOT_IN_LIBRARY = re.compile(
    r"#\s*include\s*<(mpi\.h|boost/|hdf5|spdlog/|CLI/|nlohmann/|expat|zlib|iostream|csignal)"
    r"|\b(fmt::print|std::f?printf|std::exit|std::abort|thread_local)\b")


def may_include(folder: str, other: str) -> bool:
    if other in FORBIDDEN.get(folder, ()) or other not in FLOOR_OF:
        return False
    return other == folder or FLOOR_OF[other] < FLOOR_OF[folder] or other in NEIGHBOURS.get(folder, ())


def violations(sources: Path) -> Iterator[str]:
    for path in sorted(sources.rglob("*.[ch]pp")):
        folder = path.relative_to(sources).parts[0]
        if folder not in FLOOR_OF:
            yield f"{path}: {folder} is on none of the floors in {Path(__file__).name}"
            continue
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
            if (included := OWN_HEADER.match(line)) and not may_include(folder, included[1]):
                yield f"{path}:{number}: {folder}/ may not include from {included[1]}/"
            if 0 < FLOOR_OF[folder] <= FLOOR_OF["dhom"] and (found := NOT_IN_LIBRARY.search(line)):
                yield f"{path}:{number}: the library may not use {found[0]}"


if __name__ == "__main__":
    sys.exit("\n".join(violations(Path(sys.argv[1]))) or None)
