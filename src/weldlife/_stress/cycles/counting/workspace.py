"""The samples of a record, and the working memory in which one thread counts signals that are made of them."""

from typing import NamedTuple

import numpy as np

from weldlife._stress.cycles.counting.cycles import is_repeated
from weldlife._stress.cycles.counting.layout import (
    LANES,
    SLACK,
    TILE,
    TILE_STEPS,
    Floats,
    Integers,
    aligned_zeros,
    as_samples,
)

_NOISE = 1e-12
"""Relative to the terms of a superposition. It allows for the error in weights turned into weld axes."""
_STEPS_PROBED_FOR_NOISE = 256


class Workspace(NamedTuple):
    samples: Floats
    repeat: bool
    noise: Floats
    """[channel]: the range that rounding alone can give, as where channels cancel, for a weight of 1."""
    lanes: Floats
    """The weights of the rows being counted, [channel, lane]."""
    tile: Floats
    words: Integers
    points: Floats
    """Turning points: a row for each lane, and three to spare."""

    @classmethod
    def of(cls, samples: Floats, residue: str) -> "Workspace":
        samples = as_samples(samples)
        steps, channels = samples.shape
        # Missing a peak here only keeps some negligible cycles.
        noise = _NOISE * np.abs(samples[:: steps // _STEPS_PROBED_FOR_NOISE | 1]).max(axis=0)
        lanes, tile = aligned_zeros(channels * LANES), aligned_zeros(LANES + TILE)
        words, points = np.empty((3, LANES), np.int64), _room_for(min(steps, 1024 + steps // 8))
        return cls(samples, is_repeated(residue), noise, lanes, tile, words, points)

    @property
    def room(self) -> int:
        """More than the turning points of any row that has been counted."""
        return int(self.points.shape[1])

    def grown(self, steps_done: int) -> "Workspace":
        """With room for a signal that filled this one within so many steps."""
        steps = len(self.samples)
        return self._replace(points=_room_for(min(steps, int(1.5 * self.room * steps / steps_done))))


def _room_for(turning_points: int) -> Floats:
    # An odd number of cache lines a row, so that the rows do not compete for the same place in the cache.
    return np.empty((LANES + 3, (turning_points + TILE_STEPS + SLACK + 16) // 16 * 16 + 8))
