"""Dates as people write them. A month alone is its last day, and a time moves the day only if a zone is named."""

from __future__ import annotations

import calendar
import datetime as dt
import re
import zoneinfo
from collections.abc import Iterable
from contextlib import suppress
from functools import cache, lru_cache
from itertools import pairwise
from statistics import median

from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of

_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? +|, ?(mon|tue|wed|thu|fri|sat|sun)[a-z]*$")
_TIME = re.compile(
    r"(?:t|,? +)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[ap]m)?(?: ?(?:[a-z]{1,5})?(?:[-+]\d\d:?(?:\d\d)?)?)$"
)
_OFFSET = re.compile(r"\d:\d\d.*(Z|[-+]\d\d:?(\d\d)?)$")
_NUMERIC = re.compile(r"(\d{1,2})([-/. ])(\d{1,2})\2(\d{4}|\d\d)")
# Japan's ministries count years from the start of an era: R7.2.28 is in 2025.
_ERAS = {"s": 1925, "h": 1988, "r": 2018}
_ERA_YEAR = re.compile(r"^([shr])(\d\d?)(?=\.\d\d?\.\d\d?$)")
_EXCEL_EPOCH = dt.date(1899, 12, 30)
_TWO_DIGIT_YEARS_AHEAD = 5
# Forms that no single cell settles.
_PATTERNS = ("%d%m%Y", "%m%d%Y", "%y%m%d", "%d%m%y", "%m%d%y", "%y/%m/%d", "%y-%m-%d", "%Y-%d-%m", "%y-%b")


def _plain(cell: Cell) -> str:
    text = _TIME.sub("", _WEEKDAY.sub("", " ".join(text_of(cell).lower().lstrip("'").rstrip("*").split())))
    return text if text.isascii() else re.sub("[年月]", "-", text).rstrip("-日")


@cache
def _months() -> dict[str, int]:
    starts = [{name[:n] for name in names for n in range(3, len(name) + 1)} for names in words.month_names()]
    return {s: n for n, own in enumerate(starts, 1) for s in own if sum(s in other for other in starts) == 1}


def month_named(word: str) -> int | None:
    return _months().get(words.plain(word))


def _date(year: str, month: int | str, day: str | None, is_future: bool) -> dt.date:
    number = int(year)
    if len(year) == 2:
        latest = dt.date.today().year + (80 if is_future else _TWO_DIGIT_YEARS_AHEAD)
        number = latest - (latest - number) % 100
    return dt.date(number, int(month), int(day) if day else calendar.monthrange(number, int(month))[1])


def parse_date(cell: Cell, order: str = "month_first", *, is_future: bool = False, zone: str | None = None) -> dt.date:
    """`order` is day_first, month_first, year_first, or a pattern for strptime."""
    if zone and _OFFSET.search(str(cell)):
        return dt.datetime.fromisoformat(str(cell)).astimezone(zoneinfo.ZoneInfo(zone)).date()
    if isinstance(cell, dt.date):
        return dt.date(cell.year, cell.month, cell.day)
    if "%" in order:
        day = dt.datetime.strptime(text_of(cell), order).date()
        return day if re.search("%[dj]", order) else _date(str(day.year), day.month, None, is_future)
    text = _ERA_YEAR.sub(lambda era: str(_ERAS[era[1]] + int(era[2])), _plain(cell))
    if found := re.fullmatch(r"(\d{4})(?:[-/.m]|-m)(\d{1,2})(?:[-/.](\d{1,2}))?", text):
        # As a number, 2024.1 could be January or October.
        if "." in text and not found[3] and len(found[2]) == 1:
            raise ValueError
        return _date(found[1], found[2], found[3], is_future)
    if found := re.fullmatch(r"((?:18|19|20|21)\d\d)(\d\d)(\d\d)?", text):
        return _date(found[1], found[2], found[3], is_future)
    if re.fullmatch(r"[1-7]\d{4}([.,]\d+)?", text):
        return _EXCEL_EPOCH + dt.timedelta(days=int(text[:5]))
    if found := _NUMERIC.fullmatch(text):
        places = {"day_first": (4, 3, 1), "month_first": (4, 1, 3), "year_first": (1, 3, 4)}[order]
        return _date(found[places[0]], found[places[1]], found[places[2]], is_future)
    if found := re.fullmatch(r"(\d{1,2})[-/.](\d{4})", text):
        return _date(found[2], found[1], None, is_future)
    return _parse_named_month(text, is_future)


