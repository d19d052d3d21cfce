"""From the description of a weld to its classes, with the reasons."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from weldlife._base.arrays import Direction
from weldlife._catalogue.notch.choice import Choice, Classification, Upgrade
from weldlife._catalogue.notch.conditions import describe, holds
from weldlife._catalogue.notch.entries import Entries
from weldlife._catalogue.notch.entry import NotchClass, NotchDetail
from weldlife._catalogue.notch.facts import with_unit
from weldlife._catalogue.notch.regions import Box, Space
from weldlife._catalogue.notch.rows import (
    ANSWERS_KEPT,
    NO_CLASS,
    Question,
    Row,
    Strength,
    Weld,
    family_conditions,
    in_edition,
    named_rows,
    prevailing,
    ranked,
    space_of,
    strengths_of,
    unranked_rows,
)

_REGIONS_TRIED = 4


def _by_number(key: str, table: Mapping[str, Any]) -> float | None:
    return None if isinstance(table[key], str) else float(table[key])


def classify(
    entries: Entries, weld: Weld, *, named: Sequence[str] = (), strength: Strength = _by_number
) -> Classification:
    """Give each key the lowest class that the missing facts leave possible.

    `named` entries take the place of the search for the keys that they cover. `strength` ranks the classes.
    """
    vouched = [entries[entry_id] for entry_id in named]
    choices = {}
    for key, direction in entries.keys.items():
        question = Question.of(entries, weld, key)
        for_key = [entry for entry in vouched if key in entry.class_keys()]
        if chosen := [entry for entry in for_key if weld.section in entry.stress_in]:
            choices[key] = _choose_named(_empty(entries, key), chosen, entries, weld, strength)
        elif rows := unranked_rows(question):
            choices[key] = _derived(question, strengths_of(rows, key, strength))
        else:
            choices[key] = _empty(entries, key, _not_covered(entries, weld, direction, for_key))
    return Classification(choices)


def _empty(entries: Entries, key: str, problem: str = "") -> Choice:
    return Choice(key=key, direction=entries.keys[key], governs=entries.settings_of(key), problem=problem)


@lru_cache(maxsize=ANSWERS_KEPT)
def _derived(question: Question, strengths: tuple[float | None, ...]) -> Choice:
    """Most details of a job differ only in facts that the entries for one key do not read."""
    entries, weld, rows = question.entries, question.weld, ranked(unranked_rows(question), strengths)
    return _choose(_empty(entries, question.key), rows, entries, weld, space_of(rows, weld))


def _not_covered(entries: Entries, weld: Weld, direction: Direction, elsewhere: Sequence[NotchDetail]) -> str:
    if elsewhere:
        return f"entry {elsewhere[0].id} is for the stress in the {elsewhere[0].stress_in[0]}"
    if weld.joint is None:
        return f"no named entry is for {direction} stress, and no joint is described"
    if not any(in_edition(entry, weld) for entry in entries):
        return f"the catalogue has no entries for the edition {weld.edition}"
    return (
        f"no entry covers {direction} {weld.concept} stress in the {weld.section} "
        f"of this {weld.metal} {weld.joint}"
    )


def _choose_named(
    empty: Choice, chosen: Sequence[NotchDetail], entries: Entries, weld: Weld, strength: Strength
) -> Choice:
    rows = named_rows(chosen, weld, empty.key, strength)
    choice = _choose(empty, rows, entries, weld, space_of(rows, weld, within_family=False))
    breaches = tuple(f"entry {entry.id}: {text}" for entry in chosen for text in _departures(entry, weld))
    if choice.entry is None:
        ids = ", ".join(entry.id for entry in chosen)
        return replace(
            choice, named=True, breaches=breaches, problem=f"entry {ids} has no class for this weld"
        )
    unshown = [describe(name, test) for name, test in choice.entry.when.items() if name not in weld.known]
    return replace(choice, named=True, breaches=breaches, requirements=(*unshown, *choice.requirements))


def _departures(entry: NotchDetail, weld: Weld) -> Iterator[str]:
    if weld.concept not in entry.concepts:
        yield f"it is for {' or '.join(entry.concepts)} stress, not {weld.concept} stress"
    if not in_edition(entry, weld):
        yield f"it is for the edition {' or '.join(entry.editions)}, not {weld.edition}"
    family = family_conditions(entry, weld.joint) if weld.joint else {}
    if family is None:
        yield f"it is for the joint {' or '.join(entry.joints)}, not {weld.joint}"
    for conditions in (family or {}, entry.when, entry.limits):
        yield from weld.breaches(conditions)


def _choose(empty: Choice, rows: Sequence[Row], entries: Entries, weld: Weld, space: Space) -> Choice:
    boxes: dict[Row | None, list[Box]] = {}
    winners = {
        numbers: prevailing([rows[number] for number in numbers], entries)
        for numbers in {region.rows for region in space.regions}
    }
    for region in space.regions:
        boxes.setdefault(winners[region.rows], []).append(region.box)
    classed = [row for row in rows if row in boxes and row.strength > NO_CLASS]
    unclassed = [row for row in boxes if row is None or row.strength == NO_CLASS]
    if not classed:
        return replace(empty, excluded=True, problem="; ".join(dict.fromkeys(map(_why_no_class, unclassed))))
    row = min(classed, key=lambda item: (item.strength, bool(item.gap), len(item.lacks)))
    limits = row.entry.limits.items()
    unshown = [
        describe(name, test) for name, test in limits if name not in weld.known and weld.could_have(name)
    ]
    provision = entries.provision(row.entry)
    conditions = [*row.tests, *row.entry.when.items()]
    elsewhere = [box for item in classed for box in boxes[item]]
    return replace(
        empty,
        notch_class=row.notch_class,
        problem=f"entry {row.entry.id} needs {' and '.join(row.lacks)} among the facts" if row.lacks else "",
        lacks=row.lacks,
        entry=row.entry,
        provision=replace(provision, standing="assumed")
        if row.gap and row.entry.standing != "user"
        else provision,
        strength=row.strength if row.strength >= 0 else None,
        dressed=any(name == "dressing" and not holds(test, "none") for name, test in conditions),
        in_gap=bool(row.gap),
        sets=row.sets,
        candidates=tuple((item.notch_class, item.sets) for item in classed),
        reasons=tuple(_reasons(row, weld)),
        requirements=(*row.entry.requirements, *unshown),
        upgrades=_upgrades(row, rows, boxes, space, weld),
        cautions=tuple(
            f"if {', '.join(space.describe(box).values())}: {_why_no_class(item)}"
            for item in unclassed
            for box in space.summarised(boxes[item], elsewhere)
        ),
    )


def _why_no_class(row: Row | None) -> str:
    if row is None:
        return "no entry covers these facts"
    if row.notch_class is None:
        return row.entry.gap
    return f"outside the limits of entry {row.entry.id} ({'; '.join(row.breaches)})"


def _reasons(row: Row, weld: Weld) -> Iterator[str]:
    if row.gap:
        yield f"gap: {row.gap}"
    for name, condition in row.tests:
        text = describe(name, condition)
        if name not in weld.known:
            yield f"{text} (not ruled out)"
        elif text.endswith(f"= {with_unit(name, weld.known[name])}"):
            yield text
        else:
            yield f"{text} (is {with_unit(name, weld.known[name])})"
    if row.is_fallback:
        yield "no other case of the entry is shown to apply"


def _upgrades(
    lowest: Row, rows: Sequence[Row], boxes: Mapping[Row | None, Sequence[Box]], space: Space, weld: Weld
) -> tuple[Upgrade, ...]:
    simplest: dict[NotchClass, Upgrade] = {}
    for number, row in enumerate(rows):
        if row not in boxes or row.strength <= lowest.strength or row.notch_class is None:
            continue
        worse = [box for other in boxes if not other or other.strength < row.strength for box in boxes[other]]
        worse += [region.box for region in space.regions if number not in region.rows]
        tried = sorted(boxes[row], key=space.count_facts)[:_REGIONS_TRIED]
        needs = space.describe(min((space.widened(box, worse) for box in tried), key=space.count_facts))
        rival = simplest.get(row.notch_class)
        if rival is None or (row.strength, -len(needs)) > (rival.strength, -len(rival.needs)):
            simplest[row.notch_class] = Upgrade(
                notch_class=row.notch_class,
                entry=row.entry.id,
                strength=row.strength,
                needs=tuple(needs.values()),
                facts=weld.lacks(list(needs)),
            )
    return tuple(sorted(simplest.values(), key=lambda upgrade: upgrade.strength))
