"""The first screen: the verdict, what qualifies it, and the governing welds."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray, IntArray
from weldlife._base.errors import listed
from weldlife._checks.standard.trace import RemarkKind
from weldlife._engine.plan import Plan
from weldlife._report.words import counted
from weldlife._results.result import Result, gravity
from weldlife._results.results import (
    CheckResults,
    Results,
    governing_result,
    ranks,
    result_at,
    shortest_lived,
    weld_tally,
)
from weldlife._results.summary import doubts_that_matter, without_fatigue_check
from weldlife._results.words import unit_of
from weldlife._stress.model.structure import Structure
from weldlife._studies.audit.findings import Audit


class Reservation(NamedTuple):
    text: str
    anchor: str
    grave: bool = True
    """Whether it keeps a pass from being a plain one."""


@dataclass(frozen=True)
class Verdict:
    tone: str
    word: str
    sentence: str
    reservations: list[Reservation]


class CheckSummary(NamedTuple):
    check: CheckResults
    failed: int
    incomplete: int
    worst: Result
    load_factor: float | None
    """The least of the welds at which it was sought."""
    shortest_lived: Result | None


def summaries(results: Results) -> list[CheckSummary]:
    """The counts are of welds."""
    found = []
    for name, check in results.checks.items():
        at, factors = results._governing[name], results._least_factors[name]
        weld = np.lexsort((factors, -check.utilisation[at].round(9), ranks(check)[at]))[0]
        failed, incomplete, _ = weld_tally(results, [name])
        worst, least = governing_result(results, int(weld), name), float(np.fmin.reduce(factors))
        factor = None if np.isnan(least) else least
        found.append(CheckSummary(check, failed, incomplete, worst, factor, shortest_lived(results, name)))
    return found


def highest_by_detail(plan: Plan, results: Results) -> dict[str, list[Result]]:
    """For each detail, its worst result under each check. The worst details come first."""
    members: dict[str, list[IntArray]] = {}
    for batch in plan.batches:
        members.setdefault(batch.detail, []).append(batch.points)
    found = {}
    for detail, parts in members.items():
        points = np.sort(np.concatenate(parts))
        found[detail] = [
            result_at(
                results.points,
                points[np.lexsort((-check.utilisation[points], ranks(check)[points]))[0]],
                check,
            )
            for check in results.checks.values()
        ]
    return dict(sorted(found.items(), key=lambda item: min(map(gravity, item[1]))))


def run_verdict(plan: Plan, results: Results, audit: Audit | str, structure: Structure | None) -> Verdict:
    """`audit` is text where it says why there is none."""
    checks = list(results.checks.values())
    failing, _, _ = weld_tally(results, results.checks)
    reservations = list(_reservations(plan, results, audit, structure))
    points = counted(len(results.points._weld_names), unit_of(results))
    if failing:
        failed = sum(bool(check.failed.any()) for check in checks)
        under = f"under {failed} of {len(checks)} checks" if len(checks) > 1 else "the check"
        verb = "fails" if failing == 1 else "fail"
        return Verdict("bad", "Failed", f"{failing:,} of {points} {verb} {under}.", reservations)
    highest = max(float(check.utilisation.max()) for check in checks)
    sentence = (
        f"{points}, {counted(len(checks), 'check')}: none fails. The highest utilisation is {highest:.3f}."
    )
    if not results.passed:
        return Verdict("doubtful", "Incomplete", f"{sentence} But not all of it is proven.", reservations)
    if all(check.static for check in checks):
        return Verdict("doubtful", "Passed the static checks only", sentence, reservations)
    if any(reservation.grave for reservation in reservations):
        return Verdict("doubtful", "Passed, with reservations", sentence, reservations)
    return Verdict("good", "Passed", sentence, reservations)


def _reservations(
    plan: Plan, results: Results, audit: Audit | str, structure: Structure | None
) -> Iterator[Reservation]:
    checks = results.checks.values()

    unit = unit_of(results)

    def welds_among(masks: Sequence[BoolArray]) -> int:
        return len(np.unique(results.points._weld_numbers[np.any(masks, axis=0)]))

    def welds_with(kind: RemarkKind) -> int:
        return welds_among([check.remarked(kind) for check in checks])

    if number := welds_among([without_fatigue_check(checks)]):
        yield Reservation(f"Static checks only, and none of fatigue: {counted(number, unit)}", "limits")
    if number := welds_with("out-of-scope"):
        yield Reservation(f"Outside a standard's scope: {counted(number, unit)}", "limits")
    if number := welds_among([check.incomplete for check in checks]):
        failing = number - weld_tally(results, results.checks)[1]
        text = f"Incomplete, since a doubt may fail the weld: {counted(number, unit)}"
        yield Reservation(text + f" ({failing:,} among those that fail)" * (failing > 0), "doubts")
    if number := len(doubts_that_matter(results.checks, results.points.names, justified=True)):
        yield Reservation(
            f"Accepted by a justification in the job: {counted(number, 'doubt')}", "doubts", grave=False
        )
    if left_out := [name for name in plan.job.checks if name not in results.checks]:
        yield Reservation(f"Checks of the job that were not run: {listed(left_out)}", "limits")
    if structure and (structure.skipped or structure.welds.keys() - set(results.points._weld_names)):
        yield Reservation("The job skips parts of the structure", "limits", grave=False)
    if isinstance(audit, str):
        yield Reservation("The notch classes were not audited", "audit", grave=False)
    if number := welds_with("warning"):
        yield Reservation(f"Warnings concern {counted(number, unit)}", "limits", grave=False)
    if number := len({provision.name for check in checks for provision in check.unconfirmed}):
        text = f"Not confirmed against the standards' texts: {counted(number, 'value')} or rules"
        yield Reservation(text if number > 1 else text.removesuffix("s"), "unconfirmed", grave=False)


def _count(audit: Audit, severity: str) -> int:
    return sum(finding.severity == severity for finding in audit.findings)


def audit_verdict(audit: Audit) -> Verdict:
    errors, warnings, accepted = (_count(audit, severity) for severity in ("error", "warning", "accepted"))
    sentence = (
        f"{counted(errors, 'error')}, {counted(warnings, 'warning')}, {accepted} accepted with a reason."
    )
    turned = {
        failure.point
        for finding in audit.findings
        if not finding.justification
        for failure in finding.would_fail or ()
    }
    text = f"In the worst case, {counted(len(turned), 'point')} more would fail"
    reservations = [Reservation(text, "audit")] if turned else []
    if errors:
        return Verdict("bad", "Audit failed", sentence, reservations)
    if warnings:
        return Verdict("doubtful", "Audit passed, with warnings", sentence, reservations)
    return Verdict("good", "Audit passed", sentence, reservations)
