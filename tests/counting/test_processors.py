"""The kernels take another way on processors without wide registers."""

import os
import subprocess
import sys
from pathlib import Path

_ON_A_PLAIN_PROCESSOR = """
import weldlife
from counting import reference
from counting.test_rows import assert_counted_plainly
from weldlife._stress.cycles.counting.kernels.machine import HAS_WIDE_REGISTERS

assert not HAS_WIDE_REGISTERS
for seed, steps in enumerate([1, 2, 63, 64, 65, 66, 129, 700, 2001]):
    for longest_rest, residue in (1, "half"), (3, "repeat"):
        samples = reference.stepped(seed, (steps, 3), 9, longest_rest)
        assert_counted_plainly(reference.stepped(seed, (17, 3), 3, 1), samples, residue)
        cycles = weldlife.count_cycles(samples[:, 0], residue)
        found = reference.tally(cycles.ranges, cycles.means, cycles.counts)
        assert found == reference.count(samples[:, 0], residue)
"""


def test_a_plain_processor_counts_as_the_plain_counter_does(tmp_path):
    settings = {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run(
        [sys.executable, "-c", _ON_A_PLAIN_PROCESSOR],
        cwd=Path(__file__).parents[1],
        env=os.environ | settings,
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
