"""The SEC's two lists of share classes: company_tickers_mf.json, and the yearly series and class list."""

from __future__ import annotations

import csv
import io
import json
from pathlib import Path

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError
from fundsql.contract.text import decode
from fundsql.inputs.accounting.reading import Line

_COLUMNS = {
    "seriesid": "series_id",
    "seriesname": "series_name",
    "classid": "class_id",
    "classname": "class_name",
    **dict.fromkeys(("symbol", "ticker", "classticker", "classtickersymbol"), "ticker"),
}


def read_class_list(path: Path, name: str, *, is_json: bool) -> list[Line]:
    text = decode(path.read_bytes(), None, name)[0].strip()
    try:
        if is_json:
            listed = json.loads(text)
            header, rows = listed["fields"], listed["data"]
        else:
            delimiter = max(",;\t|", key=text.partition("\n")[0].count)
            header, *rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter)
        columns = [_COLUMNS.get(fold(label)) for label in header]
        return [
            {column: cell for column, cell in zip(columns, row, strict=False) if column and cell != "[NULL]"}
            for row in rows
        ]
    except (ValueError, KeyError, TypeError, csv.Error) as problem:
        raise InputError(f"{name} is not a whole list of share classes: {problem}. Download it again.") from None
