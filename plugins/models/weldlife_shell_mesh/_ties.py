"""Welds between plates that have no common nodes, and the ties of the deck that no such weld accounts for."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from weldlife.plugin import BoolArray, Context, Doubt, FloatArray, IntArray, listed
from weldlife.plugin.fe import Connection, FEResults
from weldlife_shell_mesh._assigning import by_kind
from weldlife_shell_mesh._chains import STRAIGHT_ON, string_together
from weldlife_shell_mesh._options import JointType
from weldlife_shell_mesh._resting import Rests
from weldlife_shell_mesh._surface import NONE, Surface, components, dot
from weldlife_shell_mesh._welds import Weld, Welds

_JOINTS: tuple[JointType, ...] = ("corner", "t-joint", "butt", "lap")
PLACE_IT = "Place the weld in `lines`, on each of its plates. If it is no weld, say so in a justification."


def with_tied_welds(
    surface: Surface, plate_of: IntArray, rests: Rests, line_of: IntArray, welds: Welds, context: Context
) -> Welds:
    """The welds, and after them those where an edge rests on a plate and the user has not placed lines on both."""
    is_placed = line_of[surface.edge_of_rim[rests.rim]] != NONE
    is_placed &= np.isin(surface.corners[rests.host], surface.edge_nodes[line_of != NONE]).any(axis=1)
    if is_placed.all():
        return welds
    tied = _tied_welds(surface, plate_of, rests.take(np.flatnonzero(~is_placed)))
    context.warn(
        "these plates rest on others without common nodes, and are taken as welded: "
        f"{by_kind(tied.each, np.arange(len(tied.each)))}. "
        "Check that their ties pass moments: a hinge hides the bending at the weld."
    )
    return welds.followed_by(tied)


def doubt_hinges(results: FEResults, is_tied: BoolArray, context: Context) -> None:
    """The results then lack the moment, so nothing in them tells how large it would be."""
    if results.format.startswith("CalculiX") and is_tied.any():
        doubt = Doubt(
            kind="lowered-stress",
            text="CalculiX's tie of a shell's edge acts as a hinge, which hides the bending at the weld",
            cure="Give the plates common nodes.",
            where=is_tied,
        )
        context.doubt(doubt)


def doubt_loose_parts(
    surface: Surface, part_of: IntArray, rests: Rests, line_of: IntArray, context: Context
) -> None:
    """Something holds a part that neither shares an edge with the largest nor rests on it, and it may be a weld."""
    part_of = components(part_of.max() + 1, part_of[rests.rim // 4], part_of[rests.host])[part_of]
    with_lines = part_of[surface.rims_at(np.flatnonzero(line_of != NONE))[:, 0] // 4]
    is_loose = ~np.isin(part_of, [np.bincount(part_of).argmax(), *with_lines])
    if is_loose.any():
        names = listed([surface.properties[code] for code in np.unique(surface.property_of[is_loose])], 5)
        context.doubt(
            Doubt(
                kind="unassessed-joint",
                text=f"shells of {names} neither share an edge with the rest nor rest on it; "
                "what holds them may be a weld",
                cure=PLACE_IT,
            )
        )


def _tied_welds(surface: Surface, plate_of: IntArray, rests: Rests) -> Welds:
    """T1, T2, ...: branch a is the plate that rests, and b and c are its host on either side."""
    mesh, own = surface.mesh, rests.rim // 4
    goes_on = rests.beside != NONE
    rise = np.abs(
        dot(_between_mid_surfaces(surface, own, rests.host, rests.to_foot), mesh.normals[rests.host])
    )
    is_lap = rise > 0.4 * (mesh.thickness[own] + mesh.thickness[rests.host])
    joint = np.where(rests.is_parallel, 2 + is_lap, goes_on.all(axis=1))
    goes_on[rests.is_parallel, 1] = False
    # Where two edges rest on each other, each is assessed from its own side.
    count = len(plate_of)
    is_mutual = np.isin(
        plate_of[rests.host] * count + plate_of[own], plate_of[own] * count + plate_of[rests.host]
    )
    goes_on[is_mutual & np.isin(rests.host, own) & (joint % 2 == 0)] = False

    columns = [joint, goes_on.sum(axis=1), surface.property_of[own], surface.property_of[rests.host]]
    kinds = np.unique(np.column_stack(columns), axis=0, return_inverse=True)[1].ravel()
    chains = string_together(mesh.coordinates, surface.edge_nodes[surface.edge_of_rim[rests.rim]], kinds)
    rests, goes_on, joint = rests.take(chains.edge), goes_on[chains.edge], joint[chains.edge]

    inward, ends = surface.inward(rests.rim), mesh.coordinates[chains.nodes]
    comes_first = dot(np.cross(ends[:, 1] - ends[:, 0], inward), rests.away[:, 0]) > 0
    swaps = np.where(goes_on.all(axis=1), ~comes_first, goes_on[:, 1])
    rows, order = np.arange(len(swaps))[:, None], np.where(swaps[:, None], [1, 0], [0, 1])
    rims = np.column_stack([rests.rim, np.where(goes_on, 4 * rests.beside, NONE)[rows, order]])
    is_host = (rims != NONE) & [False, True, True]

    starts = np.flatnonzero(np.diff(chains.chain, prepend=NONE))
    lengths = np.bincount(chains.chain, np.linalg.norm(surface.along(rests.rim), axis=1))
    each = []
    for number, (start, stop) in enumerate(zip(starts, np.append(starts[1:], len(rims)), strict=True)):
        elements = [rests.rim[start] // 4, *[rests.host[start]] * max(1, is_host[start].sum())]
        plates = tuple(surface.properties[code] for code in surface.property_of[elements])
        sizes = tuple(mesh.thickness[elements].tolist()), float(lengths[number])
        each.append(Weld(f"T{number + 1}", "", _JOINTS[joint[start]], plates, *sizes, slice(start, stop)))
    return Welds(
        each,
        chains,
        rims,
        opening=np.zeros(rims.shape),
        is_through=is_host & (joint[:, None] % 2 == 1),
        away=np.concatenate([inward[:, None], rests.away[rows, order]], axis=1),
        host=rests.host,
        to_foot=rests.to_foot,
    )


def _between_mid_surfaces(surface: Surface, own: IntArray, host: IntArray, to_foot: FloatArray) -> FloatArray:
    """From a host's mid-surface to that of the plate that rests on it."""
    offset, normals = surface.mesh.offset[:, None], surface.mesh.normals
    return np.asarray(offset[own] * normals[own] - to_foot - offset[host] * normals[host])


