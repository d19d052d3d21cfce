"""Tables for notebooks."""

from collections.abc import Iterable, Sequence
from html import escape
from itertools import islice
from typing import TYPE_CHECKING, Any

from weldlife._base.extras import import_extra
from weldlife._results.by_weld import weld_rows
from weldlife._results.results import Results
from weldlife._results.words import (
    check_label,
    closing_sentence,
    load_factor_text,
    marked_utilisation,
    names_text,
    status,
)

if TYPE_CHECKING:
    import polars as pl

MOST_ROWS = 30


def as_pandas(frame: "pl.DataFrame") -> Any:
    """Column by column, since polars' own way needs pyarrow as well."""
    pandas = import_extra("pandas", extra="pandas", package="pandas", purpose="a pandas frame")
    return pandas.DataFrame({column.name: column.to_numpy() for column in frame.get_columns()})


def html_table(
    caption: str, headings: Sequence[str], rows: Iterable[Sequence[object]], notes: Iterable[str] = ()
) -> str:
    """Users' text stays text."""

    def line(tag: str, cells: Sequence[object]) -> str:
        texts = (escape("" if cell is None else str(cell)) for cell in cells)
        return f"<tr>{''.join(f'<{tag} style=text-align:left>{text}</{tag}>' for text in texts)}</tr>"

    body = "".join(line("td", row) for row in rows)
    below = "".join(f"<p>{escape(note)}</p>" for note in notes)
    table = f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"
    return f"<p><b>{escape(caption)}</b></p>{table}{below}"


def results_html(results: Results) -> str:
    shown = list(islice(weld_rows(results), MOST_ROWS))
    rows = (
        [
            names_text(row.welds, 8),
            *map(marked_utilisation, row.results),
            row.worst.point,
            load_factor_text(row.load_factor),
            status(row.worst),
        ]
        for row in shown
    )
    left_out = len(results.points._weld_names) - sum(len(row.welds) for row in shown)
    more = [f'{left_out} more are in to_frame(by="weld").'] if left_out else []
    headings = ["weld", *map(check_label, results.checks.values()), "point", "load factor", "verdict"]
    return html_table(
        closing_sentence(results),
        headings,
        rows,
        [*more, *results.warnings],
    )
