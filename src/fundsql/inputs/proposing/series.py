"""Proposes recipes for returns, prices and rates, whose bodies are known by their dates."""

from __future__ import annotations

import re
from copy import deepcopy
from dataclasses import replace

from fundsql.contract.dates import month_named
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell, text_of
from fundsql.inputs.applying.wide import YEAR, dates_in
from fundsql.inputs.body import PERCENT_SUFFIX, Body, is_unit_row, is_word
from fundsql.inputs.downloads.publishers import joined
from fundsql.inputs.numbers import is_missing, is_number, unwrapped
from fundsql.inputs.opening.grid import Grid, cell_at, filled, spell
from fundsql.inputs.proposing import extent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.figures import choose_figures, table_of_series
from fundsql.inputs.proposing.headers import HEADER_SEARCH_ROWS, candidates, match_body, match_headers
from fundsql.inputs.stray_rows import present


def propose_series(grid: Grid, recipe: Recipe, context: Context) -> list[Recipe]:
    """No recipe, if no table of series is found. Tables that stand side by side have one each."""
    if recipe.layout in (None, "years_by_months") and _years_by_months(grid, recipe, context):
        return [recipe]
    if recipe.layout in (None, "dates_across") and _dates_across(grid, recipe, context):
        return [recipe]
    return _dates_down(grid, recipe, context) if recipe.layout not in ("years_by_months", "dates_across") else []


def _header_rows(grid: Grid, recipe: Recipe) -> list[tuple[int, list[str], list[list[Cell]]]]:
    """Each row that may be the header, as text, with the rows under it."""
    return [
        (
            number,
            [unwrapped(spell(cell)) for cell in cells[:400]],
            [below for _, below in grid.rows[place + 1 : place + 5]],
        )
        for place, (number, cells) in enumerate(grid.rows[: None if recipe.header else HEADER_SEARCH_ROWS])
        if (number in recipe.header if recipe.header is not None else place == 0 or grid.rows[0][0])
        and place + 1 < len(grid.rows)
    ]


def _years_by_months(grid: Grid, recipe: Recipe, context: Context) -> bool:
    """A factsheet's grid: months across and a year or a day in each row, or years across and a month in each row."""
    for number, header, below in _header_rows(grid, recipe):
        months = [p for p, text in enumerate(header[:40]) if month_named(PERCENT_SUFFIX.sub("", text))]
        years = [p for p, text in enumerate(header[:200]) if YEAR.fullmatch(text)]
        is_said = bool(recipe.layout)
        months = months or (
            [p for p, text in enumerate(header[:40]) if text.isdecimal() and 0 < int(text) < 13] if is_said else []
        )
        labels = months if len(months) == 12 or (is_said and months) else years if len(below) > 3 or is_said else []
        pieces = {"year": YEAR.fullmatch, "day": str.isdecimal} if labels is months else {"month": month_named}
        first = [text_of(cell_at(below[0], position)) for position in range(min(labels, default=0))]
        found = next(((piece, p) for piece, fits in pieces.items() for p, text in enumerate(first) if fits(text)), None)
        if found is None:
            continue
        piece, position = found
        recipe.offer(layout="years_by_months", header=[number])
        body = Body(grid, recipe)
        recipe.offer(columns={piece: body.name(position)})
        if piece == "day" and len(stated := set(re.findall(r"\b(?:19|20)\d\d\b", joined(body.above)))) == 1:
            recipe.offer(year=int(stated.pop()))
        others = [text if p != position else "" for p, text in enumerate(header[: min(labels)])]
        worded = (p for p, text in enumerate(first) if p != position and is_word(text))
        id_column = match_headers(TABLES["returns"], others).found.get("id", next(worded, None))
        if id_column is not None and not recipe.id:
            recipe.offer(columns={"id": body.name(id_column)})
        elif "id" not in (recipe.columns or {}) and "id" not in (recipe.sections or ()):
            recipe.offer(id=context.stem)
        last = max((n for n, cells in body.rows if pieces[piece](text_of(cell_at(cells, position)))), default=0)
        recipe.offer(last_row=last if 0 < last < grid.rows[-1][0] else None)
        recipe.offer(table=recipe.table or table_of_series(body, labels, context))
        return True
    return False


