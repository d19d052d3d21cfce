"""What the report of a run holds, and which of it stands in the short form."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, Generic, NamedTuple, TypeVar

from weldlife._base.errors import InputError, WeldlifeWarning
from weldlife._engine.plan import Plan
from weldlife._job.job import Job
from weldlife._report import basis, details, overview, tables, welds
from weldlife._report.along_welds import along_figure
from weldlife._report.chores import Chores
from weldlife._report.classes import class_table, classes_at
from weldlife._report.contents import numbered
from weldlife._report.weld_map import map_data
from weldlife._report.worked_points import compared_point, points_to_work, without_repeats, working
from weldlife._results.results import Results, weld_tally
from weldlife._results.summary import doubts_that_matter
from weldlife._results.words import unit_of
from weldlife._studies.audit.findings import Audit
from weldlife._studies.audit.run import audit as run_audit
from weldlife._studies.compare.comparison import Comparison

T = TypeVar("T")

_DETAILS = 12
_ROWS = 10
_FEW = 8
_MOST_IN_ANNEX = 400


class Parted(NamedTuple, Generic[T]):
    """A list, as it is shared between the short form and the annex."""

    short: Sequence[T]
    annex: Sequence[T]
    beyond: int
    """How many are in neither."""

    @property
    def rest(self) -> int:
        return len(self.annex) + self.beyond


def _parted(items: Sequence[T], in_short: int) -> Parted[T]:
    end = in_short + _MOST_IN_ANNEX
    return Parted(items[:in_short], items[in_short:end], len(items[end:]))


def _with_notes(items: Sequence[T], is_note: Callable[[T], bool]) -> Parted[T]:
    """Notes come last, and stand in the short form only if they are few."""
    notes, grave = [item for item in items if is_note(item)], [item for item in items if not is_note(item)]
    return _parted([*grave, *notes], len(items) if len(items) <= _FEW else min(len(grave), _ROWS))


def _audit_of(job: Job, results: Results) -> Audit | InputError:
    try:
        return run_audit(job, results=results)
    except InputError as error:
        return error


def run_content(
    plan: Plan, outcome: Results | Comparison, points: Sequence[str], *, audit: bool, chores: Chores
) -> dict[str, Any]:
    results = outcome.results if isinstance(outcome, Comparison) else outcome
    structure = plan.model.structure() if plan.model.structure else None
    matrix, summaries = welds.matrix_of(results), overview.summaries(results)
    remarks = _with_notes(basis.remark_rows(results), lambda row: row.remark.kind == "note")
    numbers = {row.remark: n for n, row in enumerate([*remarks.short, *remarks.annex], start=1)}
    chosen = points_to_work(plan, results, [item.worst for item in summaries], matrix.rows, points)
    tasks: list[Callable[[], Any]] = [
        partial(_audit_of, plan.job, results) if audit else lambda: "It was not asked for.",
        *(working(plan, result, asked=result.point in points) for result in chosen),
        partial(tables.results_table, results, numbers),
        partial(welds.weld_lists, plan, results, structure),
        partial(map_data, results, structure),
    ]
    findings, *worked, table, lists, drawn = chores.each(tasks)
    if isinstance(findings, InputError):
        warnings.warn(f"the report has no audit: {findings}", WeldlifeWarning, stacklevel=2)
        findings = f"It stopped: {findings}"
    at, class_of = {(item.result.point, item.result.check): item for item in worked}, classes_at(plan)
    governing = [at[item.worst.point, item.worst.check] for item in summaries]
    content = {
        "results": results,
        "unit": unit_of(results),
        "tally": weld_tally(results, results.checks),
        "verdict": overview.run_verdict(plan, results, findings, structure),
        "summaries": summaries,
        "not_all_factors": not all(check._all_points_tried for check in results.checks.values()),
        "matrix": matrix,
        "lists": lists,
        "along": along_figure(results, (row.welds[0] for row in matrix.rows)),
        "governing": [
            (item, class_of(plan.point_number(item.result.point), item.result)) for item in governing
        ],
        "asked": without_repeats([item for item in worked if item.asked]),
        "worked": without_repeats([item for item in worked if not item.asked]),
        "map": drawn,
        "table": table,
        "remarks": remarks,
        "skipped_welds": _parted(list(welds.skipped_welds(results, structure).items()), _ROWS),
        "skipped": _parted(structure.skipped if structure else (), _ROWS),
        **_audit_content(findings, results),
        **_basis_content(plan, results),
        **_comparison_content(outcome, points),
    }
    return content | _sections(content)


def _audit_content(audit: Audit | str, results: Results) -> dict[str, Any]:
    # What is not confirmed has a section of its own.
    groups = [] if isinstance(audit, str) else audit.grouped()
    groups = [group for group in groups if (group[0].severity, group[0].kind) != ("note", "unconfirmed")]
    return {
        "audit": audit,
        "findings": _with_notes(groups, lambda group: group[0].severity == "note"),
        "inputs": results.inputs,
        "catalogues": {**results.catalogues, **(audit.catalogues if isinstance(audit, Audit) else {})},
    }


def _basis_content(plan: Plan, results: Results) -> dict[str, Any]:
    used, unconfirmed = (
        overview.highest_by_detail(plan, results),
        basis.provisions(results, "recalled", "assumed"),
    )
    doubts = [
        doubts_that_matter(results.checks, results.points.names, justified=each) for each in (False, True)
    ]
    return {
        "static": [name for name, check in plan.checks.items() if check.static],
        "left_out": [name for name in plan.job.checks if name not in plan.checks],
        "material": basis.material_properties(plan.job.material),
        "model": basis.model_properties(plan),
        "loads": list(basis.loads_cards(plan)),
        "classes": class_table(plan, list(used)[:_DETAILS]),
        "details": details.cards_of_run(plan, list(used)),
        "by_detail": list(used.items())[: details.MOST_DETAILS],
        "detail_count": len(used),
        "without_throat": [name for name in used if not plan.job.details[name].throat],
        "doubts": [_parted(each, _ROWS) for each in doubts if each],
        "warnings": _parted(basis.general_warnings(results, basis.remark_rows(results)), _ROWS),
        "unconfirmed": unconfirmed,
        "few_unconfirmed": len(unconfirmed) <= _FEW,
        "confirmed_by_user": basis.provisions(results, "user"),
    }


def _comparison_content(outcome: Results | Comparison, points: Sequence[str]) -> dict[str, Any]:
    if not isinstance(outcome, Comparison):
        return {"side_by_side": None, "compared": []}
    compared = [compared_point(outcome, name) for name in dict.fromkeys(points or [outcome.governing_point])]
    return {"side_by_side": tables.comparison_table(outcome), "compared": compared}


def _sections(content: dict[str, Any]) -> dict[str, Any]:
    things = f"{content['unit']}s"
    lists = [
        *content["doubts"],
        *(content[key] for key in ("remarks", "findings", "warnings", "skipped", "skipped_welds")),
    ]
    short = {
        "summary": "Summary",
        "doubts": content["doubts"] and "Doubts and justifications",
        "welds": f"{things.capitalize()} against checks",
        "along": content["along"] and "Utilisation along the governing welds",
        "governing": "The governing point of each check",
        "comparison": content["side_by_side"] and "The checks side by side",
        "basis": "Basis",
        "classes": "Details and their classes",
        "limits": "Not assessed, and remarks",
        "audit": "Audit of the notch classes",
        "unconfirmed": "Values that are not confirmed",
        "list": f"List of {things}",
        "asked": content["asked"] and "Calculation of the points asked for",
        "record": "Record",
    }
    annex = {
        "loads": any(card.steps or card.table for card in content["loads"]) and "The loads",
        "worked": content["worked"] and "Calculation of the governing points",
        "details": "The reasons for the classes",
        "more-welds": (content["matrix"].in_annex or content["lists"][1]) and f"Further {things}",
        "results": "Results by detail and by point",
        "more-remarks": any(each.annex for each in lists) and "Further remarks and findings",
        "values": "Values and catalogues",
    }
    return {"sections": numbered(short), "annex_sections": numbered(annex, "A")}
