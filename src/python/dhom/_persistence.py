"""Barcodes, with the arguments of ripser.py."""
from __future__ import annotations

import dataclasses
import functools
import inspect
import math
import operator
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, cast

from . import _core
from ._arrays import is_frame
from ._barcode import Persistence
from ._calls import Progress, broadcast, check_communicator, is_from, is_sparse, on_all_ranks, watching, whole
from ._filtrations import Meaning, Metric, naming
from ._samples import Input, Request, checked_meaning, input_of, request_of, result_of, table_of

# What the users of other packages, and of dhom.homology, may try.
_INSTEAD = {
    "max_degree": "maxdim", "field": "coeff", "threshold": "thresh", "max_edge_length": "thresh", "modulus": "coeff",
    "n_threads": "threads", "n_jobs": "threads", "return_generators": "generators", "verbose": "progress",
    "metric_params": "a function as metric, or a name like 'minkowski:3'", "window": "persistence_many",
    "step": "persistence_many",
}


@functools.lru_cache(maxsize=64, typed=True)
def _checked(has_values: bool, by_degree: bool, maxdim: Any, thresh: Any, coeff: Any, do_cocycles: Any, n_perm: Any,
             generators: Any, superlevel: Any, extended: Any, unweighted: Any, pairs: Any, neighbours: Any,
             neighbors: Any, epsilon: Any, null: Any, seed: Any, distance_matrix: Any, series: Any, metric: Any,
             weights: Any, combine: Any, missing: Any, weight: Any, source: Any, target: Any, strict: Any, ignore: Any,
             diagonal: Any) -> tuple[Request, Meaning]:
    shortest_paths = isinstance(metric, str) and metric == "shortest-path"
    request = request_of(maxdim, thresh, coeff, do_cocycles, n_perm, generators, has_values, by_degree, superlevel,
                         extended, shortest_paths, unweighted, pairs, neighbours, neighbors, epsilon, null, seed)
    meaning = checked_meaning(Meaning(
        distance_matrix, series, None if shortest_paths else metric, weights, combine, missing, weight, source, target,
        negative=request.unweighted or (has_values and not shortest_paths), births=has_values or shortest_paths,
        strict=strict, ignore=ignore, diagonal=diagonal))
    if has_values or not meaning.distance_matrix:  # or else a diagonal may yet give values
        request.options  # a bad one is refused before the distances are computed
    return request, meaning


_to_check = operator.itemgetter(*list(inspect.signature(_checked).parameters)[2:])


def _asked(given: Mapping[str, Any]) -> tuple[Request, Meaning]:
    """From the arguments of `persistence`, by name."""
    for name in given["unsupported"]:
        raise TypeError(f"persistence does not support the argument {name!r}"
                        + (f"; use {_INSTEAD[name]}" if name in _INSTEAD else ""))
    values = given["vertex_values"]
    arguments = (values is not None, isinstance(values, str) and values == "degree", *_to_check(given))
    try:
        return _checked(*arguments)
    except TypeError:
        pass  # perhaps only that one is unhashable
    return _checked.__wrapped__(*arguments)


def _watch_alone(progress: Progress, memory_limit: int | None) -> _core.Watch:
    with watching(progress if callable(progress) else None, memory_limit) as watch:
        return watch


