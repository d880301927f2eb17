"""Whether the columns beside the dates are one series or many, and which column is the figure."""

from __future__ import annotations

from dataclasses import replace
from itertools import groupby

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import spell
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.body import Body, is_word
from fundsql.inputs.proposing.columns import MOST_JUDGED, ROLES, Columns
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.extent import is_day
from fundsql.inputs.proposing.headers import (
    NEVER_MEANT,
    Match,
    refuse_missing,
    refuse_repeated_headers,
    refuse_unknown_columns,
)
from fundsql.inputs.proposing.kinds import table_by_columns
from fundsql.inputs.proposing.stray_rows import present
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.dates import order_evidence, parse_date
from fundsql.parsing.numbers import is_number, unwrapped

# A lone series may come with a few other columns. With more, a header such as NAV is one ticker among many.
_MOST_BESIDE_ONE_SERIES = 3


def choose_figures(body: Body, context: Context, date: int | None) -> list[Recipe]:
    """The table's recipe, and one for the payouts beside a fund's NAVs."""
    recipe, columns = body.recipe, Columns(body, date)
    recipe.table = table_by_columns(columns, context)
    refuse_unknown_columns(recipe, body.grid.name)
    if recipe.table == "holdings" or (recipe.layout == "dates_down" and not columns.is_two_rows):
        return [recipe]
    figure, match = recipe.target.value or "amount", columns.match(recipe.table)
    id_column = _id_column(columns, match, figure)
    is_long = id_column is not None or "id" in recipe.sections
    position = columns.given[figure] if figure in columns.given else _figure(columns, match, figure, id_column)
    if recipe.layout == "long" and not is_long:
        refuse_missing(replace(match, headers=body.labels), body.grid.name, ["id"], columns.free)
    if position is None and (is_long or recipe.layout == "one_series" or figure == "amount"):
        others = [p for p in columns.numeric if p != id_column]
        refuse_missing(replace(match, headers=body.labels), body.grid.name, [figure], others)
    if position is None:
        recipe.offer(layout="dates_down", ignore=list(map(body.name, _no_series(columns, figure))))
        return [recipe]
    _offer_basis(columns, position, figure)
    if columns.is_two_rows and not is_long and recipe.layout != "one_series":
        recipe.offer(layout="dates_down", columns={figure: columns.fields[position]})
        return [recipe]
    refuse_repeated_headers(replace(match, found={figure: position}), body.grid.name, columns.given)
    optional = {name: p for name, p in match.found.items() if name not in match.table.required and p != position}
    if set(columns.values.get(optional.get("adjusted", -1), [])) - {0, 1, None}:
        del optional["adjusted"]
    chosen = {"id": id_column, figure: position} | optional
    recipe.offer(columns={name: body.name(p) for name, p in chosen.items() if p is not None})
    recipe.offer(layout="long" if is_long else "one_series", id=None if is_long else context.stem)
    aside = [p for p in columns.numeric if columns.are_bars or columns.role(p) in ("aside", "open")]
    recipe.offer(ignore=[body.name(p) for p in aside if p not in chosen.values()])
    return [recipe, *_payouts(columns, position)]


def _no_series(columns: Columns, figure: str) -> list[int]:
    """Among many series: row numbers, volumes, the other fields of Alder Close, and returns over other spans."""
    body = columns.body
    endings = {
        p: words.meaning(body.labels[p].rpartition(" ")[2], "series")[0]
        for p in columns.values
        if " " in body.labels[p]
    }
    has_fields = sum(role in ("close", "nav") for role in endings.values()) > 1
    found = [
        p
        for p, values in columns.values.items()
        if evidence.is_count(values)
        or (figure == "price" and columns.role(p) == "aside" and columns.is_no_level(p))
        or (has_fields and endings.get(p) in ("aside", "open"))
        or (figure == "total_return" and words.mentions(body.labels[p], "titles.not_monthly"))
    ]
    if found and len(found) == len(columns.numeric):
        remedy = advise({"columns": {figure: body.name(found[0])}}, when="If it is")
        raise InputError(
            f"{body.grid.name}: '{body.label(found[0])}' does not look like a {figure} for each period. {remedy}"
        )
    return found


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


def _are_names(cells: list[Cell]) -> bool:
    """Words, with perhaps some codes of digits alone among them."""
    given = set(present(cells))
    return any(map(is_word, given)) and all(is_word(cell) or text_of(cell).isdecimal() for cell in given)


