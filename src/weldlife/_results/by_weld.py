"""The table of welds against checks, as the console and the report show it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from weldlife._results.result import Result
from weldlife._results.results import Results, governing_result, ranks, welds_worst_first

MIRRORED = 5e-4
"""Mirrored welds differ by a solver's rounding."""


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
    intervals = [shortest[order] for found in results._intervals.values() for shortest in found.values()]
    left = np.ones(len(order), dtype=bool)
    highest, gravest, least = values.max(axis=0), verdicts.min(axis=0), np.fmin.reduce(factors)
    for first in range(len(order)):
        if not left[first]:
            continue
        found = [governing_result(results, int(order[first]), check.name) for check in checks]
        leading = int(np.lexsort((factors[:, first], -values[:, first], verdicts[:, first]))[0])
        near = np.flatnonzero(
            left & (np.abs(highest - highest[first]) <= MIRRORED) & (gravest == gravest[first])
        )
        alike = (
            (np.abs(values[:, near] - values[:, [first]]) <= MIRRORED).all(axis=0)
            & (verdicts[:, near] == verdicts[:, [first]]).all(axis=0)
            & np.isclose(least[near], least[first], rtol=4 * MIRRORED, equal_nan=True)
        )
        for shortest in intervals:
            alike &= np.isclose(shortest[near], shortest[first], rtol=4 * MIRRORED, equal_nan=True)
        same = [
            n for n in near[alike].tolist() if results.points.details[at[leading][n]] == found[leading].detail
        ]
        left[same] = False
        # In the model's order, so that W9 stands before W10.
        others = sorted(order[number] for number in same if number != first)
        yield WeldRow([names[weld] for weld in (order[first], *others)], found, found[leading])
