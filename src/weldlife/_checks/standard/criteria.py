"""The inequality that decides a result."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from weldlife._base.arrays import BoolArray, FloatArray, IntArray, ratio

_ROUNDING = 1e-12


class Interaction(NamedTuple):
    """A multiaxial rule's result, and its inequality as the standard writes it."""

    utilisation: FloatArray
    left_side: FloatArray
    limit: FloatArray


class Inequality(NamedTuple):
    """`value` ≤ `limit`, as the standard writes it, and the utilisation that it amounts to."""

    quantity: str
    value: FloatArray
    limit: FloatArray | float
    unit: str
    utilisation: FloatArray
    overrules: bool = False
    """Whether it settles the result where it holds, whatever the others say, as a fatigue limit does."""


class Criteria(NamedTuple):
    """For each point, the inequality that decided its result."""

    quantity: NDArray[np.object_]
    value: FloatArray
    limit: FloatArray
    unit: NDArray[np.object_]

    @classmethod
    def of(cls, utilisation: FloatArray, among: Sequence[Inequality] = ()) -> "Criteria":
        """The first that amounts to the utilisation and has its verdict; failing all, the utilisation itself."""
        among = [*among, Inequality("utilisation", utilisation, 1.0, "", utilisation)]
        value, limit, rounding = utilisation, np.ones(len(utilisation)), _ROUNDING * utilisation
        chosen, fails = np.full(len(utilisation), len(among) - 1), utilisation > 1 + _ROUNDING
        for number in reversed(range(len(among) - 1)):
            item = among[number]
            decides = np.abs(item.utilisation - utilisation) < rounding
            if np.count_nonzero(decides):
                decides &= (item.value > item.limit * (1 + _ROUNDING)) == fails
                value, limit = np.where(decides, item.value, value), np.where(decides, item.limit, limit)
                chosen[decides] = number
        nearest = np.zeros(len(utilisation))
        for number, item in enumerate(among):
            if item.overrules:
                # Several directions may have a utilisation of 0. The one nearest to its limit then stands for all.
                share = ratio(item.value, item.limit, np.inf)
                decides = np.abs(item.utilisation - utilisation) <= rounding
                decides &= (share <= 1) & (share > nearest)
                value, limit = np.where(decides, item.value, value), np.where(decides, item.limit, limit)
                chosen[decides], nearest = number, np.where(decides, share, nearest)
        words = np.array([(item.quantity, item.unit or None) for item in among], dtype=object)
        return cls(words[:, 0].take(chosen), value, limit, words[:, 1].take(chosen))

    def replaced(self, where: BoolArray, other: "Criteria") -> "Criteria":
        """With the other's at these points."""
        return Criteria(*(np.where(where, new, old) for old, new in zip(self, other, strict=True)))

    def by_name(self) -> dict[str, NDArray[Any]]:
        """As a result's fields are named."""
        return dict(
            zip(("criterion", "criterion_value", "criterion_limit", "criterion_unit"), self, strict=True)
        )

    def put(self, points: IntArray, other: "Criteria") -> None:
        """Fill in those of a chunk."""
        for whole, part in zip(self, other, strict=True):
            whole[points] = part


def inequality_text(quantity: str, value: float, limit: float, unit: str) -> str:
    """With three digits, or as many as it takes to show that the limit is exceeded."""
    exceeds = value > limit * (1 + _ROUNDING)
    for digits in range(3, 16):
        left, right = (f"{float(f'{number:.{digits}g}'):.{max(digits, 6)}g}" for number in (value, limit))
        if not exceeds or left != right:
            break
    return f"{quantity} {left} {'>' if exceeds else '≤'} {right} {unit}".rstrip()
