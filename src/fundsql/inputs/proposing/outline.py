"""How far each heading of a statement reaches, and where its list ends."""

from __future__ import annotations

from dataclasses import dataclass

from fundsql.inputs.opening.grid import Row, cell_at, filled
from fundsql.inputs.proposing import evidence, extent
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.holding_columns import SIZES
from fundsql.inputs.proposing.listing import is_called_total
from fundsql.inputs.proposing.stacked_funds import Title, names_another_fund
from fundsql.inputs.proposing.stray_rows import Strays, find_strays
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import figures, is_number

# Lines may miss their grand total by this share of it, through rounding.
_ROUNDING = 0.005


@dataclass
class Heading:
    row: int
    text: str
    last_row: int


def headings_of(body: Body, strays: Strays) -> list[Heading]:
    """A table's own title is its first heading. One whose end nothing shows reaches to the end of the table."""
    headings = [Heading(number, text_of(filled(cells)[0]), body.last) for number, cells in body.above[-1:]]
    left_out = strays.numbers
    # The headings since the last line, outermost first.
    run: list[Heading] = []
    for number, cells in body.rows:
        if number in strays.headings:
            headings.append(Heading(number, strays.headings[number], _stated_end(number, cells, strays) or body.last))
            run = [*(outer for outer in run if outer.last_row > number), headings[-1]]
        elif number in strays.totals and run:
            # A total with no line over it ends the empty section.
            run.pop().last_row = number
        elif number not in left_out:
            _end_at_totals([heading for heading in run if heading.last_row == body.last], number, strays)
            run = []
    return headings


def _stated_end(number: int, cells: list[Cell], strays: Strays) -> int | None:
    """A heading that says NIL has no lines, and one that carries its subtotal has those that it adds up."""
    if any(text_of(cell).casefold() == "nil" for cell in cells):
        return number
    own = strays.sums.get(number)
    return own.span[1] if own and own.span else None


def _end_at_totals(run: list[Heading], first_line: int, strays: Strays) -> None:
    """Of the totals that start under these headings, the nearest ends the inner one, and the last ends the rest."""
    spans = ((number, total.span) for number, total in strays.sums.items() if run and not _is_grand(total.label))
    ends = [number for number, span in spans if span and span[0] == first_line < number]
    if len(ends) > 1 or (ends and len(run) == 1):
        for heading in run:
            heading.last_row = ends[-1]
    if ends and len(run) > 1:
        run[-1].last_row = ends[0]


def _is_grand(label: str) -> bool:
    return is_called_total(label) and words.mentions(label, "rows.grand_total")


def is_grand_total(body: Body, row: Row, found: dict[str, int], strays: Strays) -> bool:
    """A total of 100%, or one that is called the grand total and has no other weight."""
    number = row[0]
    if number not in strays.totals:
        return False
    # The lines show whether 100,000 has a decimal comma.
    weight, *_ = body.figures(found["weight"], 50, [row, *body.rows[:50]]) if "weight" in found else [None]
    if _is_grand(strays.totals[number]):
        return weight is None or abs(weight - 100) < 0.1 or abs(weight - 1) < 0.001
    return weight is not None and abs(weight - 100) < 0.005


def gap_to_grand_total(body: Body, found: dict[str, int], strays: Strays) -> tuple[int, float, float] | None:
    """The grand total's row, its figure and the sum of the lines, where those two differ."""
    size = found.get("market_value", found.get("weight"))
    grand = [row for row in body.rows[-1:] if is_grand_total(body, row, found, strays)]
    if size is None or not grand or "portfolio_id" in found:
        return None
    left_out = strays.numbers
    rows = [*grand, *(row for row in body.rows if row[0] not in left_out)]
    stated, *lines = figures([cell_at(cells, size) for _, cells in rows], body.recipe.decimal)
    listed = sum(filter(None, lines))
    return (grand[0][0], stated, listed) if stated and abs(listed / stated - 1) > _ROUNDING else None


def last_row_of(body: Body, found: dict[str, int]) -> int | None:
    """Where the list ends, if rows stand below it."""
    last = extent.last_line(body, [found[size] for size in SIZES if size in found])
    if "portfolio_id" in found:
        return last
    lines = Body(body.grid, body.recipe.copy(last_row=last))
    return _early_end(lines, find_strays(lines, found), found) or last


def _early_end(body: Body, strays: Strays, found: dict[str, int]) -> int | None:
    """A grand total ends the list, whatever follows. So does the start of another list."""
    lines, left_out, last = list[Row](), strays.numbers, None
    sizes = [found[size] for size in SIZES if size in found]
    for place, row in enumerate(body.rows[:-1]):
        if lines and is_grand_total(body, row, found, strays):
            return row[0]
        if lines and "date" not in found and _opens_another_list(body, place, lines, found, strays):
            return last
        is_line = row[0] not in left_out and any(is_number(cell_at(row[1], position)) for position in sizes)
        lines += [row] if is_line else []
        if is_line or row[0] in strays.totals:
            last = row[0]
    return None


def _opens_another_list(body: Body, place: int, lines: list[Row], found: dict[str, int], strays: Strays) -> bool:
    """The header again or a fund's name, after weights that are whole; or a title that is labeled as another fund's."""
    row = body.rows[place]
    if row[0] not in strays.repeated and row[0] not in strays.headings:
        return False
    if names_another_fund([row], body):
        return True
    weights = figures([cell_at(cells, found.get("weight", len(cells))) for _, cells in lines], body.recipe.decimal)
    if row[0] in strays.repeated:
        return bool(evidence.whole(weights))
    is_title = Titles([row]).fund() and Title.of(body, -1).fund()
    return bool(is_title and evidence.whole(weights, 0.001) and _has_much_more(body, place, found, weights))


def _has_much_more(body: Body, place: int, found: dict[str, int], weights: list[float | None]) -> bool:
    """After a heading such as Mutual Fund Units, the rest of a list that was nearly whole is small."""
    later = figures(body.column(found["weight"])[place:], body.recipe.decimal)
    return sum(filter(None, later)) > 0.9 * sum(filter(None, weights))
