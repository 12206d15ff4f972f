"""The files that the program reads and writes."""
from __future__ import annotations

import csv
import dataclasses
import errno
import importlib
import io
import json
import os
import stat
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar, Union

import numpy as np

from . import _core
from ._arrays import array_of, is_frame
from ._barcode import Persistence
from ._calls import choice, flag, real, warn, watching, whole
from ._edges import pass_on
from ._filtrations import Filtration
from ._graph import Graph, graph_of, labels_of
from ._results import Array, Collection, Homology
from ._tables import Table

T = TypeVar("T")
Path = Union[str, bytes, "os.PathLike[str]", "os.PathLike[bytes]"]

_GRAPH_OPTIONS = ("format", "header", "source", "target", "weight", "bipartite", "dataset", "encoding",
                  "header_rows", "last_line", "decimal", "dates", "strict")
_VALUE_OPTIONS = ("weights", "metric", "combine", "missing", "diagonal", "ignore")
_FLAGS = ("header", "bipartite", "diagonal", "strict", "for_vertex_values")
_CHOICES = {"decimal": ("point", "comma"), "dates": ("day-first", "month-first"), "missing": ("refuse", "skip")}
_HDF5_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_PACKERS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ": "lzma"}


@contextmanager
def _as_os_errors() -> Iterator[None]:
    try:
        yield
    except RuntimeError as error:
        raise OSError(str(error)) from None


def _readable(path: Path) -> bytes:
    """Raises Python's own errors for a file that cannot be opened."""
    mode = os.stat(os.fspath(path)).st_mode
    if stat.S_ISREG(mode):
        open(path, "rb").close()
    return b"./-" if os.fsencode(path) == b"-" else os.fsencode(path)


