"""Whether a table of series holds returns, prices or rates, where its name does not say. Each rule offers a table
and its reason, and the first that has one is taken."""

from __future__ import annotations

import re
from collections.abc import Collection
from statistics import median

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import UnknownTableError, advise, give_as
from fundsql.inputs.opening.grid import Row
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.columns import MOST_JUDGED, PRICES, ROLES, Columns
from fundsql.inputs.proposing.context import Context, Guess, first_guess
from fundsql.inputs.proposing.evidence import Sample
from fundsql.inputs.proposing.extent import is_daily
from fundsql.inputs.proposing.titles import Titles

# 3 Mo, 10Y.
_TERM = re.compile(r"\d+(\.\d)? ?-?(mo|yr|m|y|w|wk|months?|years?|weeks?|年)\b.{0,20}", re.IGNORECASE)
_FEWEST_FIGURES = 12
# Under this, a level could as well be a rate in percent.
_LOWEST_PLAIN_PRICE = 20
# Most funds are launched at 10 or more, and most yields have been below this.
_USUAL_YIELDS_BELOW = 8


def unknown_table(name: str, likely: Collection[str] = ("holdings", "securities", "funds")) -> UnknownTableError:
    period = " Use rates only for annual yields; interest earned in one month is a return." if "rates" in likely else ""
    return UnknownTableError(
        f"{name}: neither its name nor its header says which input it is.{period} {give_as(name, likely)} "
        "TABLE=FILE names any input table, and skip = true in its recipe leaves it out."
    )


def table_by_columns(columns: Columns, context: Context) -> str:
    table, has_returns = columns.body.recipe.table, "total_return" in columns.match("returns").found
    if table == "returns" and columns.are_bars and not has_returns:
        if context.own.table:
            remedy = advise({"table": "prices"})
            raise InputError(
                f"{context.name} has one security's open, high, low and close, which are not returns. {remedy}"
            )
        context.say("info", "table_changed", "read as prices, which is what this layout holds.", "prices")
        return "prices"
    is_hint = not (context.own.table or context.given_as or columns.body.recipe.publisher or has_returns)
    if is_hint and table != fold(context.stem) and (guess := _against_its_name(columns, table)):
        return _adopted(guess, context)
    return table or _guessed_table(columns, context, has_returns=has_returns)


def _against_its_name(columns: Columns, table: str | None) -> Guess[str] | None:
    """A file called Total Returns may hold index levels, and one in a folder called NAV may hold returns."""
    series = [position for position in columns.values if position not in columns.keys]
    if len(columns.of_one_series) < _FEWEST_FIGURES or not series:
        return None
    if table == "prices" and not columns.levels and not columns.has_price_header and series == columns.signed:
        return Guess("returns", "its figures are small and often change sign, whatever its name says", is_sure=False)
    are_levels = table == "returns" and series == columns.levels
    if are_levels and all(median(filter(None, columns.values[p])) >= _LOWEST_PLAIN_PRICE for p in series):
        return Guess("prices", "its figures are steady and too large for returns, whatever its name says", False)
    return None


def _guessed_table(columns: Columns, context: Context, *, has_returns: bool) -> str:
    if table := _table_by_headers(columns, has_returns=has_returns):
        return _adopted(guess, context) if table == "prices" and (guess := _negative_quotes(columns)) else table
    if (
        context.goes_by_figures
        and not columns.is_two_rows
        and (columns.price_of_units is not None or columns.explained_levels())
    ):
        return _adopted(Guess("prices", "its other columns can be derived from a price"), context)
    if has_returns and columns.has_price_header:
        raise unknown_table(context.name, ("returns", "prices"))
    # The maturity dates of a list of contracts repeat, and a series has one figure for a date.
    if context.is_only_data and not columns.keys and len(set(columns.dates)) < 0.95 * len(columns.dates):
        raise unknown_table(context.name)
    positions = [position for position in columns.numeric if position not in columns.keys]
    return table_by_figures(columns.body, positions, context, columns.of_one_series)


def _table_by_headers(columns: Columns, *, has_returns: bool) -> str | None:
    # Returns that the prices beside them explain in full hold no payout, and show that NAV is no ticker.
    if set(columns.having(*PRICES[:3])) & set(columns.explained_levels()):
        return "prices"
    # Among many tickers, one may be called NAV.
    if len(columns.numeric) > 2 * len(list(filter(columns.role, columns.numeric))) + 2 and not columns.bars:
        return None
    if columns.are_bars or (columns.has_price_header and not has_returns):
        return "prices"
    named = [table for table in ("returns", "rates") if columns.having(ROLES[table][0])]
    return named[0] if len(named) == 1 and not columns.having(*PRICES) else None


