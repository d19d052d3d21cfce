"""What a mesh of shells or solids shows of the joint at each point, as few distinct descriptions."""

from dataclasses import dataclass

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, IntArray, Measured
from weldlife_shell_mesh._rows import distinct_rows

_KINDS: tuple[tuple[str, dict[str, str]], ...] = (
    ("", {}),
    *((joint, {}) for joint in ("butt", "stepped-butt", "cover-plate", "corner", "lap")),
    *((joint, {}) for joint in ("longitudinal-attachment", "edge-attachment")),
    *(
        (joint, plate)
        for joint in ("t-joint", "cruciform")
        for plate in ({}, {"plate": "through"}, {"plate": "abutting"})
    ),
)
NOTHING, BUTT, STEP, PATCH, CORNER, LAP, END, EDGE_END, TEE, THROUGH, ABUTTING = range(11)
"""A PATCH is a step that may be the edge of a cover plate. In a TEE it is not known which plate ends."""
CROSSED = 3
"""Added to TEE, THROUGH or ABUTTING, it makes the joint a cruciform one."""

# In mm.
FAR = 20.0
"""No class depends on an edge that is further off."""
_AT_THE_EDGE, _SHORTEST, _THINNEST, _USUAL_LEG = 10.0, 3.0, 0.5, 10.0
_NOISE = 0.01
_STEP = 1.05
"""The least ratio of thicknesses that makes a step."""
_STRAIGHT = 0.95
"""Chord over arc; a quarter circle has 0.9."""


@dataclass(frozen=True)
class Shown:
    """Arrays are per point. Sizes are in mm, and NaN where the mesh shows none."""

    kind: IntArray
    thickness: FloatArray
    other_thickness: FloatArray
    length: FloatArray
    """The least that it can be."""
    longest: FloatArray
    """With the largest legs that the welds may have."""
    edge_distance: FloatArray
    """The most that it can be; infinite where no edge is near."""
    nearest_edge: FloatArray
    is_lengthwise: BoolArray | bool = False
    """At an attachment's end, but beside its weld."""


def largest_leg(thickness: FloatArray, other_thickness: FloatArray) -> FloatArray:
    """Where none is given or meshed: that of a throat of 0.7 times the thinner plate, and no less than is usual."""
    return np.asarray(np.maximum(np.fmin(thickness, other_thickness), _USUAL_LEG))


def is_step(thickness: FloatArray, other_thickness: FloatArray) -> BoolArray:
    return np.asarray(np.fmax(thickness, other_thickness) > _STEP * np.fmin(thickness, other_thickness))


def turns(line: IntArray, away: FloatArray, lengths: FloatArray) -> BoolArray:
    """Per piece of some lines, whether the directions that lead `away` from its line fan out, as round a tube."""
    total = np.column_stack([np.bincount(line, part * lengths) for part in away.T])
    return np.asarray((np.linalg.norm(total, axis=1) < _STRAIGHT * np.bincount(line, lengths))[line])


def descriptions(shown: Shown, has_no_toe: BoolArray | bool = False) -> list[Measured | None]:
    """Sizes are rounded so that they accuse no description, and at worst so that they favour none."""
    edge, nearest = np.maximum(shown.edge_distance, 0), np.clip(shown.nearest_edge + _NOISE, 0, FAR)
    # A step is described by its thicker plate, and at worst has one face flush.
    other = np.where(
        shown.kind == STEP, np.maximum(shown.thickness, shown.other_thickness), shown.other_thickness
    )
    offset = np.where(shown.kind == STEP, np.abs(shown.other_thickness - shown.thickness) / 2, np.nan)
    columns = [
        _by_the_edge(np.where(shown.kind == PATCH, STEP, shown.kind), edge + _NOISE),
        np.maximum(other.round(1), _THINNEST),
        -_rounded_up(-np.maximum(shown.length, _SHORTEST)),
        np.where(edge < FAR, np.ceil(edge - _NOISE), np.nan),
        _by_the_edge(shown.kind, nearest),
        _rounded_up(np.maximum(shown.longest, _SHORTEST)),
        np.floor(nearest / 5) * 5,
        offset.round(1),
        np.broadcast_to(shown.is_lengthwise, len(edge)),
        np.broadcast_to(has_no_toe, len(edge)),
    ]
    columns = [np.nan_to_num(column, nan=-1.0) for column in columns]
    first, which = distinct_rows(*columns)
    table = np.column_stack([column[first] for column in columns]) + 0.0
    distinct = np.fromiter(map(_measured, table.tolist()), object, len(table))
    return list(distinct[which].tolist())


def _by_the_edge(kind: IntArray, distance: FloatArray) -> IntArray:
    return np.where((kind == END) & (distance < _AT_THE_EDGE), EDGE_END, kind)


def _rounded_up(lengths: FloatArray) -> FloatArray:
    step = np.where(np.abs(lengths) < 200, 1.0, np.where(np.abs(lengths) < 1000, 10.0, 500.0))
    return np.asarray(np.ceil((lengths - _NOISE) / step) * step)


def _measured(row: list[float]) -> Measured | None:
    kind, other, length, edge, worst, longest, nearest, offset, is_lengthwise, has_no_toe = row
    if kind == NOTHING:
        return None

    def described(kind: float, length: float, edge: float, offset: float = -1) -> Measured:
        joint, plate = _KINDS[int(kind)]
        sizes = {
            "other_thickness": other if kind not in (BUTT, PATCH, LAP) else -1,
            "length": length if kind >= END else -1,
            "edge_distance": edge if kind in (THROUGH, THROUGH + CROSSED, TEE, TEE + CROSSED) else -1,
            "offset": offset,
        }
        return Measured(joint, {**plate, **{name: size for name, size in sizes.items() if size >= 0}})

    seen = Measured("parent-metal") if has_no_toe else described(kind, length, edge)
    at_worst = described(worst, longest, nearest, offset)
    return Measured(seen.joint, seen.facts, at_worst, "longitudinal" if is_lengthwise else "transverse")
