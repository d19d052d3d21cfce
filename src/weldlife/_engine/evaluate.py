"""One chunk of points through all its checks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, reduce
from threading import Event
from typing import Any

import numpy as np

from weldlife._base.arrays import DIRECTIONS, FloatArray, IntArray
from weldlife._base.errors import InputError, PluginError
from weldlife._base.search import factor_to_limit
from weldlife._base.units import LARGEST_CREDIBLE_STRESS
from weldlife._checks.classes.checks import Check
from weldlife._checks.standard.case import Case
from weldlife._checks.standard.criteria import Criteria
from weldlife._checks.standard.standard import Outcome, account_for
from weldlife._checks.standard.trace import Recorder
from weldlife._engine.screening import Bounds, screened
from weldlife._engine.weighing import Scales
from weldlife._engine.work import Chunk, Shared, Task, View
from weldlife._results.doubts import WeighedDoubt
from weldlife._stress.loads.kinds import Histories, Loads
from weldlife._stress.loads.sum_source import LoadSum
from weldlife._stress.states.cycle_cache import CycleCache
from weldlife._stress.states.loading import Loading, means_mattered, was_counted
from weldlife._stress.states.measure import COMPONENTS
from weldlife._stress.states.selection import Selector

_ENVELOPE_OVER_GROUPS = 1.2
_MINOR_COMPONENT = 0.1
_WORTH_NARROWING = 200
"""Points. With fewer, a trial's time hardly depends on their number."""


@dataclass(frozen=True)
class Part:
    """The results of one check at the points of one chunk."""

    check: str
    points: IntArray
    numbers: Mapping[str, FloatArray]
    recorder: Recorder
    doubts: Mapping[WeighedDoubt, FloatArray]
    criteria: Criteria
    spans: FloatArray | None = None
    """The largest range of a component at each point."""
    bounds: Bounds | None = None


def evaluate(shared: Shared, chunk: Chunk, *, tracing: bool = False, stop: Event | None = None) -> list[Part]:
    """Once `stop` is set, the chunk is given up at the next stress measure."""
    _keep_freed_memory()
    selector = shared.selectors[chunk.loads]

    @cache
    def cycle_cache(view: View, across: float) -> CycleCache:
        gain = np.array([across, 1, 1])
        return replace(selector.select_prepared(chunk.points, chunk.stresses[view], gain), stop=stop)

    own = (task.view for task in shared.tasks[chunk.batch] if task.view in chunk.stresses)
    cycle_caches = {view: cycle_cache(view, 1.0) for view in own}
    parts = []
    for check in shared.checks.values():
        if check.loads == chunk.loads and check.name in (chunk.utilisations or shared.checks):
            tasks = [task for task in shared.tasks[chunk.batch] if task.check == check.name]
            run = _CheckRun(check, tasks, chunk, cycle_caches, cycle_cache, selector)
            if not tasks:
                parts.append(_left_out(check, chunk))
            elif chunk.utilisations:
                parts.append(run.load_factors(chunk.utilisations[check.name]))
            else:
                parts.append(
                    run.part(
                        selector.loads, Recorder(tracing, wants_life=True), load_factor=shared.load_factor
                    )
                )
    for used in cycle_caches.values():
        _refuse_incredible(used, chunk)
    return parts


def _left_out(check: Check, chunk: Chunk) -> Part:
    nothing, recorder = np.zeros(len(chunk.points)), Recorder()
    what = f"the detail {chunk.detail}" if chunk.detail in check.leave_out else "what is not on a shear panel"
    recorder.remark("left-out", f"the check leaves out {what}", nothing == 0)
    numbers = {"utilisation": nothing} | ({"load_factor": nothing + np.nan} if chunk.utilisations else {})
    return Part(check.name, chunk.points, numbers, recorder, {}, Criteria.of(nothing), nothing)


@cache
def _keep_freed_memory() -> None:
    """Once glibc has seen a large block freed, it stops handing every chunk's memory back to the system.

    Mapping that memory anew took a fifth of a run. The block itself is never touched.
    """
    np.empty(31 * 2**20, np.uint8)