def _negative_quotes(columns: Columns) -> Guess[str] | None:
    """A terminal heads an interest rate Last or Close, as it does a price."""
    quotes = [columns.body.figures(p) for p in columns.having("close")[:1]]
    sample = Sample(quotes)
    is_often_negative = 20 * sum(value < 0 for value in sample.values) > len(sample.values) >= _FEWEST_FIGURES
    is_rate = is_often_negative and sample.is_persistent and min(sample.values) > -5
    return Guess("rates", "many of its quotes are negative, which prices cannot be") if is_rate else None


def table_by_figures(body: Body, positions: list[int], context: Context, rows: list[Row] | None = None) -> str:
    judged, rows = positions[:MOST_JUDGED], rows or body.rows
    # Both ends, since a yield may have been near zero for years.
    rows = rows[:150] + rows[150:][-150:]
    series = [body.figures(position, None, rows) for position in judged]
    if body.recipe.layout in ("dates_across", "years_by_months"):
        series = [list(row) for row in zip(*series, strict=True)]
    labels, sample = list(map(body.label, judged)), Sample(series, is_daily=is_daily(body))
    # A central bank describes each series over its own column.
    over = [(0, [cell]) for _, cells in body.above[-12:] for cell in cells[1:4] if cell != ""]
    titles = Titles([*body.above, *over, *((0, [text]) for text in (*labels, context.stem))])
    rules = (_signed_figures, _named_rates, _plain_levels, _yields)
    guess = first_guess(rules, sample, titles, labels) if len(sample.values) >= _FEWEST_FIGURES else None
    if guess and context.goes_by_figures:
        return _adopted(guess, context)
    raise unknown_table(context.name, dict.fromkeys([*(guess[:1] if guess else ()), *_likely_tables(sample)]))


def _adopted(guess: Guess[str], context: Context) -> str:
    message = f"read as {guess.value}, since {guess.reason}. Use TABLE=FILE to read it as another table."
    context.say("info" if guess.is_sure else "warning", "table_changed", message, guess.value)
    return guess.value


def _signed_figures(sample: Sample, *_: object) -> Guess[str] | None:
    return Guess("returns", "its figures are small and often change sign") if sample.is_signed else None


def _named_rates(sample: Sample, titles: Titles, labels: list[str]) -> Guess[str] | None:
    if not sample.may_be_yields or sample.size >= _LOWEST_PLAIN_PRICE:
        return None
    if all(map(_TERM.fullmatch, labels)):
        return Guess("rates", "its headers are terms to maturity")
    # A fund may be called High Yield.
    is_named = titles.say("rates", 300) and not titles.say("of_a_fund")
    return Guess("rates", "its title or its headers mention rates") if is_named else None


def _plain_levels(sample: Sample, titles: Titles, _: object) -> Guess[str] | None:
    # Some countries' rates are as high as a price.
    if not sample.are_levels or (sample.size < 100 and titles.say("rates") and not titles.say("of_a_fund")):
        return None
    if max(map(median, sample.series)) >= _LOWEST_PLAIN_PRICE:
        return Guess("prices", "its figures change little from row to row, and are too large for rates")
    is_launched = any(
        end == 10 or (end == 1 and sample.decimals > 3) for own in sample.series for end in (own[0], own[-1])
    )
    return Guess("prices", "its figures start from a launch price") if is_launched and sample.decimals > 1 else None


def _yields(sample: Sample, titles: Titles, _: object) -> Guess[str] | None:
    if not (sample.is_persistent and sample.may_be_yields) or titles.say("of_a_fund"):
        return None
    if min(sample.values) < 0:
        return Guess(
            "rates", "its figures change little from row to row, and some are negative, which prices cannot be"
        )
    # A unit price has four decimals or more, and a yield seldom does. A lone monthly series may be a month's interest.
    is_sized = sample.size < _USUAL_YIELDS_BELOW and sample.decimals <= 3 and (sample.is_daily or sample.series[1:])
    reason = (
        "its figures change little from row to row and are the size of yields, although they could also be low prices"
    )
    return Guess("rates", reason, is_sure=False) if is_sized else None


def _likely_tables(sample: Sample) -> tuple[str, ...]:
    if (
        not sample.values
        or sample.size < (0.2 if sample.is_daily else 1.5)
        or (sample.size < 15 and not sample.is_persistent)
    ):
        return "returns", "rates", "prices"
    is_price = sample.size >= _USUAL_YIELDS_BELOW or sample.decimals > 3
    return ("prices", "rates", "returns") if is_price else ("rates", "prices", "returns")


def objection(table: str, sample: Sample) -> str | None:
    """Why these figures are unlikely to be those of the table."""
    if len(sample.values) < _FEWEST_FIGURES:
        return None
    if table != "returns":
        is_unsteady = sample.is_signed or (table == "prices" and not sample.is_persistent)
        return f"its figures vary too much from row to row to be {table}" if is_unsteady else None
    # What cash earns is steady too, but even in percent it is smaller than this.
    if sample.are_levels and sample.size > (0.3 if sample.is_daily else 2.5):
        return (
            f"its figures stay near {sample.size:g} and are never negative, which is typical of rates or prices "
            "rather than returns"
        )
    return None
