"""Proposes recipes for lists of holdings: their header, their extent, and the unit of their weights."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import Grid, cell_at, filled
from fundsql.inputs.proposing import evidence, extent, holding_columns
from fundsql.inputs.proposing.body import Body, is_word, says_percent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.headers import SUPPLIED, Match, candidates, match_body, offer_columns
from fundsql.inputs.proposing.holding_columns import HOLDINGS, SIZES
from fundsql.inputs.proposing.stray_rows import Strays, find_strays
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import figures, has_percent_sign, is_number

_ROWS_SEARCHED = 200


def propose_holdings(grid: Grid, keys: Recipe, context: Context, *, by_words_only: bool = False) -> list[Recipe]:
    """No recipe, if no list is found. Later tables of the sheet have one each, until the weights are whole."""
    recipes: list[Recipe] = []
    found = _header_by_words(grid, keys, -1, or_nearest=not by_words_only and keys.header is not None)
    if not found and not by_words_only:
        found = _header_by_shape(grid, keys) or _header_by_words(grid, keys, -1, or_nearest=True)
    while found:
        recipe = found[0].recipe.copy(table="holdings", layout="long")
        is_whole = _complete(Body(grid, recipe), found[1], context)
        recipes += [recipe, *([] if keys.columns else _beside(Body(grid, recipe)))]
        recipe.offer(units=recipes[0].units)
        for each in recipes:
            each.offer(classify=recipe.classify or recipes[0].classify)
        has_more = recipe.last_row and not (is_whole or keys.header is not None or keys.last_row)
        found = _header_by_words(grid, keys, recipe.last_row or 0, or_nearest=False) if has_more else None
    return recipes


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


def _stacked(grid: Grid, keys: Recipe, after: int) -> Iterator[Body]:
    """Each row that could be the header, and then each pair of them."""
    singles = list(candidates(grid, keys, after))
    yield from singles
    tops = [(body.recipe.header or [0])[0] for body in singles] if keys.header is None else []
    yield from (Body(grid, keys.copy(header=[top, top + 1])) for top in tops if top + 1 in tops)


def _header_by_words(grid: Grid, keys: Recipe, after: int, *, or_nearest: bool) -> tuple[Body, Match] | None:
    """The row below `after` that has a name and a size for each line; failing a plain one, the nearest."""
    scored = []
    for body in _stacked(grid, keys, after):
        match = match_body(body, HOLDINGS)
        is_guess = keys.header is None
        if not match or (is_guess and len(filled(body.labels)) < 2):
            continue
        holding_columns.drop_misfits(body, match)
        if match.missing(SUPPLIED):
            if is_guess and any(words.mentions(label, "rows.transactions") for label in body.labels):
                continue
            holding_columns.add_by_words(body, match)
        sizes = [cell for name in SIZES if name in match.found for cell in body.column(match.found[name], 6)]
        is_sized, is_complete = any(map(is_number, sizes)) or not body.rows, not match.missing(SUPPLIED)
        if (is_complete or or_nearest) and (is_sized or after < 0):
            scored.append(((is_complete, is_sized, len(body.heads) == 1, len(match.found) * (after < 0)), body, match))
    # A summary above the list has two columns, and a first part of the list has more.
    parts = (entry for entry in scored if all(entry[0][:3]) and len(entry[2].found) > 2)
    return (next(parts, None) or max(scored, key=lambda entry: entry[0]))[1:] if scored else None


def _header_by_shape(grid: Grid, keys: Recipe) -> tuple[Body, Match] | None:
    """The body is the first run of full rows that have a name and a figure."""
    rows = grid.rows[:_ROWS_SEARCHED]
    widths = [len(filled(cells)) if any(map(is_word, cells)) and any(map(is_number, cells)) else 0 for _, cells in rows]
    pairs = [min(widths[place : place + 2]) for place in range(len(rows) - 1)]
    if not any(pairs):
        return None
    enough = 0.7 * max(pairs)
    start = next(place for place, width in enumerate(pairs) if width >= enough)
    header = [
        n for n, cells in rows[max(start - 4, 0) : start] if extent.is_header(cells) and len(filled(cells)) >= enough
    ]
    recipe = keys.copy(header=header[-1:])
    recipe.offer(first_row=rows[start][0] if start and not header else None)
    body = Body(grid, recipe)
    if match := match_body(body, HOLDINGS):
        holding_columns.drop_misfits(body, match)
        holding_columns.add_by_words(body, match)
    return (body, match) if match else None


def _complete(body: Body, match: Match, context: Context) -> bool:
    """Fills the recipe in. Returns whether its weights add up to the whole."""
    recipe, found = body.recipe, match.found
    # A file under our own headers is the user's own table. Any other is a download, of which more is guessed.
    is_download = bool((plain := match_body(body, HOLDINGS)) and plain.missing(SUPPLIED))
    holding_columns.add_by_words(body, match, () if is_download else ("weight",))
    numeric = [p for p in range(body.width) if p not in body.ignored() and body.holds_figures(p)]
    sizes = {} if set(SIZES) & set(found) else dict(zip(SIZES, reversed(numeric), strict=False))
    lines = _lines(body, found | sizes)[0]
    holding_columns.add_by_values(lines, match, numeric, is_download=is_download)
    lines, strays = _lines(body, found)
    recipe.offer(last_row=lines.recipe.last_row)
    holding_columns.set_aside(lines, match, recipe, numeric if is_download else None)
    holding_columns.offer_classes(Body(body.grid, recipe), match, strays.headings, is_download=is_download)
    offer_columns(body, match, recipe)
    if "weight" not in found:
        return False
    cells = lines.column(found["weight"])
    weights = figures(cells, recipe.decimal)
    whole = evidence.whole(weights)
    if not any(map(has_percent_sign, cells)) and not recipe.unit_of("weight"):
        is_top = Titles([*body.above, (0, body.labels)]).say("top")
        if (
            evidence.whole(weights, 0.01) == 1
            and says_percent(body.label(found["weight"]))
            and len(cells) > 1
            and not is_top
        ):
            recipe.offer(units={"weight": "fraction"})
            remedy = advise({"units": {"weight": "percent"}}, when="If they are in percent")
            context.say(
                "warning",
                "read_as_fraction",
                f"its weights add up to 1, and are read as fractions. {remedy}",
                "holdings",
            )
        elif sum(filter(None, weights)) > 3 and (
            is_download or ("market_value" in found and lines.holds_figures(found["market_value"]))
        ):
            recipe.offer(units={"weight": "percent"})
    return bool(whole)


def _lines(body: Body, found: dict[str, int]) -> tuple[Body, Strays]:
    """The lines of the first portfolio, without totals and headings, under a recipe that says where the list ends."""
    recipe = body.recipe.copy()
    recipe.offer(last_row=extent.last_line(body, [found[size] for size in SIZES if size in found]))
    lines = Body(body.grid, recipe)
    strays = find_strays(lines, found)
    if "portfolio_id" not in found and not body.recipe.last_row:
        recipe.last_row = _early_end(lines, strays, found) or recipe.last_row
    left_out, groups = strays.numbers, [found[name] for name in SUPPLIED if name in found]
    rows = [row for row in lines.rows if row[0] not in left_out and row[0] <= (recipe.last_row or row[0])]
    lines.rows = [row for row in rows if all(cell_at(row[1], p) == cell_at(rows[0][1], p) for p in groups)]
    return lines, strays


def _early_end(lines: Body, strays: Strays, found: dict[str, int]) -> int | None:
    """A grand total ends the list, whatever follows. So does the header again, after weights that are whole."""
    weights, left_out = list[tuple[int, Cell]](), strays.numbers
    for number, cells in lines.rows[:-1]:
        weight = cell_at(cells, found.get("weight", len(cells)))
        if number in strays.totals and weights:
            if words.mentions(strays.totals[number], "rows.grand_total") or re.fullmatch(
                r"100([.,]0*)? ?%?", text_of(weight)
            ):
                return number
        elif (
            number in strays.repeated
            and "date" not in found
            and evidence.whole(figures([w for _, w in weights], lines.recipe.decimal))
        ):
            return weights[-1][0]
        elif number not in left_out:
            weights.append((number, weight))
    return None
