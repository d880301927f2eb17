"""Proposes the recipe of a table of exchange rates. The direction of each quote comes from its name or from the
user, and is never guessed from its figures."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NoReturn

from fundsql.contract.errors import InputError
from fundsql.contract.recipe_text import line
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import MissingColumnsError, UnknownTableError, advise
from fundsql.inputs.downloads.pairs import Pair, currency_in, pair_of, published, readings_of
from fundsql.inputs.opening.grid import Grid, present
from fundsql.inputs.proposing import extent
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.columns import Columns
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.down import body_of_run
from fundsql.inputs.proposing.evidence import Sample
from fundsql.inputs.proposing.headers import Match, candidates, match_body, refuse_unfit_keys
from fundsql.inputs.proposing.long import propose_long
from fundsql.parsing import words
from fundsql.parsing.cells import text_of

TABLE = TABLES["exchange_rates"]
_WIDEST = 400


def propose(grid: Grid, keys: Recipe, context: Context) -> Recipe | None:
    """None if it is some other table."""
    if keys.table not in (None, TABLE.name):
        return None
    is_asked = TABLE.name in (keys.table, *context.hints[:1])
    recipe = keys.copy(table=TABLE.name)
    if is_asked:
        refuse_unfit_keys(recipe, grid.name)
    bodies = [body for body in candidates(grid, recipe) if body.width <= _WIDEST]
    return _as_long(bodies, recipe, context, is_asked=is_asked) or _as_wide(grid, bodies, recipe, context, is_asked)


def _may_be_meant(context: Context) -> bool:
    return context.hints[:1] in ([], ["rates"])


def _as_long(bodies: list[Body], recipe: Recipe, context: Context, *, is_asked: bool) -> Recipe | None:
    for body in bodies if recipe.layout != "dates_down" and (is_asked or _may_be_meant(context)) else ():
        match = match_body(body, TABLE)
        if match and {"date", "rate"} <= match.found.keys() and _is_long(body, match, recipe, is_asked=is_asked):
            return propose_long(body, match, recipe)
    return None


def _as_wide(grid: Grid, bodies: list[Body], recipe: Recipe, context: Context, is_asked: bool) -> Recipe | None:
    rules = [_is_publishers, *([_names_currencies] if is_asked or _may_be_meant(context) else [])]
    header = next((body.recipe.header for rule in rules for body in bodies if rule(body)), None)
    if recipe.layout == "long" or not (header or is_asked):
        return None
    recipe.offer(header=header)
    named = recipe.columns.get("date")
    position = Body(grid, recipe).find(named, "columns.date") if named and recipe.header is not None else None
    if (run := extent.dated_run(grid, recipe, position)) is None:
        return None
    body = body_of_run(grid, recipe, run)
    recipe.offer(layout="dates_down", columns={"date": body.name(run.position)})
    _offer_pairs(Columns(body, run.position), context, is_publishers=_is_publishers(body))
    return recipe if recipe.pairs else None


def _is_publishers(body: Body) -> bool:
    """Most of its columns of figures are named as only a publisher of exchange rates names them."""
    header = "|".join(body.labels)
    named = {p for p in range(body.width) if published(body.label(p), header, is_asked=False)}
    figures = {p for p in range(body.width) if body.holds_figures(p)} if named else set()
    return 2 * len(named & figures) > len(figures)


def _names_currencies(body: Body) -> bool:
    """Most of its headers are currencies, and their figures differ in size more than share classes' NAVs do."""
    coded = [position for position, label in enumerate(body.labels) if currency_in(label)]
    samples = [Sample([body.figures(position, 50)]) for position in coded if 2 * len(coded) > body.width > 5]
    # Interest rates are listed by currency too.
    sizes = [sample.size for sample in samples if sample.are_levels and not sample.may_be_yields]
    return bool(sizes) and max(sizes) > 20 * min(sample.size for sample in samples if sample.size)


def _is_long(body: Body, match: Match, recipe: Recipe, *, is_asked: bool) -> bool:
    """Finds what gives each row its two currencies: a column that names the pair, two columns, or one and a key."""
    names = {p: list(dict.fromkeys(map(text_of, present(body.column(p))))) for p in range(body.width)}
    names = {position: own for position, own in names.items() if own and body.holds_only_words(position)}
    if "base" not in recipe.columns and _offer_pair_column(body, match, recipe, names, is_asked=is_asked):
        return True
    if not is_asked or not match.missing():
        return not match.missing() and (is_asked or match.is_unmistakable(()))
    if _is_completed_by_keys(match, recipe):
        return True
    for own in names.values():
        if readings_of(own[0]):
            _refuse_direction(body, own[0], match.found["rate"])
    return False


