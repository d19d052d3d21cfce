"""A job made ready to run: its model, loads and checks, and its points in chunks."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache, cached_property
from itertools import groupby
from os import PathLike

import numpy as np

from weldlife._base.arrays import FloatArray, IntArray, Site
from weldlife._base.doubt import Doubt
from weldlife._base.errors import InputError, listed, suggestion
from weldlife._base.faults import Faults, for_each
from weldlife._base.output import check_writable
from weldlife._checks.classes.against_mesh import Variant, mesh_doubts, variants
from weldlife._checks.classes.assignment import Assignment
from weldlife._checks.classes.checks import as_assessed, check_detail_keys, read_check, refuse_what_is_lost
from weldlife._checks.classes.classifier import Classifier, bands_of
from weldlife._checks.classes.doubts import doubts_on
from weldlife._checks.classes.peers import Peers
from weldlife._checks.classes.roots import with_throat
from weldlife._engine.reading import open_job, read_input
from weldlife._engine.sources import build_model, choose_loads, choose_source, stress_sources
from weldlife._engine.static import by_panel
from weldlife._engine.unused import ignores_the_stresses, unused_by_standards, unused_in
from weldlife._engine.work import Batch, Chunk, Shared, Task, View
from weldlife._job.context import JobContext
from weldlife._job.job import Job, located
from weldlife._job.material import doubts_on_material
from weldlife._stress.loads.idle import idle_in
from weldlife._stress.loads.spectrum_source import MAY_BE_FACTORS
from weldlife._stress.model.model import Model
from weldlife._stress.model.stress_path import Prepared, StressPath
from weldlife._stress.states.selection import Selector
from weldlife._stress.states.throat import with_plate_shear


def load_job(path: str | PathLike[str]) -> Job:
    """Read a job file and check its keys. The tables that it names are read when it is assessed."""
    job = open_job(path)
    with Faults() as faults:
        if job.model:
            with faults.caught():
                choose_source(job, "model", job.model, stress_sources())
        for name in job.loads:
            with faults.caught():
                choose_loads(job, name)
        with faults.caught():
            for_each(lambda name: read_check(job, name), job.checks)
            check_detail_keys(job)
        if faults.found:
            read_input(job, None, faults)
    return job


class Plan:
    """Reads and checks all input, so that a run can be repeated or explained without doing so again."""

    def __init__(self, job: Job, only: Sequence[str] | None = None) -> None:
        if not isinstance(job, Job):
            raise InputError(
                f"{job!r:.60} is no job", cure="Make one with weldlife.load_job or weldlife.Job."
            )
        self.job = job
        for table in ("loads", "checks"):
            if not getattr(job, table):
                raise InputError(f"it has no {table}", file=job.file, cure=f"Add a table [{table}.NAME].")
        for name in only or ():
            if name not in job.checks:
                raise InputError(
                    f"there is no check '{name}'", file=job.file, cure=suggestion(name, job.checks)
                )
        with Faults() as faults:
            read = read_input(job, only, faults, self._build_model)
            self.checks, self.context = read.checks, read.context
            if read.model is not None and read.has_sound_details:
                self.model = read.model
                self._classify()
        self.selectors = {name: Selector(loads) for name, loads in read.loads.items()}
        self._warn_of_low_factors()
        self._doubts_if_counted = self._find_what_is_idle(warn=not only)

    def shared(self, *, load_factor: bool) -> Shared:
        return Shared(self.selectors, self.checks, [batch.tasks for batch in self.batches], load_factor)

    def chunks(
        self, size: int | None = None, only: IntArray | None = None, *, traced: bool = False
    ) -> Iterator[Chunk]:
        """The work, made as it is asked for. `only` limits it to some points; `traced` adds the model's steps."""
        own = {number: batch.points for number, batch in enumerate(self.batches)}
        if only is not None:
            wanted = np.zeros(len(self.model.points), dtype=bool)
            wanted[only] = True
            own = {number: points[wanted[points]] for number, points in own.items() if wanted[points].any()}
        # A check takes nearly as long for a few points as for many.
        for _, alike in groupby(own, lambda n: n if traced else self.batches[n].without_reasons()):
            number, *others = alike
            points = np.concatenate([own[each] for each in (number, *others)])
            for loads, selector in self.selectors.items():
                step = size or selector.points_per_chunk()
                for start in range(0, len(points), step):
                    yield self._chunk(number, loads, points[start : start + step], traced)

    def check_output(self, path: str | PathLike[str]) -> None:
        """Refuse a path that cannot be written or would replace an input, before a run is spent on it."""
        self.context.refuse_input(check_writable(path))

    def checks_at(self, point: int) -> list[str]:
        """The checks that do not leave the point out."""
        batch = next(batch for batch in self.batches if point in batch.points)
        return list(dict.fromkeys(task.check for task in batch.tasks))

    def point_number(self, name: str) -> int:
        names = self.model.points.names
        if name not in names:
            known = list(dict.fromkeys([*self.model.points._weld_names, *names]))
            raise InputError(
                f"there is no point '{name}'", file=self.job.file, cure=suggestion(name, known[:5000])
            )
        return names.index(name)

    def _build_model(self, job: Job, context: JobContext) -> Model:
        return build_model(job, context)

    def _chunk(self, number: int, loads: str, points: IntArray, traced: bool) -> Chunk:
        batch = self.batches[number]
        detail = self.job.details[batch.detail]
        tasks = [task for task in batch.tasks if self.checks[task.check].loads == loads]
        with located(self.job, f"details.{batch.detail}"):
            views = dict.fromkeys(task.view for task in tasks)
            stresses = {
                view: self._stresses(self._paths[batch.detail, view.nominal], view, loads, points, traced)
                for view in views
            }
        for view in dict.fromkeys(view for task in tasks for view in task.assumed_views()):
            assert view.throat is not None
            nominal = {"concept": "nominal", "given_stress": "nominal", "extrapolation": None}
            assumed = with_throat(detail, view.throat).model_copy(update=nominal)
            # Where the model cannot give these stresses, the worst case is not known.
            with suppress(InputError):
                path = StressPath(assumed, self.model, self.context.catalogues)
                stresses[view] = self._stresses(path, view, loads, points)
        return Chunk(
            number,
            loads,
            points,
            list(map(self.model.points.names.__getitem__, points.tolist())),
            self.model.points.thickness[points],
            stresses,
            batch.detail,
            [*detail.justifications, *self.job.justifications],
            {name: [doubt.at(points) for doubt in doubts] for name, doubts in self._doubts[loads].items()},
            [doubt.at(points) for doubt in self._doubts_if_counted[loads]],
        )

    def _stresses(
        self, path: StressPath, view: View, loads: str, points: IntArray, traced: bool = False
    ) -> Prepared:
        wanted = self.selectors[loads].loads.load_cases
        prepared = path.prepare(points, view.site, view.read_out, from_model=bool(wanted), traced=traced)
        if prepared.values is not None:
            prepared.doubts = [
                _narrowed(doubt, prepared.load_cases, prepared.values) for doubt in prepared.doubts
            ]
            columns = [list(prepared.load_cases).index(case) for case in wanted]
            prepared.values = prepared.values[:, :, columns]
            prepared.bending = None if prepared.bending is None else prepared.bending[:, :, columns]
            if not (finite := np.isfinite(prepared.values).all(axis=(1, 2))).all():
                name = self.model.points.names[points[finite.argmin()]]
                problem = f"the point '{name}' has a stress that is not a number"
                raise InputError(problem, place="model", cure="Check the model's results.")
            if prepared.plate_shear is not None:
                shear = prepared.plate_shear[:, columns]
                prepared.values = with_plate_shear(self.selectors[loads], points, prepared.values, shear)
        return prepared

    @cached_property
    def _doubts(self) -> dict[str, dict[str, list[Doubt]]]:
        """What the sources doubt, for each set of loads as a chunk holds it."""

        def raised_at(*places: str) -> list[Doubt]:
            return list(map(self._located, self.context.doubts_at(*places)))

        by_check = {name: raised_at(f"checks.{name}") for name in self.checks}
        on_all = [*doubts_on_material(self.job.material), *raised_at("", "model")]
        return {name: {"": [*on_all, *raised_at(f"loads.{name}")], **by_check} for name in self.selectors}

    def _classify(self) -> None:
        material, catalogues = self.job.material, self.context.catalogues
        classifiers = for_each(lambda check: Classifier(check, material, catalogues), self.checks.values())
        self.classifiers = dict(zip(self.checks, classifiers, strict=True))
        for check in self.checks.values():
            refuse_what_is_lost(self.job, check, self.model.points.details)
        self._peers = Peers(material, catalogues)
        self._paths: dict[tuple[str, bool], StressPath] = {}
        """By detail, and whether it falls back on nominal stress."""
        self.batches: list[Batch] = []
        for_each(lambda own: self._add_detail(*own), self._by_detail())

    def _add_detail(self, name: str, points: IntArray) -> None:
        batches = self._batches(name, points)
        self.batches += [
            part for batch in batches for part in by_panel(batch, self.model.points, self.checks)
        ]

    def _warn_of_low_factors(self) -> None:
        for check in self.checks.values():
            for key in check.standard.safety_options:
                if isinstance(factor := getattr(check.options, key, None), float) and factor < 1:
                    text, cure = f"{key} = {factor:g} is below 1", "Check the number."
                    # The number that was meant may be above 1, so this is said even where 1 would pass.
                    self.context.warn(
                        f"checks.{check.name}: {text}, so it lowers the utilisation instead of adding safety. {cure}"
                    )
                    with self.context.reading(f"checks.{check.name}"):
                        self.context.doubt(
                            Doubt(kind="lowered-stress", text=text, cure=cure, options={key: 1.0})
                        )

    def _by_detail(self) -> Iterator[tuple[str, IntArray]]:
        points = self.model.points
        members: dict[str, list[int]] = {}
        for number, detail in enumerate(points.details):
            members.setdefault(detail, []).append(number)
        for detail, numbers in members.items():
            if detail not in self.job.details:
                places = dict.fromkeys(
                    (points.welds or points.names)[number] or points.names[number] for number in numbers
                )
                problem = f"the detail '{detail}', which the job does not define" if detail else "no detail"
                cure = f"Assign one of the job's [details]. {suggestion(detail, self.job.details)}"
                if not detail and points.measured is not None:
                    cure += " Or add a detail with `from_mesh = true` and no `joint`, which takes them all."
                raise InputError(
                    f"{listed(places, 10)}: these have {problem}",
                    file=self.job.file,
                    place="model",
                    cure=cure,
                )
            yield detail, np.array(numbers)

    def _batches(self, name: str, points: IntArray) -> Iterator[Batch]:
        detail = self.job.details[name]
        with located(self.job, f"details.{name}"):
            self._paths[name, False] = StressPath(detail, self.model, self.context.catalogues)
            for variant in variants(detail, self.model.points, points):
                yield from self._by_thickness(name, variant)

    def _by_thickness(self, name: str, variant: Variant) -> Iterator[Batch]:
        detail, points = variant.detail, variant.points
        tables = [*detail.tables.values(), *(detail.throat.tables.values() if detail.throat else ())]
        if not detail.joint and not any("entry" in table for table in tables):
            yield Batch(name, points, self._tasks(name, variant, None))
            return
        thicknesses, kinds = np.unique(self.model.points.thickness[points], return_inverse=True)
        order = np.argsort(kinds, kind="stable")
        starts = np.searchsorted(kinds[order], np.arange(len(thicknesses) + 1))
        for first, last, tasks in self._runs(name, variant, thicknesses.tolist()):
            yield Batch(name, points[order[starts[first] : starts[last + 1]]], tasks)

    def _runs(
        self, name: str, variant: Variant, thicknesses: list[float]
    ) -> Iterator[tuple[int, int, list[Task]]]:
        """Runs of the ascending thicknesses that have the same classes: first, last, and their tasks."""
        tasks_at = cache(lambda number: self._tasks(name, variant, thicknesses[number]))
        entries = [self.context.catalogues.entries(check.standard.id) for check in self.checks.values()]
        pending = list(bands_of(variant.detail, entries, thicknesses))
        while pending:
            first, last = pending.pop()
            if first == last:
                yield first, last, tasks_at(first)
            elif list(map(_classes, tasks_at(first))) == list(map(_classes, tasks_at(last))):
                yield first, last, [_holding_to(task, thicknesses[last]) for task in tasks_at(first)]
            else:
                pending += [(first, (first + last) // 2), ((first + last) // 2 + 1, last)]

    def _tasks(self, name: str, variant: Variant, thickness: float | None) -> list[Task]:
        classifiers = [each for each in self.classifiers.values() if name not in each.check.leave_out]
        by_check = for_each(lambda each: self._tasks_under(each, name, variant, thickness), classifiers)
        return [task for tasks in by_check for task in tasks]

    def _tasks_under(
        self, classifier: Classifier, name: str, variant: Variant, thickness: float | None
    ) -> list[Task]:
        written, catalogues = variant.detail, self.context.catalogues
        sites: list[Site] = ["toe", "throat"] if written.throat else ["toe"]
        tasks = []
        check = classifier.check
        detail = as_assessed(written, check.standard, self.model.concept)
        note = ""
        if nominal := detail is not written:
            self._paths[name, True] = StressPath(detail, self.model, catalogues)
            note = f"the standard has no classes for {written.concept} stress, so nominal stress is assessed"
            if detail.stress_concentration != written.stress_concentration:
                note += ", without the stress_concentration"
        wanted = check.standard.read_out(catalogues[check.standard.id])
        read_out = self._paths[name, nominal].read_out(wanted)
        for site in sites:
            setup = classifier.resolve(name, detail, site, thickness)
            assignment = Assignment(name, detail, classifier, site, thickness, self.model.concept)
            view = View(site, read_out, nominal=nominal)
            doubts = [*doubts_on(assignment, self._peers), *mesh_doubts(assignment, variant.correction)]
            tasks.append(Task(check.name, view, setup, doubts, note))
        return tasks

    def _find_what_is_idle(self, *, warn: bool) -> dict[str, list[Doubt]]:
        """Raises its doubts; returns, for each set of loads, those for the checks that count cycles."""
        loads = {name: selector.loads for name, selector in self.selectors.items()}
        by_standards = unused_by_standards(self.job, self.classifiers, self.batches)
        for warning in (*unused_in(self.job, loads, self.model), *by_standards) if warn else ():
            self.context.warn(warning)
        if_counted: dict[str, list[Doubt]] = {name: [] for name in loads}
        for name in loads:
            with self.context.reading(f"loads.{name}"):
                if ignores_the_stresses(self.job, name, loads, self.model):
                    self.context.doubt(MAY_BE_FACTORS)
                for doubt, only_if_counted in idle_in(loads[name], self.model):
                    (if_counted[name].append if only_if_counted else self.context.doubt)(self._located(doubt))
        return if_counted

    def _located(self, doubt: Doubt) -> Doubt:
        stresses = self.model.stresses
        return _narrowed(doubt, stresses.load_cases, stresses.values) if stresses else doubt


def _narrowed(doubt: Doubt, load_cases: Sequence[str], values: FloatArray) -> Doubt:
    """A doubt on some load cases concerns only the points that they stress."""
    if not doubt.load_cases or not set(doubt.load_cases) <= set(load_cases):
        return doubt
    stressed = (values[:, :, [list(load_cases).index(case) for case in doubt.load_cases]] != 0).any(
        axis=(1, 2)
    )
    return replace(doubt, where=stressed if doubt.where is None else stressed & doubt.where, load_cases=())


def _classes(task: Task) -> tuple[object, ...]:
    """What must be equal throughout a run. Sizes that follow the thickness are at their worst at its thin end."""
    return (
        task.setup.detail,
        [(origin.provision, len(origin.warnings)) for origin in task.setup.origins.values()],
        [(doubt.kind, doubt.key, doubt.worst and doubt.worst.changes) for doubt in task.doubts],
    )


def _holding_to(task: Task, thickest: float) -> Task:
    """The reasons for its classes quote the thinnest plate of a run."""
    origins = {
        key: replace(origin, reasons=f"{origin.reasons}; the same up to {thickest:g} mm")
        if origin.provision
        else origin
        for key, origin in task.setup.origins.items()
    }
    return task._replace(setup=replace(task.setup, origins=origins))
