"""The stresses of the elements along the welds, taken from the results once for many readings."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, IntArray
from weldlife.plugin.fe import FaceStresses, FEResults, FEStresses
from weldlife_shell_mesh._paths import Walked


@dataclass(frozen=True, eq=False)
class Layout:
    """Where load cases have their values. Arrays are per element of the mesh."""

    is_averaged: bool
    has_corners: BoolArray
    row_of: IntArray
    """Its row in the band, if it can be read."""


@dataclass(frozen=True)
class BandCase:
    """One load case."""

    name: str
    layout: Layout
    centres: FloatArray
    """[row, top and bottom, 6] in global axes and the file's unit."""
    corners: FloatArray
    """[row, corner, top and bottom, 6]."""
    gaps: dict[str, IntArray]

    def why_missing(self, element_id: int) -> str:
        return next((text for text, ids in self.gaps.items() if element_id in ids), "they are not finite")


@dataclass(frozen=True)
class Band:
    width: float
    """The distance from the junctions, in mm, up to which it can be read."""
    paths: Walked
    cases: list[BandCase]


def take_band(
    results: FEResults, paths: Walked, width: float, elements_read: Callable[[BoolArray, bool], BoolArray]
) -> Band:
    """Given `has_corners` and `is_averaged`, `elements_read` marks those of the crossed elements that are kept."""
    is_crossed = np.zeros(len(results.require_mesh()), bool)
    is_crossed[paths.steps.rims[:, 0] // 4] = True
    elements = np.flatnonzero(is_crossed)
    layouts: dict[tuple[bool, bytes], tuple[Layout, IntArray]] = {}
    # Told of averaging, the results would withhold whole elements; paths avoid just the nodes concerned.
    unaveraged = replace(results, stresses=tuple(replace(case, averaged=False) for case in results.stresses))
    by_case = unaveraged.face_stresses_by_case(elements)

    def kept_of(case: FEStresses, found: FaceStresses) -> BandCase:
        key = case.averaged, found.has_corners.tobytes()
        if key not in layouts:
            has_corners = np.zeros_like(is_crossed)
            has_corners[elements] = found.has_corners
            is_read = elements_read(has_corners, case.averaged)
            # Any other element has a row beyond the last, so it can never pass for one of these.
            row_of = np.where(is_read, is_read.cumsum() - 1, len(is_read))
            layouts[key] = Layout(case.averaged, has_corners, row_of), np.flatnonzero(is_read[elements])
        layout, kept = layouts[key]
        centres = found.centre[kept, ..., 0]
        distinct = found.corners[kept, ..., 0] if found.has_corners.any() else centres[:, None]
        corners = np.broadcast_to(distinct, (len(kept), 4, 2, 6))
        return BandCase(case.load_case, layout, centres, corners, dict(found.gaps))

    return Band(width, paths, list(map(kept_of, results.stresses, by_case)))
