"""What the calls return. All of it is plain data, which can be pickled."""
from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from numpy.typing import NDArray

Array = NDArray[Any]
Chain = dict[tuple[Any, ...], int]
"""Coefficients by cell. A cell is a tuple of labels: an edge from its first vertex, or a polygon in cyclic order."""

NULL_PARTS = ("mean", "deviation", "p", "p_below")


def integer_of(value: int | str) -> int:
    """Python refuses to convert thousands of digits at once."""
    if not isinstance(value, str) or len(value) < 600:
        return int(value)
    import decimal
    return int(decimal.Decimal(value))


def chain_of(terms: Iterable[tuple[Sequence[int], int | str]], labels: Sequence[Hashable]) -> Chain:
    return {tuple([labels[v] for v in cell]): integer_of(coefficient) for cell, coefficient in terms}


def text_of(stored: object) -> str:
    return stored.decode("utf-8", "replace") if isinstance(stored, bytes) else str(stored)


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


def null_in(file: Any) -> Null | None:
    """Of an open result."""
    if "null" not in file:
        return None
    return null_of([file[f"null/{name}"][()].tolist() for name in ("count", *NULL_PARTS, "twins")])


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
