"""Numbers as people write them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal

from fundsql.contract.text import Cell
from fundsql.inputs.readers.reading import Percentage

# Missing wherever they stand. The rest could be a ticker or a name, so they are missing only among numbers and dates.
MISSING_TEXT = ("", "-", "--", "---", "–", "—", "n/a", "#n/a", "#n/a n/a", "n.a.", "null", "\\n", "#ref!", "#value!")
MISSING = frozenset(
    (
        *MISSING_TEXT,
        "na",
        "nan",
        "nat",
        "none",
        "nil",
        "<na>",
        ".",
        "..",
        "...",
        "#na",
        "#nv",
        "#div/0!",
        "#num!",
        "#null!",
    )
)

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_CURRENCY = re.compile(r"(?:US|[ACS]|NZ|HK)?\$|[€£¥₹]|(?<![A-Z])(?:USD|EUR|GBP|CHF|JPY|INR|CAD|AUD|Rs\.?)(?![A-Z])")
_SAME_CURRENCY = {"US$": "$", "USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "INR": "₹", "Rs": "₹", "Rs.": "₹"}
_GROUPING_SPACE = re.compile(r"(?<=\d)[ '’\u00a0\u202f\u2009](?=\d{3}(?!\d))")
# Dashes, and the full-width forms of East Asian keyboards.
_TO_ASCII = {0x2212: 45, 0x2013: 45} | {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_SHAPES = {
    mark: re.compile(
        rf"(?:[1-9]\d{{0,2}}(?:{group}\d{{2}})*(?:{group}\d{{3}})+|\d*)(?:{point}\d*)?([eE][-+]?\d+)?", re.ASCII
    )
    for mark, point, group in (("point", r"\.", ","), ("comma", ",", r"\."))
}


def is_missing(cell: Cell) -> bool:
    if isinstance(cell, str):
        return cell.lower() in MISSING
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


def _undress(text: str) -> tuple[str, bool, bool]:
    """The digits and marks, whether it is negative, and whether it has a percent sign."""
    text = _GROUPING_SPACE.sub("", _CURRENCY.sub("", text if text.isascii() else text.translate(_TO_ASCII))).lstrip("'")
    is_percent = text.count("%") == 1
    text = text.replace("%", "", 1).strip()
    if text.startswith("(") and text.endswith(")"):
        return text[1:-1].strip(), True, is_percent
    if text.startswith("-") or text.endswith("-"):
        return (text[1:] if text.startswith("-") else text[:-1]).strip(), True, is_percent
    return text.removeprefix("+"), False, is_percent


def _fits(digits: str, mark: str) -> bool:
    return bool(_SHAPES[mark].fullmatch(digits)) and any(c.isdigit() for c in digits.lower().partition("e")[0])


def decimal_evidence(cells: Iterable[Cell]) -> tuple[str | None, str | None]:
    """The decimal mark that the cells show, and an example of a cell that could be read either way."""
    votes = {"point": 0, "comma": 0}
    doubtful = None
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            digits = _undress(cell)[0]
            fitting = [mark for mark in votes if _fits(digits, mark)]
            if len(fitting) == 1 or (fitting and "," in cell and ("$" in cell or "£" in cell)):
                votes[fitting[0]] += 1
                if votes[fitting[0]] >= 50:
                    break
            elif fitting and ("," in digits or "." in digits):
                doubtful = doubtful if doubtful and "," in doubtful else cell
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None, doubtful


def parse_number(cell: Cell, decimal: str = "point") -> tuple[float, bool]:
    """The value as written, and whether it has a percent sign."""
    if not isinstance(cell, str):
        if isinstance(cell, bool) or not hasattr(cell, "__float__"):
            raise ValueError
        if isinstance(cell, Percentage):
            return float(Decimal(repr(float(cell))).scaleb(2)), True
        return float(cell), False
    if decimal == "point" and _PLAIN.fullmatch(cell):
        return float(cell), False
    digits, is_negative, is_percent = _undress(cell)
    if not _fits(digits, decimal):
        raise ValueError
    value = float(digits.replace(",", "") if decimal == "point" else digits.replace(".", "").replace(",", "."))
    return -value if is_negative else value, is_percent


def has_percent_sign(cell: Cell) -> bool:
    return "%" in cell if isinstance(cell, str) else isinstance(cell, Percentage)


def currency_signs(cells: Iterable[Cell]) -> set[str]:
    signs = {found[0] for cell in cells if isinstance(cell, str) and (found := _CURRENCY.search(cell))}
    return {_SAME_CURRENCY.get(sign, sign) for sign in signs}


def size_of(cell: Cell, mark: str = "point") -> float:
    """The absolute value as written, or 0 for what is no number."""
    for attempt in (mark, "comma"):
        try:
            return abs(parse_number(cell, attempt)[0])
        except (ValueError, OverflowError):
            continue
    return 0


def is_number(cell: Cell) -> bool:
    if isinstance(cell, str):
        return any(_fits(_undress(cell)[0], mark) for mark in _SHAPES)
    return hasattr(cell, "__float__")


def from_percent(value: float) -> float:
    """Moves the decimal point, so that 1.1% is exactly what 0.011 is."""
    text = repr(value)
    return value / 100 if "e" in text or "n" in text else float(f"{text}e-2")
