"""The sums behind the bounds of `cycles.bounds`, which says why they hold."""

import math
from typing import TypeAlias

from weldlife._stress.cycles.counting.kernels.machine import Pointer, address, kernel, part, summing_part
from weldlife._stress.cycles.counting.layout import CYCLE_BLOCK, RANGE_BINS, Floats, Integers

Convex: TypeAlias = tuple[Floats, Floats, Floats]
"""A curve's segments; edge**slope [segment, edge] for edges from 0 to 1; and its bridges."""

_EDGES = RANGE_BINS + 1
_FRACTION_BITS, _COUNT_BIT = 16, 40
_TALLIED_AT_ONCE = 1 << 22
"""So many fractions add up below the count's bit."""
_DEPENDENT = 1e-6
"""Three measures whose determinant is smaller span no space."""


@part
def _tally(ranges: Pointer, size: int, per_range: float, places: Pointer, tallies: Pointer) -> None:
    """One integer holds both how many ranges a bin has and their fractions of it, rounded up."""
    last = RANGE_BINS << _FRACTION_BITS
    for first in range(0, size, CYCLE_BLOCK):
        block = min(CYCLE_BLOCK, size - first)
        for index in range(block):
            places[index] = max(0, min(int(ranges[first + index] * per_range) + 1, last))
        for index in range(block):
            place = places[index]
            tallies[place >> _FRACTION_BITS] += (1 << _COUNT_BIT) + (place & (1 << _FRACTION_BITS) - 1)


@kernel
def share_between_edges(
    ranges: Floats, slices: Integers, top: Floats, scratch: Integers, edges: Floats
) -> None:
    """Add each cycle to the two edges of its bin in edges[set, edge], to each by its nearness."""
    tallies, places = address(scratch, 0), address(scratch, _EDGES)
    for i in range(len(top)):
        per_range = (RANGE_BINS << _FRACTION_BITS) / top[i] if top[i] > 0 else 0.0
        for kind in range(2):
            count, stop = 1.0 - 0.5 * kind, slices[kind + 1, i]
            for first in range(slices[kind, i], stop, _TALLIED_AT_ONCE):
                _tally(
                    address(ranges, first), min(_TALLIED_AT_ONCE, stop - first), per_range, places, tallies
                )
                from_below = 0.0
                for edge in range(_EDGES):
                    share = (tallies[edge] & (1 << _COUNT_BIT) - 1) / (1 << _FRACTION_BITS)
                    edges[i, edge] += count * ((tallies[edge] >> _COUNT_BIT) - share + from_below)
                    from_below, tallies[edge] = share, 0


@summing_part
def _convex_sum(counts: Pointer, top: float, convex: Convex, damage: Pointer) -> float:
    """Σ n·G(range) over edges up to `top`."""
    segments, powers, bridges = convex
    width = top / RANGE_BINS
    for segment in range(len(segments) - 1, -1, -1):
        lower, at_top = segments[segment, 0], top ** segments[segment, 1] / segments[segment, 2]
        own = address(powers, segment * _EDGES)
        for edge in range(_EDGES):
            damage[edge] = damage[edge] if edge * width < lower else at_top * own[edge]
    for bridge in range(len(bridges)):
        at_zero, rise = bridges[bridge, 0], bridges[bridge, 1] * width
        for edge in range(_EDGES):
            line = at_zero + rise * edge
            damage[edge] = line if line > damage[edge] else damage[edge]
    total = 0.0
    for edge in range(_EDGES):
        total += counts[edge] * damage[edge]
    return total


@kernel
def bound_damage(
    counts: Floats,
    cells: Integers,
    top: Floats,
    convex: Convex,
    allowed: Floats,
    scratch: Floats,
    found: Floats,
) -> None:
    """For some cells of counts[cell, edge] their bound or, if `allowed` is not empty, the divisor that gives it."""
    damage, first_slope = address(scratch, 0), convex[0][0, 1]
    for i in range(len(cells)):
        own = address(counts, cells[i] * _EDGES)
        found[i] = bound = _convex_sum(own, top[i], convex, damage)
        if len(allowed) and top[i] > 0:
            factor = (allowed[i] / bound) ** (1 / (first_slope + 1))
            trial = _convex_sum(own, top[i] * factor, convex, damage)
            slope = math.log(trial / bound) / math.log(factor)
            factor *= (allowed[i] / trial) ** (1 / (min(slope, 30.0) if slope >= 1 else first_slope))
            # A convex function falls at least in proportion.
            excess = _convex_sum(own, top[i] * factor, convex, damage) / allowed[i]
            found[i] = (1.0 if excess <= 1 else excess) / factor


@part
def _cross(weights: Floats, one: int, other: int) -> tuple[float, float, float]:
    a, b = address(weights, 3 * one), address(weights, 3 * other)
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@part
def _volume(face: tuple[float, float, float], third: Pointer) -> float:
    return float(abs(face[0] * third[0] + face[1] * third[1] + face[2] * third[2]))


@kernel
def bound_mixtures(
    weights: Floats, norms: Floats, thirds: Floats, third_norms: Floats, found: Floats
) -> None:
    """Fill found[point, measure] where the norm is unknown, which a negative one says. By Cramer's rule."""
    for point in range(len(norms)):
        left = 0
        for right in range(1, len(weights)):
            if norms[point, right] < 0:
                continue
            between = _cross(weights, left, right)
            for measure in range(left + 1, right):
                without_left, without_right = _cross(weights, measure, right), _cross(weights, left, measure)
                least = math.inf
                for number in range(len(thirds)):
                    third, norm = address(thirds, 3 * number), third_norms[point, number]
                    whole = _volume(between, third)
                    if norm >= 0 and whole > _DEPENDENT:
                        parts = _volume(without_left, third) * norms[point, left]
                        parts += _volume(without_right, third) * norms[point, right]
                        parts += _volume(between, address(weights, 3 * measure)) * norm
                        least = parts / whole if parts / whole < least else least
                found[point, measure] = least
            left = right
