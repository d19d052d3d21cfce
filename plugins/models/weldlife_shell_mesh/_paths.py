"""Straight paths over the surface of a plate, from element to element and round its bends."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from weldlife.plugin import FloatArray, IntArray
from weldlife_shell_mesh._chains import STRAIGHT_ON
from weldlife_shell_mesh._fans import fans, far_nodes, leaving
from weldlife_shell_mesh._rows import Rows, batches
from weldlife_shell_mesh._surface import NONE, Surface, dot, unit

_PARALLEL = 1e-9
# Enough elements to find a value beyond the distance asked for, and two to extrapolate from.
_STEPS_BEYOND = 3
_MOST_STEPS = 10_000


@dataclass(frozen=True)
class Starts(Rows):
    """Where paths begin."""

    rim: IntArray
    """The rim on which the path begins, or next to which."""
    position: FloatArray
    direction: FloatArray
    distance: FloatArray
    """Of `position` from the weld; negative for a path that runs up to the weld's end first."""
    dead_length: FloatArray
    """An element that the path leaves within this distance is only grazed, and is left out."""
    edge_from: IntArray
    """NONE, or the node of `rim` from which the path follows the plate's free edge instead."""


@dataclass(frozen=True)
class Steps(Rows):
    """A row per element that a path crosses, path after path."""

    path: IntArray
    rims: IntArray
    """[step, 2] at entry and exit."""
    positions: FloatArray
    """[step, 2, 3]."""
    distances: FloatArray
    """[step, 2]."""
    direction: FloatArray
    side: FloatArray
    """1 where the element's top face is that of the path's first element, else -1."""


def walk(surface: Surface, across: IntArray, starts: Starts, reach: FloatArray) -> Steps:
    """Follow all paths at once, each until it is well past its `reach` or its plate ends."""
    steps = Steps.joined(list(strides(surface, across, starts, reach)))
    return steps.take(np.argsort(steps.path, kind="stable"))


def strides(
    surface: Surface, across: IntArray, starts: Starts, reach: FloatArray, steps_beyond: int = _STEPS_BEYOND
) -> Iterator[Steps]:
    """The steps of `walk` as they are taken: each time, the next one of some paths."""
    over_plates, on_edges = np.flatnonzero(starts.edge_from == NONE), np.flatnonzero(starts.edge_from != NONE)
    yield from _over_plates(surface, across, over_plates, starts, reach, steps_beyond)
    yield from _along_edges(surface, across, on_edges, starts, reach)


class Walked:
    """Paths that were followed once, for many readings up to that `reach`."""

    def __init__(self, surface: Surface, across: IntArray, starts: Starts, reach: float) -> None:
        count = len(starts.rim)
        self._steps_beyond = np.where(starts.edge_from == NONE, _STEPS_BEYOND, 0)
        parts = []
        for paths in batches(count):
            steps = walk(surface, across, starts.take(paths), np.full(len(paths), reach))
            parts.append(replace(steps, path=paths[steps.path]))
        self.steps = Steps.joined(parts)
        self._counts = np.bincount(self.steps.path, minlength=count)
        self._first = self._counts.cumsum() - self._counts

    def by_batch(self) -> Iterator[Steps]:
        for paths in batches(len(self._first)):
            yield self.steps.take(
                slice(self._first[paths[0]], self._first[paths[-1]] + self._counts[paths[-1]])
            )

    def up_to(self, paths: IntArray, reach: FloatArray) -> Steps:
        """What `walk` gives for these paths."""
        counts = self._counts[paths]
        owner = np.repeat(np.arange(len(paths)), counts)
        number = np.arange(len(owner)) - (counts.cumsum() - counts)[owner]
        rows = self._first[paths][owner] + number
        within = np.bincount(owner, self.steps.distances[rows, 0] < reach[owner], len(paths))
        is_taken = number < np.maximum(within + self._steps_beyond[paths], 1)[owner]
        return replace(self.steps.take(rows[is_taken]), path=owner[is_taken])


