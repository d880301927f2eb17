"""What a holding's name says of it, for files that have no column for its class or instrument."""

from __future__ import annotations

import re

from fundsql.parsing.holding_words import HOLDING_WORDS


def _words(*alternatives: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(alternatives)})\b", re.IGNORECASE)


_MONEY_FUND = _words(HOLDING_WORDS["money_fund"])
_CASH = re.compile(
    r"^(u\.?s\.? dollars?|euro|([a-z]{3} )?cash( & equivalents)?|cash collateral.*)$|net other assets|other assets"
    r"|treasury bill|\bt-?bill|repurchase agreement|\brepo\b|synthetic cash|^cash/"
    r"|^cash (and|&) (cash|other|money)|net (receivables?|current assets?)|^pending activity$",
    re.IGNORECASE,
)
_INSTRUMENTS = {
    "swap": _words("swaps?|trs"),
    "forward": _words("forwards?|fwd"),
    "future": _words("futures?|fut|futr|e-?mini"),
}
# With its strike. A fund may be called Covered Call.
_OPTION = re.compile(r"\$[\d.,]+ (call|put)\b|^(call|put) .*\$\d", re.IGNORECASE)
_CURRENCY = _words(
    r"[a-z]{3}/[a-z]{3}|(euro|yen|dollar|franc|pound) ?/.*|.*/(us dollar|yen|euro)",
    "currency(?![ -]hedged)|fx",
    "japanese yen|swiss franc|british pound",
    r"(yen|franc|pound|sterling|peso|euro|dollar) (forward|fwd|futures?)",
)
_STOCKS = _words(
    r"s&p\w*|nasdaq\w*|russell|msci|ftse\w*|dow|djia|stoxx|dax|topix|nikkei|hang seng|e-?mini",
    "select sector|equity|etf|index",
)
_BOND = _words(
    r"treasury|tsy|bonds?|bd|bnd|notes?|bund|bobl|schatz|buxl|gilt|btp|oat|jgb|tips|high yield|aggregate|muni\w*",
    r"sofr|euribor|\d+ ?yr",
)
_MINERS = _words(HOLDING_WORDS["producer"])
_COMMODITY = _words(HOLDING_WORDS["commodity"])
_FUND = _words("etf|etc|fund|ishares|trust|spdr|proshares", HOLDING_WORDS["brokers_fund"])


def is_money_fund(name: str) -> bool:
    return bool(_MONEY_FUND.search(name))


def is_cash(name: str) -> bool:
    return is_money_fund(name) or bool(_CASH.search(name))


def is_option(name: str) -> bool:
    return bool(_OPTION.search(name))


def is_commodity(name: str) -> bool:
    return bool(_COMMODITY.search(name)) and not _MINERS.search(name)


def is_on_stocks(name: str) -> bool:
    return bool(_STOCKS.search(name))


def instrument_named(name: str) -> str | None:
    return next((instrument for instrument, words in _INSTRUMENTS.items() if words.search(name)), None)


def underlying_class(name: str) -> str | None:
    """The class of what a derivative or a fund is named for, unless that is stocks or is not said."""
    if _CURRENCY.search(name):
        return "cash"
    if is_commodity(name):
        return "other"
    return "bond" if _BOND.search(name) else None


def security_class(name: str) -> str | None:
    """None for what may be a stock. A company may be called Gold or Bond, so only a fund's name tells its class."""
    if is_cash(name):
        return "cash"
    if re.search(r"treasury (note|bond|n/b)|\d% .*\d\d/\d\d", name, re.IGNORECASE):
        return "bond"
    return underlying_class(name) if _FUND.search(name) else None
