"""Renders a model's Jinja to DuckDB SQL."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable, Mapping, MutableMapping
from contextvars import ContextVar
from functools import cache, lru_cache
from typing import Any

import jinja2

from fundsql.compat.former_steps import RETIRED_MACROS
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.resources import MACROS_DIR, SQL_DIR
from fundsql.models.catalog import builtin_models
from fundsql.models.model import INPUT_PREFIX, Model
from fundsql.models.quoting import literal

# Gives the SQL name of a model, or of an input table under its prefix.
Relation = Callable[[str], str]
# The macros are loaded once for the process, so var() and source() find the current rendering here.
_RENDERING: ContextVar[tuple[Mapping[str, Any], Relation]] = ContextVar("rendering")


def render(model: Model, variables: Mapping[str, Any], relation: Relation) -> str:
    if "python" in model.tags:
        return f"{model.text.strip()}\n\n{model.blank_select}"
    token = _RENDERING.set((variables, relation))
    try:
        context = {**model.arguments, "ref": lambda name: relation(model.links.get(name, name))}
        sql = _template(model.text).render(context) if "{" in model.text else model.text
    except (jinja2.TemplateError, TypeError, KeyError) as problem:
        line = f", line {problem.lineno}" if isinstance(problem, jinja2.TemplateSyntaxError) else ""
        raise InputError(f"{model.public_name}.sql{line}: {problem}") from problem
    finally:
        _RENDERING.reset(token)
    return sql.strip().removesuffix(";")


def rendered_parents(model: Model, variables: Mapping[str, Any]) -> tuple[str, ...]:
    """What its tags put before it, then the models and input tables that its rendering asks for."""
    found = [*model.listed("after"), *model.listed("reads")]

    def record(name: str) -> str:
        found.append(str(name))
        return name

    render(model, variables, record)
    return tuple(dict.fromkeys(found))


def _var(key: str, *default: Any) -> Any:
    variables, _ = _RENDERING.get()
    if key not in variables and not default:
        raise jinja2.UndefinedError(unknown("var", key, variables))
    return variables.get(key, *default)


def _argument(parameter: str) -> str:
    """A function's parameter by name where the function is published, and its value where it is asked."""
    arguments = _var("arguments", None)
    return parameter if arguments is None else literal(arguments.get(parameter))


def _source(table: str) -> str:
    _, relation = _RENDERING.get()
    return relation(INPUT_PREFIX + table)


@cache
def csv_rows(name: str) -> str:
    """A CSV file that stands among the models, as a table of text to select from."""
    [path] = SQL_DIR.glob(f"*/*/{name}.csv")
    header, *rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
    values = ",\n".join(f"    ({', '.join(literal(cell or None) for cell in row)})" for row in rows)
    return f"(\n    values\n{values}\n) as {name} ({', '.join(header)})"


def _compiled_cache() -> jinja2.BytecodeCache | None:
    """Compiling the templates takes longer than a small run. Jinja keeps them, by checksum, in a private folder."""
    try:
        return jinja2.FileSystemBytecodeCache(pattern="fundsql-%s.cache")
    except (OSError, RuntimeError):
        return None


class _Environment(jinja2.Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """Each rendering copies the globals, which hold every macro. From Jinja's own ChainMap, that copy is slow."""
        return self.globals


@cache
def _environment() -> jinja2.Environment:
    paths = [*sorted(MACROS_DIR.glob("*.sql")), RETIRED_MACROS]
    macro_files = {f"macros/{path.name}": path.read_text(encoding="utf-8") for path in paths}
    texts = macro_files | {name: text for text, name in _our_texts().items()}
    environment = _Environment(
        # The path is part of the key in the cache, so two installed releases do not evict each other's templates.
        loader=jinja2.FunctionLoader(lambda name: (texts[name], str(SQL_DIR / name), None) if name in texts else None),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        bytecode_cache=_compiled_cache(),
    )
    shared: dict[str, Any] = environment.globals
    shared.update(var=_var, source=_source, argument=_argument, literal=literal, csv=csv_rows)
    # Macros call each other across files, so each sees the others through names bound before any is loaded.
    macros: dict[str, Any] = {}
    for text in macro_files.values():
        for name in re.findall(r"{% macro (\w+)", text):
            shared[name] = lambda *given, _name=name, **named: macros[_name](*given, **named)
    for name in macro_files:
        macros.update(vars(environment.get_template(name).module))
    return environment


@cache
def _our_texts() -> dict[str, str]:
    return {model.text: name for name, model in builtin_models().items()}


@lru_cache(maxsize=2048)
def _template(text: str) -> jinja2.Template:
    name = _our_texts().get(text)
    return _environment().get_template(name) if name else _environment().from_string(text)
