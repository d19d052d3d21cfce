"""Stresses in weld axes at a distance from the junction."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, InputError, IntArray
from weldlife.plugin.fe import FEResults
from weldlife_shell_mesh._band import Band, BandCase, Layout, take_band
from weldlife_shell_mesh._paths import Starts, Steps, Walked
from weldlife_shell_mesh._profiles import Blend, Knots, blend, find_knots, may_be_blended
from weldlife_shell_mesh._rows import batches, starts_of_runs
from weldlife_shell_mesh._surface import NONE, Surface

_ROWS, _COLUMNS = [0, 1, 2, 0, 1, 2], [0, 1, 2, 1, 2, 0]


@dataclass(frozen=True)
class Probe:
    """The three knots of each path. Load cases share them, if they have their values at the same places."""

    blend: Blend
    elements: IntArray
    is_centre: BoolArray
    axes: FloatArray
    """[knot, transverse and longitudinal, 3]."""
    is_bottom: BoolArray
    """Whether the point's own face is the element's bottom."""

    @cached_property
    def factors(self) -> FloatArray:
        """[knot, 6, (transverse, longitudinal, shear)]: what each global component adds to these stresses."""
        across, along = self.axes[:, 0], self.axes[:, 1]
        return np.stack([pair(across, across), pair(along, along), pair(across, along)], axis=-1)

    def tensors(self, case: BandCase) -> FloatArray:
        """[path, own and opposite face, its 3 knots, 6] in global axes and the file's unit."""
        own = (2 * case.layout.row_of[self.elements] + self.is_bottom).reshape(-1, 3)
        faces = np.stack([own, own ^ 1], axis=1)
        tensors = case.centres.reshape(-1, 6).take(faces, axis=0)
        if len(at := np.flatnonzero(~self.is_centre)):
            path, knot = np.divmod(at, 3)
            row, face = np.divmod(faces[path, :, knot], 2)
            corners = case.corners[row, :, face]
            tensors[path, :, knot] = np.einsum("kc,kfcs->kfs", self.blend.knots.corner_weights[at], corners)
        return tensors

    def blended(self, tensors: FloatArray) -> FloatArray:
        """[path, own and opposite face, (transverse, longitudinal, shear)]."""
        return np.asarray(tensors.reshape(-1, 2, 18) @ self._weighted_factors)

    @cached_property
    def _weighted_factors(self) -> FloatArray:
        return np.asarray((self.blend.weights.reshape(-1, 1, 1) * self.factors).reshape(-1, 18, 3))


class Reading(NamedTuple):
    values: FloatArray
    """[point, (transverse, longitudinal, shear), load case] in MPa."""
    bending: FloatArray
    too_short: BoolArray
    first_average: FloatArray
    """Where stresses are averaged at nodes, the distance of the first usable one; else 0."""
    from_centres: BoolArray


