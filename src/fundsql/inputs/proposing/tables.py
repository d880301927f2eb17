"""Which of our tables a grid holds, and by which route its recipe is proposed."""

from __future__ import annotations

from contextlib import suppress
from typing import NoReturn

from fundsql.contract.columns import Table, fold
from fundsql.contract.errors import InputError
from fundsql.contract.recipe_text import line
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import MissingColumnsError
from fundsql.inputs.opening.grid import Grid
from fundsql.inputs.proposing import extent
from fundsql.inputs.proposing.across import propose_across, propose_years_by_months
from fundsql.inputs.proposing.body import Body, columns_for
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.down import propose_down
from fundsql.inputs.proposing.headers import SUPPLIED, Match, candidates, match_body, refuse_missing, refuse_unfit_keys
from fundsql.inputs.proposing.holdings import propose_holdings
from fundsql.inputs.proposing.ids import are_ids
from fundsql.inputs.proposing.kinds import unknown_table
from fundsql.inputs.proposing.long import propose_long
from fundsql.parsing import words
from fundsql.parsing.cells import text_of


def propose_unnamed(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    """By its name, else by its header, else by its figures."""
    bodies = list(candidates(grid, keys))
    hint = next(iter(context.hints), None) or _table_of_columns(keys)
    if hint:
        return _propose_hinted(grid, bodies, keys, context, hint)
    if recognised := _recognise(bodies, keys, context):
        return propose_as(grid, keys.copy(table=recognised), context)
    return _propose_unknown(grid, bodies, keys, context)


def is_weak_hint(hint: str, grid: Grid, keys: Recipe, context: Context) -> bool:
    """A folder called funds may hold returns or holdings, and any column of codes would pass for a list of funds.

    The hint is firm if it is the whole name of the file or sheet, or if the header has a column such as category,
    which holdings lack, and is not that of another table.
    """
    if needs_more_than_an_id(hint) or hint in ("securities", fold(context.stem)):
        return False
    table, bodies = TABLES[hint], list(candidates(grid, keys))
    own = set(table.names) - {*table.required, *columns_for(Recipe(table="holdings"))}
    has_own = any(own & set(match.found) for body in bodies if (match := match_body(body, table)))
    return not has_own or needs_more_than_an_id(_recognise(bodies, keys, context))


def _table_of_columns(keys: Recipe) -> str | None:
    tables = [name for name, table in TABLES.items() if keys.columns and set(keys.columns) <= set(table.names)]
    return tables[0] if len(tables) == 1 else None


def needs_more_than_an_id(table: str | None) -> bool:
    return table is not None and len(TABLES[table].required) > 1


def _propose_hinted(grid: Grid, bodies: list[Body], keys: Recipe, context: Context, hint: str) -> list[Recipe]:
    """A name is only a hint: if the table cannot be that one, its header or its figures may show another."""
    try:
        if any(_lists_figures(body, match) for body in bodies if (match := match_body(body, TABLES[hint]))):
            return _propose_series(grid, keys.copy(), context) or propose_as(grid, keys.copy(table=hint), context)
        return propose_as(grid, keys.copy(table=hint), context)
    except InputError as refusal:
        recognised = _recognise(bodies, keys, context)
        if recognised != hint and needs_more_than_an_id(recognised):
            return propose_as(grid, keys.copy(table=recognised), context)
        if isinstance(refusal, MissingColumnsError) and not TABLES[hint].value:
            with suppress(InputError):
                if recipes := _by_figures(grid, bodies, keys, context):
                    return recipes
        raise


def _propose_unknown(grid: Grid, bodies: list[Body], keys: Recipe, context: Context) -> list[Recipe]:
    if set(keys.columns) != {"id"} and (recipes := _by_figures(grid, bodies, keys, context)):
        return recipes
    if any(map(_lists_funds, bodies)):
        return propose_as(grid, keys.copy(table="funds"), context)
    if context.is_named and any(map(_lists_positions, bodies)):
        return propose_as(grid, keys.copy(table="holdings"), context)
    if keys.columns:
        raise InputError(f'{grid.name}: its columns in fundsql.toml do not say which input it is. Add table = "...".')
    raise unknown_table(grid.name)


def _recognise(bodies: list[Body], keys: Recipe, context: Context) -> str | None:
    """The one table whose own names the header has, and that would read its figures."""
    flags = (keys.portfolio or context.defaults.portfolio, keys.date or context.defaults.date)
    supplied = [column for column, value in zip(SUPPLIED, flags, strict=True) if value]
    scores = {
        name: _score(bodies, table, supplied if name == "holdings" else [])
        for name, table in TABLES.items()
        if not table.marks and {*keys.columns, *keys.units} <= set(columns_for(Recipe(table=name)))
    }
    best = [name for name, score in scores.items() if score and score == max(scores.values())]
    return best[0] if len(best) == 1 else None


def _score(bodies: list[Body], table: Table, supplied: list[str]) -> int:
    matches = ((body, match) for body in bodies if (match := match_body(body, table)))
    plain = ((body, match) for body, match in matches if match.is_unmistakable(supplied))
    return max(
        (len(m.found) for body, m in plain if not (_lists_figures(body, m) or _leaves_figures(body, m))), default=0
    )


def _lists_figures(body: Body, match: Match) -> bool:
    """Beside dates, the column that would be the table's id is a series, as in "Date, Portfolio, Benchmark"."""
    dates = next((p for p in range(min(body.width, 60)) if extent.names_a_date(body.labels[p])), None)
    if dates is None or match.table.value or (position := match.found.get(match.table.required[0])) is None:
        return False
    days = body.column(dates, 50)
    return body.holds_figures(position) and not are_ids(
        body.column(position, 50), do_dates_repeat=len(set(days)) < len(days)
    )


def _leaves_figures(body: Body, match: Match) -> bool:
    """As this table, its dates would be read and none of the figures beside them."""
    is_read = any(match.table[name].sql_type == "double" for name in match.found if name in match.table.names)
    return "date" in match.found and not is_read and any(map(body.holds_figures, match.others))


def _lists_funds(body: Body) -> bool:
    """Ids with their categories could be stocks, unless a header says that they are funds."""
    match = match_body(body, TABLES["funds"])
    if not match or not {"fund_id", "category"} <= set(match.found) or len(match.others) >= len(match.found):
        return False
    return any("fund" in fold(body.labels[position]) for position in match.found.values())


def _meanings(body: Body) -> set[str]:
    return {words.meaning(label, "holdings")[0] for label in body.labels[:60] if label != "%"}


def _lists_positions(body: Body) -> bool:
    """Securities with their quantities and no dates are holdings. A long table of prices has volumes, but a date."""
    match = match_body(body, TABLES["holdings"]) if "shares" in _meanings(body) else None
    return bool(match and match.stand_ins) and not any(map(extent.names_a_date, body.labels[:60]))


def lists_holdings(body: Body) -> bool:
    found = _meanings(body)
    is_sized = "weight" in found or {"market_value", "shares"} <= found
    return is_sized and (bool(found & {"name", "isin", "ticker"}) or _lists_positions(body))


def _has_one_day(body: Body) -> bool:
    return len(body.rows) > 2 and any(extent.is_one_day(body, position) for position in range(min(body.width, 10)))


def _by_figures(grid: Grid, bodies: list[Body], keys: Recipe, context: Context) -> list[Recipe]:
    is_list = any(map(lists_holdings, bodies))
    # A list with its date on every line would otherwise pass for a table of series.
    is_snapshot = context.is_named and not is_list and any(map(_has_one_day, bodies[:10]))
    if is_snapshot and (recipes := propose_holdings(grid, keys, context, is_guess=True)):
        return recipes
    recipes = [] if is_list else _propose_series(grid, keys.copy(), context)
    return recipes or (propose_holdings(grid, keys, context, is_guess=True) if is_list or context.is_named else [])


def propose_as(grid: Grid, recipe: Recipe, context: Context) -> list[Recipe]:
    table, is_long = recipe.target, recipe.layout in (None, "long")
    refuse_unfit_keys(recipe, grid.name)
    if table.name == "holdings" and is_long and (recipes := propose_holdings(grid, recipe, context)):
        return recipes
    matches = [(body, match) for body in candidates(grid, recipe) if (match := match_body(body, table))]
    complete = [(body, match) for body, match in matches if not match.missing(recipe.sections)]
    if complete and (is_long or recipe.layout == "one_series"):
        # A title such as "Fund, Growth" can pass for the header of a table with one required column.
        return [propose_long(*max(complete, key=lambda pair: len(pair[1].found)), recipe)]
    recipes = _propose_series(grid, recipe.copy(), context) if _may_be_series(recipe, context) else []
    return recipes or _refuse(grid, recipe, matches)


def _may_be_series(recipe: Recipe, context: Context) -> bool:
    # Payouts with no id are those of the series that their file is named for.
    are_payouts = recipe.table == "distributions" and bool(recipe.id or fold(context.file_stem) != "distributions")
    return recipe.target.is_series or recipe.layout not in (None, "long") or are_payouts


def _propose_series(grid: Grid, recipe: Recipe, context: Context) -> list[Recipe]:
    for layout, propose in (("years_by_months", propose_years_by_months), ("dates_across", propose_across)):
        if recipe.layout in (None, layout) and propose(grid, recipe, context):
            return [recipe]
    return propose_down(grid, recipe, context) if recipe.layout not in ("years_by_months", "dates_across") else []


def _refuse(grid: Grid, recipe: Recipe, matches: list[tuple[Body, Match]]) -> NoReturn:
    """Says what is lacking, going by the row that comes nearest to being the header."""
    table, name = recipe.target, grid.name
    body, match = max(matches, key=lambda pair: len(pair[1].found)) if matches else _nearest_header(grid, recipe)
    placing = recipe.copy(layout=None if recipe.layout == "long" else recipe.layout).as_keys()
    if placing := {key: placing[key] for key in ("layout", "first_row", "last_row") if key in placing}:
        raise MissingColumnsError(
            f"{name} has no rows of {table.name} with {line(**placing)}. Correct that, or give header and columns."
        )
    if table.value and len(grid.rows) == 1:
        raise MissingColumnsError(f"{name} has one row only. Give it a header and rows, or leave it out.")
    if table.value and list(match.found) == ["date"] and body.rows:
        position = match.found["date"]
        raise InputError(
            f"{name}, row {body.rows[0][0]}, column {body.label(position)}: '{text_of(body.column(position)[0])[:60]}' "
            "is not a day or a month. Write it as 2024-12-31 or 2024-12, or give its pattern as dates in its recipe."
        )
    _refuse_columns(body, match)


def _refuse_columns(body: Body, match: Match) -> NoReturn:
    table, name = match.table, body.grid.name
    missing = match.missing(SUPPLIED if table.name == "holdings" else ()) or [table.value or "date"]
    is_figure = table[missing[0]].sql_type == "double"
    refuse_missing(match, name, missing, [p for p in match.others if body.holds_figures(p) or not is_figure])


def _nearest_header(grid: Grid, recipe: Recipe) -> tuple[Body, Match]:
    """Where no row has all the columns that the recipe names, this says which is absent from the best."""
    bodies = [*candidates(grid, recipe), Body(grid, recipe.copy(header=[grid.rows[0][0]]))]
    body = max(bodies, key=lambda body: sum(bool(body.find_all(header)) for header in recipe.columns.values()))
    for column, header in recipe.columns.items():
        body.find(header, f"columns.{column}")
    return body, Match(recipe.target, body.labels, {})