def _dates_across(grid: Grid, recipe: Recipe, context: Context) -> bool:
    rows = _header_rows(grid, recipe)
    for place, (number, header, below) in enumerate(rows):
        if not (dates := dates_in(header[:400], recipe.dates)):
            continue
        # The other columns may have their headers in a row under the dates.
        has_second_row = len(below) > 1 and (extent.is_header(below[0]) or is_unit_row(below[0]))
        lines = below[has_second_row:]
        figures = [cell for line in lines for p in dates if not is_missing(cell := cell_at(line, p))]
        has_figures = bool(figures) and 2 * sum(map(is_number, figures)) >= len(figures)
        if not (recipe.layout and recipe.header) and not (
            has_figures and (recipe.layout or _is_across(grid, recipe, header, dates, lines[0]))
        ):
            continue
        recipe.offer(layout="dates_across", header=[row[0] for row in rows[place : place + 1 + has_second_row]])
        body = Body(grid, recipe)
        recipe.offer(table=recipe.table or table_of_series(body, list(dates), context))
        _offer_row_columns(body, dates_in([parts[0] for parts in body.parts], recipe.dates))
        recipe.offer(last_row=extent.last_line(body, list(dates)))
        return True
    return False


def _is_across(grid: Grid, recipe: Recipe, header: list[str], dates: dict[int, str], first: list[Cell]) -> bool:
    """Lines above a table may have dates too. And in a table with dates down, figures and ids may pass for dates."""
    if (
        min(dates) == 0
        or 2 * (len(filled(header)) + 1) <= len(filled(first[:400]))
        or any(map(is_number, header[: min(dates)]))
    ):
        return False
    texts, day = list(dates.values()), first[0]
    if extent.is_spelled_day(day, recipe.dates) or (extent.is_day(day) and extent.names_a_date(header[0])):
        return False
    if all(map(is_number, texts)):
        is_in_order = texts in (sorted(set(texts)), sorted(set(texts), reverse=True)) and all(map(str.isdecimal, texts))
        if (
            not is_in_order
            or all(len(text_of(cell_at(first, p))) == 8 and extent.is_day(first[p]) for p in dates)
            or (len(texts[0]) == 5 and len(text_of(day)) > 5 and extent.is_day(day))
        ):
            return False
    if len(dates) == 1 and not len(filled(header)) >= len(filled(first)) > 2:
        return False
    run = extent.dated_run(grid, recipe) if len(dates) < 6 else None
    if not run or run.end - run.start < len(dates):
        return True
    # A column of launch dates is no second table.
    beside = cell_at(header, run.position)
    return grid.rows[run.start][1] is first and is_word(beside) and not extent.names_a_date(beside)


def _offer_row_columns(body: Body, dates: dict[int, str]) -> None:
    """What stands beside each fund's figures."""
    recipe = body.recipe
    is_series = bool(TABLES[recipe.table or ""].value)
    id_name = "id" if is_series else "security_id"
    given = {name: body.find(header, f"columns.{name}") for name, header in (recipe.columns or {}).items()}
    taken = {*dates, *body.ignored()}
    labels = ["" if position in taken else label for position, label in enumerate(body.labels)]
    found = match_headers(
        TABLES["funds"], labels, {"fund_id" if n == id_name else n: p for n, p in given.items()}
    ).found
    categories = [p for p, label in enumerate(labels) if label.lower().endswith("category") and p not in found.values()]
    if categories and "category" not in found:
        # Of several groupings, peers are the finest.
        counts = sorted((len(set(body.column(position))), position) for position in categories)
        found |= {"category": counts[-1][1]} if counts[-1][0] > counts[0][0] else {}
    # A first column without a header is a row count, if one with a header follows.
    named = next((p for p in range(min(dates)) if labels[p] and p not in found.values()), 0)
    is_row_count = not labels[0] and all(text_of(cell).isdigit() or cell == "" for cell in body.column(0))
    found[id_name] = found.pop("fund_id", found.get("name", named if is_row_count else 0))
    if recipe.id:
        raise InputError(f"{body.grid.name} names a series in each row, so its id cannot be {recipe.id}. Remove id.")
    recipe.offer(columns={name: body.name(p) for name, p in found.items() if is_series or name == id_name})


