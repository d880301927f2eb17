"""Reads a long table, with one row per record. A single series is read the same way, without an id column."""

from __future__ import annotations

from dataclasses import replace

from fundsql.contract.columns import Column
from fundsql.contract.tables import ID_STAND_INS
from fundsql.inputs.applying.application import Application, Rows
from fundsql.inputs.applying.casting import Typed
from fundsql.inputs.applying.cells import Field
from fundsql.inputs.applying.own_columns import own_value
from fundsql.inputs.downloads.publishers import OWN_COLUMNS
from fundsql.inputs.opening.grid import filled
from fundsql.inputs.proposing.body import bare
from fundsql.inputs.proposing.headers import near_misses
from fundsql.models.inventory import Inventory
from fundsql.parsing.numbers import currency_signs


def read_long(app: Application, inventory: Inventory) -> Rows:
    table, fields = app.table, app.row_fields()
    fields |= _class_fields(app, fields)
    further = _further_fields(app, inventory) if table.takes_further_columns and not app.recipe.publisher else {}
    fields |= dict(further.values())
    kept = _own_columns(app, inventory)
    fields |= {column.name: app.field(column, position) for position, column in kept.items()}
    _warn_of_mixed_currencies(app, fields)
    typed = app.type_rows(fields, {*app.found.values(), *further, *kept})
    values = typed.values | {column.name: _own_value(app, column, typed, inventory) for column in kept.values()}
    if "security_id" in table.names and not app.recipe.publisher:
        values["security_id"] = _security_id(values)
    app.look_for_odd_rows(typed, _gaps(app, values))
    is_kept = typed.is_sound
    if app.recipe.layout == "one_series":
        is_kept += f" and {values[table.value]} is not null" if table.value else f" and {values['amount']} <> 0"
    rows = Rows.of(values | app.constants(), "t.row", f"{typed.source} where {is_kept}")
    return replace(rows, positions=[*kept])


def _unmapped(app: Application) -> list[int]:
    return [position for position in app.body.unmapped() if app.body.labels[position]]


def _own_columns(app: Application, inventory: Inventory) -> dict[int, Column]:
    """The user's own columns in a funds table, by position. If two have the same header, the first is kept."""
    kept: dict[int, Column] = {}
    for position in _unmapped(app) if app.table.keeps_own_columns and not app.recipe.publisher else ():
        if (column := inventory.own_column(app.body.label(position))) and column not in kept.values():
            kept[position] = column
    app.reading.notes += near_misses([*map(app.body.label, kept)], app.table, app.found, app.reading.name)
    return kept


def _own_value(app: Application, column: Column, typed: Typed, inventory: Inventory) -> str:
    decimal, value = app.recipe.decimal, typed.values[column.name]
    mark = decimal if decimal in ("point", "comma") else "point" if app.grid.delimiter == "," else None
    cells = [cell for (cell,) in app.fetch(f"select distinct {value} from {typed.source}") if cell is not None]
    return own_value(column, value, cells, mark, app.reading, inventory)


def _has_own_class_words(app: Application) -> bool:
    return "asset_class" in app.found and (
        "asset_class" in app.recipe.values or app.recipe.classify not in (None, "none")
    )


def _class_fields(app: Application, fields: dict[str, Field]) -> dict[str, Field]:
    """A column of classes may say Future where it would say Equity. The models look up the words that are not ours."""
    if not _has_own_class_words(app) or "instrument" not in app.table.names:
        return {}
    position = app.found["asset_class"]
    added = {"instrument": replace(app.field(app.table["instrument"], position), is_lenient=True)}
    if app.recipe.classify not in (None, "none"):
        added["kind"] = app.field(OWN_COLUMNS["kind"], position)
        fields["asset_class"].is_lenient = True
    return {name: field for name, field in added.items() if name not in fields}


def _further_fields(app: Application, inventory: Inventory) -> dict[int, tuple[str, Field]]:
    """The user's own columns, by their positions."""
    body, positions = app.body, _unmapped(app)
    if _has_own_class_words(app) and (label := body.labels[app.found["asset_class"]]):
        # Under a header of its own, such as Security Type, a column of classes is a breakdown too.
        positions += [] if bare(label) in app.table["asset_class"].spellings else [app.found["asset_class"]]
    further = {}
    for position in positions:
        if not app.grid.is_whole or filled(body.column(position)):
            column = inventory.further_column(body.labels[body.find(body.labels[position], "ignore")])
            further[position] = column.name, app.field(column, position)
    return further


def _warn_of_mixed_currencies(app: Application, fields: dict[str, Field]) -> None:
    own = None if "value_currency" in fields else fields.get("market_value")
    if own and len(signs := currency_signs(own.sample)) > 1:
        message = (
            f"{own.label} has amounts in {' and '.join(sorted(signs))}, which are added up as if they were one "
            "currency."
        )
        app.reading.say("warning", "mixed_currencies", f"{message} Give a value_currency column, and --currency.")


def _security_id(values: dict[str, str]) -> str:
    codes = [values[name] for name in ("security_id", *ID_STAND_INS) if name in values]
    # A cash row may have no identifier at all.
    cash = f"case when {values.get('asset_class', 'null')} = 'cash' then 'Cash' end"
    return f"coalesce({', '.join([*codes, cash])})"


def _gaps(app: Application, values: dict[str, str]) -> list[str]:
    """SQL for each way in which a row may lack what a line needs."""
    sizes = " and ".join(f"{values[name]} is null" for name in ("market_value", "weight") if name in values)
    keys = [f"{values[name]} is null" for name in app.table.required if name in values and name != app.table.value]
    return [*keys, *filter(None, [sizes])]
