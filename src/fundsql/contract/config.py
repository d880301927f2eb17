"""Reads and writes fundsql.toml."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fundsql.contract.errors import InputError, UsageError
from fundsql.contract.recipe_text import toml, toml_lines
from fundsql.contract.recipes import known_table, parse_keys
from fundsql.contract.settings import flatten, parse_setting
from fundsql.contract.text import decode
from fundsql.contract.version import CONFIG_FORMAT

CONFIG_NAME = "fundsql.toml"
_TOML_ADVICE = "Text and months need straight quotes, a path needs / for \\, and a key or section may come only once."


@dataclass
class Config:
    settings: dict[str, Any] = field(default_factory=dict)
    # For each pattern, the keys of each table to read from the files that match it.
    files: dict[str, list[dict[str, Any]]] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    # The folder of the user's own models. The file gives it from its own folder.
    models: Path | None = None

    def include(self, path: Path) -> None:
        try:
            text = decode(path.read_bytes(), None, str(path))[0]
            self._include(tomllib.loads(re.sub(r"\r\n?", "\n", text).replace("\u00a0", " ")), path.parent)
        except OSError as problem:
            raise InputError(f"{path}: {problem.strerror}. Check the path.") from problem
        except (tomllib.TOMLDecodeError, RecursionError) as problem:
            raise InputError(f"{path} is not valid TOML: {problem}. {_TOML_ADVICE}") from None
        except UsageError as problem:
            raise InputError(f"{path}: {problem}") from None

    def _include(self, document: dict[str, Any], folder: Path) -> None:
        version = document.pop("format_version", CONFIG_FORMAT)
        if not isinstance(version, int):
            raise UsageError(f"format_version cannot be '{version}': write {CONFIG_FORMAT}, without quotes.")
        if version > CONFIG_FORMAT:
            raise UsageError(f"format_version is {version}, and this release reads {CONFIG_FORMAT}. Upgrade fundsql.")
        for pattern, given in _table(document.pop("files", {}), "files").items():
            entries = given if isinstance(given, list) and given else [given]
            self.files[pattern] = [parse_keys(_table(entry, f'files."{pattern}"')) for entry in entries]
        for table, source in _table(document.pop("sources", {}), "sources").items():
            if not isinstance(source, str):
                raise UsageError(f"sources.{table} must be a table's name or a query, in quotes.")
            self.sources[known_table(table)] = source
        if (models := document.pop("models", None)) is not None:
            if not isinstance(models, str) or not models:
                raise UsageError('models must be one folder, in quotes, as in models = "models".')
            self.models = folder / Path(models).expanduser()
        self.settings |= {key: parse_setting(key, value) for key, value in flatten(document).items()}

    def text(self) -> str:
        lines = [*toml_lines({"format_version": CONFIG_FORMAT})]
        lines += [f"models = {toml(self.models.as_posix())}"] if self.models else []
        for key, value in self.settings.items():
            # Beside the key factors, TOML takes factors.lags only in quotes.
            is_under_a_key = key.rpartition(".")[0] in self.settings
            lines.append(f"{toml(key) if is_under_a_key else key} = {toml(value)}")
        lines += ["", "[sources]", *toml_lines(self.sources)] if self.sources else []
        for pattern, entries in self.files.items():
            for keys in entries:
                title = f"[files.{toml(pattern)}]"
                lines += ["", title if len(entries) == 1 else f"[{title}]", *toml_lines(keys)]
        return "\n".join(lines) + "\n"


def dbt_ref(source: str) -> str | None:
    """The call, if a source names a model of the user's own dbt project, as ref('fund_returns') does."""
    call = source.strip().removeprefix("{{").removesuffix("}}").strip()
    name = r"""\s*(?:'\w+'|"\w+")\s*"""
    return call if re.fullmatch(rf"ref\s*\({name}(?:,{name})?\)", call) else None


def _table(value: Any, name: str) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise UsageError(f"{name} must be a table. Write [{name}] above its keys.")
    return value
