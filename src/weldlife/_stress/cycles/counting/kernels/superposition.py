"""Superposition of load channels, a tile at a time, and what is read from the tiles.

Weights come as [group, ..., channel, lane], a lane for each row. Every value is the same chain of
multiply-adds over the channels, so it does not depend on its place in the tile or on the other rows, as it
would with BLAS.
"""

import math

from weldlife._stress.cycles.counting.kernels.machine import (
    HAS_WIDE_REGISTERS,
    Pointer,
    address,
    kernel,
    load,
    onward,
    part,
    store,
    weighted_sums,
    where_greater,
)
from weldlife._stress.cycles.counting.kernels.rainflow import count_turning_points, turns_of
from weldlife._stress.cycles.counting.kernels.words import copy_where, first_bits, note_rises
from weldlife._stress.cycles.counting.layout import LANES, SLACK, TILE, TILE_STEPS, Floats, Integers
from weldlife._stress.cycles.counting.workspace import Workspace

_STEPS_AT_ONCE = 8 if HAS_WIDE_REGISTERS else 2
"""They keep the processor's multipliers busy, as far as its registers hold their sums."""
_sum_several_steps, _sum_one_step = weighted_sums(_STEPS_AT_ONCE), weighted_sums(1)


@part
def _superpose(
    weights: Pointer, samples: Pointer, steps: int, channels: int, first: int, tile: Pointer
) -> int:
    """Fill tile[step, lane] from step `first`, and give its size."""
    filled, own = min(TILE_STEPS, steps - first), onward(samples, first * channels)
    whole = filled // _STEPS_AT_ONCE * _STEPS_AT_ONCE
    for step in range(0, whole, _STEPS_AT_ONCE):
        _sum_several_steps(weights, onward(own, step * channels), channels, onward(tile, step * LANES))
    for step in range(whole, filled):
        _sum_one_step(weights, onward(own, step * channels), channels, onward(tile, step * LANES))
    return filled * LANES


