"""Reads an issuer's holdings download by the description of its layout."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter, defaultdict
from typing import Any

from fundsql.contract import TABLES
from fundsql.errors import InputError, Issue
from fundsql.readers.dates import is_date, parse_date
from fundsql.readers.issuer_layouts import LAYOUTS, Download, Layout, Line
from fundsql.readers.numbers import MISSING_TEXT, from_percent, is_missing, parse_number
from fundsql.readers.options import Options
from fundsql.readers.reading import Cell, Draft, Row, Sheet, cell_at, filled, note, text_of

_NUMBERS = ("market_value", "notional", "shares", "price", "fx_rate")
_PERCENTAGES = ("weight", "percent", "coupon")
_AS_OF = re.compile(r"(?:as of|fondsposition per)[ ,:]*([^|]+)", re.IGNORECASE)
_TICKER_IN_PREAMBLE = re.compile(r"Ticker Symbol: (\w+)|\(([A-Z]{2,5})\)(?: \||$)")
_TICKER_IN_FILE_NAME = re.compile(r"(?<![A-Za-z0-9])([A-Z][A-Z0-9]{1,5})[ _-](?i:holdings)")


def read_issuer(sheet: Sheet, stem: str, options: Options) -> list[Draft] | None:
    if options.table not in (None, "holdings"):
        return None
    for position, (_, cells) in enumerate(sheet.rows[:30]):
        header = [text_of(cell) for cell in cells[:60]]
        for layout in LAYOUTS if len(filled(header)) > 4 else ():
            if layout.positions(header):
                return _read(sheet, position, layout, stem, options)
    return None


def _value(field: str, cell: Cell, layout: Layout) -> Any:
    if field in (*_NUMBERS, *_PERCENTAGES, "date", "maturity_date") and is_missing(cell):
        return None
    if field in _NUMBERS:
        return parse_number(cell, layout.decimal)[0]
    if field in _PERCENTAGES:
        return from_percent(parse_number(cell, layout.decimal)[0])
    if field == "date":
        return parse_date(cell, layout.dates)
    if field == "maturity_date":
        # A pool of mortgages gives a range of maturities, which is no one date.
        return parse_date(cell, layout.dates, is_future=True) if is_date(cell) else None
    return None if text_of(cell).lower() in (*MISSING_TEXT, "unassigned") else text_of(cell)


def _lines(sheet: Sheet, start: int, layout: Layout, notes: list[Issue]) -> list[Line]:
    lines: list[Line] = []
    positions: dict[str, int] = {}
    header: list[Cell] = []
    section, is_over = "", False
    rows: list[Row] = sheet.rows[max(start - 1, 0) :]
    for index, (number, cells) in enumerate(rows):
        if found := layout.positions([text_of(cell) for cell in cells]):
            if header and not layout.has_sections:
                message = f"{sheet.name}, row {number}: a second table looks through the same fund, and is not counted."
                notes.append(note("info", "rows_skipped", message, "holdings"))
                break
            header, positions, is_over = cells, found, False
            section = text_of(filled(rows[index - 1][1])[0]) if index else ""
        elif header and len(filled(cells)) <= 2:
            is_over = True
        elif header and not (is_over and len(cells) != len(header)):
            line: Line = {"row": number, "section": section}
            try:
                if len(cells) < len(header) - 1 or filled(cells[len(header) :]):
                    raise InputError(f"{sheet.name}, row {number} is cut short or overlong. Download the file again.")
                for field, position in positions.items():
                    line[field] = _value(field, cell_at(cells, position), layout)
            except (ValueError, OverflowError):
                raise InputError(
                    f"{sheet.name}, row {number}, column {header[position]}: '{text_of(cells[position])[:60]}' is not as "
                    f"{layout.name} writes it. Download the file again, and do not save it from a spreadsheet."
                ) from None
            lines.append(line | {"name": line["name"] or line.get("ticker") or "Unnamed"})
    return lines


def _name_lines(lines: list[Line]) -> None:
    """A stock goes by its ticker. Bonds, cash and derivatives share tickers, so they go by a code or their name."""
    for line in lines:
        is_derivative = line.get("instrument", "security") != "security"
        code = line.get("isin") or line.get("cusip") or line.get("code")
        if line["asset_class"] == "bond" and not is_derivative:
            line["bond_sector"], line["sector"] = line.get("sector"), None
        if line["asset_class"] == "cash":
            line.update(sector=None, country=None, price=None)
        if is_derivative or line["asset_class"] == "cash" or line.get("maturity_date") or line.get("coupon"):
            line["ticker"] = None
        line["security_id"] = line.get("ticker") or code or line["name"]
    names_by_ticker = defaultdict(set)
    for line in lines:
        names_by_ticker[line.get("ticker")].add(line["name"])
    for line in lines:
        # Exchanges reuse tickers for different companies.
        if line.get("ticker") and len(names_by_ticker[line["ticker"]]) > 1:
            line["security_id"] = f"{line['ticker']} ({line['name']})"
            line["ticker"] = None


def _fund_and_date(sheet: Sheet, download: Download, layout: Layout, stem: str, options: Options) -> tuple[str, Any]:
    first = download.lines[0]
    named = _TICKER_IN_PREAMBLE.search(download.preamble)
    in_file_name = _TICKER_IN_FILE_NAME.search(stem)
    title = download.preamble.split(" | ")[0]
    fund = first.get("portfolio_id") or (named and (named[1] or named[2])) or options.portfolio
    if not fund and in_file_name:
        fund = in_file_name[1]
        download.remarks.append(
            ("info", f"the fund's id, {fund}, comes from the file's name; --portfolio gives another.")
        )
    fund = fund or (title if title.startswith("iShares") else None)
    stated = [text.strip() for text in _AS_OF.findall(download.preamble) if is_date(text.strip())]
    day = first.get("date") or (parse_date(stated[0], layout.dates) if stated else None)
    day = day or (options.date and dt.date.fromisoformat(options.date))
    if not fund or not day:
        lacking = [("fund", "--portfolio ID")] * (not fund) + [("date", "--date 2024-12-31")] * (not day)
        raise InputError(
            f"{sheet.name} is a {layout.name} download, which does not give its {' or '.join(w for w, _ in lacking)}. "
            f"Add {' and '.join(flag for _, flag in lacking)}, or give it for this file in fundsql.toml."
        )
    return str(fund), day


def _read(sheet: Sheet, start: int, layout: Layout, stem: str, options: Options) -> list[Draft]:
    notes: list[Issue] = []
    lines = _lines(sheet, start, layout, notes)
    if not lines:
        raise InputError(f"{sheet.name} is a {layout.name} download with no holdings. Download it for another date.")
    preamble = " | ".join(" ".join(map(text_of, filled(cells))) for _, cells in sheet.rows[:start])
    download = Download(lines, preamble)
    fund, day = _fund_and_date(sheet, download, layout, stem, options)
    layout.classify(download)
    _name_lines(lines)
    columns = TABLES["holdings"].names
    records = [
        (line["row"], {c: line[c] for c in columns if c in line} | {
            "portfolio_id": line.get("portfolio_id") or fund, "date": line.get("date") or day,
        })
        for line in lines
    ]  # fmt: skip
    draft = Draft.of_records(sheet.name, "holdings", layout.name, records)
    draft.further = {"sub_industry": [line.get("sub_industry") or "" for line in lines]}
    draft.notes += notes
    counts = Counter(f"{line['asset_class'] or 'unclassed'} {line.get('instrument', '')}".strip() for line in lines)
    listed = ", ".join(f"{count:,} {kind}" for kind, count in counts.most_common())
    for severity, remark in [("info", f"{layout.how}. Its lines are {listed}."), *download.remarks]:
        draft.say(severity, "issuer_layout", remark, fund, day)
    return [draft]
