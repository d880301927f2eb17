"""The quick way in. DuckDB itself reads Parquet, DataFrames and large CSV files, if they are clean and long.

Anything else becomes a sheet for the general reader, so a file gives the same result whichever way it goes.
"""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError
from fundsql.contract.tables import TABLES
from fundsql.contract.text import text_of
from fundsql.engines.staging import file_literal, temporary_name
from fundsql.inputs.readers import large_csv
from fundsql.inputs.readers.convert import note_missing_figures
from fundsql.inputs.readers.discover import Source
from fundsql.inputs.readers.expressions import describe_in_sql
from fundsql.inputs.readers.generic import is_unmistakable
from fundsql.inputs.readers.headers import Match, match_headers, missing_columns, says_percent
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import MAX_COLUMNS, Reading, Sheet, tidy
from fundsql.inputs.readers.shared_tables import discard, new_table_name
from fundsql.inputs.readers.survey import calendar_of, text_expressions
from fundsql.inputs.readers.units import doubt_percent, is_percent_by_setting, look_like_fractions
from fundsql.models.inventory import Inventory
from fundsql.models.quoting import identifier, literal

LARGE_CSV_BYTES = 2**20
_TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
_WHOLE = r"U?(TINY|SMALL|BIG|HUGE)?INT(EGER)?"
_CLEAN_TYPES = {
    "varchar": re.compile(rf"VARCHAR|ENUM.*|{_WHOLE}"),
    "double": re.compile(rf"DOUBLE|FLOAT|DECIMAL.*|{_WHOLE}"),
    "integer": re.compile(_WHOLE),
    "date": re.compile(r"DATE|TIMESTAMP(_\w+)?"),
    "boolean": re.compile("BOOLEAN"),
}
_ROW = "fundsql_row"
_OFFSET = re.compile(r"(?:UTC)?([-+])(\d\d):(\d\d)")


def read(source: Source, scratch: DuckDBPyConnection, options: Options, inventory: Inventory) -> Reading | Sheet | None:
    """None for a file that the general reader must open itself."""
    path = source.path
    suffix = path.suffix.lower() if path else ""
    if path and suffix != ".parquet" and (suffix not in _TEXT_SUFFIXES or path.stat().st_size < LARGE_CSV_BYTES):
        return None
    try:
        # A statement that fails would abort the transaction that the build holds on its own connection.
        with scratch.cursor() as trial:
            if path is None:
                return _frame(source, scratch, trial, options, inventory)
            return (_parquet_reading if suffix == ".parquet" else _large_csv)(source, path, trial, options, inventory)
    except duckdb.InterruptException:
        raise
    except (duckdb.Error, ValueError, KeyError, OverflowError) as problem:
        detail = str(problem).partition("\n")[0]
        remedy = "Raise --memory-limit." if "Out of Memory" in detail else "Write it again, with one type a column."
        raise InputError(f"{source.name} cannot be read: {detail}. {remedy}") from problem


def _long_match(source: Source, headers: list[str], options: Options) -> Match | None:
    named = [options.table] if options.table else source.hints()[:1]
    if not named and (options.columns or options.units):
        return None
    matches = [match_headers(TABLES[name], headers, options, source.name) for name in named or TABLES]
    fits = [m for m in matches if (not missing_columns(m.table, m, options) if named else is_unmistakable(m, options))]
    if not options.table and named and len(TABLES[named[0]].required) == 1 and fold(source.stem) != named[0]:
        # A name such as funds says little, and the header may say more.
        others = [match_headers(table, headers, options, source.name) for table in TABLES.values() if not options.own]
        fits = [m for m in others if len(m.table.required) > 1 and is_unmistakable(m, options)] or fits
    # A header that says percent may be wrong, which the general reader looks into.
    return fits[0] if len(fits) == 1 and not any(map(says_percent, headers)) else None


