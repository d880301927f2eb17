"""A filing's derivative as a line: its instrument, what it is on, and its signed notional in dollars."""

from __future__ import annotations

import re
from enum import Enum
from xml.etree.ElementTree import Element

from fundsql.inputs.downloads import names
from fundsql.inputs.filings.fields import conditional, number_at, text_at
from fundsql.inputs.reading import Line

_CLASSES = {"DE": "stock", "DIR": "bond", "DCR": "bond", "DFE": "cash", "DCO": "other", "DO": "other"}
_RETURN_LEG = re.compile(r"return|performance|appreciation|depreciation")
# On a credit swap these words describe the payment on default, which is the opposite of the return.
_UNDERLYING_LEG = re.compile(r"dividend|equity|reference (instrument|entity|asset)")
_TOTAL_RETURN_SWAP = re.compile(r"iboxx|total return|\btrs\b")
# Whole words only: "corporate" is no rate, and "financials" no financing.
_FINANCING_LEG = re.compile(
    r"sofr|ibor|obfr|fed(eral)? ?(funds|ef|l01)"
    r"|(?<![a-z])(estr|estron|sonia|saron|tonar?|eonia|corra|bbsw|overnight|t?bills?|spread|rate|financing|interest)(?![a-z])"
)


class Doubt(Enum):
    DIRECTION = "unknown_direction"
    SIZE = "unknown_notional"
    SIGN = "doubtful_direction"


def exchange_rates(holding: Element, known: dict[str, float]) -> dict[str, float]:
    """Adds the units a dollar buys that a holding shows. A stated rate wins over one implied by a forward."""
    currency = text_at(holding, "currencyConditional", "curCd")
    if currency and (rate := number_at(holding, "currencyConditional", "exchangeRt")):
        known[currency] = rate
    forward = holding.find("derivativeInfo/fwdDeriv")
    if forward is not None and (dollars := _against_dollars(forward)):
        leg = "Pur" if dollars > 0 else "Sold"
        known.setdefault(text_at(forward, f"cur{leg}") or "", abs((number_at(forward, f"amtCur{leg}") or 0) / dollars))
    return known


def _against_dollars(forward: Element) -> float | None:
    """The present worth of a currency forward's foreign leg, where the other is dollars: that leg, plus the profit."""
    profit = number_at(forward, "unrealizedAppr") or 0
    for leg, sign in (("Sold", 1), ("Pur", -1)):
        amount = number_at(forward, f"amtCur{leg}")
        if text_at(forward, f"cur{leg}") == "USD" and amount is not None:
            return sign * abs(amount) + profit
    return None


def _in_dollars(amount: float | None, currency: str | None, rates: dict[str, float]) -> float | None:
    rate = 1 if currency == "USD" else rates.get(currency or "")
    return abs(amount) / rate if amount is not None and rate else None


def _leg(swap: Element, side: str) -> tuple[bool, str]:
    """Whether the leg received (Rec) or paid (Pmnt) is fixed, and its words."""
    legs = [child for child in swap if child.tag.endswith(f"{side}Desc")]
    words = " ".join(f"{leg.text or ''} {leg.get('floatingRtIndex', '')}" for leg in legs).lower().strip()
    is_fixed = any(leg.tag.startswith("fixed") or leg.get("fixedOrFloating") == "Fixed" for leg in legs)
    return is_fixed or words.startswith("fixed"), "" if words in ("n/a", "none") else words


