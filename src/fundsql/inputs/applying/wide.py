"""Tables with a figure in each cell. The rows are typed as a long table's are, and the header gives the other half
of each figure's key."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import replace

from fundsql.contract.dates import is_date, month_named
from fundsql.contract.errors import InputError
from fundsql.contract.text import Cell
from fundsql.inputs.applying.application import MOST_ODD_ROWS, Application
from fundsql.inputs.applying.casting import type_fields, unnested
from fundsql.inputs.applying.cells import CellError, Field
from fundsql.inputs.applying.conventions import settle_marks, settle_order, settle_unit
from fundsql.inputs.body import PERCENT_SUFFIX, bare, says_percent
from fundsql.inputs.numbers import has_percent_sign, is_missing
from fundsql.inputs.reading import advise

# Return 2024-01 USD, or Return 2024-01-01 to 2024-01-31.
_MONTH_IN_HEADER = re.compile(r"(\D*?)(?:(\d{4}-\d\d)-01 to (?=\2))?(\d{4}-\d\d(?:-\d\d)?)(\D*)")
_MAY_HOLD_DATE = re.compile(r"(?!-|0[.,]).*\d")
YEAR = re.compile(r"(18|19|20|21)\d\d")
_MOST_CELLS_JUDGED = 20_000


def dates_in(header: list[str], order: str | None) -> dict[int, str]:
    """Those worded like most: Fund Size 2024-01 is no month among Return 2024-01 and Return 2024-02."""
    found = {}
    for position, text in enumerate(header):
        if not _MAY_HOLD_DATE.match(text):
            continue
        if is_date(text, order):
            found[position] = ("", text)
        elif worded := _MONTH_IN_HEADER.fullmatch(text):
            found[position] = (f"{worded[1]}|{worded[4]}", worded[3])
    counts = Counter(wording for wording, _ in found.values())
    most = max(counts.values(), default=0)
    return {position: day for position, (wording, day) in found.items() if counts[wording] == most or not wording}


def read_wide(app: Application) -> tuple[str, list[str], str, list[str]]:
    """A select of typed figures with its columns, and the same for the rows."""
    recipe, table = app.recipe, app.table
    id_name, figure = ("id", table.value) if table.value else ("security_id", recipe.figure or "weight")
    fields = app.row_fields()
    taken = app.ignored | set(app.found.values())
    free = [position for position in range(app.body.width) if position not in taken]
    if recipe.layout == "dates_down":
        labels, key = _series_names(app, free, figure), {id_name: "labels.label"}
    elif recipe.layout == "dates_across":
        labels, key = _dates(app), {"date": "cast(labels.label as date)"}
    else:
        labels, fields["date"] = _months_on(app, free)
        day = "cast(lines.date + to_months(cast(labels.label as integer)) as date)"
        key = {"date": day if "day" in app.found else f"last_day({day})"}
    if not labels:
        raise InputError(
            f"{app.grid.name} has no columns of figures, as {recipe.layout} needs. Correct its layout or header."
        )
    app.found |= {f"figure {position}": position for position in labels}
    rows = app.type_rows(list(fields.values()), sorted(p for name, p in app.found.items() if " " not in name))
    app.report(rows)
    listed = "".join(f"{sql} as {name}, " for name, sql in zip(fields, rows.values, strict=True))
    lines = app.scratch.store(f"select {listed}t.row as source_row, misfit from {rows.source} where {rows.is_sound}")
    if not app.grid.is_whole:
        lacks = " or ".join(["misfit > 0", *(f"{name} is null" for name in fields if name in (id_name, "date"))])
        odd = f"select source_row from {lines} where {lacks} order by misfit desc, source_row limit {MOST_ODD_ROWS}"
        app.odd_rows += [number for (number,) in app.scratch.sql.execute(odd).fetchall()]
    values = (
        {name: f"lines.{name}" for name in fields if name in table.names and name != "currency"} | key | app.constants()
    )
    named = (
        f"select cast({unnested([*map(str, labels)])} as integer) as position, {unnested([*labels.values()])} as label"
    )
    joined = ", ".join(f"{sql} as {name}" for name, sql in values.items())
    select = (
        f"select {joined}, figures.value as {figure}, lines.source_row from ({_figures(app, labels, figure)}) as figures "
        f"inner join {lines} as lines on figures.row = lines.source_row inner join ({named}) as labels using (position)"
    )
    app.series = list(labels.values()) if recipe.layout == "dates_down" else []
    app.cells = len(labels) * app.scratch.sql.execute(f"select count(*) from {lines}").fetchall()[0][0]
    return select, [*values, figure], f"from {lines}", list(fields)


def _figures(app: Application, labels: dict[int, str], figure: str) -> str:
    """Each column has a unit of its own, so those that share one are typed together."""
    body, is_down = app.body, app.recipe.layout == "dates_down"
    step = max(1, len(body.rows) * len(labels) // _MOST_CELLS_JUDGED)
    seen = [cells for _, cells in body.rows[::step]]
    # Rows that were looked at because they fitted badly hold the evidence that the first rows lacked.
    seen += [cells for number, cells in body.rows if number in app.grid.looked_at]
    samples = {p: [c[p] for c in seen if p < len(c) and c[p] != ""] for p in labels}
    whole = Field(
        app.table[figure], app.recipe, "", "cell", sample=[cell for cells in samples.values() for cell in cells]
    )
    whole.label = body.label(min(labels))
    settle_marks([whole], app.grid.delimiter, app.place)
    groups: dict[tuple[bool, bool], list[int]] = defaultdict(list)
    signed = (
        any(has_percent_sign(cell) for _, cells in body.rows for cell in cells)
        if app.grid.is_whole
        else any(map(has_percent_sign, whole.sample))
    )
    for position, cells in samples.items():
        if signed and app.grid.is_whole:
            cells = [c for c in body.column(position) if not is_missing(c)]
        is_headed = PERCENT_SUFFIX.search(body.labels[position]) if is_down else says_percent(body.labels[position])
        has_signs = signed and (not is_down or not cells or any(map(has_percent_sign, cells)))
        groups[(has_signs, bool(is_headed)) if whole.column.type == "fraction" else (False, False)].append(position)
    selects = []
    for (has_signs, is_headed), positions in groups.items():
        sample: list[Cell] = ["1%"] * has_signs + [cell for p in positions for cell in samples[p]]
        field = replace(whole, label=body.label(positions[0]), sample=sample)
        if field.column.type == "fraction":
            settle_unit(field, app.grid.name, is_headed_percent=is_headed)
            app.units.add(field.unit)
        cells_sql, field.given = app.grid.unpivoted(app.scratch, positions, field.spell)
        is_run = positions[-1] - positions[0] + 1 == len(positions)
        wanted = (
            f"between {positions[0]} and {positions[-1]}"
            if is_run
            else f"in (select unnest(cast('{positions}' as integer[])))"
        )
        is_filled = "cell <> ''" if field.given == "varchar" else "cell is not null"
        relation = f"(select * from {cells_sql} where position {wanted} and {app.in_body} and {is_filled})"
        typed = type_fields(
            app.scratch, relation, [field], "row, position", app.place, is_stored=True, is_small=app.grid.is_whole
        )
        app.report(typed, "t.position")
        selects.append(f"select t.row, t.position, {typed.values[0]} as value from {typed.source}")
    return f"select * from ({' union all '.join(selects)}) where value is not null"


def _series_names(app: Application, free: list[int], figure: str) -> dict[int, str]:
    body, recipe, name = app.body, app.recipe, app.grid.name
    field = (recipe.columns or {}).get(figure)
    if field:
        # In a header of two rows, one names the field and the other the series.
        free = [p for p in body.find_all(field) or [body.find(field, f"columns.{figure}")] if p in free]
    texts = {
        p: " ".join(part for part in body.parts[p] if part and bare(part) != bare(field)) or body.labels[p]
        if field
        else body.labels[p]
        for p in free
        if p < body.width and not body.holds_only_words(p)
    }
    for position in [position for position, text in texts.items() if not text]:
        cells = [cell for cell in body.column(position) if not is_missing(cell)]
        if not recipe.header and cells:
            texts[position] = f"column {position + 1}"
        # Row numbers that pandas or R wrote need no header.
        elif cells and not (position == 0 and all(re.fullmatch(r"\d+(\.0)?", str(cell)) for cell in cells)):
            remedy = f"Name its series. {advise({'ignore': [position + 1]}, when='To leave it out')}"
            raise InputError(f"{name}, column {position + 1} has values but no header. {remedy}")
    reader = Field(app.table.columns[0], recipe, "")
    try:
        ids = {p: str(id_) for p, text in texts.items() if (id_ := reader.parse(PERCENT_SUFFIX.sub("", text)))}
    except CellError as problem:
        raise InputError(f"{name}, in the header: {problem}") from None
    if recipe.id and len(ids) > 1:
        remedy = advise({"columns": {figure: body.name(min(ids))}})
        raise InputError(
            f"{name} has {len(ids):,} series, so its id cannot be {recipe.id}. Remove id, or name one. {remedy}"
        )
    for id_, count in Counter(ids.values()).items():
        if count > 1:
            later = [p + 1 for p, own in ids.items() if own == id_][1:]
            raise InputError(
                f"{name} has {count} columns named '{id_}'. Rename them, or keep the first. {advise({'ignore': later})}"
            )
    return dict.fromkeys(ids, recipe.id) if recipe.id else ids


def _dates(app: Application) -> dict[int, str]:
    rows = [
        dates_in([parts[level] for parts in app.body.parts], app.recipe.dates)
        for level in range(len(app.body.parts[0]))
    ]
    texts = {p: text for p, text in max(reversed(rows), key=len).items() if p not in app.ignored}
    field = Field(app.table["date"], app.recipe, "date", sample=app.body.heads[0] if app.body.heads else [])
    settle_order(field, list(texts.values()), app.place)
    try:
        return {position: str(field.parse(text)) for position, text in texts.items()}
    except CellError as problem:
        raise InputError(f"{app.grid.name}, in the header: {problem}") from None


def _months_on(app: Application, free: list[int]) -> tuple[dict[int, str], Field]:
    """Each row has a date, and each column a number of months to go on from it."""
    texts = {position: PERCENT_SUFFIX.sub("", app.body.labels[position]) for position in free}
    if "month" not in app.found:
        if "year" not in app.found and not app.recipe.year:
            raise InputError(
                f"{app.grid.name} has days by months, and does not give their year. {advise({'year': 2024})}"
            )
        pieces = ("year", "'01'") if "year" in app.found else (f"'{app.recipe.year}-01'", "day")
        months = {p: month_named(text) or (int(text) if text.isdecimal() else 0) for p, text in texts.items()}
        return {p: str(month - 1) for p, month in months.items() if 1 <= month <= 12}, app.date_field(*pieces)
    years = {p: str(12 * (int(text) - 2000)) for p, text in texts.items() if YEAR.fullmatch(text)}
    return years, app.date_field("'2000'", "month")
