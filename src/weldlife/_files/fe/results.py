"""What one or several result files of a model hold."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from weldlife._base.arrays import FloatArray
from weldlife._base.errors import InputError
from weldlife._files.fe.connections import Connection
from weldlife._files.fe.faces import FaceStresses, face_stresses
from weldlife._files.fe.mesh import ShellMesh
from weldlife._files.fe.solids import SolidMesh, nodal_stresses
from weldlife._files.fe.stresses import COMPONENTS, FEStresses

if TYPE_CHECKING:
    import polars as pl


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    """Name the file in an `InputError` that does not yet name one."""
    try:
        yield
    except InputError as error:
        raise error.at(path) from None


@dataclass(frozen=True, eq=False)
class FEResults:
    """The stresses of a finite-element model per load case, and its shells and solids, where known."""

    path: Path
    """The first file read."""
    format: str
    stresses: tuple[FEStresses, ...] = ()
    mesh: ShellMesh | None = None
    skipped: Mapping[str, int] = field(default_factory=dict)
    """How many elements of each type have stresses in the file that were not read."""
    notes: tuple[str, ...] = ()
    """What a user should know about the reading."""
    solids: SolidMesh | None = None
    instances: Mapping[str, int] = field(default_factory=dict)
    """Of a model in instances: what was added to the numbers of each one's nodes and elements."""
    connections: tuple[Connection, ...] = ()
    """Those that the input deck shows."""

    @property
    def load_cases(self) -> tuple[str, ...]:
        """The names of the load cases, in the order of the files."""
        return tuple(case.load_case for case in self.stresses)

    def require_mesh(self) -> ShellMesh:
        """Return the shells, or raise an `InputError` that asks for them."""
        if self.mesh is None or not len(self.mesh):
            raise InputError(
                " ".join(["the file holds no shell mesh.", *self.notes]),
                file=self.path,
                cure="Name the solver's input deck (.inp, .bdf) or .rst file of a shell model as `geometry`."
                + (" For its solids, write `solid_mesh` in place of `shell_mesh`." if self.solids else ""),
            )
        return self.mesh

    def face_stresses(self, elements: ArrayLike | None = None) -> FaceStresses:
        """Return global tensors on both faces of the shells with these indices in the mesh (default: all).

        The stress is taken as linear through the thickness. Raises an `InputError` that asks for what the
        files do not establish.
        """
        (found,) = self._face_stresses([self.stresses], elements)
        return found

    def face_stresses_by_case(self, elements: ArrayLike | None = None) -> Iterator[FaceStresses]:
        """Yield `face_stresses` for one load case after another, each with its own `has_corners` and `gaps`."""
        return self._face_stresses([[case] for case in self.stresses], elements)

    def _face_stresses(
        self, groups: Sequence[Sequence[FEStresses]], elements: ArrayLike | None
    ) -> Iterator[FaceStresses]:
        mesh = self.require_mesh()
        chosen = np.arange(len(mesh)) if elements is None else np.asarray(elements, np.int64)
        with blaming(self.path):
            yield from face_stresses(mesh, groups, chosen)

    def require_solids(self) -> SolidMesh:
        """Return the solids, or raise an `InputError` that asks for them."""
        if not self.solids:
            raise InputError(
                " ".join(["the file holds no solid mesh.", *self.notes]),
                file=self.path,
                cure="Name the solver's input deck (.inp, .bdf) or .rst file of a solid model as `geometry`."
                + (" For its shells, write `shell_mesh` in place of `solid_mesh`." if self.mesh else ""),
            )
        return self.solids

    def solid_stresses(self) -> FloatArray:
        """Return [nodes of `solids`, (xx, yy, zz, xy, yz, zx), load cases] in global axes; NaN for none.

        Values that the elements at a node each give are averaged. A midside node without a value takes the
        mean of its corners. Raises an `InputError` that asks for what the files do not establish.
        """
        solids = self.require_solids()
        try:
            return nodal_stresses(solids, self.stresses)
        except InputError as error:
            problem = " ".join([f"{error.problem}.", *self.notes]) if self.notes else error.problem
            raise InputError(problem, file=self.path, place=error.place, cure=error.cure) from None

    def to_frame(self) -> "pl.DataFrame":
        """Return a row per load case, place and fibre, in the file's own units and axes."""
        import polars as pl

        def frame_of(case: FEStresses) -> pl.DataFrame:
            whole = {name: getattr(case, name) for name in ("element", "node", "integration_point", "layer")}
            real = {"fibre_distance": case.fibre_distance, "fibre_level": case.fibre_level}
            real |= dict(zip(COMPONENTS, case.components.T, strict=True))
            return pl.DataFrame(whole | real, nan_to_null=True).select(
                pl.lit(case.load_case).alias("load_case"),
                *(pl.when(pl.col(name) >= 0).then(pl.col(name)) for name in whole),
                *real,
                pl.lit(case.axes).alias("axes"),
            )

        return pl.concat(
            [frame_of(part) for case in self.stresses for part in (case, case.of_solids) if part is not None]
        )

    def describe(self) -> list[str]:
        """Say in a few lines what the files hold, and what of it was left out."""
        lines = [f"Format: {self.format}"]
        for title, mesh in (("Shell mesh", self.mesh), ("Solid mesh", self.solids)):
            if mesh:
                lines.append(f"{title}: {len(mesh)} elements, {len(mesh.node_ids)} nodes")
        meshed = self.mesh or self.solids
        if not meshed:
            lines.append("Shell mesh: none")
        elif meshed.node_sets:
            lines.append(f"Node sets: {', '.join(meshed.node_sets)}")
        lines += [f"Instance {name}: its numbers plus {n}" for name, n in self.instances.items() if n]
        for case in self.stresses:
            averaged = ", averaged at nodes" if case.averaged else ""
            lines.append(f"Load case {case.load_case!r}: {len(case)} rows, axes {case.axes}{averaged}")
            if case.of_solids:
                lines[-1] += f"; {len(case.of_solids)} rows of solids, axes {case.of_solids.axes}"
        return [*lines, *self.warnings()]

    def warnings(self, *, solids: bool = False) -> list[str]:
        """Return the notes, and the counts of the elements that a reading of shells, or of solids, leaves out."""
        of_solids = bool(self.solids) and (solids or not self.mesh)
        mesh, read = (self.solids, "solids") if of_solids else (self.mesh, "shells")
        counts = {
            f"Elements that are not supported {read}": mesh.unsupported if mesh is not None else {},
            "Elements whose stresses were not read": self.skipped,
        }
        lines = [
            f"{title}: {', '.join(f'{count} {kind}' for kind, count in kinds.items())}"
            for title, kinds in counts.items()
            if kinds
        ]
        return [*lines, *self.notes]
