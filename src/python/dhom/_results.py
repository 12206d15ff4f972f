"""What the calls return. All of it is plain data, which can be pickled."""
from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]
Chain = dict[tuple[Any, ...], int]
"""Coefficients by cell. A cell is a tuple of labels: an edge from its first vertex, or a polygon in cyclic order."""


def integer_of(value: int | str) -> int:
    """Python refuses to convert thousands of digits at once."""
    if not isinstance(value, str) or len(value) < 600:
        return int(value)
    import decimal
    return int(decimal.Decimal(value))


def chain_of(terms: Iterable[tuple[Sequence[int], int | str]], labels: Sequence[Hashable]) -> Chain:
    return {tuple([labels[v] for v in cell]): integer_of(coefficient) for cell, coefficient in terms}


def counted(count: int, one: str, many: str = "") -> str:
    return f"{count:,} {one if count == 1 else many or one + 's'}"


def _number_text(number: int) -> str:
    return str(number) if number < 10**40 else f"<{number.bit_length()} bits>"


def _group_text(rank: int, factors: Sequence[int]) -> str:
    parts = [] if rank == 0 else ["Z" if rank == 1 else f"Z^{rank}"]
    for factor, copies in itertools.groupby(factors):
        count = len(list(copies))
        parts.append(f"Z/{_number_text(factor)}" if count == 1 else f"(Z/{_number_text(factor)})^{count}")
    return " + ".join(parts) or "0"


@dataclasses.dataclass
class Generator:
    """One class of a basis. Its cocycle is 1 on its cycle, and 0 on the other cycles of the basis.

    Over the integers, `order` is the cycle's order, or 0 if that is infinite; the cocycle is one modulo that number.
    """

    cycle: Chain
    cocycle: Chain
    order: int | None = None

    def __repr__(self) -> str:
        order = f", of order {_number_text(self.order)}" if self.order else ""
        return f"<Generator: a cycle of {counted(len(self.cycle), 'cell')}{order}>"


@dataclasses.dataclass
class Null:
    """A statistic of random twins of the input. Each tuple has an entry for each degree.

    Attributes:
        count: The number of twins.
        mean, deviation: Their mean, and their sample standard deviation.
        p: (1 + the twins whose value is at least the input's) / (1 + count).
        p_below: Likewise, of those whose value is at most the input's.
        twins: Each twin's values.
    """

    count: int
    mean: tuple[float, ...]
    deviation: tuple[float, ...]
    p: tuple[float, ...]
    p_below: tuple[float, ...]
    twins: tuple[tuple[float, ...], ...] = dataclasses.field(repr=False)


def null_of(found: Sequence[Any] | None) -> Null | None:
    """From the fields in their order, as the library or a file gives them."""
    if found is None:
        return None
    mean, deviation, p, p_below = (tuple(map(float, values)) for values in found[1:5])
    return Null(int(found[0]), mean, deviation, p, p_below, tuple([tuple(map(float, twin)) for twin in found[5]]))


@dataclasses.dataclass
class Homology:
    """The homology of one graph.

    Attributes:
        betti: The Betti numbers, from degree 0. Over the integers they are the ranks.
        field: The prime, or 0 for the integers.
        vertices, edges, triangles, squares: Counts in the graph. A square is a 4-cycle, with or without chords.
        torsion: Over the integers, the invariant factors above 1 of each degree, ascending. None over a field.
        generators: On request, a list of `Generator` for each degree; that of degree 0 is empty. Otherwise None.
        name: The graph's name, if it came from a file.
        relative: For a pair, the numbers of the subgraph's vertices and edges. Otherwise None.
        null: On request, the Betti numbers of random graphs with the same degrees, as a `Null`. Otherwise None.
    """

    betti: tuple[int, ...]
    field: int
    vertices: int
    edges: int
    triangles: int
    squares: int
    torsion: tuple[tuple[int, ...], ...] | None = None
    generators: tuple[list[Generator], ...] | None = None
    name: str = ""
    relative: tuple[int, int] | None = None
    null: Null | None = None
    _graph: Any = dataclasses.field(default=None, repr=False, compare=False)

    @property
    def cycles(self) -> tuple[list[Chain], ...]:
        """The generators' cycles, by degree."""
        return tuple([one.cycle for one in basis] for basis in self._bases())

    @property
    def cocycles(self) -> tuple[list[Chain], ...]:
        """The generators' cocycles, by degree."""
        return tuple([one.cocycle for one in basis] for basis in self._bases())

    def class_of(self, cycle: Any, degree: int | None = None, graph: Any = None) -> tuple[int, ...]:
        """The coordinates of a cycle in the basis `cycles`. The arguments are those of `dhom.class_of`."""
        from ._topology import class_of
        return class_of(self, cycle, degree, graph)

    def bounds(self, cycle: Any, degree: int | None = None, graph: Any = None) -> bool:
        """Whether the cycle is a boundary. The arguments are those of `dhom.class_of`."""
        return not any(self.class_of(cycle, degree, graph))

    def _bases(self) -> tuple[list[Generator], ...]:
        if self.generators is None:
            raise AttributeError("this result has no cycles or cocycles: compute it with generators=True")
        return self.generators

    def __repr__(self) -> str:
        if self.torsion is None:
            answer = f"betti={self.betti} over F_{self.field}"
        else:
            answer = ", ".join(f"H{k} = {_group_text(*group)}" for k, group in enumerate(zip(self.betti, self.torsion)))
        sizes = f"{counted(self.vertices, 'vertex', 'vertices')}, {counted(self.edges, 'edge')}"
        if self.relative is not None:
            vertices, edges = self.relative
            sizes += f"; relative to {counted(vertices, 'vertex', 'vertices')}, {counted(edges, 'edge')}"
        if self.null is not None:
            sizes += f"; p = {', '.join(f'{p:.3g}' for p in self.null.p)} against {counted(self.null.count, 'twin')}"
        return (f"<Homology{f' of {self.name!r}' if self.name else ''}: {answer}; {sizes}"
                f"{'' if self.generators is None else '; with generators'}>")


