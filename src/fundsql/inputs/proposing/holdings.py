"""Proposes recipes for lists of holdings: one for each table of each fund in a sheet."""

from __future__ import annotations

from dataclasses import dataclass, replace

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import Grid, cell_at, filled
from fundsql.inputs.proposing import evidence, holding_columns, outline, stacked_funds
from fundsql.inputs.proposing.body import Body, says_percent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.headers import SUPPLIED, Match, match_body, offer_columns
from fundsql.inputs.proposing.holding_columns import HOLDINGS, SIZES
from fundsql.inputs.proposing.holding_headers import Header, header_by_shape, header_by_words
from fundsql.inputs.proposing.listing import is_named_as_cash
from fundsql.inputs.proposing.stacked_funds import Title, names_another_fund
from fundsql.inputs.proposing.stated_cash import offer_cash
from fundsql.inputs.proposing.stray_rows import Strays, find_strays
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import text_of
from fundsql.parsing.numbers import has_percent_sign


@dataclass
class _Portfolio:
    """The recipes of one portfolio's tables, and whether their weights add up to the whole."""

    recipes: list[Recipe]
    is_whole: bool


def propose_holdings(grid: Grid, keys: Recipe, context: Context, *, is_guess: bool = False) -> list[Recipe]:
    """Returns a recipe for each table of each fund in the sheet, or none if no list of holdings is found."""
    keys = keys.copy(table="holdings", layout="long")
    if not (found := _first_header(grid, keys, is_guess=is_guess)):
        return []
    funds = [_portfolio(found, keys, context, is_first=True)]
    while "portfolio_id" not in found[1].found and (fund := _next_fund(grid, funds, keys, context)):
        funds.append(fund)
    recipes = [recipe for fund in funds for recipe in fund.recipes]
    # The tables of a sheet are classed together, and by their names if any one is.
    classify = max((recipe.classify or "" for recipe in recipes), key=lambda own: (own == "names", own))
    for recipe in recipes:
        recipe.offer(classify=classify or None)
    return recipes


def _first_header(grid: Grid, keys: Recipe, *, is_guess: bool) -> Header | None:
    """If neither a name nor the words say that it is holdings, a column must add up to 100 without the totals."""
    if worded := header_by_words(grid, keys, -1, or_nearest=not is_guess and keys.header is not None):
        return worded
    if not (shaped := header_by_shape(grid, keys)):
        return None if is_guess else header_by_words(grid, keys, -1, or_nearest=True)
    numeric = filter(shaped[0].holds_figures, shaped[1].others[:20])
    columns = (_lines(shaped[0], {"weight": position})[0].figures(position) for position in numeric)
    return shaped if not is_guess or any(evidence.whole(column, 0.002) == 100 for column in columns) else None


def _portfolio(header: Header, keys: Recipe, context: Context, *, is_first: bool = False) -> _Portfolio:
    """Later tables add to the first, until the weights reach 100% or another fund's title comes."""
    grid, recipes, found = header[0].grid, list[Recipe](), header
    while True:
        body = Body(grid, found[0].recipe.copy())
        is_whole = _complete(body, found[1], context, is_first=is_first and not recipes)
        recipes += [body.recipe, *([] if keys.columns else _beside(Body(grid, body.recipe)))]
        body.recipe.offer(units=recipes[0].units)
        last = body.recipe.last_row
        if not last or is_whole or keys.header is not None or keys.last_row:
            return _Portfolio(recipes, is_whole)
        later = header_by_words(grid, keys, last, or_nearest=False)
        if not later or names_another_fund(Title.of(later[0], last).rows, header[0]):
            return _Portfolio(recipes, is_whole)
        found = later


def _next_fund(grid: Grid, funds: list[_Portfolio], keys: Recipe, context: Context) -> _Portfolio | None:
    """A list further down is another fund's if its title names one, and is labeled or has whole weights under it."""
    first, before = Body(grid, funds[0].recipes[0]), Body(grid, funds[-1].recipes[-1])
    is_fixed = keys.portfolio or keys.header is not None or keys.last_row
    if is_fixed or not (found := _header_below(before, keys)):
        return None
    titles, tried = (Title.of(first, -1), Title.of(found[0], before.last)), replace(context, notes=[])
    names = titles[0].fund_beside(titles[1], context), titles[1].fund_beside(titles[0], context)
    days = [title.day(context, context.own.dates) for title in titles]
    if not all(names) or (names[0] == names[1] and (days[0] == days[1] or not all(days))):
        return None
    try:
        fund = _portfolio(found, keys, tried)
    except InputError:
        return None
    if not (titles[1].is_labeled or (fund.is_whole and funds[0].is_whole)):
        return None
    context.notes += tried.notes
    for own, name, day in zip((funds[0], fund), names, days, strict=True):
        _offer_title(own, name, day)
    return fund


def _offer_title(fund: _Portfolio, name: str | None, day: str | None) -> None:
    for recipe in fund.recipes:
        recipe.offer(portfolio=name, date=None if "date" in recipe.columns else day)


