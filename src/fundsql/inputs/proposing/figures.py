"""Which columns beside the dates hold series, what they are, and in which unit and on which basis."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from itertools import groupby
from statistics import median

from fundsql.contract import words
from fundsql.contract.dates import order_evidence, parse_date
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.contract.text import text_of
from fundsql.inputs.body import Body, says_percent
from fundsql.inputs.numbers import figures as figures_in
from fundsql.inputs.numbers import has_percent_sign, is_missing, is_number, unwrapped
from fundsql.inputs.opening.grid import spell
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.extent import is_day
from fundsql.inputs.proposing.headers import NEVER_MEANT, Match, match_headers, refuse_missing, refuse_repeated_headers
from fundsql.inputs.proposing.titles import Titles
from fundsql.inputs.reading import UnknownTableError, advise

_PRICES = ("adjusted", "nav", "close", "price")
_ROLES = {"prices": _PRICES, "rates": ("rate", *_PRICES[1:]), "returns": ("return",), "distributions": ("dividend",)}
# A lone series may come with a few other columns. With more, a header such as NAV is one ticker among many.
_MOST_COLUMNS_OF_ONE_SERIES = 5
_MOST_JUDGED = 40
_TERM = re.compile(r"(?i)\d+(\.\d)? ?-?(mo|yr|m|y|w|wk|months?|years?|weeks?)\b.{0,20}")


class Columns:
    """Those of a body that are neither its dates nor left out."""

    def __init__(self, body: Body, date: int | None) -> None:
        self.body, recipe = body, body.recipe
        self.given = {
            name: found[0] for name, header in (recipe.columns or {}).items() if (found := body.find_all(header))
        }
        self.date = date
        taken = body.ignored() | {p for name, p in self.given.items() if name in ("date", "year", "month", "day")}
        self.free = [position for position in range(body.width) if position not in taken]
        self.is_two_rows = len(body.parts[0]) > 1
        few = self.free if len(self.free) <= _MOST_JUDGED or self.is_two_rows else []
        self.numeric = (
            [p for p in few[:400] if body.holds_figures(p) and (body.labels[p] or not recipe.header)]
            if few
            else self.free
        )
        self.values = (
            {p: figures_in(body.column(p, 300), recipe.decimal) for p in self.numeric[:_MOST_JUDGED]} if few else {}
        )
        self.fields = self._fields()
        self.roles = {p: words.meaning(self.fields[p], "series") for p in self.numeric} if few else {}
        self.bars = evidence.bars(self.values)

    def _fields(self) -> list[str]:
        """In a header of two rows, the row that says what each column is. A ticker that all share is left off."""
        body = self.body
        levels = (
            [[parts[level] for parts in body.parts] for level in range(len(body.parts[0]))]
            if self.is_two_rows
            else [body.labels]
        )
        fields = max(
            reversed(levels), key=lambda row: sum(bool(words.meaning(row[p], "series")[0]) for p in self.numeric[:60])
        )
        firsts = {re.split(r"[ ._]", fields[position])[0] for position in self.numeric[:60]}
        if (
            len(self.numeric) > 3
            and len(firsts) == 1
            and not self.is_two_rows
            and not any(words.meaning(fields[p], "series")[0] for p in self.numeric[:9])
        ):
            return [field.removeprefix(min(firsts)) for field in fields]
        return fields

    def having(self, *roles: str) -> list[int]:
        """Best first."""
        found = [(roles.index(role), rank, p) for p, (role, rank) in self.roles.items() if role in roles]
        is_price = set(roles) <= set(_PRICES)
        return [
            p
            for *_, p in sorted(found)
            if not (is_price and (says_percent(self.fields[p]) or any(map(has_percent_sign, self.body.column(p, 9)))))
        ]

    @property
    def are_bars(self) -> bool:
        return bool(self.bars) or (
            bool(self.having("open")) and len(self.having("aside")) > 1 and bool(self.having(*_PRICES))
        )

    def match(self, table: str) -> Match:
        free = set(self.free) if len(self.fields) < 3000 else set()
        return match_headers(
            TABLES[table], [f if p in free else "" for p, f in enumerate(self.fields[:3000])], self.given
        )


def choose_figures(body: Body, context: Context, date: int | None) -> list[Recipe]:
    recipe, columns = body.recipe, Columns(body, date)
    recipe.table = _table(columns, context)
    table = TABLES[recipe.table]
    if (recipe.layout == "dates_down" and not columns.is_two_rows) or not (
        table.value or table.name == "distributions"
    ):
        recipe.offer(layout="dates_down")
        return [recipe]
    figure, match = table.value or "amount", columns.match(table.name)
    id_column = _id_column(columns, match)
    position = (
        match.found.get(figure)
        if figure in columns.given
        else _figure(columns, match, figure, is_long=id_column is not None)
    )
    others = [position for position in columns.numeric if position != id_column]
    if position is None and id_column is not None and "id" not in match.found and len(others) == 1:
        # No header is one that we know, and one column is left.
        is_other = columns.roles[others[0]][0] or NEVER_MEANT.search(body.labels[others[0]])
        position = None if is_other else others[0]
    if (
        id_column is not None
        or recipe.layout == "long"
        or (position is None and (recipe.layout == "one_series" or not table.value))
    ):
        missing = ["id"] * (id_column is None and recipe.layout == "long" and "id" not in (recipe.sections or ())) + [
            figure
        ] * (position is None)
        if missing:
            fitting = [p for p in (columns.free if missing[0] == "id" else columns.numeric) if p != id_column]
            refuse_missing(replace(match, headers=body.labels), body.grid.name, missing, fitting)
    if position is None:
        volumes = [
            p
            for p, values in columns.values.items()
            if table.name == "prices"
            and columns.roles[p][0] == "aside"
            and not evidence.is_level(values)
            and len(values) > 8
        ]
        recipe.offer(layout="dates_down", ignore=[body.name(p) for p in volumes] or None)
        return [recipe]
    is_field = columns.is_two_rows and id_column is None and recipe.layout != "one_series"
    if not is_field:
        refuse_repeated_headers(replace(match, found={figure: position}), body.grid.name, columns.given)
        others = {name: p for name, p in match.found.items() if name not in match.table.required and p != position}
        recipe.offer(columns={name: body.name(p) for name, p in (others | {"id": id_column}).items() if p is not None})
    is_long = "id" in (recipe.columns or {}) or "id" in (recipe.sections or ())
    recipe.offer(layout="dates_down" if is_field else "long" if is_long else "one_series")
    recipe.offer(columns={figure: columns.fields[position] if is_field else body.name(position)})
    if recipe.layout == "one_series":
        recipe.offer(id=context.stem)
    role = columns.roles.get(position, ("", 0))[0]
    if table.name == "prices":
        is_adjusted = role == "adjusted" or bool(
            columns.bars and position not in columns.bars and figure not in columns.given and not role
        )
        says_total = Titles(body.above).say("total") and not Titles(body.above).say("price")
        is_close = columns.are_bars or role == "close"
        recipe.offer(basis="total" if is_adjusted or (is_close and says_total) else "price" if is_close else None)
    if table.name == "rates" and columns.are_bars:
        recipe.offer(unit="percent")
    if is_field:
        return [recipe]
    aside = [
        p
        for p in columns.numeric
        if p != position and p != id_column and (columns.are_bars or columns.roles.get(p, [""])[0] in ("aside", "open"))
    ]
    payouts = (
        columns.having("dividend")
        if table.name == "prices" and role == "nav" and not recipe.basis and not is_long
        else []
    )
    recipe.offer(ignore=[body.name(p) for p in (*aside, *payouts[:1]) if body.labels[p]] or None)
    if not payouts or body.name(payouts[0]) in context.own_ignore:
        return [recipe]
    paid = {name: header for name, header in (recipe.columns or {}).items() if name != "price"} | {
        "amount": body.name(payouts[0])
    }
    others = [body.name(p) for p in columns.free if p != payouts[0] and body.labels[p]]
    return [recipe, replace(recipe, table="distributions", columns=paid, ignore=others)]


def _id_column(columns: Columns, match: Match) -> int | None:
    """In "Date, Fund, Index" the column Fund holds figures, not ids."""
    body, recipe = columns.body, columns.body.recipe
    if "id" in columns.given or recipe.layout in ("one_series", "dates_down") or "id" in (recipe.sections or ()):
        return columns.given.get("id")
    days = body.column(columns.date) if columns.date is not None else []
    repeats = 1 < len(set(days)) < 0.6 * len({tuple(cells) for _, cells in body.rows})
    if (named := match.found.get("id")) is not None and not recipe.id:
        ids = [text_of(cell) for cell in body.column(named, 50) if not is_missing(cell)]
        may_be_codes = repeats or len(set(ids)) == 1 or not all(map(is_number, ids))
        if ids and not any(is_number(text) and not (text.isalnum() and may_be_codes) for text in ids):
            return named
    if not repeats:
        # The rows seen of a large file may share no date, but show a name that holds for a long run and then changes.
        worded = [] if body.grid.is_whole or recipe.id else filter(body.holds_only_words, columns.free[:_MOST_JUDGED])
        runs = ((p, len(list(groupby(body.column(p))))) for p in worded if "" not in body.column(p))
        return next((p for p, count in runs if 1 < count == len(set(body.column(p))) < len(days) / 8), None)
    # The id is what tells apart the rows of one date.
    keys = [
        p
        for p in columns.free[:_MOST_JUDGED]
        if len(set(own := body.column(p))) < 0.6 * len(days)
        and len(set(zip(days, own, strict=True))) > 0.98 * len(days)
        and "" not in own
    ]
    worded = [p for p in keys if body.holds_only_words(p)]
    if (
        (worded or len(keys) == 1)
        and not recipe.id
        and (columns.having(*_ROLES[match.table.name]) or match.table.value in match.found or worded or len(days) > 11)
    ):
        return (worded or keys)[0]
    lines = [
        {"columns": {"id": body.name(key), match.table.value or "amount": body.name(p)}}
        for key in keys[:2]
        for p in columns.numeric[:4]
        if p != key
    ]
    raise InputError(
        f"{body.grid.name}: its dates repeat, so it is a long table, but which columns are its id and its figure is not "
        f"plain. {'Remove id. ' * bool(recipe.id)}{advise(*lines or [{'columns': {'id': '...', match.table.value or 'amount': '...'}}])}"
    )


def _figure(columns: Columns, match: Match, figure: str, *, is_long: bool) -> int | None:
    """The one column that is the series, or None if each is one."""
    body, table = columns.body, match.table.name
    named = match.found.get(figure)
    worded = columns.having(*_ROLES[table])
    if table == "prices":
        worded = [*columns.having("adjusted"), *([] if columns.are_bars or named is None else [named]), *worded]
    elif named is not None:
        worded = [named, *worded]
    if columns.are_bars and table != "returns":
        return worded[0] if worded else _closing(columns, figure)
    if (
        columns.is_two_rows
        and not worded
        and len(counts := Counter(columns.fields[p] for p in columns.numeric)) < len(columns.numeric)
    ):
        if len(counts) > 1:
            raise InputError(
                f"{body.grid.name} has several columns for each series. {advise(*({'columns': {figure: f}} for f in list(counts)[:5]))}"
            )
        return columns.numeric[0]
    if not worded:
        levels = [p for p, values in columns.values.items() if evidence.is_level(values)]
        changes = [
            p
            for p in columns.values
            if len(levels) == 1
            and p != levels[0]
            and (columns.roles[p][0] == "aside" or evidence.is_change_of(columns.values[p], columns.values[levels[0]]))
        ]
        is_one = table == "prices" and changes and len(changes) + 1 == len(columns.numeric)
        is_lone = len(columns.numeric) == 1 and (not body.recipe.header or body.recipe.layout == "one_series")
        return levels[0] if is_one else columns.numeric[0] if is_lone else None
    others = [p for p in columns.numeric if p != worded[0]]
    known = [
        p
        for p in others
        if columns.roles.get(p, [""])[0]
        or (
            table == "prices"
            and p in columns.values
            and len(columns.values[p]) > 8
            and not evidence.is_level(columns.values[p])
        )
    ]
    is_few = table == "distributions" or worded[0] == named and len(columns.free) < _MOST_COLUMNS_OF_ONE_SERIES
    return (
        worded[0]
        if is_long or is_few or columns.is_two_rows or body.recipe.layout or 2 * len(known) >= len(others)
        else None
    )


def _closing(columns: Columns, figure: str) -> int:
    body, pair = columns.body, columns.bars or (0, 0)
    days = [unwrapped(spell(cell)) for cell in body.column(columns.date or 0, 300) if is_day(cell)]
    order = body.recipe.dates or order_evidence(days)[0] or "month_first"
    try:
        is_newest_first = len(days) > 1 and parse_date(days[0], order) > parse_date(days[-1], order)
    except ValueError:
        is_newest_first = False
    opening = columns.having("open")
    close = next((p for p in pair if p not in opening), None) if set(opening) & set(pair) else None
    close = evidence.closing(pair, columns.values, is_newest_first=is_newest_first) if close is None else close
    if close is None:
        choices = advise(*({"columns": {figure: body.name(position)}} for position in sorted(pair, reverse=True)))
        raise InputError(
            f"{body.grid.name} has the open, high, low and close of one security. Which is the close? {choices}"
        )
    return next(
        (p for p, values in columns.values.items() if evidence.is_adjusted(values, columns.values[close])), close
    )


def _table(columns: Columns, context: Context) -> str:
    recipe = columns.body.recipe
    has_returns = "total_return" in columns.match("returns").found
    if recipe.table == "returns" and columns.are_bars and not has_returns:
        if context.is_table_own:
            raise InputError(
                f"{context.name} has the open, high, low and close of one security, which are no returns. {advise({'table': 'prices'})}"
            )
        context.say("info", "table_changed", "read as prices, which is what this layout holds.", "prices")
        return "prices"
    if recipe.table:
        return recipe.table
    prices = columns.having(*_PRICES[:3]) or "price" in columns.match("prices").found or columns.are_bars
    is_few = len(columns.numeric) <= 2 * len([role for role, _ in columns.roles.values() if role]) + 2
    if prices and is_few and (columns.are_bars or not has_returns):
        return "prices"
    if is_few and not prices and not columns.having("price"):
        named = [table for table in ("returns", "rates") if columns.having(_ROLES[table][0])]
        if len(named) == 1:
            return named[0]
    return table_of_series(columns.body, [] if prices and has_returns else columns.numeric, context)


def table_of_series(body: Body, positions: list[int], context: Context) -> str:
    """From the figures themselves, for a file that the user named and whose name says nothing."""
    columns = [figures_in(body.column(p, 300), body.recipe.decimal) for p in positions[:_MOST_JUDGED]]
    if body.recipe.layout in ("dates_across", "years_by_months"):
        columns = [list(row) for row in zip(*columns, strict=True)]
    values = [value for column in columns for value in column if value is not None]
    labels = [body.labels[p] for p in positions[:_MOST_JUDGED] if p < body.width]
    texts = Titles([*body.above, *((0, [text]) for text in (*labels, context.stem))])
    says_rates = texts.say("rates", 300) or (labels and all(map(_TERM.fullmatch, labels)))
    signs = [(a > 0) != (b > 0) for column in columns for a, b in zip(column, column[1:], strict=False) if a and b]
    table = None
    if len(values) >= 12 and (context.is_named or says_rates):
        if signs and sum(signs) > 0.15 * len(signs) and median(map(abs, values)) < 15:
            table = "returns" if context.is_named else None
        elif says_rates and min(values) > -5 and median(values) < 20:
            table = "rates"
        elif (
            context.is_named
            and all(map(evidence.is_level, (c for c in columns if sum(v is not None for v in c) > 2)))
            and median(values) >= 20
        ):
            table = "prices"
    if not table:
        raise unknown_table(context.name)
    context.say(
        "info",
        "table_changed",
        f"read as {table}, going by its figures. If it is another table, give it as TABLE=FILE.",
        table,
    )
    return table


def unknown_table(name: str) -> UnknownTableError:
    return UnknownTableError(
        f"{name}: neither its name nor its header says which input it is. "
        f"Give it as returns={name}, or as prices=, rates=, holdings=, funds= and so on."
    )
