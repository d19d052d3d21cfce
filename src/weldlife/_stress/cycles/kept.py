"""The counted ranges of some cells of a table, kept for their Miner sums under any curve."""

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray, IntArray
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._stress.cycles.counting.batch import miner_sums
from weldlife._stress.cycles.sets import RecordCycles


class KeptRanges:
    """A cell is a point and a column. `room` bounds the number of ranges that `thin_out` keeps."""

    def __init__(self, points: int, room: int) -> None:
        self._room = room
        self._blocks: list[FloatArray] = []
        self._block_of = np.empty((points, 0), dtype=np.int64)
        self._slices = np.empty((3, points, 0), dtype=np.int64)

    def add_columns(self, number: int) -> None:
        self._block_of = np.pad(self._block_of, ((0, 0), (0, number)), constant_values=-1)
        self._slices = np.pad(self._slices, ((0, 0), (0, 0), (0, number)))

    def add(self, points: IntArray, columns: IntArray, cycles: RecordCycles) -> int:
        """Gives the number of their block."""
        self._block_of[points, columns], self._slices[:, points, columns] = len(self._blocks), cycles.slices
        self._blocks.append(cycles.ranges)
        return len(self._blocks) - 1

    def lacks(self, points: IntArray, columns: IntArray) -> BoolArray:
        return np.asarray(self._block_of[points, columns] < 0)

    def thin_out(self, block: int, wanted: BoolArray) -> None:
        """Keep only the `wanted` [point, column] of a block, as far as there is room."""
        own = self._block_of == block
        self._block_of[own] = -1
        points, columns = np.nonzero(own & wanted)
        starts, _, stops = slices = self._slices[:, points, columns]
        ends = (stops - starts).cumsum()
        fits = ends <= self._room
        whole = self._blocks[block]
        parts = map(slice, starts[fits].tolist(), stops[fits].tolist())
        self._blocks[block] = np.concatenate([whole[:0], *(whole[part] for part in parts)])
        self._room -= len(self._blocks[block])
        self._block_of[points[fits], columns[fits]] = block
        self._slices[:, points, columns] = slices + (ends - stops)

    def damage(self, points: IntArray, columns: IntArray, curve: SNCurve, scale: FloatArray) -> FloatArray:
        """The Miner sum of each of these cells, none of which may be lacking."""
        sums, blocks = np.full(len(points), np.nan), self._block_of[points, columns]
        for block in set(blocks.tolist()):
            own, ranges = blocks == block, self._blocks[block]
            slices = self._slices[:, points[own], columns[own]]
            sums[own] = miner_sums(ranges, ranges, slices, 1.0, 0.0, scale[own], curve.segments, (), False)
        return sums
