"""What every layout shares when a recipe is applied: the rows to read, their fields, and their faults."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from typing import Any

from fundsql.contract.columns import Column
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import Reading
from fundsql.inputs.applying.casting import TOO_MANY_ERRORS, Typed, type_fields
from fundsql.inputs.applying.cells import Field
from fundsql.inputs.applying.conventions import settle_marks, settle_units
from fundsql.inputs.applying.rows import leave_out_rows, sections_of
from fundsql.inputs.opening.grid import Grid, Scratch, among, spell, unnested
from fundsql.inputs.opening.typed import as_text
from fundsql.inputs.proposing.body import DATE_PIECES, Body, columns_for
from fundsql.models.quoting import literal
from fundsql.parsing.cells import Cell

MAX_ERRORS_PER_COLUMN = 200
SO_MANY = "So many cells of this column fail that its recipe is probably wrong."
_MOST_ODD_ROWS = 20_000
_UTC_TIME = r"[T ](\d\d):\d\d[\d:.]* ?(Z|UTC|GMT|[+]00(:?00)?)$"


@dataclass
class Rows:
    """A select with these columns, and source_row."""

    select: str
    columns: list[str]
    # Of a wide table: the positions of its figures, the series that its header names, and its cells, filled or not.
    positions: list[int] = field(default_factory=list)
    series: list[str] = field(default_factory=list)
    cells: int | None = None

    @classmethod
    def of(cls, values: dict[str, str], row: str, source: str) -> Rows:
        listed = "".join(f"{sql} as {name}, " for name, sql in values.items())
        return cls(f"select {listed}{row} as source_row from {source}", list(values))


class Application:
    def __init__(self, grid: Grid, recipe: Recipe, scratch: Scratch) -> None:
        self.grid, self.recipe, self.scratch = grid, recipe, scratch
        self.table, self.body, self.known = recipe.target, Body(grid, recipe), columns_for(recipe)
        self.reading = Reading(grid.name, self.table.name, "", recipes=[recipe])
        # The rows that Python should see, if it has not, before the recipe is trusted.
        self.odd_rows: list[int] = []
        self.units: set[str] = set()
        for name in (*recipe.values, *recipe.fill, *filter(None, recipe.sections)):
            if name not in self.known:
                raise InputError(
                    f"{grid.name}, in its recipe: {unknown(f'{self.table.name} column', name, self.known)}"
                )
        # With dates down, the figure's header is a field that many columns share.
        single = {n: h for n, h in recipe.columns.items() if (recipe.layout, n) != ("dates_down", self.table.value)}
        self.found = {name: self.body.find(header, f"columns.{name}") for name, header in single.items()}
        self.ignored = self.body.ignored()
        left_out, self.strays = leave_out_rows(self.body, self.found, self.reading)
        self.in_body = f"row between {self.body.first} and {self.body.last} and not {among('row', left_out)}"

    def fetch(self, sql: str) -> list[tuple[Any, ...]]:
        return self.scratch.sql.execute(sql).fetchall()

    def place(self, own: Field, cell: Cell) -> str:
        row = next((number for number, cells in self.grid.rows if cell in cells), None)
        return f"{self.grid.name}, {f'row {row}, ' if row else ''}column {own.label}"

    def field(self, column: Column, position: int) -> Field:
        sample = self.body.column(position) if column.type != "text" else []
        return Field(
            column, self.recipe, self.body.label(position), f"c{position}", self.grid.type_of(position), sample
        )

    def date_field(self, *pieces: str) -> Field:
        """Each piece is SQL, or the name of a column that holds it."""
        positions = {piece: self.found[piece] for piece in pieces if piece in self.found}
        cells = {piece: f"trim({as_text(f'c{p}', self.grid.type_of(p))})" for piece, p in positions.items()}
        # A fiscal year may be written 2022-23.
        cells |= {"year": f"regexp_replace({cells['year']}, '[-/].*', '')"} if "year" in cells else {}
        joined = f"concat_ws('-', {', '.join(cells.get(piece, piece) for piece in pieces)})"
        return Field(
            Column("date", "date", ""), self.recipe.copy(dates=None), self.body.label(max(positions.values())), joined
        )

    def row_fields(self) -> dict[str, Field]:
        """The columns that the recipe maps, and those that headings fill."""
        fields = {name: self.field(self.known[name], p) for name, p in self.found.items() if name not in DATE_PIECES}
        if "date" not in fields and {"year", "month"} <= set(self.found):
            fields["date"] = self.date_field(*(piece for piece in DATE_PIECES if piece in self.found))
        if "date" in self.found and "utc_hour" in self.known and not self.recipe.timezone:
            stamps = fields["date"]
            if any(re.search(_UTC_TIME, spell(cell)) for cell in stamps.sample[:50]):
                hour = f"regexp_extract({stamps.text}, '{_UTC_TIME}', 1)"
                fields.setdefault("utc_hour", Field(self.known["utc_hour"], Recipe(), stamps.label, hour))
        for level, name in enumerate(self.recipe.sections):
            if name:
                own = f"nullif(trim({fields[name].text}), '')" if name in fields else "null"
                fields[name] = Field(
                    self.known[name], self.recipe, "of headings", f"coalesce({own}, nullif(heading{level}, ''))"
                )
        return fields

    def type_rows(self, fields: dict[str, Field], positions: set[int]) -> Typed:
        settle_marks(list(fields.values()), self.grid.delimiter, self.place, self.body.rows)
        self.units |= settle_units(fields, self.grid.name)
        numbers = {own.cell: own.spell for own in fields.values() if own.is_number}
        spellers = {position: numbers.get(f"c{position}", spell) for position in sorted(positions)}
        cells = self.grid.columns(self.scratch, spellers, self.body.width)
        relation = f"(select * from {cells} where {self.in_body}) as lines"
        if fills := [f"c{self.found[name]}" for name in self.recipe.fill if name in self.found]:
            above = (
                "last_value(case when trim({0}::varchar) <> '' then {0} end ignore nulls) over (order by row) as {0}"
            )
            relation = f"(select * replace ({', '.join(map(above.format, fills))}) from {relation}) as lines"
        for level, starts in enumerate(sections_of(self.body, self.strays.headings)):
            headings = (
                f"select {unnested(starts)}::integer as start{level}, {unnested(starts.values())} as heading{level}"
            )
            relation += f" asof left join ({headings}) on lines.row >= start{level}"
        # Columns that are typed already are as quick to read again as to store.
        is_stored = self.grid.form in ("", "CSV") or any(own.is_number and not own.is_typed for own in fields.values())
        typed = type_fields(
            self.scratch, relation, fields, "misfit", self.place, is_stored=is_stored, is_small=self.grid.is_whole
        )
        self.report(typed)
        return typed

    def look_for_odd_rows(self, typed: Typed, lacks: list[str]) -> None:
        """In a large file, a row of another width or with nothing in a needed column may be a heading or a total."""
        if not self.grid.is_whole:
            odd = f"select t.row from {typed.source} where {' or '.join(['misfit > 0', *lacks])}"
            self.odd_rows += [
                number for (number,) in self.fetch(f"{odd} order by misfit desc, t.row limit {_MOST_ODD_ROWS}")
            ]

    def report(self, typed: Typed, position: str = "null") -> None:
        """Reports each bad cell with its location.

        If there are very many, reports the first and questions the recipe.
        """
        for own, cell, faults in typed.faults:
            is_bad = f"{cell} in (select {unnested(faults)})"
            bad = f"select t.row, {position}, {cell} from {typed.source} where {is_bad}"
            rows = self.fetch(f"{bad} order by 1, 2 limit {_MOST_ODD_ROWS}")
            self.odd_rows += [number for number, *_ in rows]
            # Each unknown word of a few choices has a remedy of its own.
            is_many = len(rows) >= (TOO_MANY_ERRORS if own.column.choices else MAX_ERRORS_PER_COLUMN)
            key = "dates" if own.column.type == "date" else "decimal"
            hint = f" {SO_MANY} Look at the recipe that `fundsql check` shows: its header, columns and {key}."
            for number, at, text in rows[: 1 if is_many else MAX_ERRORS_PER_COLUMN]:
                label = own.label if at is None else self.body.label(at)
                message = faults[text] + (hint if is_many else "")
                self.reading.say("error", "bad_value", message, place=f"row {number}, column {label}")

    def constants(self) -> dict[str, str]:
        """The columns that the recipe itself fills."""
        recipe = self.recipe
        if self.table.name == "holdings":
            given = {"portfolio_id": recipe.portfolio, "date": recipe.date, "value_currency": recipe.currency}
        elif self.table.name == "exchange_rates":
            base = None if recipe.base in ("first", "last") else recipe.base
            given = {"base": base, "currency": recipe.quoted_in} if recipe.layout == "long" else {}
            given["averaged"] = "true" if recipe.averaged else None
        elif self.table.name == "accounts":
            given = {"account_id": recipe.id, "currency": recipe.currency}
        else:
            is_one = recipe.layout in ("one_series", "years_by_months")
            adjusted = recipe.basis and str(recipe.basis != "price")
            given = {"id": recipe.id if is_one else None, "currency": recipe.currency, "adjusted": adjusted}
        columns = (column for column in self.table.columns if given.get(column.name))
        return {column.name: f"cast({literal(given[column.name])} as {column.sql_type})" for column in columns}
