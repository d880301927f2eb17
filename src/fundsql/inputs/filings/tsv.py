"""Copies a table out of a data set as plain tab-separated UTF-8, whatever its quoting and its line ends."""

from __future__ import annotations

import codecs
import csv
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from fundsql.engines.staging import file_literal
from fundsql.models.quoting import literal

_BLOCK = 1 << 22
_NOT_MARKS = bytes(set(range(256)) - set(b"\t\n"))
# A cell with line breaks is joined over no more lines than this.
_MOST_PIECES = 20


@dataclass
class Tsv:
    path: Path
    header: list[str] = field(default_factory=list)
    rows: int = 0
    # No line has more bytes than this.
    longest: int = 2**21
    # The first cell of each row that has too many or too few. That is its filing, or its holding.
    ragged: list[str] = field(default_factory=list)

    @property
    def relation(self) -> str:
        columns = ", ".join(f"{literal(name)}: 'varchar'" for name in self.header)
        return (
            f"read_csv({file_literal(self.path)}, columns = {{{columns}}}, header = false, auto_detect = false, "
            f"max_line_size = {self.longest}, buffer_size = {max(2**25, 4 * self.longest)}, "
            r"delim = '\t', quote = '', escape = '', new_line = '\n', hive_partitioning = false)"
        )


def copy_table(packed: IO[bytes], path: Path, delimiter: bytes = b"\t") -> Tsv:
    first = packed.readline().removeprefix(codecs.BOM_UTF8).replace(delimiter, b"\t").decode(errors="replace")
    table = Tsv(path, [label.strip().strip('"').upper() for label in first.split("\t")])
    tabs, pieces = len(table.header) - 1, list[bytes]()
    with path.open("wb") as file:
        while block := packed.read(_BLOCK):
            block = _in_utf8(block + packed.readline())
            block = block if delimiter == b"\t" else block.replace(delimiter, b"\t")
            table.longest = max(table.longest, len(block))
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b" ") if b"\r" in block else block
            # Its tabs and line ends alone show whether every row is whole, far quicker than a look at each line.
            marks = block.translate(None, _NOT_MARKS)
            lines = len(marks) // (tabs + 1)
            if len(block) > _BLOCK and marks == (b"\t" * tabs + b"\n") * lines and block.endswith(b"\n") and not pieces:
                file.writelines(_with_lines_unquoted(block, tabs))
            else:
                repaired = list(_repaired(block.removesuffix(b"\n").split(b"\n"), tabs, pieces, table.ragged))
                lines = len(repaired)
                file.write(b"\n".join([*repaired, b""]))
            table.rows += lines
    _give_up(pieces, table.ragged)
    return table


def _in_utf8(block: bytes) -> bytes:
    try:
        block.decode()
    except UnicodeDecodeError:
        return b"\n".join(map(_line_in_utf8, block.split(b"\n")))
    return block


def _line_in_utf8(line: bytes) -> bytes:
    try:
        return line if line.isascii() else line.decode().encode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace").encode()


def _has_quoted_cell(text: bytes) -> bool:
    return b'"' in text and (b'\t"' in text or b'\n"' in text or text.startswith(b'"'))


def _with_lines_unquoted(block: bytes, tabs: int) -> Iterator[bytes]:
    """The block in pieces. Only the lines that have a quote are looked at."""
    done = 0
    while (quote := block.find(b'"', done)) >= 0:
        start, end = block.rfind(b"\n", 0, quote) + 1, block.index(b"\n", quote)
        yield block[done:start]
        yield _unquoted(block[start:end], tabs)
        done = end
    yield block[done:]


def _unquoted(line: bytes, tabs: int) -> bytes:
    """Quotes are the file's own if the row parses by them. Otherwise they are part of a name."""
    try:
        cells = next(csv.reader([line.decode()], delimiter="\t", strict=True))
    except csv.Error:
        return line
    return "\t".join(cell.replace("\t", " ") for cell in cells).encode() if len(cells) == tabs + 1 else line


def _repaired(lines: list[bytes], tabs: int, pieces: list[bytes], ragged: list[str]) -> Iterator[bytes]:
    """`pieces` has the start of a row that a line break has cut, from one block to the next."""
    for line in lines:
        row = _unquoted(line, tabs) if b'"' in line and _has_quoted_cell(line) else line
        if row.count(b"\t") == tabs:
            if pieces:
                _give_up(pieces, ragged)
            yield row
        elif line.strip() or pieces:
            row = _unquoted(b" ".join([*pieces, line]), tabs)
            if row.count(b"\t") == tabs:
                pieces.clear()
                yield row
                continue
            if row.count(b"\t") > tabs or len(pieces) >= _MOST_PIECES:
                _give_up(pieces, ragged)
            pieces.append(line)


def _give_up(pieces: list[bytes], ragged: list[str]) -> None:
    ragged += [piece.partition(b"\t")[0].decode().strip('"') for piece in pieces[:1]]
    pieces.clear()
