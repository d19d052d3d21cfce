"""The bogie under a long history, from its files to the report, watched on a terminal (Linux only)."""

import os
import pty
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import polars as pl
from command_speed import environment
from release import ROOT
from scipy.signal import butter, lfilter
from timing import Row, seconds
from workloads import OPTIONS, as_toml, low_pass, white_noise

STEPS = 1_000_000
STANDARDS = ("iiw", "en1993-1-9", "fkm", "bs7608")
BOGIE = ROOT / "examples/bogie"
LARGEST_DEVIATION = 15.0
"""MPa: the standard deviation of the stress at the worst point."""
LONGEST_SILENCE = 2


def modal_coordinate(steps, mode):
    """Noise in a narrow band. Higher modes are faster and weaker."""
    centre = 0.02 + 0.003 * mode
    return lfilter(*butter(2, (0.9 * centre, 1.1 * centre), "bandpass"), white_noise(steps, mode)) / (
        1 + mode
    )


def write_bogie_job(folder, channels, signal, steps=STEPS):
    """Each channel's stresses are a seeded mixture of those of the bogie's six load cases."""
    names = [f"channel{number}" for number in range(channels)]
    samples = np.column_stack([signal(steps, number) for number in range(channels)])
    pl.DataFrame(samples, schema=names).write_parquet(folder / "history.parquet")

    table = pl.read_parquet(BOGIE / "stresses.parquet")
    points, columns = table["point"].unique(maintain_order=True), table.columns[2:]
    unit = table.select(columns).to_numpy().reshape(len(points), -1, len(columns))
    unit = unit / np.abs(unit).max(axis=(0, 2), keepdims=True)
    mixed = np.einsum(
        "pcs,ck->pks", unit, np.random.default_rng(channels).normal(size=(unit.shape[1], channels))
    )
    mixed *= LARGEST_DEVIATION / np.linalg.norm(mixed * samples.std(axis=0)[:, None], axis=1).max()
    labels = {"point": np.repeat(points.to_list(), channels), "load_case": names * len(points)}
    stresses = dict(zip(columns, mixed.reshape(-1, len(columns)).T, strict=True))
    pl.DataFrame(labels | stresses).write_parquet(folder / "stresses.parquet")

    files = {"points": str(BOGIE / "points.csv"), "surface": str(BOGIE / "surface.obj")}
    tables = {
        "material": {"grade": "S355"},
        "model": {"stresses": "stresses.parquet", **files},
        "loads.track": {"history": "history.parquet", "repeats": 1000},
        **{f"checks.{standard}": OPTIONS.get(standard, {}) for standard in STANDARDS},
    }
    example = (BOGIE / "job.toml").read_text("utf-8")
    (folder / "job.toml").write_text(
        f"format = 1\n{as_toml(tables)}{example[example.index('[details.') :]}", "utf-8"
    )


def watched(folder):
    """The seconds from start to end, those of the report, the longest without a sign of life, and the usage."""
    terminal, device = pty.openpty()
    command = [
        sys.executable,
        "-m",
        "weldlife",
        "assess",
        "job.toml",
        "-o",
        "results.csv",
        "--report",
        "report.html",
    ]
    moments, shown, report_began = [time.perf_counter()], b"", None
    process = subprocess.Popen(
        command, cwd=folder, env=environment(folder, TERM="xterm"), stdout=device, stderr=device
    )
    os.close(device)
    with suppress(OSError):
        while more := os.read(terminal, 2**16):
            moments.append(time.perf_counter())
            shown = (shown + more)[-(2**15) :]
            if report_began is None and b"Writing the report" in shown:
                report_began = moments[-1]
    os.close(terminal)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1) or not (folder / "report.html").exists():
        raise RuntimeError(re.sub(r"\x1b\[[\d;?]*\w", "", shown.decode(errors="replace")))
    end = time.perf_counter()
    return end - moments[0], end - (report_began or end), np.diff([*moments, end]).max(), usage


def _bogie_under(channels, signal, what):
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # A short run first leaves bytecode and kernels in their caches.
        for steps in (STEPS // 100, STEPS):
            write_bogie_job(folder, channels, signal, steps)
            whole, report, silence, usage = watched(folder)
        results = pl.read_csv(folder / "results.csv")
    assert results["utilisation"].is_finite().all()
    work = (
        f"The bogie, {results['point'].n_unique():,} points × 1 million steps of {channels} {what}, "
        "under IIW, EN 1993-1-9, FKM and BS 7608, from its files to the report; one run"
    )
    measured = (
        f"{seconds(whole)}, of which {seconds(report)} for the report; {usage.ru_utime + usage.ru_stime:.0f} s "
        f"of processor time. The terminal stands still for {seconds(silence)} at most"
    )
    return Row(work, measured, f"still for {LONGEST_SILENCE} s at most", silence <= LONGEST_SILENCE)


def bogie_under_channels():
    yield _bogie_under(12, low_pass, "channels")


def bogie_under_modes():
    yield _bogie_under(60, modal_coordinate, "modal coordinates")
