"""Types a draft's cells. A cell that cannot be read is an error with its place, and never a guess."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Mapping
from typing import Any

from fundsql.contract.columns import Column, Table, fold
from fundsql.contract.dates import half_swapped, may_be_year_first, order_evidence, parse_date
from fundsql.contract.errors import InputError, Issue, unknown
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.numbers import (
    MISSING_TEXT,
    currency_signs,
    decimal_evidence,
    from_percent,
    has_percent_sign,
    is_missing,
    parse_number,
)
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, Percentage, Reading, note
from fundsql.inputs.readers.units import units_of
from fundsql.models.inventory import Inventory

MAX_ERRORS_PER_FILE = 200
ROUNDED_ID = r"\d\.\d+E\+\d+"
_TRUTHS = dict.fromkeys(("true", "t", "yes", "y", "1", "wahr", "ja"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0", "falsch", "nein"), False
)
_NUMERIC = ("number", "fraction", "integer")
# Elsewhere NA is what R writes for missing. Here it may be a ticker, Namibia or North America.
_MAY_BE_NA = ("id", "ticker", "country", "region")


def missing_spellings(column: Column) -> tuple[str, ...]:
    return MISSING_TEXT if column.name.rpartition("_")[2] in _MAY_BE_NA else (*MISSING_TEXT, "na", "nan")


def note_missing_figures(name: str, table: Table, count: int, first_row: int) -> Issue:
    message = f"{name}: {count:,} row(s) have no {table.value}; the first is row {first_row}."
    return note("info", "missing_values", message, table.name)


def convert(draft: Draft, options: Options, inventory: Inventory) -> Reading:
    return _Conversion(draft, options).reading(inventory)


class _Conversion:
    def __init__(self, draft: Draft, options: Options) -> None:
        self._draft = draft
        self._options = options
        self._table = TABLES[draft.table]
        self._bad_rows: set[int] = set()
        self._units: dict[str, set[str]] = {}

    def reading(self, inventory: Inventory) -> Reading:
        draft = self._draft
        values = {name: self._column(self._table[name], cells) for name, cells in draft.cells.items()}
        if (
            self._units.get("weight") == {"percent"}
            and "exposure" in values
            and not any(values.get("market_value", ()))
        ):
            # An exposure is in the unit of the weights beside it.
            values["exposure"] = [
                value if value is None or has_percent_sign(cell) else from_percent(value)
                for value, cell in zip(values["exposure"], draft.cells["exposure"], strict=True)
            ]
        for header, cells in draft.further.items():
            if any(cell != "" for cell in cells):
                column = inventory.further_column(header)
                values[column.name] = self._column(column, cells)
        values = {name: found for name, found in values.items() if any(value is not None for value in found)}
        self._note_missing_figures(values)
        given = list(values)
        values |= {"source_row": draft.row_numbers, "from_publisher": [draft.from_publisher] * len(draft.row_numbers)}
        if self._bad_rows:
            # The run will be refused. The other rows go on to the checks, so that every problem is found at once.
            values = {
                name: [v for i, v in enumerate(found) if i not in self._bad_rows] for name, found in values.items()
            }
        units = set().union(*self._units.values())
        return Reading(
            draft.name,
            draft.table,
            draft.layout,
            rows=len(values["source_row"]),
            shape=draft.shape,
            unit=" and ".join(sorted({unit.replace("auto", "fraction") for unit in units})) or None,
            is_unit_stated=bool(units) and "auto" not in units,
            headers=draft.headers,
            ignored=draft.ignored,
            columns_given=given,
            values=values,
            notes=draft.notes,
        )

    def _note_missing_figures(self, values: dict[str, list[Any]]) -> None:
        draft, figure = self._draft, self._table.value
        if figure and draft.shape == "long":
            found = values.get(figure, [None] * len(draft.row_numbers))
            rows = [draft.row_numbers[i] for i, value in enumerate(found) if value is None and i not in self._bad_rows]
            if rows:
                draft.notes.append(note_missing_figures(draft.name, self._table, len(rows), rows[0]))

    def _header(self, column: Column) -> str:
        return self._draft.headers.get(column.name, column.label or column.name)

    def _each(self, column: Column, cells: list[Cell], parse: Callable[[Cell], Any], problem: str) -> list[Any]:
        draft, values = self._draft, []
        for position, cell in enumerate(cells):
            try:
                values.append(parse(cell))
            except (ValueError, OverflowError) as error:
                values.append(None)
                self._bad_rows.add(position)
                if len(self._bad_rows) <= MAX_ERRORS_PER_FILE:
                    what = str(error) if isinstance(error, _CellError) else f"'{text_of(cell)[:60]}' {problem}"
                    message = f"{self._place_at(column, position)}: {what}"
                    if not draft.notes or draft.notes[-1].message != message:
                        draft.notes.append(note("error", "bad_value", message, draft.table))
        return values

    def _column(self, column: Column, cells: list[Cell]) -> list[Any]:
        if column.type in _NUMERIC:
            return self._numbers(column, cells)
        if column.type == "date":
            order = self._date_order(column, cells)
            is_future = column.name == "maturity_date"
            parse = _remembering(
                lambda cell: None if is_missing(cell) else parse_date(cell, order, is_future=is_future)
            )
            return self._each(column, cells, parse, "is not a date. Write it as 2024-12-31.")
        if column.type == "boolean":
            return self._each(column, cells, _truth, "is not true or false. Write one of these.")
        missing, choices = missing_spellings(column), column.choice_by_spelling
        return self._each(column, cells, _remembering(lambda cell: _text(cell, column, missing, choices)), "")

    def _place_at(self, column: Column, position: int) -> str:
        draft = self._draft
        above = draft.value_headers if column.name == self._table.value else None
        header = above[position] if above else self._header(column)
        return f"{draft.name}, row {draft.row_numbers[position]}, column {header}"

    def _place(self, column: Column, cells: list[Cell], cell: Cell) -> str:
        return self._place_at(column, cells.index(cell))

    def _date_order(self, column: Column, cells: list[Cell]) -> str:
        distinct = dict.fromkeys(cells)
        shown, doubtful = order_evidence(distinct)
        stated = self._draft.dates or (None if self._options.dates == "auto" else self._options.dates)
        if swapped := half_swapped(distinct):
            raise InputError(
                f"{self._place(column, cells, swapped)}: {swapped:%Y-%m-%d} may have its day and month swapped, since "
                "every date after the 12th was left as text. Import the dates again, in the order they were written."
            )
        if doubtful and not (stated or shown):
            raise InputError(
                f"{self._place(column, cells, doubtful)}: '{doubtful}' is ambiguous, and no date in the column shows "
                "whether the day or the month is first. Add --set input.dates=day_first or month_first."
            )
        if shown and not stated and column.name == "date" and may_be_year_first(distinct, shown):
            raise InputError(
                f"{self._place(column, cells, cells[0])}: dates such as '{cells[0]}' may have the year first. "
                f"Write years with four digits, or add --set input.dates={shown} if the year is last."
            )
        return stated or shown or "month_first"

    def _decimal_mark(self, column: Column, cells: list[Cell]) -> str:
        """From the column itself, else from the other columns of the file."""
        draft = self._draft
        if stated := draft.decimal or (None if self._options.decimal == "auto" else self._options.decimal):
            return stated
        shown, doubtful = decimal_evidence(cells)
        if shown or not doubtful:
            return shown or "point"
        others = {decimal_evidence(c)[0] for name, c in draft.cells.items() if self._table[name].type in _NUMERIC} - {
            None
        }
        if len(others) == 1:
            return str(others.pop())
        if "," not in doubtful and draft.delimiter != ";":
            return "point"
        raise InputError(
            f"{self._place(column, cells, doubtful)}: '{doubtful}' "
            "is ambiguous: its mark could be a decimal or a thousands mark. Add --set input.decimal=point or comma."
        )

    def _numbers(self, column: Column, cells: list[Cell]) -> list[Any]:
        draft, header = self._draft, self._header(column)
        mark = self._decimal_mark(column, cells)
        is_fraction = column.type == "fraction"
        units = (
            units_of(draft, column, header, cells, mark, self._options) if is_fraction else ["fraction"] * len(cells)
        )
        each_unit = iter(units)

        def parse(cell: Cell) -> float | int | None:
            unit = next(each_unit)
            if is_missing(cell):
                return None
            if isinstance(cell, Percentage) and column.type != "integer":
                return float(cell)
            value, has_sign = parse_number(cell, mark)
            if has_sign and not column.takes_percent_sign:
                raise _CellError(f"'{cell}' is a percentage, and {column.name} is not. Write the number itself.")
            if unit == "signed" and not has_sign and value != 0:
                raise _CellError(f"'{cell}' has no % sign, unlike others in the column. Add it, or set input.unit.")
            if column.type == "integer":
                if not value.is_integer() or abs(value) >= 2**31:
                    raise _CellError(f"'{cell}' is not a whole number. Round it.")
                return int(value)
            return from_percent(value) if has_sign or unit == "percent" else value

        values = self._each(
            column, cells, parse, f"is not a number with a decimal {mark}. Correct it, or leave it blank."
        )
        if is_fraction and any(values):
            used = {unit for unit, value in zip(units, values, strict=True) if value}
            self._units[column.name] = {unit.replace("signed", "percent") for unit in used}
        if column.name == "market_value" and len(signs := currency_signs(cells)) > 1:
            message = f"{header} has amounts in {' and '.join(sorted(signs))}, and nothing is converted."
            draft.say("warning", "mixed_currencies", f"{message} Give each portfolio in one currency.")
        return values


class _CellError(ValueError):
    """Its text says what is wrong and what to do."""


def _remembering(parse: Callable[[Cell], Any]) -> Callable[[Cell], Any]:
    """Ids and dates repeat, so each is parsed once."""
    known: dict[Cell, Any] = {}

    def remembered(cell: Cell) -> Any:
        if cell not in known:
            known[cell] = parse(cell)
        return known[cell]

    return remembered


def _truth(cell: Cell) -> bool | None:
    if is_missing(cell):
        return None
    if text_of(cell).lower() not in _TRUTHS:
        raise ValueError
    return _TRUTHS[text_of(cell).lower()]


def _text(cell: Cell, column: Column, missing: tuple[str, ...], choices: Mapping[str, str]) -> str | None:
    # Spreadsheets keep leading zeros by writing ="007".
    text = re.sub(r'^="(.*)"$', r"\1", text_of(cell))
    # Some systems write an accent apart from its letter, and an id must match itself in every file.
    text = unicodedata.normalize("NFC", text)
    if text.lower() in missing:
        return None
    if "\0" in text:
        raise _CellError("the text holds a NUL character. Remove it.")
    if column.name.endswith(("id", "cusip")) and re.fullmatch(ROUNDED_ID, text):
        raise _CellError(f"'{text}' is an id that a spreadsheet has rounded. Import the column again, as text.")
    if choices and fold(text) not in choices:
        raise _CellError(unknown(column.name, text[:60], column.choices))
    return choices[fold(text)] if choices else text
