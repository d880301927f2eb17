"""Reads an issuer's holdings download by the description of its layout."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter, defaultdict
from typing import Any

from fundsql.contract.dates import is_date, order_evidence, parse_date
from fundsql.contract.errors import InputError, Issue
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.body import is_total
from fundsql.inputs.readers.issuer_layouts import LAYOUTS, Download, Layout, Line
from fundsql.inputs.readers.issuer_lines import place_stock_derivatives
from fundsql.inputs.readers.numbers import MISSING_TEXT, decimal_evidence, from_percent, is_missing, parse_number
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, Row, Sheet, cell_at, filled, note

_NUMBERS = ("market_value", "notional", "shares", "price", "fx_rate")
_PERCENTAGES = ("weight", "percent", "coupon")
_AS_OF = re.compile(r"(?:as of|fondsposition per)[ ,:]*([^|]+)", re.IGNORECASE)
_TICKER_IN_PREAMBLE = re.compile(r"Ticker Symbol:? (\w+)|^Holdings details \| [^|]*\(([A-Z]{2,5})\)(?: \||$)")
_TICKER_IN_FILE_NAME = re.compile(r"(?<![A-Za-z0-9])([A-Z][A-Z0-9]{1,5})[ _-](?i:holdings)")


class _AmbiguousDateError(ValueError):
    """Its text says what to do."""


def read_issuer(sheet: Sheet, stem: str, options: Options) -> list[Draft] | None:
    if options.table not in (None, "holdings") and not TABLES[options.table].value:
        return None
    for position, (_, cells) in enumerate(sheet.rows[:30]):
        header = [text_of(cell) for cell in cells[:60]]
        for layout in LAYOUTS if len(filled(header)) > 4 else ():
            if layout.positions(header):
                if options.table not in (None, "holdings"):
                    raise InputError(f"{sheet.name} has holdings from {layout.name}. Give it without {options.table}=.")
                return _read(sheet, position, layout, stem, options)
    return None


def _value(field: str, cell: Cell, decimal: str, order: str | None) -> Any:
    if field in (*_NUMBERS, *_PERCENTAGES, "date", "maturity_date") and is_missing(cell):
        return None
    if field in _NUMBERS:
        return parse_number(cell, decimal)[0]
    if field in _PERCENTAGES:
        # Vanguard writes <0.01%.
        is_tiny = field == "percent" and text_of(cell).lstrip("-").startswith("<")
        return 0.0 if is_tiny else from_percent(parse_number(cell, decimal)[0])
    if field == "date":
        return _day(cell, order)
    if field == "maturity_date":
        # A pool of mortgages gives a range of maturities, which is no one date.
        return _day(cell, order, is_future=True) if is_date(cell) else None
    return None if text_of(cell).lower() in (*MISSING_TEXT, "unassigned") else text_of(cell)


def _day(cell: Cell, order: str | None, *, is_future: bool = False) -> dt.date:
    shown, doubtful = order_evidence([cell])
    if doubtful and not (order or shown):
        raise _AmbiguousDateError(f"'{doubtful}' is ambiguous. Add --set input.dates=day_first or month_first.")
    return parse_date(cell, order or shown or "month_first", is_future=is_future)


def _conventions(sheet: Sheet, start: int, layout: Layout, options: Options) -> tuple[str, str | None]:
    """The decimal mark and date order. The issuer's own hold, unless a spreadsheet has saved the file in others."""
    positions = layout.positions([text_of(cell) for cell in sheet.rows[start][1]]) or {}

    def cells_under(*fields: str) -> list[Cell]:
        return [cell_at(cells, positions[f]) for _, cells in sheet.rows[start + 1 :] for f in fields if f in positions]

    decimal = decimal_evidence(cells_under(*_NUMBERS, *_PERCENTAGES))[0] or layout.decimal
    shown = order_evidence(dict.fromkeys(cells_under("date", "maturity_date")))[0]
    stated = None if options.dates == "auto" else options.dates
    return decimal, (stated if "dates" in options.own else None) or shown or layout.dates or stated


def _lines(sheet: Sheet, start: int, layout: Layout, decimal: str, order: str | None, notes: list[Issue]) -> list[Line]:
    lines: list[Line] = []
    positions: dict[str, int] = {}
    header: list[Cell] = []
    section, is_over = "", False
    rows: list[Row] = sheet.rows[max(start - 1, 0) :]

    def skip(severity: str, number: int, why: str) -> None:
        notes.append(
            note(severity, "rows_skipped", f"{sheet.name}, row {number}: {why}, and is not counted.", "holdings")
        )

    for index, (number, cells) in enumerate(rows):
        if found := layout.positions([text_of(cell) for cell in cells]):
            if header and not layout.has_sections:
                skip("info", number, "a second table looks through the same fund")
                break
            header, positions, is_over = cells, found, False
            section = text_of(filled(rows[index - 1][1])[0]) if index else ""
        elif header and len(filled(cells)) <= 2:
            is_over = True
        elif header and is_total(cells, [], "holdings"):
            skip("warning", number, "this is taken for a total")
        elif header and not (is_over and len(cells) != len(header)):
            line = _line(f"{sheet.name}, row {number}", cells, header, positions, layout.name, decimal, order)
            if all(line.get(size) is None for size in ("market_value", "weight", "notional")):
                skip("warning" if line.get("shares") else "info", number, f"{line['name']} has no value or weight")
            else:
                lines.append(line | {"row": number, "section": section})
    return lines


