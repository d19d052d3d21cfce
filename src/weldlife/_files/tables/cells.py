"""The cells of a table, and where in a file each row came from."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray


@dataclass(frozen=True)
class Origin:
    file: Path | None
    form: str  # in words, for the user
    part: str | None = None  # a sheet, or the name of a table that has no file
    row_word: str = "line"
    sheet: str | None = None
    passed_over: Sequence[str] = ()  # sheets of numbers that lost to this one by their headings


@dataclass(frozen=True)
class Cells:
    columns: Sequence[pl.Series]
    lines: Sequence[int] | NDArray[np.int64]
    floats: NDArray[np.float64] | None = None  # the caller's own [row, column] array
    stored_numbers: Sequence[pl.Series] | None = None  # a workbook's numbers; null where a cell is text

    def head(self, count: int) -> "Cells":
        stored = self.stored_numbers and [column.head(count) for column in self.stored_numbers]
        return Cells([column.head(count) for column in self.columns], self.lines[:count], None, stored)

    def written(self, index: int) -> pl.Series:
        """A column less its stored numbers, which have no decimal mark."""
        cells = self.columns[index]
        if self.stored_numbers is None:
            return cells
        return cells.clone().set(self.stored_numbers[index].is_not_null(), None)


class ArrayColumns(Sequence[pl.Series]):
    """The columns of an array, each copied only when it is asked for."""

    def __init__(self, floats: NDArray[np.float64]) -> None:
        self._floats = floats

    def __len__(self) -> int:
        return int(self._floats.shape[1])

    def __getitem__(self, index: Any) -> Any:
        return pl.Series(self._floats[:, index])


def without_empty_rows(frame: pl.DataFrame, lines: range) -> Cells:
    if any(column.dtype != pl.String and not column.has_nulls() for column in frame.get_columns()):
        return Cells(frame.get_columns(), lines)
    empty = pl.repeat(True, frame.height, eager=True)
    for column in reversed(frame.get_columns()):
        empty &= is_blank(column)
        if not empty.any():
            return Cells(frame.get_columns(), lines)
    return Cells(frame.filter(~empty).get_columns(), np.flatnonzero(~empty.to_numpy()) + lines.start)


def is_blank(column: pl.Series) -> pl.Series:
    if column.dtype == pl.String:
        return (column.str.strip_chars() == "").fill_null(True)
    return column.is_null()
