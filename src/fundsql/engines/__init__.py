"""Opens a warehouse on the engine that its address names."""

from __future__ import annotations

import importlib.util
import os
from typing import Any

from fundsql.contract.errors import UsageError, WarehouseError
from fundsql.engines.addresses import dialect_of
from fundsql.engines.base import Engine, Limits
from fundsql.engines.duck import DuckEngine
from fundsql.engines.statements import schema_name


def _require(module: str, extra: str) -> None:
    if importlib.util.find_spec(module) is None:
        raise WarehouseError(f'This warehouse needs {module}. Install the {extra} extra: pip install ".[{extra}]"')


def connect(warehouse: Any, schema: str | None, *, writable: bool, limits: Limits | None = None) -> Engine:
    """`warehouse` is a DuckDB file, None for memory, an address, or a SparkSession."""
    limits = limits or Limits()
    if warehouse is None or warehouse == ":memory:":
        return DuckEngine(None, schema_name(schema, "duckdb"), writable=True, limits=limits)
    address = os.fspath(warehouse) if isinstance(warehouse, str | os.PathLike) else None
    if address is None and not type(warehouse).__module__.startswith("pyspark"):
        raise UsageError("The warehouse must be a path, an address or a SparkSession.")
    dialect = "spark" if address is None else dialect_of(address)
    schema = schema_name(schema, dialect)
    if address is None or dialect == "spark":
        _require("pyspark", "spark")
        from fundsql.engines.spark import SparkEngine

        return SparkEngine(warehouse, schema, limits)
    if dialect == "postgres":
        _require("psycopg", "postgres")
        from fundsql.engines.postgres import PostgresEngine

        return PostgresEngine(address, schema, writable=writable)
    return DuckEngine(address, schema, writable=writable, limits=limits)
