"""Reports the rows of a table that are not data, each with its reason, and applies headings to the rows below."""

from __future__ import annotations

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import Reading, advise
from fundsql.inputs.opening.grid import cell_at, present
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.outline import gap_to_grand_total
from fundsql.inputs.proposing.stray_rows import Strays, find_strays
from fundsql.parsing.cells import text_of

_MOST_ROWS_NAMED, _MOST_RAGGED_ERRORS = 30, 50


def leave_out_rows(body: Body, found: dict[str, int], reading: Reading) -> tuple[set[int], Strays]:
    """Removes the non-data rows from the body. Returns their numbers, and the totals and headings among them."""
    strays = find_strays(body, found)
    _account_for_strays(body, found, strays, reading)
    if gap := gap_to_grand_total(body, found, strays):
        message = (
            f"the grand total is {gap[1]:,.2f}, but the lines add up to {gap[2]:,.2f}. "
            "Look at the rows that `fundsql check` lists as totals and headings."
        )
        reading.say("warning", "rows_skipped", message, place=f"row {gap[0]}")
    left_out = strays.numbers | set(body.recipe.skip_rows)
    body.rows = [row for row in body.rows if row[0] not in left_out]
    return left_out | _misfits(body, found, reading), strays


def _account_for_strays(body: Body, found: dict[str, int], strays: Strays, reading: Reading) -> None:
    def say(rows: dict[int, str], what: str, *, warn: bool = False, remedy: str = "") -> None:
        if rows:
            first, *others = sorted(rows)
            why = f": {strays.sums[first].reason}" if first in strays.sums else ""
            more = f" and {len(others) - _MOST_ROWS_NAMED:,} more" if others[_MOST_ROWS_NAMED:] else ""
            too = f" The same goes for row(s) {', '.join(map(str, others[:_MOST_ROWS_NAMED]))}{more}." if others else ""
            message = f"{rows[first][:40]} {what}{why}.{too} {remedy}".strip()
            reading.say("warning" if warn else "info", "rows_skipped", message, place=f"row {first}")

    recipe = body.recipe
    say(strays.repeated, "the header is repeated here")
    say(dict.fromkeys(recipe.skip_rows, ""), "not read, as skip_rows says")
    total, keeping = "is treated as a total, and is not counted", advise({"totals": False}, when="If it is not a total")
    say({n: label for n, label in strays.totals.items() if n not in strays.doubtful}, total)
    say({n: label for n, label in strays.totals.items() if n in strays.doubtful}, total, warn=True, remedy=keeping)
    say(
        strays.headings,
        "is treated as a heading, and not as a row of data",
        warn=not (recipe.sections or recipe.target.value),
    )
    say(strays.lots, "is treated as a tax lot of the holding above, and is not counted again")
    shares = [cell_at(cells, found.get("shares", len(cells))) for n, cells in body.rows if n in strays.unsized]
    is_held = bool(present(shares)) or not recipe.publisher
    say(strays.unsized, "has no value or weight, and is not counted", warn=is_held)


def _misfits(body: Body, found: dict[str, int], reading: Reading) -> set[int]:
    """Says which rows are narrower or wider than the header, and returns those that cannot be read."""
    short, beyond = _short_rows(body, found), _cells_beyond_the_header(body, found)
    # In text, a delimiter without quotes pushes the last cell out. Cells further off are notes beside the table.
    pushed = {number: text for number, column, text in beyond if body.grid.delimiter and column == body.width + 1}
    if body.recipe.publisher and (short or pushed):
        raise InputError(
            f"{reading.name}, row {min([*short, *pushed])} has too few or too many cells. Download the file again."
        )
    if short:
        message = f"{len(short):,} row(s) end before the last column. Check whether the file is truncated."
        reading.say("warning", "short_row", message, place=f"row {short[0]}")
    ignoring = advise({"ignore": [body.width + 1]}, when="If it is a note")
    for number, text in list(pushed.items())[:_MOST_RAGGED_ERRORS]:
        message = f"'{text}' is beyond the last header column. Put quotes around values that hold the delimiter."
        reading.say("error", "ragged_row", f"{message} {ignoring}", place=f"row {number}")
    if aside := [cell for cell in beyond if cell[0] not in pushed]:
        message = f"'{aside[0][2]}' has no column header, and is not read. {len(aside):,} row(s) have such cells."
        reading.say("warning", "ignored_columns", message, place=f"row {aside[0][0]}, column {aside[0][1]}")
    return set(pushed)


def _short_rows(body: Body, found: dict[str, int]) -> list[int]:
    recipe, lengths = body.recipe, {len(cells) for _, cells in body.rows}
    required = [position for name, position in found.items() if name in recipe.target.required]
    if recipe.layout == "long" and len(lengths) == 1 and min(lengths) > max(required, default=body.width):
        # Nobody filled the last columns in.
        return []
    needed = max(found.values()) + 1 if recipe.publisher and recipe.table == "holdings" else body.width
    return [number for number, cells in body.rows if len(cells) < needed]


def _cells_beyond_the_header(body: Body, found: dict[str, int]) -> list[tuple[int, int, str]]:
    """The first of each row: its row, its column and its text."""
    width, known = body.width, body.ignored() | set(found.values())
    return [
        (number, position + 1, text_of(cells[position])[:40])
        for number, cells in body.rows
        if len(cells) > width
        for position in [p for p in range(width, len(cells)) if cells[p] != "" and p not in known][:1]
    ]


def has_class_headings(recipe: Recipe) -> bool:
    """Asset class headings are passed to the models unchanged, and fill no column here."""
    return recipe.table == "holdings" and recipe.sections in (["asset_class"], ["kind"])


def sections_of(body: Body, headings: dict[int, str]) -> list[dict[int, str]]:
    """For each level of the recipe's sections, its heading from each row on."""
    starts: list[dict[int, str]] = [{0: ""} for _ in body.recipe.sections]
    if not starts or has_class_headings(body.recipe):
        return starts
    run: list[int] = []
    for number in sorted({*headings, *(number for number, _ in body.rows)}):
        if number in headings:
            run.append(number)
            continue
        # Of headings with no line between them, the last is the innermost.
        for level, row in zip(reversed(starts), reversed(run), strict=False):
            level[row] = headings[row]
        run = []
    return starts
