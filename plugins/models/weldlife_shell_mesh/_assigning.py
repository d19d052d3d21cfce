"""Which of the job's rules holds at each point."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from weldlife.plugin import BoolArray, Context, Doubt, FloatArray, IntArray, listed, suggestion
from weldlife_shell_mesh._options import Rule
from weldlife_shell_mesh._picking import nearest_weld
from weldlife_shell_mesh._surface import NONE
from weldlife_shell_mesh._welds import Weld

_MOST_KINDS_LISTED = 30
_PLACES = {
    "top": "on the top face",
    "bottom": "on the bottom face",
    "toe": "on the face with the toe",
    "back": "on the back face, which has no weld",
    "side": "beside the weld",
    "end": "in front of the weld's ends",
    "edge": "on a free edge",
    "through": "where the plate runs through",
    "abutting": "where the plate ends",
}


@dataclass(frozen=True, kw_only=True)
class Candidates:
    """What rules can ask about the points of a mesh, of shells or of solids. Arrays are per point."""

    welds: Sequence[Weld]
    edges: FloatArray
    """[row of the welds, 2, xyz] in mm."""
    properties: Sequence[str]
    weld: IntArray
    """Among `welds`."""
    property: IntArray
    """That of the point's own plate, among `properties`."""
    marks: Mapping[tuple[str, str], BoolArray]
    """For a key of a rule and its value, such as ("plate", "through"), the points that meet it."""
    ends_on_plate: BoolArray
    """In front of a weld's end that meets no other weld."""
    is_tied: BoolArray | bool = False
    """On a joint without common nodes, which may be no weld."""
    needs_part: BoolArray | bool = False
    """Assessed only under a rule that names its `part`."""


def assign(points: Candidates, rules: Sequence[Rule], context: Context) -> tuple[IntArray, IntArray]:
    """The points that are not skipped, and the number of their rule or NONE. Lists the welds left over."""
    rule_of, lost = _first_rules(points, rules, context)
    is_open = rule_of == NONE
    is_unasked = is_open & points.needs_part
    if default := _default_detail(context, is_needed=bool((is_open & ~is_unasked).any())):
        is_unasked |= is_open & points.marks.get(("face", "back"), False)
        is_open[:] = False
    is_in_doubt = is_open & points.is_tied & ~is_unasked & any(rule.detail for rule in rules)
    if len(tied := np.unique(points.weld[is_in_doubt])):
        context.doubt(
            Doubt(
                kind="unassessed-joint",
                text=f"no rule fits points of the tied welds {by_kind(points.welds, tied)}",
                cure="Add rules to `assign` that give them a `detail`, or `skip` them if they are no welds.",
            )
        )
    is_skipped = np.array([*(rule.skip for rule in rules), False])[rule_of]
    kept = np.flatnonzero(~(is_skipped | is_unasked | is_in_doubt))
    if not len(kept):
        raise context.error("the rules skip every point", key="assign", cure="Give some weld a `detail`.")
    if len(without := np.unique(points.weld[kept[is_open[kept]]])):
        context.warn(
            f"these welds have points without a detail: {by_kind(points.welds, without)}. "
            "Add rules to `assign` that give them a `detail` or `skip` them. For a first assessment, a detail "
            "with `from_mesh = true` and no `joint` takes them all."
        )
    if len(skipped := np.setdiff1d(points.weld[is_skipped], points.weld[kept])):
        context.warn(f"these welds are skipped and not assessed: {by_kind(points.welds, skipped)}.")
    _warn_of_the_rest(points, rules, rule_of, kept, context)
    _doubt_shadowed(points, rules, rule_of, kept, context)
    is_picked = np.array([*(bool(rule.near) and rule.face != "back" for rule in rules), False])[rule_of]
    if len(partly := np.intersect1d(points.weld[is_skipped & is_picked], points.weld[kept])):
        context.warn(f"a side of these welds is skipped and not assessed: {by_kind(points.welds, partly)}.")
    is_general = np.array([*(rule.near is None for rule in rules), bool(default)])[rule_of]
    for key, rule in lost.items():
        text = f"the rule {key} finds no weld near {list(rule.near or ())}"
        cure = "Remove the rule, and assign the weld anew if it still exists."
        context.warn(f"{text}. {cure}")
        # The weld may have moved, and would then have the detail of a more general rule, or be skipped by one.
        alike = _fits(points, rule.model_copy(update={"near": None}))
        where = is_general & (alike if alike.any() else True)
        if rule.detail and where.any():
            at = where[kept] if where[kept].sum() == where.sum() else None
            context.doubt(Doubt(kind="unused-input", text=text, cure=cure, where=at))
    return kept, rule_of[kept]


