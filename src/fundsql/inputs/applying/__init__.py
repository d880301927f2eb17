"""Step 4, apply: a grid and a recipe become typed rows, inside DuckDB, at every size and in every layout."""

from __future__ import annotations

from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.applying.account import account_for_columns, account_for_series
from fundsql.inputs.applying.application import Application
from fundsql.inputs.applying.cells import listed
from fundsql.inputs.applying.long import read_long
from fundsql.inputs.applying.wide import read_wide
from fundsql.inputs.opening.grid import Grid, Scratch
from fundsql.inputs.reading import Reading
from fundsql.models.inventory import Inventory
from fundsql.models.quoting import literal

_SHAPES = {"dates_down": "down", "dates_across": "across", "years_by_months": "across"}


def apply(grid: Grid, recipe: Recipe, scratch: Scratch, inventory: Inventory) -> tuple[list[Reading], list[int]]:
    """The table's reading, perhaps one of the funds that it describes, and the rows that fit the recipe badly."""
    app = Application(grid, recipe, scratch)
    reading, table = app.reading, app.table
    if recipe.layout in _SHAPES:
        select, columns, rows, described = read_wide(app)
    else:
        select, columns = read_long(app, inventory)
        rows, described = select, columns
    described = [name for name in described if table.value and name in TABLES["funds"].names]
    described = [name for name in described if name not in columns or name not in table.names]
    columns = [name for name in columns if name not in described]
    reading.relation = f"({select}{_sums(recipe, select, table.value)})"
    reading.expressions = {name: f"given.{name}" for name in (*columns, "source_row")} | {"from_publisher": "false"}
    reading.shape, reading.is_excess = _SHAPES.get(recipe.layout or "", "long"), recipe.basis == "excess"
    reading.layout = _layout(grid, recipe)
    reading.state_units(app.units)
    _count(app, columns)
    account_for_columns(app)
    account_for_series(app)
    if not described or "id" not in columns:
        return [reading], app.odd_rows
    funds = Reading(
        grid.name, "funds", "attributes beside the series", rows=reading.rows, columns_given=["fund_id", *described]
    )
    id_ = app.constants().get("id", "id")
    funds.relation = (
        f"(select {id_} as fund_id, {', '.join(described)}, min(source_row) as source_row from ({rows}) group by all)"
    )
    funds.expressions = {name: f"given.{name}" for name in (*funds.columns_given, "source_row")} | {
        "from_publisher": "true"
    }
    funds.headers = {name: app.body.label(app.found[name]) for name in described if name in app.found}
    funds.is_unit_stated, funds.shape = reading.is_unit_stated, reading.shape
    return [reading, funds], app.odd_rows


def _layout(grid: Grid, recipe: Recipe) -> str:
    named = f", named {recipe.id}" if recipe.id else ""
    words = {
        "long": f"long {grid.form}".strip(),
        "one_series": f"one series{named}",
        "years_by_months": f"years by months{named}",
    }
    return recipe.publisher or words.get(recipe.layout or "") or f"wide, dates {_SHAPES[recipe.layout or '']}"


def _sums(recipe: Recipe, select: str, figure: str | None) -> str:
    """Rounding takes off what adding in binary puts on."""
    return "".join(
        f" union all by name select {literal(name)} as id, date, round(sum({figure}), 12) as {figure}, "
        f"min(source_row) as source_row from ({select}) where id in ({listed([*parts])}) group by date "
        f"having count({figure}) = {len(parts)}"
        for name, parts in (recipe.sums or {}).items()
    )


def _count(app: Application, columns: list[str]) -> None:
    """One scan, which also finds the columns that are empty and the rows that have no figure."""
    reading, table = app.reading, app.table
    optional = [column for column in columns if column not in table.required]
    lacks = f"{table.value} is null" if table.value else "false"
    measures = ["count(*)", f"count(*) filter (where {lacks})", f"min(source_row) filter (where {lacks})"]
    measures += [f"count({column})" for column in optional]
    if app.grid.form == "Parquet":
        # Touching each value now finds a damaged page while its file can be named.
        measures += [
            f"bit_xor(hash({name}))" for name in table.required if table[name].type != "text" and name in columns
        ]
    [(reading.rows, lacking, first, *counts)] = app.scratch.sql.execute(
        f"select {', '.join(measures)} from {reading.relation}"
    ).fetchall()
    if lacking:
        reading.say("info", "missing_values", f"{lacking:,} row(s) have no {table.value}; the first is row {first}.")
    empty = {column for column, count in zip(optional, counts, strict=False) if not count}
    reading.columns_given = [column for column in columns if column not in empty]
    reading.expressions = {name: sql for name, sql in reading.expressions.items() if name not in empty}
