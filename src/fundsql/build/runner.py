"""Runs a plan on an engine, and publishes its results."""

from __future__ import annotations

import datetime as dt
import json
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import astuple, dataclass, field
from typing import Any

from fundsql.build.last_run import LastRun, read_last_run, refuse_clashes, users_names
from fundsql.build.python_models import PYTHON_MODELS
from fundsql.build.sources import changes_since
from fundsql.build.strictness import judged, refusing, unbuilt_families
from fundsql.contract.errors import InputError, Issue, WarehouseError
from fundsql.contract.settings import TICKER_SETTINGS, Settings
from fundsql.contract.tables import NOTES
from fundsql.contract.version import WAREHOUSE_FORMAT, __version__
from fundsql.engines import postgres_statements
from fundsql.engines.base import Engine
from fundsql.engines.manifest import Manifest
from fundsql.inputs.accounting.reading import Progress
from fundsql.inputs.loading import Inputs
from fundsql.models.catalog import INPUT_PREFIX, USER_FAMILY, Model, Models, in_build_order, later_views, unpublished
from fundsql.models.plan import Plan, last_readers, plan_build
from fundsql.models.quoting import literal
from fundsql.models.render import Renderer
from fundsql.models.variables import variables

MAX_ISSUES_FETCHED = 10_000


def manifest_of(plan: Plan, models: Models, prefix: str, dialect: str) -> Manifest:
    views = {
        model.public_name: {
            "description": model.description,
            "tags": dict(model.tags),
            "lineage": [step.public_name for step in in_build_order(models, model.parents)],
            "parents": [models[parent].public_name for parent in model.parents],
            "columns": "\n".join(f"{c.name} -- {c.type}: {c.meaning}" for c in model.columns),
        }
        if model.family == USER_FAMILY
        else {}
        for model in plan.results
    }
    if dialect == "postgres":
        return Manifest(views, prefix, postgres_statements.stored_objects(plan))
    kinds = {model.name: "view" if model.is_view else "table" for model in plan.steps if model.name in plan.stored}
    return Manifest(views, prefix, dict.fromkeys(sorted(plan.stored - set(kinds)), "table") | kinds)


def run_variables(plan: Plan, manifest: Manifest, settings: Settings, inputs: list[dict[str, Any]]) -> dict[str, Any]:
    """What data_issues and run_info are rendered from."""
    return {
        "checks": [model.name for model in plan.steps if model.is_check],
        "run": {
            "format_version": WAREHOUSE_FORMAT,
            "version": __version__,
            "built_at": dt.datetime.now(dt.UTC).strftime("%Y-%m-%d %H:%M:%S"),
            "settings": json.dumps(settings),
            "inputs": json.dumps(inputs),
            "families": json.dumps(plan.families),
            "manifest": manifest.to_json(),
        },
    }


def _as_select(issue: Issue) -> str:
    cells = zip(astuple(issue), NOTES.columns, strict=True)
    return "select " + ", ".join(f"cast({literal(value)} as {column.sql_type})" for value, column in cells)


