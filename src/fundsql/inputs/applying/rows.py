"""The rows of a body that are not read as lines, each with its reason; and what headings say of the lines below."""

from __future__ import annotations

from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import Reading, advise
from fundsql.inputs.opening.grid import cell_at, filled
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.stray_rows import find_strays, present
from fundsql.parsing import words
from fundsql.parsing.cells import text_of

_MOST_ROWS_NAMED, _MOST_RAGGED_ERRORS = 30, 50


def leave_out_rows(body: Body, found: dict[str, int], reading: Reading) -> tuple[set[int], dict[int, str]]:
    """Takes them from the body. Returns their numbers, and the headings among them."""
    recipe, strays = body.recipe, find_strays(body, found)

    def say(rows: dict[int, str], what: str, *, is_doubtful: bool = False, remedy: str = "") -> None:
        if rows:
            first, *others = sorted(rows)
            more = f" and {len(others) - _MOST_ROWS_NAMED:,} more" if others[_MOST_ROWS_NAMED:] else ""
            too = f" The same goes for row(s) {', '.join(map(str, others[:_MOST_ROWS_NAMED]))}{more}." if others else ""
            message = f"{rows[first][:40]} {what}.{too} {remedy}".strip()
            reading.say("warning" if is_doubtful else "info", "rows_skipped", message, place=f"row {first}")

    say(dict.fromkeys(strays.repeated, ""), "the header stands here again")
    say(dict.fromkeys(recipe.skip_rows, ""), "not read, as skip_rows says")
    keeping = advise({"totals": False}, when="If it is a line")
    say(strays.totals, "is taken for a total, and is not counted", is_doubtful=True, remedy=keeping)
    say(strays.headings, "is taken for a heading", is_doubtful=not (recipe.sections or recipe.target.value))
    say(strays.lots, "is taken for a lot of the line above, and is not counted again", is_doubtful=False)
    shares = [
        cell_at(cells, found.get("shares", len(cells))) for number, cells in body.rows if number in strays.unsized
    ]
    say(
        strays.unsized,
        "has no value or weight, and is not counted",
        is_doubtful=bool(present(shares)) or not recipe.publisher,
    )
    left_out = strays.numbers | set(recipe.skip_rows)
    body.rows = [row for row in body.rows if row[0] not in left_out]
    return left_out | _misfits(body, found, reading), strays.headings


def _misfits(body: Body, found: dict[str, int], reading: Reading) -> set[int]:
    """Says which rows are narrower or wider than the header, and returns those that cannot be read."""
    recipe, width, known = body.recipe, body.width, body.ignored() | set(found.values())
    needed = max(found.values()) + 1 if recipe.publisher and recipe.table == "holdings" else width
    short = [number for number, cells in body.rows if len(cells) < needed]
    lengths = {len(cells) for _, cells in body.rows}
    required = [position for name, position in found.items() if name in recipe.target.required]
    if recipe.layout == "long" and len(lengths) == 1 and min(lengths) > max(required, default=width):
        # Nobody filled the last columns in.
        short = []
    beyond = [
        (number, position + 1, text_of(cells[position])[:40])
        for number, cells in body.rows
        if len(cells) > width
        for position in [p for p in range(width, len(cells)) if cells[p] != "" and p not in known][:1]
    ]
    # In text, a delimiter without quotes pushes the last cell out. Cells further off are notes beside the table.
    pushed = {number: text for number, column, text in beyond if body.grid.delimiter and column == width + 1}
    if recipe.publisher and (short or pushed):
        raise InputError(
            f"{reading.name}, row {min([*short, *pushed])} is cut short or overlong. Download the file again."
        )
    if short:
        message = f"{len(short):,} row(s) stop short of the last column. Check for a cut."
        reading.say("warning", "short_row", message, place=f"row {short[0]}")
    remedy = (
        f"Put quotes around values that hold the delimiter. {advise({'ignore': [width + 1]}, when='If it is a note')}"
    )
    for number, text in list(pushed.items())[:_MOST_RAGGED_ERRORS]:
        reading.say("error", "ragged_row", f"'{text}' stands beyond the last header. {remedy}", place=f"row {number}")
    if aside := [cell for cell in beyond if cell[0] not in pushed]:
        message = f"'{aside[0][2]}' stands under no header, and is not read. {len(aside):,} row(s) have such cells."
        reading.say("warning", "ignored_columns", message, place=f"row {aside[0][0]}, column {aside[0][1]}")
    return set(pushed)


def sections_of(body: Body, headings: dict[int, str]) -> list[dict[int, str]]:
    """For each level of the recipe's sections, its heading from each row on."""
    levels = body.recipe.sections
    if levels in (["asset_class"], ["kind"]):
        # A table's own title is its first heading.
        title = {number: text_of(filled(cells)[0]) for number, cells in body.above[-1:]}
        classes = {
            row: meant for row, text in (title | headings).items() if (meant := _class_of(body, text)) is not None
        }
        # An issuer's kinds stay as they are written.
        kinds = title | {row: headings[row] for row in classes if row in headings}
        return [{0: ""} | (classes if levels == ["asset_class"] else kinds)]
    starts: list[dict[int, str]] = [{0: ""} for _ in levels]
    run: list[int] = []
    for number in sorted({*headings, *(number for number, _ in body.rows)}) if levels else ():
        if number in headings:
            run.append(number)
            continue
        # Of headings with no line between them, the last is the innermost.
        for level, row in zip(reversed(starts), reversed(run), strict=False):
            level[row] = headings[row]
        run = []
    return starts


def _class_of(body: Body, heading: str) -> str | None:
    """None for a heading such as Listed, which stands within the one before."""
    if heading in body.recipe.values.get("asset_class", {}):
        return heading
    named = words.mentioned(heading, "asset_classes")
    return "" if named == "unknown" else named
