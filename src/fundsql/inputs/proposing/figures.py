"""Completes the recipe of a table with dates down, as one series or as many."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise, product, repeat
from statistics import median

from fundsql.contract.errors import InputError
from fundsql.contract.recipe_text import Said
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import cell_at
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.body import DATE_PIECES, Body
from fundsql.inputs.proposing.columns import MOST_JUDGED, MOST_ROWS, Columns
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.figure_column import figure_column
from fundsql.inputs.proposing.headers import Match, refuse_repeated_headers, refuse_unfit_keys
from fundsql.inputs.proposing.ids import id_column
from fundsql.inputs.proposing.kinds import table_by_columns
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import text_of

# A table with more series than this lists funds, and not an index's parts.
_MOST_SPLIT = 200


def choose_figures(body: Body, context: Context, date: int | None) -> list[Recipe]:
    """The table's recipe, and one for the payouts beside a fund's NAVs."""
    recipe, columns = body.recipe, Columns(body, date)
    recipe.table = table_by_columns(columns, context)
    refuse_unfit_keys(recipe, body.grid.name)
    if recipe.table == "holdings" or (recipe.layout == "dates_down" and not columns.is_two_rows):
        return [recipe]
    figure, match = recipe.target.value or "amount", columns.match(recipe.table)
    ids = id_column(columns, match, figure)
    is_long = ids is not None or "id" in recipe.sections
    position = columns.given[figure] if figure in columns.given else figure_column(columns, match, figure, ids, context)
    if recipe.layout == "long" and not is_long:
        columns.refuse_missing("id", columns.free)
    if position is None:
        _offer_many_series(columns, figure, ids, context)
        return [recipe]
    _offer_basis(columns, position, figure)
    if columns.is_two_rows and not is_long and recipe.layout != "one_series":
        recipe.offer(layout="dates_down", columns={figure: columns.fields[position]})
        _offer_parts_of_totals(columns, body.find_all(columns.fields[position]), context)
        return [recipe]
    _offer_figure(columns, match, ids, position, context)
    return [recipe, *_payouts(columns, position)]


def _offer_figure(columns: Columns, match: Match, ids: int | None, position: int, context: Context) -> None:
    body, recipe, figure = columns.body, columns.body.recipe, match.table.value or "amount"
    refuse_repeated_headers(replace(match, found={figure: position}), body.grid.name, columns.given)
    chosen = {"id": ids, figure: position} | _optional_columns(columns, match, position)
    recipe.offer(columns={name: body.name(p) for name, p in chosen.items() if p is not None})
    is_long = ids is not None or "id" in recipe.sections
    recipe.offer(layout="long" if is_long else "one_series", id=None if is_long else context.stem)
    aside = [p for p in columns.free[:MOST_JUDGED] if _is_aside(columns, p) and p not in chosen.values()]
    recipe.offer(ignore=list(map(body.name, aside)))
    if figure == "price" and match.found.get("price") != position:
        keys = body.column(ids) if ids is not None else repeat("")
        _offer_zero_as_missing(columns, list(zip(keys, body.figures(position), strict=False)), context)


def _is_aside(columns: Columns, position: int) -> bool:
    is_bar = columns.are_bars and position in columns.numeric
    return is_bar or words.meaning(columns.fields[position], "series")[0] in ("aside", "open")


def _optional_columns(columns: Columns, match: Match, figure: int) -> dict[str, int]:
    optional = {name: p for name, p in match.found.items() if name not in match.table.required and p != figure}
    # Our adjusted column is a boolean. A numeric column called Adjusted is a price.
    if "adjusted" in optional and columns.body.has_amounts(optional["adjusted"]):
        del optional["adjusted"]
    return optional


def _offer_zero_as_missing(columns: Columns, prices: Sequence[tuple[object, float | None]], context: Context) -> None:
    """Some sites write 0 where there is no price. A total loss is never followed by a price.

    Each price comes with a key for its series, in the order of the rows.
    """
    if columns.body.recipe.missing or not (zeros := sum(own == 0 for _, own in prices)):
        return
    rows = [row for row in prices if row[1] is not None][:: -1 if columns.is_newest_first else 1]
    last_price = {key: place for place, (key, own) in enumerate(rows) if own}
    # A series that has used 0 for a missing price may end with one, as before the day's close is known.
    gapped = {key for place, (key, own) in enumerate(rows) if not own and place < last_price.get(key, 0)}
    if all(last or key in gapped for key, last in dict(rows).items()):
        columns.body.recipe.offer(missing=["0"])
        message = f"{zeros:,} price(s) of 0 are read as missing, since a price follows a 0."
        context.say("warning", "missing_values", message, "prices")


def _offer_many_series(columns: Columns, figure: str, ids: int | None, context: Context) -> None:
    body, recipe = columns.body, columns.body.recipe
    if ids is not None or "id" in recipe.sections or recipe.layout == "one_series" or figure == "amount":
        columns.refuse_missing(figure, [position for position in columns.numeric if position != ids])
    aside = _non_series_columns(columns, figure)
    if aside and len(aside) == len(columns.numeric):
        remedy = advise({"columns": {figure: body.name(aside[0])}}, when="If it is")
        raise InputError(
            f"{body.grid.name}: '{body.label(aside[0])}' does not look like a {figure} for each period. {remedy}"
        )
    recipe.offer(layout="dates_down", ignore=list(map(body.name, aside)))
    if figure == "price":
        _set_changes_aside(columns, aside)
        _offer_zero_before_launch(columns, context)
    else:
        _set_counts_aside(columns, aside, context)
    _offer_parts_of_totals(columns, list(columns.values), context)


def _offer_zero_before_launch(columns: Columns, context: Context) -> None:
    body, ignored = columns.body, columns.body.ignored()
    series, ends = [p for p in columns.numeric if p not in ignored], body.rows[:1] + body.rows[-1:]
    if any(0 in body.figures(position, None, ends) for position in series):
        _offer_zero_as_missing(columns, [(p, own) for p in series for own in body.figures(p)], context)


def _non_series_columns(columns: Columns, figure: str) -> list[int]:
    """Among many series: row numbers, volumes, the other fields of Alder Close, and returns over other spans."""
    labels = {position: columns.body.labels[position] for position in columns.values}
    endings = {p: words.meaning(label.rpartition(" ")[2], "series")[0] for p, label in labels.items() if " " in label}
    has_fields = sum(role in ("close", "nav") for role in endings.values()) > 1
    return [
        p
        for p, values in columns.values.items()
        if evidence.is_count(values)
        or _is_date_piece(columns, p)
        or (figure == "price" and columns.role(p) == "aside" and columns.is_no_level(p))
        or (has_fields and endings.get(p) in ("aside", "open"))
        or (figure == "total_return" and words.mentions(labels[p], "titles.not_monthly"))
    ]


def _is_date_piece(columns: Columns, position: int) -> bool:
    return columns.role(position) in DATE_PIECES and not evidence.most_decimals(columns.values[position])


def _set_counts_aside(columns: Columns, aside: list[int], context: Context) -> None:
    """A central bank may give a rate with the volume and the number of the trades behind it."""
    body, table = columns.body, columns.body.recipe.table
    counts = [p for p in columns.free[:MOST_JUDGED] if p not in aside and _is_count_or_amount(body, p)]
    if counts and set(columns.numeric) - {*counts, *aside}:
        body.recipe.offer(ignore=list(map(body.name, counts)))
        message = f"ignored the column(s) {', '.join(map(body.label, counts))}: counts or amounts, and not {table}."
        context.say("warning", "ignored_columns", message, table)


def _is_count_or_amount(body: Body, position: int) -> bool:
    """Whole numbers that are headed as a count or, among rates, change more often than a policy rate does.

    Numbers with decimals must be headed as a count, and also be too large for a rate.
    """
    values = [value for value in body.figures(position, None, body.rows[:300] + body.rows[300:][-300:]) if value]
    if not values or min(values) < 0:
        return False
    if evidence.most_decimals(values):
        # A central bank describes each series over its own column.
        over = [text_of(cell_at(cells, position)) for cells in (*dict(body.above).values(), *body.heads)]
        return median(values) > evidence.HIGHEST_RATE and any(words.mentions(text, "headers.count") for text in over)
    is_restless = len(values) > 11 and 2 * sum(a != b for a, b in pairwise(values)) > len(values)
    header, recipe = body.labels[position], body.recipe
    is_in_points = recipe.unit == "basis_points" or Titles([*body.above, (0, [header])]).say("basis_points")
    return words.mentions(header, "headers.count") or (recipe.table == "rates" and is_restless and not is_in_points)


def _set_changes_aside(columns: Columns, aside: list[int]) -> None:
    """Ignores columns of changes if each price has one.

    Otherwise the columns may all describe one fund, so the user is asked.
    """
    body = columns.body
    signed = [p for p in columns.values if p not in aside and columns.changes_sign(p)]
    if not signed or not columns.levels:
        return
    explained = columns.explained_levels(MOST_ROWS)
    if len(explained) == len(columns.levels) == len(signed):
        body.recipe.offer(ignore=list(map(body.name, signed)))
        return
    all_prices: Said = {"ignore": list(dict.fromkeys([*body.recipe.ignore, *map(body.name, signed)]))}
    one_price: list[Said] = [
        {"columns": {"price": body.name(p)}} for p in dict.fromkeys([*explained, *columns.levels])
    ][:4]
    remedy = advise(
        *([*one_price, all_prices] if 0 < len(explained) < len(columns.levels) else [all_prices, *one_price])
    )
    raise InputError(
        f"{body.grid.name}: '{body.label(signed[0])}' changes sign, so not every column is a price. Say which is the "
        f"price, or which columns are not prices. {remedy}"
    )


def _offer_parts_of_totals(columns: Columns, positions: list[int], context: Context) -> None:
    """An index's price and income returns add up to its total return, so they are not read as separate series."""
    body, moves = columns.body, cache(partial(_moves, columns))
    named = {p: words.mentioned(" ".join(body.parts[p][-2:]), "parts") for p in positions[:_MOST_SPLIT]}
    for total in [position for position, part in named.items() if part in ("total", None)]:
        # The parts stand near their total, perhaps with index levels between.
        prices, incomes = (
            [p for p in range(total - 7, total + 8) if named.get(p) == own] for own in ("price", "income")
        )
        pairs = (pair for pair in product(prices, incomes) if evidence.is_sum_of(*map(moves, (total, *pair))))
        if parts := next(pairs, None):
            # Two indexes may have the same figures for years, and each must find its own parts.
            named = {position: part for position, part in named.items() if position not in parts}
            body.recipe.offer(ignore=list(map(body.name, parts)))
            message = (
                f"{' and '.join(map(body.label, parts))} add up to {body.label(total)}, so only the total is read."
            )
            context.say("info", "ignored_columns", message, body.recipe.table)


