"""Runs a plan on an engine, and publishes its results."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import astuple, dataclass, field
from typing import Any

from fundsql.build.last_run import LastRun, read_last_run, refuse_clashes, users_functions, users_names
from fundsql.build.python_models import python_rows
from fundsql.build.recording import UNRECORDED, manifest_of, record_of
from fundsql.build.sources import changes_since, removed_views
from fundsql.build.strictness import judged, refusing, unbuilt_families
from fundsql.contract.errors import InputError, Issue, WarehouseError
from fundsql.contract.settings import TICKER_SETTINGS, Settings
from fundsql.contract.tables import NOTES, TABLES
from fundsql.engines.base import Engine, Rows
from fundsql.engines.manifest import Manifest
from fundsql.inputs.accounting.reading import Progress
from fundsql.inputs.loading import Inputs
from fundsql.models.catalog import later_names, unpublished
from fundsql.models.factor_variables import UNCOUNTED
from fundsql.models.model import USER_FAMILY, Model, Models
from fundsql.models.plan import plan_build
from fundsql.models.quoting import literal
from fundsql.models.render import render, rendered_parents
from fundsql.models.variables import variables

MAX_ISSUES_FETCHED = 10_000


def _as_select(issue: Issue) -> str:
    cells = zip(astuple(issue), NOTES.columns, strict=True)
    return "select " + ", ".join(f"cast({literal(value)} as {column.sql_type})" for value, column in cells)


def _name_in_use_note(model: Model) -> Issue:
    yours, ours = ("table, view or function", "function") if model.is_function else ("table or view", "view")
    message = f"{model.name} is a {yours} of your own, so fundsql's {ours} of that name is not published."
    return Issue("info", None, None, None, "name_in_use", f"{message} To have both, rename yours.")


@dataclass
class Timings:
    seconds: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def of(self, step: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.seconds[step] = self.seconds.get(step, 0) + time.perf_counter() - started


class Build:
    """One run. The caller holds the engine's transaction."""

    def __init__(self, engine: Engine, models: Models, settings: Settings, inputs: Inputs, timings: Timings) -> None:
        self._engine = engine
        self._inputs = inputs
        self._timings = timings
        self._last_run = read_last_run(engine)
        self._old = self._last_run.manifest if self._last_run else Manifest()
        later = later_names()
        functions = [name for name in later if models[name].is_function]
        self._names_in_use = sorted(
            later & users_names(engine, self._old) | users_functions(engine, self._old, functions)
        )
        self._models = unpublished(models, self._names_in_use)
        self._settings = settings
        self._prefix = engine.new_prefix()
        self._has_room_for_lists = engine.can_gather_lists
        self._sources: list[dict[str, Any]] = []
        self._built: set[str] = set()
        self._is_trial = False
        self._counts: dict[str, Any] = UNCOUNTED
        self._make_plan()

    def _make_plan(self) -> None:
        inventory, dialect = self._inputs.inventory, self._engine.dialect
        facts = {"has_room_for_lists": self._has_room_for_lists, "run": UNRECORDED} | self._counts
        self.plan = plan_build(self._models, inventory, variables(self._settings, inventory, dialect) | facts)
        self._manifest = manifest_of(self.plan, self._prefix, dialect)
        self._record()

    def _record(self) -> None:
        self.plan.variables["run"] = record_of(self.plan, self._manifest, self._settings, self._sources)

    def relation(self, name: str) -> str:
        return self._engine.relation(self._prefix, name, self._is_stored(name))

    def _is_stored(self, name: str) -> bool:
        return name in self.plan.stored and self._engine.builds_in_store and not self._is_trial

    def run(self, progress: Progress) -> None:
        engine, old = self._engine, self._old
        refuse_clashes(engine, old, self._manifest)
        engine.make_room(old)
        self._create_inputs(self._last_run)
        errors: list[Issue] = []
        # Warnings that strict refuses do not stop the build early, so that they are all reported at once.
        refused_warnings: list[Issue] = []
        for model in self._building(lambda: self.plan.steps, errors, progress):
            if model.is_check:
                for issue in self._issues(model, refusing(self._settings)):
                    (errors if issue.severity == "error" else refused_warnings).append(issue)
            for name in self.plan.finished_with[model.name]:
                engine.release(self.relation(name))
        refused_warnings = unbuilt_families(self.plan, self._settings) + refused_warnings
        if errors or refused_warnings:
            raise InputError(errors or judged(refused_warnings, self._settings))
        with self._timings.of("(publish)"):
            engine.publish_all(self.plan, self.relation, old, self._manifest)

    def check(self) -> list[Issue]:
        """Every issue that the checks can find, with nothing stored."""
        self._is_trial = True
        self._create_inputs(None)
        issues: list[Issue] = []

        def steps() -> list[Model]:
            return self.plan.leading_to([m.name for m in self.plan.steps if m.is_check or m.kind == "input"])

        for model in self._building(steps, issues, lambda *_: None):
            issues += self._issues(model, "true") if model.is_check else []
        return judged(issues, self._settings) + unbuilt_families(self.plan, self._settings)

    def look_up(self, question: Model) -> Rows | None:
        """Answers a question from the steps of this build, or gives None if it stopped short of them."""
        if not self._built.issuperset(rendered_parents(question, self.plan.variables)):
            return None
        return self._engine.fetch(render(question, self.plan.variables, self.relation))

    def _building(self, steps: Callable[[], list[Model]], issues: list[Issue], progress: Progress) -> Iterator[Model]:
        """Builds each step and yields it, until an error is among the issues and the inputs are all checked."""
        # The steps are asked for each time, as one with a `then` tag may change the plan of those after it.
        while model := next((step for step in steps() if step.name not in self._built), None):
            has_errors = any(issue.severity == "error" for issue in issues)
            if has_errors and len(self._built) >= self.plan.input_check_steps:
                return
            progress(model.name, len(self._built), len(self.plan.steps))
            try:
                self._create(model)
            except WarehouseError:
                if has_errors:
                    return
                raise
            yield model

    def _create_inputs(self, last_run: LastRun | None) -> None:
        """A source that could change during the run is copied, so that every step reads the same rows."""
        engine, plan, readings = self._engine, self.plan, self._inputs.readings
        with self._timings.of("(load)"):
            selects = self._inputs.selects(plan.sources, engine.dialect, engine, self._prefix)
            copied = {r.table for r in readings if r.is_in_warehouse and not engine.holds_still(r.name)}

            def create(name: str, select: str) -> None:
                is_stored = self._is_stored(name)
                as_view = not is_stored and plan.sources[name] not in copied
                engine.create(self.relation(name), select, as_view=as_view, is_stored=is_stored)

            notes = selects.pop(plan.as_given(NOTES.name))
            for name, select in selects.items():
                create(name, select)
            engine.confirm_snapshot()
            self._sources = self._counted_sources()
            changes = changes_since(last_run, self._sources, self._settings) if last_run else ()
            said = [*changes, *(_name_in_use_note(self._models[name]) for name in self._names_in_use)]
            said += removed_views(self._old, self._manifest)
            create(plan.as_given(NOTES.name), "\nunion all\n".join([notes, *map(_as_select, said)]))
        self._record()

    def _counted_sources(self) -> list[dict[str, Any]]:
        """Each source with its rows, and those of them that have a figure.

        A publisher's rows are not in an input table yet.
        """
        sources, readings = self._inputs.fingerprints(), self._inputs.readings
        counts = {key: (r.rows, r.figures) for key, r in enumerate(readings, 1) if r.figures is not None}
        for table in dict.fromkeys(r.table for r in readings if r.rows != 0 and r.figures is None):
            counted = self._engine.fetch(
                f"select source_key, count(*) as n, count(case when {TABLES[table].has_figure} then 1 end) as figures "
                f"from {self.relation(self.plan.as_given(table))} group by source_key"
            )
            counts |= {key: (rows, figures) for key, rows, figures in counted.values}
        for key, source in enumerate(sources, 1):
            rows, source["figures"] = counts.get(key, (0, source["rows"] or 0))
            source["rows"] = rows if source["rows"] is None else source["rows"]
        return sources

    def _create(self, model: Model) -> None:
        engine, relation, is_stored = self._engine, self.relation(model.name), self._is_stored(model.name)
        with self._timings.of("(idle)" if model.is_idle else model.name):
            try:
                sql = render(model, self.plan.variables, self.relation)
                if "python" in model.tags and (filled := python_rows(engine, model, self.relation)):
                    sql += f"\nunion all\nselect * from {engine.stage(self._prefix, f'filled_{model.name}', filled)}"
                as_view = model.is_view or (model.is_idle and not is_stored)
                # Publishing checks a result anyway. A user's model is checked now, so that its error can name it.
                if as_view and model.family != USER_FAMILY and (model.is_result or not is_stored):
                    engine.create_unchecked_view(relation, sql, is_stored=is_stored)
                else:
                    engine.create(relation, sql, as_view=as_view, is_stored=is_stored)
            except WarehouseError as problem:
                raise WarehouseError(f"Building {model.public_name} failed. {problem}") from problem
        self._built.add(model.name)
        if "then" in model.tags:
            actions = {
                "replace_tickers": self._replace_tickers,
                "measure_room": self._measure_room,
                "set_variables": self._set_variables,
            }
            actions[model.tags["then"]](relation)

    def _set_variables(self, counts: str) -> None:
        """Each column of the step's one row replaces the variable of its name."""
        [found] = self._engine.fetch(f"select * from {counts}").as_dicts()
        if self._counts | found != self._counts:
            self._counts = self._counts | found
            self._make_plan()

    def _replace_tickers(self, tickers: str) -> None:
        """Replaces tickers with ids in the settings, which later models are rendered from and run_info records."""
        found = self._engine.fetch(f"select * from {tickers}").as_dicts()
        settings = dict(self._settings)
        for key, column in TICKER_SETTINGS.items():
            ids = {row["ticker"]: row[column] for row in found if row[column]}
            if isinstance(given := settings[key], list) and given:
                settings[key] = list(dict.fromkeys(ids.get(id_.upper(), id_) for id_ in given))
            elif given:
                settings[key] = ids.get(given.upper(), given)
        if settings != self._settings:
            self._settings = settings
            self._make_plan()

    def _measure_room(self, returns: str) -> None:
        """The plan takes the fast forms, which gather the returns into lists, unless those would not fit in memory."""
        if self._has_room_for_lists and not self._engine.has_room_for_lists(returns):
            self._has_room_for_lists = False
            self._make_plan()

    def _issues(self, check: Model, condition: str) -> list[Issue]:
        rows = self._engine.fetch(
            f"select severity, input_table, id, date, code, message from {self.relation(check.name)} "
            f"where {condition} order by code, id, date, message limit {MAX_ISSUES_FETCHED}"
        )
        return [Issue(*row) for row in rows.values]
