"""Discards a guessed recipe that fails, if another reads the sample. A file that reads cleanly never gets here."""

from __future__ import annotations

import re

from fundsql.contract.attributes import ATTRIBUTES
from fundsql.contract.errors import InputError
from fundsql.contract.recipe_text import Said, line
from fundsql.inputs.accounting.reading import Reading, note
from fundsql.inputs.loading.sheets import Sheet
from fundsql.inputs.opening.grid import cell_at, present
from fundsql.inputs.proposing.body import Body, columns_for
from fundsql.inputs.proposing.context import Guess
from fundsql.inputs.proposing.extent import is_day, is_header
from fundsql.models.inventory import Inventory
from fundsql.parsing.cells import text_of
from fundsql.parsing.dates import steady_pattern
from fundsql.parsing.numbers import is_number

# Fewer cells or rows than this may be mistakes in the file, and are reported as such.
_FEWEST = 12
_MOST_COLUMNS = 60
# No weight or return depends on these.
_DESCRIBING = {"shares", *(column.name for column in ATTRIBUTES)}
_FITS = {"double": is_number, "date": is_day}


def read(sheet: Sheet, inventory: Inventory) -> list[Reading]:
    try:
        readings = sheet.apply(inventory)
    except InputError:
        if not guess_again(sheet):
            raise
    else:
        severities = {said.severity for reading in readings for said in reading.notes}
        if severities <= {"info"} or not guess_again(sheet, has_errors="error" in severities):
            return readings
    return sheet.apply(inventory)


def guess_again(sheet: Sheet, *, has_errors: bool = True) -> bool:
    """Takes the first second guess that reads the sample without an error, and returns whether there was one."""
    if sheet.tables[1:] or any(recipe.publisher for recipe in sheet.recipes):
        return False
    rules = [*([_date_pattern] if has_errors else []), *([_later_header, _misjudged_columns] if sheet.recipes else [])]
    for guess in filter(None, (rule(sheet) for rule in rules)):
        if all(error.code == "looks_like_percent" for error in sheet.errors_with(guess.value)):
            message = f"{sheet.grid.name} is read with {line(**guess.value)}, since {guess.reason}."
            sheet.grid.notes.append(note("info" if guess.is_sure else "warning", "second_guess", message))
            sheet.tables = sheet.keys_with(guess.value)
            sheet.propose()
            return True
    return False


def _date_pattern(sheet: Sheet) -> Guess[Said] | None:
    is_open = not sheet.tables[0].dates and (sheet.refusal or sheet.recipes[0].target.is_series)
    columns = ([text_of(cell_at(cells, p)) for _, cells in sheet.grid.rows[:200]] for p in range(4) if is_open)
    pattern = next(filter(None, map(steady_pattern, columns)), None)
    return Guess({"dates": pattern}, "only then do its dates follow one another") if pattern else None


def _later_header(sheet: Sheet) -> Guess[Said] | None:
    """A summary of a row or two may have our headers, and stand above the table that it sums up."""
    own, rows = sheet.tables[0], sheet.grid.rows
    if own.header is not None or own.first_row or own.last_row:
        return None
    body = Body(sheet.grid, sheet.recipes[0])
    below = [row for row in rows[:400] if row[0] >= body.first] if body.recipe.target.is_series else []
    for place, (number, cells) in enumerate(below[:6]):
        dated = sum(any(map(is_day, later[:4])) for _, later in below[place:])
        if place and is_header(cells) and cells not in body.heads and dated >= _FEWEST * place:
            return Guess({"header": [number]}, "nearly all of its figures stand under that row", is_sure=False)
    return None


def _misjudged_columns(sheet: Sheet) -> Guess[Said] | None:
    """A header may have one of our names and mean something else, as Market Cap does over Large and Small."""
    if not (sheet.recipes[0].target.is_series or sheet.recipes[0].table == "holdings"):
        return None
    own, body = sheet.tables[0], Body(sheet.grid, sheet.recipes[0])
    mapped = {name: header for name, header in body.recipe.columns.items() if name not in own.columns}
    is_own_form = body.recipe.layout == "long" and all(name == header for name, header in mapped.items())
    found = {} if is_own_form else {p: name for name, header in mapped.items() for p in body.find_all(header)}
    misjudged = [position for position, name in found.items() if _is_misjudged(body, position, name)]
    if not (names := list(map(body.name, misjudged + _not_series(body)))):
        return None
    keys = {"ignore": [*own.ignore, *names]}
    return Guess(keys, "no cell there is what its header suggests", is_sure=False)


def _is_misjudged(body: Body, position: int, name: str) -> bool:
    """Cells with digits may be figures that are badly written, so they are reported if a result rests on them."""
    cells, is_series = present(body.column(position)), body.recipe.target.is_series
    if not cells and name == body.recipe.target.value:
        return body.grid.is_whole and len(body.rows) >= _FEWEST
    if len(cells) < _FEWEST or any(map(_FITS.get(columns_for(body.recipe)[name].sql_type, bool), cells)):
        return False
    if name == "date":
        # A series needs other dates in their place, but lists of holdings would be added together.
        return is_series
    return name in _DESCRIBING or not any(re.search(r"\d", text_of(cell)) for cell in cells)


def _not_series(body: Body) -> list[int]:
    """With dates down, the columns that have digits but no number: times, ranges and further dates."""
    if body.recipe.layout != "dates_down" or body.recipe.table == "holdings":
        return []
    columns = {p: present(body.column(p)) for p in body.unmapped() if p < _MOST_COLUMNS}
    unread = (p for p, cells in columns.items() if len(cells) >= _FEWEST and not any(map(is_number, cells)))
    return [position for position in unread if not body.holds_only_words(position)]
