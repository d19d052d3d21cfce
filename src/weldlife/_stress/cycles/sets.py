"""How cycles are held: the interface, and cycles counted from records."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._catalogue.strength.mean_stress import MeanStressRule
from weldlife._stress.cycles.counting.batch import largest_cycles, miner_sums


class CycleSets(ABC):
    """The cycles of one measure at some points. Arrays are [group or cycle, point]."""

    @abstractmethod
    def damage(
        self, curve: SNCurve, scale: FloatArray, rule: MeanStressRule | None, signless: bool
    ) -> FloatArray:
        """The Miner sum of each group."""

    @abstractmethod
    def power_sum(self, slope: float, scale: FloatArray) -> FloatArray:
        """Σ count · (range · scale)^slope over all groups. Once known, it costs little for another scale."""

    @abstractmethod
    def candidates(self, rule: MeanStressRule | None, signless: bool) -> tuple[FloatArray, FloatArray]:
        """Range and mean of each group's cycle of largest equivalent range."""

    def largest(self) -> tuple[FloatArray, FloatArray]:
        """Range and mean of the largest cycle of all groups."""
        ranges, means = self.candidates(None, False)
        pick = ranges.argmax(axis=0), np.arange(ranges.shape[1])
        return ranges[pick], means[pick]

    @abstractmethod
    def total(self) -> FloatArray:
        """The number of cycles at each point."""

    @abstractmethod
    def table(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """Ranges, means and counts, filled up with zeros."""

    @abstractmethod
    def changed(self, gain: FloatArray, shift: FloatArray | float = 0.0) -> "CycleSets":
        """The cycles of the stress times `gain` [point] plus `shift` [group, point]."""

    def moved(self, own_means: Callable[[], FloatArray], means: FloatArray) -> "CycleSets":
        """The cycles with the middle of each group moved from `own_means()` to `means`."""
        return self.changed(np.ones(means.shape[1]), means - own_means())

    @property
    @abstractmethod
    def nbytes(self) -> int: ...


@dataclass(frozen=True)
class RecordCycles:
    """The rainflow cycles of one record. Point i has the cycle set i; one set holds for all."""

    ranges: FloatArray
    means: FloatArray
    slices: IntArray
    repeats: float
    _power_sums: dict[float, FloatArray] = field(default_factory=dict)
    _largest: list[IntArray] = field(default_factory=list)

    def slices_of(self, points: int) -> IntArray:
        return np.broadcast_to(self.slices, (3, points))

    def power_sum(self, slope: float) -> FloatArray:
        """Σ count · range^slope. Kept, since a factor on the stress comes out of this sum."""
        if slope not in self._power_sums:
            cycles = (self.ranges, self.means, self.slices)
            self._power_sums[slope] = miner_sums(*cycles, 1.0, 0.0, 1.0, [(0.0, slope, 1.0)], (), False)
        return self._power_sums[slope]

    def largest(self) -> IntArray:
        """The index of each point's largest range."""
        if not self._largest:
            found = largest_cycles(self.ranges, self.means, self.slices, 1.0, 0.0, (), False)
            self._largest.append(found)
        return self._largest[0]

    def total(self) -> FloatArray:
        starts, halves, stops = self.slices
        return np.asarray((halves - starts + 0.5 * (stops - halves)) * self.repeats)


@dataclass(frozen=True)
class Counts(CycleSets):
    """Counted records, each a group. Gain and shift are applied on use, so that copies cost nothing."""

    records: tuple[RecordCycles, ...]
    gain: FloatArray
    shift: FloatArray

    def damage(
        self, curve: SNCurve, scale: FloatArray, rule: MeanStressRule | None, signless: bool
    ) -> FloatArray:
        lower, slope, constant = curve.segments[0]
        if rule is None and lower == 0:
            weight = (np.abs(self.gain) * scale) ** slope / constant
            return np.array([part.repeats * part.power_sum(slope) * weight for part in self.records])
        pieces = rule.pieces if rule else ()
        sums = []
        for part, shift in zip(self.records, self.shift, strict=True):
            cycles = (part.ranges, part.means, part.slices_of(len(self.gain)))
            sums.append(
                part.repeats * miner_sums(*cycles, self.gain, shift, scale, curve.segments, pieces, signless)
            )
        return np.array(sums)

    def power_sum(self, slope: float, scale: FloatArray) -> FloatArray:
        total = sum(part.repeats * part.power_sum(slope) for part in self.records)
        return np.asarray(total * (np.abs(self.gain) * scale) ** slope)

    def candidates(self, rule: MeanStressRule | None, signless: bool) -> tuple[FloatArray, FloatArray]:
        ranges, means = np.zeros((2, *self.shift.shape))
        for group, (part, shift) in enumerate(zip(self.records, self.shift, strict=True)):
            if not len(part.ranges) or not part.repeats:
                continue
            if rule:
                cycles = (part.ranges, part.means, part.slices_of(len(self.gain)))
                index = largest_cycles(*cycles, self.gain, shift, rule.pieces, signless)
            else:
                index = part.largest()
            ranges[group] = np.where(index >= 0, part.ranges[index], 0.0) * np.abs(self.gain)
            means[group] = part.means[index] * self.gain + shift
        return ranges, means

    def largest(self) -> tuple[FloatArray, FloatArray]:
        if len(self.records) > 1:
            return super().largest()
        ranges, means = self.candidates(None, False)
        return ranges[0], means[0]

    def total(self) -> FloatArray:
        return np.asarray(sum(part.total() for part in self.records) * (self.gain != 0))

    def table(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        blocks = []
        for part, shift in zip(self.records, self.shift, strict=True):
            starts, halves, stops = part.slices_of(len(self.gain))
            index = starts + np.arange((stops - starts).max())[:, None]
            real = (index < stops) & (self.gain != 0) & (part.repeats > 0)
            index = np.where(real, index, 0)
            columns = (
                part.ranges[index] * np.abs(self.gain),
                part.means[index] * self.gain + shift,
                np.where(index < halves, 1.0, 0.5) * part.repeats,
            )
            blocks.append(np.array(columns) * real)
        ranges, means, counts = np.concatenate([*blocks, np.zeros((3, 1, len(self.gain)))], axis=1)
        return ranges, means, counts

    def changed(self, gain: FloatArray, shift: FloatArray | float = 0.0) -> "Counts":
        return Counts(self.records, self.gain * gain, self.shift * gain + shift)

    @property
    def nbytes(self) -> int:
        return sum(part.ranges.nbytes + part.means.nbytes for part in self.records)
