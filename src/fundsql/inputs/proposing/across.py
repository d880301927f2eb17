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
from fundsql.inputs.proposing.headers import HEADER_SEARCH_ROWS, match_headers, refuse_unfit_keys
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

    @property
    def second_row(self) -> list[int]:
        """The other columns may have their headers in a row under the dates."""
        return [number for number, cells in self.below[:-1][:1] if extent.is_header(cells) or is_unit_row(cells)]

    @property
    def lines(self) -> list[list[Cell]]:
        return [cells for _, cells in self.below[len(self.second_row) :]]

    @property
    def has_years_over_months(self) -> bool:
        are_years = len(self.below) > 1 and all(map(YEAR.fullmatch, filled(self.texts)))
        return are_years and bool(months_in(list(map(spell, self.below[0][1])), is_said=False))

    def has_figures_under(self, dates: dict[int, str]) -> bool:
        cells = [cell for line in self.lines for position in dates if not is_missing(cell := cell_at(line, position))]
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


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
        id_column = _offer_grid_id(body, context, header.texts, first, position)
        _offer_grid_rows(body, piece, position, id_column, labels)
        recipe.offer(fiscal="starting" if re.search("[-/]", first[position]) else None)
        recipe.table = recipe.table or table_by_figures(body, labels, context)
        return True
    return False


def _offer_grid_id(body: Body, context: Context, header: list[str], first: list[str], dated: int) -> int | None:
    """`first` has the cells of the first row that stand before its figures."""
    recipe, others = body.recipe, [text if p != dated else "" for p, text in enumerate(header[: len(first)])]
    worded = (position for position, text in enumerate(first) if position != dated and is_word(text))
    id_column = match_headers(TABLES["returns"], others).found.get("id", next(worded, None))
    if id_column is not None and not recipe.id:
        recipe.offer(columns={"id": body.name(id_column)})
    elif "id" not in (*recipe.columns, *recipe.sections):
        recipe.offer(id=context.stem)
    return id_column


def _offer_grid_rows(body: Body, piece: str, dated: int, id_column: int | None, figures: list[int]) -> None:
    """A fund and its benchmark may share one cell for their year."""
    named = [row for row in body.rows if cell_at(row[1], id_column) != ""] if id_column is not None else []
    undated = [
        n for n, cells in named if cell_at(cells, dated) == "" and any(is_number(cell_at(cells, p)) for p in figures)
    ]
    last = max([*undated, *(n for n, cells in body.rows if _PIECES[piece](text_of(cell_at(cells, dated))))], default=0)
    body.recipe.offer(fill=[piece] if undated else [], last_row=last if 0 < last < body.grid.rows[-1][0] else None)


def _calendar_columns(header: _Candidate, *, is_said: bool) -> tuple[list[int], tuple[str, ...]]:
    """The columns of figures, and what a row may then give of the date.

    Less evidence is needed if the user names the layout.
    """
    months = list(months_in(header.texts[:40], is_said=is_said))
    if len(months) == 12 or (is_said and months):
        return months, ("year", "day")
    years = [p for p, text in enumerate(header.texts) if YEAR.fullmatch(text)]
    return years if is_said or len(header.below) > 3 else [], ("month",)


def propose_across(grid: Grid, recipe: Recipe, context: Context) -> bool:
    for header in _candidates(grid, recipe):
        if not (dates := _dates_across(grid, recipe, header)):
            continue
        recipe.offer(layout="dates_across", header=[header.number, *header.second_row])
        body = Body(grid, recipe)
        recipe.table = recipe.table or table_by_figures(body, list(dates), context)
        _offer_row_columns(body, body.dates_across())
        recipe.offer(last_row=extent.last_line(body, list(dates)))
        return True
    return False


