"""Series as their publishers give them: Kenneth French, FRED, Yahoo and yfinance."""

from __future__ import annotations

import re

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.readers.body import body_below
from fundsql.inputs.readers.numbers import decimal_evidence, is_missing
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, Row, Sheet, cell_at, filled
from fundsql.inputs.readers.units import typical_fraction

# FRED has price levels too. These are the ids of its interest rates.
_FRED_RATE = re.compile(
    r"(DTB|TB|WTB|DGS|GS|WGS|DFII|DCP[FN])\d\w*|IR(3T|ST|LT)\w{6,}"
    r"|(FEDFUNDS|DFF|EFFR|SOFR\w*|OBFR|IUDSOIA|ECB\w+|\w+TD156N)"
)
_FRED_LEVEL = re.compile(r"SP500|DJIA|NASDAQ\w+|WILL\w+|NIKKEI225|BAML\w+TRIV")
_DECIMAL = re.compile(r"-?\d*[.,]?\d+(e-\d+)?", re.ASCII)
_FRENCH_MISSING = ("-99.99", "-999", "-999.00")


def read_market_data(sheet: Sheet, stem: str, hint: str | None, options: Options) -> list[Draft] | None:
    """`hint` is the table that the user, or else the file's name, gives."""
    if options.table and not TABLES[options.table].value:
        return None
    for position, (_, cells) in enumerate(sheet.rows[:30]):
        header = [text_of(cell) for cell in cells]
        draft = _french(sheet, position, header, options) or _fred(sheet, position, header, options, hint)
        draft = draft or _yfinance(sheet, position, header) or _yahoo(sheet, position, header, options.id or stem)
        if draft:
            draft.delimiter = sheet.delimiter
            if "decimal" not in options.own:
                # A setting that was meant for another file must not spoil a download.
                draft.decimal = decimal_evidence(draft.cells[TABLES[draft.table].value or ""])[0]
            if options.table and options.table != draft.table:
                draft.say("info", "table_changed", f"read as {draft.table}, which is what this layout holds.")
            return [draft]
    return None


def _series(sheet: Sheet, table: str, layout: str, rows: list[Row], columns: dict[int, str], date: int = 0) -> Draft:
    figure = {"returns": "total_return", "prices": "price", "rates": "annual_rate"}[table]
    found = [
        (number, name, cell_at(cells, date), cell_at(cells, position))
        for number, cells in rows
        for position, name in columns.items()
        if not is_missing(cell_at(cells, position))
    ]
    numbers, ids, dates, figures = (list(column) for column in zip(*found, strict=True)) if found else ([], [], [], [])
    cells = {"id": ids, "date": dates, figure: figures}
    return Draft(sheet.name, table, layout, numbers, cells, value_headers=ids, shape="down")


def _french(sheet: Sheet, position: int, header: list[str], options: Options) -> Draft | None:
    above = " ".join(text_of(cell) for _, cells in sheet.rows[:position] for cell in cells)
    is_french = "Mkt-RF" in header or re.search(r"CRSP|Bloomberg database|Kenneth R. French|-99\.99", above)
    below = sheet.rows[position + 1 :]
    if (
        header[0]
        or len(header) < 2
        or not is_french
        or not below
        or not re.fullmatch(r"\d{6}|\d{8}", text_of(below[0][1][0]))
    ):
        return None
    # The first block ends at the next title or header. Later blocks hold annual or other versions of the same names.
    end = next((p for p, (_, cells) in enumerate(below) if not text_of(cells[0])[:1].isdigit()), len(below))
    rows = [(number, ["" if text_of(c) in _FRENCH_MISSING else c for c in cells]) for number, cells in below[:end]]
    columns = {p: name for p, name in enumerate(header) if name}
    typical = typical_fraction([cell for _, cells in rows for cell in cells[1:]])
    if typical and not options.has_own_unit("total_return") and options.unit == "auto":
        raise InputError(
            f"{sheet.name} is laid out like Kenneth French's files, which are in percent, but values such as {typical} "
            "look like fractions. Add --set input.unit=fraction or percent."
        )
    if ragged := next(
        (number for number, cells in rows if len(cells) < len(header) or filled(cells[len(header) :])), None
    ):
        raise InputError(f"{sheet.name}, row {ragged} is cut short or overlong. Download the file again.")
    has_market = "Mkt-RF" in header and "RF" in header and "Mkt" not in header
    if has_market:
        columns[len(header)] = "Mkt"
        for _, cells in rows:
            parts: list[Cell] = [cell_at(cells, header.index(name)) for name in ("Mkt-RF", "RF")]
            figures = [float(text_of(part).replace(",", ".")) for part in parts if _DECIMAL.fullmatch(text_of(part))]
            cells[len(header) :] = [round(sum(figures), 10) if len(figures) == 2 else ""]
    draft = _series(sheet, "returns", "Kenneth French", rows, columns)
    draft.unit = None if typical else "percent"
    if has_market:
        draft.say("info", "series_added", "added Mkt, the market's total return: Mkt-RF plus RF.")
    if len(below) > end + 1:
        draft.say("info", "rows_skipped", f"only the first block is read; the rest begins at row {below[end][0]}.")
    return draft


