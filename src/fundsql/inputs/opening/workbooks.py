"""Excel and OpenDocument workbooks. Each function gives the rows of every sheet, and the sheets that are hidden."""

from __future__ import annotations

import io
import zipfile
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from fundsql.inputs.opening.cell_formats import apply_formats, changes_meaning, part_name, shown
from fundsql.inputs.opening.grid import Row, numbered, padded
from fundsql.inputs.opening.workbook_limits import refuse_oversize
from fundsql.parsing.cells import Cell, FormulaError

Sheets = tuple[dict[str, list[Row]], set[str]]


def open_zipped(path: Path, name: str) -> Sheets:
    """The parser is stricter than a spreadsheet is, so what it refuses is packed again and tried once more."""
    with path.open("rb") as file:
        with suppress(CalamineError, KeyError, SyntaxError):
            return _open_packed(file, name)
        return _open_packed(_repacked(file), name)


def _repacked(file: IO[bytes]) -> IO[bytes]:
    """A copy with normalized names, and nothing before the zip or before any part's XML.

    Its size has already been checked.
    """
    copy = io.BytesIO()
    with zipfile.ZipFile(file) as archive, zipfile.ZipFile(copy, "w") as plain:
        for member in archive.namelist():
            content = archive.read(member)
            plain.writestr(part_name(member), content.lstrip() if member.endswith((".xml", ".rels")) else content)
    return copy


def _open_packed(file: IO[bytes], name: str) -> Sheets:
    with zipfile.ZipFile(file) as archive:
        refuse_oversize(archive, name)
        file.seek(0)
        with CalamineWorkbook.from_filelike(file) as book:
            sheets = {
                title: _rows(book.get_sheet_by_name(title, load_merged_cells=False), name) for title in book.sheet_names
            }
            hidden = {sheet.name for sheet in book.sheets_metadata if sheet.visible != SheetVisibleEnum.Visible}
        apply_formats(archive, sheets)
    return sheets, hidden


def _rows(sheet: Any, name: str) -> list[Row]:
    if not sheet.start:
        return []
    # The parser gives the empty rows above the first cell, but not the empty columns before it.
    margin = [""] * sheet.start[1]
    return numbered(
        name, ((n, margin + cells) for n, cells in enumerate(sheet.iter_rows(), 1) if cells.count("") < len(cells))
    )


def open_binary(path: Path, name: str) -> Sheets:
    """The .xls of Excel 97 to 2003. xlrd reads the slightly malformed ones that some publishers write."""
    import xlrd

    book = xlrd.open_workbook(
        path, logfile=io.StringIO(), formatting_info=True, ragged_rows=True, ignore_workbook_corruption=True
    )
    codes = [found.format_str if (found := book.format_map.get(style.format_key)) else "" for style in book.xf_list]
    meaningful = {number: code for number, code in enumerate(codes) if code and changes_meaning(code)}

    def value(cell: Any) -> Cell:
        if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 200_000:
            return xlrd.xldate_as_datetime(cell.value, book.datemode)
        if cell.ctype in (xlrd.XL_CELL_BOOLEAN, xlrd.XL_CELL_ERROR):
            return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else FormulaError()
        return shown(cell.value, meaningful[cell.xf_index]) if cell.xf_index in meaningful else cell.value

    def rows(sheet: Any) -> list[Row]:
        return padded(name, ((n, map(value, cells)) for n, cells in enumerate(sheet.get_rows(), 1)))

    return {s.name: rows(s) for s in book.sheets()}, {s.name for s in book.sheets() if s.visibility}
