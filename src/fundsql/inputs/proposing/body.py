"""A grid as a recipe sees it: the titles above, the header, and the body. Proposing and applying share this view."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections import Counter
from functools import cached_property, lru_cache
from itertools import product
from operator import itemgetter

from fundsql.contract.columns import Column, fold
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import MissingColumnsError
from fundsql.inputs.downloads.publishers import OWN_COLUMNS
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled, spell
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import is_date, month_named
from fundsql.parsing.numbers import figures, is_missing, is_number, unwrapped

DATE_PIECES = ("year", "month", "day")
_CURRENCIES = "|".join(words.phrases("currencies"))
_PERCENT = re.compile(r"%|(?<![a-z])(pct|percent)(?![a-z])", re.IGNORECASE)
# Only units that do not change a header's meaning. Return (YTD) and Return (bps) must not match Return.
_UNIT = re.compile(rf"[(\[]\s*(in )?(%|[$€£]|{_CURRENCIES})\s*[)\]]|(?<![a-z])in %|{_PERCENT.pattern}", re.IGNORECASE)
_UNIT_CELL = re.compile(rf"[(\[]?(in )?(%|per ?cent|-|[$€£]|(?-i:{_CURRENCIES.upper()}))[)\]]?", re.IGNORECASE)
# A series may be called 60% Equity, so only a closing (%) is a unit.
PERCENT_SUFFIX = re.compile(r"\s*(\((in )?%\)|\[%\]| in %)$", re.IGNORECASE)
# Return 2024-01 USD, or Return 2024-01-01 to 2024-01-31.
_MONTH_IN_HEADER = re.compile(r"(\D*?)(?:(\d{4}-\d\d)-01 to (?=\2))?(\d{4}-\d\d(?:-\d\d)?)(\D*)")
_MAY_HOLD_DATE = re.compile(r"(?!-|0[.,]).*\d")
YEAR = re.compile(r"(?:18|19|20|21)\d\d")


def says_percent(header: str) -> bool:
    return bool(_PERCENT.search(header))


def bare(header: str) -> str:
    """A header folded, and without a unit such as (%) or (USD)."""
    return fold(_UNIT.sub("", header))


def is_unit_row(cells: list[Cell]) -> bool:
    return cells[0] == "" and all(_UNIT_CELL.fullmatch(text_of(cell)) for cell in filled(cells))


@lru_cache(maxsize=2**16)
def is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_number(cell) and any(map(str.isalpha, cell)) and not is_missing(cell)


def dates_in(header: list[str], order: str | None) -> dict[int, str]:
    """The dates in a header.

    Only the commonest wording counts: Fund Size 2024-01 is dropped among Return 2024-01 and Return 2024-02.
    """
    found = {}
    for position, text in enumerate(header):
        if not _MAY_HOLD_DATE.match(text):
            continue
        if is_date(text, order):
            found[position] = ("", text)
        elif worded := _MONTH_IN_HEADER.fullmatch(text):
            found[position] = (f"{worded[1]}|{worded[4]}", worded[3])
    counts = Counter(wording for wording, _ in found.values())
    most = max(counts.values(), default=0)
    return {position: day for position, (wording, day) in found.items() if counts[wording] == most or not wording}


def months_in(header: list[str], *, is_said: bool) -> dict[int, int]:
    """The columns headed by a month's name or initial, or if the layout `is_said` to have them, by its number."""
    texts = [PERCENT_SUFFIX.sub("", text) for text in header]
    start = "".join(text if len(text) == 1 else "-" for text in texts).upper().find("JFMAMJJASOND")
    named = {position: month for position, text in enumerate(texts) if (month := month_named(text))}
    numbered = {p: int(text) for p, text in enumerate(texts) if is_said and text.isdecimal() and 0 < int(text) < 13}
    return {start + n: n + 1 for n in range(12)} if start >= 0 else named or numbered


