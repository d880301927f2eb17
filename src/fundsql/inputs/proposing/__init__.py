"""Step 2, propose: write a recipe from the rows that Python has seen. Step 3, the user's overrides, is
built in: a proposal only fills in what the user's keys leave unset."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from fundsql.compat.first_release import FIRST_INPUTS
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import MissingColumnsError, UnknownTableError, advise
from fundsql.inputs.downloads.publishers import Publisher
from fundsql.inputs.opening.grid import Grid
from fundsql.inputs.proposing import accounts, exchange_rates, known
from fundsql.inputs.proposing.body import Body, says_percent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.evidence import Sample
from fundsql.inputs.proposing.extent import is_daily
from fundsql.inputs.proposing.headers import candidates
from fundsql.inputs.proposing.kinds import objection, unknown_table
from fundsql.inputs.proposing.placing import refuse_second_block, row_before_marker
from fundsql.inputs.proposing.tables import (
    is_weak_hint,
    lists_holdings,
    needs_more_than_an_id,
    propose_as,
    propose_unnamed,
)
from fundsql.inputs.proposing.titles import offer_fund_and_date
from fundsql.inputs.proposing.trades import refuse_trades
from fundsql.inputs.proposing.units import offer_basis, offer_settings, offer_unit, series_of
from fundsql.parsing.numbers import figures, has_percent_sign

_LARGEST_FRACTION = 0.3


def propose(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    """A recipe for each table of the grid that is to be read."""
    if not grid.rows:
        raise InputError(f"{grid.name} is empty. Give it a header row, or leave it out.")
    context.own = keys
    hint = next(iter(context.hints), None)
    if hint is None or keys.table or context.given_as:
        return _propose(grid, keys, context)
    if is_weak_hint(hint, grid, keys, context):
        return _propose_hint_last(grid, keys, context)
    if hint in FIRST_INPUTS:
        return _propose(grid, keys, context)
    try:
        return _propose(grid, keys, context)
    except MissingColumnsError as refusal:
        # The user may have had a file of this name before a later release made it the name of an input.
        context.hints = [other for other in context.hints if other in FIRST_INPUTS]
        try:
            return _propose(grid, keys, context)
        except UnknownTableError:
            raise UnknownTableError(str(refusal)) from refusal


def _propose_hint_last(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    """It is the list that its name suggests only if it would be read as nothing else under another name."""
    unhinted = replace(context, hints=context.hints[1:], notes=[])
    with suppress(UnknownTableError, MissingColumnsError):
        recipes = propose(grid, keys, unhinted)
        if needs_more_than_an_id(recipes[0].table):
            context.notes += unhinted.notes
            return recipes
    try:
        recipes = _propose(grid, keys, context)
    except MissingColumnsError as refusal:
        if context.is_among_sheets:
            raise UnknownTableError(str(refusal)) from refusal
        raise
    # A fund's sheet of key facts has a label such as ISIN, which looks like a header.
    if context.is_among_sheets and len(recipes[0].columns) < 2:
        raise unknown_table(grid.name)
    if lists_holdings(Body(grid, recipes[0])):
        message = (
            f"it is read as a list of {recipes[0].table} because of its name or its folder, but it looks like "
            "holdings. If it is, give it as holdings=FILE, with --portfolio and --date."
        )
        context.say("warning", "table_changed", message, recipes[0].table)
    return recipes


def _propose(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    if keys.ends_at not in (None, "last_line") and not keys.last_row:
        first = Body(grid, _propose(grid, keys.copy(ends_at=None), replace(context, notes=[]))[0]).first
        keys = keys.copy(last_row=row_before_marker(grid, keys, first))
    keys = keys.copy(table=keys.table or context.given_as)
    if plain := exchange_rates.propose(grid, keys, context) or accounts.propose(grid, keys, context):
        offer_settings(Body(grid, plain), context)
        return [plain]
    seen = known.recognise(grid, keys, context)
    if seen and seen.header and keys.table == "holdings":
        recipes = known.issuers_tables(grid, keys, seen)
    else:
        recipes = _propose_unpublished(grid, keys, context)
    for recipe in recipes:
        _complete(Body(grid, recipe), recipes[0], context, seen.publisher if seen else None)
    return recipes


def _propose_unpublished(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    try:
        recipes = propose_as(grid, keys, context) if keys.table else propose_unnamed(grid, keys, context)
    except InputError:
        refuse_trades(candidates(grid, keys), context)
        raise
    refuse_trades([Body(grid, recipes[0])], context)
    return recipes


def _complete(body: Body, first: Recipe, context: Context, publisher: Publisher | None) -> None:
    """Completes a recipe from the titles, the publisher and the settings, once the table has been found."""
    recipe = body.recipe
    if publisher:
        known.offer_conventions(body, publisher)
    if recipe.table == "holdings":
        recipe.offer(portfolio=first.portfolio, date=first.date)
        offer_fund_and_date(body, context, publisher)
    elif recipe.target.is_series:
        refuse_second_block(body)
        offer_basis(body, context)
        offer_unit(body, context, publisher.recipe.get("unit") if publisher else None)
        _test_figures(body, context)
    if body.copies:
        copies = ", ".join(map(body.label, sorted(body.copies)[:10]))
        message = f"{copies}: a column that exactly duplicates another is read only once."
        context.say("info", "ignored_columns", message, recipe.table)
    offer_settings(body, context)


def _test_figures(body: Body, context: Context) -> None:
    """Warns of implausible returns.

    The SQL checks catch impossible prices and rates, but any figure could be a return in percent.
    """
    recipe = body.recipe
    if recipe.layout in ("dates_across", "years_by_months") or not (context.is_trial or recipe.table == "returns"):
        return
    sample = Sample([figures(cells[:300], recipe.decimal) for cells in series_of(body, 8)], is_daily=is_daily(body))
    if recipe.unit != "basis_points" and (why := objection(recipe.target.name, sample)):
        message = f"{why}. If they are not returns, give it as rates=FILE or prices=FILE."
        context.say("error" if context.is_trial else "warning", "unlikely_returns", message, recipe.table)
    elif context.is_trial and recipe.table != "prices" and sample.size > _LARGEST_FRACTION and not _has_unit(body):
        # The checks would ask for this next.
        context.say("error", "looks_like_percent", f"its figures are too large. {advise({'unit': 'percent'})}")


def _has_unit(body: Body) -> bool:
    has_signs = any(has_percent_sign(cell) for _, cells in body.rows[:20] for cell in cells[:20])
    return has_signs or any(map(says_percent, body.labels)) or bool(body.recipe.unit_of(body.recipe.target.value or ""))
