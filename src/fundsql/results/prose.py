"""Figures and users' text as people read them, in the terminal and in reports."""

from __future__ import annotations

import datetime as dt
import re
import textwrap
from typing import Any

from fundsql.contract.attributes import ATTRIBUTES

WIDTH = 80
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_SHARE_STATISTICS = {column.name for column in ATTRIBUTES if column.type in ("fraction", "boolean")}


class Shown(str):
    """A figure as text that keeps its value, so that a workbook can hold the number under Excel's `pattern`."""

    __slots__ = ("pattern", "value")
    value: float | dt.date
    pattern: str


def shown(text: str, value: float | dt.date, pattern: str) -> Shown:
    own = Shown(text)
    own.value, own.pattern = value, pattern
    return own


def plain(text: object) -> str:
    """Text that cannot move the cursor, change colors or reorder the text beside it."""
    return _CONTROL.sub(lambda found: " " if found[0].isspace() else repr(found[0])[1:-1], str(text))


def paragraph(text: str, indent: str = "", first: str | None = None) -> str:
    opening = indent if first is None else first
    return textwrap.fill(
        plain(text),
        WIDTH,
        initial_indent=opening,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def percent(value: float | None, places: int = 2) -> str:
    decimals = "." + "0" * places if places else ""
    return "" if value is None else shown(f"{value:z,.{places}%}", value, f"#,##0{decimals}%")


def whole(value: float | None) -> str:
    return "" if value is None else shown(f"{value:z,.0f}", value, "#,##0")


def number(value: float | None) -> str:
    return whole(value) if value is None or abs(value) >= 10_000 else shown(f"{value:z.2f}", value, "0.00")


def points(difference: float) -> str:
    size = abs(100 * difference)
    return ("under 0.01" if size < 0.005 else f"{size:.2f}") + " percentage points"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def stars(count: int | None) -> str:
    return "no stars" if count is None else counted(count, "star")


def month(day: dt.date) -> str:
    return f"{day:%Y-%m}"


def window(months: int) -> str:
    return counted(months // 12, "year") if months % 12 == 0 else counted(months, "month")


def figure(value: Any, type_: str | None) -> str:
    """A value of a result column, by the column's declared type."""
    if value is None:
        return ""
    if isinstance(value, float):
        return percent(value) if type_ == "fraction" else number(value) if type_ == "number" else f"{value:z.10g}"
    return shown(str(value), value, "0") if type(value) is int else plain(value)


def statistic(name: str, value: float | None) -> str:
    if name == "market_cap" and value and value >= 1e6:
        size, word, commas = (1e9, "billion", ",,,") if value >= 1e9 else (1e6, "million", ",,")
        return shown(f"{value / size:,.2f} {word}", value, f'#,##0.00{commas}" {word}"')
    return percent(value) if name in _SHARE_STATISTICS else number(value)


def text_table(header: list[str], rows: list[list[str]]) -> str:
    cells = [[plain(cell) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    return "\n".join(
        f"  {label:{widths[0]}}" + "".join(f"{cell:>{width + 3}}" for cell, width in zip(rest, widths[1:], strict=True))
        for label, *rest in cells
    )
