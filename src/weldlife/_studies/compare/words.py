"""A comparison in words, the same on a terminal and in the report."""

from collections.abc import Mapping, Sequence

from weldlife._results.words import load_factor_text
from weldlife._studies.compare.breakdown import EFFECTS, Breakdown

HEADINGS = (
    "check",
    "class",
    "strength",
    "÷ range",
    *(f"× {title}" for title, _ in EFFECTS.values()),
    "= load factor",
)
_NOTABLE_SPREAD = 1.02


def factor_text(load_factor: float | None) -> str:
    """With a digit more than in a table of welds, as its causes have."""
    return load_factor_text(load_factor, digits=3, missing="–")


def cells(item: Breakdown, names: Mapping[str, str]) -> list[str]:
    """Under `HEADINGS`. `names` has each check's name in a sentence."""
    effects = (getattr(item, name) for name in EFFECTS)
    return [
        names[item.check],
        (item.notch_class or "none") + (" (throat)" if item.site == "throat" else ""),
        "–" if item.strength is None else f"{item.strength:.1f}",
        f"{item.stress_range:.1f}",
        *("–" if effect is None else f"{effect:.3f}" for effect in effects),
        factor_text(item.load_factor),
    ]


def legend(items: Sequence[Breakdown], names: Mapping[str, str]) -> list[str]:
    """What the columns mean."""
    lines = [
        "strength: the class in MPa at 2e6 cycles, in thin plate under a high tensile mean",
        f"range: that of the {items[0].direction} stress in MPa, over all load states",
        *(f"{title}: {meaning}" for title, meaning in EFFECTS.values()),
    ]
    if built_in := [
        f"{names[item.check]} {item.safety_in_class:.3g}" for item in items if item.safety_in_class != 1
    ]:
        lines.append(f"safety factors already within the strength: {', '.join(built_in)}")
    by_survival: dict[str, list[str]] = {}
    for item in items:
        if item.survival:
            by_survival.setdefault(f"{100 * item.survival:.3g} %", []).append(names[item.check])
    if len(by_survival) > 1:
        shares = "; ".join(f"{share} ({', '.join(checks)})" for share, checks in by_survival.items())
        lines.append(f"survival that the class stands for: {shares}")
    return lines


def main_causes(items: Sequence[Breakdown], names: Mapping[str, str]) -> str:
    """What sets the strictest check apart from the most lenient; empty if nothing can be said."""
    whole = [
        (item.load_factor, names[item.check], causes)
        for item in items
        if item.load_factor and (causes := _causes(item))
    ]
    if len(whole) < 2:
        return ""
    ordered = sorted(whole, key=lambda entry: entry[0])
    (least, strict, low), (most, lenient, high) = ordered[0], ordered[-1]
    if most / least < _NOTABLE_SPREAD:
        return "The checks agree within 2 %."
    ratios = sorted(((high[name] / low[name], name) for name in low), reverse=True)
    notable = [f"{name} × {ratio:.2f}" for ratio, name in ratios if max(ratio, 1 / ratio) >= _NOTABLE_SPREAD]
    return f"{lenient} allows {most / least:.2f} times the load that {strict} does: {', '.join(notable)}."


def _causes(item: Breakdown) -> dict[str, float]:
    causes = {
        "class": item.strength,
        "stress range": 1 / item.stress_range if item.stress_range else None,
        **{title: getattr(item, name) for name, (title, _) in EFFECTS.items()},
    }
    known = {name: value for name, value in causes.items() if value}
    return known if len(known) == len(causes) else {}
