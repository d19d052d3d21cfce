"""The table of welds against checks, as the console and the report show it."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray, IntArray
from weldlife._results.result import LIVES, Result
from weldlife._results.results import Results, governing_result, ranks, welds_worst_first

MIRRORED = 5e-4
"""Mirrored welds differ by a solver's rounding."""
_STEEPEST = 22
"""A life magnifies that by the slope of its S-N curve."""


class WeldRow(NamedTuple):
    welds: list[str]
    """Those with equal results, the worst first."""
    results: list[Result]
    """At the governing point of the first weld, under each check."""
    worst: Result

    @property
    def load_factor(self) -> float | None:
        """The least under any check."""
        return min((own.load_factor for own in self.results if own.load_factor is not None), default=None)


def weld_rows(results: Results) -> Iterator[WeldRow]:
    """Worst first. Rows are made as they are asked for."""
    names, checks = results.points._weld_names, list(results.checks.values())
    order = welds_worst_first(results)
    at = [points[order] for points in results._governing.values()]
    values = np.array([check.utilisation[points] for check, points in zip(checks, at, strict=True)])
    factors = np.array([own[order] for own in results._least_factors.values()])
    verdicts = np.array([ranks(check)[points] for check, points in zip(checks, at, strict=True)])
    shortest = [
        (values[order], _STEEPEST if name in LIVES else 4)
        for found in results._shortest.values()
        for name, values in found.items()
        if name != "remaining_years"
    ]
    highest, gravest, least = values.max(axis=0), verdicts.min(axis=0), np.fmin.reduce(factors)
    leading = np.lexsort((factors, -values, verdicts), axis=0)[0]

    def like(first: int, left: BoolArray) -> IntArray:
        near = np.flatnonzero(
            left & (np.abs(highest - highest[first]) <= MIRRORED) & (gravest == gravest[first])
        )
        alike = (np.abs(values[:, near] - values[:, [first]]) <= MIRRORED).all(axis=0)
        alike &= (verdicts[:, near] == verdicts[:, [first]]).all(axis=0)
        for numbers, power in ((least, 4), *shortest):
            alike &= np.isclose(numbers[near], numbers[first], rtol=power * MIRRORED, equal_nan=True)
        details, points = results.points.details, at[leading[first]]
        return np.array([n for n in near[alike] if details[points[n]] == details[points[first]]])

    for first, *others in groups_of_equals(len(order), like):
        found = [governing_result(results, int(order[first]), check.name) for check in checks]
        # In the model's order, so that W9 stands before W10.
        welds = (order[first], *sorted(order[others]))
        yield WeldRow([names[weld] for weld in welds], found, found[leading[first]])


def groups_of_equals(count: int, like: Callable[[int, BoolArray], IntArray]) -> Iterator[list[int]]:
    """Of the numbers below `count`. `like(first, left)` gives, in rising order, those left that go with the first."""
    left = np.ones(count, dtype=bool)
    for first in range(count):
        if left[first]:
            same = like(first, left)
            left[same] = False
            yield same.tolist()
