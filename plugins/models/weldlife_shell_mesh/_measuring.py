"""The joint that the shells show at each point: its kind, the other plate, its length, the nearest edge."""

from dataclasses import dataclass

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, IntArray
from weldlife_shell_mesh import _shown as kinds
from weldlife_shell_mesh._chains import string_together
from weldlife_shell_mesh._fans import fans
from weldlife_shell_mesh._fillets import Fillets
from weldlife_shell_mesh._paths import strides
from weldlife_shell_mesh._rows import batches
from weldlife_shell_mesh._shown import FAR, Shown, is_step, largest_leg, turns
from weldlife_shell_mesh._sites import BESIDE, IN_FRONT, ON_EDGE, Sites, path_starts
from weldlife_shell_mesh._surface import NONE, Surface, dot
from weldlife_shell_mesh._welds import Welds

_IN_LINE = np.cos(np.radians(30))
_FLATTEST = np.sin(np.radians(15))


@dataclass(frozen=True)
class Gauge:
    """Measures the joints of a mesh. `sites` are all of them, whether or not they become points."""

    surface: Surface
    across: IntArray
    is_junction: BoolArray
    welds: Welds
    fillets: Fillets
    sites: Sites

    def shown(self, at: Sites, leg: FloatArray) -> Shown:
        """At some of the sites. `leg` is NaN where the job gives none."""
        surface, welds = self.surface, self.welds
        own = surface.mesh.thickness[at.rims(welds) // 4]
        kind, other, footprint, attachment = self._branches(at)
        is_modelled, _ = self.fillets.joints(surface, welds, at)
        to_root = self.fillets.roots_behind(at.rims(welds))
        # A strip with no root straight behind it closes a lap, or turns round the end of an attachment.
        kind = np.where(is_modelled & (to_root == 0), kinds.LAP, kind)
        other[is_modelled] = footprint[is_modelled] = np.nan
        least = np.where(is_modelled, 0.0, np.nan_to_num(leg))
        most = np.where(is_modelled, 0.0, np.where(np.isnan(leg), largest_leg(own, other), leg))
        cover = np.nan_to_num(footprint / 2)

        runs, are_cut_off = self._runs()
        aside, ahead = self._to_edges(float((cover + most).max()) + FAR)
        is_end = (at.place == IN_FRONT) & ~self._ends_at_a_wall(at, attachment)
        on_edge = is_end & (at.free_rim != NONE) & (kind != kinds.NOTHING)
        on_face = is_end & ~on_edge & (kind >= kinds.TEE)
        is_lengthwise = self._beside_an_end(at) & ~is_modelled
        on_face |= is_lengthwise
        is_end = on_edge | on_face
        own_length = np.array([weld.length for weld in welds.each])[welds.chains.chain[at.row]]
        run = np.where(is_lengthwise, own_length, runs[at.row])
        is_cut_off = are_cut_off[at.row] & ~is_lengthwise
        kind[(kind == kinds.STEP) & self._turn_corners()[welds.chains.chain[at.row]]] = kinds.PATCH
        room = np.where(is_end, aside[at.row].min(axis=1), aside[at.row, at.branch]) - cover
        beyond = np.where(is_end, np.inf, ahead[at.row, at.branch])
        # A seam that runs up to the end plate of a box is fairly described by the edge at its side.
        nodes = welds.chains.nodes
        meets_another = ((np.bincount(nodes.ravel())[nodes] > 1) & welds.chains.is_end)[at.row].any(axis=1)
        # Round a tube that stands on a plate, the length along the stress is not the wall's.
        line = welds.chains.chain[at.row] * welds.rims.shape[1] + at.branch
        is_round = turns(line, welds.away[at.row, at.branch], self._lengths()[at.row])
        footprint[is_round & np.isin(kind, (kinds.THROUGH, kinds.TEE))] = np.nan
        return Shown(
            kind=np.select(
                [at.place == ON_EDGE, on_edge, on_face], [kinds.NOTHING, kinds.EDGE_END, kinds.END], kind
            ),
            thickness=own,
            other_thickness=np.where((kind == kinds.PATCH) & ~on_edge, np.maximum(own, other), other),
            # A plate may be welded from one side only.
            length=np.where(is_end, run + 2 * least, footprint + least),
            longest=np.where(is_end, run * (1 + is_cut_off), footprint) + 2 * most,
            edge_distance=np.minimum(room, np.where(meets_another, np.inf, beyond)) - least,
            nearest_edge=np.minimum(room, beyond) - most,
            is_lengthwise=is_lengthwise,
        )

    def _branches(self, at: Sites) -> tuple[IntArray, FloatArray, FloatArray, IntArray]:
        """Per site: the kind; and the other plate's thickness, its width on this plate, and its branch."""
        welds, present = self.welds, self.welds.rims != NONE
        is_tied, count = welds.host[:, None] != NONE, present.sum(axis=1, keepdims=True)
        thickness = self.surface.mesh.thickness[welds.rims // 4] * present
        cosines = dot(welds.away[:, :, None], welds.away[:, None])
        is_other = present[:, None] & ~np.eye(present.shape[1], dtype=bool)
        in_line = is_other & (cosines < -_IN_LINE)
        runs_on = welds.is_through[:, :, None] & welds.is_through[:, None]
        crosses = is_other & np.where(
            welds.is_through[:, :, None], ~runs_on, ~in_line | (count == 2)[:, None]
        )
        which = np.where(crosses, thickness[:, None], -1).argmax(axis=2)
        other = np.where(crosses.any(axis=2), np.take_along_axis(thickness, which, axis=1), np.nan)
        # Of two edges that rest on each other, each has only its own branch.
        other = np.where(is_tied & (count == 1), self.surface.mesh.thickness[welds.host, None], other)
        cosine = np.take_along_axis(cosines, which[:, :, None], axis=2)[:, :, 0]
        footprint = other / np.sqrt(np.maximum(1 - cosine**2, _FLATTEST**2))

        # Where no plate is known to run through, either of two plates in line may.
        is_open = in_line.any(axis=2) & ~welds.is_through.any(axis=1, keepdims=True)
        tee = np.select([welds.is_through, is_open], [kinds.THROUGH, kinds.TEE], kinds.ABUTTING)
        joint = np.array([weld.joint for weld in welds.each])[welds.chains.chain, None]
        # A line inside a plate stands for something that is not meshed.
        is_meshed = is_tied | self.is_junction[self.surface.edge_of_rim[welds.rims[:, :1]]]
        kind = np.select(
            [~is_meshed, joint == "lap", joint == "corner", joint == "butt"],
            [
                kinds.NOTHING,
                kinds.LAP,
                kinds.CORNER,
                np.where(is_step(thickness, other), kinds.STEP, kinds.BUTT),
            ],
            tee + kinds.CROSSED * (count > 3),
        )
        own = at.row, at.branch
        return kind[own], other[own], footprint[own], which[own]

    def _runs(self) -> tuple[FloatArray, BoolArray]:
        """Per row: the length from end to end, whatever changes on the way, and whether the model may cut it off."""
        welds, sites = self.welds, self.sites
        is_butt = np.array([weld.joint == "butt" for weld in welds.each])[welds.chains.chain]
        runs = string_together(
            self.surface.mesh.coordinates, welds.chains.nodes, is_butt + 2 * (welds.host != NONE)
        )
        run_of = np.empty(len(welds.rims), np.int64)
        run_of[runs.edge] = runs.chain
        is_bare = welds.chains.is_end.copy()
        is_bare[sites.row[sites.place == IN_FRONT], sites.end[sites.place == IN_FRONT]] = False
        lengths, bare_ends = (np.bincount(run_of, each) for each in (self._lengths(), is_bare.any(axis=1)))
        return lengths[run_of].astype(float), bare_ends[run_of] > 0

    def _turn_corners(self) -> BoolArray:
        """Per weld, whether it ends inside a plate or bends in its plane, as the outline of a patch does."""
        welds, sites = self.welds, self.sites
        chain = welds.chains.chain
        is_inside = (sites.place == IN_FRONT) & (sites.free_rim == NONE)
        bends = turns(chain, welds.away[:, 0], self._lengths())
        return np.isin(np.arange(len(welds.each)), [*chain[sites.row[is_inside]], *np.unique(chain[bends])])

    def _lengths(self) -> FloatArray:
        return np.asarray(np.linalg.norm(self.surface.along(self.welds.rims[:, 0]), axis=1))

    def _to_edges(self, reach: float) -> tuple[FloatArray, FloatArray]:
        """[row, branch]: how far a free edge within reach lies to the side, and beyond the weld's end."""
        surface, welds, sites = self.surface, self.welds, self.sites
        goes_on = (dot(welds.away[:, :, None], welds.away[:, None]) < -_IN_LINE).any(axis=2)
        sites = sites.take(np.flatnonzero((sites.face > 0) & goes_on[sites.row, sites.branch]))
        paths = sites.take(np.flatnonzero(np.isin(sites.place, (BESIDE, IN_FRONT))))
        found = np.full((2, *welds.rims.shape), np.inf)
        if not len(paths.row):
            return found[0], found[1]
        last_rim, length = np.full(len(paths.row), NONE), np.zeros(len(paths.row))
        for rows in batches(len(paths.row)):
            starts = path_starts(surface, welds, paths.take(rows))
            for steps in strides(surface, self.across, starts, np.full(len(rows), reach), steps_beyond=0):
                last_rim[rows[steps.path]], length[rows[steps.path]] = steps.rims[:, 1], steps.distances[:, 1]
        is_free = (last_rim != NONE) & (surface.rim_counts[surface.edge_of_rim[last_rim]] == 1)
        at_edge = np.flatnonzero(is_free & ~np.isin(last_rim, welds.rims[:, 0], kind="table"))
        ended = paths.take(at_edge)
        np.minimum.at(found, ((ended.place == IN_FRONT) * 1, ended.row, ended.branch), length[at_edge])

        # An end with nothing in front of it lies on the edge.
        is_bare = np.zeros((*welds.rims.shape, 2), bool)
        is_bare[:, 1:] = ((welds.host[:, None] != NONE) & welds.chains.is_end)[:, None]
        for place, value in ((ON_EDGE, True), (IN_FRONT, False)):
            ends = sites.take(np.flatnonzero(sites.place == place))
            is_bare[ends.row, ends.branch, ends.end] = value
        return found[0], np.where(is_bare.any(axis=2), 0.0, found[1])

    def _beside_an_end(self, at: Sites) -> BoolArray:
        """Where a gusset ends but the junction goes on, as over a web, no point lies in front: the last ones serve."""
        surface, welds, chains = self.surface, self.welds, self.welds.chains
        is_last = (
            np.column_stack([np.diff(chains.chain, prepend=NONE), np.diff(chains.chain, append=NONE)]) != 0
        )
        is_crossed = (welds.rims != NONE).sum(axis=1, keepdims=True) > 3
        row, end, branch = np.nonzero(
            (is_last & ~chains.is_end & is_crossed)[:, :, None] & (welds.rims != NONE)[:, None]
        )
        fan = fans(surface, self.across, welds.rims[row, branch], chains.nodes[row, end])
        stops = surface.rim_counts[surface.edge_of_rim[fan.last_rim]] == 1
        ends_here = np.zeros(welds.rims.shape, bool)
        ends_here[row[stops], branch[stops]] = True
        near = np.flatnonzero(np.isin(at.row, row[stops]) & (at.place == BESIDE))
        last = at.take(near)
        outwards = last.face[:, None] * surface.mesh.normals[last.rims(welds) // 4]
        is_beside = np.zeros(len(at.row), bool)
        is_beside[near] = (ends_here[last.row] & (dot(welds.away[last.row], outwards[:, None]) > 0.5)).any(
            axis=1
        )
        return is_beside

    def _ends_at_a_wall(self, at: Sites, attachment: IntArray) -> BoolArray:
        """Where the other plate ends on a third one, as a diaphragm does, its end is no notch of its own."""
        is_walled = np.zeros(len(at.row), bool)
        ends = np.flatnonzero((at.place == IN_FRONT) & (self.welds.host[at.row] == NONE))
        rims = self.welds.rims[at.row[ends], attachment[ends]]
        edges = self.surface.edge_of_rim[
            fans(self.surface, self.across, rims, at.nodes(self.welds)[ends]).last_rim
        ]
        beyond = self.surface.rims_at(edges)
        is_plate = (beyond != NONE) & ~self.fillets.is_weld[self.surface.property_of[beyond // 4]]
        has_strip = ((beyond != NONE) & ~is_plate).any(axis=1)
        is_walled[ends] = (is_plate.sum(axis=1) > 2) & ~has_strip
        return is_walled
