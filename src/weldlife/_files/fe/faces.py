"""Stresses on the two faces of each shell, in global axes."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray, IntArray
from weldlife._base.errors import InputError
from weldlife._files.fe.axes import PLACES, plane_stress_to_global
from weldlife._files.fe.fibres import Fibres
from weldlife._files.fe.mesh import ShellMesh
from weldlife._files.fe.stresses import FEStresses

_KINK = np.cos(np.radians(20.0))
# The tensors of so many fit into the processor's cache.
_PLACES_AT_ONCE = 8000

_ABSENT = (
    "the file has no stresses of two different fibres for them (a laminate, a membrane or no output); "
    "request the stresses of both faces"
)
_NO_AXES = (
    "their stress axes cannot be established (an orientation of their own, a normal that is all but global "
    "x, or a skewed CQUAD8); write the stresses in global axes (CalculiX: *EL PRINT, GLOBAL=YES), or use "
    "another element"
)
_NO_THICKNESS = "they have no thickness; give the solver's input deck as `geometry`, or `thickness`"
_AVERAGED = (
    "the solver has averaged their stresses across a junction; write unaveraged stresses per element "
    "(CalculiX: *EL PRINT, GLOBAL=YES, and read the .dat file)"
)


@dataclass(frozen=True, eq=False)
class FaceStresses:
    """Global tensors (xx, yy, zz, xy, yz, zx) on the top face, where the normal points, and the bottom."""

    load_cases: tuple[str, ...]
    centre: FloatArray
    """[elements, top and bottom, 6, load cases]."""
    corners: FloatArray
    """[elements, 4, top and bottom, 6, load cases]; the centre's value where the file has none."""
    has_corners: BoolArray
    """Per element: whether `corners` come from the file. A triangle's fourth corner is always its centre."""
    gaps: Mapping[str, IntArray]
    """Ids of the elements whose stresses are NaN, by the reason and its cure."""


def face_stresses(
    mesh: ShellMesh, groups: Sequence[Sequence[FEStresses]], elements: IntArray
) -> Iterator[FaceStresses]:
    """Evaluate each group of load cases on the elements with these indices."""
    chosen = elements if (np.diff(elements) > 0).all() else np.unique(elements)
    back = slice(None) if chosen is elements else np.searchsorted(chosen, elements)
    evaluator = _Evaluator(mesh, chosen)
    return (evaluator.evaluate(cases, back) for cases in groups)


