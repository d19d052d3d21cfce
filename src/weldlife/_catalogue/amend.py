"""Putting a catalogue together: its own files, what it borrows, and a company's changes."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from weldlife._base.errors import InputError, suggestion
from weldlife._base.settings import validated
from weldlife._base.standing import Provision, Value
from weldlife._catalogue.change import Change, NewClasses
from weldlife._catalogue.file import Borrowing, CatalogueFile, cells
from weldlife._catalogue.notch.entries import ENTRY_PREFIX, Entries
from weldlife._catalogue.notch.entry import NotchDetail
from weldlife._catalogue.seen import is_as_seen

Cells = dict[tuple[str, ...], Value]


def amend_values(change: Change, values: Cells, rules: dict[str, Provision]) -> None:
    """Make one change to a catalogue's values and rules."""
    if change.verb == "withdraw":
        raise change.error("only an entry can be withdrawn", "Correct the value instead.")
    if change.verb == "confirm":
        _confirm(change, values, rules)
        return
    try:
        numbers = cells(change.content)
    except ValueError as error:
        raise change.error(str(error), "Give a number, or a table of numbers.") from None
    # A key may itself hold a dot, so known rows are matched by name before a name is split.
    rows = {".".join(path[:depth]): path[:depth] for path in values for depth in range(1, len(path) + 1)}
    start = rows.get(change.name, tuple(change.name.split(".")))
    for keys, number in numbers.items():
        path = (*start, *keys)
        if change.verb == "supply":
            values[path] = _supplied(change, path, number, values, ".".join(path) in rows)
        elif path in values:
            source = f"corrected from {values[path].value:g} by {change.authority}"
            values[path] = replace(values[path], value=number, standing="user", source=source)
        else:
            cure = suggestion(".".join(path), (".".join(known) for known in values))
            raise change.error(f"there is no value {'.'.join(path)}", f"If it is new, use `supply`. {cure}")


def _confirm(change: Change, values: Cells, rules: dict[str, Provision]) -> None:
    if change.seen is not None:
        held = {**rules, **{".".join(path): value for path, value in values.items()}}.get(change.name)
        if held is None or not is_as_seen(held, change.seen):
            return
    source = f"confirmed by {change.authority}"
    paths = [path for path in values if f"{'.'.join(path)}.".startswith(f"{change.name}.")]
    if not paths and change.name not in rules:
        names = [*rules, *dict.fromkeys(path[0] for path in values), *(".".join(path) for path in values)]
        raise change.error("there is no such value or rule", suggestion(change.name, names))
    for path in paths:
        if values[path].standing != "user":
            values[path] = replace(values[path], standing="user", source=source)
    if change.name in rules:
        rules[change.name] = replace(rules[change.name], standing="user", source=source)


def _supplied(change: Change, path: tuple[str, ...], number: float, values: Cells, exists: bool) -> Value:
    if exists or any(path[:depth] in values for depth in range(1, len(path))):
        raise change.error(f"the catalogue already has {'.'.join(path)}", "To change it, use `correct`.")
    sibling = next((value for known, value in values.items() if known[0] == path[0]), None)
    return Value(
        name=f"{change.catalogue}/{'.'.join(path)}",
        what=f"{sibling.what.rpartition(' (')[0]} ({', '.join(path[1:])})" if sibling else ".".join(path),
        value=number,
        unit=sibling.unit if sibling else "",
        clause=sibling.clause if sibling else change.file.name,
        standing="user",
        source=f"supplied by {change.authority}",
    )


def gather_entries(
    catalogue_id: str,
    files: Sequence[CatalogueFile],
    changes: Sequence[Change],
    lend: Callable[[str], Entries],
) -> Entries:
    """The entries of one catalogue. `lend` gives those of another."""
    lenders = tuple(lend(borrowing.catalogue) for file in files for borrowing in file.tables.borrows)
    if changes:
        return _gathered(catalogue_id, files, lenders, changes)
    return _unamended(catalogue_id, tuple(files), lenders)


