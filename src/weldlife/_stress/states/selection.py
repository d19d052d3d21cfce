"""From loads of any kind to the states at a chunk of points."""

import threading
from dataclasses import replace
from functools import cache, cached_property
from typing import Any

import numpy as np

from weldlife._base.arrays import DIRECTIONS, FloatArray, IntArray
from weldlife._base.errors import PluginError
from weldlife._stress.loads.kinds import (
    Combinations,
    CombinationsWithoutMeans,
    Histories,
    Loads,
    Record,
    Spectrum,
)
from weldlife._stress.model.stress_path import Prepared
from weldlife._stress.states.cycle_cache import CycleCache
from weldlife._stress.states.groups import Groups
from weldlife._stress.states.interface import MOST_STATES_PAIRED, FewStates, States
from weldlife._stress.states.of_combinations import CombinedStates
from weldlife._stress.states.of_histories import Channels, HistoryStates

_VALUES_PER_CHUNK = 240_000
"""States times points: enough to outweigh the Python of a check, for which threads queue."""


class Selector:
    """Gives the states of any points under one set of loads."""

    def __init__(self, loads: Loads) -> None:
        if not isinstance(loads, Combinations | Spectrum | Histories):
            raise PluginError(f"{type(loads).__name__} is none of Combinations, Spectrum and Histories")
        self.loads = loads
        self._channels: dict[str, Channels] = {}
        self._lock = threading.Lock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Selector, (self.loads,)

    @cached_property
    def _groups(self) -> Groups:
        assert isinstance(self.loads, Combinations)
        members: dict[str, list[int]] = {}
        for state, group in enumerate(self.loads.groups):
            members.setdefault(group, []).append(state)
        return Groups(list(members), [np.array(states) for states in members.values()])

    @cached_property
    def _points_of_histories(self) -> int:
        """Kept, since the loads may probe their samples for it."""
        assert isinstance(self.loads, Histories)
        return self.loads.points_per_chunk()

    def points_per_chunk(self) -> int:
        if isinstance(self.loads, Histories):
            return self._points_of_histories
        if isinstance(self.loads, Spectrum):
            return max(1, _VALUES_PER_CHUNK // (2 * len(self.loads.names)))
        sizes = np.array([len(states) for states in self._groups.members])
        states, changes = len(sizes) * sizes.max(), (np.minimum(sizes, MOST_STATES_PAIRED) ** 2).sum() // 2
        return int(max(1, min(_VALUES_PER_CHUNK // states, 8 * _VALUES_PER_CHUNK // max(1, changes))))

    def select(self, points: IntArray, unit_stresses: FloatArray | None, gain: FloatArray) -> CycleCache:
        """`unit_stresses` are [point, direction, load case]; `gain` [point, direction] scales them."""
        loads = self.loads
        if isinstance(loads, Spectrum):
            unknown = DIRECTIONS if loads.means is None else loads.unknown_means
            return CycleCache(_spectrum_states(loads, points, gain), unknown_means=unknown)
        if isinstance(loads, Histories):
            records = self.records(points, unit_stresses, gain)
            return CycleCache(HistoryStates(records, list(map(self._channels_of, records))), loads.load_cases)
        assert isinstance(loads, Combinations)
        assert unit_stresses is not None
        by_case = np.ascontiguousarray((unit_stresses * gain[:, :, None]).transpose(1, 2, 0))
        cycles = loads.cycles[self._groups.ranks[0]][:, None]
        states = CombinedStates(loads.factors, by_case, self._groups, cycles)
        return CycleCache(
            states, loads.load_cases, DIRECTIONS if isinstance(loads, CombinationsWithoutMeans) else ()
        )

    def select_prepared(self, points: IntArray, given: Prepared, gain: FloatArray) -> CycleCache:
        """With a further `gain` [direction], and with the membrane stress at hand if the bending part is known."""
        whole, values, bending = (
            self.select(points, given.values, given.gain * gain),
            given.values,
            given.bending,
        )
        if values is not None and bending is not None:
            whole.membrane = cache(lambda: self.select(points, values - bending, given.gain * gain))
        return whole

    def records(self, points: IntArray, unit_stresses: FloatArray | None, gain: FloatArray) -> list[Record]:
        """The histories of the points; none for other kinds of load."""
        if not isinstance(self.loads, Histories):
            return []
        records = self.loads.records(points, unit_stresses)
        return [replace(record, weights=record.weights * gain[:, :, None]) for record in records]

    def _channels_of(self, record: Record) -> Channels:
        with self._lock:
            known = self._channels.get(record.name)
            if known is None or known.samples is not record.samples:
                known = self._channels[record.name] = Channels(record)
            return known


def _spectrum_states(spectrum: Spectrum, points: IntArray, gain: FloatArray) -> States:
    def of_points(values: FloatArray) -> FloatArray:
        return values[points] if len(values) > 1 else np.repeat(values, len(points), axis=0)

    cycles, ranges = of_points(spectrum.cycles), of_points(spectrum.ranges)
    means = np.zeros(ranges.shape) if spectrum.means is None else of_points(spectrum.means)
    # A step without cycles must not widen the envelope: it becomes a copy of a step that has some.
    steps = np.arange(cycles.shape[1])
    stand_in = np.where(cycles > 0, steps, cycles.argmax(axis=1)[:, None])[:, :, None]
    scale = (gain * cycles.any(axis=1, keepdims=True))[:, None, :]
    ranges, means = (np.take_along_axis(values, stand_in, axis=1) * scale for values in (ranges, means))
    values = np.concatenate([means - ranges / 2, means + ranges / 2], axis=1).transpose(2, 1, 0)
    members = list(np.stack([steps, steps + len(steps)], axis=1))
    return FewStates(np.ascontiguousarray(values), Groups(spectrum.names, members), cycles.T)
