"""Gathers every input, from files, DataFrames and the warehouse, as one typed select for each input table."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from contextlib import closing
from dataclasses import astuple, replace
from pathlib import Path
from typing import Any

from fundsql.contract.columns import Column, Table
from fundsql.contract.errors import Issue
from fundsql.contract.raw_tables import DOWNLOAD_LINES, FILINGS, SOURCE_TABLES, SUMMED_HOLDINGS
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import NOTES, PROVENANCE, SOURCES, TABLES
from fundsql.engines import statements
from fundsql.engines.base import Engine
from fundsql.engines.staging import stage_lists
from fundsql.inputs.accounting.reading import Progress, Reading, advise, note
from fundsql.inputs.accounting.traits import traits_of
from fundsql.inputs.filings.gathering import Filings
from fundsql.inputs.loading.files import Files
from fundsql.inputs.loading.french import reconcile_factor_files
from fundsql.inputs.opening.grid import Scratch
from fundsql.inputs.requesting.keys import Keys
from fundsql.inputs.requesting.request import Request
from fundsql.inputs.warehouse.sources import read_warehouse
from fundsql.models.inventory import Inventory
from fundsql.models.model import USER_FAMILY
from fundsql.models.quoting import literal

MOST_LISTED_ROWS = 50
_BOTH_ARE_KEPT = "which it does not replace. The published view and your ref() calls refer to your model."


class Inputs:
    def __init__(self, readings: Iterable[Reading], notes: list[Issue], inventory: Inventory) -> None:
        # The raw tables of the filings, as selects in the scratch database.
        self.filings: dict[str, str] = {}
        self.readings = list(readings)
        self.notes = notes + [said for reading in self.readings for said in reading.notes]
        self.inventory = inventory
        self.recipes: dict[str, list[Recipe]] = {}
        for reading in self.readings:
            if reading.rows != 0:
                inventory.add(reading.table, reading.columns_given)
                inventory.own |= set() if reading.raw else {reading.table}
                inventory.has_excess_returns |= reading.is_excess
                inventory.return_sources += reading.table == "returns"
            inventory.raw |= {reading.raw} if reading.raw else set()
            inventory.filed |= {reading.table} if reading.raw == FILINGS.name and reading.rows else set()
        listed = [reading.rows for reading in self.readings if reading.table == "indexes"]
        if None not in listed:
            inventory.listed_indexes = sum(rows or 0 for rows in listed)

    def fingerprints(self) -> list[dict[str, Any]]:
        return [{"name": r.name, "table": r.table, "rows": r.rows, "sha256": r.sha256} for r in self.readings]

    def selects(
        self, tables: Mapping[str, str], dialect: str, engine: Engine | None, prefix: str = ""
    ) -> dict[str, str]:
        """A select for each of some tables, under the same keys. Without an engine to load into, there are no files."""
        return {key: self._select(table, dialect, engine, prefix) for key, table in tables.items()}

    @property
    def _keyed(self) -> list[tuple[int, Reading]]:
        return [(key, reading) for key, reading in enumerate(self.readings, 1) if reading.rows != 0]

    def _select(self, name: str, dialect: str, engine: Engine | None, prefix: str) -> str:
        if name in TABLES:
            return self._input_select(_with_provenance(self.inventory.table(name)), dialect, engine, prefix)
        if name in (SOURCES.name, NOTES.name):
            table, rows = (SOURCES, self._sources()) if name == SOURCES.name else (NOTES, [*map(astuple, self.notes)])
            is_long = len(rows) > MOST_LISTED_ROWS
            return (
                _staged_rows(engine, prefix, table, rows) if engine and is_long else _listed_rows(table, rows, dialect)
            )
        table, select = self._raw_table(name)
        if engine and select:
            return _staged(engine, prefix, table, select, table.names)
        return _project(table.columns, {}, None, dialect)

    def _input_select(self, table: Table, dialect: str, engine: Engine | None, prefix: str) -> str:
        own = [(key, reading) for key, reading in self._keyed if reading.table == table.name and not reading.raw]
        parts = [_select_of(table, [pair], dialect) for pair in own if pair[1].is_in_warehouse]
        if engine and (local := _select_of(table, [pair for pair in own if not pair[1].is_in_warehouse], "duckdb")):
            names = [*self.inventory.given[table.name], *(column.name for column in PROVENANCE)]
            parts.append(_staged(engine, prefix, table, local, names))
        return "\nunion all\n".join(parts) or _project(table.columns, {}, None, dialect)

    def _sources(self) -> list[tuple[Any, ...]]:
        return [
            (key, r.name, r.shape, r.is_unit_stated, r.is_excess, _own_headers(r), r.table, *traits_of(r))
            for key, r in self._keyed
        ]

    def _raw_table(self, name: str) -> tuple[Table, str | None]:
        """The raw table, and the select of its rows in the scratch database if it has any."""
        if name == SUMMED_HOLDINGS.name:
            return _with_provenance(SUMMED_HOLDINGS), None
        if name != DOWNLOAD_LINES.name:
            return SOURCE_TABLES[name], self.filings.get(name)
        columns = (*self.inventory.table("holdings").columns, *DOWNLOAD_LINES.columns, *PROVENANCE)
        lines = replace(DOWNLOAD_LINES, columns=columns)
        return lines, _select_of(lines, [pair for pair in self._keyed if pair[1].raw == name], "duckdb")


def _with_provenance(table: Table) -> Table:
    return replace(table, columns=(*table.columns, *PROVENANCE))


def _own_headers(reading: Reading) -> str:
    """The file's headers in the form that the header_of macro reads.

    security_id is always listed, because matching needs to know whether the file gave one or a ticker was used instead.
    """
    listed = {name: header for name, header in reading.headers.items() if header != name or name == "security_id"}
    own = (f"{name}={header.replace('|', '/')}|" for name, header in listed.items())
    return "|" + "".join(own)


def _project(columns: Iterable[Column], expressions: Mapping[str, str], relation: str | None, dialect: str) -> str:
    listed = ",\n    ".join(
        f"{statements.typed(expressions.get(column.name, 'null'), column, dialect, 'C')} as {column.name}"
        for column in columns
    )
    return f"select\n    {listed}\n" + (f"from {relation} as given" if relation else "where false")


def _staged(engine: Engine, prefix: str, table: Table, select: str, names: Collection[str]) -> str:
    """Loads these columns of the select into the warehouse. The table's other columns are NULL."""
    relation = engine.stage(prefix, f"staged_{table.name}", f"select {', '.join(names)} from ({select})")
    return _project(table.columns, {name: f"given.{name}" for name in names}, relation, engine.dialect)


