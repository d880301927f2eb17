"""Every setting, once: its default, how it is parsed, and what it means."""

from __future__ import annotations

import codecs
import datetime as dt
import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from fundsql.contract.columns import fold
from fundsql.contract.dates import parse_stated_date
from fundsql.contract.errors import UsageError, unknown

FAMILIES = ("rating", "mpt", "holdings", "style", "attribution")
Settings = dict[str, Any]
Parser = Callable[[Any], Any]


@dataclass(frozen=True)
class Setting:
    key: str
    default: Any
    parse: Parser
    meaning: str


def _items(value: Any) -> list[Any]:
    if isinstance(value, str):
        return [] if value.strip().lower() in ("", "none") else [item.strip() for item in value.strip(", ").split(",")]
    return list(value) if isinstance(value, list | tuple) else [value]


def _texts(value: Any) -> list[str]:
    return list(dict.fromkeys(_text(item) for item in _items(value)))


def _text(value: Any) -> str:
    if isinstance(value, bool | list | tuple | dict):
        raise ValueError("write one piece of text, in quotes")
    if not str(value).strip() or "\0" in str(value):
        raise ValueError("it is empty")
    return unicodedata.normalize("NFC", str(value).strip())


def _one_of(*choices: str) -> Parser:
    def parse(value: Any) -> str:
        word = next((choice for choice in choices if fold(choice) == fold(str(value))), None)
        if word is None:
            raise ValueError(unknown("choice", str(value), choices).removesuffix("."))
        return word

    return parse


def _boolean(value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "false", "yes", "no", "on", "off", "1", "0"):
        raise ValueError("write true or false")
    return word in ("true", "yes", "on", "1")


def _number(allowed: Callable[[float], bool], expected: str) -> Parser:
    def parse(value: Any) -> float:
        text = str(value).strip()
        try:
            number = float(text[:-1].strip() + "e-2" if text.endswith("%") else text)
        except ValueError:
            number = math.nan
        if not math.isfinite(number) or not allowed(number):
            raise ValueError(f"write {expected}")
        return number

    return parse


def _whole(lowest: int, highest: int) -> Parser:
    parse = _number(lambda n: n.is_integer() and lowest <= n <= highest, f"a whole number from {lowest} to {highest}")
    return lambda value: int(parse(value))


def _windows(value: Any) -> list[int]:
    months = sorted({_whole(1, 1200)(item) for item in _items(value)})
    if not 1 <= len(months) <= 24:
        raise ValueError("give 1 to 24 lengths in months, such as 36,60,120")
    return months


def _knots(value: Any) -> list[float]:
    knots = [_number(lambda n: abs(n) < 1e9, "numbers")(item) for item in _items(value)]
    if len(knots) != 6 or any(low >= high for low, high in pairwise(knots)):
        raise ValueError("give six rising numbers")
    return knots


def _date(value: Any, example: str, *, needs_day: bool) -> dt.date:
    try:
        day = parse_stated_date(value, needs_day=needs_day)
    except (ValueError, OverflowError):
        raise ValueError(f"write {example}") from None
    if not 1801 <= day.year <= 2198:
        raise ValueError("give a year from 1801 to 2198")
    return day


def _day(value: Any) -> str:
    return _date(value, "a date such as 2024-12-31", needs_day=True).isoformat()


def _month(value: Any) -> str:
    return _date(value, "a month such as 2024-12", needs_day=False).isoformat()[:7]


def _encoding(value: Any) -> str:
    try:
        b"a".decode(str(value), "ignore")
    except (LookupError, ValueError):
        raise ValueError("name an encoding such as cp1250") from None
    return codecs.lookup(str(value)).name


def _size(value: Any) -> str:
    if not re.fullmatch(r"\d+(\.\d+)? ?[KMGT]i?B", str(value).strip(), re.IGNORECASE):
        raise ValueError("write a size such as 2GB")
    return str(value).strip()


