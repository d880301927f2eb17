"""Finds a known download by its signature in publishers.toml."""

from __future__ import annotations

import re
import tomllib
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from fundsql.contract.columns import Column, fold
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.recipes import Recipe, parse_keys
from fundsql.inputs.opening.grid import Grid, Row, filled
from fundsql.parsing.cells import text_of

# What issuers give besides our columns, for the rules in issuers.py.
OWN_COLUMNS = {name: Column(name, "text", "") for name in ("kind", "type", "code", "sub_industry")} | {
    "notional": Column("notional", "number", ""),
    "fx_rate": Column("fx_rate", "number", ""),
    "percent": Column("percent", "fraction", ""),
}
_WIDEST_HEADER = 200


@dataclass(frozen=True)
class Publisher:
    name: str
    tables: list[str]
    recipe: dict[str, Any]
    columns: dict[str, str] = field(default_factory=dict)
    header: str = ""
    below: str = ""
    above: str = ""
    optional: bool = False
    header_rows: int = 1
    every_table: bool = False
    fund: str = ""
    fund_name: str = ""
    remark: list[str] = field(default_factory=list)

    def headers_in(self, texts: list[str]) -> dict[str, str] | None:
        folded = {fold(text): text for text in reversed(texts)}
        found = {}
        for column, headers in self.columns.items():
            if header := next((folded[fold(h)] for h in headers.split("|") if fold(h) in folded), None):
                found[column.rstrip("!")] = header
            elif column.endswith("!"):
                return None
        return found


@dataclass(frozen=True)
class Sighting:
    publisher: Publisher
    header: list[int]
    columns: dict[str, str]


@cache
def publishers() -> list[Publisher]:
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))["publishers"]
    return [Publisher(**entry | {"recipe": parse_keys(entry["recipe"])}) for entry in listed]


def joined(rows: list[Row]) -> str:
    return " | ".join(" ".join(map(text_of, filled(cells[:_WIDEST_HEADER]))) for _, cells in rows)


def sight(grid: Grid, keys: Recipe, after: int = -1) -> Sighting | None:
    """The first row below `after` that is a publisher's header. One that the user names needs no signature."""
    candidates = [p for p in publishers() if fold(keys.publisher or p.name) == fold(p.name)]
    if not candidates and keys.publisher != "none":
        raise InputError(f"{grid.name}: {unknown('publisher', keys.publisher or '', {p.name for p in publishers()})}")
    rows = [row for row in grid.rows if row[0] > after][: 60 if after < 0 else None]
    for place, (number, cells) in enumerate(rows):
        if (keys.header is not None and [number] != keys.header[:1]) or sum(
            isinstance(c, str) and c[:1].isalpha() for c in cells[:9]
        ) < 1:
            continue
        texts = [text_of(cell) for cell in cells[:_WIDEST_HEADER]]
        for publisher in candidates:
            if (
                (not publisher.header or re.fullmatch(publisher.header, "|".join(texts).rstrip("|")))
                and (columns := publisher.headers_in(texts)) is not None
                and (
                    not publisher.below
                    or any(
                        re.match(publisher.below, "|".join(map(text_of, c[:2]))) for _, c in rows[place + 1 : place + 2]
                    )
                )
                and (not publisher.above or re.search(publisher.above, joined(rows[:place])))
            ):
                return Sighting(publisher, [n for n, _ in rows[place : place + publisher.header_rows]], columns)
    if keys.publisher and candidates and after < 0:
        named = next((p for p in candidates if keys.table in p.tables), candidates[0])
        return Sighting(named, [], {})
    return None
