"""Input tables that are already in the warehouse. They are read where they are, and never pass through Python."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Mapping

from fundsql.contract.errors import InputError, WarehouseError
from fundsql.contract.settings import Settings
from fundsql.contract.tables import TABLES
from fundsql.engines import statements
from fundsql.engines.base import Engine
from fundsql.inputs.readers.expressions import describe_in_sql
from fundsql.inputs.readers.headers import match_headers, missing_columns, refuse_missing
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Reading
from fundsql.models.inventory import Inventory
from fundsql.models.quoting import identifier


def read_warehouse(
    engine: Engine, settings: Settings, mapped: Mapping[str, str], inventory: Inventory
) -> list[Reading]:
    relations: dict[str, tuple[str, str]] = {}
    if schema := settings["source_schema"]:
        present = engine.objects(schema)
        relations = {
            table: (f"{schema}.{table}", f"{identifier(schema)}.{table}") for table in TABLES if table in present
        }
        if not relations and not mapped:
            raise InputError(
                f"The schema {schema} of {engine.label} has no table named for an input ({', '.join(TABLES)}). "
                "Check --source-schema, or map your tables under [sources] in fundsql.toml."
            )
    for table, source in mapped.items():
        # The user wrote this in the engine's own dialect. A query may quote secrets, so it is not the input's name.
        is_query = re.match(r"\s*(\(|--|/\*|(select|with|from)\s)", source, re.IGNORECASE)
        query = source.strip().removesuffix(";") if is_query else f"select * from {source}"
        engine.require_query(query)
        relations[table] = (
            f"sources.{table}" if is_query else source,
            statements.native(f"({query}\n)", engine.dialect),
        )
    return [_read(engine, table, *found, Options.of(settings), inventory) for table, found in relations.items()]


def assume_tables(schema: str, settings: Settings, inventory: Inventory) -> list[Reading]:
    """Every input table of a schema that cannot be looked at, with whichever optional columns it turns out to have."""
    readings, options = [], Options.of(settings)
    for name, table in TABLES.items():
        blanks = [f"cast(null as {c.sql_type}) as {c.name}" for c in table.columns if not c.required] or ["1 as one"]
        match = match_headers(table, table.names, options, name)
        reading = describe_in_sql(f"{schema}.{name}", "warehouse table", match, options, inventory)
        # A name that the table lacks is found in the outer query, where it is NULL.
        own = f"select {', '.join(table.names)} from {identifier(schema)}.{name}"
        reading.relation = (
            f"(select own.* from (select {', '.join(blanks)}) as blank cross join lateral ({own}) as own)"
        )
        reading.rows, reading.is_in_warehouse = None, True
        readings.append(reading)
    return readings


def _read(engine: Engine, table: str, name: str, relation: str, options: Options, inventory: Inventory) -> Reading:
    try:
        sample = engine.fetch(f"select * from {relation} as given limit 1")
    except WarehouseError as problem:
        raise WarehouseError(f"Reading {name} failed. {problem}") from problem
    match = match_headers(TABLES[table], sample.columns, options, name)
    if missing_columns(TABLES[table], match, options):
        refuse_missing(TABLES[table], match, options, name, "Rename it in a query under [sources] in fundsql.toml.")
    reading = describe_in_sql(name, "warehouse table", match, options, inventory)
    reading.relation, reading.is_in_warehouse = relation, True
    reading.rows = None if sample.values else 0
    if sample.values:
        _require_castable(engine, reading, inventory, sample.as_dicts()[0])
    return reading


def _require_one_day(engine: Engine, reading: Reading, header: str) -> None:
    """Such a column does not keep the zone that it was written in. Midnight east of here is late on the day before."""
    hours = f"extract(hour from cast(given.{identifier(header)} as timestamp))"
    if engine.fetch(f"select max({hours}) as latest from {reading.relation} as given").values[0][0] >= 10:
        raise InputError(
            f"{reading.name}, column {header} holds times whose day depends on the time zone. Convert it in a query "
            f"under [sources], as in cast({header} at time zone 'Europe/Berlin' as date)."
        )


def _require_castable(engine: Engine, reading: Reading, inventory: Inventory, first_row: Mapping[str, object]) -> None:
    """A column of another type may hold anything. Trying it now names the column; a failure in a model would not."""
    for column in inventory.table(reading.table).columns:
        header = reading.headers.get(column.name)
        if not header or column.type == "text":
            continue
        value = first_row[header]
        if isinstance(value, dt.datetime) and value.tzinfo and column.type == "date":
            _require_one_day(engine, reading, header)
        if isinstance(value, str | None) or (column.type == "date") != isinstance(value, dt.date):
            cast = f"cast({reading.expressions[column.name]} as {column.sql_type})"
            try:
                engine.fetch(f"select count({cast}) as n from {reading.relation} as given")
            except WarehouseError as problem:
                raise InputError(
                    f"{reading.name}, column {header} is not all of type {column.sql_type}: "
                    f"{str(problem).splitlines()[0]} Correct it, or convert it in a query under [sources]."
                ) from problem
