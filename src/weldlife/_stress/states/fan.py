"""The worst of many directions under a history. Only those are counted that the others do not rule out."""

from collections.abc import Callable

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray, IntArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.bounds import UNKNOWN, BinnedCounts, Mixtures
from weldlife._stress.cycles.counting.batch import bin_ranges, row_extremes
from weldlife._stress.cycles.counting.layout import LANES, RANGE_BINS
from weldlife._stress.cycles.kept import KeptRanges
from weldlife._stress.loads.kinds import Record
from weldlife._stress.states.interface import ROUNDING
from weldlife._stress.states.measure import Envelope
from weldlife._stress.states.of_histories import Counted, count_record

_CYCLES_KEPT = 5_000_000
"""For all records together, beside those of the measures that are counted at every point."""
_CYCLES_AT_ONCE = 1_500_000
_NEAR = 0.85
"""The share of the worst damage from which a direction's cycles are kept."""
_SURELY_BELOW = 1 - 1e-9


class Fan:
    """What is known of one record at each point, along the measures asked for so far.

    The loads have so many `records`, which share the memory.
    `counted_anyway` gives the count of a measure if other checks share it; `go_on` raises if the run is given up.
    """

    def __init__(
        self,
        record: Record,
        records: int,
        counted_anyway: Callable[[FloatArray], Counted | None],
        go_on: Callable[[], None],
    ) -> None:
        self._record, self._counted_anyway, self._go_on = record, counted_anyway, go_on
        self._kept = KeptRanges(len(record.weights), _CYCLES_KEPT // records)
        """What it lets go is counted again if its sum is needed."""
        self._lanes = LANES
        """So many rows are counted at once if fewer are needed: it takes no longer, but it takes memory."""
        self._columns: dict[bytes, int] = {}
        self._weights = np.empty((0, 3))
        self._rows: dict[bytes, tuple[IntArray, Mixtures]] = {}
        # By point and column.
        self._counted = np.empty((len(record.weights), 0), dtype=bool)
        self._spans = np.empty(self._counted.shape)
        self._bins = np.empty((*self._counted.shape, RANGE_BINS + 1))

    def worst_damage(self, weights: FloatArray, curve: SNCurve, scale: FloatArray) -> FloatArray:
        """The highest Miner sum along `weights` [measure, direction]. The curve must be continuous."""
        columns, mixtures = self._row_of(weights)
        best, last_block = np.zeros(len(scale)), None
        bounds, norms = np.zeros(self._counted.shape), np.full(self._counted.shape, UNKNOWN)
        new, in_row = self._counted.copy(), np.isin(np.arange(len(self._columns)), columns)
        while True:
            bounds[new & in_row] = self._binned(new & in_row, scale).damage_at_most(curve)
            before, best = best, self._highest(best, np.where(new, bounds, 0.0), curve, scale)
            if last_block is not None:
                # Few directions can become the worst. To hold them all would take fresh memory, which is slow.
                self._kept.thin_out(last_block, bounds >= _NEAR * best[:, None])
            stale = new | (self._counted & (best > before)[:, None])
            norms[stale] = self._binned(stale, scale).norms(curve, best[stale.nonzero()[0]])
            at_most = mixtures.norms_at_most(norms[:, columns], self._weights, norms)
            points, at = _most_promising(at_most, self._lanes)
            if not len(points):
                return best * self._record.repeats
            last_block = self._count(points, columns[at])
            new[:], new[points, columns[at]] = False, True

    def _highest(self, best: FloatArray, bounds: FloatArray, curve: SNCurve, scale: FloatArray) -> FloatArray:
        """`best`, raised to the sums of the cells with these bounds. Most need not be summed."""
        best = best.copy()
        while len(points := np.flatnonzero(~(bounds.max(axis=1) <= best) & bounds.any(axis=1))):
            columns = bounds[points].argmax(axis=1)
            bounds[points, columns] = 0
            lost = self._kept.lacks(points, columns)
            again = self._count(points[lost], columns[lost]) if lost.any() else None
            best[points] = np.maximum(best[points], self._kept.damage(points, columns, curve, scale[points]))
            if again is not None:
                self._kept.thin_out(again, self._counted)
        return best

    def largest_range(self, weights: FloatArray) -> FloatArray:
        """The largest range of the whole record along `weights`, which is a seminorm of the signal too."""
        columns, mixtures = self._row_of(weights)
        while True:
            best = np.nanmax(self._spans[:, columns], axis=1)
            with np.errstate(all="ignore"):
                norms = np.where(self._spans > 0, self._spans / best[:, None], 0.0)
            norms[np.isnan(self._spans)] = UNKNOWN
            at_most = mixtures.norms_at_most(norms[:, columns], self._weights, norms)
            points, at = _most_promising(at_most, LANES)
            if not len(points):
                return np.asarray(best)
            signals = self._signals(points, columns[at])
            self._spans[points, columns[at]] = _span(*row_extremes(signals, self._record.samples))

    def _binned(self, cells: BoolArray, scale: FloatArray) -> BinnedCounts:
        top = (self._spans * scale[:, None])[cells]
        return BinnedCounts(self._bins.reshape(-1, RANGE_BINS + 1), np.flatnonzero(cells), top)

    def _row_of(self, weights: FloatArray) -> tuple[IntArray, Mixtures]:
        """The measures' columns. The first, the middle and the last are counted at every point.

        So are the two normal components, which other checks need too, and which make the bounds closer.
        """
        if weights.tobytes() not in self._rows:
            mixtures = Mixtures(weights)
            components = np.eye(3)[: 0 if mixtures.is_flat else 2]
            columns = self._columns_of([*weights, *components])
            for column in [*columns[[0, len(weights) // 2]], *columns[len(weights) - 1 :]]:
                self._count_everywhere(column)
            self._rows[weights.tobytes()] = columns[: len(weights)], mixtures
        return self._rows[weights.tobytes()]

    def _columns_of(self, measures: list[FloatArray]) -> IntArray:
        columns = [self._columns.setdefault(weights.tobytes(), len(self._columns)) for weights in measures]
        self._weights = np.array([np.frombuffer(key) for key in self._columns])
        more = ((0, 0), (0, len(self._columns) - self._spans.shape[1]), (0, 0))
        self._kept.add_columns(more[1][1])
        self._spans = np.pad(self._spans, more[:2], constant_values=np.nan)
        self._counted, self._bins = np.pad(self._counted, more[:2]), np.pad(self._bins, more)
        return np.array(columns)

    def _count_everywhere(self, column: int) -> None:
        points = np.flatnonzero(~self._counted[:, column])
        if len(points) == len(self._counted) and (shared := self._counted_anyway(self._weights[column])):
            self._note(points, np.full(len(points), column), shared)
        elif len(points):
            self._count(points, np.full(len(points), column))

    def _signals(self, points: IntArray, columns: IntArray) -> FloatArray:
        self._go_on()
        return np.asarray((self._record.weights[points] * self._weights[columns, :, None]).sum(axis=1))

    def _count(self, points: IntArray, columns: IntArray) -> int:
        counted = count_record(self._signals(points, columns), self._record, with_means=False)
        return self._note(points, columns, counted)

    def _note(self, points: IntArray, columns: IntArray, counted: Counted) -> int:
        """Gives the number of the block in which their ranges are kept."""
        cycles = counted.cycles
        self._counted[points, columns] = True
        self._lanes = min(self._lanes, max(1, _CYCLES_AT_ONCE * len(points) // max(1, len(cycles.ranges))))
        self._spans[points, columns] = spans = _span(*counted.extremes)
        self._bins[points, columns] = bin_ranges(cycles.ranges, cycles.slices, spans)
        return self._kept.add(points, columns, cycles)


def _span(lowest: FloatArray, highest: FloatArray) -> FloatArray:
    """Zero where only rounding parts the two."""
    span = Envelope(lowest, highest).stress_range
    return np.where(span > ROUNDING * np.abs(lowest), span, 0.0)


def _most_promising(bounds: FloatArray, lanes: int) -> tuple[IntArray, IntArray]:
    """Points and measures that may still be the worst: one at each point, and more to fill the lanes."""
    points, measures = np.nonzero(bounds > _SURELY_BELOW)
    order = np.lexsort((-bounds[points, measures], points))
    rank = np.arange(len(points)) - np.searchsorted(points, points)
    room = -(-np.count_nonzero(rank == 0) // lanes) * lanes
    taken = order[np.argsort(rank, kind="stable")[:room]]
    return points[taken], measures[taken]
