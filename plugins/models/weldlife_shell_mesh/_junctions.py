"""The edges at which plates meet."""

from dataclasses import dataclass

import numpy as np

from weldlife.plugin import BoolArray, IntArray
from weldlife_shell_mesh._rows import in_batches
from weldlife_shell_mesh._surface import NONE, Surface, components, dot

# Thicknesses worked out from rounded coordinates differ a little.
_SAME_THICKNESS = 0.01
# A fold of exactly the limiting angle must not be decided by rounding.
_ANGLE_MARGIN = 0.01


@dataclass(frozen=True)
class Criteria:
    """What tells one plate from two."""

    corner_angle: float = 30.0
    property_changes: bool = True

    def in_line(self, surface: Surface, rims: IntArray, others: IntArray) -> BoolArray:
        """Whether two elements at an edge carry on in the same direction."""
        limit = np.cos(np.radians(self.corner_angle + _ANGLE_MARGIN))
        return np.asarray(-dot(surface.inward(rims), surface.inward(others)) > limit)

    def same_plate(self, surface: Surface, rims: IntArray, others: IntArray) -> BoolArray:
        """Whether two elements at an edge can be cut from one plate."""
        mesh, first, second = surface.mesh, rims // 4, others // 4
        step = np.abs(mesh.thickness[first] - mesh.thickness[second])
        alike = step <= _SAME_THICKNESS * np.maximum(mesh.thickness[first], mesh.thickness[second])
        if self.property_changes:
            alike &= surface.property_of[first] == surface.property_of[second]
        return np.asarray(alike & self.in_line(surface, rims, others))


def find_junctions(surface: Surface, criteria: Criteria) -> BoolArray:
    """Per edge, whether more than one plate lies at it."""
    is_junction = surface.rim_counts > 2
    shared = np.flatnonzero(surface.rim_counts == 2)
    is_junction[shared] = in_batches(
        lambda edges: ~criteria.same_plate(surface, *surface.two_rims_at(edges)), shared
    )
    return is_junction


def rims_across(surface: Surface, is_border: BoolArray) -> IntArray:
    """Per rim, that of the next element in the same plate; NONE at a border or a free edge."""
    first, second = surface.two_rims_at(np.flatnonzero((surface.rim_counts == 2) & ~is_border))
    across = np.full(len(surface.is_rim), NONE)
    across[first], across[second] = second, first
    return across


def plates(across: IntArray) -> IntArray:
    """Per element, the number of its plate. A plate ends at every border."""
    rims = np.flatnonzero(across > np.arange(len(across)))
    return components(len(across) // 4, rims // 4, across[rims] // 4)


def parts(surface: Surface, plate_of: IntArray, is_border: BoolArray) -> IntArray:
    """Per element, its piece of the mesh. Two pieces share no edge."""
    rims = surface.rims_at(np.flatnonzero(is_border))
    edge, slot = np.nonzero(rims != NONE)
    return components(plate_of.max() + 1, plate_of[rims[edge, 0] // 4], plate_of[rims[edge, slot] // 4])[
        plate_of
    ]
