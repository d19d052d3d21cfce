"""The stress states of histories, which are too many to hold."""

import weakref
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray
from weldlife._base.once import once
from weldlife._stress.cycles.counting.batch import (
    count_rows,
    have_opposite_signs,
    largest_principal,
    row_extremes,
)
from weldlife._stress.cycles.counting.layout import ROUNDING
from weldlife._stress.cycles.sets import Counts, RecordCycles
from weldlife._stress.loads.kinds import Record
from weldlife._stress.states.groups import Groups
from weldlife._stress.states.interface import (
    DEVIATOR,
    LARGEST_TURN,
    MOST_STATES_PAIRED,
    CyclesAndExtremes,
    FewStates,
    States,
    most_tensile,
    turn_within_strip,
)
from weldlife._stress.states.measure import Envelope
from weldlife._stress.states.of_one_case import OneCaseStates

_BLOCK = 8192
_STEPS_PROBED = 2048
_SURELY_NO_ROUNDING = 1e-3
"""MPa."""


class Counted(NamedTuple):
    cycles: RecordCycles
    extremes: Envelope


def count_record(weights: FloatArray, record: Record) -> Counted:
    ranges, means, slices, lowest, highest = count_rows(weights, record.samples, record.residue)
    cycles = RecordCycles(ranges, means, slices, record.repeats)
    return Counted(cycles, Envelope(lowest, highest))


