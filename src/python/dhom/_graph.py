"""A graph with its labels, in the form that the library takes."""
from __future__ import annotations

import types
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from . import _core
from ._calls import choice, flag, needed, whole
from ._edges import FORMATS, Edges, Reading, pass_on
from ._inputs import edges_of
from ._results import Array, counted

_NOTHING_SAID = Reading()


def labels_of(stored: Sequence[Hashable] | bytes | None, count: int) -> Sequence[Hashable]:
    """The library hands over numbers as their bytes, and nothing for the indices."""
    if isinstance(stored, bytes):
        return memoryview(stored).cast("q").tolist()
    return range(count) if stored is None else stored


def _among(edges: Edges, vertices: int | Iterable[Hashable]) -> Edges:
    """The same edges, on the vertices that the caller declared."""
    is_count = not isinstance(vertices, Iterable)
    labels = list(vertices) if isinstance(vertices, Iterable) else range(whole("vertices", vertices, 0, 2**31 - 1))
    if edges.labels is None and is_count:
        return Edges(edges.ends, labels)
    index = {label: at for at, label in enumerate(labels)}
    if len(index) < len(labels):
        raise ValueError("vertices has a label twice")
    edges = edges.indexed()
    try:
        places = np.array([index[label] for label in edges.labels or ()], np.int64)
    except KeyError as error:
        raise ValueError(f"the vertex {error} is not among vertices") from None
    return Edges(places[edges.ends], labels)


class Graph:
    """A simple undirected graph with labelled vertices. Loops, repeats, directions and weights are dropped.

    Every call that takes a graph converts it to this. Convert it yourself to do so once, or to settle a doubt.

    Args:
        data: A NetworkX or igraph graph; a SciPy sparse or a dense adjacency matrix; an array, list or data frame of
            edges; a dict of each vertex's neighbours; a graph of PyTorch Geometric's or OGB's; or a string in
            graph6. Arrays and frames are judged by the rules that the program has for files.
        format: For an array: "edges" (one in each row), "edge_index" (one in each column) or "matrix".
        source, target: The columns that hold the ends: names in a data frame, or indices from 0 in an array.
        bipartite: Whether the two ends, or a matrix's rows and columns, are separate sets of vertices. They are then
            labelled ("L", label) and ("R", label).
        vertices: All the labels, or their number n for 0, ..., n - 1. Without it, a list of edges has only the
            vertices that it names.
        strict: Whether a doubt about the input is a ValueError, and not an InputWarning.

    Attributes:
        vertex_count, edge_count: Its size.
        name, how_read: For a graph from a file, its name and one line on how it was read.
        attributes: The vertices' attributes that are numbers, by name, from a file or a graph for machine learning.
        graph_class: Its class in a data set of TUDataset's or OGB's, as text.

    Raises:
        ValueError: If the input could mean two graphs, which the message names, or means none.
        TypeError: If it is no kind of graph.
    """

    name = ""
    how_read = ""
    graph_class = ""
    attributes: Mapping[str, Array] = types.MappingProxyType({})
    vertex_count: int
    edge_count: int
    _lists: _core.Graph
    _labels: Sequence[Hashable] | bytes | None

    def __init__(self, data: Any, *, format: str | None = None, source: Hashable = None, target: Hashable = None,
                 bipartite: bool | None = None, vertices: int | Iterable[Hashable] | None = None,
                 strict: bool = False) -> None:
        reading = _NOTHING_SAID
        if not (format is None and source is None and target is None and bipartite is None):
            if (source is None) != (target is None):
                raise ValueError("source and target go together")
            reading = Reading(choice("format", "edges" if format == "edgelist" else format, None, *FORMATS), source,
                              target, None if bipartite is None else flag("bipartite", bipartite))
        if isinstance(data, Graph):
            if reading is not _NOTHING_SAID:
                raise ValueError("format, source, target and bipartite do not apply to a dhom.Graph")
            self.name, self.how_read, self.graph_class = data.name, data.how_read, data.graph_class
            edges = Edges(data.edges, data.labels, attributes=dict(data.attributes))
        else:
            edges = edges_of(data, reading)
        if edges.attributes and vertices is None:
            self.attributes = edges.attributes
        vertices = list(vertices) if isinstance(vertices, Iterable) else vertices
        self._take(edges, vertices)
        # Only then have the rules anything to say about weights.
        is_complete = 2 * self.edge_count == self.vertex_count * (self.vertex_count - 1)
        if edges.weights is not None and (is_complete or (edges.kind == "table" and not edges.numeric_weights().all())):
            edges = edges.weighed()
            self._take(edges, vertices)
        if edges.doubts or strict is not False:
            pass_on(edges.doubts, flag("strict", strict))

    def _take(self, edges: Edges, vertices: int | Iterable[Hashable] | None) -> None:
        if vertices is not None:
            edges = _among(edges, vertices)
        if edges.labels is None:
            self._hold(*_core.graph_of_ids(edges.ends))
        else:
            self._hold(_core.Graph(len(edges.labels), edges.ends), edges.labels)

    def _hold(self, lists: _core.Graph, labels: Sequence[Hashable] | bytes | None) -> None:
        self._lists, self._labels = lists, labels
        self.vertex_count, self.edge_count = lists.sizes()

    @classmethod
    def _of_file(cls, member: _core._Member) -> Graph:
        graph = cls.__new__(cls)
        lists, labels, graph.name, graph.how_read, _, _, attributes, graph.graph_class = member
        graph._hold(lists, labels)
        if attributes:
            graph.attributes = {name: np.frombuffer(values) for name, values in attributes.items()}
        return graph

    @property
    def labels(self) -> Sequence[Hashable]:
        """What the input calls each vertex."""
        self._labels = labels = labels_of(self._labels, self.vertex_count)
        return labels

    @property
    def edges(self) -> Array:
        """An m x 2 array of indices into `labels`: each edge once, with the lesser index first, in ascending order."""
        return np.frombuffer(self._lists.edges(), np.uint32).reshape(-1, 2).astype(np.int64)

    def to_networkx(self) -> Any:
        """The same graph as a networkx.Graph, with the labels as its nodes."""
        graph = needed("networkx", "to_networkx").Graph()
        labels = self.labels
        graph.add_nodes_from(labels)
        graph.add_edges_from((labels[u], labels[v]) for u, v in self.edges.tolist())
        return graph

    def __getstate__(self) -> tuple[Any, ...]:
        return (self.vertex_count, self.edges.astype(np.uint32), self._labels, self.name, self.how_read,
                dict(self.attributes), self.graph_class)

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        count, edges, labels, self.name, self.how_read, *more = state
        if more:
            self.attributes, self.graph_class = more
        self._hold(_core.Graph(count, edges.astype(np.int64)), labels)

    def __repr__(self) -> str:
        return (f"<Graph{f' {self.name!r}' if self.name else ''}: {counted(self.vertex_count, 'vertex', 'vertices')}, "
                f"{counted(self.edge_count, 'edge')}>")


def graph_of(data: Any, reading: dict[str, Any]) -> Graph:
    if not reading:
        return data if isinstance(data, Graph) else Graph(data)
    known = ("format", "source", "target", "bipartite", "vertices", "strict")
    for name in reading:
        if name not in known:
            raise TypeError(f"there is no argument {name!r}; those that say how to read a graph are {', '.join(known)}")
    return Graph(data, **reading)
