"""Turns points, series, matrices and weighted graphs into the library's filtrations."""
from __future__ import annotations

import dataclasses
import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from . import _core
from ._arrays import array_of, doubles_of, is_frame, is_whole, numbers_of, objects_of, row_blocks
from ._calls import is_from, is_sparse, needed, warn
from ._inputs import igraph_labels
from ._results import Array, counted
from ._tables import aligned, end_columns, name_ends, of_named_columns, with_index

Metric = Callable[[Array, Array], float]

_SIMILARITY = (r"(?!.*(dis|length|cost))(r|rho|corr?|sim|count|pearson|spearman|cosine"
               r"|.*(similar|correl|strength|affinity|score|confidence|frequency|coherence|capacity).*)")
_TIME = r"t|times?|timestamp|date|year|day|step|frame|time[ _].*"


class Filtration:
    """A growing graph, as `read_filtration` gives it, for `persistence`.

    Attributes:
        labels: What the file calls each vertex.
        name, how_read: Its name, and one line on how the file was read.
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
        for doubt in values.warnings():
            warn(_labelled(doubt, self.labels))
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


def _refuse_births(diagonal: Array, meaning: Meaning) -> None:
    """ripser.py reads a diagonal as the vertices' births, so to ignore one would give another answer."""
    odd = np.flatnonzero(np.isfinite(diagonal) & (np.abs(doubles_of(diagonal)) > 1e-6))
    if meaning.weights is None and odd.size and not meaning.births:
        raise ValueError(f"the diagonal holds {diagonal[odd[0]]}, but births of vertices on the diagonal are not "
                         "supported: every vertex is there from 0. For correlations or other similarities, give "
                         "weights='complement' or 'inverse'; to ignore the diagonal, weights='distance'")


def _of_sparse(matrix: Any, meaning: Meaning) -> Values:
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise ValueError(f"a distance matrix is square, not of shape {matrix.shape}")
    entries = matrix.tocoo()
    values = numbers_of(entries.data, "distances")
    if matrix.format in ("bsr", "dia") and (matrix.format == "dia" or matrix.blocksize != (1, 1)):
        if np.count_nonzero(values) < matrix.nnz:
            raise ValueError(f"the zeros of a {matrix.format} matrix could be edges of length 0 or padding: store just "
                             "the edges, as coo or csr")
    if meaning.combine == "refuse" and not getattr(matrix, "has_canonical_format", True):
        if entries.tocsr().nnz < len(values):
            warn("some entries are stored twice, and were not added up; sum_duplicates() does that")
    _refuse_births(values[entries.row == entries.col], meaning)
    return WeightedEdges(range(matrix.shape[0]), meaning, np.stack([entries.row, entries.col], axis=1), values, matrix)


def _of_matrix(data: Any, meaning: Meaning) -> Values:
    meaning.refuse("a distance matrix", "series", "metric", "weight", "source")
    if is_sparse(data):
        return _of_sparse(data, meaning)
    in_order = aligned(data) if is_frame(data) else None
    entries = numbers_of(array_of(data) if in_order is None else in_order, "distances")
    if entries.ndim == 1:
        count = int(round(0.5 + (0.25 + 2 * len(entries)) ** 0.5))
        if count * (count - 1) == 2 * len(entries):
            return Matrix(range(count), meaning, entries)
    if entries.ndim != 2 or entries.shape[0] != entries.shape[1]:
        raise ValueError(f"a distance matrix is square, or condensed as by SciPy's pdist; not of shape {entries.shape}")
    _refuse_births(entries.diagonal(), meaning)
    names = (data.columns if in_order is None else data.index) if is_frame(data) else None
    return Matrix(_distinct(names, len(entries)), meaning, entries)


def _distinct(names: Any, count: int) -> Sequence[Hashable]:
    return list(names) if names is not None and len(set(names)) == count else range(count)


def _doubt_weights_name(name: Hashable, meaning: Meaning) -> Meaning:
    if meaning.weights is not None or not re.fullmatch(_SIMILARITY, str(name).lower()):
        return meaning
    warn(f"the weights look like similarities, since they are called {name!r}, but were read as distances; say "
         "weights='complement', 'inverse' or 'distance'")
    return dataclasses.replace(meaning, weights="distance")


def _of_graph(graph: Any, meaning: Meaning) -> Values:
    meaning.refuse("a weighted graph", "series", "metric", "source")
    attribute = "weight" if meaning.weight is None else meaning.weight
    if is_from(graph, "igraph", "Graph"):
        labels = igraph_labels(graph)
        ends = graph.get_edgelist()
        weights = graph.es[attribute] if attribute in graph.es.attributes() else [None] * len(ends)
    else:
        labels = list(graph)
        index = {label: at for at, label in enumerate(labels)}
        edges = list(graph.edges(data=attribute))
        ends, weights = [(index[u], index[v]) for u, v, _ in edges], [weight for _, _, weight in edges]
    if meaning.births and meaning.weight is None and all(weight is None for weight in weights):
        return WeightedEdges(labels, dataclasses.replace(meaning, weights="distance"), np.array(ends, np.int64),
                             np.zeros(len(ends)), has_weights=False)
    for (u, v), weight in zip(ends, weights):
        if weight is None and u != v and meaning.missing != "skip":
            raise ValueError(f"the edge between {labels[u]!r} and {labels[v]!r} has no attribute {attribute!r}; name "
                             "the attribute with weight=, or use dhom.homology for a graph without weights")
    values = numbers_of(objects_of(weights), "weights")
    return WeightedEdges(labels, _doubt_weights_name(attribute, meaning), np.array(ends, np.int64), values)


