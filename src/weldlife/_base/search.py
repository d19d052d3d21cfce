"""The factor, on the loads or on the cycles, at which a utilisation reaches 1."""

from collections.abc import Callable

import numpy as np

from weldlife._base.arrays import FloatArray

_TOLERANCE = 1e-7
MET = _TOLERANCE / 100
"""A utilisation this close to 1 has reached it."""
_MOST_TRIALS = 120


def factor_to_limit(
    utilisation_at: Callable[[FloatArray], FloatArray], utilisation: FloatArray, farthest: float = 28.0
) -> FloatArray:
    """Search in logarithms, where a utilisation is nearly straight. Where it jumps across 1, find the jump.

    `farthest` is the logarithm of the largest factor tried, 1e12 unless given. Beyond it the result is NaN.
    """
    if (np.abs(utilisation - 1) < _TOLERANCE / 101).all():
        return np.ones(len(utilisation))
    trial = np.zeros(len(utilisation))
    low, high = np.full_like(trial, -np.inf), np.full_like(trial, np.inf)
    found = np.full_like(trial, np.nan)
    searching = np.ones(len(trial), dtype=bool)
    before, excess_before, move_before = trial, np.full_like(trial, np.nan), np.full_like(trial, np.inf)
    for _ in range(_MOST_TRIALS):
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            excess = np.log(utilisation)
            low, high = np.where(excess <= 0, trial, low), np.where(excess > 0, trial, high)
            met, narrow = np.abs(excess) < MET, high - low < _TOLERANCE
            found = np.where(searching & (met | narrow), np.exp(np.where(met, trial, low)), found)
            searching &= ~(met | narrow | (np.abs(trial) >= farthest))
            if not searching.any():
                break
            slope = (excess - excess_before) / (trial - before)
            secant = trial - excess / np.where(np.isfinite(slope) & (slope > 0), slope, 1.0)
            bracketed = np.isfinite(high - low)
            # The secant is trusted while it stays inside the bracket and its moves shrink.
            trusted = (
                (low < secant) & (secant < high) & ~(bracketed & (np.abs(secant - trial) > move_before / 2))
            )
            outward = trial - np.sign(excess) * (2 + 2 * np.abs(trial))
            following = np.where(trusted, secant, np.where(bracketed, (low + high) / 2, outward))
        following = np.where(searching, np.clip(following, -farthest, farthest), 0.0)
        before, excess_before, move_before = trial, excess, np.abs(following - trial)
        trial = following
        utilisation = utilisation_at(np.exp(trial))
    return found
