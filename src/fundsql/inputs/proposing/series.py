"""Proposes recipes for returns, prices and rates, whose bodies are known by their dates."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import replace

from fundsql.contract.dates import month_named
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.contract.text import text_of
from fundsql.inputs.applying.wide import YEAR, dates_in
from fundsql.inputs.body import PERCENT_SUFFIX, Body, is_unit_row, is_word
from fundsql.inputs.numbers import is_missing, is_number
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


def _header_rows(grid: Grid, recipe: Recipe) -> list[tuple[int, list[str], list[list[object]]]]:
    """Each row that may be the header, as text, with the rows under it."""
    return [
        (number, [spell(cell) for cell in cells], [below for _, below in grid.rows[place + 1 : place + 5]])
        for place, (number, cells) in enumerate(grid.rows[: None if recipe.header else HEADER_SEARCH_ROWS])
        if (number in recipe.header if recipe.header is not None else place == 0 or grid.rows[0][0])
        and place + 1 < len(grid.rows)
        and (recipe.header or place < 3 or len(cells) < 3000)
    ]


def _years_by_months(grid: Grid, recipe: Recipe, context: Context) -> bool:
    """A factsheet's grid: a year in each row and the months across, or the other way round."""
    for number, header, below in _header_rows(grid, recipe):
        months = [p for p, text in enumerate(header[:40]) if month_named(PERCENT_SUFFIX.sub("", text))]
        years = [p for p, text in enumerate(header[:200]) if YEAR.fullmatch(text)]
        if len(months) == 12 or (recipe.layout and "month" not in (recipe.columns or {}) and not years):
            piece, labels, is_piece = "year", months or [len(header)], YEAR.fullmatch
        elif years and (len(below) > 3 or recipe.layout):
            piece, labels, is_piece = "month", years, month_named  # type: ignore[assignment]
        else:
            continue
        position = next((p for p in range(min(labels)) if is_piece(text_of(cell_at(below[0], p)))), None)
        if position is None and piece not in (recipe.columns or {}):
            continue
        recipe.offer(layout="years_by_months", header=[number])
        body = Body(grid, recipe)
        recipe.offer(columns={piece: body.name(position or 0)})
        position = body.find((recipe.columns or {})[piece], f"columns.{piece}")
        others = ["" if p == position or p >= min(labels) else text for p, text in enumerate(header)]
        worded = (p for p in range(min(labels)) if p != position and is_word(cell_at(below[0], p)))
        id_column = match_headers(TABLES["returns"], others).found.get("id", next(worded, None))
        if id_column is not None and not recipe.id:
            recipe.offer(columns={"id": body.name(id_column)})
        elif "id" not in (recipe.columns or {}) and "id" not in (recipe.sections or ()):
            recipe.offer(id=context.stem)
        lines = [n for n, cells in body.rows if is_piece(text_of(cell_at(cells, position)))]
        if lines and lines[-1] < body.rows[-1][0]:
            recipe.offer(last_row=lines[-1])
        recipe.offer(table=recipe.table or table_of_series(body, labels, context))
        return True
    return False


def _dates_across(grid: Grid, recipe: Recipe, context: Context) -> bool:
    rows = _header_rows(grid, recipe)
    for place, (number, header, below) in enumerate(rows):
        if not any(map(str.isdigit, "".join(header[:60]))):
            continue
        dates = dates_in(header[:400], recipe.dates)
        has_labels = (
            len(below) > 1 and extent.is_header(below[0]) and not any(is_number(cell_at(below[0], p)) for p in dates)
        )
        lines = below[has_labels or is_unit_row(below[0]) :]
        if not recipe.layout and not _is_across(header, dates, lines, recipe.dates):
            continue
        if not dates or (
            recipe.layout and not recipe.header and not any(is_number(cell_at(c, p)) for c in lines for p in dates)
        ):
            continue
        labelled = [rows[place + 1][0]] if len(lines) < len(below) and place + 1 < len(rows) else []
        recipe.offer(layout="dates_across", header=[number, *labelled])
        body = Body(grid, recipe)
        recipe.offer(table=recipe.table or table_of_series(body, list(dates), context))
        _offer_row_columns(body, dates_in(header, recipe.dates))
        recipe.offer(
            last_row=extent.last_line(body, lambda cells: any(is_number(cell_at(cells, p)) for p in dates), list(dates))
        )
        return True
    return False


