"""Step 1, open: from bytes to grids of cells. File types are detected from content. No finance logic is here."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Callable
from pathlib import Path

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.text import decode
from fundsql.inputs.accounting.reading import UnknownTableError, note
from fundsql.inputs.opening.grid import Grid, Row, Scratch
from fundsql.inputs.opening.text import open_text
from fundsql.inputs.opening.typed import open_parquet

WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_SIGNATURES = {b"PK": "zip", b"\x1f\x8b": "gzip", b"PAR1": "parquet", b"\xd0\xcf\x11\xe0": "xls"}
_WORKBOOK_PART = re.compile(r"/?(\[Content_Types]\.xml|xl[/\\]workbook\.xml|content\.xml)", re.IGNORECASE)
_MARKUP = {
    "xml workbook": r"<.*<(\w+:)?Workbook\b|<(\w+:)?Workbook\b",
    "html": r"(<\?xml[^>]*>\s*)?<(!doctype html|html|head|body|table|div|meta|style|h\d|p>)",
    "form 13f": r"(<\?xml[^>]*>\s*|<!--.*?-->\s*)*<(\w+:)?informationTable\b|<sec-document>.*TYPE:\s+13F-HR",
    "xml": r"<(\?xml|!|(\w+:)?edgarSubmission)",
    "json": r'\{\s*"|\[\s*[\[{]',
}


def container_of(path: Path) -> str:
    with path.open("rb") as file:
        head = file.read(4096)
    kind = next((kind for signature, kind in _SIGNATURES.items() if head.startswith(signature)), None)
    is_named_so = path.suffix.lower() in WORKBOOK_ENDINGS
    # Some servers send a blank line before the file.
    if (head.lstrip() if is_named_so else head).startswith((b"PK\3\4", b"PK\5\6")):
        if not zipfile.is_zipfile(path):
            return "workbook" if is_named_so else "zip"
        with zipfile.ZipFile(path) as archive:
            return "workbook" if any(map(_WORKBOOK_PART.fullmatch, archive.namelist())) else "zip"
    text = re.sub(r"^[^!-~]+", "", head.replace(b"\0", b"").decode("latin-1"))
    markup = (kind for kind, pattern in _MARKUP.items() if re.match(pattern, text, re.IGNORECASE | re.DOTALL))
    return kind if kind and kind != "zip" else next(markup, "text")


def open_grids(path: Path, name: str, keys: Recipe, scratch: Scratch) -> list[Grid]:
    kind = container_of(path)
    if kind == "parquet" or (kind == "text" and path.suffix.lower() == ".parquet"):
        return [open_parquet(path, name, keys.timezone, scratch)]
    if kind == "json":
        raise UnknownTableError(f"{name} is not a text table. Save it as CSV, Excel or Parquet.")
    if kind == "text":
        grid = open_text(path, name, keys, scratch)
        if path.suffix.lower() in WORKBOOK_ENDINGS and len(grid.rows) < 2:
            raise InputError(f"{name} is not a readable workbook. Open it and save it as .xlsx or CSV.")
        return [grid]
    return _open_sheets(path, name, kind, keys)


def _open_sheets(path: Path, name: str, kind: str, keys: Recipe) -> list[Grid]:
    try:
        sheets, hidden = _opener(kind, keys)(path, name)
    except (InputError, KeyboardInterrupt, MemoryError):
        raise
    except BaseException as problem:  # The parser's panics do not derive from Exception.
        raise InputError(
            f"{name} is not a readable workbook: {problem}. Open it and save it as .xlsx or CSV."
        ) from None
    grids = [Grid(f"{name}#{title}" if title else name, rows, title) for title, rows in sheets.items() if rows]
    if not grids and kind == "html":
        raise InputError(f"{name} is not a text table. Save it as CSV or Excel.")
    if not grids:
        raise InputError(f"{name} is empty. Fill it in, or leave it out.")
    for grid in grids:
        if grid.title in hidden:
            grid.notes.append(note("warning", "hidden_sheet", f"{grid.name} is hidden, and is read too."))
    return grids


def _opener(kind: str, keys: Recipe) -> Callable[[Path, str], tuple[dict[str, list[Row]], set[str]]]:
    from fundsql.inputs.opening import workbooks

    if kind in ("workbook", "xls"):
        return workbooks.open_zipped if kind == "workbook" else workbooks.open_binary
    from fundsql.inputs.opening import form_13f, markup

    parsers = {"html": markup.open_html, "form 13f": form_13f.open_information_table}
    parse = parsers.get(kind, markup.open_xml_workbook)
    return lambda path, name: parse(decode(path.read_bytes(), keys.encoding, name)[0], name)
