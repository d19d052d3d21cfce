"""The stress states at some points: the interface, and states that are few enough to hold."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray, Direction, FloatArray, ratio
from weldlife._base.once import once
from weldlife._catalogue.strength.mean_stress import MeanStressRule
from weldlife._stress.cycles.counting.layout import ROUNDING, TIE
from weldlife._stress.cycles.sets import CycleSets
from weldlife._stress.cycles.steps import Steps, StepTable
from weldlife._stress.loads.principal_pairs import PrincipalPairs
from weldlife._stress.states.groups import Groups, extremes_of_ranked
from weldlife._stress.states.measure import Envelope, without_rounding

_ISOTROPIC = 1e-4
"""Principal values this close, relative to their size, are equal within the digits that a solver prints."""
MOST_STATES_PAIRED = 48
"""Up to this many different states in a group, every change between two of them is looked at."""
_CHANGES_IN_BLOCK = 16_000
_FEWEST_IN_BLOCK = 64
LARGEST_TURN = 45.0
"""Degrees: principal axes that are 90° apart are the same."""

DEVIATOR = np.array([[1.0, -1.0, 0.0], [0.0, 0.0, 2.0]])


class CyclesAndExtremes(NamedTuple):
    """A measure's cycles, and its extremes [group, point] if counting found them."""

    cycles: CycleSets
    extremes: Envelope | None = None


class States(ABC):
    """All stress states that the loads bring about at some points. Weights are [direction, point]."""

    groups: Sequence[str]
    loaded: BoolArray
    """[direction, point]: whether the component is ever other than zero."""

    @abstractmethod
    def measured(self, weights: FloatArray) -> CyclesAndExtremes: ...

    @abstractmethod
    def extremes(self, weights: FloatArray) -> Envelope:
        """[group, point], without counting."""

    @abstractmethod
    def _find_scatter(self) -> FloatArray:
        """[point, direction, direction]: the sum of the products of deviations from each group's mean."""

    @once
    def _scatter(self) -> FloatArray:
        return self._find_scatter()

    @once
    def _strip_axes(self) -> tuple[FloatArray, FloatArray]:
        """Weights that measure along and across the states' main direction in the plane (σx − σy, 2τ)."""
        scatter = DEVIATOR @ self._scatter @ DEVIATOR.T
        angle = np.arctan2(2 * scatter[:, 0, 1], scatter[:, 0, 0] - scatter[:, 1, 1]) / 2
        cos, sin = np.cos(angle), np.sin(angle)
        return np.array([cos, -cos, 2 * sin]), np.array([-sin, sin, 2 * cos])

    @once
    def _strip(self) -> FloatArray:
        return np.array([self.extremes(axis).stress_range.max(axis=0) for axis in self._strip_axes])

    def turn_of_axes(self, smallest_change: FloatArray) -> FloatArray:
        """By how many degrees, up to 45, the principal axes of the changes within groups differ."""
        return turn_within_strip(self._strip, smallest_change)

    @once
    def _tube(self) -> tuple[FloatArray, FloatArray]:
        """Length and width of the states along and around their main direction in the space (σx, σy, τ)."""
        axes = np.linalg.eigh(self._scatter).eigenvectors.T
        thin, thick, length = (self.extremes(axis).stress_range.max(axis=0) for axis in axes)
        return length, np.hypot(thin, thick)

    def spread_of_changes(self, smallest_change: FloatArray, limit: float) -> FloatArray:
        """The angle between the changes within groups, as lines in the space (σx, σy, τ); here an upper bound."""
        # A change's largest principal value is at most √1.5 times its length in that space.
        return 2 * turn_within_strip(np.array(self._tube), smallest_change / 1.5**0.5)

    def principal_pairs(self, sector: Direction, rule: MeanStressRule | None) -> CyclesAndExtremes | None:
        """Each group's worst pair of principal stresses, with that of all states as the extremes."""
        return None

    @abstractmethod
    def have_opposite_signs(self, tolerance: FloatArray) -> BoolArray:
        """Whether transverse times longitudinal stress is ever below minus `tolerance`."""

    def always_opposed(self) -> BoolArray:
        """Whether no change moves the transverse and the longitudinal stress the same way.

        Only a straight line is recognised here. To miss a curved one errs on the safe side.
        """
        scatter = self._scatter
        return scatter[:, 0, 1] <= -(1 - ROUNDING) * np.sqrt(np.abs(scatter[:, 0, 0] * scatter[:, 1, 1]))

    @abstractmethod
    def principal_state(self) -> FloatArray:
        """[direction, point]: the state of largest principal tension."""

    def only_at(self, points: BoolArray) -> "States | None":
        """The states of some points, if to work on them alone saves much time."""
        return None

    def shear_on_any_axes(self) -> FloatArray | float:
        """A shear stress that is reached whichever way the axes lie; 0 where the search would cost little."""
        return 0.0

    def all_states(self) -> FloatArray:
        """[direction, state, point]."""
        raise TypeError("these states are too many to hold")

    def of_load_cases(self, numbers: Sequence[int]) -> "States":
        """The states under these unit load cases alone."""
        raise TypeError("these states are not made of unit load cases")


