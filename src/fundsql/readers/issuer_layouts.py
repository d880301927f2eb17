"""Each issuer's holdings download: the headers that mark it, what its columns are, and what its lines mean."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from fundsql.columns import fold
from fundsql.readers import names

Line = dict[str, Any]
RESIDUAL = {"name": "Other assets less liabilities", "instrument": "offset", "asset_class": "cash"}


@dataclass
class Download:
    lines: list[Line]
    # The lines above the table, joined.
    preamble: str
    remarks: list[tuple[str, str]] = field(default_factory=list)


@dataclass(frozen=True)
class Layout:
    name: str
    # Each field with its headers, parted by |. Those marked ! must all be there.
    fields: dict[str, str]
    # Sets each line's asset class, instrument and exposure.
    classify: Callable[[Download], None]
    how: str
    decimal: str = "point"
    dates: str = "month_first"
    has_sections: bool = False

    def positions(self, header: list[str]) -> dict[str, int] | None:
        folded = [fold(cell) for cell in header]
        found = {}
        for name, headers in self.fields.items():
            position = next((folded.index(fold(h)) for h in headers.split("|") if fold(h) in folded), None)
            if position is not None:
                found[name.rstrip("!")] = position
            elif name.endswith("!"):
                return None
        return found


def _as_derivative(line: Line, instrument: str, exposure: float | None, *described_by: str) -> None:
    asset_class = next(filter(None, map(names.underlying_class, (line["name"], *described_by))), "stock")
    line.update(instrument=instrument, exposure=exposure, asset_class=asset_class, country=None, sector=None)


_ISHARES_CLASSES = {
    "stock": "equity aktien",
    "bond": "fixedincome anleihen renten festverzinslich",
    "preferred": "preferred preferredstock vorzugsaktien",
    "cash": "cash moneymarket geldmarkt barmittel cashcollateralandmargins fx",
    "other": "commodity rohstoffe alternative other",
}


def _ishares(download: Download) -> None:
    classes = {word: name for name, words in _ISHARES_CLASSES.items() for word in words.split()}
    lines = download.lines
    # A currency's cash line prices 100 units of it, to more digits than the FX Rate column.
    rates = {
        line.get("ticker"): line["price"] / 100
        for line in lines
        if line["name"].endswith(" CASH") and line.get("price")
    }
    kinds = [fold(line["kind"] or "") for line in lines]
    is_bond_fund = sum(classes.get(kind) == "bond" for kind in kinds) > len(kinds) / 2
    for line, kind in zip(lines, kinds, strict=True):
        instrument = names.instrument_named(line["kind"] or "") or names.instrument_named(line.get("type") or "")
        if instrument == "forward":
            rate = rates.get(line.get("ticker")) or (1 / line["fx_rate"] if line.get("fx_rate") else None)
            size = line["shares"] * rate if rate and line.get("shares") is not None else None
            line.update(instrument=instrument, asset_class="cash", exposure=size, country=None, sector=None)
            if size is None:
                download.remarks.append(
                    ("warning", f"the forward {line['name']} has no rate, and counts at its profit.")
                )
        elif instrument:
            _as_derivative(line, instrument, line["notional"], "bond" if is_bond_fund else "")
        else:
            line["asset_class"] = classes.get(kind)


def _from_names(download: Download) -> None:
    for line in download.lines:
        instrument = names.instrument_named(line["name"])
        if instrument and (instrument == "swap" or not line.get("ticker") or re.search(r"\d", line["ticker"])):
            _as_derivative(line, instrument, None, download.preamble)
        elif line.get("maturity_date") and not names.is_cash(line["name"]):
            line["asset_class"] = "bond"
        elif (line.get("ticker") or "").startswith("CASH_") or (line.get("cusip") or "").startswith("X9"):
            line["asset_class"] = "cash"
        else:
            line["asset_class"] = (
                "preferred" if "prefer" in (line.get("kind") or "").lower() else names.security_class(line["name"])
            )


def _vanguard(download: Download) -> None:
    sections = {"equity": "stock", "fixedincome": "bond", "shorttermreserves": "cash"}
    for line in download.lines:
        line["asset_class"] = sections.get(fold(line["section"]))


def _proshares(download: Download) -> None:
    _from_names(download)
    for line in download.lines:
        if line["notional"] is not None and line["market_value"] is None:
            _as_derivative(line, names.instrument_named(line["name"]) or "future", line["notional"])
            line["market_value"] = 0.0


def _direxion(download: Download) -> None:
    """A swap's notional stands as its market value, and liabilities are left out. The percentages give net assets."""
    _from_names(download)
    largest = max(download.lines, key=lambda line: abs(line["percent"] or 0))
    net_assets = largest["market_value"] / largest["percent"] if largest["percent"] else None
    for line in download.lines:
        # Swaps have no ticker, and a counterparty's code where the CUSIP would be.
        is_unlisted = not line["ticker"] and len(line["cusip"] or "") != 9 and line["asset_class"] != "cash"
        if is_unlisted or line.get("instrument"):
            _as_derivative(line, line.get("instrument") or "swap", line["market_value"], download.preamble)
            line["market_value"] = 0.0
    if net_assets:
        residual = net_assets - sum(line["market_value"] or 0 for line in download.lines)
        download.lines.append(
            {**largest, **dict.fromkeys(("ticker", "cusip", "exposure", "shares", "price")), **RESIDUAL}
        )
        download.lines[-1]["market_value"] = residual


