"""Assessing a job."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from contextlib import AbstractContextManager
from numbers import Integral
from typing import TypeAlias

import numpy as np

from weldlife._base.errors import InputError, WeldlifeWarning, listed
from weldlife._base.extras import import_extra
from weldlife._base.interrupt import stop_if_interrupted
from weldlife._engine.collect import collect
from weldlife._engine.evaluate import Part
from weldlife._engine.governing import LeastFactors
from weldlife._engine.plan import Plan
from weldlife._engine.work import Shared
from weldlife._engine.workers.pool import Workers, in_threads, on_executor
from weldlife._job.job import Job, located
from weldlife._results.results import Results

_SMALLEST_RANGE_MEANT = 1.0  # MPa

Progress: TypeAlias = Callable[[int, int], object]
"""Is told how many results are done, and of how many."""


def assess(
    job: Job,
    *,
    threads: int | None = None,
    load_factor: bool = False,
    strict: bool = False,
    chunk_size: int | None = None,
    progress: Callable[[int, int], object] | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
) -> Results:
    """Assess every point of the job under every check.

    With `load_factor`, each result also gets the factor on all loads at which its utilisation reaches 1.
    `strict` refuses values that are not confirmed and stresses that are not assessed.

    The other arguments change no result. `threads` defaults to all cores. `chunk_size` is the number of
    points handled at once. `progress(done, total)` is called in the calling thread, with numbers of results,
    at the start and after each chunk; an exception from it ends the run.

    Instead of to threads of this process, the chunks can go to a `concurrent.futures` `executor`, which is
    left open and whose number of workers `threads` then states, or to the dask `scheduler` at an address.
    """
    results = run(
        Plan(job),
        threads=threads,
        load_factor=load_factor,
        strict=strict,
        chunk_size=chunk_size,
        progress=progress,
        executor=executor,
        scheduler=scheduler,
    )
    for warning in results.warnings:
        warnings.warn(warning, WeldlifeWarning, stacklevel=2)
    return results


def run(
    plan: Plan,
    *,
    threads: int | None = None,
    load_factor: bool = False,
    strict: bool = False,
    chunk_size: int | None = None,
    progress: Progress | None = None,
    executor: Executor | None = None,
    scheduler: str | None = None,
) -> Results:
    """`assess` for a job that has been read already."""
    check_workers(progress, threads=threads, chunk_size=chunk_size)
    with (
        _workers(plan.shared(load_factor=load_factor), threads, executor, scheduler) as workers,
        located(plan.job, ""),
    ):
        total = len(plan.model.points) * len(plan.checks)
        spans = {name: np.zeros(len(plan.model.points)) for name in plan.checks}
        least = None if load_factor else LeastFactors(plan)

        def noting(parts: Iterable[Part]) -> Iterator[Part]:
            for part in parts:
                spans[part.check][part.points] = part.spans
                if least:
                    least.note(part)
                yield part
            warn_if_all_but_unloaded(plan, {name: float(own.max()) for name, own in spans.items()})

        chunks = plan.chunks(chunk_size)
        parts = noting(_reported(workers(least.marked(chunks) if least else chunks), total, progress))
        results = collect(plan, parts, strict=strict)
        return least.added_to(results, spans, workers, chunk_size) if least else results


def check_workers(progress: Progress | None, **counts: int | None) -> None:
    for name, number in counts.items():
        if number is not None and not (isinstance(number, Integral) and number >= 1):
            raise InputError(f"{name} is {number!r}", cure="Give a whole number from 1, or leave it out.")
    if progress is not None and not callable(progress):
        raise InputError(f"progress is {progress!r:.60}", cure="Give a function of (done, total).")


def warn_if_all_but_unloaded(plan: Plan, largest_ranges: Mapping[str, float]) -> None:
    """Loads without any range are a doubt already."""
    if quiet := {name: size for name, size in largest_ranges.items() if 0 < size < _SMALLEST_RANGE_MEANT}:
        plan.context.warn(
            f"{listed(quiet)}: the largest stress range at any point is only {max(quiet.values()):.2g} MPa. "
            "Check the units of the stresses and of the loads."
        )


def _workers(
    shared: Shared, threads: int | None, executor: Executor | None, scheduler: str | None
) -> AbstractContextManager[Workers]:
    if scheduler is not None:
        if executor is not None or threads is not None:
            raise InputError("a scheduler brings its own workers", cure="Leave out threads and executor.")
        import_extra("distributed", extra="dask", package="distributed", purpose="running on a cluster")
        from weldlife._engine.workers.cluster import on_cluster

        return on_cluster(shared, scheduler)
    if executor is None:
        return in_threads(shared, threads)
    if not isinstance(executor, Executor):
        raise InputError(
            f"{executor!r:.60} is no concurrent.futures executor",
            cure="For a dask cluster, give its address as `scheduler`.",
        )
    return on_executor(shared, executor, threads)


def _reported(chunks: Iterable[list[Part]], total: int, progress: Progress | None) -> Iterator[Part]:
    done = 0
    if progress is not None:
        progress(done, total)
    for parts in chunks:
        stop_if_interrupted()
        yield from parts
        done += sum(len(part.points) for part in parts)
        if progress is not None:
            progress(done, total)
