"""Offers a known download's stored recipe."""

from __future__ import annotations

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import UnknownTableError, advise, give_as
from fundsql.inputs.downloads.publishers import Publisher, Sighting, sight
from fundsql.inputs.opening.grid import Grid, present
from fundsql.inputs.proposing.body import Body, columns_for
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.headers import refuse_unfit_keys
from fundsql.parsing.cells import Cell
from fundsql.parsing.dates import order_evidence
from fundsql.parsing.numbers import decimal_evidence, is_number

# These keys are set only after the data is found, because its cells may contradict them.
_LATER = ("unit", "dates", "decimal", "sums")


def recognise(grid: Grid, keys: Recipe, context: Context) -> Sighting | None:
    seen = sight(grid, keys)
    if not seen or not (table := _table(seen.publisher, keys, context)):
        return None
    publisher, keys.table = seen.publisher, table
    if (
        keys.target.value in keys.columns
        and publisher.header_rows == 1
        and publisher.recipe.get("layout") == "dates_down"
    ):
        # The user has picked one series.
        keys.offer(layout="one_series")
    keys.offer(publisher=publisher.name, header=seen.header or None)
    keys.offer(**{key: value for key, value in publisher.recipe.items() if key not in _LATER})
    refuse_unfit_keys(keys, grid.name)
    if table != "holdings":
        _offer_columns(keys, seen)
    if publisher.remark and table == publisher.tables[0]:
        severity, code, text = publisher.remark
        context.say(severity, code, f"{text}.", table)
    return seen


def _table(publisher: Publisher, keys: Recipe, context: Context) -> str | None:
    """None if the user wants it as a table of which the publisher's recipe knows nothing."""
    own, name = publisher.tables[0], context.name
    table = keys.table or _hinted(publisher, context)
    if table is None or table in publisher.tables:
        return table or own
    if table == "holdings" and not context.is_named:
        raise UnknownTableError(f"{name} has {own}. To read it too, give its file without holdings=.")
    if not TABLES[table].value or _is_unsure(publisher) or keys.columns:
        return None
    return _overruled(publisher, table, context)


def _is_unsure(publisher: Publisher) -> bool:
    return publisher.optional or publisher.tables == ["rates", "prices"]


def _hinted(publisher: Publisher, context: Context) -> str | None:
    for hint in context.hints[:1]:
        if hint in publisher.tables or (_is_unsure(publisher) and TABLES[hint].value):
            return hint
    if _is_unsure(publisher) and not publisher.optional:
        remedy = give_as(context.name, publisher.tables)
        raise InputError(f"{context.name} is from {publisher.name}, which has both rates and levels. {remedy}")
    return None


def _overruled(publisher: Publisher, table: str, context: Context) -> str:
    """Overrides TABLE=FILE if the download cannot be that table. A conflicting recipe key is an error instead."""
    own, name = publisher.tables[0], context.name
    if own == "holdings":
        error = InputError if context.is_named else UnknownTableError
        raise error(f"{name} has holdings from {publisher.name}. Give it without {table}=.")
    if context.own.table:
        remedy = advise({"table": own}, {"publisher": "none"})
        raise InputError(f"{name} has {own} from {publisher.name}, so its table cannot be {table}. {remedy}")
    context.say("info", "table_changed", f"read as {own}, which is what this layout holds.", own)
    return own


def _offer_columns(recipe: Recipe, seen: Sighting) -> None:
    taken = {*recipe.columns.values(), *recipe.ignore}
    recipe.offer(
        columns={name: " ".join(header.split()) for name, header in seen.columns.items() if header not in taken}
    )


def issuers_tables(grid: Grid, keys: Recipe, first: Sighting) -> list[Recipe]:
    """Reads the first table, or all if the issuer lists each asset class apart.

    Otherwise a second is a look-through.
    """
    recipes: list[Recipe] = []
    seen: Sighting | None = first
    while seen:
        recipe = keys.copy(header=seen.header if recipes else keys.header)
        recipe.offer(layout="long")
        _offer_columns(recipe, seen)
        seen = sight(grid, Recipe(publisher=first.publisher.name), seen.header[-1])
        last = _last_line(Body(grid, recipe), seen.header[0] if seen else None)
        recipe.offer(last_row=last if last < grid.rows[-1][0] else None)
        recipes.append(recipe)
        if not first.publisher.every_table or keys.last_row or keys.layout:
            break
    return recipes


def _last_line(body: Body, next_header: int | None) -> int:
    """The last data row. After a row of one or two cells, only rows as wide as the header still count as data."""
    last, is_over = body.first - 1, False
    for number, cells in body.rows:
        if number == next_header:
            break
        if len(present(cells)) <= 2:
            is_over = True
        elif any(map(is_number, cells)) and (not is_over or len(cells) == len(body.heads[0])):
            last = number
    return last


def offer_conventions(body: Body, publisher: Publisher) -> None:
    """Uses the publisher's decimal mark and date order, unless the cells show that a spreadsheet changed them.

    Settings never override these.
    """
    recipe, stored, columns = body.recipe, publisher.recipe, columns_for(body.recipe)

    def cells_of(sql_type: str) -> list[Cell]:
        headers = (header for name, header in recipe.columns.items() if columns[name].sql_type == sql_type)
        return [cell for header in headers for position in body.find_all(header) for cell in body.column(position)]

    numbers = cells_of("double") or [cell for _, cells in body.rows[:300] for cell in cells[1:20]]
    sums = stored.get("sums", {}).items()
    recipe.offer(
        decimal=decimal_evidence(numbers)[0] or stored.get("decimal", "point"),
        dates=order_evidence(dict.fromkeys(cells_of("date")))[0] or stored.get("dates"),
        units={name: "percent" for name in ("percent", "coupon") if name in recipe.columns},
        sums={
            n: parts
            for n, parts in sums
            if {*parts} <= {*body.labels}
            and n not in body.labels
            and recipe.layout == "dates_down"
            and not {*parts} & {*recipe.ignore}
        },
    )
