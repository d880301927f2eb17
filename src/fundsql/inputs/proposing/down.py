"""Proposes recipes for tables with a date in each row. Their bodies are known by their dates."""

from __future__ import annotations

from dataclasses import replace

from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.opening.grid import Grid, cell_at, filled
from fundsql.inputs.proposing import extent
from fundsql.inputs.proposing.body import DATE_PIECES, Body, is_word
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.figures import choose_figures
from fundsql.inputs.proposing.header_rows import header_over
from fundsql.inputs.proposing.headers import candidates, match_body
from fundsql.parsing import words
from fundsql.parsing.cells import text_of
from fundsql.parsing.numbers import is_number

_COLUMNS_SEARCHED = 200
_WIDEST_SIDE_BY_SIDE = 3000


def propose_down(grid: Grid, recipe: Recipe, context: Context) -> list[Recipe]:
    """Returns one recipe for each table, as tables may be side by side, or none if no table is found."""
    named = recipe.columns.get("date")
    position = int(named) - 1 if named and named.isdecimal() and recipe.header is None else None
    if position is None and (headed := _headed_date(grid, recipe)):
        body, found = headed
        if {"year", "month"} <= found.keys():
            pieces = {piece: body.name(found[piece]) for piece in DATE_PIECES if piece in found}
            recipe.offer(header=body.recipe.header, columns=pieces, last_row=extent.last_line(body, [found["year"]]))
            return choose_figures(Body(grid, recipe), context, None)
        position, recipe.header = found["date"], body.recipe.header
    run = extent.dated_run(grid, recipe, position) if position is not None or not named else None
    return _propose_run(grid, recipe, context, run) if run else []


def _headed_date(grid: Grid, recipe: Recipe) -> tuple[Body, dict[str, int]] | None:
    """The first header that has a year and a month, or the date that the recipe names."""
    for body in candidates(grid, recipe):
        match = match_body(body, TABLES["returns"])
        if match and ({"year", "month"} <= match.found.keys() or "date" in recipe.columns):
            return body, match.found
    return None


def _propose_run(grid: Grid, recipe: Recipe, context: Context, run: extent.Run) -> list[Recipe]:
    body = body_of_run(grid, recipe, run)
    if "date" not in recipe.columns and words.meaning(body.label(run.position), "holdings")[0] == "maturity_date":
        # These are bonds with their prices, and not the prices of one series.
        return []
    is_open = "date" not in recipe.columns and body.width <= _WIDEST_SIDE_BY_SIDE
    if is_open and (starts := _other_dates(body, run.position)):
        return _side_by_side(grid, recipe, context, [run.position, *starts])
    recipe.offer(columns={"date": body.name(run.position)})
    return choose_figures(body, context, run.position)


def body_of_run(grid: Grid, recipe: Recipe, run: extent.Run) -> Body:
    """Gives the recipe the header over the run, and the run's first and last rows."""
    if recipe.header is None:
        lines = [cells for _, cells in grid.rows[run.start : run.end + 1 : max(1, (run.end - run.start) // 20)]]
        others = [p for p in range(min(max(map(len, lines)), _COLUMNS_SEARCHED)) if p != run.position]
        figures = [p for p in others if any(is_number(cell_at(cells, p)) for cells in lines)]
        recipe.header = header_over(grid, run, figures or others)
    _offer_ends(grid, recipe, run)
    return Body(grid, recipe)


def _offer_ends(grid: Grid, recipe: Recipe, run: extent.Run) -> None:
    top = max(recipe.header or [0])

    def has_bad_date(place: int, beside: int) -> bool:
        """A row next to the run that looks like data except for its date. It is kept, so that it is reported."""
        (number, cells), (neighbour, line) = grid.rows[place], grid.rows[beside]
        text = text_of(cell_at(cells, run.position))
        is_nearly_a_date = sum(map(str.isdigit, text)) > 4 and len(text) < 12
        is_undated = text == "" and place > beside and sum(map(is_word, cells)) == sum(map(is_word, line)) > 0
        return (
            abs(number - neighbour) == 1
            and number > top
            and (is_nearly_a_date or is_undated)
            and any(map(is_number, cells))
        )

    start, end = run.start, run.end
    while start and has_bad_date(start - 1, start):
        start -= 1
    while end + 1 < len(grid.rows) and has_bad_date(end + 1, end):
        end += 1
    # One-cell rows under the header are headings, and belong to the body.
    if any(
        len(filled(cells)) > 1 or not is_word(filled(cells)[0]) or not top
        for number, cells in grid.rows[:start]
        if number > top
    ):
        recipe.offer(first_row=grid.rows[start][0])
    if end + 1 < len(grid.rows):
        recipe.offer(last_row=grid.rows[end][0])


def _other_dates(body: Body, first: int) -> list[int]:
    """The date columns of other tables beside the first: under the same header, and with figures after them."""
    header = cell_at(body.parts, first)[-1:]
    return [
        position
        for position in range(first + 2, body.width - 1)
        if body.parts[position][-1:] == header
        and (days := filled(body.column(position, 5)))
        and all(map(extent.is_day if any(header) else extent.is_spelled_day, days))
        and body.holds_figures(position + 1)
    ]


def _side_by_side(grid: Grid, recipe: Recipe, context: Context, starts: list[int]) -> list[Recipe]:
    """A recipe for each of several side-by-side tables, each with its own dates and its name above it."""
    body = Body(grid, recipe.copy(header=(recipe.header or [])[-1:]))
    spans = list(zip(starts, [*starts[1:], body.width], strict=True))
    names, recipes = _names_over(body, spans), []
    for place, (start, end) in enumerate(spans):
        last = max(number for number, cells in grid.rows if extent.is_day(cell_at(cells, start), recipe.dates))
        own = body.recipe.copy(last_row=context.own.last_row or (last if last < grid.rows[-1][0] else None))
        others = [body.name(p) for p in range(body.width) if not start <= p < end and body.labels[p]]
        own.offer(columns={"date": body.name(start)}, ignore=others)
        stem = names[place] if names else f"{context.stem} {place + 1}"
        recipes += choose_figures(Body(grid, own), replace(context, stem=stem), start)
    return recipes


def _names_over(body: Body, spans: list[tuple[int, int]]) -> list[str]:
    rows = ([filled(cells[start:end]) for start, end in spans] for _, cells in reversed(body.above))
    names = next((row for row in rows if all(row) and not extent.is_spelled_day(row[0][0])), [])
    return [text_of(cells[0]) for cells in names]