def columns_for(recipe: Recipe) -> dict[str, Column]:
    """What a recipe may map: the table's columns, a date in pieces, what describes a fund, and a publisher's own."""
    table = recipe.target
    own = {column.name: column for column in table.columns}
    pieces = {name: Column(name, "text", "") for name in DATE_PIECES if "date" in own}
    described = {column.name: column for column in TABLES["funds"].columns[1:] if table.is_series}
    return (OWN_COLUMNS if table.name == "holdings" and recipe.publisher else {}) | described | pieces | own


class Body:
    def __init__(self, grid: Grid, recipe: Recipe) -> None:
        self.grid, self.recipe = grid, recipe
        header = recipe.header or []
        self.heads = [cells for number, cells in grid.rows if number in header] if header else []
        if len(self.heads) < len(header):
            raise InputError(f"{grid.name}: header = {header[-1]} names a row that is empty. Count rows from 1.")
        self.first = recipe.first_row or max(header, default=0) + 1
        self.last = recipe.last_row or 2**31 - 1

    @cached_property
    def rows(self) -> list[Row]:
        skipped = {*self.recipe.skip_rows, *(self.recipe.header or ())}
        return [row for row in self.grid.rows if self.first <= row[0] <= self.last and row[0] not in skipped]

    @cached_property
    def above(self) -> list[Row]:
        top = min(self.recipe.header or [self.first])
        return self.grid.rows[: bisect_left(self.grid.rows, top, key=itemgetter(0))][-200:]

    @cached_property
    def width(self) -> int:
        rows = self.heads or [cells for _, cells in self.rows[:200]]
        return max((next(p for p in range(len(cells), 0, -1) if cells[p - 1] != "") for cells in rows), default=0)

    @property
    def parts(self) -> list[list[str]]:
        """What each header row says of each column."""
        return self._header[0]

    @property
    def labels(self) -> list[str]:
        return self._header[1]

    @cached_property
    def _header(self) -> tuple[list[list[str]], list[str]]:
        if not self.heads:
            return [[""]] * self.width, [""] * self.width
        key = tuple(self.recipe.header or ())
        if key not in self.grid.headers:
            self.grid.headers[key] = _parts_and_labels(self.heads, self.width)
        return self.grid.headers[key]

    @cached_property
    def _counts(self) -> Counter[str]:
        return Counter(self.labels)

    def dates_across(self) -> dict[int, str]:
        """The dates in whichever header row has the most, or in the rows combined, such as years above months."""
        rows = [*reversed(list(zip(*self.parts, strict=True))), *([self.labels] if len(self.heads) > 1 else [])]
        return max((dates_in(list(row), self.recipe.dates) for row in rows), key=len, default={})

    def label(self, position: int) -> str:
        """For a message."""
        return " ".join(cell_at(self.labels, position).split()) or str(position + 1)

    def name(self, position: int) -> str:
        """For a recipe: its header, or where that is blank or repeated, its position."""
        label = cell_at(self.labels, position)
        return " ".join(label.split()) if label and self._counts[label] == 1 else str(position + 1)

    def find_all(self, name: str) -> list[int]:
        if name in self._counts:
            return [position for position, label in enumerate(self.labels) if label == name]
        if name.isdecimal() and len(name) < 7 and int(name):
            return [int(name) - 1] if int(name) <= max([self.width, *(len(c) for _, c in self.rows[:200])]) else []
        return self._spelled_like(name)

    def _spelled_like(self, name: str) -> list[int]:
        for same in (lambda text: " ".join(text.split()), bare):
            for texts in ([[label] for label in self.labels], self.parts):
                if same(name) and (found := [p for p, own in enumerate(texts) if same(name) in map(same, own)]):
                    return found
        return []

    def find(self, name: str, key: str) -> int:
        found = self.find_all(name)
        if len(found) > 1:
            raise InputError(
                f"{self.grid.name} has two columns named '{name}'. Remove or rename one, or give {key} its position: "
                f"{' or '.join(str(position + 1) for position in found[:5])}."
            )
        if not found:
            raise MissingColumnsError(
                f"{self.grid.name}, {key}: {unknown('header', name, filter(None, self.labels[:2000]))}"
            )
        return found[0]

    def mapped(self, column: str) -> list[int]:
        """Where the recipe says that one of our columns is."""
        return self.find_all(self.recipe.columns[column]) if column in self.recipe.columns else []

    def ignored(self) -> set[int]:
        named = {p for name in self.recipe.ignore for p in self.find_all(name) or [self.find(name, "ignore")]}
        return named | self.copies

    def unmapped(self) -> list[int]:
        """The columns that the recipe neither maps nor ignores."""
        taken = self.ignored().union(*map(self.find_all, self.recipe.columns.values()))
        return [position for position in range(self.width) if position not in taken]

    @cached_property
    def copies(self) -> set[int]:
        """The columns that repeat an earlier one, in their header and in every cell."""
        first: dict[tuple[Cell, ...], int] = {}
        repeated = [
            p for p, label in enumerate(self.labels) if label and self._counts[label] > 1 and self.grid.is_whole
        ]
        copies = {p for p in repeated if first.setdefault((self.labels[p], *self.column(p)), p) != p}
        return {position for position in copies if str(position + 1) not in self.recipe.columns.values()}

    def column(self, position: int, most: int | None = None, rows: list[Row] | None = None) -> list[Cell]:
        return [cells[position] if position < len(cells) else "" for _, cells in (rows or self.rows)[:most]]

    def figures(self, position: int, most: int | None = None, rows: list[Row] | None = None) -> list[float | None]:
        return figures(self.column(position, most, rows), self.recipe.decimal)

    def holds_figures(self, position: int) -> bool:
        cells = [cell for cell in filled(self.column(position, 300)) if not is_missing(cell)][:20]
        return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)

    def has_amounts(self, position: int) -> bool:
        """Whether it has a figure that cannot stand for true or false."""
        return bool(set(self.figures(position, 300)) - {0, 1, None})

    def holds_only_words(self, position: int) -> bool:
        has_words = False
        for _, cells in self.rows:
            if (cell := cell_at(cells, position)) != "" and (is_number(cell) or not is_missing(cell)):
                if not is_word(cell):
                    return False
                has_words = True
        return has_words