def _warn_of_the_rest(
    points: Candidates, rules: Sequence[Rule], rule_of: IntArray, kept: IntArray, context: Context
) -> None:
    """A rule that skips all the rest may take a weld's end or its other plate, while the weld is listed as assessed."""
    is_left = np.array([*(rule == Rule(skip=True) for rule in rules), False])[rule_of]
    is_left &= np.logical_not(points.marks.get(("face", "back"), False) | points.needs_part)
    if len(numbers := np.intersect1d(points.weld[is_left], points.weld[kept])):
        context.warn(
            "the rule that skips all other points leaves these welds assessed only in part: "
            f"{by_kind(points.welds, numbers)}. If that is meant, name the `part`, `plate` or `property` to skip."
        )


def _doubt_shadowed(
    points: Candidates, rules: Sequence[Rule], rule_of: IntArray, kept: IntArray, context: Context
) -> None:
    """A special rule that stands after a general one was meant to hold. A rule with `near` is meant to override."""
    for number in np.setdiff1d(np.arange(len(rules)), rule_of).tolist():
        if not rules[number].detail:
            continue
        fits = _fits(points, rules[number])
        for first in np.unique(rule_of[fits]).tolist():
            earlier = rules[first]
            if earlier.near or earlier.detail == rules[number].detail:
                continue
            wider = _fits(points, earlier)
            if wider[fits].all() and wider[~fits].any():
                doubt = Doubt(
                    kind="unused-input",
                    text=f"the rule assign[{number + 1}] gives no point its detail, "
                    f"because the more general assign[{first + 1}] comes first",
                    cure="Put the special rule before the general one, or remove it.",
                    where=None if earlier.skip else (fits & (rule_of == first))[kept],
                )
                context.doubt(doubt)


def skipped_in_words(points: Candidates, rules: Sequence[Rule], context: Context) -> list[str]:
    """For each rule that skips points, which they are."""
    found, is_left = [], np.ones(len(points.weld), dtype=bool)
    if context.details_for_any_joint:
        rules = [*rules, Rule(face="back", skip=True)]
    for rule in rules if any(rule.skip for rule in rules) else ():
        own = _fits(points, rule) & is_left
        is_left &= ~own
        if rule.skip and own.any():
            plates = [points.properties[number] for number in np.unique(points.property[own])]
            welds = [points.welds[number].name for number in np.unique(points.weld[own])]
            places = [_PLACES[key] for key in (rule.face, rule.part, rule.plate) if key]
            places += [f"on the plate{'s' * (len(plates) > 1)} {listed(plates, 12)}"] * any(plates)
            count = int(own.sum())
            found.append(f"{count} point{'s' * (count > 1)} {', '.join(places)}, at {listed(welds, 12)}.")
    return found


def details_by(rules: Sequence[Rule], rule_of: IntArray, context: Context) -> list[str]:
    """Each point's detail. Where no rule fits, it is the one that takes its joint from the mesh, or empty."""
    default = _default_detail(context, is_needed=bool((rule_of == NONE).any()))
    return list(np.array([*(rule.detail or "" for rule in rules), default], object)[rule_of].tolist())


def _default_detail(context: Context, *, is_needed: bool) -> str:
    if is_needed and len(context.details_for_any_joint) > 1:
        raise context.error(
            f"the details {listed(context.details_for_any_joint)} all have `from_mesh` and no `joint`, "
            "so it is not clear which is for the points that no rule fits",
            key="assign",
            cure='End the rules with one for all other points: { detail = "..." }.',
        )
    return next(iter(context.details_for_any_joint), "")


