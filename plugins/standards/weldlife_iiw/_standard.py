"""The check: a Miner sum for each direction, then the interaction of normal and shear stress."""

from collections.abc import Sequence
from dataclasses import replace
from functools import reduce
from types import MappingProxyType
from typing import NamedTuple, get_args

import numpy as np

from weldlife.plugin import (
    DIRECTIONS,
    BoolArray,
    Direction,
    Doubt,
    FloatArray,
    Outcome,
    Standard,
    Strength,
    UnusedKeys,
    classes_by_concept,
    number_or_situation,
    require_yield_up_to,
)
from weldlife_iiw._damage import Damage, class_damage, utilisation
from weldlife_iiw._interaction import comparison_value, excess, interaction
from weldlife_iiw._resistance import is_notch_class, thickness_factor
from weldlife_iiw._scope import check_stress_limits
from weldlife_iiw._settings import EXAMPLES, RULINGS, Detail, IiwCase, Options, Treatment
from weldlife_iiw._treatment import treated_damage

_RANGES_DIFFER = Doubt(
    kind="contradiction",
    text='amplitude = "constant" is set, but the ranges differ',
    cure="Remove that option.",
    options={"amplitude": "variable"},
)


class Iiw(Standard):
    id = "iiw"
    title = "IIW recommendations for fatigue design of welded joints (IIW-1823-07)"
    editions = ("2008",)
    takes_tensile_strength = False
    Options = Options
    Detail = Detail
    concepts = ("nominal", "hot-spot", "effective-notch")
    metals = ("steel", "aluminium")
    improvements = tuple({"treatment": name} for name in get_args(Treatment)[1:])
    safety_options = ("gamma_m", "gamma_f")
    constant_amplitude = MappingProxyType({"amplitude": "constant"})
    rulings = RULINGS
    examples = EXAMPLES

    def check(self, case: IiwCase) -> Outcome:
        options = case.options
        require_yield_up_to(case, "largest_yield")
        safety = _safety_factors(case)
        allowable = case.value(
            "allowable_damage", options.amplitude, symbol="D_allow", given=options.allowable_damage
        )
        sums, components = {}, {}
        for direction in case.directions():
            case.loading.cycles(direction)  # First, since counting also finds the extremes.
            check_stress_limits(case, direction)
            sums[direction] = _sums(case, direction, safety * _mild_notch_factor(case, direction))
            components[direction] = _utilisation(case, sums[direction], allowable)
        non_proportional, turn = options.non_proportional(case)
        ranges = {key: part.as_welded.largest_range(case) for key, part in sums.items() if len(sums) > 1}
        lowered = comparison_value(case, ranges, non_proportional)
        combined = interaction(case, components, ranges, lowered)

        def after(repeats: FloatArray) -> FloatArray:
            return excess(
                case, {key: _utilisation(case, sums[key], allowable / repeats) for key in sums}, lowered
            )

        return Outcome(
            utilisation=combined.utilisation,
            components=components,
            damage=reduce(np.maximum, (part.total for part in sums.values()), case.zeros()),
            life_factor=case.life_factor(after),
            interaction=combined,
            turn_of_axes=turn,
        )

    def unused_keys(self, case: IiwCase) -> UnusedKeys:
        given = {key: fat for key in DIRECTIONS if (fat := getattr(case.detail, key))}
        parent = case.value("parent_class", case.material.metal)
        notch = all(is_notch_class(case, key) for key in given)
        return {
            "treatment": (case.site == "throat" or "transverse" not in given)
            and "it raises the transverse class of a toe only",
            "thickness_exponent": notch and "notch stress has no thickness factor",
            "parent_metal": max(given.values(), default=0) < parent and f"no class reaches {parent:g}",
        }

    def classes(self, key: str, case: IiwCase) -> Sequence[float]:
        return classes_by_concept(case, key, "classes", case.material.metal)

    def strength(self, key: str, case: IiwCase) -> Strength:
        stress_range = getattr(case.detail, key) * float(thickness_factor(case, key)[0])
        return Strength(stress_range, case.value("survival"))


def _safety_factors(case: IiwCase) -> float:
    """6.4: γM · γF, on every range."""
    gamma_m = number_or_situation(case, case.options.gamma_m, "γM", "gamma_m")
    return gamma_m * case.given("γF", "Safety factor on loads", case.options.gamma_f)


def _mild_notch_factor(case: IiwCase, direction: Direction) -> float:
    """2.2.4: effective notch stress is at least K_min times the structural stress."""
    if direction != "transverse" or not case.notch_factor:
        return 1.0
    what, least = (
        "Factor that brings a mild notch up to the least",
        case.value("least_notch_factor", symbol="K_min"),
    )
    return float(case.formula("k = max(1, K_min / K_f)", what, K_min=least, K_f=case.notch_factor))


class Sums(NamedTuple):
    """A direction's damage as welded and, if there is one, with the treatment and where that counts."""

    as_welded: Damage
    treated: Damage | None = None
    counts: BoolArray | bool = False

    @property
    def total(self) -> FloatArray:
        if self.treated is None:
            return self.as_welded.total
        return np.minimum(self.as_welded.total, np.where(self.counts, self.treated.total, np.inf))


def _sums(case: IiwCase, direction: Direction, safety: float) -> Sums:
    """4.3: the Miner sum as welded and, by 3.5.3, with the treatment."""
    fat, constant = getattr(case.detail, direction), case.options.amplitude == "constant"
    as_welded = class_damage(case, direction, fat, safety)
    if constant and (differ := ~case.loading.is_one_block([direction])).any():
        case.note(differ, _RANGES_DIFFER.text)
        case.doubt(replace(_RANGES_DIFFER, where=differ))
    found = treated_damage(case, fat, safety) if direction == "transverse" else None
    if found is None or constant:
        return Sums(as_welded, *found or ())
    treated, counts = found
    gains = counts & (treated.total < as_welded.total * (1 - 1e-9))
    text = "the treated curve gives no less damage than the as-welded one, which is used"
    case.note(counts & ~gains & (as_welded.total > 0), text)
    return Sums(as_welded, treated, gains)


def _utilisation(case: IiwCase, sums: Sums, allowable: FloatArray | float) -> FloatArray:
    as_welded = utilisation(case, sums.as_welded, allowable)
    if sums.treated is None:
        return as_welded
    treated = np.where(sums.counts, utilisation(case, sums.treated, allowable, "u_treated"), as_welded)
    what = "Utilisation: a treatment does no harm"
    return case.formula("u = min(u, u_treated)", what, u=as_welded, u_treated=treated)
