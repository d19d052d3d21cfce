"""The results of a job."""

import math
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from weldlife._base.arrays import BoolArray, FloatArray, IntArray
from weldlife._base.errors import InputError, WeldlifeWarning, suggestion
from weldlife._base.standing import Provision
from weldlife._checks.standard.trace import Remark, RemarkKind
from weldlife._results.doubts import Verdict, WeighedDoubt
from weldlife._results.limit import HIGHEST_PASSING, utilisation_text
from weldlife._results.result import (
    INTERVALS,
    LIVES,
    NUMBERS,
    RARE_NUMBERS,
    VERDICTS,
    Result,
    gravity,
    is_left_out,
)
from weldlife._stress.model.model import Points

if TYPE_CHECKING:
    import polars as pl


@dataclass(frozen=True, kw_only=True)
class CheckResults:
    """All points under one check."""

    name: str
    standard: str
    edition: str
    loads: str
    options: Mapping[str, Any]
    numbers: Mapping[str, FloatArray]
    """An array by the name of each number in `Result` that the check gives; NaN stands for None."""
    remarks: Mapping[Remark, BoolArray]
    """Each remark with the points that it concerns."""
    rests_on: Sequence[Provision]
    """The catalogue values, rules and entries that the check used."""
    doubts: Mapping[WeighedDoubt, tuple[IntArray, FloatArray]] = field(default_factory=dict)
    """Each doubt at its gravest, with the numbers of the points that it concerns and its worst case at each."""
    criteria: Mapping[str, NDArray[Any]] = field(default_factory=dict)
    """An array by the name of each field of `Result` on its criterion."""
    title: str = ""
    """That of the standard."""
    _some_factors: FloatArray | None = field(default=None, repr=False)
    _all_points_tried: bool = field(default=True, repr=False)
    """False if load factors were sought only at the worst welds."""

    @property
    def _known_factors(self) -> FloatArray:
        """The load factors of all points if they were asked for, else each weld's least, at its point."""
        known = self.numbers.get("load_factor", self._some_factors)
        return np.full(len(self.utilisation), np.nan) if known is None else known

    static: bool = False
    """Whether it checks static strength or stability, and says nothing about fatigue."""

    @property
    def utilisation(self) -> FloatArray:
        """Of each point."""
        return self.numbers["utilisation"]

    @cached_property
    def failed(self) -> BoolArray:
        """For each point, whether its utilisation is above 1 or it is outside the standard's scope."""
        return (self.utilisation > HIGHEST_PASSING) | self.remarked("out-of-scope")

    @cached_property
    def incomplete(self) -> BoolArray:
        """For each point, whether it does not fail, but would in the worst case of its doubts."""
        return (self.numbers.get("worst_case", 0.0) > HIGHEST_PASSING) & ~self.failed

    @cached_property
    def left_out(self) -> BoolArray:
        """For each point, whether the check leaves out its detail. It then has no result, and 0 in `utilisation`."""
        return self.remarked("left-out")

    @cached_property
    def passed(self) -> BoolArray:
        """For each point, whether it is neither failed, incomplete nor left out."""
        return ~(self.failed | self.incomplete | self.left_out)

    @cached_property
    def _doubts_by_detail(self) -> dict[str, list[WeighedDoubt]]:
        found: dict[str, list[WeighedDoubt]] = {}
        for doubt in self.doubts:
            found.setdefault(doubt.detail, []).append(doubt)
        return found

    @property
    def unconfirmed(self) -> list[Provision]:
        """What the check rested on that is `recalled` or `assumed`."""
        return [provision for provision in self.rests_on if not provision.confirmed]

    def remarked(self, kind: RemarkKind) -> BoolArray:
        """The points that have a remark of this kind."""
        masks = [where for remark, where in self.remarks.items() if remark.kind == kind]
        return np.asarray(np.any([np.zeros(len(self.utilisation), dtype=bool), *masks], axis=0))


