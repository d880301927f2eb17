"""A table of the user's own making: which input it is, where its header stands, and what is no part of it."""

from __future__ import annotations

import re

from fundsql.contract.columns import Table, fold
from fundsql.contract.dates import is_date
from fundsql.contract.errors import InputError
from fundsql.contract.tables import TABLES
from fundsql.contract.text import text_of
from fundsql.inputs.readers import wide
from fundsql.inputs.readers.body import body_below
from fundsql.inputs.readers.discover import table_named
from fundsql.inputs.readers.headers import (
    Match,
    MissingColumnsError,
    match_headers,
    missing_columns,
    refuse_missing,
    refuse_repeated_headers,
    supplied_by_options,
)
from fundsql.inputs.readers.numbers import MISSING_TEXT, is_missing, is_number
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, Sheet, cell_at, filled
from fundsql.inputs.readers.unit_rows import with_units_in_header
from fundsql.inputs.readers.year_month import with_dates_joined

HEADER_SEARCH_ROWS = 60
_PERCENT_TITLE = re.compile(r"[(\[](%|per ?cent)[)\]]|\bin (%|per ?cent)", re.IGNORECASE)
# A lone series may come with a few other columns. With more, a header such as NAV is one ticker among many.
_MOST_COLUMNS_OF_ONE_SERIES = 5


class UnknownTableError(InputError):
    """Nothing says which input this is."""


def _matches(sheet: Sheet, table: Table, options: Options) -> list[Match]:
    heads = sheet.rows[:HEADER_SEARCH_ROWS]
    return [match_headers(table, [text_of(cell) for cell in cells], options, sheet.name) for _, cells in heads]


def is_unmistakable(match: Match, options: Options) -> bool:
    """Every required column is there, and little else. A lone id says nothing, unless it is named exactly."""
    table = match.table
    if missing_columns(table, match, options) or len(match.found) < 2 or len(match.others) >= len(match.found):
        return False
    return len(table.required) > 1 or table.required[0] in (header.lower() for header in match.headers)


def _recognise(sheet: Sheet, options: Options) -> str | None:
    scores: dict[str, int] = {}
    for table in TABLES.values():
        if set(options.columns) | set(options.units) <= set(table.names):
            fits = [len(match.found) for match in _matches(sheet, table, options) if is_unmistakable(match, options)]
            scores[table.name] = max(fits, default=0)
    best = [name for name, score in scores.items() if score and score == max(scores.values())]
    return best[0] if len(best) == 1 else None


def read_generic(sheet: Sheet, stem: str, hints: list[str], options: Options) -> list[Draft]:
    if not sheet.rows:
        raise InputError(f"{sheet.name} is empty. Give it a header row, or leave it out.")
    sheet, notes = with_units_in_header(sheet, HEADER_SEARCH_ROWS)
    drafts = _read_by_hints(sheet, stem, hints, options)
    drafts[0].notes += notes
    if drafts[0].row_numbers:
        above = [cells for number, cells in sheet.rows[:HEADER_SEARCH_ROWS] if number < drafts[0].row_numbers[0]][:-1]
        titles = [text_of(cell) for cells in above if len(filled(cells)) <= 2 for cell in cells]
        drafts[0].is_titled_percent = any(map(_PERCENT_TITLE.search, titles))
    return drafts


def _read_by_hints(sheet: Sheet, stem: str, hints: list[str], options: Options) -> list[Draft]:
    if options.table:
        return _read_as(sheet, TABLES[options.table], stem, options)
    if options.columns and not hints:
        # A mapping names columns, which most often belong to one table only.
        hints = [name for name, table in TABLES.items() if set(options.columns) <= set(table.names)]
        if len(hints) != 1 and not _recognise(sheet, options):
            raise InputError(
                f'{sheet.name}: its columns in fundsql.toml do not say which input it is. Add table = "...".'
            )
        hints = hints if len(hints) == 1 else []
    refusal = None
    # A folder called funds may hold returns, whose id column alone would pass for a list of funds.
    is_weak_hint = bool(hints) and len(TABLES[hints[0]].required) == 1 and hints[0] != "securities"
    recognised = _recognise(sheet, options) if is_weak_hint else None
    if hints and not (recognised and len(TABLES[recognised].required) > 1 and fold(stem) != hints[0]):
        try:
            return _read_as(sheet, TABLES[hints[0]], stem, options)
        except InputError as problem:
            refusal = problem
    recognised = recognised or _recognise(sheet, options)
    if recognised and recognised not in hints[:1] and (not refusal or len(TABLES[recognised].required) > 1):
        return _read_as(sheet, TABLES[recognised], stem, options)
    raise refusal or UnknownTableError(
        f"{sheet.name}: neither its name nor its header says which input it is. "
        f"Give it as returns={sheet.name.partition('#')[0]}, or as prices=, holdings=, funds= and so on."
    )


