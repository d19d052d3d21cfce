"""What the page makes its forms from: the job's schema, and the joints with their sketches."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from pydantic import BaseModel

from weldlife._base.errors import InputError
from weldlife._catalogue.notch.facts import FACTS, Facts
from weldlife._catalogue.notch.joints import JOINTS, Joint, check_description
from weldlife._checks.standard.standard import Standard, every_standard
from weldlife._engine.schemas import json_schema
from weldlife._engine.sources import choose_loads, load_sources, stress_sources
from weldlife._job.job import Job, context_of
from weldlife._results.words import proper_name

_TEES: Mapping[str, Facts] = {
    "Fillets on both sides": {"penetration": "fillet", "sides": 2},
    "Fillet on one side": {"penetration": "fillet", "sides": 1},
    "K weld": {"penetration": "full", "sides": 2},
    "K weld, root unfused": {"penetration": "partial", "sides": 2},
    "From one side": {"penetration": "full", "sides": 1, "backing": "none"},
    "On backing": {"penetration": "full", "sides": 1, "backing": "permanent"},
}
_BUTTS: Mapping[str, Facts] = {
    "From both sides": _TEES["K weld"],
    "From one side": _TEES["From one side"],
    "On backing": _TEES["On backing"],
    "Root unfused": _TEES["K weld, root unfused"],
}
_ENDS: Mapping[str, Facts] = {"Fillet welds": {"penetration": "fillet"}, "K weld": {"penetration": "full"}}


@lru_cache(maxsize=4)
def forms(declared: tuple[Standard, ...] = ()) -> dict[str, Any]:
    """`declared` are the standards of the job's own files."""
    schema = json_schema("job", declared)
    tables = [table for table in schema["$defs"].values() if "properties" in table]

    def by_source(sources: Mapping[str, Any]) -> dict[str, Any]:
        return {
            key: next(t for t in tables if t["properties"].keys() == _keys(source.Options))
            for key, source in sources.items()
        }

    standards = every_standard() | {own.id: own for own in declared}
    checks = {table["properties"].get("standard", {}).get("const"): table for table in tables}
    return {
        "schema": schema,
        "models": by_source(stress_sources()),
        "loads": by_source(load_sources()),
        "standards": {
            key: {
                "schema": checks[key],
                "label": proper_name(key, own.title),
                "title": own.title,
                "metals": own.metals,
            }
            for key, own in standards.items()
        },
        "joints": {name: _joint(joint) for name, joint in JOINTS.items()},
    }


def _keys(options: type[BaseModel]) -> set[str]:
    return {field.alias or name for name, field in options.model_fields.items()}


def _joint(joint: Joint) -> dict[str, Any]:
    return {
        "title": joint.title,
        "description": joint.description,
        "facts": {name: _fact(joint, name) for name in joint.facts},
        "forms": list(_weld_forms(joint).items()),
    }


def _fact(joint: Joint, name: str) -> dict[str, Any]:
    fact, choices = FACTS[name], joint.choices_of(name)
    return {"description": fact.meaning, "unit": fact.unit} | (
        {"enum": choices} if choices else {"type": "number"}
    )


def _weld_forms(joint: Joint) -> Mapping[str, Facts]:
    """The forms of weld that the family's sketch tells apart."""
    for forms in (_TEES, _BUTTS, _ENDS):
        try:
            for facts in forms.values():
                check_description(joint.name, facts)
        except InputError:
            continue
        return forms
    return {joint.title: {}}


def combinations_in_file(job: Job, name: str) -> list[tuple[str, list[Any]]]:
    """The columns of a set's table of combinations, to be written into the job."""
    if "combinations" not in job.loads.get(name, {}):
        raise InputError(f"the loads '{name}' have no combinations")
    _, options = choose_loads(job, name)
    table = context_of(job).table(options.combinations, "combinations", ("group", "cycles"))
    columns: list[tuple[str, list[Any]]] = []
    for column in table.columns:
        unit, texts = table.unit(column), [(text or "").strip() for text in table.text(column)]
        known = next(
            (key for key in ("group", "cycles") if table.has(key) and table.name_of(key) == column), None
        )
        try:
            cells: list[Any] = texts if known == "group" else table.numbers(column).tolist()
        except InputError:
            cells = texts
        cells = [int(cell) if isinstance(cell, float) and cell.is_integer() else cell for cell in cells]
        columns.append(((known or column) + (f" [{unit}]" if unit else ""), cells))
    return columns
