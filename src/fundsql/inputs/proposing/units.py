"""The basis, currency and unit of a table of series, from its titles and its figures."""

from __future__ import annotations

import re
from collections import defaultdict
from itertools import chain
from statistics import median

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.proposing.body import Body, columns_for, says_percent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import Cell
from fundsql.parsing.numbers import figures, has_percent_sign, typical_fraction

_MOST_SERIES, _MOST_CELLS = 1000, 12_000


def _titles(body: Body, more: list[str]) -> Titles:
    """With the rows between the header and the first line, where central banks give the unit."""
    rows = [row for row in body.grid.rows[:200] if row[0] < body.first and row[0] not in (body.recipe.header or ())]
    return Titles([*rows, *((0, [title]) for title in more)])


def _offer_excess(recipe: Recipe, titles: Titles, context: Context) -> None:
    # A long-short return may be called an excess return, but no risk-free rate was subtracted from it.
    if titles.say("long_short", 300):
        remedy = advise({"basis": "excess"}, when="To treat them as funds that hold cash as collateral")
        message = (
            "its title says that these are self-financing returns, which include no interest. That suits factors, "
            f"but would understate a fund's return, Sharpe ratio and rating. {remedy}"
        )
        context.say("warning", "excess_basis", message, "returns")
    elif titles.say("excess", 300) and not titles.say("total"):
        recipe.basis = "excess"
        remedy = advise({"basis": "total"}, when="If it is not")
        message = (
            "its title says that it is in excess of a risk-free rate, so the run's risk-free rate is added back. "
            f"{remedy}"
        )
        context.say("warning", "excess_basis", message, "returns")


def offer_basis(body: Body, context: Context) -> None:
    recipe, series = body.recipe, [label for p, label in enumerate(body.labels[:4]) if body.holds_figures(p)]
    # The header of a lone series is a title too.
    titles = _titles(body, series if len(series) == 1 and body.width < 4 else [])
    if recipe.table == "rates":
        return
    if recipe.table == "returns" and not recipe.basis:
        _offer_excess(recipe, titles, context)
    if titles.say("price") and not titles.say("total"):
        recipe.offer(basis="price")
    header = recipe.columns.get(recipe.target.value or "", "")
    codes = list(filter(words.is_currency, re.findall(r"\b[A-Za-z]{3}\b", header)))
    if "currency" not in recipe.columns:
        recipe.offer(currency=codes[0] if len(codes) == 1 else titles.currency())