def _select_of(table: Table, readings: list[tuple[int, Reading]], dialect: str) -> str:
    """The rows of some readings, each with its key. Those of files and DataFrames are in the scratch database."""
    return "\nunion all\n".join(
        _project(table.columns, reading.expressions | {"source_key": str(key)}, reading.relation, dialect)
        for key, reading in readings
        if reading.relation
    )


def _staged_rows(engine: Engine, prefix: str, table: Table, rows: list[tuple[Any, ...]]) -> str:
    lists = dict(zip(table.names, zip(*rows, strict=True), strict=True))
    select = stage_lists(engine.scratch, lists, {column.name: column.sql_type for column in table.columns})
    return _staged(engine, prefix, table, select, table.names)


def _listed_rows(table: Table, rows: list[tuple[Any, ...]], dialect: str) -> str:
    if not rows:
        return _project(table.columns, {}, None, dialect)
    values = ",\n".join(f"({', '.join(map(literal, row))})" for row in rows)
    relation = f"(select * from (values {values}) as listed ({', '.join(table.names)}))"
    return _project(table.columns, {name: f"given.{name}" for name in table.names}, relation, dialect)


def load(
    engine: Engine,
    request: Request,
    folder: str,
    progress: Progress | None = None,
    *,
    is_for_dbt: bool = False,
    for_saving: bool = False,
) -> Inputs:
    """Archives unpack in `folder`, which must last until the build is over."""
    inventory = Inventory()
    filings = Filings(engine.scratch, Path(folder), request.settings, progress or (lambda *_: None))
    keys = Keys(request.config.files, request.read, request.settings)
    files = Files(Scratch(engine.scratch), keys, inventory, filings.take, for_saving)
    with closing(files.scratch.sql):
        files.read_all(request.given, Path(folder))
    reconcile_factor_files(files.readings, engine.scratch)
    readings = files.readings + read_warehouse(
        engine, request.settings, request.config.sources, inventory, is_for_dbt=is_for_dbt
    )
    readings += filings.finish(len(readings), files.notes)
    total = advise({"basis": "total"}, when="If it is not")
    notes = files.notes + [
        note("error", "excess_basis", f"{reading.name} is in excess of a risk-free rate. Add --risk-free. {total}")
        for reading in readings
        if reading.is_excess and not request.settings["risk_free"]
    ]
    notes += request.notes
    notes += [
        note(
            "info",
            "model_name_shared",
            f"Your model {model.public_name} has the name of a fundsql step, {_BOTH_ARE_KEPT}",
        )
        for model in request.models.values()
        if model.family == USER_FAMILY and model.name != model.public_name
    ]
    inputs = Inputs(readings, notes, inventory)
    inputs.recipes, inputs.filings = files.recipes, filings.selects
    is_refused = any(issue.severity == "error" for issue in inputs.notes)
    if not inventory.given and not is_refused and not request.settings["allow_empty"]:
        # Building from nothing would replace the last results with empty views.
        said = [replace(issue, severity="error") for issue in inputs.notes if issue.severity == "warning"]
        inputs.notes = [*said, note("error", "no_input", "The inputs have no rows. Fill them in, or give other files.")]
    return inputs
