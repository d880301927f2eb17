"""What columns of figures show of themselves, in any language."""

from __future__ import annotations

import re
from itertools import combinations, pairwise
from statistics import median

Figures = list[float | None]
_FEWEST_BARS = 8


def bars(columns: dict[int, Figures]) -> tuple[int, int] | None:
    """The open and the close of one security, in either order: a low is never above them, and a high never below."""
    usable = [
        p
        for p, column in columns.items()
        if sum(bool(v and v > 0) for v in column) >= max(_FEWEST_BARS, 0.7 * len(column))
    ]
    for four in combinations(usable[:9], 4):
        rows = [[v or 0 for v in row] for row in zip(*(columns[p][:120] for p in four), strict=True) if all(row)]
        if len(rows) < _FEWEST_BARS:
            continue
        low, one, other, high = sorted(range(4), key=lambda place: sum(row[place] for row in rows))
        inside = sum(row[low] <= min(row) and row[high] >= max(row) and row[low] > 0.6 * row[high] for row in rows)
        # Share classes of one fund keep their order too, but an open and a close change places.
        crossings = sum((a[one] > a[other]) != (b[one] > b[other]) for a, b in pairwise(rows))
        pair = four[one], four[other]
        if inside >= 0.97 * len(rows) and (
            crossings >= 0.2 * len(rows)
            or (crossings > 1 and any(closing(pair, columns, is_newest_first=way) is not None for way in (True, False)))
        ):
            return pair
    return None


def closing(pair: tuple[int, int], columns: dict[int, Figures], *, is_newest_first: bool) -> int | None:
    """The close is the one near which the other opens next."""

    def gap(close: int, opening: int) -> float:
        rows = list(zip(columns[close], columns[opening], strict=True))[:: -1 if is_newest_first else 1]
        return median([abs(b[1] / a[0] - 1) for a, b in pairwise(rows) if a[0] and b[1]] or [1])

    return next(
        (close for close, opening in (pair, pair[::-1]) if 1.7 * gap(close, opening) < gap(opening, close)), None
    )


def is_adjusted(column: Figures, close: Figures) -> bool:
    """It keeps a ratio to the close that moves only now and then."""
    ratios = [a / b for a, b in zip(column, close, strict=True) if a and b]
    steady = sum(abs(a / b - 1) < 2e-4 for a, b in pairwise(ratios))
    return len(ratios) >= _FEWEST_BARS and steady > 0.6 * len(ratios) and max(ratios) > 1.001 * min(ratios) > 0


def is_level(column: Figures) -> bool:
    """Positive, and near the figure before, as prices are and returns and volumes are not."""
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


def is_count(column: Figures) -> bool:
    """1, 2, 3: the numbers of its rows."""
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
