"""What every layout shares when a recipe is applied: the rows to read, their fields, and their faults."""

from __future__ import annotations

from dataclasses import replace

from fundsql.contract import words
from fundsql.contract.columns import Column
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.applying.casting import TOO_MANY_ERRORS, Typed, texts, type_fields, unnested
from fundsql.inputs.applying.cells import Field
from fundsql.inputs.applying.conventions import settle_marks, settle_unit
from fundsql.inputs.body import DATE_PIECES, Body, columns_for, says_percent
from fundsql.inputs.numbers import is_missing
from fundsql.inputs.opening.grid import Grid, Scratch, cell_at, filled, spell
from fundsql.inputs.opening.typed import as_text
from fundsql.inputs.reading import Reading, advise, note
from fundsql.inputs.stray_rows import find_strays
from fundsql.models.quoting import literal

MAX_ERRORS_PER_FILE = 200
MOST_ODD_ROWS = 20_000


class Application:
    def __init__(self, grid: Grid, recipe: Recipe, scratch: Scratch) -> None:
        self.grid, self.recipe, self.scratch = grid, recipe, scratch
        self.table, self.body, self.known = TABLES[recipe.table or ""], Body(grid, recipe), columns_for(recipe)
        self.reading = Reading(grid.name, self.table.name, "", recipes=[recipe])
        # The rows that Python should see, if it has not, before the recipe is trusted.
        self.odd_rows: list[int] = []
        self.units: set[str] = set()
        # Of a wide table: the series that its header names, and its cells, filled or not.
        self.series: list[str] = []
        self.cells = 0
        for name in (*(recipe.units or ()), *(recipe.values or ()), *filter(None, recipe.sections or ())):
            if name not in self.known:
                raise InputError(
                    f"{grid.name}, in its recipe: {unknown(f'{self.table.name} column', name, self.known)}"
                )
        is_field = recipe.layout == "dates_down"
        self.found = {
            name: self.body.find(header, f"columns.{name}")
            for name, header in (recipe.columns or {}).items()
            if not (is_field and name == self.table.value)
        }
        self.ignored = self.body.ignored()
        self.strays = find_strays(self.body, self.found)
        self.left_out = self.strays.numbers | set(recipe.skip_rows or ())
        self.body.rows = [row for row in self.body.rows if row[0] not in self.left_out]
        self._account_for_strays()
        self._refuse_misfits()

    def say(self, severity: str, code: str, number: int, message: str) -> None:
        self.reading.notes.append(note(severity, code, f"{self.grid.name}, row {number}: {message}", self.table.name))

    def _account_for_strays(self) -> None:
        strays, recipe = self.strays, self.recipe
        keeping = f" {advise({'totals': False}, when='If it is a line')}"
        for rows, severity, what, remedy in (
            (dict.fromkeys(strays.repeated, "the header again"), "info", "", ""),
            (dict.fromkeys(recipe.skip_rows or (), "skip_rows names it"), "info", "", ""),
            (strays.totals, "warning", "is taken for a total", keeping),
            (
                strays.headings,
                "info" if recipe.sections or self.table.value else "warning",
                "is taken for a heading",
                "",
            ),
            (
                strays.unsized,
                "info" if recipe.publisher and not self._unsized_shares() else "warning",
                "has no value or weight",
                "",
            ),
        ):
            if rows:
                first, *others = sorted(rows)
                said = f"{rows[first][:40]} {what}".strip()
                more = f" The same goes for row(s) {', '.join(map(str, others[:30]))}" + (
                    f" and {len(others) - 30:,} more." if others[30:] else "."
                )
                self.say(severity, "rows_skipped", first, f"{said}, and is not counted.{more * bool(others)}{remedy}")

    def _unsized_shares(self) -> bool:
        position = self.found.get("shares")
        rows = (cells for number, cells in self.grid.rows if number in self.strays.unsized)
        return position is not None and any(not is_missing(cell_at(cells, position)) for cells in rows)

    def _refuse_misfits(self) -> None:
        body, width, name = self.body, self.body.width, self.grid.name
        needed = max([*self.found.values(), 0]) + 1 if self.table.name == "holdings" else width
        short = [number for number, cells in body.rows if len(cells) < (needed if self.recipe.publisher else width)]
        required = [position for name, position in self.found.items() if name in self.table.required]
        lengths = {len(cells) for _, cells in body.rows}
        if len(lengths) == 1 and min(lengths) > max(required, default=width) and self.recipe.layout == "long":
            # Nobody filled the last columns in.
            short = []
        named = self.ignored | set(self.found.values())
        beyond = [
            (number, position, cells[position])
            for number, cells in body.rows
            if len(cells) > width and filled(cells[width:])
            for position in [p for p in range(width, len(cells)) if cells[p] != "" and p not in named][:1]
        ]
        # In text, a delimiter without quotes pushes the last cell out. Cells further off are notes beside the table.
        is_text = self.grid.delimiter is not None
        pushed = [found for found in beyond if is_text and found[1] == width]
        if self.recipe.publisher and (damaged := [*short, *(number for number, *_ in pushed)]):
            raise InputError(f"{name}, row {min(damaged)} is cut short or overlong. Download the file again.")
        if short:
            self.say(
                "warning",
                "short_row",
                short[0],
                f"{len(short):,} row(s) stop short of the last column. Check for a cut.",
            )
        for number, position, cell in pushed[:50]:
            remedy = f"Put quotes around values that hold the delimiter. {advise({'ignore': [position + 1]}, when='If it is a note')}"
            self.say("error", "ragged_row", number, f"'{text_of(cell)[:40]}' stands beyond the last header. {remedy}")
        if aside := [found for found in beyond if not is_text or found[1] > width]:
            what = f"'{text_of(aside[0][2])[:40]}' stands beside the table, in column {aside[0][1] + 1}"
            self.say(
                "warning",
                "ignored_columns",
                aside[0][0],
                f"{what}. Cells under no header are not read ({len(aside):,} row(s)).",
            )
        self.left_out |= {number for number, *_ in pushed}

    @property
    def in_body(self) -> str:
        left_out = f" and row not in (select unnest(cast('{sorted(self.left_out)}' as integer[])))"
        return f"row between {self.body.first} and {self.body.last}" + left_out * bool(self.left_out)

    def place(self, field: Field, cell: Cell) -> str:
        row = next((number for number, cells in self.grid.rows if cell in cells), None)
        return f"{self.grid.name}, {f'row {row}, ' if row else ''}column {field.label}"

    def field(self, column: Column, position: int) -> Field:
        given = self.grid.type_of(position)
        sample = self.body.column(position) if column.type != "text" else []
        return Field(column, self.recipe, self.body.label(position), f"c{position}", given, sample)

    def date_field(self, *pieces: str) -> Field:
        """Each piece is SQL, or the name of a column that holds it."""
        positions = [self.found[piece] for piece in pieces if piece in self.found]
        cells = [
            f"trim({as_text(f'c{self.found[p]}', self.grid.type_of(self.found[p]))})" if p in self.found else p
            for p in pieces
        ]
        label = self.body.label(positions[-1])
        return Field(
            Column("date", "date", ""), replace(self.recipe, dates=None), label, f"concat_ws('-', {', '.join(cells)})"
        )

    def row_fields(self) -> dict[str, Field]:
        """The columns that the recipe maps, and those that headings fill."""
        fields = {name: self.field(self.known[name], p) for name, p in self.found.items() if name not in DATE_PIECES}
        if "date" not in fields and {"year", "month"} <= set(self.found):
            fields["date"] = self.date_field(*(piece for piece in DATE_PIECES if piece in self.found))
        for level, name in enumerate(self.recipe.sections or ()):
            if name:
                own = f"nullif(trim({fields[name].text}), '')" if name in fields else "null"
                fields[name] = Field(
                    self.known[name], self.recipe, "of headings", f"coalesce({own}, nullif(s{level}, ''))"
                )
        return fields

    def type_rows(self, fields: list[Field], positions: list[int]) -> Typed:
        self.settle(fields)
        spellers = dict.fromkeys(positions, spell) | {
            p: f.spell for p in positions for f in fields if f.is_number and f.cell == f"c{p}"
        }
        relation = self.grid.columns(self.scratch, spellers, self.body.width)
        relation = f"(select * from {relation} where {self.in_body}) as lines"
        for level, changes in enumerate(self._sections()):
            starts = f"select cast({unnested([*map(str, changes)])} as integer) as from{level}, {unnested([*changes.values()])} as s{level}"
            relation += f" asof left join ({starts}) on lines.row >= from{level}"
        is_stored = self.grid.form in ("", "CSV") or any(f.is_number and not f.is_typed for f in fields)
        return type_fields(
            self.scratch, relation, fields, "row, misfit", self.place, is_stored=is_stored, is_small=self.grid.is_whole
        )

    def _sections(self) -> list[dict[int, str]]:
        """For each level, its heading from each row on. A run of headings with no line between ends in the innermost."""
        levels = self.recipe.sections or []
        changes: list[dict[int, str]] = [{0: ""} for _ in levels]
        headings = {n: text for n, text in self.strays.headings.items() if levels != ["kind"] or self._class_of(text)}
        if levels and self.body.above and levels[0] in ("kind", "asset_class"):
            headings[self.body.above[-1][0]] = text_of(filled(self.body.above[-1][1])[0])
        run: list[int] = []
        for number in sorted({*headings, *(number for number, _ in self.body.rows)}) if levels else ():
            run += [number] * (number in headings)
            if number not in headings and run:
                if levels == ["asset_class"]:
                    changes[0] |= {row: meant for row in run if (meant := self._class_of(headings[row])) is not None}
                else:
                    for level, row in zip(reversed(changes), reversed(run), strict=False):
                        level[row] = headings[row]
                run = []
        return changes

    def _class_of(self, heading: str) -> str | None:
        """A heading that names no class, such as Listed, stands within the one before."""
        if heading in (self.recipe.values or {}).get("asset_class", {}):
            return heading
        named = words.mentioned(heading, "asset_classes")
        return "" if named == "unknown" else named

    def settle(self, fields: list[Field]) -> None:
        settle_marks(fields, self.grid.delimiter, self.place)
        for own in fields:
            if own.column.type == "fraction":
                settle_unit(own, self.grid.name, is_headed_percent=says_percent(own.label))
                if not own.sample or not all(map(is_missing, own.sample)):
                    self.units.add(own.unit)
        by_name = {own.column.name: own for own in fields}
        if "exposure" in by_name:
            # An exposure is in the unit of the weights beside it, unless there are market values.
            has_values = "market_value" in by_name and not all(map(is_missing, by_name["market_value"].sample))
            is_percent = "weight" in by_name and by_name["weight"].unit in ("percent", "signed") and not has_values
            by_name["exposure"].unit = (self.recipe.units and self.recipe.units.get("exposure")) or (
                "percent" if is_percent else "fraction"
            )

    def report(self, typed: Typed, position: str = "null") -> None:
        """The bad cells, each with its place; or where there are very many, the column."""
        for own, cell, faults in typed.faults:
            rows = self.scratch.sql.execute(
                f"select t.row, {position}, {cell} from {typed.source} where {cell} in {texts(list(faults))} "
                f"order by 1, 2 limit {MOST_ODD_ROWS}"
            ).fetchall()
            self.odd_rows += [row[0] for row in rows]
            if len(rows) >= TOO_MANY_ERRORS:
                rows = rows[:1]
                doubt = "So many cells of this column fail that its recipe is probably wrong: see what `fundsql check` shows."
                faults = {
                    cell: f"{problem} {doubt} It may need another {'dates' if own.column.type == 'date' else 'decimal'}, header, last_row or columns."
                    for cell, problem in faults.items()
                }
            for number, at, text in rows[:MAX_ERRORS_PER_FILE]:
                place = f"{self.grid.name}, row {number}, column {own.label if at is None else self.body.label(at)}"
                self.reading.notes.append(note("error", "bad_value", f"{place}: {faults[text]}", self.table.name))

    def constants(self) -> dict[str, str]:
        recipe, is_holdings = self.recipe, self.table.name == "holdings"
        given = {
            "id": recipe.id if recipe.layout in ("one_series", "years_by_months") else None,
            "portfolio_id": recipe.portfolio if is_holdings else None,
            "date": recipe.date if is_holdings else None,
            "value_currency" if is_holdings else "currency": recipe.currency,
            "adjusted": {"total": "true", "price": "false", "excess": "true"}.get(recipe.basis or ""),
        }
        return {
            name: f"cast({literal(value)} as {self.table[name].sql_type})"
            for name, value in given.items()
            if value and name in self.table.names
        }
