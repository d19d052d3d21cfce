"""One catalogue file."""

import hashlib
import math
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, field_validator, model_validator

from weldlife._base.arrays import Direction
from weldlife._base.settings import Settings, validated
from weldlife._base.standing import Standing
from weldlife._base.toml import parse_toml, read_bytes
from weldlife._catalogue.notch.entry import NotchDetail


class RuleTable(Settings):
    """A formula or decision of a standard that the plugin's code carries out."""

    what: str
    """What it says, in a line."""
    clause: str
    standing: Standing
    source: str = ""
    """Where it was seen. Needed for the standing `sourced`."""

    @model_validator(mode="after")
    def _names_its_source(self) -> "RuleTable":
        if self.standing == "sourced" and not self.source:
            raise ValueError("what is `sourced` must name its `source`")
        return self


class ValueTable(RuleTable):
    """A number of a standard, or a table of numbers."""

    value: Any
    """A number, or lists and tables of numbers, nested at will."""
    unit: str = ""
    standing_of: dict[str, Standing] = Field(default_factory=dict)
    """Cells or rows of another standing, by dotted keys: { "B5.K2" = "recalled" }."""

    @field_validator("value")
    @classmethod
    def _holds_numbers(cls, value: Any) -> Any:
        cells(value)
        return value


def cells(value: Any, keys: tuple[str, ...] = ()) -> dict[tuple[str, ...], float]:
    """The numbers in nested tables and lists, by their keys. A list's keys count from 0."""
    if isinstance(value, dict | list):
        items = value.items() if isinstance(value, dict) else enumerate(value)
        return {path: cell for key, item in items for path, cell in cells(item, (*keys, str(key))).items()}
    if isinstance(value, bool) or not isinstance(value, int | float) or math.isnan(value):
        raise ValueError(f"{value!r} is not a number")
    return {keys: float(value)}


class Borrowing(Settings):
    """Another catalogue's entries, which this standard refers to."""

    catalogue: str
    without: list[str] = Field(default_factory=list)
    """Entries that are not taken."""
    direction: Direction | None = None
    """Take only the classes for this direction, and none of the further keys that the entries set."""
    key: str | None = None
    """The key of a detail that takes those classes here."""
    assumption: str = ""
    """Why the entries are used, if the standard does not itself refer to them. It makes them `assumed`."""


class CatalogueTables(Settings):
    """The content of a catalogue file."""

    format: Literal[1]
    standard: str
    """The id of the standard."""
    values: dict[str, ValueTable] = Field(default_factory=dict)
    rules: dict[str, RuleTable] = Field(default_factory=dict)
    entries: list[NotchDetail] = Field(default_factory=list)
    """Notch details. They are read from the files named details*.toml."""
    borrows: list[Borrowing] = Field(default_factory=list)


@dataclass(frozen=True, eq=False)
class CatalogueFile:
    """A file whose content has changed is another object, so what is made of one may be kept by it."""

    path: Path
    sha256: str
    tables: CatalogueTables


def read_catalogue_file(path: Path) -> CatalogueFile:
    """Read the file anew, so that an edit takes effect at once; only the parsing is cached."""
    return _parsed(path, read_bytes(path))


@lru_cache(maxsize=128)
def _parsed(path: Path, content: bytes) -> CatalogueFile:
    tables = validated(CatalogueTables, parse_toml(content, path), file=path)
    return CatalogueFile(path, hashlib.sha256(content).hexdigest(), tables)
