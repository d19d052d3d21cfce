"""Sizes, a tolerance and array types on which the kernels and their callers agree."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Integers: TypeAlias = NDArray[np.int64]

LANES = 16
"""Rows that are superposed side by side. A call costs as much as the next multiple of this many rows."""
WORD = 64
"""Values that are compared at once, a bit each."""
TILE_STEPS = WORD
"""Time steps superposed at once; the tile stays in the first-level cache."""
TILE = TILE_STEPS * LANES
SLACK = WORD + 16
"""Places beyond a list of turning points that may be read, or scribbled on."""
CYCLE_BLOCK = 512
"""Cycles whose damage is summed at once."""
EDGES = 41
"""Of the bins of equal width in which a count is kept for bounds on its damage."""
TIE = 1e-9
"""The relative difference below which two stresses are equal."""
ROUNDING = 1e-12
"""Relative to a point's largest stress, the size below which a stress is rounding error."""

_CACHE_LINE = 64


class Convex(NamedTuple):
    """A convex function that is nowhere below a curve's damage per cycle."""

    segments: Floats
    """The curve's own."""
    powers: Floats
    """[segment, edge]: edge**slope, for edges from 0 to 1."""
    bridges: Floats
    """For each concave knee a line through it: its damage at zero, and its rise."""
    scratch: Floats


def as_input(values: ArrayLike, dtype: DTypeLike = np.float64) -> NDArray[Any]:
    """A contiguous, read-only view or copy: numba would compile each other kind of array anew."""
    view = np.ascontiguousarray(values, dtype).view()
    view.flags.writeable = False
    return view


def as_samples(samples: Floats) -> Floats:
    """[step, channel] as the kernels read them. No steps at all are taken as one step without load."""
    return as_input(samples if len(samples) else np.zeros((1, *samples.shape[1:])))


def aligned_zeros(size: int) -> Floats:
    """Zeros that start on a cache line, so that no vector straddles two."""
    room = np.zeros(size + _CACHE_LINE // 8)
    start = -room.ctypes.data % _CACHE_LINE // 8
    return room[start : start + size]
