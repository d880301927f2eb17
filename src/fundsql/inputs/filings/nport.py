"""SEC Form N-PORT: a fund's holdings, its share classes and their last three monthly returns."""

from __future__ import annotations

import calendar
import codecs
import datetime as dt
import io
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from fundsql.contract.errors import InputError, Issue
from fundsql.inputs.downloads.issuers import RESIDUAL
from fundsql.inputs.filings.derivatives import Doubt, describe_derivative, exchange_rates
from fundsql.inputs.filings.fields import FieldError, day_at, number_at, text_at
from fundsql.inputs.filings.securities import describe_security, tell_apart
from fundsql.inputs.numbers import from_percent
from fundsql.inputs.reading import Line, Reading, UnknownTableError, note

LAYOUT = "SEC Form N-PORT"
_CODE_PAGE = re.compile(rb"""<\?xml[^>]*encoding=["'](?!utf)([\w-]+)""", re.IGNORECASE)
_SECTIONS = ("headerData", "genInfo", "fundInfo", "signature")
# What is wrong with a derivative, how it counts, and the measure of what is at stake.
_DOUBTS = {
    Doubt.DIRECTION: ("no direction that can be told", "as other at market value", "notional"),
    Doubt.SIZE: ("no notional in a currency with a known rate", "at market value", "market value"),
    Doubt.SIGN: ("a negative notional but legs that are long", "as long", "notional"),
}
_MISCELLANEOUS = "Miscellaneous securities"


@dataclass
class Filing:
    name: str
    sha256: str | None
    portfolio: str
    date: dt.date
    # Amendments rank above originals, and then later signatures above earlier ones.
    rank: tuple[bool, str]
    readings: list[Reading] = field(default_factory=list)


def _elements(path: Path, name: str) -> Iterator[Element]:
    """Each section and holding as it ends, without namespaces. Document types, and so entities, are refused."""
    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import iterparse

    with path.open("rb") as file:
        head = file.read(1024)
        # Some filings have a blank line before the declaration, which XML forbids.
        file.seek(len(head) - len(head.removeprefix(codecs.BOM_UTF8).lstrip()))
        try:
            # The parser knows no code page of several bytes a character, so Python decodes what is not Unicode.
            declared = _CODE_PAGE.match(head.lstrip())
            stream = io.TextIOWrapper(file, declared[1].decode()) if declared else file
            events = iterparse(stream, events=("start", "end"), forbid_dtd=True)
            if not next(events)[1].tag.endswith("edgarSubmission"):
                raise UnknownTableError(
                    f"{name}: it is XML, but not an N-PORT filing. Give the filing's primary_doc.xml."
                )
            for event, element in events:
                if event == "end":
                    element.tag = element.tag.rpartition("}")[2]
                    if element.tag in (*_SECTIONS, "invstOrSec"):
                        yield element
        except DefusedXmlException:
            raise InputError(
                f"{name} declares a document type or entities, which no filing does. Remove them."
            ) from None
        except (ParseError, LookupError, ValueError) as problem:
            raise InputError(f"{name} is not well-formed XML: {problem}. Download it again.") from None


def read_filing(path: Path, name: str, sha256: str | None) -> Filing:
    sections = {tag: Element(tag) for tag in _SECTIONS}
    lines: list[Line] = []
    securities: list[tuple[Line, str]] = []
    derivatives: list[tuple[Line, Element]] = []
    rates: dict[str, float] = {}
    place = name
    try:
        for element in _elements(path, name):
            if element.tag in sections:
                sections[element.tag] = element
                continue
            place = f"{name}, holding {len(lines) + 1}"
            lines.append(describe_security(element) | {"row": len(lines) + 1})
            rates = exchange_rates(element, rates)
            if element.find("derivativeInfo/*") is None:
                securities.append((lines[-1], text_at(element, "name") or lines[-1]["name"]))
                element.clear()
            else:
                # Sized at the end, when every exchange rate in the filing is known.
                derivatives.append((lines[-1], element))
        tell_apart(securities)
        doubts = defaultdict(list)
        for line, element in derivatives:
            place = f"{name}, holding {line['row']}"
            if doubt := describe_derivative(line, element, rates):
                doubts[doubt[0]].append((line, doubt[1]))
        place = name
        return _filing(name, sha256, sections, lines, doubts)
    except FieldError as problem:
        raise InputError(f"{place}: {problem} Correct it, or download the filing again.") from None


def _unlisted(lines: list[Line], net_assets: float, miscellaneous: float | None) -> list[Line]:
    """The securities that the public form withholds, and cash, which is what all holdings leave of net assets."""
    unlisted: list[Line] = []
    if miscellaneous:
        unlisted.append({"name": _MISCELLANEOUS, "asset_class": "other", "market_value": miscellaneous})
    unlisted.append({**RESIDUAL, "market_value": net_assets - sum(line["market_value"] for line in lines + unlisted)})
    return [line | {"security_id": line["name"], "row": row} for row, line in enumerate(unlisted, len(lines) + 1)]


