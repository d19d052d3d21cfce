"""From the report's content to one HTML file."""

import json
from collections.abc import Callable, Mapping
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from weldlife._base.errors import listed
from weldlife._base.output import whole_file
from weldlife._report import basis, details, words
from weldlife._report.classes import WORDS
from weldlife._report.destination import is_pdf
from weldlife._report.pdf import write_pdf
from weldlife._report.style import small
from weldlife._results.explanation import number_text, substituted
from weldlife._results.limit import utilisation_text
from weldlife._results.words import (
    check_label,
    check_names,
    known_as,
    load_factor_text,
    marked_utilisation,
    status,
)
from weldlife._studies.compare import words as comparison_words

_FOLDER = Path(__file__).parent
ASSETS = _FOLDER / "assets"


def _asset(name: str) -> Markup:
    return Markup((ASSETS / name).read_text(encoding="utf-8"))


def plotly_file() -> Path:
    """Found without importing plotly, which takes longer than the report."""
    spec = find_spec("plotly")
    assert spec is not None
    assert spec.origin is not None
    return Path(spec.origin).parent / "package_data" / "plotly.min.js"


def _plotly_script() -> Markup:
    return Markup(plotly_file().read_text(encoding="utf-8"))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_function"] = json.dumps
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    environment.globals |= {
        "asset": _asset,
        "plotly_script": _plotly_script,
        "comparing": comparison_words,
        "directions": WORDS,
    }
    environment.filters |= {
        "check_names": check_names,
        "counted": words.counted,
        "factor": comparison_words.factor_text,
        "label": check_label,
        "listed": listed,
        "load_factor": load_factor_text,
        "marked": marked_utilisation,
        "small": small,
        "named": lambda names: list(map(known_as, names)),
        "number": number_text,
        "standard": known_as,
        "sentence": lambda text: text[:1].upper() + text[1:],
        "settings": basis.settings,
        "span": details.span,
        "status": status,
        "substituted": substituted,
        "thousands": "{:,}".format,
        "utilisation": utilisation_text,
    }
    return environment


def render(
    template: str, content: Mapping[str, Any], path: Path, advance: Callable[[], object] = lambda: None
) -> None:
    """As HTML or PDF, by the suffix. `advance` is called after the page is written, or after each print."""
    written = datetime.now(UTC).strftime("%Y-%m-%d %H:%M UTC")

    def page(pages: Mapping[str, int] | None) -> str:
        record = {
            "version": version("weldlife"),
            "written": written,
            "pages": pages or {},
            "is_trial": pages is None,
        }
        return _environment().get_template(template).render(content, **record)

    if is_pdf(path):
        write_pdf(page, path, advance)
        return
    with whole_file(path) as draft:
        draft.write_text(page({}), encoding="utf-8", errors="replace")
    advance()