def _line(
    place: str,
    cells: list[Cell],
    header: list[Cell],
    positions: dict[str, int],
    issuer: str,
    decimal: str,
    order: str | None,
) -> Line:
    if len(cells) <= max(positions.values()) or filled(cells[len(header) :]):
        raise InputError(f"{place} is cut short or overlong. Download the file again.")
    line: Line = {}
    for field, position in positions.items():
        try:
            line[field] = _value(field, cells[position], decimal, order)
        except _AmbiguousDateError as problem:
            raise InputError(f"{place}, column {header[position]}: {problem}") from None
        except (ValueError, OverflowError):
            raise InputError(
                f"{place}, column {header[position]}: '{text_of(cells[position])[:60]}' is not as {issuer} writes it. "
                "Download the file again, and do not save it from a spreadsheet."
            ) from None
    return line | {"name": line["name"] or line.get("ticker") or "Unnamed"}


def _doubts(lines: list[Line]) -> list[tuple[str, str]]:
    """Percentages are taken of the lines' total. The issuer's own show whether that total is the whole fund."""
    doubts = []
    unplaced = [line for line in lines if not line["asset_class"] and not line.get("instrument")]
    if kinds := {line.get("kind") or line["section"] for line in unplaced}:
        listed = ", ".join(sorted(kinds)[:5])
        doubts.append(("warning", f"lines marked '{listed}' count as other. Give their asset_class in securities."))
    largest = max(lines, key=lambda line: line.get("percent") or 0)
    is_one_snapshot = len({(line.get("portfolio_id"), line.get("date")) for line in lines}) == 1
    if is_one_snapshot and largest.get("percent") and largest["market_value"]:
        share = sum(line["market_value"] or 0 for line in lines) * largest["percent"] / largest["market_value"]
        # The issuer's percentage is rounded to two decimals.
        if abs(share - 1) > 0.03 + 0.0001 / abs(largest["percent"]):
            advice = "Percentages are of the lines listed. If the file is cut short, download it again."
            doubts.append(("warning", f"by its own weights, its lines make up {share:.0%} of the fund. {advice}"))
    return doubts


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
        if line.get("code") and len(line["code"]) in (9, 12):
            line["cusip" if len(line["code"]) == 9 else "isin"] = line["code"]
        terms = [f"{line['coupon']:.3%}" if line.get("coupon") else "", str(line.get("maturity_date") or "")]
        line["security_id"] = line.get("ticker") or code or " ".join(filter(None, [line["name"], *terms]))
    names_by_ticker = defaultdict(set)
    for line in lines:
        names_by_ticker[line.get("portfolio_id"), line.get("date"), line.get("ticker")].add(line["name"])
    for line in lines:
        # Exchanges reuse tickers for different companies.
        if line.get("ticker") and len(names_by_ticker[line.get("portfolio_id"), line.get("date"), line["ticker"]]) > 1:
            line["security_id"] = f"{line['ticker']} ({line['name']})"
            line["ticker"] = None


def _fund(download: Download, stem: str, options: Options) -> str | None:
    named = _TICKER_IN_PREAMBLE.search(download.preamble)
    if inside := download.lines[0].get("portfolio_id") or (named and (named[1] or named[2])):
        return str(inside)
    in_file_name = _TICKER_IN_FILE_NAME.search(stem)
    if options.portfolio:
        if in_file_name and in_file_name[1] != options.portfolio and "portfolio" not in options.own:
            remark = (
                f"it is read as {options.portfolio}, as --portfolio says, although its name says {in_file_name[1]}."
            )
            download.remarks.append(("warning", f"{remark} For one file alone, give portfolio in fundsql.toml."))
        return options.portfolio
    if in_file_name:
        remark = f"the fund's id, {in_file_name[1]}, comes from the file's name; --portfolio gives another."
        download.remarks.append(("info", remark))
        return in_file_name[1]
    return next((line for line in download.preamble.split(" | ") if line.startswith("iShares")), None)


def _date(sheet: Sheet, download: Download, order: str | None, options: Options) -> dt.date | None:
    stated = [text.strip() for text in _AS_OF.findall(download.preamble) if is_date(text.strip())]
    try:
        inside = download.lines[0].get("date") or (_day(stated[0], order) if stated else None)
    except ValueError:
        raise InputError(
            f"{sheet.name}: its date, '{stated[0]}', is ambiguous. Add --set input.dates=day_first or month_first."
        ) from None
    return inside or (dt.date.fromisoformat(options.date) if options.date else None)


def _read(sheet: Sheet, start: int, layout: Layout, stem: str, options: Options) -> list[Draft]:
    notes: list[Issue] = []
    decimal, order = _conventions(sheet, start, layout, options)
    lines = _lines(sheet, start, layout, decimal, order, notes)
    if not lines:
        raise InputError(f"{sheet.name} is from {layout.name}, and has no holdings. Download it for another date.")
    preamble = " | ".join(" ".join(map(text_of, filled(cells))) for _, cells in sheet.rows[:start])
    download = Download(lines, preamble)
    fund, day = _fund(download, stem, options), _date(sheet, download, order, options)
    if not fund or not day:
        lacking = [("fund", "--portfolio ID")] * (not fund) + [("date", "--date 2024-12-31")] * (not day)
        raise InputError(
            f"{sheet.name} is from {layout.name}, and does not give its {' or '.join(w for w, _ in lacking)}. "
            f"Add {' and '.join(flag for _, flag in lacking)}, or give it for this file in fundsql.toml."
        )
    if "portfolio" in options.own and len({line.get("portfolio_id") for line in lines}) == 1:
        fund = options.portfolio
        for line in lines:
            line["portfolio_id"] = fund
    layout.classify(download)
    place_stock_derivatives(download)
    download.remarks += _doubts(lines)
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
