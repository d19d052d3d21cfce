"""Building the model and the loads through the sources that a job names."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from weldlife._base.errors import InputError, listed, suggestion
from weldlife._base.faults import for_each
from weldlife._base.registry import registry
from weldlife._base.settings import validated
from weldlife._job.context import JobContext, TableFile
from weldlife._job.job import Job, located
from weldlife._stress.loads.combination_source import (
    CombinationOptions,
    CombinationSource,
    check_combinations,
)
from weldlife._stress.loads.idle import idle_in
from weldlife._stress.loads.kinds import Loads, LoadSource
from weldlife._stress.loads.spectrum_source import SpectrumOptions, SpectrumSource, check_spectrum
from weldlife._stress.loads.sum_source import SumOptions, SumSource, sum_of
from weldlife._stress.model.model import Model, StressSource
from weldlife._stress.model.table_source import TableSource


def stress_sources() -> dict[str, StressSource]:
    return registry.offered("stress_sources") | {TableSource.id: TableSource()}


def load_sources() -> dict[str, LoadSource | SumSource]:
    from weldlife._stress.loads.gauge_source import MeasuredSource
    from weldlife._stress.loads.history_source import HistorySource

    return _load_sources_with(HistorySource(), MeasuredSource())


def _load_sources_with(*more: LoadSource) -> dict[str, LoadSource | SumSource]:
    built_in = (CombinationSource(), SpectrumSource(), *more)
    return (
        registry.offered("load_sources") | {source.id: source for source in built_in} | {"sum": SumSource()}
    )


def choose_loads(job: Job, name: str) -> tuple[Any, Any]:
    """The sources that read recordings are slow to import, so a table that plainly names another does without."""
    table, sources = job.loads[name], _load_sources_with()
    is_plain = len(table.keys() & sources.keys()) == 1 and table.keys().isdisjoint(("history", "measured"))
    return choose_source(job, f"loads.{name}", table, sources if is_plain else load_sources())


def choose_source(
    job: Job, place: str, table: Mapping[str, Any], sources: Mapping[str, Any]
) -> tuple[Any, Any]:
    """The source whose key the table has, and its options."""
    named = [source for key, source in sources.items() if key in table]
    # One source's key may be an option of another.
    named = [
        source for source in named if all(other.id in source.Options.model_fields for other in named)
    ] or named
    if not named and "stresses" in table and TableSource.id in sources:
        named = [sources[TableSource.id]]
    if len(named) != 1:
        known = {key for source in sources.values() for key in source.Options.model_fields}
        unknown = next((key for key in table if key not in known), None)
        problem = (
            f"it has the keys {listed(source.id for source in named)} at once"
            if named
            else "it names no source"
        )
        cure = f"Give exactly one of the keys {listed(sorted(sources))}."
        if unknown and not named:
            problem, cure = f"unknown key '{unknown}'", suggestion(unknown, sources)
        raise InputError(problem, file=job.file, place=place, cure=cure)
    return named[0], validated(named[0].Options, table, file=job.file, place=place)


def build_model(job: Job, context: JobContext, *, to_assess: bool = True) -> Model:
    source, options = choose_source(job, "model", job.model, stress_sources())
    with context.reading("model"), located(job, "model"):
        model: Model = source.build(options, context)
        # The modes of a structure are worth a look before it has points.
        if to_assess or len(model.points) or not model.vibration:
            _check_model(model)
    return model


def _check_model(model: Model) -> None:
    points = model.points
    if not len(points):
        raise InputError("there are no points", cure="Give at least one.")
    if len(set(points.names)) < len(points):
        names, counts = np.unique(np.array(points.names), return_counts=True)
        raise InputError(
            f"two points are named '{names[counts.argmax()]}'", cure="Give each a name of its own."
        )
    if not (usable := np.isfinite(points.thickness) & (points.thickness > 0)).all():
        raise InputError(
            f"the point '{points.names[int(usable.argmin())]}' has no thickness", cure="Give one, in mm."
        )


def check_loads_alone(job: Job, name: str, context: JobContext) -> None:
    """What can be checked of a set of loads when there is no model."""
    place = f"loads.{name}"
    _, options = choose_loads(job, name)
    with context.reading(place), located(job, place):
        if isinstance(options, CombinationOptions):
            check_combinations(options, context)
        elif isinstance(options, SpectrumOptions):
            check_spectrum(options, context)
        else:
            for_each(context.path, [table.file for _, table in options if isinstance(table, TableFile)])


def build_loads(job: Job, name: str, model: Model, context: JobContext) -> Loads:
    place = f"loads.{name}"
    source, options = choose_loads(job, name)
    if isinstance(source, SumSource):
        return _build_sum(job, place, options, model, context)
    with context.reading(place), located(job, place):
        loads: Loads = source.build(options, model, context)
        known = model.load_cases() if loads.load_cases else ()
        for case in loads.load_cases:
            if case not in known:
                raise InputError(
                    f"the points have no stresses for the load case '{case}'", cure=suggestion(case, known)
                )
    return loads


def _build_sum(job: Job, place: str, options: SumOptions, model: Model, context: JobContext) -> Loads:
    names = options.sum
    for name in names:
        if name not in job.loads or "sum" in job.loads[name] or names.count(name) > 1:
            problem = (
                f"'{name}' is a sum, or is named twice"
                if name in job.loads
                else f"there are no loads '{name}'"
            )
            cure = "Name each part once." if name in job.loads else suggestion(name, job.loads)
            raise InputError(problem, file=job.file, place=f"{place}.sum", cure=cure)
    parts = {name: build_loads(job, name, model, context) for name in names}
    with context.reading(place), located(job, place):
        total = sum_of(parts, at_once=options.at_once)
        if not total.backgrounds:
            context.warn(
                "the cycles of its parts are added, but not their ranges where they act at the same time"
            )
        for name, part in parts.items():
            idle = (replace(doubt, text=f"{name}: {doubt.text}") for doubt, _ in idle_in(part, model))
            for doubt in (*context.doubts_at(f"loads.{name}"), *idle):
                context.doubt(doubt)
    return total
