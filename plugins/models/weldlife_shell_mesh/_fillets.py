"""Welds that are modelled as a strip of shells. The strip has no points, and its edges are the toes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from weldlife.plugin import BoolArray, Context, FloatArray, IntArray, listed, suggestion
from weldlife.plugin.fe import find_ids
from weldlife_shell_mesh._assigning import matches
from weldlife_shell_mesh._paths import Starts, walk
from weldlife_shell_mesh._sites import IN_FRONT, Sites
from weldlife_shell_mesh._surface import NONE, Surface, dot
from weldlife_shell_mesh._welds import Welds

# In thicknesses of the thickest plate that a strip joins.
_WIDEST = 3.5
_INCLINED = np.cos(np.radians(75))


@dataclass(frozen=True)
class Fillets:
    is_weld: BoolArray
    """Per property."""
    covered_rims: IntArray
    """Where a plate leaves a junction under a strip."""
    toe_rims: IntArray
    """Ascending."""
    to_root: FloatArray
    """Per toe: how far behind it its plate meets the other; 0 where it does not."""

    def hide(self, surface: Surface, welds: Welds, sites: Sites) -> BoolArray:
        """The points on a strip or under it. Those in front of a weld's end lie in the open."""
        rims = np.where(sites.is_on_host(welds), NONE, sites.rims(welds))
        is_covered = np.isin(rims, self.covered_rims) & (sites.place != IN_FRONT)
        return np.asarray(is_covered | self.is_weld[surface.property_of[sites.rims(welds) // 4]])

    def joints(self, surface: Surface, welds: Welds, sites: Sites) -> tuple[BoolArray, FloatArray]:
        """Whether each point lies at the toe of a strip, and the distance from its junction to the other plate."""
        rims = sites.rims(welds)
        toe = np.where(sites.is_on_host(welds), NONE, find_ids(self.toe_rims, rims))
        # The other plate is taken to be as thick as the point's own.
        behind = np.maximum(np.append(self.to_root, 0)[toe] - surface.mesh.thickness[rims // 4] / 2, 0)
        return toe != NONE, np.where(toe == NONE, sites.covered, -behind)

    def roots_behind(self, rims: IntArray) -> FloatArray:
        """`to_root` for any rims."""
        return np.asarray(np.append(self.to_root, 0)[find_ids(self.toe_rims, rims)])


def find_fillets(
    surface: Surface,
    across: IntArray,
    plate_of: IntArray,
    welds: Welds,
    named: Sequence[str] | None,
    context: Context,
) -> tuple[Welds, Fillets]:
    """Also the welds, in which a plate at a toe now runs through only if it does so at the root."""
    present = welds.rims != NONE
    cosines = np.where(
        present[:, None] & present[:, :, None], dot(welds.away[:, None], welds.away[:, :, None]), 0
    )
    leans = (cosines > _INCLINED) & ~np.eye(present.shape[1], dtype=bool)
    if named is None:
        is_weld = _look_like_welds(surface, plate_of, welds, leans.any(axis=2))
    else:
        is_weld = _named(surface.properties, named, context)
    if named is None and is_weld.any():
        context.warn(
            f"the shells of {listed(np.array(surface.properties)[is_weld])} are taken as welds: they have no points, "
            "their edges are the toes, and no `leg` is added. Confirm or correct this with `weld_elements`."
        )
    is_strip = present & is_weld[surface.property_of[welds.rims // 4]]
    is_covered = (leans & is_strip[:, None]).any(axis=2) & ~is_strip
    is_toe = present & is_strip.any(axis=1, keepdims=True) & ~is_strip & ~is_covered

    root, to_root = np.full(present.shape, NONE), np.zeros(present.shape)
    row, branch = np.nonzero(is_covered)
    ends, lengths = _ends_of_plates(surface, across, welds.rims[row, branch])
    widest = _WIDEST * surface.mesh.thickness[welds.rims[row] // 4].max(axis=1, where=present[row], initial=0)
    at_root = (lengths < widest) & np.isin(ends, welds.rims[present], kind="table")
    row, branch, ends = row[at_root], branch[at_root], ends[at_root]
    outside = cosines[row, branch].argmin(axis=1)
    root[row, outside], to_root[row, outside] = ends, lengths[at_root]
    is_through = np.where(
        root == NONE, welds.is_through, np.isin(root, welds.rims[welds.is_through], kind="table")
    )
    toes, order = np.unique(welds.rims[is_toe], return_index=True)
    fillets = Fillets(is_weld, np.append(welds.rims[is_covered], ends), toes, to_root[is_toe][order])
    return replace(welds, is_through=is_through), fillets


def _named(properties: Sequence[str], patterns: Sequence[str], context: Context) -> BoolArray:
    for pattern in patterns:
        if not any(matches([pattern], name) for name in properties):
            raise context.error(
                f"the model has no property '{pattern}'",
                key="weld_elements",
                cure=suggestion(pattern, properties),
            )
    return np.array([matches(patterns, name) for name in properties])


def _look_like_welds(surface: Surface, plate_of: IntArray, welds: Welds, leans: BoolArray) -> BoolArray:
    """Per property, whether its plates are narrow strips between two junctions, inclined to what they join."""
    present = welds.rims != NONE
    rims, count = welds.rims[present], plate_of.max() + 1
    plates, lengths = plate_of[rims // 4], np.linalg.norm(surface.along(rims), axis=1)
    joined, inclined = (
        np.bincount(plates, lengths, count),
        np.bincount(plates, lengths * leans[present], count),
    )
    thickest = np.zeros(count)
    of_rows = surface.mesh.thickness[welds.rims // 4].max(axis=1, where=present, initial=0)
    np.maximum.at(thickest, plates, of_rows[np.nonzero(present)[0]])
    free = surface.free_rims
    unjoined = np.bincount(plate_of[free // 4], np.linalg.norm(surface.along(free), axis=1), count)
    is_narrow = 2 * np.bincount(plate_of, surface.areas) < _WIDEST * thickest * joined
    is_strip = is_narrow & (inclined > 0.4 * joined) & (unjoined < joined)
    in_strips = np.bincount(surface.property_of, surface.areas * is_strip[plate_of])
    # The mitres at a weld's corners need not look like strips.
    return np.asarray(in_strips > 0.8 * np.bincount(surface.property_of, surface.areas))


def _ends_of_plates(surface: Surface, across: IntArray, rims: IntArray) -> tuple[IntArray, FloatArray]:
    """The rim that a short path from each rim ends at, and its length."""
    nothing = np.zeros(len(rims))
    middles = surface.mesh.coordinates[surface.rim_nodes[rims, 0]] + 0.5001 * surface.along(rims)
    starts = Starts(rims, middles, surface.inward(rims), nothing, nothing, np.full(len(rims), NONE))
    steps = walk(surface, across, starts, nothing + _WIDEST * surface.mesh.thickness.max())
    last = np.searchsorted(steps.path, np.arange(len(rims)), side="right") - 1
    return steps.rims[last, 1], steps.distances[last, 1]
