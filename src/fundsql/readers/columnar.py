"""The quick way in. DuckDB itself reads Parquet, DataFrames and large CSV files, if they are clean and long.

Anything else becomes a sheet for the general reader, so a file gives the same result whichever way it goes.
"""

from __future__ import annotations

import csv
import json
import re
from pathlib import Path
from typing import Any

import duckdb
from duckdb import DuckDBPyConnection

from fundsql.columns import fold
from fundsql.contract import TABLES
from fundsql.errors import InputError
from fundsql.inventory import Inventory
from fundsql.quoting import identifier, literal
from fundsql.readers.body import may_be_footer
from fundsql.readers.discover import Source
from fundsql.readers.expressions import describe_in_sql
from fundsql.readers.generic import is_unmistakable
from fundsql.readers.headers import Match, match_headers, missing_columns, says_percent
from fundsql.readers.options import Options
from fundsql.readers.reading import MAX_COLUMNS, Reading, Sheet, text_of, tidy
from fundsql.readers.survey import text_expressions
from fundsql.readers.units import doubt_percent, is_percent_by_setting, look_like_fractions
from fundsql.staging import file_literal, temporary_name

LARGE_CSV_BYTES = 2**20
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
    try:
        if source.path is None:
            return _frame(source, scratch, options, inventory)
        if source.path.suffix.lower() == ".parquet":
            return _typed(source, _parquet(source.path, scratch), "Parquet", scratch, options, inventory)
    except duckdb.InterruptException:
        raise
    except (duckdb.Error, ValueError, KeyError, OverflowError) as problem:
        detail = str(problem).partition("\n")[0]
        raise InputError(
            f"{source.name} cannot be read: {detail}. Write it again, with one type a column."
        ) from problem
    if source.path.suffix.lower() == ".csv" and source.path.stat().st_size >= LARGE_CSV_BYTES:
        return _large_csv(source, source.path, scratch, options, inventory)
    return None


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


