"""The edges of a graph, from pairs of labels."""
from __future__ import annotations

import dataclasses
import itertools
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from . import _core
from ._arrays import doubles_of, ids_of, is_missing
from ._calls import warn
from ._results import Array

FORMATS = ("edges", "edge_index", "matrix")


@dataclasses.dataclass
class Edges:
    """`ends` has the two ends of each edge in turn, as contiguous int64: indices into `labels`, or else the labels.

    `weights` gives the weight of each, and `kind` is "table", "graph" or "sparse": what they were listed in.
    """

    ends: Array
    labels: Sequence[Hashable] | None = None
    weights: Callable[[], Array] | None = None
    kind: str = "graph"
    doubts: list[str] = dataclasses.field(default_factory=list)
    attributes: dict[str, Array] = dataclasses.field(default_factory=dict)

    def indexed(self) -> Edges:
        if self.labels is not None:
            return self
        ids, ends = np.unique(self.ends.ravel(), return_inverse=True)
        return dataclasses.replace(self, ends=ends.astype(np.int64), labels=ids.tolist())

    def numeric_weights(self) -> Array:
        """NaN for any that is no number."""
        weights = np.empty(0) if self.weights is None else self.weights()
        if weights.dtype.kind in "biuf":
            return doubles_of(weights)
        return np.array([w if isinstance(w, (int, float, np.integer, np.floating)) else np.nan for w in weights], float)

    def weighed(self) -> Edges:
        """As the program's rules have them: weights of 0, or one for every pair, may not mean edges."""
        edges = self.indexed()
        member = _core.graph_of_weights(len(edges.labels or ()), np.ascontiguousarray(edges.ends, np.uint32),
                                        self.numeric_weights(), self.kind, Reading().options())
        return dataclasses.replace(of_member(member, edges.labels), doubts=self.doubts + member[4])


@dataclasses.dataclass
class Reading:
    """The caller's answers to what an input leaves open."""

    format: str | None = None
    source: Hashable = None
    target: Hashable = None
    bipartite: bool | None = None

    def options(self, columns: Sequence[object] = ()) -> dict[str, object]:
        """For the program's rules, whose messages then name the columns so."""
        return {"audience": "graph", "columns": list(map(repr, columns)), "bipartite": self.bipartite,
                "format": "edgelist" if self.format == "edges" else self.format}


def pass_on(doubts: Iterable[str], strict: bool) -> None:
    for doubt in doubts:
        if strict:
            raise ValueError(f"{doubt} (strict=True makes a doubt an error)")
        warn(doubt)


def of_member(member: _core._Member, labels: Sequence[Hashable] | None) -> Edges:
    return Edges(np.frombuffer(member[0].edges(), np.uint32).astype(np.int64), labels, doubts=member[4])


def doubted(edges: Edges, are_lists: bool = False, are_columns: bool = False) -> Edges:
    """With the doubts about their labels."""
    labels = edges.labels or ()
    kinds = set(map(type, labels))
    if (are_lists and 2 * len(labels) == edges.ends.size) or not kinds.isdisjoint((str, float)):
        texts = [str(label).encode("utf-8", "backslashreplace") for label in labels]
        edges.doubts += _core.doubts_about_pairs(texts, [isinstance(x, str) for x in labels], edges.ends, are_lists,
                                                 are_columns, Reading().options())
    return edges


def paired(first: Any, second: Any) -> Array:
    ends = np.empty((len(first), 2), np.int64)
    ends[:, 0] = first
    ends[:, 1] = second
    return ends


def _plain(values: Array) -> list[Any]:
    """As Python's own values, but for times, which would become bare numbers."""
    return list(values.flat) if values.dtype.kind in "mM" else list(values.ravel().tolist())


def are_numbers(values: Iterable[object]) -> bool:
    return all(issubclass(kind, (int, float, np.number, np.bool_)) for kind in set(map(type, values)))


def of_labels(ends: Iterable[Hashable], known: Iterable[Hashable] = ()) -> Edges:
    index: dict[Hashable, int] = {label: at for at, label in enumerate(known)}
    try:
        indices = [index.setdefault(label, len(index)) for label in ends]
    except TypeError as error:
        raise TypeError(f"the labels of vertices must be hashable: {error}") from None
    for label in index:
        if type(label) in (int, str):
            continue
        if getattr(label, "ndim", None) == 0 and not isinstance(label, np.generic):
            raise TypeError(f"a {type(label).__name__} is no label, since two equal ones would be two vertices: pass "
                            "the whole array of edges, or its tolist()")
        if is_missing(label):
            raise ValueError(f"edge {indices.index(index[label]) // 2} has an end missing ({label!r})")
    return Edges(np.array(indices, np.int64), list(index))


def of_two_sides(first: list[Any], second: list[Any]) -> Edges:
    of_labels(itertools.chain.from_iterable(zip(first, second)))
    return of_labels(end for u, v in zip(first, second) for end in (("L", u), ("R", v)))


def of_pairs(pairs: Array, bipartite: bool | None = None, is_told: bool = False) -> Edges:
    ids = ids_of(pairs)
    if bipartite:
        return of_two_sides(*map(_plain, (pairs if ids is None else ids).T))
    if ids is not None:
        return Edges(ids)
    edges = doubted(of_labels(_plain(pairs)), are_columns=True)
    return dataclasses.replace(edges, doubts=[]) if is_told else edges


def of_columns(first: Array, second: Array, bipartite: bool | None) -> Edges:
    columns = []
    for column in (first, second):
        ids = ids_of(column)
        columns.append(column if ids is None else ids)
    if columns[0].dtype != columns[1].dtype:
        columns = [column.astype(object) for column in columns]
    return of_pairs(np.stack(columns, axis=1), bipartite)
