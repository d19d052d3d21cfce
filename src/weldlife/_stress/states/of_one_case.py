"""The states under one unit load case, which lie on a straight line."""

from collections.abc import Callable, Sequence

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray
from weldlife._stress.cycles.counting.layout import ROUNDING
from weldlife._stress.cycles.sets import CycleSets
from weldlife._stress.states.interface import CyclesAndExtremes, States, most_tensile
from weldlife._stress.states.measure import Envelope


class OneCaseStates(States):
    """A load factor times one unit stress [direction, point]. All points share the factor's cycles.

    `factors` are its extremes [group, 1], and `cycles(gain)` its cycles times a gain for each point.
    """

    def __init__(
        self,
        unit: FloatArray,
        groups: Sequence[str],
        factors: Envelope,
        cycles: Callable[[FloatArray], CycleSets],
    ) -> None:
        self.groups = groups
        self._unit, self._factors, self._cycles = unit, factors, cycles
        self._peak = factors.magnitude.max()
        self._varies = factors.stress_range.max() > ROUNDING * self._peak
        magnitude = np.abs(unit)
        self._noise = ROUNDING * magnitude.max(axis=0)
        self.loaded = (magnitude > self._noise) & (self._peak > 0)

    def _gain(self, weights: FloatArray) -> FloatArray:
        gain = (self._unit * weights).sum(axis=0)
        return np.asarray(gain * (np.abs(gain) > self._noise))

    def measured(self, weights: FloatArray) -> CyclesAndExtremes:
        return CyclesAndExtremes(self._cycles(self._gain(weights)))

    def extremes(self, weights: FloatArray) -> Envelope:
        return self._factors.scaled(self._gain(weights))

    def _find_scatter(self) -> FloatArray:
        """Not to scale, which does not matter on a straight line."""
        return np.asarray(np.einsum("ip,jp->pij", self._unit, self._unit) * self._varies)

    def turn_of_axes(self, smallest_change: FloatArray) -> FloatArray:
        return np.zeros(self._unit.shape[1])

    def have_opposite_signs(self, tolerance: FloatArray) -> BoolArray:
        return np.asarray(self._unit[0] * self._unit[1] * self._peak**2 < -tolerance)

    def always_opposed(self) -> BoolArray:
        alike = (self._unit[0] * self._unit[1] > 0) & self.loaded[0] & self.loaded[1]
        return ~np.asarray(alike & self._varies)

    def principal_state(self) -> FloatArray:
        ends = np.array([self._factors.highest.max(), self._factors.lowest.min()])
        return most_tensile(self._unit[:, None] * ends[:, None], self._noise * self._peak)