def _of_edge_table(frame: Any, meaning: Meaning) -> Values:
    meaning.refuse("a table of edges", "series", "metric", "distance_matrix")
    names = list(frame.columns)
    source, target = end_columns(names, meaning.source, meaning.target)
    others = [name for name in names if name not in (source, target)]
    if meaning.weight is not None:
        choices = [name for name in others if name == meaning.weight]
    else:
        choices = [name for name in others if _core.names_weights(str(name))] or others
    if len(choices) != 1:
        raise ValueError(f"name the column of the weights with weight=, among {others}")
    edges = of_named_columns(frame, source, target, None)
    labels, ends = edges.labels, edges.ends
    if labels is None:
        ids, ends = np.unique(ends.ravel(), return_inverse=True)
        labels = ids.tolist()
    values = numbers_of(array_of(frame[choices[0]]), "weights")
    return WeightedEdges(labels or (), _doubt_weights_name(choices[0], meaning), ends, values)


def _by_foreign_metric(points: Array, metric: str, refusal: ValueError) -> Array:
    """ripser.py takes every metric of scikit-learn."""
    try:
        pairwise = needed("sklearn.metrics", "any other metric", "scikit-learn").pairwise_distances
        return np.asarray(pairwise(points, metric=metric))
    except (ImportError, ValueError) as error:
        raise ValueError(f"{refusal}; {error}") from None


def _doubt_edges(table: Array, names: list[Any]) -> None:
    """Of points that could be edges with weights."""
    if table.shape[1] != 3 or len(table) <= 3 or not is_whole(table[:, :2]):
        return
    if names and _core.names_weights(str(names[2])) and _core.end_columns(list(map(str, names[:2]))):
        raise ValueError(f"the columns {names} could hold edges with weights (give source= and target=) or the "
                         "coordinates of points (distance_matrix=False)")
    if not is_whole(table[:, 2]) or (names and _core.names_weights(str(names[2]))):
        warn("each row of X was read as a point, though it could be an edge with its weight; say "
             "distance_matrix=False, or pass a data frame with source= and target=")


def _doubt_index_columns(table: Array, names: list[Any]) -> None:
    """A column that numbers the rows would pass for a coordinate, or for a series with a trend."""
    for column, name in zip(table.T, names):
        text = str(name).lower()
        is_time = re.fullmatch(_TIME, text) and len(column) > 4 and (column[1:] > column[:-1]).all()
        if is_time or text in ("", "id", "index", "unnamed: 0", "row", "sample"):
            warn(f"the column {name!r} looks like an index of the rows, but was read as measurements; drop it, or pass "
                 "frame.to_numpy()")


def _of_measurements(data: Any, meaning: Meaning) -> Values:
    meaning.refuse("points or series", "combine", "weight", "source")
    is_unsaid = meaning.distance_matrix is None and not meaning.series
    if is_sparse(data) and is_unsaid and data.shape[0] == data.shape[-1]:
        raise ValueError("a square sparse matrix could hold distances (distance_matrix=True) or the coordinates of "
                         "points (distance_matrix=False)")
    table = array_of(data.toarray() if is_sparse(data) else data)
    if table.ndim == 0:
        raise TypeError(f"X must be an array, a sparse matrix, a data frame or a weighted graph, not {data!r:.60}")
    if table.ndim != 2 or table.shape[1] == 0:
        raise ValueError(f"points or series make a table with two axes, not one of shape {table.shape}; for SciPy's "
                         "condensed distances, say distance_matrix=True")
    # A copy, from which dperm2all is computed later.
    table = np.array(numbers_of(table, "measurements"), np.float64, order="C")
    if is_unsaid and table.shape[0] == table.shape[1] > 1:
        warn("X is square, and was read as points; if it holds distances, say distance_matrix=True")
    elif is_unsaid and 0 < table.shape[0] < table.shape[1]:
        warn("X has more columns than rows, and each row was read as a point; if each column is one, say series=True, "
             "or else distance_matrix=False")
    columns = list(data.columns) if is_frame(data) else []
    if is_unsaid and meaning.metric is None:
        _doubt_edges(table, columns)
    _doubt_index_columns(table, columns)
    points = table.T if meaning.series else table
    names = getattr(data, "columns" if meaning.series else "index", None) if is_frame(data) else None
    labels = _distinct(names, len(points))
    metric = meaning.metric or ("correlation" if meaning.series else "euclidean")
    if callable(metric):
        return ComparedPoints(labels, meaning, points, metric)
    try:
        _core.check_metric(metric)
    except ValueError as refusal:
        return Matrix(labels, meaning, _by_foreign_metric(points, metric, refusal))
    return Measurements(labels, meaning, table, metric)


def values_of(data: Any, meaning: Meaning) -> Values:
    if is_from(data, "networkx", "Graph") or is_from(data, "igraph", "Graph"):
        return _of_graph(data, meaning)
    if is_frame(data):
        is_unsaid = meaning.distance_matrix is None and not meaning.series and meaning.metric is None
        is_said = meaning.source is not None or meaning.weight is not None
        if is_said or (is_unsaid and name_ends(list(with_index(data).columns))):
            return _of_edge_table(with_index(data), meaning)
    return _of_matrix(data, meaning) if meaning.distance_matrix else _of_measurements(data, meaning)
