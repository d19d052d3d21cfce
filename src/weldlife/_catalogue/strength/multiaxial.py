"""Rules that turn the utilisations of the stress components into one."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from weldlife._base.arrays import FloatArray, ratio

_NEWTON_STEPS = 12
_LAST_NEWTON_STEP = 1e-8
"""Each step squares the error, so after one this small only rounding is left."""
_BISECTIONS = 60


class MultiaxialRule(ABC):
    """An inequality `left_side(ux, uy, uτ) <= limit` on the utilisations across, along and in shear."""

    limit: float | FloatArray = 1.0

    @property
    @abstractmethod
    def formula(self) -> str:
        """The left side as text."""

    @abstractmethod
    def left_side(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        """The left side as the standard writes it. It must grow with a common factor on all three."""

    def utilisation(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        """The t at which x/t, y/t and shear/t just meet the rule and none exceeds 1."""
        largest = np.maximum(np.maximum(x, y), shear)
        relative = [ratio(part, largest) for part in (x, y, shear)]
        return largest * np.maximum(1.0, self._divisor(*relative))

    def _divisor(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        low, high = np.ones(x.shape), np.full(x.shape, 1e3)
        for _ in range(_BISECTIONS):
            middle = np.sqrt(low * high)
            exceeded = self.left_side(x / middle, y / middle, shear / middle) > self.limit
            low, high = np.where(exceeded, middle, low), np.where(exceeded, high, middle)
        return low


@dataclass(frozen=True)
class PowerRule(MultiaxialRule):
    """The worse normal stress and the shear, each to a power."""

    normal_exponent: float
    shear_exponent: float
    limit: float | FloatArray = 1.0

    @property
    def formula(self) -> str:
        """The left side as text."""
        return f"max(ux, uy)^{self.normal_exponent:g} + uτ^{self.shear_exponent:g}"

    def left_side(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        return np.maximum(x, y) ** self.normal_exponent + shear**self.shear_exponent

    def _divisor(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        exponents = (self.normal_exponent, self.shear_exponent)
        terms = (np.maximum(x, y) ** exponents[0], shear ** exponents[1])
        if exponents[0] == exponents[1]:
            return ((terms[0] + terms[1]) / self.limit) ** (1 / exponents[0])
        return 1 / factor_to_reach(self.limit, terms, exponents)


@dataclass(frozen=True)
class SumRule(MultiaxialRule):
    """All three, each to its own power."""

    exponents: Sequence[float]
    limit: float | FloatArray = 1.0

    @property
    def formula(self) -> str:
        """The left side as text."""
        return "ux^{:g} + uy^{:g} + uτ^{:g}".format(*self.exponents)

    def left_side(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        return np.asarray(np.sum(self._terms(x, y, shear), axis=0))

    def _terms(self, *parts: FloatArray) -> list[FloatArray]:
        return [part**exponent for part, exponent in zip(parts, self.exponents, strict=True)]

    def _divisor(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        return 1 / factor_to_reach(self.limit, self._terms(x, y, shear), self.exponents)


@dataclass(frozen=True)
class QuadraticRule(MultiaxialRule):
    """The distortion-energy form."""

    cross_sign: float | FloatArray
    """-1 where the product of the normal stresses relieves, +1 where it adds."""
    limit: float | FloatArray = 1.0

    @property
    def formula(self) -> str:
        """The left side as text."""
        sign = "−" if np.all(np.less(self.cross_sign, 0)) else "+"
        return f"ux² + uy² {sign} ux·uy + uτ²"

    def left_side(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        return x**2 + y**2 + self.cross_sign * x * y + shear**2

    def _divisor(self, x: FloatArray, y: FloatArray, shear: FloatArray) -> FloatArray:
        return np.sqrt(self.left_side(x, y, shear) / self.limit)


def factor_to_reach(
    limit: float | FloatArray, terms: Sequence[FloatArray], exponents: Sequence[FloatArray | float]
) -> FloatArray:
    """The f at which the sum of term * f ** exponent equals `limit`; infinite where all terms are zero."""
    powers = np.empty((len(terms), *terms[0].shape))
    for number, exponent in enumerate(exponents):
        powers[number] = exponent
    with np.errstate(divide="ignore"):
        logs = np.log(np.array(terms) / limit)
    loaded = np.isfinite(logs).any(axis=0)
    logs[:, ~loaded] = 0.0
    # In logarithms the sum is convex, so Newton's method converges from the right, where one term alone suffices.
    guess = (-logs / powers).min(axis=0)
    unsettled = loaded.copy()
    for _ in range(_NEWTON_STEPS):
        parts = np.exp(logs + powers * guess)
        total = parts.sum(axis=0)
        change = np.log(total) * total / (powers * parts).sum(axis=0) * unsettled
        guess -= change
        unsettled &= np.abs(change) > _LAST_NEWTON_STEP
        if not np.count_nonzero(unsettled):
            break
    with np.errstate(over="ignore"):
        return np.where(loaded, np.exp(guess), np.inf)
