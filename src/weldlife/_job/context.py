"""What a source of stresses or loads may ask of the job."""

import hashlib
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field, PlainValidator, StrictInt, StrictStr, WithJsonSchema

from weldlife._base.doubt import Doubt
from weldlife._base.errors import InputError, listed, suggestion
from weldlife._base.settings import Settings, validated
from weldlife._catalogue.catalogue import Catalogue, Catalogues

if TYPE_CHECKING:
    from weldlife._files.tables import Table

watcher: ContextVar[Callable[[str, int, int], None] | None] = ContextVar("watcher", default=None)
"""Who is told of the progress of sources."""


class TableFile(Settings):
    """A table with hints on how to read it."""

    file: Path
    sheet: str | None = None
    """The sheet of a workbook."""
    decimal: str | None = None
    """The decimal mark, "." or ",", where the file leaves it open."""
    encoding: str | None = None
    """The code page, such as "cp1252", where the file leaves it open."""
    skip_rows: list[Annotated[StrictInt, Field(ge=1)]] = Field(default=[])
    """Lines of the file or rows of the sheet that are no part of the table, counted from 1."""
    columns: dict[str, StrictStr | StrictInt] = Field(default={})
    """For a name that weldlife knows, the heading that stands for it, or the column's number from 1."""
    ignore: list[StrictStr | StrictInt] = Field(default=[])
    """The headings or numbers of columns that are not to be used."""


def _table_input(source: Any) -> Any:
    if isinstance(source, str | PathLike):
        return TableFile(file=Path(source))
    if isinstance(source, Mapping) and isinstance(source.get("file"), str | PathLike):
        return validated(TableFile, source)
    if isinstance(source, int | float) or source is None:
        raise ValueError("Input should be the name of a file")
    return source


TableInput = Annotated[
    Any,
    PlainValidator(_table_input),
    WithJsonSchema(
        {
            "anyOf": [
                {"type": "string", "description": "The name of a file."},
                {
                    "type": "object",
                    "description": "file, with sheet, columns and so on; or columns as lists.",
                },
            ]
        }
    ),
]
"""An option that is a table: a file, or columns by name, or a data frame. Read it with `Context.table`."""


class Context:
    """The job's files, catalogues and warnings, as a source sees them. A source's tests may make their own."""

    def __init__(self, file: Path | None, *, details: Collection[str] = ()) -> None:
        self.file = file
        """The job file, for messages; None for a job built in Python."""
        self.details = tuple(details)
        """The names of the job's details."""
        self.details_for_any_joint: tuple[str, ...] = ()
        """Those of them that take their joint from the mesh. One such serves the points that nothing assigns."""
        self._catalogues = Catalogues()
        self._place = ""
        self._warnings: list[str] = []
        self._doubts: dict[str, list[Doubt]] = {}
        self._inputs: dict[str, Path] = {}
        self._missing: list[Path] = []
        self._hashes: dict[str, str] = {}
        self._sheets_read: set[tuple[Path, str | None]] = set()
        self._passed_over: dict[tuple[Path, str], None] = {}

    def catalogue(self, catalogue_id: str) -> Catalogue:
        """An installed catalogue, as the job's company catalogues amend it."""
        return self._catalogues[catalogue_id]

    def path(self, name: str | PathLike[str]) -> Path:
        """An input file, relative to the job file. Its hash goes into the results."""
        written = str(name)
        path = (self.file.parent if self.file else Path()) / written
        if not path.exists():
            # A job written on Windows should run elsewhere.
            path = path.parent / path.name.replace("\\", "/")
        if not path.is_file():
            self._missing.append(path)
            beside = sorted(item.name for item in path.parent.glob("*") if item.is_file())
            raise self.error(
                f"there is no file {path}",
                cure=f"Paths are relative to the job file. {suggestion(path.name, beside) if beside else ''}",
            )
        self._inputs[written] = path
        return path

    def table(self, source: Any, key: str, expected: Collection[str] = ()) -> "Table":
        """Read the `TableInput` that stands at `key`. The `expected` columns help to find its header."""
        from weldlife._files.tables import read_table
        from weldlife._files.tables.choosing import names_in, with_columns

        name = f"{self._place}.{key}".lstrip(".")
        if isinstance(source, TableFile):
            hints = source.model_dump(include={"sheet", "decimal", "encoding", "skip_rows"})
            expected = [*expected, *names_in([*source.columns.values(), *source.ignore])]
            path = self.path(source.file)
            table = read_table(path, name=name, expected=expected, **hints)
            self._sheets_read.add((path, table._origin.sheet))
            self._passed_over |= dict.fromkeys((path, sheet) for sheet in table._origin.passed_over)
            return with_columns(table, source.columns, source.ignore)
        return read_table(source, name=name, expected=expected)

    def error(self, problem: str, *, key: str = "", cure: str) -> InputError:
        """An error at a key of the table being read."""
        return InputError(problem, file=self.file, place=f"{self._place}.{key}".strip(".") or None, cure=cure)

    def warn(self, message: str) -> None:
        """Tell the user, once. The warning also stands in the results."""
        text = f"{self._place}: {message}" if self._place else message
        if text not in self._warnings:
            self._warnings.append(text)

    def progress(self, what: str, done: int, total: int) -> None:
        """Say how far a long build has come. On a terminal, the command line shows it as a bar."""
        if show := watcher.get():
            show(what, done, total)

    def warnings(self) -> list[str]:
        """The warnings so far."""
        unread: dict[Path, list[str]] = {}
        for path, sheet in self._passed_over:
            if (path, sheet) not in self._sheets_read:
                unread.setdefault(path, []).append(repr(sheet))
        return self._warnings + [
            f"these sheets of {path.name} hold numbers under no known heading, and are not read: {listed(sheets)}. "
            "If that is meant, name the `sheet` of each table in that file"
            for path, sheets in unread.items()
        ]

    def doubt(self, doubt: Doubt) -> None:
        """Have a doubt weighed: one on the model under every check, one on loads under the checks that use them."""
        self._doubts.setdefault(self._place, []).append(doubt)

    def doubts(self) -> list[Doubt]:
        """The doubts so far."""
        return [doubt for doubts in self._doubts.values() for doubt in doubts]


