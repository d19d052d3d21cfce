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


@np.errstate(all="ignore")
def ratio(
    numerator: FloatArray | float, denominator: FloatArray | float, otherwise: float = 0.0
) -> FloatArray:
    """The quotient, or `otherwise` where the denominator is zero."""
    divisor = np.asarray(denominator)
    quotient: FloatArray = np.asarray(np.divide(numerator, divisor, dtype=float))
    return (
        quotient if np.count_nonzero(divisor) == divisor.size else np.where(divisor == 0, otherwise, quotient)
    )
