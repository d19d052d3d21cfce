"""Whether the elements are fit for a reading. The worst cases are the largest shortfalls on the benchmark joints."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from weldlife.plugin import BoolArray, Doubt, FloatArray, IntArray
from weldlife_shell_mesh._reading import Reading, StressReader
from weldlife_shell_mesh._rows import Rows, batches, distinct_rows, largest_of_each
from weldlife_shell_mesh._surface import Surface, dot, unit

Factors = tuple[tuple[float, float], ...]
"""Pairs of a size in plate thicknesses, and the factor on the stress for elements up to that size."""

_TOO_DEEP_FOR_HOT_SPOT = ((1.0, 1.25), (2.0, 1.5), (4.0, 2.0))
_TOO_DEEP_FOR_NOMINAL = ((4.0, 1.25), (8.0, 1.6))
_TOO_DEEP_THOUGH_QUADRATIC = ((8.0, 1.05),)
_LINEAR_TRIANGLES = ((1.0, 1.25), (2.0, 1.5), (4.0, 3.5))
_TOO_LONG = ((2.5, 1.15), (np.inf, 2.0))
_LONGEST, _FINE, _LARGEST_LINEAR_TRIANGLE = 2.0, 0.6, 0.4
_BLUNTED, _DISTORTED, _CUT_SHORT, _OFF_THE_EDGE_RULE = 1.15, 1.25, 1.5, 2.0
_MOST_SKEW = np.sin(np.radians(45))
_EDGE_ELEMENT = 10.0
# A mesher misses the size that it is asked for by a little.
_SLACK = 1.15
_TIE = 0.02


@dataclass(frozen=True)
class Crossed(Rows):
    """The elements on each path between the toe and the last read-out. Sizes are the largest, in mm."""

    thickness: FloatArray
    depth: FloatArray
    """Along the path."""
    least_depth: FloatArray
    width: FloatArray
    triangle: FloatArray
    """The depth of linear triangles."""
    has_triangles: BoolArray
    is_distorted: BoolArray
    is_tied: BoolArray
    """Whether a tie holds the plate next to them, and disturbs the elements that it touches."""
    ends_at_weld: BoolArray


def crossed(
    reader: StressReader, points: IntArray, toe: FloatArray, reach: FloatArray, is_tied: BoolArray
) -> Crossed:
    own, twin = reader.distinct(points, toe, reach, is_tied)
    return _crossed(reader, points[own], toe[own], reach[own], is_tied[own]).take(twin)


def _crossed(
    reader: StressReader, points: IntArray, toe: FloatArray, reach: FloatArray, is_tied: BoolArray
) -> Crossed:
    surface, count = reader.surface, len(points)
    largest, least_depth = np.zeros((4, count)), np.full(count, np.inf)
    ends_at_weld, has_triangles = np.zeros((2, count), bool)
    for rows in batches(count):
        steps = reader.walk(points[rows], reach[rows])
        last = np.searchsorted(steps.path, np.arange(len(rows)), side="right") - 1
        is_cut = steps.distances[last, 1] < reach[rows] - _TIE
        ends_at_weld[rows] = is_cut & reader.is_border[surface.edge_of_rim[steps.rims[last, 1]]]
        owner = rows[steps.path]
        counts = (steps.distances[:, 1] > toe[owner] + _TIE) & (
            steps.distances[:, 0] < np.maximum(reach[owner] - _TIE, _TIE)
        )
        elements, owner = steps.rims[counts, 0] // 4, owner[counts]
        corners = surface.mesh.corner_points.take(elements, axis=0)
        depth, width = _sizes(surface, elements, corners, steps.direction[counts])
        is_triangle = surface.mesh.is_triangle[elements]
        sides = unit(np.roll(corners, -1, axis=1) - corners)
        skew = largest_of_each(np.abs(dot(sides, np.roll(sides, 1, axis=1)))) * ~is_triangle
        for row, sizes in zip(
            largest, (depth, width, depth * is_triangle * ~surface.is_quadratic[elements], skew), strict=True
        ):
            np.maximum.at(row, owner, sizes)
        has_triangles[owner[is_triangle]] = True
        np.minimum.at(least_depth, owner, depth)
    depth, width, triangle, skew = largest
    thickness = surface.mesh.thickness[reader.first_elements(points)]
    return Crossed(
        thickness,
        depth,
        least_depth,
        width,
        triangle,
        has_triangles,
        skew > _MOST_SKEW + 1e-6,
        is_tied,
        ends_at_weld,
    )


def _sizes(
    surface: Surface, elements: IntArray, corners: FloatArray, direction: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """The longest line through each element along a direction, and across it; exact for rectangles and triangles."""
    sideways = np.cross(surface.mesh.normals.take(elements, axis=0), direction)
    places = (dot(corners, way[:, None]) for way in (direction, sideways))
    along, across = (largest_of_each(each) + largest_of_each(-each) for each in places)
    of_box = surface.areas[elements] * np.where(surface.mesh.is_triangle[elements], 2, 1)
    return of_box / across, of_box / along


def on_nominal(mesh: Crossed, reading: Reading, distance: FloatArray, reach: FloatArray) -> Iterator[Doubt]:
    """`distance` is from the toe, `reach` from the junction."""
    allowed, first = (
        np.maximum(2 * distance * ~mesh.is_tied, mesh.thickness),
        np.maximum(reach, mesh.thickness / 2),
    )
    yield from _on_values(mesh, reading, first, _TOO_DEEP_FOR_NOMINAL)
    # Quadratic quadrilaterals follow a curved profile.
    is_rich = ~(reading.from_centres | mesh.has_triangles | mesh.is_tied) & (reading.first_average == 0)
    yield from _too_deep(mesh, np.where(is_rich, np.inf, allowed), _TOO_DEEP_FOR_NOMINAL)
    yield from _too_deep(mesh, np.where(is_rich, 2 * allowed, np.inf), _TOO_DEEP_THOUGH_QUADRATIC)


def on_section(mesh: Crossed, reading: Reading, reach: FloatArray) -> Iterator[Doubt]:
    """For the plate's stress right at the joint."""
    yield from _on_values(mesh, reading, np.maximum(reach, mesh.thickness), _TOO_DEEP_FOR_HOT_SPOT)
    yield from _too_deep(mesh, mesh.thickness, _TOO_DEEP_FOR_HOT_SPOT)


