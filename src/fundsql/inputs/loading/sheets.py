"""One grid being read: its recipes are proposed, applied, and written in the form that is saved."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import dataclass, field, replace
from typing import Any

import duckdb

from fundsql.contract.errors import InputError, Issue
from fundsql.contract.recipe_text import Said, joined_keys
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import Reading
from fundsql.inputs.applying import apply
from fundsql.inputs.applying.account import account_for_rows
from fundsql.inputs.loading.remedies import Remedies
from fundsql.inputs.opening.grid import SAMPLE_ROWS, Grid, Row, Scratch
from fundsql.inputs.proposing import propose
from fundsql.inputs.proposing.body import Body, columns_for
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.requesting.keys import Keys
from fundsql.models.inventory import Inventory
from fundsql.parsing.cells import Cell

# How many times a recipe may be proposed again after inspecting the rows of a large file that did not fit it.
_MOST_ROUNDS = 3


@dataclass
class Sheet:
    grid: Grid
    # The names that fundsql.toml may use for it: the file's name and the sheet's.
    names: tuple[str, str]
    # The user's keys for each table in it.
    tables: list[Recipe]
    context: Context
    keys: Keys
    scratch: Scratch
    recipes: list[Recipe] = field(default_factory=list)
    refusal: InputError | None = None

    def propose(self) -> Sheet:
        """Writes the recipes, or keeps the reason why there are none."""
        self.recipes, self.refusal, self.context = [], None, replace(self.context, notes=[])
        try:
            for keys in self.tables:
                self._look_at_named_rows(keys)
            self.recipes = self._of_another_table() or self._proposed(self.tables, self.context)
        except InputError as problem:
            self.refusal = problem
        for recipe in self.recipes:
            self.keys.settle(self.names, recipe, self.grid.name)
        return self

    def overlaps(self, other: Sheet) -> bool:
        """Whether both have dates down, and a series and a date in common, as NAVs and net assets do."""
        if {own.recipes[0].layout for own in (self, other)} != {"dates_down"}:
            return False
        (names, days), (other_names, other_days) = (own._names_and_days() for own in (self, other))
        return bool(names & other_names and len(days & other_days) > 1)

    def _names_and_days(self) -> tuple[set[str], set[Cell]]:
        body = Body(self.grid, self.recipes[0])
        dated = [position for header in body.recipe.columns.values() for position in body.find_all(header)]
        return set(body.labels) - {"", *map(body.label, dated)}, set(body.column(min(dated, default=0)))

    def _proposed(self, tables: list[Recipe], context: Context) -> list[Recipe]:
        return [recipe for keys in tables for recipe in propose(self.grid, keys, context)]

    def _look_at_named_rows(self, keys: Recipe) -> None:
        grid = self.grid
        if keys.header not in (None, [0]) and grid.rows and grid.rows[0][0] == 0:
            raise InputError(f"{grid.name} has built-in column names, so it takes no header key. Remove that key.")
        named = filter(None, (*(keys.header or ()), keys.first_row, keys.last_row))
        grid.look_at(self.scratch, [number + step for number in named for step in range(-1, 200)])

    def _of_another_table(self) -> list[Recipe]:
        """--read applies to every input, so a column mapping that cannot apply to this table is left for another."""
        if not (absent := self.keys.absent_columns(self.grid)):
            return []
        context = replace(self.context, notes=[])
        rest = [keys.copy(columns={n: h for n, h in keys.columns.items() if n not in absent}) for keys in self.tables]
        try:
            recipes = self._proposed(rest, context)
        except InputError:
            return []
        if any(absent & set(columns_for(recipe)) for recipe in recipes):
            return []
        self.context = context
        return recipes

    def apply(self, inventory: Inventory) -> list[Reading]:
        for rounds in range(_MOST_ROUNDS, -1, -1):
            if self.refusal:
                raise self.refusal
            applied = [apply(self.grid, recipe, self.scratch, inventory) for recipe in self.recipes]
            odd = {number + step for _, numbers in applied for number in numbers for step in (-1, 0, 1)} - {0, -1}
            if not rounds or not self.grid.look_at(self.scratch, odd):
                break
            self.propose()
        readings = _merged([reading for own, _ in applied for reading in own])
        notes = [*self.grid.notes, *dict.fromkeys(self.context.notes), *account_for_rows(self.grid, self.recipes)]
        readings[0].notes += notes
        return readings

    def again(self, tables: list[Recipe], rows: list[Row] | None = None, **context: Any) -> Sheet:
        """Proposes recipes for the sampled rows under different keys, without affecting the run."""
        sample = Grid(
            self.grid.name, rows or self.grid.rows, self.grid.title, self.grid.delimiter, headers=self.grid.headers
        )
        tried = replace(self.context, **context)
        return Sheet(sample, self.names, tables, tried, deepcopy(self.keys), self.scratch).propose()

    def tested(self, issues: list[Issue]) -> list[Issue]:
        return Remedies(self.grid.name, self.errors_with).tested(issues)

    def _sample(self, keys: Recipe) -> list[Row]:
        """Samples a long sheet: both ends, the rows that did not fit, and the rows around any row that a key names."""
        if keys.table == "holdings" or keys.portfolio:
            # A list of holdings is tried whole, as it may be known only by the sum of its weights.
            return self.grid.rows
        named = filter(None, (*(keys.header or ()), keys.first_row, keys.last_row))
        kept, rows = self.grid.looked_at.union(*(range(n - 200, n + 200) for n in named)), self.grid.rows
        return [row for place, row in enumerate(rows) if not SAMPLE_ROWS < place < len(rows) - 200 or row[0] in kept]

    def keys_with(self, more: Said) -> list[Recipe]:
        return [Recipe(**deepcopy(joined_keys(vars(keys), more))) for keys in self.tables]

    def errors_with(self, more: Said) -> list[Issue]:
        """The errors of reading the sample with further keys. Figures that are unlikely for their table count too."""
        tables = self.keys_with(more)
        try:
            readings = self.again(tables, self._sample(tables[0]), is_named=True, is_trial=True).apply(Inventory())
        except InputError as problem:
            return problem.issues
        except duckdb.InterruptException:
            raise
        except (duckdb.Error, LookupError, ValueError) as problem:
            # Whatever goes wrong with a remedy, the refusal that it was for must still be reported.
            return InputError(str(problem)).issues
        errors = [said for reading in readings for said in reading.notes if said.severity == "error"]
        return errors if errors or any(reading.rows for reading in readings) else InputError("No rows.").issues


def _merged(readings: list[Reading]) -> list[Reading]:
    """One for each of our tables, however many tables of the sheet feed it."""
    merged: dict[tuple[str, bool, str | None], Reading] = {}
    for reading in readings:
        if (first := merged.setdefault((reading.table, reading.is_excess, reading.raw), reading)) is not reading:
            first.relation = f"({first.select()} union all by name {reading.select()})"
            first.expressions = {name: f"given.{name}" for name in first.expressions | reading.expressions}
            first.columns_given = list(dict.fromkeys(first.columns_given + reading.columns_given))
            first.rows, first.blank_rows = (first.rows or 0) + (reading.rows or 0), None
            first.is_unit_stated &= reading.is_unit_stated
            first.ignored = [h for h in first.ignored if h in reading.ignored or h not in reading.headers.values()]
            first.recipes += reading.recipes
            first.notes += reading.notes
    return list(merged.values())
