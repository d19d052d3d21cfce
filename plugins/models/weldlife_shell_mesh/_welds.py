"""Welds: chains of edges at which the same plates meet in the same way."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, InputError, IntArray
from weldlife_shell_mesh._chains import Chains, string_together
from weldlife_shell_mesh._junctions import Criteria
from weldlife_shell_mesh._options import JointType
from weldlife_shell_mesh._rows import distinct_rows
from weldlife_shell_mesh._surface import NONE, Surface, dot, unit

_BY_PLATE_COUNT: dict[int, JointType] = {1: "edge", 2: "corner", 3: "t-joint", 4: "cruciform"}
_SMALLEST_OPENING = np.radians(0.5)


@dataclass(frozen=True)
class Weld:
    name: str
    line: str
    """The user's line that it belongs to, if any."""
    joint: JointType
    properties: tuple[str, ...]
    """Of its branches a, b, c, ..."""
    thicknesses: tuple[float, ...]
    length: float
    rows: slice

    def kind(self) -> str:
        return f"{self.joint} of {' and '.join(sorted(set(self.properties)))}"


@dataclass(frozen=True)
class WeldLines:
    """The welds of a mesh, of shells or of solids, and the edges along which they run."""

    each: Sequence[Weld]
    chains: Chains


@dataclass(frozen=True)
class Welds(WeldLines):
    """A row per edge. A branch is a plate as it leaves the edge, so a through plate makes two.

    Arrays are [row, branch], anticlockwise about the weld's direction, and filled up with NONE or 0.
    """

    rims: IntArray
    opening: FloatArray
    """The angle from a branch to the next, in radians."""
    is_through: BoolArray
    away: FloatArray
    """[row, branch, 3]: the direction in which it leaves the weld."""
    host: IntArray
    """Per row: NONE, or the element that branch a rests on without common nodes. Of the other branches' `rims`,
    only their elements then count, and there is no `opening`."""
    to_foot: FloatArray
    """[row, 3]: from the edge to its host."""

    def followed_by(self, other: "Welds") -> "Welds":
        rows, width = len(self.rims), max(self.rims.shape[1], other.rims.shape[1])

        def both(name: str, filler: int = 0) -> Any:
            arrays = getattr(self, name), getattr(other, name)
            widths = ([(0, 0), (0, width - each.shape[1]), (0, 0)][: each.ndim] for each in arrays)
            return np.concatenate(
                [np.pad(a, w, constant_values=filler) for a, w in zip(arrays, widths, strict=True)]
            )

        moved = (
            replace(weld, rows=slice(weld.rows.start + rows, weld.rows.stop + rows)) for weld in other.each
        )
        later = replace(other.chains, chain=other.chains.chain + len(self.each))
        return Welds(
            [*self.each, *moved],
            Chains.joined([self.chains, later]),
            both("rims", NONE),
            both("opening"),
            both("is_through"),
            both("away"),
            np.concatenate([self.host, other.host]),
            np.concatenate([self.to_foot, other.to_foot]),
        )


