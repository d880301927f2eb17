"""Step 5, account: every row and column is used, or is listed with the reason why not."""

from __future__ import annotations

from itertools import groupby

from fundsql.contract.errors import InputError, Issue
from fundsql.contract.holding_words import meanings_in_label
from fundsql.contract.recipe_text import Said
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import advise, note
from fundsql.inputs.applying.application import Application, Rows
from fundsql.inputs.opening.grid import Grid, Row, cell_at, filled
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.extent import is_header
from fundsql.inputs.proposing.headers import near_misses
from fundsql.inputs.proposing.listing import SIZE_COLUMNS, is_plain_total, label_of
from fundsql.models.quoting import literal
from fundsql.parsing import words
from fundsql.parsing.cells import Cell
from fundsql.parsing.numbers import is_number

_WHY_UNREAD = {"dates_down": ": no numbers", "dates_across": ": not dates", "years_by_months": ": not months"}


def account_for_cells(app: Application) -> None:
    """One scan counts the rows, and finds those that have no figure and the columns that are empty."""
    reading, table = app.reading, app.table
    optional = [name for name in reading.columns_given if name not in table.required]
    lacks = f"{table.value} is null" if table.value else "false"
    measures = ["count(*)", f"count(*) filter (where {lacks})", f"min(source_row) filter (where {lacks})"]
    measures += [f"count({name})" for name in optional]
    if app.grid.form == "Parquet":
        # Touching each value now finds a damaged page while its file can be named.
        measures += [f"bit_xor(hash({c.name}))" for c in table.columns if c.type != "text" and c.name in app.found]
    [(reading.rows, lacking, first, *counts)] = app.fetch(f"select {', '.join(measures)} from {reading.relation}")
    reading.blank_rows = lacking if table.value else None
    if lacking:
        reading.say("info", "missing_values", f"{lacking:,} row(s) have no {table.value}; the first is row {first}.")
    for empty in (name for name, count in zip(optional, counts, strict=False) if not count):
        reading.columns_given.remove(empty)
        del reading.expressions[empty]


def account_for_columns(app: Application, rows: Rows) -> None:
    body, reading, recipe, table = app.body, app.reading, app.recipe, app.table
    reading.headers = {name: body.label(position) for name, position in app.found.items()}
    used = {*app.found.values(), *rows.positions}
    unused = [position for position in range(body.width) if position not in used and body.labels[position]]
    is_further = table.takes_further_columns and not recipe.publisher and reading.shape == "long"
    reading.ignored = [body.label(position) for position in unused if not is_further or position in app.ignored]
    unread = [] if recipe.publisher else sorted(set(unused) - app.ignored)
    if recipe.layout != "dates_down" or table.value not in recipe.columns:
        _report_unread(app, list(map(body.label, unread)), is_further=is_further)
    elif unread:
        _report_other_fields(app, unread, recipe.columns[table.value])


def _report_other_fields(app: Application, unread: list[int], field: str) -> None:
    """One field is read for each series. That its open, high and volume are not needs no warning."""
    are_known = all(any(words.meaning(part, "series")[0] for part in app.body.parts[p]) for p in unread)
    message = f"ignored the column(s) {', '.join(map(app.body.label, unread[:20]))}: only {field} is read."
    app.reading.say("info" if are_known else "warning", "ignored_columns", message)


def _report_unread(app: Application, headers: list[str], *, is_further: bool) -> None:
    table, layout = app.table, app.recipe.layout or ""
    known = TABLES["funds"] if layout == "dates_across" else table
    app.reading.notes += near_misses(headers, known, app.found, app.reading.name)
    if headers and not is_further:
        why = {"dates_down": ": not in pairs"} if table.name == "exchange_rates" else _WHY_UNREAD
        severity = "warning" if table.value and layout != "years_by_months" else "info"
        app.reading.say(
            severity, "ignored_columns", f"ignored the column(s) {', '.join(headers[:20])}{why.get(layout, '')}."
        )


def account_for_series(app: Application, rows: Rows) -> None:
    reading, recipe = app.reading, app.recipe
    for name, parts in recipe.sums.items():
        found = app.fetch(f"select distinct id from {reading.relation}")
        if absent := [part for part in parts if (part,) not in found]:
            raise InputError(f"{reading.name}: sums names {absent[0]}, which is not one of its series. Correct it.")
        reading.say("info", "series_added", f"added {name}: {' plus '.join(parts)}.")
    if app.table.is_series and recipe.layout in ("dates_down", "dates_across") and reading.rows not in (0, rows.cells):
        _account_for_blanks(app, rows)


