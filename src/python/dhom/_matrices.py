"""Finds the edges in an adjacency matrix."""
from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Any

import numpy as np

from . import _core
from ._arrays import numbers_of, row_blocks
from ._edges import Edges, Reading, of_member, paired
from ._results import Array


def _labels(shape: tuple[int, ...], bipartite: bool | None) -> Sequence[Hashable]:
    if bipartite:
        return [("L", i) for i in range(shape[0])] + [("R", j) for j in range(shape[1])]
    if shape[0] != shape[1]:
        raise ValueError(f"an adjacency matrix is square, not {shape[0]} x {shape[1]}; if its rows and its columns are "
                         "two sets of vertices, say bipartite=True")
    return range(shape[0])


def of_dense(matrix: Array, reading: Reading, labels: Sequence[Hashable] | None = None) -> Edges:
    matrix = numbers_of(matrix, "the entries of an adjacency matrix")
    rows, columns = matrix.shape
    indices = _labels(matrix.shape, reading.bipartite)
    return of_member(_core.graph_of_matrix(rows, columns, row_blocks(matrix), reading.options()), labels or indices)


def of_sparse(matrix: Any, bipartite: bool | None) -> Edges:
    if len(matrix.shape) != 2:
        raise ValueError(f"a sparse adjacency matrix has two axes, not the shape {matrix.shape}")
    if not getattr(matrix, "has_canonical_format", True):
        matrix = matrix.tocoo()
        if matrix.dtype.kind in "iu":  # whose sums could wrap to zero
            matrix = type(matrix)((matrix.data.astype(float), (matrix.row, matrix.col)), matrix.shape)
        matrix = matrix.tocsr()  # adds up the repeats, and leaves the caller's matrix alone
    if matrix.format == "csr":  # SciPy's own conversion costs more than the homology of a small graph
        starts = matrix.indptr
        rows = np.arange(len(starts) - 1).repeat(starts[1:] - starts[:-1])
        columns, values = matrix.indices[:len(rows)], matrix.data[:len(rows)]
    else:
        entries = matrix.tocoo(copy=False)
        rows, columns, values = entries.row, entries.col, entries.data
    values = numbers_of(values, "the entries of an adjacency matrix")
    present = values != 0
    ends = paired(rows[present], columns[present].astype(np.int64) + (matrix.shape[0] if bipartite else 0))
    edges = Edges(ends, _labels(matrix.shape, bipartite), lambda: np.compress(present, values), "sparse")
    return edges if np.isfinite(values).all() else edges.weighed()
