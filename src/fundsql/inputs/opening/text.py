"""Delimited text: its encoding, its delimiter and its cells."""

from __future__ import annotations

import csv
import io
import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import duckdb

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.text import decode
from fundsql.engines.staging import file_literal
from fundsql.inputs.accounting.reading import note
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
from fundsql.models.quoting import literal

# Up to this size, Python sees every row.
SMALL_BYTES = 4 * 2**20
MAX_LINE_BYTES = 4 * 2**20
# DuckDB splits 2,048 lines at a time, and gives a thread 122,880. Lines wider than this go in batches of cells instead,
# so that they fit in memory and every thread has work.
_WIDE, _BATCH_CELLS = 100, 1_000_000
_DECLARED = re.compile(r'"?sep=([^\r\n"])"?(?=\r?\n)', re.IGNORECASE)


def find_delimiter(sample: str) -> str:
    """The one that splits the most rows to the same width. A comma must win clearly, as it may be a decimal mark."""
    lines = [line for line in re.sub(r'"[^"]{0,5000}"', "x", sample).splitlines()[:200] if line.strip()]

    def agreement(delimiter: str) -> float:
        widths = Counter(line.count(delimiter) for line in lines if delimiter in line)
        return max(widths.values(), default=0) * (0.8 if delimiter == "," else 1)

    best = max("\t;|,", key=agreement)
    runs = (list(run) for commas, run in groupby(lines, lambda line: line.count(",")) if commas)
    if len(table := max(runs, key=len, default=[])) > agreement(best) and best not in table[0]:
        # Commas split a header and its rows alike, and the other mark is not in the header, so it is within cells.
        return ","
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
        raise InputError(f"{name} is not a text table. Save it as CSV, Excel or Parquet.")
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
            raise InputError(f"{place}: a quote is never closed, so it swallows the rows below. Close or remove it.")


def _open_in_place(path: Path, name: str, keys: Recipe, scratch: Scratch) -> Grid | None:
    """Reads a large file in DuckDB. None unless it is UTF-8 and no quoted cell contains a delimiter or a newline."""
    with path.open("rb") as file:
        start = file.read(1_000_000)
        head = start[: start.rfind(b"\n") + 1].decode("utf-8-sig")
        file.seek(0)
        found = {mark for block in iter(lambda: file.read(2**18), b"") for mark in (b'"', b"\0") if mark in block}
    delimiter = _delimiter(head, keys)
    if b"\0" in found or delimiter == " " or _DECLARED.match(head):
        return None
    grid = LineGrid.load(path, name, delimiter, delimiter, scratch)
    if b'"' in found:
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
    count: int = 0
    width: int = 1

    @classmethod
    def load(cls, path: Path, name: str, delimiter: str, separator: str, scratch: Scratch) -> LineGrid:
        lines = scratch.store(
            f"from read_csv({file_literal(path)}, columns = {{'line': 'varchar'}}, header = false, "
            f"auto_detect = false, delim = '\x1d', quote = '', escape = '', max_line_size = {MAX_LINE_BYTES}, "
            "compression = 'none', hive_partitioning = false)"
        )
        return cls(name, [], delimiter=delimiter, is_whole=False, form="CSV", lines=lines, separator=separator)

    def _filled(self, condition: str = "true") -> str:
        """The `row` and `line` of those that are not blank."""
        may_be_blank = " or ".join(f"prefix(line, {literal(start)})" for start in (self.separator, " ", '"'))
        blanks = literal(f"{self.separator} ")
        return (
            f"select cast(rowid + 1 as integer) as row, {self.line} as line from {self.lines} where {condition} "
            f"and case when {may_be_blank} then trim({self.line}, {blanks}) <> '' else line <> '' end"
        )

    def _split(self) -> str:
        step = max(1, _BATCH_CELLS // self.width) if self.width > _WIDE else self.count
        batches = (self._filled(f"rowid between {n} and {n + step - 1}") for n in range(0, self.count or 1, step or 1))
        cells = f"string_split(line, {literal(self.separator)})"
        return f"(select row, {cells} as cells from ({' union all '.join(batches)}))"

    def _rows(self, lines: Iterable[tuple[int, str]]) -> list[Row]:
        return numbered(self.name, ((number, line.split(self.separator)) for number, line in lines))

    def sampled(self, scratch: Scratch) -> LineGrid:
        def fetch(select: str) -> dict[int, str]:
            return dict(scratch.sql.execute(select).fetchall())

        [(self.count,)] = scratch.sql.execute(f"select count(*) from {self.lines}").fetchall()
        self.width += max(
            (line.count(self.separator) for line in fetch(self._filled("rowid < 80")).values()), default=0
        )
        head = sample_size(self.width)
        last = min(head // 4, TAIL_ROWS)
        tail = fetch(self._filled(f"rowid >= {self.count - last}"))
        if max(tail, default=0) <= self.count - 3:
            tail = fetch(f"{self._filled()} order by row desc limit {last}")
        self.rows = self._rows(sorted((fetch(f"{self._filled()} limit {head}") | tail).items()))
        self.is_whole = self.count <= head
        return self

    def _fetch(self, scratch: Scratch, numbers: list[int]) -> list[Row]:
        return self._rows(scratch.sql.execute(self._filled(among("rowid + 1", numbers))).fetchall())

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
