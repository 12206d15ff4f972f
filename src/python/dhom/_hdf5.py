"""Graphs and results in HDF5 files, through h5py. docs/reference/result-files.md has the layout of a result."""
from __future__ import annotations

import io
import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, TypeVar, Union

import numpy as np

from . import _core
from ._arrays import doubles_of, ids_of, row_blocks
from ._barcode import Persistence, barcodes_of_file
from ._calls import needed
from ._graph import Graph
from ._isolation import isolated
from ._results import Array, Chain, Collection, Generator, Homology, chain_of, integer_of, null_in, text_of

T = TypeVar("T")
Result = Union[Homology, Collection, Persistence, list[Persistence]]
RESULT_VERSION = 1
_COUNTS = ("vertices", "edges", "triangles", "squares")
_KINDS = {"b": "integer", "i": "integer", "u": "integer", "f": "real", "S": "text"}


def _h5py() -> Any:
    return needed("h5py", "an HDF5 file")


def _texts(dataset: Any) -> list[str]:
    return [text_of(value) for value in dataset[()].ravel().tolist()]


def _attempt(path: bytes, held: bytes | None, read: Callable[[Any], T]) -> T:
    name = os.fsdecode(path)
    try:
        with open(path, "rb") if held is None else io.BytesIO(held) as stream, _h5py().File(stream, "r") as file:
            return read(file)
    except MemoryError as error:
        raise MemoryError(f"{name}: {error}") from None
    except Exception as error:
        cause = str(error) if isinstance(error, ValueError) else f"the file is damaged, or of another kind: {error}"
        raise ValueError(cause if cause.startswith(name) else f"{name}: {cause}") from None


def _reading(path: bytes, held: bytes | None, read: Callable[[Any], T]) -> T:
    """`read` must be picklable."""
    _h5py()
    size = os.path.getsize(path) if held is None else len(held)
    return isolated(partial(_attempt, path, held, read), os.fsdecode(path), size)


class Datasets:
    """What the program's rules ask about a file, to find the graph in it."""

    def __init__(self, file: Any) -> None:
        self._file = file

    def _links(self) -> list[tuple[str, bool]]:
        """Each path, and whether it is a soft link. None is followed until all are known to stay in the file."""
        h5l, names = _h5py().h5l, list[bytes]()
        self._file.id.links.visit(names.append)
        kinds = [self._file.id.links.get_info(name).type for name in names]
        for name, kind in zip(names, kinds):
            if kind not in (h5l.TYPE_HARD, h5l.TYPE_SOFT):
                raise ValueError(f"/{text_of(name)} is an external link; a graph file must hold all its own data")
        return [(f"/{text_of(name)}", kind == h5l.TYPE_SOFT) for name, kind in zip(names, kinds)]

    def listing(self) -> Iterator[tuple[str, str, tuple[int, ...], tuple[str, ...], bool]]:
        h5py = _h5py()
        for path, is_alias in self._links():
            dataset = None
            with suppress(*((KeyError, RuntimeError) if is_alias else ())):
                dataset = self._file[path]
            if not isinstance(dataset, h5py.Dataset):
                continue
            if dataset.is_virtual or dataset.external:
                raise ValueError(f"{path} has external storage; a graph file must hold all its own data")
            kind, fields = "other", ()
            with suppress(TypeError):
                dtype = dataset.dtype
                fields = dtype.names or ()
                kind = "text" if h5py.check_string_dtype(dtype) else _KINDS.get(dtype.kind, "other")
            shape = (0,) if dataset.shape is None else dataset.shape
            yield path, "record" if fields else kind, shape, fields, is_alias

    def has_attribute(self, path: str, name: str) -> bool:
        return name in self._file[path or "/"].attrs

    def attribute(self, path: str, name: str) -> Array:
        values = np.ravel(self._file[path or "/"].attrs[name])
        if values.dtype.kind not in "biuf" or len(values) not in (1, 2):
            raise ValueError(f"the attribute {name} is not a number")
        return doubles_of(values)

    def _stored(self, path: str) -> Any:
        """No memory is set aside for a size that the file merely claims."""
        dataset = self._file[path]
        if dataset.shape is not None and dataset.nbytes > 2**27 + 1100 * dataset.id.get_storage_size():
            raise ValueError(f"{path} claims the shape {dataset.shape}, but the file does not hold that much")
        return dataset

    def _values(self, path: str, field: str) -> Array:
        dataset = self._stored(path)
        return np.empty(0) if dataset.shape is None else np.ravel(dataset[field] if field else dataset[()])

    def ids(self, path: str, field: str) -> Array | list[str]:
        values = self._values(path, field)
        ids = ids_of(values.astype(np.uint8) if values.dtype.kind == "b" else values)
        return [text_of(value) for value in values.tolist()] if ids is None else ids

    def reals(self, path: str, field: str) -> Array:
        return doubles_of(self._values(path, field))

    def blocks(self, path: str) -> Iterator[Array]:
        return row_blocks(self._stored(path))


def _graphs_in(path: bytes, options: Mapping[str, Any], file: Any) -> tuple[list[Graph | str], list[str]]:
    members = _core.read_h5py_graphs(path, options, Datasets(file))
    doubts = dict.fromkeys(doubt for member in members if not member[5] for doubt in member[4])
    return [member[5] or Graph._of_file(member) for member in members], list(doubts)


def read_graphs(path: bytes, options: Mapping[str, Any]) -> tuple[list[Graph | str], list[str]]:
    """Each graph, or why it cannot be read; and the doubts."""
    return _reading(path, options.get("held"), partial(_graphs_in, path, options))