def persistence(X: Any, maxdim: int = 1, thresh: float = math.inf, coeff: int = 2, distance_matrix: bool | None = None,
                do_cocycles: bool = False, metric: str | Metric | None = None, n_perm: int | None = None, *,
                generators: bool | int = False, series: bool = False, weights: str | None = None,
                combine: str = "refuse", missing: str = "refuse", weight: Hashable = None, source: Hashable = None,
                target: Hashable = None, vertex_values: Any = None, superlevel: bool = False, extended: bool = False,
                unweighted: bool = False, pairs: bool = False, neighbours: int | None = None,
                neighbors: int | None = None, epsilon: float | None = None, null: int | None = None, seed: int = 1,
                strict: bool = False, ignore: Any = None, diagonal: bool | None = None,
                threads: int | None = 1, progress: Progress = None, memory_limit: int | None = None, comm: Any = None,
                **unsupported: object) -> Persistence:
    """The barcode of persistent discrete homology: every vertex is there from 0, and an edge from its distance on.
    With `vertex_values`, a vertex enters at its value, and an edge with its ends, or at its weight if that is later.

    The first eight arguments, and the keys of the result, are those of ripser.py. The homology is not: squares are
    filled as well as triangles, so the bars differ from those of Vietoris-Rips above degree 0.

        >>> births_and_deaths = persistence(points, maxdim=2, thresh=1.5)["dgms"][1]

    Args:
        X: Points in rows; series in columns; a dense, condensed or sparse distance matrix; a NetworkX or igraph graph
            with weights; a data frame of edges with weights; or a `Filtration`. With `vertex_values` or the metric
            "shortest-path", a graph needs no weights, and may be a `Graph`.
        maxdim: The last degree: 0, 1 or 2.
        thresh: Edges of a greater distance never enter. With `superlevel`, it is the least value that does.
        coeff: A prime below 2**31.
        distance_matrix: Whether X holds distances. In a sparse matrix a stored zero is an edge, a pair that is not
            stored is never joined, and either half will do. As in ripser.py, a diagonal that is not zero holds the
            vertices' births, if it is the least of each row.
        do_cocycles: Whether to find a cocycle for each bar from degree 1.
        metric: A name, by default "euclidean" for points and "correlation" for series; or a function of two points.
            "shortest-path" joins the vertices of a graph at their distance in it.
        n_perm: Use only so many points, each the farthest from those before.
        generators: Whether to find a cycle for each bar, in the caller's labels; or a number, for only so many of
            each degree's longest bars.
        series: Whether the columns of X are the vertices, as in a table of time series.
        weights: How a weight w becomes a distance: "distance" (w), "inverse" (1 / w), "complement" (1 - w) or
            "absolute-complement" (1 - |w|).
        combine: For two weights of one pair: "refuse", "min", "max", "mean" or "sum".
        missing: For NaN: "refuse", or "skip", which never joins such a pair, and correlates series where both have
            values.
        weight: The attribute or column that holds the weights.
        source, target: The columns that hold the ends of the edges.
        vertex_values: "degree"; the "diagonal" of a matrix; the name of an attribute; a dict or a pandas Series by
            label; an array in the order of the vertices; or a function that makes one of those of X.
        superlevel: Whether to go from the greatest vertex value down.
        extended: Whether to go up the vertex values and down again, so that every bar ends. Weights do not count.
        unweighted: Whether to ignore the weights, with `vertex_values` or the metric "shortest-path".
        pairs: Whether to give the edge or vertex that enters at each bar's birth and death.
        neighbours, neighbors: Join each point only to so many nearest.
        epsilon: Let the ends of the bars be off by a factor 1 + epsilon, which saves most pairs of a large cloud.
        null: Compare each degree's longest finite bar with that of so many random twins, for the result's `null`.
        seed: For the twins.
        strict: Whether a doubt about the input is an error.
        ignore: Columns of points or series to leave out.
        diagonal: Whether a flat triangle of distances includes its diagonal.
        threads, progress, memory_limit, comm: As for `homology`.

    Raises:
        ValueError, TypeError: For numbers that make no filtration, with their place, or an argument that is not
            honoured, by its name.
        MemoryError: If the memory is too small.
    """
    arguments = locals()
    if comm is not None:
        return _barcode_on(comm, arguments)
    request, given = _prepared(arguments)
    found = None
    names_no_vertex = not (neighbours or neighbors or epsilon or n_perm)  # in a refusal
    if progress is None and memory_limit is None and threads == 1 and names_no_vertex:
        found = _core.barcode(given.sample, request.options, request.pairs, None)
    return result_of(found or _watched_barcode(request, given, arguments), given, request)


def _prepared(arguments: Mapping[str, Any]) -> tuple[Request, Input]:
    request, meaning = _asked(arguments)
    given = input_of(arguments["X"], meaning, request, arguments["vertex_values"],
                     lambda: _watch_alone(arguments["progress"], arguments["memory_limit"]))
    request = request.fitted_to([given])
    given.check(request, meaning.strict)
    return request, given


def _watched_barcode(request: Request, given: Input, arguments: Mapping[str, Any]) -> Any:
    control = (arguments["progress"], arguments["memory_limit"], arguments["threads"], arguments["comm"])
    with naming(given.labels), watching(*control) as watch:
        return _core.barcode(given.sample, request.options, request.pairs, watch)


def _barcode_on(comm: Any, arguments: Mapping[str, Any]) -> Persistence:
    check_communicator(comm)
    asked = on_all_ranks(comm, lambda: _asked(arguments)[0])
    request, given = on_all_ranks(
        comm, lambda: _prepared(arguments) if comm.rank == 0 else (asked, Input(_core.Sample(), ())), asked)
    request = broadcast(comm, request)
    found = _watched_barcode(request, given, arguments)
    result: Any = on_all_ranks(comm, lambda: result_of(found, given, request) if comm.rank == 0 else None)
    shared: Any = broadcast(comm, None if result is None else dataclasses.replace(result, _distances=None))
    return cast(Persistence, shared if result is None else result)


def _numbered(at: int, error: Exception, noun: str) -> Exception:
    return (TypeError if isinstance(error, TypeError) else ValueError)(f"{noun} {at}: {error}")


