"""Reads fundsql.toml."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fundsql.contract.errors import InputError, UsageError, unknown
from fundsql.contract.settings import flatten, parse_setting
from fundsql.contract.tables import TABLES
from fundsql.contract.text import decode
from fundsql.contract.version import CONFIG_FORMAT

CONFIG_NAME = "fundsql.toml"
# What a [files."name"] table may hold: each of these overrides the input setting of its name.
FILE_SETTINGS = ("unit", "dates", "decimal", "encoding", "portfolio", "date")
FILE_KEYS = ("table", "id", "columns", "units", "skip", *FILE_SETTINGS)
_TOML_ADVICE = "Text and months need straight quotes, a path needs / for \\, and a key or section may come only once."


@dataclass
class Config:
    settings: dict[str, Any] = field(default_factory=dict)
    files: dict[str, dict[str, Any]] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)

    def include(self, path: Path) -> None:
        try:
            text = decode(path.read_bytes(), None, str(path))[0]
            self._include(tomllib.loads(re.sub(r"\r\n?", "\n", text).replace("\u00a0", " ")))
        except OSError as problem:
            raise InputError(f"{path}: {problem.strerror}. Check the path.") from problem
        except (tomllib.TOMLDecodeError, RecursionError) as problem:
            raise InputError(f"{path} is not valid TOML: {problem}. {_TOML_ADVICE}") from None
        except UsageError as problem:
            raise InputError(f"{path}: {problem}") from None

    def _include(self, document: dict[str, Any]) -> None:
        version = document.pop("format_version", CONFIG_FORMAT)
        if not isinstance(version, int):
            raise UsageError(f"format_version cannot be '{version}': write {CONFIG_FORMAT}, without quotes.")
        if version > CONFIG_FORMAT:
            raise UsageError(f"format_version is {version}, and this release reads {CONFIG_FORMAT}. Upgrade fundsql.")
        for pattern, options in _table(document.pop("files", {}), "files").items():
            self.files[pattern] = _file_options(_table(options, f'files."{pattern}"'))
        for table, source in _table(document.pop("sources", {}), "sources").items():
            if not isinstance(source, str):
                raise UsageError(f"sources.{table} must be a table's name or a query, in quotes.")
            self.sources[_known_table(table)] = source
        self.settings |= {key: parse_setting(key, value) for key, value in flatten(document).items()}


def _table(value: Any, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise UsageError(f"{name} must be a table. Write [{name}] above its keys.")
    return value


def _plain(value: Any, name: str) -> str:
    if isinstance(value, bool | list | dict) or not str(value).strip():
        raise UsageError(f"{name} cannot be '{value}': write one piece of text, in quotes.")
    return str(value).strip()


def _known_table(name: Any) -> str:
    table = str(name).strip().lower()
    if table not in TABLES:
        raise UsageError(unknown("input table", str(name), TABLES))
    return table


def _file_options(given: dict[str, Any]) -> dict[str, Any]:
    options: dict[str, Any] = {}
    for key, value in given.items():
        if key in FILE_SETTINGS:
            options[key] = parse_setting(f"input.{key}", value)
        elif key == "table":
            options[key] = _known_table(value)
        elif key == "columns":
            options[key] = {name: _plain(header, f"columns.{name}") for name, header in _table(value, key).items()}
        elif key == "units":
            options[key] = {name: parse_setting("input.unit", unit) for name, unit in _table(value, key).items()}
        elif key == "skip":
            if not isinstance(value, bool):
                raise UsageError(f"skip cannot be '{value}': write true or false, without quotes.")
            options[key] = value
        elif key == "id":
            options[key] = _plain(value, key)
        else:
            advice = ' A file name needs quotes: [files."a.csv"].' if isinstance(value, dict) else ""
            raise UsageError(unknown("file option", key, FILE_KEYS) + advice)
    return options
