"""The raw tables as they fill: Parquet files in the run's folder, so that a whole market takes no memory."""

from __future__ import annotations

import json
import uuid
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from duckdb import DuckDBPyConnection

from fundsql.contract.columns import Table
from fundsql.engines.staging import file_literal
from fundsql.inputs.accounting.reading import Line
from fundsql.inputs.filings import cells
from fundsql.models.quoting import literal

# Rows that Python holds before it writes them out.
_BATCH = 20_000


class RawRows:
    def __init__(self, sql: DuckDBPyConnection, folder: Path) -> None:
        self._sql, self._folder = sql, folder
        self._files: dict[str, list[Path]] = defaultdict(list)
        self._waiting: dict[str, list[Line]] = defaultdict(list)

    def add_lines(self, table: Table, lines: Iterable[Line]) -> None:
        """Their cells are text, as the publisher wrote it."""
        self._waiting[table.name] += lines
        if len(self._waiting[table.name]) >= _BATCH:
            self._write_waiting(table)

    def add_select(self, table: Table, typed_select: str) -> None:
        self._files[table.name].append(path := self._folder / f"{uuid.uuid4().hex}.parquet")
        self._sql.execute(f"copy ({typed_select}) to {literal(str(path))} (format parquet)")

    def select(self, table: Table) -> str:
        self._write_waiting(table)
        if not self._files[table.name]:
            return cells.typed(table, "(select 1 where false)", ())
        listed = ", ".join(map(file_literal, self._files[table.name]))
        return f"select * from read_parquet([{listed}], hive_partitioning = false)"

    def _write_waiting(self, table: Table) -> None:
        if not (lines := self._waiting.pop(table.name, [])):
            return
        path = self._folder / "waiting.json"
        path.write_text(json.dumps(lines, ensure_ascii=False, check_circular=False), "utf-8", "replace")
        columns = ", ".join(f"{literal(name)}: 'varchar'" for name in table.names)
        rows = f"read_json({file_literal(path)}, format = 'array', columns = {{{columns}}}, hive_partitioning = false)"
        self.add_select(table, cells.typed(table, rows, table.names))
        path.unlink()
