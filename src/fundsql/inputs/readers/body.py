"""The rows of a table, without its title, footer and repeated headers."""

from __future__ import annotations

import math
import re

from fundsql.contract.dates import is_date
from fundsql.contract.errors import Issue
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.numbers import is_missing, is_number, size_of
from fundsql.inputs.readers.reading import Row, Sheet, cell_at, filled, note

_TOTAL = re.compile(r"((grand |sub-?)?totals?|sum|summe|gesamt|average|mean)( \(.*\))?:?", re.IGNORECASE)
_REMARK = re.compile(
    r"(#|\*|©|(sources?|notes?|quelle|copyright|disclaimer|generated|exported|end of)\b)", re.IGNORECASE
)
MAX_RAGGED_ERRORS = 50


def _is_remark(cells: list[Cell], width: int, is_set_apart: bool) -> bool:
    present = filled(cells)
    first = text_of(present[0])
    if is_date(first) or is_number(first) or len(present) > 2:
        return False
    if len(present) == 2:
        # A fund may be called Source Capital.
        is_label = _REMARK.fullmatch(first) or (_REMARK.match(first) and (":" in first or not first[0].isalpha()))
        return (width > 2 and bool(is_label)) or first.endswith(":")
    if not any(character.isalnum() for character in first):
        return True
    if width == 1:
        return bool(_REMARK.match(first)) and " " in first
    return bool(_REMARK.match(first)) or len(first.split()) >= (2 if is_set_apart or len(cells) == 1 else 6)


def may_be_footer(cells: list[Cell], width: int) -> bool:
    """For a last row whose table has not been read."""
    present = filled(cells)
    return not present or bool(_TOTAL.fullmatch(text_of(present[0]))) or _is_remark(cells, width, is_set_apart=False)


def is_total(cells: list[Cell], above: list[Row], table: str) -> bool:
    present = filled(cells)
    label = text_of(present[0])
    if not _TOTAL.fullmatch(label) or not all(is_number(cell) or is_missing(cell) for cell in present[1:]):
        return False
    if not label.isupper() or table in ("returns", "prices", "rates") or not above:
        return True
    # SUM is a ticker too. A total fills fewer cells than a line does, or adds up its column.
    return len(present) < min(len(filled(row)) for _, row in above) or any(
        math.isclose(size_of(cell), sum(size_of(cell_at(row, position)) for _, row in above), rel_tol=0.005)
        for position, cell in enumerate(cells)
        if size_of(cell)
    )


def body_below(sheet: Sheet, header_position: int, table: str) -> tuple[list[Row], list[Issue]]:
    header = sheet.rows[header_position][1]
    width = max(position for position, cell in enumerate(header, 1) if cell != "")
    rows = [row for row in sheet.rows[header_position + 1 :] if row[1] != header]
    notes = []

    def say(severity: str, code: str, number: int, message: str) -> None:
        notes.append(note(severity, code, f"{sheet.name}, row {number}: {message}", table))

    if header_position:
        say("info", "rows_skipped", sheet.rows[header_position][0], "the header is here; what is above is not read.")
    while rows:
        number, cells = rows[-1]
        first = text_of(filled(cells)[0])
        if width > 1 and _TOTAL.fullmatch(first) and is_total(cells, rows[:-1], table):
            say("warning", "rows_skipped", number, f"'{first}' is taken for a total, and is not read.")
        elif _is_remark(cells, width, is_set_apart=len(rows) > 1 and number > rows[-2][0] + 1):
            say("info", "rows_skipped", number, f"'{first[:40]}' is taken for a footer, and is not read.")
        else:
            break
        rows.pop()
    long_rows = [
        (number, extra[0]) for number, cells in rows if len(cells) > width and (extra := filled(cells[width:]))
    ]
    for number, extra_cell in long_rows[:MAX_RAGGED_ERRORS]:
        remedy = "Put quotes around values that hold the delimiter, or give the column a header."
        say("error", "ragged_row", number, f"'{text_of(extra_cell)[:40]}' stands beyond the last header. {remedy}")
    short = [number for number, cells in rows if len(cells) < width]
    if short:
        say("warning", "short_row", short[0], f"{len(short):,} row(s) stop short of the last column. Check for a cut.")
    refused = {number for number, _ in long_rows}
    return [row for row in rows if row[0] not in refused], notes
