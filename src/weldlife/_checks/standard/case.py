"""What a standard is given: points of one detail under one set of loads, and the means to show its work."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import reduce
from typing import Any, Generic, TypeVar

import numpy as np

from weldlife._base.arrays import DIRECTIONS, BoolArray, Direction, FloatArray
from weldlife._base.doubt import Doubt
from weldlife._base.errors import InputError
from weldlife._base.search import factor_to_limit
from weldlife._base.standing import Step
from weldlife._catalogue.catalogue import provision_named
from weldlife._catalogue.strength.curve import SNCurve
from weldlife._catalogue.strength.mean_stress import MeanStressRule
from weldlife._catalogue.strength.multiaxial import MultiaxialRule
from weldlife._checks.standard.criteria import Inequality, Interaction
from weldlife._checks.standard.diagrams import haigh_diagram, sn_diagram
from weldlife._checks.standard.formula import worked_out
from weldlife._checks.standard.setup import ClassOrigin, Setup
from weldlife._checks.standard.sum_table import sum_steps
from weldlife._checks.standard.trace import LineDiagram, Recorder, RemarkKind
from weldlife._stress.cycles.spectra import Spectra
from weldlife._stress.states.loading import Loading, above_solver_noise
from weldlife._stress.states.measure import Envelope

OptionsT = TypeVar("OptionsT")
DetailT = TypeVar("DetailT")
ValueT = TypeVar("ValueT")

_GIVEN = ClassOrigin()
_LONGEST_LIFE = 400.0
"""The logarithm of a factor on the cycles. A life beyond it is unlimited."""


def class_text(notch_class: object) -> str:
    return f"{notch_class:g}" if isinstance(notch_class, float) else str(notch_class)


def _first(value: Any) -> Any:
    """The traced point's share of a value."""
    return value if isinstance(value, str) else float(np.ravel(value)[0])