def _header_below(before: Body, keys: Recipe) -> Header | None:
    if number := stacked_funds.header_again(before):
        return header_by_words(before.grid, keys, number - 1, or_nearest=False)
    if number := stacked_funds.title_under_the_list(before):
        shared = keys.copy(header=before.recipe.header, first_row=number)
        return header_by_words(before.grid, shared, -1, or_nearest=False)
    return None


def _beside(body: Body) -> list[Recipe]:
    """A list may go on to the right, under the same headers again."""
    recipe, labels = body.recipe, body.labels
    positions = {name: body.find(header, name) for name, header in recipe.columns.items()}
    shifts = [
        n
        for n in range(1, body.width)
        if all(labels[p] and cell_at(labels, p + n) == labels[p] for p in positions.values())
    ]
    everything = [body.name(position) for position in range(body.width) if labels[position]]
    blocks = [{name: body.name(p + shift) for name, p in positions.items()} for shift in shifts]
    return [
        recipe.copy(columns=own, ignore=[name for name in everything if name not in own.values()]) for own in blocks
    ]


def _complete(body: Body, match: Match, context: Context, *, is_first: bool) -> bool:
    """Fills the recipe in. Returns whether its weights add up to the whole."""
    recipe, found = body.recipe, match.found
    is_download = _is_download(body)
    holding_columns.add_by_words(body, match, () if is_download else ("weight", "date"))
    numeric = [p for p in range(body.width) if p not in body.ignored() and body.holds_figures(p)]
    sizes = {} if set(SIZES) & set(found) else dict(zip(SIZES, reversed(numeric), strict=False))
    lines, strays = _lines(body, assumed := found | sizes)
    holding_columns.add_by_values(lines, match, numeric, is_download=is_download)
    holding_columns.add_date(lines, match, context)
    if found != assumed:
        lines, strays = _lines(body, found)
    recipe.offer(last_row=lines.recipe.last_row, classify=None if found.keys() & SIZES else "quantities")
    holding_columns.add_notional(lines, match)
    holding_columns.set_aside(lines, match, recipe, numeric if is_download else None)
    holding_columns.offer_marks(Body(body.grid, recipe), found, context)
    holding_columns.offer_classes(Body(body.grid, recipe), match, strays.headings, is_download=is_download)
    offer_columns(body, match, recipe)
    if is_first:
        offer_cash(lines, found, recipe, context)
    # Once one line is known to be cash, the others need a class too.
    recipe.offer(classify="names" if recipe.cash and "asset_class" not in found else None)
    if "weight" not in found:
        return False
    if not any(map(has_percent_sign, lines.column(found["weight"]))) and not recipe.unit_of("weight"):
        _offer_weight_unit(lines, found, recipe, context, is_download=is_download)
    return bool(evidence.whole(lines.figures(found["weight"])))


def _is_download(body: Body) -> bool:
    """False for the user's own table, which our standard headers are enough to read. Downloads need more guessing."""
    if not (plain := match_body(body, HOLDINGS)):
        return False
    ids = [plain.found[name] for name in ("security_id", *plain.stand_ins) if name in plain.found]
    names = [position for position in plain.others if _may_head_names(plain.headers[position])]
    lacks_ids = any(len(filled(cells)) > 1 and not any(cell_at(cells, p) for p in ids) for _, cells in body.rows)
    is_unclassed = not plain.found.keys() & {"asset_class", "security_id", "name"}
    hides_cash = is_unclassed and any(is_named_as_cash(text_of(cell)) for p in names for cell in body.column(p))
    return bool(plain.missing(SUPPLIED) or (names and lacks_ids) or hides_cash)


def _may_head_names(header: str) -> bool:
    return words.meaning(header, "holdings")[0] == "name" or words.plain(header).endswith(" name")


def _offer_weight_unit(
    lines: Body, found: dict[str, int], recipe: Recipe, context: Context, *, is_download: bool
) -> None:
    weights = lines.figures(found["weight"])
    is_top = Titles([*lines.above, (0, lines.labels)]).say("top")
    has_values = "market_value" in found and lines.holds_figures(found["market_value"])
    if evidence.whole(weights, 0.01) == 1 and says_percent(lines.label(found["weight"])) and weights[1:] and not is_top:
        recipe.offer(units={"weight": "fraction"})
        remedy = advise({"units": {"weight": "percent"}}, when="If they are in percent")
        message = f"its weights add up to 1, and are read as fractions. {remedy}"
        context.say("warning", "read_as_fraction", message, "holdings")
    elif sum(filter(None, weights)) > 3 and (is_download or has_values):
        recipe.offer(units={"weight": "percent"})


def _lines(body: Body, found: dict[str, int]) -> tuple[Body, Strays]:
    """The lines of the first portfolio, without totals and headings, under a recipe that says where the list ends."""
    lines = Body(body.grid, body.recipe.copy(last_row=body.recipe.last_row or outline.last_row_of(body, found)))
    strays = find_strays(lines, found)
    left_out, groups = strays.numbers, [found[name] for name in SUPPLIED if name in found]
    rows = [row for row in lines.rows if row[0] not in left_out]
    lines.rows = [row for row in rows if all(cell_at(row[1], p) == cell_at(rows[0][1], p) for p in groups)]
    return lines, strays
