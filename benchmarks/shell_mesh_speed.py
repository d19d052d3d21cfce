"""Time weld finding and stress reading on stiffened panels, each ten times as large as the last.

Run: python benchmarks/shell_mesh_speed.py

Version 0.1.0 takes the same panels, like this one in a process of its own.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
from release import unpack_release

from weldlife.plugin import Context
from weldlife.plugin.fe import FEResults, FEStresses, ShellMesh
from weldlife_shell_mesh._options import ShellMeshOptions
from weldlife_shell_mesh._source import build_model

CASES = 6
OPTIONS = ShellMeshOptions(
    shell_mesh="panel", length_unit="mm", stress_unit="MPa", assign=[{"detail": "rib"}]
)


def panel(cells):
    """A square plate with a rib, three elements high, on every tenth row of nodes."""
    rows = np.arange(cells + 1)
    node_at = np.arange(4 * len(rows) ** 2).reshape(len(rows), len(rows), 4)
    grids = [node_at[:, :, 0], *node_at[5::10]]
    corners = np.vstack(
        [np.stack([g[:-1, :-1], g[1:, :-1], g[1:, 1:], g[:-1, 1:]], axis=-1).reshape(-1, 4) for g in grids]
    )
    nodes, elements = np.unique(corners), np.arange(len(corners))
    coordinates = 10.0 * np.column_stack(np.unravel_index(nodes, node_at.shape))
    mesh = ShellMesh.build(nodes, coordinates, elements, corners, thickness=10)
    places = {"element": np.repeat(elements, 2), "fibre_level": np.tile([1, -1], len(elements))}
    stresses = np.ones((2 * len(elements), 6))
    cases = tuple(FEStresses.build(str(case), stresses, axes="global", **places) for case in range(CASES))
    return FEResults(Path("panel"), "made", cases, mesh)


def measure():
    """For each panel: elements, points, seconds and megabytes."""
    build_model(panel(20), OPTIONS, Context(None))
    for cells in (60, 190, 600):
        results = panel(cells)
        start = time.process_time()
        points = len(build_model(results, OPTIONS, Context(None)).points)
        seconds = time.process_time() - start
        tracemalloc.start()
        build_model(results, OPTIONS, Context(None))
        megabytes = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        yield len(results.mesh), points, seconds, megabytes


def measured_apart(**environment):
    command = [sys.executable, __file__, "--alone"]
    return json.loads(subprocess.check_output(command, env=os.environ | environment))


def main():
    ours = measured_apart()
    with tempfile.TemporaryDirectory() as folder:
        released = measured_apart(PYTHONPATH=unpack_release(Path(folder)))
    for (elements, points, seconds, megabytes), (_, _, its_seconds, its_megabytes) in zip(
        ours, released, strict=True
    ):
        print(
            f"{elements:7} elements {points:7} points {seconds:6.2f} s {megabytes:6.0f} MB: "
            f"{its_seconds / seconds:.1f} × as fast as 0.1.0 ({its_seconds:.2f} s, {its_megabytes:.0f} MB)"
        )


if __name__ == "__main__":
    if "--alone" in sys.argv:
        print(json.dumps(list(measure())))
    else:
        main()
