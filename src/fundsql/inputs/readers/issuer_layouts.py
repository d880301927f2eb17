"""Each issuer's holdings download: the headers that mark it and what its columns are."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from fundsql.contract.columns import fold
from fundsql.inputs.readers import issuer_lines
from fundsql.inputs.readers.issuer_lines import RESIDUAL, Download, Line

__all__ = ["LAYOUTS", "RESIDUAL", "Download", "Layout", "Line"]


@dataclass(frozen=True)
class Layout:
    name: str
    # Each field with its headers, parted by |. Those marked ! must all be there.
    fields: dict[str, str]
    # Sets each line's asset class, instrument and exposure.
    classify: Callable[[Download], None]
    how: str
    decimal: str = "point"
    # None where the issuer spells months out, so that a date in figures has been through a spreadsheet.
    dates: str | None = "month_first"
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
        issuer_lines.ishares,
        _ISHARES_HOW,
        dates=None,
    ),
    Layout(
        "iShares, German",
        _ISHARES
        | {
            "kind!": "Anlageklasse",
            "market_value!": "Marktwert",
            "notional!": "Nominalwert",
            "percent": "Gewichtung (%)",
            "sector": "Sektor",
            "shares": "Nominale",
            "price": "Kurs",
            "country": "Standort",
            "currency": "Marktwährung",
            "coupon": "Kupon (%)",
            "maturity_date": "Fälligkeit",
        },
        issuer_lines.ishares,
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
        issuer_lines.by_name,
        _BY_NAME,
    ),
    Layout(
        "Vanguard",
        {
            "name!": "Holdings",
            "market_value!": "Market Value",
            "code!": "SEDOL",
            "percent": "% of Funds|% of Fund",
            "ticker": "Ticker",
            "sector": "Sector",
            "sub_industry": "Sub-industry",
            "country": "Country",
            "shares": "Shares|FaceAmount",
            "coupon": "CouponYield",
            "maturity_date": "Maturity Date",
        },
        issuer_lines.vanguard,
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
            "percent": "Weight|PercentageOfFund",
            "kind": "Class of Shares",
            "sector": "Sector",
            "date": "Date|PositionDate",
            "coupon": "CouponRate",
            "maturity_date": "MaturityDate",
        },
        issuer_lines.by_name,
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
            "percent": "weight (%)",
        },
        issuer_lines.by_name,
        _BY_NAME,
    ),
    Layout(
        "ProShares",
        {
            "name!": "Description|Security Description",
            "portfolio_id": "Fund Ticker",
            "code": "Security Sedol",
            "coupon": "Coupon",
            "maturity_date": "Maturity Date",
            "notional!": "Exposure Value (Notional + G/L)",
            "market_value!": "Market Value",
            "ticker": "Ticker|Security Ticker",
            "shares": "Shares/Contracts",
        },
        issuer_lines.proshares,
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
        issuer_lines.direxion,
        f"lines with no ticker or CUSIP are swaps at notional; the rest of net assets is cash; {_BY_NAME}",
    ),
)
