"""Each weld's least load factor, which costs little beside the load factors of all points."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray
from weldlife._engine.evaluate import Part
from weldlife._engine.plan import Plan
from weldlife._engine.pooling import pooled
from weldlife._engine.screening import Bounds
from weldlife._engine.work import Chunk
from weldlife._engine.workers.pool import Workers
from weldlife._results.results import CheckResults, Results, first_of_each, least_of_each, ranks

_ALWAYS = 50
_SHARE_OF_POINTS = 20
"""The worst welds get a load factor: so many always, or one for every so many points."""


class LeastFactors:
    """The run itself rules out most points of a weld. The others are searched after it."""

    def __init__(self, plan: Plan) -> None:
        self._plan, self._welds = plan, plan.model.points._weld_numbers
        size = len(self._welds)
        self._bounds = {name: Bounds(np.zeros(size), np.full(size, np.inf)) for name in plan.checks}
        self._is_screened = len(plan.model.points._weld_names) < size

    def marked(self, chunks: Iterator[Chunk]) -> Iterator[Chunk]:
        """The run's chunks, with their welds where the parts are to bring bounds."""
        for chunk in chunks:
            if self._is_screened:
                yield replace(chunk, welds=np.unique(self._welds[chunk.points], return_inverse=True)[1])
            else:
                yield chunk

    def note(self, part: Part) -> None:
        if part.bounds is not None:
            self._bounds[part.check].put(part.points, part.bounds)

    def added_to(
        self, results: Results, spans: Mapping[str, FloatArray], workers: Workers, chunk_size: int | None
    ) -> Results:
        """`spans` are each check's largest stress ranges, which tell points apart that lie below a cut-off."""
        chosen = _chosen_welds(results, spans)[self._welds]
        factors, wanted = {}, {}
        for name, check in results.checks.items():
            lower, upper = bounds = self._bounds[name]
            factors[name] = np.where(chosen & (lower == upper), upper, np.nan)
            wanted[name] = chosen & bounds.may_be_least(self._welds) & (lower != upper) & ~check.left_out
        chunks = (
            replace(
                chunk, utilisations={name: results.checks[name].utilisation[chunk.points] for name in names}
            )
            for chunk, names in pooled(self._plan, wanted, chunk_size)
        )
        for part in (part for parts in workers(chunks) for part in parts):
            factors[part.check][part.points] = part.numbers["load_factor"]
        checks = {name: self._with(factors[name], check, chosen) for name, check in results.checks.items()}
        return replace(results, checks=checks)

    def _with(self, factors: FloatArray, check: CheckResults, chosen: BoolArray) -> CheckResults:
        """Which other points were searched depends on the chunks, so only the least is kept."""
        is_least = factors == least_of_each(self._welds, factors)[self._welds]
        return replace(
            check, _some_factors=np.where(is_least, factors, np.nan), _all_points_tried=bool(chosen.all())
        )


def _chosen_welds(results: Results, spans: Mapping[str, FloatArray]) -> BoolArray:
    """For each weld, whether it gets a load factor."""
    welds, checks = results.points._weld_numbers, results.checks.values()
    keys = (
        -np.max(list(spans.values()), axis=0),
        -np.max([check.utilisation for check in checks], axis=0),
        np.min([ranks(check) for check in checks], axis=0),
    )
    worst_points = first_of_each(welds, keys)
    order = np.lexsort([key[worst_points] for key in keys])
    chosen = np.zeros(len(order), dtype=bool)
    chosen[order[: max(_ALWAYS, len(welds) // _SHARE_OF_POINTS)]] = True
    return chosen
