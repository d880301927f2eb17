"""The unit, basis and currency of a table of series, from its titles and its figures."""

from __future__ import annotations

import re
from statistics import median

from fundsql.contract import words
from fundsql.contract.errors import InputError
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell
from fundsql.inputs.body import Body, columns_for, says_percent
from fundsql.inputs.numbers import figures, has_percent_sign, typical_fraction
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.titles import Titles
from fundsql.inputs.reading import advise

_MOST_SERIES = 2000


def _series_of(body: Body) -> list[list[Cell]]:
    """The cells of each series that Python has seen."""
    recipe = body.recipe
    columns, figure = recipe.columns or {}, TABLES[recipe.table or ""].value or ""
    found = {name: body.find_all(header) for name, header in columns.items()}
    if found.get(figure) and found.get("id") and recipe.layout == "long":
        by_id: dict[Cell, list[Cell]] = {}
        for id_, cell in zip(body.column(found["id"][0]), body.column(found[figure][0]), strict=True):
            by_id.setdefault(id_, []).append(cell)
        series = list(by_id.values())
    else:
        taken = body.ignored() | {p for positions in found.values() for p in positions}
        series = [
            body.column(p, 20_000)
            for p in (found.get(figure) or [p for p in range(body.width) if p not in taken])[:_MOST_SERIES]
        ]
    step = max(1, sum(map(len, series)) // 20_000)
    missing = recipe.missing or ()
    return [
        [cell for cell in cells[:: min(step, max(1, len(cells) // 12))] if cell != "" and str(cell) not in missing]
        for cells in series
    ]


def offer_series_units(body: Body, context: Context, stored_unit: str | None) -> None:
    """`stored_unit` is the publisher's."""
    recipe = body.recipe
    table = TABLES[recipe.table or ""]
    titles = Titles(
        [
            *body.above,
            *(row for row in body.grid.rows[:100] if row[0] < body.first and row[0] > max(recipe.header or [0])),
        ]
    )
    if titles.say("excess", 300) and not titles.say("total") and table.name == "returns" and not recipe.basis:
        recipe.basis = "excess"
        context.say(
            "warning",
            "excess_basis",
            f"its title says that it is in excess of a risk-free rate, so the run's is added back. {advise({'basis': 'total'}, when='If it is not')}",
            table.name,
        )
    if table.name != "rates":
        recipe.offer(basis="price" if titles.say("price") and not titles.say("total") else None)
        header = (recipe.columns or {}).get(table.value or "", "")
        named = [code for code in re.findall(r"\b[A-Z]{3}\b", header) if code.lower() in words.phrases("currencies")]
        if "currency" not in (recipe.columns or {}):
            recipe.offer(currency=named[0] if len(named) == 1 else titles.currency())
    figure = table.value or ""
    if table.name == "prices" or recipe.unit_of(figure) or (stored_unit and table.name == "rates"):
        recipe.offer(unit=stored_unit if table.name != "prices" else None)
        return
    series = _series_of(body)
    cells = [cell for own in series for cell in own]
    setting = context.defaults.unit_of(figure)
    if any(map(has_percent_sign, cells)) or (setting and not stored_unit):
        return
    if stored_unit or titles.say_percent():
        if (typical := typical_fraction(cells, recipe.decimal)) and not setting:
            source = (
                f"is laid out like the files of {recipe.publisher}, which are in percent"
                if stored_unit
                else "has a title that says percent"
            )
            raise InputError(
                f"{context.name} {source}, but values such as {typical} look like fractions. Add --set input.unit=fraction or percent."
            )
        recipe.offer(unit=setting if typical else "percent")
    elif not says_percent((recipe.columns or {}).get(figure, "")) and (why := _why_percent(body, series)):
        recipe.offer(units={figure: "percent"})
        severity = "info" if table.name == "rates" else "warning"
        context.say(
            severity,
            "read_as_percent",
            f"its figures are read as percent, since {why}. {advise({'unit': 'percent'}, when='To say so')}",
            table.name,
        )


def _why_percent(body: Body, series: list[list[Cell]]) -> str | None:
    """Only where they cannot be fractions, and no series among them looks as if it were."""
    if not body.grid.is_whole and body.recipe.layout in ("long", "dates_across") and body.recipe.table == "returns":
        return None
    own = [[value for value in figures(cells, body.recipe.decimal) if value] for cells in series]
    own = [values for values in own if values]
    values = [value for values in own for value in values]
    is_long = body.recipe.layout == "long"
    if not values:
        return None
    if body.recipe.table == "rates":
        is_mixed = any(max(map(abs, values)) < 0.2 for values in own) and (is_long or len(own) < 4)
        is_beyond = max(values) > 1.5 or median(values) < -0.05
        return (
            f"no rate is {max(values, key=abs):.0%} a year"
            if is_beyond and not is_mixed and median(values) < 60
            else None
        )
    losses = sum(value < -1 for value in values)
    is_mixed = any(max(map(abs, values)) < 0.3 and min(values) < 0 for values in own if len(values) > 5)
    if losses >= max(3, 0.03 * len(values)) and not is_mixed and min(values) > -99 and median(map(abs, values)) < 15:
        return f"as fractions {losses:,} would be losses of over 100%"
    return None


def offer_settings(body: Body, context: Context) -> None:
    """They reach every file, although one file may be the reason for them. Weights are judged by their sum."""
    recipe, defaults = body.recipe, context.defaults
    known = columns_for(recipe)
    figure = TABLES[recipe.table or ""].value
    for name in {*(recipe.columns or ()), figure} & {n for n, column in known.items() if column.type == "fraction"} - {
        "weight"
    }:
        if defaults.unit == "percent" and not recipe.unit_of(name) and name:
            positions = body.find_all((recipe.columns or {}).get(name, ""))
            cells = (
                [cell for own in _series_of(body) for cell in own]
                if name == figure
                else body.column(positions[0])
                if positions
                else []
            )
            if typical := typical_fraction(cells, recipe.decimal):
                message = (
                    f"input.unit=percent makes {typical:g} mean {typical:g}%, but the values of {name} look like "
                    f"fractions. {advise({'unit': 'fraction'}, when='If they are')}"
                )
                context.say("warning", "looks_like_fraction", message, recipe.table)
    recipe.offer(unit=defaults.unit, dates=defaults.dates, decimal=defaults.decimal, encoding=defaults.encoding)
