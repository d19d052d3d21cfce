"""The rows of a catalogue that could apply to a weld, and which of several prevails."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, cached_property, lru_cache
from typing import Any, Literal, TypeAlias

from weldlife._base.arrays import Concept, Site
from weldlife._catalogue.notch.conditions import Condition, describe, holds
from weldlife._catalogue.notch.entries import Entries
from weldlife._catalogue.notch.entry import Case, NotchClass, NotchDetail, Section
from weldlife._catalogue.notch.facts import CONTEXT_FACTS, Facts, FactValue, operands, with_derived, with_unit
from weldlife._catalogue.notch.joints import JOINTS, THROUGH_PLATE, implied
from weldlife._catalogue.notch.regions import Space

Strength: TypeAlias = Callable[[str, Mapping[str, Any]], float | None]
"""Ranks classes. From a key, and a standard's table in a detail that holds it: a range in MPa, if known."""

NO_CLASS = -math.inf
UNKNOWN_STRENGTH = -1.0
ANSWERS_KEPT = 2048


@dataclass(frozen=True, kw_only=True)
class Weld:
    """What is known of a weld at a point."""

    joint: str | None = None
    facts: Facts = field(default_factory=dict)
    thickness: float | None = None
    yield_strength: float | None = None
    concept: Concept = "nominal"
    site: Site = "toe"
    metal: Literal["steel", "aluminium"] = "steel"
    edition: str | None = None

    @property
    def section(self) -> Section:
        return "throat" if self.site == "throat" else "plate"

    @cached_property
    def known(self) -> dict[str, FactValue]:
        context = {name: getattr(self, name) for name in CONTEXT_FACTS if getattr(self, name) is not None}
        return with_derived({**implied(self.joint, self.facts), **context})

    def could_have(self, name: str) -> bool:
        """Whether the fact belongs to the weld's family."""
        return self.joint is None or _belongs(name, self.joint)

    def allows(self, tests: Iterable[tuple[str, Condition]]) -> bool:
        """Whether no known fact fails its test."""
        known = self.known
        return all(holds(condition, known[name]) for name, condition in tests if name in known)

    def lacks(self, names: Sequence[str]) -> tuple[str, ...]:
        """The facts to give so that all these are known."""
        parts = (part for name in names if name not in self.known for part in operands(name))
        return tuple(dict.fromkeys(part for part in parts if part not in self.known))

    def breaches(self, conditions: Mapping[str, Condition]) -> list[str]:
        return [
            f"it needs {describe(name, condition)}, not {with_unit(name, self.known[name])}"
            for name, condition in conditions.items()
            if name in self.known and not holds(condition, self.known[name])
        ]


@cache
def _belongs(name: str, joint: str) -> bool:
    family = JOINTS[joint]
    return all(part in (*family.facts, *family.fixed, *CONTEXT_FACTS) for part in operands(name))


@dataclass(frozen=True, eq=False)
class Row:
    """An entry, or one of its cases, as it stands for one weld."""

    entry: NotchDetail
    case: Case | None
    tests: Sequence[tuple[str, Condition]]
    notch_class: NotchClass | None
    sets: Mapping[str, Any]
    lacks: tuple[str, ...]
    """Missing facts without which the class cannot be used."""
    breaches: Sequence[str]
    strength: float

    @property
    def is_fallback(self) -> bool:
        return self.case is not None and not self.case.when

    @property
    def gap(self) -> str:
        return (self.case.gap if self.case else "") or self.entry.gap


def family_conditions(entry: NotchDetail, joint: str) -> dict[str, Condition] | None:
    """What it takes for the entry to cover this family; None if it never does."""
    own = joint in entry.joints
    if "plate" not in JOINTS[joint].facts:
        return {} if own else None
    through = THROUGH_PLATE in entry.joints
    if own == through:
        return {} if own else None
    return {"plate": "abutting" if own else "through"}


def in_edition(entry: NotchDetail, weld: Weld) -> bool:
    return not entry.editions or weld.edition is None or weld.edition in entry.editions


@dataclass(frozen=True)
class Question:
    """What a weld asks of the entries for one key. Two are equal if the welds differ in nothing that those read."""

    entries: Entries
    key: str
    _read: tuple[object, ...]
    weld: Weld = field(compare=False)

    @classmethod
    def of(cls, entries: Entries, weld: Weld, key: str) -> "Question":
        facts = map(weld.known.get, entries.facts_read(weld.joint, key) if weld.joint else ())
        return cls(
            entries, key, (weld.joint, weld.site, weld.concept, weld.metal, weld.edition, *facts), weld
        )


