"""Wide series: dates down with a series in each column, or dates across with a fund in each row."""

from __future__ import annotations

import re
from collections import Counter

from fundsql.columns import Table
from fundsql.contract import TABLES
from fundsql.errors import InputError
from fundsql.readers.body import body_below
from fundsql.readers.dates import is_date
from fundsql.readers.headers import bare, match_headers, says_percent
from fundsql.readers.numbers import is_missing, is_number
from fundsql.readers.options import Options
from fundsql.readers.reading import Cell, Draft, Row, Sheet, cell_at, filled, text_of

_MONTH_IN_HEADER = re.compile(r"[A-Za-z_ ]+[ _(](\d{4}-\d\d(?:-\d\d)?)\)?")
_PERCENT_SUFFIX = re.compile(r"\s*[(\[](in )?%[)\]]$")


def read_wide(sheet: Sheet, table: Table, options: Options, search_rows: int) -> list[Draft]:
    date_names = [bare(options.columns["date"])] if "date" in options.columns else table["date"].spellings
    for position, (_, header) in enumerate(sheet.rows[:search_rows]):
        below = [cells for _, cells in sheet.rows[position + 1 : position + 4]]
        # A title is narrower than the table under it.
        if not below or 2 * (len(filled(header)) + 1) <= len(filled(below[0])):
            continue
        dated = [p for p in range(len(header)) if not is_date(header[p]) and is_date(cell_at(below[0], p))]
        named = [p for p in dated if bare(text_of(header[p])) in date_names]
        spelled = [p for p in dated if not is_number(below[0][p]) or (p == 0 and header[p] == "")]
        across = [p for p, cell in enumerate(header) if _date_in(cell) is not None]
        is_across = (
            across and across[0] > 0 and 0 not in spelled and (len(across) > 1 or len(header) == len(below[0]) > 2)
        )
        if is_across and not named:
            return _across(sheet, position, across, table, options)
        date_column = next(iter(named or spelled or [p for p in dated if p == 0]), None)
        if date_column is not None and not across[:1] == [0] and _is_table_of_figures(header, below, date_column):
            return [_down(sheet, position, date_column, table)]
    return []


def _date_in(cell: Cell) -> Cell | None:
    if is_date(cell):
        return cell
    found = _MONTH_IN_HEADER.fullmatch(text_of(cell))
    return found[1] if found else None


def _is_table_of_figures(header: list[Cell], below: list[list[Cell]], date_column: int) -> bool:
    """Tells the table from lines above it such as "As of, 2024-12-31"."""
    has_series = any(cell != "" for position, cell in enumerate(header) if position != date_column)
    figures = [cell for position, cell in enumerate(below[0]) if position != date_column and not is_missing(cell)]
    is_column = len(below) > 1 and is_date(cell_at(below[1], date_column))
    return has_series and (is_column or all(map(is_number, figures)))


def refuse_repeating_dates(dates: list[Cell], sheet: Sheet, table: Table, headers: list[str]) -> None:
    counts = Counter(dates)
    if (
        len(counts) > 1
        and min(counts.values()) > 1
        and len({tuple(cells) for _, cells in sheet.rows}) > 1.5 * len(counts)
    ):
        raise InputError(
            f"{sheet.name}: its dates repeat, so it is a long table, but its id and {table.value} columns are not both "
            f"among {', '.join(headers[:12])}. Rename them, or map them in fundsql.toml: "
            f'columns = {{ id = "...", {table.value} = "..." }}.'
        )


def _unpivot(sheet: Sheet, table: Table, shape: str, found: list[tuple[int, Cell, Cell, Cell, str]]) -> Draft:
    """`found` has a row number, id, date, figure and header for each cell that is not blank."""
    assert table.value
    numbers, ids, dates, figures, headers = (
        (list(column) for column in zip(*found, strict=True)) if found else ([],) * 5
    )
    cells = {"id": ids, "date": dates, table.value: figures}
    layout = f"wide, dates {shape}"
    return Draft(
        sheet.name, table.name, layout, numbers, cells, value_headers=headers, shape=shape, delimiter=sheet.delimiter
    )


def _down(sheet: Sheet, position: int, date_column: int, table: Table) -> Draft:
    header = [text_of(cell) for cell in sheet.rows[position][1]]
    rows, notes = body_below(sheet, position, table.name)
    refuse_repeating_dates([cell_at(cells, date_column) for _, cells in rows], sheet, table, header)
    names = {p: _PERCENT_SUFFIX.sub("", name) for p, name in enumerate(header) if p != date_column and name}
    for name, count in Counter(names.values()).items():
        if count > 1:
            raise InputError(f"{sheet.name} has {count} columns named '{name}'. Remove or rename all but one.")
    for p in range(len(header)):
        if p != date_column and p not in names:
            _refuse_nameless_series(sheet, rows, p)
    found = [
        (number, names[p], cell_at(cells, date_column), cell, header[p])
        for number, cells in rows
        for p, cell in enumerate(cells)
        if cell != "" and p in names
    ]
    draft = _unpivot(sheet, table, "down", found)
    draft.headers = {"date": header[date_column] or "date"}
    if table.value and all(_PERCENT_SUFFIX.search(header[p]) and says_percent(header[p]) for p in names):
        draft.headers[table.value] = header[next(iter(names))]
    draft.notes += notes
    empty = sorted(set(names.values()) - {id_ for _, id_, _, cell, _ in found if not is_missing(cell)})
    if empty and rows:
        draft.say("warning", "empty_series", f"{len(empty):,} column(s) have no values: {', '.join(empty[:10])}.")
    return draft


def _refuse_nameless_series(sheet: Sheet, rows: list[Row], position: int) -> None:
    """Row numbers that pandas or R wrote need no header. Anything else does."""
    cells = [text_of(cell_at(cells, position)) for _, cells in rows]
    if any(cells) and not (position == 0 and all(cell.isdigit() for cell in cells)):
        raise InputError(f"{sheet.name}, column {position + 1} has values but no header. Name its series.")


def _across(sheet: Sheet, position: int, date_columns: list[int], table: Table, options: Options) -> list[Draft]:
    header = sheet.rows[position][1]
    rows, notes = body_below(sheet, position, table.name)
    mapping = {"fund_id": options.columns["id"]} if "id" in options.columns else {}
    labels = ["" if p in date_columns else text_of(cell) for p, cell in enumerate(header)]
    match = match_headers(TABLES["funds"], labels, Options(columns=mapping), sheet.name)
    id_column = match.found.setdefault("fund_id", match.found.get("name", 0))
    dates = {p: (_date_in(header[p]), text_of(header[p])) for p in date_columns}
    found = [
        (number, cell_at(cells, id_column), dates[p][0], cell, dates[p][1])
        for number, cells in rows
        for p, cell in enumerate(cells)
        if cell != "" and p in dates
    ]
    draft = _unpivot(sheet, table, "across", found)
    draft.headers = {"id": labels[id_column] or "id"}
    draft.ignored = [labels[p] for p in match.others if labels[p]]
    draft.notes += notes
    if draft.ignored:
        draft.say("warning", "ignored_columns", f"ignored the column(s) {', '.join(draft.ignored[:20])}: not dates.")
    if len(match.found) == 1:
        return [draft]
    attributes = {column: [cell_at(cells, p) for _, cells in rows] for column, p in match.found.items()}
    funds = Draft(sheet.name, "funds", "attributes beside the series", [number for number, _ in rows], attributes)
    funds.headers = {column: labels[p] for column, p in match.found.items()}
    funds.delimiter, funds.from_publisher = sheet.delimiter, True
    return [draft, funds]