_BY_NAME = "classes come from the names: bills, money funds and net other assets are cash"
_ISHARES = {
    "ticker": "Ticker|Issuer Ticker|Emittententicker",
    "name!": "Name",
    "isin": "ISIN",
    "cusip": "CUSIP",
    "type": "Type",
    "fx_rate": "FX Rate",
}
_ISHARES_HOW = "futures count at Notional Value, and forwards at Quantity in the fund's currency"

LAYOUTS = (
    Layout(
        "iShares",
        _ISHARES
        | {
            "kind!": "Asset Class",
            "market_value!": "Market Value",
            "notional!": "Notional Value",
            "percent!": "Weight (%)|Market Weight",
            "sector": "Sector",
            "shares": "Shares|Quantity|Nominal|Par Value",
            "price": "Price",
            "country": "Location",
            "currency": "Market Currency",
            "coupon": "Coupon (%)",
            "maturity_date": "Maturity",
        },
        _ishares,
        _ISHARES_HOW,
    ),
    Layout(
        "iShares, German",
        _ISHARES
        | {
            "kind!": "Anlageklasse",
            "market_value!": "Marktwert",
            "notional!": "Nominalwert",
            "sector": "Sektor",
            "shares": "Nominale",
            "price": "Kurs",
            "country": "Standort",
            "currency": "Marktwährung",
            "coupon": "Kupon (%)",
            "maturity_date": "Fälligkeit",
        },
        _ishares,
        _ISHARES_HOW,
        decimal="comma",
        dates="day_first",
    ),
    Layout(
        "SPDR",
        {
            "name!": "Name",
            "code!": "Identifier",
            "weight!": "Weight",
            "currency!": "Local Currency",
            "ticker": "Ticker",
            "sector": "Sector",
            "shares": "Shares Held|Par Value",
            "coupon": "Coupon",
            "maturity_date": "Maturity",
        },
        _from_names,
        _BY_NAME,
    ),
    Layout(
        "Vanguard",
        {
            "name!": "Holdings",
            "market_value!": "Market Value",
            "code!": "SEDOL",
            "ticker": "Ticker",
            "sector": "Sector",
            "sub_industry": "Sub-industry",
            "country": "Country",
            "shares": "Shares|FaceAmount",
            "coupon": "CouponYield",
            "maturity_date": "Maturity Date",
        },
        _vanguard,
        "classes come from the sections",
        has_sections=True,
    ),
    Layout(
        "Invesco",
        {
            "portfolio_id!": "Fund Ticker",
            "cusip!": "Security Identifier",
            "market_value!": "MarketValue",
            "name!": "Name",
            "ticker": "Holding Ticker",
            "shares": "Shares/Par Value",
            "kind": "Class of Shares",
            "sector": "Sector",
            "date": "Date|PositionDate",
            "coupon": "CouponRate",
            "maturity_date": "MaturityDate",
        },
        _from_names,
        _BY_NAME,
    ),
    Layout(
        "ARK",
        {
            "date!": "date",
            "portfolio_id!": "fund",
            "name!": "company",
            "ticker!": "ticker",
            "cusip!": "cusip",
            "shares!": "shares",
            "market_value!": "market value ($)",
        },
        _from_names,
        _BY_NAME,
    ),
    Layout(
        "ProShares",
        {
            "name!": "Description",
            "notional!": "Exposure Value(Notional + GL)|Exposure Value (Notional + G/L)",
            "market_value!": "Market Value",
            "ticker": "Ticker",
            "shares": "Shares/Contracts",
        },
        _proshares,
        f"derivatives count at Exposure Value; {_BY_NAME}",
    ),
    Layout(
        "Direxion",
        {
            "date!": "TradeDate",
            "portfolio_id!": "AccountTicker",
            "ticker!": "StockTicker",
            "name!": "SecurityDescription",
            "market_value!": "MarketValue",
            "cusip!": "Cusip",
            "percent!": "HoldingsPercent",
            "shares": "Shares",
        },
        _direxion,
        f"lines with no ticker or CUSIP are swaps at notional; the rest of net assets is cash; {_BY_NAME}",
    ),
)
