"""The worst of many measures, found without a Miner sum for each."""

from collections.abc import Sequence
from functools import partial, reduce
from weakref import proxy

import numpy as np

from weldlife._base.arrays import FloatArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.bounds import is_continuous
from weldlife._stress.cycles.sets import Counts
from weldlife._stress.cycles.steps import Steps, StepTable
from weldlife._stress.states.cycle_cache import CycleCache
from weldlife._stress.states.fan import Fan
from weldlife._stress.states.interface import FewStates
from weldlife._stress.states.measure import Envelope, Measure
from weldlife._stress.states.of_histories import Counted, HistoryStates

_FEWEST_STEPS = 8000
_FEWEST_MEASURES = 7
"""With fewer of either, to count every measure costs less than to rule some out."""
_MOST_GROUPS_AT_ONCE = 4
_WIDEST_RANGE = 1e6
"""In MPa, far above any that a job may have."""
_MOST_DIGITS = 280


def worst_damage(
    cache: CycleCache, measures: Sequence[Measure], curve: SNCurve, scale: FloatArray
) -> FloatArray | None:
    """[group, point]: the highest Miner sum along any of the measures; None where each must be summed."""
    if not is_continuous(curve):
        return None
    if isinstance(cache.states, FewStates):
        # A group is one cycle, so its widest measure is its worst.
        widest = cache.once(("widest", *_keys(measures)), lambda: _widest_steps(cache, measures))
        return widest.counts * curve.damage_per_cycle(widest.ranges * scale)
    shared, by_point = _split(cache, measures)
    if _may_overflow(curve, scale) or not (fans := _fans(cache, shared)):
        return None
    found = np.array([fan.worst_damage(shared, curve, scale) for fan in fans])
    return reduce(
        np.maximum, (cache.cycles(own).damage(curve, scale, None, False) for own in by_point), found
    )


def largest_range(cache: CycleCache, measures: Sequence[Measure]) -> FloatArray:
    """The largest range over all states along any of the measures."""

    def find() -> FloatArray:
        if found := _all_at_once(cache, measures):
            return found[1]
        shared, by_point = _split(cache, measures)
        if len(cache.states.groups) == 1 and not by_point and (fans := _fans(cache, shared)):
            return fans[0].largest_range(shared)
        return reduce(np.maximum, (cache.envelope(measure).stress_range for measure in measures))

    return cache.once(("largest range", *_keys(measures)), find)


def _may_overflow(curve: SNCurve, scale: FloatArray) -> bool:
    """A flat curve under a far trial for a load factor. Bounds that are not numbers rule nothing out or in."""
    flattest = max(segment.slope for segment in curve.segments)
    return bool(flattest * np.log10(_WIDEST_RANGE * scale.max(initial=1.0)) > _MOST_DIGITS)


def _keys(measures: Sequence[Measure]) -> list[bytes]:
    return [measure.weights.tobytes() for measure in measures]


def _widest_steps(cache: CycleCache, measures: Sequence[Measure]) -> StepTable:
    if found := _all_at_once(cache, measures):
        return found[0]
    ranges, counts = np.zeros((2, 1, 1))
    for steps in map(cache.cycles, measures):
        assert isinstance(steps, Steps)
        ranges, counts = np.maximum(ranges, steps.steps.ranges * steps.size), steps.steps.counts
    return StepTable(ranges, counts)


def _all_at_once(cache: CycleCache, measures: Sequence[Measure]) -> tuple[StepTable, FloatArray] | None:
    """For few groups, where to take the measures one by one costs more than their arithmetic."""
    states = cache.states
    if not isinstance(states, FewStates) or len(states.groups) > _MOST_GROUPS_AT_ONCE:
        return None
    present = states.loaded.any(axis=1)
    if len(measures) < _FEWEST_MEASURES or present.sum() < 2 or any(own.weights.ndim > 1 for own in measures):
        return None
    return cache.once(
        ("at once", *_keys(measures)),
        lambda: states.widest(np.array([own.weights for own in measures]) * present),
    )


def _split(cache: CycleCache, measures: Sequence[Measure]) -> tuple[FloatArray, list[Measure]]:
    """The weights [measure, direction] that all points share, without repeats, and the other measures."""
    present = cache.states.loaded.any(axis=1)
    shared = (measure.weights * present + 0.0 for measure in measures if measure.weights.ndim == 1)
    different = {weights.tobytes(): weights for weights in shared if weights.any()}
    return np.array(list(different.values())), [measure for measure in measures if measure.weights.ndim > 1]


def _fans(cache: CycleCache, weights: FloatArray) -> list[Fan]:
    """One for each record of a long history with stress in several directions; otherwise none."""
    states = cache.states
    if (
        not isinstance(states, HistoryStates)
        or len(weights) < _FEWEST_MEASURES
        or np.count_nonzero(weights.any(axis=0)) < 2
        or sum(len(record.samples) for record in states.records) < _FEWEST_STEPS * len(states.records)
    ):
        return []
    # A cycle of references would keep the chunk's cycles until the garbage is next collected.
    owner = proxy(cache)
    return cache.once(
        "fans",
        lambda: [
            Fan(
                record,
                states.channels[group],
                len(states.records),
                partial(_component, owner, group),
                partial(CycleCache.go_on, owner),
            )
            for group, record in enumerate(states.records)
        ],
    )


def _component(cache: CycleCache, group: int, weights: FloatArray) -> Counted | None:
    """Other checks count the components too."""
    if np.count_nonzero(weights) != 1 or weights.sum() != 1:
        return None
    counts, extremes = cache.cycles(Measure(weights)), cache.extremes(Measure(weights))
    assert isinstance(counts, Counts)
    return Counted(counts.records[group], Envelope(extremes.lowest[group], extremes.highest[group]))
