"""A grid of cells. Python looks at some or all of its rows, and DuckDB reads every one."""

from __future__ import annotations

import datetime as dt
import hashlib
import math
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal

from duckdb import DuckDBPyConnection

from fundsql.contract.errors import InputError, Issue
from fundsql.engines.staging import stage_arrays, temporary_name
from fundsql.models.quoting import literal
from fundsql.parsing.cells import Cell, FormulaError, text_of
from fundsql.parsing.numbers import is_missing

# A row's number, as a spreadsheet shows it, and its cells.
Row = tuple[int, list[Cell]]
Speller = Callable[[Cell], str]

MAX_COLUMNS = 100_000
_WIDEST_PADDING = 256
_VALUES = (float, int, dt.date, Decimal, FormulaError)
SAMPLE_ROWS, SAMPLE_CELLS, TAIL_ROWS = 1000, 100_000, 60
# No cell holds these, so they separate cells and rows on the way to DuckDB.
CELL_END, ROW_END = "\x1f", "\x1e"
# Non-breaking spaces and zero-width characters.
_LOOKALIKES = str.maketrans(
    {"\u00a0": " ", "\u202f": " ", "\u200b": None, "\ufeff": None, "\x1a": None, CELL_END: " ", ROW_END: "\n"}
)


def tidy(text: str) -> str:
    return (text if text.isprintable() else text.translate(_LOOKALIKES)).strip()


def cell_at(cells: list[Cell], position: int) -> Cell:
    return cells[position] if position < len(cells) else ""


def filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != ""]


def present(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell != "" and not is_missing(cell)]


def numbered(name: str, rows: Iterable[tuple[int, Iterable[Cell]]]) -> list[Row]:
    """The rows that are not empty, with their text tidied and a blank for each cell that has no value."""
    kept = []
    for number, raw in rows:
        # Written out, since this runs for every cell of a workbook.
        cells = [
            (cell.strip() if cell.isprintable() else tidy(cell))
            if type(cell) is str
            else (cell if type(cell) is float and cell == cell else _value(cell))
            for cell in raw
        ]
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{name} has over {MAX_COLUMNS:,} columns, which is the limit. Give it in long form.")
        if cells.count("") < len(cells):
            kept.append((number, cells))
    return kept


def padded(name: str, rows: Iterable[tuple[int, Iterable[Cell]]]) -> list[Row]:
    """For a container that leaves out the empty cells at a row's end, where a short row is no sign of damage."""
    found = numbered(name, rows)
    width = min(max((len(cells) for _, cells in found), default=0), _WIDEST_PADDING)
    return [(number, cells + [""] * (width - len(cells))) for number, cells in found]


def _value(cell: Cell) -> Cell:
    if cell is None or cell != cell:
        return ""
    return cell if isinstance(cell, _VALUES) else tidy(str(cell))


def spell(cell: Cell) -> str:
    """A time without a zone is only its day."""
    return (
        str(cell.date()) if isinstance(cell, dt.datetime) and not cell.tzinfo else text_of(cell).replace(ROW_END, "\n")
    )


def unnested(values: Iterable[object]) -> str:
    """SQL for a column of texts. DuckDB parses one literal far quicker than a list of them."""
    joined = CELL_END.join(str(value).replace(CELL_END, "\x1c") for value in values).encode(errors="replace").decode()
    text = literal(joined).replace("\0", "' || chr(0) || '")
    return f"unnest(list_transform(string_split({text}, chr(31)), lambda text: replace(text, chr(28), chr(31))))"


def among(expression: str, numbers: Collection[int]) -> str:
    if not numbers:
        return "false"
    if max(numbers) - min(numbers) + 1 == len(numbers):
        return f"({expression} between {min(numbers)} and {max(numbers)})"
    return f"({expression} in (select unnest('{sorted(numbers)}'::integer[])))"


def unpivoted_numbers(scratch: Scratch, rows: list[Row], positions: list[int]) -> str | None:
    """As `Grid.unpivoted`, for many cells that are all plain numbers or blank, and so need not be written as text."""
    if len(rows) * len(positions) <= SAMPLE_CELLS:
        return None
    figures: list[Cell] = []
    width = max(positions) + 1
    for _, cells in rows:
        own = list(map((cells + [""] * (width - len(cells))).__getitem__, positions))
        kinds = set(map(type, own))
        if not kinds <= {float, int, str} or (str in kinds and any(cell for cell in own if type(cell) is str)):
            return None
        figures += [math.nan if cell == "" else cell for cell in own] if str in kinds else own
    import numpy as np

    columns = {
        "row": np.repeat(np.array([number for number, _ in rows], np.int32), len(positions)),
        "position": np.tile(np.array(positions, np.int32), len(rows)),
        "cell": np.array(figures, np.float64),
    }
    return f"({stage_arrays(scratch.sql, columns)})"


