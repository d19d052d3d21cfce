"""From the rows of a load case, one per place and fibre, to the two faces of each shell."""

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray
from weldlife._base.errors import InputError
from weldlife._files.fe.axes import PLACES
from weldlife._files.fe.mesh import ShellMesh, find_ids
from weldlife._files.fe.stresses import FEStresses


class Fibres:
    """Where the rows of a load case lie in the `chosen` shells. The cases of one file mostly share this."""

    def __init__(self, mesh: ShellMesh, case: FEStresses, chosen: IntArray, places: int) -> None:
        self._case, self._shape = case, (len(chosen), places, 2, 6)
        self._corners = mesh.corners[chosen] if (case.element < 0).all() else None
        if not len(chosen):
            self._lines = _Lines(np.full(len(case), -1), 0, case.fibre_level)
        elif self._corners is not None:
            self._lines = _Lines(mesh.node_index(case.node), len(mesh.node_ids), case.fibre_level)
        else:
            slot, level = _slots_and_levels(mesh, case, chosen, places)
            self._lines = _Lines(slot, len(chosen) * places, level)

    def hold_for(self, case: FEStresses) -> bool:
        return all(
            _are_same(getattr(case, column), getattr(self._case, column))
            for column in ("element", "node", "fibre_level", "fibre_distance")
        )

    def faces(self, components: FloatArray) -> FloatArray:
        """Return [chosen, places, top and bottom, 6] in the file's axes; NaN where the file has nothing."""
        ends = self._lines.ends(components)
        if self._corners is None:
            return ends.reshape(self._shape)
        faces = np.full((len(self._corners), PLACES, 2, 6), np.nan)
        faces[:, 1:] = ends.take(self._corners, axis=0)
        return faces


def _are_same(first: FloatArray | IntArray, second: FloatArray | IntArray) -> bool:
    """Bit for bit, so that NaN equals NaN."""
    return first.dtype == second.dtype and np.array_equal(
        first.view(f"u{first.itemsize}"), second.view(f"u{first.itemsize}")
    )


def _slots_and_levels(
    mesh: ShellMesh, case: FEStresses, chosen: IntArray, places: int
) -> tuple[IntArray, FloatArray]:
    """Per row: its place among those of all chosen shells, or -1; and its fibre, from -1 to 1."""
    owner = find_ids(mesh.element_ids[chosen], case.element)
    slot = np.where(owner >= 0, owner * places, -1)
    rows = np.flatnonzero((owner >= 0) & (case.node >= 0))
    element, node = chosen[owner[rows]], case.node[rows]
    corners = mesh.corners.take(element, axis=0)
    is_corner = (mesh.node_ids[corners] == node[:, None]) & (corners >= 0)
    elsewhere = ~is_corner.any(axis=1)
    slot[rows] = np.where(elsewhere, -1, slot[rows] + 1 + is_corner.argmax(axis=1))
    _require_same_model(mesh, element[elsewhere], node[elsewhere])
    level = case.fibre_level
    if (unknown := np.isnan(level)).any():
        level = np.where(unknown, 2 * case.fibre_distance / mesh.thickness[chosen[owner]], level)
    return slot, level


def _require_same_model(mesh: ShellMesh, element: IntArray, node: IntArray) -> None:
    midsides = mesh.midsides[element]
    foreign = ~((mesh.node_ids[midsides] == node[:, None]) & (midsides >= 0)).any(axis=1)
    if foreign.any():
        raise InputError(
            f"it has stresses at node {node[foreign][0]}, which is not one of its nodes in the mesh",
            place=f"element {mesh.element_ids[element[foreign][0]]}",
            cure="Give the `geometry` that these results were computed from.",
        )


class _Lines:
    """A straight line through each slot's fibres.

    Several values of one fibre, as at integration points, enter with their mean.
    """

    def __init__(self, slot: IntArray, slots: int, level: FloatArray) -> None:
        from scipy.sparse import csc_array

        known = (slot >= 0) & np.isfinite(level)
        slot, level = slot[known], level[known]
        # Each row of the file has a share in the two faces of its slot.
        shares, targets = np.empty((len(slot), 2)), np.empty((len(slot), 2), np.int64)
        with np.errstate(invalid="ignore", divide="ignore", over="ignore"):
            count = np.bincount(slot, minlength=slots)
            middle = (np.bincount(slot, level, slots) / count)[slot]
            lever = level - middle
            spread = np.bincount(slot, lever**2, slots)
            mean, slope = (1 / count)[slot], lever / spread[slot]
            shares[:, 0], shares[:, 1] = mean + slope * (1 - middle), mean - slope * (1 + middle)
        targets[:, 0], targets[:, 1] = 2 * slot, 2 * slot + 1
        starts = np.concatenate([[0], 2 * known.cumsum()])
        self._fit = csc_array((shares.ravel(), targets.ravel(), starts), shape=(2 * slots, len(known)))
        self._lacks_fibres = spread < 1e-4

    def ends(self, components: FloatArray) -> FloatArray:
        """Return [slots, top and bottom, 6]."""
        faces: FloatArray = np.asarray(self._fit @ components, dtype=np.float64).reshape(-1, 2, 6)
        faces[self._lacks_fibres] = np.nan
        return faces
