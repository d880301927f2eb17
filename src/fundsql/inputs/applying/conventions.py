"""Settles a column's decimal mark, unit and date order from its cells, where the recipe has not."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence

from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.applying.cells import AMOUNTS, Field
from fundsql.inputs.opening.grid import Row
from fundsql.inputs.proposing.body import says_percent
from fundsql.parsing.cells import Cell
from fundsql.parsing.dates import half_swapped, may_be_year_first, order_evidence
from fundsql.parsing.numbers import decimal_evidence, has_percent_sign, is_missing, typical_fraction, unwrapped

# Describes the location of a field's cell, for messages.
Place = Callable[[Field, Cell], str]


def settle_marks(fields: list[Field], delimiter: str | None, place: Place, rows: Sequence[Row] = ()) -> None:
    """Infers each column's decimal mark from its own cells, then from the other columns read, then from unread ones."""
    numbers = [(field, *decimal_evidence(field.sample)) for field in fields if field.is_number]
    shown = {mark for _, mark, _ in numbers if mark}
    common = min(shown) if len(shown) == 1 else None
    for field, mark, ambiguous in numbers:
        stated = None if field.recipe.decimal == "auto" else field.recipe.decimal
        field.mark = stated or mark or common
        if ambiguous and not field.mark:
            field.mark = _likely_mark(field, ambiguous, delimiter, place, () if shown else rows)
    if common:
        numbers[0][0].recipe.offer(decimal=common)


def _likely_mark(field: Field, ambiguous: str, delimiter: str | None, place: Place, rows: Sequence[Row]) -> str | None:
    if mark := decimal_evidence(cell for _, cells in rows[:100] for cell in cells[:100])[0]:
        return mark
    # In a comma-delimited file, an amount such as 1,234 has a thousands separator.
    if delimiter == "," and field.column.name in AMOUNTS:
        return "point"
    if "," in ambiguous or delimiter == ";":
        raise InputError(
            f"{place(field, ambiguous)}: '{ambiguous}' is ambiguous: its separator could be a decimal or a thousands "
            "mark. Add --set input.decimal=point or comma."
        )
    return None


def settle_unit(field: Field, name: str, *, has_signs: bool, is_headed_percent: bool) -> str:
    """A figure with no stated unit is read as a fraction. The checks in SQL then test whether that is plausible."""
    field.unit = field.recipe.unit_of(field.column.name) or ("signed" if has_signs else "auto")
    if field.unit == "auto" and is_headed_percent:
        if typical := typical_fraction(field.sample, field.mark):
            remedy = advise(*({"units": {field.column.name: unit}} for unit in ("percent", "fraction")))
            problem = f"the header says percent, but values such as {typical} look like fractions"
            raise InputError(f"{name}, column {field.label}: {problem}. {remedy}")
        field.unit = "percent"
    return field.unit


def settle_units(fields: dict[str, Field], name: str) -> set[str]:
    """Sets the unit of each column, and returns the units of those that are not empty."""
    units = set()
    for field in fields.values():
        if field.column.type == "fraction":
            has_signs = any(map(has_percent_sign, field.sample))
            unit = settle_unit(field, name, has_signs=has_signs, is_headed_percent=says_percent(field.label))
            units |= set() if all(map(is_missing, field.sample)) else {unit}
    if exposure := fields.get("exposure"):
        # It is in the unit of the weights beside it, unless there are market values.
        has_values = "market_value" in fields and not all(map(is_missing, fields["market_value"].sample))
        follows = "weight" in fields and fields["weight"].unit in ("percent", "signed") and not has_values
        exposure.unit = exposure.recipe.units.get("exposure", "percent" if follows else "fraction")
    return units


def settle_form(field: Field) -> None:
    """Sets a date format for the cast if the sampled cells are dates such as 31.01.2024 and agree on their order."""
    seen = {cell for cell in field.sample if isinstance(cell, str) and re.fullmatch(r"\d\d([./-])\d\d\1\d{4}", cell)}
    shown = {"day_first" for cell in seen if cell[:2] > "12"} | {"month_first" for cell in seen if cell[3:5] > "12"}
    if len(shown) == 1 and field.recipe.dates in (None, "auto", *shown) and not half_swapped(field.sample):
        field.order, mark = shown.pop(), min(seen)[2]
        field.date_form = mark.join(("%d", "%m", "%Y") if field.order == "day_first" else ("%m", "%d", "%Y"))
        if field.column.name == "date":
            field.recipe.offer(dates=field.order)


def settle_order(field: Field, distinct: Collection[str], place: Place) -> None:
    if field.date_form:
        return
    cells = [unwrapped(cell.strip()) for cell in distinct]
    shown = order_evidence(cells)[0]
    stated = None if field.recipe.dates == "auto" else field.recipe.dates
    if cells and (swapped := half_swapped(dict.fromkeys(field.sample))):
        raise InputError(
            f"{place(field, swapped)}: {swapped:%Y-%m-%d} may have its day and month swapped, since every date after "
            "the 12th was left as text. Import the dates again, in the order they were written."
        )
    if not stated:
        _refuse_ambiguous_order(field, cells, place)
    field.order = stated or shown or "month_first"
    if field.column.name == "date":
        field.recipe.offer(dates=shown)


def _refuse_ambiguous_order(field: Field, cells: list[str], place: Place) -> None:
    shown, ambiguous = order_evidence(cells)
    if ambiguous and not shown:
        ambiguous = order_evidence(field.sample)[1] or ambiguous
        raise InputError(
            f"{place(field, ambiguous)}: '{ambiguous}' is ambiguous, and no date in the column shows whether the day "
            "or the month is first. Add --set input.dates=day_first or month_first."
        )
    if shown and field.column.name == "date" and may_be_year_first(cells, shown):
        remedy = advise({"dates": "year_first"}, {"dates": shown})
        raise InputError(f"{place(field, min(cells))}: dates such as '{min(cells)}' may have the year first. {remedy}")
