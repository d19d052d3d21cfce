"""What a load source gives: combinations, a spectrum or histories."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, Literal

import numpy as np

from weldlife._base.arrays import Direction, FloatArray, IntArray, ratio
from weldlife._base.settings import Settings
from weldlife._base.standing import Provision, Step
from weldlife._job.context import Context
from weldlife._stress.cycles.counting.layout import LANES
from weldlife._stress.model.model import Model

Residue = Literal["half", "repeat"]

_SAMPLES_PER_CHUNK = 18_000_000
_TURNS_PER_CHUNK = 4_000_000
_MOST_POINTS_PER_CHUNK = 2048
_FEWEST_ROUGH_POINTS = 4
_STEPS_PROBED = 512


@dataclass(frozen=True, kw_only=True)
class Loads:
    """What all kinds of load share. They must be picklable, since they are sent to other processes."""

    description: str = ""
    """A line for the report."""
    load_cases: Sequence[str] = ()
    """The model's unit load cases that they scale; none where they bring their own stresses."""
    repeats: float = 1.0
    """How many blocks their cycles amount to. Life is stated in these blocks."""
    years: float | None = None
    """The time that all their cycles amount to."""
    years_in_service: float = 0.0
    steps: Sequence[Step] = ()
    """How they were derived; these open the trace of every point."""
    rests_on: Sequence[Provision] = ()
    """The catalogue values and rules behind them."""
    doubt_on_means: str = ""
    """A warning for every check that depends on the mean stress."""
    may_have_no_cycles: bool = False
    """Whether the source has shown that there are none. Otherwise loads without cycles are in doubt."""

    def refuse_check(self, standard: str, options: Mapping[str, Any]) -> None:
        """Raise `InputError` if these loads would give a wrong result under a standard with these options."""

    def steps_at(self, point: int) -> Sequence[Step]:
        """The steps that open the trace of one point."""
        return self.steps


@dataclass(frozen=True, kw_only=True)
class Combinations(Loads):
    """Load states in groups. The structure cycles between the states of a group."""

    factors: FloatArray
    """[state, load case]."""
    groups: Sequence[str]
    """The group of each state."""
    cycles: FloatArray
    """For each state, the cycles of its group."""


@dataclass(frozen=True, kw_only=True)
class CombinationsWithoutMeans(Combinations):
    """Its groups are centred on zero only because their means are not known."""


@dataclass(frozen=True, kw_only=True)
class ProofLoads(Combinations):
    """Load states for a static check, each a group without cycles. No fatigue check takes them."""


@dataclass(frozen=True, kw_only=True)
class Spectrum(Loads):
    """Stress ranges with their cycles. A first axis of length 1 holds for every point."""

    names: Sequence[str]
    """A name for each step."""
    ranges: FloatArray
    """[point, step, (transverse, longitudinal, shear)] in MPa."""
    means: FloatArray | None
    """Shaped like `ranges`; None where they are not known."""
    unknown_means: Sequence[Direction] = ()
    """Directions whose `means` are zero only because they are not known."""
    cycles: FloatArray
    """[point, step]. A step without cycles is ignored."""
    background: FloatArray | None = None
    """[point, direction] in MPa, for a vibration that goes on while other loads act. A sum adds it to their ranges."""


@dataclass(frozen=True, kw_only=True)
class Record:
    """One history, for some points: stress[point, direction, step] = weights @ samples[step]."""

    name: str
    weights: FloatArray
    """[point, (transverse, longitudinal, shear), channel] in MPa per unit of the channel."""
    samples: FloatArray
    """[step, channel], finite."""
    repeats: float = 1.0
    residue: Residue = "half"
    abscissa: FloatArray | None = None
    """For plots, [point, step] where steps are not evenly spaced. A first axis of length 1 holds for all."""
    abscissa_label: str = "step"


@dataclass(frozen=True, kw_only=True)
class Histories(Loads, ABC):
    """Loads whose cycles are found by rainflow counting."""

    length: int
    """About how many steps a point's records have in all."""

    @abstractmethod
    def records(self, points: IntArray, unit_stresses: FloatArray | None) -> Sequence[Record]:
        """The records of these points of the model: the same names, in the same order, for any points.

        `unit_stresses` is [point, direction, load case] for these points, in the order of `load_cases`.
        """

    def points_per_chunk(self) -> int:
        """How many points to ask for at once: enough to share the work, few enough to bound the memory."""
        points = _SAMPLES_PER_CHUNK / max(1, self.length)
        if points >= LANES:
            return min(int(points), _MOST_POINTS_PER_CHUNK) // LANES * LANES
        # Fewer than LANES points take as long as LANES, which is worth some more memory.
        return max(1, min(LANES, int(4 * points)))


@dataclass(frozen=True, kw_only=True)
class ChannelHistory(Histories):
    """A history of the unit load cases."""

    samples: FloatArray
    """[step, load case], finite."""
    residue: Residue = "half"

    def records(self, points: IntArray, unit_stresses: FloatArray | None) -> Sequence[Record]:
        assert unit_stresses is not None
        return [
            Record(
                name="history",
                weights=unit_stresses,
                samples=self.samples,
                repeats=self.repeats,
                residue=self.residue,
            )
        ]

    def points_per_chunk(self) -> int:
        """Fewer where the stress will be rough, since it is the cycles that take the memory."""
        turns = _share_of_turning_points(self.samples) * self.length
        points = max(_FEWEST_ROUGH_POINTS, int(_TURNS_PER_CHUNK / max(1, turns)))
        return min(super().points_per_chunk(), points // LANES * LANES or points)


def _share_of_turning_points(samples: FloatArray) -> float:
    """Probed in a sum of the channels at like size, so that the noise on a steady load does not count."""
    if len(samples) < 3:
        return 0.0
    probes = samples[np.linspace(0, len(samples) - 3, _STEPS_PROBED, dtype=int) + np.arange(3)[:, None]]
    # Unequal, so that two opposed channels do not cancel.
    weights = ratio(np.linspace(1, 2, samples.shape[1]), np.abs(probes).max(axis=(0, 1)))
    before, at, after = (probes * weights).sum(axis=2)
    return float(np.mean((at > before) != (after > at)))


class LoadSource(ABC):
    """Makes loads from a `[loads.NAME]` table of the job, when that has the key `id`."""

    id: ClassVar[str]
    Options: ClassVar[type[Settings]]
    """The whole table, the key `id` included."""

    @abstractmethod
    def build(self, options: Any, model: Model, context: Context) -> Loads:
        """Read or compute the loads; bad input raises `InputError`."""
