"""Points, series, matrices and weighted graphs on their way to the library's filtrations."""
from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _core
from ._arrays import doubles_of, row_blocks
from ._edges import pass_on
from ._results import Array, counted

Metric = Callable[[Array, Array], float]


class Filtration:
    """A growing graph, as `read_filtration` gives it, for `persistence`.

    Attributes:
        labels: What the file calls each vertex.
        name, how_read: Its name, and one line on how the file was read.
        attributes: The vertices' attributes that are numbers, by name, if it was read for vertex values.
        graph_class: Its class in a data set of TUDataset's or OGB's, as text.
        has_weights, dimension: Whether its edges have values, and the length of its points or series, or 0.
    """

    def __init__(self, values: _core.Filtration, labels: Sequence[Hashable], name: str = "",
                 how_read: str = "", is_single_precision: bool = False) -> None:
        self._values, self._is_single_precision = values, is_single_precision
        self.labels, self.name, self.how_read = labels, name, how_read
        self.attributes: dict[str, Array] = {}
        self.graph_class, self.has_weights, self.dimension = "", True, 0

    def __reduce__(self) -> Any:
        raise TypeError("a Filtration cannot be pickled: pass its file's name, or the result of persistence")

    def __repr__(self) -> str:
        return f"<Filtration {self.name!r}: {counted(len(self.labels), 'vertex', 'vertices')}>"


@dataclasses.dataclass
class Meaning:
    """The arguments of `persistence` that say what its input is."""

    distance_matrix: bool | None
    series: bool
    metric: str | Metric | None
    weights: str | None
    combine: str
    missing: str
    weight: Hashable
    source: Hashable
    target: Hashable
    negative: bool = False  # weights may be
    births: bool = False  # the caller has values for the vertices, so a diagonal or a mere graph will do
    strict: bool = False
    ignore: Any = None
    diagonal: bool | None = None

    def rules(self) -> _core.ValueRules:
        return _core.ValueRules(self.weights, self.combine, self.missing == "skip", self.negative, self.births)

    def options(self, format: str | None = None, columns: Sequence[object] = ()) -> dict[str, object]:
        """For the program's rules, whose messages then name the columns so."""
        return {"audience": "filtration", "columns": list(map(repr, columns)), "format": format,
                "weights": self.weights, "combine": self.combine, "diagonal": self.diagonal, "attributes": self.births,
                "metric": None if self.metric is None else str(self.metric)}

    def refuse(self, what: str, *names: str) -> None:
        """An argument that does not apply is never passed over in silence."""
        for name in names:
            value = getattr(self, name)
            if not (value is None or value is False or value == "refuse" or (name, value) == ("metric", "euclidean")):
                raise ValueError(f"{name} does not apply to {what}")


def _labelled(message: str, labels: Sequence[Hashable]) -> str:
    return re.sub(r"<vertex (\d+)>", lambda mark: repr(labels[int(mark[1])]), message)


@contextmanager
def naming(labels: Sequence[Hashable]) -> Iterator[None]:
    """Puts labels in the library's refusals."""
    try:
        yield
    except ValueError as error:
        if "<vertex " not in str(error):
            raise
        raise ValueError(_labelled(str(error), labels)) from None


def _are_single_distances(weights: Array, meaning: Meaning) -> bool:
    return weights.dtype.char == "f" and meaning.weights in (None, "distance")


@dataclasses.dataclass
class Values:
    """The numbers of an input, once it is known what they are."""

    labels: Sequence[Hashable]
    meaning: Meaning

    def _filtration(self, watch: _core.Watch | None) -> _core.Filtration:
        raise NotImplementedError

    def filtration(self, watch: _core.Watch | None) -> _core.Filtration:
        with naming(self.labels):
            values = self._filtration(watch)
        pass_on([_labelled(doubt, self.labels) for doubt in values.warnings()], self.meaning.strict)
        return values

    has_weights = True

    @property
    def diagonal(self) -> Array | None:
        """Of a matrix."""
        return None

    def is_single_precision(self) -> bool:
        """Whether the distances are given as 32-bit floats."""
        return False

    def rows(self) -> Callable[[int], Array]:
        """Gives the distances from one vertex to all."""
        raise ValueError("n_perm needs all the distances: points, series or a dense matrix, and not a graph or a "
                         "sparse matrix")

    def __call__(self) -> Any:
        """All the distances, for ripser.py's dperm2all."""
        return None


