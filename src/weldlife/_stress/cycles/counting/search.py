"""What the search for the worst direction knows, as its kernels take it. A cell is a point and a column."""

from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray
from weldlife._stress.cycles.counting.layout import CYCLE_BLOCK, EDGES, Floats, Integers

UNKNOWN = -1.0
"""In place of a bound or a norm."""
_FLAT = 1e-12


class Known(NamedTuple):
    """Of one record, under any curve. Each column is a measure."""

    weights: Floats
    """[column, direction]."""
    spans: Floats
    """[point, column]: the largest range, or NaN."""
    counted: BoolArray
    edges: Floats
    """[point, column, edge]: the counts, moved to ranges from 0 to the span."""
    kept: Integers
    """[point, column, (start, full cycles, all cycles)] in `ranges`; -1 for those that must be counted again."""
    ranges: Floats
    used: Integers
    """How many of `ranges` are taken."""

    @classmethod
    def nothing(cls, points: int, room: Floats) -> "Known":
        """`room` is for the ranges that are kept."""
        cells = points, 0
        by_cell = (
            np.empty(cells),
            np.empty(cells, bool),
            np.empty((*cells, EDGES)),
            np.empty((*cells, 3), np.int64),
        )
        return cls(np.empty((0, 3)), *by_cell, room, np.zeros(1, np.int64))

    def with_measures(self, weights: Floats) -> "Known":
        """With a column for each of `weights` [measure, direction] that has none yet."""
        new = {own.tobytes(): own for own in weights}
        for own in self.weights:
            new.pop(own.tobytes(), None)

        def wider(table: np.ndarray, fill: float) -> np.ndarray:
            return np.hstack([table, np.full((len(table), len(new), *table.shape[2:]), fill, table.dtype)])

        return (
            self._replace(
                weights=np.vstack([self.weights, *new.values()]),
                spans=wider(self.spans, np.nan),
                counted=wider(self.counted, False),
                edges=wider(self.edges, 0),
                kept=wider(self.kept, -1),
            )
            if new
            else self
        )


class Row(NamedTuple):
    """The measures of which the worst is sought."""

    columns: Integers
    """In the order of their directions."""
    holds: BoolArray
    """[column]."""
    is_anchor: BoolArray
    """[column]: those that are needed at every point."""
    normal: Floats
    """[1, direction] of the plane in which all lie; empty if there is none."""

    @classmethod
    def of(cls, weights: Floats, known: Known) -> "Row":
        """The anchors are the first, the middle and the last measure.

        So are the normal components, which other checks count too, and which make the bounds closer.
        `known` must have columns for all of them.
        """
        numbers = {own.tobytes(): column for column, own in enumerate(known.weights)}
        columns = np.array([numbers[own.tobytes()] for own in weights], np.int64)
        _, sizes, axes = np.linalg.svd(weights)
        is_flat = sizes[2] <= _FLAT * sizes[0]
        holds, is_anchor = np.zeros((2, len(numbers)), bool)
        holds[columns] = is_anchor[columns[[0, len(columns) // 2, -1]]] = True
        if not is_flat:
            is_anchor[[numbers[own.tobytes()] for own in np.eye(3)[:2]]] = True
        return cls(columns, holds, is_anchor, axes[2 : 2 + is_flat].copy())


class Search(NamedTuple):
    """Under one curve. Arrays are [point] or [point, column]."""

    scale: Floats
    best: Floats
    """The highest Miner sum so far."""
    is_reviewed: BoolArray
    is_open: BoolArray
    """False once no urgent count is left."""
    bounds: Floats
    norms: Floats
    """Of counted cells: the divisors that bring their bounds to the best sum."""
    norms_at_most: Floats
    """Of the others. They stay true as the best sum rises."""
    summed: BoolArray
    urgency: Floats
    tallies: Integers

    @classmethod
    def start(cls, scale: Floats, known: Known) -> "Search":
        points, _ = cells = known.spans.shape
        return cls(
            scale=np.array(np.broadcast_to(scale, points), float),
            best=np.zeros(points),
            is_reviewed=np.zeros(points, bool),
            is_open=np.zeros(points, bool),
            bounds=np.full(cells, UNKNOWN),
            norms=np.full(cells, UNKNOWN),
            norms_at_most=np.full(cells, np.inf),
            summed=np.zeros(cells, bool),
            urgency=np.zeros(cells),
            tallies=np.zeros(EDGES + CYCLE_BLOCK, np.int64),
        )


class Batch(NamedTuple):
    """Some cells, and their counts."""

    cells: Integers
    """[(point, column), number]."""
    ranges: Floats
    slices: Integers
    extremes: Floats

    @classmethod
    def empty(cls, size: int, room: int) -> "Batch":
        """With `room` for the cycles of each cell."""
        return cls(
            np.empty((2, size), np.int64),
            np.empty((size + 1) * room),
            np.empty((3, size), np.int64),
            np.empty((2, size)),
        )