def _first_rules(
    points: Candidates, rules: Sequence[Rule], context: Context
) -> tuple[IntArray, dict[str, Rule]]:
    """Each point's rule; and the rules whose place lies on no weld, by their keys."""
    rule_of, lost = np.full(len(points.weld), NONE), {}
    for number, rule in enumerate(rules):
        key = f"assign[{number + 1}]"
        _check_names(points, rule, key, context)
        fits = _fits(points, rule)
        if rule.near and not fits.any():
            lost[key] = rule
        elif not (fits & (rule_of == NONE)).any():
            why = "earlier rules have taken all its points" if fits.any() else "no point meets its conditions"
            context.warn(f"the rule {key} has no effect: {why}.")
        rule_of[fits & (rule_of == NONE)] = number
    _warn_of_ends(points, rules, rule_of, context)
    return rule_of, lost


def _warn_of_ends(points: Candidates, rules: Sequence[Rule], rule_of: IntArray, context: Context) -> None:
    """The end of a gusset is a sharper notch than its side, and a rule for the side fits both."""
    is_general = np.array([*(bool(rule.detail) and rule.part is None for rule in rules), False])
    is_open = is_general[rule_of] & points.ends_on_plate
    parts = [
        f'"{part}"' for part in ("end", "edge") if (is_open & points.marks.get(("part", part), False)).any()
    ]
    if len(numbers := np.unique(points.weld[is_open])):
        context.warn(
            "these welds end on a plate, and a rule that is not for ends gives the detail there: "
            f"{by_kind(points.welds, numbers)}. An end is usually in a lower class: "
            f"add a rule with part = {' or '.join(parts)}."
        )


def _check_names(points: Candidates, rule: Rule, key: str, context: Context) -> None:
    if rule.detail and context.details and rule.detail not in context.details:
        raise context.error(
            f"the job has no detail '{rule.detail}'",
            key=f"{key}.detail",
            cure=suggestion(rule.detail, context.details),
        )
    if rule.near:
        return
    weld_names = [name for weld in points.welds for name in (weld.line, weld.name) if name]
    for field, what, patterns, names in (
        ("weld", "weld", rule.weld, weld_names),
        ("joins", "property", rule.joins, points.properties),
        ("property", "property", rule.property, points.properties),
    ):
        for pattern in patterns or ():
            if not any(matches([pattern], name) for name in names):
                raise context.error(
                    f"the model has no {what} '{pattern}'",
                    key=f"{key}.{field}",
                    cure=suggestion(pattern, names),
                )


def matches(patterns: Sequence[str], name: str) -> bool:
    """Solvers change the case of names. Only * is special, since names may hold brackets."""
    expression = "|".join(".*".join(map(re.escape, pattern.split("*"))) for pattern in patterns)
    return bool(name and re.fullmatch(expression, name, re.IGNORECASE))


def _fits_weld(weld: Weld, rule: Rule) -> bool:
    return (
        (rule.weld is None or matches(rule.weld, weld.name) or matches(rule.weld, weld.line))
        and (rule.joint is None or weld.joint in rule.joint)
        and all(any(matches([each], name) for name in weld.properties) for each in rule.joins or ())
    )


def _fits(points: Candidates, rule: Rule) -> BoolArray:
    fits = np.ones(len(points.weld), dtype=bool)
    if rule.weld or rule.joint or rule.joins:
        fits = np.array([_fits_weld(weld, rule) for weld in points.welds])[points.weld]
    if rule.property:
        fits &= np.array([matches(rule.property, name) for name in points.properties])[points.property]
    for key, value in (("plate", rule.plate), ("part", rule.part), ("face", rule.face)):
        if value:
            fits &= points.marks.get((key, value), False)
    if rule.detail and not rule.part:
        fits &= np.logical_not(points.needs_part)
    return fits & (points.weld == nearest_weld(points, rule.near, fits)) if rule.near else fits


def by_kind(welds: Sequence[Weld], numbers: IntArray) -> str:
    """These welds, listed under what they join, which is what a rule for them would name."""
    names: dict[str, list[str]] = {}
    for number in numbers:
        names.setdefault(welds[number].kind(), []).append(welds[number].name)
    groups = [f"{listed(each)} ({kind})" for kind, each in names.items()]
    more = [f"and {len(groups) - _MOST_KINDS_LISTED} more kinds"] if len(groups) > _MOST_KINDS_LISTED else []
    return "; ".join(groups[:_MOST_KINDS_LISTED] + more)