class Case(Generic[OptionsT, DetailT]):
    """Points of one detail under one set of loads.

    A check calls the same methods for a hundred thousand points as for the one that is being explained; for that
    one they also write the trace. A `rule` is the name of a rule or value in the catalogue.
    """

    def __init__(
        self, setup: Setup, thickness: FloatArray, loading: Loading | None, recorder: Recorder
    ) -> None:
        self._setup = setup
        self._loading = loading
        self._recorder = recorder
        self.options: OptionsT = setup.options
        self.detail: DetailT = setup.detail
        self.edition = setup.edition
        self.material = setup.material
        self.catalogue = setup.catalogue
        self.concept = setup.concept
        """The kind of stress, which is also that of the classes."""
        self.site = setup.site
        """With "throat", the stresses are those in the weld's throat."""
        self.notch_factor = setup.notch_factor
        """The least factor by which the job made the transverse notch stress, if it did."""
        self.panel = setup.panel
        """The sides in mm of the points' shear panel, for a standard that is `panels_only`."""
        self.thickness = thickness
        """Of each point, in mm."""
        self._inequalities: list[Inequality] = []

    @property
    def loading(self) -> Loading:
        """The stresses."""
        assert self._loading is not None, "a case made for `classes` or `strength` has no loading"
        return self._loading

    @property
    def tracing(self) -> bool:
        """Whether one point is being explained. It must change nothing but what is shown."""
        return self._recorder.tracing

    def zeros(self) -> FloatArray:
        """A zero for each point."""
        return np.zeros(len(self.thickness))

    def section(self, name: str) -> None:
        """Begin a part of the trace."""
        self._recorder.section = name

    def directions(self, among: Sequence[Direction] = DIRECTIONS) -> Iterator[Direction]:
        """The directions that carry stress and have a class, each as a section. Others are reported."""
        for direction in among:
            self.section(direction)
            if self.has_class(direction, self.loading.carries(direction)):
                yield direction

    def has_class(self, key: str, where: BoolArray, stress: str = "") -> bool:
        """Whether `key` holds a class and any point needs it. Without one, those points are in doubt."""
        if not np.count_nonzero(where):
            return False
        origin = self._setup.origins.get(key, _GIVEN)
        notch_class = getattr(self.detail, key)
        if notch_class is None:
            where = where & above_solver_noise(self.loading, key)
            if not where.any():
                return False
            if origin.needs_input:
                raise self.error(origin.reasons, cure="Add that to the detail's facts, or give the class.")
            self._recorder.unclassed[key] = where | self._recorder.unclassed.get(key, False)
            reason = f" ({origin.reasons})" if origin.reasons else ""
            self._remark(
                "not-assessed",
                f"{stress or key} stress, as {self._setup.place} has no {key} class{reason}",
                where,
            )
            return False
        for text in origin.warnings:
            self._remark("warning", text, where)
        for text in origin.notes:
            self._remark("note", text, where)
        if origin.provision:
            self._recorder.rests_on[origin.provision.name] = origin.provision
        if not self._recorder.tracing:
            return True
        self._record(
            symbol="class",
            what=origin.reasons or f"The {key} class, as the job gives it",
            value=class_text(notch_class),
            clause=origin.provision.clause if origin.provision else "",
            standing=origin.provision.standing if origin.provision else "user",
        )
        return True

    def value(self, name: str, *keys: str, symbol: str = "", given: float | None = None) -> float:
        """A number from the catalogue, unless the job has `given` its own. With a `symbol` it is a step."""
        value = self.catalogue.value(name, *keys)
        if given is not None:
            return self.given(symbol, "As the job gives it", given, value.unit) if symbol else given
        self._recorder.rests_on[value.name] = value
        if symbol and self._recorder.tracing:
            self._recorder.steps.append(Step.of(value, symbol, self._recorder.section))
        return value.value

    def given(self, symbol: str, what: str, value: ValueT, unit: str = "") -> ValueT:
        """A step for something that the job gives. Returns `value`."""
        if self._recorder.tracing:
            self._record(symbol=symbol, what=what, value=_first(value), unit=unit, standing="user")
        return value

    def step(
        self,
        symbol: str,
        what: str,
        value: ValueT,
        formula: str = "",
        inputs: Mapping[str, Any] | None = None,
        *,
        unit: str = "",
        rule: str | None = None,
        table: Mapping[str, tuple[Any, ...]] | None = None,
    ) -> ValueT:
        """A step for a number that the check has worked out. Returns `value`."""
        cited = self._cite(rule)
        if self._recorder.tracing:
            numbers = {name: _first(number) for name, number in (inputs or {}).items()}
            self._record(
                symbol=symbol,
                what=what,
                value=_first(value),
                formula=formula,
                inputs=numbers,
                unit=unit,
                table=table or {},
                **cited,
            )
        return value

    def formula(
        self,
        equation: str,
        what: str,
        /,
        *,
        unit: str = "",
        rule: str | None = None,
        **inputs: FloatArray | float,
    ) -> FloatArray:
        """Work out an equation such as "k = min(t0 / t, 1)^n" from its `inputs`, as a step.

        It may hold + − · / ^ ² √(x) ``|x|`` min and max. Where all inputs are numbers, so is the result.
        """
        symbol, _, formula = equation.partition(" = ")
        found: FloatArray = worked_out(formula, inputs)
        return self.step(symbol, what, found, formula, inputs, unit=unit, rule=rule)

    def miner_sum(
        self,
        spectra: Spectra,
        curve: SNCurve,
        *,
        scale: FloatArray | float = 1.0,
        mean_stress: MeanStressRule | None = None,
        rule: str,
        symbol: str = "D",
    ) -> FloatArray:
        """The damage, each range times `scale` on `curve`, as a step with its table and diagram."""
        by_group = spectra.damage_by_group(curve, scale=scale, mean_stress=mean_stress)
        damage: FloatArray = by_group.sum(axis=1)
        cited = self._cite(rule)
        if self._recorder.tracing:
            for step in sum_steps(spectra, curve, _first(scale), mean_stress, by_group, symbol, cited):
                self._record(**step)
            self.draw_curve(spectra, curve, scale=scale, mean_stress=mean_stress, damage_by_group=by_group)
        return damage

    def draw_curve(
        self,
        spectra: Spectra,
        curve: SNCurve,
        *,
        scale: FloatArray | float = 1.0,
        mean_stress: MeanStressRule | None = None,
        damage_by_group: FloatArray | None = None,
    ) -> None:
        """Offer the report the cycles against `curve`. `miner_sum` does so by itself."""
        if self.tracing:
            design = curve.scaled(1 / _first(scale))
            diagram = sn_diagram(self._recorder.section, spectra, design, mean_stress, damage_by_group)
            self._recorder.diagrams.append(diagram)

    def draw_limit(
        self,
        envelope: Envelope,
        utilisation: Callable[[Envelope], FloatArray],
        *,
        signless: bool = False,
        by_ratio: bool = False,
    ) -> None:
        """Offer the report a Haigh diagram or, with `by_ratio`, an MKJ diagram.

        `utilisation` must be proportional to the envelope's size.
        """
        if self.tracing:
            self._recorder.diagrams.append(
                haigh_diagram(self._recorder.section, envelope, utilisation, signless, by_ratio)
            )

    def draw_lines(self, title: str, x: str, y: str, lines: Mapping[str, tuple[Any, Any]]) -> None:
        """Offer the report a `LineDiagram`, whose axes are labelled `x` and `y`."""
        self._recorder.diagrams.append(LineDiagram(self._recorder.section, title, x, y, lines))

    def combine(
        self, multiaxial: MultiaxialRule, components: Mapping[Direction, FloatArray], *, rule: str | None
    ) -> Interaction:
        """Apply a multiaxial rule to the directions' utilisations, as a section of the trace."""
        self.section("combined")
        x, y, shear = (components[key] if key in components else self.zeros() for key in DIRECTIONS)
        limit = self.zeros() + multiaxial.limit
        inputs = {"ux": x, "uy": y, "uτ": shear}
        what = f"Interaction, which may reach {limit[0]:g}"
        # With one component alone, the result does not rest on the rule.
        cited = rule if len(components) > 1 else None
        left_side = self.step(
            "I", what, multiaxial.left_side(x, y, shear), multiaxial.formula, inputs, rule=cited
        )
        what = "Utilisation: the least t for which ux/t, uy/t, uτ/t meet the interaction and none exceeds 1"
        return Interaction(self.step("u", what, multiaxial.utilisation(x, y, shear)), left_side, limit)

    def highest(self, utilisations: Iterable[FloatArray], *, rule: str | None = None) -> FloatArray:
        """The utilisation where each of these is checked alone, as a section of the trace."""
        found: FloatArray = reduce(np.maximum, utilisations, self.zeros())
        self.section("combined")
        return self.step("u", "The highest utilisation", found, rule=rule)

    def inequality(
        self,
        quantity: str,
        value: FloatArray,
        limit: FloatArray | float,
        utilisation: FloatArray | None = None,
        *,
        unit: str = "",
    ) -> FloatArray:
        """Offer `value` ≤ `limit` as what a result's row shows where this utilisation governs.

        Returns the utilisation, which is value ÷ limit unless given.
        """
        utilisation = value / limit if utilisation is None else utilisation
        self._inequalities.append(Inequality(quantity, value, limit, unit, utilisation))
        return utilisation

    def life_factor(self, utilisation_after: Callable[[FloatArray], FloatArray]) -> FloatArray:
        """Search for the factor on all cycles at which `utilisation_after(factor)` reaches 1.

        Any measure will do that passes 1 where the utilisation does. NaN in a run that has no use for the life.
        """
        if not life_is_wanted(self):
            return self.zeros() + np.nan
        kept, ones = (self._recorder, self._inequalities), self.zeros() + 1
        self._recorder, self._inequalities = Recorder(keeps_remarks=False), []
        try:
            with np.errstate(over="ignore"):
                found = factor_to_limit(utilisation_after, utilisation_after(ones), _LONGEST_LIFE)
        finally:
            self._recorder, self._inequalities = kept
        return np.where(np.isnan(found), np.inf, found)

    def with_options(self, changes: Mapping[str, Any]) -> "Case[OptionsT, DetailT]":
        """The same points and cycles under other options, in the check and the detail. It records nothing."""
        setup = self._setup.with_options(changes) if changes else self._setup
        return Case(setup, self.thickness, self._loading, Recorder(keeps_remarks=False))

    def require(self, holds: BoolArray | bool, otherwise: str, *, rule: str | None = None) -> None:
        """A limit of the standard's scope. Where it does not hold, the point does not pass."""
        clause = self._cite(rule).get("clause")
        if holds is not True and self._recorder.keeps_remarks:
            text = otherwise + (f" ({clause})" if clause else "")
            self._remark("out-of-scope", text, np.logical_not(holds))

    def doubt(self, doubt: Doubt) -> None:
        """Have a doubt weighed. A point that would fail in its worst case is incomplete."""
        self._recorder.doubts.append(doubt)

    def warn(self, where: BoolArray | bool, text: str) -> None:
        """Something about the results of these points that the run prints. It changes no verdict."""
        self._remark("warning", text, where)

    def note(self, where: BoolArray | bool, text: str) -> None:
        """A remark beside the results of these points. Keep numbers that differ by point out of it."""
        self._remark("note", text, where)

    def require_means(self) -> None:
        """Ask the user for the mean stresses, if the loads do not give them."""
        for direction in DIRECTIONS:
            if self.loading.knows_means(direction) or not (carried := self.loading.carries(direction)).any():
                continue
            column = "mean" if direction == "transverse" else f"{direction}_mean"
            if direction != "shear" or not self.loading.knows_means("transverse"):
                raise self.error(
                    "this check needs mean stresses", cure=f"Add the column `{column}` to the spectrum."
                )
            self.warn(carried, f"the spectrum has no column {column}, which is taken as zero")

    def error(self, problem: str, *, cure: str) -> InputError:
        """An error that names the check and the detail, such as for a value that must be asked of the user."""
        return InputError(problem, place=self._setup.place, cure=cure)

    def _remark(self, kind: RemarkKind, text: str, where: BoolArray | bool) -> None:
        if self._recorder.keeps_remarks and np.count_nonzero(where):
            self._recorder.remark(kind, text, np.broadcast_to(where, self.thickness.shape))

    def _cite(self, rule: str | None) -> dict[str, Any]:
        if rule is None or not self._recorder.keeps_remarks:
            return {}
        provision = provision_named(self.catalogue, rule)
        self._recorder.rests_on[provision.name] = provision
        return {"clause": provision.clause, "standing": provision.standing}

    def _record(self, **fields: Any) -> None:
        if self._recorder.tracing:
            self._recorder.steps.append(Step(section=self._recorder.section, **fields))


def inequalities_of(case: Case[Any, Any]) -> Sequence[Inequality]:
    """Those that the check has offered."""
    return case._inequalities


def offer(case: Case[Any, Any], inequality: Inequality) -> None:
    case._inequalities.append(inequality)


def life_is_wanted(case: Case[Any, Any]) -> bool:
    return case._recorder.wants_life
