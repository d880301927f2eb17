"""Dates that a table gives in pieces: a factsheet's grid of years by months, or columns for year, month and day."""

from __future__ import annotations

import re
from dataclasses import replace

from fundsql.contract.columns import fold
from fundsql.contract.dates import month_named
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.reading import Row, Sheet, cell_at

_YEAR = re.compile(r"(18|19|20|21)\d\d")


def month_columns(header: list[Cell]) -> dict[int, int]:
    """The month of each column, if the header runs from January to December."""
    months = {position: month for position, cell in enumerate(header[:30]) if (month := month_named(text_of(cell)))}
    return months if list(months.values()) == list(range(1, 13)) else {}


def is_year(cell: Cell) -> bool:
    return bool(_YEAR.fullmatch(text_of(cell)))


def with_dates_joined(sheet: Sheet, search_rows: int) -> Sheet:
    """The sheet with whole dates in its month column, if its years stand in another."""
    for position, (_, header) in enumerate(sheet.rows[:search_rows]):
        names = [fold(text_of(cell)) for cell in header]
        if names.count("year") == names.count("month") == 1 and "date" not in names:
            parts = [names.index(name) for name in ("year", "month", "day") if name in names]
            below = sheet.rows[position + 1 :]
            if below and _joined(below[0][1], parts):
                kept = [p for p in range(len(header)) if p == parts[1] or p not in parts]
                rows = [_joined_row(row, parts, kept, len(header)) for row in sheet.rows[position:]]
                return replace(sheet, rows=[*sheet.rows[:position], *rows])
    return sheet


def _joined(cells: list[Cell], parts: list[int]) -> str | None:
    year, month, *day = (text_of(cell_at(cells, position)) for position in parts)
    number = month if month.isdigit() and len(month) < 3 else month_named(month)
    return "-".join([year, str(number), *day]) if number and is_year(year) else None


def _joined_row(row: Row, parts: list[int], kept: list[int], width: int) -> Row:
    number, cells = row
    date = _joined(cells, parts) or cell_at(cells, parts[1])
    joined = [date if p == parts[1] else cells[p] for p in kept if p < len(cells)] + cells[width:]
    # A footer may stand alone in the year column.
    return number, joined if any(cell != "" for cell in joined) else cells
