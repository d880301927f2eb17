"""Has DuckDB parse a large text file, where that is sure to give what the general reader would."""

from __future__ import annotations

import csv
import re
from dataclasses import dataclass
from pathlib import Path

import duckdb
from duckdb import DuckDBPyConnection

from fundsql.engines.staging import file_literal
from fundsql.inputs.readers.body import may_be_footer
from fundsql.inputs.readers.headers import Match
from fundsql.inputs.readers.reading import cell_at, tidy
from fundsql.inputs.readers.text import find_delimiter
from fundsql.models.quoting import identifier, literal

# The common spellings of a missing figure. They are no nullstr, which would take the ticker NA too.
_MISSING = "('NA', 'N/A', '#N/A', 'NULL', 'null', '.', '-', '--')"


@dataclass(frozen=True)
class Outline:
    path: Path
    delimiter: str
    headers: list[str]
    first_row: list[str]


def outline_of(path: Path) -> Outline | None:
    """None unless it is UTF-8, starts with its header, and ends with a row of the table."""
    with path.open("rb") as file:
        lines = [file.readline(1 << 16), file.readline(1 << 16), _tail(path).rstrip(b"\r\n").rpartition(b"\n")[2]]
    try:
        texts = [line.decode("utf-8-sig") for line in lines]
        delimiter = find_delimiter(texts[0] + texts[1])
        headers, first, last = ([tidy(c) for c in next(csv.reader([text], delimiter=delimiter))] for text in texts)
    except (UnicodeDecodeError, csv.Error):
        return None
    # Beside semicolons, the point in 1.234 may be a thousands mark.
    if delimiter == ";" or len({header.lower() for header in headers} - {""}) < len(headers):
        return None
    return None if may_be_footer(last, len(headers)) else Outline(path, delimiter, headers, first)


def _tail(path: Path) -> bytes:
    with path.open("rb") as file:
        file.seek(max(0, path.stat().st_size - (1 << 16)))
        return file.read()


def _lines_below_header(path: Path) -> int:
    with path.open("rb") as file:
        breaks = sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 22), b""))
    tail = _tail(path)
    return breaks - tail[len(tail.rstrip(b"\r\n")) :].count(b"\n")


def _fill(
    name: str, outline: Outline, types: dict[str, str], trial: DuckDBPyConnection, *, has_missing_marks: bool
) -> bool:
    """Looking for marks means reading figures as text first, which is slower."""
    marked = [header for header, kind in types.items() if has_missing_marks and kind == "double"]
    declared = ", ".join(f"{literal(h)}: {literal('varchar' if h in marked else kind)}" for h, kind in types.items())
    casts = ", ".join(
        f"cast(case when {c} not in {_MISSING} then {c} end as double) as {c}" for c in map(identifier, marked)
    )
    try:
        trial.execute(
            f"create table {name} as select * {f'replace ({casts})' if marked else ''} "
            f"from read_csv({file_literal(outline.path)}, columns = {{{declared}}}, "
            f"delim = {literal(outline.delimiter)}, header = true, auto_detect = false, "
            """quote = '"', escape = '"', dateformat = '%Y-%m-%d', hive_partitioning = false)"""
        )
    except duckdb.InterruptException:
        raise
    except duckdb.Error:
        return False
    return True


def load(outline: Outline, match: Match, trial: DuckDBPyConnection, name: str, row_column: str) -> str | None:
    """Fills the table `name`, and returns a relation that has its rows with their numbers."""
    types = dict.fromkeys(outline.headers, "varchar")
    for column, position in match.found.items():
        kind = match.table[column].sql_type
        if kind != "date" or re.fullmatch(r"\d{4}-\d\d-\d\d", cell_at(outline.first_row, position)):
            types[outline.headers[position]] = kind
    # Casting would round 1.5 to a whole number.
    if "integer" in types.values():
        return None
    if not any(_fill(name, outline, types, trial, has_missing_marks=marks) for marks in (False, True)):
        return None
    odd = [f"{identifier(header)} < date '1000-01-01'" for header, kind in types.items() if kind == "date"]
    blank = (f"{identifier(header)} is null" for header in types)
    rows, odd_rows = trial.execute(
        f"select count(*), count(*) filter (where {' or '.join([*odd, ' and '.join(blank)])}) from {name}"
    ).fetchall()[0]
    # Empty lines would throw the row numbers out.
    if not rows or odd_rows or rows != _lines_below_header(outline.path):
        return None
    return f"(select *, rowid + 2 as {row_column} from {name})"
