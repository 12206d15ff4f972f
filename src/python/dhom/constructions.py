"""Graphs by name, and graphs that are built from others. The labels say what each vertex is.

    >>> from dhom import constructions
    >>> constructions.kneser(5, 2).labels[:3]
    [(0, 1), (0, 2), (0, 3)]

Each function returns a `Graph`, and takes any graph that `homology` takes. The vertices are in the same order as those
of `dhom-mpi generate`. Should two labels come out alike, the later one becomes (label, "'").
"""
from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Any

from . import _core
from ._calls import watching, whole
from ._graph import Graph, graph_of
from ._topology import VertexMap, images_of, index_finder

__all__ = [
    "associahedron", "box_product", "cayley", "complete", "cone", "cycle", "disjoint_union", "face_poset",
    "folded_cube", "greene_sphere", "grid_boundary", "hypercube", "johnson", "join", "kneser", "mapping_cylinder",
    "path", "permutahedron", "power", "quotient", "strong_product", "suspension", "torus",
]


def _size(name: str, value: int) -> int:
    return whole(name, value, 0, 2**63 - 1)


def _labelled(lists: _core.Graph, labels: Iterable[Hashable] | None = None) -> Graph:
    distinct: dict[Hashable, None] = {}
    for label in labels or ():
        while label in distinct:
            label = (label, "'")
        distinct[label] = None
    graph = Graph.__new__(Graph)
    graph._hold(lists, None if labels is None else list(distinct))
    return graph


def _of_objects(build: Callable[..., tuple[_core.Graph, list[list[int]]]], *arguments: Any,
                label: Callable[[list[int]], Hashable] = tuple) -> Graph:
    with watching() as watch:
        lists, objects = build(*arguments, watch)
    return _labelled(lists, map(label, objects))


def cycle(vertices: int) -> Graph:
    """The cycle on so many vertices, 0, 1, ..."""
    return _labelled(_core.cycle(_size("vertices", vertices)))


def path(vertices: int) -> Graph:
    """The path on so many vertices, 0, 1, ..."""
    return _labelled(_core.path(_size("vertices", vertices)))


def complete(vertices: int) -> Graph:
    """The complete graph on so many vertices, 0, 1, ..."""
    return _labelled(_core.complete(_size("vertices", vertices)))


def hypercube(dimension: int) -> Graph:
    """The cube of that dimension. A label is a tuple of bits."""
    return _labelled(_core.hypercube(_size("dimension", dimension)), itertools.product((0, 1), repeat=dimension))


def torus(*sides: int) -> Graph:
    """The box product of cycles of these lengths. A label is a tuple of coordinates."""
    return box_product(*map(cycle, sides))


def greene_sphere(equator: int = 8) -> Graph:
    """A cycle of even length `equator`, whose vertices 0, 1, ... are joined to "north" and "south" in turn."""
    return _labelled(_core.greene_sphere(_size("equator", equator)), [*range(equator), "north", "south"])


def kneser(elements: int, size: int) -> Graph:
    """The subsets of range(elements) of that size, as ascending tuples, joined if they are disjoint."""
    return _of_objects(_core.kneser, _size("elements", elements), _size("size", size))


def johnson(elements: int, size: int) -> Graph:
    """The subsets of range(elements) of that size, as ascending tuples, joined if they differ in one element."""
    return _of_objects(_core.johnson, _size("elements", elements), _size("size", size))


def folded_cube(dimension: int) -> Graph:
    """The cube of that dimension with opposite corners identified. A label is the tuple of bits that starts with 0."""
    return _of_objects(_core.folded_cube, _size("dimension", dimension))


def cayley(generators: Iterable[Any]) -> Graph:
    """The Cayley graph of a group of permutations, in which g is joined to the product that applies s and then g.

    Args:
        generators: Each s as the list of the images of 0, 1, ..., or as SymPy's permutation. A label is such a tuple.
    """
    lists = [getattr(one, "array_form", one) for one in generators]
    return _of_objects(_core.cayley, [[whole("an image", image, 0, 2**31 - 1) for image in one] for one in lists])


def permutahedron(letters: int) -> Graph:
    """The permutations of range(letters), as tuples, joined by swaps of two adjacent places."""
    return _of_objects(_core.permutahedron, _size("letters", letters))


def associahedron(dimension: int) -> Graph:
    """The flip graph of a polygon with dimension + 3 corners. A label is the tuple of a triangulation's diagonals."""
    return _of_objects(_core.associahedron, _size("dimension", dimension),
                       label=lambda ends: tuple(zip(ends[::2], ends[1::2])))


def grid_boundary(*sides: int) -> Graph:
    """The outside of a grid with so many points along each side. A label is a tuple of coordinates."""
    return _of_objects(_core.grid_boundary, [_size("a side", side) for side in sides])


