"""Step 2, propose: write a recipe from the rows that Python has seen. It only fills in what the user's keys leave
open, which is step 3."""

from __future__ import annotations

from contextlib import suppress
from copy import deepcopy
from dataclasses import replace

from fundsql.contract import words
from fundsql.contract.columns import fold
from fundsql.contract.dates import order_evidence
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe, line
from fundsql.contract.tables import TABLES
from fundsql.contract.text import text_of
from fundsql.inputs.body import Body, bare, columns_for
from fundsql.inputs.downloads.publishers import Sighting, sight
from fundsql.inputs.numbers import decimal_evidence, is_number
from fundsql.inputs.opening.grid import Grid, cell_at
from fundsql.inputs.proposing import extent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.figures import unknown_table
from fundsql.inputs.proposing.headers import (
    Match,
    candidates,
    match_body,
    match_headers,
    offer_columns,
    refuse_missing,
    refuse_unknown_columns,
)
from fundsql.inputs.proposing.holdings import SUPPLIED, offer_fund_and_date, propose_holdings
from fundsql.inputs.proposing.series import propose_series
from fundsql.inputs.proposing.units import offer_series_units, offer_settings
from fundsql.inputs.reading import MissingColumnsError, UnknownTableError, advise
from fundsql.inputs.stray_rows import present


