"""Excel and OpenDocument workbooks, a sheet at a time."""

from __future__ import annotations

import re
import zipfile
from pathlib import Path

from fundsql.contract.errors import InputError
from fundsql.inputs.readers.cell_formats import apply_formats, column_number
from fundsql.inputs.readers.reading import Sheet, note, tidy

WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
MAX_UNPACKED_BYTES = 2**30
MAX_CELLS = 50_000_000


def is_workbook(path: Path) -> bool:
    """Some sites give plain text the ending .xls."""
    if path.suffix.lower() != ".xls":
        return path.suffix.lower() in WORKBOOK_SUFFIXES
    with path.open("rb") as file:
        return file.read(2) in (b"PK", b"\xd0\xcf")


def _refuse_oversize(path: Path, name: str) -> None:
    """The parser lays a sheet out in full, so one stray cell in a far corner could exhaust memory."""
    with zipfile.ZipFile(path) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(f"{name} unpacks to over 1 GB, which is the limit for a workbook. Save it as CSV.")
        for member in archive.namelist():
            if member.startswith("xl/worksheets/") and member.endswith(".xml"):
                sheet = archive.read(member)
                letters = max(
                    set(re.findall(rb' r="([A-Z]+)\d+"[^>/]*>', sheet)), key=lambda s: (len(s), s), default=b""
                )
                width = column_number(letters)
                height = max(map(int, re.findall(rb' r="[A-Z]+(\d+)"[^>/]*>', sheet)), default=0)
                if width * height > MAX_CELLS:
                    raise InputError(
                        f"{name} has a sheet of over {MAX_CELLS:,} cells. Clear the cells outside its table."
                    )


def read_workbook(path: Path, name: str) -> list[Sheet]:
    from python_calamine import CalamineWorkbook, SheetVisibleEnum

    try:
        if zipfile.is_zipfile(path):
            _refuse_oversize(path, name)
        with CalamineWorkbook.from_path(path) as book:
            grids = {
                title: book.get_sheet_by_name(title).to_python(skip_empty_area=False) for title in book.sheet_names
            }
            hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
        if zipfile.is_zipfile(path):
            apply_formats(path, grids)
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as problem:  # The parser's panics are no Exception.
        raise InputError(
            f"{name} is not a readable workbook: {problem}. Open it and save it as .xlsx or CSV."
        ) from None
    sheets = []
    for title, grid in grids.items():
        cleaned = ([tidy(cell) if isinstance(cell, str) else cell for cell in row] for row in grid)
        rows = [(number, row) for number, row in enumerate(cleaned, 1) if any(cell != "" for cell in row)]
        if rows:
            sheets.append(Sheet(f"{name}#{title}", rows, title))
            if title in hidden:
                sheets[-1].notes.append(note("warning", "hidden_sheet", f"{name}#{title} is hidden, and is read too."))
    if not sheets:
        raise InputError(f"{name} is empty. Fill it in, or leave it out.")
    return sheets
