"""A table of arrays, and work on its rows in batches."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, fields
from functools import reduce
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from weldlife.plugin import BoolArray, FloatArray, IntArray

# Arrays of so many rows stay in the processor's cache, and their memory is used again.
_AT_ONCE = 8000


def batches(count: int) -> Iterator[IntArray]:
    for start in range(0, count, _AT_ONCE):
        yield np.arange(start, min(start + _AT_ONCE, count))


def in_batches(function: Callable[..., NDArray[Any]], *arrays: NDArray[Any]) -> NDArray[Any]:
    """`function(*arrays)`, for a function that takes each row by itself."""
    first = function(*(array[:_AT_ONCE] for array in arrays))
    found = np.empty((len(arrays[0]), *first.shape[1:]), first.dtype)
    found[:_AT_ONCE] = first
    for start in range(_AT_ONCE, len(found), _AT_ONCE):
        found[start : start + _AT_ONCE] = function(*(array[start : start + _AT_ONCE] for array in arrays))
    return found


def starts_of_runs(*columns: NDArray[Any]) -> BoolArray:
    """Per row, whether it differs from the one before."""
    is_new = np.zeros(len(columns[0]), bool)
    is_new[:1] = True
    for column in columns:
        is_new[1:] |= column[1:] != column[:-1]
    return is_new


def largest_of_each(rows: FloatArray) -> FloatArray:
    """`max(axis=1)`, which is slow on short rows."""
    return np.asarray(reduce(np.maximum, rows.T))


def numbered(names: list[str]) -> tuple[list[str], IntArray]:
    """The distinct names, and each one's place among them. `np.unique` would sort them all."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(names))}
    return list(numbers), np.fromiter(map(numbers.__getitem__, names), np.int64, len(names))


def distinct_rows(*columns: NDArray[Any]) -> tuple[IntArray, IntArray]:
    """One row of each kind, ascending, and each row's kind. It is several times as fast as `np.unique(axis=0)`."""
    order = np.lexsort(columns[::-1])
    is_new = starts_of_runs(*(column[order] for column in columns))
    kind = np.empty(len(order), np.int64)
    kind[order] = is_new.cumsum() - 1
    return order[is_new], kind


def _rows_of(values: NDArray[Any], rows: IntArray | slice) -> NDArray[Any]:
    """`take` is several times as fast as an index, where a row holds several numbers."""
    if isinstance(rows, np.ndarray) and rows.dtype.kind == "i":
        return values.take(rows, axis=0)
    return values[rows]


@dataclass(frozen=True)
class Rows:
    """Arrays of one length."""

    def take(self, rows: IntArray | slice) -> Self:
        return type(self)(*(_rows_of(getattr(self, field.name), rows) for field in fields(self)))

    @classmethod
    def joined(cls, parts: list[Self]) -> Self:
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))
