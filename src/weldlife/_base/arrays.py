"""Names for arrays, and for the three stress components in weld axes."""

from typing import Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

FloatArray: TypeAlias = NDArray[np.float64]
IntArray: TypeAlias = NDArray[np.int64]
BoolArray: TypeAlias = NDArray[np.bool_]

Direction: TypeAlias = Literal["transverse", "longitudinal", "shear"]
DIRECTIONS: tuple[Direction, Direction, Direction] = ("transverse", "longitudinal", "shear")

Concept: TypeAlias = Literal["nominal", "hot-spot", "effective-notch"]
Site: TypeAlias = Literal["toe", "throat"]


def ratio(
    numerator: FloatArray | float, denominator: FloatArray | float, otherwise: float = 0.0
) -> FloatArray:
    """The quotient, or `otherwise` where the denominator is zero."""
    with np.errstate(all="ignore"):
        quotient: FloatArray = np.asarray(np.divide(numerator, denominator, dtype=float))
    zero = np.equal(denominator, 0)
    return np.where(zero, otherwise, quotient) if np.count_nonzero(zero) else quotient
