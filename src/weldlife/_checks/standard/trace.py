"""What a check leaves behind: remarks, the values it rested on and, for one point, its trace and diagrams."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np

from weldlife._base.arrays import BoolArray, FloatArray
from weldlife._base.doubt import Doubt
from weldlife._base.standing import Provision, Step
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._catalogue.strength.mean_stress import MeanStressRule
from weldlife._stress.cycles.counting.cycles import Cycles

RemarkKind: TypeAlias = Literal["out-of-scope", "not-assessed", "left-out", "warning", "note"]
REMARK_KINDS: tuple[RemarkKind, ...] = get_args(RemarkKind)
"""The gravest first."""


class Remark(NamedTuple):
    """Something to know about a result. One that is out of scope does not pass."""

    kind: RemarkKind
    text: str

    def __str__(self) -> str:
        prefix = {"out-of-scope": "out of scope: ", "not-assessed": "not assessed: "}
        return prefix.get(self.kind, "") + self.text


@dataclass(frozen=True, kw_only=True)
class SNDiagram:
    """The cycles of a point against its design curve."""

    section: str
    curve: SNCurve
    """With all factors in it, so that equivalent ranges are read against it as they are."""
    mean_stress: MeanStressRule | None
    cycles: Cycles
    equivalent_ranges: FloatArray
    damage_by_group: Mapping[str, float]
    """Empty where the check sums no damage."""


@dataclass(frozen=True, kw_only=True)
class HaighDiagram:
    """The envelope of a point against its limit line, in MPa."""

    section: str
    limit_means: FloatArray
    limit_amplitudes: FloatArray
    mean: float
    amplitude: float
    by_ratio: bool = False
    """Whether the standard gives the largest stress by the stress ratio, so that a report draws an MKJ diagram."""


@dataclass(frozen=True)
class LineDiagram:
    """Any other plot that a check offers, such as a crack's depth against the cycles."""

    section: str
    title: str
    x_label: str
    y_label: str
    lines: Mapping[str, tuple[FloatArray, FloatArray]]
    """x and y, by name. The first is the result, and any others are marks to read it by."""


@dataclass
class Recorder:
    tracing: bool = False
    wants_life: bool = False
    """False where a check is run again for its utilisation alone."""
    keeps_remarks: bool = True
    """False where nobody will read them, or what the run rests on."""
    section: str = ""
    remarks: dict[Remark, BoolArray] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    unclassed: dict[str, BoolArray] = field(default_factory=dict)
    """By key, the points whose stress was not assessed for want of that class."""
    rests_on: dict[str, Provision] = field(default_factory=dict)
    steps: list[Step] = field(default_factory=list)
    diagrams: list[SNDiagram | HaighDiagram | LineDiagram] = field(default_factory=list)

    def remark(self, kind: RemarkKind, text: str, where: BoolArray) -> None:
        if np.count_nonzero(where):
            remark = Remark(kind, text)
            self.remarks[remark] = self.remarks[remark] | where if remark in self.remarks else where
