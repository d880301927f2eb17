"""Postgres. A build is one transaction. Views are replaced in place, so grants and users' own views on them last."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path

import psycopg

from fundsql.contract.errors import WarehouseError
from fundsql.engines import statements
from fundsql.engines.base import Engine, Rows
from fundsql.engines.manifest import Manifest
from fundsql.engines.postgres_session import open_connection
from fundsql.models.catalog import USER_FAMILY, Model
from fundsql.models.quoting import identifier, literal

_TYPES = {"VARCHAR": 'text collate "C"', "DOUBLE": "double precision"}
_ADVICE: dict[type, str] = {
    psycopg.errors.InsufficientPrivilege: (
        "The role needs CREATE on the results schema (or on the database, to make it), TEMPORARY on the database, "
        "and SELECT on what it reads."
    ),
    psycopg.errors.DependentObjectsStillExist: "Point that view at a result view of this run, or drop it.",
    psycopg.errors.DiskFull: "The last results are whole; free some space.",
}


class PostgresEngine(Engine):
    dialect = "postgres"

    def __init__(self, address: str, schema: str, *, writable: bool) -> None:
        self.schema = schema
        self._connection, self.label = open_connection(address)
        # Compiling the wide expressions costs more than it saves, and plans over CTEs favour nested loops wrongly.
        self.execute_native("set jit = off; set standard_conforming_strings = on; set enable_nestloop = off")
        if not writable:
            self.execute_native("set default_transaction_read_only = on")

    def use_schema(self) -> None:
        self.execute_native(f"set search_path = {identifier(self.schema)}, public")

    @contextmanager
    def _explaining_errors(self) -> Iterator[None]:
        try:
            yield
        except psycopg.Error as problem:
            detail = " ".join(filter(None, [problem.diag.message_primary, problem.diag.message_detail])) or problem
            advice = _ADVICE.get(type(problem), "")
            raise WarehouseError(f"{self.label}: {detail}. {advice}".strip()) from problem

    def execute_native(self, sql: str) -> None:
        with self._explaining_errors():
            self._connection.execute(sql.encode())

    def fetch_native(self, sql: str) -> Rows:
        with self._explaining_errors():
            cursor = self._connection.execute(sql.encode())
            values = [tuple(float(v) if isinstance(v, Decimal) else v for v in row) for row in cursor.fetchall()]
            return Rows([column.name for column in cursor.description or ()], values)

    def require_query(self, sql: str) -> None:
        statements.require_query(sql, self.dialect)

    def objects(self, schema: str) -> dict[str, str]:
        rows = self.fetch_native(
            "select lower(relname), case relkind when 'v' then 'view' else 'table' end from pg_class "
            f"join pg_namespace on relnamespace = pg_namespace.oid where nspname = {literal(schema)} "
            "and relkind in ('r', 'v', 'm', 'f', 'p')"
        )
        return dict(rows.values)

    def create(self, relation: str, select: str, *, as_view: bool, is_stored: bool) -> None:
        super().create(relation, select, as_view=as_view, is_stored=is_stored)
        if not as_view:
            self.execute_native(f"analyze {relation}")

    def stage(self, prefix: str, name: str, scratch_select: str) -> str:
        relation = self.relation(prefix, name, is_stored=False)
        described = self.scratch.execute(f"describe {scratch_select}").fetchall()
        columns = ", ".join(f"{identifier(column)} {_TYPES.get(kind, kind)}" for column, kind, *_ in described)
        self.execute_native(f"create temporary table {relation} ({columns})")
        with tempfile.TemporaryDirectory(prefix="fundsql-") as folder, self._explaining_errors():
            path = Path(folder, "rows.csv")
            self.scratch.execute(f"copy ({scratch_select}) to {literal(str(path))} (header false, force_quote *)")
            copying = self._connection.cursor().copy(f"copy {relation} from stdin (format csv)".encode())
            with path.open("rb") as file, copying as copy:
                while block := file.read(1 << 20):
                    copy.write(block)
        self.execute_native(f"analyze {relation}")
        return relation

    def publish(self, model: Model, relation: str) -> None:
        if model.family == USER_FAMILY:
            try:
                with self._connection.transaction():
                    return super().publish(model, relation)
            except WarehouseError as problem:
                # Its columns have changed, which a replacement may not do.
                if not isinstance(problem.__cause__, psycopg.errors.InvalidTableDefinition):
                    raise
                self.drop("view", self.published(model.public_name))
        return super().publish(model, relation)

    @contextmanager
    def transaction(self, *, keep: bool = True) -> Iterator[None]:
        with self._explaining_errors(), self._connection.transaction(force_rollback=not keep):
            self.execute_native("set local work_mem = '128MB'")
            if keep:
                self.execute_native(f"select pg_advisory_xact_lock(hashtext({literal('fundsql ' + self.schema)}))")
            yield
            self.execute_native("discard temp")

    def make_room(self, old: Manifest) -> None:
        # Even "if not exists" needs the right to create schemas, which a role that was given one may lack.
        if not self.fetch_native(f"select 1 from pg_namespace where nspname = {literal(self.schema)}").values:
            self.execute_native(statements.create_schema(self.dialect, self.schema))

    def retire(self, old: Manifest, new: Manifest) -> None:
        self.drop_views_left_over(old, new)
        self.drop_stored(old)

    def close(self) -> None:
        self._connection.close()
        super().close()