@dataclass(frozen=True, kw_only=True, repr=False)
class Results:
    """A `Result` for each point and check. Iterate over them, or take one: ``results["P1", "main"]``.

    A weld's name in place of the point's gives the result at its governing point, with the weld's least
    load factor, life and inspection interval. A name of both means the point, with a warning.
    """

    title: str
    points: Points
    checks: Mapping[str, CheckResults]
    warnings: Sequence[str] = ()
    inputs: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each input file."""
    catalogues: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each catalogue file used."""

    @property
    def passed(self) -> bool:
        """Whether every point passed every check that assesses it."""
        return all((check.passed | check.left_out).all() for check in self.checks.values())

    @property
    def verdict(self) -> Verdict:
        """The gravest of all results."""
        if any(check.failed.any() for check in self.checks.values()):
            return "failed"
        return "passed" if self.passed else "incomplete"

    def __len__(self) -> int:
        return sum(int((~check.left_out).sum()) for check in self.checks.values())

    def __iter__(self) -> Iterator[Result]:
        return (
            result_at(self.points, point, check)
            for point in range(len(self.points))
            for check in self.checks.values()
            if not check.left_out[point]
        )

    def __getitem__(self, point_and_check: tuple[str | int, str]) -> Result:
        name, check = str(point_and_check[0]), point_and_check[1]
        if check not in self.checks:
            raise KeyError(f"'{check}' is not in the results. {suggestion(check, self.checks)}")
        if name in self._numbers:
            found = self._at_point(name, check)
            if self.points._hides_weld(name):
                weld = governing_result(self, self.points._weld_names.index(name), check)
                if weld.point != name and not is_left_out(weld):
                    warnings.warn(hidden_weld_text(name, [weld]), WeldlifeWarning, stacklevel=2)
        elif name in self.points._weld_names:
            found = governing_result(self, self.points._weld_names.index(name), check)
        else:
            known = [*self.points._weld_names, *self._numbers][:5000]
            raise KeyError(f"'{name}' is not in the results. {suggestion(name, known)}")
        if is_left_out(found):
            raise KeyError(f"the check '{check}' leaves out '{name}'")
        return found

    def _at_point(self, point: str, check: str) -> Result:
        return result_at(self.points, self._numbers[point], self.checks[check])

    def __repr__(self) -> str:
        failed, incomplete = tally(self.checks.values())
        size = f"{len(self.points)} points under {len(self.checks)} checks"
        return f"<Results of {size}: {failed} failed{f', {incomplete} incomplete' if incomplete else ''}>"

    def worst(self, count: int | None = None, check: str | None = None) -> list[Result]:
        """The worst results of all checks or of one: failed, then incomplete, each by utilisation."""
        if check and check not in self.checks:
            raise KeyError(f"'{check}' is not in the results. {suggestion(check, self.checks)}")
        checks = [self.checks[check]] if check else list(self.checks.values())
        order = worst_first(checks)[:count]
        places = (divmod(int(place), len(self.points)) for place in order)
        return [result_at(self.points, point, checks[number]) for number, point in places]

    def by_weld(self) -> list[Result]:
        """The result at the governing point of each weld under each check, the worst weld first.

        The load factor, the life and the inspection interval are the least of any of the weld's points.
        """
        order = welds_worst_first(self).tolist()
        found = (governing_result(self, weld, check) for weld in order for check in self.checks)
        return [result for result in found if not is_left_out(result)]

    def to_frame(self, by: Literal["point", "weld"] = "point") -> "pl.DataFrame":
        """A polars frame with a row per point, or weld, and check. Its columns are the fields of `Result`."""
        from weldlife._results.frame import results_frame, welds_frame

        if by not in ("point", "weld"):
            raise InputError(f"results cannot be listed by {by!r}", cure='Give "point" or "weld".')
        return results_frame(self) if by == "point" else welds_frame(self, results_frame(self))

    def to_pandas(self, by: Literal["point", "weld"] = "point") -> Any:
        """The same as a pandas frame, which needs the extra `pandas`."""
        from weldlife._results.notebook import as_pandas

        return as_pandas(self.to_frame(by))

    def _repr_html_(self) -> str:
        from weldlife._results.notebook import results_html

        return results_html(self)

    def to_json(self) -> str:
        """The document that `weldlife assess --json` prints."""
        from weldlife._results.frame import results_json

        return results_json(self)

    def save(self, path: str | PathLike[str]) -> None:
        """Write the results, whole or not at all, in the form that the suffix names."""
        from weldlife._results.export import save_results

        save_results(self, path)

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.points.names)}

    @cached_property
    def _governing(self) -> dict[str, IntArray]:
        """For each check, the number of each weld's governing point."""
        return {
            name: first_of_each(self.points._weld_numbers, _gravities(check))
            for name, check in self.checks.items()
        }

    @cached_property
    def _least_factors(self) -> dict[str, FloatArray]:
        """For each check, each weld's least load factor, which need not be its governing point's."""
        welds = self.points._weld_numbers
        return {name: least_of_each(welds, check._known_factors) for name, check in self.checks.items()}

    @cached_property
    def _shortest(self) -> dict[str, dict[str, FloatArray]]:
        """For each check, each weld's shortest life and inspection interval, whichever of its points governs."""
        found: dict[str, dict[str, FloatArray]] = {name: {} for name in self.checks}
        for name, check in self.checks.items():
            for key in check.numbers.keys() & {*LIVES, *INTERVALS}:
                found[name][key] = least_of_each(self.points._weld_numbers, check.numbers[key])
        return found


def _gravities(check: CheckResults) -> tuple[NDArray[Any], ...]:
    """Keys by which the worst point sorts first, the weightiest last. Below a cut-off, the load factor decides."""
    return check._known_factors, -check.utilisation, ranks(check)


def weld_gravities(results: Results) -> FloatArray:
    """[key, check, weld]: the same keys for the welds."""
    by_check = [
        (results._least_factors[name], -check.utilisation[at], ranks(check)[at])
        for (name, check), at in zip(results.checks.items(), results._governing.values(), strict=True)
    ]
    return np.array(by_check).transpose(1, 0, 2)


