"""Bounds on the load factors of a chunk's points, from two trials that all points of a weld share."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray, IntArray
from weldlife._base.search import MET

_OUTWARD = 2.0
"""The logarithm of the step up from a utilisation of 0."""
_FARTHEST = 28.0


class Bounds(NamedTuple):
    """Each point's load factor lies between the two. Where they are equal, it is known."""

    lower: FloatArray
    upper: FloatArray

    @classmethod
    def of(cls, utilisation: FloatArray) -> "Bounds":
        fails = utilisation > 1
        return cls(np.where(utilisation < 1 - MET, 1.0, 0.0), np.where(fails, 1.0, np.inf))

    def put(self, points: IntArray, other: "Bounds") -> None:
        self.lower[points], self.upper[points] = other

    def narrow(self, factor: FloatArray, utilisation: FloatArray) -> None:
        """By the utilisation under that factor. A point that is known stays so."""
        passes, is_open = utilisation <= 1 - MET, self.lower != self.upper
        np.maximum(self.lower, factor, out=self.lower, where=passes & is_open)
        np.minimum(self.upper, factor, out=self.upper, where=~passes & is_open)

    def may_be_least(self, welds: IntArray) -> BoolArray:
        """False where another point of the weld is sure to have less."""
        least = np.full(welds.max() + 1, np.inf)
        np.minimum.at(least, welds, self.upper)
        return np.asarray((self.lower < least[welds]) | (self.upper == least[welds]))


def screened(
    utilisation_at: Callable[[FloatArray], FloatArray], utilisation: FloatArray, welds: IntArray
) -> Bounds:
    """Two steps towards the factor at which a weld's first point fails. A third would rule out few more."""
    bounds, highest = Bounds.of(utilisation), _highest_in(welds, utilisation)
    with np.errstate(divide="ignore"):
        excess = np.log(highest)
    first = np.where(highest > 0, -excess, _OUTWARD).clip(-_FARTHEST, _FARTHEST)
    factor = np.exp(first)
    found = utilisation_at(factor)
    bounds.narrow(factor, found)
    # The highest point's own search would begin with this trial, and under many standards end with it.
    is_known = (np.abs(found - 1) < MET) & (utilisation == highest)
    bounds.lower[is_known] = bounds.upper[is_known] = factor[is_known]
    reached = _highest_in(welds, found)
    if (np.abs(reached - 1) >= MET).any():
        with np.errstate(all="ignore"):
            left = np.log(reached)
            slope = (left - excess) / first
            step = np.where(
                reached > 0, -left / np.where(np.isfinite(slope) & (slope > 0), slope, 1.0), _OUTWARD
            )
        factor = np.exp((first + step).clip(-_FARTHEST, _FARTHEST))
        bounds.narrow(factor, utilisation_at(factor))
    return bounds


def _highest_in(welds: IntArray, values: FloatArray) -> FloatArray:
    """For each point, the highest value in its weld."""
    highest = np.zeros(welds.max() + 1)
    np.maximum.at(highest, welds, values)
    return highest[welds]