def _id_column(columns: Columns, match: Match, figure: str) -> int | None:
    body, recipe = columns.body, columns.body.recipe
    if "id" in columns.given or recipe.layout in ("one_series", "dates_down") or "id" in recipe.sections:
        return columns.given.get("id")
    days = body.column(columns.date) if columns.date is not None else []
    do_repeat = 1 < len(set(days)) < 0.6 * len({tuple(cells[:MOST_JUDGED]) for _, cells in body.rows})
    worded_ids = (
        p
        for p in columns.free[:MOST_JUDGED]
        if words.meaning(body.labels[p], "series")[0] == "id" and len(set(body.column(p))) > 1
    )
    if (named := match.found.get("id", next(worded_ids, None))) is not None and not recipe.id:
        # In "Date, Fund, Index" the column Fund holds figures, not ids.
        ids = [text_of(cell) for cell in present(body.column(named, 50))]
        may_be_codes = do_repeat or len(set(ids)) == 1 or not all(map(is_number, ids))
        if ids and not any(is_number(text) and not (text.isalnum() and may_be_codes) for text in ids):
            return named
    whole = {p: own for p in columns.free[:MOST_JUDGED] if "" not in (own := body.column(p))}
    if not do_repeat:
        # Series may share few dates or, in the rows seen of a large file, none. Each name still holds for one long run.
        shares_dates = len(set(days)) < len(days) or not body.grid.is_whole
        runs = {p: len(list(groupby(own))) for p, own in whole.items() if shares_dates and _are_names(own)}
        names = (p for p, count in runs.items() if 1 < count == len(set(whole[p])) < len(days) / 5)
        return None if recipe.id else next(names, None)
    # The id is what tells apart the rows of one date.
    keys = [
        p
        for p, own in whole.items()
        if len(set(own)) < 0.6 * len(days) and len(set(zip(days, own, strict=True))) > 0.98 * len(days)
    ]
    worded = [position for position in keys if body.holds_only_words(position)]
    is_sure = worded or (len(keys) == 1 and (len(days) > 11 or figure in match.found))
    if is_sure and not recipe.id:
        return (worded or keys)[0]
    pairs = [(body.name(key), body.name(p)) for key in keys[:2] for p in columns.numeric[:4] if p != key]
    remedy = advise(*({"columns": {"id": key, figure: own}} for key, own in pairs or [("...", "...")]))
    raise InputError(
        f"{body.grid.name}: its dates repeat, so it is a long table, but which columns are its id and its figure is "
        f"not plain. {'Remove id. ' if recipe.id else ''}{remedy}"
    )


def _figure(columns: Columns, match: Match, figure: str, id_column: int | None) -> int | None:
    """The one column that is the series, or None if each is one."""
    named = [match.found[figure]] if figure in match.found and not (columns.are_bars and figure == "price") else []
    worded = [
        *(columns.having("adjusted") if figure == "price" else ()),
        *named,
        *columns.having(*ROLES[match.table.name]),
    ]
    if columns.are_bars and figure != "total_return":
        return worded[0] if worded else _closing(columns, figure)
    if not worded:
        return _figure_by_values(columns, match, figure, id_column)
    others = [position for position in columns.numeric if position != worded[0]]
    known = [
        p for p in others if columns.role(p) or columns.is_aside(p) or (figure == "price" and columns.is_no_level(p))
    ]
    is_few = worded[0] in named and len(columns.free) - 1 <= _MOST_BESIDE_ONE_SERIES
    must_be_one = id_column is not None or columns.is_two_rows or columns.body.recipe.layout or figure == "amount"
    return worded[0] if must_be_one or is_few or 2 * len(known) >= len(others) else None


def _figure_by_values(columns: Columns, match: Match, figure: str, id_column: int | None) -> int | None:
    body, recipe = columns.body, columns.body.recipe
    numeric = [position for position in columns.numeric if position != id_column]
    fields = list(dict.fromkeys(columns.fields[position] for position in numeric))
    if columns.is_two_rows and len(fields) < len(numeric):
        if fields[1:]:
            remedy = advise(*({"columns": {figure: field}} for field in fields[:5]))
            raise InputError(f"{body.grid.name} has several columns for each series. {remedy}")
        return numeric[0]
    if len(numeric) == 1:
        # Beside an id that has one of our names, a figure's header that has none may well measure something else.
        is_other = columns.role(numeric[0]) or NEVER_MEANT.search(body.labels[numeric[0]]) or "id" in match.found
        is_lone = not recipe.header or recipe.layout == "one_series"
        return numeric[0] if (is_lone if id_column is None else not is_other) else None
    levels = [position for position, values in columns.values.items() if evidence.is_level(values)]
    # A fund has one price a day, which some sites give as its open, high, low and close.
    if len(levels) > 3 and all(columns.values[p] == columns.values[levels[0]] for p in levels):
        numeric, levels = [p for p in numeric if p not in levels[1:]], levels[:1]
    if figure != "price" or len(levels) != 1:
        return None
    level = columns.values[levels[0]]
    others = (position for position in numeric if position != levels[0])
    are_derived = all(
        columns.role(p) == "aside" or columns.is_percent(p) or evidence.is_change_of(columns.values.get(p, []), level)
        for p in others
    )
    return levels[0] if are_derived else None


def _closing(columns: Columns, figure: str) -> int:
    """Or the adjusted close, if one stands beside it."""
    body, pair = columns.body, columns.bars
    if not pair or figure == "amount":
        refuse_missing(
            replace(columns.match(body.recipe.table or ""), headers=body.labels),
            body.grid.name,
            [figure],
            columns.numeric,
        )
    days = [unwrapped(spell(cell)) for cell in body.column(columns.date or 0, 300) if is_day(cell)]
    order = body.recipe.dates or order_evidence(days)[0] or "month_first"
    try:
        is_newest_first = bool(days) and parse_date(days[0], order) > parse_date(days[-1], order)
    except (ValueError, KeyError):
        is_newest_first = False
    unopened = [position for position in pair if columns.role(position) != "open"]
    close = (
        unopened[0] if len(unopened) == 1 else evidence.closing(pair, columns.values, is_newest_first=is_newest_first)
    )
    if close is None:
        remedy = advise(*({"columns": {figure: body.name(position)}} for position in sorted(pair, reverse=True)))
        raise InputError(f"{body.grid.name} has one security's open, high, low and close. Which is the close? {remedy}")
    return next(
        (p for p, values in columns.values.items() if evidence.is_adjusted(values, columns.values[close])), close
    )
