"""Finds the header of a table of series by looking at the rows just above its data."""

from __future__ import annotations

import re
from itertools import dropwhile

from fundsql.contract.recipes import Recipe
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled
from fundsql.inputs.proposing.body import Body, is_unit_row, is_word
from fundsql.inputs.proposing.extent import Run, is_day, is_spelled_day, names_a_date
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import is_missing, is_number

_ROWS_SEARCHED = 25
# Field names from a market data terminal.
_MNEMONIC = re.compile("PX_|TOT_RETURN_|FUND_NET_")


def header_over(grid: Grid, run: Run, figures: list[int]) -> list[int]:
    """The row that names the columns, with any rows of names over it and of units under it."""
    if grid.rows[0][0] == 0:
        return [0]
    above = grid.rows[max(run.start - _ROWS_SEARCHED, 0) : run.start]
    stack = [row for row in reversed(above) if _may_head(row[1], run.position, figures)]
    if not stack:
        return []
    if (number := _header_row(grid, run, stack, figures)) is None:
        return []
    rows = [number, *[n for n, units in above[-3:] if n > number and is_unit_row(units)][:1]]
    for upper, names in dropwhile(lambda row: row[0] >= number, stack):
        under = Body(grid, Recipe(header=rows))
        is_part = (upper, len(figures)) == (number - 1, 1) and _begins_name(names, under, figures)
        if upper < rows[0] - 3 or not (is_part or _names_series(names, under, run.position, figures)):
            break
        rows.insert(0, upper)
    return rows


def _header_row(grid: Grid, run: Run, stack: list[Row], figures: list[int]) -> int | None:
    """`stack` has the rows that could be it, from the body upward."""
    date = run.position
    full = [row for row in stack if 2 * len(filled(_over(row[1], figures))) >= min(len(figures), 40)] or stack
    number, cells = full[0]
    if _is_plainly_header(cells, date, figures):
        return number
    if named := _names_over_descriptions(full, date, figures):
        return named
    is_apart = number < grid.rows[run.start][0] - 1 and not is_day(cell_at(grid.rows[run.start - 1][1], date))
    number, cells = _naming_row(full, date, figures) if len(full) > 2 else full[0]
    # A line such as "Currency, EUR" is not a header.
    is_label = is_apart and len(figures) == 1 and is_word(own := cell_at(cells, date)) and not names_a_date(own)
    return None if is_label else number


def _names_over_descriptions(stack: list[Row], date: int, figures: list[int]) -> int | None:
    """What stands between the names and the figures describes the series, as their categories do."""
    named = next((row for row in stack[1:3] if names_a_date(cell_at(row[1], date))), None)
    is_distinct = named and len({*_over(named[1], figures)} - {""}) == len(figures)
    return named[0] if named and is_distinct and cell_at(stack[0][1], date) == "" else None


def _begins_name(cells: list[Cell], under: Body, figures: list[int]) -> bool:
    """A lone series' name may run over two lines. A ticker or a field under it is no part of it."""
    label = cell_at(under.labels, figures[0])
    is_alone = filled(cells) == _over(cells, figures) and len(filled(under.heads[0])) == 1
    return is_alone and " " in label and not words.meaning(label, "series")[0]


def _over(cells: list[Cell], figures: list[int]) -> list[Cell]:
    return [cell_at(cells, position) for position in figures]


def _may_head(cells: list[Cell], date: int, figures: list[int]) -> bool:
    labels, own = filled(_over(cells, figures)), cell_at(cells, date)
    if not labels or names_a_date(own):
        return bool(labels)
    # An id may be a whole number.
    are_values = all(
        (is_number(c) and not text_of(c).isdecimal()) or is_spelled_day(c) or is_missing(c) for c in labels
    )
    is_dated = is_day(own) or (is_number(own) and "." in text_of(own))
    return not (are_values or is_unit_row(cells) or is_dated) and (own != "" or is_word(labels[0]) or len(labels) > 1)


def _is_plainly_header(cells: list[Cell], date: int, figures: list[int]) -> bool:
    own = text_of(cell_at(cells, date))
    has_field = any(words.meaning(text_of(cell), "series")[0] for cell in _over(cells, figures[:20]))
    return has_field or names_a_date(own) or words.mentions(own, "series.date")


def _naming_row(stack: list[Row], date: int, figures: list[int]) -> Row:
    """Central banks describe each series in a stack of rows: its code, its unit, its source."""
    distinct = [row for row in stack if len(set(_over(row[1], figures))) == len(figures)] or stack
    return next((row for row in distinct if (own := cell_at(row[1], date)) == "" or names_a_date(own)), distinct[0])


def _names_series(cells: list[Cell], under: Body, date: int, figures: list[int]) -> bool:
    """Whether a row names the series, of which the header under it gives only the fields, such as Close."""
    labels = filled(_over(under.labels, figures))
    names = [cell for position, cell in enumerate(cells) if cell != "" and position != date]
    if not labels or len(set(labels)) < len(labels):
        return len(names) > 1
    are_fields = len(under.parts[0]) == 1 and all(words.meaning(label, "series")[0] for label in labels)
    is_ticker = len(names) == 1 and cells[0] == "" and bool(_MNEMONIC.match(labels[0]))
    return is_ticker or (are_fields and len(names) == len(figures) > 1)
