"""What each row of a list of holdings shows of being a line or a total, by its label and its cells."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from statistics import median_low

from fundsql.contract.holding_words import is_class_name, meanings_in_name
from fundsql.contract.tables import ID_STAND_INS
from fundsql.inputs.opening.grid import Row, cell_at, filled, present
from fundsql.inputs.proposing.body import Body, bare, is_word
from fundsql.inputs.proposing.evidence import most_decimals
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import figures

SIZE_COLUMNS = ("market_value", "weight", "notional", "exposure")
_KEYS = ("mix_id", "portfolio_id", "date")
_PLAIN_TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|average|mean)( \w+ \d+)?")
_ISIN_SHAPE = re.compile(r"[A-Z]{2}[A-Z0-9]{9}\d")


def label_of(cells: list[Cell]) -> str:
    return " ".join(text_of(next(filter(is_word, cells), filled(cells)[0])).split())


def is_plain_total(cells: list[Cell]) -> bool:
    """Its only word is Total, or the like."""
    labels = [cell for cell in filled(cells) if is_word(cell)]
    return len(labels) == 1 and bool(_PLAIN_TOTAL.fullmatch(words.plain(labels[0].partition("(")[0])))


@lru_cache(maxsize=2**16)
def mentions_a_total(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return words.mentions(cell, "rows.total") or words.mentions(cell, "rows.grand_total")


def is_called_total(label: str) -> bool:
    """Sub Total, Account Total and Total: Bonds are. Total SA and Total Bond Market are not."""
    phrases = (phrase for key in ("total", "grand_total", "totaled") for phrase in words.phrases(f"rows.{key}"))
    known, opening = set(" ".join(phrases).split()), re.split("[(:]", label)[0]
    return mentions_a_total(opening) and all(word in known or word.isdecimal() for word in words.plain(opening).split())


def _is_total_of_a_class(label: str) -> bool:
    """Total Bond and Total Stock are how people shorten the names of funds."""
    rest = " ".join(word for word in words.plain(label).split() if word not in words.phrases("rows.total"))
    return mentions_a_total(label) and is_class_name(rest) and rest not in ("bond", "stock")


def is_named_as_cash(name: str) -> bool:
    return not meanings_in_name(name).isdisjoint({"cash_balance", "cash_item", "money_fund"})


def is_own_form(body: Body, found: dict[str, int]) -> bool:
    """Its headers are our columns. Downloads have Name and Value too, so synonyms need more to go with them."""
    table = body.recipe.target
    headers = {name: body.label(p) for name, p in found.items() if name in table.names}
    if body.recipe.publisher or any(bare(text) not in table[name].spellings for name, text in headers.items()):
        return False
    is_exact = all(text == name for name, text in headers.items())
    return is_exact or not found.keys().isdisjoint(_KEYS) or not (body.above or "name" in headers)


class Sums:
    """One column of sizes, and the sums of the lines that have been added."""

    def __init__(self, column: list[float | None]) -> None:
        self.figures, self.running = [figure or 0 for figure in column], [0.0]
        self._rounding = 0.5 * 10 ** -most_decimals(column[:300])

    def is_sum(self, place: int, total: float, lines: int, *, is_loose: bool) -> bool:
        """Each line may have been rounded."""
        figure = self.figures[place]
        slack = min(self._rounding * (lines + 1), 0.01 * abs(figure)) + (2e-4 if is_loose else 1e-9) * abs(figure)
        return bool(figure) and abs(figure - total) <= slack


@dataclass
class Listing:
    """The rows of a body that have a size, by their places, and what each shows of being a line."""

    body: Body
    found: dict[str, int]
    rows: list[Row]
    sums: list[Sums] = field(init=False)

    def __post_init__(self) -> None:
        sizes = [name for name in SIZE_COLUMNS if name in self.found][:2]
        self.sums = [Sums(self.figures(name)) for name in sizes]

    def figures(self, column: str) -> list[float | None]:
        return figures([cell_at(cells, self.found[column]) for _, cells in self.rows], self.body.recipe.decimal)

    def size(self, place: int) -> Sums:
        return next((column for column in self.sums if column.figures[place]), self.sums[0])

    def label(self, place: int) -> str:
        cells = self.rows[place][1]
        return " ".join(text_of(next(filter(mentions_a_total, cells[:8]), "")).split()) or label_of(cells)

    def has(self, place: int, *columns: str) -> bool:
        cells = self.rows[place][1]
        return bool(present([cell_at(cells, self.found[name]) for name in columns if name in self.found]))

    @cached_property
    def keys(self) -> list[str]:
        return [name for name in _KEYS if name in self.found]

    @cached_property
    def is_own_form(self) -> bool:
        return is_own_form(self.body, self.found)

    def has_code(self, place: int) -> bool:
        """A label may stand in the column of codes, but it is no ISIN, and has no name beside it."""
        cells = self.rows[place][1]
        if "isin" in self.found and _ISIN_SHAPE.fullmatch(text_of(cell_at(cells, self.found["isin"]))):
            return True
        is_named = self.has(place, "name") and self.has(place, "security_id", "ticker", "cusip")
        return is_named and not is_called_total(self.label(place))

    def is_surely_a_line(self, place: int) -> bool:
        """In a table of our own form, a row that has its id is a line unless it calls itself a total."""
        if self.is_own_form and self.has(place, "id", "security_id", *ID_STAND_INS):
            label = self.label(place)
            return not (is_called_total(label) or _is_total_of_a_class(label))
        return self.has_code(place) or self._is_described(place)

    @cached_property
    def _usual_cells(self) -> int:
        """How many cells a line fills. In a short statement most rows may be totals."""
        places = range(min(len(self.rows), 300))
        lines = [p for p in places if self.has(p, "shares") or self.has_code(p)]
        lines = lines or [p for p in places if not mentions_a_total(self.label(p))] or list(places)
        return median_low(self._cell_counts[p] for p in lines)

    @cached_property
    def _cell_counts(self) -> list[int]:
        return [len(present(cells)) for _, cells in self.rows]

    def is_bare(self, place: int) -> bool:
        return self._cell_counts[place] < self._usual_cells

    def _is_described(self, place: int) -> bool:
        """A row with a name, a sector and a country is a line, although it lacks a cell and equals some others."""
        return len(set(filter(is_word, self.rows[place][1]))) > 3 and not mentions_a_total(self.label(place))
