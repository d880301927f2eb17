"""Whether a table of series holds returns, prices or rates, where its name does not say."""

from __future__ import annotations

import re
import shlex
from itertools import pairwise
from statistics import median

from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import UnknownTableError, advise
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.columns import MOST_JUDGED, PRICES, ROLES, Columns
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing.numbers import figures

# 3 Mo, 10Y.
_TERM = re.compile(r"\d+(\.\d)? ?-?(mo|yr|m|y|w|wk|months?|years?|weeks?)\b.{0,20}", re.IGNORECASE)
_FEWEST_FIGURES = 12
# Under this, a level could as well be a rate in percent.
_LOWEST_PLAIN_PRICE = 20


def unknown_table(name: str) -> UnknownTableError:
    return UnknownTableError(
        f"{name}: neither its name nor its header says which input it is. "
        f"Give it as {shlex.quote(f'returns={name}') if ' ' in name else f'returns={name}'}, "
        "or as prices=, rates=, holdings=, funds= and so on."
    )


def table_by_columns(columns: Columns, context: Context) -> str:
    table, has_returns = columns.body.recipe.table, "total_return" in columns.match("returns").found
    if table == "returns" and columns.are_bars and not has_returns:
        if context.own.table:
            remedy = advise({"table": "prices"})
            raise InputError(
                f"{context.name} has one security's open, high, low and close, which are no returns. {remedy}"
            )
        context.say("info", "table_changed", "read as prices, which is what this layout holds.", "prices")
        return "prices"
    if table:
        return table
    has_prices = bool(columns.having(*PRICES[:3]) or "price" in columns.match("prices").found or columns.are_bars)
    # Among many tickers, one may be called NAV.
    if (
        len(columns.numeric) <= 2 * sum(bool(columns.role(position)) for position in columns.numeric) + 2
        or columns.bars
    ):
        if has_prices and (columns.are_bars or not has_returns):
            return "prices"
        named = [table for table in ("returns", "rates") if columns.having(ROLES[table][0])]
        if len(named) == 1 and not columns.having(*PRICES):
            return named[0]
    return table_by_figures(columns.body, [] if has_prices and has_returns else columns.numeric, context)


def table_by_figures(body: Body, positions: list[int], context: Context) -> str:
    """Returns change sign, and prices stay near their last. Only for a file that the user named."""
    series = [figures(body.column(position, 300), body.recipe.decimal) for position in positions[:MOST_JUDGED]]
    if body.recipe.layout in ("dates_across", "years_by_months"):
        series = [list(row) for row in zip(*series, strict=True)]
    series = [own for own in series if sum(value is not None for value in own) > 2]
    values = [value for own in series for value in own if value is not None]
    labels = [body.label(position) for position in positions[:MOST_JUDGED]]
    titles = Titles([*body.above, *((0, [text]) for text in (*labels, context.stem))])
    turns = [(a > 0) != (b > 0) for own in series for a, b in pairwise(own) if a and b]
    if len(values) < _FEWEST_FIGURES:
        table = None
    elif sum(turns) > 0.15 * len(turns) and median(map(abs, values)) < 15:
        table = "returns"
    elif median(values) < _LOWEST_PLAIN_PRICE:
        # A bill's monthly returns are called rates too, and are far smaller than a year's in percent.
        is_yearly = min(values) > -5 and max(values) > 1.5
        table = "rates" if is_yearly and (titles.say("rates", 300) or all(map(_TERM.fullmatch, labels))) else None
    else:
        table = "prices" if all(map(evidence.is_level, series)) else None
    if not table or not context.is_named:
        raise unknown_table(context.name)
    context.say("info", "table_changed", f"read as {table}, going by its figures. TABLE=FILE gives another.", table)
    return table
