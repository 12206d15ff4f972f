"""What `persistence` is asked, and each of its inputs in the form that the library takes."""
from __future__ import annotations

import dataclasses
import functools
import math
import os
from collections.abc import Callable, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._arrays import array_of, doubles_of, is_frame, numbers_of, objects_of
from ._barcode import Persistence, ends_of
from ._calls import choice, flag, is_from, is_sparse, real, warn, whole
from ._filtrations import Filtration, Matrix, Meaning, Measurements, Values, naming
from ._graph import Graph
from ._results import Array, chain_of, null_of
from ._values import values_of

# Up to so many vertices, a filtration is made sooner than a thread to make it on.
_MOST_UNWATCHED_VERTICES = 300


@dataclasses.dataclass(frozen=True)
class Request:
    """The arguments that say what to compute, once their types are checked."""

    maxdim: int
    thresh: float
    coeff: int
    cocycles: bool
    cycles: bool
    longest: int
    n_perm: int | None
    has_values: bool
    by_degree: bool
    superlevel: bool
    extended: bool
    shortest_paths: bool
    unweighted: bool
    pairs: bool
    neighbours: int | None
    epsilon: float | None
    null: int
    seed: int

    @functools.cached_property
    def options(self) -> _core.BarcodeOptions:
        """The library says which of them go together."""
        return _core.BarcodeOptions(**dataclasses.asdict(self))

    def __reduce__(self) -> Any:
        return Request, dataclasses.astuple(self)

    def fitted_to(self, inputs: Sequence[Input]) -> Request:
        """With what only the inputs tell: births on a diagonal, points that are chosen already, and 32-bit floats."""
        changes: dict[str, Any] = {}
        if self.n_perm is None and math.isinf(self.thresh) and len(inputs) == 1 and not inputs[0].has_values:
            return self
        if not self.has_values and any(given.has_values for given in inputs):
            changes["has_values"] = True
            for given in inputs:
                if not given.has_values:
                    given.sample.give_values(np.zeros(given.vertex_count))
        if self.n_perm is not None and all(given.chosen is not None for given in inputs):
            changes["n_perm"] = None
        # The 32-bit float that stands for 0.1 is above 0.1, and must not miss that threshold.
        if abs(self.thresh) < 3e38 and any(given.is_single_precision for given in inputs):
            changes["thresh"] = (min if self.superlevel else max)(self.thresh, float(np.float32(self.thresh)))
        return dataclasses.replace(self, **changes) if changes else self


def request_of(maxdim: Any, thresh: Any, coeff: Any, do_cocycles: Any, n_perm: Any, generators: Any, has_values: bool,
               by_degree: bool, superlevel: Any, extended: Any, shortest_paths: bool, unweighted: Any, pairs: Any,
               neighbours: Any, neighbors: Any, epsilon: Any, null: Any, seed: Any) -> Request:
    if neighbours is not None and neighbors is not None:
        raise TypeError("give neighbours or neighbors, not both")
    neighbours = neighbors if neighbours is None else neighbours
    is_count = hasattr(generators, "__index__") and not isinstance(generators, (bool, np.bool_))
    longest = whole("generators", generators, 0, 2**62) if is_count else 0
    return Request(
        whole("maxdim", maxdim, 0, 2), real("thresh", thresh), whole("coeff", coeff, 2, 2**31 - 1),
        flag("do_cocycles", do_cocycles), longest > 0 or flag("generators", generators), longest,
        None if n_perm is None else whole("n_perm", n_perm, 1, 2**31), has_values, by_degree,
        flag("superlevel", superlevel), flag("extended", extended), shortest_paths, flag("unweighted", unweighted),
        flag("pairs", pairs), None if neighbours is None else whole("neighbours", neighbours, 1, 2**62),
        None if epsilon is None else real("epsilon", epsilon), 0 if null is None else whole("null", null, 0, 2**62),
        whole("seed", seed, 0, 2**64 - 1))


