"""The homology of one graph, or of many."""
from __future__ import annotations

import functools
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from . import _core
from ._arrays import is_frame
from ._calls import (Progress, broadcast, check_communicator, choice, flag, is_from, is_sparse, on_all_ranks,
                     thread_count, watching, whole)
from ._graph import Graph, graph_of
from ._results import Generator, Homology, chain_of, integer_of, null_of


@functools.lru_cache(maxsize=64, typed=True)
def _checked_options(max_degree: int, field: int, generators: bool, method: str, seed: int,
                     null: int | None = None) -> _core.Options:
    """Only the types are checked here. Which values go together is for the library to say."""
    return _core.Options(whole("max_degree", max_degree, 0, 30), whole("field", field, 0, 2**31 - 1),
                         flag("generators", generators), choice("method", method, "shapes", "cubical") == "cubical",
                         whole("seed", seed, 0, 2**64 - 1), 0 if null is None else whole("null", null, 0, 2**63))


def _options(*arguments: Any) -> _core.Options:
    try:
        return _checked_options(*arguments)
    except TypeError:
        pass  # perhaps only that one is unhashable, which does not say which
    return _checked_options.__wrapped__(*arguments)


def _relative_to(options: _core.Options, graph: Graph, part: Any,
                 reading: dict[str, Any]) -> tuple[_core.Options, tuple[int, int] | None]:
    """The options for the pair, and the subgraph's size."""
    if part is None:
        return options, None
    index = {label: at for at, label in enumerate(graph.labels)}
    is_induced = isinstance(part, Set) and all(label in index or not isinstance(label, tuple) for label in part)
    if not is_induced:
        part = graph_of(part, {name: value for name, value in reading.items() if name == "strict"})
    try:
        vertices = np.array([index[label] for label in (part if is_induced else part.labels)], np.int64)
    except KeyError as error:
        raise ValueError(f"relative is not a subgraph: the graph has no vertex {error}") from None
    edges = graph.edges
    if is_induced:
        ends = edges[np.isin(edges, vertices).all(axis=1)]
    else:
        ends, scale = np.sort(vertices[part.edges], axis=1), np.array([graph.vertex_count, 1])
        for u, v in ends[~np.isin(ends @ scale, edges @ scale)][:1].tolist():
            raise ValueError("relative is not a subgraph: the graph has no edge between "
                             f"{graph.labels[u]!r} and {graph.labels[v]!r}")
    return (options.relative_to(vertices.astype(np.uint32), np.ascontiguousarray(ends, np.uint32)),
            (len(vertices), len(ends)))


def _with_labels(options: _core.Options, graph: Graph, max_degree: int) -> _core.Options:
    """Only beyond degree 3 can a graph be refused for some of its vertices."""
    return options.with_labels([repr(label) for label in graph.labels]) if max_degree > 3 else options


def homology_of(found: _core._Homology, graph: Graph, field: int, relative: tuple[int, int] | None = None) -> Homology:
    betti, triangles, squares, torsion, bases, null = found
    result = Homology(tuple(betti), int(field), graph.vertex_count, graph.edge_count, triangles, squares, None, None,
                      graph.name, relative, null_of(null))
    if field == 0:
        result.torsion = tuple([tuple(map(integer_of, factors)) for factors in torsion])
    if bases:
        labels, result._graph = graph.labels, graph
        result.generators = tuple(
            [Generator(chain_of(cycle, labels), chain_of(cocycle, labels), integer_of(order) if order else None)
             for cycle, cocycle, order in basis] for basis in bases)
    return result


