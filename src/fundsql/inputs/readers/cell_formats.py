"""The number formats of an .xlsx workbook that change what a cell means: 0.00% and 00000.

The parser gives values only, so these are read from the workbook's own XML.
"""

from __future__ import annotations

import posixpath
import re
import zipfile
from pathlib import Path

from defusedxml import ElementTree

from fundsql.contract.text import Cell
from fundsql.inputs.readers.numbers import from_percent
from fundsql.inputs.readers.reading import Percentage

_BUILT_IN = {"9": "0%", "10": "0.00%"}
# A quoted or escaped % does not scale the cell: it says that the figure is in percent already.
_LABELLED = "labelled"
_STYLED_CELL = re.compile(rb'<(?:\w+:)?c (?=[^>]*?\br="([A-Z]+)(\d+)")(?=[^>]*?\bs="(\d+)")')


def column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _telling_styles(archive: zipfile.ZipFile) -> dict[bytes, str]:
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = _BUILT_IN | {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    telling = {}
    for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        written = codes.get(style.get("numFmtId"), "")
        code = re.sub(r'"[^"]*"|[\\_*].', "", written)
        if "%" in code or re.fullmatch("00+", code):
            telling[str(number).encode()] = code
        elif re.search(r'" ?%"|\\%', written):
            telling[str(number).encode()] = _LABELLED
    return telling


def apply_formats(path: Path, grids: dict[str, list[list[Cell]]]) -> None:
    with zipfile.ZipFile(path) as archive:
        if not {"xl/styles.xml", "xl/workbook.xml"} <= set(archive.namelist()):
            return
        styles = _telling_styles(archive)
        if not styles:
            return
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        members = {link.get("Id"): posixpath.join("/xl", link.get("Target"))[1:] for link in links}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
            link = next(value for key, value in sheet.items() if key.endswith("}id"))
            grid = grids.get(sheet.get("name"), [])
            for found in _STYLED_CELL.finditer(archive.read(members[link]) if grid else b""):
                if code := styles.get(found[3]):
                    _apply(grid, int(found[2]) - 1, column_number(found[1]) - 1, code)


def _apply(grid: list[list[Cell]], row: int, column: int, code: str) -> None:
    cell = grid[row][column] if row < len(grid) and column < len(grid[row]) else ""
    if isinstance(cell, bool) or not isinstance(cell, int | float):
        return
    if code == _LABELLED:
        grid[row][column] = Percentage(from_percent(cell))
    elif "%" in code:
        grid[row][column] = Percentage(cell)
    elif cell >= 0 and float(cell).is_integer():
        grid[row][column] = str(int(cell)).zfill(len(code))
