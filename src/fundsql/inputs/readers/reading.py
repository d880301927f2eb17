"""The three stages of a file: a sheet of cells, a draft of one table's raw columns, and a typed reading."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass, field
from typing import Any

from fundsql.contract.errors import Issue
from fundsql.contract.text import Cell

# A row's number in its file, and its cells.
Row = tuple[int, list[Cell]]

MAX_COLUMNS = 100_000
# Spaces that do not break, and marks that take no room.
_LOOKALIKES = str.maketrans({"\u00a0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None, "\x1a": None})


class Percentage(float):
    """A workbook's cell that is shown with a % sign. It holds the fraction."""


def tidy(text: str) -> str:
    return (text if text.isascii() and "\x1a" not in text else text.translate(_LOOKALIKES)).strip()


def note(
    severity: str, code: str, message: str, table: str | None = None, id_: str | None = None, day: dt.date | None = None
) -> Issue:
    return Issue(severity, table, id_, day, code, message)


def cell_at(cells: list[Cell], position: int) -> Cell:
    return cells[position] if position < len(cells) else ""


def filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


@dataclass
class Sheet:
    name: str
    # Without its empty rows.
    rows: list[Row]
    title: str | None = None
    delimiter: str | None = None
    notes: list[Issue] = field(default_factory=list)


@dataclass
class Draft:
    name: str
    table: str
    layout: str
    row_numbers: list[int]
    cells: dict[str, list[Cell]]
    # The file's own header for each column, and for a wide file the header above each value.
    headers: dict[str, str] = field(default_factory=dict)
    value_headers: list[str] | None = None
    further: dict[str, list[Cell]] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    shape: str = "long"
    delimiter: str | None = None
    is_titled_percent: bool = False
    # What a known layout fixes, whatever the settings say.
    unit: str | None = None
    dates: str | None = None
    decimal: str | None = None
    from_publisher: bool = False
    notes: list[Issue] = field(default_factory=list)

    def say(self, severity: str, code: str, message: str, id_: str | None = None, day: dt.date | None = None) -> None:
        self.notes.append(note(severity, code, f"{self.name}: {message}", self.table, id_, day))

    @classmethod
    def of_records(cls, name: str, table: str, layout: str, records: list[tuple[int, dict[str, Any]]]) -> Draft:
        """From a publisher's file, with fractions already as fractions."""
        columns = dict.fromkeys(column for _, record in records for column in record)
        cells = {c: ["" if record.get(c) is None else record[c] for _, record in records] for c in columns}
        return cls(name, table, layout, [number for number, _ in records], cells, unit="fraction", from_publisher=True)


@dataclass
class Reading:
    """One table's rows from one source: either `values` in Python, or `expressions` over a `relation` in SQL."""

    name: str
    table: str
    layout: str
    # None where a warehouse table was not counted.
    rows: int | None = 0
    shape: str = "long"
    unit: str | None = None
    is_unit_stated: bool = False
    headers: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    columns_given: list[str] = field(default_factory=list)
    values: dict[str, list[Any]] = field(default_factory=dict)
    relation: str | None = None
    expressions: dict[str, str] = field(default_factory=dict)
    is_in_warehouse: bool = False
    sha256: str | None = None
    notes: list[Issue] = field(default_factory=list)
