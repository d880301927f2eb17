"""Evidence from the figures in a column, which does not depend on the language of the headers."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import combinations, dropwhile, pairwise, permutations
from operator import not_
from statistics import median, pstdev

Figures = list[float | None]
_FEWEST_BARS = 8
# In percent.
HIGHEST_RATE = 200


class Sample:
    """Some figures of each series of a table, in the order of its rows."""

    def __init__(self, columns: list[Figures], *, is_daily: bool = False) -> None:
        self.is_daily = is_daily
        given = ([value for value in column if value is not None] for column in columns)
        self.series = [own for own in given if len(own) > 2]
        self.values = [value for own in self.series for value in own]
        self.size = median(map(abs, self.values or [0]))

    @property
    def decimals(self) -> int:
        return most_decimals(self.values)

    @property
    def is_signed(self) -> bool:
        turns = [(a > 0) != (b > 0) for own in self.series for a, b in pairwise(own) if a and b]
        return sum(turns) > 0.15 * len(turns) and self.size < 15

    @property
    def are_levels(self) -> bool:
        """Some publishers write 0 for the days before a series starts and after it ends."""
        return bool(self.series) and all(is_level(_between_zeros(own)) for own in self.series)

    @property
    def is_persistent(self) -> bool:
        """Most series move little against their size or, as a rate near zero does, against their range."""
        steps = [(median(abs(b - a) for a, b in pairwise(own)), own) for own in self.series]
        return 2 * sum(step <= max(0.12 * abs(median(own)), 0.25 * pstdev(own)) for step, own in steps) > len(steps)

    @property
    def may_be_yields(self) -> bool:
        """Whether they could be annual yields in percent.

        A bill's monthly return is also called a rate, but is far smaller.
        """
        # Whole numbers may be the volumes beside a rate.
        has_levels = any(median(own) >= HIGHEST_RATE and most_decimals(own) for own in self.series)
        return min(self.values) > -5 and max(self.values) > 1.5 and self.size < 100 and not has_levels


def _between_zeros(values: list[float]) -> list[float]:
    return list(dropwhile(not_, reversed(list(dropwhile(not_, reversed(values))))))


def most_decimals(values: Iterable[float | None]) -> int:
    return max((len(f"{value:.6f}".rstrip("0").partition(".")[2]) for value in values if value), default=0)


def bars(columns: dict[int, Figures]) -> tuple[int, int] | None:
    """The open and the close of one security, in either order: a low is never above them, and a high never below."""
    positive = {p: sum(value > 0 for value in column if value) for p, column in columns.items()}
    usable = [p for p, count in positive.items() if count >= max(_FEWEST_BARS, 0.7 * len(columns[p]))]
    pairs = (_enclosed_pair(four, columns) for four in combinations(usable[:9], 4))
    return next((pair for pair in pairs if pair and _cross_often(pair, columns)), None)


def _enclosed_pair(four: tuple[int, ...], columns: dict[int, Figures]) -> tuple[int, int] | None:
    rows = [list(filter(None, row)) for row in zip(*(columns[p][:120] for p in four), strict=True) if all(row)]
    low, one, other, high = sorted(range(4), key=lambda place: sum(row[place] for row in rows))
    inside = sum(row[low] <= min(row) and row[high] >= max(row) and row[low] > 0.6 * row[high] for row in rows)
    return (four[one], four[other]) if len(rows) >= _FEWEST_BARS and inside >= 0.97 * len(rows) else None


def _cross_often(pair: tuple[int, int], columns: dict[int, Figures]) -> bool:
    """Share classes of one fund keep their order, but an open and a close do not."""
    above = [a > b for a, b in zip(columns[pair[0]][:120], columns[pair[1]], strict=False) if a and b]
    crossings = sum(a != b for a, b in pairwise(above))
    if crossings >= 0.2 * len(above):
        return True
    return crossings > 1 and any(closing(pair, columns, is_newest_first=way) is not None for way in (True, False))


def closing(pair: tuple[int, int], columns: dict[int, Figures], *, is_newest_first: bool) -> int | None:
    """Which of the pair is the close: the one that is near the other column's value on the next day."""

    def gap(close: int, opening: int) -> float:
        rows = list(zip(columns[close], columns[opening], strict=True))[:: -1 if is_newest_first else 1]
        return median([abs(b[1] / a[0] - 1) for a, b in pairwise(rows) if a[0] and b[1]] or [1])

    return next(
        (close for close, opening in (pair, pair[::-1]) if 1.7 * gap(close, opening) < gap(opening, close)), None
    )