def _swap_direction(swap: Element, category: str, title: str) -> int | None:
    (gets_fixed, received), (pays_fixed, paid) = _leg(swap, "Rec"), _leg(swap, "Pmnt")
    if protection := re.search(r"(sell|sold|buy|bought|purchased?) protection", f"{received} {paid}"):
        return 1 if protection[1] in ("sell", "sold") else -1
    # A swap on a bond index is a total return swap, whose fixed leg is only its financing.
    is_on_bonds = category in ("DIR", "DCR") and not _TOTAL_RETURN_SWAP.search(f"{received} {paid} {title.lower()}")
    gets_return, pays_return = (
        bool(_RETURN_LEG.search(words) or (not is_on_bonds and _UNDERLYING_LEG.search(words)))
        for words in (received, paid)
    )
    gets_falls, pays_falls = (
        bool(re.search("negative|depreciation", w)) and "positive" not in w for w in (received, paid)
    )
    if gets_return != pays_return:
        return 1 if (gets_return and not gets_falls) or pays_falls else -1
    if gets_falls != pays_falls:
        return 1 if pays_falls else -1
    if is_on_bonds:
        # Receiving fixed, or selling protection, is long bond.
        return None if gets_fixed == pays_fixed else 1 if gets_fixed else -1
    gets_interest = gets_fixed or bool(_FINANCING_LEG.search(received))
    pays_interest = pays_fixed or bool(_FINANCING_LEG.search(paid))
    return None if gets_interest == pays_interest else 1 if pays_interest else -1


def _underlying(terms: Element) -> str | None:
    codes = (
        text_at(terms, f"descRefInstrmnt/otherRefInst/identifiers/{c}", "value") for c in ("isin", "cusip", "ticker")
    )
    return next(filter(None, codes), None) or text_at(terms, "descRefInstrmnt/indexBasketInfo/indexIdentifier")


def _set_aside(line: Line) -> None:
    """Makes the line other. Its codes may be its underlying's, and would place its profit as if it were exposure."""
    line.update(asset_class="other", security_id=line["name"], underlying_id=None, isin=None, cusip=None, ticker=None)


def describe_derivative(line: Line, holding: Element, rates: dict[str, float]) -> tuple[Doubt, float | None] | None:
    """Completes the line. Returns what is in doubt, with the dollars at stake, if anything is."""
    terms = holding.find("derivativeInfo/*")
    assert terms is not None
    category = conditional(holding, "assetCat", "assetConditional") or ""
    instrument = {"futrDeriv": "future", "fwdDeriv": "forward", "optionSwaptionWarrantDeriv": "option"}.get(
        terms.tag, "swap"
    )
    is_coin = category == "DFE" and names.is_commodity(line["name"])
    asset_class = "other" if is_coin else _CLASSES.get(category, line["asset_class"])
    # The country is the exchange's or the counterparty's.
    line.update(instrument=instrument, asset_class=asset_class, country=None, price=None)
    line["underlying_id"] = _underlying(terms)
    if instrument == "option":
        # The public form withholds delta, so the models count an option at its market value and say so.
        return None
    if terms.find("curSold") is not None:
        bought, sold = (
            _in_dollars(number_at(terms, f"amtCur{s}"), text_at(terms, f"cur{s}"), rates) for s in ("Pur", "Sold")
        )
        cross = bought if bought is not None else sold and sold + line["market_value"]
        line["exposure"] = _against_dollars(terms) or cross
        return (Doubt.SIZE, None) if line["exposure"] is None else None
    currency = text_at(terms, "curCd") or line["currency"]
    own_rate = number_at(holding, "currencyConditional", "exchangeRt")
    notional = number_at(terms, "notionalAmt")
    size = _in_dollars(notional, currency, rates | ({line["currency"]: own_rate} if own_rate else {}))
    if not size:
        _set_aside(line)
        return Doubt.SIZE, None
    if instrument == "swap":
        direction = 1 if category == "DFE" else _swap_direction(terms, category, line["name"])
    else:
        profile = text_at(terms, "payOffProf") or text_at(holding, "payoffProfile") or ""
        direction = {"long": 1, "short": -1}.get(profile.lower())
    if direction is None:
        _set_aside(line)
        return Doubt.DIRECTION, size
    # A future's notional is its worth on the trade date, so its profit since then belongs to its exposure.
    line["exposure"] = direction * size + (0 if instrument == "swap" else number_at(terms, "unrealizedAppr") or 0)
    is_at_odds = instrument == "swap" and category == "DE" and direction > 0 and (notional or 0) < 0
    return (Doubt.SIGN, size) if is_at_odds else None