def _gathered(
    catalogue_id: str,
    files: Sequence[CatalogueFile],
    lenders: Sequence[Entries],
    changes: Sequence[Change] = (),
) -> Entries:
    entries: dict[str, NotchDetail] = {}
    origins: dict[str, str] = {}
    lent = {lender.catalogue: lender for lender in lenders}
    for file in files:
        found = [(entry, "") for entry in file.tables.entries]
        for borrowing in file.tables.borrows:
            found += _borrowed(borrowing, lent[borrowing.catalogue], catalogue_id)
        for entry, origin in found:
            if entry.id in entries:
                raise InputError(f"the entry '{entry.id}' stands twice", file=file.path, cure="Rename one.")
            entries[entry.id], origins[entry.id] = entry, origin
    for change in changes:
        entry_id = change.name.removeprefix(ENTRY_PREFIX)
        _amend_entry(change, entry_id, entries)
        origins.pop(entry_id, None)
    return Entries(
        catalogue_id, entries.values(), {name: lender for name, lender in origins.items() if lender}
    )


_unamended = lru_cache(maxsize=64)(_gathered)


def _borrowed(borrowing: Borrowing, lent: Entries, borrower: str) -> Iterator[tuple[NotchDetail, str]]:
    for entry in (item for item in lent if item.id not in borrowing.without):
        update: dict[str, object] = {}
        if borrowing.direction:
            if borrowing.direction not in entry.directions:
                continue
            cases = [case.model_copy(update={"sets": {}}) for case in entry.cases]
            update = {"directions": [borrowing.direction], "key": borrowing.key, "sets": {}, "cases": cases}
        if borrowing.assumption:
            update |= {"standing": "assumed", "source": borrowing.assumption}
        # The lender's editions are not the borrower's.
        borrowed = entry.model_copy(update={**update, "editions": []})
        yield borrowed, borrower if borrowing.assumption else lent.origin(entry)


def _amend_entry(change: Change, entry_id: str, entries: dict[str, NotchDetail]) -> None:
    if change.verb == "supply":
        raise change.error("`supply` is for numbers", "Add a new entry under [[amendments.entries]].")
    if change.verb == "entries":
        if entry_id in entries:
            raise change.error("this entry exists", "Choose another id, or change it with `correct`.")
        entries[entry_id] = change.content.model_copy(update={"source": f"added by {change.authority}"})
    elif change.seen is not None and not (entry_id in entries and is_as_seen(entries[entry_id], change.seen)):
        # A confirmation lapses. A correction that lapsed would bring back a class which was found wrong.
        if change.verb == "correct":
            raise change.error(
                "the entry has changed since it was corrected",
                "Clear this row, and check the entry again in a new checklist from `weldlife confirm`.",
            )
    elif entry_id not in entries:
        raise change.error("there is no such entry", suggestion(entry_id, entries))
    elif change.verb == "withdraw":
        _withdraw(entry_id, entries)
    elif change.verb == "correct":
        entries[entry_id] = _corrected(change, entries[entry_id])
    elif entries[entry_id].standing != "user":
        update = {"standing": "user", "source": f"confirmed by {change.authority}"}
        entries[entry_id] = entries[entry_id].model_copy(update=update)


def _withdraw(entry_id: str, entries: dict[str, NotchDetail]) -> None:
    """Remove an entry. What improved on it now improves on what it did."""
    gone = entries.pop(entry_id)
    for other in list(entries.values()):
        improves = [
            name for item in other.improves for name in (gone.improves if item == entry_id else [item])
        ]
        overlaps = [item for item in other.overlaps if item != entry_id]
        entries[other.id] = other.model_copy(update={"improves": improves, "overlaps": overlaps})


def _with_classes(entry: NotchDetail, new: NewClasses) -> NotchDetail:
    key, classes = "aluminium" if new.aluminium else "notch_class", iter(new.classes)
    cases = [
        case if getattr(case, key) is None else case.model_copy(update={key: next(classes)})
        for case in entry.cases
    ]
    return entry.model_copy(update={"cases": cases} if cases else {key: next(classes)})


def _corrected(change: Change, entry: NotchDetail) -> NotchDetail:
    if isinstance(change.content, NewClasses):
        update = {"standing": "user", "source": f"corrected by {change.authority}"}
        return _with_classes(entry, change.content).model_copy(update=update)
    if not isinstance(change.content, dict) or "id" in change.content:
        raise change.error(
            "an entry is corrected key by key, id aside", "Write, for example, { class = 71 }."
        )
    table = entry.model_dump(by_alias=True, exclude_none=True, exclude={"standard"})
    if change.content.keys() & {"class", "cases"}:
        # The aluminium class goes too: it was not checked with the new one.
        table = {key: value for key, value in table.items() if key not in ("class", "cases", "aluminium")}
    table |= {**change.content, "standing": "user", "source": f"corrected by {change.authority}"}
    place = f'{change.place}."{change.catalogue}/{change.name}"'
    return validated(NotchDetail, table, file=change.file, place=place)