@part
def _find_turning_points(space: Workspace) -> int:
    """Fill points[lane] with so many as words[0, lane] says. Returns the steps done while room lasted."""
    samples, words, points, weights = space.samples, space.words, space.points, address(space.lanes, 0)
    steps, channels = samples.shape
    room = points.shape[1]
    sizes, rises, rising = address(words, 0), address(words, LANES), address(words, 2 * LANES)
    # The tile follows the last step of the tile before it.
    values, tile, turning = address(space.tile, 0), address(space.tile, LANES), address(points, 0)
    for first in range(0, steps, TILE_STEPS):
        size = _superpose(weights, address(samples, 0), steps, channels, first, tile)
        if first == 0:
            store(values, 0, load(tile, 0))
            for lane in range(LANES):
                turning[lane * room], sizes[lane], rising[lane] = tile[lane], 1, 1
        note_rises(values, rises)
        filled = first_bits(size // LANES)
        for lane in range(LANES):
            if sizes[lane] + TILE_STEPS + SLACK > room:
                return first
            turns, rising[lane] = turns_of(rises[lane], rising[lane])
            into = onward(turning, lane * room + sizes[lane])
            sizes[lane] += copy_where(onward(values, lane), LANES, turns & filled, into)
        store(values, 0, load(values, size))
    for lane in range(LANES):
        turning[lane * room + sizes[lane]] = values[lane]
        sizes[lane] += 1
    return len(samples)


@part
def count_signals(
    space: Workspace,
    weights: Pointer,
    rows: int,
    ranges: Floats,
    means: Floats,
    slices: Integers,
    extremes: Floats,
) -> int:
    """Count each of weights[row, channel] into `ranges` and `means`, and note its `slices` and `extremes`.

    `means` may be empty. A group of rows is counted while its turning points are in the cache. If they find
    no room, the step at which they did not is returned instead of all steps; if `ranges` may be too short, 0.
    """
    steps, channels = space.samples.shape
    points, room, start = space.points, space.points.shape[1], 0
    spare = address(points, LANES * room), address(points, (LANES + 1) * room)
    for row in range(rows):
        lane, own = row % LANES, onward(weights, row * channels)
        if lane == 0:
            for channel in range(channels):
                for other in range(LANES):
                    space.lanes[channel * LANES + other] = (
                        own[other * channels + channel] if row + other < rows else 0.0
                    )
            done = _find_turning_points(space)
            if done < steps:
                return done
        size, noise = space.words[0, lane], 0.0
        if start + size >= len(ranges):
            return 0
        for channel in range(channels):
            noise += abs(own[channel]) * space.noise[channel]
        own_means = address(means, start) if len(means) else address(points, (LANES + 2) * room)
        closed, found, extremes[0, row], extremes[1, row] = count_turning_points(
            address(points, lane * room),
            size,
            space.repeat,
            spare,
            (address(ranges, start), own_means, noise),
        )
        slices[0, row], slices[1, row], slices[2, row] = start, start + closed, start + found
        start += found
    return len(space.samples)


@kernel
def count_superposed(
    space: Workspace, weights: Floats, ranges: Floats, means: Floats, slices: Integers, extremes: Floats
) -> int:
    return count_signals(space, address(weights, 0), len(weights), ranges, means, slices, extremes)


@part
def _widen(tile: Pointer, size: int, lowest: Pointer, highest: Pointer) -> None:
    """Widen each lane's extremes to take in the tile."""
    low, high = load(lowest, 0), load(highest, 0)
    for start in range(0, size, LANES):
        values = load(tile, start)
        low = where_greater(low, values, values, low)
        high = where_greater(values, high, values, high)
    store(lowest, 0, low)
    store(highest, 0, high)


@kernel
def find_extremes(weights: Floats, samples: Floats, scratch: Floats, lowest: Floats, highest: Floats) -> None:
    """Widen each row's extremes by its signal, or by the product of its signals where it has several.

    Weights are [group, signal, channel, lane].
    """
    steps, channels = samples.shape
    signals = weights.shape[1]
    tile, factor = address(scratch, 0), address(scratch, TILE)
    for group in range(len(weights)):
        for first in range(0, steps, TILE_STEPS):
            size = 0
            for signal in range(signals):
                lanes = address(weights, (group * signals + signal) * channels * LANES)
                into = factor if signal else tile
                size = _superpose(lanes, address(samples, 0), steps, channels, first, into)
                for index in range(size if signal else 0):
                    tile[index] *= factor[index]
            _widen(tile, size, address(lowest, group * LANES), address(highest, group * LANES))


@kernel
def find_largest_principal(weights: Floats, samples: Floats, scratch: Floats, states: Floats) -> None:
    """Fill states[point, (x, y, shear, principal)], which starts at -inf, at the largest principal stress."""
    steps, channels = samples.shape
    x, y, shear = address(scratch, 0), address(scratch, TILE), address(scratch, 2 * TILE)
    principal = address(scratch, 3 * TILE)
    lowest, highest = address(scratch, 4 * TILE), address(scratch, 4 * TILE + LANES)
    for group in range(len(weights)):
        for first in range(0, steps, TILE_STEPS):
            size = 0
            for component in range(3):
                lanes = address(weights, (3 * group + component) * channels * LANES)
                into = address(scratch, component * TILE)
                size = _superpose(lanes, address(samples, 0), steps, channels, first, into)
            for index in range(size):
                half = 0.5 * (x[index] - y[index])
                radius = math.sqrt(half * half + shear[index] * shear[index])
                principal[index] = 0.5 * (x[index] + y[index]) + radius
            store(highest, 0, load(principal, 0))
            _widen(principal, size, lowest, highest)
            for lane in range(LANES):
                state = address(states, 4 * (group * LANES + lane))
                if highest[lane] > state[3]:
                    index = lane
                    while principal[index] != highest[lane]:
                        index += LANES
                    state[0], state[1], state[2], state[3] = x[index], y[index], shear[index], highest[lane]