def _doubt_message(doubt: Doubt, found: list[tuple[Line, float | None]], net_assets: float) -> str:
    fault, outcome, measure = _DOUBTS[doubt]
    sizes = [(abs(size or line["market_value"]), line["name"]) for line, size in found]
    stake = f"{measure} {sum(size for size, _ in sizes) / abs(net_assets or 1):.2%} of net assets"
    if len(found) == 1:
        finding = f"1 derivative has {fault}, and counts {outcome} ({stake}: {sizes[0][1]})."
    else:
        finding = (
            f"{len(found)} derivatives have {fault}, and count {outcome} ({stake}; the largest is {max(sizes)[1]})."
        )
    return f"{finding} To set an exposure yourself, give a holdings table in place of the filing."


def _filing(
    name: str, sha256: str | None, sections: dict[str, Element], lines: list[Line], doubts: dict[Doubt, list[Any]]
) -> Filing:
    header, general, fund = (sections[tag] for tag in _SECTIONS[:3])
    portfolio = text_at(general, "seriesId") or text_at(header, ".//seriesId") or text_at(general, "regCik")
    day, net_assets = day_at(general, "repPdDate"), number_at(fund, "netAssets")
    if not portfolio or not day or net_assets is None:
        raise UnknownTableError(f"{name}: it has no series, repPdDate or netAssets. Give a whole N-PORT filing.")
    title = text_at(general, "seriesName") or text_at(general, "regName")
    rank = (
        (text_at(header, "submissionType") or "").endswith("/A"),
        text_at(sections["signature"], "dateSigned") or "",
    )
    if lines:
        lines += _unlisted(lines, net_assets, number_at(fund, "assetsAttrMiscSec"))
    records = [(line.pop("row"), line | {"portfolio_id": portfolio, "date": day}) for line in lines]
    holdings = Reading(name, "holdings", LAYOUT, sha256=sha256).hold(records)
    if not lines:
        holdings.say(
            "warning", "empty_filing", f"the filing of {title} is empty: it lists no holdings.", portfolio, day
        )
    for doubt, found in doubts.items():
        holdings.say("warning", doubt.value, _doubt_message(doubt, found, net_assets), portfolio, day)
    classes: list[tuple[int, Line]] = []
    returns: list[tuple[int, Line]] = []
    entries = list(fund.iter("monthlyTotReturn"))
    for number, entry in enumerate(entries, 1):
        share_class = text_at(entry, ".", "classId") or (portfolio if len(entries) == 1 else None)
        if share_class is None:
            # Its place in the list may change between filings, so that cannot stand for an id.
            message = f"share class {number} of {len(entries)} has no classId, so its returns are left out."
            holdings.say("warning", "class_without_id", f"{message} Give them in a returns table.", portfolio, day)
            continue
        classes.append((number, {"fund_id": share_class, "name": title, "portfolio_id": portfolio}))
        for back, attribute in enumerate(("rtn3", "rtn2", "rtn1")):
            if (percent := number_at(entry, ".", attribute)) is not None:
                year, month = divmod(day.year * 12 + day.month - 1 - back, 12)
                month_end = dt.date(year, month + 1, calendar.monthrange(year, month + 1)[1])
                returns.append((number, {"id": share_class, "date": month_end, "total_return": from_percent(percent)}))
    tables: dict[str, list[tuple[int, Line]]] = {
        "funds": classes,
        "returns": returns,
        "portfolios": [(1, {"portfolio_id": portfolio, "name": title})] * bool(lines),
    }
    others = [Reading(name, table, LAYOUT, sha256=sha256).hold(rows) for table, rows in tables.items() if rows]
    return Filing(name, sha256, portfolio, day, rank, [holdings, *others])


def current(filings: list[Filing], notes: list[Issue]) -> list[Filing]:
    """The filing that stands for each portfolio and date."""
    standing: dict[tuple[str, dt.date], Filing] = {}
    for filing in sorted(filings, key=lambda filing: filing.rank, reverse=True):
        best = standing.setdefault((filing.portfolio, filing.date), filing)
        if best is filing:
            continue
        if best.rank == filing.rank and best.sha256 != filing.sha256:
            severity, message = "error", f"{best.name} and {filing.name} differ for one fund and date. Keep one."
        else:
            severity, message = "warning", f"{filing.name} is replaced by {best.name}, an amendment or a copy of it."
        notes.append(note(severity, "filing_replaced", message, "holdings", filing.portfolio, filing.date))
    return list(standing.values())
