"""Arrays, record arrays and data frames. The program's rules say what each is, and this does as they say."""
from __future__ import annotations

import dataclasses
from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from . import _core
from ._arrays import array_of, doubles_of, is_missing, numbers_of
from ._calls import is_from
from ._edges import Edges, Reading, are_numbers, of_columns, of_member, of_pairs
from ._matrices import of_dense
from ._results import Array

SAMPLE_ROWS = 1000  # by which the rules judge a table


def _column_of(column: Any) -> Array:
    if is_from(column, "numpy.ma", "MaskedArray") and column.mask.any():
        return np.array(column.tolist(), object)
    values = array_of(column)
    # Frames turn large integers into floats to make room for a gap.
    if values.dtype.kind == "f" and "int" in str(getattr(column, "dtype", getattr(column, "type", ""))).lower():
        return np.array(column.to_pylist() if hasattr(column, "to_pylist") else list(column), object)
    return values


def _text_of(value: Any) -> str:
    if is_missing(value):
        return ""
    if hasattr(value, "total_seconds"):
        return str(value.total_seconds())
    return str(value).encode("utf-8", "backslashreplace").decode().replace("\0", " ")


def texts_of(values: Array) -> list[str]:
    """As a CSV file would have them."""
    if values.dtype.kind in "mM":
        values = values.astype(f"{values.dtype.kind}8[us]")
    return list(map(str, values.tolist())) if values.dtype.kind in "biu" else list(map(_text_of, values.tolist()))


@dataclasses.dataclass
class Table:
    """A frame of pandas, Polars or Arrow, or a record array. `index` has the rows' labels, if they have any."""

    names: list[Any]
    column: Callable[[int], Array]
    length: int
    index: Array | None = None
    is_cross_table: bool = False

    @classmethod
    def of(cls, frame: Any, with_levels: bool = False) -> Table:
        """`with_levels` makes columns of the named levels of pandas' index, which hold the ends after groupby."""
        if isinstance(frame, np.ndarray):
            fields = list(frame.dtype.names or ())
            return cls(fields, lambda at: _column_of(frame[fields[at]]), len(frame))
        if not hasattr(frame, "iloc"):
            given = list(getattr(frame, "column_names", None) or frame.columns)
            names = [name for name in given if name != "__index_level_0__"]  # which Arrow makes of pandas' index
            index = _column_of(frame["__index_level_0__"]) if len(names) < len(given) else None
            return cls(names, lambda at: _column_of(frame[names[at]]), len(frame), index)
        if with_levels and (frame.index.nlevels > 1 or (frame.index.name is not None and frame.columns.name is None)):
            levels = [level for level, name in enumerate(frame.index.names) if name not in frame.columns]
            frame = (frame.reset_index(levels) if levels else frame).reset_index(drop=True)
        is_plain = type(frame.index).__name__ == "RangeIndex" and frame.index.equals(type(frame.index)(len(frame)))
        index = None if is_plain else _column_of(frame.index.to_flat_index())
        return cls(list(frame.columns), lambda at: _column_of(frame.iloc[:, at]), len(frame), index,
                   frame.columns.name is not None or (index is not None and index.dtype.kind in "OU"))

    @property
    def is_unnamed(self) -> bool:
        return self.names == list(range(len(self.names)))

    @property
    def row_labels(self) -> list[Any]:
        return list(range(self.length) if self.index is None else self.index.tolist())

    def array(self) -> Array:
        columns = [self.column(at) for at in range(len(self.names))]
        if len({column.dtype.kind in "biuf" for column in columns}) > 1:
            columns = [column.astype(object) for column in columns]
        return np.column_stack(columns) if columns else np.empty((self.length, 0))

    def aligned(self) -> Array | None:
        """The values, with the columns in the rows' order, if both have the same labels."""
        place = {str(name): at for at, name in enumerate(self.names)}
        rows = list(map(str, self.row_labels)) if len(place) == len(self.names) == self.length else [""]
        return self.array()[:, [place[name] for name in rows]] if place.keys() == set(rows) else None

    def cells(self, rows: int | None = None) -> list[list[str]]:
        """The header, and so many rows. Those of a cross table start with their labels."""
        columns = [[_text_of(name), *texts_of(self.column(at)[:rows])] for at, name in enumerate(self.names)]
        if self.is_cross_table:
            columns.insert(0, ["", *map(_text_of, self.row_labels[:rows])])
        return list(map(list, zip(*columns)))

    @property
    def cell_names(self) -> list[Any]:
        return [None, *self.names] if self.is_cross_table else self.names

    def numbers_for(self, **chosen: Hashable) -> dict[str, object]:
        """The program counts columns from 1."""
        for option, name in chosen.items():
            if name is not None and self.names.count(name) != 1:
                raise ValueError(f"{option} must name one of the columns {self.names}, and {name!r} does not")
        if chosen.get("source") is not None and chosen["source"] == chosen["target"]:
            raise ValueError(f"source and target are both the column {chosen['source']!r}")
        return {option: self.cell_names.index(name) + 1 for option, name in chosen.items() if name is not None}

    def edges(self, found: _core._EdgeColumns) -> tuple[Edges, Any]:
        """With the name of their weights' column."""
        source, target, weight, bipartite, zero_may_mean_no_edge, doubts = found

        def column(at: int) -> Array:
            at -= self.is_cross_table
            return self.column(at) if at >= 0 else np.array(self.row_labels, object)
        edges = of_columns(column(source), column(target), bipartite)
        edges.doubts += doubts
        if weight is not None:
            edges.weights, edges.kind = column(weight).view, "table" if zero_may_mean_no_edge else "graph"
        return edges, None if weight is None else self.cell_names[weight]


