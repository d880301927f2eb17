"""Finds a body as a run of rows of one shape, and the header as what stands on it."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from collections.abc import Callable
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
    spelled: Counter[int] = Counter()
    numeric: Counter[int] = Counter()
    named = set()
    for _, cells in rows:
        positions = [p for p in {*range(min(len(cells), _COLUMNS_SEARCHED)), len(cells) - 1} if cells[p] != ""]
        if (
            positions
            and any(is_number(cell) or is_missing(cell) for cell in cells[:200])
            and (len(positions) > 1 or not is_word(cells[positions[0]]))
        ):
            spelled.update(p for p in positions if is_spelled_day(cells[p], order))
            numeric.update(
                p
                for p in positions
                if (p in named or (p == min(positions) and _WHOLE.fullmatch(text_of(cells[p]))))
                and is_day(cells[p], order)
            )
        named |= {
            p
            for p in positions
            if (isinstance(cells[p], str) and cells[p][0].isalpha()) or cells[p] == "<DATE>"
            if names_a_date(cells[p])
        }
    counts = spelled | numeric
    most = max(counts.values(), default=0)
    frequent = [position for position, count in counts.items() if 2 * count > most]

    def variety(position: int) -> bool:
        return len({cell_at(cells, position) for _, cells in rows[-12:]}) > 1

    return min(frequent, key=lambda p: (p not in named, not variety(p), p not in spelled, p), default=None)


def header_over(grid: Grid, run: Run, figures: list[int]) -> list[int]:
    """The row that names the columns, with a row of names over it or of units under it."""
    stack: list[Row] = []
    for number, cells in reversed(grid.rows[max(run.start - 25, 0) : run.start]):
        labels = [cell for p in figures if (cell := cell_at(cells, p)) != ""]
        own = cell_at(cells, run.position)
        is_figures = all(
            (is_number(c) and not _WHOLE.fullmatch(text_of(c))) or is_spelled_day(c) or is_missing(c) for c in labels
        )
        if (
            labels
            and (names_a_date(own) or not (is_figures or is_unit_row(cells) or is_day(own)))
            and (own != "" or any(map(is_word, labels)) or len(labels) > 1)
        ):
            stack.append((number, cells))
        if number == 0:
            return [0]
    if not stack:
        return []
    wide_enough = [
        row for row in stack if 2 * sum(cell_at(row[1], p) != "" for p in figures) >= min(len(figures), 40)
    ] or stack
    header = wide_enough[0]
    if not names_a_date(cell_at(header[1], run.position)) and len(wide_enough) > 2:
        # Central banks describe each series in a stack of rows: its code, its unit, its source.
        distinct = [row for row in wide_enough if len(set(own := [cell_at(row[1], p) for p in figures])) == len(own)]
        header = next(
            (row for row in distinct if cell_at(row[1], run.position) == "" or names_a_date(row[1][run.position])),
            (distinct or [header])[0],
        )
    rows = [header[0], *(n for n, cells in grid.rows[: run.start][-3:] if n > header[0] and is_unit_row(cells))][:2]
    upper = next((row for row in stack if row[0] < header[0]), None)
    if upper and upper[0] >= header[0] - 3:
        lower = [text_of(cell_at(header[1], p)) for p in figures]
        names = [cell for p in range(len(upper[1])) if (cell := upper[1][p]) != "" and p != run.position]
        are_fields = all(words.meaning(text, "series")[0] for text in lower if text)
        is_repeated = len(set(filled(lower))) < len(filled(lower))
        is_label = upper[1][0] != "" and len(names) == 1 and len(figures) == 1
        if (is_repeated and len(names) > 1) or (
            are_fields
            and not is_label
            and (
                len(names) == len(figures) > 1 or (len(names) == 1 and re.match(r"PX_|TOT_RETURN_|FUND_NET_", lower[0]))
            )
        ):
            return [upper[0], *rows]
    return rows


def last_line(body: Body, is_line: Callable[[list[Cell]], bool], figures: list[int]) -> int | None:
    """Where a table of any kind ends, if rows stand below it: another table, or notes."""
    rows = body.rows
    heads = [filled(cells) for cells in body.heads]
    for place in range(1, len(rows) - 1 if figures else 0):
        (before, above), (number, cells) = rows[place - 1], rows[place]
        is_apart = (number > before + 1 and body.grid.is_whole) or len(filled(above)) == 1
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
