"""Finds a body as a run of rows of one shape, and the header as what stands on it."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from dataclasses import dataclass

from fundsql.contract import words
from fundsql.contract.dates import is_date
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.body import Body, bare, is_unit_row, is_word
from fundsql.inputs.numbers import is_missing, is_number, unwrapped
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled
from fundsql.inputs.stray_rows import present

_ROWS_SEARCHED, _COLUMNS_SEARCHED = 150, 40
# A terminal's name for a field.
_MNEMONIC = re.compile("PX_|TOT_RETURN_|FUND_NET_")
_WHOLE = re.compile(r"\d+(\.0)?")


def is_day(cell: Cell, order: str | None = None) -> bool:
    return isinstance(cell, dt.date) or (cell != "" and is_date(unwrapped(text_of(cell)), order))


def is_spelled_day(cell: Cell, order: str | None = None) -> bool:
    """One that cannot be a figure, as 45322 and 202401 can."""
    return isinstance(cell, dt.date) or (isinstance(cell, str) and not is_number(cell) and is_day(cell, order))


def names_a_date(cell: Cell) -> bool:
    text = text_of(cell)
    return bare(text) in TABLES["returns"]["date"].spellings or words.meaning(text, "series")[0] in ("date", "ex_date")


def is_header(cells: list[Cell]) -> bool:
    texts = filled(cells[:200])
    return len(texts) > 1 and sum(map(is_word, texts)) > 1 and not any(is_number(c) or is_spelled_day(c) for c in texts)


@dataclass
class Run:
    # The position of its dates, and the places of its first and last rows among the grid's.
    position: int
    start: int
    end: int


def dated_run(grid: Grid, recipe: Recipe, position: int | None = None) -> Run | None:
    """The rows that have a date in one column, and figures beside it."""
    low, order = recipe.first_row or max(recipe.header or [0]) + 1, recipe.dates
    offset = next((place for place, row in enumerate(grid.rows) if row[0] >= low), len(grid.rows))
    if (
        position is None
        and (position := _date_position(grid.rows[max(offset - 1, 0) :][:_ROWS_SEARCHED], order)) is None
    ):
        return None
    runs: list[Run] = []
    seen: set[Cell] = set()
    is_broken, is_headed_again = True, False
    for place, (number, cells) in enumerate(grid.rows[offset:], offset):
        if recipe.last_row and number > recipe.last_row:
            break
        if is_day(day := cell_at(cells, position), order):
            # Under the same header again, dates that go on are more of the table, and dates that repeat are another.
            if is_broken or (is_headed_again and day in seen and not any(map(is_word, cells[:5]))):
                if not any(is_number(cell) for p, cell in enumerate(cells) if p != position) and any(
                    map(is_word, cells)
                ):
                    continue
                runs.append(Run(position, place, place))
                seen = set()
            runs[-1].end, is_broken, is_headed_again = place, False, False
            seen.add(day)
        elif runs and (
            is_header(cells)
            or (runs[-1].start == runs[-1].end and not any(map(is_number, cells)) and len(filled(cells)) > 1)
        ):
            is_same = any(
                filled(cells) == filled(above) for _, above in grid.rows[max(runs[-1].start - 4, 0) : runs[-1].start]
            )
            is_broken, is_headed_again = not is_same, is_same
    if not runs:
        return None
    longest = max(run.end - run.start for run in runs)
    if recipe.header is not None and runs[0].start <= offset + 12:
        return runs[0]
    return next(run for run in runs if run.end - run.start >= min(11, longest / 2)) if longest else runs[-1]


def _date_position(rows: list[Row], order: str | None) -> int | None:
    """Of the columns that most rows have a date in: an ex-date, then one headed as the date, then one that varies."""
    counts: Counter[int] = Counter()
    spelled, named, ex_dates = set[int](), set[int](), set[int]()
    for _, cells in rows:
        positions = [p for p in sorted({*range(min(len(cells), _COLUMNS_SEARCHED)), len(cells) - 1}) if cells[p] != ""]
        named = set() if is_header(cells) else named
        has_figures = any(is_number(cell) or is_missing(cell) for cell in cells[:200])
        for position, cell in ((position, cells[position]) for position in positions):
            if is_spelled_day(cell, order):
                counts[position] += has_figures
                spelled.add(position)
            elif is_number(cell):
                # 202401 and 45322 are dates only under a header that says so, or as a row's first cell. 20240131 is one.
                digits = unwrapped(text_of(cell))
                is_placed = position in named or (digits.isdecimal() and (position == positions[0] or len(digits) == 8))
                counts[position] += bool(is_placed) and is_day(cell, order)
            elif names_a_date(cell):
                named.add(position)
                ex_dates |= {position} if words.meaning(text_of(cell), "series")[0] == "ex_date" else set()
    frequent = [position for position, count in counts.items() if 2 * count > max(counts.values())]
    varies = {p: len({cell_at(cells, p) for _, cells in rows[-12:]}) > 1 for p in frequent}
    return min(
        frequent, key=lambda p: (p not in ex_dates, p not in named, not varies[p], p not in spelled, p), default=None
    )


def header_over(grid: Grid, run: Run, figures: list[int]) -> list[int]:
    """The row that names the columns, with any rows of names over it and of units under it."""
    if grid.rows[0][0] == 0:
        return [0]
    above = grid.rows[max(run.start - 25, 0) : run.start]
    stack = [row for row in reversed(above) if _may_head(row[1], run.position, figures)]
    if not stack:
        return []
    full = [row for row in stack if 2 * len(filled(_over(row, figures))) >= min(len(figures), 40)] or stack
    header = full[0]
    is_plain = words.mentions(text_of(cell_at(header[1], run.position)), "series.date") or any(
        words.meaning(text_of(cell), "series")[0] for cell in _over(header, figures[:20])
    )
    if len(full) > 2 and not is_plain and not names_a_date(cell_at(header[1], run.position)):
        # Central banks describe each series in a stack of rows: its code, its unit, its source.
        distinct = [row for row in full if len(set(_over(row, figures))) == len(figures)] or full
        headed = (row for row in distinct if (own := cell_at(row[1], run.position)) == "" or names_a_date(own))
        header = next(headed, distinct[0])
    if (
        len(figures) == 1
        and header[0] < grid.rows[run.start][0] - 1
        and not is_plain
        and not is_day(cell_at(above[-1][1], run.position))
    ):
        # A line such as "Currency, EUR" stands apart from the table.
        return [] if is_word(own := cell_at(header[1], run.position)) and not names_a_date(own) else [header[0]]
    units = [number for number, cells in above[-3:] if number > header[0] and is_unit_row(cells)]
    rows = [header[0], *units[:1]]
    for upper in (row for row in stack if row[0] < header[0]):
        if upper[0] < rows[0] - 3 or not _names_series(
            upper[1], Body(grid, Recipe(header=rows)), run.position, figures
        ):
            break
        rows.insert(0, upper[0])
    return rows


def _over(row: Row, figures: list[int]) -> list[Cell]:
    return [cell_at(row[1], position) for position in figures]


def _may_head(cells: list[Cell], date: int, figures: list[int]) -> bool:
    labels, own = filled(_over((0, cells), figures)), cell_at(cells, date)
    if not labels or names_a_date(own):
        return bool(labels)
    are_values = all(
        (is_number(c) and not _WHOLE.fullmatch(text_of(c))) or is_spelled_day(c) or is_missing(c) for c in labels
    )
    return not (are_values or is_unit_row(cells) or is_day(own)) and (
        own != "" or is_word(labels[0]) or len(labels) > 1
    )


def _names_series(cells: list[Cell], under: Body, date: int, figures: list[int]) -> bool:
    """Whether a row names the series, of which the header under it gives only the fields, such as Close."""
    labels = filled([cell_at(under.labels, position) for position in figures])
    names = [cell for position, cell in enumerate(cells) if cell != "" and position != date]
    if len(set(labels)) < len(labels):
        return len(names) > 1
    are_fields = (
        bool(labels) and len(under.parts[0]) == 1 and all(words.meaning(label, "series")[0] for label in labels)
    )
    is_ticker = len(names) == 1 and cells[0] == "" and bool(labels) and bool(_MNEMONIC.match(labels[0]))
    return is_ticker or (are_fields and len(names) == len(figures) > 1)


def last_line(body: Body, figures: list[int]) -> int | None:
    """Where a table of any kind ends, if rows stand below it: another table, or notes.

    `figures` has the columns of which a line fills one at least with a number or a date.
    """

    def is_line(cells: list[Cell]) -> bool:
        return len(filled(cells)) > 1 and any(is_number(c) or is_day(c) for c in (cell_at(cells, p) for p in figures))

    rows = body.rows
    heads = [filled(cells) for cells in body.heads]
    for place in range(1, len(rows) - 1 if figures else 0):
        (before, above), (number, cells) = rows[place - 1], rows[place]
        is_apart = number > before + 1 or len(filled(above)) == 1
        if (
            is_apart
            and is_header(cells)
            and filled(cells) not in heads
            and len(present(cells)) > 2
            and any(is_word(cell_at(cells, p)) or p >= len(filled(cells)) for p in figures)
        ):
            rows = rows[:place]
            break
    end = len(rows)
    while (
        end
        and not is_line(rows[end - 1][1])
        and is_remark(
            rows[end - 1][1],
            body.width,
            bool(figures),
            is_set_apart=end > 1 and rows[end - 1][0] > rows[end - 2][0] + 1,
        )
    ):
        end -= 1
    if end == len(body.rows):
        return None
    return rows[end - 1][0] if end else max(body.first - 1, 1)


def is_remark(cells: list[Cell], width: int, has_figures: bool, *, is_set_apart: bool) -> bool:
    texts = filled(cells)
    first = text_of(texts[0])
    is_marked = first[0] in "#*©" or any(
        words.plain(first).startswith(f"{word} ") or words.plain(first) == word for word in words.phrases("rows.remark")
    )
    if (
        has_figures
        and 2 * len(texts) <= width
        and (len(texts) == 1 or is_set_apart or first.endswith(":"))
        and width > 2
    ):
        return True
    if is_day(first) or is_number(first) or len(texts) > 2:
        return has_figures and len(first.split()) > 5
    if len(texts) == 2:
        # A fund may be called Source Capital.
        return (
            (width > 2 and is_marked and (":" in first or " " not in first or not first[0].isalpha()))
            or first.endswith(":")
            or (has_figures and len(first.split()) > 5)
        )
    if not any(character.isalnum() for character in first):
        return True
    if width == 1:
        return is_marked and " " in first
    return is_marked or len(first.split()) >= (2 if is_set_apart or len(cells) == 1 else 6)