def series_of(body: Body, most_series: int = _MOST_SERIES) -> list[list[Cell]]:
    """Some of the cells of each series that Python has seen."""
    recipe = body.recipe
    positions, ids = body.mapped(recipe.target.value or ""), body.mapped("id")
    if positions and ids and recipe.layout == "long":
        by_id = defaultdict(list)
        for id_, cell in zip(body.column(ids[0]), body.column(positions[0]), strict=True):
            by_id[id_].append(cell)
        series = list(by_id.values())[:most_series]
    else:
        series = [body.column(position, _MOST_CELLS) for position in (positions or body.unmapped())[:most_series]]
    most = max(12, _MOST_CELLS // max(len(series), 1))
    return [
        [c for c in cells[:: max(1, len(cells) // most)] if c != "" and str(c) not in recipe.missing]
        for cells in series
    ]


def offer_unit(body: Body, context: Context, stored: str | None) -> None:
    """`stored` is the publisher's."""
    recipe, figure = body.recipe, body.recipe.target.value or ""
    if recipe.table == "rates":
        recipe.offer(unit=stored)
    setting = context.defaults.unit_of(figure)
    if recipe.table == "prices" or recipe.unit_of(figure) or (setting and not stored):
        return
    series = series_of(body)
    cells = list(chain(*series))
    if any(map(has_percent_sign, cells)):
        return
    if _is_headed_basis_points(body):
        recipe.offer(unit="basis_points")
    elif stored or _titles(body, []).say_percent():
        _offer_stated_percent(body, context, cells, is_stored=bool(stored))
    elif not says_percent(recipe.columns.get(figure, "")) and (why := _why_percent(body, series)):
        recipe.offer(units={figure: "percent"})
        message = f"its figures are read as percent, since {why}. {advise({'unit': 'percent'}, when='To confirm this')}"
        context.say("info" if recipe.table == "rates" else "warning", "read_as_percent", message, recipe.table)


def _is_headed_basis_points(body: Body) -> bool:
    labels = [label for position, label in enumerate(body.labels[:50]) if body.holds_figures(position)]
    return bool(labels) and all(words.mentions(label, "titles.basis_points") for label in labels[-1:] + labels[1:])


def _offer_stated_percent(body: Body, context: Context, cells: list[Cell], *, is_stored: bool) -> None:
    """A spreadsheet may have saved the figures as fractions, under the title that they came with."""
    recipe, setting = body.recipe, context.defaults.unit_of(body.recipe.target.value or "")
    if (typical := typical_fraction(cells, recipe.decimal)) and not setting:
        source = (
            f"is laid out like the files of {recipe.publisher}, which are"
            if is_stored
            else "has a title that says it is"
        )
        raise InputError(
            f"{context.name} {source} in percent, but values such as {typical} look like fractions. "
            "Add --set input.unit=fraction or percent."
        )
    recipe.offer(unit=setting if typical else "percent")


def _why_percent(body: Body, cells: list[list[Cell]]) -> str | None:
    """Only where they cannot be fractions, and no series among them looks as if it were."""
    recipe = body.recipe
    series = [own for own in (list(filter(None, figures(column, recipe.decimal))) for column in cells) if own]
    values = [value for own in series for value in own]
    if values and recipe.table == "rates":
        return _too_large_for_rates(series, values, is_curve=recipe.layout != "long" and len(series) >= 4)
    is_seen = body.grid.is_whole or recipe.layout not in ("long", "dates_across")
    return _too_large_for_losses(series, values) if values and is_seen else None


def _too_large_for_rates(series: list[list[float]], values: list[float], *, is_curve: bool) -> str | None:
    # Along a yield curve, the short end may be near zero in any unit.
    is_mixed = not is_curve and any(max(map(abs, own)) < 0.2 for own in series)
    is_beyond = (max(values) > 1.5 or median(values) < -0.05) and median(values) < 60
    return f"as fractions they would reach {max(values, key=abs):.0%} a year" if is_beyond and not is_mixed else None


def _too_large_for_losses(series: list[list[float]], values: list[float]) -> str | None:
    losses = sum(value < -1 for value in values)
    is_mixed = any(max(map(abs, own)) < 0.3 and min(own) < 0 for own in series if len(own) > 5)
    # -99.99 is a code for a missing figure, and not a loss.
    is_beyond = losses >= max(3, 0.03 * len(values)) and min(values) > -99 and median(map(abs, values)) < 15
    return "as fractions many would be losses of over 100%" if is_beyond and not is_mixed else None


def offer_settings(body: Body, context: Context) -> None:
    """Applies the input settings.

    They affect every file, even if meant for one, so a misfit gives a warning. Weights are checked by their sum
    instead.
    """
    recipe, defaults, figure = body.recipe, context.defaults, body.recipe.target.value
    for name, column in columns_for(recipe).items() if defaults.unit == "percent" else ():
        if column.type != "fraction" or name == "weight" or recipe.unit_of(name):
            continue
        columns = series_of(body) if name == figure else map(body.column, body.mapped(name))
        if typical := typical_fraction([cell for cells in columns for cell in cells], recipe.decimal):
            remedy = advise({"unit": "fraction"}, when="If they are")
            message = (
                f"input.unit=percent makes {typical:g} mean {typical:g}%, but the values of {name} look like fractions."
            )
            context.say("warning", "looks_like_fraction", f"{message} {remedy}", recipe.table)
    recipe.offer(unit=defaults.unit, dates=defaults.dates, decimal=defaults.decimal, encoding=defaults.encoding)
