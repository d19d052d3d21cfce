"""The search for the worst direction at each point: what new counts show, and which are needed next."""

import math

from weldlife._base.arrays import BoolArray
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
from weldlife._stress.cycles.counting.kernels.superposition import count_signals
from weldlife._stress.cycles.counting.layout import EDGES, LANES, ROUNDING, Convex, Floats, Integers
from weldlife._stress.cycles.counting.search import UNKNOWN, Batch, Known, Row, Search
from weldlife._stress.cycles.counting.workspace import Workspace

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
    if damage > search.best[point] or math.isnan(damage):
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
                # A bound that is no number rules nothing out.
                if not (bound <= search.best[point] or bound <= highest):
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
def _choose(urgency: Floats, is_open: BoolArray, cells: Integers) -> int:
    """Fill cells[(point, column), :]: all that are surely needed or one at each point, and more to fill the lanes."""
    found, room = 0, cells.shape[1]
    while True:
        before = found
        for point in range(len(urgency)):
            while found < room and is_open[point]:
                worst, highest = -1, SURELY_BELOW
                for column in range(urgency.shape[1]):
                    if urgency[point, column] > highest:
                        worst, highest = column, urgency[point, column]
                if worst < 0:
                    is_open[point] = False
                    break
                cells[0, found], cells[1, found], urgency[point, worst] = point, worst, 0.0
                found += 1
                if highest < math.inf:
                    break
        room = min(room, -(-found // LANES) * LANES)
        if found in (before, room):
            return found


@part
def _take(known: Known, row: Row, search: Search, convex: Convex, batch: Batch, number: int) -> None:
    """Note the first so many counts of a batch, and raise the best sums by them."""
    for i in range(number):
        point, column = batch.cells[0, i], batch.cells[1, i]
        start, halves, stop = batch.slices[0, i], batch.slices[1, i], batch.slices[2, i]
        if not known.counted[point, column]:
            lowest, highest = batch.extremes[0, i], batch.extremes[1, i]
            span = highest - lowest if highest - lowest > ROUNDING * abs(lowest) else 0.0
            known.counted[point, column], known.spans[point, column] = True, span
            edges = _edges(known, point, column)
            add_to_edges(batch.ranges, start, halves, 1.0, span, search.tallies, edges)
            add_to_edges(batch.ranges, halves, stop, 0.5, span, search.tallies, edges)
        own, bound = address(batch.ranges, start), _bound(known, search, convex, point, column)
        if row.holds[column] and not bound <= search.best[point]:
            damage = _damage(own, halves - start, stop - start, search.scale[point], convex.segments)
            _raise_best(search, point, column, damage)
        if row.is_anchor[column] or bound >= _NEAR * search.best[point]:
            _keep(known, point, column, own, halves - start, stop - start)


@kernel
def take_counts(known: Known, row: Row, search: Search, convex: Convex, batch: Batch) -> None:
    """Before the search, note counts that were made elsewhere."""
    _take(known, row, search, convex, batch, batch.cells.shape[1])


@kernel
def go_on_searching(
    known: Known,
    row: Row,
    search: Search,
    convex: Convex,
    space: Workspace,
    unit: Floats,
    signals: Floats,
    batch: Batch,
    batches: int,
) -> int:
    """Count so many batches of the signals that the columns make of unit[point, direction, channel].

    Returns what `count_signals` does, or 0 once the best sums are the worst.
    """
    steps, channels = space.samples.shape
    for _ in range(batches):
        for point in range(len(unit)):
            if not search.is_reviewed[point]:
                _review(known, row, search, convex, point)
                search.is_reviewed[point] = search.is_open[point] = True
        number = _choose(search.urgency, search.is_open, batch.cells)
        if not number:
            return 0
        for i in range(number):
            point, (x, y, shear) = batch.cells[0, i], known.weights[batch.cells[1, i]]
            search.is_reviewed[point] = False
            for channel in range(channels):
                signals[i, channel] = (
                    unit[point, 0, channel] * x
                    + unit[point, 1, channel] * y
                    + unit[point, 2, channel] * shear
                )
        done = count_signals(
            space, address(signals, 0), number, batch.ranges, batch.ranges[:0], batch.slices, batch.extremes
        )
        if done < steps:
            return done
        _take(known, row, search, convex, batch, number)
    return len(space.samples)


@kernel
def choose_spans(
    known: Known, row: Row, norms: Floats, urgency: Floats, is_open: BoolArray, cells: Integers
) -> int:
    """Put the cells that may still have the largest range into `cells`, and give their number.

    `norms` are the known spans over the largest, and `urgency` starts infinite where the row has none.
    """
    columns = len(known.weights)
    for point in range(len(norms)):
        own = address(norms, point * columns)
        norms_between(known.weights, row.columns, row.normal, own, address(urgency, point * columns))
    return _choose(urgency, is_open, cells)
