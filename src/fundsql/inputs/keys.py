"""The user's keys for each file and sheet, from fundsql.toml and --read. None of them is ever passed over in silence."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import deepcopy
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from fundsql.contract.errors import Issue
from fundsql.contract.recipes import Recipe, line
from fundsql.contract.settings import Settings
from fundsql.contract.tables import TABLES
from fundsql.inputs.reading import note

FLAG = "--read"
_SETTINGS = ("unit", "dates", "decimal", "encoding", "portfolio", "date")


def defaults_of(settings: Settings) -> Recipe:
    return Recipe(**{key: settings[f"input.{key}"] for key in _SETTINGS})


def _spellings(name: str) -> list[str]:
    """As it was given, and in full, so that a recipe holds from any folder."""
    return ["/" + text.replace("\\", "/").casefold() for text in (name, str(Path(name).absolute()))]


def _is_name(pattern: str, name: str) -> bool:
    return any(path.endswith("/" + pattern.replace("\\", "/").casefold()) for path in _spellings(name))


def matches(pattern: str, name: str) -> bool:
    wild = "*/" + pattern.replace("\\", "/").casefold()
    return _is_name(pattern, name) or fnmatch(_spellings(name)[0], wild)


def can_obey(key: str, recipe: Recipe) -> bool:
    table = TABLES[recipe.table or ""]
    return {
        "id": "id" in table.names and recipe.layout != "long",
        "portfolio": table.name == "holdings",
        "date": table.name == "holdings",
        "classify": table.name == "holdings",
        "figure": table.name == "holdings" and recipe.layout != "long",
        "basis": table.name in ("returns", "prices"),
        "sums": table.name in ("returns", "rates"),
        "currency": table.name in ("returns", "prices", "distributions", "holdings"),
    }.get(key, True)


class Keys:
    def __init__(
        self, entries: Mapping[str, list[dict[str, Any]]], flagged: dict[str, Any], settings: Settings
    ) -> None:
        self._entries = dict(entries) | ({FLAG: [flagged]} if flagged else {})
        self._settings = settings
        self._matched: set[str] = set()
        # For each pattern's key that has met a table: whether one could obey it, and else the last that could not.
        self._refused: dict[tuple[str, str], str | None] = {}

    def _patterns(self, names: Iterable[str]) -> list[str]:
        found = []
        for name in names:
            own = [pattern for pattern in self._entries if matches(pattern, name)]
            self._matched.update(own)
            # A whole recipe for old/returns.csv takes nothing from one for returns.csv.
            whole = [
                p
                for p in own
                if _is_name(p, name) and all("layout" in keys or keys.get("skip") for keys in self._entries[p])
            ]
            found += [pattern for pattern in own if pattern not in whole or pattern == max(whole, key=len)]
        return list(dict.fromkeys(found)) + [FLAG] * (FLAG in self._entries)

    def of(self, *names: str) -> tuple[list[Recipe], Recipe]:
        """The keys for each table to read, and the defaults. A sheet's win over its file's, and later over earlier."""
        tables, defaults = [Recipe()], defaults_of(self._settings)
        for pattern in self._patterns(names):
            entries = deepcopy(self._entries[pattern])
            if pattern == FLAG or not any(_is_name(pattern, name) for name in names):
                # Said of many files, these are for those that name no fund or date of their own.
                for key in ("portfolio", "date") if "*" in pattern or "?" in pattern else ():
                    setattr(defaults, key, entries[0].pop(key, getattr(defaults, key)))
            said = [Recipe(**keys) for keys in entries for _ in (tables if len(entries) == 1 else tables[:1])]
            for place, recipe in enumerate(said):
                recipe.offer(
                    **{
                        k: v
                        for k, v in vars(tables[place if len(entries) == 1 else 0]).items()
                        if getattr(recipe, k) != "auto"
                    }
                )
            tables = said
        return tables, defaults

    def settle(self, names: Iterable[str], recipe: Recipe, name: str) -> None:
        """Takes from the recipe the keys that are not for a table of its kind. Each must be obeyed by some other."""
        for pattern in self._patterns(names):
            for key in {key for keys in self._entries[pattern] for key in keys}:
                if can_obey(key, recipe):
                    self._refused[pattern, key] = None
                else:
                    self._refused.setdefault(
                        (pattern, key), f"{name} is read as {recipe.table}, with the layout {recipe.layout}"
                    )
        for key in vars(recipe):
            if not can_obey(key, recipe):
                setattr(recipe, key, None)

    def notes(self) -> list[Issue]:
        unused = [pattern for pattern in self._entries if pattern not in self._matched and pattern != FLAG]
        notes = [
            note("warning", "unused_option", f"[files] in fundsql.toml names {p}, which is no input.") for p in unused
        ]
        for (pattern, key), reason in sorted(self._refused.items()):
            if reason:
                value = next(keys[key] for keys in self._entries[pattern] if key in keys)
                where = FLAG if pattern == FLAG else f"[files] in fundsql.toml, for {pattern}"
                is_released = "*" in pattern and key in ("id", "portfolio", "date")
                message = f"{where}: {line(**{key: value})} cannot be obeyed, since {reason}. Remove it."
                notes.append(note("warning" if is_released else "error", "unused_option", message))
        return notes
