"""The steps from the elements of the mesh to the stress of one point."""

from collections.abc import Iterable, Sequence

import numpy as np

from weldlife.plugin import DIRECTIONS, FloatArray, Step
from weldlife_shell_mesh._reading import Probe, StressReader
from weldlife_shell_mesh._sections import SYMBOLS

COMPONENTS = ("sxx", "syy", "szz", "sxy", "syz", "szx")


def place_step(reader: StressReader, point: int, origin: FloatArray) -> Step:
    surface, element = reader.surface, reader.first_elements(point)
    face, plate = (
        "top" if reader.face[point] > 0 else "bottom",
        surface.properties[surface.property_of[element]],
    )
    return Step(
        symbol="",
        what=f"Start of the path on the junction, in mm: {face} face of element {surface.mesh.element_ids[element]}, "
        f"property {plate}, in {reader.results.path.name}",
        value=vector_text(origin, 2),
    )


def reading_steps(
    reader: StressReader, point: int, toe: float, distance: float, *, both_faces: bool
) -> list[Step]:
    """The stress at one distance from the toe."""
    samples = list(reader.samples(np.array([point]), np.array([toe + distance])))
    knots: dict[tuple[float | str, ...], str] = {}
    rows: list[tuple[float | str, ...]] = []
    for case, (probe, of_faces) in zip(reader.load_cases, samples, strict=True):
        weights, tensors = probe.blend.weights[0], of_faces[0].swapaxes(0, 1)
        turned = tensors @ probe.factors
        used = np.flatnonzero(np.abs(weights) > 1e-9).tolist()
        labels = [knots.setdefault(_knot(reader, probe, knot), str(len(knots) + 1)) for knot in used]
        for face in range(1 + both_faces):
            name = f"{case}, other face" if face else case
            for label, knot in zip(labels, used, strict=True):
                rows.append((name, label, *_rounded([*tensors[knot, face], *turned[knot, face]])))
            if len(used) > 1:
                rows.append((name, "sum", *[""] * 6, *_rounded(weights @ turned[:, face])))
    headings = "no.", "element", "value of", "distance", "weight", "x, transverse", "y, longitudinal"
    return [
        Step(
            symbol="r",
            what="Distance of the read-out from the junction, and the values of the mesh that it lies between",
            value=toe + distance,
            unit="mm",
            formula="toe + d",
            inputs={"toe": toe, "d": distance},
            table=_table(headings, [(label, *knot) for knot, label in knots.items()]),
        ),
        Step(
            symbol="",
            what="Their stresses S in MPa, in global axes and in weld axes, and the sum by their weights",
            value="transverse = x·S·x, longitudinal = y·S·y, shear = x·S·y",
            table=_table(("load case", "no.", *COMPONENTS, *DIRECTIONS), rows),
        ),
    ]


def force_steps(
    load_cases: Sequence[str], forces: FloatArray, stresses: FloatArray, lever: float, thickness: float
) -> list[Step]:
    """`forces` are [SYMBOLS, load case], and `stresses` [(transverse, its bending part, shear), load case]."""
    rows: list[tuple[float | str, ...]] = [
        (case, *_rounded(forces[:, n]), *_rounded(stresses[:, n])) for n, case in enumerate(load_cases)
    ]
    return [
        Step(symbol="c", what="From the junction to the other plate's face", value=lever, unit="mm"),
        Step(
            symbol="",
            what="Line forces from the nodal forces, in N and mm: across the weld (f), along it (s) and across the "
            "plate (q), the bending and the twisting moment; and the stresses in MPa at the other plate's face",
            value=f"transverse = f/t + 6·(m + q·c)/t², shear = s/t + 6·m_t/t², with t = {thickness:.5g} mm",
            table=_table(("load case", *SYMBOLS, "transverse", "of which bending", "shear"), rows),
        ),
    ]


def _knot(reader: StressReader, probe: Probe, knot: int) -> tuple[float | str, ...]:
    mesh, element, knots = reader.surface.mesh, probe.elements[knot], probe.blend.knots
    nodes = mesh.node_ids[reader.surface.corners[element]]
    shares = [(round(share, 3), node) for share, node in zip(knots.corner_weights[knot], nodes, strict=True)]
    place = " + ".join(f"{share:g}·node {node}".removeprefix("1·") for share, node in shares if share)
    return (
        str(mesh.element_ids[element]),
        "centre" if probe.is_centre[knot] else place,
        *_rounded([knots.distance[knot], probe.blend.weights[0, knot]]),
        *(vector_text(axis, 4) for axis in probe.axes[knot]),
    )


def vector_text(components: FloatArray, decimals: int) -> str:
    return f"({', '.join(f'{value + 0.0:.10g}' for value in components.round(decimals))})"


def _rounded(values: Iterable[float]) -> list[float]:
    """Without the solver's noise."""
    numbers = np.fromiter(values, float)
    return list(np.where(np.abs(numbers) < 1e-6 * np.abs(numbers).max(), 0.0, numbers).tolist())


def _table(
    headings: Sequence[str], rows: Sequence[tuple[float | str, ...]]
) -> dict[str, tuple[float | str, ...]]:
    return dict(zip(headings, zip(*rows, strict=True), strict=True))
