"""The values and rules of one standard, and the library of all standards' catalogues."""

import copy
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path

from weldlife._base.bundled import bundled_folder
from weldlife._base.errors import InputError, WeldlifeWarning, suggestion
from weldlife._base.registry import registry
from weldlife._base.standing import Provision, Value
from weldlife._catalogue.amend import amend_values, gather_entries
from weldlife._catalogue.change import Change
from weldlife._catalogue.company import is_checklist, read_company_catalogue
from weldlife._catalogue.declared.declaration import Declaration, read_declaration
from weldlife._catalogue.file import CatalogueFile, ValueTable, cells, read_catalogue_file
from weldlife._catalogue.notch.entries import ENTRY_PREFIX, Entries
from weldlife._catalogue.notch.entry import NotchDetail


@dataclass(frozen=True)
class CatalogueFolder:
    """What the `weldlife_catalogues` hook returns: a folder whose TOML files make one catalogue."""

    id: str
    path: Path


def bundled_catalogue(catalogue_id: str) -> CatalogueFolder:
    """A catalogue that ships with weldlife."""
    return CatalogueFolder(catalogue_id, bundled_folder("catalogues", catalogue_id))


class Catalogue:
    """The values and rules of one standard. Later files replace the cells of earlier ones."""

    def __init__(
        self, catalogue_id: str, files: Sequence[CatalogueFile], changes: Sequence[Change] = ()
    ) -> None:
        self.id = catalogue_id
        self._values: dict[tuple[str, ...], Value] = {}
        self._rules: dict[str, Provision] = {}
        for file in files:
            for name, rule in file.tables.rules.items():
                self._rules[name] = Provision(name=f"{self.id}/{name}", **vars(rule))
            for name, table in file.tables.values.items():
                for keys, number in cells(table.value).items():
                    self._values[(name, *keys)] = self._cell(name, keys, number, table)
        for change in changes:
            amend_values(change, self._values, self._rules)
        self._keys: dict[tuple[str, ...], dict[str, None]] = {}
        for path in self._values:
            for depth, key in enumerate(path):
                self._keys.setdefault(path[:depth], {})[key] = None

    def _cell(self, name: str, keys: tuple[str, ...], number: float, table: ValueTable) -> Value:
        rows = (".".join(keys[:depth]) for depth in range(len(keys), 0, -1))
        standing = next((table.standing_of[row] for row in rows if row in table.standing_of), table.standing)
        return Value(
            name=f"{self.id}/{'.'.join((name, *keys))}",
            what=f"{table.what} ({', '.join(keys)})" if keys else table.what,
            value=number,
            unit=table.unit,
            clause=table.clause,
            standing=standing,
            source=table.source if standing in (table.standing, "sourced") else "",
        )

    def value(self, name: str, *keys: str) -> Value:
        """A number, or a cell of a table. A missing one is asked of the user by name."""
        path = (name, *keys)
        if (found := self._values.get(path)) is not None:
            return found
        depth = next((n for n in range(len(path)) if path[n] not in self.keys(*path[:n])), len(path) - 1)
        raise InputError(
            f"the catalogue {self.id} has no value for {'.'.join(path)}",
            cure=f"{suggestion(path[depth], self.keys(*path[:depth]))} A company catalogue can supply it.",
        )

    def has(self, name: str, *keys: str) -> bool:
        """Whether that number is known."""
        return (name, *keys) in self._values

    def keys(self, *path: str) -> list[str]:
        """The keys of a table or of one of its rows; with no path, the names of all values."""
        return list(self._keys.get(path, ()))

    def row(self, name: str, *keys: str) -> dict[str, Value]:
        """The numbers of a list, or of a table's row, by key."""
        return {key: self.value(name, *keys, key) for key in self.keys(name, *keys)}

    def rule(self, name: str) -> Provision:
        """The clause and standing of a formula or decision."""
        if name not in self._rules:
            raise InputError(
                f"the catalogue {self.id} has no rule {name}", cure=suggestion(name, self._rules)
            )
        return self._rules[name]

    def provisions(self) -> list[Provision]:
        """Every rule and value."""
        return [*self._rules.values(), *self._values.values()]


_unamended = lru_cache(maxsize=64)(Catalogue)


@lru_cache(maxsize=1024)
def provision_named(catalogue: Catalogue, name: str) -> Provision:
    """A value or a rule. A table of values, or a dotted row of it, stands for its first cell."""
    path = name.split(".") if catalogue.keys(name.partition(".")[0]) else [name]
    while not catalogue.has(*path) and (keys := catalogue.keys(*path)):
        path.append(keys[0])
    return catalogue.value(*path) if catalogue.has(*path) else catalogue.rule(name)


def with_number(catalogue: Catalogue, name: str, number: float) -> Catalogue:
    """A copy in which the value of that full name is another, to see what it does."""
    other = copy.copy(catalogue)
    other._values = {
        path: replace(value, value=number) if value.name == name else value
        for path, value in catalogue._values.items()
    }
    return other


def _installed_and(own: Sequence[Declaration]) -> dict[str, CatalogueFolder | Declaration]:
    """A standard that is declared in a file brings its catalogue with it."""
    standards = registry.offered("standards")
    sources = registry.offered("catalogues")
    for name, standard in standards.items():
        if isinstance(declaration := getattr(standard, "declaration", None), Declaration):
            sources[name] = declaration
    owners = dict.fromkeys([*standards, *sources], "an installed standard or catalogue")
    for declaration in own:
        if declaration.tables.id in owners:
            problem = f"'{declaration.id}' is the id of {owners[declaration.id]}"
            cure = (
                "Choose an id of your own. To change an installed standard's values, use a company catalogue."
            )
            raise InputError(problem, file=declaration.path, place="id", cure=cure)
        sources[declaration.id], owners[declaration.id] = declaration, f"{declaration.path} too"
    return dict(sorted(sources.items()))


