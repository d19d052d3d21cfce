"""The stress along each path, as straight lines between the values that its own plate has."""

from dataclasses import dataclass

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, IntArray
from weldlife_shell_mesh._paths import Steps
from weldlife_shell_mesh._rows import Rows, starts_of_runs
from weldlife_shell_mesh._surface import Surface, dot

# In mm. A reading on the border of two elements takes the one nearer the weld, whatever the rounding.
_TIE = 0.02
# A node that has less than this share in a value lies too far beside the path to stand in for it.
_LEAST_SHARE = 0.3


@dataclass(frozen=True)
class Knots(Rows):
    """The values along paths: path after path, at ascending distances."""

    path: IntArray
    step: IntArray
    distance: FloatArray
    corner_weights: FloatArray
    """[knot, 4], for the corners of the step's element."""


@dataclass(frozen=True)
class Blend:
    """For each path, three knots whose weighted sum is the stress at the distance asked for."""

    knots: Knots
    """Three rows per path."""
    weights: FloatArray
    """[path, 3]."""
    nearest: FloatArray
    """The distance of the path's first knot."""
    too_short: BoolArray


def find_knots(surface: Surface, steps: Steps, has_corners: BoolArray, is_mixed: BoolArray | None) -> Knots:
    """Corner values give a knot where a path enters and leaves an element; a centre value gives one.

    `has_corners` is per step. `is_mixed` marks the nodes whose value is an average over several plates.
    """
    to_centre = surface.centres(steps.rims[:, 0] // 4) - steps.positions[:, 0]
    at_centre = steps.distances[:, 0] + dot(to_centre, steps.direction)
    if not has_corners.any():
        step = np.flatnonzero(at_centre > 0)
        return _ascending(Knots(steps.path[step], step, at_centre[step], np.zeros((len(step), 4))))

    nodes = surface.rim_nodes[steps.rims]
    ends = surface.mesh.coordinates[nodes]
    edge = ends[:, :, 1] - ends[:, :, 0]
    share = np.clip(dot(steps.positions - ends[:, :, 0], edge) / dot(edge, edge), 0, 1)
    shares = np.stack([1 - share, share], axis=-1)
    usable = np.ones(share.shape, bool)
    if is_mixed is not None:
        shares = shares * ~is_mixed[nodes]
        left = shares.sum(axis=-1)
        usable = left > _LEAST_SHARE
        shares /= np.maximum(left, _LEAST_SHARE)[..., None]
    moved = (shares[..., None] * ends).sum(axis=2) - steps.positions
    distance = steps.distances + dot(moved, steps.direction[:, None])

    distance = np.where(has_corners[:, None], distance, at_centre[:, None])
    usable = np.where(has_corners[:, None], usable, [True, False]) & (has_corners | (at_centre > 0))[:, None]

    step, end = np.nonzero(usable)
    rims, index = steps.rims[step, end], np.arange(len(step))
    corners = np.column_stack([rims % 4, (rims + 1) % 4])
    corners[(corners == 3) & surface.mesh.is_triangle[rims // 4, None]] = 2
    weights = np.zeros((len(step), 4))
    weights[index, corners[:, 0]], weights[index, corners[:, 1]] = shares[step, end].T
    # A path that enters an element behind the weld gets its first value at the weld.
    behind = np.flatnonzero((np.diff(step) == 0) & (distance[step[:-1], 0] < 0) & (distance[step[1:], 1] > 0))
    entry, leaving = distance[step[behind]].T
    weights[behind] += (entry / (entry - leaving))[:, None] * (weights[behind + 1] - weights[behind])
    return _ascending(Knots(steps.path[step], step, np.maximum(distance[step, end], 0.0), weights))


def _ascending(knots: Knots) -> Knots:
    """Drop a knot that falls back behind another, as the centres of skewed triangles can."""
    keys = knots.path * (knots.distance.max(initial=0) + 1) + knots.distance
    behind = np.maximum.accumulate(keys) - keys
    distance = knots.distance + behind
    return Knots(knots.path, knots.step, distance, knots.corner_weights).take(np.flatnonzero(behind <= _TIE))


def blend(knots: Knots, distance: FloatArray) -> Blend:
    """Interpolate at a distance on each path, all of which must have a knot.

    Before the first knot, its slope is carried on towards the weld. After the last, its value holds.
    """
    paths = np.arange(len(distance))
    first, last = np.searchsorted(knots.path, paths), np.searchsorted(knots.path, paths, side="right") - 1
    nearest, farthest = knots.distance[first], knots.distance[last]
    is_before = distance < nearest
    # The slope is taken over a base as long as the way to the weld, so that noise is not magnified.
    target = np.minimum(np.where(is_before, 2 * nearest, distance), farthest)
    base = target - nearest
    has_slope = is_before & (base > 0.4 * nearest)
    onward = np.where(has_slope, (distance - nearest) / np.where(has_slope, base, 1.0), 1.0 - is_before)

    spacing = knots.distance.max() + 1
    upper = np.searchsorted(knots.path * spacing + knots.distance, paths * spacing + target - _TIE)
    upper = np.clip(upper, np.minimum(first + 1, last), last)
    lower = np.maximum(upper - 1, first)
    width = knots.distance[upper] - knots.distance[lower]
    share = np.clip((target - knots.distance[lower]) / np.maximum(width, _TIE), 0, 1)

    return Blend(
        knots.take(np.column_stack([first, lower, upper]).ravel()),
        np.column_stack([1 - onward, onward * (1 - share), onward * share]),
        nearest=nearest,
        too_short=distance > farthest + _TIE,
    )


def may_be_blended(knots: Knots, farthest: float) -> BoolArray:
    """Per knot, whether `blend` may choose it for some distance up to this one."""
    is_first = starts_of_runs(knots.path)
    nearest = knots.distance[is_first][is_first.cumsum() - 1]
    return np.asarray(is_first | (np.roll(knots.distance, 1) <= np.maximum(2 * nearest, farthest)))
