"""The entries of one catalogue."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from weldlife._base.arrays import DIRECTIONS, Direction
from weldlife._base.errors import InputError, suggestion
from weldlife._base.standing import Provision
from weldlife._catalogue.notch.entry import NotchClass, NotchDetail, Setting
from weldlife._catalogue.notch.facts import operands
from weldlife._catalogue.notch.joints import JOINTS, THROUGH_PLATE

ENTRY_PREFIX = "entry."


class Entries:
    """Entries by id. `origins` has each borrowed entry, with the catalogue that answers for it."""

    def __init__(
        self, catalogue: str, entries: Iterable[NotchDetail], origins: Mapping[str, str] | None = None
    ) -> None:
        self.catalogue = catalogue
        self._by_id = {entry.id: entry for entry in entries}
        self._origins = dict(origins or {})
        self._improved = {entry_id: self._all_improved_by(entry_id) for entry_id in self._by_id}
        keys = {key: direction for entry in self for key, direction in entry.class_keys().items()}
        self.keys: dict[str, Direction] = dict(sorted(keys.items(), key=lambda k: DIRECTIONS.index(k[1])))
        """The keys of a detail to which some entry gives a class, each with its direction."""
        self._by_key = {key: [entry for entry in self if key in entry.class_keys()] for key in keys}
        self._by_joint: dict[tuple[str, str], list[NotchDetail]] = {}
        self._facts_read: dict[tuple[str, str], list[str]] = {}
        self._settings = {key: _settings(entries) for key, entries in self._by_key.items()}

    def __iter__(self) -> Iterator[NotchDetail]:
        return iter(self._by_id.values())

    def __len__(self) -> int:
        return len(self._by_id)

    def __contains__(self, entry_id: object) -> bool:
        return entry_id in self._by_id

    def __getitem__(self, entry_id: str) -> NotchDetail:
        if entry_id not in self._by_id:
            raise InputError(
                f"the catalogue {self.catalogue} has no entry '{entry_id}'",
                cure=f"{suggestion(entry_id, self._by_id)} See: weldlife catalogue search",
            )
        return self._by_id[entry_id]

    def for_joint(self, joint: str, key: str) -> list[NotchDetail]:
        """Those with a class for this key that may cover the family without being named."""
        if (joint, key) not in self._by_joint:
            families = {joint, THROUGH_PLATE} if "plate" in JOINTS[joint].facts else {joint}
            self._by_joint[joint, key] = [
                e for e in self._by_key.get(key, ()) if not e.named_only and not families.isdisjoint(e.joints)
            ]
        return self._by_joint[joint, key]

    def facts_read(self, joint: str, key: str) -> list[str]:
        """All facts and ratios on which the choice among those entries can depend."""
        if (joint, key) not in self._facts_read:
            tested = {name for entry in self.for_joint(joint, key) for name in entry.tested()}
            self._facts_read[joint, key] = list({"plate", *tested}.union(*map(operands, tested)))
        return self._facts_read[joint, key]

    def settings_of(self, key: str) -> frozenset[str]:
        """The further keys of a detail that the entries for this key may set."""
        return self._settings.get(key, frozenset())

    def sizes_of(self, key: str, notch_class: NotchClass) -> set[str]:
        """The further keys that every entry with this class fills from the facts."""
        giving = [entry for entry in self._by_key.get(key, ()) if notch_class in entry.classes()]
        return set.intersection(*(set(entry.passes) for entry in giving)) if giving else set()

    def usual_settings(self, key: str, notch_class: NotchClass) -> dict[str, Setting]:
        """The further keys of the first entry for a plate that gives this class."""
        giving = (
            e for e in self._by_key.get(key, ()) if notch_class in e.classes() and "plate" in e.stress_in
        )
        return dict(next((entry.sets for entry in giving), {}))

    def origin(self, entry: NotchDetail) -> str:
        """The catalogue in which the entry is written."""
        return self._origins.get(entry.id, self.catalogue)

    def is_borrowed(self, entry: NotchDetail) -> bool:
        return entry.id in self._origins

    def provision(self, entry: NotchDetail) -> Provision:
        """The entry as something that a result rests on."""
        return Provision(
            name=f"{self.origin(entry)}/{ENTRY_PREFIX}{entry.id}",
            what=entry.title,
            clause=entry.clause,
            standing=entry.standing,
            source=entry.source,
        )

    def improves(self, better: NotchDetail, plainer: NotchDetail) -> bool:
        """Whether one improves on the other, directly or through others."""
        return plainer.id in self._improved[better.id]

    def _all_improved_by(self, entry_id: str) -> frozenset[str]:
        found: set[str] = set()
        waiting = list(self._by_id[entry_id].improves)
        while waiting:
            other = waiting.pop()
            if other in self._by_id and other not in found:
                found.add(other)
                waiting += self._by_id[other].improves
        return frozenset(found - {entry_id})


def _settings(entries: Sequence[NotchDetail]) -> frozenset[str]:
    names = {name for entry in entries for name in (*entry.sets, *entry.passes)}
    return frozenset(names | {name for entry in entries for case in entry.cases for name in case.sets})
