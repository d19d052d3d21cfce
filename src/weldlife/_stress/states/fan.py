"""The worst of many directions under a history. Only those are counted that the others do not rule out."""

from collections.abc import Callable

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.bounds import made_convex
from weldlife._stress.cycles.counting.batch import RowCounter, row_extremes
from weldlife._stress.cycles.counting.layout import LANES, as_input
from weldlife._stress.cycles.counting.search import UNKNOWN, Known, Row, Search
from weldlife._stress.loads.kinds import Record
from weldlife._stress.states.interface import ROUNDING
from weldlife._stress.states.of_histories import Counted

_CYCLES_KEPT = 8_000_000
"""For all records together."""
_CYCLES_AT_ONCE = 1_500_000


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
        self._known = Known.nothing(len(record.weights), _CYCLES_KEPT // records).with_measures(np.eye(3)[:2])
        self._rows: dict[tuple[bytes, int], Row] = {}

    def worst_damage(self, weights: FloatArray, curve: SNCurve, scale: FloatArray) -> FloatArray:
        """The highest Miner sum along `weights` [measure, direction]. The curve must be continuous."""
        from weldlife._stress.cycles.counting.kernels.directions import choose_counts, take_counts

        row, points = self._row_of(weights), len(self._record.weights)
        search = Search.start(scale, self._known)
        state = self._known, row, search, made_convex(curve)
        for column in np.flatnonzero(row.is_anchor & ~self._known.counted.any(axis=0)):
            if shared := self._counted_anyway(self._known.weights[column]):
                everywhere = as_input([np.arange(points), np.full(points, column)], np.int64)
                cycles = as_input(shared.cycles.ranges), shared.cycles.slices
                take_counts(*state, everywhere, *cycles, _span(*shared.extremes))
        counter, cells = None, np.empty((2, points), np.int64)
        while number := choose_counts(*state, cells):
            counter = counter or RowCounter(self._record.samples, self._record.residue)
            ranges, _, slices, *extremes = counter.count(self._signals(cells[:, :number]), with_means=False)
            take_counts(*state, as_input(cells, np.int64), as_input(ranges), slices, _span(*extremes))
            # To fill the lanes takes no longer, but it takes memory.
            cells = np.empty(
                (2, max(points, min(LANES, _CYCLES_AT_ONCE * number // (len(ranges) + 1)))), np.int64
            )
        return search.best * self._record.repeats

    def largest_range(self, weights: FloatArray) -> FloatArray:
        """The largest range of the whole record along `weights`, which is a seminorm of the signal too."""
        from weldlife._stress.cycles.counting.kernels.directions import choose_spans

        row = self._row_of(weights)
        spans = self._known.spans
        self._find_spans(np.array(np.nonzero(row.is_anchor & np.isnan(spans))))
        while True:
            best = np.nanmax(spans[:, row.columns], axis=1)
            with np.errstate(all="ignore"):
                norms = np.where(spans > 0, spans / best[:, None], np.where(spans == 0, 0.0, UNKNOWN))
            cells = np.empty((2, len(spans) + LANES), np.int64)
            urgency = np.where(row.holds & np.isnan(spans), np.inf, 0.0)
            if not (number := choose_spans(self._known, row, norms, urgency, cells)):
                return np.asarray(best)
            self._find_spans(cells[:, :number])

    def _row_of(self, weights: FloatArray) -> Row:
        if (weights.tobytes(), len(self._known.weights)) not in self._rows:
            self._known = self._known.with_measures(weights)
            self._rows[weights.tobytes(), len(self._known.weights)] = Row.of(weights, self._known)
        return self._rows[weights.tobytes(), len(self._known.weights)]

    def _find_spans(self, cells: IntArray) -> None:
        if cells.size:
            self._known.spans[tuple(cells)] = _span(*row_extremes(self._signals(cells), self._record.samples))

    def _signals(self, cells: IntArray) -> FloatArray:
        self._go_on()
        points, columns = cells
        return np.asarray(np.einsum("rd,rdc->rc", self._known.weights[columns], self._record.weights[points]))


def _span(lowest: FloatArray, highest: FloatArray) -> FloatArray:
    """Zero where only rounding parts the two."""
    span = highest - lowest
    return np.where(span > ROUNDING * np.abs(lowest), span, 0.0)
