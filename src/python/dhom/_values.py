"""Finds the points, series, distances or weights in an object. The program's rules say which a table holds."""
from __future__ import annotations

import dataclasses
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._arrays import array_of, doubles_of, is_frame, numbers_of, objects_of, weights_of
from ._calls import is_from, is_sparse, needed
from ._edges import Edges, pass_on
from ._filtrations import ComparedPoints, Matrix, Meaning, Measurements, Values, WeightedEdges
from ._graph import Graph
from ._inputs import learning_parts, of_igraph, of_learning_parts
from ._results import Array
from ._tables import SAMPLE_ROWS, Table, table_of_array, texts_of


def _refuse_births(diagonal: Array, meaning: Meaning) -> None:
    _core.refuse_unused_births(doubles_of(diagonal), meaning.options())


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
            pass_on(["some entries are stored twice, and were not added up; sum_duplicates() does that"],
                    meaning.strict)
    _refuse_births(values[entries.row == entries.col], meaning)
    return WeightedEdges(range(matrix.shape[0]), meaning, np.stack([entries.row, entries.col], axis=1), values, matrix)


def _of_graph(graph: Any, meaning: Meaning) -> Values:
    meaning.refuse("a weighted graph", "series", "metric", "source")
    attribute = "weight" if meaning.weight is None else meaning.weight
    if is_from(graph, "igraph", "Graph"):
        found = of_igraph(graph)
        weights = graph.es[attribute] if attribute in graph.es.attributes() else [None] * graph.ecount()
    else:
        index = {label: at for at, label in enumerate(graph)}
        edges = list(graph.edges(data=attribute))
        found = Edges(np.array([(index[u], index[v]) for u, v, _ in edges], np.int64), list(index))
        weights = [weight for _, _, weight in edges]
    if meaning.births and meaning.weight is None and all(weight is None for weight in weights):
        return _weighted(found, None, None, meaning)
    labels = found.labels or ()
    for u, v in (found.ends[at] for at, weight in enumerate(weights) if weight is None):
        if u != v and meaning.missing != "skip":
            raise ValueError(f"the edge between {labels[u]!r} and {labels[v]!r} has no attribute {attribute!r}; name "
                             "the attribute with weight=, or use dhom.homology for a graph without weights")
    return _weighted(found, objects_of(weights), attribute, meaning)


def _by_foreign_metric(points: Array, metric: str, refusal: ValueError) -> Array:
    """ripser.py takes every metric of scikit-learn."""
    try:
        pairwise = needed("sklearn.metrics", "any other metric", "scikit-learn").pairwise_distances
        return np.asarray(pairwise(points, metric=metric))
    except (ImportError, ValueError) as error:
        raise ValueError(f"{refusal}; {error}") from None


