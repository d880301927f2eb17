"""A filing's holding as a line: its codes, asset class and bond terms."""

from __future__ import annotations

from collections import defaultdict
from xml.etree.ElementTree import Element

from fundsql.inputs.downloads import names
from fundsql.inputs.filings.fields import FieldError, conditional, day_at, number_at, text_at
from fundsql.inputs.numbers import from_percent
from fundsql.inputs.reading import Line

_CLASSES = {
    "EC": "stock",
    "EP": "preferred",
    **dict.fromkeys(("DBT", "LON", "ABS-MBS", "ABS-CBDO", "ABS-O"), "bond"),
    **dict.fromkeys(("STIV", "RA", "ABS-APCP"), "cash"),
    **dict.fromkeys(("COMM", "RE", "SN"), "other"),
}
_BOND_SECTORS = {
    "ABS-MBS": "Mortgage-backed",
    "ABS-CBDO": "Asset-backed",
    "ABS-O": "Asset-backed",
    "LON": "Loan",
    "UST": "Treasury",
    "USGA": "Agency",
    "USGSE": "Agency",
    "MUN": "Municipal",
    "NUSS": "Foreign government",
    "CORP": "Corporate",
}
# The form needs a date for a perpetual bond too, and one such as 9999-12-31 would swamp the average maturity.
_PERPETUAL_YEAR = 2200


def _asset_class(holding: Element, category: str, issuer: str, name: str) -> str | None:
    if issuer in ("RF", "PF") and category in ("EC", "OTHER"):
        # Funds of every kind are filed as equity. Only a money fund's name is trusted; the rest are left unknown.
        return "cash" if names.is_money_fund(name) else None
    if issuer == "UST" and names.is_cash(f"{name} {text_at(holding, 'name')}"):
        return "cash"
    if category == "DBT" and holding.find("debtSec/dbtSecRefInstruments") is not None:
        return "convertible"
    return _CLASSES.get(category)


def tell_apart(issued: list[tuple[Line, str]]) -> None:
    """Each line comes with its issuer's name. Short of an ISIN or CUSIP, two issuers' lines may have the same id."""
    uncoded = [(line, issuer) for line, issuer in issued if not line["isin"] and not line["cusip"]]
    issuers = defaultdict(set)
    for line, issuer in uncoded:
        issuers[line["security_id"]].add(issuer.casefold())
    for line, issuer in uncoded:
        if len(issuers[line["security_id"]]) > 1:
            name = f"{issuer}: {line['name']}" if line["security_id"] == line["name"] != issuer else line["name"]
            line.update(security_id=f"{line['security_id']} ({issuer})", name=name, ticker=None)


def describe_security(holding: Element) -> Line:
    value = number_at(holding, "valUSD")
    if value is None:
        raise FieldError("it has no valUSD.")
    name = text_at(holding, "title") or text_at(holding, "name") or "Unnamed"
    category = conditional(holding, "assetCat", "assetConditional") or ""
    issuer = conditional(holding, "issuerCat", "issuerConditional") or ""
    asset_class = _asset_class(holding, category, issuer, name)
    is_debt = holding.find("debtSec") is not None
    # Some filers put the kind of security in the title, such as "Common Stock", and the issuer only in the name.
    if name.lower() in ("common stock", "common", "equity", "bond", "corporate bond", "preferred stock"):
        name = text_at(holding, "name") or name
    # Some filers give a short a positive value. A derivative's value is its profit, whichever its side.
    is_short = text_at(holding, "payoffProfile") == "Short" and holding.find("derivativeInfo/*") is None
    line: Line = {
        "name": name,
        "isin": text_at(holding, "identifiers/isin", "value"),
        "cusip": text_at(holding, "cusip"),
        # A bond's ticker is its issuer's, and would match the issuer's stock.
        "ticker": None if is_debt else text_at(holding, "identifiers/ticker", "value"),
        "market_value": -abs(value) if is_short else value,
        "shares": number_at(holding, "balance"),
        "asset_class": asset_class,
        "country": text_at(holding, "invCountry"),
        "currency": conditional(holding, "curCd", "currencyConditional"),
    }
    own_code = text_at(holding, "identifiers/other", "value")
    line["security_id"] = line["isin"] or line["cusip"] or line["ticker"] or own_code or name
    if asset_class == "bond":
        coupon = number_at(holding, "debtSec/annualizedRt")
        rate = 1 if line["currency"] == "USD" else number_at(holding, "currencyConditional", "exchangeRt")
        has_par = text_at(holding, "units") == "PA" and line["shares"] and rate
        line["coupon"] = None if coupon is None else from_percent(coupon)
        maturity = day_at(holding, "debtSec/maturityDt")
        line["maturity_date"] = maturity if maturity and maturity.year < _PERPETUAL_YEAR else None
        line["bond_sector"] = _BOND_SECTORS.get(category) or _BOND_SECTORS.get(issuer)
        line["price"] = abs(100 * value * (rate or 0) / line["shares"]) if has_par else None
    return line
