"""What a file says of itself, in the rows above its table and in its name."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterator
from itertools import pairwise

from fundsql.contract import words
from fundsql.contract.dates import is_date, order_evidence, parse_date
from fundsql.contract.errors import InputError
from fundsql.contract.text import text_of
from fundsql.inputs.opening.grid import Row, filled, spell

_DATE = re.compile(
    r"(?<![\d/.-])(?=(\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)|20[0-3]\d[01]\d[0-3]\d"
    r"|\d\d?(?:st|nd|rd|th)?[-/. ]*[^\W\d]{3,}\.?[-/., ]*(?:\d{4}|\d\d)"
    r"|\b[^\W\d]{3,}\.?[- ]\d\d?(?:st|nd|rd|th)?(?:,? |,|-)\d{4})(?!\d))"
)
_TICKER_IN_NAME = re.compile(r"(?<![A-Za-z0-9])([A-Z][A-Z0-9]{1,5})[ _-](?i:holdings)")
# A title is short. A disclaimer mentions everything.
_LONGEST_TITLE = 100


class Titles:
    def __init__(self, rows: list[Row]) -> None:
        self._rows = [[" ".join(spell(cell).split()) for cell in filled(cells[:60])] for _, cells in rows]
        self.lines = [" ".join(cells) for cells in self._rows]

    def say(self, topic: str, longest: int = _LONGEST_TITLE) -> bool:
        return any(words.mentions(line, f"titles.{topic}") for line in self.lines if len(line) <= longest)

    def say_percent(self) -> bool:
        """A unit, and not a figure such as a fee of 0.5%."""
        unfigured = (re.sub(r"\d\s*%", "", line) for line in self.lines if len(line) <= 2 * _LONGEST_TITLE)
        return any(
            words.mentions(line, "titles.percent") for line in unfigured if not re.search(r"(?i)% ?(ch|of)", line)
        )

    def value_of(self, topic: str) -> str | None:
        """From a line such as Currency: USD."""
        for cells in self._rows:
            for key, value in pairwise(part.strip() for cell in cells for part in cell.split(":", 1) if part.strip()):
                if words.plain(key) in words.phrases(f"titles.{topic}") or (
                    topic == "currency" and words.mentions(key, "titles.currency")
                ):
                    return value
        return None

    def fund(self) -> str | None:
        """Its ticker or name, if that is labelled; else a title that is plainly a fund's name."""
        titles = (cell for cells in self._rows if len(cells) < 3 for cell in cells if len(cell) <= _LONGEST_TITLE)
        named = next(
            (
                title
                for title in titles
                if re.search(r"^\w+ .*\b(Fund|ETF|UCITS|Trust)\b", title) and not any(_dates_in(title))
            ),
            None,
        )
        return self.value_of("fund_ticker") or self.value_of("fund") or named

    def currency(self) -> str | None:
        code = self.value_of("currency") or ""
        return code if code.isupper() and code.lower() in words.phrases("currencies") else None

    def day(self, name: str, order: str | None, fallback: str | None) -> dt.date | None:
        """The date that is labelled as the table's, or else the only one."""
        dated = [(line[:start], text) for line in self.lines for start, text in _dates_in(line)]
        own = [(label, text) for label, text in dated if not words.mentions(label[-40:], "titles.other_date")]
        labelled = [text for label, text in own if words.mentions(label[-40:], "titles.as_of")]
        texts = labelled[:1] or list(dict.fromkeys(text for _, text in own))
        if len(texts) != 1:
            return None
        shown, doubtful = order_evidence(texts)
        order = order or shown or order_evidence(text for _, text in dated)[0] or fallback
        if doubtful and not order:
            raise InputError(
                f"{name}: its date, '{doubtful}', is ambiguous. Add --set input.dates=day_first or month_first."
            )
        try:
            return parse_date(texts[0], order if order and doubtful and "%" not in order else shown or "month_first")
        except ValueError:
            return None


def _dates_in(text: str) -> Iterator[tuple[int, str]]:
    end = 0
    for found in _DATE.finditer(text):
        if found.start() >= end and is_date(found[1]):
            end = found.start() + len(found[1])
            yield found.start(), found[1]


def day_in_name(stem: str) -> dt.date | None:
    """Only one that can be read in one way."""
    texts = [
        text
        for _, text in _dates_in(
            re.sub(r"(?<!\d)(\d\d|\d{4})_(\d\d)_(?=\d\d)", r"\1-\2-", text_of(stem)).replace("_", " ")
        )
    ]
    shown, doubtful = order_evidence(texts)
    return parse_date(texts[0], shown or "month_first") if len(texts) == 1 and not doubtful else None


def ticker_in_name(stem: str) -> str | None:
    return found[1] if (found := _TICKER_IN_NAME.search(stem)) else None
