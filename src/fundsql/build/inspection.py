"""What `fundsql check` finds."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from fundsql.build.runner import Build, Timings
from fundsql.contract.errors import Issue
from fundsql.contract.tables import TABLES
from fundsql.engines.base import Engine
from fundsql.inputs.loading import Inputs
from fundsql.inputs.requesting.request import Request
from fundsql.models.model import INPUT_PREFIX

FIRST_ROWS = 3


@dataclass(frozen=True)
class Understanding:
    """How one file, sheet or warehouse table was read."""

    name: str
    table: str
    layout: str
    rows: int
    ids: int
    unit: str | None
    frequency: str | None
    first_date: dt.date | None
    last_date: dt.date | None
    # The file's own header for each column.
    columns: dict[str, str]
    ignored_columns: list[str]
    # The keys of each table that was read, as in fundsql.toml, and the first rows as they were understood.
    recipes: list[dict[str, Any]] = field(default_factory=list)
    first_rows: list[dict[str, Any]] = field(default_factory=list)


@dataclass(frozen=True)
class Inspection:
    inputs: list[Understanding]
    issues: list[Issue]
    # Each family, with why a run would skip it, or None.
    families: dict[str, str | None]

    @property
    def ok(self) -> bool:
        """Whether a run would accept these inputs."""
        return not any(issue.severity == "error" for issue in self.issues)


def _first_rows(relation: str, columns: list[str]) -> str:
    listed = ", ".join(f"given.{name}" for name in ("source_key", "source_row", *columns))
    order = f"given.source_row, given.{columns[0]}, given.{columns[1]}"
    return (
        f"select {listed} from {relation} as given inner join "
        f"(select source_key, min(source_row) as top from {relation} group by source_key) as tops "
        f"on given.source_key = tops.source_key and given.source_row < tops.top + {4 * FIRST_ROWS} "
        f"qualify row_number() over (partition by given.source_key order by {order}) <= {FIRST_ROWS} order by {order}"
    )


def inspect(engine: Engine, request: Request, inputs: Inputs) -> Inspection:
    build = Build(engine, request.models, request.settings, inputs, Timings())
    issues = build.check()
    extents: dict[int, list[Any]] = {}
    first_rows: dict[int, list[dict[str, Any]]] = {}
    for name in inputs.inventory.given:
        table = TABLES[name]
        for row in engine.fetch(_first_rows(build.relation(INPUT_PREFIX + name), table.names)).as_dicts():
            first_rows.setdefault(row["source_key"], []).append(row)
        day = "date" if "date" in table.names else "cast(null as date)"
        rows = engine.fetch(
            f"select source_key, count(*) as n, count(distinct {table.columns[0].name}) as ids, "
            f"min({day}) as first_day, max({day}) as last_day from {build.relation(INPUT_PREFIX + name)} group by 1"
        )
        extents |= {key: extent for key, *extent in rows.values}
    frequencies: dict[int, list[str]] = {}
    for model in request.models.values():
        if model.kind == "inspection" and (found := build.look_up(model)):
            for key, frequency in sorted(found.values):
                frequencies.setdefault(key, []).append(frequency)
    understood = []
    for key, reading in enumerate(inputs.readings, 1):
        count, ids, first, last = extents.get(key, (0, 0, None, None))
        frequency = " and ".join(frequencies.get(key, ())) or None
        facts = (count, ids, reading.unit, frequency, first, last, reading.headers, reading.ignored)
        table = TABLES[reading.table]
        shown = [name for name in table.names if name in reading.columns_given]
        rows_read = [
            {"row": row["source_row"]} | {name: row[name] for name in shown} for row in first_rows.get(key, ())
        ]
        recipes = [recipe.as_keys() for recipe in reading.recipes]
        understood.append(Understanding(reading.name, reading.table, reading.layout, *facts, recipes, rows_read))
    return Inspection(understood, issues, build.plan.families)
