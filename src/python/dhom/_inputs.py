"""Finds the edges in whatever stands for a graph. An input that could mean two graphs is refused, naming both."""
from __future__ import annotations

import dataclasses
import itertools
import operator
import os
from collections.abc import Hashable, Iterable, Mapping, Set
from contextlib import suppress
from typing import Any

import numpy as np

from . import _core
from ._arrays import array_of, is_frame, objects_of
from ._calls import is_from, is_sparse, watching
from ._edges import Edges, Reading, are_numbers, doubted, of_labels, of_member, of_pairs, of_two_sides
from ._matrices import of_sparse
from ._results import Array
from ._tables import of_array, of_frame


def _of_neighbours(adjacency: list[tuple[Hashable, Any]]) -> Edges:
    index = {label: at for at, (label, _) in enumerate(adjacency)}
    ends = [end for at, (_, neighbours) in enumerate(adjacency) for label in neighbours for end in (at, index[label])]
    return Edges(np.array(ends, np.int64), list(index),
                 lambda: objects_of(data.get("weight") for _, others in adjacency for data in others.values()))


def _of_mapping(lists: Mapping[Any, Any]) -> Edges:
    for label, neighbours in lists.items():
        if isinstance(neighbours, (str, bytes)) or not isinstance(neighbours, Iterable):
            raise TypeError(f"a dict must give each vertex its neighbours, but {label!r} has {neighbours!r:.60}")
    edges = of_labels((end for label, others in lists.items() for other in others for end in (label, other)), lists)
    if len(edges.labels or ()) > len(lists) or not edges.ends.size:
        edges.doubts += _check_keys_are_vertices(lists, edges.ends[1::2])
    if all(type(others) is dict for others in lists.values()):
        weights = [weight for others in lists.values() for weight in others.values()]
        if weights and not isinstance(weights[0], dict):
            edges.weights, edges.kind = objects_of(weights).view, "table"
    return edges


def _check_keys_are_vertices(lists: Mapping[Any, Any], neighbours: Array) -> list[str]:
    names = [key for key in itertools.islice(lists, 9) if isinstance(key, str)]
    has_pairs = any(isinstance(edge, tuple) for key in ("edges", "links") for edge in lists.get(key, ()))
    if has_pairs or (neighbours.size and _core.names_ends(names)):
        raise ValueError("this dict could give each vertex its neighbours, or hold the edges in its columns or under "
                         "one key: pass a list of pairs, or a data frame")
    if not lists or (neighbours < len(lists)).any():
        return []
    if all(isinstance(key, tuple) and len(key) in (2, 3) and isinstance(data, Mapping) for key, data in lists.items()):
        raise ValueError("this dict could give each vertex its neighbours, or each edge its attributes: pass "
                         "list(edges), or a NetworkX graph")
    sizes = {0 if isinstance(others, (Set, Mapping)) else operator.length_hint(others) for others in lists.values()}
    if len(names) == len(lists) > 1 and len(sizes) == 1 and min(sizes) > len(names):
        return ["each key of the dict was read as a vertex with its neighbours, though it could name a column of a "
                "table of edges; give the neighbours as sets, or pass a data frame"]
    return []


def of_igraph(graph: Any) -> Edges:
    """Its names are the labels, if they tell the vertices apart."""
    edges = Edges(np.array(graph.get_edgelist(), np.int64), range(graph.vcount()),
                  (lambda: objects_of(graph.es["weight"])) if graph.is_weighted() else None)
    for names in (graph.vs[attribute] for attribute in ("name", "_nx_name") if attribute in graph.vs.attributes()):
        if all(isinstance(name, Hashable) and name is not None for name in names) and len(set(names)) == len(names):
            return dataclasses.replace(edges, labels=names)
        edges.doubts.append("the names do not tell the vertices apart, so their indices stand for them")
    return edges


def _of_items(items: Iterable[Any], reading: Reading) -> Edges:
    """Tuples are edges, and rows of any other kind are those of an array."""
    rows = items if type(items) is list else list(items)
    kinds = set(map(type, rows))
    if any(issubclass(kind, (str, bytes, Mapping)) or not hasattr(kind, "__len__") for kind in kinds):
        raise TypeError(f"an edge is a pair of labels, not a {' or a '.join(sorted(kind.__name__ for kind in kinds))}")
    widths = set(map(len, rows))
    are_edges = all(issubclass(kind, (tuple, set, frozenset)) for kind in kinds)
    if reading.format in (None, "edges") and reading.source is None and widths <= {2, 3}:
        if widths == {2} and (are_edges or len(rows) != 2) and not reading.bipartite:
            edges = of_labels(itertools.chain.from_iterable(rows))
            return edges if reading.format else doubted(edges, kinds == {list})
        if are_edges and not (widths == {3} and len(rows) == 3 and are_numbers(itertools.chain(*rows))):
            if any(len(row) == 3 and not isinstance(row, tuple) for row in rows):
                raise ValueError("an edge has two ends, not three")
            pairs = [tuple(row)[:2] for row in rows]
            if reading.bipartite:
                return of_two_sides([u for u, _ in pairs], [v for _, v in pairs])
            edges = of_labels(itertools.chain.from_iterable(pairs))
            edges.weights = lambda: objects_of(row[2] if len(row) == 3 else None for row in rows)
            if any(len(row) == 3 and isinstance(row[2], float) for row in rows):  # an integer may be a multigraph's key
                edges.kind = "table"
            return edges if reading.format else doubted(edges)
    if len(widths) > 1:
        raise ValueError(f"the rows have from {min(widths)} to {max(widths)} entries, but an edge has two ends and a "
                         "matrix is square; give lists of neighbours as a dict")
    return of_array(np.array(rows, object), reading)


