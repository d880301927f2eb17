"""Puts values that are in Python into temporary tables of a local DuckDB."""

from __future__ import annotations

import csv
import tempfile
import uuid
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from fundsql.models.quoting import identifier, literal


def temporary_name() -> str:
    return f"fundsql_staged_{uuid.uuid4().hex}"


def file_literal(path: Path) -> str:
    """A path for DuckDB's readers, which would take * ? and [ as a pattern."""
    return literal("".join(f"[{character}]" if character in "*?[" else character for character in str(path.resolve())))


def stage_lists(scratch: DuckDBPyConnection, columns: Mapping[str, Sequence[Any]], types: Mapping[str, str]) -> str:
    """Goes through a CSV file, which is far quicker than inserts and does not need pandas. Returns a select."""
    name = temporary_name()
    declared = ", ".join(f"{literal(column)}: {literal(types[column])}" for column in columns)
    with tempfile.TemporaryDirectory(prefix="fundsql-") as folder:
        path = Path(folder, "rows.csv")
        with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
            csv.writer(file, lineterminator="\r\n").writerows(zip(*columns.values(), strict=True))
        scratch.execute(
            f"create temp table {name} as select * from read_csv({file_literal(path)}, columns = {{{declared}}}, "
            """header = false, auto_detect = false, delim = ',', quote = '"', escape = '"', new_line = '\\r\\n', """
            "hive_partitioning = false)"
        )
    return f"select * from {name}"


def stage_arrays(scratch: DuckDBPyConnection, arrays: Mapping[str, Any]) -> str:
    name = temporary_name()
    scratch.register(name, dict(arrays))
    return f"select {', '.join(map(identifier, arrays))} from {name}"
