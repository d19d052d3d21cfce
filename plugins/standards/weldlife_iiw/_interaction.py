"""Normal and shear stress together (4.2, 4.3)."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from weldlife.plugin import DIRECTIONS, BoolArray, Direction, FloatArray, Interaction, PowerRule
from weldlife_iiw._settings import IiwCase

Components: TypeAlias = Mapping[Direction, FloatArray]

_SOLVER_NOISE = 1e-6


def comparison_value(case: IiwCase, ranges: Components, non_proportional: BoolArray) -> FloatArray:
    """CV where the shear is not small: below 1 if it is out of phase with a normal stress, however small."""
    if not _has_both(ranges):
        return case.zeros() + 1
    normal, shear = _normal_and_shear(case, ranges)
    out_of_phase = non_proportional & (normal > _SOLVER_NOISE * shear)
    return np.where(out_of_phase, case.value("comparison_value", case.material.metal), 1.0)


def interaction(
    case: IiwCase, components: Components, ranges: Components, lowered: FloatArray
) -> Interaction:
    """u² + uτ² ≤ CV, where CV stays 1 under small shear."""
    if not _has_both(components):
        return case.combine(PowerRule(2, 2), components, rule="interaction")
    (normal, shear), small = _normal_and_shear(case, components), case.value("small_term")
    what = f"Comparison value: 1, unless the stress is non-proportional and uτ reaches {small:g}"
    value = case.step("CV", what, np.where(shear >= small, lowered, 1.0), rule="interaction")
    case.note(
        value < 1,
        "the stress counts as non-proportional, which lowers CV; the option `phase` can overrule that",
    )
    found = case.combine(PowerRule(2, 2, value), components, rule="interaction")
    matters = found.utilisation > np.where(normal <= 1, np.minimum(1.02 * normal, 1), 1.02 * normal)
    normal_range, shear_range = _normal_and_shear(case, ranges)
    case.note(
        matters & (shear_range < small * normal_range),
        f"a shear range under {small:.0%} of the normal one is counted; the standard's own rule may leave it out, "
        "which gives the utilisation of the normal stress alone",
    )
    return found


def excess(case: IiwCase, components: Components, lowered: FloatArray) -> FloatArray:
    """Passes 1 where the interaction does, but without the jump of CV, which would slow the search for the life."""
    normal, shear = _normal_and_shear(case, components)
    squares = PowerRule(2, 2).left_side(normal, normal, shear)
    return np.maximum(squares, np.minimum(squares / lowered, (shear / case.value("small_term")) ** 2))


def _has_both(components: Components) -> bool:
    return "shear" in components and len(components) > 1


def _normal_and_shear(case: IiwCase, components: Components) -> tuple[FloatArray, FloatArray]:
    x, y, shear = (components[key] if key in components else case.zeros() for key in DIRECTIONS)
    return np.maximum(x, y), shear