def _parts_and_labels(heads: list[list[Cell]], width: int) -> tuple[list[list[str]], list[str]]:
    units = next((cells for cells in heads[1:] if is_unit_row(cells)), [])
    rows = [_header_texts(cells, width) for cells in heads if cells is not units]
    if _is_wrapped(rows):
        rows = [[" ".join(" ".join(column).split()) for column in zip(*rows, strict=True)]]
    elif len(set(filled(rows[-1]))) < len(filled(rows[-1])) or all(map(YEAR.fullmatch, filled(rows[0]))):
        _spread_names(rows)
    parts = [list(column) for column in zip(*rows, strict=True)]
    labels = [" ".join(filter(None, own)) for own in parts]
    for position, unit in enumerate(units[:width]):
        labels[position] += " (%)" if says_percent(unit) else ""
    return parts, labels


def _is_wrapped(rows: list[list[str]]) -> bool:
    """Long names may run over several rows. Their last words seldom repeat, as fields under each series' name do."""
    columns, last = list(filter(any, zip(*rows, strict=True))), filled(rows[-1])
    return len(rows) > 2 and len(set(columns)) == len(columns) and 2 * len(last) / 3 < len(set(last)) < len(last)


def _header_texts(cells: list[Cell], width: int) -> list[str]:
    texts = [unwrapped(spell(cell)) for cell in cells[:width]]
    return ["" if text.startswith("Unnamed: ") else text for text in texts] + [""] * (width - len(texts))


def _spread_names(rows: list[list[str]]) -> None:
    """Copies a name that spans several columns, and is stored only in the first, to the others."""
    for upper, position in product(rows[:-1], range(1, len(rows[-1]))):
        upper[position] = upper[position] or (upper[position - 1] if rows[-1][position] else "")
