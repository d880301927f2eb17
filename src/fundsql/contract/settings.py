"""Every setting, once: its default, how it is parsed, what it means, and its flag if it has one."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.factor_models import typed_models
from fundsql.contract.families import FAMILIES
from fundsql.contract.mixes import typed_mixes
from fundsql.contract.parsers import (
    Parser,
    boolean,
    currency,
    day,
    encoding,
    knots,
    month,
    number_where,
    one_of,
    size,
    some_of,
    text,
    texts,
    whole,
    windows,
)

DEFAULT_WAREHOUSE = "funds.duckdb"
Settings = dict[str, Any]


@dataclass(frozen=True)
class Flag:
    """Exposes a setting as a command-line flag, named after the last part of its key."""

    placeholder: str
    commands: tuple[str, ...] = ("run", "check", "compile")


@dataclass(frozen=True)
class Setting:
    # A key without a dot is also a keyword argument in the Python API.
    key: str
    default: Any
    parse: Parser
    meaning: str
    flag: Flag | None = None


_ALL = (
    Setting(
        "as_of",
        None,
        month,
        "The rating month, such as 2024-12. Default: the latest month covered by the risk-free series and by most "
        "funds (for SEC filings, by 90% of the funds)",
        Flag("MONTH"),
    ),
    Setting(
        "since",
        None,
        month,
        "Also calculate ratings for every month from this month to the rating month",
        Flag("MONTH"),
    ),
    Setting(
        "risk_free",
        None,
        text,
        "The risk-free rate: a series id, or a constant annual rate such as 4%. There is no default",
        Flag("X"),
    ),
    Setting(
        "index",
        [],
        texts,
        "A benchmark index. The first index given is the default benchmark, and all are candidates for the best-fit "
        "index. Give category in place of an id to compare every fund with its category average",
        Flag("ID"),
    ),
    Setting(
        "mix",
        [],
        typed_mixes,
        "A mix (a portfolio of funds with target weights), such as CLIENT=VTI:60%,BND:40%",
        Flag("NAME=ID:WEIGHT,..."),
    ),
    Setting(
        "factors",
        [],
        typed_models,
        "A regression model, such as FF3=Mkt-RF,SMB,HML. "
        "To say whether a factor is an excess or a total return, write it as QMJ:excess or MIDCAP:total",
        Flag("NAME=ID,..."),
    ),
    Setting(
        "style_indexes",
        [],
        typed_models,
        "A model for returns-based style analysis, such as ASSETS=LARGE,SMALL,BONDS",
        Flag("NAME=ID,..."),
    ),
    Setting(
        "currency",
        None,
        currency,
        "Convert every series and market value to this currency, such as EUR. Default: convert nothing",
        Flag("CODE"),
    ),
    Setting(
        "select",
        list(FAMILIES),
        some_of(*FAMILIES),
        f"The families of results to build: {', '.join(FAMILIES)}",
        Flag("F"),
    ),
    Setting("source_schema", None, text, "Read the input tables from this schema of the warehouse", Flag("S")),
    Setting(
        "threads", None, whole(1, 1024), "Threads for DuckDB or a local Spark. Default: every core", Flag("N", ("run",))
    ),
    Setting(
        "memory_limit",
        None,
        size,
        "Memory limit for DuckDB or a local Spark, such as 2GB. Work that needs more memory spills to disk",
        Flag("SIZE", ("run",)),
    ),
    Setting(
        "lock_timeout",
        30,
        whole(1, 86_400),
        "Seconds to wait for a lock on Postgres before giving up",
        Flag("SECONDS", ("run", "compile")),
    ),
    Setting(
        "strict",
        False,
        boolean,
        "Refuse the run if it has a warning, or if it cannot build a kind of result that --select asks for",
        Flag(""),
    ),
    Setting("checks.accept", [], texts, "Warning codes that a strict run accepts, such as stale_prices"),
    Setting(
        "allow_empty",
        False,
        boolean,
        "Continue even if an input that had rows in the last run is now empty",
        Flag("", ("run", "compile")),
    ),
    Setting(
        "input.unit",
        "auto",
        one_of("auto", "fraction", "percent"),
        "Whether returns, weights, loads and rates are written as a fraction (0.05) or in percent (5), where the file "
        "does not show which",
    ),
    Setting(
        "input.dates",
        "auto",
        one_of("auto", "day_first", "month_first"),
        "The order of day and month in dates: day_first or month_first",
    ),
    Setting("input.decimal", "auto", one_of("auto", "point", "comma"), "The decimal mark: point or comma"),
    Setting(
        "input.encoding",
        None,
        encoding,
        "The encoding of text files that are not UTF-8 or UTF-16. Default: guessed, with a warning",
    ),
    Setting("input.weekly", False, boolean, "Accept weekly series, although weeks straddle month ends"),
    Setting(
        "input.portfolio",
        None,
        text,
        "The portfolio id for a holdings file that does not give one",
        Flag("ID", ("run", "check")),
    ),
    Setting(
        "input.date", None, day, "The holdings date for a file that does not give one", Flag("DAY", ("run", "check"))
    ),
    Setting(
        "filings.history",
        "auto",
        one_of("auto", "true", "false"),
        "Which holdings to keep from the SEC's data sets: true keeps every report, false keeps each fund's latest, "
        "and auto keeps every report if the data is small",
    ),
    Setting(
        "categories.assign",
        "auto",
        one_of("auto", "true", "false"),
        "Which funds are assigned a category from their holdings: auto for funds from SEC filings, true for all "
        "funds, false for none",
    ),
    Setting(
        "rating.gamma",
        2.0,
        number_where(lambda n: n > -1, "a number above -1"),
        "The investor's risk aversion in the risk-adjusted return; any value above -1",
    ),
    Setting(
        "rating.windows",
        [36, 60, 120],
        windows,
        "Rating periods, in months. The overall rating always uses 36, 60 and 120",
    ),
    Setting(
        "rating.loads",
        True,
        boolean,
        "Adjust returns for sales loads. false ignores them, as has been the practice since November 2016",
    ),
    Setting(
        "rating.min_portfolios",
        5,
        whole(1, 10**6),
        "The minimum number of distinct portfolios that a category needs for star ratings",
    ),
    Setting("mpt.windows", [36, 60, 120], windows, "Periods for MPT statistics, in months"),
    Setting(
        "mpt.correlations", [], texts, "Series whose returns to correlate pairwise, in addition to the parts of mixes"
    ),
    Setting(
        "factors.lags",
        None,
        whole(0, 36),
        "Lags for Newey-West standard errors. Default: ordinary least squares standard errors",
    ),
    Setting(
        "factors.style_objective",
        "variance",
        one_of("variance", "squares"),
        "What style analysis minimizes: the variance of the fund's return minus the style mix's return, or the sum "
        "of squares of that difference",
    ),
    Setting(
        "mixes.amounts",
        False,
        boolean,
        "Treat the weights of a mix as money amounts, and divide each amount by the mix's total",
    ),
    Setting(
        "accounts.flow_timing",
        "end",
        one_of("end", "start"),
        "Whether a cash flow occurs at the end or the start of its day",
    ),
    Setting(
        "accounts.signed",
        False,
        boolean,
        "Treat every cash flow as a deposit when none is negative, even if the balance falls as if one were a "
        "withdrawal",
    ),
    Setting(
        "holdings.look_through",
        True,
        boolean,
        "Look through held funds and index derivatives to their underlying holdings",
    ),
    Setting(
        "holdings.breakdowns", [], texts, "Additional security attributes to break portfolios down by, such as currency"
    ),
    Setting(
        "style.zone_share",
        0.75,
        number_where(lambda n: 0 < n <= 1, "a share above 0, up to 1"),
        "The share of a portfolio's stock weight that its ownership zone covers",
    ),
    Setting("style.overlaps", [], texts, "Portfolios whose ownership zones and holdings to compare pairwise"),
    Setting(
        "style.min_companies",
        500,
        whole(1, 10**6),
        "The minimum number of companies that a geographic zone needs to be treated as a whole market",
    ),
    Setting(
        "style.style_knots",
        [-50.0, 50.0, 125.0, 175.0, 250.0, 350.0],
        knots,
        "The raw style scores that are rescaled to -100, 0, 100, 200, 300 and 400",
    ),
    Setting(
        "style.size_knots",
        None,
        knots,
        "The raw size scores that are rescaled to -100, 0, 100, 200, 300 and 400. Default: derived from the market's "
        "cap bands",
    ),
    Setting(
        "attribution.side",
        "both",
        one_of("both", "long"),
        "Which positions to attribute: both (long and short), or long only",
    ),
    Setting(
        "attribution.start",
        None,
        day,
        "The first day of the attribution period. Default: the day after the first holdings date",
    ),
    Setting(
        "attribution.end",
        None,
        day,
        "The last day of the attribution period. Default: the last day that the returns cover",
    ),
    Setting(
        "attribution.infer",
        "forward",
        one_of("forward", "backward"),
        "How weights between holdings dates are inferred: forward from the earlier holdings, or backward from the "
        "later",
    ),
    Setting(
        "attribution.display",
        "none",
        one_of("none", "month", "quarter", "year"),
        "The subperiods to show as well as the whole period: none, month, quarter or year",
    ),
    Setting(
        "attribution.group_by",
        ["sector"],
        texts,
        "The security attribute to group by, or a hierarchy of attributes, such as region,sector,security",
    ),
    Setting(
        "attribution.approach",
        "top_down",
        one_of("top_down", "bottom_up", "three_factor"),
        "The attribution approach: top_down, bottom_up or three_factor",
    ),
    Setting(
        "attribution.method",
        "geometric",
        one_of("geometric", "arithmetic"),
        "How active return is measured: geometric or arithmetic",
    ),
    Setting(
        "attribution.linking",
        "modified_frongello",
        one_of("modified_frongello", "carino", "menchero", "frongello"),
        "How arithmetic effects are linked over periods: modified_frongello, carino, menchero or frongello",
    ),
    Setting(
        "attribution.currency_effect",
        False,
        boolean,
        "Separate the effect of exchange rates from the weighting and selection effects. Needs --currency",
    ),
    Setting(
        "attribution.min_net_share",
        0.25,
        number_where(lambda n: 0 <= n <= 1, "a share from 0 to 1"),
        "A period is left out of the attribution if its net stock weight is under this share of its gross stock weight",
    ),
    Setting(
        "scorecard.pass_share",
        0.7,
        number_where(lambda n: 0 <= n <= 1, "a share from 0 to 1"),
        "The share of scorecard points that a fund needs to stay off the watch list",
    ),
    Setting("report.title", None, text, "Your own line at the top of a report, such as your firm's name"),
    Setting("report.closing", None, text, "Your own text at the end of a report, such as a disclosure"),
)
SETTINGS = {setting.key: setting for setting in _ALL}
# Settings that accept a ticker, each with the id column that the ticker is resolved to.
TICKER_SETTINGS = {
    "risk_free": "fund_id",
    "index": "fund_id",
    "mpt.correlations": "fund_id",
    "style.overlaps": "portfolio_id",
}
KEYWORDS = tuple(key for key in SETTINGS if "." not in key)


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
        name = prefix + key
        if not isinstance(value, Mapping) or name in ("mix", "style_indexes"):
            flat[name] = value
        elif name == "factors":
            flat |= _factors_section(value)
        else:
            flat |= flatten(value, f"{name}.")
    return flat


def _factors_section(section: Mapping[str, Any]) -> dict[str, Any]:
    """TOML cannot have both a key and a section of one name, so [factors] holds models beside its settings."""
    own = {key for key, value in section.items() if f"factors.{key}" in SETTINGS or isinstance(value, int | float)}
    models = {key: value for key, value in section.items() if key not in own}
    return {f"factors.{key}": section[key] for key in section if key in own} | ({"factors": models} if models else {})


def resolve(*layers: Mapping[str, Any]) -> Settings:
    """The defaults, overridden by each layer in turn."""
    settings = {key: setting.default for key, setting in SETTINGS.items()}
    for layer in layers:
        settings |= {key: parse_setting(key, value) for key, value in flatten(layer).items() if value is not None}
    # Not a real setting. It is kept only to warn that the given day is treated as its month end.
    if given_day := getattr(settings["as_of"], "day", None):
        settings["as_of_day"] = given_day
    for first, last in (("since", "as_of"), ("attribution.start", "attribution.end")):
        if settings[first] and settings[last] and settings[first] > settings[last]:
            raise UsageError(f"{first} ({settings[first]}) is after {last} ({settings[last]}). Swap them.")
    levels = len(settings["attribution.group_by"])
    if levels == 0:
        raise UsageError("attribution.group_by needs an attribute, such as sector.")
    if levels > 1 and settings["attribution.approach"] == "three_factor":
        raise UsageError(
            "three_factor supports only one level of grouping. "
            "Give one attribution.group_by, or use top_down or bottom_up."
        )
    if settings["attribution.currency_effect"] and not settings["currency"]:
        raise UsageError(
            "attribution.currency_effect needs a currency to measure it in. Add one, as in --currency USD."
        )
    return settings


def constant_rate(risk_free: str | None) -> float | None:
    """The annual rate given to `--risk-free`, or None for an id. A bare 4 or 0.5 is ambiguous, so it is not a rate."""
    match = re.fullmatch(r"([-+]?(?:\d+[.,]?\d*|\.\d+)(?:e-\d+)?) ?(%?)", risk_free or "")
    if not match:
        return None
    rate = float(match[1].replace(",", ".")) / (100 if match[2] else 1)
    return rate if abs(rate) < 0.25 or (match[2] and rate > -1) else None