def is_adjusted(column: Figures, close: Figures) -> bool:
    """Whether the column is an adjusted close: its ratio to the close changes only occasionally."""
    ratios = [a / b for a, b in zip(column, close, strict=True) if a and b]
    steady = sum(abs(a / b - 1) < 2e-4 for a, b in pairwise(ratios))
    return len(ratios) >= _FEWEST_BARS and steady > 0.6 * len(ratios) and max(ratios) > 1.001 * min(ratios) > 0


def is_level(column: Sequence[float | None]) -> bool:
    """Whether the values are positive and each is near the previous one. Prices are; returns and volumes are not."""
    values = [value for value in column if value is not None]
    return len(values) > 2 and min(values) > 0 and median(abs(b / a - 1) for a, b in pairwise(values)) < 0.12


def is_change_of(column: Figures, level: Figures) -> bool:
    """Its signs follow the level's moves, read in one direction or the other."""
    rows = [(c, v) for c, v in zip(column, level, strict=False) if c is not None and v]
    for ordered in (rows, rows[::-1]):
        agreed = [(b[0] > 0) == (b[1] > a[1]) for a, b in pairwise(ordered) if b[0] and a[1] != b[1]]
        if len(agreed) >= _FEWEST_BARS and sum(agreed) >= 0.9 * len(agreed) and any(c < 0 for c, _ in rows):
            return True
    return False


def returns_of(level: Figures) -> Figures:
    return [b / a - 1 if a and b else None for a, b in pairwise(level)]


def share_explained(returns: Figures, level: Figures) -> float:
    """How many of its figures are the level's returns, as fractions or in percent, with the rows in either order."""
    shares = [0.0]
    for step in (1, -1):
        rows = zip(returns[::step][1:], returns_of(level[::step]), strict=False)
        moves = [(given, move) for given, move in rows if given and move is not None]
        for scale in (1, 100) if len(moves) >= _FEWEST_BARS else ():
            # Both may have been rounded.
            fits = sum(abs(given / scale - move) <= 1.5e-4 + 0.01 * abs(move) for given, move in moves)
            shares.append(fits / len(moves))
    return max(shares)


def price_of_units(columns: dict[int, Figures]) -> int | None:
    """The column that, times a larger number of units, gives a third: a fund's net assets."""
    for three in permutations(list(columns)[:8], 3):
        rows = [list(filter(None, row)) for row in zip(*(columns[p][:20] for p in three), strict=True) if all(row)]
        is_product = all(price < units and abs(price * units / assets - 1) < 1e-3 for price, units, assets in rows)
        if is_product and len({row[0] for row in rows}) >= _FEWEST_BARS:
            return three[0]
    return None


def is_sum_of(total: Figures, one: Figures, other: Figures) -> bool:
    """Whether `total` is about the sum of the other two. The tolerance allows for compounding."""
    rows = [(t, a, b) for t, a, b in zip(total, one, other, strict=True) if t and a and b]
    return len(rows) > 2 and sum(abs(t - a - b) for t, a, b in rows) < 0.05 * sum(abs(b) for *_, b in rows)


def is_count(column: Figures) -> bool:
    """Whether the column just numbers the rows: 1, 2, 3."""
    return len(column) > 5 and column[0] in (0, 1) and all(a is not None and b == a + 1 for a, b in pairwise(column))


def whole(column: Figures, slack: float = 0.03) -> int | None:
    """1 or 100, if that is what it adds up to."""
    total = sum(value or 0 for value in column)
    return next((whole for whole in (1, 100) if abs(total / whole - 1) < slack), None)


def in_fixed_ratio(values: Figures, weights: Figures) -> bool:
    pairs = [(value, weight) for value, weight in zip(values, weights, strict=False) if value and weight]
    if len({weight for _, weight in pairs}) < 3:
        return False
    ratio = sum(abs(weight) for _, weight in pairs) / sum(abs(value) for value, _ in pairs)
    return sum(abs(value * ratio - weight) for value, weight in pairs) < 0.02 * sum(abs(weight) for _, weight in pairs)


def is_isin(text: str) -> bool:
    if not re.fullmatch(r"[A-Z]{2}[A-Z0-9]{9}[0-9]", text):
        return False
    digits = [int(digit) for character in text for digit in str(int(character, 36))][::-1]
    return sum(sum(divmod(digit * (1 + place % 2), 10)) for place, digit in enumerate(digits)) % 10 == 0


def is_cusip(text: str) -> bool:
    if not re.fullmatch(r"[A-Z0-9]{8}[0-9]", text):
        return False
    return sum(sum(divmod(int(character, 36) * (1 + place % 2), 10)) for place, character in enumerate(text)) % 10 == 0
