"""Run the engine's benchmarks, check their answers, and print the table of the manual's performance page.

Run: python benchmarks/run.py [NAME ...] [--write]
"""

import argparse
import os
import platform
import re
import sys
import warnings
from importlib.metadata import version
from pathlib import Path

from command_speed import combinations, start_up
from counting_speed import counting, open_cycles
from history_speed import four_standards, one_component, scaling, two_threads
from peak_memory import memory

import weldlife

BENCHMARKS = {
    benchmark.__name__: benchmark
    for benchmark in (
        counting,
        one_component,
        two_threads,
        four_standards,
        combinations,
        memory,
        start_up,
        scaling,
        open_cycles,
    )
}
PAGE = Path(__file__).parents[1] / "docs/reference/performance.md"
FIGURES = re.compile(r"(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)", re.DOTALL)


def machine():
    about = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", about.read_text()) if about.exists() else []
    libraries = ", ".join(f"{name} {version(name)}" for name in ("numpy", "numba", "polars", "pylife"))
    processor = f"{names[0] if names else platform.machine()} with {os.cpu_count()} cores"
    return f"Measured on {processor}, {platform.system()}, Python {platform.python_version()}, {libraries}."


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument(
        "names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)}; default: all"
    )
    parser.add_argument("--write", action="store_true", help="put the whole table on the performance page")
    arguments = parser.parse_args()
    if set(arguments.names) - set(BENCHMARKS) or (arguments.names and arguments.write):
        parser.error(f"give either --write or some of {', '.join(BENCHMARKS)}")
    warnings.simplefilter("ignore", weldlife.WeldlifeWarning)

    heading, rows = f"{machine()}\n\n| Work | Measured | Target |\n|---|---|---|", []
    print(heading)
    for name in arguments.names or BENCHMARKS:
        for row in BENCHMARKS[name]():
            rows.append(row)
            print(row, flush=True)
    if arguments.write:
        figures = "\n".join(["", heading, *map(str, rows), "", ""])
        PAGE.write_text(FIGURES.sub(lambda _: figures, PAGE.read_text("utf-8")), "utf-8")
    return 0 if all(row.met for row in rows) else 1


if __name__ == "__main__":
    sys.exit(main())
