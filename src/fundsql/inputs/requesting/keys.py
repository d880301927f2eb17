"""The user's keys for each file and sheet, from fundsql.toml and --read. Unused keys are reported."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from copy import deepcopy
from fnmatch import fnmatch
from itertools import product
from pathlib import Path
from typing import Any

from fundsql.contract.columns import fold
from fundsql.contract.errors import Issue, unknown
from fundsql.contract.recipe_text import line
from fundsql.contract.recipes import Recipe
from fundsql.contract.settings import Settings
from fundsql.inputs.accounting.reading import note
from fundsql.inputs.opening.grid import Grid
from fundsql.inputs.proposing.body import columns_for
from fundsql.inputs.proposing.headers import HEADER_SEARCH_ROWS

FLAG = "--read"
_SETTINGS = ("unit", "dates", "decimal", "encoding", "portfolio", "date")


def defaults_of(settings: Settings) -> Recipe:
    return Recipe(**{key: settings[f"input.{key}"] for key in _SETTINGS})


def _spellings(name: str) -> list[str]:
    """The name as given and as an absolute path, so that a recipe matches from any folder."""
    return ["/" + text.replace("\\", "/").casefold() for text in (name, str(Path(name).absolute()))]


def _is_name(pattern: str, name: str) -> bool:
    return any(path.endswith("/" + pattern.replace("\\", "/").casefold()) for path in _spellings(name))


def matches(pattern: str, name: str) -> bool:
    wild = "*/" + pattern.replace("\\", "/").casefold()
    return _is_name(pattern, name) or fnmatch(_spellings(name)[0], wild)


def can_obey(key: str, recipe: Recipe) -> bool:
    table = recipe.target
    return {
        "id": table.name == "accounts" or ("id" in table.names and recipe.layout != "long"),
        **dict.fromkeys(
            ("portfolio", "date", "date_from", "date_given_for", "classify", "cash"), table.name == "holdings"
        ),
        "figure": table.name == "holdings" and recipe.layout != "long",
        "basis": table.name in ("returns", "prices"),
        "year": recipe.layout == "years_by_months",
        "fiscal": recipe.layout == "years_by_months",
        "sums": table.name in ("returns", "rates"),
        "currency": table.name in ("returns", "prices", "distributions", "holdings", "accounts"),
        **dict.fromkeys(("pairs", "base", "quoted_in", "averaged"), table.name == "exchange_rates"),
    }.get(key, True)


def _columns(earlier: dict[str, Any], later: dict[str, Any], *, is_flag: bool) -> dict[str, Any]:
    """--read changes one column of a stored recipe, and leaves the others."""
    return {"columns": earlier.get("columns", {}) | later.get("columns", {})} if is_flag else {}


class Keys:
    def __init__(
        self, entries: Mapping[str, list[dict[str, Any]]], flagged: dict[str, Any], settings: Settings
    ) -> None:
        self._entries = dict(entries) | ({FLAG: [flagged]} if flagged else {})
        self._settings = settings
        self._flagged_columns: dict[str, Any] = flagged.get("columns", {})
        # For each --read column tried so far: None once some table accepts it, or else why it was rejected.
        self._unplaced: dict[str, str | None] = {}
        self._matched: set[str] = set()
        # For each pattern and key tried so far: None once some table can use it, or else why it could not be used.
        self._refused: dict[tuple[str, str], str | None] = {}

    def _patterns(self, names: Iterable[str]) -> list[str]:
        found = []
        for name in names:
            own = [pattern for pattern in self._entries if pattern != FLAG and matches(pattern, name)]
            self._matched.update(own)
            # A full recipe for old/returns.csv inherits nothing from the one for returns.csv.
            whole = [p for p in own if _is_name(p, name) and {"layout", "skip"} & set(self._entries[p][0])]
            found += [pattern for pattern in own if pattern not in whole or pattern == max(whole, key=len)]
        return list(dict.fromkeys(found)) + ([FLAG] if FLAG in self._entries else [])

    def of(self, *names: str) -> tuple[list[Recipe], Recipe]:
        """The keys for each table to read, and the defaults.

        A sheet's keys override its file's, and later keys override earlier ones.
        """
        tables: list[dict[str, Any]] = [{}]
        defaults = defaults_of(self._settings)
        for pattern in self._patterns(names):
            entries = deepcopy(self._entries[pattern])
            # Under a wildcard, these keys are only defaults for files that give no portfolio or date.
            for key in ("portfolio", "date") if "*" in pattern else ():
                setattr(defaults, key, entries[0].pop(key, getattr(defaults, key)))
            pairs = product(tables, entries) if len(entries) == 1 else product(tables[:1], entries)
            tables = [earlier | later | _columns(earlier, later, is_flag=pattern == FLAG) for earlier, later in pairs]
        return [Recipe(**deepcopy(keys)) for keys in tables], defaults

    def absent_columns(self, grid: Grid) -> set[str]:
        """The --read columns whose header contains a word that is not in the top rows of the grid."""
        headers = {name: text for name, text in self._flagged_columns.items() if not str(text).isdigit()}
        cells = (cell for _, row in grid.rows[:HEADER_SEARCH_ROWS] for cell in row if headers and isinstance(cell, str))
        top = fold(" ".join(cells))
        return {name for name, text in headers.items() if any(fold(word) not in top for word in str(text).split())}

    def settle(self, names: Iterable[str], recipe: Recipe, name: str) -> None:
        """Removes the keys that do not apply to this kind of table.

        Each must apply to some other input, or is reported.
        """
        for pattern in self._patterns(names):
            for key in {key for keys in self._entries[pattern] for key in keys}:
                if can_obey(key, recipe):
                    self._refused[pattern, key] = None
                else:
                    self._refused.setdefault(
                        (pattern, key), f"{name} is read as {recipe.table}, with the layout {recipe.layout}"
                    )
        for column in self._flagged_columns:
            if column in columns_for(recipe):
                self._unplaced[column] = None
            else:
                problem = unknown(f"{recipe.table} column", column, recipe.target.names)
                self._unplaced.setdefault(column, f"{name}, in {FLAG}: {problem}")
        vars(recipe).update({key: blank for key, blank in vars(Recipe()).items() if not can_obey(key, recipe)})

    def notes(self) -> list[Issue]:
        unused = [pattern for pattern in self._entries if pattern not in self._matched and pattern != FLAG]
        notes = [
            note("warning", "unused_option", f"[files] in fundsql.toml names {p}, which matches no input.")
            for p in unused
        ]
        notes += [note("error", "unused_option", problem) for problem in self._unplaced.values() if problem]
        for (pattern, key), reason in sorted(self._refused.items()):
            if reason:
                value = next(keys[key] for keys in self._entries[pattern] if key in keys)
                where = FLAG if pattern == FLAG else f"[files] in fundsql.toml, for {pattern}"
                is_released = "*" in pattern and key in ("id", "portfolio", "date")
                message = f"{where}: {line(**{key: value})} cannot be applied, since {reason}. Remove it."
                notes.append(note("warning" if is_released else "error", "unused_option", message))
        return notes