def _parquet(path: Path, trial: DuckDBPyConnection) -> str:
    file = file_literal(path)
    reader = f"read_parquet({file}, file_row_number = true, hive_partitioning = false)"
    described = trial.execute(f"describe select * from {reader}").fetchall()
    zones = {}
    if any("TIME ZONE" in kind for _, kind, *_ in described):
        # Parquet keeps instants. Their day is the one in the zone that pandas recorded beside them.
        for (text,) in trial.execute(
            f"select decode(value) from parquet_kv_metadata({file}) where key = 'pandas'"
        ).fetchall():
            zones = {c["field_name"]: (c["metadata"] or {}).get("timezone") for c in json.loads(text)["columns"]}
    columns = [
        f"{_local_time(identifier(name), zones.get(name) or 'UTC')} as {identifier(name)}"
        if "TIME ZONE" in kind
        else identifier(name)
        for name, kind, *_ in described
        if name != "file_row_number" and not (name.startswith("__index_level_") and "INT" in kind)
    ]
    return f"(select {', '.join(columns)}, file_row_number + 1 as {_ROW} from {reader})"


def _local_time(instant: str, zone: str) -> str:
    if offset := _OFFSET.fullmatch(zone):
        return f"timezone('UTC', {instant}) {offset[1]} to_minutes({int(offset[2]) * 60 + int(offset[3])})"
    return f"timezone({literal(zone)}, {instant})"


def _frame(
    source: Source, scratch: DuckDBPyConnection, trial: DuckDBPyConnection, options: Options, inventory: Inventory
) -> Reading | Sheet:
    from fundsql.inputs.readers.frames import cells_of, flat, is_mixed

    frame = flat(source.frame, source.name)
    headers = [tidy(text_of(name)) for name in frame.columns]
    is_plain = len({header.lower() for header in headers} - {""}) == len(headers) and not is_mixed(frame)
    if is_plain and (match := _long_match(source, headers, options)):
        name = temporary_name()
        numbered = frame.set_axis(headers, axis=1).assign(**{_ROW: range(1, len(frame) + 1)})
        trial.register(name, numbered)
        if reading := _reading(source.name, "DataFrame", name, match, trial, options, inventory):
            scratch.register(name, numbered)
            return reading
    return _sheet(source.name, headers, cells_of(frame))


def _parquet_reading(
    source: Source, path: Path, trial: DuckDBPyConnection, options: Options, inventory: Inventory
) -> Reading | Sheet:
    relation = _parquet(path, trial)
    types = _types_of(relation, trial)
    match = _long_match(source, list(types), options)
    if match and (reading := _reading(source.name, "Parquet", relation, match, trial, options, inventory)):
        return reading
    rows = trial.execute(f"select * exclude ({_ROW}) from {relation}").fetchall()
    # pandas gives this name to an index that has none.
    unnamed = {
        n: "date" if _CLEAN_TYPES["date"].fullmatch(t) else "" for n, t in types.items() if "__index_level_" in n
    }
    return _sheet(source.name, [unnamed.get(name, name) for name in types], rows)


def _types_of(relation: str, trial: DuckDBPyConnection) -> dict[str, str]:
    described = trial.execute(f"describe select * exclude ({_ROW}) from {relation}").fetchall()
    return {name: kind for name, kind, *_ in described}


def _typed(relation: str, match: Match, trial: DuckDBPyConnection, options: Options) -> str | None:
    """The relation with each known column in its type. None if that takes the general reader."""
    types, typed = _types_of(relation, trial), relation
    for name, position in match.found.items():
        header, wanted = match.headers[position], match.table[name].sql_type
        if _CLEAN_TYPES[wanted].fullmatch(types[header]):
            continue
        if wanted == "date" and _CLEAN_TYPES["varchar"].fullmatch(types[header]):
            days = calendar_of(trial, relation, match, name, options)
            if not days:
                return None
            cell = identifier(header)
            typed = (
                f"(select given.* replace (days.day as {cell}) from {typed} as given "
                f"left join {days} as days on given.{cell} = days.cell)"
            )
        elif trial.execute(f"from {relation} where {identifier(header)} is not null limit 1").fetchall():
            return None
    return typed


