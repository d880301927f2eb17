"""Types a draft's cells. A cell that cannot be read is an error with its place, and never a guess."""

from __future__ import annotations

import re
import statistics
from collections.abc import Callable
from typing import Any

from fundsql.columns import Column, fold
from fundsql.contract import TABLES
from fundsql.errors import InputError, unknown
from fundsql.inventory import Inventory
from fundsql.readers.dates import order_evidence, parse_date
from fundsql.readers.headers import says_percent
from fundsql.readers.numbers import MISSING_TEXT, decimal_evidence, from_percent, is_missing, parse_number
from fundsql.readers.options import Options
from fundsql.readers.reading import Cell, Draft, Reading, note, text_of

MAX_ERRORS_PER_FILE = 200
_TRUTHS = dict.fromkeys(("true", "t", "yes", "y", "1", "wahr", "ja"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0", "falsch", "nein"), False
)
_NUMERIC = ("number", "fraction", "integer")
# Elsewhere NA is what R writes for missing. Here it may be a ticker, Namibia or North America.
_MAY_BE_NA = ("id", "ticker", "country", "region")


def missing_spellings(column: Column) -> tuple[str, ...]:
    return MISSING_TEXT if column.name.rpartition("_")[2] in _MAY_BE_NA else (*MISSING_TEXT, "na", "nan")


def convert(draft: Draft, options: Options, inventory: Inventory) -> Reading:
    return _Conversion(draft, options).reading(inventory)


class _Conversion:
    def __init__(self, draft: Draft, options: Options) -> None:
        self._draft = draft
        self._options = options
        self._table = TABLES[draft.table]
        self._bad_rows: set[int] = set()
        self._units: dict[str, str] = {}

    def reading(self, inventory: Inventory) -> Reading:
        draft = self._draft
        values = {name: self._column(self._table[name], cells) for name, cells in draft.cells.items()}
        if self._units.get("weight") == "percent" and "exposure" in values and not any(values.get("market_value", ())):
            # An exposure is in the unit of the weights beside it.
            values["exposure"] = [
                value if value is None or "%" in text_of(cell) else from_percent(value)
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
        units = set(self._units.values())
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
                draft.say(
                    "info", "missing_values", f"{len(rows):,} row(s) have no {figure}; the first is row {rows[0]}."
                )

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
                    is_wide_value = draft.value_headers and column.name == self._table.value
                    header = (
                        draft.value_headers[position] if draft.value_headers and is_wide_value else self._header(column)
                    )
                    what = str(error) if isinstance(error, _CellError) else f"'{text_of(cell)[:60]}' {problem}"
                    message = f"{draft.name}, row {draft.row_numbers[position]}, column {header}: {what}"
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

    def _date_order(self, column: Column, cells: list[Cell]) -> str:
        shown, doubtful = order_evidence(dict.fromkeys(cells))
        stated = None if self._options.dates == "auto" else self._options.dates
        order = self._draft.dates or stated or shown
        if doubtful and not order:
            raise InputError(
                f"{self._draft.name}, row {self._draft.row_numbers[cells.index(doubtful)]}, column {self._header(column)}: "
                f"'{doubtful}' is ambiguous, and no date in the column shows whether the day or the month is first. "
                "Add --set input.dates=day_first or month_first."
            )
        return order or "month_first"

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
            f"{draft.name}, row {draft.row_numbers[cells.index(doubtful)]}, column {self._header(column)}: '{doubtful}' "
            "is ambiguous: its mark could be a decimal or a thousands mark. Add --set input.decimal=point or comma."
        )

    def _numbers(self, column: Column, cells: list[Cell]) -> list[Any]:
        mark = self._decimal_mark(column, cells)
        unit = self._unit(column, cells, mark) if column.type == "fraction" else "fraction"
        takes_sign = column.type == "fraction" or column.highest == 1 or column.name == "exposure"

        def parse(cell: Cell) -> float | int | None:
            if is_missing(cell):
                return None
            value, has_sign = parse_number(cell, mark)
            if has_sign and not takes_sign:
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
        if column.type == "fraction" and any(values):
            self._units[column.name] = "percent" if unit == "signed" else unit
        return values

    def _unit(self, column: Column, cells: list[Cell], mark: str) -> str:
        """percent, fraction, auto, or signed where the cells carry % signs."""
        draft = self._draft
        stated = draft.unit or self._options.unit_of(column.name)
        if stated != "auto":
            return stated
        signed = [isinstance(cell, str) and "%" in cell for cell in cells]
        if any(signed):
            # In a wide file each series has a unit of its own, and the checks judge those without a sign.
            return "auto" if draft.value_headers and self._is_signed_by_series(cells, signed) else "signed"
        if not says_percent(self._header(column)):
            return "auto"
        sizes = [size for cell in cells if not is_missing(cell) and (size := _size(cell, mark))]
        if sizes and max(sizes) <= 1 and statistics.median(sizes) < 0.1:
            raise InputError(
                f"{draft.name}, column {self._header(column)}: the header says percent, but values such as "
                f"{statistics.median_low(sizes)} look like fractions. Add --set input.unit=percent or fraction."
            )
        return "percent"

    def _is_signed_by_series(self, cells: list[Cell], signed: list[bool]) -> bool:
        styles = {
            (id_, sign) for id_, cell, sign in zip(self._draft.cells["id"], cells, signed, strict=True) if _size(cell)
        }
        return len(styles) == len({id_ for id_, _ in styles}) and not all(sign for _, sign in styles)


class _CellError(ValueError):
    """Its text says what is wrong and what to do."""


def _size(cell: Cell, mark: str = "point") -> float:
    for attempt in (mark, "comma"):
        try:
            return abs(parse_number(cell, attempt)[0])
        except ValueError:
            continue
    return 0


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


def _text(cell: Cell, column: Column, missing: tuple[str, ...], choices: dict[str, str]) -> str | None:
    # Spreadsheets keep leading zeros by writing ="007".
    text = re.sub(r'^="(.*)"$', r"\1", text_of(cell))
    if text.lower() in missing:
        return None
    if "\0" in text:
        raise _CellError("the text holds a NUL character. Remove it.")
    if choices and fold(text) not in choices:
        raise _CellError(unknown(column.name, text[:60], column.choices))
    return choices[fold(text)] if choices else text
