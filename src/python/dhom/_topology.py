"""Fundamental groups, maps, the classes of cycles, and local homology."""
from __future__ import annotations

import dataclasses
import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Union

import numpy as np

from . import _core
from ._calls import Progress, broadcast, check_communicator, choice, flag, needed, on_all_ranks, watching, whole
from ._graph import Graph, graph_of
from ._homology import homology_of
from ._results import Array, Chain, Homology, counted, integer_of

VertexMap = Union[Mapping[Any, Any], Callable[[Any], Any], Iterable[Any], None]


def _options(max_degree: int, field: int, seed: int, generators: bool = False) -> _core.Options:
    return _core.Options(whole("max_degree", max_degree, 0, 3), whole("field", field, 0, 2**31 - 1),
                         flag("generators", generators), False, whole("seed", seed, 0, 2**64 - 1), 0)


def _ring(field: int) -> str:
    return f"F_{field}" if field else "Z"


def index_finder(graph: Graph, role: str) -> Callable[[Any], int]:
    """From a label to its vertex. `role` names the graph in a message."""
    index = {label: at for at, label in enumerate(graph.labels)}

    def find(label: Any) -> int:
        try:
            return index[label]
        except (KeyError, TypeError):
            raise ValueError(f"{label!r} is no vertex of the {role}") from None
    return find


def _namer(graph: Graph) -> Callable[[int], str]:
    return lambda vertex: repr(graph.labels[vertex])


@dataclasses.dataclass
class FundamentalGroup:
    """A presentation of the discrete fundamental group of one component.

    Attributes:
        base: The label of the base vertex.
        loops: For each generator, a walk whose first and last vertex is the base.
        relators: Words such as [1, 2, -1, -2]. A letter is a generator's number from 1, or minus that for its inverse.
        evidently: Such as "trivial", "free of rank 3" or "Z^2", if the presentation plainly shows that; or None.
    """

    base: Hashable
    loops: list[list[Hashable]]
    relators: list[list[int]]
    evidently: str | None

    @property
    def generator_count(self) -> int:
        """The number of generators."""
        return len(self.loops)

    def program(self, system: str) -> str:
        """Text that defines the group G in "gap", "magma", "sage" or "sympy"."""
        return _core.group_program(choice("system", system, "gap", "magma", "sage", "sympy"), len(self.loops),
                                   self.relators)

    def to_sympy(self) -> Any:
        """The group as SymPy's FpGroup, on the generators x1, x2, ..."""
        names = [f"x{i + 1}" for i in range(len(self.loops))]
        free = needed("sympy.combinatorics.free_groups", "to_sympy").free_group(names)[0]
        words = []
        for relator in self.relators:
            word = free.identity
            for letter in relator:
                word *= free.generators[abs(letter) - 1] ** (1 if letter > 0 else -1)
            words.append(word)
        return needed("sympy.combinatorics.fp_groups", "to_sympy").FpGroup(free, words)

    def __str__(self) -> str:
        names = ", ".join(f"x{i + 1}" for i in range(len(self.loops)))
        return f"<{names} | {', '.join(map(_core.relator_text, self.relators))}>"

    def __repr__(self) -> str:
        return (f"<FundamentalGroup at {self.base!r}: {counted(len(self.loops), 'generator')}, "
                f"{counted(len(self.relators), 'relator')}{f'; {self.evidently}' if self.evidently else ''}>")


def _groups(graph: Graph, base: int | None, progress: Progress, memory_limit: int | None) -> list[FundamentalGroup]:
    with watching(progress, memory_limit) as watch:
        found = _core.fundamental_groups(graph._lists, base, watch)
    labels = graph.labels
    return [FundamentalGroup(labels[root], [[labels[v] for v in loop] for loop in loops], relators, name or None)
            for root, loops, relators, name in found]


