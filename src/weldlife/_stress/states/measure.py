"""Stress measures: what is counted at a point."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import DIRECTIONS, Direction, FloatArray, ratio
from weldlife._stress.cycles.counting.layout import ROUNDING

_GRID_STEP = 7.5
_THROAT_STEP = 2.5


@dataclass(frozen=True, eq=False)
class Measure:
    """A weighted sum of the transverse, longitudinal and shear stress."""

    weights: FloatArray
    """[direction], or [direction, point]."""
    signless: bool = False
    """Whether its sign is a matter of convention, as that of shear is. Its means then count as positive."""

    @classmethod
    def along(cls, angle: float | FloatArray) -> "Measure":
        """The normal stress in the direction at `angle` degrees from the weld's normal."""
        double = np.radians(2 * np.asarray(angle, dtype=float))
        cos, sin = np.cos(double).round(15), np.sin(double).round(15)
        return cls(np.array([(1 + cos) / 2, (1 - cos) / 2, sin]))


COMPONENTS: dict[Direction, Measure] = {
    direction: Measure(np.eye(3)[number], signless=direction == "shear")
    for number, direction in enumerate(DIRECTIONS)
}


class Envelope(NamedTuple):
    """The extremes of a measure over all states, for each point."""

    lowest: FloatArray
    highest: FloatArray

    @property
    def stress_range(self) -> FloatArray:
        """From the lowest to the highest."""
        return self.highest - self.lowest

    @property
    def mean(self) -> FloatArray:
        """Midway between the two."""
        return (self.highest + self.lowest) / 2

    @property
    def magnitude(self) -> FloatArray:
        """The larger magnitude of the two."""
        return np.maximum(self.highest, -self.lowest) + 0.0

    @property
    def peak(self) -> FloatArray:
        """The extreme of larger magnitude, with its sign; tension where they are equal."""
        lowest, highest = self
        return np.where(highest + lowest >= 2e-12 * np.minimum(lowest, 0.0), highest, lowest)

    @property
    def kappa(self) -> FloatArray:
        """The other extreme over `peak`: from -1, fully reversed, to 1, constant."""
        peak = self.peak
        return np.minimum(
            np.maximum(ratio(self.highest + self.lowest - peak, peak, otherwise=1.0), -1.0), 1.0
        )

    def scaled(self, gain: FloatArray | float) -> "Envelope":
        """The extremes of the stress times `gain`, which may be negative."""
        ends = self.lowest * gain, self.highest * gain
        return Envelope(np.minimum(*ends), np.maximum(*ends))


def without_rounding(lowest: FloatArray, highest: FloatArray) -> Envelope:
    """The two are made equal where only rounding parts them."""
    return Envelope(lowest, np.where(highest - lowest > ROUNDING * np.abs(lowest), highest, lowest))


def directions_between(first: float, last: float) -> dict[str, Measure]:
    """The normal stress along every 7.5° from `first` to `last`, measured from the weld's normal."""
    steps = range(math.ceil(first / _GRID_STEP), math.floor(last / _GRID_STEP) + 1)
    return {f"{step * _GRID_STEP:g}°": Measure.along(step * _GRID_STEP) for step in steps}


def throat_directions(shear_weight: float = 1.0) -> dict[str, Measure]:
    """Measures whose largest range is √(Δσ² + shear_weight · Δτ²), to within 0.024 %."""
    angles = np.arange(-90, 90, _THROAT_STEP)
    across, shear = np.cos(np.radians(angles)), math.sqrt(shear_weight) * np.sin(np.radians(angles))
    weights = np.stack([across, 0 * across, shear], axis=1).round(15)
    return {f"{angle:g}° in the throat": Measure(row) for angle, row in zip(angles, weights, strict=True)}