def _moves(columns: Columns, position: int) -> evidence.Figures:
    """An index may start long after the first row. In a large file, only the first rows seen follow one another."""
    values = columns.body.figures(position, None if columns.body.grid.is_whole else 300)
    return evidence.returns_of(values) if columns.body.recipe.table == "prices" else values


def _offer_basis(columns: Columns, position: int, figure: str) -> None:
    recipe, role = columns.body.recipe, columns.role(position)
    if recipe.table == "rates" and columns.are_bars:
        recipe.offer(unit="percent")
    if recipe.table != "prices" or columns.match("prices").found.get("adjusted", position) != position:
        return
    is_beside_bars = columns.bars and position not in columns.bars and figure not in columns.given and not role
    if role == "adjusted" or is_beside_bars:
        recipe.offer(basis="total")
    elif columns.are_bars or role == "close":
        titles = Titles(columns.body.above)
        recipe.offer(basis="total" if titles.say("total") and not titles.say("price") else "price")


def _payouts(columns: Columns, price: int) -> list[Recipe]:
    body, recipe = columns.body, columns.body.recipe
    paid = columns.having("dividend")
    if (
        not paid
        or columns.role(price) != "nav"
        or recipe.basis
        or recipe.layout != "one_series"
        or recipe.table != "prices"
    ):
        return []
    dates = {name: header for name, header in recipe.columns.items() if name in ("date", "year", "month", "day")}
    others = [body.name(position) for position in columns.free if position != paid[0] and body.labels[position]]
    payouts = recipe.copy(table="distributions", columns=dates | {"amount": body.name(paid[0])}, ignore=others)
    recipe.offer(ignore=[body.name(paid[0])])
    return [payouts]
