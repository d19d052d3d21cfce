"""What a standard may ask about the stresses at its points, the same for every kind of load."""

from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial, reduce
from typing import Any, TypeVar

import numpy as np

from weldlife._base.arrays import DIRECTIONS, BoolArray, Direction, FloatArray, ratio
from weldlife._base.errors import InputError, suggestion
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._catalogue.strength.mean_stress import MeanStressRule
from weldlife._stress.cycles.counting.layout import TIE
from weldlife._stress.cycles.spectra import Spectra
from weldlife._stress.states.cycle_cache import CycleCache
from weldlife._stress.states.measure import COMPONENTS, Envelope, Measure
from weldlife._stress.states.worst_direction import largest_range, worst_damage

T = TypeVar("T")

_NOTABLE_SHEAR = 0.05
_SOLVER_NOISE = 1e-6


def _as_measure(measure: Measure | Direction) -> Measure:
    return COMPONENTS[measure] if isinstance(measure, str) else measure


def _equivalent_range(
    envelope: Envelope, mean_stress: MeanStressRule | None, means_known: bool
) -> FloatArray:
    if mean_stress and means_known:
        return mean_stress.equivalent_range(envelope.stress_range, envelope.mean)
    return envelope.stress_range / (mean_stress.least_factor() if mean_stress else 1.0)


