"""Wide series: dates down with a series in each column, or dates across with a fund in each row."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from fundsql.contract.columns import Table
from fundsql.contract.dates import is_date
from fundsql.contract.errors import InputError
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.body import body_below
from fundsql.inputs.readers.headers import bare, match_headers
from fundsql.inputs.readers.numbers import is_missing, is_number
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, Row, Sheet, cell_at, filled
from fundsql.inputs.readers.year_month import is_year, month_columns

# Return 2024-01 USD, or Return 2024-01-01 to 2024-01-31.
_MONTH_IN_HEADER = re.compile(r"(\D*?)(?:(\d{4}-\d\d)-01 to (?=\2))?(\d{4}-\d\d(?:-\d\d)?)(\D*)")
_PERCENT_SUFFIX = re.compile(r"\s*(\((in )?%\)|\[%\]| in %)$", re.IGNORECASE)
_UNNAMED = re.compile(r"Unnamed: \d+")


def read_wide(sheet: Sheet, table: Table, options: Options, search_rows: int) -> list[Draft]:
    date_names = (bare(options.columns["date"]),) if "date" in options.columns else table["date"].spellings
    for position, (_, header) in enumerate(sheet.rows[:search_rows]):
        below = [cells for _, cells in sheet.rows[position + 1 : position + 4]]
        # A title is narrower than the table under it.
        if not below or 2 * (len(filled(header)) + 1) <= len(filled(below[0])):
            continue
        dated = [p for p in range(len(header)) if not is_date(header[p]) and is_date(cell_at(below[0], p))]
        named = [p for p in dated if bare(text_of(header[p])) in date_names]
        across = _date_columns(header)
        # Five digits across are more likely ids than Excel's dates, if 202401 stands below.
        may_be_ids = all(len(text_of(header[p])) == 5 for p in across) and len(text_of(below[0][0])) > 5
        spelled = [p for p in dated if not is_number(below[0][p]) or (p == 0 and (header[p] == "" or may_be_ids))]
        is_across = (
            across and across[0] > 0 and 0 not in spelled and (len(across) > 1 or len(header) == len(below[0]) > 2)
        )
        if is_across and not named:
            return _across(sheet, position, across, table, options)
        date_column = next(iter(named or spelled or [p for p in dated if p == 0]), None)
        if date_column is not None and across[:1] != [0] and _is_table_of_figures(header, below, date_column):
            return [_down(sheet, position, date_column, table, options)]
    return []


def read_years_by_months(sheet: Sheet, table: Table, series: str, search_rows: int) -> Draft | None:
    """A factsheet's grid: a year in each row, and January to December across."""
    for position, (_, header) in enumerate(sheet.rows[: min(search_rows, len(sheet.rows) - 1)]):
        months, first_row = month_columns(header), sheet.rows[position + 1][1]
        year = next((p for p in range(min(months, default=0)) if is_year(cell_at(first_row, p))), None)
        if year is None:
            continue
        labels = [text_of(cell) if p < min(months) and p != year else "" for p, cell in enumerate(header)]
        words = (p for p, cell in enumerate(first_row[: min(months)]) if not (is_missing(cell) or is_number(cell)))
        id_column = next(words, None)
        id_column = match_headers(table, labels, Options(), sheet.name).found.get("id", id_column)
        rows, notes = body_below(sheet, position, table.name)
        found = [
            (number, series if id_column is None else cells[id_column], f"{text_of(cells[year])}-{months[p]:02}", cell,
             text_of(header[p]))
            for number, cells in rows
            for p, cell in enumerate(cells)
            if cell != "" and p in months
        ]  # fmt: skip
        draft = _unpivot(sheet, table, "across", found)
        draft.layout = "years by months" + (f", named {series}" if id_column is None else "")
        draft.headers = {"date": text_of(header[year]) or "year"}
        used = {year, id_column, *months}
        draft.ignored = [text_of(cell) for p, cell in enumerate(header) if p not in used and cell != ""]
        draft.notes += notes
        if draft.ignored:
            draft.say("info", "ignored_columns", f"ignored the column(s) {', '.join(draft.ignored[:20])}: not months.")
        return draft
    return None


def _date_in(cell: Cell) -> Cell | None:
    if is_date(cell):
        return cell
    found = _MONTH_IN_HEADER.fullmatch(text_of(cell))
    return found[3] if found else None


def _date_columns(header: list[Cell]) -> list[int]:
    """Those worded like most: Fund Size 2024-01 is no month among Return 2024-01 and Return 2024-02."""
    wordings = {}
    for position, cell in enumerate(header):
        if is_date(cell):
            wordings[position] = ""
        elif found := _MONTH_IN_HEADER.fullmatch(text_of(cell)):
            wordings[position] = f"{found[1]}|{found[4]}"
    counts = Counter(wordings.values())
    most = max(counts.values(), default=0)
    return [position for position, wording in wordings.items() if counts[wording] == most or not wording]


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


def _dates_by_series(found: list[tuple[int, Cell, Cell, Cell, str]]) -> dict[Cell, set[Cell]]:
    """The dates on which each series has a figure."""
    dated = defaultdict(set)
    for _, id_, day, cell, _ in found:
        if not is_missing(cell):
            dated[id_].add(day)
    return dated


