"""Where a body ends, when its recipe says how and not in which row; and a body that is two tables."""

from __future__ import annotations

from itertools import pairwise

from fundsql.contract.errors import InputError
from fundsql.contract.recipe_text import line
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import Grid, cell_at, filled
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.extent import days_in
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import figures

_SHORTEST_BLOCK = 12


def row_before_marker(grid: Grid, recipe: Recipe, first: int) -> int | None:
    """The last row of a body that starts in row `first`. In a large file, the marker may not have been seen yet."""
    marker = (recipe.ends_at or "").casefold()
    ends = (n for n, cells in grid.rows if n > first and text_of(filled(cells)[0]).casefold().startswith(marker))
    if (end := next(ends, None)) is None and grid.is_whole:
        raise InputError(f"{grid.name} has no row that matches {line(ends_at=recipe.ends_at)}. Correct that key.")
    return end and max(number for number, _ in grid.rows if number < end)


def refuse_second_block(body: Body) -> None:
    """Some downloads put monthly figures under the daily ones, with no header between."""
    recipe = body.recipe
    if recipe.layout not in ("one_series", "dates_down") or recipe.sections or "date" not in recipe.columns:
        return
    cells = body.column(body.find(recipe.columns["date"], "columns.date"))
    if len(set(cells)) == len(cells):
        return
    dated = [(day, row) for day, row in zip(days_in(cells, body), body.rows, strict=True) if day]
    rises = [later >= earlier for (earlier, _), (later, _) in pairwise(dated)]
    turn = rises.index(not rises[0]) + 1 if len(set(rises)) > 1 else 0
    above = dict(dated[:turn])
    repeats = [(above[day][1], row[1]) for day, row in dated[turn:] if day in above]
    if turn >= _SHORTEST_BLOCK and len(dated) - turn > 2 and _differ(body, repeats):
        last, first = dated[turn - 1][1][0], dated[turn][1][0]
        raise InputError(
            f"{body.grid.name}: a second block starts at row {first}, and gives different figures for the same dates. "
            + advise({"last_row": last}, {"first_row": first}, when="To read one of the two")
        )


def _differ(body: Body, pairs: list[tuple[list[Cell], list[Cell]]]) -> bool:
    named = body.mapped(body.recipe.target.value or "")
    positions = named or set(range(body.width)) - body.ignored()
    both = (figures([cell_at(cells, p) for cells in pair], body.recipe.decimal) for pair in pairs for p in positions)
    return any(None not in values and values[0] != values[1] for values in both)
