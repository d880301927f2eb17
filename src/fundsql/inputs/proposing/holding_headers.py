"""Finds the header of a list of holdings, by its words or by the shape of the rows under it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from fundsql.contract.recipes import Recipe
from fundsql.inputs.opening.grid import Grid, Row, filled
from fundsql.inputs.proposing import extent, holding_columns
from fundsql.inputs.proposing.body import Body, is_word
from fundsql.inputs.proposing.headers import SUPPLIED, Match, candidates, match_body
from fundsql.inputs.proposing.holding_columns import HOLDINGS, SIZES
from fundsql.parsing import words
from fundsql.parsing.numbers import is_number

_ROWS_SEARCHED = 200
Header = tuple[Body, Match]


def _possible_headers(grid: Grid, keys: Recipe, after: int) -> Iterator[Body]:
    """Each row that could be the header, and then each pair of them."""
    singles = list(candidates(grid, keys, after))
    yield from singles
    tops = [(body.recipe.header or [0])[0] for body in singles] if keys.header is None else []
    yield from (Body(grid, keys.copy(header=[top, top + 1])) for top in tops if top + 1 in tops)


class _Fit(NamedTuple):
    """How well a row serves as the header. The greater is the better."""

    is_complete: bool
    has_sizes: bool
    is_one_row: bool
    columns: int


def header_by_words(grid: Grid, keys: Recipe, after: int, *, or_nearest: bool) -> Header | None:
    """The row below `after` that has a name and a size for each line; failing a plain one, the nearest."""
    scored = []
    for body in _possible_headers(grid, keys, after):
        if match := _matched(body, is_guess=keys.header is None):
            fit = _fit(body, match, is_first_table=after < 0)
            # A summary above the list has two columns, and a first part of the list has more.
            if all(fit[:3]) and len(match.found) > 2:
                return body, match
            if (fit.is_complete or or_nearest) and (fit.has_sizes or after < 0):
                scored.append((fit, body, match))
    return max(scored, key=lambda entry: entry[0])[1:] if scored else None


def _matched(body: Body, *, is_guess: bool) -> Match | None:
    match = match_body(body, HOLDINGS)
    if not match or (is_guess and len(filled(body.labels)) < 2):
        return None
    holding_columns.drop_misfits(body, match)
    if match.missing(SUPPLIED):
        if is_guess and any(words.mentions(label, "rows.transactions") for label in body.labels):
            return None
        holding_columns.add_by_words(body, match)
    return match


def _fit(body: Body, match: Match, *, is_first_table: bool) -> _Fit:
    sizes = [cell for name in SIZES if name in match.found for cell in body.column(match.found[name], 20)]
    has_sizes = any(map(is_number, sizes[:6])) or 2 * sum(map(is_number, sizes)) > len(filled(sizes)) or not body.rows
    return _Fit(not match.missing(SUPPLIED), has_sizes, len(body.heads) == 1, len(match.found) if is_first_table else 0)


def header_by_shape(grid: Grid, keys: Recipe) -> Header | None:
    """The body is the first run of full rows that have a name and a figure."""
    rows = grid.rows[:_ROWS_SEARCHED]
    widths = [len(filled(cells)) if any(map(is_word, cells)) and any(map(is_number, cells)) else 0 for _, cells in rows]
    pairs = [min(widths[place : place + 2]) for place in range(len(rows) - 1)]
    if not any(pairs):
        return None
    enough = 0.7 * max(pairs)
    start = _start_of_list(rows, [width >= enough for width in pairs])
    header = [
        n for n, cells in rows[max(start - 4, 0) : start] if extent.is_header(cells) and len(filled(cells)) >= enough
    ]
    recipe = keys.copy(header=header[-1:])
    recipe.offer(first_row=rows[start][0] if start and not header else None)
    body = Body(grid, recipe)
    if match := match_body(body, HOLDINGS):
        holding_columns.drop_misfits(body, match)
        holding_columns.add_by_words(body, match)
    return (body, match) if match else None


def _start_of_list(rows: list[Row], are_full: list[bool]) -> int:
    """The first full row, unless it is in a summary: a table that is far shorter than a later one."""
    tables: list[list[int]] = [[]]
    for place, is_full in enumerate(are_full):
        if is_full:
            tables[-1].append(place)
        elif extent.is_header(rows[place][1]) and len(filled(rows[place][1])) > 2:
            tables.append([])
    most = max(map(len, tables))
    return next(table[0] for table in tables if 3 * len(table) >= most)