def homology(graph: Any, max_degree: int = 2, field: int = 2, generators: bool = False, *, method: str = "shapes",
             seed: int = 1, threads: int | None = 1, progress: Progress = None, memory_limit: int | None = None,
             comm: Any = None, relative: Any = None, null: int | None = None, **reading: Any) -> Homology:
    """The discrete homology of a graph.

        >>> homology(networkx.petersen_graph()).betti
        (1, 6, 0)

    Args:
        graph: A NetworkX or igraph graph; a SciPy sparse or a dense adjacency matrix; an array, list or data frame of
            edges; a dict of neighbours; or a `Graph`. Loops, repeats, directions and weights are dropped.
        max_degree: The last degree, from 0 to 5. Degrees 4 and 5 need a graph with no triangle and no K2,3, or else
            the cubical method.
        field: A prime below 2**31, or 0 for the integers, which adds `torsion`.
        generators: Whether to find a cycle and a dual cocycle for each class, in the caller's labels.
        method: "shapes", or "cubical" for the singular definition, which suits only small graphs.
        seed: For the randomised steps.
        threads: How many work on this one graph, and on its twins. None is DHOM_THREADS, or else all cores; with
            `comm`, it is SLURM_CPUS_PER_TASK or 1 on each rank.
        progress: True for a line on standard error, or a function of the task's name and its share done (or NaN).
        memory_limit: The bytes by which the process may grow. By default, what is free.
        comm: An mpi4py communicator, on which the call is collective. Only rank 0's graph is read, and all ranks get
            the result.
        relative: A subgraph, in any form that `graph` may have, or a set of labels for the subgraph that they induce.
            The result is the homology of the pair, up to degree 3.
        null: So many random graphs with the same degrees are answered too, for the result's `null`.
        **reading: `format`, `source`, `target`, `bipartite`, `vertices` and `strict`, as for `Graph`.

    Raises:
        ValueError, TypeError: For a bad argument, or an input that could mean two graphs.
        MemoryError: If the memory is too small.
    """
    arguments = (max_degree, field, generators, method, seed, null)
    if comm is not None:
        return _on_communicator(comm, graph, relative, arguments, reading, (progress, memory_limit, threads))
    options = _options(*arguments)
    graph = graph_of(graph, reading)
    is_short = method == "shapes" and max_degree <= 3 and graph.vertex_count <= (64 if max_degree < 3 else 12)
    if is_short and progress is None and memory_limit is None and threads == 1 and relative is None and null is None:
        return homology_of(_core.homology(graph._lists, options, None), graph, field)
    options, part = _relative_to(_with_labels(options, graph, max_degree), graph, relative, reading)
    with watching(progress, memory_limit, threads) as watch:
        return homology_of(_core.homology(graph._lists, options, watch), graph, field, part)


def _on_communicator(comm: Any, data: Any, relative: Any, arguments: tuple[Any, ...], reading: dict[str, Any],
                     control: tuple[Progress, int | None, int | None]) -> Homology:
    check_communicator(comm)
    is_pair = broadcast(comm, relative is not None)

    def prepared() -> tuple[Graph, _core.Options, tuple[int, int] | None]:
        options = _options(*arguments)
        graph = graph_of(data, reading) if comm.rank == 0 else Graph([])
        options = _with_labels(options, graph, arguments[0])
        stand_in: set[Any] | None = set() if is_pair else None
        return (graph, *_relative_to(options, graph, relative if comm.rank == 0 else stand_in, reading))

    graph, options, part = on_all_ranks(comm, prepared, arguments)
    with watching(*control, comm) as watch:
        found = _core.homology(graph._lists, options, watch)
    return broadcast(comm, on_all_ranks(comm, lambda: homology_of(found, graph, arguments[1], part)))


def homology_many(graphs: Iterable[Any], max_degree: int = 2, field: int = 2, generators: bool = False, *,
                  method: str = "shapes", seed: int = 1, threads: int | None = None, progress: Progress = None,
                  memory_limit: int | None = None, **reading: Any) -> list[Homology]:
    """The homology of each graph, in order, computed on all cores.

    `graphs` is any iterable of what `homology` takes, such as `read_graphs(path)` or a stack of adjacency matrices.
    `threads` is how many graphs are worked on at once. The other arguments are those of `homology`.
    """
    if (not isinstance(graphs, Iterable) or isinstance(graphs, (str, bytes, Mapping)) or is_sparse(graphs)
            or is_frame(graphs) or is_from(graphs, "networkx", "Graph")):
        raise TypeError(f"graphs must be an iterable of graphs, not {type(graphs).__name__}")
    options = _options(max_degree, field, generators, method, seed)
    converted = []
    for at, data in enumerate(graphs):
        try:
            converted.append(graph_of(data, reading))
        except (ValueError, TypeError) as error:
            raise (TypeError if isinstance(error, TypeError) else ValueError)(f"graph {at}: {error}") from None
    with watching(progress, memory_limit) as watch:
        results = _core.homology_many([graph._lists for graph in converted], options, thread_count(threads), watch)
    return [homology_of(found, graph, field) for found, graph in zip(results, converted)]
