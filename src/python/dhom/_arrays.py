"""Arrays of any type, order and stride, as the numbers that they hold."""
from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ._calls import is_from
from ._results import Array


def is_frame(data: object) -> bool:
    """Of pandas, Polars or Arrow."""
    return hasattr(data, "columns") and (hasattr(data, "to_numpy") or hasattr(data, "column_names"))


def array_of(data: Any) -> Array:
    """Masked entries become NaN."""
    if is_from(data, "numpy.ma", "MaskedArray") and not data.dtype.names and data.mask.any():
        return np.asarray(data.astype(float if data.dtype.kind in "biuf" else object).filled(np.nan))
    if is_frame(data) and not hasattr(data, "to_numpy"):
        return np.column_stack([np.asarray(column) for column in data.columns])
    if hasattr(data, "detach"):  # a tensor of PyTorch's
        data = data.detach().cpu()
    try:
        return np.asarray(data.to_numpy() if is_frame(data) else data)
    except ValueError as error:
        raise ValueError("the rows of the input differ in length") from error


def objects_of(values: Iterable[object]) -> Array:
    """With one axis, even if the values are sequences."""
    return np.array([*values, None], object)[:-1]


def is_missing(value: object) -> bool:
    return value is None or type(value).__name__ == "NAType" or value != value


def numbers_of(array: Array, what: str) -> Array:
    """Booleans, integers or floats."""
    if array.dtype.kind in "biuf":
        return array
    if array.dtype.kind == "c":
        if array.imag.any():
            raise ValueError(f"{what} must be real, not complex")
        return array.real
    if array.dtype.kind != "O" and array.size:
        raise TypeError(f"{what} must be numbers, not {array.dtype}")
    if {float, int}.issuperset(map(type, array.flat)):
        return array.astype(float)
    values = np.empty(array.size)
    for at, value in enumerate(array.flat):
        if isinstance(value, (str, bytes, np.ndarray)) or not (hasattr(value, "__float__") or is_missing(value)):
            raise TypeError(f"{what} must be numbers, but one is {value!r:.60}")
        values[at] = np.nan if is_missing(value) else float(value)
    return values.reshape(array.shape)


def weights_of(array: Array) -> Array:
    """Numbers, or times in seconds: since 1970 in UTC, for a date."""
    if array.dtype.kind in "mM":
        since = array - np.datetime64(0, "s") if array.dtype.kind == "M" else array
        return np.asarray(since / np.timedelta64(1, "s"))
    if array.dtype.kind == "O" and not {float, int}.issuperset(map(type, array.flat)):
        array = objects_of(map(_in_seconds, array.flat))
    return numbers_of(array, "weights")


def _in_seconds(value: Any) -> Any:
    if isinstance(value, (np.datetime64, np.timedelta64)):
        return float(weights_of(np.array(value)))
    if isinstance(value, datetime.timedelta):
        return value.total_seconds()
    if not isinstance(value, datetime.date) or is_missing(value):
        return value
    moment = value if isinstance(value, datetime.datetime) else datetime.datetime(value.year, value.month, value.day)
    return (moment if moment.tzinfo else moment.replace(tzinfo=datetime.timezone.utc)).timestamp()


def doubles_of(array: Array) -> Array:
    return np.ascontiguousarray(array, dtype=np.float64)


def row_blocks(matrix: Array) -> Iterator[Array]:
    """Small enough that Ctrl-C is seen between them."""
    step = max(1, 2**20 // max(1, matrix.shape[1]))
    return (doubles_of(matrix[first:first + step]) for first in range(0, len(matrix), step))


def is_whole(array: Array) -> bool:
    return array.dtype.kind != "f" or bool((np.isfinite(array) & (array == np.floor(array))).all())


def ids_of(array: Array) -> Array | None:
    """As contiguous 64-bit integers, or None if they are labels of another kind."""
    kind = array.dtype.kind
    if kind == "b":
        raise TypeError("the ends of edges cannot be booleans")
    if kind in "fc":
        array = numbers_of(array, "the ends of edges")
        if not is_whole(array):
            odd = array[~np.isfinite(array) | (array != np.floor(array))][0]
            raise ValueError(f"an edge ends at {odd}, which is not a whole number; points go to dhom.persistence")
        if array.size and (largest := np.abs(array).max()) >= 2.0 ** min(np.finfo(array.dtype).nmant + 1, 63):
            raise ValueError(f"an edge ends at {largest}, which is too large for {array.dtype} to keep ids apart")
    elif kind not in "iu" or (kind == "u" and array.itemsize == 8 and array.size and int(array.max()) >= 2**63):
        return None
    return np.ascontiguousarray(array, dtype=np.int64)