def derived_rows(entries: Entries, weld: Weld, key: str, strength: Strength) -> list[Row]:
    """The rows that the weld's description does not rule out."""
    rows = unranked_rows(Question.of(entries, weld, key))
    return ranked(rows, strengths_of(rows, key, strength))


@lru_cache(maxsize=ANSWERS_KEPT)
def unranked_rows(question: Question) -> tuple[Row, ...]:
    """The same before their strengths are known, which depend on the check and the thickness."""
    weld = question.weld
    rows: list[Row] = []
    if weld.joint is None:
        return ()
    for entry in question.entries.for_joint(weld.joint, question.key):
        if weld.section not in entry.stress_in or weld.concept not in entry.concepts:
            continue
        family = family_conditions(entry, weld.joint)
        if family is None or not in_edition(entry, weld):
            continue
        tests = [*family.items(), *entry.when.items()]
        if weld.allows(tests) and all(weld.could_have(name) for name, _ in tests):
            found = _rows(entry, weld, tests, weld.breaches(entry.limits))
            rows += (row for row in found if all(weld.could_have(name) for name, _ in row.tests))
    return tuple(rows)


def named_rows(named: Sequence[NotchDetail], weld: Weld, key: str, strength: Strength) -> list[Row]:
    """The rows of entries that the user vouches for: only their cases are left to choose."""
    usable = (entry for entry in named if in_edition(entry, weld))
    rows = [row for entry in usable for row in _rows(entry, weld, [], [])]
    return ranked(rows, strengths_of(rows, key, strength))


def strengths_of(rows: Iterable[Row], key: str, strength: Strength) -> tuple[float | None, ...]:
    """None for a row without a usable class, or whose class has no known strength."""
    return tuple(
        None if row.strength == NO_CLASS or row.lacks else strength(key, {**row.sets, key: row.notch_class})
        for row in rows
    )


def ranked(rows: Iterable[Row], strengths: Iterable[float | None]) -> list[Row]:
    pairs = zip(rows, strengths, strict=True)
    return [row if strength is None else replace(row, strength=strength) for row, strength in pairs]


def _rows(
    entry: NotchDetail, weld: Weld, shared: list[tuple[str, Condition]], breaches: list[str]
) -> Iterator[Row]:
    known = weld.known
    lacks = weld.lacks(list(entry.passes.values()))
    passed = {target: known[name] for target, name in entry.passes.items() if name in known}
    cases: Sequence[Case | None] = entry.cases or [None]
    for case in cases:
        if case and not weld.allows(case.when.items()):
            continue
        tests = [*shared, *(case.when.items() if case else ())]
        giver = case or entry
        notch_class = giver.aluminium if weld.metal == "aluminium" else giver.notch_class
        if notch_class is None and giver.notch_class is not None:
            continue
        sets = {**entry.sets, **(case.sets if case else {}), **passed}
        rank = NO_CLASS if notch_class is None or breaches else UNKNOWN_STRENGTH
        yield Row(entry, case, tests, notch_class, sets, lacks, breaches, rank)


def space_of(rows: Sequence[Row], weld: Weld, *, within_family: bool = True) -> Space:
    """The regions into which these rows split the weld's missing facts."""
    open_tests = [[test for test in row.tests if test[0] not in weld.known] for row in rows]
    return Space(open_tests, JOINTS[weld.joint] if weld.joint and within_family else None)


def in_force(applying: Sequence[Row]) -> list[Row]:
    """The rows that apply, less fallback cases and declared gaps that are not needed."""
    specific = {row.entry.id for row in applying if not row.is_fallback}
    rows = [row for row in applying if not (row.is_fallback and row.entry.id in specific)]
    regular = [row for row in rows if not row.entry.gap]
    first = regular or [row for row in rows if row.notch_class is not None] or rows
    ids = {row.entry.id for row in first}
    return [row for row in rows if row in first or ids.intersection(row.entry.overlaps)]


def contenders(applying: Sequence[Row], entries: Entries) -> list[Row]:
    """The rows in force, less those that give way to a higher one through `improves`."""
    rows = in_force(applying)

    def gives_way(row: Row, other: Row) -> bool:
        if entries.improves(other.entry, row.entry) and other.strength >= row.strength:
            return True
        return entries.improves(row.entry, other.entry) and other.strength > row.strength

    return [row for row in rows if not any(gives_way(row, other) for other in rows)] or rows


def prevailing(applying: Sequence[Row], entries: Entries) -> Row | None:
    """Of rows that all apply, the one that gives the class: the lowest that does not give way."""
    return min(contenders(applying, entries), key=lambda row: row.strength, default=None)
