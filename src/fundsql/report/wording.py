"""Dates, periods and headings as a client reads them."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import Any

from fundsql.contract.settings import SETTINGS
from fundsql.contract.tables import TABLES
from fundsql.models.catalog import builtin_models
from fundsql.results.prose import counted, shown

_MONTHS = "January February March April May June July August September October November December".split()  # noqa: SIM905
SHORT_MONTHS = [name[:3] for name in _MONTHS]
_ISO_DATE = re.compile(r"(?<= )((?:19|20)\d\d)-(0[1-9]|1[0-2])(?:-([0-3]\d))?(?=[,.:;)]?(?: |$))")
_FOLDERS = re.compile(r"(?<![^\s=])(?:[A-Za-z]:)?(?:[^\s=/\\]*[/\\])+(?=[^/\\:]+\.[A-Za-z]\w{1,6}\b)")
_ADVICE = "add|give|remove|check|correct|put|use|set|keep|write|mark|fill|list|load|run|rename|leave|see|look"
_CAPITALS = {"pe": "P/E", "pb": "P/B", "ps": "P/S", "pc": "P/C", "roa": "ROA", "roe": "ROE", "amt": "AMT"}
_HEADINGS = {
    "r_squared": "R²",
    "max_drawdown": "Maximum drawdown",
    "top_10_weight": "Top 10 holdings",
    "long_term_earnings_growth": "Long-term growth",
    "emerging_market": "Emerging markets",
    "annual_return": "Annualized return",
    "category_rank": "Percentile in category",
    "cap_band": "Company size",
    "risk_adjusted_return": "Risk-adjusted return",
    "load_adjusted_return": "After loads",
    "standard_deviation_rank": "Volatility rank",
}


def long_month(day: dt.date) -> str:
    return f"{_MONTHS[day.month - 1]} {day.year}"


def short_month(day: dt.date) -> str:
    return shown(f"{_MONTHS[day.month - 1][:3]} {day.year}", day, "mmm yyyy")


def long_day(day: dt.date) -> str:
    return f"{day.day} {long_month(day)}"


def short_day(day: dt.date) -> str:
    return shown(f"{day.day} {short_month(day)}", day, "d mmm yyyy")


def span(first: dt.date, last: dt.date) -> str:
    """A span of whole months is shown as months, and any other as days."""
    is_whole = first.day == 1 and (last + dt.timedelta(days=1)).day == 1
    return " to ".join(map(short_month if is_whole else short_day, (first, last)))


def between(first: dt.date, last: dt.date) -> str:
    opening = long_day(first).removesuffix(f" {last.year}")
    return f"{opening} to {long_day(last)}"


def period(code: str) -> str:
    """A period of trailing_returns, short enough to head a column."""
    return {"ytd": "Year to date", "inception": "Since inception"}.get(
        code
    ) or f"{code[:-1]} {'mo' if 'm' in code else 'yr'}"


def heading(column: str) -> str:
    words = _HEADINGS.get(column) or " ".join(_CAPITALS.get(w, w) for w in column.removesuffix("_id").split("_"))
    return capital(words)


def measure(column: str) -> str:
    """A column of fund_summary, such as alpha_rank_3y."""
    name, years = re.findall(r"^(.*?)(?:_(\d+)y)?$", column)[0]
    named = {"rank": "Return rank", "return_ytd": "Return, year to date", "history_months": "Months of history"}
    return (named.get(name) or heading(name.removeprefix("own_"))) + (
        f", {counted(int(years), 'year')}" if years else ""
    )


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def sentence(reason: str) -> str:
    """A reason from a view. Its remedy is for whoever ran it, and not for the reader."""
    return capital(reason.partition(": give")[0].partition(": add")[0]) + "."


def readable(message: str) -> str:
    """A line that was written for a terminal, with its dates and plurals in words."""

    def spelled(found: re.Match[str]) -> str:
        first = dt.date(int(found[1]), int(found[2]), 1)
        return f"{int(found[3])} {long_month(first)}" if found[3] else long_month(first)

    with_plurals = re.sub(r"(?<![\d,])(1 \w+)\(s\)", r"\1", message).replace("(s) ", "s ")
    return _ISO_DATE.sub(spelled, with_plurals)


def without_folders(message: str) -> str:
    """Removes folder paths, because a report may be forwarded to other people."""
    return _FOLDERS.sub("", message)


@cache
def _remedy() -> re.Pattern[str]:
    """Matches text meant for the operator: an instruction, or the name of a flag, command, setting or view."""
    names = [*(name for name, model in builtin_models().items() if model.is_result), *TABLES, *SETTINGS]
    ours = "|".join(re.escape(name) for name in names if "_" in name or "." in name)
    order = rf"((if|unless|to|for) [^,]*, |or |otherwise )?({_ADVICE})\b"
    return re.compile(rf"(?i).*(--[a-z]|fundsql|\b({ours})\b)|{order}")


def _parts(message: str) -> list[tuple[str, bool]]:
    """Its sentences and clauses, and whether each is for the reader. The first says what was found."""
    spoken = without_folders(message).replace("data_issues has", "there are")
    return [
        (part, place == 0 or not _remedy().match(part.lstrip(":; ")))
        for place, part in enumerate(re.split(r"(?<=\.)(?= [A-Z(]| \w+_)|(?=[:;] (?:give|add|use|run) )", spoken))
    ]


def finding(message: str) -> str:
    """What was found, without the remedy or the folders of a file."""
    kept = "".join(part for part, is_for_reader in _parts(message) if is_for_reader)
    return readable(kept if kept.endswith((".", ")")) else f"{kept}.")


def named(message: str, names: Mapping[str, str]) -> str:
    """Replaces the id that a warning opens with by the name that the page uses."""
    id_ = next((id_ for id_ in names if message.startswith((f"{id_} ", f"{id_}:"))), None)
    return message if id_ is None else names[id_] + message.removeprefix(id_)


def has_remedy(message: str) -> bool:
    return not all(is_for_reader for _, is_for_reader in _parts(message))


def told_apart(securities: Sequence[Mapping[str, Any]]) -> list[str]:
    """Their names, with the id where two share one, as a company's classes of shares do."""
    names = [row["name"] or row["security_id"] for row in securities]
    return [
        f"{name} ({row['security_id']})" if names.count(name) > 1 and name != row["security_id"] else name
        for name, row in zip(names, securities, strict=True)
    ]


def series_of(items: Iterable[str]) -> str:
    *others, last = items
    return f"{', '.join(others)} and {last}" if others else last
