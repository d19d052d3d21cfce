"""The worst of many directions under a history. Only those are counted that the others do not rule out."""

from collections.abc import Callable

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.bounds import made_convex
from weldlife._stress.cycles.counting.batch import row_extremes
from weldlife._stress.cycles.counting.layout import LANES, as_input
from weldlife._stress.cycles.counting.search import UNKNOWN, Batch, Known, Row, Search
from weldlife._stress.cycles.counting.workspace import Workspace
from weldlife._stress.loads.kinds import Record
from weldlife._stress.states.measure import without_rounding
from weldlife._stress.states.of_histories import Channels, Counted

_CYCLES_KEPT = 8_000_000
"""For all records together. What stays unused costs no memory."""
_TURNS_AT_ONCE = 3_000_000
_SAMPLES_BETWEEN_STOPS = 100_000_000


class Fan:
    """What is known of one record at each point, along the measures asked for so far.

    The loads have so many `records`, which share the memory.
    `counted_anyway` gives the count of a measure if other checks share it; `go_on` raises if the run is given up.
    """

    def __init__(
        self,
        record: Record,
        channels: Channels,
        records: int,
        counted_anyway: Callable[[FloatArray], Counted | None],
        go_on: Callable[[], None],
    ) -> None:
        self._record, self._counted_anyway, self._go_on = record, counted_anyway, go_on
        room = channels.lend_room(_CYCLES_KEPT // records, to=self)
        self._known = Known.nothing(len(record.weights), room).with_measures(np.eye(3)[:2])
        self._rows: dict[tuple[bytes, int], Row] = {}

    def worst_damage(self, weights: FloatArray, curve: SNCurve, scale: FloatArray) -> FloatArray:
        """The highest Miner sum along `weights` [measure, direction]. The curve must be continuous."""
        from weldlife._stress.cycles.counting.kernels.directions import go_on_searching, take_counts

        row, unit = self._row_of(weights), as_input(self._record.weights)
        search = Search.start(scale, self._known)
        state = self._known, row, search, made_convex(curve)
        for column in np.flatnonzero(row.is_anchor & ~self._known.counted.any(axis=0)):
            if shared := self._counted_anyway(self._known.weights[column]):
                cells = np.array([np.arange(len(unit)), np.full(len(unit), column)], np.int64)
                batch = Batch(cells, shared.cycles.ranges, shared.cycles.slices, np.array(shared.extremes))
                take_counts(*state, batch)
        space = Workspace.of(self._record.samples, self._record.residue)
        signals = np.empty((LANES, unit.shape[2]))
        batches = 1 + _SAMPLES_BETWEEN_STOPS // max(1, space.samples.size)
        while True:
            self._go_on()
            # To fill the lanes takes no longer, but it takes memory.
            size = min(LANES, max(len(unit), _TURNS_AT_ONCE // space.room))
            done = go_on_searching(*state, space, unit, signals, Batch.empty(size, space.room), batches)
            if not done:
                return search.best * self._record.repeats
            if done < len(space.samples):
                space = space.grown(done)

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
            number = choose_spans(self._known, row, norms, urgency, np.ones(len(spans), bool), cells)
            if not number:
                return np.asarray(best)
            self._find_spans(cells[:, :number])

    def _row_of(self, weights: FloatArray) -> Row:
        """A row has a flag for each column, so it is made anew once there are more."""
        if (weights.tobytes(), len(self._known.weights)) not in self._rows:
            self._known = self._known.with_measures(weights)
            self._rows[weights.tobytes(), len(self._known.weights)] = Row.of(weights, self._known)
        return self._rows[weights.tobytes(), len(self._known.weights)]

    def _find_spans(self, cells: IntArray) -> None:
        self._go_on()
        points, columns = cells
        if len(points):
            signals = np.einsum("rd,rdc->rc", self._known.weights[columns], self._record.weights[points])
            extremes = row_extremes(signals, self._record.samples)
            self._known.spans[points, columns] = without_rounding(*extremes).stress_range
