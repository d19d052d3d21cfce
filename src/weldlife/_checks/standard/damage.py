"""From Miner sums to a result: utilisation, fatigue limit and life."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

import numpy as np

from weldlife._base.arrays import DIRECTIONS, Direction, FloatArray, ratio
from weldlife._catalogue.strength.multiaxial import MultiaxialRule, PowerRule, factor_to_reach
from weldlife._checks.standard.case import Case, life_is_wanted, offer
from weldlife._checks.standard.criteria import Inequality
from weldlife._checks.standard.standard import Outcome


@dataclass(frozen=True)
class DamageCheck:
    """A Miner sum held against its limit, with a value per point in each array. `check_damage` makes it."""

    damage: FloatArray
    """0 where a fatigue limit is kept."""
    utilisation: FloatArray
    _by_damage: FloatArray
    _slope: float
    _allowable: FloatArray | float
    _limit_ratio: FloatArray | float = np.inf

    @property
    def life_factor(self) -> FloatArray:
        """The factor on the cycles at which the utilisation reaches 1."""
        return ratio(self._allowable, self.damage, otherwise=np.inf)

    def with_fatigue_limit(
        self, case: Case[Any, Any], stress_range: FloatArray, limit: FloatArray | float, *, rule: str
    ) -> "DamageCheck":
        """A copy that does no damage, however many the cycles, while `stress_range` is within `limit`."""
        share = case.inequality("range", stress_range, limit, ratio(stress_range, limit, np.inf), unit="MPa")
        what = "Largest range over the design fatigue limit; up to 1 the life is unlimited"
        case.step("r", what, share, "Δσ / Δσ_L", {"Δσ": stress_range, "Δσ_L": limit}, rule=rule)
        lesser = case.formula("u = min(u, r)", "Utilisation", u=self.utilisation, r=share)
        offer(case, Inequality("range", stress_range, limit, "MPa", lesser, overrules=True))
        return replace(self, damage=self.damage * (share > 1), utilisation=lesser, _limit_ratio=share)


def check_damage(
    case: Case[Any, Any],
    damage: FloatArray,
    slope: float,
    allowable: FloatArray | float = 1.0,
    *,
    rule: str | None = None,
    symbol: str = "u",
) -> DamageCheck:
    """D ≤ `allowable`, as the utilisation (D / allowable)^(1/m) and as the inequality of a result's row."""
    formula = f"{symbol} = (D / D_allow)^(1/m)"
    found = case.formula(formula, "Utilisation", D=damage, D_allow=allowable, m=slope, rule=rule)
    case.inequality("damage", damage, allowable, found)
    return DamageCheck(damage, found, found, slope, allowable)


def damage_outcome(
    case: Case[Any, Any],
    checks: Iterable[tuple[Direction, DamageCheck]],
    multiaxial: MultiaxialRule | None = None,
    *,
    rule: str | None = None,
) -> Outcome:
    """The result of the directions' checks, with its life: by a multiaxial rule, or each direction alone.

    A direction may have several checks, of which the worst counts.
    """
    made = list(checks)
    components = _worst((direction, check.utilisation) for direction, check in made)
    damage = reduce(np.maximum, (check.damage for _, check in made), case.zeros())
    life = reduce(np.minimum, (check.life_factor for _, check in made), case.zeros() + np.inf)
    if multiaxial is None:
        highest = case.highest(components.values(), rule=rule)
        return Outcome(utilisation=highest, components=components, damage=damage, life_factor=life)
    interaction = case.combine(multiaxial, components, rule=rule)
    return Outcome(
        utilisation=interaction.utilisation,
        components=components,
        damage=damage,
        life_factor=np.minimum(life, _life_together(case, made, multiaxial))
        if life_is_wanted(case)
        else None,
        interaction=interaction,
    )


def _life_together(
    case: Case[Any, Any], checks: Sequence[tuple[Direction, DamageCheck]], rule: MultiaxialRule
) -> FloatArray:
    """The factor on the cycles at which the rule's left side reaches its limit."""
    shear = [check for direction, check in checks if direction == "shear"]
    normal = [check for direction, check in checks if direction != "shear"]
    if (
        type(rule) is PowerRule
        and normal
        and len(shear) < 2
        and not any(np.ndim(c._limit_ratio) for c in shear)
    ):
        return np.asarray(np.min([_life_by_powers(rule, check, *shear) for check in normal], axis=0))

    def excess(repeats: FloatArray) -> FloatArray:
        after = _worst((direction, _after(check, repeats)) for direction, check in checks)
        return rule.left_side(*(after.get(key, case.zeros()) for key in DIRECTIONS)) / rule.limit

    return case.life_factor(excess)


def _life_by_powers(rule: PowerRule, normal: DamageCheck, shear: DamageCheck | None = None) -> FloatArray:
    """Many times faster than the search. The normal term stops growing at its ratio to the fatigue limit."""
    own, own_growth = normal._by_damage**rule.normal_exponent, rule.normal_exponent / normal._slope
    other = shear._by_damage**rule.shear_exponent if shear else 0 * own
    growth = rule.shear_exponent / shear._slope if shear else 1.0
    left = rule.limit - np.minimum(normal._limit_ratio, 1e9) ** rule.normal_exponent
    with np.errstate(over="ignore"):
        by_limit = np.where(left >= 0, ratio(np.abs(left), other, otherwise=np.inf) ** (1 / growth), 0.0)
    return np.maximum(factor_to_reach(rule.limit, [own, other], [own_growth, growth]), by_limit)


def _after(check: DamageCheck, repeats: FloatArray) -> FloatArray:
    return np.minimum(check._by_damage * repeats ** (1 / check._slope), check._limit_ratio)


def _worst(utilisations: Iterable[tuple[Direction, FloatArray]]) -> dict[Direction, FloatArray]:
    found: dict[Direction, FloatArray] = {}
    for direction, values in utilisations:
        found[direction] = np.maximum(found[direction], values) if direction in found else values
    return found
