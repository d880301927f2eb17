"""The rows of a table that are not data: repeated headers, headings and totals."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

from fundsql.contract.holding_words import mentions_a_class
from fundsql.inputs.opening.grid import Row, cell_at, filled, present
from fundsql.inputs.proposing.body import YEAR, Body, is_word
from fundsql.inputs.proposing.listing import (
    SIZE_COLUMNS,
    Listing,
    is_called_total,
    is_plain_total,
    label_of,
    mentions_a_total,
)
from fundsql.inputs.proposing.totals import Total, find_totals
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import is_date
from fundsql.parsing.numbers import is_number

_LOT = re.compile(r"\d\d?/\d\d?/\d{4}")


@dataclass
class Strays:
    """Each kind has the label of each of its rows."""

    repeated: dict[int, str] = field(default_factory=dict)
    headings: dict[int, str] = field(default_factory=dict)
    totals: dict[int, str] = field(default_factory=dict)
    # Lines of holdings whose size is a dash or the like.
    unsized: dict[int, str] = field(default_factory=dict)
    # Under a position, a broker may list its purchases, each with its date in place of the ticker.
    lots: dict[int, str] = field(default_factory=dict)
    # The evidence for those totals and headings that have a figure.
    sums: dict[int, Total] = field(default_factory=dict)
    # The totals that have a figure, and that could be data after all.
    doubtful: set[int] = field(default_factory=set)

    @property
    def numbers(self) -> set[int]:
        return {*self.repeated, *self.headings, *self.totals, *self.unsized, *self.lots}


# Where a row belongs among the strays, and its label.
_Verdict = tuple[dict[int, str], str] | None


class _Rules:
    """Each rule looks at one row by itself."""

    def __init__(self, body: Body, found: dict[str, int], strays: Strays) -> None:
        self.body, self.found, self.strays = body, found, strays
        recipe, self._heads = body.recipe, [filled(cells) for cells in body.heads]
        self.sizes = [found[name] for name in SIZE_COLUMNS if name in found]
        is_series = recipe.target.value and recipe.layout != "dates_across"
        # Rows with one word, which are headings only in a table that can have them.
        self.lone = strays.headings if recipe.sections or is_series or (self.sizes and body.width > 2) else {}
        has_years = (
            recipe.layout in ("dates_down", "one_series") and "date" in found and "%" not in (recipe.dates or "")
        )
        self.in_order = [
            self.header_again,
            *([self.year_alone] if has_years else []),
            self.word_alone,
            *([self.class_without_size, self.purchase_lot, self.line_without_size] if self.sizes else []),
        ]

    def header_again(self, cells: list[Cell]) -> _Verdict:
        heads = self._heads
        is_again = cells in self.body.heads or (heads and heads[0][0] in cells[:3] and filled(cells) == heads[0])
        return (self.strays.repeated, "") if is_again else None

    def year_alone(self, cells: list[Cell]) -> _Verdict:
        """Among months or days, a year heads them or sums them up."""
        if not YEAR.fullmatch(year := text_of(cell_at(cells, self.found["date"]))):
            return None
        return self.strays.headings if len(filled(cells)) == 1 else self.strays.totals, year

    def word_alone(self, cells: list[Cell]) -> _Verdict:
        """Beside a heading, a list of holdings may write NIL or a dash, or the same words in merged cells."""
        recipe, is_lone = self.body.recipe, cells.count("") == len(cells) - 1
        said = set(present(cells)) if is_lone or (self.sizes and not recipe.publisher) else set()
        if len(said) != 1 or self.body.width < 2 or not is_word(word := said.pop()) or is_date(word):
            return None
        if cell_at(cells, self.found.get(recipe.target.value or "", len(cells))) != "":
            return None
        return self.strays.totals if self.sizes and is_called_total(label_of(cells)) else self.lone, label_of(cells)

    def class_without_size(self, cells: list[Cell]) -> _Verdict:
        """A heading may have a note or a code beside it. It has no quantity and no size, as a line would."""
        if (
            "shares" not in self.found
            or self.found.keys() & {"security_id", "portfolio_id"}
            or self.body.recipe.publisher
        ):
            return None
        if any(map(is_number, cells)) or present([cell_at(cells, p) for p in (*self.sizes, self.found["shares"])]):
            return None
        label = label_of(cells)
        return (self.strays.headings, label) if mentions_a_class(label) and not mentions_a_total(label) else None

    def purchase_lot(self, cells: list[Cell]) -> _Verdict:
        """Where its date is not known, a dash stands for it."""
        ticker = text_of(cell_at(cells, self.found.get("ticker", len(cells))))
        is_lot = _LOT.fullmatch(ticker) or (self.strays.lots and ticker == "--" and "name" not in self.found)
        return (self.strays.lots, ticker) if is_lot and cells is not self.body.rows[0][1] else None

    def line_without_size(self, cells: list[Cell]) -> _Verdict:
        own = [cell_at(cells, position) for position in self.sizes]
        if present(own) or not (filled(own) or self.body.recipe.publisher or self._is_statement):
            return None
        return self.strays.unsized, label_of([cell_at(cells, self.found.get("name", 0)), *cells])

    @property
    def _is_statement(self) -> bool:
        """In a plain table a blank size is an error. Among headings it is a remark."""
        return bool(self.body.recipe.sections and self.body.recipe.classify)


def find_strays(body: Body, found: dict[str, int]) -> Strays:
    """`found` has the position of each of our columns."""
    strays = Strays()
    rules, before = _Rules(body, found, strays), 0
    for number, cells in body.rows:
        if verdict := next(filter(None, (rule(cells) for rule in rules.in_order)), None):
            verdict[0][number] = verdict[1]
        # What stands alone over a repeated header is its title, however narrow the table.
        if number in strays.repeated and before in rules.lone:
            strays.headings[before] = rules.lone[before]
        before = number
    numbers = strays.numbers
    lines = [row for row in body.rows if row[0] not in numbers]
    if body.recipe.totals is False:
        strays.headings |= {number: label for number, label in strays.totals.items() if rules.sizes}
        strays.totals = {}
    elif rules.sizes and lines:
        _add_sums(strays, Listing(body, found, lines))
    elif body.width > 1:
        strays.totals |= _closing_total(lines)
    if not rules.sizes:
        strays.doubtful = set(strays.totals)
    return strays


def _add_sums(strays: Strays, listing: Listing) -> None:
    strays.sums = find_totals(listing, strays.headings)
    strays.doubtful = {number for number, total in strays.sums.items() if not total.is_proven}
    for number, total in strays.sums.items():
        (strays.headings if total.is_heading else strays.totals)[number] = total.label


def _closing_total(lines: list[Row]) -> dict[int, str]:
    """In a table that has no sizes to add up, only the last row may be a total."""
    if len(lines) < 2 or not is_plain_total(last := lines[-1][1]) or is_date(last[0]):
        return {}
    # SUM is a ticker too.
    is_line = label_of(last).isupper() and len(filled(last)) >= min(len(filled(cells)) for _, cells in lines[:-1])
    return {} if is_line else {lines[-1][0]: label_of(last)}
