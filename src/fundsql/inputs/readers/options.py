"""How to read one file: the input settings, overridden by its entry in fundsql.toml."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fnmatch import fnmatch
from typing import Any

from fundsql.contract.settings import Settings


@dataclass(frozen=True)
class Options:
    table: str | None = None
    id: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)
    skip: bool = False
    unit: str = "auto"
    dates: str = "auto"
    decimal: str = "auto"
    encoding: str | None = None
    portfolio: str | None = None
    date: str | None = None
    # The options that this file's own entry gives. They outrank what a known layout says; settings do not.
    own: frozenset[str] = frozenset()

    @classmethod
    def of(cls, settings: Settings) -> Options:
        return cls(
            **{key: settings[f"input.{key}"] for key in ("unit", "dates", "decimal", "encoding", "portfolio", "date")}
        )

    def for_file(self, name: str, file_options: Mapping[str, Mapping[str, Any]], table: str | None) -> Options:
        options = self
        for pattern, given in file_options.items():
            if _matches(name, pattern):
                options = replace(options, **given, own=options.own | set(given))
        return replace(options, table=table or options.table)

    def unit_of(self, column: str) -> str:
        return self.units.get(column, self.unit)

    def has_own_unit(self, column: str) -> bool:
        return (column in self.units or "unit" in self.own) and self.unit_of(column) != "auto"


def _matches(name: str, pattern: str) -> bool:
    path, pattern = "/" + name.replace("\\", "/").casefold(), pattern.replace("\\", "/").casefold()
    return path.endswith(f"/{pattern}") or fnmatch(path, f"*/{pattern}")


def unused_patterns(file_options: Iterable[str], names: list[str]) -> list[str]:
    return [pattern for pattern in file_options if not any(_matches(name, pattern) for name in names)]
