"""Each detail's classes under a check: the job's claims over what the catalogue derives."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import accumulate, pairwise
from typing import Any, get_args

import numpy as np

from weldlife._base.arrays import Concept, Site
from weldlife._base.errors import InputError, listed, suggestion
from weldlife._base.settings import Settings
from weldlife._catalogue.catalogue import Catalogues
from weldlife._catalogue.notch.bands import thickness_bands
from weldlife._catalogue.notch.choice import Choice, Classification
from weldlife._catalogue.notch.classify import classify
from weldlife._catalogue.notch.entries import Entries
from weldlife._catalogue.notch.facts import Facts
from weldlife._catalogue.notch.joints import JOINTS
from weldlife._catalogue.notch.rows import Weld
from weldlife._checks.classes.checks import Check, detail_model, read_claims
from weldlife._checks.standard.case import Case, class_text
from weldlife._checks.standard.setup import ClassOrigin, Setup
from weldlife._checks.standard.standard import Strength, UnusedKeys
from weldlife._checks.standard.trace import Recorder
from weldlife._job.detail import THROAT_FACTS, Detail
from weldlife._job.material import Material

_THICKNESSES_ALL_TRIED = 20
THIN_PLATE = 10.0
"""In mm: stands in for an unknown thickness, being one at which thickness factors are 1."""


@dataclass(frozen=True)
class Classifier:
    """Gives the classes of details under one check."""

    check: Check
    material: Material
    catalogues: Catalogues
    _known: dict[object, Classification] = field(default_factory=dict, compare=False)
    _ranked: dict[object, list[tuple[str | float, Strength]]] = field(default_factory=dict, compare=False)
    _setups: dict[object, Setup] = field(default_factory=dict, compare=False)
    _strengths: dict[object, Strength | None] = field(default_factory=dict, compare=False)

    def setup(
        self, table: Mapping[str, Any], concept: Concept = "nominal", site: Site = "toe", place: str = ""
    ) -> Setup:
        """From a standard's table that holds classes, not `entry` or `custom`."""
        check, standard = self.check, self.check.standard
        return Setup(
            options=check.options,
            detail=detail_model(standard, self.inherited() | dict(table), place),
            edition=check.edition,
            material=self.material,
            catalogue=self.catalogues[standard.id],
            concept=concept,
            site=site,
            place=place,
        )

    def inherited(self) -> dict[str, Any]:
        """The options of the check that describe a weld."""
        return dict(self._inherited)

    @cached_property
    def _inherited(self) -> dict[str, Any]:
        options = self.check.options
        return {
            key: getattr(options, key)
            for key in options.model_fields_set & self.check.standard.Detail.model_fields.keys()
        }

    def strength(self, key: str, setup: Setup, thickness: float | None = None) -> Strength | None:
        """The class at `key` on the common footing."""
        return self.check.standard.strength(key, _unloaded(setup, thickness))

    def strength_of_table(
        self, key: str, table: Mapping[str, Any], concept: Concept, site: Site, thickness: float | None
    ) -> Strength | None:
        """The same for a table from the catalogue, whose few classes recur in every detail."""
        given = (frozenset(table.items()), concept, site)
        if (asked := (key, given, thickness)) not in self._strengths:
            if given not in self._setups:
                self._setups[given] = self.setup(table, concept, site)
            self._strengths[asked] = self.strength(key, self._setups[given], thickness)
        return self._strengths[asked]

    def classes(self, key: str, setup: Setup) -> list[str | float]:
        """The classes that `key` can take."""
        return list(self.check.standard.classes(key, _unloaded(setup, None)))

    def unused_keys(self, setup: Setup) -> dict[str, str]:
        """The keys that cannot act, each with the reason. Bad input is left for the check to report."""
        found: UnusedKeys = {}
        with suppress(InputError):
            found = self.check.standard.unused_keys(_unloaded(setup, None))
        return {key: reason for key, reason in found.items() if reason}

    def ranked_classes(self, key: str, concept: Concept, site: Site) -> list[tuple[str | float, Strength]]:
        """Those whose strength is known, weakest first, in thin plate."""
        if (key, concept, site) not in self._ranked:
            found = []
            for name in self.classes(key, self.setup({}, concept, site)):
                with suppress(InputError):
                    if strength := self.strength(key, self.setup({key: name}, concept, site)):
                        found.append((name, strength))
            self._ranked[key, concept, site] = sorted(found, key=lambda item: item[1].stress_range)
        return self._ranked[key, concept, site]

    def without_treatment(self, table: Settings) -> dict[str, Any]:
        """The keys to reset in a standard's table, so that it rewards no treatment of the toe."""
        fields = type(table).model_fields
        return {
            key: fields[key].get_default()
            for keys in self.check.standard.improvements
            for key in keys
            if getattr(table, key) != fields[key].get_default()
        }

    def classification(
        self, detail: Detail, site: Site, thickness: float | None, named: list[str]
    ) -> Classification:
        """What the catalogue makes of a detail's description and named entries."""
        key = (detail.joint, frozenset(facts_of(detail).items()), detail.concept, site, thickness, *named)
        if key not in self._known:
            self._known[key] = self._classify(detail, site, thickness, named)
        return self._known[key]

    def _classify(
        self, detail: Detail, site: Site, thickness: float | None, named: list[str]
    ) -> Classification:
        concept: Concept = detail.concept if site == "toe" else "nominal"
        weld = Weld(
            joint=detail.joint,
            facts=facts_of(detail),
            thickness=thickness,
            yield_strength=self.material.actual_yield if self.material.known else None,
            concept=concept,
            site=site,
            metal=self.material.metal,
            edition=self.check.edition,
        )

        def rank(key: str, table: Mapping[str, Any]) -> float | None:
            strength = self.strength_of_table(key, table, concept, site, thickness)
            return strength.stress_range if strength else None

        return classify(self.catalogues.entries(self.check.standard.id), weld, named=named, strength=rank)

    def resolve(self, name: str, detail: Detail, site: Site, thickness: float | None) -> Setup:
        """A detail's classes at a site: the job's claims over what the catalogue derives."""
        standard = self.check.standard
        holder = detail.throat if site == "throat" and detail.throat else detail
        place = f"details.{name}{'.throat' if site == 'throat' else ''}.{standard.id}"
        concept: Concept = detail.concept if site == "toe" else "nominal"
        if concept not in standard.concepts:
            cure = f'Give it {" or ".join(standard.concepts)} stress, or add leave_out = ["{name}"] to the check.'
            raise InputError(f"{standard.id} has no classes for {concept} stress", place=place, cure=cure)
        keys, claims = read_claims(standard, holder.tables.get(standard.id, {}), place)
        found = Classification({})
        if detail.joint or keys.entry:
            found = self.classification(detail, site, thickness, keys.entry)
        setup = self.setup(found.settings(self.inherited() | claims), concept, site, place)
        for key in standard.class_keys:
            if key in claims:
                self.check_claim(key, setup, keys.custom)
        origins = {key: _origin(choice, place) for key, choice in found.choices.items() if key not in claims}
        if (
            site == "toe"
            and standard.class_keys
            and all(getattr(setup.detail, key) is None for key in standard.class_keys)
        ):
            why = "; ".join(dict.fromkeys(origin.reasons for origin in origins.values()))
            raise InputError(
                f"the detail has no class under {standard.id}" + (f" ({why})" if why else ""),
                place=place,
                cure=f"Give its classes, or describe the joint so that the catalogue covers it; "
                f"`weldlife standards {standard.id}` lists the keys.",
            )
        if site == "toe" and (across := found.choices.get("transverse")):
            setup, warnings = self._with_sound_treatment(across, setup)
            if warnings:
                origins["transverse"] = replace(origins.get("transverse", ClassOrigin()), warnings=warnings)
        if overruled := self._overruled(found, claims):
            origin = origins.get("transverse", ClassOrigin())
            origins["transverse"] = replace(origin, notes=[*origin.notes, f"{place}: {overruled}"])
        notch = detail.notch_factors if site == "toe" else None
        return replace(
            setup, origins=origins, notch_factor=min(notch.membrane, notch.bending) if notch else None
        )

    def _overruled(self, found: Classification, claims: Mapping[str, Any]) -> str:
        """Options of the check that take the place of what a detail's catalogue entry sets."""
        derived = found.settings(claims)
        return listed(
            f"the check's {key} = {value} overrules the catalogue's {derived[key]}"
            for key, value in self.inherited().items()
            if key not in claims and derived.get(key, value) != value
        )

    def _with_sound_treatment(self, choice: Choice, setup: Setup) -> tuple[Setup, list[str]]:
        """A treatment counts once, and only where the crack starts at the toe that it improves."""
        untreated = self.without_treatment(setup.detail)
        if not untreated or choice.entry is None:
            return setup, []
        if choice.dressed and getattr(setup.detail, choice.key) == choice.notch_class:
            raise InputError(
                f"its class holds the gain of the dressing already, and {listed(untreated)} would count it again",
                place=setup.place,
                cure="Leave out the fact `dressing`, or the treatment.",
            )
        if choice.entry.crack == "toe":
            return setup, []
        start = {"root": "at the root", "weld": "within the weld", "parent": "in the parent metal"}
        warning = (
            f"{setup.place}: {listed(untreated)} earns nothing, since the crack of entry {choice.entry.id} "
            f"starts {start[choice.entry.crack]}"
        )
        return replace(setup, detail=setup.detail.model_copy(update=untreated)), [warning]

    def check_claim(self, key: str, setup: Setup, custom: bool) -> None:
        claim, valid = getattr(setup.detail, key), self.classes(key, setup)
        is_number = isinstance(claim, int | float)
        if claim in valid or not isinstance(claim, int | float | str) or (is_number and custom):
            return
        text = f"{claim:g}" if is_number else claim
        for other in set(get_args(Concept)) & set(self.check.standard.concepts):
            if claim in self.classes(key, replace(setup, concept=other)) and other != setup.concept:
                raise InputError(
                    f"{text} is a class for {other} stress, but the detail's concept is {setup.concept}",
                    place=f"{setup.place}.{key}",
                    cure=f"Change the detail's concept, or use one of: {listed(class_texts(valid))}.",
                )
        own = " For a number of your own, add custom = true." if is_number else ""
        raise InputError(
            f"unknown class '{text}'",
            place=f"{setup.place}.{key}",
            cure=suggestion(text, class_texts(valid)) + own,
        )


