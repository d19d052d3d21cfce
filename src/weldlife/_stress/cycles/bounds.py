"""Upper bounds on the damage of signals that have not been counted.

For a convex G with G(0) = 0, Σ n·G(Δσ) of a rainflow count is convex in the signal: G is a mixture of the
functions max(Δσ − h, 0), and for each of these the sum is half the largest of Σ max(|rise or fall| − h, 0) over all
choices of steps. So if the sum is at most D for each of the signals xᵢ / Nᵢ, it is so for Σ aᵢ·xᵢ wherever
Σ |aᵢ|·Nᵢ ≤ 1. The knee of an S-N curve is not convex, and is bridged by a line.
"""

import math
from itertools import pairwise

import numpy as np

from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.counting.layout import EDGES, Convex

_STEP = 1e-12
"""The relative step between two segments that is rounding."""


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


def made_convex(curve: SNCurve) -> Convex:
    bridges = []
    for (knee, slope, constant), below in pairwise(curve.segments):
        if below.slope > slope:
            damage, between = knee**slope / constant, (slope + below.slope) / 2
            bridges.append((damage * (1 - between), damage * between / knee))
    segments = np.array(curve.segments, float)
    powers = (np.arange(EDGES) / (EDGES - 1)) ** segments[:, [1]]
    return Convex(segments, powers, np.array(bridges, float).reshape(-1, 2), np.zeros(EDGES))
