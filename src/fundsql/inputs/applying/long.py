"""A table with a row for each of ours, and one series, which is the same without an id."""

from __future__ import annotations

from fundsql.contract.tables import ID_STAND_INS
from fundsql.inputs.applying.application import MOST_ODD_ROWS, Application
from fundsql.inputs.body import bare
from fundsql.inputs.numbers import currency_signs
from fundsql.models.inventory import Inventory


def read_long(app: Application, inventory: Inventory) -> tuple[str, list[str]]:
    """A select of typed rows, and its columns besides source_row."""
    body, table, recipe = app.body, app.table, app.recipe
    fields = app.row_fields()
    positions = set(app.found.values())
    others = [p for p in range(body.width) if p not in positions and p not in app.ignored and body.labels[p]]
    if "asset_class" in app.found and "asset_class" in (recipe.values or {}):
        kind = app.found["asset_class"]
        if "instrument" in table.names and "instrument" not in fields:
            # Such a column may say Future where it would say Equity.
            fields["instrument"] = app.field(table["instrument"], kind)
            fields["instrument"].is_lenient = True
        # Under a header of its own, such as Security Type, it is a breakdown too.
        others += [kind] * (bare(body.labels[kind]) not in table["asset_class"].spellings)
    if table.takes_further_columns and not recipe.publisher:
        for position in others:
            if not app.grid.is_whole or any(cell != "" for cell in body.column(position)):
                column = inventory.further_column(body.labels[body.find(body.labels[position], "ignore")])
                fields[column.name] = app.field(column, position)
        positions |= set(others)
    typed = app.type_rows(list(fields.values()), sorted(positions))
    app.report(typed)
    if "market_value" in fields and len(signs := currency_signs(fields["market_value"].sample)) > 1:
        message = (
            f"{fields['market_value'].label} has amounts in {' and '.join(sorted(signs))}, and nothing is converted."
        )
        app.reading.say("warning", "mixed_currencies", f"{message} Give each portfolio in one currency.")
    values = dict(zip(fields, typed.values, strict=True))
    if "security_id" in table.names and not recipe.publisher:
        codes = [values[name] for name in ("security_id", *ID_STAND_INS) if name in values]
        # A line of cash may have nothing else to go by.
        codes += (
            [f"case when {values['asset_class']} = 'cash' then 'Cash' end"] if codes and "asset_class" in values else []
        )
        values["security_id"] = f"coalesce({', '.join(codes)})"
    values |= app.constants()
    conditions = [typed.is_sound]
    if recipe.layout == "one_series":
        figure = values[table.value or "amount"]
        conditions.append(f"{figure} is not null" if table.value else f"{figure} <> 0")
    if not app.grid.is_whole:
        lacks = " or ".join(
            ["misfit > 0", *(f"{values[c]} is null" for c in table.required if c in fields and c != table.value)]
        )
        sizes = [f"{values[c]} is null" for c in ("market_value", "weight") if c in values]
        lacks += f" or ({' and '.join(sizes)})" if sizes else ""
        odd = f"select t.row from {typed.source} where {lacks} order by misfit desc, t.row limit {MOST_ODD_ROWS}"
        app.odd_rows += [number for (number,) in app.scratch.sql.execute(odd).fetchall()]
    listed = "".join(f"{sql} as {name}, " for name, sql in values.items())
    return f"select {listed}t.row as source_row from {typed.source} where {' and '.join(conditions)}", list(values)