class Collection(list[Homology]):
    """The results of a file of many graphs, in input order.

    Attributes:
        positions: Each result's place among all the members of the input, from 1.
        errors: The message for each member that has no result, by position.
    """

    def __init__(self, results: Iterable[Homology] = (), positions: Iterable[int] = (),
                 errors: Iterable[tuple[int, str]] = ()) -> None:
        super().__init__(results)
        self.positions = list(positions)
        self.errors = dict(errors)

    def __repr__(self) -> str:
        return f"<Collection: {counted(len(self), 'result')}, {counted(len(self.errors), 'error')}>"


@dataclasses.dataclass(eq=False)
class Persistence(Mapping[str, Any]):
    """A barcode. It is also a mapping, with the keys of ripser.py's result and "cycles".

    Attributes:
        dgms: For each degree, a k x 2 array of births and deaths, sorted. A bar that never ends dies at infinity.
        cycles: With generators=True, for each degree, a `Chain` for each bar, in the caller's labels.
        cocycles: With do_cocycles=True, for each degree from 1, an integer array for each bar. A row is a cell's
            vertices, as indices, and then its value. In degree 2 there are four places, and a triangle ends in -1.
        num_edges: The number of edges that had to be looked at.
        idx_perm: The indices of the points that were used, in the order in which n_perm chose them.
        r_cover: The greatest distance from a point to those.
        coeff, thresh: As they were given; but for 32-bit distances, thresh is at least its own 32-bit value.
        labels: What the input calls each vertex.
        ratio: Above 1 for a file of `dhom-mpi persist --ratio`, which lacks the short bars.
    """

    dgms: list[Array]
    cycles: list[list[Chain]]
    cocycles: list[list[Array]]
    num_edges: int
    idx_perm: Array
    r_cover: float
    coeff: int
    thresh: float
    labels: Sequence[Hashable]
    name: str = ""
    ratio: float = 1.0
    _distances: Any = None

    @property
    def dperm2all(self) -> Any:
        """The distances from the points of `idx_perm` to all, computed when first asked for. None for a graph."""
        if callable(self._distances):
            self._distances = self._distances()
        return self._distances

    def betti(self, at: ArrayLike) -> Array:
        """The Betti numbers of the graph at each of these distances. The first axis is the degree.

        Raises:
            ValueError: If the bars do not tell: beyond `thresh`, or where `ratio` left some out.
        """
        if self.ratio > 1:
            raise ValueError(f"--ratio {self.ratio:g} left out the short bars, so the Betti numbers are unknown")
        if not (np.asarray(at, float) <= self.thresh).all():
            raise ValueError(f"the Betti numbers are known only at distances up to thresh, {self.thresh:g}")
        return np.array([alive(diagram, at) for diagram in self.dgms])

    _KEYS = ("dgms", "cocycles", "num_edges", "dperm2all", "idx_perm", "r_cover", "cycles")

    def __getitem__(self, key: str) -> Any:
        if key not in self._KEYS:
            raise KeyError(key)
        return getattr(self, key)

    def __contains__(self, key: object) -> bool:
        return key in self._KEYS

    def __iter__(self) -> Iterator[str]:
        return iter(self._KEYS)

    def __len__(self) -> int:
        return len(self._KEYS)

    def __eq__(self, other: object) -> bool:
        """Whether the fields and the diagrams are the same."""
        return (isinstance(other, Persistence) and (self.coeff, len(self.dgms)) == (other.coeff, len(other.dgms))
                and all(map(np.array_equal, self.dgms, other.dgms)))

    def __repr__(self) -> str:
        limit = f", up to {self.thresh:g}" if self.thresh < np.inf else ""
        lines = [f"<Persistence{f' of {self.name!r}' if self.name else ''}: "
                 f"{counted(len(self.idx_perm), 'vertex', 'vertices')}, over F_{self.coeff}{limit}"]
        for degree, diagram in enumerate(self.dgms):
            longest = diagram[np.argsort(diagram[:, 0] - diagram[:, 1], kind="stable")[:3]]
            bars = "".join(f" [{birth:.4g}, {death:.4g})" for birth, death in longest)
            lines.append(f"  H{degree}: {counted(len(diagram), 'bar')}{', the longest' * (len(diagram) > 3)}{bars}")
        return "\n".join(lines) + ">"


def alive(diagram: Array, at: ArrayLike) -> Array:
    """The number of bars with birth <= at < death. A bar that never ends is alive at infinity too."""
    births, deaths = np.sort(diagram[:, 0]), np.sort(diagram[np.isfinite(diagram[:, 1]), 1])
    return np.asarray(np.searchsorted(births, at, side="right") - np.searchsorted(deaths, at, side="right"))
