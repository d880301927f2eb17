"""A row of units under the header, such as % or USD."""

from __future__ import annotations

import re
from dataclasses import replace

from fundsql.contract.dates import is_date
from fundsql.contract.errors import Issue
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.headers import CURRENCIES
from fundsql.inputs.readers.numbers import is_number
from fundsql.inputs.readers.reading import Row, Sheet, cell_at, note

# Only what leaves a figure's size alone, or that a header can say. Millions and basis points stay errors.
_UNIT = re.compile(rf"[(\[]?(in )?(%|-|[$€£]|{CURRENCIES})[)\]]?")


def _is_unit_row(cells: list[Cell], header: list[Cell]) -> bool:
    return (
        cells[0] == ""
        and all(
            cell == "" or (_UNIT.fullmatch(text_of(cell)) and cell_at(header, position) != "")
            for position, cell in enumerate(cells)
        )
        and not any(is_number(cell) or is_date(cell) for cell in header)
    )


def with_units_in_header(sheet: Sheet, search_rows: int) -> tuple[Sheet, list[Issue]]:
    for position in range(1, min(search_rows, len(sheet.rows))):
        (header_number, header), (number, cells) = sheet.rows[position - 1 : position + 1]
        if _is_unit_row(cells, header):
            marked = [f"{name} (%)" if "%" in cell_at(cells, p) else name for p, name in enumerate(header)]
            rows: list[Row] = [*sheet.rows[: position - 1], (header_number, marked), *sheet.rows[position + 1 :]]
            message = f"{sheet.name}, row {number} is taken for the units of the row above. Nothing is converted."
            return replace(sheet, rows=rows), [note("info", "rows_skipped", message)]
    return sheet, []
