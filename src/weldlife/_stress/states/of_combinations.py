"""The states that a combination table makes of unit load cases."""

from collections.abc import Sequence

import numpy as np

from weldlife._base.arrays import FloatArray
from weldlife._stress.cycles.counting.layout import ROUNDING
from weldlife._stress.cycles.steps import Steps, StepTable
from weldlife._stress.states.groups import Groups, extremes_of_ranked
from weldlife._stress.states.interface import FewStates, States
from weldlife._stress.states.of_one_case import OneCaseStates


class CombinedStates(FewStates):
    """From factors [state, load case] and unit stresses [direction, load case, point]."""

    def __init__(self, factors: FloatArray, unit: FloatArray, groups: Groups, cycles: FloatArray) -> None:
        # Not a matrix product: BLAS would start threads, and round a point by its place in the chunk.
        super().__init__(np.einsum("sc,dcp->dsp", factors, unit), groups, cycles)
        self._factors, self._unit = factors, unit

    def of_load_cases(self, numbers: Sequence[int]) -> States:
        if len(numbers) == 1:
            return self._of_one_case(numbers[0])
        return CombinedStates(self._factors[:, numbers], self._unit[:, numbers], self._groups, self._cycles)

    def _of_one_case(self, number: int) -> States:
        factors = extremes_of_ranked(self._factors[self._groups.ranks, number, None])
        ranges = factors.stress_range
        steps = StepTable(ranges * (ranges > ROUNDING * factors.magnitude.max()), self._cycles)

        def cycles(gain: FloatArray) -> Steps:
            return Steps(steps, np.abs(gain), lambda: factors.mean * gain)

        return OneCaseStates(self._unit[:, number], self.groups, factors, cycles)