def sample_size(width: int) -> int:
    return max(12, min(SAMPLE_ROWS, SAMPLE_CELLS // max(width, 1)))


class Scratch:
    """Tables that the readers fill, and that the build then reads.

    They have a connection of their own, since a statement that fails would abort the build's transaction. They have a
    database of their own, since an open transaction sees no new table in a database that it has already used.
    """

    def __init__(self, connection: DuckDBPyConnection) -> None:
        self.for_build, self.sql = connection, connection.cursor()
        self.database, self._count = temporary_name(), 0
        self.sql.execute(f"set enable_progress_bar = false; set timezone = 'UTC'; attach ':memory:' as {self.database}")

    def store(self, select: str) -> str:
        self._count += 1
        name = f"{self.database}.main.read_{self._count}"
        self.sql.execute(f"create table {name} as {select}")
        return name

    @contextmanager
    def in_any_order(self) -> Iterator[None]:
        """Only then does DuckDB work on the parts of a union at the same time."""
        self.sql.execute("set preserve_insertion_order = false")
        try:
            yield
        finally:
            self.sql.execute("reset preserve_insertion_order")


@dataclass
class Grid:
    """A grid whose rows are all held in Python. Subclasses keep large tables in DuckDB."""

    name: str
    # The rows that Python has seen, in order, without the empty ones.
    rows: list[Row]
    title: str | None = None
    delimiter: str | None = None
    notes: list[Issue] = field(default_factory=list)
    is_whole: bool = True
    looked_at: set[int] = field(default_factory=set)
    # CSV, Parquet or DataFrame, if its rows are held outside Python.
    form: str = ""
    # What has been worked out from its header rows, which in a wide file is slow.
    headers: dict[tuple[int, ...], tuple[list[list[str]], list[str]]] = field(default_factory=dict)

    def digest(self) -> str:
        """A hash of the first rows, which is enough to tell one download from the next."""
        return hashlib.sha256(repr(self.rows[:SAMPLE_ROWS]).encode(errors="replace")).hexdigest()[:12]

    def type_of(self, position: int) -> str:
        """varchar, or the type that the column already has."""
        return "varchar"

    def columns(self, scratch: Scratch, spellers: Mapping[int, Speller], width: int) -> str:
        """A relation with `row`, c0, c1 and so on, and `misfit`: 1 if a row is short of `width`, and 2 if overlong."""
        cells = "".join(f", cells[{place}] as c{position}" for place, position in enumerate(spellers, 2))
        return f"(select cast(cells[1] as integer) as row, 0 as misfit{cells} from {self._lists(scratch, spellers)})"

    def unpivoted(self, scratch: Scratch, positions: list[int], speller: Speller) -> tuple[str, str]:
        """A relation with `row`, `position` and `cell`, for these columns at least, and the type of `cell`."""
        return (
            f"(select cast(cells[1] as integer) as row, unnest({positions}) as position, unnest(cells[2:]) as cell "
            f"from {self._lists(scratch, dict.fromkeys(positions, speller))})"
        ), "varchar"

    def _lists(self, scratch: Scratch, spellers: Mapping[int, Speller]) -> str:
        width = max(spellers, default=0) + 1
        # Many cells of a large workbook are fractions, which every speller with a decimal point writes as repr does.
        columns = [(p, speller, repr if speller(0.5) == "0.5" else speller) for p, speller in spellers.items()]
        lines = []
        for number, cells in self.rows:
            full = cells if len(cells) >= width else cells + [""] * width
            spelled = [
                cell if type(cell := full[p]) is str else (quick if type(cell) is float and cell % 1 else speller)(cell)
                for p, speller, quick in columns
            ]
            lines.append(f"{number}{CELL_END}{CELL_END.join(spelled)}")
        text = ROW_END.join(lines).encode(errors="replace").decode()
        scratch.sql.execute("set variable grid = ?", [text])
        return "(select string_split(unnest(string_split(getvariable('grid'), chr(30))), chr(31)) as cells)"

    def look_at(self, scratch: Scratch, numbers: Collection[int]) -> bool:
        """Brings more rows into Python. Returns whether any was new."""
        new = set() if self.is_whole else set(numbers) - {number for number, _ in self.rows}
        if new:
            self.looked_at |= new
            self.rows = sorted(self.rows + self._fetch(scratch, sorted(new)), key=lambda row: row[0])
        return bool(new)

    def _fetch(self, scratch: Scratch, numbers: list[int]) -> list[Row]:
        return []

    def release(self, scratch: Scratch) -> None:
        """Frees the cells, which will not be read again."""
