"""The arguments and flags that several commands share."""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from fundsql.contract.errors import UsageError
from fundsql.contract.recipe_text import typed_keys
from fundsql.contract.settings import DEFAULT_WAREHOUSE, KEYWORDS, SETTINGS, Setting

Command = Callable[..., None]
Decorator = Callable[[Command], Command]


def flag(names: str, metavar: str | None, meaning: str, **more: Any) -> Decorator:
    """`names` has its spellings, and then its parameter's name if that differs. Without a metavar it takes no value."""
    return click.option(*names.split(), metavar=metavar, help=meaning, is_flag=metavar is None, **more)


def together(*decorators: Decorator) -> Decorator:
    """Several flags as one, in the order in which --help lists them."""

    def decorate(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return decorate


def warehouse(default: str | None = DEFAULT_WAREHOUSE) -> Decorator:
    meaning = "A DuckDB file (default funds.duckdb), postgresql://..., spark://local or sc://host:port."
    return flag("--warehouse -w", "W", meaning, default=default)


def output(meaning: str, **more: Any) -> Decorator:
    return flag("--output -o", "FILE", meaning, type=Path, **more)


inputs = click.argument("inputs", nargs=-1, metavar="INPUT...", help="Folders, files, or TABLE=FILE.")
schema = flag("--schema", "S", "The schema of the result views. Default: main on DuckDB, fundsql elsewhere.")
location = together(warehouse(), schema)
exporting = together(
    flag("--format -f format_", "F", "table, csv, json, markdown, parquet or xlsx."),
    output("Write to this file. Its extension sets the format."),
)

# Flags of the build commands that are not settings. Each setting declares its own flag.
_SET = flag("--set settings", "KEY=VALUE", "Change any setting. Lists are comma-separated.", multiple=True)
_READ = flag(
    "--read", "KEY=VALUE", "A recipe key (how to read a file) to apply to every input, such as header=7.", multiple=True
)
_CONFIG = flag("--config", "FILE", "A fundsql.toml to use in addition to any in input folders.", type=Path)
_MODELS = flag("--models", "DIR", "A folder of your own SQL models.", type=Path)
_OTHERS = {
    "run": (_SET, _READ, _CONFIG, schema, _MODELS),
    "check": (_SET, _READ, _CONFIG),
    "compile": (_SET, _CONFIG, schema, _MODELS),
}


def with_build_flags(command: Command) -> Command:
    """Gives `run`, `check` or `compile` the flags that they share. It receives them as keywords for the API."""
    settings = {
        setting.key.rpartition(".")[2]: setting
        for setting in SETTINGS.values()
        if setting.flag and command.__name__ in setting.flag.commands
    }

    @wraps(command)
    def calling(**given: Any) -> None:
        given["settings"] = _assigned(given["settings"])
        if "read" in given:
            given["read"] = typed_keys(list(given["read"]))
        for name, setting in settings.items():
            value = given.pop(name)
            value = (list(value) or None) if isinstance(value, tuple) else value
            if setting.key in KEYWORDS:
                given[name] = value
            elif value:
                given["settings"][setting.key] = value
        command(**given)

    own = (_setting_flag(name, setting) for name, setting in settings.items())
    return together(*own, *_OTHERS[command.__name__])(calling)


def _setting_flag(name: str, setting: Setting) -> Decorator:
    assert setting.flag
    spelling = "--" + name.replace("_", "-")
    if isinstance(setting.default, bool):
        return flag(spelling, None, f"{setting.meaning}.", default=None)
    if isinstance(setting.default, list):
        return flag(spelling, setting.flag.placeholder, f"{setting.meaning}. The flag can be repeated.", multiple=True)
    return flag(spelling, setting.flag.placeholder, f"{setting.meaning}.")


def _assigned(assignments: tuple[str, ...]) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for assignment in assignments:
        key, is_assigned, value = assignment.partition("=")
        if not is_assigned:
            raise UsageError(f"--set {assignment} has no value. Write --set KEY=VALUE.")
        settings[key.strip()] = value
    return settings