def on_hot_spot(
    mesh: Crossed, reading: Reading, distances: FloatArray, is_at_end: BoolArray
) -> Iterator[Doubt]:
    """`reading` is that at the first of the `distances` [read-out, point]. Each needs an element of its own."""
    spacing = np.diff(distances, axis=0).min(axis=0) if len(distances) > 1 else 2 * distances[0]
    allowed = np.where(mesh.is_tied, np.minimum(spacing, _FINE * mesh.thickness), spacing)
    yield from _too_deep(mesh, allowed, _TOO_DEEP_FOR_HOT_SPOT)
    yield from _on_values(mesh, reading, distances[0], _TOO_DEEP_FOR_HOT_SPOT)
    yield from by_size(
        "in front of the weld's end the elements are so wide that their centres miss the peak",
        "Make the elements there at most {} mm wide, or use quadratic ones with corner stresses.",
        mesh.width * (is_at_end & reading.from_centres),
        _FINE * mesh.thickness,
        mesh.thickness,
        _TOO_DEEP_FOR_HOT_SPOT,
    )
    yield from _plain(
        "triangles or skewed elements in front of the weld's end give an erratic hot-spot stress",
        "Mesh the end with quadrilaterals whose corners lie between 45° and 135°.",
        is_at_end & (mesh.has_triangles | mesh.is_distorted),
        _DISTORTED,
    )
    yield from _plain(
        "a tie blunts the peak in front of the weld's end, and the centres of elements miss it",
        "Give the plates common nodes there, or use quadratic elements with corner stresses.",
        is_at_end & mesh.is_tied & reading.from_centres,
        _BLUNTED,
    )
    yield from _plain(
        "the extrapolation is made for coarser elements, and gives too little in front of the weld's end",
        "Use a rule for fine meshes, which reads nearer to the weld.",
        is_at_end & (spacing > _SLACK * _FINE * mesh.thickness) & (mesh.least_depth < _FINE * spacing),
        _BLUNTED,
    )
    yield from _plain(
        "the next weld comes before the last read-out point",
        "Assess the detail with nominal stress, or on a solid model.",
        mesh.ends_at_weld,
        _CUT_SHORT,
    )


