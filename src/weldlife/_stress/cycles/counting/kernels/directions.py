"""The search for the worst direction at each point: what new counts show, and which are needed next."""

import math

from weldlife._stress.cycles.counting.kernels.bounds import (
    SURELY_BELOW,
    add_to_edges,
    damage_at_most,
    norm,
    norms_between,
)
from weldlife._stress.cycles.counting.kernels.damage import power_sum
from weldlife._stress.cycles.counting.kernels.machine import (
    Pointer,
    address,
    inlined_part,
    kernel,
    onward,
    part,
)
from weldlife._stress.cycles.counting.layout import EDGES, LANES, Convex, Floats, Integers
from weldlife._stress.cycles.counting.search import UNKNOWN, Known, Row, Search

_NEAR = 0.9
"""The share of the worst damage from which a direction's ranges are kept. Few can ever become the worst."""


@part
def _damage(ranges: Pointer, full: int, size: int, scale: float, segments: Floats) -> float:
    # Nothing compares as at or above NaN.
    total, upper = 0.0, math.nan
    for segment in range(len(segments)):
        lower, slope = segments[segment, 0] / scale, segments[segment, 1]
        powers = power_sum(ranges, full, lower, upper, slope)
        powers += 0.5 * power_sum(onward(ranges, full), size - full, lower, upper, slope)
        total += powers * scale**slope / segments[segment, 2]
        upper = lower
    return total


@inlined_part
def _edges(known: Known, point: int, column: int) -> Pointer:
    return address(known.edges, (point * len(known.weights) + column) * EDGES)


@inlined_part
def _bound(known: Known, search: Search, convex: Convex, point: int, column: int) -> float:
    if search.bounds[point, column] == UNKNOWN:
        top = known.spans[point, column] * search.scale[point]
        search.bounds[point, column] = damage_at_most(_edges(known, point, column), top, convex)
    return float(search.bounds[point, column])


@part
def _raise_best(search: Search, point: int, column: int, damage: float) -> None:
    search.summed[point, column] = True
    if not damage <= search.best[point]:
        search.best[point] = damage
        for other in range(search.norms.shape[1]):
            search.norms[point, other] = UNKNOWN


@part
def _keep(known: Known, point: int, column: int, ranges: Pointer, full: int, size: int) -> None:
    start = known.used[0]
    if known.kept[point, column, 0] < 0 and start + size <= len(known.ranges):
        into = address(known.ranges, start)
        for index in range(size):
            into[index] = ranges[index]
        known.kept[point, column, 0], known.kept[point, column, 1], known.kept[point, column, 2] = (
            start,
            full,
            size,
        )
        known.used[0] += size


@part
def _sum_counted(known: Known, row: Row, search: Search, convex: Convex, point: int) -> int:
    """Sum the counted cells whose bound exceeds the best. Gives a column whose ranges were not kept, or -1."""
    while True:
        worst, highest = -1, search.best[point]
        for column in range(len(known.weights)):
            if row.holds[column] and known.counted[point, column] and not search.summed[point, column]:
                bound = _bound(known, search, convex, point, column)
                if not bound <= highest:
                    worst, highest = column, bound
        if worst < 0 or known.kept[point, worst, 0] < 0:
            return worst
        start, full, size = known.kept[point, worst]
        damage = _damage(address(known.ranges, start), full, size, search.scale[point], convex.segments)
        _raise_best(search, point, worst, damage)


@part
def _review(known: Known, row: Row, search: Search, convex: Convex, point: int) -> None:
    """Set how urgent each count is at a point: infinite if it is surely needed, else the most its norm can be."""
    columns, missing = len(known.weights), 0
    urgency, norms = address(search.urgency, point * columns), address(search.norms, point * columns)
    for column in range(columns):
        urgency[column] = math.inf if row.is_anchor[column] and not known.counted[point, column] else 0.0
        missing += urgency[column] > 0
    if missing:
        return
    lost = _sum_counted(known, row, search, convex, point)
    if lost >= 0:
        urgency[lost] = math.inf
        return
    for column in range(columns):
        if known.counted[point, column] and norms[column] == UNKNOWN:
            top, bound = (
                known.spans[point, column] * search.scale[point],
                _bound(known, search, convex, point, column),
            )
            norms[column] = norm(_edges(known, point, column), top, convex, bound, search.best[point])
    at_most = address(search.norms_at_most, point * columns)
    norms_between(known.weights, row.columns, row.normal, norms, at_most)
    for column in range(columns):
        if row.holds[column] and not known.counted[point, column]:
            urgency[column] = at_most[column]


@part
def _choose(urgency: Floats, cells: Integers) -> int:
    """Fill cells[(point, column), :]: all that are surely needed or one at each point, and more to fill the lanes."""
    found, room = 0, cells.shape[1]
    while True:
        before = found
        for point in range(len(urgency)):
            while found < room:
                worst, highest = -1, SURELY_BELOW
                for column in range(urgency.shape[1]):
                    if urgency[point, column] > highest:
                        worst, highest = column, urgency[point, column]
                if worst < 0:
                    break
                cells[0, found], cells[1, found], urgency[point, worst] = point, worst, 0.0
                found += 1
                if highest < math.inf:
                    break
        room = min(room, -(-found // LANES) * LANES)
        if found in (before, room):
            return found


@kernel
def take_counts(
    known: Known,
    row: Row,
    search: Search,
    convex: Convex,
    cells: Integers,
    ranges: Floats,
    slices: Integers,
    spans: Floats,
) -> None:
    """Note the cycle sets of some cells[(point, column), :], and raise the best sums by them."""
    for i in range(len(spans)):
        point, column = cells[0, i], cells[1, i]
        start, halves, stop = slices[0, i], slices[1, i], slices[2, i]
        if not known.counted[point, column]:
            known.counted[point, column], known.spans[point, column] = True, spans[i]
            edges = _edges(known, point, column)
            add_to_edges(ranges, start, halves, 1.0, spans[i], search.tallies, edges)
            add_to_edges(ranges, halves, stop, 0.5, spans[i], search.tallies, edges)
        own, bound = address(ranges, start), _bound(known, search, convex, point, column)
        if row.holds[column] and not bound <= search.best[point]:
            damage = _damage(own, halves - start, stop - start, search.scale[point], convex.segments)
            _raise_best(search, point, column, damage)
        if row.is_anchor[column] or bound >= _NEAR * search.best[point]:
            _keep(known, point, column, own, halves - start, stop - start)
        search.is_reviewed[point] = False


@kernel
def choose_counts(known: Known, row: Row, search: Search, convex: Convex, cells: Integers) -> int:
    """Put the next cells to count into `cells`, and give their number. With none, the best sums are the worst."""
    for point in range(len(search.best)):
        if not search.is_reviewed[point]:
            _review(known, row, search, convex, point)
            search.is_reviewed[point] = True
    return _choose(search.urgency, cells)


@kernel
def choose_spans(known: Known, row: Row, norms: Floats, urgency: Floats, cells: Integers) -> int:
    """As `choose_counts`, for the largest range.

    `norms` are the known spans over the largest, and `urgency` starts infinite where the row has none.
    """
    columns = len(known.weights)
    for point in range(len(norms)):
        own = address(norms, point * columns)
        norms_between(known.weights, row.columns, row.normal, own, address(urgency, point * columns))
    return _choose(urgency, cells)
