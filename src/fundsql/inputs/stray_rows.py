"""The rows of a body that are no lines of its table: repeated headers, headings and totals."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import dataclass, field
from itertools import takewhile
from statistics import median_low

from fundsql.contract import words
from fundsql.contract.dates import is_date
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
    table = recipe.target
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
            # A total over its lines is their heading too.
            classes = {
                n: label
                for n, label in strays.totals.items()
                if words.mentioned(label, "asset_classes") and not _names_a_total(label)
            }
            strays.headings |= classes
            strays.totals = {n: label for n, label in strays.totals.items() if n not in classes}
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
            is_bare, is_named = len(present(cells)) < usual, any(map(_names_a_total, cells[:8]))
            fewest = 1 if is_named else 3 if any(map(is_word, cells)) else 2
            size = next((own for own in sums if own.figures[place]), sums[0])
            runs = (start for start in {0, *starts[-40:]} if count - start >= fewest and (is_named or is_bare))
            is_called_so = is_plain_total(cells) and (is_bare or (is_last and not label_of(cells).isupper()))
            if is_called_so or any(size.adds_up(place, start, is_loose=is_bare) for start in runs):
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

    def adds_up(self, place: int, start: int, *, is_loose: bool) -> bool:
        """Whether a row's figure is the sum of the lines since `start`."""
        return self.is_sum(place, self._sums[-1] - self._sums[start], len(self._sums) - start, is_loose=is_loose)

    def is_sum(self, place: int, total: float, lines: int, *, is_loose: bool) -> bool:
        """Each line may have been rounded."""
        figure = self.figures[place] or 0
        slack = min(self._rounding * lines, 0.01 * abs(figure)) + (2e-4 if is_loose else 1e-9) * abs(figure)
        return bool(figure) and abs(figure - total) <= slack
