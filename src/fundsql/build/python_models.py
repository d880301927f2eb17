"""Runs the few models that SQL cannot express. Each names its function, and the small steps that the function reads."""

from __future__ import annotations

import importlib
from collections import namedtuple
from typing import Any

from fundsql.engines.base import Engine
from fundsql.engines.staging import stage_arrays, stage_lists
from fundsql.models.model import Model
from fundsql.models.render import Relation


def python_rows(engine: Engine, model: Model, relation: Relation) -> str | None:
    """A select of the function's rows in the scratch database, or None if the first step that it reads is empty."""
    first, *others = (relation(name) for name in model.listed("reads"))
    rows = _named_rows(engine, first)
    if not rows:
        return None
    module, _, function = model.tags["python"].rpartition(".")
    fit = getattr(importlib.import_module(f"fundsql.models.{module}"), function)
    columns = fit(rows, *(_named_rows(engine, other) for other in others))
    if all(isinstance(values, list) for values in columns.values()):
        return stage_lists(engine.scratch, columns, {column.name: column.sql_type for column in model.declared_columns})
    return stage_arrays(engine.scratch, columns)


def _named_rows(engine: Engine, relation: str) -> list[Any]:
    rows = engine.fetch(f"select * from {relation}")
    row_type = namedtuple("row_type", rows.columns)  # type: ignore[misc]
    return [row_type(*row) for row in rows.values]
