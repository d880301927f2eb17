"""Finds a body as a run of rows of one shape."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass, field

from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled, spell
from fundsql.inputs.proposing.body import Body, bare, is_word
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import is_date, order_evidence, parse_date
from fundsql.parsing.numbers import is_missing, is_number, unwrapped

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 150, 40
# A run this long is the table, even if a longer one follows.
_ENOUGH_ROWS = 12


def is_day(cell: Cell, order: str | None = None) -> bool:
    return isinstance(cell, dt.date) or (cell != "" and is_date(unwrapped(text_of(cell)), order))


def is_spelled_day(cell: Cell, order: str | None = None) -> bool:
    """Whether the cell is a date that cannot be mistaken for a number, unlike 45322 or 202401."""
    return isinstance(cell, dt.date) or (isinstance(cell, str) and not is_number(cell) and is_day(cell, order))


def is_plain_day(cell: Cell) -> bool:
    """Whether the cell is a date that is spelled out, or has the eight digits of 20241231."""
    return is_spelled_day(cell) or bool(re.fullmatch(r"(19|20)\d{6}", text_of(cell)) and is_day(cell))


def is_one_day(body: Body, position: int) -> bool:
    """Whether the column starts with a day and has no other. It may have notes under the table."""
    return any(map(is_plain_day, body.column(position, 1))) and sum(map(is_plain_day, set(body.column(position)))) == 1


def days_in(cells: list[Cell], body: Body) -> list[dt.date | None]:
    """The cells as dates, for use as evidence. A cell that is not a date gives None."""
    texts = [unwrapped(spell(cell)) for cell in cells]
    order = (body.recipe.dates != "auto" and body.recipe.dates) or order_evidence(texts)[0] or "month_first"

    def day(text: str) -> dt.date | None:
        try:
            return parse_date(text, order)
        except (ValueError, KeyError, OverflowError):
            return None

    return list(map(day, texts))


def is_daily(body: Body) -> bool:
    dates = [cell for p in body.mapped("date") for cell in body.column(p, 400)]
    days = set(filter(None, days_in(list(dict.fromkeys(dates))[:40], body)))
    return len(days) > 8 * len({(day.year, day.month) for day in days})


def names_a_date(cell: Cell) -> bool:
    text = text_of(cell)
    return bare(text) in TABLES["returns"]["date"].spellings or words.meaning(text, "series")[0] in (
        "date",
        "ex_date",
        "end",
    )


def is_header(cells: list[Cell]) -> bool:
    texts = filled(cells[:200])
    return not any(is_number(cell) or is_spelled_day(cell) for cell in texts) and sum(map(is_word, texts)) > 1


@dataclass
class Run:
    # The position of its dates, and the places of its first and last rows among the grid's.
    position: int
    start: int
    end: int
    days: set[Cell] = field(default_factory=set)


def dated_run(grid: Grid, recipe: Recipe, position: int | None = None) -> Run | None:
    """The rows that have a date in one column, and figures beside it."""
    first = recipe.first_row or max(recipe.header or [0]) + 1
    places = [p for p, (number, _) in enumerate(grid.rows) if first <= number <= (recipe.last_row or number)]
    if places and position is None:
        position = _date_position(grid.rows[max(places[0] - 1, 0) :][:_ROWS_SEARCHED], recipe.dates)
    if position is None or not (runs := _runs(grid.rows, places, position, recipe.dates)):
        return None
    return runs[0] if recipe.header is not None and runs[0].start <= places[0] + _ENOUGH_ROWS else _first_long(runs)


def _first_long(runs: list[Run]) -> Run:
    longest = max(run.end - run.start for run in runs)
    enough = min(_ENOUGH_ROWS - 1, longest / 2)
    return next(run for run in runs if run.end - run.start >= enough) if longest else runs[-1]


def _runs(rows: list[Row], places: list[int], position: int, order: str | None) -> list[Run]:
    runs: list[Run] = []
    is_open = is_headed_again = False
    for place in places:
        cells = rows[place][1]
        if is_day(day := cell_at(cells, position), order):
            # After a repeated header, new dates continue the table, and repeated dates start another table.
            if not is_open or (is_headed_again and day in runs[-1].days and not any(map(is_word, cells[:5]))):
                if _is_dated_remark(cells, position):
                    continue
                runs.append(Run(position, place, place))
            runs[-1].end, is_open, is_headed_again = place, True, False
            runs[-1].days.add(day)
        elif runs and is_header(cells):
            above = rows[max(runs[-1].start - 4, 0) : runs[-1].start]
            is_open = is_headed_again = any(filled(cells) == filled(header) for _, header in above)
    return runs


def _is_dated_remark(cells: list[Cell], date: int) -> bool:
    has_figure = any(is_number(cell) for position, cell in enumerate(cells) if position != date)
    return not has_figure and any(is_word(cell) and len(cell) > 1 for cell in cells)


class _DateColumns:
    """What the first rows show of each column that may hold the dates."""

    def __init__(self, order: str | None) -> None:
        self.order, self.counts = order, Counter[int]()
        self.spelled, self.named, self.ends = set[int](), set[int](), set[int]()

    def add(self, cells: list[Cell]) -> None:
        positions = [p for p in sorted({*range(min(len(cells), _COLUMNS_SEARCHED)), len(cells) - 1}) if cells[p] != ""]
        if is_header(cells):
            self.named.clear()
        has_figures = any(is_number(cell) or is_missing(cell) for cell in cells[:200])
        for position in positions:
            cell = cells[position]
            if is_spelled_day(cell, self.order):
                self.counts[position] += has_figures
                self.spelled.add(position)
            elif is_number(cell):
                self.counts[position] += self._is_placed(cell, position, positions[0]) and is_day(cell, self.order)
            elif names_a_date(cell):
                self.named.add(position)
                if words.meaning(unwrapped(text_of(cell)), "series")[0] in ("ex_date", "end"):
                    self.ends.add(position)

    def _is_placed(self, cell: Cell, position: int, first: int) -> bool:
        """202401 and 45322 are dates only under a header that says so, or as a row's first cell."""
        text = unwrapped(text_of(cell))
        return position in self.named or (text.isdecimal() and (position == first or len(text) == 8))


