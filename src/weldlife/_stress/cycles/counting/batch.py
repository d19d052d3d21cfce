"""Counting and damage for many points at once.

A row's signal is `samples @ weights[row]`, with weights [rows, channels] and samples [steps, channels], both
finite. It is never held whole. A row's result is the same to the last bit whichever rows share the call.

A cycle set i is the full cycles `slices[0, i]:slices[1, i]` and the half cycles from there to `slices[2, i]`,
with range * abs(gain[i]) and mean * gain[i] + shift[i].

`pieces` are the rows (upper, a, b, c, d) of a mean-stress rule, `upper` ascending to infinity. With
s = mean / amplitude, or its magnitude if `absolute_mean`, the first piece with s <= upper gives the
equivalent range, range * (a + b s) / (c + d s). No rows mean no rule, and a range of zero stays zero.

All functions release the GIL, share no state, and load numba when first called.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife._stress.cycles.counting.layout import (
    CYCLE_BLOCK,
    LANES,
    TILE,
    Floats,
    Integers,
    aligned_zeros,
    as_input,
    as_samples,
)
from weldlife._stress.cycles.counting.workspace import Workspace


class Counted(NamedTuple):
    """Row i has the cycle set i; its signal spans `lowest[i]` to `highest[i]`."""

    ranges: Floats
    means: Floats
    slices: Integers
    lowest: Floats
    highest: Floats


def count_rows(weights: Floats, samples: Floats, residue: str) -> Counted:
    """Rainflow-count every row. Cycles within the rounding error of the superposition are left out."""
    from weldlife._stress.cycles.counting.kernels.superposition import count_superposed

    space, rows = Workspace.of(_checked_samples(weights, samples), residue), len(weights)
    slices, extremes = np.zeros((3, rows), np.int64), np.empty((2, rows))
    points_per_cycle = 2
    while True:
        cycles = rows * space.room // points_per_cycle + space.room
        ranges, means = np.empty(cycles), np.empty(cycles)
        done = count_superposed(space, as_input(weights), ranges, means, slices, extremes)
        if done == len(space.samples):
            break
        if done:
            space = space.grown(done)
        else:
            points_per_cycle = 1  # Mostly half cycles.
    found = slices[2].max(initial=0)
    ranges, means = ranges[:found], means[:found]
    if 4 * found < cycles:  # A few cycles would pin a huge page each.
        ranges, means = ranges.copy(), means.copy()
    return Counted(ranges, means, slices, extremes[0], extremes[1])


def row_extremes(weights: Floats, samples: Floats) -> tuple[Floats, Floats]:
    """The lowest and the highest value of every row."""
    return _extremes_of_products(weights[:, None], _checked_samples(weights, samples))


def have_opposite_signs(weights: Floats, samples: Floats, tolerance: ArrayLike) -> NDArray[np.bool_]:
    """Whether x * y < -tolerance at some step, for weights [points, (x, y), channels]."""
    lowest, _ = _extremes_of_products(weights, _checked_samples(weights, samples, components=2))
    return np.less(lowest, np.negative(tolerance))


def largest_principal(weights: Floats, samples: Floats) -> Floats:
    """(x, y, shear) at the first step of largest principal tension, for weights [points, 3, channels]."""
    from weldlife._stress.cycles.counting.kernels.superposition import find_largest_principal

    samples = _checked_samples(weights, samples, components=3)
    lanes = _in_lanes(weights)
    states = np.full((len(lanes) * LANES, 4), -np.inf)
    find_largest_principal(lanes, samples, aligned_zeros(4 * TILE + 2 * LANES), states)
    return states[: len(weights), :3].copy()


def miner_sums(
    ranges: Floats,
    means: Floats,
    slices: Integers,
    gain: ArrayLike,
    shift: ArrayLike,
    scale: ArrayLike,
    segments: ArrayLike,
    pieces: ArrayLike,
    absolute_mean: bool,
) -> Floats:
    """The Miner sum of every cycle set.

    `segments` are rows (lower_range, slope, constant), `lower_range` descending. With r = equivalent range *
    scale[i], the first with r >= lower_range gives the damage count * r**slope / constant. Below the last
    there is none.
    """
    from weldlife._stress.cycles.counting.kernels.damage import sum_damage

    slices = _checked_slices(slices, ranges, means)
    sums = np.zeros(slices.shape[1])
    sum_damage(
        as_input(ranges),
        as_input(means),
        slices,
        _per_set(gain, slices),
        _per_set(shift, slices),
        _per_set(scale, slices),
        as_input(segments).reshape(-1, 3),
        as_input(pieces).reshape(-1, 5),
        bool(absolute_mean),
        np.zeros(4 * CYCLE_BLOCK),
        sums,
    )
    return sums


def largest_cycles(
    ranges: Floats,
    means: Floats,
    slices: Integers,
    gain: ArrayLike,
    shift: ArrayLike,
    pieces: ArrayLike,
    absolute_mean: bool,
) -> Integers:
    """The index in `ranges` of every set's largest equivalent range; -1 for an empty set.

    Of equal ones it is that with the highest mean.
    """
    from weldlife._stress.cycles.counting.kernels.damage import find_largest

    slices = _checked_slices(slices, ranges, means)
    indices = np.where(slices[2] > slices[0], slices[0], -1)
    find_largest(
        as_input(ranges),
        as_input(means),
        slices,
        _per_set(gain, slices),
        _per_set(shift, slices),
        as_input(pieces).reshape(-1, 5),
        bool(absolute_mean),
        np.zeros(4 * CYCLE_BLOCK),
        indices,
    )
    return indices


def _extremes_of_products(weights: Floats, samples: Floats) -> tuple[Floats, Floats]:
    from weldlife._stress.cycles.counting.kernels.superposition import find_extremes

    lanes = _in_lanes(weights)
    lowest, highest = np.full(len(lanes) * LANES, np.inf), np.full(len(lanes) * LANES, -np.inf)
    find_extremes(lanes, samples, aligned_zeros(2 * TILE), lowest, highest)
    return lowest[: len(weights)], highest[: len(weights)]


def _in_lanes(weights: Floats) -> Floats:
    """[rows, ..., channels] as [groups, ..., channels, LANES], filled up with zeros."""
    groups, inner = -(-len(weights) // LANES), weights.shape[1:]
    padded = np.zeros((groups * LANES, *inner))
    padded[: len(weights)] = weights
    lanes = aligned_zeros(padded.size).reshape(groups, *inner, LANES)
    lanes[...] = np.moveaxis(padded.reshape(groups, LANES, *inner), 1, -1)
    return lanes


def _checked_samples(weights: Floats, samples: Floats, components: int | None = None) -> Floats:
    samples = as_samples(samples)
    inner = samples.shape[1:] if components is None else (components, *samples.shape[1:])
    if samples.ndim != 2 or weights.shape[1:] != inner:
        raise ValueError(f"weights of shape {weights.shape} do not fit samples of shape {samples.shape}")
    return samples


def _checked_slices(slices: Integers, *columns: Floats) -> Integers:
    slices, cycles = as_input(slices, np.int64), min(len(column) for column in columns)
    if slices.ndim != 2 or len(slices) != 3 or slices.min(initial=0) < 0 or slices.max(initial=0) > cycles:
        raise ValueError(f"the cycle sets do not lie within the {cycles} cycles")
    return slices


def _per_set(values: ArrayLike, slices: Integers) -> Floats:
    spread = np.empty(slices.shape[1])
    spread[:] = values
    return spread
