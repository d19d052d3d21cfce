"""The pieces into which a job is cut: tasks, batches of points, and chunks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray, Site
from weldlife._base.doubt import Doubt
from weldlife._catalogue.notch.justification import Justification
from weldlife._checks.classes.checks import Check
from weldlife._checks.classes.doubt import AssumedThroat, DetailDoubt
from weldlife._checks.standard.setup import Setup
from weldlife._stress.model.stress_path import Prepared, ReadOut
from weldlife._stress.states.selection import Selector

deciding = attrgetter(*(field.name for field in fields(Setup) if field.name not in ("origins", "place")))
"""All of a setup that a utilisation can depend on."""


class View(NamedTuple):
    """A way to take a point's stresses. Checks with the same view share their cycles."""

    site: Site
    read_out: ReadOut | None
    throat: AssumedThroat | None = None
    """In place of the detail's own, for the worst case of a doubt."""
    nominal: bool = False
    """Nominal stress in place of the detail's local stress, for a standard that has no classes for that."""


class Task(NamedTuple):
    """One check at one site."""

    check: str
    view: View
    setup: Setup
    doubts: Sequence[DetailDoubt]
    note: str = ""

    def assumed_views(self) -> list[View]:
        """Those that only the worst cases of its doubts need."""
        throats = (doubt.worst.throat[0] for doubt in self.doubts if doubt.worst and doubt.worst.throat)
        return [self.view._replace(site="throat", throat=throat) for throat in throats]


@dataclass(frozen=True)
class Batch:
    """Points that have the same classes under every check."""

    detail: str
    points: IntArray
    tasks: Sequence[Task]

    def without_reasons(self) -> list[object]:
        """Equal for batches that only a trace tells apart, by the thickness in the reasons for a class."""
        found: list[object] = [self.detail]
        for task in self.tasks:
            origins = {
                key: (own.provision or own.reasons, own.warnings, own.notes, own.needs_input)
                for key, own in task.setup.origins.items()
            }
            found += (task.check, task.view, deciding(task.setup), origins, task.doubts, task.note)
        return found


@dataclass(frozen=True)
class Shared:
    """What all chunks need, sent to each worker once."""

    selectors: Mapping[str, Selector]
    checks: Mapping[str, Check]
    tasks: Sequence[Sequence[Task]]
    """By batch."""
    load_factor: bool


@dataclass(frozen=True)
class Chunk:
    """Some points of a batch under one set of loads."""

    batch: int
    loads: str
    points: IntArray
    names: Sequence[str]
    thickness: FloatArray
    stresses: Mapping[View, Prepared]
    detail: str
    justifications: Sequence[Justification]
    doubts: Mapping[str, Sequence[Doubt]]
    """Those on the model and the loads, by the check that they concern; "" stands for all."""
    doubts_if_counted: Sequence[Doubt]
    """Those that concern only the checks that count cycles."""
    utilisations: Mapping[str, FloatArray] | None = None
    """By check, if they are known and only the load factors are wanted."""
    welds: IntArray | None = None
    """Each point's weld, numbered within the chunk, if bounds on the load factors are wanted."""

    def for_trials_at(self, rows: IntArray) -> "Chunk":
        """Some of its points, with only what a utilisation needs."""

        def part(given: Prepared) -> Prepared:
            values, bending = (None if own is None else own[rows] for own in (given.values, given.bending))
            return Prepared(values, bending, np.broadcast_to(given.gain, (len(self.points), 3))[rows])

        return replace(
            self,
            points=self.points[rows],
            names=[self.names[row] for row in rows],
            thickness=self.thickness[rows],
            stresses={view: part(given) for view, given in self.stresses.items()},
        )
