"""A barcode, as plain data that can be pickled, and as a result file has it."""
from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from ._results import NULL_PARTS, Array, Chain, Null, counted, null_in, null_of, text_of

KINDS = ("ordinary", "relative", "extended+", "extended-")
Ends = list[list[Optional[tuple[Any, ...]]]]


@dataclasses.dataclass(eq=False)
class Persistence(Mapping[str, Any]):
    """A barcode. It is also a mapping, with the keys of ripser.py's result, "cycles", and those of "extended",
    "birth_edges", "death_edges" and "null" that were asked for.

    Attributes:
        dgms: For each degree, a k x 2 array of births and deaths, sorted. A bar that never ends dies at infinity.
            With superlevel=True births are above deaths, and never is minus infinity. With extended=True it has the
            bars of all four kinds, and none is endless.
        cycles: With generators=True, for each degree, a `Chain` for each bar, in the caller's labels. In degree 1 its
            edges are in walking order. It is empty for a relative bar, and with generators=N for all but the longest.
        cocycles: With do_cocycles=True, for each degree from 1, an integer array for each bar. A row is a cell's
            vertices, as indices, and then its value. In degree 2 there are four places, and a triangle ends in -1.
        num_edges: The number of edges that had to be looked at.
        idx_perm: The indices of the points that were used, in the order in which n_perm chose them.
        r_cover: The greatest distance from a point to those.
        coeff, thresh: As they were given; but for 32-bit distances, thresh is at least its own 32-bit value.
        labels: What the input calls each vertex.
        ratio: Above 1 for a file of `dhom-mpi persist --ratio`, which lacks the short bars.
        birth_edges, death_edges: With pairs=True, for each degree and bar, the labels of what enters then: two for an
            edge, one for a vertex, or None for never.
        kinds: With extended=True, for each degree, each bar's kind, as an index into the keys of `extended`.
        null: With null=N, a `Null` of the length of the longest bar that ends.
        has_vertex_values, superlevel: Which filtration it was.
        first_row, left_out: Of a window, its first row from 0, and the labels that could not be compared in it.
        note: The name of a window's first row, or a graph's class in its data set.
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
    birth_edges: Ends | None = None
    death_edges: Ends | None = None
    kinds: list[Array] | None = None
    null: Null | None = None
    has_vertex_values: bool = False
    superlevel: bool = False
    first_row: int | None = None
    left_out: Sequence[Hashable] = ()
    note: Hashable = None

    @property
    def extended(self) -> dict[str, list[Array]] | None:
        """With extended=True: the diagrams of "ordinary", "relative", "extended+" and "extended-", as in GUDHI."""
        if self.kinds is None:
            return None
        return {name: [bars[kinds == kind] for bars, kinds in zip(self.dgms, self.kinds)]
                for kind, name in enumerate(KINDS)}

    @property
    def dperm2all(self) -> Any:
        """The distances from the points of `idx_perm` to all, computed when first asked for. None for a graph."""
        if callable(self._distances):
            self._distances = self._distances()
        return self._distances

    def betti(self, at: ArrayLike) -> Array:
        """The Betti numbers of the graph at each of these values. The first axis is the degree.

        Raises:
            ValueError: If the bars do not tell: beyond `thresh`, where `ratio` left some out, or if they are
                extended.
        """
        if self.ratio > 1:
            raise ValueError(f"--ratio {self.ratio:g} left out the short bars, so the Betti numbers are unknown")
        if self.kinds is not None:
            raise ValueError("an extended barcode does not tell the Betti numbers; compute it without extended=True")
        sign = -1 if self.superlevel else 1
        heights = sign * np.asarray(at, float)
        if not (heights <= (np.inf if np.isinf(self.thresh) else sign * self.thresh)).all():
            reach = "values down" if self.superlevel else "values up" if self.has_vertex_values else "distances up"
            raise ValueError(f"the Betti numbers are known only at {reach} to thresh, {self.thresh:g}")
        return np.array([alive(sign * diagram, heights) for diagram in self.dgms])

    def _keys(self) -> list[str]:
        asked = {"extended": self.kinds, "birth_edges": self.birth_edges, "death_edges": self.death_edges,
                 "null": self.null}
        return ["dgms", "cocycles", "num_edges", "dperm2all", "idx_perm", "r_cover", "cycles",
                *(key for key, value in asked.items() if value is not None)]

    def __getitem__(self, key: str) -> Any:
        if key not in self._keys():
            raise KeyError(key)
        return getattr(self, key)

    def __contains__(self, key: object) -> bool:
        return key in self._keys()

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())

    def __eq__(self, other: object) -> bool:
        """Whether the fields and the diagrams are the same."""
        return (isinstance(other, Persistence) and (self.coeff, len(self.dgms)) == (other.coeff, len(other.dgms))
                and all(map(np.array_equal, self.dgms, other.dgms)))

    def __repr__(self) -> str:
        limit = f", {'down' if self.superlevel else 'up'} to {self.thresh:g}" if np.isfinite(self.thresh) else ""
        limit += ", extended" * (self.kinds is not None)
        limit += "" if self.first_row is None else f", from row {self.first_row}"
        lines = [f"<Persistence{f' of {self.name!r}' if self.name else ''}: "
                 f"{counted(len(self.idx_perm), 'vertex', 'vertices')}, over F_{self.coeff}{limit}"]
        for degree, diagram in enumerate(self.dgms):
            longest = diagram[np.argsort(-lengths(diagram), kind="stable")[:3]]
            bars = "".join(f" [{birth:.4g}, {death:.4g})" for birth, death in longest)
            lines.append(f"  H{degree}: {counted(len(diagram), 'bar')}{', the longest' * (len(diagram) > 3)}{bars}"
                         + ("" if self.null is None else f"; p = {self.null.p[degree]:.3g}"))
        return "\n".join(lines) + ">"


def lengths(diagram: Array) -> Array:
    return np.asarray(np.abs(diagram[:, 1] - diagram[:, 0]))


def alive(diagram: Array, at: ArrayLike) -> Array:
    """The number of bars with birth <= at < death. A bar that never ends is alive at infinity too."""
    births, deaths = np.sort(diagram[:, 0]), np.sort(diagram[np.isfinite(diagram[:, 1]), 1])
    return np.asarray(np.searchsorted(births, at, side="right") - np.searchsorted(deaths, at, side="right"))


def ends_of(rows: Array, labels: Sequence[Hashable]) -> list[tuple[Any, ...] | None]:
    """A row has two indices, and -1 in the place of those that it lacks."""
    return [None if u < 0 else (labels[u],) if v < 0 else (labels[u], labels[v]) for u, v in rows.tolist()]


def _one_of_file(file: Any, parts: Mapping[str, list[Any]], labels: Sequence[Hashable], edges: int) -> Persistence:
    """`parts` has, for each group of the file, this barcode's rows in each degree."""
    degrees = range(len(parts["diagrams"]))
    result = Persistence(
        [np.array(bars, np.float64).reshape(-1, 2) for bars in parts["diagrams"]], [[] for _ in degrees],
        [[] for _ in degrees], edges, np.arange(len(labels)), 0.0, int(file["field"][()]), float(file["threshold"][()]),
        labels, ratio=float(file["ratio"][()]), kinds=parts.get("extended"), has_vertex_values="vertex_values" in file,
        superlevel="superlevel" in file)
    if "cycles" in parts:
        result.cycles = [[{tuple(labels[v] for v in cell): value for cell, value in cycle.items()} for cycle in cycles]
                         for cycles in parts["cycles"]]
    if "birth_edges" in parts:
        result.birth_edges = [ends_of(rows, labels) for rows in parts["birth_edges"]]
        result.death_edges = [ends_of(rows, labels) for rows in parts["death_edges"]]
    return result


