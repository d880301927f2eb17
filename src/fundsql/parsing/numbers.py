"""Numbers as people write them."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache

from fundsql.parsing.cells import Cell, Percentage

# These mean missing in any column. The rest could be a ticker or a name, so they are missing only among numbers and
# dates.
MISSING_TEXT = ("", "-", "--", "---", "–", "—", "n/a", "#n/a", "#n/a n/a", "n.a.", "null", "\\n", "#ref!", "#value!")
_MISSING_FIGURE = re.compile(
    r"na[nt]?|none|nil|<na>|n[./]?d\.?|n\.a|k\.a\.|\.{1,3}|\*{4,}|#(na|nv|div/0!|num!|null!|n/a .*)|\$ ?-+|-+ ?%",
    re.IGNORECASE,
)

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_WITH_POINT = re.compile(r"-?(0\.\d+|\d+\.(\d\d?|\d{4,}))", re.ASCII)
_CURRENCY = re.compile(
    r"(?:US|[ACRS]|NZ|HK)?\$|[€£¥₹]|(?<![A-Z])(?:USD|EUR|GBP|CHF|JPY|INR|CAD|AUD|SEK|NOK|DKK|PLN|HKD|Rs\.?)(?![A-Z])"
)
_SIZE = re.compile(r"(?<=\d) ?(k|m|mm|mn|mln|mio\.?|million|b|bn|mrd\.?|billion|t|tn|trillion)$", re.IGNORECASE)
_POWERS = {"k": 3, "m": 6, "b": 9, "mrd": 9, "t": 12}
_SAME_CURRENCY = {"US$": "$", "USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥", "INR": "₹", "Rs": "₹", "Rs.": "₹"}
# Several currencies share $, ¥ and Rs, so those have no code.
_CODES = {"£": "GBP", "€": "EUR", "₹": "INR", "R$": "BRL"}
_CODES |= {"US$": "USD", "A$": "AUD", "C$": "CAD", "S$": "SGD", "NZ$": "NZD", "HK$": "HKD"}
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
        return _is_missing_text(cell)
    return cell is None or (isinstance(cell, float) and math.isnan(cell))


@lru_cache(maxsize=2**16)
def _is_missing_text(cell: str) -> bool:
    return (text := unwrapped(cell)).lower() in MISSING_TEXT or bool(_MISSING_FIGURE.fullmatch(text))


def unwrapped(text: str) -> str:
    """Spreadsheets keep a cell as it was written by wrapping it: ="007"."""
    return text[2:-1].strip() if text.startswith('="') and text.endswith('"') else text


def _strip_formatting(text: str) -> tuple[str, bool, bool]:
    """The digits and marks, whether it is negative, and whether it has a percent sign."""
    text = unwrapped(text if text.isascii() else text.translate(_TO_ASCII))
    text = _GROUPING_SPACE.sub("", _CURRENCY.sub("", text)).lstrip("'")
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
    ambiguous = None
    for cell in cells:
        if isinstance(cell, str) and ("," in cell or "." in cell):
            is_plain = _WITH_POINT.fullmatch(cell)
            digits = cell if is_plain else _SIZE.sub("", _strip_formatting(cell)[0])
            fitting = ["point"] if is_plain else [mark for mark in votes if _fits(digits, mark)]
            if len(fitting) == 1 or (fitting and "," in cell and ("$" in cell or "£" in cell)):
                votes[fitting[0]] += 1
                if votes[fitting[0]] >= 50:
                    break
            elif fitting and ("," in digits or "." in digits):
                ambiguous = ambiguous if ambiguous and "," in ambiguous else cell
    return max(votes, key=votes.__getitem__) if any(votes.values()) else None, ambiguous


def parse_number(cell: Cell, decimal: str = "point", *, is_amount: bool = False) -> tuple[float, bool]:
    """The value as written, and whether it has a percent sign. An amount may end in its size, as $3.4B does."""
    if not isinstance(cell, str):
        if isinstance(cell, bool) or not hasattr(cell, "__float__"):
            raise ValueError
        if isinstance(cell, Percentage):
            return float(Decimal(repr(float(cell))).scaleb(2)), True
        return float(cell), False
    if decimal == "point" and _PLAIN.fullmatch(cell):
        return float(cell), False
    digits, is_negative, is_percent = _strip_formatting(cell)
    if is_amount and (size := _SIZE.search(digits)):
        digits = f"{digits[: size.start()]}e{_POWERS.get(size[1][:3].lower(), _POWERS[size[1][0].lower()])}"
    if not _fits(digits, decimal):
        raise ValueError
    value = float(digits.replace(",", "") if decimal == "point" else digits.replace(".", "").replace(",", "."))
    return -value if is_negative else value, is_percent


def has_percent_sign(cell: Cell) -> bool:
    return "%" in cell if isinstance(cell, str) else isinstance(cell, Percentage)


def currency_signs(cells: Iterable[Cell]) -> set[str]:
    signs = {found[0] for cell in cells if isinstance(cell, str) and (found := _CURRENCY.search(cell))}
    return {_SAME_CURRENCY.get(sign, sign) for sign in signs}


def currency_of(cell: Cell) -> str | None:
    """The code of the currency that it names, or else its sign, such as $."""
    found = _CURRENCY.search(cell) if isinstance(cell, str) else None
    return _CODES.get(found[0], found[0]) if found else None


def is_rounded(cell: Cell) -> bool:
    return isinstance(cell, str) and bool(_SIZE.search(_strip_formatting(cell)[0]))


def figures(cells: list[Cell], decimal: str | None = None) -> list[float | None]:
    """A column's values as evidence: None for anything that is not a number, and 5 for 5%."""
    mark = decimal if decimal in _SHAPES else decimal_evidence(cells)[0] or "point"

    def figure(cell: Cell) -> float | None:
        try:
            value = parse_number(cell, mark, is_amount=True)[0]
        except (ValueError, OverflowError):
            return None
        return value if abs(value) < 1e100 else None

    return [None if cell == "" else figure(cell) for cell in cells]


def typical_fraction(cells: list[Cell], decimal: str | None = None) -> float | None:
    """The median size of the figures without a % sign, if they are too small to be percent."""
    sizes = sorted(abs(value) for value in figures([c for c in cells if not has_percent_sign(c)], decimal) if value)
    return median if sizes and sizes[-1] <= 1 and (median := sizes[(len(sizes) - 1) // 2]) < 0.1 else None


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return hasattr(cell, "__float__")
    return _is_number_text(cell)


@lru_cache(maxsize=2**16)
def _is_number_text(cell: str) -> bool:
    if _PLAIN.fullmatch(cell):
        return True
    digits = _strip_formatting(cell)[0] if any(map(str.isdigit, cell[:12])) else ""
    if _CURRENCY.search(cell) or "." in digits or "," in digits:
        # 3M is a company and a term, but $3M and 3.1M are amounts.
        digits = _SIZE.sub("", digits)
    return any(_fits(digits, mark) for mark in _SHAPES)


def from_percent(value: float) -> float:
    """Moves the decimal point, so that 1.1% is exactly what 0.011 is."""
    text = repr(value)
    return value / 100 if "e" in text or "n" in text else float(f"{text}e-2")
