"""The table of welds on a terminal."""

from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np
from rich.table import Table
from rich.text import Text

from weldlife._cli.terminal import STYLES, check_heading, closing_line, console, table, verdict
from weldlife._results.by_weld import WeldRow, weld_rows
from weldlife._results.explanation import number_text
from weldlife._results.limit import utilisation_text
from weldlife._results.result import VERDICTS, Result, is_left_out
from weldlife._results.results import Results, governing_result, shortest_lived, weld_tally
from weldlife._results.words import (
    check_label,
    check_name,
    load_factor_text,
    marked_utilisation,
    names_text,
    unit_of,
)

Columns = dict[str, list[Text | str]]

_NUMBERS = ("utilisation", "worst case", "life", "remaining", "inspect every", "load factor")
_FIRST_TO_GO = ("life", "remaining", "detail")
_NAMES_SHOWN = 4
_FAILED = "failed"


def print_results(results: Results, rows: int) -> None:
    """The `rows` worst rows of welds (all for 0), and the verdict."""
    out = console()
    shown = list(islice(weld_rows(results), rows or None))
    count, total = sum(len(row.welds) for row in shown), len(results.points._weld_names)
    extent = f"The worst {count} of {total} {unit_of(results)}s" if count < total else "Worst first"
    out.print(Text(f"{results.title}. {extent}" if results.title else extent, style="bold"))
    out.print(_fitted(results, shown, out.width, None if rows == 0 else _NAMES_SHOWN))
    if len(results.checks) == 1:
        [check] = results.checks.values()
        out.print(f"Under {check_label(check, edition=True)}.")
    elif incomplete := [
        f"{count} under {check_name(check)}"
        for name, check in results.checks.items()
        if (count := weld_tally(results, [name])[1])
    ]:
        out.print(f"Incomplete (?), as a doubt may fail them: {', '.join(incomplete)}")
    if any("!" in marked_utilisation(result) for row in shown for result in row.results):
        out.print("! outside the standard's scope")
    for line in (*_shortest_lives(results, shown), *_shortest_intervals(results)) if count < total else ():
        out.print(Text(line))
    out.print("", closing_line(results), sep="\n")


def print_checks(results: Results, left_out: int) -> None:
    """The results of a single point, a row for each check."""
    worst = results.worst()
    columns = _columns(results, [WeldRow([result.point], [result], result) for result in worst], None)
    labels: Columns = {"standard": [check_label(results.checks[row.check], edition=True) for row in worst]}
    out = console()
    out.print(_table(labels | _without(columns, "point", "detail"), None))
    if len(worst) > 1 or left_out:
        counts = (f"{count} {word}" for word in VERDICTS if (count := sum(r.verdict == word for r in worst)))
        line = f"Standards: {', '.join(counts)}" + f", {left_out} not checked" * (left_out > 0)
        is_partial = results.passed and left_out > 0
        line += ". It may fail under those" * is_partial
        out.print(Text(f"\n{line}.", style=STYLES["incomplete" if is_partial else results.verdict]))


def _fitted(results: Results, rows: Sequence[WeldRow], width: int, most_names: int | None) -> Table:
    """The fullest table that fits: with a column for each check if possible, else with the governing one."""
    own = _columns(results, rows, most_names)
    (heading, names), short = next(iter(own.items())), _names(results, rows, 1 if most_names else None)
    if len(results.checks) > 1:
        wide = {heading: names} | _check_columns(results, rows) | _without(own, "utilisation")
        *full, least = _narrower(wide, short)
        brief = _without(least, "decided by")
        for columns, padding in (*((item, 1) for item in (*full, least)), (least, 0), (brief, 1), (brief, 0)):
            if _width(columns, padding) <= width:
                return _table(columns, results, padding)
        labels: Columns = {"check": [check_label(results.checks[row.worst.check]) for row in rows]}
        own = {heading: names} | labels | own
    tried = _narrower(own, short)
    if len(results.checks) > 1 and _width(tried[-1], 0) > width:
        tried.append(_without(tried[-1], "decided by"))
    fitting = next((columns for columns in tried if _width(columns, 1) <= width), None)
    return _table(fitting, None) if fitting else _table(tried[-1], None, padding=0)


def _narrower(columns: Columns, short_names: Columns) -> list[Columns]:
    steps = [_without(columns, *_FIRST_TO_GO[:count]) for count in range(len(_FIRST_TO_GO) + 1)]
    return [*steps, steps[-1] | short_names]


def _without(columns: Columns, *names: str) -> Columns:
    return {name: cells for name, cells in columns.items() if name not in names}


def _names(results: Results, rows: Sequence[WeldRow], most: int | None) -> Columns:
    return {unit_of(results): [names_text(row.welds, most) for row in rows]}