def on_edge_rule(mesh: Crossed, reading: Reading, distances: FloatArray) -> Iterator[Doubt]:
    """A shell's corner is singular, so only the mesh that the rule was made for gives the stress that it means."""
    spacing = np.ptp(distances, axis=0)
    fits = (mesh.depth < _SLACK * _EDGE_ELEMENT) & (mesh.least_depth > _EDGE_ELEMENT / _SLACK)
    fits &= (mesh.width < _SLACK * _EDGE_ELEMENT) & np.isclose(spacing, _EDGE_ELEMENT) & ~reading.from_centres
    yield from _plain(
        "on shells, the hot-spot stress of a plate's edge changes with the mesh",
        "Use elements of 10 × 10 mm with corner stresses, and a rule that reads at 5 and 15 mm.",
        ~fits,
        _OFF_THE_EDGE_RULE,
    )


def on_length(mesh: Crossed, length: FloatArray) -> Iterator[Doubt]:
    """`length` is that of a point's edge if the weld ends there or meets another; else 0."""
    return by_size(
        "the elements are too long to show the peak where the weld ends or meets another",
        "Make the elements there at most {} mm long along the weld.",
        length,
        _LONGEST * mesh.thickness,
        mesh.thickness,
        _TOO_LONG,
    )


def _too_deep(mesh: Crossed, allowed: FloatArray, factors: Factors) -> Iterator[Doubt]:
    return by_size(
        "the mesh is too coarse where the stress is read",
        "Make the elements at most {} mm deep, from the weld up to there.",
        mesh.depth,
        allowed,
        mesh.thickness,
        factors,
    )


def _on_values(mesh: Crossed, reading: Reading, first: FloatArray, factors: Factors) -> Iterator[Doubt]:
    """`first` is the distance at which a value is needed."""
    yield from by_size(
        "the stress is read in an element whose nodes' stresses are averaged across the junction",
        "Write unaveraged stresses, or make the first element at most {} mm deep.",
        reading.first_average,
        first,
        mesh.thickness,
        factors,
    )
    yield from by_size(
        "the stress is read in linear triangles, which are too stiff",
        "Use quadrilaterals or quadratic triangles, or triangles of at most {} mm.",
        mesh.triangle,
        _LARGEST_LINEAR_TRIANGLE * mesh.thickness,
        mesh.thickness,
        _LINEAR_TRIANGLES,
    )


def by_size(
    text: str,
    cure: str,
    size: FloatArray,
    allowed: FloatArray,
    thickness: FloatArray,
    factors: Factors,
) -> Iterator[Doubt]:
    """A doubt for each size that is needed and each worst case. Beyond the last of `factors` it is not known."""
    limits, worst = np.array(factors).T
    factor = np.append(worst, np.inf)[np.searchsorted(limits * _SLACK, size / thickness)]
    grain = np.where(allowed < 5, 0.1, 1.0)
    needed = np.floor(allowed / grain + 1e-6) * grain
    is_over = size > _SLACK * allowed
    kinds = np.flatnonzero(is_over)[distinct_rows(needed[is_over], factor[is_over])[0]]
    for each, times in zip(needed[kinds].tolist(), factor[kinds].tolist(), strict=True):
        yield from _plain(
            text, cure.format(f"{each:g}"), is_over & (needed == each) & (factor == times), times
        )


def _plain(text: str, cure: str, where: BoolArray, factor: float) -> Iterator[Doubt]:
    if where.any():
        yield Doubt(kind="coarse-mesh", text=text, cure=cure, where=where, stress_factor=factor)