def fundamental_group(graph: Any, base: Hashable = None, *, progress: Progress = None, memory_limit: int | None = None,
                      **reading: Any) -> FundamentalGroup:
    """A simplified presentation of the discrete fundamental group, in which triangles and squares are filled.

        >>> print(fundamental_group(constructions.torus(5, 5)))
        <x1, x2 | [x1, x2]>

    Args:
        graph: Anything that `homology` takes.
        base: The label of the base vertex. A connected graph needs none, and is then based at its first vertex.
        progress, memory_limit, **reading: As for `homology`.

    Raises:
        ValueError: If there is no base, and the graph is not connected. `fundamental_groups` answers each component.
    """
    graph = graph_of(graph, reading)
    groups = _groups(graph, None if base is None else index_finder(graph, "graph")(base), progress, memory_limit)
    if len(groups) != 1:
        raise ValueError(f"the graph has {len(groups)} components: give a base, or call fundamental_groups")
    return groups[0]


def fundamental_groups(graph: Any, *, progress: Progress = None, memory_limit: int | None = None,
                       **reading: Any) -> list[FundamentalGroup]:
    """The group of each component, based at its first vertex. The arguments are those of `fundamental_group`."""
    return _groups(graph_of(graph, reading), None, progress, memory_limit)


class LocalHomology(Mapping[Any, tuple[int, ...]]):
    """A mapping from each label to the Betti numbers of the graph relative to the graph without that vertex.

    Attributes:
        labels: The vertices, in the order of the rows.
        betti: An array with a row for each vertex, and a column for each degree.
        field: The prime, or 0 for the integers.
        torsion: Over the integers, for each label that has any, the invariant factors by degree. None over a field.
    """

    def __init__(self, labels: Sequence[Hashable], betti: Array, field: int,
                 torsion: dict[Any, tuple[tuple[int, ...], ...]] | None = None) -> None:
        self.labels, self.betti, self.field, self.torsion = labels, betti, field, torsion
        self._rows = {label: at for at, label in enumerate(labels)}

    def __getitem__(self, label: Any) -> tuple[int, ...]:
        return tuple(self.betti[self._rows[label]].tolist())

    def __iter__(self) -> Iterator[Any]:
        return iter(self.labels)

    def __len__(self) -> int:
        return len(self.labels)

    def to_frame(self) -> Any:
        """A pandas data frame with the labels as its index, and the columns b0, b1, ..."""
        pandas = needed("pandas", "to_frame")
        return pandas.DataFrame(self.betti, pandas.Index(list(self.labels), name="vertex", tupleize_cols=False),
                                [f"b{degree}" for degree in range(self.betti.shape[1])])

    def __repr__(self) -> str:
        counts = ", ".join(f"b{k} > 0 at {count:,}" for k, count in enumerate((self.betti > 0).sum(0).tolist()))
        return f"<LocalHomology of {counted(len(self), 'vertex', 'vertices')} over {_ring(self.field)}: {counts}>"


def local_homology(graph: Any, max_degree: int = 2, field: int = 2, *, seed: int = 1, threads: int | None = 1,
                   progress: Progress = None, memory_limit: int | None = None, comm: Any = None,
                   **reading: Any) -> LocalHomology:
    """For each vertex v, the homology of the graph relative to the graph without v. It depends on no basis.

        >>> local_homology(networkx.cycle_graph(5))[0]
        (0, 1, 0)

    Args:
        graph: Anything that `homology` takes.
        max_degree: The last degree, up to 3.
        field: A prime below 2**31, or 0 for the integers. They and degree 3 take a whole computation for each vertex.
        seed, threads, progress, memory_limit, comm, **reading: As for `homology`.
    """
    if comm is not None:
        check_communicator(comm)
    is_root = comm is None or comm.rank == 0
    options, own = on_all_ranks(
        comm, lambda: (_options(max_degree, field, seed), graph_of(graph, reading) if is_root else Graph([])),
        (max_degree, field, seed))
    with watching(progress, memory_limit, threads, comm) as watch:
        betti, factors = _core.local_homology(own._lists, options, watch)
    labels = own.labels if comm is None else broadcast(comm, own.labels)
    torsion: dict[Any, list[tuple[int, ...]]] = {}
    for vertex, degree, order in factors:
        torsion.setdefault(labels[vertex], [()] * (max_degree + 1))[degree] += (integer_of(order),)
    return LocalHomology(labels, np.frombuffer(betti, np.int64).reshape(-1, max_degree + 1).copy(), int(field),
                         None if field else {label: tuple(by_degree) for label, by_degree in torsion.items()})


