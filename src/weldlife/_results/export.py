"""Results as files: JSON, CSV, Parquet, xlsx, and VTU for ParaView."""

import json
from collections.abc import Iterator, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from weldlife._base.errors import InputError, listed
from weldlife._base.output import check_writable, whole_file
from weldlife._results.result import VERDICTS
from weldlife._results.results import ranks

if TYPE_CHECKING:
    import polars as pl

    from weldlife._results.results import Results

SUFFIXES = (".csv", ".xlsx", ".parquet", ".json", ".vtu")


def check_destination(path: str | PathLike[str]) -> Path:
    """Refuse a path that cannot take results, before a long run is spent on them."""
    target = check_writable(path)
    if target.suffix.lower() not in SUFFIXES:
        raise InputError(
            "the name does not say which format to write",
            file=target,
            cure=f"End it in one of {listed(SUFFIXES)}.",
        )
    return target


def save_results(results: "Results", path: str | PathLike[str]) -> None:
    target = check_destination(path)
    if target.suffix.lower() == ".vtu":
        _save_vtu(results, target)
    elif target.suffix.lower() == ".json":
        with whole_file(target) as draft:
            draft.write_text(results.to_json() + "\n", encoding="utf-8")
    else:
        _save_table(results, target)


def _save_table(results: "Results", path: Path) -> None:
    import polars as pl

    from weldlife._files.tables.writing import write_table
    from weldlife._results.frame import basis, welds_frame

    about, frame = basis(results), results.to_frame()
    is_workbook = path.suffix.lower() == ".xlsx"
    write_table(
        frame,
        path,
        first_sheets={"welds": _side_by_side(results, welds_frame(results, frame))} if is_workbook else {},
        more_sheets={"basis": pl.DataFrame(list(_entries(about)), ["item", "value"], orient="row")},
        metadata={"weldlife": json.dumps(about)},
    )


def _side_by_side(results: "Results", by_weld: "pl.DataFrame") -> "pl.DataFrame":
    """A row per weld: its governing result with its least load factor, then its utilisation under each check."""
    import polars as pl

    rank = pl.col("verdict").cast(pl.Enum(VERDICTS))
    shown = ("verdict", "utilisation", "check", "point", "detail", "load_factor", "worst_case", "doubts")
    keys = {"by": [rank, -pl.col("utilisation"), "load_factor"], "nulls_last": True, "maintain_order": True}
    welds = by_weld.group_by("weld", maintain_order=True)
    worst = welds.agg(pl.col(shown).sort_by(**keys).first())  # type: ignore[arg-type]
    worst = worst.with_columns(welds.agg(pl.col("load_factor").min())["load_factor"])
    each = by_weld.select("weld", "utilisation", check="utilisation: " + pl.col("check"))
    wide = each.pivot("check", index="weld", values="utilisation")
    columns = [f"utilisation: {name}" for name in results.checks]
    return worst.with_columns(wide.select(columns))


def _entries(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(value, Mapping):
        for name, inner in value.items():
            yield from _entries(inner, f"{key} / {name}" if key else str(name))
    elif key in ("warnings", "justified"):
        yield from ((key.removesuffix("s"), text) for text in value)
    elif value is not None:
        yield key, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)


def _save_vtu(results: "Results", path: Path) -> None:
    from weldlife._results.vtu import write_points

    points, checks = results.points, list(results.checks.values())
    if points.coordinates is None or not np.isfinite(points.coordinates).all():
        raise InputError(
            "a VTU file needs the coordinates of every point",
            file=path,
            cure="Give x, y and z in the table of points, or write another format.",
        )
    arrays = {
        "utilisation": np.max([check.utilisation for check in checks], axis=0),
        "passed": np.min([ranks(check) for check in checks], axis=0) == VERDICTS.index("passed"),
        "point_number": np.arange(1, len(points) + 1),
        "thickness": points.thickness,
    }
    for check in checks:
        arrays[f"{check.name}: passed"] = check.passed
        for name, values in check.numbers.items():
            if not np.isnan(values).all():
                arrays[f"{check.name}: {name}"] = values
    with whole_file(path) as draft:
        write_points(draft, points.coordinates, arrays)
