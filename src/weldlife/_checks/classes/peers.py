"""What the other catalogues make of a weld, on a footing common to all standards."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from statistics import NormalDist, median

from weldlife._base.errors import InputError
from weldlife._base.settings import validated
from weldlife._catalogue.catalogue import Catalogues
from weldlife._catalogue.notch.choice import Choice
from weldlife._checks.classes.assignment import Assignment
from weldlife._checks.classes.checks import example_check
from weldlife._checks.classes.classifier import Classifier
from weldlife._checks.standard.declared.lookup import standards_in
from weldlife._checks.standard.standard import Standard, Strength, installed_standards
from weldlife._job.material import Material

_SURVIVAL = 0.977
_SCATTER = 0.2 / 3
"""Of log strength: a standard deviation of 0.2 in log N on a slope of 3, as is usual for welds."""
_USUAL_GRADE = "S355"
_ALUMINIUM = "aluminium"

FAR_ABOVE_MEDIAN = 1.75
_FAR_ABOVE_ALL = 1.4
"""Times the median, for a class that is also higher than every other."""


def common_footing(strength: Strength) -> float:
    """The range at 2e6 cycles, a high stress ratio and 97.7 % survival.

    A class with a safety factor built in stays as it is: that factor is its standard's margin for scatter.
    """
    if strength.survival is None or strength.safety_factor != 1:
        return strength.stress_range
    quantile = NormalDist().inv_cdf
    return float(
        strength.stress_range * 10 ** (_SCATTER * (quantile(strength.survival) - quantile(_SURVIVAL)))
    )


def usual_grade(standards: Iterable[Standard]) -> str:
    """The grade to take where none is named."""
    return _USUAL_GRADE if any("steel" in standard.metals for standard in standards) else _ALUMINIUM


def material_of(grade: str | None) -> Material:
    """The material to compare classes in, where no job names one."""
    return validated(Material, {"metal": grade} if grade == _ALUMINIUM else {"grade": grade or _USUAL_GRADE})


class Peers:
    """All installed standards with their usual options, so that the job's choice of checks changes nothing."""

    def __init__(self, material: Material, catalogues: Catalogues) -> None:
        self._material = material if material.known or material.metal != "steel" else material_of(None)
        self._catalogues = catalogues
        self._classifiers: dict[str, Classifier] = {}

    def classifier(self, standard_id: str) -> Classifier:
        """Also for a standard of the job's own, which is no peer: it cannot vouch for the job's claims."""
        if standard_id not in self._classifiers:
            check = example_check(standards_in(self._catalogues)[standard_id])
            self._classifiers[standard_id] = Classifier(check, self._material, self._catalogues)
        return self._classifiers[standard_id]

    def far_below(self, assignment: Assignment, choice: Choice, strength: Strength) -> float | None:
        """The median of the other catalogues' classes for the weld, if `strength` is far above it."""
        own, levels = common_footing(strength), []
        for level in self._levels(assignment, choice):
            levels.append(level)
            # Most claims are ordinary, and two catalogues that bear one out spare reading the rest.
            if sum(other >= own for other in levels) == 2:
                return None
        if not levels:
            return None
        bound = _FAR_ABOVE_ALL if own > max(levels) else FAR_ABOVE_MEDIAN
        return median(levels) if own > bound * median(levels) else None

    def _levels(self, assignment: Assignment, choice: Choice) -> Iterator[float]:
        described = assignment.described
        for name, standard in installed_standards().items():
            applies = assignment.concept in standard.concepts and self._material.metal in standard.metals
            if name == assignment.standard.id or standard.on_request or not applies:
                continue
            classifier = self.classifier(name)
            # Such as a standard that has no table for this grade.
            with suppress(InputError):
                peer = Assignment(
                    assignment.name, described, classifier, assignment.site, assignment.thickness
                )
                for other in peer.derived.choices.values():
                    if other.direction != choice.direction or other.entry is None or not other.usable:
                        continue
                    if not peer.entries.is_borrowed(other.entry) and (found := peer.strength_of(other)):
                        yield common_footing(found)
