"""The points of welds: on each face of each branch, at every edge, where welds meet, and at a weld's ends."""

from dataclasses import dataclass, replace
from string import ascii_lowercase

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, IntArray
from weldlife_shell_mesh._assigning import Candidates
from weldlife_shell_mesh._chains import STRAIGHT_ON
from weldlife_shell_mesh._fans import fans, leaving
from weldlife_shell_mesh._paths import Starts, walk, way_out
from weldlife_shell_mesh._resting import ASIDE
from weldlife_shell_mesh._rows import Rows, starts_of_runs
from weldlife_shell_mesh._surface import NONE, Surface, dot, unit
from weldlife_shell_mesh._ties import tied_crossings, tied_faces
from weldlife_shell_mesh._welds import Welds

BESIDE, AT_NODE, IN_FRONT, ON_EDGE = range(4)
"""At the middle of an edge; at a node where welds meet; in front of an end; on a free edge that leaves an end."""

# A path through a node could turn either way round it, so paths keep a little off the lines of the mesh.
_JUST_OFF_THE_MIDDLE = 0.5001
_JUST_INSIDE = 0.01
_GRAZING = 0.1
# Past this opening, the next plate no longer stands in front of a face.
_WIDEST_FILLET = np.radians(150)


@dataclass(frozen=True)
class Sites(Rows):
    """A row per point."""

    row: IntArray
    """Among the rows of the welds."""
    branch: IntArray
    place: IntArray
    end: IntArray
    """0 or 1: the node of its edge that it lies at, unless it is BESIDE."""
    face: IntArray
    """1 for the element's top face, -1 for its bottom."""
    is_back: BoolArray
    covered: FloatArray
    """How much of the face the next plate's own thickness covers, from the junction, in mm."""
    free_rim: IntArray
    """The free edge that its path runs along, or NONE."""
    is_at_peak: BoolArray
    """Whether its edge reaches a node where the weld ends on a plate or meets another."""

    def rims(self, welds: Welds) -> IntArray:
        return welds.rims[self.row, self.branch]

    def nodes(self, welds: Welds) -> IntArray:
        return welds.chains.nodes[self.row, self.end]

    def paths(self) -> tuple["Sites", IntArray]:
        """A site for each path, which the two faces of a plate share; and each site's path."""
        is_new = starts_of_runs(self.row, self.branch, self.place, self.end)
        return self.take(np.flatnonzero(is_new)), is_new.cumsum() - 1

    def is_on_host(self, welds: Welds) -> BoolArray:
        return np.asarray((welds.host[self.row] != NONE) & (self.branch > 0))


def make_sites(surface: Surface, across: IntArray, is_border: BoolArray, welds: Welds) -> Sites:
    """All points, weld by weld."""
    row, branch = np.nonzero(welds.rims != NONE)
    is_tied = welds.host[row] != NONE
    is_back, covered = np.zeros((2, len(row)), bool), np.zeros((2, len(row)))
    for chosen, faces in ((~is_tied, _faces), (is_tied, tied_faces)):
        is_back[:, chosen], covered[:, chosen] = faces(surface, welds, row[chosen], branch[chosen])
    zeros = np.zeros_like(row)
    beside = Sites(
        row, branch, zeros + BESIDE, zeros, zeros + 1, is_back[0], covered[0], zeros + NONE, zeros > 0
    )
    meets = _meetings(surface, is_border, welds)
    top = Sites.joined(
        [
            beside,
            *(
                part
                for end in (0, 1)
                for part in _at_ends(surface, across, is_border, welds, beside, meets, end)
            ),
        ]
    )
    is_at_peak = meets[:, 0] | meets[:, 1] | tied_crossings(surface, welds)
    is_at_peak[top.row[top.place == IN_FRONT]] = True
    top = replace(top, is_at_peak=is_at_peak[top.row])
    parent = np.searchsorted(row * welds.rims.shape[1] + branch, top.row * welds.rims.shape[1] + top.branch)
    bottom = replace(top, face=-top.face, is_back=is_back[1, parent], covered=covered[1, parent])
    sites = Sites.joined([top, bottom])
    sites = replace(sites, covered=np.where(sites.place == IN_FRONT, 0.0, sites.covered))
    along = sites.place * (2 * sites.end - 1)
    return sites.take(np.lexsort((-sites.face, sites.branch, along, sites.row)))


