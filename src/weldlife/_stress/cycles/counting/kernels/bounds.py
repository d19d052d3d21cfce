"""The sums behind the bounds of `cycles.bounds`, which says why they hold."""

import math

from weldlife._stress.cycles.counting.kernels.machine import Pointer, address, part, summing_part
from weldlife._stress.cycles.counting.layout import CYCLE_BLOCK, EDGES, Convex, Floats, Integers

_BINS = EDGES - 1
_FRACTION_BITS, _COUNT_BIT = 16, 40
_TALLIED_AT_ONCE = 1 << 22
"""So many fractions add up below the count's bit."""
SURELY_BELOW = 1 - 1e-9
"""A norm up to this rules a direction out."""
_DEPENDENT = 1e-6
"""Three measures whose determinant is smaller span no space."""


@part
def _tally(ranges: Pointer, size: int, per_range: float, places: Pointer, tallies: Pointer) -> None:
    """One integer holds both how many ranges a bin has and their fractions of it, rounded up."""
    last = _BINS << _FRACTION_BITS
    for first in range(0, size, CYCLE_BLOCK):
        block = min(CYCLE_BLOCK, size - first)
        for index in range(block):
            places[index] = max(0, min(int(ranges[first + index] * per_range) + 1, last))
        for index in range(block):
            place = places[index]
            tallies[place >> _FRACTION_BITS] += (1 << _COUNT_BIT) + (place & (1 << _FRACTION_BITS) - 1)


@part
def add_to_edges(
    ranges: Floats, start: int, stop: int, count: float, top: float, scratch: Integers, edges: Pointer
) -> None:
    """Share each cycle between the two edges of its bin, which lowers the sum of no rising convex function.

    The edges run from 0 to `top`. `scratch` starts with a zero for each, and is left so.
    """
    tallies, places = address(scratch, 0), address(scratch, EDGES)
    per_range = (_BINS << _FRACTION_BITS) / top if top > 0 else 0.0
    for first in range(start, stop, _TALLIED_AT_ONCE):
        _tally(address(ranges, first), min(_TALLIED_AT_ONCE, stop - first), per_range, places, tallies)
        from_below = 0.0
        for edge in range(EDGES):
            share = (tallies[edge] & (1 << _COUNT_BIT) - 1) / (1 << _FRACTION_BITS)
            edges[edge] += count * ((tallies[edge] >> _COUNT_BIT) - share + from_below)
            from_below, tallies[edge] = share, 0


@summing_part
def damage_at_most(edges: Pointer, top: float, convex: Convex) -> float:
    """Σ n·G(range) over the edges up to `top`."""
    segments, bridges, damage = convex.segments, convex.bridges, address(convex.scratch, 0)
    width = top / _BINS
    for segment in range(len(segments) - 1, -1, -1):
        lower, at_top = segments[segment, 0], top ** segments[segment, 1] / segments[segment, 2]
        powers = address(convex.powers, segment * EDGES)
        for edge in range(EDGES):
            damage[edge] = damage[edge] if edge * width < lower else at_top * powers[edge]
    for bridge in range(len(bridges)):
        at_zero, rise = bridges[bridge, 0], bridges[bridge, 1] * width
        for edge in range(EDGES):
            line = at_zero + rise * edge
            damage[edge] = line if line > damage[edge] else damage[edge]
    total = 0.0
    for edge in range(EDGES):
        total += edges[edge] * damage[edge]
    return total


@part
def norm(edges: Pointer, top: float, convex: Convex, bound: float, allowed: float) -> float:
    """The divisor on the ranges that brings their `bound` to `allowed` or just below; NaN if none is found."""
    if top == 0:
        return 0.0
    first_slope = convex.segments[0, 1]
    factor = (allowed / bound) ** (1 / (first_slope + 1))
    trial = damage_at_most(edges, top * factor, convex)
    slope = math.log(trial / bound) / math.log(factor)
    factor *= (allowed / trial) ** (1 / (min(slope, 30.0) if slope >= 1 else first_slope))
    # A convex function falls at least in proportion.
    excess = damage_at_most(edges, top * factor, convex) / allowed
    return float((1.0 if excess <= 1 else excess) / factor)


@part
def _cross(a: Pointer, b: Pointer) -> tuple[float, float, float]:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@part
def _volume(face: tuple[float, float, float], third: Pointer) -> float:
    return float(abs(face[0] * third[0] + face[1] * third[1] + face[2] * third[2]))


@part
def norms_between(weights: Floats, row: Integers, normal: Floats, norms: Pointer, found: Pointer) -> None:
    """For each column of the row whose norm is unknown, lower `found` to Σ |aᵢ|·Nᵢ, by Cramer's rule.

    Its parts are the known columns on either side and any third. The ends of the row must be known. If the row
    lies in a plane, its `normal` [1, direction] stands in for the third, and gets no share.
    """
    thirds, before = normal if len(normal) else weights, 0
    for after in range(1, len(row)):
        left, right = row[before], row[after]
        if norms[right] < 0:
            continue
        between = _cross(address(weights, 3 * left), address(weights, 3 * right))
        for place in range(before + 1, after):
            own, least = address(weights, 3 * row[place]), found[row[place]]
            without_left = _cross(own, address(weights, 3 * right))
            without_right = _cross(address(weights, 3 * left), own)
            for number in range(len(thirds) if least > SURELY_BELOW else 0):
                third, third_norm = address(thirds, 3 * number), 0.0 if len(normal) else norms[number]
                if third_norm >= 0:
                    whole = _volume(between, third)
                    parts = _volume(without_left, third) * norms[left] + _volume(between, own) * third_norm
                    parts += _volume(without_right, third) * norms[right]
                    if whole > _DEPENDENT and parts < least * whole:
                        least = parts / whole
            found[row[place]] = least
        before = after