class FewStates(States):
    """States in groups, held as [direction, state, point]."""

    def __init__(self, values: FloatArray, groups: Groups, cycles: FloatArray) -> None:
        self._values = values
        self._groups = groups
        self.groups = groups.names
        self._cycles = cycles
        magnitude = np.maximum(values.max(axis=1), -values.min(axis=1))
        self._noise = ROUNDING * magnitude.max(axis=0)
        self.loaded = magnitude > self._noise

    @once
    def _ranked(self) -> FloatArray:
        """[direction, rank, group, point]."""
        return self._values.take(self._groups.ranks, axis=1)

    def extremes(self, weights: FloatArray) -> Envelope:
        used = [number for number in range(3) if weights[number].any()] or [0]
        span = slice(used[0], used[-1] + 1)
        return extremes_of_ranked(np.einsum("drgp,dp->rgp", self._ranked[span], weights[span]))

    def measured(self, weights: FloatArray) -> CyclesAndExtremes:
        extremes = self.extremes(weights)
        ranges = extremes.stress_range
        ranges[ranges <= self._noise] = 0.0
        steps = StepTable(ranges, self._cycles)
        return CyclesAndExtremes(
            Steps(steps, np.ones(len(self._noise)), lambda: self.extremes(weights).mean), extremes
        )

    def widest(self, weights: FloatArray) -> tuple[StepTable, FloatArray]:
        """Along any of the measures [measure, direction]: each group's largest range, and that over all states."""
        lowest, highest = np.empty((2, len(weights), *self._ranked.shape[2:]))
        for row, low, high in zip(weights, lowest, highest, strict=True):
            stress = np.einsum("drgp,d->rgp", self._ranked, row)
            stress.min(axis=0, out=low)
            stress.max(axis=0, out=high)
        ranges = (highest - lowest).max(axis=0)
        whole = without_rounding(lowest.min(axis=1), highest.max(axis=1)).stress_range
        return StepTable(ranges * (ranges > self._noise), self._cycles), whole.max(axis=0)

    def _find_scatter(self) -> FloatArray:
        groups = (self._values[:, states] for states in self._groups.members)
        deviations = np.concatenate([group - group.mean(axis=1, keepdims=True) for group in groups], axis=1)
        return np.asarray(np.einsum("isp,jsp->pij", deviations, deviations))

    def _changes(self, points: slice = slice(None), directions: int = 3) -> FloatArray:
        """[direction, change, point]: between any two states of a group."""
        (start, end), values = self._groups.pairs, self._values[:directions, :, points]
        changes: FloatArray = values.take(end, axis=1)
        changes -= values.take(start, axis=1)
        return changes

    def _blocks(self) -> list[slice]:
        """Points whose changes fit into the processor's cache."""
        step = max(_FEWEST_IN_BLOCK, _CHANGES_IN_BLOCK // self._groups.pairs.shape[1])
        return [slice(start, start + step) for start in range(0, len(self._noise), step)]

    @once
    def _change_axes(self) -> tuple[FloatArray, FloatArray]:
        """Each change's size, and the angle from -45° to 45° between its axes and those of the largest."""
        size, angle = np.empty((2, self._groups.pairs.shape[1], len(self._noise)))
        for points in self._blocks():
            size[:, points], angle[:, points] = _axes_of(*self._changes(points))
        return size, angle

    def turn_of_axes(self, smallest_change: FloatArray) -> FloatArray:
        if len(self._groups.ranks) > MOST_STATES_PAIRED:
            return super().turn_of_axes(smallest_change)
        size, angle = self._change_axes
        counted = angle * (size >= np.maximum(smallest_change * (1 - TIE), self._noise))
        return np.asarray(np.minimum(counted.max(axis=0) - counted.min(axis=0), LARGEST_TURN))

    @once
    def _change_lines(self) -> tuple[FloatArray, FloatArray]:
        """Each change's size, and its direction in the space (σx, σy, τ)."""
        x, y, shear = changes = self._changes()
        size = np.abs(x + y) / 2 + np.sqrt(((x - y) / 2) ** 2 + shear**2)
        return size, changes * ratio(1.0, np.sqrt(x**2 + y**2 + shear**2))

    def spread_of_changes(self, smallest_change: FloatArray, limit: float) -> FloatArray:
        if len(self._groups.ranks) > MOST_STATES_PAIRED:
            return super().spread_of_changes(smallest_change, limit)
        size, lines = self._change_lines
        counted = (size >= smallest_change * (1 - TIE)) & (size > self._noise)

        def widest(line: FloatArray, points: BoolArray | slice) -> FloatArray:
            cosine = np.abs(np.einsum("dp,dcp->cp", line[:, points], lines[:, :, points]))
            return np.asarray(
                np.degrees(np.arccos(cosine.min(axis=0, where=counted[:, points], initial=1.0)))
            )

        angle = widest(lines[:, size.argmax(axis=0), np.arange(size.shape[1])], slice(None))
        # Two changes lie at most twice as far apart as any lies from the largest.
        for change in range(len(size)):
            if (unsure := counted[change] & (limit / 2 < angle) & (angle <= limit)).any():
                angle[unsure] = np.maximum(angle[unsure], widest(lines[:, change], unsure))
        return angle

    @once
    def _pairs_in_groups(self) -> PrincipalPairs:
        return PrincipalPairs(self._ranked.reshape(3, len(self._groups.ranks), -1))

    @once
    def _pairs_of_all(self) -> PrincipalPairs:
        return PrincipalPairs(self._values)

    def principal_pairs(self, sector: Direction, rule: MeanStressRule | None) -> CyclesAndExtremes:
        _, _, groups, points = self._ranked.shape
        found = self._pairs_in_groups.largest(sector, rule)
        ranges, means = (values.reshape(groups, points) for values in found)
        whole, middle = self._pairs_of_all.largest(sector, rule) if groups > 1 else found
        cycles = Steps(StepTable(ranges, self._cycles), np.ones(points), lambda: means)
        return CyclesAndExtremes(cycles, Envelope(middle - whole / 2, middle + whole / 2))

    def have_opposite_signs(self, tolerance: FloatArray) -> BoolArray:
        return np.asarray((self._values[0] * self._values[1] < -tolerance).any(axis=0))

    def always_opposed(self) -> BoolArray:
        if len(self._groups.ranks) > MOST_STATES_PAIRED:
            return super().always_opposed()
        opposed = np.empty(len(self._noise), dtype=bool)
        for points in self._blocks():
            (x, y), noise = self._changes(points, directions=2), self._noise[points]
            opposed[points] = ~((np.minimum(x, y) > noise) | (np.maximum(x, y) < -noise)).any(axis=0)
        return opposed

    def all_states(self) -> FloatArray:
        return self._values

    def principal_state(self) -> FloatArray:
        return most_tensile(self._values, self._noise)


def _axes_of(x: FloatArray, y: FloatArray, shear: FloatArray) -> tuple[FloatArray, FloatArray]:
    half = (x - y) * 0.5
    radius = np.sqrt(half * half + shear * shear)
    largest = np.abs(x + y) * 0.5 + radius
    # A change with equal principal values has no axes, however large it is.
    size = largest * (radius > _ISOTROPIC * largest)
    angle = np.arctan2(shear, half) * (90 / np.pi)
    angle -= angle[size.argmax(axis=0), np.arange(size.shape[1])]
    return size, angle - 90 * np.rint(angle / 90)


def most_tensile(values: FloatArray, noise: FloatArray) -> FloatArray:
    """From [direction, state, point], the state of largest principal tension."""
    x, y, shear = values
    tension = (x + y) / 2 + np.sqrt(((x - y) / 2) ** 2 + shear**2)
    # Among equal states the stresses choose, not rounding or the order of the rows.
    tied = np.ones(tension.shape, dtype=bool)
    for criterion in (tension, x + y, x):
        tied &= criterion >= np.where(tied, criterion, -np.inf).max(axis=0) - noise
    first = tied.argmax(axis=0)
    return values[:, first, np.arange(len(first))]


def turn_within_strip(strip: FloatArray, smallest_change: FloatArray) -> FloatArray:
    """The turn of axes for states in a strip [(length, width), point] of the plane (σx − σy, 2τ).

    This is an upper bound, which a long record reaches: a change of at least `smallest_change` lies within
    asin(width / smallest_change) of the strip's direction, and an angle there is twice that of the axes.
    """
    length, width = strip
    sine = np.minimum(ratio(width, smallest_change, otherwise=1.0), 1.0) * (width > TIE * length)
    angle = np.minimum(np.degrees(np.arcsin(sine)), LARGEST_TURN)
    return np.where(np.hypot(length, width) >= smallest_change, angle, 0.0)
