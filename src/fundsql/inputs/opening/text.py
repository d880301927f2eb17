"""Delimited text: its encoding, its delimiter and its cells."""

from __future__ import annotations

import csv
import io
import mmap
import re
import tempfile
from collections import Counter
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import duckdb

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.text import decode
from fundsql.engines.staging import file_literal
from fundsql.inputs.opening.grid import (
    CELL_END,
    ROW_END,
    TAIL_ROWS,
    Grid,
    Row,
    Scratch,
    Speller,
    among,
    numbered,
    sample_size,
)
from fundsql.inputs.reading import note
from fundsql.models.quoting import literal

# Up to this size, Python sees every row.
SMALL_BYTES = 4 * 2**20
MAX_LINE_BYTES = 4 * 2**20
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?(?=\r?\n)', re.IGNORECASE)


def find_delimiter(sample: str) -> str:
    """The one that splits the most rows to the same width. A comma must win clearly, as it may be a decimal mark."""
    lines = [line for line in re.sub(r'"[^"]{0,5000}"', "x", sample).splitlines()[:200] if line.strip()]

    def agreement(delimiter: str) -> float:
        widths = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(widths.values(), default=0) * (0.8 if delimiter == "," else 1)

    best = max("\t;|,", key=agreement)
    ends_in_figure = sum(bool(re.search(r"\d +-?[\d.]+ *$", line[-60:])) for line in lines)
    if agreement(best) < 0.3 * len(lines) and ends_in_figure > 0.7 * len(lines):
        return " "
    return best if agreement(best) else ","


def open_text(path: Path, name: str, keys: Recipe, scratch: Scratch) -> Grid:
    if path.stat().st_size > SMALL_BYTES:
        with suppress(duckdb.InvalidInputException, UnicodeDecodeError):
            if grid := _open_in_place(path, name, keys, scratch):
                return grid
    text, assumed = decode(path.read_bytes(), keys.encoding, name)
    if "\0" in text:
        raise InputError(f"{name} is not a table in text. Save it as CSV, Excel or Parquet.")
    delimiter = _delimiter(text[:1_000_000], keys)
    start = declared.end() if (declared := _DECLARED.match(text)) else 0
    rows = _parse(text[start:].replace(CELL_END, " ").encode(errors="replace"), delimiter, name)
    del text
    if path.stat().st_size <= SMALL_BYTES:
        grid = Grid(name, numbered(name, enumerate(rows, 1)), delimiter=delimiter)
    else:
        with tempfile.TemporaryDirectory(prefix="fundsql-") as folder:
            with Path(folder, "lines").open("w", encoding="utf-8", newline="") as file:
                file.writelines(f"{CELL_END.join(cells)}\n" for cells in rows)
            grid = LineGrid.load(Path(folder, "lines"), name, delimiter, CELL_END, scratch).sampled(scratch)
    if assumed:
        message = (
            f"{name} is not all UTF-8, and the rest was read as {assumed}. If its names look wrong, set input.encoding."
        )
        grid.notes.append(note("warning", "encoding_assumed", message))
    return grid


def _delimiter(sample: str, keys: Recipe) -> str:
    declared = _DECLARED.match(sample)
    return keys.delimiter or (declared[1] if declared else find_delimiter(sample))


def _parse(data: bytes, delimiter: str, name: str) -> Iterator[list[str]]:
    reader = csv.reader(
        io.TextIOWrapper(io.BytesIO(data), "utf-8", newline=""),
        delimiter=delimiter,
        skipinitialspace=True,
    )
    number = width = lines = 0
    try:
        for number, cells in enumerate(reader, 1):
            if reader.line_num > lines + 1:
                _refuse_runaway_quote(cells, delimiter, width, f"{name}, row {number}")
                cells = [re.sub(r"\r\n?|\n", ROW_END, cell) for cell in cells]
            lines, width = reader.line_num, len(cells) or width
            yield cells
    except csv.Error as problem:
        raise InputError(f"{name}, row {number + 1}: {problem}. Look for a quote that is never closed.") from None


def _refuse_runaway_quote(cells: list[str], delimiter: str, width: int, place: str) -> None:
    """A cell may span lines. One whose later lines are all as wide as the table has swallowed rows."""
    for cell in cells:
        later = [line for line in cell.splitlines()[1:] if line]
        if later and width > 1 and all(line.count(delimiter) == width - 1 for line in later[: max(1, len(later) - 1)]):
            raise InputError(f"{place}: a quote is never closed, and takes in the rows below. Close or remove it.")