def write_graph(path: bytes, graph: Graph, numbers: Array, names: list[str]) -> None:
    """The file appears whole or not at all."""
    h5py = _h5py()
    path = os.path.realpath(path)
    if os.path.exists(path) and not os.path.isfile(path):
        raise ValueError(f"{os.fsdecode(path)}: HDF5 can be written only to a plain file")
    scratch = path + f".{os.urandom(4).hex()}.partial".encode()
    try:
        with open(scratch, "x+b") as stream:
            with h5py.File(stream, "w") as file:
                file.attrs["vertex_count"] = np.uint64(graph.vertex_count)
                file["edges"] = graph.edges.astype(np.uint32)
                file["edges"].attrs["description"] = "Each edge once, as the indices of its two vertices"
                if names or len(numbers):
                    file["labels"] = np.array(names, h5py.string_dtype()) if names else numbers
                    file["labels"].attrs["description"] = "The label of each vertex"
            stream.flush()
            os.fsync(stream.fileno())
        os.replace(scratch, path)
    finally:
        with suppress(FileNotFoundError):
            os.unlink(scratch)


def _labels(file: Any) -> list[Any]:
    """Whole numbers are stored as text, and come back as the numbers that `read_graph` gives."""
    if file["labels"].dtype.kind in "iu":
        return list(file["labels"][()].tolist())
    texts = _texts(file["labels"])
    with suppress(ValueError):
        numbers = [int(text) for text in texts]
        if all(str(number) == text and abs(number) < 2**63 for number, text in zip(numbers, texts)):
            return numbers
    return texts


def _chains(group: Any, labels: Sequence[Any]) -> list[Chain]:
    large = iter(_texts(group["large_coefficients"]) if "large_coefficients" in group else ())
    terms = [([v for v in cell if v >= 0], coefficient or next(large))
             for cell, coefficient in zip(group["cells"][()].tolist(), group["coefficients"][()].tolist())]
    offsets = group["offsets"][()].tolist()
    if offsets[0] != 0 or offsets[-1] != len(terms) or offsets != sorted(offsets):
        raise ValueError(f"{group.name}/offsets must rise from 0 to the number of cells")
    return [chain_of(terms[first:last], labels) for first, last in zip(offsets, offsets[1:])]


def _generators(file: Any, degree: int, labels: Sequence[Any]) -> list[Generator]:
    if str(degree) not in file["cycles"]:
        return []
    stored = file[f"cycles/{degree}"]
    generators = list(map(Generator, _chains(stored, labels), _chains(file[f"cocycles/{degree}"], labels)))
    for generator, order in zip(generators, _texts(stored["orders"]) if "orders" in stored else ()):
        generator.order = integer_of(order)
    return generators


def _graph_result(file: Any) -> Homology:
    vertices, edges, triangles, squares = (int(file["counts"][count][()]) for count in _COUNTS)
    result = Homology(tuple(file["betti"][()].tolist()), int(file["field"][()]), vertices, edges, triangles, squares,
                      name=text_of(file.attrs["name"]))
    degrees = range(len(result.betti))
    if "relative" in file:
        result.relative = int(file["relative/vertices"][()]), int(file["relative/edges"][()])
    result.null = null_in(file)
    if result.field == 0:
        result.torsion = tuple(tuple(map(integer_of, _texts(file[f"torsion/{degree}"]))) for degree in degrees)
    if "cycles" in file:
        labels = _labels(file)
        result.generators = tuple(_generators(file, degree, labels) for degree in degrees)
    return result


def _collection(file: Any) -> Collection:
    table = file["graphs"]
    columns = [table[column][()].tolist() for column in ("betti", "field", *_COUNTS)]
    results = [Homology(tuple(betti), field, vertices, edges, triangles, squares, None if field else ((),) * len(betti),
                        None, name)
               for betti, field, vertices, edges, triangles, squares, name in zip(*columns, _texts(table["name"]))]
    errors = zip(file["errors/position"][()].tolist(), _texts(file["errors/message"])) if "errors" in file else ()
    collection = Collection(results, table["position"][()].tolist(), errors)
    if "torsion" in file and results:
        at = dict(zip(collection.positions, results))
        factors = [_texts(file[f"torsion/{degree}"]) for degree in range(len(results[0].betti))]
        for position, *texts in zip(file["torsion/position"][()].tolist(), *factors):
            at[position].torsion = tuple(tuple(map(integer_of, text.split())) for text in texts)
    return collection


def _result_in(file: Any) -> tuple[Result, list[str]]:
    if "format_version" not in file.attrs or "kind" not in file.attrs:
        raise ValueError("it is not a result of dhom-mpi; dhom.read_graph reads a graph")
    kind = text_of(file.attrs["kind"])
    if kind in ("local", "group", "map"):
        raise ValueError(f"it is a result of dhom-mpi {kind}, which dhom-mpi show --json prints, and h5py reads")
    if file.attrs["format_version"] > RESULT_VERSION or kind not in ("graph", "collection", "barcode", "barcodes"):
        raise ValueError("it is no result that this version knows; a later dhom-mpi may have written it")
    stored = np.ravel(file.attrs.get("warnings", ())).tolist()
    doubts = [line for doubt in stored for line in text_of(doubt).splitlines() if line]
    if kind.startswith("barcode"):
        return barcodes_of_file(file, _labels, _chains, doubts.append), doubts
    return _graph_result(file) if kind == "graph" else _collection(file), doubts


def read_result(path: bytes) -> tuple[Result, list[str]]:
    """With the doubts that the run had about its input."""
    return _reading(path, None, _result_in)