def _parse_named_month(text: str, is_future: bool) -> dt.date:
    if not re.fullmatch(r"[\w ,./'-]+", text):
        raise ValueError
    parts = re.findall(r"\d+|[^\W\d]+", re.sub(r"(?<=\d)(st|nd|rd|th|er)\b| de ", " ", text))
    shape = "".join(
        "m" if not part.isdigit() else "y" if len(part) == 4 else "d" if len(part) < 3 else "?" for part in parts
    )
    # The places of the year, the month and the day. 24-Jan is left out: it is a day as often as a year.
    places = {"my": (1, 0), "md": (1, 0), "ym": (0, 1), "dmy": (2, 1, 0), "dmd": (2, 1, 0), "ymd": (0, 1, 2)}
    year, month, *day = (parts[place] for place in (places | {"mdy": (2, 0, 1), "mdd": (2, 0, 1)}).get(shape, ()))
    if len(year) == 1 or not (number := month_named(month)):
        raise ValueError
    return _date(year, number, day[0] if day else None, is_future)


def is_month(text: str) -> bool:
    """Whether a date is written without its day."""
    parts = re.findall(r"\d+|[^\W\d_]{3,}", text)
    return len(parts) == 2 or re.fullmatch(r"\d{6}", text) is not None


def parse_stated_date(value: object, *, needs_day: bool) -> dt.date:
    """Parses a date from a flag or a setting.

    With no column to compare, it needs a four-digit year and an unambiguous order.
    """
    text = _plain(str(value).strip())
    shown, ambiguous = order_evidence([text])
    numbers = re.findall(r"\d+", text)
    has_day = len(numbers) + len(re.findall(r"[^\W\d_]{3,}", text)) > 2 or re.fullmatch(r"\d{8}", text)
    if (ambiguous and not shown) or not any(len(n) in (4, 6, 8) for n in numbers) or (needs_day and not has_day):
        raise ValueError
    return parse_date(text, shown or "month_first")


@lru_cache(maxsize=2**16, typed=True)
def is_date(cell: Cell, order: str | None = None) -> bool:
    for attempt in ("month_first", "day_first", *([order] if order and order != "auto" else [])):
        try:
            return bool(parse_date(cell, attempt))
        except (ValueError, OverflowError):
            continue
    return False


def order_evidence(cells: Iterable[Cell]) -> tuple[str | None, str | None]:
    """Whether a column has the day or the month first, and an example of a cell that could be read either way."""
    votes = {"day_first": 0, "month_first": 0}
    ambiguous = None
    pairs = set()
    for cell in cells:
        if isinstance(cell, str) and (found := _NUMERIC.fullmatch(_plain(cell))):
            first, second = int(found[1]), int(found[3])
            pairs.add((first, second, found[4]))
            if (first > 12) != (second > 12):
                votes["day_first" if first > 12 else "month_first"] += 1
            elif first != second and first <= 12:
                ambiguous = ambiguous or cell
    if any(votes.values()):
        return max(votes, key=votes.__getitem__), ambiguous
    for order, day in (("day_first", 0), ("month_first", 1)):
        # Each month's 1st, over several years: read the other way, it would be only the first days of each January.
        if {pair[day] for pair in pairs} == {1} and len({pair[2] for pair in pairs}) > 1 and len(pairs) > 12:
            return order, ambiguous
    # Dates written with dots always have the day first.
    return "day_first" if ambiguous and "." in ambiguous[:3] else None, ambiguous


def steady_pattern(cells: list[str]) -> str | None:
    """The one unusual pattern under which the cells are days or months that follow one another."""
    texts = [text for text in dict.fromkeys(cells) if text[:1].isdecimal() and 5 < len(text) < 11]
    # 201001 to 201212 are months, although they could be days of 2020.
    if len(texts) <= max(12, len(set(cells)) / 2) or all(text.isdecimal() and is_date(text) for text in texts):
        return None
    fitting = []
    for pattern in _PATTERNS:
        with suppress(ValueError):
            days = [dt.datetime.strptime(text, pattern) for text in texts]
            steps = [(later - earlier).days for earlier, later in pairwise(days)]
            fitting += [pattern] if min(steps) * max(steps) > 0 and abs(median(steps)) <= 31 else []
    return fitting[0] if len(fitting) == 1 else None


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
