"""Proposes recipes for tables whose header has the dates, or a piece of each."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.downloads.publishers import joined
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled, spell
from fundsql.inputs.proposing import extent
from fundsql.inputs.proposing.body import YEAR, Body, dates_in, is_unit_row, is_word, months_in
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.headers import HEADER_SEARCH_ROWS, match_headers, refuse_unknown_columns
from fundsql.inputs.proposing.kinds import table_by_figures
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import month_named
from fundsql.parsing.numbers import is_missing, is_number, unwrapped

_COLUMNS_SEARCHED = 400
_PIECES: dict[str, Callable[[str], object]] = {
    "year": re.compile(rf"{YEAR.pattern}([-/]\d\d(\d\d)?)?").fullmatch,
    "day": str.isdecimal,
    "month": month_named,
}


@dataclass
class _Candidate:
    """A row that may be the header, with the rows under it."""

    number: int
    texts: list[str]
    below: list[Row]


def _candidates(grid: Grid, recipe: Recipe) -> Iterator[_Candidate]:
    only = recipe.header if recipe.header is not None else [0] if grid.rows[0][0] == 0 else None
    for place, (number, cells) in enumerate(grid.rows[: -1 if only else min(HEADER_SEARCH_ROWS, len(grid.rows) - 1)]):
        if only is None or number in only:
            yield _Candidate(
                number, [unwrapped(spell(c)) for c in cells[:_COLUMNS_SEARCHED]], grid.rows[place + 1 : place + 5]
            )


def propose_years_by_months(grid: Grid, recipe: Recipe, context: Context) -> bool:
    """A factsheet's grid: months across and a year or a day in each row, or years across and a month in each row."""
    for header in _candidates(grid, recipe):
        labels, pieces = _calendar_columns(header, is_said=bool(recipe.layout))
        first = [text_of(cell_at(header.below[0][1], position)) for position in range(min(labels, default=0))]
        fitting = ((piece, p) for piece in pieces for p, text in enumerate(first) if _PIECES[piece](text))
        piece, position = next(fitting, ("", 0))
        if not piece:
            continue
        recipe.offer(layout="years_by_months", header=[header.number])
        body = Body(grid, recipe)
        recipe.offer(columns={piece: body.name(position)})
        if piece == "day" and len(years := set(re.findall(rf"\b{YEAR.pattern}\b", joined(body.above)))) == 1:
            recipe.offer(year=int(years.pop()))
        others = [text if p != position else "" for p, text in enumerate(header.texts[: len(first)])]
        worded = (p for p, text in enumerate(first) if p != position and is_word(text))
        id_column = match_headers(TABLES["returns"], others).found.get("id", next(worded, None))
        if id_column is not None and not recipe.id:
            recipe.offer(columns={"id": body.name(id_column)})
        elif "id" not in (*recipe.columns, *recipe.sections):
            recipe.offer(id=context.stem)
        # A fund and its benchmark may share one cell for their year.
        undated = [
            n
            for n, cells in body.rows
            if id_column is not None
            and cell_at(cells, position) == ""
            and cell_at(cells, id_column) != ""
            and any(is_number(cell_at(cells, p)) for p in labels)
        ]
        recipe.offer(fill=[piece] if undated else [], fiscal="starting" if re.search("[-/]", first[position]) else None)
        last = max(
            [*undated, *(n for n, cells in body.rows if _PIECES[piece](text_of(cell_at(cells, position))))], default=0
        )
        recipe.offer(last_row=last if 0 < last < grid.rows[-1][0] else None)
        recipe.table = recipe.table or table_by_figures(body, labels, context)
        return True
    return False


def _calendar_columns(header: _Candidate, *, is_said: bool) -> tuple[list[int], tuple[str, ...]]:
    """The columns of figures, and what a row may then give of the date. Less will do if the user names the layout."""
    months = list(months_in(header.texts[:40], is_said=is_said))
    if len(months) == 12 or (is_said and months):
        return months, ("year", "day")
    years = [p for p, text in enumerate(header.texts) if YEAR.fullmatch(text)]
    return years if is_said or len(header.below) > 3 else [], ("month",)


