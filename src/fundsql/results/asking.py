"""Answers the questions among the models, from what a run has stored."""

from __future__ import annotations

from collections.abc import Mapping
from functools import cached_property
from typing import Any

from fundsql.build.last_run import LastRun
from fundsql.compat.warehouses import as_today, idle_before_format_4, rebuilt_model
from fundsql.contract.families import FAMILIES
from fundsql.contract.settings import Settings, resolve
from fundsql.engines.base import Engine, Rows
from fundsql.engines.statements import typed_columns
from fundsql.models.catalog import builtin_models
from fundsql.models.inventory import Inventory
from fundsql.models.model import Model, Models
from fundsql.models.questions import FRESH_PREFIX, selects_for
from fundsql.models.quoting import identifier
from fundsql.models.render import render
from fundsql.models.variables import variables

_MIGRATED_PREFIX = "fundsql_migrated_"


class Asking:
    """Lasts while the warehouse is held open. It stores nothing."""

    def __init__(self, engine: Engine, last_run: LastRun) -> None:
        self._engine, self._last_run = engine, last_run

    def ask(self, name: str, given: Mapping[str, Any], condition: str = "true") -> Rows:
        question = self._models[name]
        selects, read = self._selects(question, given)
        # A question that declares its columns may go unanswered.
        if "columns" in question.tags and self._lacks_any(read):
            selects = {FRESH_PREFIX + name: question.blank_select}
        answer = typed_columns(self._engine.dialect, question, FRESH_PREFIX + name)
        order = question.tags.get("order", question.tags["grain"] if question.is_function else "")
        return self._engine.fetch_steps(selects, f"{answer} where {condition} {f'order by {order}' if order else ''}")

    def can_answer(self, name: str, given: Mapping[str, Any]) -> bool:
        """Tells an answer with no rows from a question that went unanswered."""
        return not self._lacks_any(self._selects(self._models[name], given)[1])

    def _lacks_any(self, tables: set[str]) -> bool:
        """Since format 4, a run stores every step that a question reads."""
        return self._last_run.format_version < 4 and not all(map(self._is_stored, tables))

    def is_idle(self, name: str) -> bool:
        return self._models[name].is_idle

    def _selects(self, question: Model, given: Mapping[str, Any]) -> tuple[dict[str, str], set[str]]:
        """The named selects that answer a question, in order, and the stored tables that they read."""
        version = self._last_run.format_version
        known = {**self._variables, "since": given.get("months_back") or None, **given}
        migrated: dict[str, str] = {}
        read: set[str] = set()

        def stored(table: str) -> str:
            read.add(table)
            return self._stored(table)

        def relation(table: str) -> str:
            if text := rebuilt_model(table, version):
                migrated[_MIGRATED_PREFIX + table] = render(Model(table, question.family, text), known, stored)
            elif select := as_today(table, version, stored, self._columns_of):
                migrated[_MIGRATED_PREFIX + table] = select
            else:
                return stored(table)
            return _MIGRATED_PREFIX + table

        selects = selects_for(self._models, question, known, relation)
        return migrated | selects, read

    def _is_stored(self, name: str) -> bool:
        return self._is_published(name) or self._last_run.manifest.prefix + name in self._private_tables

    @cached_property
    def _private_tables(self) -> set[str]:
        return set(self._engine.objects(self._store_schema))

    def _is_published(self, name: str) -> bool:
        return self._last_run.manifest.views.get(name) == {}

    def _stored(self, name: str) -> str:
        if self._is_published(name):
            return self._engine.published(name)
        return f"{identifier(self._store_schema)}.{self._last_run.manifest.prefix}{name}"

    @cached_property
    def _store_schema(self) -> str:
        """Where dbt owns the tables, the user's project may have moved all of them to the schema of the results."""
        engine = self._engine
        is_apart = self._last_run.manifest.stored or engine.objects(engine.store_schema)
        return engine.store_schema if is_apart else engine.schema

    def _columns_of(self, relation: str) -> list[str]:
        return self._engine.fetch(f"select * from {relation} limit 0").columns

    @cached_property
    def _variables(self) -> dict[str, Any]:
        # These two settings can name the user's own columns, which are known only while the inputs are read.
        without_columns: Settings = {"attribution.group_by": [], "holdings.breakdowns": []}
        return variables(resolve() | self._last_run.settings | without_columns, Inventory(), self._engine.dialect)

    @cached_property
    def _models(self) -> Models:
        models, manifest = builtin_models(), self._last_run.manifest
        idle = set(manifest.idle)
        if self._last_run.format_version < 4:
            unpublished = [name for name, model in models.items() if model.is_result and not self._is_published(name)]
            idle |= idle_before_format_4(unpublished, self._is_stored)
        # The steps of a family that was added after the warehouse was built have no rows either.
        later = set(FAMILIES) - self._last_run.families.keys()
        idle |= {name for name, model in models.items() if model.family in later and "columns" in model.tags}
        return {name: model.idle() if name in idle else model for name, model in models.items()}