@dataclass(kw_only=True)
class StressReader:
    """Arrays are per point, unless they say otherwise."""

    results: FEResults
    load_cases: Sequence[str]
    """The job's names for those of `results`."""
    mpa_per_unit: float
    surface: Surface
    across: IntArray
    """Per rim, where its plate goes on."""
    is_border: BoolArray
    """Per edge."""
    starts: Starts
    """Per path."""
    path: IntArray
    """The points on the two faces of a plate share one."""
    face: IntArray
    is_on_edge: BoolArray
    """Whether its path runs along a free edge, whose stress no centre has."""
    names: Sequence[str]
    _band: Band | None = field(default=None, init=False)

    def read(self, points: IntArray, reach: FloatArray) -> Reading:
        """The stresses of these points, each at its distance from the junction in mm."""
        if count := len(points):
            self._band_up_to(float(reach.max()))
        values, bending = (np.empty((count, 3, len(self.load_cases))) for _ in range(2))
        found = Reading(values, bending, np.zeros(count, bool), np.zeros(count), np.zeros(count, bool))
        for rows in batches(count):
            own, twin = self.distinct(points[rows], reach[rows])
            first = points[rows[own]]
            faces = np.empty((len(own), 2, 3, len(self.load_cases)))
            for number, (probe, tensors) in enumerate(self.samples(first, reach[rows[own]])):
                faces[..., number] = probe.blended(tensors)
                found.too_short[rows] |= probe.blend.too_short[twin]
                found.from_centres[rows] |= probe.is_centre[3 * twin]
                if self.results.stresses[number].averaged:
                    found.first_average[rows] = probe.blend.nearest[twin]
            is_opposite = self.face[points[rows]] != self.face[first[twin]]
            near, far = faces[twin, is_opposite * 1], faces[twin, 1 - is_opposite]
            values[rows], bending[rows] = near, (near - far) / 2
        return found

    def distinct(self, points: IntArray, *settings: FloatArray | BoolArray) -> tuple[IntArray, IntArray]:
        """The rows that differ from the one before in path or `settings`; and for each row, which of them it equals."""
        is_new = starts_of_runs(self.path[points], *settings)
        return np.flatnonzero(is_new), is_new.cumsum() - 1

    def first_elements(self, points: IntArray | int) -> IntArray:
        return self.starts.rim[self.path[points]] // 4

    def walk(self, points: IntArray, reach: FloatArray) -> Steps:
        return self._band_up_to(float(reach.max())).paths.up_to(self.path[points], reach)

    def samples(self, points: IntArray, reach: FloatArray) -> Iterator[tuple[Probe, FloatArray]]:
        """For each load case, the knots and their `tensors` in MPa."""
        band, steps = self._band_up_to(float(reach.max())), self.walk(points, reach)
        probes: dict[Layout, Probe] = {}
        for case in band.cases:
            if case.layout not in probes:
                probes[case.layout] = self._probe(points, steps, reach, case.layout)
            probe = probes[case.layout]
            tensors = probe.tensors(case)
            if not (is_finite := np.isfinite(tensors)).all():
                knot = is_finite.all(axis=(1, 3)).argmin()
                raise self._missing(case, points[knot // 3], probe.elements[knot])
            tensors *= self.mpa_per_unit
            yield probe, tensors

    def _probe(self, points: IntArray, steps: Steps, reach: FloatArray, layout: Layout) -> Probe:
        knots, has_corners = self._knots(
            steps, self.is_on_edge[points], layout.has_corners, layout.is_averaged
        )
        for point in points[np.bincount(knots.path, minlength=len(points)) == 0][:1]:
            raise self._no_value(point, layout)
        chosen = blend(knots, reach)
        step = chosen.knots.step
        elements, side = steps.rims[step, 0] // 4, steps.side[step]
        across = steps.direction.take(step, axis=0)
        along = np.cross(self.surface.mesh.normals.take(elements, axis=0) * side[:, None], across)
        is_bottom = side * self.face[points[chosen.knots.path]] < 0
        return Probe(chosen, elements, ~has_corners[step], np.stack([across, along], axis=1), is_bottom)

    def _knots(
        self, steps: Steps, is_on_edge: BoolArray, has_corners: BoolArray, is_averaged: bool
    ) -> tuple[Knots, BoolArray]:
        """Also, per step, whether they are corner values. `is_on_edge` is per path, `has_corners` per element."""
        elements = steps.rims[:, 0] // 4
        # The corner values of linear elements form steps or a sawtooth; their centres lie on a smooth line.
        trusts_corners = self.surface.is_quadratic[elements] | is_on_edge[steps.path] | is_averaged
        at_corners = has_corners[elements] & trusts_corners
        is_mixed = self._is_mixed if is_averaged else None
        return find_knots(self.surface, steps, at_corners, is_mixed), at_corners

    def _band_up_to(self, reach: float) -> Band:
        """Each new band costs a pass over all results, so it serves all points and grows by leaps."""
        band = self._band
        if band is None or reach > band.width:
            width = max(reach, 2 * band.width) if band else reach
            paths = Walked(self.surface, self.across, self.starts, width)
            self._band = band = take_band(
                self.results, paths, width, partial(self._elements_read, paths, width)
            )
        return band

    def _elements_read(
        self, paths: Walked, width: float, has_corners: BoolArray, is_averaged: bool
    ) -> BoolArray:
        is_read, is_on_edge = np.zeros(len(has_corners), bool), np.zeros(len(self.starts.rim), bool)
        is_on_edge[self.path] = self.is_on_edge
        for steps in paths.by_batch():
            knots, _ = self._knots(steps, is_on_edge, has_corners, is_averaged)
            is_read[steps.rims[knots.step[may_be_blended(knots, width)], 0] // 4] = True
        return is_read

    @cached_property
    def _is_mixed(self) -> BoolArray:
        """The nodes at which a solver's average mixes two plates, or a top face with a bottom face."""
        rim_nodes, is_mixed = self.surface.rim_nodes, np.zeros(len(self.surface.mesh.node_ids), bool)
        is_mixed[self.surface.edge_nodes[self.is_border & (self.surface.rim_counts > 1)]] = True
        is_mixed[rim_nodes[(self.across != NONE) & (rim_nodes[self.across, 0] == rim_nodes[:, 0])]] = True
        return is_mixed

    def _no_value(self, point: int, layout: Layout) -> InputError:
        lacking, cure = "no element centre in front of the weld", "Refine the mesh"
        if layout.is_averaged:
            lacking = "no value there that is not averaged across a junction"
            cure = "Write unaveraged stresses, refine the mesh"
        return InputError(
            f"the mesh is too coarse at {self._where(point)}: the plate has {lacking}",
            file=self.results.path,
            cure=f"{cure}, or `skip` such points.",
        )

    def _missing(self, case: BandCase, point: int, element: int) -> InputError:
        element_id = int(self.surface.mesh.element_ids[element])
        return InputError(
            f"{self._where(point)} needs the stresses of elements such as {element_id}, "
            f"but {case.why_missing(element_id)}",
            file=self.results.path,
            place=f"load case {case.name!r}",
            cure="Or leave such points out, by a rule with `skip = true`.",
        )

    def _where(self, point: int) -> str:
        plate = self.surface.properties[self.surface.property_of[self.first_elements(point)]]
        return f"the point {self.names[point]} (property {plate})"


def pair(first: FloatArray, second: FloatArray) -> FloatArray:
    """The factors on (xx, yy, zz, xy, yz, zx) that give first · tensor · second."""
    mirrored = first[:, _COLUMNS] * second[:, _ROWS] * [0, 0, 0, 1, 1, 1]
    return np.asarray(first[:, _ROWS] * second[:, _COLUMNS] + mirrored)