def _dates_down(grid: Grid, recipe: Recipe, context: Context) -> list[Recipe]:
    position = None
    for body in candidates(grid, recipe):
        match = match_body(body, TABLES["returns"]) if len(body.labels) < 3000 or recipe.columns else None
        if match and "year" in match.found and "month" in match.found and body.rows:
            recipe.offer(
                header=body.recipe.header,
                columns={p: body.name(match.found[p]) for p in ("year", "month", "day") if p in match.found},
            )
            body = Body(grid, recipe)
            recipe.offer(last_row=extent.last_line(body, [match.found["year"]]))
            return choose_figures(Body(grid, recipe), context, None)
        if match and "date" in (recipe.columns or {}):
            position = match.found["date"]
            recipe.offer(header=None if (recipe.columns or {})["date"].isdecimal() else body.recipe.header)
            break
    run = extent.dated_run(grid, recipe, position)
    if run is None or (position is None and "date" in (recipe.columns or {})):
        return []
    lines = [cells for _, cells in grid.rows[run.start : run.end + 1]]
    seen = lines[:: max(1, len(lines) // 20)]
    figures = [
        p
        for p in range(min(max(map(len, seen)), 200))
        if p != run.position and any(is_number(cell_at(c, p)) for c in seen)
    ]
    if recipe.header is None:
        figures = figures or [p for p in range(min(len(lines[0]), 200)) if p != run.position]
        recipe.header = extent.header_over(grid, run, figures)
    _offer_ends(grid, recipe, run)
    body = Body(grid, recipe)
    others = [] if "date" in (recipe.columns or {}) or body.width > 3000 else _other_dates(body, run.position)
    if others:
        return _side_by_side(grid, recipe, context, [run.position, *others])
    recipe.offer(columns={"date": body.name(run.position)})
    return choose_figures(Body(grid, recipe), context, run.position)


def _other_dates(body: Body, first: int) -> list[int]:
    """Those of other tables beside the first: under the same header, and with figures after them."""
    return [
        position
        for position in range(first + 2, body.width - 1)
        if body.parts[position][-1] == body.parts[first][-1]
        and (days := filled(body.column(position, 5)))
        and all(map(extent.is_day if body.parts[first][-1] else extent.is_spelled_day, days))
        and body.holds_figures(position + 1)
    ]


def _side_by_side(grid: Grid, recipe: Recipe, context: Context, starts: list[int]) -> list[Recipe]:
    """Each has its own dates, and its name over it."""
    body = Body(grid, replace(recipe, header=(recipe.header or [])[-1:]))
    spans = list(zip(starts, [*starts[1:], body.width], strict=True))
    rows = ([filled(cells[start:end]) for start, end in spans] for _, cells in reversed(body.above))
    names = next((row for row in rows if all(row) and not extent.is_spelled_day(row[0][0])), None)
    recipes = []
    for place, (start, end) in enumerate(spans):
        own = deepcopy(body.recipe)
        own.offer(columns={"date": body.name(start)})
        own.ignore = [
            *(own.ignore or ()),
            *(body.name(p) for p in range(body.width) if not start <= p < end and body.labels[p]),
        ]
        last = max(number for number, cells in grid.rows if extent.is_day(cell_at(cells, start), recipe.dates))
        own.last_row = last if last < grid.rows[-1][0] else None
        stem = text_of(names[place][0]) if names else f"{context.stem} {place + 1}"
        recipes += choose_figures(Body(grid, own), replace(context, stem=stem), start)
    return recipes


def _offer_ends(grid: Grid, recipe: Recipe, run: extent.Run) -> None:
    """A row next to the run whose date has digits in it is a line with a slip, and is kept so that it is reported."""

    def is_slip(place: int, beside: int) -> bool:
        number, cells = grid.rows[place]
        text = text_of(cell_at(cells, run.position))
        is_next = abs(number - grid.rows[beside][0]) == 1 and number > max(recipe.header or [0])
        is_like = (sum(map(str.isdigit, text)) > 4 and len(text) < 12) or (
            text == "" and place > beside and sum(map(is_word, cells)) == sum(map(is_word, grid.rows[beside][1])) > 0
        )
        return is_next and is_like and any(map(is_number, present(cells)))

    start, end = run.start, run.end
    while start and is_slip(start - 1, start):
        start -= 1
    while end + 1 < len(grid.rows) and is_slip(end + 1, end):
        end += 1
    above = [cells for number, cells in grid.rows[:start] if number > max(recipe.header or [0])]
    if above and not (recipe.sections and all(len(filled(cells)) == 1 for cells in above)):
        recipe.offer(first_row=grid.rows[start][0])
    if end + 1 < len(grid.rows):
        recipe.offer(last_row=grid.rows[end][0])