def _fred(sheet: Sheet, position: int, header: list[str], options: Options, hint: str | None) -> Draft | None:
    names = [name for name in header[1:] if name]
    are_rates = all(_FRED_RATE.fullmatch(name) for name in names)
    is_fred = fold(header[0]) == "observationdate" or (header[0] == "DATE" and are_rates)
    if not names or not is_fred or not all(re.fullmatch(r"[A-Z0-9]+", name) for name in names):
        return None
    table = "rates" if are_rates else "prices" if all(_FRED_LEVEL.fullmatch(name) for name in names) else hint
    if table not in (None, "rates", "prices"):
        return None
    if table is None:
        raise InputError(f"{sheet.name} is from FRED, which has both rates and levels. Give it as rates= or prices=.")
    rows, notes = body_below(sheet, position, table)
    columns = {p: (options.id if len(names) == 1 else None) or name for p, name in enumerate(header) if p and name}
    draft = _series(sheet, table, "FRED", rows, columns)
    draft.unit = "percent"
    draft.notes += notes
    return draft


def _yfinance(sheet: Sheet, position: int, header: list[str]) -> Draft | None:
    """Two header rows, Price and Ticker in either order, then a row that names the index."""
    heads = [[text_of(cell) for cell in cells] for _, cells in sheet.rows[position : position + 3]]
    if len(heads) < 3 or {heads[0][0], heads[1][0]} != {"Price", "Ticker"}:
        return None
    fields, tickers = heads[:2] if header[0] == "Price" else heads[1::-1]
    wanted = "Adj Close" if "Adj Close" in fields else "Close"
    columns = {p: ticker for p, (name, ticker) in enumerate(zip(fields, tickers, strict=False)) if name == wanted}
    if not columns:
        raise InputError(f"{sheet.name} is from yfinance, but has no Close column. Download it with one.")
    first = position + (3 if heads[2][0] in ("Date", "Datetime") else 2)
    draft = _series(sheet, "prices", f"yfinance, from {wanted}", sheet.rows[first:], columns)
    draft.cells["adjusted"] = [True] * len(draft.row_numbers)
    if wanted == "Close":
        draft.say("info", "assumed_adjusted", "Close is taken as adjusted, as yfinance writes it without Adj Close.")
    return draft


def _yahoo(sheet: Sheet, position: int, header: list[str], series: str) -> Draft | None:
    folded = [fold(name) for name in header]
    is_one_series = "date" in folded and not set(TABLES["prices"]["id"].spellings) & set(folded)
    adjusted = next((p for p, name in enumerate(folded) if name.startswith(("adjclose", "adjustedclose"))), None)
    close = next((p for p, name in enumerate(folded) if name.startswith("close")), None)
    close = folded.index("price") if close is None and "price" in folded else close
    if not is_one_series or close is None or (adjusted is None and not {"open", "high", "low"} <= set(folded)):
        return None
    used = close if adjusted is None else adjusted
    rows, notes = body_below(sheet, position, "prices")
    draft = _series(sheet, "prices", f"price history, from {header[used]}", rows, {used: series}, folded.index("date"))
    draft.shape, draft.value_headers = "long", None
    draft.headers = {"date": header[folded.index("date")], "price": header[used]}
    draft.ignored = [name for p, name in enumerate(header) if name and p not in (used, folded.index("date"))]
    draft.notes += notes
    is_history_call = adjusted is None and {"dividends", "stocksplits"} <= set(folded)
    draft.cells["adjusted"] = [adjusted is not None or is_history_call] * len(draft.row_numbers)
    if is_history_call:
        draft.say("warning", "assumed_adjusted", "Close is taken as adjusted, as yfinance writes it without Adj Close.")
    elif adjusted is None:
        message = "it has no Adj Close, so its returns leave out dividends unless distributions gives them."
        draft.say("warning", "price_only", message, series)
    return draft
