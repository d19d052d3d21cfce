"""The table of welds against checks, and the list of all welds."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import DIRECTIONS, BoolArray, FloatArray, IntArray
from weldlife._engine.plan import Plan
from weldlife._report.classes import WORDS, classes_at
from weldlife._report.details import span
from weldlife._results.by_weld import WeldRow, weld_rows
from weldlife._results.limit import HIGHEST_PASSING, utilisation_text
from weldlife._results.result import Result
from weldlife._results.results import (
    CheckResults,
    Results,
    governing_result,
    weld_gravities,
    welds_worst_first,
)
from weldlife._results.words import marked_utilisation
from weldlife._stress.model.structure import Structure

_ROWS = 60
_LABELLED = 8
_NAMES_IN_A_ROW = 12
_MOST_CELLS_IN_ANNEX = 4000
_MOST_CHARACTERS_OF_NAMES = 20_000
_WHOLE_LIST = 200
_PART_OF_LIST = 30
MOST_LISTED = 3000


class Others(NamedTuple):
    """Welds with one outcome that the table does not name in the short form."""

    outcome: str
    total: int
    named: list[str]


class Matrix(NamedTuple):
    rows: list[WeldRow]
    in_annex: list[WeldRow]
    justified: dict[str, set[str]]
    """For each weld that passes a check only by a justification, those checks."""
    others: list[Others]
    highest_unnamed: float
    """Of the welds that pass and have no row."""

    most_names: int = _NAMES_IN_A_ROW

    @property
    def justified_checks(self) -> set[str]:
        return set().union(*self.justified.values())

    @property
    def labels(self) -> list[tuple[str, str]]:
        """The welds that a picture names, each with its utilisation."""
        return [(row.welds[0], marked_utilisation(row.worst)) for row in self.rows[:_LABELLED]]

    def is_justified(self, row: WeldRow, check: str) -> bool:
        return any(check in self.justified.get(weld, ()) for weld in row.welds)


class Listed(NamedTuple):
    result: Result
    """The weld's worst."""
    joins: str
    length: float | None
    place: Sequence[float]
    """That of the governing point."""
    details: list[str]
    notch_class: str


class Worst(NamedTuple):
    """Arrays by weld, each of its worst result."""

    check: IntArray
    rank: IntArray
    utilisation: FloatArray


def _worst_of_each(results: Results) -> Worst:
    factor, lowered, rank = weld_gravities(results)
    first, each = np.lexsort((factor, lowered, rank), axis=0)[0], np.arange(rank.shape[1])
    return Worst(first, rank[first, each].astype(int), -lowered[first, each])


def _justified(check: CheckResults) -> BoolArray:
    found = np.zeros(len(check.utilisation), dtype=bool)
    for doubt, (points, sizes) in check.doubts.items():
        if doubt.justification:
            found[points[sizes > HIGHEST_PASSING]] = True
    return found & check.passed


def matrix_of(results: Results) -> Matrix:
    names, every = results.points._weld_names, weld_rows(results)
    rows, justified = list(islice(every, _ROWS)), dict[str, set[str]]()
    for name, check in results.checks.items():
        for weld in np.unique(results.points._weld_numbers[_justified(check)]).tolist():
            justified.setdefault(names[weld], set()).add(name)
    shown, worst = {weld for row in rows for weld in row.welds[:_NAMES_IN_A_ROW]}, _worst_of_each(results)
    groups: dict[str, list[int]] = {"failed": [], "incomplete": [], "justified": [], "passed": []}
    for weld in welds_worst_first(results).tolist():
        if names[weld] not in shown:
            passed = "justified" if names[weld] in justified else "passed"
            groups[("failed", "incomplete", passed, passed)[worst.rank[weld]]].append(weld)

    def named(welds: list[int]) -> Iterator[str]:
        room = _MOST_CHARACTERS_OF_NAMES
        for weld in welds:
            if (room := room - len(names[weld]) - 8) < 0:
                return
            yield f"{names[weld]}\N{NO-BREAK SPACE}({utilisation_text(worst.utilisation[weld])})"

    others = [
        Others(outcome, len(welds), [] if outcome == "passed" else list(named(welds)))
        for outcome, welds in groups.items()
        if welds
    ]
    in_annex = list(islice(every, _MOST_CELLS_IN_ANNEX // max(4, len(results.checks))))
    return Matrix(
        rows, in_annex, justified, others, float(worst.utilisation[groups["passed"]].max(initial=0))
    )


def weld_lists(
    plan: Plan, results: Results, structure: Structure | None
) -> tuple[list[Listed], list[Listed]]:
    """For the short form and for the annex, in the model's order. Of many welds, each has the worst."""
    points, checks = results.points, list(results.checks)
    order, worst = welds_worst_first(results)[:MOST_LISTED], _worst_of_each(results)
    members = np.argsort(points._weld_numbers, kind="stable")
    starts = np.append(0, np.cumsum(np.bincount(points._weld_numbers)))
    class_of = classes_at(plan)

    def listed(weld: int) -> Listed:
        check, own = checks[worst.check[weld]], members[starts[weld] : starts[weld + 1]]
        result, point = governing_result(results, weld, check), int(results._governing[check][weld])
        line = structure.welds.get(points._weld_names[weld]) if structure else None
        return Listed(
            result,
            line.joins if line and line.joins else span(points.thickness[own].tolist()),
            float(np.linalg.norm(np.diff(line.path, axis=0), axis=1).sum()) if line else None,
            _place(results, point),
            list(dict.fromkeys([result.detail, *(points.details[n] for n in own.tolist())])),
            _governing_class(result, class_of(point, result)),
        )

    found = {weld: listed(weld) for weld in np.sort(order).tolist()}
    if len(order) <= _WHOLE_LIST:
        return list(found.values()), []
    return [found[weld] for weld in order[:_PART_OF_LIST].tolist()], list(found.values())


def _place(results: Results, point: int) -> list[float]:
    places = results.points.coordinates
    return (
        []
        if places is None or not np.isfinite(places[point]).all()
        else (places[point].round() + 0.0).tolist()
    )


def _governing_class(result: Result, classes: dict[str, str]) -> str:
    """That of the direction with the highest utilisation; all of them where none stands out."""
    shares = {key: getattr(result, key) or 0.0 for key in DIRECTIONS}
    highest = max(shares, key=shares.__getitem__)
    keys = [highest] if shares[highest] and highest in classes else list(classes)
    text = ", ".join(
        f"{classes[key]} {WORDS[key]}" if key in WORDS else f"{key} {classes[key]}" for key in keys
    )
    return text + ", throat" * ((result.throat or 0) > (result.toe or 0))


def skipped_welds(results: Results, structure: Structure | None) -> dict[str, list[str]]:
    """The welds of the structure that have no point, by what they join."""
    assessed, found = set(results.points._weld_names), dict[str, list[str]]()
    for name, line in structure.welds.items() if structure else ():
        if name not in assessed:
            found.setdefault(line.joins, []).append(name)
    return found