class Channels:
    """What is known of a record's samples, whichever points they serve. Chunks share it."""

    def __init__(self, record: Record) -> None:
        self.samples = record.samples
        self._record = record
        self._counted: dict[int, Counted] = {}
        self._spare: list[FloatArray] = []

    def lend_room(self, size: int, to: object) -> FloatArray:
        """An array that goes to a later chunk once `to` is gone, since fresh memory is slow."""
        try:
            room = self._spare.pop()
        except IndexError:
            room = np.empty(0)
        room = room if len(room) == size else np.empty(size)
        weakref.finalize(to, self._spare.append, room)
        return room

    @once
    def probe(self) -> FloatArray:
        """Some steps from all over the record. What they prove need not be sought in the rest."""
        return np.ascontiguousarray(self.samples[:: len(self.samples) // _STEPS_PROBED | 1])

    @once
    def in_use(self) -> BoolArray:
        found = np.asarray(self.probe.any(axis=0))
        return found if found.all() else np.asarray(self.samples.any(axis=0))

    @once
    def scatter(self) -> FloatArray:
        """The covariance of the channels, times the number of steps."""
        centre = self.samples.mean(axis=0)
        blocks = (
            self.samples[start : start + _BLOCK] - centre for start in range(0, len(self.samples), _BLOCK)
        )
        return np.asarray(sum(block.T @ block for block in blocks))

    @once
    def few_states(self) -> FloatArray | None:
        """The different rows, if they are few, as in a block programme."""
        rows = self.samples[:0]
        start, size = 0, 4 * MOST_STATES_PAIRED
        while start < len(self.samples):
            rows = np.unique(np.concatenate([rows, self.samples[start : start + size]]), axis=0)
            if len(rows) > MOST_STATES_PAIRED:
                return None
            start, size = start + size, _BLOCK
        return rows

    def counted(self, channel: int) -> Counted:
        if channel not in self._counted:
            column = replace(self._record, samples=self.samples[:, [channel]])
            self._counted[channel] = count_record(np.ones((1, 1)), column)
        return self._counted[channel]


class HistoryStates(States):
    """The states of records, each a group."""

    def __init__(self, records: Sequence[Record], channels: Sequence[Channels]) -> None:
        self.records = records
        self.channels = channels
        self.groups = [record.name for record in records]
        loaded = [r.weights[:, :, c.in_use].any(axis=2) for r, c in zip(records, channels, strict=True)]
        self.loaded = np.any(loaded, axis=0).T

    def _rows(self, weights: FloatArray) -> list[FloatArray]:
        """For each record, the measure's weights [point, channel]."""
        return [(record.weights * weights.T[:, :, None]).sum(axis=1) for record in self.records]

    def measured(self, weights: FloatArray) -> CyclesAndExtremes:
        counted = [count_record(*pair) for pair in zip(self._rows(weights), self.records, strict=True)]
        lowest, highest = np.array([part.extremes for part in counted]).swapaxes(0, 1)
        cycles = Counts(
            tuple(part.cycles for part in counted), np.ones(lowest.shape[1]), np.zeros(lowest.shape)
        )
        return CyclesAndExtremes(cycles, Envelope(lowest, highest))

    def extremes(self, weights: FloatArray) -> Envelope:
        pairs = zip(self._rows(weights), self.records, strict=True)
        return Envelope(
            *np.array([row_extremes(rows, record.samples) for rows, record in pairs]).swapaxes(0, 1)
        )

    @once
    def _few(self) -> FewStates | None:
        values, members, start = [], [], 0
        for record, channels in zip(self.records, self.channels, strict=True):
            if (rows := channels.few_states) is None:
                return None
            values.append((record.weights @ rows.T).transpose(1, 2, 0))
            members.append(np.arange(start, start + len(rows)))
            start += len(rows)
        return FewStates(
            np.concatenate(values, axis=1), Groups(self.groups, members), np.zeros((len(members), 1))
        )

    def _find_scatter(self) -> FloatArray:
        pairs = zip(self.records, self.channels, strict=True)
        return np.asarray(sum(r.weights @ c.scatter @ r.weights.transpose(0, 2, 1) for r, c in pairs))

    def _strip_over(self, samples: Sequence[FloatArray], points: BoolArray) -> FloatArray:
        """[(length, width), point] of some points, over some samples of each record."""
        sizes = []
        for axis in self._strip_axes:
            pairs = zip(self._rows(axis), samples, strict=True)
            spans = [Envelope(*row_extremes(rows[points], steps)).stress_range for rows, steps in pairs]
            sizes.append(np.max(spans, axis=0))
        return np.array(sizes)

    @once
    def _strip_so_far(self) -> tuple[FloatArray, BoolArray]:
        """The strip, and the points for which it holds the probes only."""
        probed = np.ones(self.loaded.shape[1], dtype=bool)
        return self._strip_over([channels.probe for channels in self.channels], probed), probed

    def turn_of_axes(self, smallest_change: FloatArray) -> FloatArray:
        if self._few:
            return self._few.turn_of_axes(smallest_change)
        strip, probed = self._strip_so_far
        # More steps only widen the strip, so where the probes reach the largest turn, that is the answer.
        least_turn = turn_within_strip(strip, np.maximum(smallest_change, _SURELY_NO_ROUNDING))
        if (unsure := probed & (least_turn < LARGEST_TURN)).any():
            strip[:, unsure] = self._strip_over([record.samples for record in self.records], unsure)
            probed[unsure] = False
        return turn_within_strip(strip, smallest_change)

    def spread_of_changes(self, smallest_change: FloatArray, limit: float) -> FloatArray:
        if self._few:
            return self._few.spread_of_changes(smallest_change, limit)
        return super().spread_of_changes(smallest_change, limit)

    def have_opposite_signs(self, tolerance: FloatArray) -> BoolArray:
        found = np.zeros(len(tolerance), dtype=bool)
        for record, channels in zip(self.records, self.channels, strict=True):
            for samples in (channels.probe, record.samples):
                found[~found] = have_opposite_signs(record.weights[~found, :2], samples, tolerance[~found])
        return found

    def always_opposed(self) -> BoolArray:
        return self._few.always_opposed() if self._few else super().always_opposed()

    def only_at(self, points: BoolArray) -> States | None:
        if points.mean() > 0.5:  # What is found for all points serves other checks too.
            return None
        records = [replace(record, weights=record.weights[points]) for record in self.records]
        return HistoryStates(records, self.channels)

    def shear_on_any_axes(self) -> FloatArray:
        """Its root mean square on the axes where that is least."""
        least = np.linalg.eigvalsh(DEVIATOR @ self._scatter @ DEVIATOR.T)[:, 0]
        return np.asarray(np.sqrt(least.clip(0) / sum(len(record.samples) for record in self.records)) / 2)

    def principal_state(self) -> FloatArray:
        states = np.array([largest_principal(record.weights, record.samples) for record in self.records])
        return most_tensile(states.transpose(2, 0, 1), ROUNDING * np.abs(states).max(axis=(0, 2)))

    def of_load_cases(self, numbers: Sequence[int]) -> States:
        if len(numbers) == len(self.records) == 1:
            return self._of_one_case(numbers[0])
        kept = np.isin(np.arange(self.records[0].weights.shape[2]), numbers)
        records = [replace(record, weights=record.weights * kept) for record in self.records]
        return HistoryStates(records, self.channels)

    def _of_one_case(self, number: int) -> States:
        """Every point sees the same signal, which is counted once."""
        counted, (lowest, highest) = self.channels[0].counted(number)
        return OneCaseStates(
            np.ascontiguousarray(self.records[0].weights[:, :, number].T),
            self.groups,
            Envelope(lowest[None], highest[None]),
            lambda gain: Counts((counted,), gain, np.zeros((1, len(gain)))),
        )
