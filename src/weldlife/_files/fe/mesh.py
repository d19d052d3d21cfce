"""The shells of a finite-element model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from weldlife._base.arrays import BoolArray, FloatArray, IntArray
from weldlife._base.errors import InputError

NO_ID = -1
"""Stands for the id or index of a node or element that is not there."""
# So many elements fit into the processor's cache.
_AT_ONCE = 8192


def find_ids(ascending: IntArray, wanted: ArrayLike) -> IntArray:
    """Return the index of each wanted id among `ascending`, or `NO_ID`."""
    ids = np.asarray(wanted, np.int64)
    if not len(ascending):
        return np.full(ids.shape, NO_ID)
    index = np.minimum(np.searchsorted(ascending, ids), len(ascending) - 1)
    return np.where(ascending[index] == ids, index, NO_ID)


@dataclass(frozen=True, eq=False)
class ShellMesh:
    """Triangles and quadrilaterals, in the file's own unit of length. Make one with `build`."""

    node_ids: IntArray
    """Ascending."""
    coordinates: FloatArray
    """[nodes, 3], in global axes."""
    element_ids: IntArray
    """Ascending."""
    corners: IntArray
    """[elements, 4] indices of nodes, anticlockwise about the normal; a triangle's fourth is -1."""
    midsides: IntArray
    """[elements, 4] index of the node between corner i and the next, or -1."""
    thickness: FloatArray
    """Per element; NaN where the file gives none."""
    offset: FloatArray
    """Per element: from its nodes to its mid-surface, along the normal."""
    properties: NDArray[np.str_]
    """Per element: the number or name of its property or section; empty where it has none."""
    kinds: NDArray[np.str_]
    """Per element: its type, as the solver names it."""
    oriented: BoolArray
    """Per element: whether the model gives it stress axes other than the solver's default."""
    node_sets: Mapping[str, IntArray] = field(default_factory=dict)
    """Node ids by the name of their set, in the file's order."""
    unsupported: Mapping[str, int] = field(default_factory=dict)
    """How many elements of each other type the model has."""

    @classmethod
    def build(
        cls,
        node_ids: ArrayLike,
        coordinates: ArrayLike,
        element_ids: ArrayLike,
        corners: ArrayLike,
        midsides: ArrayLike = NO_ID,
        *,
        thickness: ArrayLike = np.nan,
        offset: ArrayLike = 0.0,
        properties: ArrayLike = "",
        kinds: ArrayLike = "",
        oriented: ArrayLike = False,
        node_sets: Mapping[str, ArrayLike] | None = None,
        unsupported: Mapping[str, int] | None = None,
    ) -> Self:
        """Check and sort a mesh whose `corners` and `midsides`, [elements, 4], are node ids or -1."""
        nodes, points = sorted_nodes(node_ids, coordinates)
        elements, order = sorted_ids(element_ids, "element")

        ends = np.asarray(corners, np.int64).reshape(-1, 4)[order]
        middles = np.broadcast_to(
            np.asarray(midsides, np.int64).reshape(-1, 4 if np.ndim(midsides) else 1), ends.shape
        )[order]
        named = np.hstack([ends, middles])
        indices = find_ids(nodes, named)
        is_needed = (named != NO_ID) | (np.arange(8) < 3)
        lost = np.asarray(((indices < 0) & is_needed).any(axis=1))
        refuse_ids(elements, lost, "element", "it names a node that the model does not have")

        def per_element(values: ArrayLike) -> FloatArray:
            return np.broadcast_to(np.asarray(values, np.float64), elements.shape)[order]

        thick = per_element(thickness)
        refuse_ids(
            elements, (thick <= 0) | np.isinf(thick), "element", "its thickness is not a positive number"
        )
        return cls(
            nodes,
            points,
            elements,
            indices[:, :4],
            indices[:, 4:],
            thick,
            per_element(offset),
            np.broadcast_to(np.asarray(properties, np.str_), elements.shape)[order],
            np.broadcast_to(np.asarray(kinds, np.str_), elements.shape)[order],
            np.broadcast_to(np.asarray(oriented, np.bool_), elements.shape)[order],
            {name: present_ids(nodes, ids) for name, ids in (node_sets or {}).items()},
            dict(unsupported or {}),
        )

    def __len__(self) -> int:
        return len(self.element_ids)

    def node_index(self, ids: ArrayLike) -> IntArray:
        """Return the index of each node id, or -1."""
        return find_ids(self.node_ids, ids)

    def element_index(self, ids: ArrayLike) -> IntArray:
        """Return the index of each element id, or -1."""
        return find_ids(self.element_ids, ids)

    @cached_property
    def is_triangle(self) -> BoolArray:
        """Per element."""
        return self.corners[:, 3] < 0

    @cached_property
    def corner_points(self) -> FloatArray:
        """[elements, 4, 3]; a triangle repeats its third corner."""
        return self.coordinates.take(np.where(self.corners < 0, self.corners[:, 2:3], self.corners), axis=0)

    @cached_property
    def normals(self) -> FloatArray:
        """[elements, 3] unit vectors that point to the top face; NaN for an element without area."""
        normals = np.empty((len(self), 3))
        for start in range(0, len(self), _AT_ONCE):
            points = self.corner_points[start : start + _AT_ONCE]
            diagonals = points[:, 2] - points[:, 0], points[:, 3] - points[:, 1]
            normals[start : start + _AT_ONCE] = unit_vectors(np.cross(*diagonals))
        return normals


def unit_vectors(vectors: FloatArray) -> FloatArray:
    """Scale vectors along their last axis to length 1; NaN where they have none."""
    with np.errstate(invalid="ignore", divide="ignore"):
        return np.asarray(vectors / np.linalg.norm(vectors, axis=-1, keepdims=True))


def sorted_nodes(ids: ArrayLike, coordinates: ArrayLike) -> tuple[IntArray, FloatArray]:
    nodes, order = sorted_ids(ids, "node")
    points = np.asarray(coordinates, np.float64).reshape(-1, 3)[order]
    refuse_ids(nodes, ~(np.abs(points).sum(axis=1) < 1e30), "node", "its coordinates are not finite")
    return nodes, points


def sorted_ids(given: ArrayLike, kind: str) -> tuple[IntArray, IntArray]:
    ids = np.asarray(given, np.int64)
    order = np.argsort(ids, kind="stable")
    ids = ids[order]
    refuse_ids(ids, ids < 0, kind, "its number is negative")
    refuse_ids(ids[1:], ids[1:] == ids[:-1], kind, "it is defined twice")
    return ids, order


def present_ids(nodes: IntArray, ids: ArrayLike) -> IntArray:
    """A set that was given as a range may span numbers that no node has."""
    index = find_ids(nodes, ids)
    return nodes[index[index >= 0]]


def refuse_ids(ids: IntArray, faulty: BoolArray, kind: str, problem: str) -> None:
    if faulty.any():
        raise InputError(problem, place=f"{kind} {ids[faulty][0]}", cure="Export the whole model again.")