def _dates_across(grid: Grid, recipe: Recipe, header: _Candidate) -> dict[int, str]:
    """Lines above a table may have dates too. And in a table with dates down, figures and ids may pass for dates."""
    is_years = header.has_years_over_months
    rows = recipe.header or [header.number, header.below[0][0]]
    dates = Body(grid, Recipe(header=rows)).dates_across() if is_years else dates_in(header.texts, recipe.dates)
    if not dates or (recipe.layout and recipe.header):
        return dates
    if not header.has_figures_under(dates):
        return {}
    objections = (_is_title, _is_dated_line, _are_amounts, _heads_dated_rows)
    is_stated = recipe.layout or is_years
    return dates if is_stated or not any(rule(grid, recipe, header, dates) for rule in objections) else {}


def _is_title(_grid: Grid, _recipe: Recipe, header: _Candidate, dates: dict[int, str]) -> bool:
    cells, width = len(filled(header.texts)), len(filled(header.lines[0][:_COLUMNS_SEARCHED]))
    return 2 * (cells + 1) <= width or (len(dates) == 1 and not cells >= width > 2)


def _is_dated_line(_grid: Grid, recipe: Recipe, header: _Candidate, dates: dict[int, str]) -> bool:
    """It, or the row under it, is a line of a table with dates down."""
    first, texts = header.lines[0], header.texts
    if extent.is_spelled_day(first[0], recipe.dates) or (extent.is_day(first[0]) and extent.names_a_date(texts[0])):
        return True
    has_date_under = any(extent.is_spelled_day(cell_at(first, position), recipe.dates) for position in dates)
    return has_date_under or min(dates) == 0 or any(map(is_number, texts[: min(dates)]))


def _are_amounts(_grid: Grid, _recipe: Recipe, header: _Candidate, dates: dict[int, str]) -> bool:
    """Numbers such as 202401 and 45322 head columns only if they are in order, and no such date stands under them."""
    texts, first = list(dates.values()), header.lines[0]
    if not all(map(is_number, texts)):
        return False
    if texts not in (sorted(set(texts)), sorted(set(texts), reverse=True)) or not all(map(str.isdecimal, texts)):
        return True
    lengths = {
        p: len(text) for p in (0, *dates) if (text := text_of(cell_at(first, p))).isdecimal() and extent.is_day(text)
    }
    return 8 in lengths.values() or lengths.get(0, 0) > len(texts[0])


def _heads_dated_rows(grid: Grid, recipe: Recipe, header: _Candidate, dates: dict[int, str]) -> bool:
    run = extent.dated_run(grid, recipe) if len(dates) < 6 else None
    if not run or run.end - run.start < len(dates):
        return False
    # A column of launch dates does not make this a table with dates down.
    beside = cell_at(header.texts, run.position)
    return not (grid.rows[run.start][1] is header.lines[0] and is_word(beside) and not extent.names_a_date(beside))


def _offer_row_columns(body: Body, dates: dict[int, str]) -> None:
    """What stands beside each fund's figures."""
    recipe = body.recipe
    refuse_unfit_keys(recipe, body.grid.name)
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
    _offer_finest_category(body, labels, found)
    found[id_name] = found.pop(
        "fund_id", found.get("name", _first_column(body, labels[: min(dates, default=0)], found))
    )
    recipe.offer(columns={name: body.name(p) for name, p in found.items() if recipe.target.value or name == id_name})


def _offer_finest_category(body: Body, labels: list[str], found: dict[str, int]) -> None:
    """If there are several category columns, the one with the most distinct values is the peer group."""
    categories = [p for p, label in enumerate(labels) if label.lower().endswith("category") and p not in found.values()]
    counts = sorted((len(set(body.column(position))), position) for position in categories)
    if counts and counts[-1][0] > counts[0][0]:
        found.setdefault("category", counts[-1][1])


def _first_column(body: Body, labels: list[str], found: dict[str, int]) -> int:
    """A first column without a header is a row count, if one with a header follows."""
    if any(labels[:1]) or not all(text_of(cell).isdigit() for cell in filled(body.column(0))):
        return 0
    return next((position for position, label in enumerate(labels) if label and position not in found.values()), 0)
