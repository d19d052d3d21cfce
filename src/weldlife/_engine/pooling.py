"""Small chunks joined for the search for load factors, where a trial costs the same for one point as for many."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from weldlife._base.arrays import BoolArray
from weldlife._engine.plan import Plan
from weldlife._engine.work import Chunk, View, deciding
from weldlife._stress.loads.kinds import Histories
from weldlife._stress.model.stress_path import Prepared


def pooled(
    plan: Plan, wanted: Mapping[str, BoolArray], size: int | None
) -> Iterator[tuple[Chunk, list[str]]]:
    """Chunks with the checks to run on each, for the points `wanted` by check.

    Details that have the same classes under a check go together. Histories stay apart, since their checks
    must share the counting.
    """
    small: list[Chunk] = []
    for chunk in plan.chunks(size, only=np.flatnonzero(np.any(list(wanted.values()), axis=0))):
        selector = plan.selectors[chunk.loads]
        held = sum(len(other.points) for other in small)
        if held + len(chunk.points) > (size or selector.points_per_chunk()):
            yield from _joined_by_check(plan, small, wanted)
            small = []
        names = [name for name, check in plan.checks.items() if check.loads == chunk.loads]
        if not isinstance(selector.loads, Histories):
            small.append(chunk)
        elif (rows := np.any([wanted[name][chunk.points] for name in names], axis=0)).any():
            yield chunk.for_trials_at(np.flatnonzero(rows)), names
    yield from _joined_by_check(plan, small, wanted)


def _joined_by_check(
    plan: Plan, chunks: Sequence[Chunk], wanted: Mapping[str, BoolArray]
) -> Iterator[tuple[Chunk, list[str]]]:
    checks_of: dict[tuple[tuple[int, ...], bytes], tuple[list[Chunk], list[str]]] = {}
    for name, check in plan.checks.items():
        alike: dict[str, list[int]] = {}
        for number, chunk in enumerate(chunks):
            if chunk.loads == check.loads and wanted[name][chunk.points].any():
                alike.setdefault(_what_decides(plan, chunk, name), []).append(number)
        for numbers in alike.values():
            rows = np.concatenate([wanted[name][chunks[number].points] for number in numbers])
            members = [chunks[number] for number in numbers]
            checks_of.setdefault((tuple(numbers), rows.tobytes()), (members, []))[1].append(name)
    for members, names in checks_of.values():
        views = {task.view for task in plan.batches[members[0].batch].tasks if task.check in names}
        joined = _joined(members, views)
        yield joined.for_trials_at(np.flatnonzero(wanted[names[0]][joined.points])), names


def _what_decides(plan: Plan, chunk: Chunk, check: str) -> str:
    """All of a batch's tasks that a utilisation can depend on."""
    tasks = (task for task in plan.batches[chunk.batch].tasks if task.check == check)
    return repr(
        [(task.view, chunk.stresses[task.view].bending is None, *deciding(task.setup)) for task in tasks]
    )


def _joined(chunks: Sequence[Chunk], views: Iterable[View]) -> Chunk:
    def stresses(view: View) -> Prepared:
        parts = [chunk.stresses[view] for chunk in chunks]
        values = [part.values for part in parts if part.values is not None]
        bending = [part.bending for part in parts if part.bending is not None]
        gains = [np.broadcast_to(c.stresses[view].gain, (len(c.points), 3)) for c in chunks]
        return Prepared(
            values=np.concatenate(values) if values else None,
            bending=np.concatenate(bending) if bending else None,
            gain=np.concatenate(gains),
        )

    return replace(
        chunks[0],
        points=np.concatenate([chunk.points for chunk in chunks]),
        names=[name for chunk in chunks for name in chunk.names],
        thickness=np.concatenate([chunk.thickness for chunk in chunks]),
        stresses={view: stresses(view) for view in views},
        doubts={},
        doubts_if_counted=(),
    )