class Loading:
    """The stresses at the points of a `Case`. Each answer has a value per point, and is worked out once."""

    def __init__(
        self,
        cycle_cache: CycleCache,
        gain: FloatArray | None = None,
        *,
        kept: FloatArray | None = None,
        whole: CycleCache | None = None,
    ) -> None:
        self._cycle_cache = cycle_cache
        self._states = cycle_cache.states
        self._gain = gain
        # For an independent load: the directions that it keeps, and the load whose means it takes.
        self._kept = kept
        self._whole = whole
        self._counted = False
        self._asked_for_means = False
        self._sums: dict[Hashable, Any] = {}

    def knows_means(self, measure: Measure | Direction) -> bool:
        """False for a spectrum that gives ranges without means, whose cycles are then centred on zero."""
        self._asked_for_means = True
        if not self._cycle_cache.unknown_means:
            return True
        weights = _as_measure(measure).weights
        return not any(weights[DIRECTIONS.index(name)].any() for name in self._cycle_cache.unknown_means)

    def carries(self, direction: Direction) -> BoolArray:
        """Whether that stress is ever other than zero."""
        number = DIRECTIONS.index(direction)
        loaded: BoolArray = self._states.loaded[number]
        return loaded.copy() if self._kept is None or self._kept[number] else np.zeros_like(loaded)

    def cycles(self, measure: Measure | Direction) -> Spectra:
        """The cycles of a measure."""
        self._counted = True
        measure = _as_measure(measure)
        own = self._own(measure)
        sets = self._cycle_cache.cycles(own)
        if self._whole:
            sets = sets.moved(lambda: self._cycle_cache.means(own), self._whole.means(measure))
        if self._gain is not None:
            sets = sets.changed(self._gain)
        return Spectra(
            sets,
            self._states.groups,
            signless=measure.signless,
            means_known=partial(self.knows_means, measure),
        )

    def envelope(self, measure: Measure | Direction) -> Envelope:
        """The extremes over all states. After `cycles` of the same measure it costs nothing."""
        if isinstance(measure, str):
            lowest, highest = summed_once(self, measure, lambda: self._envelope(COMPONENTS[measure]))
        else:
            lowest, highest = self._envelope(measure)
        return Envelope(lowest.copy(), highest.copy())

    def _envelope(self, measure: Measure) -> Envelope:
        envelope = self._cycle_cache.envelope(self._own(measure))
        if self._gain is None and not measure.signless:
            return envelope
        gain = 1.0 if self._gain is None else self._gain
        return envelope.scaled(np.where(envelope.mean < 0, -gain, gain) if measure.signless else gain)

    def is_one_block(self, among: Sequence[Direction] = DIRECTIONS) -> BoolArray:
        """Whether in each of these directions all cycles have one range."""
        self._counted = True

        def find() -> BoolArray:
            plain = Loading(self._cycle_cache, kept=self._kept)
            return np.asarray(np.all([plain.cycles(direction).is_one_block() for direction in among], axis=0))

        # No factor on the stress changes it.
        return (self._cycle_cache.once(("one block", *among), find) if self._kept is None else find()).copy()

    def states(self) -> FloatArray:
        """[(transverse, longitudinal, shear), state, point] under proof loads. A history has too many states."""
        return self._states.all_states() * (1.0 if self._gain is None else self._gain)

    def largest_magnitude(self) -> FloatArray:
        """The largest magnitude that any of the three components reaches."""
        return reduce(np.maximum, (self.envelope(direction).magnitude for direction in DIRECTIONS))

    def envelope_range(
        self, measure: Measure | Direction, mean_stress: MeanStressRule | None = None
    ) -> FloatArray:
        """The equivalent range of the envelope, taken as one cycle."""
        known = bool(mean_stress and self.knows_means(measure))
        return _equivalent_range(self.envelope(measure), mean_stress, known)

    def turn_of_axes(self, smallest_change: float) -> FloatArray:
        """By how many degrees, up to 45, the principal axes of the changes of stress differ.

        A change is the difference between any two states of a group; those under `smallest_change` MPa are
        left out. For a group or history of many different states the angle is an upper bound.
        """
        points = self._states.loaded.shape[1]
        if not self._states.loaded[2].any() or not self._states.loaded[:2].any():
            return np.zeros(points)
        return self._states.turn_of_axes(
            smallest_change / (np.ones(points) if self._gain is None else self._gain)
        )

    def spread_of_changes(self, smallest_change: float, limit: float) -> FloatArray:
        """By how many degrees those changes differ as vectors (σx, σy, τ) without sign.

        The search stops once it is known on which side of `limit` the largest angle lies. For a group or
        history of many different states the angle is an upper bound.
        """
        ones = np.ones(self._states.loaded.shape[1])
        if self._states.loaded.sum(axis=0).max() < 2:
            return 0 * ones
        return self._states.spread_of_changes(
            smallest_change / (ones if self._gain is None else self._gain), limit
        )

    def principal_ranges(
        self, sector: Direction, mean_stress: MeanStressRule | None = None
    ) -> tuple[Spectra, FloatArray] | None:
        """The largest difference between principal stresses of two states whose directions lie within 45°.

        It counts in the sector, "transverse" or "longitudinal", of the numerically larger one. Returns a cycle for
        each group, and the equivalent range over all states; None for a history, whose states are too many to pair.
        """
        self._counted = True
        known = partial(self.knows_means, Measure(np.ones(3)))
        rule = mean_stress if mean_stress and known() else None
        found = self._cycle_cache.once(
            ("pairs", sector, rule), lambda: self._states.principal_pairs(sector, rule)
        )
        if found is None:
            return None
        assert found.extremes
        gain = np.ones(self._states.loaded.shape[1]) if self._gain is None else self._gain
        spectra = Spectra(found.cycles.changed(gain), self._states.groups, signless=False, means_known=known)
        return spectra, _equivalent_range(found.extremes.scaled(gain), mean_stress, bool(rule))

    def always_opposed(self) -> BoolArray:
        """Whether both normal stresses act, and no change of stress moves them the same way."""
        both = self.carries("transverse") & self.carries("longitudinal")
        return both & self._cycle_cache.once("opposed", self._states.always_opposed) if both.any() else both

    def peak_together(self) -> BoolArray:
        """Whether both normal stresses peak in magnitude in one state, and never have opposite signs."""
        both = self.carries("transverse") & self.carries("longitudinal")
        return both & self._cycle_cache.once("together", self._find_joint_peaks) if both.any() else both

    def _find_joint_peaks(self) -> BoolArray:
        plain = Loading(self._cycle_cache)
        x, y = plain.envelope("transverse"), plain.envelope("longitudinal")
        candidates = ~self._states.have_opposite_signs(TIE * x.magnitude * y.magnitude)
        if not candidates.any():
            return candidates
        relative = np.array([ratio(1.0, x.magnitude), ratio(1.0, y.magnitude), np.zeros(len(candidates))])
        return candidates & (plain.envelope(Measure(relative)).magnitude >= 2 - TIE)

    def principal_direction(self) -> FloatArray:
        """The direction of the largest principal tension of all states, in degrees from the weld normal."""
        x, y, shear = self._cycle_cache.once("principal", self._states.principal_state)
        return np.asarray(np.degrees(np.arctan2(2 * shear, x - y)) / 2)

    def principal_axes_turn(self) -> BoolArray:
        """Whether any state has notable shear on the axes of the state of largest principal tension."""

        def find() -> BoolArray:
            plain = Loading(self._cycle_cache)
            notable = _NOTABLE_SHEAR * plain.largest_magnitude()
            turn = np.asarray(self._states.shear_on_any_axes() > notable)
            if turn.all():
                return turn
            points = np.ones(len(turn), dtype=bool)
            if few := self._states.only_at(~turn):
                plain, points = Loading(CycleCache(few, stop=self._cycle_cache.stop)), ~turn
            double = np.radians(2 * plain.principal_direction())
            shear = Measure(np.array([-np.sin(double) / 2, np.sin(double) / 2, np.cos(double)]))
            turn[points] = plain.envelope(shear).magnitude > notable[points]
            return turn

        return (
            self._cycle_cache.once("axes turn", find)
            if self._states.loaded[2].any()
            else self._states.loaded[2]
        )

    def membrane(self) -> "Loading | None":
        """The same loads without the bending part of the stress; None where the model does not give that part."""
        find = self._cycle_cache.membrane
        return Loading(find(), self._gain) if find else None

    def independent(self, sets: Mapping[str, Sequence[str]] | None = None) -> Iterator[tuple[str, "Loading"]]:
        """Each independent load by itself, its cycles at the mean that the whole load has in their group.

        `sets` name unit load cases that act together; any other is a load of its own. Loads that have no
        unit load cases give each direction as a load.
        """
        cases = list(self._cycle_cache.load_cases)
        named = [case for members in (sets or {}).values() for case in members]
        for case in named:
            if case not in cases or named.count(case) > 1:
                problem = "stands in two sets" if case in cases else "is not among those of the loads"
                raise InputError(f"the load case '{case}' {problem}", cure=suggestion(case, cases))
        if not cases:
            for number, direction in enumerate(DIRECTIONS):
                yield direction, Loading(self._cycle_cache, self._gain, kept=np.eye(3)[number])
        alone = {case: [case] for case in cases if case not in named}
        for name in alone.keys() & (sets or {}).keys():
            raise InputError(
                f"the set '{name}' has the name of a load case outside it", cure="Rename the set."
            )
        for name, members in [*(sets or {}).items(), *alone.items()]:
            states = self._states.of_load_cases([cases.index(case) for case in members])
            yield (
                name,
                Loading(
                    CycleCache(states, (), self._cycle_cache.unknown_means),
                    self._gain,
                    whole=self._cycle_cache,
                ),
            )

    def _own(self, measure: Measure) -> Measure:
        return measure if self._kept is None else replace(measure, weights=(measure.weights.T * self._kept).T)