def facts_of(detail: Detail) -> Facts:
    """The sizes of a throat that is checked need not be repeated among the facts."""
    if not (detail.throat and detail.joint):
        return detail.facts
    askable = JOINTS[detail.joint].facts
    sizes = {fact: getattr(detail.throat, key) for key, fact in THROAT_FACTS.items() if fact in askable}
    return {**sizes, **detail.facts}


def bands_of(
    detail: Detail, entries: Sequence[Entries], thicknesses: Sequence[float]
) -> list[tuple[int, int]]:
    """The first and last of each run of ascending thicknesses in which only size factors change.

    A few thicknesses are each a run of their own, so that the reasons for a class can quote the point's.
    """
    if len(thicknesses) <= _THICKNESSES_ALL_TRIED:
        return [(number, number) for number in range(len(thicknesses))]
    ends = accumulate(
        map(len, thickness_bands(entries, detail.joint, facts_of(detail), thicknesses)), initial=0
    )
    return [(first, after - 1) for first, after in pairwise(ends)]


def class_texts(classes: list[str | float]) -> list[str]:
    return list(map(class_text, classes))


def _unloaded(setup: Setup, thickness: float | None) -> Case[Any, Any]:
    return Case(setup, np.array([thickness or THIN_PLATE]), None, Recorder(keeps_remarks=False))


def _origin(choice: Choice, place: str) -> ClassOrigin:
    if not choice.usable or choice.entry is None:
        return ClassOrigin(reasons=choice.problem, needs_input=bool(choice.lacks))
    reasons = f"Entry {choice.entry.id}" + (f": {'; '.join(choice.reasons)}" if choice.reasons else "")
    reasons += f". It requires: {'; '.join(choice.requirements)}" if choice.requirements else ""
    raisable = f"the {choice.key} class of {place} is the lowest still possible; these facts could raise it: "
    return ClassOrigin(
        provision=choice.provision,
        reasons=reasons,
        notes=[
            *([raisable + listed(choice.missing)] if choice.missing else []),
            *(f"{place} has no {choice.key} class {text}" for text in choice.cautions),
        ],
    )