def _weighted(edges: Edges, weights: Array | None, name: Hashable, meaning: Meaning) -> Values:
    edges = edges.indexed()
    if weights is None:
        if not meaning.births:
            raise ValueError("the edges have no weights: name them with weight=, or use dhom.homology")
        pass_on(edges.doubts, meaning.strict)
        return WeightedEdges(edges.labels or (), dataclasses.replace(meaning, weights="distance"), edges.ends,
                             np.zeros(edges.ends.size // 2), has_weights=False)
    weights = weights_of(weights)
    doubts, are_distances = _core.doubts_about_weights(str(name), doubles_of(weights[:SAMPLE_ROWS]), meaning.rules())
    pass_on(edges.doubts + doubts, meaning.strict)
    meaning = dataclasses.replace(meaning, weights="distance") if are_distances else meaning
    return WeightedEdges(edges.labels or (), meaning, edges.ends, weights)


def _of_learning_graph(parts: Mapping[str, Any], meaning: Meaning) -> Values:
    """`weight` is the name of an array, or the index of a column of the edges' features."""
    meaning.refuse("a weighted graph", "series", "metric", "source")
    names = [meaning.weight] if isinstance(meaning.weight, str) else ["edge_weight", "edge_attr", "edge_feat"]
    weights = next((array_of(parts[name]) for name in names if parts.get(name) is not None), None)
    if weights is not None and weights.ndim == 2:
        if isinstance(meaning.weight, int) or weights.shape[1] == 1:
            weights = weights[:, meaning.weight if isinstance(meaning.weight, int) else 0]
        elif meaning.births:
            weights = None
        else:
            raise ValueError(f"each edge has {weights.shape[1]} features: choose one by its index, with weight=")
    return _weighted(of_learning_parts(parts), weights, "weight", meaning)


def _of_edge_table(table: Table, meaning: Meaning) -> Values:
    meaning.refuse("a table of edges", "series", "metric", "distance_matrix", "ignore")
    options = meaning.options(None, table.cell_names)
    options |= table.numbers_for(source=meaning.source, target=meaning.target, weight=meaning.weight)
    if table.length == 0:
        return WeightedEdges((), meaning, np.empty(0, np.int64), np.empty(0))
    form, found = _core.reading_of_table(table.cells(SAMPLE_ROWS), False, True, options)
    if form != "edges":
        raise ValueError("name the columns of the ends with source= and target=")
    edges, name = table.edges(found)
    weights = None if edges.weights is None else edges.weights()
    if weights is not None and isinstance(weights[0], str):  # amounts or dates
        cells = [["source", "target", "weight"], *(["0", "1", text] for text in texts_of(weights))]
        weights = np.frombuffer(_core.weights_in_cells(cells, meaning.options()))
    return _weighted(edges, weights, name, meaning)


def _distinct(names: Sequence[Hashable]) -> Sequence[Hashable]:
    return names if len(set(names)) == len(names) else range(len(names))


def _of_settled_distances(settled: _core._Settled, labels: Sequence[Hashable], meaning: Meaning) -> Values:
    form, data, _, _, _, _, has_one_half, doubts = settled
    entries = np.frombuffer(data)
    size = round(len(entries) ** 0.5 if form == "distance" else 0.5 + (0.25 + 2 * len(entries)) ** 0.5)
    if form == "distance":
        entries = entries.reshape(size, size)
        _refuse_births(entries.diagonal(), meaning)
    elif form == "lower-distance":
        square = np.zeros((size, size))
        square[np.tril_indices(size, -1)] = entries
        entries = square.T[np.triu_indices(size, 1)]
    pass_on(doubts, meaning.strict)
    meaning = dataclasses.replace(meaning, combine="refuse") if has_one_half else meaning
    return Matrix(_distinct(labels) if len(labels) == size else range(size), meaning, entries)


def _of_distances(data: Any, meaning: Meaning, labels: Sequence[Hashable] = ()) -> Values:
    if isinstance(data, (list, tuple)) and len({np.size(row) for row in data}) > 1:
        starts = np.cumsum([0, *map(len, data)]).tolist()
        flat = doubles_of(numbers_of(objects_of(value for row in data for value in row), "distances"))
        settled = _core.settle_numbers(flat, starts, [], meaning.options("distance"))
        return _of_settled_distances(settled, (), meaning)
    entries = numbers_of(array_of(data), "distances")
    if entries.ndim != 1 and (entries.ndim != 2 or entries.shape[0] != entries.shape[1]):
        raise ValueError(f"a distance matrix is square, or condensed as by SciPy's pdist; not of shape {entries.shape}")
    # The rules want a copy, and have nothing to say about a whole matrix with one value on its diagonal.
    is_plain = entries.ndim == 2 and (len(entries) < 3 or (
        np.array_equal(entries[0], entries[:, 0]) and entries[0, 1:].any()
        and np.ptp(doubles_of(entries.diagonal())) == 0))
    if is_plain:
        _refuse_births(entries.diagonal(), meaning)
        return Matrix(_distinct(labels) or range(len(entries)), meaning, entries)
    if entries.size == 0:
        return Matrix(range(1), meaning, entries)
    options = meaning.options("distance" if entries.ndim == 2 else "upper-distance")
    starts = list(range(0, entries.size + 1, len(entries)))
    found = _of_settled_distances(_core.settle_numbers(doubles_of(entries), starts, [], options), labels, meaning)
    if isinstance(found, Matrix) and entries.dtype.char == "f":
        found.entries = found.entries.astype(np.float32)
    return found


def _of_measurements(table: Array, labels: Sequence[Hashable], meaning: Meaning) -> Values:
    meaning.refuse("points or series", "combine", "diagonal")
    points = table.T if meaning.series else table
    metric = meaning.metric or ("correlation" if meaning.series else "euclidean")
    if callable(metric):
        return ComparedPoints(labels, meaning, points, metric)
    try:
        _core.check_metric(metric)
    except ValueError as refusal:
        return Matrix(labels, meaning, _by_foreign_metric(points, metric, refusal))
    return Measurements(labels, meaning, table, metric)


def _settle(table: Table, values: Array | None, meaning: Meaning, rows: int | None = None) -> _core._Settled:
    """`values` are all the table's, if they are numbers. Otherwise the rules read its text."""
    told = "series" if meaning.series else {None: None, True: "distance", False: "point-cloud"}[meaning.distance_matrix]
    options = meaning.options(told, table.names if values is not None else table.cell_names)
    options |= table.numbers_for(source=meaning.source, target=meaning.target, weight=meaning.weight)
    if meaning.ignore is not None:
        ignored = meaning.ignore if isinstance(meaning.ignore, (list, tuple)) else [meaning.ignore]
        numbers = [table.numbers_for(ignore=name)["ignore"] for name in ignored if name != "none"]
        options["ignore"] = ",".join(map(str, numbers)) or "none"
    if values is None:
        return _core.settle_cells(table.cells(rows), options)
    names = [] if table.is_unnamed else list(map(str, table.names))
    starts = list(range(0, values.size + 1, values.shape[1]))
    return _core.settle_numbers(doubles_of(values), starts, names, options)


def _of_table(table: Table, values: Array | None, meaning: Meaning) -> Values:
    if table.length == 0:
        return _of_measurements(np.empty((0, len(table.names))), table.names if meaning.series else (), meaning)
    is_open = meaning.distance_matrix is None and not meaning.series
    if values is None and is_open and _settle(table, None, meaning, SAMPLE_ROWS)[0] == "edgelist":
        return _of_edge_table(table, meaning)
    settled = form, data, rows, columns, row_names, column_names, _, doubts = _settle(table, values, meaning)
    if form == "edgelist":
        return _of_edge_table(table, meaning)
    if form.endswith("distance"):
        return _of_settled_distances(settled, row_names or table.names, meaning)
    pass_on(doubts, meaning.strict)
    meaning = dataclasses.replace(meaning, series=form == "series")
    labels: Sequence[Hashable]
    if meaning.series:
        named = {str(name): name for name in table.names}
        labels = [named.get(column_names[at], column_names[at]) if column_names else at for at in columns]
    elif table.index is None and len(rows) == table.length and not row_names:
        labels = range(len(rows))
    else:
        known = row_names if table.index is None else table.row_labels
        labels = [known[at] if known else at for at in rows]
    return _of_measurements(np.frombuffer(data).reshape(len(rows), len(columns)), _distinct(labels), meaning)


def _of_frame(frame: Any, meaning: Meaning) -> Values:
    table, with_levels = Table.of(frame), Table.of(frame, with_levels=True)
    table.is_cross_table = with_levels.is_cross_table = False
    names_ends = len(with_levels.names) > len(table.names) and _core.names_ends(list(map(str, with_levels.names)))
    is_open = meaning.distance_matrix is None and meaning.metric is None and not meaning.series
    if (not meaning.series and (meaning.source is not None or meaning.weight is not None)) or (is_open and names_ends):
        return _of_edge_table(with_levels, meaning)
    if meaning.series and getattr(getattr(frame, "index", None), "nlevels", 1) > 1:  # the long form
        table = with_levels
    values: Array | None = None
    if meaning.source is None and all(table.column(at)[:1].dtype.kind in "biuf" for at in range(len(table.names))):
        values = table.array()
    in_order = None if values is None or (table.is_unnamed and not meaning.distance_matrix) else table.aligned()
    if values is not None and (meaning.distance_matrix or (is_open and in_order is not None)):
        return _of_distances(values if in_order is None else in_order, meaning,
                             table.names if in_order is None else table.row_labels)
    may_be_long = meaning.series and len(table.names) == 3
    return _of_table(table, None if may_be_long else values, meaning)


def values_of(data: Any, meaning: Meaning) -> Values:
    if is_from(data, "networkx", "Graph") or is_from(data, "igraph", "Graph"):
        return _of_graph(data, meaning)
    if isinstance(data, Graph):
        return _weighted(Edges(data.edges, data.labels), None, None, meaning)
    if (parts := learning_parts(data)) is not None:
        return _of_learning_graph(parts, meaning)
    if meaning.distance_matrix:
        meaning.refuse("a distance matrix", "series", "metric", "weight", "source", "ignore")
    if is_frame(data) or (isinstance(data, np.ndarray) and data.dtype.names):
        return _of_frame(data, meaning)
    if meaning.distance_matrix:
        return _of_sparse(data, meaning) if is_sparse(data) else _of_distances(data, meaning)
    if is_sparse(data) and meaning.distance_matrix is None and not meaning.series and data.shape[0] == data.shape[-1]:
        raise ValueError("a square sparse matrix could hold distances (distance_matrix=True) or the coordinates of "
                         "points (distance_matrix=False)")
    array = array_of(data.toarray() if is_sparse(data) else data)
    if array.ndim == 0:
        raise TypeError(f"X must be an array, a sparse matrix, a data frame or a weighted graph, not {data!r:.60}")
    if array.ndim != 2 or array.shape[1] == 0:
        raise ValueError(f"points or series make a table with two axes, not one of shape {array.shape}; for SciPy's "
                         "condensed distances, say distance_matrix=True")
    if meaning.source is not None or meaning.weight is not None:
        return _of_edge_table(table_of_array(array), meaning)
    return _of_table(table_of_array(array), numbers_of(array, "measurements"), meaning)
