"""The result of one point under one check."""

import math
from dataclasses import dataclass

from weldlife._checks.standard.criteria import inequality_text
from weldlife._checks.standard.trace import Remark
from weldlife._results.doubts import Verdict, WeighedDoubt
from weldlife._results.limit import HIGHEST_PASSING

VERDICTS: tuple[Verdict, ...] = ("failed", "incomplete", "passed")
NUMBERS = (
    "utilisation",
    "damage",
    "load_factor",
    "life_repeats",
    "life_years",
    "remaining_years",
    "transverse",
    "longitudinal",
    "shear",
    "interaction",
    "interaction_limit",
    "turn_of_axes",
    "toe",
    "throat",
    "worst_case",
)
LIVES = ("life_repeats", "life_years", "remaining_years")
INTERVALS = ("inspection_repeats", "inspection_years")
RARE_NUMBERS = INTERVALS
"""A table has these columns only if a check gives them."""


@dataclass(frozen=True, kw_only=True)
class Result:
    """One point under one check. A number that does not apply is None."""

    point: str
    check: str
    standard: str
    detail: str
    weld: str | None
    utilisation: float
    """The standard's own result on the scale of a stress, with 1 as the limit."""
    passed: bool
    """Whether the verdict is "passed"."""
    damage: float | None
    """The largest Miner sum of a component."""
    load_factor: float | None
    """The factor on all loads at which the utilisation reaches 1, if it was asked for; for a weld, its least."""
    life_repeats: float | None
    """How often the loads' table or history can be applied; infinite for unlimited life."""
    life_years: float | None
    remaining_years: float | None
    """The life less the years already in service."""
    transverse: float | None
    """The utilisation of that direction alone; likewise `longitudinal` and `shear`."""
    longitudinal: float | None
    shear: float | None
    interaction: float | None
    """The left side of the multiaxial rule as the standard writes it."""
    interaction_limit: float | None
    turn_of_axes: float | None
    """In degrees, where it decided whether the stress is proportional."""
    toe: float | None
    """The utilisation of the toe, where the throat is checked too. The other numbers are those of the worse."""
    throat: float | None
    remarks: tuple[Remark, ...]
    worst_case: float | None = None
    """The utilisation if all doubts that are not justified are borne out; infinite where that is not known."""
    doubts: tuple[WeighedDoubt, ...] = ()
    static: bool = False
    """Whether the check is static, and says nothing about fatigue."""
    criterion: str = "utilisation"
    """What the inequality that decided the result limits, such as "damage", "range" or "interaction"."""
    criterion_value: float = math.nan
    criterion_limit: float = 1.0
    criterion_unit: str | None = None
    inspection_repeats: float | None = None
    """The interval between inspections, in the unit of `life_repeats`, from a check that grows a crack."""
    inspection_years: float | None = None

    @property
    def verdict(self) -> Verdict:
        """Failed above 1 or outside the standard's scope; else incomplete if the worst case fails; else passed."""
        if self.utilisation > HIGHEST_PASSING or any(item.kind == "out-of-scope" for item in self.remarks):
            return "failed"
        return "passed" if self.passed else "incomplete"

    @property
    def inequality(self) -> str:
        """What decided the result, such as "damage 0.604 > 0.5"; or the limit of the scope that is not met."""
        outside = [remark.text for remark in self.remarks if remark.kind == "out-of-scope"]
        if outside and self.utilisation <= HIGHEST_PASSING:
            return outside[0]
        return inequality_text(
            self.criterion, self.criterion_value, self.criterion_limit, self.criterion_unit or ""
        )


def gravity(result: Result) -> tuple[int, float]:
    """Sorts single results in the same order."""
    return len(VERDICTS) if is_left_out(result) else VERDICTS.index(result.verdict), -result.utilisation


def is_left_out(result: Result) -> bool:
    """Such a result only fills its cell in a table, and is never handed out."""
    return any(remark.kind == "left-out" for remark in result.remarks)
