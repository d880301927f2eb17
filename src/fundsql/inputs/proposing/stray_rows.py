"""The rows of a body that are no lines of its table: repeated headers, headings and totals."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import takewhile
from statistics import median_low

from fundsql.inputs.opening.grid import Row, cell_at, filled
from fundsql.inputs.proposing.body import YEAR, Body, is_word
from fundsql.inputs.proposing.evidence import whole
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import is_date
from fundsql.parsing.numbers import figures, is_missing

_LOT = re.compile(r"\d\d?/\d\d?/\d{4}")
_PLAIN_TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|average|mean)( \w+ \d+)?")


@dataclass
class Strays:
    repeated: list[int] = field(default_factory=list)
    headings: dict[int, str] = field(default_factory=dict)
    totals: dict[int, str] = field(default_factory=dict)
    # Lines of holdings whose size is a dash or the like.
    unsized: dict[int, str] = field(default_factory=dict)
    # Under a position, a broker may list its purchases, each with its date in place of the ticker.
    lots: dict[int, str] = field(default_factory=dict)

    @property
    def numbers(self) -> set[int]:
        return {*self.repeated, *self.headings, *self.totals, *self.unsized, *self.lots}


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
    recipe, figure, strays = body.recipe, body.recipe.target.value, Strays()
    sizes = [found[name] for name in ("market_value", "weight", "notional", "exposure") if name in found]
    has_headings = recipe.sections or (figure and recipe.layout != "dates_across") or (sizes and body.width > 2)
    # Among months or days, a year alone heads them or sums them up.
    has_years = recipe.layout in ("dates_down", "one_series") and "date" in found and "%" not in (recipe.dates or "")
    heads, lone = [filled(cells) for cells in body.heads], dict[int, dict[int, str]]()
    for place, (number, cells) in enumerate(body.rows):
        is_lone = cells.count("") == len(cells) - 1
        # Beside a heading, a list may write NIL or a dash.
        said = present(cells) if is_lone or (sizes and not recipe.publisher) else []
        own = [cell_at(cells, position) for position in sizes]
        if cells in body.heads or (heads and heads[0][0] in cells[:3] and filled(cells) == heads[0]):
            strays.repeated.append(number)
            # What stands alone over it is its title, however narrow the table.
            strays.headings |= lone.get(place - 1, {})
        elif has_years and YEAR.fullmatch(year := text_of(cell_at(cells, found["date"]))):
            (strays.headings if is_lone else strays.totals)[number] = year
        elif len(said) == 1 and body.width > 1 and _is_heading(said[0], cells, found.get(figure or "")):
            lone[place] = {number: label_of(cells)}
            strays.headings |= lone[place] if has_headings else {}
        elif sizes and place and "ticker" in found and _is_lot(cells, found, follows_lots=bool(strays.lots)):
            strays.lots[number] = text_of(cells[found["ticker"]])
        elif sizes and not present(own) and (filled(own) or recipe.publisher):
            strays.unsized[number] = label_of([cell_at(cells, found.get("name", 0)), *cells])
    numbers = strays.numbers
    lines = [row for row in body.rows if row[0] not in numbers]
    if recipe.totals is False:
        strays.totals = {}
    elif sizes and lines:
        for number, label in _totals(lines, sizes, found, recipe.decimal, sorted(strays.headings)).items():
            # A total over its lines is their heading too.
            is_class = words.mentioned(label, "asset_classes") and not _names_a_total(label)
            (strays.headings if is_class else strays.totals)[number] = label
    elif len(lines) > 1 and body.width > 1 and is_plain_total(last := lines[-1][1]) and not is_date(last[0]):
        # SUM is a ticker too.
        is_line = label_of(last).isupper() and len(filled(last)) >= min(len(filled(cells)) for _, cells in lines[:-1])
        strays.totals |= {} if is_line else {lines[-1][0]: label_of(last)}
    return strays


def _is_lot(cells: list[Cell], found: dict[str, int], *, follows_lots: bool) -> bool:
    """Where its date is not known, a dash stands for it."""
    ticker = text_of(cell_at(cells, found["ticker"]))
    return bool(_LOT.fullmatch(ticker)) or (follows_lots and ticker == "--" and "name" not in found)


def _is_heading(cell: Cell, cells: list[Cell], figure: int | None) -> bool:
    return is_word(cell) and not is_date(cell) and (figure is None or cell_at(cells, figure) == "")


def _totals(
    rows: list[Row], sizes: list[int], found: dict[str, int], decimal: str | None, headings: list[int]
) -> dict[int, str]:
    """A total adds up the lines above it, and says so or fills fewer cells than they do. Neither is enough alone:
    50 is the sum of 20 and 30, and there is a company called Total."""
    sums = [_RunningSum(figures([cell_at(cells, position) for _, cells in rows], decimal)) for position in sizes[:2]]
    usual = median_low(len(present(cells)) for _, cells in rows[:300])
    keys = [found[name] for name in ("portfolio_id", "date") if name in found]
    totals = {} if keys else _leading_totals(rows, sums, usual)
    # After how many lines a run that a total adds up may have begun: the top, a heading, or another total.
    starts, count = [0], 0
    for place, (number, cells) in enumerate(rows):
        if place and bisect_left(headings, number) > bisect_left(headings, rows[place - 1][0]):
            starts.append(count)
        if number in totals:
            starts.append(count)
            continue
        is_last = place == len(rows) - 1
        # A table that names the portfolio on every line is left to the checks, but for its last row.
        is_keyed = bool(keys) and not is_last and all(cell_at(cells, position) != "" for position in keys)
        if count and not is_keyed and not present([cell_at(cells, found.get("isin", len(cells)))]):
            size = next((own for own in sums if own.figures[place]), sums[0])
            is_bare, label = len(present(cells)) < usual, next(filter(_names_a_total, cells[:8]), "")
            if is_bare:
                fewest = 1 if label else 3 if any(map(is_word, cells)) else 2
                openings = {0, *starts[-40:]}
            else:
                # Total Stock Market Index is a fund, and so is whatever has a ticker besides.
                is_short = 0 < len(label.split()) < 4 and sum(map(is_word, cells)) == 1
                fewest = 1 if is_plain_total(cells) else 2 if is_short else 4
                openings = {0, *starts[-40:]} if is_short else {0} if is_last and size.is_out_of_line(place) else set()
            is_called_so = is_plain_total(cells) and (is_bare or (is_last and not label_of(cells).isupper()))
            if is_called_so or any(
                size.adds_up(place, start, is_loose=is_bare) for start in openings if count - start >= fewest
            ):
                totals[number] = label_of(cells)
                starts.append(count)
                continue
        count += 1
        for own in sums:
            own.add(place)
    return totals


def _leading_totals(rows: list[Row], sums: list[_RunningSum], usual: int) -> dict[int, str]:
    """Some lists put a total over its lines: a bare row that adds up the full ones after it, or all of them."""
    is_bare = [len(present(cells)) < usual for _, cells in rows]
    # So is a first row that is called one, or whose weight is the whole.
    is_bare[0] |= is_plain_total(rows[0][1]) or (
        len(rows) > 2 and any(own.figures[0] == whole(own.figures[1:]) for own in sums if own.figures[0])
    )
    totals = {}
    for place in [place for place, bare in enumerate(is_bare) if bare][:500]:
        size = next((own for own in sums if own.figures[place]), sums[0])
        run = list(takewhile(lambda below: not is_bare[below], range(place + 1, len(rows))))
        every = [below for below in range(1, len(rows)) if not is_bare[below]] if place == 0 else []
        if any(
            len(lines) > 1 and size.is_sum(place, sum(size.figures[p] or 0 for p in lines), len(lines), is_loose=True)
            for lines in (run, every)
        ):
            totals[rows[place][0]] = label_of(rows[place][1])
    return totals


def _names_a_total(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and not cell[:1].isdigit()
        and (words.mentions(cell, "rows.total") or words.mentions(cell, "rows.grand_total"))
    )


class _RunningSum:
    def __init__(self, column: list[float | None]) -> None:
        self.figures, self._sums = column, [0.0]
        decimals = max(
            (len(f"{figure:.6f}".rstrip("0").partition(".")[2]) for figure in column[:300] if figure), default=0
        )
        self._rounding = 0.5 * 10**-decimals

    def add(self, place: int) -> None:
        self._sums.append(self._sums[-1] + (self.figures[place] or 0))

    def is_out_of_line(self, place: int) -> bool:
        """A list from small to large may end in a line that is half of it."""
        before = [figure or 0 for figure in self.figures[:place]]
        return before != sorted(before) and not whole(self.figures)

    def adds_up(self, place: int, start: int, *, is_loose: bool) -> bool:
        """Whether a row's figure is the sum of the lines since `start`."""
        return self.is_sum(place, self._sums[-1] - self._sums[start], len(self._sums) - start, is_loose=is_loose)

    def is_sum(self, place: int, total: float, lines: int, *, is_loose: bool) -> bool:
        """Each line may have been rounded."""
        figure = self.figures[place] or 0
        slack = min(self._rounding * lines, 0.01 * abs(figure)) + (2e-4 if is_loose else 1e-9) * abs(figure)
        return bool(figure) and abs(figure - total) <= slack
