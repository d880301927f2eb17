"""The rows of a body that are no lines of its table: repeated headers, headings and totals."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from statistics import median_low

from fundsql.contract import words
from fundsql.contract.dates import is_date
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.body import Body, is_word
from fundsql.inputs.numbers import figures, is_missing
from fundsql.inputs.opening.grid import Row, cell_at, filled

_PLAIN_TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|average|mean)( \w+ \d+)?")


@dataclass
class Strays:
    repeated: list[int] = field(default_factory=list)
    headings: dict[int, str] = field(default_factory=dict)
    totals: dict[int, str] = field(default_factory=dict)
    # Lines of holdings whose size is a dash or the like.
    unsized: dict[int, str] = field(default_factory=dict)

    @property
    def numbers(self) -> set[int]:
        return {*self.repeated, *self.headings, *self.totals, *self.unsized}


def present(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != "" and not is_missing(cell)]


def label_of(cells: list[Cell]) -> str:
    return " ".join(text_of(next(filter(is_word, cells), filled(cells)[0])).split())


def is_plain_total(cells: list[Cell]) -> bool:
    """Its only word is Total, or the like."""
    labels = [cell for cell in filled(cells) if is_word(cell)]
    return len(labels) == 1 and bool(_PLAIN_TOTAL.fullmatch(words.plain(labels[0].partition("(")[0])))


def find_strays(body: Body, found: dict[str, int]) -> Strays:
    """`found` has the position of each of our columns."""
    recipe, strays = body.recipe, Strays()
    table = TABLES[recipe.table or ""]
    sizes = [found[name] for name in ("market_value", "weight", "notional", "exposure") if name in found]
    has_headings = recipe.sections or (table.value and recipe.layout != "dates_across") or (sizes and body.width > 2)
    heads = [filled(cells) for cells in body.heads]
    for number, cells in body.rows:
        blanks = cells.count("")
        if cells in body.heads or (heads and heads[0][0] in cells[:3] and filled(cells) == heads[0]):
            strays.repeated.append(number)
        elif (
            has_headings
            and ((sizes and not recipe.publisher) or len(cells) - blanks == 1)
            and len(said := present(cells)) == 1
            and body.width > 1
        ):
            if (
                is_word(said[0])
                and not is_date(said[0])
                and cell_at(cells, found.get(table.value or "", len(cells))) == ""
            ):
                strays.headings[number] = label_of(cells)
        elif sizes and not present(own := [cell_at(cells, p) for p in sizes]) and (filled(own) or recipe.publisher):
            strays.unsized[number] = label_of([cell_at(cells, found.get("name", 0)), *cells])
    numbers = strays.numbers
    lines = [row for row in body.rows if row[0] not in numbers]
    if recipe.totals is not False and lines:
        if sizes:
            strays.totals = _totals(lines, sizes, found, recipe.decimal, sorted(strays.headings))
        elif len(lines) > 1 and body.width > 1 and is_plain_total(last := lines[-1][1]):
            # SUM is a ticker too.
            is_line = label_of(last).isupper() and len(filled(last)) >= min(len(filled(c)) for _, c in lines[:-1])
            strays.totals = {} if is_line or any(map(is_date, last[:1])) else {lines[-1][0]: label_of(last)}
    return strays


def _totals(
    rows: list[Row], sizes: list[int], found: dict[str, int], decimal: str | None, headings: list[int]
) -> dict[int, str]:
    """A total adds up the lines above it, and says so or fills fewer cells than they do. Neither is enough alone:
    50 is the sum of 20 and 30, and there is a company called Total."""
    columns = [figures([cell_at(cells, position) for _, cells in rows], decimal) for position in sizes[:2]]
    usual = median_low(len(filled(cells)) for _, cells in rows)
    keys = [found[name] for name in ("portfolio_id", "date") if name in found]
    codes = [found[name] for name in ("isin", "cusip", "shares", "price") if name in found]
    totals: dict[int, str] = {}
    # For each size, the sum of the lines so far; and where a run of lines may have begun.
    running, starts, count = [0.0] * len(columns), [([0.0] * len(columns), 0)], 0
    for place, (number, cells) in enumerate(rows):
        own = [column[place] for column in columns]
        if place and bisect_left(headings, number) > bisect_left(headings, rows[place - 1][0]):
            starts.append((running, count))
        is_last = place == len(rows) - 1
        # A table that names the portfolio on every line is left to the checks, but for its last row.
        if (is_last or not keys or not all(cell_at(cells, p) != "" for p in keys)) and count:
            labels = [cell for cell in cells if isinstance(cell, str) and cell[:1].isalpha()][:3]
            is_named = any(
                words.mentions(text, "rows.total") or words.mentions(text, "rows.grand_total") for text in labels
            )
            is_bare = (
                len(filled(cells)) < usual or len(present(cells)) < usual - 1
                if is_named or len(filled(cells)) < usual
                else False
            )
            has_code = bool(present([cell_at(cells, p) for p in codes[:1]])) and "isin" in found
            adds_up = (is_named or is_bare) and any(
                count - since >= (1 if is_named else 2 if not any(map(is_word, labels)) else 3)
                and _equal(own, [total - before for total, before in zip(running, opening, strict=True)], count - since)
                for opening, since in starts[:1] + starts[-40:]
            )
            is_called_so = is_plain_total(cells) and (is_bare or (is_last and not label_of(cells).isupper()))
            if not has_code and (adds_up or is_called_so):
                totals[number] = label_of(cells)
                starts.append((running, count))
                continue
        running, count = [total + (size or 0) for total, size in zip(running, own, strict=True)], count + 1
    return totals


def _equal(stated: list[float | None], sums: list[float], lines: int) -> bool:
    """In the first size that the row has. Each line may have been rounded."""
    return next(
        (
            abs(s - total) <= min(0.005 * lines, 0.01 * abs(s)) + 2e-4 * abs(s)
            for s, total in zip(stated, sums, strict=True)
            if s
        ),
        False,
    )