@dataclass(frozen=True)
class _CheckRun:
    check: Check
    tasks: Sequence[Task]
    chunk: Chunk
    cycle_caches: Mapping[View, CycleCache]
    cycle_cache: Callable[[View, float], CycleCache]
    selector: Selector

    def part(self, loads: Loads, recorder: Recorder, *, load_factor: bool) -> Part:
        recorder.rests_on.update({provision.name: provision for provision in loads.rests_on})
        by_site, deciding, recorders = {}, {}, {}
        for task in self.tasks:
            # Remarks and steps gather in the one recorder; what is in doubt is kept by site.
            recorders[task.view.site] = own = replace(recorder, doubts=[], unclassed={})
            outcome, deciding[task.view.site] = self._recorded(task, loads, own)
            by_site[task.view.site] = _numbers(outcome, loads)
        numbers = _worse_of(by_site["toe"], by_site["throat"]) if len(by_site) > 1 else by_site["toe"]
        if load_factor:
            numbers["load_factor"] = self._search(numbers["utilisation"])
        scales = Scales(self.check.standard, self.tasks, self.chunk, self.cycle_cache)
        weighed = scales.weigh(self.check.name, numbers["utilisation"], recorders)
        if weighed:
            numbers["worst_case"] = weighed.together
        criteria = deciding["toe"]
        if "throat" in deciding:
            criteria = criteria.replaced(numbers["throat"] > numbers["toe"], deciding["throat"])
        doubts = weighed.each if weighed else {}
        own_cache = self.cycle_caches[self.tasks[0].view]
        spans = own_cache.once("spans", lambda: _largest_range(Loading(own_cache)))
        welds = self.chunk.welds
        bounds = None if welds is None else screened(self._utilisation_at, numbers["utilisation"], welds)
        return Part(self.check.name, self.chunk.points, numbers, recorder, doubts, criteria, spans, bounds)

    def load_factors(self, utilisation: FloatArray) -> Part:
        numbers = {"load_factor": self._search(utilisation)}
        return Part(self.check.name, self.chunk.points, numbers, Recorder(), {}, Criteria.of(utilisation))

    def _recorded(self, task: Task, loads: Loads, recorder: Recorder) -> tuple[Outcome, Criteria]:
        prepared, standard = self.chunk.stresses[task.view], self.check.standard
        first_step, first_diagram = len(recorder.steps), len(recorder.diagrams)
        recorder.section = "factors"
        recorder.rests_on.update({provision.name: provision for provision in prepared.rests_on})
        recorder.steps += prepared.steps if recorder.tracing else []
        recorder.remark("note", task.note, np.full(len(self.chunk.points), bool(task.note)))
        for text, where in prepared.cautions.items():
            recorder.remark("warning", text, where)
        loading = Loading(self.cycle_caches[task.view])
        case: Case[Any, Any] = Case(task.setup, self.chunk.thickness, loading, recorder)
        outcome = self._outcome(task, case)
        criteria = account_for(outcome, standard, case)
        if task.setup.material.metal not in standard.metals:
            everywhere = np.ones(len(self.chunk.points), dtype=bool)
            recorder.remark(
                "out-of-scope", f"the standard does not cover {task.setup.material.metal}", everywhere
            )
        if loads.doubt_on_means and means_mattered(loading):
            recorder.remark("warning", loads.doubt_on_means, np.ones(len(self.chunk.points), dtype=bool))
        if was_counted(loading):
            recorder.doubts += self.chunk.doubts_if_counted
            # Such a sum has allowed for its parts' acting at once.
            if not (isinstance(loads, LoadSum) and loads.backgrounds):
                _warn_of_uncounted_changes(self.cycle_caches[task.view], recorder)
        if len(self.tasks) > 1:
            records: list[tuple[list[Any], int]] = [
                (recorder.steps, first_step),
                (recorder.diagrams, first_diagram),
            ]
            for items, first in records:
                items[first:] = [
                    replace(item, section=f"{task.view.site}: {item.section}") for item in items[first:]
                ]
        # A direction without stress has no number, whether or not another point of the chunk has such stress.
        components = {
            direction: np.where(loading.carries(direction) | (values > 0), values, np.nan)
            for direction, values in outcome.components.items()
        }
        return replace(outcome, components=components), criteria

    def _outcome(self, task: Task, case: Case[Any, Any]) -> Outcome:
        standard = self.check.standard
        try:
            outcome = standard.check(case)
        except InputError as error:
            place = f"checks.{self.check.name}, {error.place or task.setup.place}"
            raise InputError(error.problem, file=error.file, place=place, cure=error.cure) from None
        for name in ("utilisation", "damage"):
            values = getattr(outcome, name)
            if values is not None and (
                np.shape(values) != self.chunk.thickness.shape
                or np.count_nonzero(np.isfinite(values) & (values >= 0)) < len(values)
            ):
                _refuse_incredible(self.cycle_caches[task.view], self.chunk)
                raise PluginError(
                    f"the standard {standard.id} gave a {name} that is not a finite, positive number for "
                    f"each point of {task.setup.place}. Report this to its author."
                )
        return outcome

    def _search(self, utilisation: FloatArray) -> FloatArray:
        """Most points are found in a few trials. The rest go on by themselves, unless that means counting anew."""
        if isinstance(self.selector.loads, Histories):
            return factor_to_limit(self._utilisation_at, utilisation)
        run, rows = self, np.arange(len(utilisation))

        def at(factor: FloatArray) -> FloatArray:
            nonlocal run, rows
            # The search leaves the factor at 1 where it is done.
            left = np.flatnonzero(factor != 1)
            if len(rows) >= _WORTH_NARROWING and 0 < len(left) <= len(rows) // 4:
                run, rows = self._narrowed(left), left
            found = utilisation.copy()
            found[rows] = run._utilisation_at(factor[rows])
            return found

        return factor_to_limit(at, utilisation)

    def _narrowed(self, rows: IntArray) -> "_CheckRun":
        chunk = self.chunk.for_trials_at(rows)
        caches = {
            task.view: self.selector.select_prepared(chunk.points, chunk.stresses[task.view], np.ones(3))
            for task in self.tasks
        }
        return replace(self, chunk=chunk, cycle_caches=caches)

    def _utilisation_at(self, factor: FloatArray) -> FloatArray:
        outcomes = (
            self._outcome(
                task,
                Case(
                    task.setup,
                    self.chunk.thickness,
                    Loading(self.cycle_caches[task.view], factor),
                    Recorder(keeps_remarks=False),
                ),
            )
            for task in self.tasks
        )
        return reduce(np.maximum, (outcome.utilisation for outcome in outcomes))


