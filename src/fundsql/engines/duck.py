"""DuckDB: a file, or memory. A build is one transaction."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from fundsql.contract.errors import WarehouseError
from fundsql.engines import statements
from fundsql.engines.base import DEFAULT_PATIENCE, Engine, Limits, Rows
from fundsql.engines.interruptions import Outcome
from fundsql.engines.manifest import Manifest
from fundsql.models.quoting import identifier, literal

if TYPE_CHECKING:
    import pandas as pd

CATALOG = "fundsql_warehouse"
# So that the older clients in BI tools and notebooks can open the file.
OLDEST_STORAGE = "v1.0.0"
# Others, such as enable_logging and checkpoint, write files or change the session even inside a select.
_READING_FUNCTION = re.compile(
    r"(duckdb|pragma|pg|icu|parquet|test)_\w+|\w*(read|scan)\w*|repeat(_row)?|json_(each|tree)"
    r"|range|generate_series|unnest|glob|sniff_csv|summary"
)
_WRITING_WORDS = ("copy", "insert", "update", "delete", "merge", "truncate")
# With room to spare for rows that come in the worst order, by date.
_LIST_BYTES_A_ROW = 200
_ADVICE = {
    "Could not set lock": "is locked by another program. Close it there, then try again.",
    "being used by another process": "is locked by another program. Close it there, then try again.",
    "Unique file handle conflict": "is open elsewhere in this program. Close that connection, then try again.",
    "not a valid DuckDB database": "is not a DuckDB database. Give another --warehouse.",
    "No space left": "could not be written: the disk is full. The last results are intact; free some space.",
    "File too large": "could not be written: the disk is full. The last results are intact; free some space.",
    "storage versions prior to": (
        "is in a format that older clients can open, which lacks a type that this model uses. Cast the column, "
        "or make the file with DuckDB 2 before the first run."
    ),
    "Out of Memory": "ran out of memory. Raise --memory-limit, or lower --threads.",
}


def _without_semicolon(sql: str) -> str:
    text = sql.encode()
    marks = [at for at, kind in duckdb.tokenize(sql) if kind == duckdb.token_type.operator and text[at] == ord(";")]
    return bytes(ord(" ") if at in marks else byte for at, byte in enumerate(text)).decode()


class DuckEngine(Engine):
    dialect = "duckdb"
    can_gather_lists = True
    function_kind = "macro table"

    def __init__(self, path: str | None, schema: str, *, writable: bool, limits: Limits) -> None:
        self.schema = schema
        self.label = path or "the warehouse"
        self.path = None if path is None else Path(path).expanduser().absolute()
        self.is_in_memory = path is None
        if self.path and not writable and not self.path.is_file():
            raise WarehouseError(f"There is no warehouse at {path}. Build one with fundsql run, or give --warehouse.")
        if self.path and (self.path.is_dir() or not self.path.parent.is_dir()):
            raise WarehouseError(f"--warehouse {path} must be a file in a folder that exists.")
        self._is_unused = self.path is not None and not self.path.exists()
        # A file that exists keeps its storage version, which DuckDB cannot lower.
        mode = f", storage_version '{OLDEST_STORAGE}'" if self._is_unused else "" if writable else ", read_only"
        options = "" if self.path is None else f" (type duckdb{mode})"
        setup = [
            *([f"set threads = {limits.threads}"] if limits.threads else []),
            *([f"set memory_limit = {literal(limits.memory)}"] if limits.memory else []),
            # A commit then writes the file once. A small one would go to the log first, and to the file on closing.
            *(["set checkpoint_threshold = '0B'"] if writable and self.path else []),
            # It saves about an eighth of the space of calculated figures, and slows every writing and reading of them.
            "set disabled_compression_methods = 'alprd'",
            f"attach {literal(str(self.path or ':memory:'))} as {CATALOG}{options}",
            f"use {CATALOG}",
        ]
        try:
            self.execute_native(";".join(setup))
        except WarehouseError:
            self._is_unused = False
            self.close()
            raise

    @property
    def store_schema(self) -> str:
        return f"{self.schema}_store"

    def new_prefix(self) -> str:
        return ""

    def relation(self, prefix: str, name: str, is_stored: bool) -> str:
        return super().relation("" if is_stored else "fundsql_", name, is_stored)

    @contextmanager
    def explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except duckdb.InterruptException:
            raise KeyboardInterrupt from None
        except RuntimeError as problem:
            if "interrupted" in str(problem):
                raise KeyboardInterrupt from None
            raise
        except duckdb.Error as problem:
            advice = next((advice for sign, advice in _ADVICE.items() if sign in str(problem)), None)
            raise WarehouseError(f"{self.label} {advice}" if advice else str(problem)) from problem

    def execute_native(self, sql: str) -> None:
        with self.explaining_errors():
            self.scratch.execute(sql)

    def fetch_native(self, sql: str) -> Rows:
        with self.explaining_errors():
            result = self.scratch.execute(sql)
            return Rows([column[0] for column in result.description], result.fetchall())

    def fetch_figures(self, sql: str) -> Any:
        """Millions of rows would take gigabytes as Python's own numbers."""
        import numpy as np

        with self.explaining_errors():
            return np.column_stack([*self.scratch.execute(sql).fetchnumpy().values()]).astype(float, copy=False)

    def frame_native(self, sql: str) -> pd.DataFrame:
        with self.explaining_errors():
            return self.scratch.execute(sql).df()

    def write_parquet(self, sql: str, path: Path) -> None:
        with self.explaining_errors():
            self.scratch.sql(sql).write_parquet(str(path))

    def require_query(self, sql: str) -> None:
        """DuckDB binds it as a subquery, where it allows no statement that writes, and lists what it would call."""
        with self.explaining_errors():
            found = self.scratch.extract_statements(sql)
            # A pivot is several statements in one, as DuckDB first looks up its columns.
            is_pivot = len(found) == 1 and found[0].type.name == "MULTI"
            if is_pivot:
                self._require_reading_pivot(sql)
            elif len(found) != 1 or found[0].type != duckdb.StatementType.SELECT:
                raise statements.read_only_error()
            try:
                plan = self.scratch.execute(f"explain (format json) from ({_without_semicolon(sql)}\n)").fetchall()
            except duckdb.Error as problem:
                if "must be at the top level" in str(problem) or (is_pivot and type(problem) is duckdb.ParserException):
                    raise statements.read_only_error() from None
                if not is_pivot:
                    # Bound alone, and still not run, it gives an error that quotes only the user's own text.
                    self.scratch.sql(sql)
                raise
        called = re.findall(r'"(?:Function|Name)": "(\w+)"', plan[0][1])
        if not all(_READING_FUNCTION.fullmatch(name.lower()) for name in called):
            raise statements.read_only_error()

    def _require_reading_pivot(self, sql: str) -> None:
        """Even to explain a pivot, DuckDB runs what it reads. So its words are looked at first."""
        text = sql.encode()
        starts = [at for at, kind in duckdb.tokenize(sql) if kind != duckdb.token_type.comment]
        tokens = [re.match(rb'"?(\w+|.?)', text[at:]) for at in starts]
        words = [token[1].decode(errors="ignore").lower() for token in tokens if token]
        listing = "select function_name from duckdb_functions() where function_type = 'table'"
        others = {name for (name,) in self.scratch.execute(listing).fetchall() if not _READING_FUNCTION.fullmatch(name)}
        for word, following in itertools.pairwise(words):
            if (word in others and following == "(") or (word == "(" and following in _WRITING_WORDS):
                raise statements.read_only_error()

    def create_unchecked_view(self, relation: str, select: str, *, is_stored: bool) -> None:
        """DuckDB works out the view's columns when it is first read, and stores them for older clients."""
        kind = "view" if is_stored else "temporary view"
        self.execute_native(f"create {kind} {relation} with (defer_binding) as\n{select}\n")

    def _listing(self, schema: str) -> list[tuple[Any, ...]]:
        here = f"database_name = '{CATALOG}' and lower(schema_name) = lower({literal(schema)})"
        return self.fetch_native(
            f"select schema_name, table_name, 'table' from duckdb_tables() where {here} "
            f"union all select schema_name, view_name, 'view' from duckdb_views() where {here}"
        ).values

    def function_names(self) -> set[str]:
        # Listing them takes as long as several models, and a new database has none.
        if self._is_unused or self.is_in_memory:
            return set()
        here = f"database_name = '{CATALOG}' and lower(schema_name) = lower({literal(self.schema)})"
        return {
            name
            for (name,) in self.fetch_native(f"select lower(function_name) from duckdb_functions() where {here}").values
        }

    def holds_still(self, source: str) -> bool:
        """Nobody else can write to our file, but a view or a query may read others."""
        schema, _, name = source.replace('"', "").rpartition(".")
        return self.objects(schema or "main").get(name.lower()) == "table"

    def has_room_for_lists(self, relation: str) -> bool:
        room = "try(parse_formatted_bytes(current_setting('memory_limit')))"
        [(fits,)] = self.fetch_native(f"select count(*) * {_LIST_BYTES_A_ROW} < {room} from {relation}").values
        return bool(fits)

    def stage(self, prefix: str, name: str, scratch_select: str) -> str:
        return f"({scratch_select})"

    def release(self, relation: str) -> None:
        self.drop("table", relation)

    @contextmanager
    def transaction(self, *, keep: bool = True, patience: int = DEFAULT_PATIENCE) -> Iterator[None]:
        self.execute_native("begin")
        try:
            yield
            if keep:
                self._commit()
                self._is_unused = False
            else:
                self.execute_native("rollback")
        except BaseException as problem:
            if isinstance(problem, WarehouseError):
                # A commit that DuckDB refuses has changed nothing.
                self.outcome = Outcome.KEPT
            with suppress(duckdb.Error):
                self.scratch.execute("rollback")
            raise

    def make_room(self, old: Manifest) -> None:
        self.drop_stored(old)
        for schema in (self.schema, self.store_schema):
            self.execute_native(statements.create_schema(self.dialect, schema))

    def remove(self, owned: Manifest) -> None:
        super().remove(owned)
        others = " union all ".join(
            f"select 1 from duckdb_{kind}() where schema_name = {literal(self.store_schema)}"
            for kind in ("tables", "views", "functions", "sequences", "types")
        )
        if owned.stored and not self.fetch_native(others).values:
            self.drop("schema", identifier(self.store_schema))

    def use_schema(self) -> None:
        self.execute_native(f'use {CATALOG}."{self.schema}"')

    def close(self) -> None:
        super().close()
        if self._is_unused and self.path and self.outcome is Outcome.KEPT:
            # A first run that was refused leaves no empty warehouse behind.
            self.path.unlink(missing_ok=True)
