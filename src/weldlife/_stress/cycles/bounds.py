"""Upper bounds on the damage of signals that have not been counted.

For a convex G with G(0) = 0, Σ n·G(Δσ) of a rainflow count is convex in the signal: G is a mixture of the
functions max(Δσ − h, 0), and for each of these the sum is half the largest of Σ max(|rise or fall| − h, 0) over all
choices of steps. So if the sum is at most D for each of the signals xᵢ / Nᵢ, it is so for Σ aᵢ·xᵢ wherever
Σ |aᵢ|·Nᵢ ≤ 1. The knee of an S-N curve is not convex, and is bridged by a line.
"""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.counting.layout import RANGE_BINS, as_input

_EDGES = np.linspace(0, 1, RANGE_BINS + 1)
_STEP = 1e-12
"""The relative step between two segments that is rounding."""
UNKNOWN = -1.0
"""In place of a norm."""


def is_continuous(curve: SNCurve) -> bool:
    """Whether its damage rises from zero without a step, as a convex function along each segment."""
    return (
        curve.segments[-1].lower_range == 0
        and all(segment.slope >= 1 for segment in curve.segments)
        and all(
            math.isclose(knee**slope / constant, knee**below.slope / below.constant, rel_tol=_STEP)
            for (knee, slope, constant), below in pairwise(curve.segments)
        )
    )


@lru_cache(maxsize=256)
def _made_convex(curve: SNCurve) -> tuple[FloatArray, FloatArray, FloatArray]:
    """As the kernel takes it. A bridge is a line through a concave knee: its damage at zero, and its rise."""
    bridges = []
    for (knee, slope, constant), below in pairwise(curve.segments):
        if below.slope > slope:
            damage, between = knee**slope / constant, (slope + below.slope) / 2
            bridges.append((damage * (1 - between), damage * between / knee))
    segments = as_input(curve.segments)
    return segments, as_input(_EDGES ** segments[:, [1]]), as_input(bridges).reshape(-1, 2)


@dataclass(frozen=True)
class BinnedCounts:
    """Some `cells` of the counts [cell, edge] from `bin_ranges`; `top` is the range at the last edge of each."""

    counts: FloatArray
    cells: IntArray
    top: FloatArray

    def damage_at_most(self, curve: SNCurve) -> FloatArray:
        """A bound on Σ n·G(range), and so on the damage."""
        return self.norms(curve, np.empty(0))

    def norms(self, curve: SNCurve, allowed: FloatArray) -> FloatArray:
        """Divisors that bring each bound to `allowed` or just below; NaN where none is found."""
        from weldlife._stress.cycles.counting.kernels.bounds import bound_damage

        given = as_input(self.counts), as_input(self.cells, np.int64), as_input(self.top)
        found = np.empty(len(self.cells))
        bound_damage(*given, _made_convex(curve), as_input(allowed), np.zeros(len(_EDGES)), found)
        return found


class Mixtures:
    """How each of a row of measures [measure, direction] is made of three others."""

    def __init__(self, weights: FloatArray) -> None:
        self._weights = as_input(weights)
        _, sizes, axes = np.linalg.svd(weights)
        self.is_flat = bool(sizes[2] <= _STEP * sizes[0])
        """Whether they lie in one plane, and so are made of two others."""
        self._normal = axes[2:]

    def norms_at_most(self, norms: FloatArray, thirds: FloatArray, third_norms: FloatArray) -> FloatArray:
        """[point, measure]: Σ |aᵢ|·Nᵢ over the known measure on either side and the best of `thirds`; 0 if known.

        The first and the last measure must be known.
        """
        from weldlife._stress.cycles.counting.kernels.bounds import bound_mixtures

        if self.is_flat:  # The plane's normal stands in for the third, and gets no share.
            thirds, third_norms = self._normal, np.zeros((len(norms), 1))
        found = np.zeros(norms.shape)
        bound_mixtures(self._weights, as_input(norms), as_input(thirds), as_input(third_norms), found)
        return found