def _cut(values: Any, counts: Array) -> list[Any]:
    offsets = [0, *itertools.accumulate(counts.tolist())]
    if offsets[-1] != len(values):
        raise ValueError("the counts in /members are damaged")
    return [values[first:last] for first, last in zip(offsets, offsets[1:])]


def _many_of_file(file: Any, parts: Mapping[str, list[Any]], labels: Sequence[Hashable]) -> Iterator[Persistence | str]:
    rows = {name: column[()] for name, column in file["members"].items()}
    lists = {name: _cut(rows[name], rows[f"{name}_counts"]) for name in rows if f"{name}_counts" in rows}
    own = {name: [_cut(all_bars, rows[f"bars_{k}"]) for k, all_bars in enumerate(part)] for name, part in parts.items()}
    for at, error in enumerate(rows["error"]):
        if error:
            yield text_of(error)
            continue
        names = (labels[int(rows["first_label"][at]):][:int(rows["label_count"][at])] if "first_label" in rows
                 else range(int(rows["vertices"][at])))
        result = _one_of_file(file, {name: [bars[at] for bars in part] for name, part in own.items()}, names,
                              int(rows["edges"][at]))
        result.name, result.note = text_of(rows["name"][at]), text_of(rows["note"][at]) or None
        if "first_row" in rows:
            result.first_row = int(rows["first_row"][at])
            result.left_out = [names[v] for v in lists["left_out"][at].tolist()]
        if "landmarks" in lists:
            result.idx_perm, result.r_cover = lists["landmarks"][at].astype(np.int64), float(rows["cover_radius"][at])
        if "twins" in lists:
            twins = lists["twins"][at].reshape(-1, len(result.dgms))
            result.null = null_of([len(twins), *(lists[name][at] for name in NULL_PARTS), twins])
        yield result


def barcodes_of_file(file: Any, read_labels: Callable[[Any], Sequence[Hashable]],
                     read_chains: Callable[[Any, Sequence[Hashable]], list[Chain]],
                     doubt: Callable[[str], None]) -> Persistence | list[Persistence]:
    """Of an open result. A member that has an error in place of a barcode is left out, with a doubt."""
    degrees = range(int(file["max_degree"][()]) + 1 if "max_degree" in file else len(file["diagrams"]))
    labels = read_labels(file) if "labels" in file else ()
    parts = {name: [file[f"{name}/{degree}"][()] for degree in degrees]
             for name in ("diagrams", "extended", "birth_edges", "death_edges") if name in file}
    if "cycles" in file:
        parts["cycles"] = [read_chains(file[f"cycles/{degree}"], range(len(labels))) for degree in degrees]
    if "members" in file:
        results = []
        for member in _many_of_file(file, parts, labels):
            if isinstance(member, str):
                doubt(member)
            else:
                results.append(member)
        return results
    result = _one_of_file(file, parts, labels, int(file["counts/edges"][()]))
    result.name = text_of(file.attrs["name"])
    if "landmarks" in file:
        result.idx_perm, result.r_cover = file["landmarks"][()].astype(np.int64), float(file["cover_radius"][()])
    result.null = null_in(file)
    return result
