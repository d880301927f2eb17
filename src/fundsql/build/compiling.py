"""Writes a build as plain SQL files, for those who schedule SQL themselves."""

from __future__ import annotations

import re
import tempfile
from contextlib import closing
from pathlib import Path
from typing import Any

from fundsql.build.runner import manifest_of, run_variables
from fundsql.contract.errors import InputError, UsageError, unknown
from fundsql.contract.tables import TABLES
from fundsql.engines import connect, statements
from fundsql.inputs.loading import Inputs, load
from fundsql.inputs.request import Request
from fundsql.inputs.warehouse_sources import assume_tables
from fundsql.models.catalog import USER_FAMILY, Model
from fundsql.models.inventory import Inventory
from fundsql.models.plan import plan_build
from fundsql.models.quoting import identifier
from fundsql.models.renamed import formerly_stored
from fundsql.models.render import Renderer
from fundsql.models.variables import variables

# A file's name and its statements. Two may share a name, as a user's model can have any.
Script = tuple[str, list[str]]
DEFAULT_SOURCE_SCHEMA = "fundsql_input"
PREFIX = "fundsql_compiled_"
BANNER = "-- Written by fundsql compile. Edit the models, not this file.\n"
_SESSION = {
    "duckdb": [],
    "postgres": ["set jit = off", "set enable_nestloop = off"],
    "spark": ["set spark.sql.ansi.enabled = true", "set spark.sql.variable.substitute = false"],
}


def write_scripts(request: Request, dialect: str, folder: Path, warehouse: Any, schema: str | None) -> list[Path]:
    if dialect not in statements.DIALECTS:
        raise UsageError(unknown("dialect", dialect, statements.DIALECTS))
    schema = statements.schema_name(schema, dialect)
    if warehouse is None:
        if request.config.sources:
            raise UsageError("[sources] needs --warehouse, so that the columns of its tables can be read.")
        source = request.settings["source_schema"] or DEFAULT_SOURCE_SCHEMA
        inventory = Inventory()
        inputs = Inputs(assume_tables(source, request.settings, inventory), [], inventory)
        opening = [statements.create_schema(dialect, source), *(_blank_table(dialect, source, name) for name in TABLES)]
    else:
        request.require_input()
        with closing(connect(warehouse, schema, writable=False)) as engine, tempfile.TemporaryDirectory() as scratch:
            if engine.dialect != dialect:
                raise UsageError(f"--warehouse is {engine.dialect}, and --dialect is {dialect}. Make them agree.")
            inputs, opening = load(engine, request, scratch), []
    if errors := [issue for issue in inputs.notes if issue.severity == "error"]:
        raise InputError(errors)
    return _write(folder, _Compilation(request, inputs, dialect, schema).scripts(opening))


def _blank_table(dialect: str, schema: str, name: str) -> str:
    blank = ", ".join(f"cast(null as {column.sql_type}) as {column.name}" for column in TABLES[name].columns)
    sql = statements.create(dialect, f"{identifier(schema)}.{name}", f"select {blank} where false", pretty=True)
    return sql.replace("create table", "create table if not exists", 1)


def _write(folder: Path, scripts: list[Script]) -> list[Path]:
    """Files of an earlier compilation are removed, as they would be run too. Any others stop the writing."""
    folder.mkdir(parents=True, exist_ok=True)
    earlier = list(folder.glob("*.sql"))
    for path in earlier:
        if not path.read_bytes().startswith(BANNER.strip().encode()):
            raise UsageError(f"{path} was not written by fundsql compile. Give a folder with no SQL of your own.")
    for path in earlier:
        path.unlink()
    paths = [folder / f"{number:03}_{name}.sql" for number, (name, _) in enumerate(scripts)]
    for path, (_, script) in zip(paths, scripts, strict=True):
        ended = [text + ("\n;" if "--" in text.rpartition("\n")[2] else ";") for text in map(str.strip, script)]
        path.write_text(BANNER + "\n\n".join(ended) + "\n", encoding="utf-8")
    return paths


class _Compilation:
    """Every step is a lasting table or view, so that each file can run in a session of its own."""

    def __init__(self, request: Request, inputs: Inputs, dialect: str, schema: str) -> None:
        self._dialect, self._schema, self._inputs = dialect, schema, inputs
        self._store, prefix = (f"{schema}_store", "") if dialect == "duckdb" else (schema, PREFIX)
        self._stored = f"{identifier(self._store)}.{prefix}"
        self._plan = plan_build(request.models, request.settings, inputs.inventory)
        self._manifest = manifest_of(self._plan, request.models, prefix)
        facts = run_variables(self._plan, self._manifest, request.settings, inputs.fingerprints())
        facts["run"]["built_at"] = None
        self._renderer = Renderer(variables(request.settings, inputs.inventory, dialect) | facts, self._relation)

    def _relation(self, name: str) -> str:
        return self._stored + (name if name in self._plan.stored else f"work_{name}")

    def _published(self, model: Model) -> str:
        return f"{identifier(self._schema)}.{identifier(model.public_name)}"

    def scripts(self, opening: list[str]) -> list[Script]:
        dialect, plan = self._dialect, self._plan
        selects = self._inputs.selects(dialect, None)
        kinds = {name: "table" if name in plan.stored else "view" for name in selects}
        kinds |= {model.name: "view" if model.is_view else "table" for model in plan.steps}
        drops = {name: statements.drop(dialect, kind, self._relation(name)) for name, kind in reversed(kinds.items())}
        schemas = [statements.create_schema(dialect, name) for name in dict.fromkeys([self._schema, self._store])]
        scripts = [
            ("prepare", [*_SESSION[dialect], *opening, *schemas, *self._unhook_views(), *self._clear(kinds, drops)]),
            ("inputs", [self._create(name, select, kinds[name]) for name, select in selects.items()]),
        ]
        for model in plan.steps:
            header, body = re.findall(r"(?s)\A((?:--[^\n]*\n)*)(.*)", self._renderer.render(model))[0]
            script = [header + self._create(model.name, body.strip(), kinds[model.name])]
            if model.is_check:
                script.append(statements.stop_on_error(dialect, self._relation(model.name)))
            scripts.append((model.public_name, script))
        publishing = [
            statement
            for model in plan.results
            for statement in statements.publish(dialect, self._published(model), model, self._relation(model.name))
        ]
        clearing = [drop for name, drop in drops.items() if name not in plan.stored]
        return [*scripts, ("publish_results", publishing + clearing)]

    def _clear(self, kinds: dict[str, str], drops: dict[str, str]) -> list[str]:
        """Views go before tables, and with each go those that an earlier release's script left under other names."""
        former = {name: kind for name, kind in formerly_stored().items() if name not in kinds}
        cleared = []
        for kind in ("view", "table"):
            cleared += [drop for name, drop in drops.items() if kinds[name] == kind]
            cleared += [
                statements.drop(self._dialect, kind, self._stored + name) for name in former if former[name] == kind
            ]
        return cleared

    def _create(self, name: str, select: str, kind: str) -> str:
        return statements.create(self._dialect, self._relation(name), select, as_view=kind == "view", pretty=True)

    def _unhook_views(self) -> list[str]:
        """Postgres drops no table that a view reads. Emptying the views keeps their grants and the views on them."""
        return [
            statements.drop(self._dialect, "view", self._published(model))
            if model.family == USER_FAMILY
            else statements.publish(
                self._dialect, self._published(model), model, f"(\n{model.blank().text}\n) as blank"
            )[0]
            for model in (self._plan.results if self._dialect == "postgres" else ())
        ]