_ALL = (
    Setting("as_of", None, _month, "The rating month. Default: the latest that the risk-free and most funds cover"),
    Setting("since", None, _month, "Also rate every month from this one"),
    Setting("risk_free", None, _text, "A series id, or a constant annual rate such as 4%. Never assumed"),
    Setting("index", [], _texts, "Market indexes. The first is the default for MPT; all are best-fit candidates"),
    Setting(
        "select",
        list(FAMILIES),
        lambda value: [_one_of(*FAMILIES)(item) for item in _items(",".join(_texts(value)))] or list(FAMILIES),
        "The families to build",
    ),
    Setting("source_schema", None, _text, "Read the input tables from this schema of the warehouse"),
    Setting("threads", None, _whole(1, 1024), "Threads for DuckDB or a local Spark. Default: every core"),
    Setting("memory_limit", None, _size, "Memory for DuckDB or a local Spark, such as 2GB. Beyond it, work spills"),
    Setting(
        "input.unit",
        "auto",
        _one_of("auto", "fraction", "percent"),
        "fraction or percent, for returns, weights, loads and rates that carry no sign of their unit",
    ),
    Setting("input.dates", "auto", _one_of("auto", "day_first", "month_first"), "day_first or month_first"),
    Setting("input.decimal", "auto", _one_of("auto", "point", "comma"), "The decimal mark: point or comma"),
    Setting("input.encoding", None, _encoding, "For text that is not UTF-8 or UTF-16. Default: cp1252, with a warning"),
    Setting("input.weekly", False, _boolean, "Accept weekly series, although weeks straddle month ends"),
    Setting("input.portfolio", None, _text, "The portfolio of a holdings file that names none"),
    Setting("input.date", None, _day, "The date of a holdings file that gives none"),
    Setting("rating.gamma", 2.0, _number(lambda n: n > -1, "a number above -1"), "Risk aversion; any value above -1"),
    Setting("rating.windows", [36, 60, 120], _windows, "Lengths in months. The overall rating always uses these three"),
    Setting("rating.loads", True, _boolean, "false leaves loads out, as has been the practice since November 2016"),
    Setting("rating.min_portfolios", 5, _whole(1, 10**6), "Portfolios that a category needs for stars"),
    Setting("mpt.windows", [36, 60, 120], _windows, "Lengths in months"),
    Setting("holdings.look_through", True, _boolean, "Spread held funds and index derivatives over their holdings"),
    Setting("holdings.breakdowns", [], _texts, "Known columns to break down by too, such as currency"),
    Setting("style.zone_share", 0.75, _number(lambda n: 0 < n <= 1, "a share above 0, up to 1"), "Weight in a zone"),
    Setting("style.overlaps", [], _texts, "Portfolios whose zones to compare pairwise"),
    Setting("style.min_companies", 500, _whole(1, 10**6), "Companies that a zone needs to count as a market"),
    Setting(
        "style.style_knots",
        [-50.0, 50.0, 125.0, 175.0, 250.0, 350.0],
        _knots,
        "The raw style scores that go to -100, 0, 100, 200, 300 and 400",
    ),
    Setting("style.size_knots", None, _knots, "The same for size. Default: from the market's cap bands"),
    Setting("attribution.side", "both", _one_of("both", "long"), "both, or long to attribute the long book alone"),
    Setting("attribution.start", None, _day, "First day. Default: the day after the first holdings"),
    Setting("attribution.end", None, _day, "Last day. Default: the last that the returns cover"),
    Setting("attribution.infer", "forward", _one_of("forward", "backward"), "forward or backward"),
    Setting("attribution.display", "none", _one_of("none", "month", "quarter", "year"), "none, month, quarter or year"),
    Setting("attribution.group_by", ["sector"], _texts, "An attribute or a hierarchy, such as region,sector,security"),
    Setting(
        "attribution.approach",
        "top_down",
        _one_of("top_down", "bottom_up", "three_factor"),
        "top_down, bottom_up or three_factor",
    ),
    Setting("attribution.method", "geometric", _one_of("geometric", "arithmetic"), "geometric or arithmetic"),
    Setting(
        "attribution.linking",
        "modified_frongello",
        _one_of("modified_frongello", "carino", "menchero", "frongello"),
        "For arithmetic: modified_frongello, carino, menchero or frongello",
    ),
    Setting(
        "attribution.min_net_share",
        0.25,
        _number(lambda n: 0 <= n <= 1, "a share from 0 to 1"),
        "A period is excluded if its net stock weight is under this share of the gross",
    ),
)
SETTINGS = {setting.key: setting for setting in _ALL}


def parse_setting(key: str, value: Any) -> Any:
    if key not in SETTINGS:
        if "." in key and (own := key.rpartition(".")[2]) in SETTINGS:
            raise UsageError(f"Unknown setting '{key}'. Write {own} alone; in fundsql.toml, above the first [section].")
        raise UsageError(unknown("setting", key, SETTINGS))
    try:
        return SETTINGS[key].parse(value)
    except ValueError as problem:
        raise UsageError(f"{key} cannot be '{value}': {str(problem).removesuffix('.')}.".replace("?.", "?")) from None


def flatten(nested: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    flat: dict[str, Any] = {}
    for key, value in nested.items():
        flat |= flatten(value, f"{prefix}{key}.") if isinstance(value, Mapping) else {prefix + key: value}
    return flat


def resolve(*layers: Mapping[str, Any]) -> Settings:
    """The defaults, overridden by each layer in turn."""
    settings = {key: setting.default for key, setting in SETTINGS.items()}
    for layer in layers:
        settings |= {key: parse_setting(key, value) for key, value in flatten(layer).items() if value is not None}
    for first, last in (("since", "as_of"), ("attribution.start", "attribution.end")):
        if settings[first] and settings[last] and settings[first] > settings[last]:
            raise UsageError(f"{first} ({settings[first]}) is after {last} ({settings[last]}). Swap them.")
    levels = len(settings["attribution.group_by"])
    if levels == 0:
        raise UsageError("attribution.group_by needs an attribute, such as sector.")
    if levels > 1 and settings["attribution.approach"] == "three_factor":
        raise UsageError("three_factor has one level. Give one attribution.group_by, or use top_down or bottom_up.")
    return settings


def constant_rate(risk_free: str | None) -> float | None:
    """The annual rate that `--risk-free` spells, or None if it is an id. A bare 4 or 0.5 could be percent."""
    match = re.fullmatch(r"([-+]?(?:\d+[.,]?\d*|\.\d+)(?:e-\d+)?) ?(%?)", risk_free or "")
    if not match:
        return None
    rate = float(match[1].replace(",", ".")) / (100 if match[2] else 1)
    return rate if abs(rate) < 0.25 or (match[2] and rate > -1) else None