def _reading(
    name: str,
    layout: str,
    relation: str,
    match: Match,
    trial: DuckDBPyConnection,
    options: Options,
    inventory: Inventory,
) -> Reading | None:
    typed = _typed(relation, match, trial, options)
    texts = text_expressions(trial, relation, match) if typed else None
    if typed is None or texts is None:
        return None
    reading = describe_in_sql(name, f"long {layout}", match, options, inventory, texts)
    if {"exposure", "market_value", "weight"} <= set(match.found):
        valued = f"select count({reading.expressions['market_value']}) from {relation} as given"
        if options.unit_of("weight") == "percent" and not trial.execute(valued).fetchall()[0][0]:
            # With no market values, an exposure is in the unit of the weights.
            reading.expressions["exposure"] += " / 100"
    for column in map(match.table.__getitem__, match.found):
        if column.type == "fraction" and is_percent_by_setting(column, options):
            size = f"nullif(abs({reading.expressions[column.name]}) * 100, 0)"
            largest, typical = trial.execute(f"select max({size}), median({size}) from {relation} as given").fetchall()[
                0
            ]
            if typical and look_like_fractions(largest, typical):
                reading.notes.append(doubt_percent(name, match.table.name, reading.headers[column.name], typical))
    reading.relation = typed
    reading.expressions["source_row"] = f"given.{_ROW}"
    _count_rows(reading, match, trial, is_read_in_place=layout == "Parquet")
    return reading


def _count_rows(reading: Reading, match: Match, trial: DuckDBPyConnection, *, is_read_in_place: bool) -> None:
    """One scan, which also finds the columns that are empty and the rows that have no figure."""
    table, expressions = match.table, reading.expressions
    optional = [column for column in reading.columns_given if column not in table.required]
    lacks_figure = f"{expressions[table.value]} is null" if table.value else "false"
    measures = ["count(*)", f"count(*) filter (where {lacks_figure})", f"min({_ROW}) filter (where {lacks_figure})"]
    measures += [f"count({expressions[column]})" for column in optional]
    if is_read_in_place:
        # Touching each value now finds a damaged page while its file can be named.
        measures += [f"bit_xor(hash({expressions[c]}))" for c in match.found if table[c].type != "text"]
    found = trial.execute(f"select {', '.join(measures)} from {reading.relation} as given").fetchall()[0]
    reading.rows, lacking, first_lacking, *present = found
    if lacking:
        reading.notes.append(note_missing_figures(reading.name, table, lacking, first_lacking))
    for unfilled in (column for column, count in zip(optional, present, strict=False) if not count):
        reading.columns_given.remove(unfilled)
        del expressions[unfilled]


def _sheet(name: str, headers: list[str], rows: Any) -> Sheet:
    if len(headers) > MAX_COLUMNS:
        raise InputError(f"{name} has over {MAX_COLUMNS:,} columns, which is the limit. Give it in long form.")

    def clean(cell: Any) -> Any:
        if cell is None or cell != cell:
            return ""
        return tidy(cell) if isinstance(cell, str) else str(cell) if isinstance(cell, list | dict | bytes) else cell

    cleaned = ((number, [clean(cell) for cell in row]) for number, row in enumerate(rows, 1))
    return Sheet(name, [(0, list(headers)), *(row for row in cleaned if any(cell != "" for cell in row[1]))])


def _large_csv(
    source: Source, path: Path, trial: DuckDBPyConnection, options: Options, inventory: Inventory
) -> Reading | None:
    outline = None if options.decimal == "comma" else large_csv.outline_of(path)
    match = outline and _long_match(source, outline.headers, options)
    if not outline or not match:
        return None
    name = new_table_name(trial)
    relation = large_csv.load(outline, match, trial, name, _ROW)
    reading = _reading(source.name, "CSV", relation, match, trial, options, inventory) if relation else None
    if not reading:
        discard(trial, name)
    return reading