def images_of(source: Graph, target: Graph, vertex_map: VertexMap) -> list[int]:
    """The indices of the images under a graph map. Anything else is refused."""
    images: Iterable[Any]
    if vertex_map is None:
        images = source.labels
    elif hasattr(vertex_map, "items"):  # a pandas series too
        pairs = dict(vertex_map.items())
        for label in source.labels:
            if label not in pairs:
                raise ValueError(f"the vertex {label!r} has no image")
        images = [pairs[label] for label in source.labels]
    elif callable(vertex_map):
        images = map(vertex_map, source.labels)
    else:
        listed = list(vertex_map)
        if len(listed) != source.vertex_count or set(source.labels) != set(range(len(listed))):
            raise ValueError("a list of images needs one for each of the source's vertices, and those must be "
                             "0, 1, ...; a dict serves for any labels")
        images = [listed[label] for label in map(operator.index, source.labels)]  # type: ignore[arg-type]
    indices = list(map(index_finder(target, "target"), images))
    _core.check_graph_map(source._lists, target._lists, indices, _namer(source), _namer(target))
    return indices


@dataclasses.dataclass
class InducedMap:
    """What a graph map does in homology, in the bases that `homology` gives with generators=True.

    In degree 0 the basis is the components, in the order of their first vertices.

    Attributes:
        ranks: By degree. Over the integers they are the ranks of the images.
        columns: By degree, the image of each of the source's generators, as its coefficients by the target's.
        source, target: The two graphs' homology.
    """

    ranks: tuple[int, ...]
    columns: tuple[list[dict[int, int]], ...]
    source: Homology
    target: Homology

    @property
    def matrices(self) -> tuple[Array, ...]:
        """By degree, with a column for each of the source's generators. A row of finite order holds residues."""
        found = []
        for degree, columns in enumerate(self.columns):
            rows = self.target.betti[degree] + (len(self.target.torsion[degree]) if self.target.torsion else 0)
            is_large = any(abs(value) >= 2**63 for column in columns for value in column.values())
            matrix = np.zeros((rows, len(columns)), object if is_large else np.int64)
            for at, column in enumerate(columns):
                matrix[list(column), at] = list(column.values())
            found.append(matrix)
        return tuple(found)

    def __repr__(self) -> str:
        return (f"<InducedMap over {_ring(self.source.field)}: ranks={self.ranks}, from betti={self.source.betti} to "
                f"betti={self.target.betti}>")


def induced_map(source: Any, target: Any, map: VertexMap = None, max_degree: int = 2, field: int = 2,
                generators: bool = False, *, seed: int = 1, threads: int | None = 1, progress: Progress = None,
                memory_limit: int | None = None) -> InducedMap:
    """The matrices and the ranks of a graph map in homology.

        >>> induced_map(networkx.cycle_graph(10), networkx.cycle_graph(5), lambda v: v % 5).ranks
        (1, 0, 0)

    Args:
        source, target: Anything that `homology` takes. To say how one is read, pass a `Graph`.
        map: A dict or a function from the source's labels to the target's, or a list if the source's are 0, 1, ...
            Without it, each label maps to itself. The ends of each edge must go to equal or adjacent vertices.
        max_degree: The last degree, up to 3.
        field: A prime below 2**31, or 0 for the integers.
        generators: Whether the result's `source` and `target` have their bases.
        seed, threads, progress, memory_limit: As for `homology`.

    Raises:
        ValueError: If it is no graph map, with the edge that it breaks.
    """
    options = _options(max_degree, field, seed, generators)
    source, target = graph_of(source, {}), graph_of(target, {})
    images = images_of(source, target, map)
    with watching(progress, memory_limit, threads) as watch:
        ranks, degrees, start, end = _core.induced_map(source._lists, target._lists, images, options, watch)
    columns = tuple([{row: integer_of(value) for row, value in column} for column in matrix] for matrix in degrees)
    return InducedMap(tuple(ranks), columns, homology_of(start, source, field), homology_of(end, target, field))


