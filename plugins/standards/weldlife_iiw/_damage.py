"""The damage of one direction (4.3), and its utilisation."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from weldlife.plugin import (
    Direction,
    FloatArray,
    MeanStressRule,
    SNCurve,
    Spectra,
    check_damage,
    factor_to_limit,
    ratio,
)
from weldlife_iiw._resistance import class_curve, mean_stress_rule, thickness_factor
from weldlife_iiw._settings import IiwCase

_SUM_OF_RANGES = SNCurve.through(1.0, cycles=1.0, slope=1.0)


class Term(NamedTuple):
    """A Miner sum: each range times `scale`, on a curve."""

    curve: SNCurve
    scale: FloatArray
    mean_stress: MeanStressRule | None


class Block(NamedTuple):
    """All cycles of a direction, taken at the largest range."""

    stress_range: FloatArray
    cycles: FloatArray
    design_ranges: Sequence[FloatArray]
    """For each term."""
    is_exact: bool
    """Whether the cycles are such a block at every point."""


class Damage(NamedTuple):
    """A direction's damage, the slope m₁ of its class, and the sums that it is made of."""

    direction: Direction
    total: FloatArray
    slope: float
    terms: Sequence[Term]
    block: Block | None
    """Under constant amplitude."""

    def largest_range(self, case: IiwCase) -> FloatArray:
        return (self.block or case.loading.cycles(self.direction).largest()).stress_range


def summed(case: IiwCase, direction: Direction, slope: float, terms: Mapping[str, Term]) -> Damage:
    """The terms are named by their symbols."""
    spectra = case.loading.cycles(direction)
    total, *more = (
        case.miner_sum(spectra, curve, scale=scale, mean_stress=rule, rule="damage_sum", symbol=symbol)
        for symbol, (curve, scale, rule) in terms.items()
    )
    if more:
        total = case.step("D_treated", "Both sums together", sum(more, total))
    block = _block(spectra, list(terms.values())) if case.options.amplitude == "constant" else None
    return Damage(direction, total, slope, list(terms.values()), block)


def _block(spectra: Spectra, terms: Sequence[Term]) -> Block:
    largest, cycles = spectra.largest().stress_range, spectra.total()
    design = [
        scale * (spectra.largest(rule).equivalent_range if rule else largest) for _, scale, rule in terms
    ]
    is_plain = len(terms) == 1 and terms[0].mean_stress is None
    is_exact = is_plain and bool((spectra.damage(_SUM_OF_RANGES) >= (1 - 1e-13) * cycles * largest).all())
    return Block(largest, cycles, design, is_exact)


def class_damage(case: IiwCase, direction: Direction, fat: float, safety: float, symbol: str = "D") -> Damage:
    """The Miner sum on a class's curve. `safety` is the factor on every range."""
    curve, slope = class_curve(case, direction, fat)
    term = Term(curve, safety / thickness_factor(case, direction), mean_stress_rule(case))
    return summed(case, direction, slope, {symbol: term})


def utilisation(
    case: IiwCase, damage: Damage, allowable: FloatArray | float, symbol: str = "u"
) -> FloatArray:
    """(D / D_allow)^(1/m) under variable amplitude; Δσ / Δσ_R(N) under constant amplitude."""
    if damage.block is None:
        return check_damage(case, damage.total, damage.slope, allowable, symbol=symbol).utilisation
    largest, found = damage.block.stress_range, _inverse_load_factor(case, damage, damage.block, allowable)
    what = "Design resistance: the range at which these cycles give the allowable damage"
    resistance = case.step("Δσ_R", what, ratio(largest, found, np.inf), unit="MPa")
    case.step(symbol, "Utilisation", found, "Δσ / Δσ_R", {"Δσ": largest, "Δσ_R": resistance})
    return case.inequality("range", largest, resistance, found, unit="MPa")


def _inverse_load_factor(
    case: IiwCase, damage: Damage, block: Block, allowable: FloatArray | float
) -> FloatArray:
    """The search starts from all cycles at the largest range, which is the answer for a single block."""
    cycles, by_term = block.cycles / allowable, zip(block.design_ranges, damage.terms, strict=True)
    bound = reduce(np.maximum, (design / term.curve.stress_range(cycles) for design, term in by_term))
    if block.is_exact:
        return bound
    spectra = case.loading.cycles(damage.direction)

    def used(factor: FloatArray) -> FloatArray:
        gain = ratio(factor, bound)
        sums = (
            spectra.damage(curve, scale=scale * gain, mean_stress=rule) for curve, scale, rule in damage.terms
        )
        return np.where(bound > 0, sum(sums) / allowable, 1.0)

    return bound / factor_to_limit(used, used(case.zeros() + 1))