def _open_in_place(path: Path, name: str, keys: Recipe, scratch: Scratch) -> Grid | None:
    """None unless it is UTF-8, and its quotes hold nothing that would part cells or rows."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        head = data[: data.rfind(b"\n", 0, 1_000_000) + 1].decode("utf-8-sig")
        has_quotes, has_nul = data.find(b'"') >= 0, data.find(b"\0") >= 0
    delimiter = _delimiter(head, keys)
    if has_nul or delimiter == " " or _DECLARED.match(head):
        return None
    grid = LineGrid.load(path, name, delimiter, delimiter, scratch)
    if has_quotes:
        mark = f"\\x{{{ord(delimiter):x}}}"
        cell = f'("[^"{mark}]*"|[^"{mark}]*)'
        pattern = literal(f"{cell}({mark}{cell})*")
        if scratch.sql.execute(f"from {grid.lines} where not regexp_full_match(line, {pattern}) limit 1").fetchall():
            grid.release(scratch)
            return None
        grid.line = """replace(line, '"', '')"""
    return grid.sampled(scratch)


@dataclass
class LineGrid(Grid):
    """A large file, held by DuckDB as one text a row."""

    lines: str = ""
    line: str = "line"
    separator: str = ""

    @classmethod
    def load(cls, path: Path, name: str, delimiter: str, separator: str, scratch: Scratch) -> LineGrid:
        lines = scratch.store(
            f"from read_csv({file_literal(path)}, columns = {{'line': 'varchar'}}, header = false, "
            f"auto_detect = false, delim = '\x1d', quote = '', escape = '', max_line_size = {MAX_LINE_BYTES}, "
            "compression = 'none', hive_partitioning = false)"
        )
        return cls(name, [], delimiter=delimiter, is_whole=False, form="CSV", lines=lines, separator=separator)

    def _split(self, condition: str = "true") -> str:
        mark, line = literal(self.separator), self.line
        is_filled = (
            f"case when line[1] in ({mark}, ' ', '\"') then trim({line}, {mark} || ' ') <> '' else line <> '' end"
        )
        return (
            f"(select cast(rowid + 1 as integer) as row, string_split({line}, {mark}) as cells from {self.lines} "
            f"where {condition} and {is_filled})"
        )

    def sampled(self, scratch: Scratch) -> LineGrid:
        [(width, count)] = scratch.sql.execute(
            f"select max(len(cells)), (select count(*) from {self.lines}) from {self._split('rowid < 80')}"
        ).fetchall()
        head = sample_size(width or 1)
        tail = f"from {self._split()} order by row desc limit {min(head // 4, TAIL_ROWS)}"
        if scratch.sql.execute(f"from {self._split(f'rowid >= {count - 3}')} limit 1").fetchall():
            tail = f"from {self._split(f'rowid >= {count - min(head // 4, TAIL_ROWS)}')}"
        found = scratch.sql.execute(f"(from {self._split()} limit {head}) union all ({tail})").fetchall()
        self.rows, self.is_whole = numbered(self.name, sorted(dict(found).items())), count <= head
        return self

    def _fetch(self, scratch: Scratch, numbers: list[int]) -> list[Row]:
        wanted = among("rowid + 1", numbers)
        return numbered(self.name, scratch.sql.execute(f"from {self._split(wanted)}").fetchall())

    def columns(self, scratch: Scratch, spellers: Mapping[int, Speller], width: int) -> str:
        cells = "".join(f", cells[{position + 1}] as c{position}" for position in spellers)
        misfit = (
            f"case when len(cells) = {width} then 0 when len(cells) < {width} then 1 "
            f"when trim(array_to_string(cells[{width + 1}:], '')) <> '' then 2 else 0 end"
        )
        return f"(select row, cast({misfit} as tinyint) as misfit{cells} from {self._split()})"

    def unpivoted(self, scratch: Scratch, positions: list[int], speller: Speller) -> tuple[str, str]:
        listed = "row, cast(unnest(range(len(cells))) as integer) as position, unnest(cells) as cell"
        return f"(select {listed} from {self._split()})", "varchar"

    def release(self, scratch: Scratch) -> None:
        scratch.sql.execute(f"drop table {self.lines}")
