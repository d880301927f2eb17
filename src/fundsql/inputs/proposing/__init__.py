"""Step 2, propose: write a recipe from the rows that Python has seen. Step 3 is in how it does so: it only fills in
what the user's keys leave open."""

from __future__ import annotations

from fundsql.compat.first_release import FIRST_INPUTS
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import MissingColumnsError, UnknownTableError
from fundsql.inputs.opening.grid import Grid
from fundsql.inputs.proposing import exchange_rates, known
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.tables import propose_as, propose_unnamed
from fundsql.inputs.proposing.titles import offer_fund_and_date
from fundsql.inputs.proposing.units import offer_basis, offer_settings, offer_unit


def propose(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    """A recipe for each table of the grid that is to be read."""
    if not grid.rows:
        raise InputError(f"{grid.name} is empty. Give it a header row, or leave it out.")
    context.own = keys
    hint = next(iter(context.hints), None)
    if hint is None or hint in FIRST_INPUTS or keys.table or context.given_as:
        return _propose(grid, keys, context)
    try:
        return _propose(grid, keys, context)
    except MissingColumnsError as refusal:
        # A file may have had this name before it was an input's.
        context.hints = [other for other in context.hints if other in FIRST_INPUTS]
        try:
            return _propose(grid, keys, context)
        except UnknownTableError:
            raise UnknownTableError(str(refusal)) from refusal


def _propose(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    keys = keys.copy(table=keys.table or context.given_as)
    if rates := exchange_rates.propose(grid, keys, context):
        offer_settings(Body(grid, rates), context)
        return [rates]
    seen = known.recognise(grid, keys, context)
    if seen and seen.header and keys.table == "holdings":
        recipes = known.issuers_tables(grid, keys, seen)
    else:
        recipes = propose_as(grid, keys, context) if keys.table else propose_unnamed(grid, keys, context)
    publisher = seen.publisher if seen else None
    for recipe in recipes:
        body = Body(grid, recipe)
        if publisher:
            known.offer_conventions(body, publisher)
        if recipe.table == "holdings":
            recipe.offer(portfolio=recipes[0].portfolio, date=recipes[0].date)
            offer_fund_and_date(body, context, publisher)
        elif recipe.target.is_series:
            offer_basis(body, context)
            offer_unit(body, context, publisher.recipe.get("unit") if publisher else None)
        offer_settings(body, context)
    return recipes
