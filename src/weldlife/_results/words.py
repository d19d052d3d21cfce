"""A result in words, the same on a terminal and in the report."""

import math
import re
from collections.abc import Sequence
from functools import cache

from weldlife._checks.standard.standard import every_standard
from weldlife._results.limit import utilisation_text
from weldlife._results.result import Result, is_left_out
from weldlife._results.results import CheckResults, Results, weld_tally

MARKS = {"out of scope": "!", "incomplete": "?"}


def status(result: Result) -> str:
    """The verdict, or the reason for a failure that the utilisation does not show."""
    if is_left_out(result):
        return "left out"
    return (
        "out of scope" if any(remark.kind == "out-of-scope" for remark in result.remarks) else result.verdict
    )


def marked_utilisation(result: Result) -> str:
    """With a mark where the number alone does not show the verdict."""
    if is_left_out(result):
        return "–"
    return utilisation_text(result.utilisation) + MARKS.get(status(result), "")


def rounded_factor(load_factor: float, digits: int = 3) -> float:
    """Down, so that a failure never reads 1.00 and no margin more than it is. The search's own error is let pass."""
    return float(math.floor((load_factor + 1e-7) * 10**digits) / 10**digits)


def load_factor_text(factor: float | None, digits: int = 2, missing: str = "") -> str:
    if factor is None or math.isnan(factor):
        return missing
    return f"> {10**digits}" if factor > 10**digits else f"{rounded_factor(factor, digits):.{digits}f}"


def proper_name(standard: str, title: str) -> str:
    """The designation that opens a standard's title, such as "AB 123-4"; its id where there is none."""
    opening = re.match(r"[A-Z]{2}[A-Z0-9./-]*(?: [A-Z0-9][A-Z0-9./-]*)*(?![a-z])", title)
    return opening[0].strip() if opening else standard


def known_as(name: str) -> str:
    """The proper name of the standard with this id; any other name stays."""
    return _proper_names().get(name, name)


@cache
def _proper_names() -> dict[str, str]:
    return {name: proper_name(name, standard.title) for name, standard in every_standard().items()}


def check_label(check: CheckResults, *, edition: bool = False) -> str:
    """The standard's proper name; for a check with a name of its own, that name."""
    name = proper_name(check.standard, check.title)
    static = ", static" * check.static
    if edition:
        return (
            f"{name} ({check.edition})"
            + (f", check {check.name}" if check.name != check.standard else "")
            + static
        )
    return check_name(check) + static


def check_name(check: CheckResults) -> str:
    """As it stands in a sentence."""
    return proper_name(check.standard, check.title) if check.name == check.standard else check.name


def check_names(results: Results) -> dict[str, str]:
    return {name: check_name(check) for name, check in results.checks.items()}


def closing_sentence(results: Results) -> str:
    """The verdict on the whole job."""
    failed, incomplete, _ = counts = weld_tally(results, results.checks)
    total = sum(counts)
    things = f"{total} {unit_of(results)}{'s' * (total > 1)}"
    if failed:
        return f"FAILED: {failed} of {things}." + f" Incomplete: {incomplete} more." * (incomplete > 0)
    if incomplete:
        return f"INCOMPLETE: {incomplete} of {things} not proven. The warnings say why."
    if all(check.static for check in results.checks.values()):
        return f"Passed the static checks: {total} of {things}. Fatigue is not assessed."
    return f"Passed: {total} of {things}."


def unit_of(results: Results) -> str:
    """What a row stands for."""
    return "weld" if results.points.welds else "point"


def names_text(names: Sequence[str], most: int | None) -> str:
    return ", ".join(names[:most]) + (f" +{len(names) - most}" if most and len(names) > most else "")
