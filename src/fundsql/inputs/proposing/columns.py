"""The columns beside a table's dates, with what their headers and their figures say of each."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import NoReturn

from fundsql.contract.tables import TABLES
from fundsql.inputs.opening.grid import Row, cell_at
from fundsql.inputs.proposing import evidence, extent
from fundsql.inputs.proposing.body import DATE_PIECES, Body, says_percent
from fundsql.inputs.proposing.headers import Match, match_headers, refuse_missing
from fundsql.parsing import words
from fundsql.parsing.cells import Cell
from fundsql.parsing.numbers import has_percent_sign

# Meanings in words.toml, best first.
PRICES = ("adjusted", "nav", "close", "price")
ROLES = {"prices": PRICES, "rates": ("rate", *PRICES[1:]), "returns": ("return",), "distributions": ("dividend",)}
# With more columns than this under one header row, each is a series.
MOST_JUDGED = 40
# A column of returns may hold payouts, so it follows its price on most rows and not on all.
MOST_ROWS = 0.8
_MOST_MATCHED = 3000


class Columns:
    def __init__(self, body: Body, date: int | None) -> None:
        recipe = body.recipe
        self.body, self.date, self.is_two_rows = body, date, len(body.parts[0]) > 1
        self.given = {name: found[0] for name, header in recipe.columns.items() if (found := body.find_all(header))}
        taken = body.ignored() | {p for name, p in self.given.items() if name in ("date", *DATE_PIECES)}
        self.free = [position for position in range(body.width) if position not in taken]
        self.dates = body.column(date) if date is not None else []
        judged = self._judged()
        self.numeric = self.free if judged is None else judged
        numeric = judged or []
        rows = self.of_one_series if numeric else None
        self.values = {p: body.figures(p, 300, rows) for p in numeric[:MOST_JUDGED]}
        self.fields = self._fields(numeric[:60])
        self._meanings = {position: words.meaning(self.fields[position], "series") for position in numeric}
        # The open and the close, in either order, if the figures show one security's bars.
        self.bars = evidence.bars(self.values)

    def _judged(self) -> list[int] | None:
        """The columns of figures, or None if there are so many columns that each is a series."""
        body = self.body
        if len(self.free) > MOST_JUDGED and not self.is_two_rows:
            return None
        return [p for p in self.free[:400] if body.holds_figures(p) and (body.labels[p] or not body.recipe.header)]

    @cached_property
    def do_dates_repeat(self) -> bool:
        days, rows = len(set(self.dates)), self.body.rows
        return 1 < days < 0.6 * len(rows) and days < 0.6 * len({tuple(cells[:MOST_JUDGED]) for _, cells in rows})

    @cached_property
    def full(self) -> dict[int, list[Cell]]:
        """The columns that have no blank cell."""
        return {p: own for p in self.free[:MOST_JUDGED] if "" not in (own := self.body.column(p))}

    @cached_property
    def keys(self) -> list[int]:
        """The columns that tell apart the rows of one date, with those of words first."""
        days, full = self.dates, self.full if self.do_dates_repeat else {}
        few = [position for position, own in full.items() if len(set(own)) < 0.6 * len(days)]
        keys = [p for p in few if len(set(zip(days, full[p], strict=True))) > 0.98 * len(days)]
        return sorted(keys, key=lambda position: not self.body.holds_only_words(position))

    @cached_property
    def of_one_series(self) -> list[Row]:
        """In a long table, a figure can be judged only against those of its own series."""
        if not self.keys:
            return self.body.rows
        [(commonest, _)] = Counter(self.full[self.keys[0]]).most_common(1)
        return [row for row in self.body.rows if cell_at(row[1], self.keys[0]) == commonest]

    @cached_property
    def is_newest_first(self) -> bool:
        days = list(filter(None, extent.days_in(self.body.column(self.date or 0, 300, self.of_one_series), self.body)))
        return bool(days) and days[0] > days[-1]

    @cached_property
    def levels(self) -> list[int]:
        return [position for position, values in self.values.items() if evidence.is_level(values)]

    @cached_property
    def signed(self) -> list[int]:
        return [position for position, values in self.values.items() if evidence.Sample([values]).is_signed]

    def explained_levels(self, share: float = 1, among: list[int] | None = None) -> list[int]:
        """The level columns whose returns appear in another column, on at least this share of the rows."""
        pairs = ((level, self.values[p]) for level in among or self.levels[:12] for p in self.signed[:12])
        return list(dict.fromkeys(p for p, own in pairs if evidence.share_explained(own, self.values[p]) >= share))

    @cached_property
    def price_of_units(self) -> int | None:
        return evidence.price_of_units(self.values)

    @property
    def has_price_header(self) -> bool:
        return bool(self.having(*PRICES[:3])) or "price" in self.match("prices").found

    def _fields(self, numeric: list[int]) -> list[str]:
        """What each column is, without the series that it is of: the Close of AAPL.Close, or one row of a header."""
        body = self.body

        def known(row: list[str]) -> int:
            return sum(bool(words.meaning(row[position], "series")[0]) for position in numeric)

        if self.is_two_rows:
            rows: list[list[str]] = [list(row) for row in zip(*body.parts, strict=True)]
            return max(reversed(rows), key=known)
        firsts = {re.split(r"[ ._]", body.labels[position])[0] for position in numeric}
        if len(numeric) > 3 and len(firsts) == 1 and not known(body.labels):
            return [label.removeprefix(min(firsts)) for label in body.labels]
        return body.labels

    def role(self, position: int) -> str:
        return self._meanings.get(position, ("", 0))[0]

    def having(self, *roles: str) -> list[int]:
        """The columns that have any of these roles, best first. A column in percent is never a price."""
        found = sorted((roles.index(role), rank, p) for p, (role, rank) in self._meanings.items() if role in roles)
        return [p for *_, p in found if not (set(roles) <= set(PRICES) and self.is_percent(p))]

    def is_percent(self, position: int) -> bool:
        return says_percent(self.fields[position]) or any(map(has_percent_sign, self.body.column(position, 9)))

    def is_aside(self, position: int) -> bool:
        """Whether it could only describe a series beside it."""
        is_named = any(words.mentions(self.fields[position], f"series.{role}") for role in ("aside", "open"))
        # A fund may be called High Yield, and a rate may not.
        return (is_named and self.body.recipe.table == "rates") or (
            len(values := self.values.get(position, [])) > 5 and len(set(values)) == 1
        )

    def is_no_level(self, position: int) -> bool:
        return len(self.values.get(position, ())) > 8 and not evidence.is_level(self.values[position])

    def changes_sign(self, position: int) -> bool:
        """From row to row, as a return does, or for long spells, as a spread does."""
        values = self.body.figures(position, None, self.body.rows[:: len(self.body.rows) // 200 + 1])
        negatives = sum(value < 0 for value in values if value)
        return (position in self.signed and self.is_no_level(position)) or negatives > max(5, len(values) / 50)

    @property
    def are_bars(self) -> bool:
        return bool(self.bars or (self.having("open") and self.having("aside")[1:] and self.having(*PRICES)))

    def match(self, table: str) -> Match:
        free = set(self.free) if len(self.fields) <= _MOST_MATCHED else set()
        headers = [field if p in free else "" for p, field in enumerate(self.fields[:_MOST_MATCHED])]
        return match_headers(TABLES[table], headers, self.given)

    def refuse_missing(self, name: str, fitting: list[int]) -> NoReturn:
        match = replace(self.match(self.body.recipe.table or ""), headers=self.body.labels)
        refuse_missing(match, self.body.grid.name, [name], fitting)