def tied_faces(
    surface: Surface, welds: Welds, row: IntArray, branch: IntArray
) -> tuple[BoolArray, FloatArray]:
    """`is_back` and `covered` of the sites, as [top and bottom, branch of a row]."""
    mesh, own, host = surface.mesh, welds.rims[row, 0] // 4, welds.host[row]
    slope = dot(welds.away[row, 0], mesh.normals[host])
    stands = np.abs(slope) > 0.5
    rise = _between_mid_surfaces(surface, own, host, welds.to_foot[row])
    towards_the_weld = np.where(stands[:, None], welds.away[row, 0], rise)
    is_on_top = dot(towards_the_weld, mesh.normals[welds.rims[row, branch] // 4]) > 0
    depth = mesh.thickness[host] / 2 - np.sign(slope) * dot(rise, mesh.normals[host])
    covered = np.where(branch == 0, np.maximum(depth, 0), mesh.thickness[own] / 2) / np.maximum(
        np.abs(slope), 0.5
    )
    return welds.is_through[row, branch] & [~is_on_top, is_on_top], np.tile(covered * stands, (2, 1))


def nodes_on_welds(surface: Surface, welds: Welds, line_of: IntArray) -> IntArray:
    """The ids of the nodes of the elements at tied welds and at lines."""
    rims = welds.rims[(welds.host != NONE) | (line_of[surface.edge_of_rim[welds.rims[:, 0]]] != NONE)]
    return np.asarray(surface.mesh.node_ids[surface.corners[rims[rims != NONE] // 4]])


def held_by_ties(surface: Surface, rests: Rests, welds: Welds) -> FloatArray:
    """Per row, for a line that the user has placed under a resting plate: half that plate's thickness."""
    on_element = np.zeros(len(surface.mesh) + 1)
    on_element[rests.beside] = (surface.mesh.thickness[rests.rim // 4] / 2 * ~rests.is_parallel)[:, None]
    on_element[NONE] = 0
    on_weld = np.zeros(len(welds.each))
    np.maximum.at(on_weld, welds.chains.chain, on_element[welds.rims // 4].max(axis=1))
    is_placed = [bool(weld.line) and weld.joint == "butt" for weld in welds.each]
    return np.asarray((on_weld * is_placed)[welds.chains.chain])


def tied_crossings(surface: Surface, welds: Welds) -> BoolArray:
    """Per row, whether a weld passes it within a plate's thickness, and one of the two is tied."""
    from scipy.spatial import KDTree

    crosses, tied = np.zeros(len(welds.rims), bool), np.flatnonzero(welds.host != NONE)
    if not len(tied):
        return crosses
    ends = surface.mesh.coordinates[welds.chains.nodes] + welds.to_foot[:, None]
    middles, edges = ends.mean(axis=1), ends[:, 1] - ends[:, 0]
    lengths, reach = np.linalg.norm(edges, axis=1), surface.mesh.thickness[welds.rims[:, 0] // 4]
    near = KDTree(middles).query_ball_point(middles[tied], (lengths[tied] + lengths.max()) / 2 + reach[tied])
    first, second = np.repeat(tied, [len(each) for each in near]), np.concatenate(near).astype(np.int64)
    is_across = np.abs(dot(edges[first], edges[second])) < STRAIGHT_ON * lengths[first] * lengths[second]
    first, second = first[is_across], second[is_across]

    def nearest(rows: IntArray, points: FloatArray) -> FloatArray:
        share = np.clip(dot(points - ends[rows, 0], edges[rows]) / lengths[rows] ** 2, 0, 1)
        return np.asarray(ends[rows, 0] + share[:, None] * edges[rows])

    on_first = nearest(first, nearest(second, nearest(first, middles[second])))
    meets = np.linalg.norm(on_first - nearest(second, on_first), axis=1) <= reach[first]
    crosses[first[meets]] = crosses[second[meets]] = True
    return crosses


def weigh_connections(
    connections: Sequence[Connection], on_welds: IntArray, context: Context, *, find: bool
) -> None:
    """Name them all. A tie or contact without one of the node ids `on_welds` may be a weld that has no points."""
    for kind, words in (("tie", "ties"), ("contact", "contacts"), ("rigid", "rigid elements or constraints")):
        names = dict.fromkeys(each.name for each in connections if each.kind == kind)
        if names and (kind == "rigid" or not find):
            context.warn(
                f"the model has {words}: {listed(names, 5)}. A weld that one of them stands for is assessed only "
                f"{'where an edge rests on a plate, or ' * find}if it is placed in `lines`."
            )
    lost = [
        each.name
        for each in connections
        if each.kind != "rigid"
        and not (np.isin(each.nodes, on_welds).any() if len(each.nodes) else len(on_welds))
    ]
    if lost and find:
        context.doubt(
            Doubt(
                kind="unassessed-joint",
                text=f"a tie or contact may be a weld, and has no points: {listed(dict.fromkeys(lost), 5)}",
                cure=PLACE_IT,
            )
        )


def in_patches(surface: Surface, connections: Sequence[Connection]) -> Iterator[Connection]:
    """One tie may serve several joints, each of which must be found."""
    for connection in connections:
        own = np.unique(surface.mesh.node_index(connection.nodes))
        own = own[np.isin(own, surface.edge_nodes)]
        if not len(own):
            yield connection
            continue
        links = np.searchsorted(own, surface.edge_nodes[np.isin(surface.edge_nodes, own).all(axis=1)])
        patch = components(len(own), *links.T)
        yield from (
            replace(connection, nodes=surface.mesh.node_ids[own[patch == each]]) for each in np.unique(patch)
        )
