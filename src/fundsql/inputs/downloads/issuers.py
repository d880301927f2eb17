"""What the lines of each download are: their asset class and instrument. sql/staging/downloads has the amounts."""

from __future__ import annotations

import re
from dataclasses import dataclass

from fundsql.inputs.accounting.reading import Line
from fundsql.inputs.downloads import names
from fundsql.parsing import words

# A stock's ticker, perhaps with its exchange: FUTR LN, 4722 JP. A future's has its month and year: ESH6.
_LISTED = re.compile(r"(\D+|\d+)( [A-Z]{2})?")
_CUSIP = re.compile(r"\S{8}\d")
_EXPIRY = re.compile(r" (JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC) ?\d\d$", re.IGNORECASE)


@dataclass
class Download:
    lines: list[Line]
    # The lines above the table, joined.
    preamble: str


def _as_derivative(line: Line, instrument: str, sized_by: str | None, *described_by: str) -> None:
    asset_class = next(filter(None, map(names.underlying_class, (line["name"], *described_by))), None)
    line.update(instrument=instrument, sized_by=sized_by, asset_class=asset_class, country=None, sector=None)


def place_stock_derivatives(download: Download) -> None:
    """A derivative of no other class is on stocks if its name says so, or its fund holds some. Else it is unknown."""
    holds_stocks = any(line["asset_class"] == "stock" for line in download.lines)
    for line in download.lines:
        is_unplaced = line.get("instrument") and not line["asset_class"]
        if is_unplaced and (holds_stocks or names.is_on_stocks(f"{line['name']} {download.preamble}")):
            line["asset_class"] = "stock"


def by_kind(download: Download) -> None:
    for line in download.lines:
        named = words.mentioned(line.get("kind") or "", "asset_classes")
        line["asset_class"] = None if named == "unknown" else named


def ishares(download: Download) -> None:
    by_kind(download)
    classes = [line["asset_class"] for line in download.lines]
    is_bond_fund = classes.count("bond") > len(classes) / 2
    for line, asset_class in zip(download.lines, classes, strict=True):
        instrument = names.instrument_named(line.get("kind") or "") or names.instrument_named(line.get("type") or "")
        if instrument == "forward":
            line.update(instrument="forward", asset_class="cash", country=None, sector=None)
            line.update(sized_by="quantity", forward_currency=line.get("ticker"))
        elif instrument and asset_class in ("stock", "bond"):
            line.update(instrument=instrument, sized_by="notional", asset_class=asset_class)
        elif instrument:
            _as_derivative(line, instrument, "notional", "bond" if is_bond_fund else "")
        elif line["name"].endswith(" CASH"):
            line.update(cash_currency=line["name"].removesuffix(" CASH"), cash_price=line.get("price"))


def by_name(download: Download) -> None:
    # Where headings give classes, a line under none of them is not taken for a stock.
    unplaced = None if any(line.get("asset_class") for line in download.lines) else "stock"
    for line in download.lines:
        name, ticker = line["name"], line.get("ticker") or ""
        if line.get("asset_class"):
            # A heading's class stands, but cash often closes a list under no heading of its own.
            line["asset_class"] = "cash" if names.is_cash(name) else line["asset_class"]
            continue
        instrument = names.instrument_named(name) or ("future" if _EXPIRY.search(name) else None)
        # Companies are called Future and Forward too, and they issue bonds.
        is_security = line.get("coupon") or (_LISTED.fullmatch(ticker) and "swap" not in name.lower().split())
        if ticker.startswith("CASH_") or (line.get("cusip") or "").startswith("X9") or names.is_cash(name):
            line["asset_class"] = "cash"
        elif names.is_option(name):
            line["instrument"] = "option"
        elif instrument and not is_security:
            _as_derivative(line, instrument, None, download.preamble)
        elif line.get("maturity_date") or line.get("coupon"):
            line["asset_class"] = "bond"
        else:
            is_preferred = "prefer" in (line.get("kind") or "").lower()
            line["asset_class"] = "preferred" if is_preferred else names.security_class(name) or unplaced


def proshares(download: Download) -> None:
    by_name(download)
    for line in download.lines:
        if line.get("notional") and (not line.get("market_value") or line.get("instrument")):
            _as_derivative(line, names.instrument_named(line["name"]) or "future", "notional")


def direxion(download: Download) -> None:
    """A swap's notional stands as its market value, and liabilities are left out. The percentages give net assets."""
    by_name(download)
    for line in download.lines:
        line["omits_liabilities"] = True
        # Swaps have no ticker, and a counterparty's code where the CUSIP would be.
        is_unlisted = (
            not line.get("ticker") and not _CUSIP.fullmatch(line.get("cusip") or "") and line["asset_class"] != "cash"
        )
        if is_unlisted or line.get("instrument"):
            _as_derivative(line, line.get("instrument") or "swap", "value", download.preamble)


# The values of a recipe's `classify`.
RULES = {"names": by_name, "kinds": by_kind, "ishares": ishares, "proshares": proshares, "direxion": direxion}
