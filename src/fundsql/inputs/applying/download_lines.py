"""Hands a list of holdings to sql/staging/downloads, with its headings and labels as they are written."""

from __future__ import annotations

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.raw_tables import DOWNLOAD_LINES
from fundsql.contract.recipes import Recipe
from fundsql.inputs.applying.application import Application
from fundsql.inputs.applying.rows import has_class_headings
from fundsql.inputs.downloads.publishers import conventions, joined
from fundsql.inputs.opening.grid import unnested
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.outline import headings_of
from fundsql.inputs.proposing.stated_cash import figures_above
from fundsql.models.inventory import Inventory
from fundsql.models.quoting import literal

# The columns of holdings that the models may fill, from each column or convention of a download.
_FED = {
    "notional": ["exposure", "market_value"],
    "values_are_notional": ["exposure"],
    "values_are_products": ["market_value"],
    "percent": ["weight"],
    "code": ["isin", "cusip"],
    "from_publisher": ["name"],
}
# Enough of the titles to say what a fund invests in.
_LONGEST_TITLE = 300


def is_download(recipe: Recipe) -> bool:
    is_classed = recipe.classify not in (None, "none") or has_class_headings(recipe)
    return recipe.table == "holdings" and (is_classed or bool(recipe.cash))


def hand_over(app: Application, inventory: Inventory) -> None:
    reading, recipe = app.reading, app.recipe
    # An issuer that lists each class apart may leave one of its tables empty.
    is_empty = not reading.rows and recipe.publisher and not recipe.sections
    if is_empty and not any(said.severity == "error" for said in reading.notes):
        raise InputError(f"{reading.name} is from {reading.layout}, and has no holdings. Download it for another date.")
    facts = _facts(app)
    columns = _own_columns(app, inventory) | _stated_classes(app)
    constants = {name: literal(value) for name, value in facts.items()}
    constants["title"] = literal(joined(app.body.above)[:_LONGEST_TITLE])
    lines = [f"select {_listed(columns)} from {reading.relation} as given", *_cash_above(app)]
    select = f"select *, {_listed(constants)} from ({' union all by name '.join(lines)})"
    select += f" union all by name {_headings(app)}" if has_class_headings(recipe) else ""
    # A workbook may hold a hundred funds, and a union of plain tables is quick to plan.
    stored = app.scratch.store(select)
    names = [name for name, *_ in app.fetch(f"describe {stored}")]
    reading.relation, reading.expressions = stored, {name: f"given.{name}" for name in names}
    reading.raw, reading.columns_given = DOWNLOAD_LINES.name, _columns_fed([*columns], facts)
    reading.is_unit_stated |= facts["from_publisher"]


def _columns_fed(columns: list[str], facts: dict[str, bool]) -> list[str]:
    own = [name for name in columns if name not in (*DOWNLOAD_LINES.names, "source_row")]
    fed = [column for source in (*columns, *filter(facts.get, facts)) for column in _FED.get(source, ())]
    fed += ["bond_sector"] if facts["is_from_issuer"] and "sector" in columns else []
    return [*dict.fromkeys([*own, *fed, "asset_class", "instrument"])]


def _listed(columns: dict[str, str]) -> str:
    return ", ".join(f"{sql} as {name}" for name, sql in columns.items())


def _facts(app: Application) -> dict[str, bool]:
    """What the recipe says of every line."""
    recipe, known = app.recipe, conventions()
    if (classify := recipe.classify or "none") not in known:
        raise InputError(f"{app.grid.name}: {unknown('classify', classify, known)}")
    facts = {
        column.name: column.name in known[classify] for column in DOWNLOAD_LINES.columns if column.type == "boolean"
    }
    is_from_issuer = recipe.publisher not in (None, "none")
    return facts | {"is_from_issuer": is_from_issuer, "from_publisher": is_from_issuer or facts["by_names"]}


def _own_columns(app: Application, inventory: Inventory) -> dict[str, str]:
    columns = {name: sql for name, sql in app.reading.expressions.items() if name != "from_publisher"}
    for name in columns.keys() & {"sector", "sub_industry", "exchange", "country", "currency", "kind"}:
        columns[name] = f"nullif(nullif({columns[name]}, 'Unassigned'), 'UNASSIGNED')"
    for name in sorted(columns.keys() & {"sub_industry", "exchange"}):
        columns[inventory.further_column(name).name] = columns.pop(name)
    if "share_class" in columns:
        columns["name"] = f"concat_ws(' ', {columns.get('name', 'null')}, {columns.pop('share_class')})"
    return columns


def _class_from_recipe(app: Application, label: str) -> str | None:
    """The class that the recipe's `values` give a label: blank for no class, and None if the label is not listed."""
    column = app.table["asset_class"]
    meant = {fold(word): meant for word, meant in app.recipe.values.get(column.name, {}).items()}.get(fold(label))
    if meant and fold(meant) not in column.choice_by_spelling:
        raise InputError(f"{app.grid.name}, in its recipe: {unknown(column.name, meant, column.choices)}")
    return meant and column.choice_by_spelling[fold(meant)]


def _stated_classes(app: Application) -> dict[str, str]:
    """An asset class that the user gives for a security type overrides that type."""
    given = app.reading.expressions
    if "kind" not in given or "asset_class" not in app.recipe.values:
        return {}
    kinds = app.fetch(f"select distinct kind from {app.reading.relation} where kind is not null")
    stated = {kind: meant for (kind,) in kinds if (meant := _class_from_recipe(app, kind)) is not None}
    if not stated:
        return {}
    cases = " ".join(f"when {literal(kind)} then {literal(meant or None)}" for kind, meant in stated.items())
    return {
        "asset_class": f"case given.kind {cases} else {given.get('asset_class', 'null')} end",
        "kind": f"case when given.kind not in ({', '.join(map(literal, stated))}) then given.kind end",
    }


def _headings(app: Application) -> str:
    headings = headings_of(Body(app.grid, app.recipe), app.strays)
    # The user's blank leaves the lines under a heading without a class, as a heading of derivatives does.
    meant = [_class_from_recipe(app, heading.text) for heading in headings]
    texts = ["Derivatives" if own == "" else heading.text for heading, own in zip(headings, meant, strict=True)]
    columns = {
        "source_row": f"try_cast({unnested(heading.row for heading in headings)} as integer)",
        "last_row": f"try_cast({unnested(heading.last_row for heading in headings)} as integer)",
        "heading": f"nfc_normalize({unnested(texts)})",
        "asset_class": f"nullif({unnested(own or '' for own in meant)}, '')",
    }
    return f"select * from (select {_listed(columns)}) where source_row is not null"


def _cash_above(app: Application) -> list[str]:
    if not (label := app.recipe.cash):
        return []
    stated = next((own for own in figures_above(app.body) if fold(own.label) == fold(label)), None)
    if not stated or "market_value" not in app.found:
        lacking = "no market values" if stated else f"no figure labeled '{label}' above its header"
        raise InputError(f"{app.grid.name} has {lacking}. Correct cash in its recipe, or remove it.")
    message = f"{stated.label} of {stated.figure:,.2f} appears above the table, and is added as a cash holding."
    app.reading.say("info", "issuer_layout", message, place=f"row {stated.row}")
    shared = [name for name in ("portfolio_id", "date", "value_currency") if name in app.reading.expressions]
    line = {"security_id": "'Cash'", "name": literal(stated.label), "asset_class": "'cash'"}
    line |= {"market_value": literal(stated.figure), "source_row": str(stated.row)}
    return [f"select {_listed(line | {name: f'min({name})' for name in shared})} from {app.reading.relation}"]