class _Evaluator:
    """It keeps the fibres of one load case for the next. `chosen` ascends."""

    def __init__(self, mesh: ShellMesh, chosen: IntArray) -> None:
        self.mesh, self.chosen = mesh, chosen
        self._fibres: dict[int, Fibres] = {}

    def evaluate(self, cases: Sequence[FEStresses], rows: IntArray | slice) -> FaceStresses:
        """Return these rows of the chosen elements."""
        mesh, chosen = self.mesh, self.chosen
        # Where the file has centres only, the corners take no room.
        places = PLACES if any((case.node >= 0).any() or (case.element < 0).all() for case in cases) else 1
        values = np.empty((len(chosen), places, 2, 6, len(cases)))
        has_corners = np.ones(len(chosen), bool)
        reasons = {
            reason: np.zeros(len(chosen), bool) for reason in (_NO_THICKNESS, _AVERAGED, _NO_AXES, _ABSENT)
        }
        if any(case.averaged for case in cases):
            corners = mesh.corners[chosen]
            reasons[_AVERAGED] |= (junction_nodes(mesh)[corners] & (corners >= 0)).any(axis=1)
        for number, case in enumerate(cases):
            _require_established(mesh, case)
            if np.isfinite(case.fibre_distance).any():
                reasons[_NO_THICKNESS] |= np.isnan(mesh.thickness[chosen])
            faces = self._fibres_of(case, places).faces(case.components)
            for start in range(0, len(chosen), _PLACES_AT_ONCE // places):
                part = slice(start, start + _PLACES_AT_ONCE // places)
                if case.axes == "element" and case.element_axes is not None:
                    axes = case.element_axes[chosen[part]]
                    reasons[_NO_AXES][part] |= np.isnan(axes).any(axis=(1, 2, 3))
                    faces[part] = plane_stress_to_global(faces[part], axes[:, :places, None])
                has_corners[part] &= places > 1 and _complete(faces[part], mesh.is_triangle[chosen[part]])
                if not (is_finite := np.isfinite(faces[part])).all():
                    reasons[_ABSENT][part] |= ~is_finite.all(axis=(1, 2, 3))
            if len(cases) == 1:
                values = faces[..., None]
            else:
                values[..., number] = faces

        unusable = np.zeros(len(chosen), bool)
        gaps = {}
        for reason, flags in reasons.items():
            if (flags & ~unusable).any():
                gaps[reason] = mesh.element_ids[chosen[flags & ~unusable]]
            unusable |= flags
        values[unusable] = np.nan
        values = values[rows]
        at_corners = (
            values[:, 1:] if places > 1 else np.broadcast_to(values, (len(values), 4, *values.shape[2:]))
        )
        names = tuple(case.load_case for case in cases)
        return FaceStresses(names, values[:, 0], at_corners, has_corners[rows], gaps)

    def _fibres_of(self, case: FEStresses, places: int) -> Fibres:
        if places not in self._fibres or not self._fibres[places].hold_for(case):
            self._fibres[places] = Fibres(self.mesh, case, self.chosen, places)
        return self._fibres[places]


def junction_nodes(mesh: ShellMesh) -> BoolArray:
    """Mark the nodes at which shells meet with a kink, a flipped normal or a change of thickness."""
    element, corner = np.nonzero(mesh.corners >= 0)
    node = mesh.corners[element, corner]
    one_element = np.zeros(len(mesh.node_ids), np.int64)
    one_element[node] = element
    other = one_element[node]
    kinked = np.sum(mesh.normals[element] * mesh.normals[other], axis=1) < _KINK
    stepped = ~np.isclose(mesh.thickness[element], mesh.thickness[other], rtol=1e-3, equal_nan=True)
    marked = np.zeros(len(mesh.node_ids), bool)
    marked[node[kinked | stepped]] = True
    return marked


def _require_established(mesh: ShellMesh, case: FEStresses) -> None:
    place = f"load case {case.load_case!r}"
    if case.axes == "unknown" or (case.axes == "element" and case.element_axes is None):
        raise InputError(
            "the file does not say in which axes its stresses are",
            place=place,
            cure='Give axes = "global", or "projected" for global x projected on each shell.',
        )
    layered = np.flatnonzero(case.layer == 1)
    unplaced = layered[np.isnan(case.fibre_level[layered]) & np.isnan(case.fibre_distance[layered])]
    if (mesh.element_index(case.element[unplaced]) >= 0).any():
        raise InputError(
            "the file does not say which of its sets of stresses is the top face",
            place=place,
            cure='Give face_order = "top-bottom" or "bottom-top"; the top is where the normal points.',
        )
    if _all_nan(case.fibre_level) and _all_nan(case.fibre_distance):
        raise InputError(
            "the file has no stresses that belong to the faces of shells",
            place=place,
            cure="Write the stresses of the top and the bottom face. Name the solver's input deck as "
            "`geometry` (CalculiX), or the two arrays as `arrays` (VTU).",
        )
    needed = range(6) if case.axes == "global" else (0, 1, 3)
    if any(_all_nan(case.components[:, column]) for column in needed):
        raise InputError("the file lacks components of the stress", place=place, cure="Write all components.")


def _all_nan(values: FloatArray) -> bool:
    """The first value mostly settles it."""
    return bool(np.isnan(values[:1]).all() and np.isnan(values).all())


def _complete(faces: FloatArray, is_triangle: BoolArray) -> BoolArray:
    """Fill missing centres from corners and missing corners from centres; say where corners were given."""
    faces[is_triangle, 4] = 0.0
    given = np.asarray(np.isfinite(faces).all(axis=(2, 3)))
    has_corners = np.asarray(given[:, 1:].all(axis=1))
    needs_centre = has_corners & ~given[:, 0]
    corner_count = np.where(is_triangle[needs_centre], 3, 4)
    faces[needs_centre, 0] = faces[needs_centre, 1:].sum(axis=1) / corner_count[:, None, None]
    faces[~has_corners, 1:] = faces[~has_corners, :1]
    faces[is_triangle, 4] = faces[is_triangle, 0]
    return has_corners