def above_solver_noise(loading: Loading, key: str) -> BoolArray | bool:
    """Solvers print six digits, and leave traces of stress in directions that carry none."""
    sizes: dict[str, FloatArray] = {name: loading.envelope(name).magnitude for name in DIRECTIONS}
    if key not in sizes:
        return True
    # A standard may resolve shear onto the normal directions, so it counts for every key.
    return np.asarray(
        np.maximum(sizes[key], sizes["shear"]) > _SOLVER_NOISE * np.max(list(sizes.values()), axis=0)
    )


def summed_once(loading: Loading, key: Hashable, find: Callable[[], T]) -> T:
    """Kept for when it is asked for again, as when the check runs under other options."""
    if key not in loading._sums:
        loading._sums[key] = find()
    found: T = loading._sums[key]
    return found


def worst_damage_by_group(
    loading: Loading, measures: Sequence[Measure], curve: SNCurve, scale: FloatArray | float
) -> FloatArray | None:
    """[group, point]: the highest Miner sum along any of the measures; None where each must be summed."""
    if loading._kept is not None or loading._whole:
        return None
    loading._counted = True
    gain = np.ones(loading._states.loaded.shape[1]) if loading._gain is None else np.abs(loading._gain)
    return worst_damage(loading._cycle_cache, measures, curve, gain * scale)


def largest_range_among(loading: Loading, measures: Sequence[Measure]) -> FloatArray:
    """The largest range over all states along any of the measures."""
    found = largest_range(loading._cycle_cache, list(map(loading._own, measures)))
    return found * (1.0 if loading._gain is None else np.abs(loading._gain))


def groups_of(loading: Loading) -> Sequence[str]:
    return loading._states.groups


def was_counted(loading: Loading) -> bool:
    """Whether a check has asked for its cycles."""
    return loading._counted


def means_mattered(loading: Loading) -> bool:
    """Whether a check has asked for its means."""
    return loading._asked_for_means
