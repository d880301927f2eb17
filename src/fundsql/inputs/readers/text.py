"""Delimited text: its encoding, its delimiter and its cells."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from pathlib import Path

from fundsql.contract.errors import InputError
from fundsql.contract.text import decode
from fundsql.inputs.readers.reading import MAX_COLUMNS, Row, Sheet, note, tidy

DELIMITERS = "\t;|,"
_MARKUP = re.compile(r"""\s*(<(\?xml|!doctype|!--|html|head|body|table|div|meta)|\{\s*"|\[\s*[\[{])""", re.IGNORECASE)


def find_delimiter(sample: str) -> str:
    """The one that splits the most rows to the same width. A comma loses a tie, as it may be a decimal mark."""

    def agreement(delimiter: str) -> int:
        widths: Counter[int] = Counter()
        with suppress(csv.Error):
            rows = csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter, skipinitialspace=True)
            widths.update(len(row) for row in islice(rows, 200) if len(row) > 1)
        return max(widths.values(), default=0)

    best = max(DELIMITERS, key=agreement)
    return best if agreement(best) else ","


def read_text(path: Path, name: str, encoding: str | None) -> Sheet:
    text, is_assumed = decode(path.read_bytes(), encoding, name)
    if "\0" in text or _MARKUP.match(text):
        raise InputError(f"{name} is not a table in text. Save it as CSV, Excel or Parquet, with that ending.")
    declared = re.match(r'"?sep=([^\r\n"])"?\r?\n', text, re.IGNORECASE)
    if declared:
        text = "\n" + text[declared.end() :]
    delimiter = declared[1] if declared else find_delimiter(text[:2_000_000])
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    rows: list[Row] = []
    number = 1
    try:
        for raw in reader:
            if len(raw) > MAX_COLUMNS:
                raise InputError(f"{name}, row {number} has over {MAX_COLUMNS:,} columns, which is the limit.")
            if reader.line_num > number:
                _refuse_runaway_quote(raw, delimiter, len(rows[-1][1]) if rows else 0, f"{name}, row {number}")
            cells = [tidy(cell) for cell in raw]
            if any(cells):
                rows.append((number, cells))
            number = reader.line_num + 1
    except csv.Error as problem:
        raise InputError(f"{name}, row {number}: {problem}. Look for a quote that is never closed.") from None
    sheet = Sheet(name, rows, delimiter=delimiter)
    if is_assumed:
        message = (
            f"{name} is not all UTF-8, and the rest was read as cp1252. If its names look wrong, set input.encoding."
        )
        sheet.notes.append(note("warning", "encoding_assumed", message))
    return sheet


def _refuse_runaway_quote(cells: list[str], delimiter: str, width: int, place: str) -> None:
    """A cell may span lines. One whose later lines are all as wide as the table has swallowed rows."""
    for cell in cells:
        later = [line for line in cell.splitlines()[1:] if line]
        if later and width > 1 and all(line.count(delimiter) == width - 1 for line in later[: max(1, len(later) - 1)]):
            raise InputError(f"{place}: a quote is never closed, and takes in the rows below. Close or remove it.")
