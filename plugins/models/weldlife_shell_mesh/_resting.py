"""Free edges that rest on another plate. The mesh shows no more than this of a tie or a contact."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, IntArray
from weldlife_shell_mesh._rows import Rows, in_batches, largest_of_each
from weldlife_shell_mesh._surface import NONE, Surface, dot, unit

ASIDE = 0.05
"""In mm: how far beside a resting edge the elements under it are looked for."""
_PARALLEL = np.cos(np.radians(30))
# The sine of the largest angle between a resting edge and the face under it.
_STEEPEST = 0.35
# In thicknesses: the widest gap of a butt joint, or between the faces of a lap.
_ROOT_GAP = 0.3
_RIMS_AT_ONCE = 500


@dataclass(frozen=True)
class Rests(Rows):
    """A row per resting rim. Its host is the plate that it rests on."""

    rim: IntArray
    host: IntArray
    """The nearest element."""
    to_foot: FloatArray
    """From the rim to the host's surface."""
    is_parallel: BoolArray
    beside: IntArray
    """[row, 2]: the host's element on each side, or NONE where the host does not go on."""
    away: FloatArray
    """[row, 2, 3]: the direction to each side."""


def find_rests(surface: Surface, plate_of: IntArray, is_border: BoolArray) -> Rests:
    """`plate_of` is per element, `is_border` per edge."""
    mesh = surface.mesh
    free = surface.free_rims
    middles = mesh.coordinates[surface.rim_nodes[free]].mean(axis=1)
    centres = in_batches(_mean_corner, mesh.corner_points)
    extents = in_batches(_extent, mesh.corner_points, centres)
    row, element = _near_pairs(surface, plate_of, free, middles, centres, extents)
    to_host = in_batches(partial(_nearest_on, surface), element, middles[row]) - middles[row]
    fits = np.flatnonzero(_can_rest(surface, plate_of, is_border, free[row], element, to_host))
    best = fits[_least(row[fits], np.linalg.norm(to_host[fits], axis=1))]
    rim, host, to_foot = free[row[best]], element[best], to_host[best]

    is_parallel = np.abs(dot(mesh.normals[rim // 4], mesh.normals[host])) > _PARALLEL
    onward = unit(np.cross(mesh.normals[host], surface.along(rim)))
    onward *= np.where(dot(onward, surface.inward(rim)) > 0, -1, 1)[:, None]
    away = np.stack([onward, -onward], axis=1)
    rest_of = np.full(len(free), NONE)
    rest_of[row[best]] = np.arange(len(best))
    rest = rest_of[row]
    alike = (rest != NONE) & (element != free[row] // 4)
    alike[alike] = np.abs(dot(mesh.normals[element[alike]], mesh.normals[host[rest[alike]]])) > _PARALLEL
    rest, element = rest[alike], element[alike]

    def element_at(steps: FloatArray) -> IntArray:
        probes, allowed = (middles[row[best]] + to_foot + steps)[rest], 0.3 * np.linalg.norm(steps, axis=1)
        arms = probes - centres.take(element, axis=0)
        close = np.flatnonzero(np.sqrt(dot(arms, arms)) < extents[element] + allowed[rest] + ASIDE)
        miss = np.linalg.norm(_nearest_on(surface, element[close], probes[close]) - probes[close], axis=1)
        least = _least(rest[close], miss)
        hits = close[least[miss[least] < allowed[rest[close[least]]]]]
        found = np.full(len(best), NONE)
        found[rest[hits]] = element[hits]
        return found

    beyond_the_plate = 0.75 * mesh.thickness[rim // 4, None]
    beside = np.column_stack(
        [
            np.where(element_at(beyond_the_plate * way) == NONE, NONE, element_at(ASIDE * way))
            for way in (onward, -onward)
        ]
    )
    rests = Rests(rim, host, to_foot, is_parallel, beside, away)
    # Two plates that merely end side by side have no toe there.
    return rests.take(np.flatnonzero(~is_parallel | (beside[:, 0] != NONE)))


def _near_pairs(
    surface: Surface,
    plate_of: IntArray,
    rims: IntArray,
    middles: FloatArray,
    centres: FloatArray,
    extents: FloatArray,
) -> tuple[IntArray, IntArray]:
    """Each rim with the elements within about two thicknesses of its middle, but for its own plate behind it."""
    mesh, inward = surface.mesh, surface.inward(rims)
    sizes = mesh.thickness + np.abs(mesh.offset)
    own_plate, own_normal = plate_of[rims // 4], mesh.normals[rims // 4]
    pairs = [np.zeros((2, 0), np.int64)]
    for row, element in _within_reach(middles, sizes[rims // 4], centres, sizes, extents):
        arm = centres.take(element, axis=0) - middles.take(row, axis=0)
        normal = mesh.normals.take(element, axis=0)
        is_behind = dot(arm, inward.take(row, axis=0)) > 0
        is_own = plate_of[element] == own_plate[row]
        is_flat = np.abs(dot(normal, own_normal.take(row, axis=0))) > _PARALLEL
        is_level = np.abs(dot(arm, normal)) < sizes[element] / 2
        pairs.append(np.stack([row, element])[:, ~(is_own & is_behind & is_flat & is_level)])
    row, element = np.hstack(pairs)
    # Of two elements that are equally near, the first is taken.
    order = np.argsort(row * len(mesh) + element)
    return row[order], element[order]


def _mean_corner(corners: FloatArray) -> FloatArray:
    return np.asarray(np.einsum("ecd->ed", corners) / 4)


def _extent(corners: FloatArray, centres: FloatArray) -> FloatArray:
    """The radius of the sphere that holds an element."""
    arms = corners - centres[:, None]
    return np.asarray(np.sqrt(largest_of_each(dot(arms, arms))))


def _within_reach(
    middles: FloatArray, rim_sizes: FloatArray, centres: FloatArray, sizes: FloatArray, extents: FloatArray
) -> Iterator[tuple[IntArray, IntArray]]:
    """Rows and elements, a batch at a time. One thick plate or large element must not widen the search for all."""
    from scipy.spatial import KDTree

    quick_tree = partial(KDTree, leafsize=32, compact_nodes=False, balanced_tree=False)
    groups = [(each, quick_tree(centres.take(each, axis=0))) for each in _by_size(extents + 2 * sizes)]
    for rows in _by_size(rim_sizes):
        radii = extents + 2 * np.maximum(sizes, rim_sizes[rows].max())
        widest = [radii[elements].max() for elements, _ in groups]
        # A tree lists neighbours together.
        rows = rows[KDTree(middles[rows]).indices]
        for some in np.array_split(rows, len(rows) // _RIMS_AT_ONCE + 1):
            of_rims = KDTree(middles[some], leafsize=4)
            for (elements, of_elements), radius in zip(groups, widest, strict=True):
                found = of_rims.sparse_distance_matrix(of_elements, radius, output_type="ndarray")
                row, element = some[found["i"]], elements[found["j"]]
                is_near = found["v"] <= radii[element]
                yield row[is_near], element[is_near]


def _by_size(sizes: FloatArray) -> list[IntArray]:
    """Groups in which the largest is at most twice the smallest."""
    classes = np.ceil(np.log2(sizes))
    return [np.flatnonzero(classes == each) for each in np.unique(classes)]


def _nearest_on(surface: Surface, elements: IntArray, points: FloatArray) -> FloatArray:
    """The point of each element that is nearest to its point."""
    corners = surface.mesh.corner_points.take(elements, axis=0)
    normals = surface.mesh.normals.take(elements, axis=0)
    sides, offsets = np.roll(corners, -1, axis=1) - corners, points[:, None] - corners
    is_inside = largest_of_each(-dot(np.cross(normals[:, None], sides), offsets)) <= 0
    shares = np.clip(dot(offsets, sides) / np.maximum(dot(sides, sides), 1e-300), 0, 1)
    misses = offsets - shares[..., None] * sides
    to_outline = misses[np.arange(len(points)), dot(misses, misses).argmin(axis=1)]
    to_plane = dot(_mean_corner(offsets), normals)[:, None] * normals
    return np.asarray(points - np.where(is_inside[:, None], to_plane, to_outline))


def _can_rest(
    surface: Surface,
    plate_of: IntArray,
    is_border: BoolArray,
    rims: IntArray,
    hosts: IntArray,
    to_host: FloatArray,
) -> BoolArray:
    mesh, own = surface.mesh, rims // 4
    normal, tangent = mesh.normals[hosts], unit(surface.along(rims))
    thicker = np.maximum(mesh.thickness[own], mesh.thickness[hosts])
    offsets = np.abs(mesh.offset[own]) + np.abs(mesh.offset[hosts])
    rise, rounding = dot(to_host, normal), 0.02 * thicker
    aside = np.linalg.norm(to_host - rise[:, None] * normal, axis=1)
    touching = (mesh.thickness[own] + mesh.thickness[hosts]) / 2
    is_near = np.where(
        np.abs(dot(mesh.normals[own], normal)) > _PARALLEL,
        (aside <= _ROOT_GAP * thicker) & (np.abs(rise) <= touching + _ROOT_GAP * thicker + offsets),
        (aside <= 0.55 * thicker + offsets) & (np.abs(rise) <= 1.05 * thicker + offsets),
    )
    is_abreast = np.abs(dot(to_host, tangent)) <= _STEEPEST * np.linalg.norm(to_host, axis=1) + rounding / 10
    is_apart = ~(surface.corners[own, :, None] == surface.corners[hosts, None]).any(axis=(1, 2))
    fits = is_near & is_abreast & is_apart & (np.abs(dot(tangent, normal)) < _STEEPEST)
    # An edge may reach a little past its host. So does a flange past its web, which it meets at common nodes.
    is_past = fits & (dot(to_host, surface.inward(rims)) > rounding)
    fits[is_past] = ~_meet(surface, plate_of, is_border, plate_of[own[is_past]], plate_of[hosts[is_past]])
    return np.asarray(fits)


def _meet(
    surface: Surface, plate_of: IntArray, is_border: BoolArray, first: IntArray, second: IntArray
) -> BoolArray:
    """Whether two plates are one, or have an edge in common."""
    rims = surface.rims_at(np.flatnonzero(is_border))
    plates, count = plate_of[np.where(rims == NONE, rims[:, :1], rims) // 4], len(plate_of)
    pairs = plates[:, :, None] * count + plates[:, None]
    return np.asarray((first == second) | np.isin(first * count + second, pairs))


def _least(groups: IntArray, sizes: FloatArray) -> IntArray:
    """The row of the least size in each group."""
    order = np.lexsort((sizes.round(6), groups))
    return order[np.unique(groups[order], return_index=True)[1]]
