"""Results as a table and as JSON."""

import json
from collections.abc import Iterable
from importlib.metadata import version
from typing import Any

import numpy as np
import polars as pl

from weldlife._base.arrays import BoolArray, IntArray
from weldlife._base.errors import listed
from weldlife._base.toml import FORMAT
from weldlife._checks.standard.criteria import Criteria
from weldlife._results.limit import HIGHEST_PASSING
from weldlife._results.result import INTERVALS, LIVES, NUMBERS, RARE_NUMBERS, VERDICTS
from weldlife._results.results import CheckResults, Results, ranks, welds_worst_first
from weldlife._results.summary import doubts_that_matter

_OF_A_WELD = (
    "weld",
    "check",
    "point",
    "detail",
    "standard",
    "utilisation",
    "verdict",
    "passed",
    "load_factor",
    "damage",
    "worst_case",
    "static",
)


def _cells(size: int, items: Iterable[tuple[str, BoolArray | IntArray]], joint: str) -> pl.Series:
    """Each point's texts in one cell. Few combinations occur, so each is joined once."""
    codes = np.zeros(size, dtype=np.int64)
    texts = [""]
    for text, where in items:
        before, numbers = np.unique(codes[where], return_inverse=True)
        codes[where] = len(texts) + numbers
        texts += [f"{texts[code]}{joint}{text}" if code else text for code in before]
    return pl.Series([None, *texts[1:]], dtype=pl.String).gather(codes)


def _remark_texts(check: CheckResults) -> pl.Series:
    return _cells(len(check.utilisation), ((str(item), where) for item, where in check.remarks.items()), "; ")


def _doubt_texts(check: CheckResults) -> pl.Series:
    """Those whose worst case does not pass."""
    items = (
        (
            f"{doubt.text}. " + (f"Justified: {doubt.justification}" if doubt.justification else doubt.cure),
            points[sizes > HIGHEST_PASSING],
        )
        for doubt, (points, sizes) in check.doubts.items()
    )
    return _cells(len(check.utilisation), items, " | ")


def _criteria(check: CheckResults) -> pl.DataFrame:
    columns = (check.criteria or Criteria.of(check.utilisation).by_name()).items()
    return pl.DataFrame(
        [
            pl.Series(name, values.tolist(), pl.String) if values.dtype == object else pl.Series(name, values)
            for name, values in columns
        ]
    )


def results_frame(results: Results) -> pl.DataFrame:
    """Ordered by point, then by check."""
    points, checks = results.points, list(results.checks.values())
    point, check = np.divmod(np.arange(len(points) * len(checks)), len(checks))

    def texts(values: Any, index: Any) -> pl.Series:
        return pl.Series(list(values), dtype=pl.String).gather(index)

    def numbers(name: str) -> pl.Series:
        absent = np.full(len(points), np.nan)
        return pl.Series(
            np.stack([item.numbers.get(name, absent) for item in checks], 1).ravel(), nan_to_null=True
        )

    welds = [None] * len(points) if points.welds is None else [weld or None for weld in points.welds]
    frame = pl.DataFrame(
        {
            "point": texts(points.names, point),
            "check": texts(results.checks, check),
            "standard": texts((item.standard for item in checks), check),
            "detail": texts(points.details, point),
            "weld": texts(welds, point),
            "utilisation": numbers("utilisation"),
            "passed": np.stack([item.passed for item in checks], axis=1).ravel(),
            **{name: numbers(name) for name in NUMBERS[1:] if name != "worst_case"},
            "remarks": pl.concat(map(_remark_texts, checks)).gather(check * len(points) + point),
            "verdict": texts([*VERDICTS, None], np.stack([ranks(item) for item in checks], axis=1).ravel()),
            "worst_case": numbers("worst_case"),
            "doubts": pl.concat(map(_doubt_texts, checks)).gather(check * len(points) + point),
            **pl.concat(map(_criteria, checks))[check * len(points) + point].to_dict(),
            "static": np.array([item.static for item in checks])[check],
            **{name: numbers(name) for name in RARE_NUMBERS if any(name in item.numbers for item in checks)},
        }
    )
    return frame.drop_nulls("verdict") if len(results) < frame.height else frame


def welds_frame(results: Results, by_point: pl.DataFrame) -> pl.DataFrame:
    """The rows of `by_point` that govern the welds, the worst weld first."""
    order, count = welds_worst_first(results), len(results.checks)
    points = np.stack([at[order] for at in results._governing.values()], axis=1)
    factors = [least[order] for least in results._least_factors.values()]
    first = ("weld", "check", "point", "utilisation", "verdict", "load_factor")
    has_row = ~np.stack([check.left_out for check in results.checks.values()], axis=1).ravel()
    places = (points * count + np.arange(count)).ravel()
    kept = has_row[places]
    rows: IntArray = np.cumsum(has_row)[places[kept]] - 1

    def shortest(name: str) -> pl.Series:
        absent = np.full(len(order), np.nan)
        by_check = [found.get(name, absent)[order] for found in results._shortest.values()]
        return pl.Series(name, np.stack(by_check, axis=1).ravel()[kept], nan_to_null=True)

    return (
        by_point[rows]
        .with_columns(
            *(shortest(name) for name in (*LIVES, *INTERVALS) if name in by_point.columns),
            weld=pl.Series(results.points._weld_names, dtype=pl.String).gather(order.repeat(count)[kept]),
            load_factor=pl.Series(np.stack(factors, axis=1).ravel()[kept], nan_to_null=True),
        )
        .select(*first, pl.exclude(first))
    )


def basis(results: Results) -> dict[str, Any]:
    """Everything but the rows: what was checked, with what, and what to bear in mind."""
    return {
        "format": FORMAT,
        "weldlife": version("weldlife"),
        "title": results.title,
        "passed": results.passed,
        "verdict": results.verdict,
        "checks": {
            check.name: {
                "standard": check.standard,
                "edition": check.edition,
                "loads": check.loads,
                "static": check.static,
                "options": dict(check.options),
                "unconfirmed": {provision.name: provision.standing for provision in check.unconfirmed},
            }
            for check in results.checks.values()
        },
        "warnings": list(results.warnings),
        "justified": [
            f"{listed(item.details, 4)} under {listed(item.checks.values())}: {item.worst}"
            for item in doubts_that_matter(results.checks, results.points.names, justified=True)
        ],
        "inputs": dict(results.inputs),
        "catalogues": dict(results.catalogues),
    }


def results_json(results: Results) -> str:
    """JSON has no infinity: an unlimited life is null, with `unlimited_life` true. So is an unknown worst case."""
    frame = results_frame(results).with_columns(unlimited_life=pl.col("life_repeats").is_infinite())
    finite = [pl.when(pl.col(name).is_finite()).then(pl.col(name)) for name in NUMBERS]
    welds = (
        welds_frame(results, frame)
        .select(_OF_A_WELD)
        .with_columns(column for name, column in zip(NUMBERS, finite, strict=True) if name in _OF_A_WELD)
    )
    rows = f'"results": {frame.with_columns(finite).write_json()}, "welds": {welds.write_json()}'
    # ASCII survives any console's code page.
    if not rows.isascii():
        for letter in {letter for letter in set(rows) if not letter.isascii()}:
            rows = rows.replace(letter, json.dumps(letter)[1:-1])
    return f"{json.dumps(basis(results))[:-1]}, {rows}}}"
