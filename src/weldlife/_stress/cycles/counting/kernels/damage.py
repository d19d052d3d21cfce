"""Mean-stress correction and Miner sums, in short loops over blocks of cycles, which are vectorised."""

import math

from weldlife._stress.cycles.counting.kernels.machine import Pointer, address, kernel, part, summing_part
from weldlife._stress.cycles.counting.layout import CYCLE_BLOCK, TIE, Floats, Integers

_LARGEST_MULTIPLIED_SLOPE = 31


@part
def _equivalent_ranges(
    ranges: Pointer,
    means: Pointer,
    size: int,
    gain: float,
    shift: float,
    scale: float,
    pieces: Floats,
    absolute_mean: bool,
    scratch: Floats,
) -> None:
    """Put the scaled equivalent ranges at the start of `scratch`."""
    result, ratios = address(scratch, 0), address(scratch, CYCLE_BLOCK)
    above, below = address(scratch, 2 * CYCLE_BLOCK), address(scratch, 3 * CYCLE_BLOCK)
    if len(pieces) == 0:
        for index in range(size):
            result[index] = ranges[index] * abs(gain) * scale
        return
    for index in range(size):
        ratio = (means[index] * gain + shift) / (0.5 * ranges[index] * abs(gain))
        ratios[index] = abs(ratio) if absolute_mean else ratio
        above[index] = below[index] = 0.0
    lower = -math.inf
    for piece in range(len(pieces)):
        row = address(pieces, 5 * piece)
        upper, a, b, c, d = row[0], row[1], row[2], row[3], row[4]
        for index in range(size):
            ratio = ratios[index]
            applies = (lower < ratio) & (ratio <= upper)
            above[index] += a + b * ratio if applies else 0.0
            below[index] += c + d * ratio if applies else 0.0
        lower = upper
    for index in range(size):
        stress_range = ranges[index] * abs(gain)
        corrected = stress_range * (above[index] / below[index]) * scale
        result[index] = corrected if stress_range > 0.0 else 0.0


@summing_part
def power_sum(ranges: Pointer, size: int, lower: float, upper: float, slope: float) -> float:
    """The sum of range**slope over lower <= range < upper."""
    total = 0.0
    whole = int(slope)
    half = slope - whole == 0.5
    if (whole == slope or half) and 0 <= slope <= _LARGEST_MULTIPLIED_SLOPE:
        # Powers by squaring are many times faster than the general power.
        for index in range(size):
            first = ranges[index]
            second = first * first
            fourth = second * second
            eighth = fourth * fourth
            term = (first if whole & 1 else 1.0) * (second if whole & 2 else 1.0)
            term *= (fourth if whole & 4 else 1.0) * (eighth if whole & 8 else 1.0)
            term *= eighth * eighth if whole & 16 else 1.0
            term *= math.sqrt(first) if half else 1.0
            total += 0.0 if (first < lower) | (first >= upper) else term
    else:
        for index in range(size):
            if not (ranges[index] < lower or ranges[index] >= upper):
                total += ranges[index] ** slope
    return total


@kernel
def sum_damage(
    ranges: Floats,
    means: Floats,
    slices: Integers,
    gain: Floats,
    shift: Floats,
    scale: Floats,
    segments: Floats,
    pieces: Floats,
    absolute_mean: bool,
    scratch: Floats,
    sums: Floats,
) -> None:
    """Add each set's Miner sum to `sums`."""
    for i in range(len(sums)):
        for kind in range(2):
            count, stop = 1.0 - 0.5 * kind, slices[kind + 1, i]
            for first in range(slices[kind, i], stop, CYCLE_BLOCK):
                size = min(CYCLE_BLOCK, stop - first)
                block_ranges, block_means = address(ranges, first), address(means, first)
                _equivalent_ranges(
                    block_ranges,
                    block_means,
                    size,
                    gain[i],
                    shift[i],
                    scale[i],
                    pieces,
                    absolute_mean,
                    scratch,
                )
                # Nothing compares as at or above NaN, so even an infinite range falls in the first segment.
                upper = math.nan
                for segment in range(len(segments)):
                    lower, slope, constant = segments[segment, 0], segments[segment, 1], segments[segment, 2]
                    sums[i] += count * power_sum(address(scratch, 0), size, lower, upper, slope) / constant
                    upper = lower


@kernel
def find_largest(
    ranges: Floats,
    means: Floats,
    slices: Integers,
    gain: Floats,
    shift: Floats,
    pieces: Floats,
    absolute_mean: bool,
    scratch: Floats,
    indices: Integers,
) -> None:
    """Put the index of each set's largest equivalent range in `indices`."""
    equivalent = address(scratch, 0)
    tie = TIE if len(pieces) else 0.0
    for i in range(len(indices)):
        largest = its_mean = -math.inf
        for first in range(slices[0, i], slices[2, i], CYCLE_BLOCK):
            size = min(CYCLE_BLOCK, slices[2, i] - first)
            block_ranges, block_means = address(ranges, first), address(means, first)
            _equivalent_ranges(
                block_ranges, block_means, size, gain[i], shift[i], 1.0, pieces, absolute_mean, scratch
            )
            for index in range(size):
                if equivalent[index] >= largest * (1 - tie):
                    mean = block_means[index] * gain[i] + shift[i]
                    mean = abs(mean) if absolute_mean else mean
                    if equivalent[index] > largest * (1 + tie) or mean > its_mean:
                        largest, its_mean, indices[i] = equivalent[index], mean, first + index
