"""Tables that a reader's own connection fills, and that the build's connection then reads."""

from duckdb import DuckDBPyConnection

from fundsql.engines.staging import temporary_name


def new_table_name(trial: DuckDBPyConnection) -> str:
    """Each has a database of its own. A temporary table is private, and an open transaction sees no new table in a
    database that it has already used."""
    database = temporary_name()
    trial.execute(f"attach ':memory:' as {database}")
    return f"{database}.main.parsed"


def discard(trial: DuckDBPyConnection, table: str) -> None:
    trial.execute(f"detach {table.partition('.')[0]}")