def propose(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    """A recipe for each table of the grid that is to be read."""
    if not grid.rows:
        raise InputError(f"{grid.name} is empty. Give it a header row, or leave it out.")
    context.is_table_own, context.own_ignore = bool(keys.table), keys.ignore or []
    keys = replace(deepcopy(keys), table=keys.table or context.given_as)
    seen = _publisher(grid, keys, context)
    stored = dict(seen.publisher.recipe) if seen else {}
    stored_unit, fallbacks = stored.pop("unit", None), {key: stored.pop(key, None) for key in ("dates", "decimal")}
    sums = stored.pop("sums", {})
    keys.offer(**stored)
    if keys.table:
        refuse_unknown_columns(keys, grid.name)
    if seen and keys.table == "holdings" and seen.header:
        recipes = _issuers_tables(grid, keys, seen)
    else:
        recipes = _propose_as(grid, keys, context) if keys.table else _propose_unnamed(grid, keys, context)
    for recipe in recipes:
        body = Body(grid, recipe)
        if seen:
            _offer_conventions(body, fallbacks)
            recipe.offer(
                sums={
                    name: parts
                    for name, parts in sums.items()
                    if {*parts} <= {*body.labels} - {name} and name not in body.labels
                }
            )
        if seen and recipe.table == "holdings":
            recipe.offer(units={name: "percent" for name in ("percent", "coupon") if name in (recipe.columns or {})})
            recipe.offer(portfolio=recipes[0].portfolio, date=recipes[0].date)
        if recipe.table == "holdings" and (seen or recipe.layout != "long"):
            offer_fund_and_date(body, context, seen.publisher if seen else None)
        if TABLES[recipe.table or ""].value:
            offer_series_units(body, context, stored_unit)
        offer_settings(body, context)
        recipe.publisher = None if recipe.publisher == "none" and not sight(grid, Recipe()) else recipe.publisher
    if (
        seen
        and seen.publisher.remark
        and not (seen.publisher.remark[1] == "assumed_adjusted" and keys.table != "prices")
    ):
        severity, code, text = seen.publisher.remark
        context.say(severity, code, f"{text}.", keys.table)
    return recipes


def _publisher(grid: Grid, keys: Recipe, context: Context) -> Sighting | None:
    seen = sight(grid, keys)
    if not seen:
        return None
    publisher = seen.publisher
    is_open = publisher.optional or publisher.tables == ["rates", "prices"]
    table = keys.table or next(
        (hint for hint in context.hints[:1] if hint in publisher.tables or (is_open and TABLES[hint].value)), None
    )
    if table and table not in publisher.tables:
        is_changeable = TABLES[table].value and not is_open and not keys.columns
        if not is_changeable and not (table == "holdings" and not context.is_named):
            return None
        own = publisher.tables[0]
        if "holdings" in (own, table):
            raise (InputError if context.is_named else UnknownTableError)(
                f"{grid.name} has {own} from {publisher.name}. Give it without {table}=."
            )
        if context.is_table_own:
            raise InputError(
                f"{grid.name} has {own} from {publisher.name}, so its table cannot be {table}. {advise({'table': own}, {'publisher': 'none'})}"
            )
        context.say("info", "table_changed", f"read as {own}, which is what this layout holds.", own)
        table = own
    if not table and publisher.tables == ["rates", "prices"]:
        raise InputError(
            f"{grid.name} is from {publisher.name}, which has both rates and levels. Give it as rates= or prices=."
        )
    keys.table = table or publisher.tables[0]
    mapped = set((keys.columns or {}).values()) | set(keys.ignore or ())
    keys.offer(publisher=publisher.name, header=seen.header or None)
    if keys.table != "holdings":
        keys.offer(columns={name: header for name, header in seen.columns.items() if header not in mapped})
    if TABLES[keys.table].value in (keys.columns or {}) and publisher.header_rows == 1 and not seen.columns:
        # The user has picked one series.
        keys.offer(layout="one_series" if publisher.recipe.get("layout") else None)
    return seen


def _issuers_tables(grid: Grid, keys: Recipe, first: Sighting) -> list[Recipe]:
    recipes = []
    seen: Sighting | None = first
    while seen:
        recipe = replace(deepcopy(keys), header=keys.header if seen is first else seen.header)
        taken = {*(keys.columns or {}).values(), *(keys.ignore or ())}
        recipe.offer(
            layout="long",
            columns={
                name: " ".join(h.split()) for name, h in seen.columns.items() if h not in taken or name == "percent"
            },
        )
        seen = sight(grid, Recipe(publisher=first.publisher.name), seen.header[-1])
        rows = [row for row in Body(grid, recipe).rows if not seen or row[0] < seen.header[0]]
        width, is_over, last = len(Body(grid, recipe).heads[0]), False, max(recipe.header or [0])
        for number, cells in rows:
            is_over = is_over or len(present(cells)) <= 2
            last = (
                number
                if len(present(cells)) > 2 and (not is_over or len(cells) == width) and any(map(is_number, cells))
                else last
            )
        recipe.offer(last_row=last if last < grid.rows[-1][0] else None)
        recipes.append(recipe)
        seen = seen if first.publisher.every_table and not (keys.last_row or keys.layout) else None
    return recipes


def _offer_conventions(body: Body, stored: dict[str, str | None]) -> None:
    """A publisher's own hold, unless a spreadsheet has saved the file in others. No setting does."""
    recipe, known = body.recipe, columns_for(body.recipe)
    cells = {kind: [] for kind in ("double", "date")}  # type: ignore[var-annotated]
    for name, header in (recipe.columns or {}).items():
        cells.get(known[name].sql_type, []).extend(cell for p in body.find_all(header) for cell in body.column(p))
    numbers = cells["double"] or [cell for _, row in body.rows[:300] for cell in row[1:20]]
    recipe.offer(decimal=decimal_evidence(numbers)[0] or stored["decimal"] or "point")
    recipe.offer(dates=order_evidence(dict.fromkeys(cells["date"]))[0] or stored["dates"])


def _supplied(keys: Recipe, context: Context) -> list[str]:
    values = (keys.portfolio or context.defaults.portfolio, keys.date or context.defaults.date)
    return [column for column, value in zip(SUPPLIED, values, strict=True) if value]


def _recognise(bodies: list[Body], keys: Recipe, context: Context) -> str | None:
    """The one table whose own names the header has."""
    scores = {}
    for table in TABLES.values():
        if {*(keys.columns or ()), *(keys.units or ())} <= set(columns_for(Recipe(table=table.name))):
            supplied = _supplied(keys, context) if table.name == "holdings" else []
            matches = (match_body(body, table) for body in bodies)
            scores[table.name] = max((len(m.found) for m in matches if m and m.is_unmistakable(supplied)), default=0)
    best = [name for name, score in scores.items() if score and score == max(scores.values())]
    return best[0] if len(best) == 1 else None


def _propose_unnamed(grid: Grid, keys: Recipe, context: Context) -> list[Recipe]:
    """By its name, else by its header, else by its figures."""
    bodies, hint = list(candidates(grid, keys)), next(iter(context.hints), None)
    mapped = [name for name, table in TABLES.items() if keys.columns and set(keys.columns) <= set(table.names)]
    hint = hint or (mapped[0] if len(mapped) == 1 else None)
    # A folder called funds may hold returns, whose id column alone would pass for a list of funds.
    is_weak = hint and len(TABLES[hint].required) == 1 and hint not in ("securities", fold(context.stem))
    recognised = _recognise(bodies, keys, context) if is_weak or not hint else None
    refusal = None
    if hint and not (recognised and len(TABLES[recognised].required) > 1):
        try:
            return _propose_as(grid, replace(deepcopy(keys), table=hint), context)
        except InputError as problem:
            refusal, recognised = problem, _recognise(bodies, keys, context)
    if recognised and recognised != hint and (not refusal or len(TABLES[recognised].required) > 1):
        return _propose_as(grid, replace(deepcopy(keys), table=recognised), context)
    if refusal and not isinstance(refusal, MissingColumnsError):
        raise refusal
    if (not refusal or not TABLES[hint or ""].value) and set(keys.columns or ()) != {"id"}:
        lists = _has_weights(bodies)
        with suppress(*([InputError] if refusal else [])):
            recipes = [] if lists else propose_series(grid, deepcopy(keys), context)
            if recipes or (
                recipes := propose_holdings(grid, keys, context, by_words_only=True)
                if lists or context.is_named
                else []
            ):
                return recipes
    if keys.columns and not refusal:
        raise InputError(f'{grid.name}: its columns in fundsql.toml do not say which input it is. Add table = "...".')
    raise refusal or unknown_table(grid.name)


def _has_weights(bodies: list[Body]) -> bool:
    meanings = [{words.meaning(label, "holdings")[0] for label in body.labels[:60] if label != "%"} for body in bodies]
    return any(
        found & {"name", "isin", "ticker"} and ("weight" in found or {"market_value", "shares"} <= found)
        for found in meanings
    )


def _propose_as(grid: Grid, recipe: Recipe, context: Context) -> list[Recipe]:
    table = TABLES[recipe.table or ""]
    refuse_unknown_columns(recipe, grid.name)
    is_long = recipe.layout in (None, "long")
    if not is_long and not table.value and (table.name, recipe.layout) not in _OTHER_LAYOUTS:
        raise InputError(f"{grid.name}: {table.name} cannot have the layout {recipe.layout}. Give it in long form.")
    if table.name == "holdings" and is_long and (recipes := propose_holdings(grid, recipe, context)):
        return recipes
    matches = [(body, match) for body in candidates(grid, recipe) if (match := match_body(body, table))]
    complete = (
        [pair for pair in matches if not pair[1].missing(recipe.sections or ())]
        if is_long or recipe.layout == "one_series"
        else []
    )
    if complete:
        # A title such as "Fund, Growth" can pass for the header of a table with one required column.
        body, match = max(complete, key=lambda pair: len(pair[1].found))
        return [_long(body, match, recipe, context)]
    is_one = table.name == "distributions" and (
        recipe.id or recipe.layout or fold(context.stem) != "distributions" or context.stem != context.file_stem
    )
    if (table.value or is_one or not is_long) and (recipes := propose_series(grid, deepcopy(recipe), context)):
        return recipes
    if not matches:
        body = next(candidates(grid, recipe), None) or Body(grid, replace(recipe, header=[grid.rows[0][0]]))
        body = max(
            candidates(grid, recipe),
            default=body,
            key=lambda b: sum(bool(b.find_all(h)) for h in (recipe.columns or {}).values()),
        )
        try:
            [body.find(header, f"columns.{name}") for name, header in (recipe.columns or {}).items()]
        except InputError as problem:
            raise MissingColumnsError(problem.issues) from None
        matches = [(body, match_headers(table, body.labels))]
    body, match = max(matches, key=lambda pair: len(pair[1].found))
    if placing := {
        key: value
        for key, value in recipe.keys().items()
        if key in ("layout", "first_row", "last_row") and value != "long"
    }:
        raise MissingColumnsError(
            f"{grid.name} has no rows of {table.name} with {line(**placing)}. Correct that, or give its header and columns too."
        )
    if table.value and len(grid.rows) == 1:
        raise MissingColumnsError(f"{grid.name} has one row only. Give it a header and rows, or leave it out.")
    if table.value and list(match.found) == ["date"] and body.rows:
        number, cells = body.rows[0]
        raise InputError(
            f"{grid.name}, row {number}, column {body.label(match.found['date'])}: "
            f"'{text_of(cell_at(cells, match.found['date']))[:60]}' is not a day or a month. Write it as 2024-12-31 or "
            f"2024-12, or give its pattern as dates in the recipe."
        )
    missing = match.missing(SUPPLIED if table.name == "holdings" else ()) or [table.value or "date"]
    is_figure = table[missing[0]].sql_type == "double"
    return refuse_missing(
        match, grid.name, missing, [p for p in match.others if body.holds_figures(p) or not is_figure]
    )


_OTHER_LAYOUTS = (("distributions", "one_series"), ("holdings", "dates_down"), ("holdings", "dates_across"))


def _long(body: Body, match: Match, recipe: Recipe, context: Context) -> Recipe:
    table, found = match.table, match.found
    if "id" in found and "id" not in (recipe.columns or {}):
        _choose_id(body, match, recipe)
    if table.name == "prices" and bare(match.headers[found["price"]]).startswith("adj") and "adjusted" not in found:
        recipe.offer(basis="total")
    offer_columns(body, match, recipe)
    recipe.offer(layout="one_series" if recipe.id and "id" in table.names else "long")
    figures = (
        [p for name, p in found.items() if name in table.required and table[name].type != "text"]
        if len(table.required) > 1
        else []
    )
    body = Body(body.grid, recipe)
    recipe.offer(last_row=extent.last_line(body, figures))
    return recipe


def _choose_id(body: Body, match: Match, recipe: Recipe) -> None:
    ids = body.column(match.found["id"])
    if recipe.id or recipe.layout == "one_series":
        if len(set(present(ids))) > 1:
            raise InputError(f"{body.grid.name} has several series, so it cannot be one named {recipe.id}. Remove id.")
        recipe.offer(id=text_of(ids[0]) if ids else None, ignore=[body.name(match.found.pop("id"))])
    elif "" in ids:
        # A vendor's own number is there when a ticker is not.
        others = [label if p in match.others else "" for p, label in enumerate(match.headers)]
        while (other := match_headers(match.table, others).found.get("id")) is not None:
            if len(present(body.column(other))) > len(present(ids)):
                match.found["id"], ids = other, body.column(other)
            others[other] = ""
