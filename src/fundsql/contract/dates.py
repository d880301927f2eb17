"""Dates as people write them. A month alone is its last day, and a time or zone never moves the day."""

from __future__ import annotations

import calendar
import datetime as dt
import re
from collections.abc import Iterable

from fundsql.contract.text import Cell, text_of

_MONTH_NAMES = (
    "january januar jän janvier janv enero ene",
    "february februar février févr febrero",
    "march märz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august août agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember décembre diciembre",
)
# Every start of a name, of three letters or more, that belongs to one month only.
_STARTS = [{name[:n] for name in names.split() for n in range(3, len(name) + 1)} for names in _MONTH_NAMES]
_MONTHS = {s: n for n, starts in enumerate(_STARTS, 1) for s in starts if sum(s in other for other in _STARTS) == 1}
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_TIME = re.compile(
    r"(?:t|,? +)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:[a-z]{1,5})?(?:[-+]\d\d:?(?:\d\d)?)?)$"
)
_NUMERIC = re.compile(r"(\d{1,2})([-/. ])(\d{1,2})\2(\d{4}|\d\d)")
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_TWO_DIGIT_YEARS_AHEAD = 5


def _plain(cell: Cell) -> str:
    return _TIME.sub("", _WEEKDAY.sub("", " ".join(text_of(cell).lower().lstrip("'").split())))


def month_named(word: str) -> int | None:
    return _MONTHS.get(word.lower().removesuffix("."))


def _date(year: str, month: int | str, day: str | None, is_future: bool) -> dt.date:
    number = int(year)
    if len(year) == 2:
        latest = dt.date.today().year + (80 if is_future else _TWO_DIGIT_YEARS_AHEAD)
        number = latest - (latest - number) % 100
    return dt.date(number, int(month), int(day) if day else calendar.monthrange(number, int(month))[1])


def parse_date(cell: Cell, order: str = "month_first", *, is_future: bool = False) -> dt.date:
    if isinstance(cell, dt.date):
        return dt.date(cell.year, cell.month, cell.day)
    text = _plain(cell)
    if found := re.fullmatch(r"(\d{4})[-/.m](\d{1,2})(?:[-/.](\d{1,2}))?", text):
        # As a number, 2024.1 could be January or October.
        if "." in text and not found[3] and len(found[2]) == 1:
            raise ValueError
        return _date(found[1], found[2], found[3], is_future)
    if found := re.fullmatch(r"((?:18|19|20|21)\d\d)(\d\d)(\d\d)?", text):
        return _date(found[1], found[2], found[3], is_future)
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", text):
        return _EXCEL_EPOCH + dt.timedelta(days=int(text[:5]))
    if found := _NUMERIC.fullmatch(text):
        day, month = (found[1], found[3]) if order == "day_first" else (found[3], found[1])
        return _date(found[4], month, day, is_future)
    if found := re.fullmatch(r"(\d{1,2})[-/.](\d{4})", text):
        return _date(found[2], found[1], None, is_future)
    return _parse_named_month(text, is_future)


def _parse_named_month(text: str, is_future: bool) -> dt.date:
    if not re.fullmatch(r"[\w ,./'-]+", text):
        raise ValueError
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th)\b", "", text))
    shape = "".join(
        "m" if not part.isdigit() else "y" if len(part) == 4 else "d" if len(part) < 3 else "?" for part in parts
    )
    # The places of the year, the month and the day. 24-Jan is left out: it is a day as often as a year.
    places = {"my": (1, 0), "md": (1, 0), "ym": (0, 1), "dmy": (2, 1, 0), "dmd": (2, 1, 0), "ymd": (0, 1, 2)}
    year, month, *day = (parts[place] for place in (places | {"mdy": (2, 0, 1), "mdd": (2, 0, 1)}).get(shape, ()))
    if len(year) == 1 or month not in _MONTHS:
        raise ValueError
    return _date(year, _MONTHS[month], day[0] if day else None, is_future)


def parse_stated_date(value: object, *, needs_day: bool) -> dt.date:
    """A flag or a setting. It has no column to settle a doubt, so its year is in full and its order is plain."""
    text = _plain(str(value).strip())
    shown, doubtful = order_evidence([text])
    numbers = re.findall(r"\d+", text)
    has_day = len(numbers) + len(re.findall(r"[^\W\d_]{3,}", text)) > 2 or re.fullmatch(r"\d{8}", text)
    if (doubtful and not shown) or not any(len(n) in (4, 6, 8) for n in numbers) or (needs_day and not has_day):
        raise ValueError
    return parse_date(text, shown or "month_first")


def is_date(cell: Cell) -> bool:
    for order in ("month_first", "day_first"):
        try:
            return bool(parse_date(cell, order))
        except ValueError:
            continue
    return False


def order_evidence(cells: Iterable[Cell]) -> tuple[str | None, str | None]:
    """Whether a column has the day or the month first, and an example of a cell that could be read either way."""
    votes = {"day_first": 0, "month_first": 0}
    doubtful = None
    for cell in cells:
        if isinstance(cell, str) and (found := _NUMERIC.fullmatch(_plain(cell))):
            first, second = int(found[1]), int(found[3])
            if (first > 12) != (second > 12):
                votes["day_first" if first > 12 else "month_first"] += 1
            elif first != second and first <= 12:
                doubtful = doubtful or cell
    if any(votes.values()):
        return max(votes, key=votes.__getitem__), doubtful
    # Nobody writes the month first with points.
    return "day_first" if doubtful and "." in doubtful[:3] else None, doubtful


def half_swapped(cells: Iterable[Cell]) -> dt.date | None:
    """A spreadsheet set to the other order swaps the dates that it can, and leaves those after the 12th as text."""
    typed, texts = [], []
    for cell in cells:
        if isinstance(cell, dt.date):
            typed.append(cell)
        elif isinstance(cell, str) and (found := _NUMERIC.fullmatch(_plain(cell))):
            texts.append(max(int(found[1]), int(found[3])))
    if not texts or min(texts) <= 12 or any(day.day > 12 for day in typed):
        return None
    return next((day for day in typed if day.day != day.month), None)


def may_be_year_first(cells: Iterable[Cell], order: str) -> bool:
    """24/01/31, 24/02/29 and 24/03/31 are a quarter with the year first, and span years otherwise."""
    as_ordered, year_first = [], []
    for cell in cells:
        if not is_date(cell):
            continue
        found = _NUMERIC.fullmatch(_plain(cell))
        if not found or len(found[1]) != 2 or len(found[4]) != 2:
            return False
        try:
            as_ordered.append(parse_date(cell, order))
            year_first.append(_date(found[1], found[3], found[4], is_future=False))
        except ValueError:
            return False
    return len(year_first) > 1 and max(year_first) - min(year_first) < (max(as_ordered) - min(as_ordered)) / 2
