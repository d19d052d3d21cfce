"""Safe-side rulings, and what the standard's own rule gives in their place."""

import json
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray
from weldlife._base.doubt import Doubt
from weldlife._base.errors import listed
from weldlife._checks.standard.case import Case

MILDER = "it fails by the standard's own rule"

_NOTABLE = 1.02
_NOISE = 1e-6


class Ruling(NamedTuple):
    """A default on the safe side of the standard's own rule. The engine says where it raises a result."""

    text: str
    """What the default does."""
    own_rule: Mapping[str, Any]
    """The options that give the standard's own rule."""
    applies: Callable[[Case[Any, Any]], BoolArray | bool] = lambda case: True
    """Where those options would be right, and could matter. Only then is the check run again with them."""
    condition: str = ""
    """What must be true for them to be right, such as "for a longitudinal weld"."""

    def remark(self) -> str:
        """The ruling and its option, in words."""
        option = " ".join(filter(None, [self.condition and f"{self.condition},", keys_text(self.own_rule)]))
        return f"{self.text}; {option} gives the standard's own rule"


def keys_text(keys: Mapping[str, Any]) -> str:
    """As a job would give them."""
    return ", ".join(
        f"no {key}" if value is None else f"{key} = {json.dumps(value)}" for key, value in keys.items()
    )


def weigh_ruling(
    ruling: Ruling,
    case: Case[Any, Any],
    utilisation: FloatArray,
    check: Callable[[Case[Any, Any]], FloatArray],
) -> None:
    """Remark where the ruling raises the utilisation by over 2 %: as a warning if it decides the verdict.

    A point that passes by default and fails by the standard's own rule is in doubt.
    """
    given = vars(case.options) | vars(case.detail)
    if all(given[key] == value for key, value in ruling.own_rule.items()):
        return
    if not np.count_nonzero(applies := ruling.applies(case.with_options({}))):
        return
    own, options = check(case.with_options(ruling.own_rule)), keys_text(ruling.own_rule)
    raised, decides = applies & (utilisation > _NOTABLE * own), (utilisation > 1) & (own <= 1)
    if np.count_nonzero(raised):
        case.note(raised & ~decides, f"{ruling.remark()}, and a result over 2 % lower")
        case.warn(raised & decides, f"{ruling.remark()}, and a utilisation within 1")
    milder = applies & (own > 1 + _NOISE) & (utilisation <= 1)
    case.note(milder, text := f"{MILDER}, which {options} gives")
    if milder.any() and not case.options.model_fields_set >= ruling.own_rule.keys():
        cure = f"Say in the check which {listed(ruling.own_rule)} holds."
        case.doubt(Doubt(kind="milder-default", text=text, cure=cure, where=milder, options=ruling.own_rule))