def checked_meaning(meaning: Meaning) -> Meaning:
    if not (meaning.metric is None or isinstance(meaning.metric, str) or callable(meaning.metric)):
        raise TypeError(f"metric must be a name or a function, not {meaning.metric!r}")
    if meaning.metric == "precomputed":
        meaning.metric, meaning.distance_matrix = None, True
    if (meaning.source is None) != (meaning.target is None):
        raise ValueError("source and target go together")
    if meaning.distance_matrix is not None:
        meaning.distance_matrix = flag("distance_matrix", meaning.distance_matrix)
    meaning.series, meaning.strict = flag("series", meaning.series), flag("strict", meaning.strict)
    choice("weights", meaning.weights, None, "distance", "inverse", "complement", "absolute-complement")
    choice("combine", meaning.combine, "refuse", "min", "max", "mean", "sum")
    choice("missing", meaning.missing, "refuse", "skip")
    return meaning


@dataclasses.dataclass
class Input:
    sample: _core.Sample
    labels: Sequence[Hashable]
    name: str = ""
    note: Hashable = None
    has_values: bool = False
    is_single_precision: bool = False
    distances: Any = None  # for dperm2all
    chosen: Array | None = None  # the sample's vertices, if n_perm has been applied here
    r_cover: float = 0.0

    @property
    def vertex_count(self) -> int:
        return len(self.labels) if self.chosen is None else len(self.chosen)

    def check(self, request: Request, strict: bool) -> None:
        for doubt in self.sample.doubts(request.options):
            if strict:
                raise ValueError(doubt)
            warn(doubt)


def _refuse_meaning(meaning: Meaning, what: str) -> None:
    meaning.refuse(what, "distance_matrix", "series", "metric", "weights", "combine", "missing", "weight", "source",
                   "ignore", "diagonal")


def _has_births_on_diagonal(data: Any, meaning: Meaning) -> bool:
    """As in ripser.py. Similarities are greatest on the diagonal, and births are least."""
    if not meaning.distance_matrix or meaning.weights is not None or len(getattr(data, "shape", ())) != 2:
        return False
    matrix = data if is_sparse(data) else array_of(data)
    if matrix.dtype.kind not in "fiu" or matrix.shape[0] != matrix.shape[1]:
        return False
    births = matrix.diagonal()
    if not (np.isfinite(births).all() and (np.abs(births) > 1e-6).any()):
        return False
    if is_sparse(matrix):
        entries = matrix.tocoo()
        return not (entries.data < np.maximum(births[entries.row], births[entries.col])).any()
    return not (matrix < births[:, None]).any()


def _named_values(data: Any, name: str, labels: Sequence[Hashable], values: Values | None) -> Any:
    attributes = getattr(data, "attributes", None)
    if isinstance(attributes, Mapping) and name in attributes:
        return attributes[name]
    if is_from(data, "networkx", "Graph"):
        return [value for _, value in data.nodes(data=name)]
    if is_from(data, "igraph", "Graph") and name in data.vs.attributes():
        return data.vs[name]
    if name == "diagonal" and values is not None and values.diagonal is not None:
        return values.diagonal
    if not labels:
        return []
    raise ValueError(f"vertex_values is {name!r}, which is neither 'degree', nor the 'diagonal' of a matrix, nor an "
                     "attribute of the vertices")


def _vertex_values(given: Any, data: Any, labels: Sequence[Hashable], values: Values | None) -> Array:
    found = _named_values(data, given, labels, values) if isinstance(given, str) else given
    if callable(found) and not hasattr(type(found), "__len__"):
        found = found(data)
    if is_from(found, "networkx.classes.reportviews", "DiDegreeView"):
        found = dict(found)
    if isinstance(found, Mapping) or is_from(found, "pandas", "Series"):
        found = [found.get(label) for label in labels]
    if isinstance(found, list) and all(type(value) in (float, int) for value in found):
        array = np.array(found, np.float64)
    else:
        array = objects_of(found) if isinstance(found, list) else array_of(found)
        array = doubles_of(numbers_of(array, "vertex_values"))
    if array.shape != (len(labels),):
        raise ValueError(f"vertex_values must have one value for each of {len(labels)} vertices, not the shape "
                         f"{array.shape}")
    if not np.isfinite(array).all():
        raise ValueError(f"vertex_values{f'={given!r}' if isinstance(given, str) else ''} gives the vertex "
                         f"{labels[int(np.argmin(np.isfinite(array)))]!r} no finite value")
    return array