def _parquet(path: Path, scratch: DuckDBPyConnection) -> str:
    file = file_literal(path)
    reader = f"read_parquet({file}, file_row_number = true, hive_partitioning = false)"
    described = scratch.execute(f"describe select * from {reader}").fetchall()
    zones = {}
    if any("TIME ZONE" in kind for _, kind, *_ in described):
        # Parquet keeps instants. Their day is the one in the zone that pandas recorded beside them.
        for (text,) in scratch.execute(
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


def _frame(source: Source, scratch: DuckDBPyConnection, options: Options, inventory: Inventory) -> Reading | Sheet:
    from fundsql.readers.frames import cells_of, flat, is_mixed

    frame = flat(source.frame, source.name)
    headers = [tidy(text_of(name)) for name in frame.columns]
    if (
        len({header.lower() for header in headers} - {""}) < len(headers)
        or is_mixed(frame)
        or not _long_match(source, headers, options)
    ):
        return _sheet(source.name, headers, cells_of(frame))
    name = temporary_name()
    scratch.register(name, frame.set_axis(headers, axis=1).assign(**{_ROW: range(1, len(frame) + 1)}))
    found = _typed(source, name, "DataFrame", scratch, options, inventory, as_sheet=False)
    return found if isinstance(found, Reading) else _sheet(source.name, headers, cells_of(frame))


def _typed(
    source: Source,
    relation: str,
    layout: str,
    scratch: DuckDBPyConnection,
    options: Options,
    inventory: Inventory,
    *,
    as_sheet: bool = True,
) -> Reading | Sheet:
    types = {name: kind for name, kind, *_ in scratch.execute(f"describe select * from {relation}").fetchall()}
    del types[_ROW]
    match = _long_match(source, list(types), options)
    is_typed = match and all(_is_clean(scratch, relation, match, column, types) for column in match.found)
    if match and is_typed and (found := _reading(source.name, layout, relation, match, scratch, options, inventory)):
        return found
    rows = scratch.execute(f"select * exclude ({_ROW}) from {relation}").fetchall() if as_sheet else []
    unnamed = {
        n: "date" if _CLEAN_TYPES["date"].fullmatch(t) else "" for n, t in types.items() if "__index_level_" in n
    }
    return _sheet(source.name, [unnamed.get(name, name) for name in types], rows)


def _is_clean(scratch: DuckDBPyConnection, relation: str, match: Match, column: str, types: dict[str, str]) -> bool:
    header, wanted = match.headers[match.found[column]], match.table[column].sql_type
    if _CLEAN_TYPES[wanted].fullmatch(types[header]):
        return True
    cell = identifier(header)
    is_iso = (
        f"cast(try_cast({cell} as date) as varchar) = {cell}"
        if (wanted, types[header]) == ("date", "VARCHAR")
        else "false"
    )
    values = relation if is_iso == "false" else f"(select distinct {cell} from {relation})"
    odd = scratch.execute(f"select 1 from {values} where {cell} is not null and ({is_iso}) is not true limit 1")
    return not odd.fetchall()


def _reading(
    name: str,
    layout: str,
    relation: str,
    match: Match,
    scratch: DuckDBPyConnection,
    options: Options,
    inventory: Inventory,
) -> Reading | None:
    texts = text_expressions(scratch, relation, match)
    if texts is None:
        return None
    reading = describe_in_sql(name, f"long {layout}", match, options, inventory, texts)
    if {"exposure", "market_value", "weight"} <= set(match.found):
        valued = f"select count({reading.expressions['market_value']}) from {relation} as given"
        if options.unit_of("weight") == "percent" and not scratch.execute(valued).fetchall()[0][0]:
            # With no market values, an exposure is in the unit of the weights.
            reading.expressions["exposure"] += " / 100"
    for column in map(match.table.__getitem__, match.found):
        if column.type == "fraction" and is_percent_by_setting(column, options):
            size = f"nullif(abs({reading.expressions[column.name]}) * 100, 0)"
            largest, typical = scratch.execute(
                f"select max({size}), median({size}) from {relation} as given"
            ).fetchall()[0]
            if typical and look_like_fractions(largest, typical):
                reading.notes.append(doubt_percent(name, match.table.name, reading.headers[column.name], typical))
    reading.relation = relation
    reading.expressions["source_row"] = f"given.{_ROW}"
    optional = [column for column in reading.columns_given if column not in match.table.required]
    counts = "".join(f", count({reading.expressions[column]})" for column in optional)
    # A Parquet file is read later and in place. Touching each figure now finds a damaged page while it can be named.
    figures = [identifier(match.headers[p]) for column, p in match.found.items() if match.table[column].type != "text"]
    touched = "".join(f", bit_xor(hash({figure}))" for figure in figures if layout == "Parquet")
    reading.rows, *present = scratch.execute(f"select count(*){counts}{touched} from {relation} as given").fetchall()[0]
    for unfilled in (column for column, count in zip(optional, present, strict=False) if not count):
        reading.columns_given.remove(unfilled)
        del reading.expressions[unfilled]
    return reading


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
    source: Source, path: Path, scratch: DuckDBPyConnection, options: Options, inventory: Inventory
) -> Reading | None:
    with path.open("rb") as file:
        first_line = file.readline(1 << 16)
        lines = 1 + sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 22), b""))
        file.seek(max(0, file.tell() - 4096))
        tail = file.read()
        lines += 1 - tail[len(tail.rstrip(b"\r\n")) :].count(b"\n")
    try:
        headers = [tidy(header) for header in next(csv.reader([first_line.decode("utf-8-sig")]))]
        last_line = tail.rstrip(b"\r\n").rpartition(b"\n")[2].decode(errors="replace")
        if may_be_footer([tidy(cell) for cell in next(csv.reader([last_line]))], len(headers)):
            return None
    except (UnicodeDecodeError, csv.Error):
        return None
    match = _long_match(source, headers, options)
    if not match or options.decimal == "comma" or "" in headers or len(set(map(str.lower, headers))) < len(headers):
        return None
    types = dict.fromkeys(headers, "varchar") | {headers[p]: match.table[c].sql_type for c, p in match.found.items()}
    # Casting would round 1.5 to a whole number, so those are left to the general reader.
    if "integer" in types.values():
        return None
    declared = ", ".join(f"{literal(header)}: {literal(kind)}" for header, kind in types.items())
    name = temporary_name()
    try:
        scratch.execute(
            f"create temp table {name} as select * from read_csv({file_literal(path)}, columns = {{{declared}}}, "
            """header = true, auto_detect = false, delim = ',', quote = '"', escape = '"', """
            "dateformat = '%Y-%m-%d', hive_partitioning = false)"
        )
    except duckdb.InterruptException:
        raise
    except duckdb.Error:
        return None
    odd = [f"{identifier(header)} < date '1000-01-01'" for header, kind in types.items() if kind == "date"]
    odd.append(" and ".join(f"{identifier(header)} is null" for header in headers))
    # Inside a transaction, row ids do not start at 0.
    rows, odd_rows, first_id = scratch.execute(
        f"select count(*), count(*) filter (where {' or '.join(odd)}), min(rowid) from {name}"
    ).fetchall()[0]
    # Empty lines would throw the row numbers out.
    if rows and not odd_rows and rows == lines - 1:
        relation = f"(select *, rowid - {first_id} + 2 as {_ROW} from {name})"
        if reading := _reading(source.name, "CSV", relation, match, scratch, options, inventory):
            return reading
    scratch.execute(f"drop table {name}")
    return None
