"""The peak resident memory of a process that makes a job's input and assesses it (Linux only)."""

import re
import subprocess
import sys
import warnings
from pathlib import Path

from timing import Row
from workloads import CASES, history, history_job, low_pass, unit_stresses, white_noise

import weldlife

STEPS = 1_000_000
FEW, MANY = 2000, 20_000
# The stresses as given and as the model holds them; then names and results.
BYTES_PER_POINT = 2 * 3 * CASES * 8 + 400
NOISE = 30e6
SIGNALS = {"low-pass": low_pass, "white": white_noise}


def _peak(points, signal="low-pass"):
    done = subprocess.run([sys.executable, __file__, str(points), signal], stdout=subprocess.PIPE, check=True)
    return int(done.stdout)


def memory():
    few, many = _peak(FEW), _peak(MANY)
    work = "Peak memory, 20,000 points × 12 cases × 1 million steps, three components, two threads"
    yield Row(work, f"{many / 1e6:.0f} MB", "1 GB", many < 1e9)
    met = many - few < (MANY - FEW) * BYTES_PER_POINT + NOISE
    yield Row("The same with 2,000 points", f"{few / 1e6:.0f} MB", "no growth beyond input and results", met)
    rough = _peak(FEW, "white")
    yield Row(
        "2,000 points under white noise, which has seven times the cycles",
        f"{rough / 1e6:.0f} MB",
        "1 GB",
        rough < 1e9,
    )


if __name__ == "__main__":
    warnings.simplefilter("ignore", weldlife.WeldlifeWarning)
    samples = history(STEPS, SIGNALS[sys.argv[2]])
    weldlife.assess(history_job(unit_stresses(int(sys.argv[1]), 3), samples), threads=2)
    # Not getrusage, whose figure starts from that of the parent process.
    print(1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0]))
