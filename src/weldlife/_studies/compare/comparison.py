"""Comparing the checks of a job by load factor."""

import warnings
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from weldlife._base.arrays import BoolArray, Direction, FloatArray, IntArray
from weldlife._base.errors import WeldlifeWarning, listed
from weldlife._engine.plan import Plan
from weldlife._engine.run import run
from weldlife._job.job import Job, located
from weldlife._results.by_weld import MIRRORED, groups_of_equals
from weldlife._results.notebook import MOST_ROWS, as_pandas, html_table
from weldlife._results.result import Result
from weldlife._results.results import Results, first_of_each, ranks, result_at
from weldlife._results.words import check_label, check_name, closing_sentence, load_factor_text
from weldlife._studies.compare.breakdown import Breakdown, break_down, governing_spot, leading_direction
from weldlife._studies.compare.limits import Limits, limits_at
from weldlife._studies.compare.remedies import Remedy, remedies_at
from weldlife._studies.compare.trial import Spot, spots_of

if TYPE_CHECKING:
    import polars as pl


def compare(job: Job, *, threads: int | None = None, strict: bool = False) -> "Comparison":
    """Assess the job, and set its checks side by side by load factor. The options are those of `assess`."""
    comparison = compare_plan(Plan(job), threads=threads, strict=strict)
    for warning in comparison.results.warnings:
        warnings.warn(warning, WeldlifeWarning, stacklevel=2)
    return comparison


def compare_plan(plan: Plan, **options: Any) -> "Comparison":
    results = run(plan, load_factor=True, **options)
    by_loads: dict[str, list[str]] = {}
    for check in plan.checks.values():
        by_loads.setdefault(check.loads, []).append(check_name(results.checks[check.name]))
    if len(by_loads) > 1:
        uses = "; ".join(f"'{loads}' under {listed(checks)}" for loads, checks in by_loads.items())
        warning = f"the checks have different loads, so their load factors compare the loads as well: {uses}"
        results = replace(results, warnings=[warning, *results.warnings])
    return Comparison(plan, results)


class Comparison:
    """The checks of a job side by side. `compare` makes it."""

    def __init__(self, plan: Plan, results: Results) -> None:
        self._plan = plan
        self.results = results
        """As from `assess`, with load factors."""

    def __repr__(self) -> str:
        return f"<Comparison of {len(self.results.checks)} checks at {len(self.results.points)} points>"

    @property
    def governing_point(self) -> str:
        """Among the points that fail, or else among all, that of the least load factor."""
        return self.results.points.names[int(self._order[0])]

    def why(self, point: str | None = None) -> list[Breakdown]:
        """Each check's load factor at a point, the governing one unless named, as a product of its causes."""
        with located(self._plan.job, ""):
            direction, spots = self._leading(point)
            return [break_down(spot, direction) for spot in spots.values()]

    def remedies(self, point: str | None = None) -> list[Remedy]:
        """For each check that the point fails, the changes of which any one would make it pass."""
        with located(self._plan.job, ""):
            by_check = spots_of(self._plan, self._name(point))
            return [remedy for _, spots in by_check for remedy in remedies_at(spots)]

    def to_frame(self) -> "pl.DataFrame":
        """A polars frame with a row per point, worst first: `point`, `detail`, and each check's load factor.

        A check that is itself named `point` or `detail` gets the suffix `_check`.
        """
        import polars as pl

        points = self.results.points
        labels = {"point": list(points.names), "detail": list(points.details)}
        factors = {
            name + "_check" * (name in labels): pl.Series(values, nan_to_null=True)
            for name, values in zip(self.results.checks, self._factors, strict=True)
        }
        return pl.DataFrame({**labels, **factors})[self._order]

    def to_pandas(self) -> Any:
        """The same as a pandas frame, which needs the extra `pandas`."""
        return as_pandas(self.to_frame())

    def _repr_html_(self) -> str:
        rows = (
            [point, detail, *map(load_factor_text, factors)]
            for point, detail, *factors in self.to_frame().head(MOST_ROWS).iter_rows()
        )
        headings = ["point", "detail", *map(check_label, self.results.checks.values())]
        return html_table("Load factors, worst first", headings, rows, [closing_sentence(self.results)])

    @cached_property
    def _factors(self) -> FloatArray:
        """[check, point]."""
        return np.array([check.numbers["load_factor"] for check in self.results.checks.values()])

    @cached_property
    def _order(self) -> IntArray:
        gravest = np.min([ranks(check) for check in self.results.checks.values()], axis=0)
        return np.lexsort((np.nan_to_num(self._factors, nan=np.inf).min(axis=0), gravest))

    def _name(self, point: str | None) -> str:
        """A weld stands for its worst point."""
        points, name = self.results.points, str(point)
        if point is None:
            return self.governing_point
        if name in points.names or name not in points.each_weld:
            return name
        return points.names[int(self._order[np.isin(self._order, points.each_weld[name].points)][0])]

    def _leading(self, point: str | None) -> tuple[Direction, dict[str, Spot]]:
        spots = {name: governing_spot(sites) for name, sites in spots_of(self._plan, self._name(point))}
        return leading_direction(spots), spots


def ranked_points(comparison: Comparison) -> IntArray:
    """The numbers of the points: failures first, then by their least load factor."""
    return comparison._order


def ranked_welds(comparison: Comparison) -> Iterator[tuple[list[str], list[Result]]]:
    """Worst first: welds with equal load factors, and under each check the gravest result of the first."""
    points, checks = comparison.results.points, list(comparison.results.checks.values())
    welds = points._weld_numbers
    at = np.array([first_of_each(welds, (check.numbers["load_factor"], ranks(check))) for check in checks])
    order = np.array(list(dict.fromkeys(welds[comparison._order].tolist())))
    factors = np.take_along_axis(comparison._factors, at, axis=1)[:, order]
    verdicts = np.take_along_axis(np.array([ranks(check) for check in checks]), at, axis=1)[:, order]

    def like(first: int, left: BoolArray) -> IntArray:
        alike = np.isclose(factors, factors[:, [first]], rtol=MIRRORED, equal_nan=True)
        return np.flatnonzero(left & (alike & (verdicts == verdicts[:, [first]])).all(axis=0))

    for same in groups_of_equals(len(order), like):
        found = [result_at(points, int(own[order[same[0]]]), c) for own, c in zip(at, checks, strict=True)]
        yield [points._weld_names[weld] for weld in order[same]], found


def limits_of(comparison: Comparison, point: str | None) -> tuple[Direction, list[Limits]]:
    """What each check allows at a point, in the direction that weighs most."""
    with located(comparison._plan.job, ""):
        direction, spots = comparison._leading(point)
        return direction, [limits_at(spot, direction) for spot in spots.values()]