def _date_position(rows: list[Row], order: str | None) -> int | None:
    """Of the columns with most dates: an ex-date or a period's end, then one headed as the date, then any."""
    seen = _DateColumns(order)
    for _, cells in rows:
        seen.add(cells)
    frequent = [position for position, count in seen.counts.items() if 2 * count > max(seen.counts.values())]
    steady = {p for p in frequent if len({cell_at(cells, p) for _, cells in rows[-12:]}) == 1}
    ranks = {p: (p not in seen.ends, p not in seen.named, p in steady, p not in seen.spelled, p) for p in frequent}
    return min(frequent, key=ranks.__getitem__, default=None)


def last_line(body: Body, figures: list[int]) -> int | None:
    """Where a table of any kind ends, if rows stand below it: another table, or notes.

    `figures` has the columns of which a data row fills at least one with a number or a date.
    """
    rows = body.rows
    end = next(
        (p for p in range(1, len(rows) - 1) if figures and _opens_another(body, rows[p - 1], rows[p], figures)),
        len(rows),
    )
    while end:
        number, cells = rows[end - 1]
        is_line = len(filled(cells)) > 1 and any(
            is_number(c) or is_day(c) for c in (cell_at(cells, p) for p in figures)
        )
        is_apart = end > 1 and number > rows[end - 2][0] + 1
        if is_line or not _is_remark(
            filled(cells), body.width, has_figures=bool(figures), is_apart=is_apart or len(cells) == 1
        ):
            break
        end -= 1
    return None if end == len(rows) else rows[end - 1][0] if end else max(body.first - 1, 1)


def _opens_another(body: Body, before: Row, row: Row, figures: list[int]) -> bool:
    number, cells = row
    if (
        (number == before[0] + 1 and len(filled(before[1])) > 1)
        or len(filled(cells)) < min(body.width, 3)
        or not is_header(cells)
    ):
        return False
    has_no_figure = any(is_word(cell_at(cells, position)) or position >= len(filled(cells)) for position in figures)
    return has_no_figure and filled(cells) not in map(filled, body.heads)


def _is_remark(texts: list[Cell], width: int, *, has_figures: bool, is_apart: bool) -> bool:
    first = text_of(texts[0])
    is_sparse = 2 * len(texts) <= width and ((len(texts) == 1 and width > 2) or is_apart)
    if has_figures and (is_sparse or len(first.split()) > 5):
        return True
    if is_day(first) or is_number(first) or len(texts) > 2:
        return False
    return _is_labelled_note(first, width) if len(texts) == 2 else _is_lone_note(first, width, is_apart=is_apart)


def _starts_as_note(text: str) -> bool:
    openings = tuple(f"{phrase} " for phrase in words.phrases("rows.remark"))
    return text[0] in "#*©" or f"{words.plain(text)} ".startswith(openings)


def _is_labelled_note(label: str, width: int) -> bool:
    """A fund may be called Source Capital."""
    is_no_name = ":" in label or " " not in label or not label[0].isalpha()
    return label.endswith(":") or (width > 2 and _starts_as_note(label) and is_no_name)


def _is_lone_note(text: str, width: int, *, is_apart: bool) -> bool:
    if not any(map(str.isalnum, text)):
        return True
    if width == 1:
        return _starts_as_note(text) and " " in text
    return _starts_as_note(text) or len(text.split()) >= (2 if is_apart else 6)