def _name_left(view: str) -> Issue:
    message = f"{view} is a table or view of your own, so fundsql's view of that name is not published."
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
        self._names_left = sorted(later_views() & users_names(engine, self._old))
        models = unpublished(models, self._names_left)
        self.plan = plan_build(models, settings, inputs.inventory)
        self._manifest = manifest_of(self.plan, models, engine.new_prefix(), engine.dialect)
        self._settings = settings
        self._variables = variables(settings, inputs.inventory, engine.dialect)
        self._renderer = Renderer(self._variables, self.relation)
        self._is_trial = False

    def relation(self, name: str) -> str:
        return self._engine.relation(self._manifest.prefix, name, self._is_stored(name))

    def has_built(self, name: str) -> bool:
        return name in self._timings.seconds

    def _is_stored(self, name: str) -> bool:
        return name in self.plan.stored and self._engine.builds_in_store and not self._is_trial

    def run(self, progress: Progress) -> None:
        engine, old = self._engine, self._old
        refuse_clashes(engine, old, self._manifest)
        engine.make_room(old)
        self._create_inputs(self._last_run)
        finished_with = last_readers(self.plan)
        errors: list[Issue] = []
        # What strict refuses stops no step, so that all of it is reported at once.
        doubts = unbuilt_families(self.plan, self._settings)
        for done, model in enumerate(self.plan.steps):
            progress(model.name, done, len(self.plan.steps))
            try:
                self._create(model)
            except WarehouseError:
                if not errors:
                    raise
                break
            if model.is_check:
                for issue in self._issues(model, refusing(self._settings)):
                    (errors if issue.severity == "error" else doubts).append(issue)
            if errors and done + 1 >= self.plan.input_check_steps:
                break
            for name in finished_with[model.name]:
                engine.release(self.relation(name))
        if errors or doubts:
            raise InputError(errors or judged(doubts, self._settings))
        with self._timings.of("(publish)"):
            engine.publish_all(self.plan, self.relation, old, self._manifest)

    def check(self) -> list[Issue]:
        """Every issue that the checks can find, with nothing stored."""
        self._is_trial = True
        self._create_inputs(None)
        steps = {model.name: model for model in self.plan.steps}
        issues: list[Issue] = []
        wanted = [model.name for model in self.plan.steps if model.is_check or model.name.startswith(INPUT_PREFIX)]
        for done, model in enumerate(in_build_order(steps, wanted)):
            has_errors = any(issue.severity == "error" for issue in issues)
            if has_errors and done >= self.plan.input_check_steps:
                break
            try:
                self._create(model)
            except WarehouseError:
                if not has_errors:
                    raise
                break
            if model.is_check:
                issues += self._issues(model, "true")
        return judged(issues, self._settings) + unbuilt_families(self.plan, self._settings)

    def _create_inputs(self, last_run: LastRun | None) -> None:
        """A source that could change during the run is copied, so that every step reads the same rows."""
        engine, readings = self._engine, self._inputs.readings
        with self._timings.of("(load)"):
            selects = self._inputs.selects(engine.dialect, engine, self._manifest.prefix)
            copied = {self._as_given(r.table) for r in readings if r.is_in_warehouse and not engine.holds_still(r.name)}

            def create(name: str, select: str) -> None:
                is_stored = self._is_stored(name)
                engine.create(
                    self.relation(name), select, as_view=not is_stored and name not in copied, is_stored=is_stored
                )

            notes = selects.pop(INPUT_PREFIX + NOTES.name)
            for name, select in selects.items():
                create(name, select)
            engine.confirm_snapshot()
            sources = self._counted_sources()
            changes = changes_since(last_run, sources, self._settings) if last_run else ()
            said = [*changes, *map(_name_left, self._names_left)]
            create(INPUT_PREFIX + NOTES.name, "\nunion all\n".join([notes, *map(_as_select, said)]))
        self._variables |= run_variables(self.plan, self._manifest, self._settings, sources)

    def _as_given(self, table: str) -> str:
        return INPUT_PREFIX + self._inputs.inventory.as_given(table)

    def _replace_tickers(self) -> None:
        """In the settings, which the later models are rendered from and run_info records."""
        found = self._engine.fetch(f"select * from {self.relation('fund_tickers')}").as_dicts()
        settings = dict(self._settings)
        for key, column in TICKER_SETTINGS.items():
            ids = {row["ticker"]: row[column] for row in found if row[column]}
            if isinstance(given := settings[key], list):
                settings[key] = list(dict.fromkeys(ids.get(id_.upper(), id_) for id_ in given))
            elif given:
                settings[key] = ids.get(given.upper(), given)
        self._variables |= variables(settings, self._inputs.inventory, self._engine.dialect)
        self._variables["run"]["settings"] = json.dumps(settings)

    def _counted_sources(self) -> list[dict[str, Any]]:
        sources = self._inputs.fingerprints()
        for key, source in enumerate(sources, 1):
            if source["rows"] is None:
                relation = self.relation(self._as_given(source["table"]))
                counted = self._engine.fetch(f"select count(*) as n from {relation} where source_key = {key}")
                source["rows"] = counted.values[0][0]
        return sources

    def _create(self, model: Model) -> None:
        engine, relation, is_stored = self._engine, self.relation(model.name), self._is_stored(model.name)
        with self._timings.of(model.name):
            try:
                sql = self._renderer.render(model)
                if model.kind == "python":
                    filled = PYTHON_MODELS[model.name](engine, self.relation)
                    if filled is not None:
                        staged = engine.stage(self._manifest.prefix, f"filled_{model.name}", filled)
                        sql = f"{sql}\nunion all\nselect * from {staged}"
                engine.create(relation, sql, as_view=model.is_view, is_stored=is_stored)
            except WarehouseError as problem:
                raise WarehouseError(f"Building {model.public_name} failed. {problem}") from problem
        if model.name == "fund_tickers":
            self._replace_tickers()
        elif model.name == "return_months":
            self._variables["has_room_for_lists"] = engine.has_room_for_lists(relation)

    def _issues(self, check: Model, condition: str) -> list[Issue]:
        rows = self._engine.fetch(
            f"select severity, input_table, id, date, code, message from {self.relation(check.name)} "
            f"where {condition} order by code, id, date, message limit {MAX_ISSUES_FETCHED}"
        )
        return [Issue(*row) for row in rows.values]