class Catalogues:
    """The installed catalogues under a job's company catalogues, each read on first use."""

    def __init__(
        self, overlays: Sequence[Path] = (), standards: Sequence[Path] = (), *, quiet: bool = False
    ) -> None:
        """`standards` are the files of a job's own. If `quiet`, the caller passes the `warnings` on."""
        self.own = list(dict.fromkeys(map(read_declaration, standards)))
        self._folders = _installed_and(self.own)
        self._companies = [read_company_catalogue(path) for path in overlays]
        self._changes = [change for company in self._companies for change in company.changes]
        self._loaded: dict[str, Catalogue] = {}
        self._entries: dict[str, Entries] = {}
        self._hashes: dict[str, str] = {}
        # A misspelt name is an error now, not on the day when some job first needs that standard.
        for change in self._changes:
            if change.catalogue not in self._folders:
                raise change.error("there is no such catalogue", suggestion(change.catalogue, self._folders))
            _ = self.entries(change.catalogue) if change.is_for_entry else self[change.catalogue]
        self.warnings = list(self._without_effect())
        for warning in () if quiet else self.warnings:
            warnings.warn(warning, WeldlifeWarning, stacklevel=2)

    def _without_effect(self) -> Iterator[str]:
        for company in self._companies:
            if is_checklist(company.path) and not company.changes:
                yield f"{company.path.name} has no answers, so it confirms nothing. Was it saved?"
        for change in (item for item in self._changes if item.verb == "confirm" and item.seen is not None):
            held = self.find(change.full_name)
            if held is None:
                why = "there is no single value, rule or entry of that name"
            elif held.standing == "user":
                continue
            elif isinstance(held, Value):
                seen = change.seen if isinstance(change.seen, str) else f"{change.seen:.13g}"
                why = f"it was for {seen}, and this release has {held.value:.13g}"
            else:
                why = "this release has changed it"
            yield (
                f"the confirmation of {change.full_name} in {change.file.name} ({change.place}) has lapsed: {why}. "
                "Check it again with `weldlife confirm`, or remove the confirmation."
            )

    def find(self, full_name: str) -> Provision | NotchDetail | None:
        """The value, rule or entry that results name so."""
        catalogue_id, _, name = full_name.partition("/")
        if catalogue_id not in self._folders:
            return None
        if name.startswith(ENTRY_PREFIX):
            return next((e for e in self.entries(catalogue_id) if ENTRY_PREFIX + e.id == name), None)
        return next((item for item in self[catalogue_id].provisions() if item.name == full_name), None)

    def put_number(self, full_name: str, number: float) -> None:
        """Change a value, to see what it does."""
        catalogue_id = full_name.partition("/")[0]
        self._loaded[catalogue_id] = with_number(self[catalogue_id], full_name, number)

    def ids(self) -> list[str]:
        return list(self._folders)

    def amended(self) -> list[str]:
        """The ids of those that a company catalogue changes."""
        return sorted({change.catalogue for change in self._changes})

    def __getitem__(self, catalogue_id: str) -> Catalogue:
        if catalogue_id not in self._loaded:
            changes = [c for c in self._changes if c.catalogue == catalogue_id and not c.is_for_entry]
            files = tuple(self._read(catalogue_id, details=False))
            self._loaded[catalogue_id] = (
                Catalogue(catalogue_id, files, changes) if changes else _unamended(catalogue_id, files)
            )
        return self._loaded[catalogue_id]

    def entries(self, catalogue_id: str) -> Entries:
        """The notch details of a standard; none, if it has no catalogue."""
        return self._gather(catalogue_id, ())

    def _gather(self, catalogue_id: str, borrowers: tuple[str, ...]) -> Entries:
        if catalogue_id in borrowers:
            raise InputError(f"the catalogue {catalogue_id} borrows from itself", cure="Break the circle.")
        if catalogue_id not in self._entries:
            self._entries[catalogue_id] = gather_entries(
                catalogue_id,
                self._read(catalogue_id, details=True) if catalogue_id in self._folders or borrowers else [],
                [
                    change
                    for change in self._changes
                    if change.catalogue == catalogue_id and change.is_for_entry
                ],
                lambda lender: self._gather(lender, (*borrowers, catalogue_id)),
            )
        return self._entries[catalogue_id]

    def _read(self, catalogue_id: str, *, details: bool) -> list[CatalogueFile]:
        if catalogue_id not in self._folders:
            raise InputError(
                f"there is no catalogue '{catalogue_id}'", cure=suggestion(catalogue_id, self._folders)
            )
        if isinstance(source := self._folders[catalogue_id], Declaration):
            files = source.catalogue_files(details=details)
        else:
            paths = sorted(source.path.glob("*.toml"))
            files = [
                read_catalogue_file(path) for path in paths if path.name.startswith("details") == details
            ]
        for file in files:
            if not details and (file.tables.entries or file.tables.borrows):
                raise InputError(
                    "entries are read only from files named details*.toml", file=file.path, cure="Move them."
                )
            self._hashes[f"{catalogue_id}/{file.path.name}"] = file.sha256
        return files

    def hashes(self) -> dict[str, str]:
        """The SHA-256 of each file that was read."""
        companies = {f"company {n}/{c.path.name}": c.sha256 for n, c in enumerate(self._companies, start=1)}
        return dict(sorted(self._hashes.items())) | companies