def least_of_each(groups: IntArray, values: FloatArray) -> FloatArray:
    """By the group's number; NaN where it has no other value."""
    least = np.full(groups.max() + 1, np.nan)
    np.fmin.at(least, groups, values)
    return least


def first_of_each(groups: IntArray, keys: Sequence[NDArray[Any]]) -> IntArray:
    """For each group in rising order, the place of its first member when sorted by the keys."""
    if groups[-1] == len(groups) - 1 and (np.diff(groups) == 1).all():
        return np.arange(len(groups))
    # Ruling out key by key takes a third of the time of a sort. NaN comes last, as it would there.
    places = np.arange(len(groups))
    for key in (*reversed(keys), places):
        own, values = groups[places], key[places].astype(float)
        least = least_of_each(own, values)[own]
        places = places[(values == least) | np.isnan(least)]
    return places[np.argsort(groups[places])]


def welds_worst_first(results: Results) -> IntArray:
    """The numbers of the welds, each ranked by its worst check."""
    factor, utilisation, rank = weld_gravities(results)
    gravest = rank.min(axis=0)
    # Rounding must not reorder mirrored welds.
    highest = np.where(rank == gravest, utilisation, 0).min(axis=0).round(9)
    return np.lexsort((np.fmin.reduce(factor).round(4), highest, gravest))


def governing_result(results: Results, weld: int, check: str) -> Result:
    point, own = int(results._governing[check][weld]), results.checks[check]
    found = {"load_factor": results._least_factors[check][weld]}
    found |= {name: shortest[weld] for name, shortest in results._shortest[check].items()}
    numbers: dict[str, Any] = {name: None if math.isnan(n) else float(n) for name, n in found.items()}
    return replace(
        result_at(results.points, point, own),
        weld=results.points._weld_names[weld],
        **numbers,
    )


def shortest_lived(results: Results, check: str) -> Result | None:
    """The weld with the shortest life in years, if any is limited."""
    years = results._shortest[check].get("life_years")
    if years is None or not np.isfinite(years).any():
        return None
    return governing_result(results, int(np.nanargmin(years)), check)


def hidden_weld_text(name: str, governing: Sequence[Result]) -> str:
    """For a weld that has the name of a point, from the results at its governing points."""
    worst = min(governing, key=gravity)
    return (
        f"'{name}' names a point and a weld, and is taken for the point. The weld's verdict is {worst.verdict}, "
        f"with a utilisation of {utilisation_text(worst.utilisation)} at the point '{worst.point}'."
    )


def weld_tally(results: Results, checks: Iterable[str]) -> list[int]:
    """How many welds have each verdict as their gravest under these checks."""
    gravest = np.min([ranks(results.checks[name])[results._governing[name]] for name in checks], axis=0)
    return [int((gravest == rank).sum()) for rank in range(len(VERDICTS))]


def tally(checks: Iterable[CheckResults]) -> tuple[int, int]:
    """How many results failed, and how many are incomplete."""
    counts = [(int(check.failed.sum()), int(check.incomplete.sum())) for check in checks]
    return sum(failed for failed, _ in counts), sum(incomplete for _, incomplete in counts)


def ranks(check: CheckResults) -> IntArray:
    """For each point, the place of its verdict in `VERDICTS`; one more if it is left out."""
    return np.where(check.failed, 0, np.where(check.incomplete, 1, 2 + check.left_out))


def worst_first(checks: Sequence[CheckResults]) -> IntArray:
    """The order of all their results, each as check * points + point."""
    utilisation = np.concatenate([check.utilisation for check in checks])
    rank = np.concatenate([ranks(check) for check in checks])
    return np.lexsort((-utilisation, rank))[: int((rank < len(VERDICTS)).sum())]


def _doubts_at(check: CheckResults, detail: str, point: int) -> Iterator[WeighedDoubt]:
    for doubt in check._doubts_by_detail.get(detail, ()):
        points, sizes = check.doubts[doubt]
        if (place := int(points.searchsorted(point))) < len(points) and points[place] == point:
            yield replace(doubt, worst_case=float(sizes[place]))


def result_at(points: Points, point: int, check: CheckResults) -> Result:
    """The result of the point with this number."""
    found = {name: float(values[point]) for name, values in check.numbers.items()}
    numbers: dict[str, Any] = {
        name: None if math.isnan(found.get(name, math.nan)) else found[name]
        for name in (*NUMBERS, *RARE_NUMBERS)
    }
    return Result(
        point=points.names[point],
        check=check.name,
        standard=check.standard,
        static=check.static,
        detail=points.details[point],
        weld=None if points.welds is None else points.welds[point] or None,
        passed=bool(check.passed[point]),
        remarks=tuple(remark for remark, where in check.remarks.items() if where[point]),
        doubts=tuple(_doubts_at(check, points.details[point], point)),
        **{name: values.item(point) for name, values in check.criteria.items()},
        **numbers,
    )