def _of_farthest_points(values: Values, count: int, watch: _core.Watch) -> Input:
    """It takes only the distances from the chosen points, which ripser.py's result has too."""
    row_of, rows = values.rows(), []

    def checked_row(vertex: int) -> Array:
        row = np.array(row_of(vertex), np.float64)
        row[vertex] = 0
        if not (row > -1e-12).all():
            raise ValueError(f"n_perm needs all the distances, but one from point {vertex} is negative or NaN")
        rows.append(row)
        return row

    chosen, r_cover = _core.farthest_vertices(len(values.labels), count, checked_row)
    distances = np.array(rows)
    part = Matrix([values.labels[v] for v in chosen], dataclasses.replace(values.meaning, weights="distance"),
                  distances[:, chosen])
    return Input(_core.sample_of_filtration(part.filtration(watch), False, True), values.labels, distances=distances,
                 chosen=np.array(chosen, np.int64), r_cover=max(r_cover, 0.0))


def _of_values(values: Values, request: Request, watch: Callable[[], _core.Watch], is_alone: bool) -> Input:
    count = len(values.labels)
    if request.n_perm is not None and is_alone and not (request.null or values.meaning.births):
        if whole("n_perm", request.n_perm, 1, count) < count:
            return _of_farthest_points(values, request.n_perm, watch())
        chosen = np.arange(count)
    else:
        chosen = None
    filtration = values.filtration(None if count <= _MOST_UNWATCHED_VERTICES else watch())
    sample = _core.sample_of_filtration(filtration, False, values.has_weights)
    if request.null and isinstance(values, Measurements):
        sample.give_table(values.table, values.table.shape[1], values.meaning.series, values.metric,
                          values.meaning.rules())
    return Input(sample, values.labels, distances=values, chosen=chosen)


def _of_plain_networkx(data: Any, meaning: Meaning, request: Request) -> Input | None:
    """Small graphs come by the thousand, so those that need no rule take a short way."""
    lists = getattr(data, "_adj", None)
    if type(lists) is not dict or not is_from(data, "networkx", "Graph") or data.is_directed() or data.is_multigraph():
        return None
    if (meaning.distance_matrix or meaning.series or meaning.metric or meaning.weights or meaning.weight is not None
            or meaning.source is not None or meaning.ignore is not None or meaning.diagonal is not None):
        return None
    if not meaning.births:
        first = next((attributes for near in lists.values() for attributes in near.values()), ())
        if request.n_perm or "weight" not in first:
            return None
    sample = _core.sample_of_neighbours(lists, None if request.unweighted else "weight")
    return None if sample is None else Input(sample, list(lists))


def _of_bare_graph(data: Any, meaning: Meaning, request: Request) -> Input | None:
    """A graph whose weights do not count."""
    if request.unweighted and (is_from(data, "networkx", "Graph") or is_from(data, "igraph", "Graph")):
        data = Graph(data)
    if not isinstance(data, Graph):
        return None
    _refuse_meaning(meaning, "a graph without weights")
    return Input(_core.sample_of_graph(data._lists), data.labels, data.name, getattr(data, "graph_class", "") or None)


def input_of(data: Any, meaning: Meaning, request: Request, vertex_values: Any, watch: Callable[[], _core.Watch],
             is_alone: bool = True) -> Input:
    """`watch` is asked only for a large input. One that `is_alone` may have n_perm applied here."""
    if isinstance(data, (str, bytes, os.PathLike)) or (isinstance(data, Graph) and not meaning.births):
        raise TypeError(f"X must hold distances or weights, which a {type(data).__name__} does not: "
                        + ("give vertex_values, or metric='shortest-path'; " if isinstance(data, Graph) else "")
                        + "dhom.read_filtration(path) reads them from a file")
    values = None
    given = _of_plain_networkx(data, meaning, request) or _of_bare_graph(data, meaning, request)
    if isinstance(data, Filtration):
        _refuse_meaning(meaning, "a Filtration, which read_filtration has settled")
        if request.null and data.dimension and vertex_values is None:
            raise ValueError("null needs the points or series themselves, as an array, and not their Filtration")
        given = Input(_core.sample_of_filtration(data._values, True, data.has_weights), data.labels, data.name,
                      data.graph_class or None, is_single_precision=data._is_single_precision)
    elif given is None:
        if vertex_values is None and not meaning.births and _has_births_on_diagonal(data, meaning):
            vertex_values, meaning = "diagonal", dataclasses.replace(meaning, births=True, negative=True)
        values = values_of(data, meaning)
        if request.null and vertex_values is None and not isinstance(values, Measurements) and meaning.metric:
            raise ValueError("null needs one of the library's own metrics; to shuffle the distances, pass their matrix")
        given = _of_values(values, request, watch, is_alone)
        given.is_single_precision = values.is_single_precision()
    if vertex_values is not None and not request.by_degree:
        given.sample.give_values(_vertex_values(vertex_values, data, given.labels, values))
        given.has_values = True
    return given