def _largest_range(loading: Loading) -> FloatArray:
    return reduce(np.maximum, (loading.envelope(direction).stress_range for direction in DIRECTIONS))


def _numbers(outcome: Outcome, loads: Loads) -> dict[str, FloatArray]:
    numbers: dict[str, FloatArray | None] = {
        "utilisation": outcome.utilisation,
        "damage": outcome.damage,
        "turn_of_axes": outcome.turn_of_axes,
        **{str(direction): values for direction, values in outcome.components.items()},
    }
    if outcome.interaction:
        numbers |= {
            "interaction": outcome.interaction.left_side,
            "interaction_limit": outcome.interaction.limit,
        }
    if outcome.life_factor is not None:
        with np.errstate(over="ignore"):
            numbers["life_repeats"] = outcome.life_factor * loads.repeats
            if loads.years:
                numbers["life_years"] = years = outcome.life_factor * loads.years
                numbers["remaining_years"] = years - loads.years_in_service
    if outcome.inspection_factor is not None:
        numbers["inspection_repeats"] = outcome.inspection_factor * loads.repeats
        numbers["inspection_years"] = outcome.inspection_factor * loads.years if loads.years else None
    return {name: values for name, values in numbers.items() if values is not None}


def _worse_of(toe: Mapping[str, FloatArray], throat: Mapping[str, FloatArray]) -> dict[str, FloatArray]:
    throat_governs = throat["utilisation"] > toe["utilisation"]
    numbers = {}
    for name in {*toe, *throat}:
        both = toe.get(name, np.nan), throat.get(name, np.nan)
        if name == "damage":
            numbers[name] = np.fmax(*both)
        elif name.endswith(("_repeats", "_years")):
            numbers[name] = np.fmin(*both)
        else:
            numbers[name] = np.where(throat_governs, both[1], both[0])
    return numbers | {"toe": toe["utilisation"], "throat": throat["utilisation"]}


def _warn_of_uncounted_changes(cycle_cache: CycleCache, recorder: Recorder) -> None:
    if len(cycle_cache.states.groups) < 2:
        return
    by_group = [cycle_cache.extremes(COMPONENTS[direction]) for direction in DIRECTIONS]
    overall = np.array([extremes.highest.max(axis=0) - extremes.lowest.min(axis=0) for extremes in by_group])
    within = np.array([extremes.stress_range.max(axis=0) for extremes in by_group])
    notable = overall > _MINOR_COMPONENT * overall.max(axis=0)
    recorder.remark(
        "warning",
        "the range over all load states is over 20 % above that of any group, and changes between groups are "
        "not counted; if they occur, add a group for them",
        (notable & (overall > _ENVELOPE_OVER_GROUPS * within)).any(axis=0),
    )


def _refuse_incredible(cycle_cache: CycleCache, chunk: Chunk) -> None:
    largest = Loading(cycle_cache).largest_magnitude()
    if not (credible := largest <= LARGEST_CREDIBLE_STRESS).all():
        point = int(credible.argmin())
        raise InputError(
            f"the stress at the point '{chunk.names[point]}' reaches {largest[point]:g} MPa",
            place=f"loads.{chunk.loads}",
            cure="Check stress_unit, and that the loads are in the units of the unit load cases (N or kN).",
        )
