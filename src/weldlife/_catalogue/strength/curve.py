"""S-N curves made of power-law segments."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from weldlife._base.arrays import FloatArray, ratio

_FARTHEST_CROSSING = 30.0
"""The logarithm of a range in MPa. Lines that meet beyond it count as parallel."""
_FEW = 2048


class Segment(NamedTuple):
    """N = constant / range ** slope, from `lower_range` up to the segment before."""

    lower_range: float
    slope: float
    constant: float


def _power(base: FloatArray, exponent: float) -> FloatArray:
    """Several times faster than `**` for the whole slopes of nearly all curves."""
    if exponent not in range(2, 10):
        return base**exponent
    result = base * base
    for _ in range(int(exponent) - 2):
        result *= base
    return result


@dataclass(frozen=True)
class SNCurve:
    """Cycles to failure against stress range in MPa.

    >>> curve = SNCurve.through(71, cycles=2e6, slope=3).with_knee(5e6, slope=5).with_cut_off(1e8)
    >>> curve.life([100, 40, 20]).round()
    array([  715822., 19130593.,       inf])
    """

    segments: tuple[Segment, ...]
    """From high ranges to low. Below the last there is no damage."""
    fatigue_limit: float = 0.0
    """The range that does no harm as long as none is larger. A check applies it; `life` does not."""

    def __post_init__(self) -> None:
        if type(self.segments) is not tuple:
            object.__setattr__(self, "segments", tuple(self.segments))

    @classmethod
    def through(cls, stress_range: float, *, cycles: float, slope: float) -> "SNCurve":
        """One straight line through a point."""
        if not min(stress_range, cycles, slope) > 0:
            raise ValueError("range, cycles and slope of an S-N curve must be positive")
        return cls((Segment(0.0, float(slope), cycles * float(stress_range) ** slope),))

    @property
    def slope(self) -> float:
        """The slope at the highest ranges."""
        return self.segments[0].slope

    def with_knee(self, cycles: float, *, slope: float) -> "SNCurve":
        """A copy that goes on with another slope from `cycles`."""
        return _with_knee(self, float(cycles), float(slope))

    def with_cut_off(self, cycles: float) -> "SNCurve":
        """A copy on which ranges that would last longer than `cycles` do no damage."""
        limit = _range_at(self, float(cycles))
        above = tuple(segment for segment in self.segments if segment.lower_range > limit)
        return replace(self, segments=(*above, self.segments[len(above)]._replace(lower_range=limit)))

    def with_fatigue_limit(self, cycles: float) -> "SNCurve":
        """A copy whose `fatigue_limit` is its range at `cycles`."""
        return replace(self, fatigue_limit=_range_at(self, float(cycles)))

    def scaled(self, factor: float) -> "SNCurve":
        """A copy with every range times `factor`."""
        segments = (Segment(low * factor, m, constant * factor**m) for low, m, constant in self.segments)
        return SNCurve(tuple(segments), self.fatigue_limit * factor)

    def shorter_of(self, other: "SNCurve") -> "SNCurve":
        """At each range the shorter of two lives: this curve bounded by the other."""
        return _joined(self, other, min)

    def longer_of(self, other: "SNCurve") -> "SNCurve":
        """At each range the longer of two lives: this curve turning into a flatter one where they meet."""
        return _joined(self, other, max)

    def damage_per_cycle(self, stress_range: ArrayLike) -> FloatArray:
        """1 / life. NaN stays NaN."""
        ranges = np.asarray(stress_range, dtype=float)
        if ranges.size <= _FEW:
            return (
                self._damage_of_few(ranges) if ranges.ndim else self._damage_of_few(ranges[None]).reshape(())
            )
        damage, unclaimed = np.zeros(ranges.shape), np.ones(ranges.shape, dtype=bool)
        upper = math.inf
        with np.errstate(over="ignore", under="ignore"):
            # Multiplying by a mask is twice as fast as `where`; the clip keeps 0 · ∞ out of it.
            for lower, slope, constant in self.segments:
                on_line, below = _power(ranges.clip(0, upper), slope), ranges < lower
                on_line /= constant
                on_line *= unclaimed & ~below
                damage += on_line
                unclaimed, upper = unclaimed & below, min(upper, lower)
        return damage

    @np.errstate(over="ignore", under="ignore")
    def _damage_of_few(self, ranges: FloatArray) -> FloatArray:
        """The same numbers in a third of the calls, which is what counts here."""
        damage, positive = np.zeros(ranges.shape), np.maximum(ranges, 0)
        for lower, slope, constant in reversed(self.segments):
            below = ranges < lower
            if np.count_nonzero(below) < below.size:
                damage = np.where(below, damage, _power(positive, slope) / constant)
        return damage

    def life(self, stress_range: ArrayLike) -> FloatArray:
        """The cycles to failure; infinite below the cut-off."""
        return ratio(1.0, self.damage_per_cycle(stress_range), otherwise=math.inf)

    def stress_range(self, cycles: ArrayLike) -> FloatArray:
        """The largest range that lasts `cycles`."""
        if isinstance(cycles, float):
            return np.array(_range_at(self, cycles))
        return self._ranges_at(np.asarray(cycles, dtype=float) + 0.0)

    @np.errstate(divide="ignore", over="ignore", under="ignore")
    def _ranges_at(self, life: FloatArray) -> FloatArray:
        ranges = np.array(self.segments[-1].lower_range)
        for lower, slope, constant in reversed(self.segments):
            on_line = np.asarray(constant / life) ** (1 / slope)
            ranges = np.where(on_line >= lower, on_line, ranges)
        return ranges

    def _segment_at(self, stress_range: float) -> Segment | None:
        return next((segment for segment in self.segments if stress_range >= segment.lower_range), None)

    def _join(self, other: "SNCurve", pick: Callable[..., Segment | None]) -> "SNCurve":
        borders = {0.0, *(segment.lower_range for segment in self.segments + other.segments)}
        borders |= {
            (one.constant / two.constant) ** (1 / (one.slope - two.slope))
            for one, two in product(self.segments, other.segments)
            if abs(math.log(one.constant / two.constant)) < _FARTHEST_CROSSING * abs(one.slope - two.slope)
        }
        segments: list[Segment] = []
        for upper, lower in pairwise(sorted({*borders, 2 * max(borders) + 1}, reverse=True)):
            inside = (upper + lower) / 2
            chosen = pick(
                self._segment_at(inside),
                other._segment_at(inside),
                key=lambda line, at=inside: (
                    math.log(line.constant) - line.slope * math.log(at) if line else math.inf
                ),
            )
            if chosen is None:
                break
            if segments and segments[-1][1:] == chosen[1:]:
                segments.pop()
            segments.append(chosen._replace(lower_range=lower))
        return replace(self, segments=tuple(segments))


# A check builds its curves anew for every chunk, and for every trial of a search.
_joined = lru_cache(maxsize=1024)(SNCurve._join)


@lru_cache(maxsize=1024)
def _range_at(curve: SNCurve, cycles: float) -> float:
    return float(curve._ranges_at(np.array(cycles)))


@lru_cache(maxsize=1024)
def _with_knee(curve: SNCurve, cycles: float, slope: float) -> SNCurve:
    beyond = SNCurve.through(_range_at(curve, cycles), cycles=cycles, slope=slope)
    return replace(curve, segments=curve.with_cut_off(cycles).segments + beyond.segments)
