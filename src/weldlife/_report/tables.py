"""The tables that the reader can sort and filter, as the columns that table.js shows."""

import json
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from weldlife._base.arrays import DIRECTIONS
from weldlife._checks.standard.trace import Remark
from weldlife._results.limit import rounded_utilisation
from weldlife._results.result import Result, gravity
from weldlife._results.results import Results, result_at, worst_first
from weldlife._results.words import check_label, rounded_factor, status
from weldlife._studies.compare.comparison import Comparison, ranked_points

MOST_ROWS = 10_000
_MOST_CELLS_SIDE_BY_SIDE = 20_000
_MOST_BYTES = 2_000_000
_UNLIMITED = 1e300
"""Stands for infinity, which JSON lacks."""


def _texts(title: str, cells: Iterable[str], kind: str = "text") -> dict[str, Any]:
    codes: dict[str, int] = {}
    values = [codes.setdefault(cell, len(codes)) for cell in cells]
    return {"title": title, "kind": kind, "values": values, "labels": list(codes)}


def _numbers(title: str, kind: str, cells: Iterable[float | None]) -> dict[str, Any]:
    rounding: dict[str, Callable[[float], float]] = {
        "utilisation": rounded_utilisation,
        "factor": rounded_factor,
        "share": rounded_utilisation,
    }
    rounded = rounding.get(kind, lambda value: float(f"{min(value, _UNLIMITED):.3g}"))
    values = [None if cell is None or math.isnan(cell) else rounded(cell) for cell in cells]
    return {"title": title, "kind": kind, "values": values}


def _is_filled(column: Mapping[str, Any]) -> bool:
    return any(column["labels"]) if "labels" in column else any(column["values"])


def _fitted(columns: Sequence[dict[str, Any]]) -> bool:
    return len(json.dumps(columns)) <= _MOST_BYTES


def results_table(results: Results, remark_numbers: Mapping[Remark, int]) -> dict[str, Any]:
    """The worst points of each check."""
    labels = {name: check_label(check) for name, check in results.checks.items()}
    quota = max(1, MOST_ROWS // len(results.checks))
    while True:
        rows = [
            result_at(results.points, n, check)
            for check in results.checks.values()
            for n in worst_first([check])[:quota]
        ]
        rows.sort(key=gravity)
        columns = _result_columns(rows, remark_numbers, labels)
        if quota == 1 or _fitted(columns):
            return {"columns": columns, "rows": len(rows), "total": len(results), "quota": quota}
        quota //= 2


def _result_columns(
    rows: Sequence[Result], remark_numbers: Mapping[Remark, int], labels: Mapping[str, str]
) -> list[dict[str, Any]]:
    in_years = all(row.life_years is not None for row in rows if row.life_repeats is not None)
    named_by_weld = all(row.point.startswith(row.weld or "") for row in rows)
    remarks = (
        " ".join(f"R{remark_numbers[remark]}" for remark in row.remarks if remark in remark_numbers)
        for row in rows
    )
    columns = [
        _texts("Point", (row.point for row in rows)),
        _texts("Weld", (row.weld or "" for row in rows if not named_by_weld)),
        _texts("Detail", (row.detail for row in rows), "choice"),
        _texts("Check", (labels[row.check] for row in rows), "choice"),
        _numbers("Utilisation", "utilisation", (row.utilisation for row in rows)),
        *(
            _numbers(title, "share", (getattr(row, direction) for row in rows))
            for title, direction in zip(("Across", "Along", "Shear"), DIRECTIONS, strict=True)
        ),
        _numbers("Load factor", "factor", (row.load_factor for row in rows)),
        _numbers("Damage", "number", (row.damage for row in rows)),
        _numbers(
            "Life, years" if in_years else "Life, repeats",
            "number",
            (row.life_years if in_years else row.life_repeats for row in rows),
        ),
        _numbers(
            "Inspect every, years" if in_years else "Inspect every, repeats",
            "number",
            (row.inspection_years if in_years else row.inspection_repeats for row in rows),
        ),
        _texts("Decided by", (row.inequality for row in rows)),
        _texts("Result", map(status, rows), "status"),
        _texts("Remarks", remarks, "remarks"),
    ]
    return [column for column in columns if column["kind"] == "utilisation" or _is_filled(column)]


def comparison_table(comparison: Comparison) -> dict[str, Any]:
    """A row per point, with each check's load factor."""
    points, checks = comparison.results.points, list(comparison.results.checks.values())
    shown = ranked_points(comparison)[: max(1, _MOST_CELLS_SIDE_BY_SIDE // max(2, len(checks)))]
    outside, partly = [check.remarked("out-of-scope") for check in checks], [c.incomplete for c in checks]
    while True:
        columns = [
            _texts("Point", (points.names[n] for n in shown)),
            _texts("Detail", (points.details[n] for n in shown), "choice"),
            *(
                _numbers(check_label(check), "factor", check.numbers["load_factor"][shown].tolist())
                | {"marks": "".join(np.where(out[shown], "!", np.where(part[shown], "?", " ")))}
                for check, out, part in zip(checks, outside, partly, strict=True)
            ),
        ]
        if len(shown) == 1 or _fitted(columns):
            return {"columns": columns, "rows": len(shown), "total": len(points)}
        shown = shown[: len(shown) // 2]