def _offer_pair_column(
    body: Body, match: Match, recipe: Recipe, names: dict[int, list[str]], *, is_asked: bool
) -> bool:
    """`names` has the distinct cells of each column of words."""
    for position, own in names.items():
        pairs = {name: pair for name in own if len(name) > 3 and (pair := pair_of(name, recipe))}
        if len(pairs) < len(own) or not (is_asked or published(own[0], is_asked=False)):
            continue
        if {pair.units for pair in pairs.values()} - {None, "1"}:
            raise InputError(
                f"{body.grid.name}: in a long table, each rate must be for one unit of the base currency. "
                "Divide rates quoted per 100 or 1,000."
            )
        values = {side: {name: getattr(pair, side) for name, pair in pairs.items()} for side in ("currency", "base")}
        match.found |= {"currency": position, "base": position}
        recipe.offer(values=values, ignore=[body.name(p) for p in range(body.width) if p not in match.found.values()])
        _offer_averaged(body, recipe, pairs)
        return True
    return False


def _is_completed_by_keys(match: Match, recipe: Recipe) -> bool:
    if recipe.quoted_in and "currency" in match.found and "currency" not in recipe.columns:
        match.found["base"] = match.found.pop("currency")
    given = {"base": recipe.base not in (None, "first", "last"), "currency": recipe.quoted_in}
    return not match.missing([name for name, is_given in given.items() if is_given])


def _offer_pairs(columns: Columns, context: Context, *, is_publishers: bool) -> None:
    body, recipe, names = columns.body, columns.body.recipe, _names(columns, context)
    said = {body.find(name, "pairs") for name in recipe.pairs}
    pairs = {p: pair for p, name in names.items() if (pair := pair_of(name, recipe, "|".join(body.labels)))}
    _refuse_unsettled(body, names, {*pairs, *said}, context)
    # A bank may quote a currency again further right, for reference.
    firsts = {name: position for position, name in reversed(names.items())}.values()
    recipe.offer(pairs={body.name(p): str(pair) for p, pair in pairs.items() if p in firsts and p not in said})
    # A publisher's other columns are not rates that the user meant to give.
    meant = {*(pairs if is_publishers else names), *said}
    spare = (p for p in columns.free if p not in meant or extent.names_a_date(body.label(p)))
    recipe.offer(ignore=[body.name(position) for position in spare if body.labels[position]])
    _offer_averaged(body, recipe, pairs)


def _refuse_unsettled(body: Body, names: dict[int, str], settled: set[int], context: Context) -> None:
    for position, name in names.items():
        if position not in settled and (readings_of(name) or not (settled or any(map(readings_of, names.values())))):
            _refuse_direction(body, name, position, is_named=bool(context.own.table or context.given_as))


def _names(columns: Columns, context: Context) -> dict[int, str]:
    """What each column of rates is called.

    For open-high-low-close data, the close is used, named after its series or its file.
    """
    body = columns.body
    closes = columns.having("close") or columns.having("price", "rate")
    if closes and (columns.are_bars or columns.is_two_rows or len(columns.numeric) == 1):
        own = {p: [part for part in body.parts[p] if part and not words.meaning(part, "series")[0]] for p in closes}
        return {position: " ".join(parts) or context.stem for position, parts in own.items()}
    return {p: body.label(p) for p in columns.free if body.labels[p] or body.holds_figures(p)}


def _offer_averaged(body: Body, recipe: Recipe, pairs: Mapping[int, Pair] | Mapping[str, Pair]) -> None:
    kinds = {pair.is_averaged for pair in pairs.values()}
    if len(kinds) > 1 and recipe.averaged is None:
        raise InputError(f"{body.grid.name} has both monthly averages and other rates. Give each in a file of its own.")
    recipe.offer(averaged=any(kinds) or None)


def _refuse_direction(body: Body, name: str, figures: int, *, is_named: bool = True) -> NoReturn:
    rate = next(map(text_of, present(body.column(figures))), "blank")
    opening = f"{body.grid.name}: its first rate for '{name}' is {rate}, but nothing says which currency is the base."
    if readings := readings_of(name, body.labels):
        meanings = "; ".join(f"{line(**keys)} reads it as {pair_of(name, Recipe(**keys))}" for keys in readings)
        other = "" if is_named else " If these are not exchange rates, give it as prices=FILE."
        raise UnknownTableError(f"{opening} {meanings}. {advise(*readings)}{other}")
    error = InputError if is_named else MissingColumnsError
    raise error(f"{opening} {advise({'pairs': {body.name(figures): 'USD per EUR'}}, when='If it is dollars per euro')}")