def table_of_array(array: Array) -> Table:
    return Table(list(range(array.shape[1])), lambda at: array[:, at], len(array))


def of_array(array: Array, reading: Reading) -> Edges:
    if array.dtype.names and array.ndim == 1:
        return _of_table(Table.of(array), reading)
    if array.size == 0 and reading.format != "matrix" and (len(array) == 0 or array.shape == (2, 0)):
        return Edges(np.empty(0, np.int64), ())
    if array.ndim != 2:
        raise ValueError(f"a graph is an m x 2 array of edges or a square matrix, not an array of shape {array.shape}")
    if array.dtype.kind == "O" and are_numbers(array.flat):
        numbers = np.array(array.tolist())
        array = numbers if numbers.dtype.kind != "f" or not (np.abs(numbers) >= 2**53).any() else array
    elif array.dtype.kind == "c" or (array.shape == (3, 3) and are_numbers(x for x in array.flat if x is not None)):
        array = numbers_of(array, "the entries of an array")
    if reading.source is not None:
        return _of_table(table_of_array(array), reading)
    height, width = array.shape
    form, doubts = _core.form_of_array(height, width, array.dtype.kind, lambda: doubles_of(array), reading.options())
    rows = array if form == "edges" else array.T
    if form in ("matrix", "biadjacency"):
        edges = of_dense(array, reading)
    elif rows.shape[1] < 2:
        raise ValueError(f"an edge has two ends, but the array is {array.shape[0]} x {array.shape[1]}")
    else:
        edges = of_pairs(rows[:, :2], reading.bipartite, reading.format is not None)
        if rows.shape[1] == 3:
            edges.weights, edges.kind = rows[:, 2].view, "table"
    edges.doubts = doubts + edges.doubts
    return edges


def _of_matrix(table: Table, matrix: Array, reading: Reading) -> Edges:
    if not reading.bipartite:
        return of_dense(matrix, reading, table.names if table.index is None else table.row_labels)
    labels: list[Hashable] = [("L", row) for row in table.row_labels]
    return of_dense(table.array(), reading, labels + [("R", name) for name in table.names])


def _of_table(table: Table, reading: Reading) -> Edges:
    options = reading.options(table.cell_names) | table.numbers_for(source=reading.source, target=reading.target)
    if table.length == 0:
        return Edges(np.empty(0, np.int64), ())
    cells = table.cells(max(SAMPLE_ROWS, 2 * len(table.names) + 2))
    form, found = _core.reading_of_table(cells, table.is_cross_table, False, options)
    if form != "edges" and len(cells) <= table.length:
        cells = table.cells()
        form, found = _core.reading_of_table(cells, table.is_cross_table, False, options)
    if form == "edges":
        return table.edges(found)[0]
    if form == "biadjacency" and found[0].sizes()[0] == table.length + len(table.names):
        return _of_matrix(table, np.empty(0), reading)
    texts = found[1] if isinstance(found[1], list) else np.frombuffer(found[1] or b"", np.int64).tolist()
    objects = {_text_of(label).strip(): label for label in (*table.row_labels, *table.names)}
    return of_member(found, [objects.get(text, text) for text in texts] or range(found[0].sizes()[0]))


def of_frame(frame: Any, reading: Reading) -> Edges:
    table = Table.of(frame)
    if reading.source is None:
        is_pairs = len(table.names) == 2 != table.length and reading.format is None and not reading.bipartite
        if table.is_unnamed and not table.is_cross_table and (is_pairs or reading.format == "edges"):
            return of_columns(table.column(0), table.column(1), reading.bipartite)
        matrix = table.aligned() if reading.format in (None, "matrix") else None
        if matrix is not None and (not table.is_unnamed or table.length > 3):
            return _of_matrix(table, matrix, reading)
        if (table.is_unnamed and not table.is_cross_table) or reading.format == "edge_index":
            return of_array(table.array(), reading)
        is_square = table.index is None and table.length == len(table.names)
        is_matrix = reading.format == "matrix" or (reading.format is None and table.length > SAMPLE_ROWS // 10)
        if is_matrix and (is_square or (reading.bipartite and reading.format is not None)):
            return _of_matrix(table, table.array(), reading)
    return _of_table(Table.of(frame, with_levels=reading.format != "matrix"), reading)