def face_poset(facets: Iterable[Iterable[Hashable]]) -> Graph:
    """The Hasse diagram of the simplicial complex with these facets, without the empty face. A label is a frozenset."""
    index: dict[Hashable, int] = {}
    numbered = [[index.setdefault(vertex, len(index)) for vertex in facet] for facet in facets]
    vertices = list(index)
    return _of_objects(_core.face_poset, numbered, label=lambda face: frozenset(vertices[v] for v in face))


def _combined(combine: Callable[[_core.Graph, _core.Graph], _core.Graph], graphs: Sequence[Any],
              is_product: bool) -> Graph:
    if not graphs:
        raise ValueError("there must be at least one graph")
    parts = [graph_of(graph, {}) for graph in graphs]
    lists = functools.reduce(combine, [part._lists for part in parts])
    if is_product:
        return _labelled(lists, itertools.product(*[part.labels for part in parts]))
    return _labelled(lists, [(at, label) for at, part in enumerate(parts) for label in part.labels])


def box_product(*graphs: Any) -> Graph:
    """Tuples of the graphs' labels, joined if they differ in just one place, and there by an edge."""
    return _combined(_core.box_product, graphs, True)


def strong_product(*graphs: Any) -> Graph:
    """Tuples of the graphs' labels, joined if they are equal or adjacent in every place."""
    return _combined(_core.strong_product, graphs, True)


def disjoint_union(*graphs: Any) -> Graph:
    """The graphs side by side. The vertex v of graph number i, from 0, is (i, v)."""
    return _combined(_core.disjoint_union, graphs, False)


def join(*graphs: Any) -> Graph:
    """The disjoint union, with every edge between two different graphs."""
    return _combined(_core.join, graphs, False)


def _layers(graph: Graph, count: int) -> list[Hashable]:
    layers = range(1, count if graph.vertex_count else 0)
    return [*graph.labels, *((label, layer) for layer in layers for label in graph.labels)]


def cone(graph: Any, length: int = 2) -> Graph:
    """The graph, its copies (v, 1), (v, 2), ..., and the "apex", which is `length` edges from it."""
    graph = graph_of(graph, {})
    return _labelled(_core.cone(graph._lists, _size("length", length)), [*_layers(graph, length), "apex"])


def suspension(graph: Any, length: int = 3) -> Graph:
    """The graph and its copies (v, 1), ..., between the poles "north" and "south", which are `length` edges apart."""
    graph = graph_of(graph, {})
    return _labelled(_core.suspension(graph._lists, _size("length", length)),
                     [*_layers(graph, length - 1), "north", "south"])


def mapping_cylinder(source: Any, target: Any, map: VertexMap = None, length: int = 2) -> Graph:
    """The source, its copies (v, 1), ..., and the target's vertices (w, length). `map` is as for `induced_map`."""
    source, target = graph_of(source, {}), graph_of(target, {})
    images = images_of(source, target, map)
    lists = _core.mapping_cylinder(source._lists, target._lists, images, _size("length", length))
    return _labelled(lists, [*_layers(source, length), *((label, length) for label in target.labels)])


def power(graph: Any, steps: int) -> Graph:
    """The graph's vertices, joined if they are at most `steps` apart."""
    graph = graph_of(graph, {})
    with watching() as watch:
        return _labelled(_core.power(graph._lists, _size("steps", steps), watch), graph.labels)


def quotient(graph: Any,
             classes: Mapping[Any, Hashable] | Callable[[Any], Hashable] | Iterable[Iterable[Any]]) -> Graph:
    """The graph with some vertices identified.

    Args:
        graph: Anything that `homology` takes.
        classes: A function or a dict that gives each vertex its label in the quotient, and so is the map onto it; a
            vertex that a dict lacks keeps its own. Or disjoint lists of vertices, of which each becomes its first.
    """
    graph = graph_of(graph, {})
    find = index_finder(graph, "graph")
    names = list(graph.labels)
    if isinstance(classes, Mapping):
        for label, name in classes.items():
            names[find(label)] = name
    elif callable(classes):
        names = [classes(label) for label in names]
    else:
        block_of: dict[int, int] = {}
        for number, block in enumerate([find(label) for label in members] for members in classes):
            for vertex in block:
                if block_of.setdefault(vertex, number) != number:
                    raise ValueError(f"the vertex {graph.labels[vertex]!r} is in two classes")
                names[vertex] = graph.labels[block[0]]
    first: dict[Hashable, int] = {}
    partners = [first.setdefault(name, v) for v, name in enumerate(names)]
    lists, _, representatives = _core.quotient(graph._lists, partners)
    return _labelled(lists, [names[v] for v in representatives])