def make_welds(
    surface: Surface, criteria: Criteria, edges: IntArray, line_of: IntArray, line_names: Sequence[str]
) -> Welds:
    """The welds along these edges. `line_of` gives each edge of the mesh its line, or NONE."""
    rims = surface.rims_at(edges)
    is_butt = (surface.rim_counts[edges] == 2) & criteria.in_line(surface, rims[:, 0], rims[:, 1])
    properties = np.sort(np.where(rims == NONE, NONE, surface.property_of[rims // 4]), axis=1)
    _, kinds = distinct_rows(line_of[edges], is_butt, *properties.T)
    chains = string_together(surface.mesh.coordinates, surface.edge_nodes[edges], kinds)
    rims, opening = _in_turn(surface, chains, rims[chains.edge])

    starts = np.flatnonzero(np.diff(chains.chain, prepend=NONE))
    stops = np.searchsorted(chains.chain, chains.chain[starts], side="right")
    lengths = np.bincount(chains.chain, np.linalg.norm(surface.along(rims[:, 0]), axis=1))
    lines = ["" if line == NONE else line_names[line] for line in line_of[edges[chains.edge[starts]]]]
    each = []
    for name, line, start, stop, length in zip(weld_names(lines), lines, starts, stops, lengths, strict=True):
        elements = rims[start][rims[start] != NONE] // 4
        joint = "butt" if is_butt[chains.edge[start]] else _BY_PLATE_COUNT.get(len(elements), "multiple")
        plates = tuple(surface.properties[code] for code in surface.property_of[elements])
        thicknesses = tuple(surface.mesh.thickness[elements].tolist())
        each.append(Weld(name, line, joint, plates, thicknesses, float(length), slice(start, stop)))
    is_through, no_host = _through(surface, criteria, rims), np.full(len(rims), NONE)
    return Welds(
        each, chains, rims, opening, is_through, surface.inward(rims), no_host, np.zeros((len(rims), 3))
    )


def weld_names(lines: Sequence[str]) -> list[str]:
    """W1, W2, ... for welds that were found; a line's own name, numbered where it makes several welds."""
    totals, so_far = Counter(lines), Counter[str]()
    names = []
    for line in lines:
        so_far[line] += 1
        stem = f"{line}-" if line else "W"
        names.append(line if line and totals[line] == 1 else f"{stem}{so_far[line]}")
    return names


def _in_turn(surface: Surface, chains: Chains, rims: IntArray) -> tuple[IntArray, FloatArray]:
    """Order the branches round the weld, so that each keeps its place from one edge to the next."""
    present = rims != NONE
    counts = present.sum(axis=1, keepdims=True)
    rows, slots = np.arange(len(rims))[:, None], np.arange(rims.shape[1])
    ends = surface.mesh.coordinates[chains.nodes]
    inward = surface.inward(rims)
    quarter_turn = np.cross(unit(ends[:, 1] - ends[:, 0]), inward[:, 0])
    angle = np.arctan2(dot(inward, quarter_turn[:, None]), dot(inward, inward[:, :1])) % (2 * np.pi)
    angle[:, 0] = 0.0
    order = np.argsort(np.where(present, angle, np.inf), axis=1, kind="stable")
    rims, angle, inward = rims[rows, order], angle[rows, order], inward[rows, order]
    opening = np.where(slots + 1 < counts, np.roll(angle, -1, axis=1), 2 * np.pi) - angle
    if (stacked := present & (opening < _SMALLEST_OPENING)).any():
        raise InputError(
            f"element {surface.mesh.element_ids[rims[stacked][0] // 4]} lies on top of another",
            cure="Delete the duplicate, or model a doubler as one thicker shell.",
        )

    likeness = np.where(present, dot(inward, np.roll(inward[:, :1], 1, axis=0)), -np.inf)
    turned = np.cumsum(likeness.argmax(axis=1))
    turned -= turned[np.searchsorted(chains.chain, chains.chain)]
    order = np.where(present, (slots + turned[:, None]) % counts, slots)
    return rims[rows, order], np.where(present, opening[rows, order], 0.0)


def _through(surface: Surface, criteria: Criteria, rims: IntArray) -> BoolArray:
    """A plate runs through where just one pair of branches can be one plate.

    Where two pairs can, as in most cruciform joints, the mesh does not say which was cut.
    """
    first, second = np.triu_indices(rims.shape[1], 1)
    fits = (rims[:, second] != NONE) & criteria.same_plate(surface, rims[:, first], rims[:, second])
    straightness = np.where(fits, -dot(surface.inward(rims[:, first]), surface.inward(rims[:, second])), 0)
    # A plate that comes in at a shallow angle is nearly in line too, but less so.
    is_clear = (fits.sum(axis=1) == 1) | (fits.any(axis=1) & ((rims != NONE).sum(axis=1) == 3))
    rows = np.flatnonzero(is_clear)
    pair = straightness[rows].round(4).argmax(axis=1)
    is_through = np.zeros(rims.shape, bool)
    is_through[rows, first[pair]] = is_through[rows, second[pair]] = True
    return is_through
