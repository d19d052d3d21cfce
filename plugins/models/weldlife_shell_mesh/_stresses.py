"""Nominal, hot-spot and throat stress of the points, with the doubts on them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from weldlife.plugin import BoolArray, Doubt, FloatArray, IntArray, Step, UnitStresses
from weldlife_shell_mesh import _mesh_doubts
from weldlife_shell_mesh._line_forces import line_forces
from weldlife_shell_mesh._reading import Reading, StressReader
from weldlife_shell_mesh._sections import Sections
from weldlife_shell_mesh._sites import AT_NODE, IN_FRONT, Sites, origins
from weldlife_shell_mesh._trace import force_steps, place_step, reading_steps
from weldlife_shell_mesh._welds import Welds

_TOO_SHORT = (
    "the plate is too short for the distance at which the stress is read; "
    "the last value before its edge or the next weld is used"
)
_LEG_IGNORED = "hot-spot stress ignores the model's `leg`: it is extrapolated to where the mid-surfaces meet"
_NO_FORCES = (
    "the results have no nodal forces, so the throat gets the plate's stress at the other plate's face, without the "
    "shear force across the plate or a single weld's eccentricity (CalculiX: read the .dat file; Nastran: GPFORCE)"
)
_OUT_OF_BALANCE = (
    "nodal forces at the weld are missing or do not balance, as under a load or a support on it, "
    "so the throat gets the plate's stress at the other plate's face"
)
# The largest shortfalls on the benchmark joints.
_WITH_LEG, _WRONG_RULE = 1.7, 1.5


@dataclass(frozen=True, kw_only=True)
class WeldStresses:
    """Arrays are per point, and distances from the junction in mm."""

    reader: StressReader
    welds: Welds
    sites: Sites
    toe: FloatArray
    hot_spot_toe: FloatArray
    has_own_leg: BoolArray
    """From its rule. Only such a leg holds for hot-spot stress."""
    is_held: BoolArray
    """Whether a tie holds its plate at the weld."""
    joint_face: FloatArray
    """The other plate's face; negative where the path starts at the toe of a modelled weld."""
    passes_load: BoolArray
    """Whether its plate's section forces all go through the weld."""
    mm_per_unit: float

    def nominal(self, points: IntArray, distance: FloatArray) -> UnitStresses:
        toe = self.toe[points]
        reading = self.reader.read(points, toe + distance)
        mesh = self._crossed(points, toe, toe + distance)
        doubts = [
            *_mesh_doubts.on_nominal(mesh, reading, distance, toe + distance),
            *self._on_length(mesh, points),
        ]
        return self._of(reading, doubts, self._tracer(points, toe, distance))

    def hot_spot(self, points: IntArray, distances: FloatArray, is_edge_rule: bool) -> list[UnitStresses]:
        """A shell lacks the weld's stiffness, so its stress has died down before the real toe."""
        toe = self.hot_spot_toe[points]
        readings = [self.reader.read(points, toe + distance) for distance in distances]
        doubts = list(self._on_hot_spot(points, toe, distances, readings[0], is_edge_rule))
        first, *others = (
            self._of(reading, [], self._tracer(points, toe, distance, placed=not number))
            for number, (reading, distance) in enumerate(zip(readings, distances, strict=True))
        )
        cautions = {**first.cautions, **_where_any({_LEG_IGNORED: toe < self.toe[points]})}
        return [replace(first, doubts=doubts, cautions=cautions), *others]

    def throat(self, points: IntArray) -> UnitStresses:
        """From line forces; else from the plate's own stress at the joint."""
        sections, count = self._sections, len(points)
        is_sound = np.zeros((count, len(self.reader.load_cases)), bool)
        if sections:
            forces, is_sound = sections.at(self.sites.take(points))
            is_sound &= self.passes_load[points, None]
        at, zeros = np.maximum(self.joint_face[points], 0), np.zeros(count)
        reading = self.reader.read(points, at)
        mesh = self._crossed(points, zeros, at)
        from_plate = ~is_sound.all(axis=1)
        doubts = [
            replace(doubt, where=from_plate & doubt.where)
            for doubt in _mesh_doubts.on_section(mesh, reading, at)
            if doubt.where is not None
        ]
        of_plate = self._tracer(points, at, zeros, both_faces=True)
        stresses = self._of(reading, [*doubts, *self._on_length(mesh, points)], of_plate)
        why = _OUT_OF_BALANCE if sections else _NO_FORCES
        stresses = replace(stresses, cautions=_where_any({why: from_plate & self.passes_load[points]}))
        if not sections:
            return stresses

        thickness, lever = mesh.thickness[:, None], self.joint_face[points, None]
        across, along, shear, moment, twist = forces.swapaxes(0, 1)
        membrane = np.stack([across, 0 * across, along], axis=1) / thickness[..., None]
        bending = (
            6 * np.stack([moment + shear * lever, 0 * moment, twist], axis=1) / thickness[..., None] ** 2
        )
        values = np.where(is_sound[:, None], membrane + bending, stresses.values)

        def trace(row: int) -> list[Step]:
            sound = is_sound[row]
            steps = of_plate(row) if not sound.all() else [self._place_step(int(points[row]))]
            cases = np.array(self.reader.load_cases)[sound].tolist()
            shown = np.array([values[row, 0], bending[row, 0], values[row, 2]])[:, sound]
            sizes = float(lever[row, 0]), float(thickness[row, 0])
            return steps + (force_steps(cases, forces[row][:, sound], shown, *sizes) if cases else [])

        assert stresses.bending is not None
        bending = np.where(is_sound[:, None], bending, stresses.bending)
        return replace(
            stresses, values=values, bending=bending, plate_shear=is_sound * shear / thickness, trace=trace
        )

    def _on_hot_spot(
        self, points: IntArray, toe: FloatArray, distances: FloatArray, first: Reading, is_edge_rule: bool
    ) -> Iterable[Doubt]:
        mesh = self._crossed(points, toe, toe + distances.max(axis=0))
        if is_edge_rule:
            yield from _mesh_doubts.on_edge_rule(mesh, first, distances)
        else:
            yield from _mesh_doubts.on_hot_spot(
                mesh, first, toe + distances, self.sites.place[points] == IN_FRONT
            )
        yield from self._on_length(mesh, points)
        if (is_wrong := self.reader.is_on_edge[points] != is_edge_rule).any():
            has, needs = ("edge", "surface") if is_edge_rule else ("surface", "edge")
            yield Doubt(
                kind="wrong-concept",
                text=f"the extrapolation is for a hot spot on a plate's {has}, but the point lies on its {needs}",
                cure=f"Give such points a detail whose rule reads in {'thicknesses' if is_edge_rule else 'mm'}.",
                where=is_wrong,
                stress_factor=_WRONG_RULE,
            )
        if self.has_own_leg[points].any():
            yield Doubt(
                kind="lowered-stress",
                text="a rule's `leg` moves the hot spot to where the stress of a shell without a weld has died down",
                cure="Remove `leg` from the rule.",
                where=self.has_own_leg[points],
                stress_factor=_WITH_LEG,
            )

    def _crossed(self, points: IntArray, toe: FloatArray, reach: FloatArray) -> _mesh_doubts.Crossed:
        return _mesh_doubts.crossed(self.reader, points, toe, reach, self.is_held[points])

    def _on_length(self, mesh: _mesh_doubts.Crossed, points: IntArray) -> Iterable[Doubt]:
        row, place = self.sites.row[points], self.sites.place[points]
        lengths = np.where(place <= AT_NODE, self._edge_lengths[row], mesh.width)
        return _mesh_doubts.on_length(mesh, lengths * self.sites.is_at_peak[points])

    @cached_property
    def _edge_lengths(self) -> FloatArray:
        return np.asarray(np.linalg.norm(self.reader.surface.along(self.welds.rims[:, 0]), axis=1))

    def _of(self, reading: Reading, doubts: list[Doubt], trace: Callable[[int], list[Step]]) -> UnitStresses:
        return UnitStresses(
            load_cases=self.reader.load_cases,
            values=reading.values,
            bending=reading.bending,
            cautions=_where_any({_TOO_SHORT: reading.too_short}),
            doubts=doubts,
            trace=trace,
        )

    def _tracer(
        self,
        points: IntArray,
        toe: FloatArray,
        distance: FloatArray,
        *,
        placed: bool = True,
        both_faces: bool = False,
    ) -> Callable[[int], list[Step]]:
        def trace(row: int) -> list[Step]:
            point = int(points[row])
            steps = reading_steps(
                self.reader, point, float(toe[row]), float(distance[row]), both_faces=both_faces
            )
            return [self._place_step(point), *steps] if placed else steps

        return trace

    def _place_step(self, point: int) -> Step:
        origin, _ = origins(self.reader.surface, self.welds, self.sites.take(np.array([point])))
        return place_step(self.reader, point, origin[0])

    @cached_property
    def _sections(self) -> Sections | None:
        reader = self.reader
        cases = [case.forces for case in reader.results.stresses if case.forces and len(case.forces.node)]
        if len(cases) < len(reader.load_cases):
            return None
        units = reader.mpa_per_unit * self.mm_per_unit ** np.repeat([2.0, 3.0], 3)
        forces = line_forces(reader.surface, reader.across, reader.is_border, self.welds, cases, units)
        return Sections(reader.surface, self.welds, forces)


def _where_any(cautions: dict[str, BoolArray]) -> dict[str, BoolArray]:
    return {text: where for text, where in cautions.items() if where.any()}