def _note_holes(draft: Draft, dated: dict[Cell, set[Cell]], periods: Sequence[object]) -> None:
    """Cells without a figure inside a series, in periods for which another series has one."""
    in_use = set().union(*dated.values())
    days = [day for day in dict.fromkeys(periods) if day in in_use]
    order = {day: place for place, day in enumerate(days)}
    places = {id_: {order[day] for day in own} for id_, own in dated.items()}
    holed = [id_ for id_, own in places.items() if max(own) - min(own) >= len(own)]
    if holed:
        own = places[holed[0]]
        first = days[next(place for place in range(min(own), max(own)) if place not in own)]
        message = f"{len(holed):,} series lack a figure part of the way, such as {text_of(holed[0])} on {first}."
        if draft.table == "returns":
            draft.say("warning", "missing_values", f"{message} A day without one adds nothing; a month stays missing.")
        else:
            draft.say("info", "missing_values", message)


def _down(sheet: Sheet, position: int, date_column: int, table: Table, options: Options) -> Draft:
    header = ["" if _UNNAMED.fullmatch(text_of(cell)) else text_of(cell) for cell in sheet.rows[position][1]]
    rows, notes = body_below(sheet, position, table.name)
    refuse_repeating_dates([cell_at(cells, date_column) for _, cells in rows], sheet, table, header)
    names = {p: _PERCENT_SUFFIX.sub("", name) for p, name in enumerate(header) if p != date_column and name}
    remarks = [p for p in names if len(names) > 1 and _holds_only_words(rows, p)]
    names = {p: name for p, name in names.items() if p not in remarks}
    if options.id and len(names) == 1:
        names = dict.fromkeys(names, options.id)
    for name, count in Counter(names.values()).items():
        if count > 1:
            raise InputError(f"{sheet.name} has {count} columns named '{name}'. Remove or rename all but one.")
    for p in range(len(header)):
        if p != date_column and not header[p]:
            _refuse_nameless_series(sheet, rows, p)
    found = [
        (number, names[p], cell_at(cells, date_column), cell, header[p])
        for number, cells in rows
        for p, cell in enumerate(cells)
        if cell != "" and p in names
    ]
    draft = _unpivot(sheet, table, "down", found)
    draft.headers = {"date": header[date_column] or "date"}
    draft.ignored = [header[p] for p in remarks]
    draft.notes += notes
    dated = _dates_by_series(found)
    _note_holes(draft, dated, [cell_at(cells, date_column) for _, cells in rows])
    if remarks:
        draft.say("warning", "ignored_columns", f"ignored the column(s) {', '.join(draft.ignored[:20])}: no numbers.")
    empty = sorted(name for name in names.values() if name not in dated)
    if empty and rows:
        draft.say("warning", "empty_series", f"{len(empty):,} column(s) have no values: {', '.join(empty[:10])}.")
    return draft


def _holds_only_words(rows: list[Row], position: int) -> bool:
    has_words = False
    for _, cells in rows:
        cell = cell_at(cells, position)
        if not is_missing(cell):
            if not isinstance(cell, str) or not re.search(r"[^\W\d]{2}", cell) or is_number(cell):
                return False
            has_words = True
    return has_words


def _refuse_nameless_series(sheet: Sheet, rows: list[Row], position: int) -> None:
    """Row numbers that pandas or R wrote need no header. Anything else does."""
    cells = [text_of(cell_at(cells, position)) for _, cells in rows]
    if any(cells) and not (position == 0 and all(cell.isdigit() for cell in cells)):
        raise InputError(f"{sheet.name}, column {position + 1} has values but no header. Name its series.")


def _across(sheet: Sheet, position: int, date_columns: list[int], table: Table, options: Options) -> list[Draft]:
    header = sheet.rows[position][1]
    rows, notes = body_below(sheet, position, table.name)
    mapping = {"fund_id": options.columns["id"]} if "id" in options.columns else {}
    dates = {p: (_date_in(header[p]), text_of(header[p])) for p in date_columns}
    labels = ["" if p in dates else text_of(cell) for p, cell in enumerate(header)]
    match = match_headers(TABLES["funds"], labels, Options(columns=mapping), sheet.name)
    if mapping and "fund_id" not in match.found:
        raise InputError(f"{sheet.name} has no column '{mapping['fund_id']}'. Correct its columns in fundsql.toml.")
    # A first column without a header is a row count, if one with a header follows.
    first = next((p for p in range(date_columns[0]) if labels[p] and p not in match.found.values()), 0)
    is_row_count = not labels[0] and all(text_of(cells[0]).isdigit() for _, cells in rows)
    id_column = match.found.setdefault("fund_id", match.found.get("name", first if is_row_count else 0))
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
    _note_holes(draft, _dates_by_series(found), [day for day, _ in dates.values()])
    if draft.ignored:
        draft.say("warning", "ignored_columns", f"ignored the column(s) {', '.join(draft.ignored[:20])}: not dates.")
        draft.notes += [issue for issue in match.ignored_notes(sheet.name)[1] if issue.code == "unknown_column"]
    if len(match.found) == 1:
        return [draft]
    attributes = {column: [cell_at(cells, p) for _, cells in rows] for column, p in match.found.items()}
    funds = Draft(sheet.name, "funds", "attributes beside the series", [number for number, _ in rows], attributes)
    funds.headers = {column: labels[p] for column, p in match.found.items()}
    funds.delimiter, funds.from_publisher = sheet.delimiter, True
    return [draft, funds]
