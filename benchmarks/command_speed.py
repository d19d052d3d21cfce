"""The command line, from the start of the process to its end."""

import os
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import polars as pl
from release import unpack_release
from timing import Row, at_most, race, seconds, take_turns
from workloads import (
    CASES,
    CLASSES,
    LOAD_CASES,
    TEN_STANDARDS,
    history,
    unit_stresses,
    write_history_job,
    write_job,
    write_model,
)

POINTS, GROUPS = 100_000, 30
_TIMED_CALL = """
import timeit, weldlife
job = weldlife.load_job("examples/bogie/job.toml")
print(min(timeit.repeat(lambda: weldlife.assess(job, threads=1), "import gc; gc.enable()", number=1, repeat=4)))
"""


def environment(folder, **more):
    """With bytecode cached, as after an install."""
    return os.environ | {
        "PYTHONDONTWRITEBYTECODE": "",
        "PYTHONPYCACHEPREFIX": str(Path(folder, "bytecode")),
        **more,
    }


def _run(*arguments, folder, **settings):
    """Exit status 1 only says that some weld fails."""
    done = subprocess.run(
        [sys.executable, *arguments],
        cwd=folder,
        env=environment(folder, **settings),
        capture_output=True,
        text=True,
    )
    if done.returncode not in (0, 1) or "Traceback" in done.stderr:
        raise RuntimeError(done.stderr)
    return done


def write_combinations_job(folder, points=POINTS):
    write_model(folder, unit_stresses(points, 3).round(4))
    factors = np.random.default_rng(GROUPS).uniform(-0.5, 0.5, (CASES, 2 * GROUPS)).round(3)
    loads = {"group": np.repeat(np.arange(GROUPS), 2), "cycles": np.repeat(np.geomspace(1e3, 1e7, GROUPS), 2)}
    pl.DataFrame(loads | dict(zip(LOAD_CASES, factors, strict=True))).write_csv(folder / "loads.csv")
    write_job(folder, {"combinations": "loads.csv"}, CLASSES)


def combinations():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_combinations_job(folder)
        (whole, reading), _ = race(
            partial(_run, "-m", "weldlife", "assess", "job.toml", "--output", "results.csv", folder=folder),
            partial(_run, "-c", "import polars; polars.read_csv('stresses.csv')", folder=folder),
            rounds=4,
        )
        assert pl.read_csv(folder / "results.csv")["utilisation"].is_finite().sum() == POINTS * len(CLASSES)
    work = "100,000 points × 12 cases × 30 groups, three components, nine standards, from CSV to CSV"
    measured = (
        f"{seconds(whole)}: {whole / reading:.0f} × a script that only reads the CSV ({seconds(reading)})"
    )
    yield Row(work, measured, "10 s", whole <= 10)


def start_up():
    for command, limit in (("--help", 0.3), ("demo", 2)):
        with tempfile.TemporaryDirectory() as folder:
            (time,), _ = race(partial(_run, "-m", "weldlife", command, folder=folder), rounds=6)
        yield Row(f"`weldlife {command}`", seconds(time), f"{limit:g} s", time <= limit)


def first_run():
    """An empty cache of kernels stands for a new install."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_history_job(folder, unit_stresses(100, 3), history(10_000))
        write_job(folder, {"history": "history.parquet", "repeats": 1000}, TEN_STANDARDS)
        assess = partial(_run, "-m", "weldlife", "assess", "job.toml", folder=folder)
        assess()
        empty = partial(assess, NUMBA_CACHE_DIR=str(folder / "kernels"))
        ((first, second),), (compiling, cached) = take_turns(empty, empty, rounds=1)
    says_so = "Compiling" in compiling.stderr and "Compiling" not in cached.stderr
    work = "A small job with a history under ten standards, first and second run after an install"
    yield Row(work, f"{seconds(first)} and {seconds(second)}", "the first says that it compiles", says_so)


def against_release():
    """Both assess the bogie as 0.1.0 shipped it. It needs the repository's history."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        versions = {}, {"PYTHONPATH": unpack_release(folder)}
        command = "-m", "weldlife", "assess", "examples/bogie/job.toml", "--threads", "1"
        times, _ = race(*(partial(_run, *command, folder=folder, **own) for own in versions), rounds=8)
        calls = [
            [float(_run("-c", _TIMED_CALL, folder=folder, **own).stdout) for own in versions]
            for _ in range(3)
        ]
    yield at_most("`weldlife assess` on the demo, one thread", *times, "version 0.1.0", 1.3)
    yield at_most(
        "`assess` on the demo, repeated in one process", *np.min(calls, axis=0), "version 0.1.0", 1.3
    )