def _meetings(surface: Surface, is_border: BoolArray, welds: Welds) -> BoolArray:
    """[row, end]: whether a junction that does not merely carry the weld on leaves that node."""
    is_line = is_border.copy()
    is_line[surface.edge_of_rim[welds.rims[:, 0]]] = True
    counts = np.bincount(surface.edge_nodes[is_line].ravel())[welds.chains.nodes]
    return np.asarray(counts > np.where(welds.chains.is_end, 1, 2))


def _at_ends(
    surface: Surface,
    across: IntArray,
    is_border: BoolArray,
    welds: Welds,
    beside: Sites,
    meets: BoolArray,
    end: int,
) -> list[Sites]:
    """The points of the top faces at one end of the edges."""
    near = beside.take(np.flatnonzero((meets | welds.chains.is_end)[beside.row, end]))
    near = replace(near, end=near.end + end)
    is_end, is_own = welds.chains.is_end[near.row, end], ~near.is_on_host(welds)
    rims, nodes = np.where(is_own, near.rims(welds), welds.rims[near.row, 0]), near.nodes(welds)
    fan = fans(surface, across, rims, nodes)
    next_edge = surface.edge_of_rim[fan.last_rim]
    is_free = is_own & (surface.rim_counts[next_edge] == 1) & ~is_border[next_edge]
    is_free &= ~np.isin(fan.last_rim, welds.rims[:, 0])
    is_straight = fan.turn > STRAIGHT_ON

    def placed(place: int, chosen: BoolArray, on_free_edge: BoolArray | bool) -> Sites:
        sites = replace(near, place=near.place + place, free_rim=np.where(on_free_edge, fan.last_rim, NONE))
        return sites.take(np.flatnonzero(chosen))

    def going_on(sites: Sites, least: FloatArray) -> Sites:
        steps = walk(surface, across, path_starts(surface, welds, sites), least)
        return sites.take(np.unique(steps.path[steps.distances[:, 1] > least[steps.path]]))

    in_front = placed(IN_FRONT, is_end, is_free & is_straight)
    # Where another junction leaves the node in this plate, the place beside the node lies under that weld.
    at_node = placed(AT_NODE, meets[near.row, end] & is_own & (is_free | is_straight), False)
    return [
        going_on(at_node, surface.mesh.thickness[at_node.rims(welds) // 4]),
        going_on(in_front, np.zeros(len(in_front.row))),
        placed(ON_EDGE, is_end & is_free, True),
    ]


def _faces(surface: Surface, welds: Welds, row: IntArray, branch: IntArray) -> tuple[BoolArray, FloatArray]:
    """`is_back` and `covered`, as [top and bottom, branch of a row]."""
    counts = (welds.rims != NONE).sum(axis=1)[row]
    mesh = surface.mesh

    def turn(branches: IntArray) -> IntArray:
        """1 where a branch's top face looks towards the next branch."""
        first_node = surface.rim_nodes[welds.rims[row, branches], 0]
        return np.where(first_node == welds.chains.nodes[row, 0], 1, -1)

    def height(branches: IntArray, face: IntArray) -> FloatArray:
        elements = welds.rims[row, branches] // 4
        return np.asarray(mesh.thickness[elements] / 2 + face * mesh.offset[elements])

    is_back, covered = np.zeros((2, len(row)), bool), np.zeros((2, len(row)))
    for index, face in enumerate((1, -1)):
        towards = face * turn(branch)
        other = (branch + towards) % counts
        opening = welds.opening[row, np.where(towards > 0, branch, other)]
        is_back[index] = (counts > 2) & welds.is_through[row, branch] & welds.is_through[row, other]
        own, others = height(branch, np.full(len(row), face)), height(other, -towards * turn(other))
        meeting = (others + own * np.cos(opening)) / np.sin(np.minimum(opening, _WIDEST_FILLET))
        covered[index] = np.where(opening < _WIDEST_FILLET, np.maximum(meeting, 0.0), np.nan)
    # A face that no plate stands on is read at the same section as the other face.
    return is_back, np.nan_to_num(np.where(np.isnan(covered), covered[::-1], covered))


def origins(surface: Surface, welds: Welds, sites: Sites) -> tuple[FloatArray, FloatArray]:
    """For each point, its place on the junction and the direction that leads away from the weld."""
    coordinates, nodes = surface.mesh.coordinates, sites.nodes(welds)
    first, second = coordinates.take(welds.chains.nodes.take(sites.row, axis=0).T, axis=0)
    middle = (first + second) / 2
    origin = np.where((sites.place == BESIDE)[:, None], middle, coordinates.take(nodes, axis=0))
    away, onward = welds.away[sites.row, sites.branch], unit(origin - middle)
    has_edge = np.flatnonzero(sites.place == ON_EDGE)
    onward[has_edge] = leaving(surface, sites.free_rim[has_edge], nodes[has_edge])
    return (
        origin + sites.is_on_host(welds)[:, None] * welds.to_foot[sites.row],
        np.where(sites.place[:, None] <= AT_NODE, away, onward),
    )


def path_starts(surface: Surface, welds: Welds, sites: Sites) -> Starts:
    """A path beside a weld starts on it. One in front of its end starts just inside the last element."""
    rims, nodes = sites.rims(welds), welds.chains.nodes[sites.row]
    origin, direction = origins(surface, welds, sites)
    edge = surface.mesh.coordinates[nodes[:, 1]] - surface.mesh.coordinates[nodes[:, 0]]
    is_in_front, inwards = sites.place == IN_FRONT, (1 - 2 * sites.end)[:, None] * edge
    shifts = [
        (_JUST_OFF_THE_MIDDLE - 0.5) * edge,
        _JUST_INSIDE * inwards,
        _JUST_INSIDE * (surface.centres(rims // 4) - origin),
        0 * edge,
    ]
    position = origin + np.choose(sites.place[:, None], shifts)
    dead_length = is_in_front * _GRAZING * np.linalg.norm(edge, axis=1)

    # On a host the weld runs through elements, so a path starts where it enters the first of them.
    on = np.flatnonzero(sites.is_on_host(welds))
    aside = ASIDE * welds.away[sites.row[on], sites.branch[on]]
    inside = origin[on] + aside + np.where(is_in_front[on, None], inwards[on] / 2, 0)
    rims[on], length = way_out(surface, rims[on] // 4, inside, -direction[on])
    position[on], dead_length[on] = (
        inside - length[:, None] * direction[on],
        np.maximum(dead_length[on], ASIDE / 2),
    )

    distance = dot(position - origin, direction) * (is_in_front | sites.is_on_host(welds))
    return Starts(
        rims,
        position,
        direction,
        distance,
        dead_length,
        np.where(sites.place == ON_EDGE, sites.nodes(welds), NONE),
    )


def candidates(surface: Surface, welds: Welds, sites: Sites) -> Candidates:
    """The points, as rules see them."""
    is_through = welds.is_through[sites.row, sites.branch]
    meets_no_other_weld = np.bincount(welds.chains.nodes.ravel())[sites.nodes(welds)] == 1
    return Candidates(
        welds=welds.each,
        edges=surface.mesh.coordinates[welds.chains.nodes],
        properties=surface.properties,
        weld=welds.chains.chain[sites.row],
        property=surface.property_of[sites.rims(welds) // 4],
        marks={
            ("plate", "through"): is_through,
            ("plate", "abutting"): ~is_through,
            ("part", "side"): sites.place <= AT_NODE,
            ("part", "end"): sites.place == IN_FRONT,
            ("part", "edge"): sites.place == ON_EDGE,
            ("face", "top"): sites.face > 0,
            ("face", "bottom"): sites.face < 0,
            ("face", "back"): sites.is_back,
            ("face", "toe"): ~sites.is_back,
        },
        ends_on_plate=(sites.place == IN_FRONT) & meets_no_other_weld,
        is_tied=welds.host[sites.row] != NONE,
        needs_part=sites.place == ON_EDGE,
    )


def site_names(welds: Welds, sites: Sites) -> list[str]:
    """Such as W3.12.a.top: weld, edge along it (or 12-start, start, start-edge), branch and face."""
    paths, path = sites.paths()
    chain, branches = welds.chains.chain[paths.row], [branch_name(n) for n in range(welds.rims.shape[1])]
    edges = paths.row + 1 - np.array([weld.rows.start for weld in welds.each])[chain]
    stations = edges.tolist()
    for at in np.flatnonzero(paths.place != BESIDE).tolist():
        which = ("start", "end")[paths.end[at]]
        stations[at] = (f"{edges[at]}-{which}", which, f"{which}-edge")[paths.place[at] - 1]
    stems = [
        f"{welds.each[weld].name}.{station}.{branches[branch]}."
        for weld, station, branch in zip(chain.tolist(), stations, paths.branch.tolist(), strict=True)
    ]
    faces = np.array(["bottom", "top"], object)[(sites.face > 0) * 1]
    return list((np.array(stems, object)[path] + faces).tolist())


def branch_name(branch: int) -> str:
    return ascii_lowercase[branch % 26] * (branch // 26 + 1)
