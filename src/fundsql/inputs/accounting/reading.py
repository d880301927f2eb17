"""The result of reading a table: its typed rows, and notes on everything that was not read."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass, field
from typing import Any

from fundsql.contract.errors import InputError, Issue
from fundsql.contract.recipe_text import line
from fundsql.contract.recipes import Recipe

# One row, by our names for its columns.
Line = dict[str, Any]
# Called as each step starts, with its name, the number of steps done and the total.
Progress = Callable[[str, int, int], None]


class UnknownTableError(InputError):
    """Nothing says which input this is."""


class MissingColumnsError(InputError):
    """The header is not that of the table."""


def note(severity: str, code: str, message: str, table: str | None = None) -> Issue:
    return Issue(severity, table, None, None, code, message)


def advise(*readings: dict[str, Any], when: str = "") -> str:
    """The recipe line for each way to read a table. Each can be given to --read as it stands."""
    lines = "; or ".join(line(**keys) for keys in readings)
    return f"{f'{when}, add' if when else 'Add'} to its recipe (--read or fundsql.toml): {lines}."


def give_as(name: str, tables: Iterable[str]) -> str:
    arguments = (shlex.quote(f"{table}={name}") if " " in name else f"{table}={name}" for table in tables)
    return f"Give it as {', or as '.join(arguments)}."


@dataclass
class Reading:
    """One table's rows from one source: `expressions` over a `relation` in SQL."""

    name: str
    table: str
    layout: str
    # None where a warehouse table was not counted.
    rows: int | None = 0
    shape: str = "long"
    # How many of the rows have no figure, if the reader has counted them.
    blank_rows: int | None = None
    unit: str | None = None
    is_unit_stated: bool = False
    is_excess: bool = False
    headers: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    columns_given: list[str] = field(default_factory=list)
    relation: str | None = None
    expressions: dict[str, str] = field(default_factory=dict)
    is_in_warehouse: bool = False
    # The raw table that has its rows, from which a model feeds `table`.
    raw: str | None = None
    sha256: str | None = None
    recipes: list[Recipe] = field(default_factory=list)
    notes: list[Issue] = field(default_factory=list)

    @property
    def figures(self) -> int | None:
        return None if self.rows is None or self.blank_rows is None else self.rows - self.blank_rows

    def say(self, severity: str, code: str, message: str, place: str = "") -> None:
        self.notes.append(note(severity, code, f"{self.name}{place and ', '}{place}: {message}", self.table))

    def point_at(self, select: str, columns: list[str], *, from_publisher: bool) -> None:
        self.relation, self.columns_given = f"({select})", columns
        self.expressions = {name: f"given.{name}" for name in (*columns, "source_row")}
        self.expressions["from_publisher"] = str(from_publisher).lower()

    def state_units(self, units: Collection[str]) -> None:
        shown = {"auto": "fraction", "signed": "percent"}
        self.unit = " and ".join(sorted({shown.get(unit, unit) for unit in units})) or None
        self.is_unit_stated = bool(units) and "auto" not in units

    def select(self) -> str:
        listed = ", ".join(f"{sql} as {name}" for name, sql in self.expressions.items())
        return f"select {listed} from {self.relation} as given"