def _columns(results: Results, rows: Sequence[WeldRow], most_names: int | None) -> Columns:
    worst = [row.worst for row in rows]
    columns: Columns = {
        "point": ["" if result.point == result.weld else result.point for result in worst],
        "detail": [result.detail for result in worst],
        "utilisation": [marked_utilisation(result).rstrip("?!") for result in worst],
        "worst case": [_worst_case(result) for result in worst],
        "decided by": ["" if is_left_out(result) else result.inequality for result in worst],
        "life": [_shortest_life(results, row) for row in rows],
        "remaining": [_remaining(row) for row in rows],
        "inspect every": [_interval(row.results) for row in rows],
        "load factor": [load_factor_text(row.load_factor) for row in rows],
        "verdict": [verdict(result) for result in worst],
    }
    names = _names(results, rows, most_names)
    return names | {name: cells for name, cells in columns.items() if any(cells) and name not in names}


def _check_columns(results: Results, rows: Sequence[WeldRow]) -> Columns:
    """Each heading starts with the check's number to stay unique."""
    return {
        f"{number}\t{check_heading(check)}": [_cell(row.results[number]) for row in rows]
        for number, check in enumerate(results.checks.values())
    }


def _cell(result: Result) -> Text:
    return Text(
        marked_utilisation(result),
        style="" if result.passed or is_left_out(result) else STYLES[result.verdict],
    )


def _heading(name: str) -> str:
    return name.partition("\t")[2] or (name.replace(" ", "\n") if name in _NUMBERS else name)


def _width(columns: Columns, padding: int) -> int:
    widths = [max(map(len, [*_heading(name).split("\n"), *cells])) for name, cells in columns.items()]
    widths[0] = max(widths[0], len(_FAILED))
    return sum(widths) + (1 + padding) * (len(widths) - 1)


def _table(columns: Columns, results: Results | None, padding: int = 1) -> Table:
    """With `results`, a last row counts the welds that fail each check."""
    headings = list(map(_heading, columns))
    numbers = [_heading(name) for name in columns if name in _NUMBERS or "\t" in name]
    made = table(*headings, numbers=numbers)
    made.padding = (0, padding, 0, 0)
    for row in zip(*columns.values(), strict=True):
        made.add_row(*row)
    if results and len(results.points._weld_names) > 1:
        failed = [weld_tally(results, [name])[0] for name in results.checks]
        if any(failed):
            made.add_row(_FAILED, *map(str, failed), style="dim")
    return made


def _life(repeats: float | None, years: float | None) -> str:
    life = repeats if years is None else years
    if life is None or life == float("inf"):
        return "" if life is None else "unlimited"
    return number_text(float(f"{life:.3g}")) + (" ×" if years is None else " years")


def _shortest_life(results: Results, row: WeldRow) -> str:
    """Under any check, in the unit of the one that governs. Repeats of different loads cannot be compared."""
    if row.worst.life_years is not None:
        return _life(None, min(own.life_years for own in row.results if own.life_years is not None))
    if row.worst.life_repeats is None:
        return ""
    loads = results.checks[row.worst.check].loads
    alike = (own.life_repeats for own in row.results if results.checks[own.check].loads == loads)
    return _life(min(life for life in alike if life is not None), None)


def _interval(results: Sequence[Result]) -> str:
    """The shortest under any check, whichever governs. Repeats of different loads cannot be compared."""
    years = [result.inspection_years for result in results if result.inspection_years is not None]
    repeats = [
        result.inspection_repeats
        for result in results
        if result.inspection_repeats is not None and result.inspection_years is None
    ]
    texts = _life(None, min(years, default=None)), _life(min(repeats, default=None), None)
    return ", ".join(filter(None, texts))


def _shortest_lives(results: Results, shown: Sequence[WeldRow]) -> Iterator[str]:
    """For each check whose shortest life in years is less than any in the table, as it is further down."""
    years = (own.life_years for row in shown for own in row.results)
    least = min((life for life in years if life is not None), default=np.inf)
    for name in results.checks:
        result = shortest_lived(results, name)
        if result and result.life_years is not None and result.life_years < 0.99 * least:
            label = check_label(results.checks[name])
            yield f"Shortest life under {label}: {_life(None, result.life_years)}, at {result.weld}."


def _shortest_intervals(results: Results) -> Iterator[str]:
    """For each check that gives intervals. A weld that is far down the table may need the shortest."""
    for name, shortest in results._shortest.items():
        repeats = shortest.get("inspection_repeats")
        if repeats is not None and np.isfinite(repeats).any():
            result = governing_result(results, int(np.nanargmin(repeats)), name)
            label = check_label(results.checks[name])
            yield f"Shortest inspection interval under {label}: {_interval([result])}, at {result.weld}."


def _remaining(row: WeldRow) -> str:
    """Shown where some of the life is spent."""
    dated = [own for own in row.results if own.remaining_years is not None]
    if row.worst.remaining_years is None or all(own.remaining_years == own.life_years for own in dated):
        return ""
    years = min(own.remaining_years or 0.0 for own in dated)
    return f"{number_text(float(f'{years:.3g}'))} years"


def _worst_case(result: Result) -> str:
    """Shown where it decides the verdict, and where it is the only number: nothing else was assessed."""
    size = result.worst_case
    if size is None or not (result.verdict == "incomplete" or size > result.utilisation == 0):
        return ""
    return "unknown" if size == float("inf") else utilisation_text(size)