@dataclasses.dataclass
class WeightedEdges(Values):
    ends: Array
    weights: Array
    matrix: Any = None
    has_weights: bool = True

    @property
    def diagonal(self) -> Array | None:
        return None if self.matrix is None else doubles_of(self.matrix.diagonal())

    def _filtration(self, watch: _core.Watch | None) -> _core.Filtration:
        return _core.filtration_of_edges(len(self.labels), np.ascontiguousarray(self.ends, np.uint32),
                                         doubles_of(self.weights), self.meaning.rules(), watch)

    def is_single_precision(self) -> bool:
        return _are_single_distances(self.weights, self.meaning)

    def __call__(self) -> Any:
        return self.matrix


@dataclasses.dataclass
class Matrix(Values):
    """Square, or SciPy's condensed form."""

    entries: Array

    @property
    def diagonal(self) -> Array | None:
        return doubles_of(self.entries.diagonal()) if self.entries.ndim == 2 else None

    def _filtration(self, watch: _core.Watch | None) -> _core.Filtration:
        if self.entries.ndim == 1:
            return _core.filtration_of_condensed(doubles_of(self.entries), self.meaning.rules(), watch)
        return _core.filtration_of_square(len(self.labels), row_blocks(self.entries), self.meaning.rules())

    def is_single_precision(self) -> bool:
        return _are_single_distances(self.entries, self.meaning)

    def rows(self) -> Callable[[int], Array]:
        if self.meaning.weights not in (None, "distance") or self.meaning.combine != "refuse":
            raise ValueError("n_perm needs a symmetric matrix of distances, without weights= or combine=")
        square = self()
        return lambda vertex: doubles_of(square[vertex])

    def __call__(self) -> Any:
        if self.entries.ndim == 2:
            return self.entries
        square = np.zeros((len(self.labels),) * 2)
        square[np.triu_indices(len(square), 1)] = self.entries
        return square + square.T


@dataclasses.dataclass
class Measurements(Values):
    table: Array
    metric: str

    def _filtration(self, watch: _core.Watch | None) -> _core.Filtration:
        return _core.filtration_of_measurements(self.table, self.table.shape[1], self.meaning.series, self.metric,
                                                self.meaning.rules(), watch)

    def rows(self) -> Callable[[int], Array]:
        with naming(self.labels):
            write_row = _core.distance_rows(self.table, self.table.shape[1], self.meaning.series, self.metric,
                                            self.meaning.rules())

        def row_of(vertex: int) -> Array:
            row = np.empty(len(self.labels))
            write_row(vertex, row)
            return row
        return row_of

    def __call__(self) -> Any:
        square, row_of = np.empty((len(self.labels),) * 2), self.rows()
        for vertex in range(len(square)):
            square[vertex] = row_of(vertex)
        return square


@dataclasses.dataclass
class ComparedPoints(Values):
    """Points under the caller's own function, which is called only for the pairs that are needed."""

    points: Array
    metric: Metric

    def _distance(self, u: int, v: int) -> float:
        return 0.0 if u == v else float(self.metric(self.points[min(u, v)], self.points[max(u, v)]))

    def _matrix(self) -> Matrix:
        count = len(self.labels)
        pairs = (self._distance(u, v) for u in range(count) for v in range(u + 1, count))
        return Matrix(self.labels, self.meaning, np.fromiter(pairs, float) if count else np.empty((0, 0)))

    def _filtration(self, watch: _core.Watch | None) -> _core.Filtration:
        return self._matrix()._filtration(watch)

    def rows(self) -> Callable[[int], Array]:
        if self.meaning.weights not in (None, "distance"):
            raise ValueError("n_perm needs a metric that gives distances, without weights=")
        return lambda u: np.array([self._distance(u, v) for v in range(len(self.labels))])

    def __call__(self) -> Any:
        return self._matrix()()

    def __reduce__(self) -> Any:
        """A function may not be picklable, so its values stand for it."""
        return Matrix, (self.labels, dataclasses.replace(self.meaning, metric=None), self._matrix().entries)