def _along_edges(
    surface: Surface, across: IntArray, path: IntArray, starts: Starts, reach: FloatArray
) -> Iterator[Steps]:
    rim, node = starts.rim[path], starts.edge_from[path]
    distance, side = np.zeros(len(path)), np.ones(len(path))
    fan = fans(surface, across, rim, node)
    on = np.arange(len(path))
    while len(on):
        path, rim, node, distance, side = (
            path[on],
            fan.last_rim[on],
            node[on],
            distance[on],
            (side * fan.side)[on],
        )
        following = far_nodes(surface, rim, node)
        distances = np.column_stack([distance, distance + np.linalg.norm(surface.along(rim), axis=1)])
        positions = surface.mesh.coordinates[np.column_stack([node, following])]
        yield Steps(
            path, np.column_stack([rim, rim]), positions, distances, leaving(surface, rim, node), side
        )
        node, distance, fan = following, distances[:, 1], fans(surface, across, rim, following)
        is_free = surface.rim_counts[surface.edge_of_rim[fan.last_rim]] == 1
        on = np.flatnonzero(is_free & (fan.turn > STRAIGHT_ON) & (distance < reach[path]))


def _over_plates(
    surface: Surface, across: IntArray, path: IntArray, starts: Starts, reach: FloatArray, steps_beyond: int
) -> Iterator[Steps]:
    own = starts.take(path)
    rim, position, direction, distance = own.rim, own.position, own.direction, own.distance
    side, beyond = np.ones(len(path)), np.zeros(len(path), np.int64)
    for _ in range(_MOST_STEPS):
        normal = surface.mesh.normals.take(rim // 4, axis=0)
        direction = unit(direction - dot(direction, normal)[:, None] * normal)
        exit_rim, length = way_out(surface, rim // 4, position, direction)
        left_at, left_after = position + length[:, None] * direction, distance + length
        steps = Steps(
            path,
            np.column_stack([rim, exit_rim]),
            np.stack([position, left_at], axis=1),
            np.column_stack([distance, left_after]),
            direction,
            side,
        )
        counts = left_after > starts.dead_length[path]
        yield steps if counts.all() else steps.take(np.flatnonzero(counts))
        beyond = beyond + (counts & (distance >= reach[path]))
        goes_on = (beyond < steps_beyond) | (left_after < reach[path])
        on = np.flatnonzero((across[exit_rim] != NONE) & goes_on)
        if not len(on):
            break
        path, position, distance, beyond = path[on], left_at.take(on, axis=0), left_after[on], beyond[on]
        exit_rim, rim = exit_rim[on], across[exit_rim[on]]
        direction = _unfolded(surface, exit_rim, rim, direction.take(on, axis=0))
        # Neighbours whose normals agree run through their common edge in opposite senses.
        side = np.where(surface.rim_nodes[exit_rim, 0] == surface.rim_nodes[rim, 0], -side[on], side[on])


def way_out(
    surface: Surface, elements: IntArray, position: FloatArray, direction: FloatArray
) -> tuple[IntArray, FloatArray]:
    """The rim by which each path leaves its element, and the length up to it."""
    corners, normals = (
        surface.mesh.corner_points.take(elements, axis=0),
        surface.mesh.normals.take(elements, axis=0),
    )
    inward = unit(np.cross(normals[:, None], np.roll(corners, -1, axis=1) - corners))
    approach = -dot(inward, direction[:, None])
    gap = dot(inward, position[:, None] - corners)
    lengths = np.where(approach > _PARALLEL, gap / np.maximum(approach, _PARALLEL), np.inf)
    nearest = lengths.argmin(axis=1)
    return 4 * elements + nearest, np.maximum(lengths.take(4 * np.arange(len(nearest)) + nearest), 0.0)


def _unfolded(surface: Surface, exit_rim: IntArray, way_in: IntArray, direction: FloatArray) -> FloatArray:
    """The direction in the next element that makes the same angle with the edge between them."""
    edge = unit(surface.along(exit_rim))
    onward = -dot(direction, surface.inward(exit_rim))
    return dot(direction, edge)[:, None] * edge + onward[:, None] * surface.inward(way_in)