def table_of(data: Any, meaning: Meaning, request: Request, vertex_values: Any) -> tuple[Input, Sequence[Hashable]]:
    """The table that windows slide over, and the names of its rows, if it has some."""
    values = values_of(data, meaning)
    if not isinstance(values, Measurements):
        raise ValueError("window needs a table of series or points, and one of the library's own metrics")
    given = Input(_core.Sample(), values.labels)
    given.sample.give_table(values.table, values.table.shape[1], meaning.series, values.metric, meaning.rules())
    if vertex_values is not None and not request.by_degree:
        given.sample.give_values(_vertex_values(vertex_values, data, values.labels, values))
    names = getattr(data, "index", ()) if is_frame(data) else ()
    return given, names if len(names) == len(values.table) else ()


def _cocycle(rows: bytes, degree: int, used: Array, coeff: int) -> Array:
    """An edge is written as in ripser.py: its greater vertex first, and its value from the lesser to the greater."""
    stored = np.frombuffer(rows, np.int32).reshape(-1, 5).astype(np.int64)
    cells, values = np.append(used, -1)[stored[:, :2 * degree]], stored[:, 4]
    if degree == 1:
        values = np.where(cells[:, 0] < cells[:, 1], values, coeff - values)
        cells = np.sort(cells, axis=1)[:, ::-1]
    return np.column_stack([cells, values])


def _rows_of(values: Values, chosen: Array) -> Any:
    square = values()
    return square[chosen] if isinstance(square, np.ndarray) else None


def result_of(found: _core._Barcode, given: Input, request: Request) -> Persistence:
    diagrams, edge_count, more = found
    used = np.arange(len(given.labels)) if given.chosen is None else given.chosen
    result = Persistence(
        [np.ndarray((len(ends) // 16, 2), np.float64, ends) for ends in diagrams], [[] for _ in diagrams],
        [[] for _ in diagrams], edge_count, used, given.r_cover, request.coeff, request.thresh, given.labels,
        given.name, 1.0, given.distances, has_vertex_values=request.has_values, superlevel=request.superlevel,
        note=given.note)
    if not more:
        return result
    if "error" in more:
        with naming(given.labels):
            raise ValueError(more["error"])
    labels = given.labels if given.chosen is None else [given.labels[v] for v in used.tolist()]
    if "cycles" in more:
        result.cycles = [[chain_of(terms, labels) for terms in cycles] for cycles in more["cycles"]]
    if "cocycles" in more:
        result.cocycles = [[_cocycle(rows, degree, used, request.coeff) for rows in cocycles] if degree else []
                           for degree, cocycles in enumerate(more["cocycles"])]
    if "pairs" in more:
        pairs = [np.frombuffer(rows, np.int32).reshape(-1, 4) for rows in more["pairs"]]
        result.birth_edges = [ends_of(rows[:, :2], labels) for rows in pairs]
        result.death_edges = [ends_of(rows[:, 2:], labels) for rows in pairs]
    if "kinds" in more:
        result.kinds = [np.ndarray(len(kinds), np.uint8, kinds) for kinds in more["kinds"]]
    if "landmarks" in more:
        result.idx_perm, result.r_cover = np.array(more["landmarks"][0], np.int64), more["landmarks"][1]
        result._distances = given.distances and functools.partial(_rows_of, given.distances, result.idx_perm)
    result.null = null_of(more.get("null"))
    result.left_out = [labels[v] for v in more.get("left_out", ())]
    return result
