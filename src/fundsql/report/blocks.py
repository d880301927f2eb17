"""The pieces that a report is made of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from fundsql.report.plots import as_svg, draw
from fundsql.report.subject import Subject
from fundsql.results.prose import figure
from fundsql.results.store import Record, Store

_CAPITALS = {"pe": "P/E", "pb": "P/B", "ps": "P/S", "pc": "P/C", "roa": "ROA", "roe": "ROE", "amt": "AMT"}


@dataclass(frozen=True)
class Table:
    title: str
    header: list[str]
    rows: list[list[str]]
    note: str = ""
    # The columns before the figures.
    labels: int = 1


@dataclass(frozen=True)
class Picture:
    svg: str


@dataclass(frozen=True)
class Remarks:
    title: str
    lines: list[str]
    is_wide: bool = False


Block = Table | Picture | Remarks


@dataclass
class Section:
    title: str
    offered: Sequence[Block | None]
    lead: str = ""
    blocks: list[Block] = field(init=False)

    def __post_init__(self) -> None:
        """What has no data is left out."""
        self.blocks = [
            b for b in self.offered if isinstance(b, Picture) or (b and (b.rows if isinstance(b, Table) else b.lines))
        ]


def picture(chart: str, subjects: Sequence[Subject]) -> Picture | None:
    drawn = draw(chart, subjects)
    return Picture(as_svg(drawn)) if drawn else None


def heading(column: str) -> str:
    words = " ".join(_CAPITALS.get(word, word) for word in column.removesuffix("_id").split("_")).replace(
        "r squared", "R²"
    )
    return words[:1].upper() + words[1:]


def across(store: Store, view: str, records: Sequence[Record | None], columns: Sequence[str]) -> list[list[str]]:
    """A row for each of a view's columns that has a value, and a cell for each record."""
    types = {column.name: column.type for column in store.model(view).columns}
    rows = [
        [heading(name), *(figure(record and record.get(name), types[name]) for record in records)] for name in columns
    ]
    return [row for row in rows if any(row[1:])]


def star_marks(count: int | None) -> str:
    return "★" * (count or 0)