def _options(given: dict[str, Any], known: Sequence[str], formats: Sequence[str]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for name, value in given.items():
        if name not in known:
            raise TypeError(f"there is no argument {name!r}; those that say how to read are {', '.join(known)}")
        if value is None:
            continue
        if name in _FLAGS:
            options[name] = flag(name, value)
        elif name in ("above", "below"):
            options[name] = real(name, value)
        elif name in _CHOICES:
            options[name] = choice(name, value, *_CHOICES[name])
        elif name in ("header_rows", "last_line"):
            options[name] = whole(name, value, 0, 2**31)
        elif name == "ignore" and isinstance(value, (list, tuple)):
            options[name] = ",".join(map(str, value))
        else:
            options[name] = choice(name, value, *formats) if name == "format" else str(value)
    if ("source" in options) != ("target" in options):
        raise ValueError("source and target go together")
    if "above" in options and "below" in options:
        raise ValueError("give above or below, not both")
    return options


def _head(path: bytes) -> bytes:
    if not os.path.isfile(path):
        return b""
    with open(path, "rb") as stream:
        return stream.read(4096)


def _unpack_if_needed(path: bytes, options: dict[str, Any]) -> bytes:
    """Gives the file's first bytes. Python unpacks what the readers cannot here, and what h5py is to read."""
    head = _head(path)
    packer = next((name for signature, name in _PACKERS.items() if head.startswith(signature)), None)
    if packer is None:
        return head
    try:
        with importlib.import_module(packer).open(path) as stream:
            inner = stream.read(4096)
            if _is_hdf5(inner) or packer not in _core.packers:
                options["held"] = inner + stream.read()
            return bytes(inner)
    except MemoryError:
        raise
    except Exception:  # each packer has errors of its own, and the readers will say what is wrong
        return head


def _is_hdf5(head: bytes) -> bool:
    return any(head.startswith(_HDF5_SIGNATURE, offset) for offset in (0, 512, 1024, 2048))


def _members(path: bytes, options: dict[str, Any], at_once: int) -> Iterator[Graph | str]:
    """Each graph of a file, or why it cannot be read."""
    def batches() -> Iterator[Sequence[Graph | str]]:
        if _is_hdf5(_unpack_if_needed(path, options)):
            from . import _hdf5
            with _as_os_errors():
                graphs, doubts = _hdf5.read_graphs(path, options)
            pass_on(doubts, False)
            yield graphs
            return
        file = _core.OpenFile(path, options)
        while True:
            with _as_os_errors(), watching() as watch:
                members = file.next(at_once, watch)
            if not members:
                return
            for member in members:
                pass_on(() if member[5] else member[4], False)
                yield [member[5] or Graph._of_file(member)]
    options["attributes"] = True
    return (member for batch in batches() for member in batch)


def read_graph(path: Path, **options: Any) -> Graph:
    """The one graph of a file, in any format that the program reads. The format is recognised from the content.

    Args:
        path: The file, which may be packed. HDF5 needs h5py.
        **options: The program's options, as keywords. `format`, `header`, `source`, `target`, `weight`, `bipartite`,
            `dataset`, `encoding`, `header_rows`, `last_line`, `decimal` and `dates` settle what the file leaves open;
            a column is a name, or a number from 1. `strict=True` makes a doubt a ValueError.
            `above=T` or `below=T` keeps the edges whose weight is at least, or at most, T.

    Raises:
        ValueError: If the file is damaged, could mean two graphs, or needs a library that this build lacks.
        OSError: If it cannot be opened.
    """
    known = (*_GRAPH_OPTIONS, "above", "below")
    members = _members(_readable(path), _options(options, known, _core.input_formats()), 2)
    graph = next(members)
    if isinstance(graph, str):
        raise ValueError(graph)
    if next(members, None) is not None:
        raise ValueError(f"{os.fsdecode(path)}: it holds several graphs, which dhom.read_graphs reads")
    return graph


def read_graphs(path: Path, *, errors: str = "raise", **options: Any) -> Iterator[Graph]:
    """The graphs of a collection, such as a graph6 file or a TUDataset's folder, read as they are consumed.

    A bad member raises ValueError in its turn, or with errors="warn" is passed over with a warning. The options are
    those of `read_graph`.
    """
    choice("errors", errors, "raise", "warn")
    known = (*_GRAPH_OPTIONS, "above", "below")
    return _good(_members(_readable(path), _options(options, known, _core.input_formats()), 1024), errors)


def _good(members: Iterator[T | str], errors: str) -> Iterator[T]:
    for member in members:
        if not isinstance(member, str):
            yield member
        elif errors == "warn":
            warn(member)
        else:
            raise ValueError(member)


def _filtrations(path: Path, options: dict[str, Any]) -> Iterator[Filtration | str]:
    known = (*_GRAPH_OPTIONS, *_VALUE_OPTIONS, "for_vertex_values")
    settings = _options(options, known, [*_core.input_formats(), *_core.filtration_formats()])
    name = _readable(path)
    if _is_hdf5(_unpack_if_needed(name, settings)):
        raise ValueError(f"{os.fsdecode(path)}: this is HDF5; open it with h5py, and pass the array to persistence")
    file = _core.OpenFiltrations(name, settings)

    def members() -> Iterator[Filtration | str]:
        while True:
            with _as_os_errors(), watching() as watch:
                member = file.next(watch)
            if member is None:
                return
            values, labels, name, how_read, is_single_precision, error, attributes = member[:7]
            pass_on(() if error else values.warnings(), False)
            found = Filtration(values, labels_of(labels, values.vertex_count()), name, how_read, is_single_precision)
            found.attributes = {key: np.frombuffer(numbers) for key, numbers in attributes.items()}
            found.graph_class, found.has_weights, found.dimension = member[7:]
            yield error or found
    return members()


def read_filtration(path: Path, **options: Any) -> Filtration:
    """The distances, weights, points or series of a file, as `dhom-mpi persist` reads them, for `persistence`.

    Args:
        path: The file. Distances in HDF5 are not read here: pass h5py's array to `persistence`.
        **options: That command's, as keywords: `format`, `weights`, `metric`, `combine`, `missing`, `diagonal` and
            `ignore`, and those of `read_graph` but for `above` and `below`. With `for_vertex_values=True` the
            vertices' attributes are kept, and the edges may have negative weights, or none.
    """
    members = _good(_filtrations(path, options), "raise")
    first = next(members)
    if next(members, None) is not None:
        raise ValueError(f"{os.fsdecode(path)}: it holds several filtrations, which dhom.read_filtrations reads")
    return first


def read_filtrations(path: Path, *, errors: str = "raise", **options: Any) -> Iterator[Filtration]:
    """The filtrations of a collection of graphs, of a batch of matrices, or of the frames of an XYZ file.

    Args:
        path: The file, or the folder of a data set.
        errors: "raise" or "warn", for a bad member.
        **options: As for `read_filtration`.
    """
    return _good(_filtrations(path, options), choice("errors", errors, "raise", "warn"))


@dataclasses.dataclass(repr=False)
class Inspection:
    """How an input is read. Printing it shows the first rows under their roles.

    Attributes:
        kind: "graph" or "filtration".
        vertices, edges: Of the first member; `edges` is None if every pair has a value.
        options: The keywords that pin this reading, for `read_graph` or `read_filtration`.
        reading: The same, as words for the program.
        columns: Each one's "name" and "role".
        dropped: For each part that was left out: "what", "why", "first_line", "last_line" and "column".
        doubts: For each: its "rule", its "text", and the program's "options" that settle it.
    """

    kind: str
    vertices: int
    edges: int | None
    options: dict[str, Any]
    reading: list[str]
    columns: list[dict[str, Any]]
    dropped: list[dict[str, Any]]
    doubts: list[dict[str, Any]]
    _text: str

    def __repr__(self) -> str:
        return self._text.rstrip()


def inspect(data: Any, *, persist: bool = False, **options: Any) -> Inspection:
    """How a file is read: each column's role, what is dropped and why, and the options that pin this reading.

    Args:
        data: A file's path; or a data frame or an array, which is judged as its CSV or .npy file would be.
        persist: Whether to read it as a filtration even if it is a graph.
        **options: Those of `read_graph` and `read_filtration`. With `strict=True`, a doubt is a ValueError.
    """
    known = (*_GRAPH_OPTIONS, *_VALUE_OPTIONS, "above", "below")
    settings = _options(options, known, [*_core.input_formats(), *_core.filtration_formats()])
    if isinstance(data, (str, bytes, os.PathLike)):
        name = _readable(data)
        _unpack_if_needed(name, settings)
    elif is_frame(data):
        name, rows = b"frame.csv", io.StringIO()
        csv.writer(rows).writerows(Table.of(data, with_levels=True).cells())
        settings = {"header": True, **settings, "held": rows.getvalue()}
    else:
        name, saved = b"array.npy", io.BytesIO()
        np.save(saved, array_of(data), allow_pickle=False)
        settings["held"] = saved.getvalue()
    with _as_os_errors(), watching() as watch:
        line, text = _core.inspect_file(name, settings, flag("persist", persist), watch)
    found = json.loads(line)
    pass_on(found["warnings"] if settings.get("strict") else (), True)
    pins = {key.replace("-", "_"): value for key, value in found["options"].items()}
    return Inspection(found["kind"], found["vertices"], found["edges"], pins, found["reading"], found["columns"],
                      found["dropped"], found["doubts"], text)


def read_result(path: Path) -> Homology | Collection | Persistence | list[Persistence]:
    """A result file of the program: that of a graph, of a collection, or of barcodes. It needs h5py.

    The run's doubts about its input come back as warnings. Labels are integers if all are whole numbers.
    """
    from . import _hdf5
    file = _readable(path)
    if not _is_hdf5(_head(file)):
        raise ValueError(f"{os.fsdecode(path)}: it is not an HDF5 file, as the results of dhom-mpi are")
    result, doubts = _hdf5.read_result(file)
    for doubt in doubts:
        warn(doubt)
    return result


def _stored_labels(graph: Graph) -> tuple[Array, list[str]]:
    """As numbers, or as names, or neither if they are the indices."""
    labels: Sequence[Any] = graph.labels
    if all(isinstance(label, (int, np.integer)) and abs(int(label)) < 2**63 for label in labels):
        numbers = np.array(labels, np.int64)
        return numbers[:0] if np.array_equal(numbers, np.arange(len(numbers))) else numbers, []
    label_of: dict[str, object] = {}
    for label in labels:
        name = str(label).encode("utf-8", "backslashreplace").decode()
        if not name or "\0" in name:
            raise ValueError(f"the label {label!r} cannot be written: it is empty, or holds a null character")
        if label_of.setdefault(name, label) is not label:
            raise ValueError(f"the labels {label_of[name]!r} and {label!r} would be written alike")
    return np.empty(0, np.int64), list(label_of)


def write_graph(graph: Any, path: Path, to: str | None = None, **reading: Any) -> None:
    """Saves a graph for the program: `write_graph(graph, "graph.h5")`, and then `dhom-mpi graph.h5`.

    The file appears whole or not at all. Labels that are not integers are written as their `str`.

    Args:
        graph: Anything that `homology` takes.
        path: Its extension chooses the format: .h5 (with h5py), .txt, .csv, .graphml, .mtx, .g6 or .s6.
        to: The format, in place of the extension: "hdf5", "edgelist", "csv", "graphml", "mtx", "graph6" or "sparse6".
        **reading: As for `Graph`.
    """
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise TypeError(f"write_graph takes the graph and then the path, which cannot be a {type(path).__name__}")
    file = b"./-" if os.fsencode(path) == b"-" else os.fsencode(path)
    if not os.path.isdir(os.path.dirname(file) or b"."):
        raise FileNotFoundError(errno.ENOENT, "No such directory", os.fsdecode(os.path.dirname(file)))
    form = _core.output_format(file, "" if to is None else str(to))
    graph = graph_of(graph, reading)
    if form == "hdf5":
        from . import _hdf5
        return _hdf5.write_graph(file, graph, *_stored_labels(graph))
    with _as_os_errors():
        _core.write_graph(file, form, graph._lists, *_stored_labels(graph))
