"""Turning points and four-point rainflow counting.

A list of turning points here starts with a valley and alternates. A rest counts as a fall, so neighbours may
be equal; such a pair closes as a cycle of range zero, and only ranges above `noise` are kept.
"""

from typing import TypeAlias

from weldlife._stress.cycles.counting.kernels.machine import (
    Pointer,
    address,
    inlined_part,
    kernel,
    onward,
    part,
)
from weldlife._stress.cycles.counting.kernels.words import (
    copy_pairs_where,
    copy_where,
    first_bits,
    greater_bits,
)
from weldlife._stress.cycles.counting.layout import WORD, Floats

Output: TypeAlias = tuple[Pointer, Pointer, float]
"""Ranges, means and noise. Cycles go in from index `found` on; one more place may be scribbled on."""
Spare: TypeAlias = tuple[Pointer, Pointer]
"""Two places as long as the list of turning points, its slack included."""

_EVEN_BITS = 0x5555_5555_5555_5555


@inlined_part
def turns_of(rises: int, rose_before: int) -> tuple[int, int]:
    """From the bits of the steps after which a signal rises, those at which it turns, and the last rise."""
    return rises ^ (rises << 1 | rose_before), rises >> (WORD - 1) & 1


@part
def _sweep(points: Pointer, size: int, first: int, left: Pointer, taken: Pointer) -> int:
    """Part the closed falls (first = 1) or rises (first = 2) from the points that are left, whose number it gives.

    Taking out one fall only widens the neighbours of the next, so each is tested against the list as it was.
    """
    left[0], left[1] = points[0], points[1]
    gone, side = 0, 3 - 2 * first
    for index in range(first, size, WORD):
        # A fall stays open if the valley or the peak before is higher than the next; a rise, if lower.
        shrinks = greater_bits(points, index - side, index + side)
        closed = ~(shrinks | shrinks >> 1) & _EVEN_BITS & first_bits(size - 2 - index)
        block = onward(points, index)
        copy_pairs_where(block, ~closed & _EVEN_BITS, onward(left, index - gone))
        gone += copy_pairs_where(block, closed, onward(taken, gone))
    return size - gone


@part
def _note_cycles(pairs: Pointer, number: int, output: Output, found: int) -> int:
    """Append the cycles between pairs of points."""
    ranges, means, noise = output
    new_ranges, new_means = onward(ranges, found), onward(means, found)
    real = 0
    for index in range(number):
        start, end = pairs[2 * index], pairs[2 * index + 1]
        new_ranges[index], new_means[index] = abs(start - end), 0.5 * (start + end)
        real += abs(start - end) > noise
    if real == number:
        return found + number
    for index in range(number):
        stress_range = new_ranges[index]
        ranges[found], means[found] = stress_range, new_means[index]
        found += stress_range > noise
    return found


@part
def _push(
    points: Pointer, size: int, stack: Pointer, depth: int, output: Output, found: int
) -> tuple[int, int]:
    """The classic count on a stack of open points. It takes any values, turning points or not."""
    ranges, means, noise = output
    for index in range(size):
        point = points[index]
        if depth >= 1 and point == stack[depth - 1]:
            continue
        if depth >= 2 and (point > stack[depth - 1]) == (stack[depth - 1] > stack[depth - 2]):
            depth -= 1
        while depth >= 3:
            before, start, end = stack[depth - 3], stack[depth - 2], stack[depth - 1]
            if (end < before or point < start) if start > end else (end > before or point > start):
                break
            ranges[found], means[found] = abs(start - end), 0.5 * (start + end)
            found += abs(start - end) > noise
            depth -= 2
        stack[depth] = point
        depth += 1
    return depth, found


@part
def _close_cycles(
    points: Pointer, size: int, spare: Spare, stack: Pointer, depth: int, output: Output, found: int
) -> tuple[int, int]:
    """Sweep while that pays, then leave the rest to the stack, which keeps the time linear for any signal."""
    left, taken = spare
    while size > 16:
        size_before = size
        for first in range(1, 3):
            kept = _sweep(points, size, first, left, taken)
            found = _note_cycles(taken, (size - kept) // 2, output, found)
            points, left, size = left, points, kept
        if 8 * size > 7 * size_before:
            break
    return _push(points, size, stack, depth, output, found)


@part
def _count_residue(
    stack: Pointer, depth: int, repeat: bool, spare: Pointer, output: Output, found: int
) -> int:
    """Append the residue's half cycles, or the full cycles of its repetition. `spare` holds depth + 1."""
    ranges, means, noise = output
    if repeat and depth > 1:
        top = 0
        for index in range(depth):
            if stack[index] > stack[top]:
                top = index
        for index in range(depth + 1):
            spare[index] = stack[(top + index) % depth]
        # From the highest point round to itself, all closes but highest, lowest, highest: one more cycle.
        depth, found = _push(spare, depth + 1, spare, 0, output, found)
        stack, depth = spare, 2
    for index in range(depth - 1):
        start, end = stack[index], stack[index + 1]
        ranges[found], means[found] = abs(start - end), 0.5 * (start + end)
        found += abs(start - end) > noise
    return found


@kernel
def count_block(
    signal: Floats, scratch: Floats, stack: Floats, depth: int, ranges: Floats, means: Floats
) -> tuple[int, int]:
    """Go on counting with a block of a signal. Returns the new depth of the stack and the cycles found.

    `scratch` has three rows, for the turning points and as `Spare`.
    """
    turning, room = address(scratch, 0), scratch.shape[1]
    turning[0] = signal[0]
    size = rising = 1
    whole = (len(signal) - 1) // WORD * WORD
    for first in range(0, whole, WORD):
        values = address(signal, first)
        turns, rising = turns_of(greater_bits(values, 1, 0), rising)
        size += copy_where(values, 1, turns, onward(turning, size))
    for index in range(whole, len(signal) - 1):
        if (signal[index + 1] > signal[index]) != rising:
            turning[size] = signal[index]
            size += 1
            rising ^= 1
    turning[size] = signal[len(signal) - 1]
    output = address(ranges, 0), address(means, 0), 0.0
    spare = onward(turning, room), onward(turning, 2 * room)
    return _close_cycles(turning, size + 1, spare, address(stack, 0), depth, output, 0)


@kernel
def count_residue(
    stack: Floats, depth: int, repeat: bool, spare: Floats, ranges: Floats, means: Floats
) -> int:
    """Count what `count_block` left open, and leave the stack as it is. Returns the cycles found."""
    output = address(ranges, 0), address(means, 0), 0.0
    return _count_residue(address(stack, 0), depth, repeat, address(spare, 0), output, 0)


@part
def count_turning_points(
    points: Pointer, size: int, repeat: bool, spare: Spare, output: Output
) -> tuple[int, int, float, float]:
    """Count a whole signal. Returns the number of full cycles, that of all cycles, and the signal's extremes."""
    stack = spare[0]
    depth, closed = _close_cycles(points, size, spare, stack, 0, output, 0)
    lowest = highest = stack[0]
    for index in range(depth):
        lowest, highest = min(lowest, stack[index]), max(highest, stack[index])
    found = _count_residue(stack, depth, repeat, points, output, closed)
    return found if repeat else closed, found, lowest, highest