class JobContext(Context):
    """The engine's side of a context. `companies` and `standards` are the job's files of those."""

    def __init__(
        self,
        file: Path | None,
        *,
        details: Collection[str] = (),
        companies: Sequence[Path] = (),
        standards: Sequence[Path] = (),
    ) -> None:
        super().__init__(file, details=details)
        if file and file.is_file():
            self.path(file.name)
        with self.reading("standards"):
            own = [self.path(path) for path in standards]
        with self.reading("catalogues"):
            self._catalogues = Catalogues([self.path(path) for path in companies], own, quiet=True)
            for warning in self._catalogues.warnings:
                self.warn(warning)

    @property
    def catalogues(self) -> Catalogues:
        return self._catalogues

    @contextmanager
    def reading(self, place: str) -> Iterator[None]:
        """Errors and warnings within the block name this table of the job, such as ``loads.service``."""
        self._place = place
        try:
            yield
        finally:
            self._place = ""

    def doubts_at(self, *places: str) -> list[Doubt]:
        """Those that were raised while these tables of the job were read; "" stands for none."""
        return [doubt for place in places for doubt in self._doubts.get(place, ())]

    def adopt(self, earlier: "JobContext") -> None:
        """Take over what sources told an earlier context, so that they need not run again."""
        self._warnings += earlier._warnings
        self._sheets_read |= earlier._sheets_read
        self._passed_over |= earlier._passed_over
        self._doubts |= {place: list(doubts) for place, doubts in earlier._doubts.items()}

    def paths(self) -> list[Path]:
        """The input files so far, also those that were not there."""
        return [*self._inputs.values(), *self._missing]

    def refuse_input(self, output: Path) -> None:
        """Refuse an output that would replace an input."""
        if output.exists() and any(output.samefile(path) for path in self._inputs.values()):
            raise InputError(
                "is an input of the job, and would be lost", file=output, cure="Choose another name."
            )

    def hashes(self) -> dict[str, str]:
        """The SHA-256 of each input file so far."""
        for name, path in self._inputs.items():
            if name not in self._hashes:
                with path.open("rb") as stream:
                    self._hashes[name] = hashlib.file_digest(stream, "sha256").hexdigest()
        return dict(self._hashes)