def learning_parts(data: Any) -> Mapping[str, Any] | None:
    """The arrays of a graph of PyTorch Geometric's or OGB's, which may come in a pair with its class."""
    if type(data) is tuple and len(data) == 2 and isinstance(data[0], dict):
        data = data[0]
    if isinstance(data, Mapping) and "edge_index" in data and np.ndim(array_of(data["edge_index"])) == 2:
        return data
    if isinstance(data, Mapping) or is_frame(data) or getattr(data, "edge_index", None) is None:
        return None
    return {name: getattr(data, name, None) for name in ("edge_index", "num_nodes", "x", "edge_weight", "edge_attr")}


def of_learning_parts(parts: Mapping[str, Any]) -> Edges:
    index = array_of(parts["edge_index"])
    if index.size and len(index) != 2:
        raise ValueError(f"an edge_index has two rows, and not the shape {index.shape}")
    edges = of_pairs(index.T.reshape(-1, 2))
    features = next((array_of(parts[name]) for name in ("x", "node_feat") if parts.get(name) is not None), None)
    count = parts.get("num_nodes")
    if count is None:
        count = int(edges.ends.max(initial=-1)) + 1 if features is None else len(features)
    edges.labels = range(int(count))
    if features is not None and features.size:
        columns = features.reshape(len(features), -1).T
        edges.attributes = {f"attribute{at}": column for at, column in enumerate(columns, 1)}
    return edges


def _of_code(code: str | bytes) -> Edges:
    """graph6, sparse6 or digraph6."""
    file = _core.OpenFile(b"the text", {"held": code, "format": "graph6"})
    with suppress(ValueError), watching() as watch:
        (member,) = file.next(2, watch)
        if not member[5]:
            return of_member(member, range(member[0].sizes()[0]))
    raise TypeError("a graph is needed, and this text is not one in graph6: dhom.read_graph(path) reads a file")


def edges_of(data: Any, reading: Reading) -> Edges:
    if type(data) is np.ndarray or (isinstance(data, np.ndarray) and data.dtype.names):  # records keep their mask
        return of_array(data, reading)
    if type(data) is list:
        return _of_items(data, reading)
    if is_sparse(data):
        if reading.format not in (None, "matrix") or reading.source is not None:
            raise ValueError("a sparse matrix is an adjacency matrix, and has no columns of ends")
        return of_sparse(data, reading.bipartite)
    is_networkx, is_igraph = is_from(data, "networkx", "Graph"), is_from(data, "igraph", "Graph")
    if type(data).__module__ == "networkx.classes.reportviews" and "Edge" not in type(data).__name__:
        raise TypeError("a graph is needed, not just its nodes")
    if not (is_networkx or is_igraph) and (parts := learning_parts(data)) is not None:
        return of_learning_parts(parts)
    # NetworkX's views of edges are sets, and also mappings to the edges' attributes.
    if is_networkx or is_igraph or (isinstance(data, Mapping) and not isinstance(data, Set)):
        if reading.format is not None or reading.source is not None or reading.bipartite:
            raise ValueError(f"format, source, target and bipartite do not apply to a {type(data).__name__}")
        if is_igraph:
            return of_igraph(data)
        return _of_neighbours(list(data.adjacency())) if is_networkx else _of_mapping(data)
    if isinstance(data, (str, bytes)):
        return _of_code(data)
    if isinstance(data, os.PathLike):
        raise TypeError("a graph is needed, not text: dhom.read_graph(path) reads a file")
    if is_frame(data):
        return of_frame(data, reading)
    if hasattr(data, "__array__"):
        return of_array(array_of(data), reading)
    if isinstance(data, Iterable):
        return _of_items(data, reading)
    raise TypeError("a graph is one of NetworkX or igraph, a sparse or dense adjacency matrix, or an array, list or "
                    f"data frame of edges; not {type(data).__name__}")