def _is_across(header: list[str], dates: dict[int, str], lines: list[list[object]], order: str | None) -> bool:
    if not dates or min(dates) == 0 or not lines or 2 * (len(filled(header)) + 1) <= len(filled(lines[0])):
        return False
    first = lines[0]
    cells = [cell_at(line, p) for line in lines for p in dates]
    figures = [cell for cell in cells if not is_missing(cell)]
    if (
        not figures
        or 2 * sum(map(is_number, figures)) < len(figures)
        or (len(dates) == 1 and not len(header) == len(first) > 2)
    ):
        return False
    # A row of a table with dates down may have figures that pass for dates, and so may its header, if ids are numbers.
    if any(
        extent.is_spelled_day(cell, order)
        for cell in first[: min(dates)]
        if extent.names_a_date(header[first.index(cell)]) or first.index(cell) == 0
    ):
        return False
    if all(is_number(text) for text in dates.values()):
        texts = list(dates.values())
        is_numbered_row = extent.is_day(first[0]) and (len(text_of(first[0])) > 5 or extent.names_a_date(header[0]))
        in_order = texts in (sorted(set(texts)), sorted(set(texts), reverse=True)) and all(map(str.isdecimal, texts))
        return in_order and not is_numbered_row and not any(is_number(text) for text in header[: min(dates)])
    return len(dates) > 1 or not any(map(is_number, filled(header)))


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
            recipe.offer(
                last_row=extent.last_line(
                    body, lambda cells, p=match.found["year"]: is_number(cell_at(cells, p)), [match.found["year"]]
                )
            )  # type: ignore[misc]
            return choose_figures(Body(grid, recipe), context, None)
        if match and "date" in (recipe.columns or {}):
            position = match.found["date"]
            recipe.offer(header=None if (recipe.columns or {})["date"].isdecimal() else body.recipe.header)
            break
    run = extent.dated_run(grid, recipe, position)
    if run is None:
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
    starts = [
        p for p in range(body.width)
        if p == run.position or (p > run.position + 1 and len(body.labels) < 3000 and "date" not in (recipe.columns or {}) and _is_date_column(body, p, run.position))
    ]  # fmt: skip
    recipes = []
    for start, end in zip(starts, [*starts[1:], body.width], strict=True):
        own = deepcopy(recipe) if len(starts) > 1 else recipe
        own.offer(columns={"date": body.name(start)})
        if len(starts) > 1:
            own.ignore = [
                *(own.ignore or ()),
                *(body.name(p) for p in range(body.width) if not start <= p < end and body.labels[p]),
            ]
            own.last_row = recipe.last_row and max(
                n for n, cells in grid.rows if extent.is_day(cell_at(cells, start), recipe.dates)
            )
        recipes += choose_figures(
            Body(grid, own),
            replace(context, stem=_name_over(body, start, end) or context.stem) if len(starts) > 1 else context,
            start,
        )
    return recipes


def _is_date_column(body: Body, position: int, first: int) -> bool:
    """That of another table beside the first, with the same header and figures after it."""
    is_alike = body.parts[position][-1] == body.parts[first][-1] and position + 1 < body.width
    return (
        is_alike
        and any(extent.is_spelled_day(cell) for cell in body.column(position, 5))
        and body.holds_figures(position + 1)
    )


def _name_over(body: Body, start: int, end: int) -> str | None:
    rows = [*(cells for _, cells in body.above), *body.heads[:-1]]
    return next(
        (text_of(c) for cells in reversed(rows) for c in cells[start:end] if is_word(c) and not extent.is_day(c)), None
    )


def _offer_ends(grid: Grid, recipe: Recipe, run: extent.Run) -> None:
    """A row next to the run whose date has digits in it is a line with a slip, and is kept so that it is reported."""

    def is_slip(place: int, beside: int) -> bool:
        number, cells = grid.rows[place]
        text = text_of(cell_at(cells, run.position))
        is_next = abs(number - grid.rows[beside][0]) == 1 and number > max(recipe.header or [0])
        is_like = (
            (sum(map(str.isdigit, text)) > 4
            and len(text) < 12)
            or (
                text == ""
                and place > beside
                and sum(map(is_word, cells)) == sum(map(is_word, grid.rows[beside][1])) > 0
            )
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
