"""Lists every public name. `make reference` adds new ones to the released list, and never takes one away."""

from __future__ import annotations

import dataclasses
import inspect
import re
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import fundsql
from fundsql.build.inspection import Understanding
from fundsql.cli import app
from fundsql.compat.former_steps import RETIRED_MACROS, former_steps
from fundsql.contract import resources
from fundsql.contract.recipes import KEYS
from fundsql.contract.settings import SETTINGS
from fundsql.contract.tables import TABLES
from fundsql.models.catalog import builtin_models

RELEASED = Path(__file__).resolve().parents[1] / "fixtures" / "released" / "names.txt"
_HEADING = "# Every public name that was ever released. `make reference` adds to it. No line may go."


def _arguments(name: str, function: Callable[..., Any]) -> Iterator[str]:
    """A caller relies on an argument's name, on its place if it has one, and on being able to leave it out."""
    parameters = [given for given in inspect.signature(function).parameters.values() if given.name != "self"]
    for place, given in enumerate(parameters, 1):
        if given.kind in (given.VAR_POSITIONAL, given.VAR_KEYWORD):
            yield f"{name}({'*' if given.kind == given.VAR_POSITIONAL else '**'})"
            continue
        yield f"{name}({given.name}){f' at {place}' * (given.kind != given.KEYWORD_ONLY)}"
        if given.default is not given.empty:
            yield f"{name}({given.name}) optional"


def _members(name: str, kind: type) -> Iterator[str]:
    yield from (f"{name} is {base.__name__}" for base in kind.__mro__[1:] if base.__name__ in fundsql.__all__)
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    yield from (f"{name}.{field.name}" for field in fields)
    for member, value in vars(kind).items():
        if not member.startswith("_") or member in ("__enter__", "__getitem__", "__getattr__"):
            yield f"{name}.{member}"
            if inspect.isfunction(value) and not member.startswith("_"):
                yield from _arguments(f"{name}.{member}", value)


def _python() -> Iterator[str]:
    for name in fundsql.__all__:
        yield f"python {name}"
        value = getattr(fundsql, name)
        if inspect.isfunction(value):
            yield from _arguments(f"python {name}", value)
        elif inspect.isclass(value):
            yield from _members(f"python {name}", value)
    yield from _members("python Inspection.inputs[]", Understanding)
    yield from (f"python InputError.{name}" for name in vars(fundsql.InputError("")))


def _commands() -> Iterator[str]:
    group: Any = app
    for name, command in {"fundsql": group, **group.commands}.items():
        yield f"command {name}"
        for given in command.params:
            spellings = given.opts if given.param_type_name == "option" else [given.metavar or given.name.upper()]
            yield from (f"command {name} {spelling}" for spelling in spellings)


def _settings() -> Iterator[str]:
    yield from (f"setting {key}" for key in SETTINGS)
    yield from (f"setting files.{key}" for key in KEYS)


def _inputs() -> Iterator[str]:
    for table in TABLES.values():
        # A new required column, or one that becomes so, would refuse files that load today.
        yield f"input {table.name} needs {', '.join(column.name for column in table.columns if column.required)}"
        for column in table.columns:
            yield f"input {table.name}.{column.name} {column.type}"
            yield from (f"input {table.name}.{column.name} = {choice}" for choice in column.choices)


def _views() -> Iterator[str]:
    for model in builtin_models().values():
        yield from (f"view {model.name}.{column.name} {column.sql_type}" for column in model.columns)
        if model.is_public:
            yield f"view {model.name} by {model.tags['grain']}"
        for place, given in enumerate(model.parameters, 1):
            yield f"view {model.name}({given.name} {given.type}) at {place}"


def steps_and_macros() -> set[str]:
    """Those that a user's model can name. The ones of 1.0.0 and 1.1.0 are released, and later ones are private."""
    steps = [name for name, model in builtin_models().items() if model.kind in ("table", "view") or model.is_check]
    texts = [path.read_text(encoding="utf-8") for path in (*resources.MACROS_DIR.glob("*.sql"), RETIRED_MACROS)]
    macros = [name for text in texts for name in re.findall(r"{% macro (\w+)", text)]
    return {f"step {name}" for name in (*steps, *former_steps())} | {f"macro {name}" for name in macros}


def current() -> set[str]:
    return {name for listing in (_python, _commands, _settings, _inputs, _views) for name in listing()}


def released() -> set[str]:
    return set(RELEASED.read_text(encoding="utf-8").splitlines()) - {_HEADING}


def pages() -> dict[Path, str]:
    return {RELEASED: "\n".join([_HEADING, *sorted(released() | current())]) + "\n"}