def propose_across(grid: Grid, recipe: Recipe, context: Context) -> bool:
    for header in _candidates(grid, recipe):
        is_years = (
            len(header.below) > 1
            and all(map(YEAR.fullmatch, filled(header.texts)))
            and months_in(list(map(spell, header.below[0][1])), is_said=False)
        )
        rows = recipe.header or [header.number, header.below[0][0]]
        dates = Body(grid, Recipe(header=rows)).dates_across() if is_years else dates_in(header.texts, recipe.dates)
        if not dates:
            continue
        # The other columns may have their headers in a row under the dates.
        second = [n for n, cells in header.below[:-1][:1] if extent.is_header(cells) or is_unit_row(cells)]
        lines = [cells for _, cells in header.below[len(second) :]]
        figures = [cell for line in lines for position in dates if not is_missing(cell := cell_at(line, position))]
        has_figures = bool(figures) and 2 * sum(map(is_number, figures)) >= len(figures)
        if (recipe.layout and recipe.header) or (
            has_figures and (recipe.layout or is_years or _is_across(grid, recipe, header.texts, dates, lines[0]))
        ):
            recipe.offer(layout="dates_across", header=[header.number, *second])
            body = Body(grid, recipe)
            recipe.table = recipe.table or table_by_figures(body, list(dates), context)
            _offer_row_columns(body, body.dates_across())
            recipe.offer(last_row=extent.last_line(body, list(dates)))
            return True
    return False


def _is_across(grid: Grid, recipe: Recipe, header: list[str], dates: dict[int, str], first: list[Cell]) -> bool:
    """Lines above a table may have dates too. And in a table with dates down, figures and ids may pass for dates."""
    texts, start, width = list(dates.values()), first[0], len(filled(first[:_COLUMNS_SEARCHED]))
    is_title = 2 * (len(filled(header)) + 1) <= width or (len(dates) == 1 and not len(filled(header)) >= width > 2)
    starts_with_day = extent.is_spelled_day(start, recipe.dates) or (
        extent.is_day(start) and extent.names_a_date(header[0])
    )
    if is_title or starts_with_day or min(dates) == 0 or any(map(is_number, header[: min(dates)])):
        return False
    if all(map(is_number, texts)):
        is_in_order = texts in (sorted(set(texts)), sorted(set(texts), reverse=True)) and all(map(str.isdecimal, texts))
        days_below = [
            cell
            for cell in (start, *(cell_at(first, p) for p in dates))
            if text_of(cell).isdecimal() and extent.is_day(cell)
        ]
        if not is_in_order or any(
            len(text_of(cell)) == 8 or (cell is start and len(text_of(cell)) > len(texts[0])) for cell in days_below
        ):
            return False
    run = extent.dated_run(grid, recipe) if len(dates) < 6 else None
    if not run or run.end - run.start < len(dates):
        return True
    # A column of launch dates is no second table.
    beside = cell_at(header, run.position)
    return grid.rows[run.start][1] is first and is_word(beside) and not extent.names_a_date(beside)


def _offer_row_columns(body: Body, dates: dict[int, str]) -> None:
    """What stands beside each fund's figures."""
    recipe = body.recipe
    refuse_unknown_columns(recipe, body.grid.name)
    if recipe.id:
        raise InputError(f"{body.grid.name} names a series in each row, so its id cannot be {recipe.id}. Remove id.")
    id_name = "id" if recipe.target.value else "security_id"
    if stray := next((name for name in recipe.columns if name not in (id_name, *TABLES["funds"].names)), None):
        raise InputError(
            f"{body.grid.name} has its dates across, so it has no column for {stray}. Remove columns.{stray}."
        )
    given = {
        "fund_id" if n == id_name else n: body.find(header, f"columns.{n}") for n, header in recipe.columns.items()
    }
    taken = {*dates, *body.ignored()}
    labels = ["" if position in taken else label for position, label in enumerate(body.labels)]
    found = match_headers(TABLES["funds"], labels, given).found
    categories = [p for p, label in enumerate(labels) if label.lower().endswith("category") and p not in found.values()]
    counts = sorted((len(set(body.column(position))), position) for position in categories)
    if "category" not in found and counts and counts[-1][0] > counts[0][0]:
        # Of several groupings, peers are the finest.
        found["category"] = counts[-1][1]
    # A first column without a header is a row count, if one with a header follows.
    headed = next((p for p in range(min(dates, default=0)) if labels[p] and p not in found.values()), 0)
    is_row_count = not labels[0] and all(text_of(cell).isdigit() for cell in filled(body.column(0)))
    found[id_name] = found.pop("fund_id", found.get("name", headed if is_row_count else 0))
    recipe.offer(columns={name: body.name(p) for name, p in found.items() if recipe.target.value or name == id_name})
