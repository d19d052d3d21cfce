"""Cycles and extremes of stress measures, each found once for all checks."""

from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass, field
from threading import Event
from typing import Any, TypeVar

import numpy as np

from weldlife._base.arrays import Direction, FloatArray
from weldlife._stress.cycles.sets import CycleSets
from weldlife._stress.states.interface import States
from weldlife._stress.states.measure import Envelope, Measure, without_rounding

_CYCLES_KEPT = 160 * 2**20
"""Bytes. Beyond them a measure is kept only until the next is counted, which bounds the memory of a chunk."""

T = TypeVar("T")


@dataclass
class CycleCache:
    """Keeps what was found of some states, so that all checks on the same loads share it."""

    states: States
    load_cases: Sequence[str] = ()
    unknown_means: Sequence[Direction] = ()
    stop: Event | None = None
    """Once it is set, asking for cycles or new extremes raises `CancelledError`."""
    membrane: Callable[[], "CycleCache"] | None = None
    """Gives the same without the bending part, where that is known."""
    _cycles: dict[bytes, CycleSets] = field(default_factory=dict)
    _extremes: dict[bytes, Envelope] = field(default_factory=dict)
    _overall: dict[bytes, Envelope] = field(default_factory=dict)
    _found: dict[Any, Any] = field(default_factory=dict)

    def go_on(self) -> None:
        if self.stop and self.stop.is_set():
            raise CancelledError

    def _reduced(self, measure: Measure) -> tuple[FloatArray, FloatArray | None]:
        """The weights to count, and a gain: under one component alone, all measures share one count."""
        self.go_on()
        return self.once(("reduced", measure.weights.tobytes()), lambda: self._reduce(measure))

    def _reduce(self, measure: Measure) -> tuple[FloatArray, FloatArray | None]:
        present = np.asarray(self.states.loaded.any(axis=1))
        weights = measure.weights.reshape(3, -1) * present[:, None] + 0.0
        used = weights.any(axis=1)
        if used.sum() > 1 or (weights.shape[1] == 1 and weights.sum() == 1):
            return weights, None
        number = used.argmax() if used.any() else present.argmax()
        return np.eye(3)[:, [number]], np.broadcast_to(weights[number], self.states.loaded.shape[1])

    def cycles(self, measure: Measure) -> CycleSets:
        weights, gain = self._reduced(measure)
        key = weights.tobytes()
        found = self._cycles.get(key)
        if found is None:
            if sum(kept.nbytes for kept in list(self._cycles.values())[:-1]) >= _CYCLES_KEPT:
                self._cycles.popitem()
            found, by_group = self.states.measured(weights)
            self._cycles[key] = found
            if by_group:
                self._keep(weights, by_group)
        return found if gain is None else found.changed(gain)

    def _keep(self, weights: FloatArray, by_group: Envelope) -> Envelope:
        """Only the components are asked for by group again. To keep all directions would crowd the cache."""
        key = weights.tobytes()
        self._overall[key] = Envelope(by_group.lowest.min(axis=0), by_group.highest.max(axis=0))
        if np.count_nonzero(weights) == 1:
            self._extremes[key] = by_group
        return by_group

    def extremes(self, measure: Measure) -> Envelope:
        """[group, point]."""
        weights, gain = self._reduced(measure)
        by_group = self._extremes.get(weights.tobytes()) or self._keep(weights, self.states.extremes(weights))
        return by_group if gain is None else by_group.scaled(gain)

    def overall_extremes(self, measure: Measure) -> Envelope:
        """[point]."""
        weights, gain = self._reduced(measure)
        key = weights.tobytes()
        if key not in self._overall:
            self._keep(weights, self.states.extremes(weights))
        return self._overall[key] if gain is None else self._overall[key].scaled(gain)

    def means(self, measure: Measure) -> FloatArray:
        """The middle of each group's extremes."""
        return self.once(("means", measure.weights.tobytes()), lambda: self.extremes(measure).mean)

    def envelope(self, measure: Measure) -> Envelope:
        """The overall extremes, which are equal where only rounding parts them."""
        key = "envelope", measure.weights.tobytes()
        return self.once(key, lambda: without_rounding(*self.overall_extremes(measure)))

    def once(self, key: Any, find: Callable[[], T]) -> T:
        if key not in self._found:
            self._found[key] = find()
        found: T = self._found[key]
        return found
