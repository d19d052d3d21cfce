"""What the commands that run a job do before and after the run."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from weldlife._base.errors import InputError, listed
from weldlife._cli.progress import showing, showing_report, showing_sources
from weldlife._engine.plan import Plan
from weldlife._engine.reading import open_job
from weldlife._results.export import check_destination
from weldlife._results.results import Results
from weldlife._results.words import known_as

if TYPE_CHECKING:
    from weldlife._studies.compare.comparison import Comparison


def checked_plan(
    job: Path,
    checks: Sequence[str] | None,
    outputs: Sequence[Path],
    report: Path | None,
    points: Sequence[str] = (),
) -> Plan:
    """Read the job, and refuse what would otherwise go wrong only after the run."""
    for path in outputs:
        check_destination(path)
    if report:
        from weldlife._report.destination import check_report_path

        check_report_path(report)
    with showing_sources():
        plan = Plan(open_job(job), checks)
    for path in [*outputs, *([report] if report else ())]:
        plan.check_output(path)
    if report:
        from weldlife._report.title_block import logo_of

        logo_of(plan.job)
    for point in points:
        if point not in plan.model.points._weld_names:
            plan.point_number(point)
        elif plan.model.points._hides_weld(point):
            plan.context.warn(f"'{point}' names a point and a weld, and --point takes it for the point")
    if not_run := [name for name in plan.job.checks if name not in plan.checks]:
        plan.context.warn(
            f"the verdict leaves out the job's checks that were not run: {listed(map(known_as, not_run))}"
        )
    return plan


def require_report(report: Path | None, points: Sequence[str], *, annex: bool) -> None:
    if annex and not report:
        raise InputError("--annex belongs to the report", cure="Add --report FILE.pdf or --report FILE.html.")
    if points and not report:
        raise InputError(
            "--point chooses points for the report",
            cure="Add --report FILE.html, or use `weldlife explain JOB POINT`.",
        )


def save_results(results: Results, paths: Sequence[Path]) -> None:
    for path in paths:
        with showing(f"Writing {path.name}"):
            results.save(path)


def save_report(
    plan: Plan,
    outcome: "Results | Comparison",
    path: Path,
    names: Sequence[str],
    *,
    audit: bool,
    annex: bool,
    threads: int | None,
) -> None:
    from weldlife._report.worked_points import governing_points
    from weldlife._report.writing import write_run_report

    points = governing_points(outcome if isinstance(outcome, Results) else outcome.results, names)
    with showing_report() as progress:
        write_run_report(
            plan, outcome, path, points=points, audit=audit, annex=annex, threads=threads, progress=progress
        )
