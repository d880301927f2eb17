"""Generalizes a recipe for saving, so that it says how to find the date and the last row in any download."""

from __future__ import annotations

from collections.abc import Iterator

from fundsql.contract.errors import Issue
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import note
from fundsql.inputs.loading.sheets import Sheet
from fundsql.inputs.opening.grid import filled
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.listing import is_plain_total
from fundsql.parsing.numbers import is_number

_ROWS = ("header", "first_row", "last_row", "skip_rows")
_PLACING = (*_ROWS, "table", "layout", "columns", "portfolio", "date", "year")


def layout_of(sheet: Sheet) -> list[Recipe]:
    """The most general recipes that find the same tables in this download again."""
    found = _placing(sheet.recipes)
    general = (recipes for recipes in _general_recipes(sheet) if _placing(sheet.again(recipes).recipes) == found)
    return next(general, [keys.copy(table=keys.table or sheet.context.given_as) for keys in sheet.tables])


def _placing(recipes: list[Recipe]) -> list[list[object]]:
    return [[getattr(recipe, key) for key in _PLACING] for recipe in recipes]


def _general_recipes(sheet: Sheet) -> Iterator[list[Recipe]]:
    """Uses row numbers only if the user gave them, or if nothing else finds the rows."""
    own, first = sheet.tables[0], sheet.recipes[0]
    if len(sheet.tables) not in (1, len(sheet.recipes)):
        return
    pairs = list(zip(sheet.recipes, sheet.tables * len(sheet.recipes), strict=False))
    # When tables are stacked, the lower ones move down as the first one grows.
    if sheet.tables[1:] or all(recipe.header == first.header for recipe in sheet.recipes):
        for kept in ((), ("header",), ("header", "first_row")):
            yield [_general(sheet, recipe, keys, kept) for recipe, keys in pairs]
    shared = _general(sheet, first, own, ()).as_keys()
    alike = [key for key in shared if all(getattr(other, key) == getattr(first, key) for other in sheet.recipes)]
    yield [own.copy(**{key: getattr(first, key) for key in alike if key not in _ROWS})]


def _general(sheet: Sheet, recipe: Recipe, own: Recipe, kept: tuple[str, ...]) -> Recipe:
    guessed = [
        key for key in (*_ROWS, "portfolio", "date", "year") if key not in kept and (key != "header" or recipe.header)
    ]
    general = recipe.copy(**{key: getattr(own, key) for key in guessed})
    general.offer(ends_at="last_line" if recipe.last_row and not own.last_row else None)
    if recipe.date_from:
        general.date = None
    elif recipe.date:
        general.date_given_for = f"{recipe.date} {sheet.grid.digest()}"
    return general


def contradictions(sheet: Sheet) -> list[Issue]:
    """Warns if a saved last_row does not fit the file.

    Release 1.1.0 saved that number, which changes between downloads.
    """
    last, recipe, rows = sheet.tables[-1].last_row, sheet.recipes[-1], dict(sheet.grid.rows)
    if not last or not rows or last < Body(sheet.grid, recipe).first:
        return []
    own, following = (filled(rows.get(number, [])) for number in (last, last + 1))
    if last > max(rows) or (len(own) < 2 < Body(sheet.grid, recipe).width and sheet.grid.is_whole):
        problem = "the table ends before that row"
    elif len(following) >= len(own) > 1 and any(map(is_number, following)) and not is_plain_total(following):
        problem = "the table goes on after that row, and the rest is not read"
    else:
        return []
    message = (
        f"{sheet.grid.name}: its recipe has last_row = {last}, but {problem}. If the recipe was saved for an earlier "
        "download, remove last_row, so that the end is found each time."
    )
    return [note("warning", "stale_recipe", message, recipe.table)]
