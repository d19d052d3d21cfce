"""A shell mesh in mm, and which of its elements meet at which edge."""

from dataclasses import replace
from functools import cached_property

import numpy as np

from weldlife.plugin import BoolArray, FloatArray, InputError, IntArray, listed
from weldlife.plugin.fe import ShellMesh
from weldlife_shell_mesh._rows import in_batches, numbered, starts_of_runs

NONE = -1
_TO_NEXT_CORNER = np.array([1, 1, 1, -3])


def dot(first: FloatArray, second: FloatArray) -> FloatArray:
    return np.asarray(np.einsum("...i,...i->...", first, second))


def unit(vectors: FloatArray) -> FloatArray:
    """Vectors scaled to length 1; zero stays zero."""
    return np.asarray(vectors / np.maximum(np.sqrt(dot(vectors, vectors))[..., None], 1e-300))


def components(count: int, first: IntArray, second: IntArray) -> IntArray:
    """For each of `count` things, the number of the group that the links between `first` and `second` put it in."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first)), (first, second)), shape=(count, count))
    return np.asarray(connected_components(links, directed=False)[1], np.int64)


class Surface:
    """Rim 4e + k is the side of element e from its corner k to the next. An edge is the rims on two nodes."""

    def __init__(self, mesh: ShellMesh, mm_per_unit: float = 1.0) -> None:
        sizes = () if mm_per_unit == 1 else ("coordinates", "thickness", "offset")
        self.mesh = mesh = replace(mesh, **{name: getattr(mesh, name) * mm_per_unit for name in sizes})
        _refuse(mesh, np.isnan(mesh.normals[:, 0]), "have no area", "Repair the mesh.")
        _refuse(
            mesh,
            np.isnan(mesh.thickness),
            "have no thickness",
            "Name the solver's input deck as `geometry`, or give `thickness`.",
        )
        corners = np.where(mesh.corners < 0, mesh.corners[:, 2:3], mesh.corners)
        self.rim_nodes: IntArray = corners.take([0, 1, 1, 2, 2, 3, 3, 0], axis=1).reshape(-1, 2)
        self.corners: IntArray = self.rim_nodes[:, 0].reshape(-1, 4)
        """A triangle repeats its third corner, so its rim 2 has no length and belongs to no edge."""
        self.is_rim: BoolArray = self.rim_nodes[:, 0] != self.rim_nodes[:, 1]

        lower, upper = np.minimum(*self.rim_nodes.T), np.maximum(*self.rim_nodes.T)
        self._rims = _sorted_by(lower, _sorted_by(upper, np.flatnonzero(self.is_rim)))
        lower, upper = lower[self._rims], upper[self._rims]
        self._first = np.flatnonzero(starts_of_runs(lower, upper))
        self.edge_nodes: IntArray = np.column_stack([lower[self._first], upper[self._first]])
        self.rim_counts: IntArray = np.diff(self._first, append=len(self._rims))
        self.edge_of_rim = np.full(len(self.is_rim), NONE)
        self.edge_of_rim[self._rims] = np.repeat(np.arange(len(self._first)), self.rim_counts)

        unnamed, kind = mesh.properties == "", np.empty(len(mesh), np.int64)
        thicknesses, kind[unnamed] = np.unique(mesh.thickness[unnamed], return_inverse=True)
        given, kind[~unnamed] = numbered(mesh.properties[~unnamed].tolist())
        kind[~unnamed] += len(thicknesses)
        names = np.array([*(f"t{thickness:.3g}" for thickness in thicknesses), *given], dtype=str)
        distinct, number = np.unique(names, return_inverse=True)
        self.property_of = number[kind]
        self.properties: list[str] = distinct.tolist()
        """Shells without a property are named after their thickness, as in t12."""

    def rims_at(self, edges: IntArray) -> IntArray:
        """[edge, at least 2] rims, by element, filled up with NONE."""
        counts = self.rim_counts[edges, None]
        slots = np.arange(counts.max(initial=2))
        places = (self._first[edges, None] + slots % counts).astype(np.int64)
        return np.where(slots < counts, self._rims[places], NONE)

    @cached_property
    def free_rims(self) -> IntArray:
        """Those that are alone at their edges, in the order of the edges."""
        return np.asarray(self._rims[self._first[self.rim_counts == 1]])

    def two_rims_at(self, edges: IntArray) -> tuple[IntArray, IntArray]:
        """For edges that have two."""
        first = self._first[edges]
        return self._rims[first], self._rims[first + 1]

    def along(self, rims: IntArray) -> FloatArray:
        """The vector from each rim's first node to its second."""
        points = self.mesh.corner_points.reshape(-1, 3)
        return np.asarray(points.take(rims + _TO_NEXT_CORNER[rims & 3], axis=0) - points.take(rims, axis=0))

    def inward(self, rims: IntArray) -> FloatArray:
        """The unit vector that leads from each rim into its element, square to the rim."""
        return unit(np.cross(self.mesh.normals.take(rims // 4, axis=0), self.along(rims)))

    def centres(self, elements: IntArray) -> FloatArray:
        return self._centres.take(elements, axis=0)

    @cached_property
    def _centres(self) -> FloatArray:
        counts_once = self.is_rim.reshape(-1, 4).astype(float)
        sums = np.einsum("ec,ecd->ed", counts_once, self.mesh.corner_points)
        return np.asarray(sums / np.einsum("ec->e", counts_once)[:, None])

    @cached_property
    def areas(self) -> FloatArray:
        def of_elements(points: FloatArray) -> FloatArray:
            twice = np.cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1])
            return np.asarray(np.sqrt(dot(twice, twice)) / 2)

        return in_batches(of_elements, self.mesh.corner_points)

    @cached_property
    def is_quadratic(self) -> BoolArray:
        return np.asarray((self.mesh.midsides != NONE).any(axis=1))


def _sorted_by(keys: IntArray, rows: IntArray) -> IntArray:
    """The rows by their keys, in a stable order. Sorting key and place as one number is far faster than `argsort`."""
    both = keys[rows]
    both <<= 32
    both |= np.arange(len(rows))
    both.sort()
    both &= 2**32 - 1
    return rows[both]


def _refuse(mesh: ShellMesh, faulty: BoolArray, problem: str, cure: str) -> None:
    if faulty.any():
        raise InputError(f"the elements {listed(mesh.element_ids[faulty], 5)} {problem}", cure=cure)