def _account_for_blanks(app: Application, rows: Rows) -> None:
    """Reports empty series, and series with a gap on a date for which another series has a value."""
    reading = app.reading
    dated = f"(select id, date from {reading.relation} where id is not null and date is not null)"
    spans = app.fetch(f"select id, count(*), min(date), max(date) from {dated} group by id order by id")
    if empty := sorted(set(rows.series) - {id_ for id_, *_ in spans}):
        reading.say("warning", "empty_series", f"{len(empty):,} column(s) have no values: {', '.join(empty[:10])}.")
    days = {day: place for place, (day,) in enumerate(app.fetch(f"select distinct date from {dated} order by date"))}
    holed = [(id_, first) for id_, count, first, last in spans if days[last] - days[first] >= count]
    if holed and not app.recipe.publisher:
        id_, first = holed[0]
        own = {day for (day,) in app.fetch(f"select date from {dated} where id = {literal(id_)}")}
        hole = next(day for day in days if day > first and day not in own)
        message = f"{len(holed):,} series have a gap in their history, such as {id_} on {hole}."
        if reading.table == "returns":
            reading.say(
                "warning",
                "missing_values",
                f"{message} A missing day adds nothing to the month's return; a missing month stays missing.",
            )
        else:
            reading.say("info", "missing_values", message)


def account_for_rows(grid: Grid, recipes: list[Recipe]) -> list[Issue]:
    """Each run of rows that is in no recipe's header or body."""
    bodies = [Body(grid, recipe) for recipe in recipes]
    top = min(min([body.first, *(body.recipe.header or ())]) for body in bodies)

    def is_read(row: Row) -> bool:
        return any(body.first <= row[0] <= body.last or row[0] in (body.recipe.header or ()) for body in bodies)

    notes = []
    for rows in (list(run) for is_in, run in groupby(grid.rows, is_read) if not is_in):
        first, last = rows[0][0], rows[-1][0]
        where = (
            "above the header"
            if first < top
            else "below the table"
            if first > bodies[0].first
            else "above the first line"
        )
        place, more = (f"row {first}", "") if first == last else (f"rows {first} to {last}", " and the following rows")
        message = f"{grid.name}, {place}: not read, because it is {where}: '{label_of(rows[0][1])[:40]}'{more}."
        severity, code, more = _why_it_matters(rows, bodies[0], is_title=first < top)
        notes.append(note(severity, code, message + more, recipes[0].table))
    return notes


def _why_it_matters(rows: list[Row], body: Body, *, is_title: bool) -> tuple[str, str, str]:
    """A summary shows one warning of each code, so unread derivatives do not share theirs with other rows."""
    if not (figured := _unread_figures(rows, body.recipe, is_title=is_title)):
        return "info", "rows_skipped", ""
    if body.recipe.table == "holdings" and not is_title and (title := _title_of_derivatives(rows, figured, body)):
        return "warning", "derivatives_skipped", f" The derivatives from row {title} on are not in the exposures."
    keys = _keys_to_read(rows, figured, body)
    remedy = advise(keys, when="To read them instead" if "header" in keys else "To read them")
    return "warning", "rows_skipped", f" There are figures here. {remedy}"


def _title_of_derivatives(rows: list[Row], figured: list[int], body: Body) -> int | None:
    """A row that mentions derivatives and has positions close under it. Many notes say only that there are none."""
    sizes = [position for name in SIZE_COLUMNS for position in body.mapped(name)]

    def is_position(cells: list[Cell]) -> bool:
        return len(filled(cells)) > 3 or (bool(sizes) and all(is_number(cell_at(cells, p)) for p in sizes))

    titles = (n for n, cells in rows if meanings_in_label(label_of(cells)) & {"future", "swap", "derivative"})
    lines = {number for number, cells in rows if number in figured and is_position(cells)}
    return next((title for title in titles if not lines.isdisjoint(range(title + 1, title + 4))), None)


def _unread_figures(rows: list[Row], recipe: Recipe, *, is_title: bool) -> list[int]:
    """The skipped rows that look like data. A few figures in titles are normal, as is anything in a known download."""
    sizes = {number: len(filled(cells)) for number, cells in rows if any(map(is_number, filled(cells)))}
    if is_title:
        lines = sum(size > 2 for size in sizes.values()) if recipe.table == "holdings" else 0
        figured = [number for number, size in sizes.items() if size > 1]
        return figured if (len(figured) > 12 or lines > 2) and not recipe.publisher else []
    # An average or total below a series is not data.
    averages = {number for number, cells in rows if recipe.target.is_series and is_plain_total(cells)}
    return [] if recipe.publisher else sorted(sizes.keys() - averages)


def _keys_to_read(rows: list[Row], figured: list[int], body: Body) -> Said:
    if headers := {number: cells for number, cells in rows if number < figured[0] and is_header(cells)}:
        # A second block may repeat a header of several rows.
        again = [number for number, cells in headers.items() if cells in body.heads]
        return {"header": again if len(again) == len(body.heads) > 1 else max(headers)}
    return {"first_row": figured[0]} if figured[0] < body.first else {"last_row": figured[-1]}