def _terms_of(cycle: Any) -> list[tuple[tuple[Any, ...], int]]:
    if isinstance(cycle, Mapping):
        for cell, coefficient in cycle.items():
            if not isinstance(cell, tuple) or not hasattr(coefficient, "__index__"):
                raise TypeError(f"a chain maps tuples of labels to integers, not {cell!r} to {coefficient!r}")
        return [(cell, operator.index(coefficient)) for cell, coefficient in cycle.items()]
    if isinstance(cycle, (str, bytes, set, frozenset)) or not isinstance(cycle, Iterable):
        raise TypeError(f"a cycle is a dict of cells, or the list of a loop's vertices, not {type(cycle).__name__}")
    walk = list(cycle)
    return [(step, 1) for step in zip(walk, walk[1:] + walk[:1])]


def _degree_of(cells: list[tuple[Any, ...]]) -> int:
    if not cells:
        raise ValueError("an empty chain needs its degree")
    size = max(map(len, cells))
    return 3 if size > 4 else min(max(size - 1, 0), 2)


def _decimal(number: int) -> str:
    """Python refuses to convert thousands of digits at once."""
    if abs(number) < 10**600:
        return str(number)
    import decimal
    return str(decimal.Decimal(number))


def class_of(homology: Homology, cycle: Chain | Iterable[Hashable], degree: int | None = None,
             graph: Any = None) -> tuple[int, ...]:
    """The coordinates of any cycle in the basis of a result. They are all 0 just if the cycle bounds.

    Args:
        homology: A result with generators.
        cycle: A `Chain`, or a list of the vertices of a closed walk. A cell of degree 3 lists the vertices of a basic
            shape, as those of the generators do. Vertices of a cell may coincide.
        degree: By default it follows from the cells' sizes, with four vertices taken for a square.
        graph: The graph, for a result that was read from a file.

    Raises:
        ValueError: If a cell is not in the graph, or the chain has a boundary. The message names the cell.
    """
    if homology.generators is None:
        raise ValueError("this result has no basis: compute it with generators=True")
    if graph is None and homology._graph is None:
        raise ValueError("this result does not hold its graph: pass it as graph")
    graph = graph_of(homology._graph if graph is None else graph, {})
    if (graph.vertex_count, graph.edge_count) != (homology.vertices, homology.edges):
        raise ValueError("the result is not that of this graph")
    terms = _terms_of(cycle)
    degree = whole("degree", _degree_of([cell for cell, _ in terms]) if degree is None else degree, 0,
                   min(3, len(homology.generators) - 1))
    find = index_finder(graph, "graph")

    def indexed(chain: Iterable[tuple[tuple[Any, ...], int]]) -> list[tuple[list[int], str]]:
        return [([find(label) for label in cell], _decimal(coefficient)) for cell, coefficient in chain]

    written = indexed(terms)
    on_cycle = {label for cell, _ in terms for label in cell}
    basis = [(indexed(term for term in one.cocycle.items() if on_cycle.issuperset(term[0])), _decimal(one.order or 0))
             for one in homology.generators[degree]]
    coordinates = [0] * (len(basis) if degree else homology.betti[0])
    for generator, value in _core.class_of(graph._lists, homology.field, degree, basis, written, _namer(graph)):
        coordinates[generator] = integer_of(value)
    return tuple(coordinates)