def _read_as(sheet: Sheet, table: Table, stem: str, options: Options) -> list[Draft]:
    if table.value:
        sheet = with_dates_joined(sheet, HEADER_SEARCH_ROWS)
    matches = _matches(sheet, table, options)
    complete = [position for position, match in enumerate(matches) if not missing_columns(table, match, options)]
    if complete:
        # A title such as "Fund, Growth" can pass for the header of a table with one required column.
        best = max(complete, key=lambda position: len(matches[position].found))
        return [_long(sheet, best, matches[best], options, {})]
    if table.name == "distributions" and (options.id or not table_named(stem)):
        for position, match in enumerate(matches):
            if missing_columns(table, match, options) == ["id"] and not match.others:
                return [_one_series(sheet, position, match, options, stem)]
    if table.value:
        if grid := wide.read_years_by_months(sheet, table, options.id or stem, HEADER_SEARCH_ROWS):
            return [grid]
        for position, match in enumerate(matches):
            if missing_columns(table, match, options) == ["id"] and len(match.headers) <= _MOST_COLUMNS_OF_ONE_SERIES:
                draft = _one_series(sheet, position, match, options, stem)
                wide.refuse_repeating_dates(draft.cells["date"], sheet, table, match.headers)
                return [draft]
        if not any(_is_long(sheet, position, match) for position, match in enumerate(matches)):
            drafts = wide.read_wide(sheet, table, options, HEADER_SEARCH_ROWS)
            if drafts:
                return drafts
        if len(sheet.rows) == 1:
            raise MissingColumnsError(f"{sheet.name} has one row only. Give it a header and rows, or leave it out.")
        for (_, header), (number, cells), match in zip(sheet.rows, sheet.rows[1:], matches, strict=False):
            if list(match.found) == ["date"] and not is_date(cell := cell_at(cells, match.found["date"])):
                raise InputError(
                    f"{sheet.name}, row {number}, column {header[match.found['date']]}: '{text_of(cell)[:60]}' is not "
                    "a day or a month. Write it as 2024-12-31 or 2024-12."
                )
    return refuse_missing(table, max(matches, key=lambda match: len(match.found)), options, sheet.name)


def _is_long(sheet: Sheet, position: int, match: Match) -> bool:
    """It has an id and a date. In "Date, Fund, Index" the column Fund holds figures, not ids."""
    if not {"id", "date"} <= set(match.found):
        return False
    ids = [text_of(cell_at(cells, match.found["id"])) for _, cells in sheet.rows[position + 1 : position + 50]]
    if len(match.headers) > 4:
        return not all(map(is_missing, ids)) and not any(map(is_number, ids))
    return not any(is_number(text) and not text.isalnum() for text in ids)


def _one_series(sheet: Sheet, position: int, match: Match, options: Options, stem: str) -> Draft:
    draft = _long(sheet, position, match, options, {"id": options.id or stem})
    draft.layout = f"one series, named {options.id or stem}"
    return draft


def _long(sheet: Sheet, header_position: int, match: Match, options: Options, constants: dict[str, str]) -> Draft:
    table = match.table
    refuse_repeated_headers(match, sheet.name)
    rows, notes = body_below(sheet, header_position, table.name)
    draft = Draft(sheet.name, table.name, "long", [number for number, _ in rows], {}, delimiter=sheet.delimiter)
    draft.ignored, about_columns = match.ignored_notes(sheet.name)
    draft.notes += notes + about_columns
    for column, value in (supplied_by_options(table, options) | constants).items():
        draft.cells[column] = [value] * len(rows)
    for column, position in match.found.items():
        draft.cells[column] = [cell_at(cells, position) for _, cells in rows]
        draft.headers[column] = match.headers[position]
    if match.stand_ins:
        codes = zip(
            *(draft.cells[column] for column in ("security_id", *match.stand_ins) if column in draft.cells), strict=True
        )
        draft.cells["security_id"] = [
            next((c for c in line if text_of(c).lower() not in MISSING_TEXT), "") for line in codes
        ]
    if match.is_adjusted_close:
        draft.cells.setdefault("adjusted", [True] * len(rows))
    if table.takes_further_columns:
        named = [p for p in match.others if match.headers[p] and not re.fullmatch(r"Unnamed: \d+", match.headers[p])]
        draft.further = {match.headers[p]: [cell_at(cells, p) for _, cells in rows] for p in named}
    return draft
