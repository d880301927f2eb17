"""Finds a body as a run of rows of one shape."""

from __future__ import annotations

import datetime as dt
from collections import Counter
from dataclasses import dataclass, field

from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled
from fundsql.inputs.proposing.body import Body, bare, is_word
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import is_date
from fundsql.parsing.numbers import is_missing, is_number, unwrapped

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 150, 40
# A run this long is the table, even if a longer one follows.
_ENOUGH_ROWS = 12


def is_day(cell: Cell, order: str | None = None) -> bool:
    return isinstance(cell, dt.date) or (cell != "" and is_date(unwrapped(text_of(cell)), order))


def is_spelled_day(cell: Cell, order: str | None = None) -> bool:
    """One that cannot be a figure, as 45322 and 202401 can."""
    return isinstance(cell, dt.date) or (isinstance(cell, str) and not is_number(cell) and is_day(cell, order))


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
    longest = max(run.end - run.start for run in runs)
    if recipe.header is not None and runs[0].start <= places[0] + _ENOUGH_ROWS:
        return runs[0]
    return (
        next(run for run in runs if run.end - run.start >= min(_ENOUGH_ROWS - 1, longest / 2)) if longest else runs[-1]
    )


def _runs(rows: list[Row], places: list[int], position: int, order: str | None) -> list[Run]:
    runs: list[Run] = []
    is_open = is_headed_again = False
    for place in places:
        cells = rows[place][1]
        if is_day(day := cell_at(cells, position), order):
            # Under the same header again, dates that go on are more of the table, and dates that repeat are another.
            if not is_open or (is_headed_again and day in runs[-1].days and not any(map(is_word, cells[:5]))):
                has_figure = any(is_number(cell) for p, cell in enumerate(cells) if p != position)
                if not has_figure and any(is_word(cell) and len(cell) > 1 for cell in cells):
                    continue
                runs.append(Run(position, place, place))
            runs[-1].end, is_open, is_headed_again = place, True, False
            runs[-1].days.add(day)
        elif runs and is_header(cells):
            start = runs[-1].start
            is_open = is_headed_again = any(
                filled(cells) == filled(above) for _, above in rows[max(start - 4, 0) : start]
            )
    return runs


def _date_position(rows: list[Row], order: str | None) -> int | None:
    """Of the columns with most dates: an ex-date or a period's end, then one headed as the date, then any."""
    counts: Counter[int] = Counter()
    spelled, named, ends = set[int](), set[int](), set[int]()
    for _, cells in rows:
        positions = [p for p in sorted({*range(min(len(cells), _COLUMNS_SEARCHED)), len(cells) - 1}) if cells[p] != ""]
        named = set() if is_header(cells) else named
        has_figures = any(is_number(cell) or is_missing(cell) for cell in cells[:200])
        for position in positions:
            cell, text = cells[position], unwrapped(text_of(cells[position]))
            if is_spelled_day(cell, order):
                counts[position] += has_figures
                spelled.add(position)
            elif is_number(cell):
                # 202401 and 45322 are dates only under a header that says so, or as a row's first cell.
                is_placed = position in named or (text.isdecimal() and (position == positions[0] or len(text) == 8))
                counts[position] += is_placed and is_day(cell, order)
            elif names_a_date(cell):
                named.add(position)
                if words.meaning(text, "series")[0] in ("ex_date", "end"):
                    ends.add(position)
    frequent = [position for position, count in counts.items() if 2 * count > max(counts.values())]
    steady = {p for p in frequent if len({cell_at(cells, p) for _, cells in rows[-12:]}) == 1}
    return min(frequent, key=lambda p: (p not in ends, p not in named, p in steady, p not in spelled, p), default=None)


def last_line(body: Body, figures: list[int]) -> int | None:
    """Where a table of any kind ends, if rows stand below it: another table, or notes.

    `figures` has the columns of which a line fills one at least with a number or a date.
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
    is_marked = first[0] in "#*©" or f"{words.plain(first)} ".startswith(
        tuple(f"{w} " for w in words.phrases("rows.remark"))
    )
    is_sparse = 2 * len(texts) <= width and ((len(texts) == 1 and width > 2) or is_apart)
    if has_figures and (is_sparse or len(first.split()) > 5):
        return True
    if is_day(first) or is_number(first) or len(texts) > 2:
        return False
    if len(texts) == 2:
        # A fund may be called Source Capital.
        return first.endswith(":") or (
            width > 2 and is_marked and (":" in first or " " not in first or not first[0].isalpha())
        )
    if not any(map(str.isalnum, first)):
        return True
    return is_marked and " " in first if width == 1 else is_marked or len(first.split()) >= (2 if is_apart else 6)
