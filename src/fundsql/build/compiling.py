"""Writes a build for those who schedule SQL themselves: as plain files, or as a dbt project."""

from __future__ import annotations

import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

from fundsql.build.compilation import Compilation
from fundsql.build.dbt_project import DbtProject
from fundsql.build.postgres_scripts import PostgresScripts
from fundsql.build.scripts import Scripts
from fundsql.contract.config import dbt_ref
from fundsql.contract.errors import InputError, UsageError, unknown
from fundsql.contract.tables import TABLES
from fundsql.engines import connect, statements
from fundsql.inputs.loading import Inputs, load
from fundsql.inputs.requesting.request import Request
from fundsql.inputs.warehouse.sources import assume_tables, only_for_dbt
from fundsql.models.inventory import Inventory

FORMATS = ("sql", "dbt")
DEFAULT_SOURCE_SCHEMA = "fundsql_input"
BANNER = "Written by fundsql compile. Edit the models, not this file."
_COMMENT_MARKS = {".sql": "--", ".yml": "#"}


def write_compiled(
    request: Request, dialect: str, format_: str, folder: Path, warehouse: Any, schema: str | None
) -> list[Path]:
    if dialect not in statements.DIALECTS:
        raise UsageError(unknown("dialect", dialect, statements.DIALECTS))
    if format_ not in FORMATS:
        raise UsageError(unknown("format", format_, FORMATS))
    if format_ == "dbt" and dialect == "spark":
        raise UsageError("A dbt project can be written for duckdb or postgres. For Spark, leave out --format.")
    if format_ == "dbt" and schema:
        raise UsageError("dbt takes the schema from the target in profiles.yml. Name it there, and leave out --schema.")
    schema = statements.schema_name(schema, dialect)
    assumed_schema = None if warehouse is not None else request.settings["source_schema"] or DEFAULT_SOURCE_SCHEMA
    is_for_dbt = format_ == "dbt"
    if assumed_schema:
        inputs = _assumed(request, assumed_schema, is_for_dbt=is_for_dbt)
    else:
        inputs = _found(request, dialect, warehouse, schema, is_for_dbt=is_for_dbt)
    if errors := [issue for issue in inputs.notes if issue.severity == "error"]:
        raise InputError(errors)
    kind: type[Compilation] = DbtProject if is_for_dbt else PostgresScripts if dialect == "postgres" else Scripts
    return _write(folder, kind(request, inputs, dialect, schema, assumed_schema).files(), is_project=is_for_dbt)


def _assumed(request: Request, source_schema: str, *, is_for_dbt: bool) -> Inputs:
    for table, source in request.config.sources.items():
        if not dbt_ref(source):
            raise UsageError("[sources] needs --warehouse, so that the columns of its tables can be read.")
        if not is_for_dbt:
            raise only_for_dbt(table)
    inventory = Inventory()
    return Inputs(assume_tables(source_schema, TABLES, request.settings, inventory), [], inventory)


def _found(request: Request, dialect: str, warehouse: Any, schema: str, *, is_for_dbt: bool) -> Inputs:
    request.require_input()
    with closing(connect(warehouse, schema, writable=False)) as engine, tempfile.TemporaryDirectory() as scratch:
        if engine.dialect != dialect:
            raise UsageError(f"--warehouse is {engine.dialect}, and --dialect is {dialect}. Make them agree.")
        return load(engine, request, scratch, is_for_dbt=is_for_dbt)


def _banner(path: Path) -> str:
    return f"{_COMMENT_MARKS[path.suffix]} {BANNER}"


def _write(folder: Path, files: dict[str, str], *, is_project: bool) -> list[Path]:
    """An earlier compilation's files are removed, as they would be run too. The user's own are never touched."""
    paths = [folder / name for name in files]
    if is_project:
        places = {folder / Path(name).parts[0] for name in files}
        present = [path for place in places for path in (place, *place.rglob("*")) if path.is_file()]
    else:
        present = list(folder.glob("*.sql"))
    earlier = [p for p in present if p.suffix in _COMMENT_MARKS and p.read_bytes().startswith(_banner(p).encode())]
    for path in present:
        if path not in earlier and (path in paths or not is_project):
            raise UsageError(f"{path} was not written by fundsql compile. Move it, or give another folder.")
    for path in earlier:
        path.unlink()
    for path, text in zip(paths, files.values(), strict=True):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{_banner(path)}\n{text}\n", encoding="utf-8")
    return paths
