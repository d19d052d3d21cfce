"""Tables whose cells have types already: Parquet, NumPy, and columns given from Python."""

import math
import zipfile
from collections.abc import Collection, Mapping
from pathlib import Path
from typing import IO, Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from weldlife._base.errors import InputError
from weldlife._files.tables import limits
from weldlife._files.tables.cells import ArrayColumns, Cells, Origin
from weldlife._files.tables.header import Header
from weldlife._files.tables.headings import make_headings, numbered_headings
from weldlife._files.tables.numbers import Notation
from weldlife._files.tables.table import Table

Columns = Mapping[Any, Any] | NDArray[Any]


def from_columns(source: Columns, origin: Origin, expected: Collection[str], decimal: str | None) -> Table:
    if isinstance(source, np.ndarray) and source.dtype.names:
        source = {name: source[name] for name in source.dtype.names}
    if isinstance(source, np.ma.MaskedArray):
        source = np.ma.filled(source.astype(np.float64), np.nan)
    if isinstance(source, np.ndarray):
        if source.ndim not in (1, 2):
            raise _error(origin, f"the array has {source.ndim} dimensions", "Give it as rows and columns.")
        given = [source] if source.ndim == 1 else source.T
        _check_width(len(given), origin)
        header = Header(numbered_headings(len(given)), named=False, first_data_row=0)
        if source.ndim == 2 and source.dtype == np.float64:
            cells = Cells(ArrayColumns(source), range(1, len(source) + 1), source)
            return Table(header, cells, origin, Notation(typed=True))
        values = list(given)
    else:
        _check_width(len(source), origin)
        header = Header(make_headings([str(name) for name in source], expected), True, 0)
        values = list(source.values())
    names = [heading.name for heading in header.headings]
    columns = [_series(name, column, origin) for name, column in zip(names, values, strict=True)]
    for name, column in zip(names, columns, strict=True):
        if len(column) != len(columns[0]):
            problem = f"the column {name!r} has {len(column)} values, but {names[0]!r} has {len(columns[0])}"
            raise _error(origin, problem, "Give all columns the same length.")
    return Table(header, Cells(columns, range(1, len(columns[0]) + 1)), origin, Notation(decimal, typed=True))


def _check_width(width: int, origin: Origin) -> None:
    if not 0 < width <= limits.MAX_COLUMNS:
        raise _error(
            origin,
            f"the table has {width:,} columns, where 1 to {limits.MAX_COLUMNS:,} are possible",
            "Give a column for each quantity. An array may need transposing.",
        )


def _series(name: str, values: Any, origin: Origin) -> pl.Series:
    refusal = _error(
        origin, f"the column {name!r} is not a list of numbers or texts", "Give one for each row."
    )
    if isinstance(values, str | bytes | Mapping | set) or not hasattr(values, "__len__"):
        raise refusal
    if isinstance(values, np.ma.MaskedArray):
        values = np.ma.filled(values.astype(np.float64), np.nan)
    if not isinstance(values, pl.Series):
        values = np.asarray(values) if hasattr(values, "__array__") else np.fromiter(values, dtype=object)
        if values.ndim != 1 or values.dtype.kind in "cV":
            raise refusal
        values = _from_array(values)
    if values.dtype.is_nested() or values.dtype in (pl.Object, pl.Binary):
        raise refusal
    if isinstance(values.dtype, pl.Duration):
        return values.dt.total_nanoseconds() / 1e9  # type: ignore[no-any-return]
    return values  # type: ignore[no-any-return]


def _from_array(values: NDArray[Any]) -> pl.Series:
    kind = values.dtype.kind
    if kind == "f":
        return pl.Series(values.astype(np.float64, copy=False))
    if kind in "iub":
        return pl.Series(values.astype(values.dtype.newbyteorder("="), copy=False))
    if kind in "mM":
        return pl.Series(values.astype(f"{kind}8[ns]"))
    cells = values.tolist()
    types = set(map(type, cells))
    if types <= {float}:
        return pl.Series(cells, dtype=pl.Float64)
    return pl.Series(cells if types == {str} else [_as_text(cell) for cell in cells], dtype=pl.String)


def _as_text(cell: object) -> str | None:
    if isinstance(cell, bytes):
        return cell.decode(errors="replace")
    if isinstance(cell, float):
        return None if math.isnan(cell) else str(cell).removesuffix(".0")
    return None if cell is None else str(cell)


def _error(origin: Origin, problem: str, cure: str) -> InputError:
    return InputError(problem, file=origin.file, place=origin.part, cure=cure)


def load_parquet(path: Path) -> Columns:
    scan = pl.scan_parquet(path, glob=False)
    rows = scan.select(pl.len()).collect(engine="in-memory").item()
    limits.check_shape(rows, len(scan.collect_schema()), path)
    return scan.collect(engine="in-memory").to_dict()


def load_npy(path: Path) -> Columns:
    with path.open("rb") as stream:
        return _load_array(stream, path.stat().st_size, path)


def load_npz(path: Path) -> Columns:
    arrays = {}
    with zipfile.ZipFile(path) as archive:
        limits.check_shape(sum(member.file_size for member in archive.infolist()) // 8, 1, path)
        for member in archive.infolist():
            with archive.open(member) as stream:
                arrays[member.filename.removesuffix(".npy")] = _load_array(stream, member.file_size, path)
    only = next(iter(arrays.values()))
    if len(arrays) == 1 and (only.ndim == 2 or only.dtype.names):
        return only
    return {name: array for name, array in arrays.items() if array.ndim}


def _load_array(stream: IO[bytes], size: int, path: Path) -> NDArray[Any]:
    """NumPy allocates what the header declares before it reads, so the header is checked first."""
    npy: Any = np.lib.format
    read_header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, _, dtype = read_header(stream)
    if dtype.hasobject:
        raise InputError(
            "the array holds Python objects, which are not loaded because that could run code",
            file=path,
            cure="Save it with a numeric or string dtype.",
        )
    if math.prod(shape) * max(dtype.itemsize, 1) > size - stream.tell():
        raise InputError(
            f"the file is too short for the array of shape {shape} that it declares",
            file=path,
            cure="Save or copy it again.",
        )
    stream.seek(0)
    return npy.read_array(stream, allow_pickle=False)  # type: ignore[no-any-return]