def _inputs_of(inputs: Any, arguments: Mapping[str, Any], noun: str) -> tuple[Request, list[Input]]:
    if (not isinstance(inputs, Iterable) or isinstance(inputs, (str, bytes, Mapping)) or is_sparse(inputs)
            or is_frame(inputs) or is_from(inputs, "networkx", "Graph") or getattr(inputs, "ndim", 0) == 2):
        raise TypeError(f"inputs must be an iterable of what persistence takes, not one {type(inputs).__name__}; for "
                        "the windows of a table, give window=")
    request, meaning = _asked(arguments)
    inputs, values = list(inputs), arguments["vertex_values"]
    if values is None or isinstance(values, (str, Mapping)) or callable(values):
        values = [values] * len(inputs)
    elif len(values := list(values)) != len(inputs):
        raise ValueError(f"vertex_values has {len(values)} entries for {len(inputs)} inputs")
    watch = _watch_alone(arguments["progress"], arguments["memory_limit"])
    converted: list[Input] = []
    at = 0
    try:
        for at, (data, own) in enumerate(zip(inputs, values)):
            converted.append(input_of(data, meaning, request, own, lambda: watch, is_alone=False))
        request = request.fitted_to(converted)
        for at, given in enumerate(converted):
            given.check(request, meaning.strict)
    except (ValueError, TypeError) as error:
        raise _numbered(at, error, noun) from None
    return request, converted


def barcodes_of(inputs: Any, arguments: Mapping[str, Any], window: int | None = None, step: int = 1,
                noun: str = "input") -> list[Persistence]:
    """`arguments` are those of `persistence`, by name; any that it lacks has its default."""
    arguments = {**_DEFAULTS, **arguments, "unsupported": [name for name in arguments if name not in _DEFAULTS]}
    comm = arguments["comm"]
    if comm is not None:
        check_communicator(comm)
    is_root = comm is None or comm.rank == 0
    row_names: Any = ()
    request: Request
    given: list[Input]
    found: list[_core._Barcode]

    def prepared() -> tuple[Request, list[Input]]:
        nonlocal row_names
        if window is None and step != 1:
            raise ValueError("step needs window")
        if window is not None:
            whole("window", window, 1, 2**62)
            whole("step", step, 1, 2**62)
        request, meaning = _asked(arguments)
        if not is_root:
            return request, [Input(_core.Sample(), ())]
        if window is None:
            return _inputs_of(inputs, arguments, noun)
        table, row_names = table_of(inputs, meaning, request, arguments["vertex_values"])
        table.check(request, meaning.strict)
        return request, [table]

    def results() -> list[Persistence]:
        finished = []
        for at, barcode in enumerate(found):
            try:
                finished.append(result_of(barcode, given[at if window is None else 0], request))
            except ValueError as error:
                raise _numbered(at, error, noun) from None
            if window is not None:
                finished[-1].first_row = at * step
                finished[-1].note = row_names[at * step] if len(row_names) else None
        return finished

    request, given = on_all_ranks(comm, prepared, (window, step))
    request = request if comm is None else broadcast(comm, request)
    with watching(arguments["progress"], arguments["memory_limit"], arguments["threads"], comm) as watch:
        if window is None:
            found = _core.barcodes([one.sample for one in given], request.options, request.pairs, watch)
        else:
            with naming(given[0].labels):
                found = _core.barcodes_of_windows(given[0].sample, window, step, request.options, request.pairs, watch)
    if comm is None:
        return results()
    shared: list[Persistence] = broadcast(
        comm, [dataclasses.replace(result, _distances=None) for result in on_all_ranks(comm, results)])
    return shared


_DEFAULTS = {name: parameter.default for name, parameter in inspect.signature(persistence).parameters.items()
             if parameter.default is not parameter.empty}


def persistence_many(inputs: Any, maxdim: int = 1, thresh: float = math.inf, coeff: int = 2, *,
                     window: int | None = None, step: int = 1, threads: int | None = None,
                     **options: Any) -> list[Persistence]:
    """The barcode of each input, in order, computed on all cores; or that of each window of one table.

        >>> by_graph = persistence_many(graphs, vertex_values="degree", extended=True)
        >>> by_week = persistence_many(returns, series=True, window=60, step=5)

    Args:
        inputs: Any iterable of what `persistence` takes, such as `read_graphs(path)` or a stack of arrays. With
            `window`, one table of series or points.
        maxdim, thresh, coeff: As for `persistence`.
        window: The number of rows in a window. With missing="skip", a series that is constant in one is left out of it.
        step: The rows from one window to the next.
        threads: How many inputs are worked on at once. None is all cores.
        **options: The other arguments of `persistence`. `vertex_values` may also be a list, with an entry for each
            input. With `comm`, the inputs are those of rank 0, and are dealt out to all ranks.

    Raises:
        ValueError, TypeError: As `persistence` does, with the number of the input.
        MemoryError: If the memory is too small.
    """
    return barcodes_of(inputs, {"maxdim": maxdim, "thresh": thresh, "coeff": coeff, "threads": threads, **options},
                       window, step)
