"""Tables in xlsx workbooks."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

import fastexcel
import numpy as np
import polars as pl

from weldlife._base.errors import InputError
from weldlife._files.tables import limits
from weldlife._files.tables.cells import Origin, without_empty_rows
from weldlife._files.tables.damaged import refusing_damage
from weldlife._files.tables.ends import MOST_CLOSING_ROWS, closing_rows, without_closing_rows
from weldlife._files.tables.header import Header, as_lines, data_above_header, find_header
from weldlife._files.tables.headings import Heading, name_key
from weldlife._files.tables.numbers import Notation
from weldlife._files.tables.rows import Shape
from weldlife._files.tables.table import Table, quoted
from weldlife._files.tables.workbook_scan import SheetScan, scan_workbook


def read_workbook(
    path: Path,
    expected: Collection[str],
    sheet: str | int | None,
    decimal: str | None,
    skip_rows: Collection[int] = (),
) -> Table:
    with refusing_damage(path, "a workbook"):
        scans = scan_workbook(path)
        scan, others = (
            _only_table(path, scans, expected) if sheet is None else (_named_sheet(path, scans, sheet), [])
        )
        frame, numbers = _load(path, scan)
    skipped = [row for number in skip_rows for row in _rows(frame[number - 1 : number])]
    if skip_rows:
        kept = ~pl.int_range(1, pl.len() + 1).is_in(list(skip_rows))
        frame = frame.select(pl.when(kept).then(pl.all()).name.keep())
    header = _header(frame, expected)
    if header is None:
        raise InputError(f"the sheet {scan.name!r} holds no table", file=path, cure="Choose another `sheet`.")
    if header.stray_row is not None:
        raise data_above_header(path, f"sheet {scan.name!r}, row {header.stray_row + 1}")
    data = frame[header.first_data_row :]
    shape = Shape.of(without_closing_rows(_rows(data.head(limits.SAMPLE_ROWS))))
    end = frame.height - closing_rows(_rows(data.tail(MOST_CLOSING_ROWS)), shape)
    frame, notes = frame[:end], header.notes + as_lines([*skipped, *_rows(frame[end:])])
    # Notes beside the table become columns without a name.
    unnamed = (Heading("", ""),) * (frame.width - len(header.headings))
    header = Header(header.headings + unnamed, header.named, header.first_data_row, notes=notes)
    cells = without_empty_rows(
        frame[header.first_data_row :], range(header.first_data_row + 1, frame.height + 1)
    )
    origin = Origin(path, f"workbook, sheet {scan.name!r}", f"sheet {scan.name!r}", "row", scan.name, others)
    numbers = numbers[np.asarray(cells.lines, dtype=np.int64) - 1]
    cells = replace(cells, stored_numbers=numbers.get_columns())
    return Table(header, cells, origin, Notation(decimal, point_may_group=True))


def sheets_with_cells(path: Path, *, hidden: bool = True) -> list[str]:
    with refusing_damage(path, "a workbook"):
        return [scan.name for scan in scan_workbook(path) if scan.rows and (hidden or scan.visible)]


def plain_cells(path: Path) -> dict[str, list[list[str | float]]]:
    """Each sheet's rows from the first, for a workbook that is a form. An empty cell is ""."""
    with refusing_damage(path, "a workbook"):
        sheets = {scan.name: _load(path, scan) for scan in scan_workbook(path)}
    return {
        name: [
            [text if number is None else number for text, number in zip(*row, strict=True)]
            for row in zip(_rows(texts), numbers.rows(), strict=True)
        ]
        for name, (texts, numbers) in sheets.items()
    }


def _named_sheet(path: Path, scans: list[SheetScan], sheet: str | int) -> SheetScan:
    for number, scan in enumerate(scans, 1):
        if sheet == number or (isinstance(sheet, str) and name_key(sheet) == name_key(scan.name)):
            return next((exact for exact in scans if exact.name == sheet), scan)
    names = quoted([scan.name for scan in scans])
    raise InputError(f"there is no sheet {sheet!r}", file=path, cure=f"Choose one of {names}.")


def _only_table(path: Path, scans: list[SheetScan], expected: Collection[str]) -> tuple[SheetScan, list[str]]:
    """Also gives the other sheets that have rows of numbers, and so may hold more of the same."""
    filled = [scan for scan in scans if scan.rows and scan.visible] or scans[:1]
    known, others = [], []
    for scan in filled if len(filled) > 1 and expected else ():
        texts, numbers = _load(path, scan)
        if (header := _header(texts, expected)) and header.matches:
            known.append(scan)
        elif (np.isfinite(numbers.head(limits.SAMPLE_ROWS).to_numpy()).sum(axis=1) > 1).any():
            others.append(scan.name)
    filled = known or filled
    if len(filled) > 1:
        raise InputError(
            f"the table could be on any of the sheets {quoted([scan.name for scan in filled])}",
            file=path,
            cure=f'Name the sheet: {{ file = "{path.name}", sheet = "{filled[0].name}" }}.',
        )
    return filled[0], others


def _header(frame: pl.DataFrame, expected: Collection[str]) -> Header | None:
    rows = without_closing_rows(_rows(frame.head(limits.SAMPLE_ROWS)))
    return find_header(rows, expected) if any(map(any, rows)) else None


def _rows(frame: pl.DataFrame) -> list[list[str]]:
    return [[(cell or "").strip() for cell in row] for row in frame.rows()]


def _load(path: Path, scan: SheetScan) -> tuple[pl.DataFrame, pl.DataFrame]:
    """From row 1 on: all cells as text, with faulty formulas spelt out; and the cells that are numbers."""
    if not scan.rows:
        return pl.DataFrame(), pl.DataFrame()
    scan.check_size(path)
    reader = fastexcel.read_excel(path.read_bytes())
    # fastexcel gives a column one type. As text it rounds numbers, and as floats it takes the text 1.234 for
    # one. Only as truth values does it tell them apart: text has none.
    kinds: tuple[fastexcel.DType, ...] = ("string", "float", "boolean")
    sheets = [reader.load_sheet(scan.name, header_row=None, skip_rows=0, dtypes=kind) for kind in kinds]
    texts, numbers = {}, {}
    for info, text, value, truth in zip(
        sheets[0].selected_columns, *(sheet.to_polars() for sheet in sheets), strict=True
    ):
        texts[info.absolute_index] = text
        numbers[info.absolute_index] = value.set(truth.is_null() | text.is_in(("true", "false")), None)
    for column, faults in scan.faults.items():
        cells = _padded(texts.get(column, pl.Series(dtype=pl.String)), scan.rows)
        texts[column] = cells.scatter(list(faults), list(faults.values()))
        numbers.setdefault(column, pl.Series(dtype=pl.Float64))
    height = max(map(len, texts.values()), default=0)
    return _side_by_side(texts, height), _side_by_side(numbers, height)


def _side_by_side(columns: dict[int, pl.Series], height: int) -> pl.DataFrame:
    return pl.DataFrame({str(index): _padded(columns[index], height) for index in sorted(columns)})


def _padded(cells: pl.Series, height: int) -> pl.Series:
    return cells.extend_constant(None, max(height - len(cells), 0))
