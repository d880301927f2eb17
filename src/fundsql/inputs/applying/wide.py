"""Tables with a figure in each cell. The rows are typed as a long table's are, and the header gives the other half
of each figure's key."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace

from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.applying.application import Application, Rows
from fundsql.inputs.applying.casting import type_fields
from fundsql.inputs.applying.cells import CellError, Field
from fundsql.inputs.applying.conventions import settle_marks, settle_order, settle_unit
from fundsql.inputs.opening.grid import present, unnested, unpivoted_numbers
from fundsql.inputs.proposing.body import PERCENT_SUFFIX, YEAR, bare, months_in, says_percent
from fundsql.parsing.numbers import has_percent_sign

_MOST_CELLS_JUDGED = 20_000
# The 100 of CHF per 100 JPY.
_QUOTED_UNITS = "coalesce(try_cast(regexp_extract(label, '[0-9]+') as double), 1)"


def read_wide(app: Application) -> tuple[Rows, Rows]:
    """The figures, and the rows that contain them."""
    recipe, table, fields = app.recipe, app.table, app.row_fields()
    id_name, figure = ("id", table.value) if table.value else ("security_id", recipe.figure or "weight")
    value = f"figures.value / {_QUOTED_UNITS}" if table.name == "exchange_rates" else "figures.value"
    try:
        labels, key = _header_keys(app, fields, id_name, figure)
    except CellError as problem:
        raise InputError(f"{app.grid.name}, in the header: {problem}") from None
    if not labels:
        raise InputError(
            f"{app.grid.name} has no columns of figures, as {recipe.layout} needs. Correct its layout or header."
        )
    typed = app.type_rows(fields, set(app.found.values()))
    app.look_for_odd_rows(typed, [f"{typed.values[name]} is null" for name in (id_name, "date") if name in fields])
    stored = app.scratch.store(Rows.of(typed.values, "t.row", f"{typed.source} where {typed.is_sound}").select)
    own = {name: f"lines.{name}" for name in fields if name in table.names and name != "currency"}
    # Stored, so that DuckDB knows its size and range, and each scan finds a figure's label by its position alone.
    label = unnested(labels.values()) + ("::date" if recipe.layout == "dates_across" else "")
    header = app.scratch.store(f"select {unnested(labels)}::integer as position, {label} as label")
    source = (
        f"({_figures(app, list(labels), figure)}) as figures inner join {stored} as lines "
        f"on figures.row = lines.source_row inner join {header} using (position)"
    )
    figures = Rows.of(own | key | app.constants() | {figure: value}, "lines.source_row", source)
    figures.positions, figures.cells = list(labels), len(labels) * app.fetch(f"select count(*) from {stored}")[0][0]
    figures.series = list(labels.values()) if recipe.layout == "dates_down" else []
    return figures, Rows(f"from {stored}", list(fields))


def _header_keys(
    app: Application, fields: dict[str, Field], id_name: str, figure: str
) -> tuple[dict[int, str], dict[str, str]]:
    """The label of each column of figures, and SQL for the columns that a label gives."""
    recipe, taken = app.recipe, app.ignored | set(app.found.values())
    free = [position for position in range(app.body.width) if position not in taken]
    if app.table.name == "exchange_rates":
        pairs = {app.body.find(header, "pairs"): pair for header, pair in recipe.pairs.items()}
        return pairs, {"currency": "label[:3]", "base": "label[-3:]"}
    if recipe.layout == "dates_down":
        return _series_names(app, free, figure), {id_name: "label"}
    if recipe.layout == "dates_across":
        return _dates(app), {"date": "label"}
    labels, fields["date"] = _months_on(app, free)
    day = "(lines.date + to_months(label::integer))::date"
    return labels, {"date": day if "day" in app.found else f"last_day({day})"}


def _figures(app: Application, positions: list[int], figure: str) -> str:
    body, grid = app.body, app.grid
    step = max(1, len(body.rows) * len(positions) // _MOST_CELLS_JUDGED)
    # Rows that were looked at because they fitted badly hold the evidence that the first rows lacked.
    seen = [cells for place, (number, cells) in enumerate(body.rows) if place % step == 0 or number in grid.looked_at]

    def field_of(own: list[int]) -> Field:
        sample = [cells[p] for cells in seen for p in own if p < len(cells) and cells[p] != ""]
        return Field(app.table[figure], app.recipe, body.label(own[0]), "cell", sample=sample)

    whole, selects = field_of(positions), []
    settle_marks([whole], grid.delimiter, app.place, body.rows)
    for (has_signs, is_headed), own in _by_unit(app, positions, whole).items():
        field = whole if own == positions else replace(field_of(own), mark=whole.mark)
        if field.column.type == "fraction":
            app.units.add(settle_unit(field, grid.name, has_signs=has_signs, is_headed_percent=is_headed))
        numbers = unpivoted_numbers(app.scratch, body.rows, own) if grid.is_whole else None
        cells, field.given = (numbers, "double") if numbers else grid.unpivoted(app.scratch, own, field.spell)
        is_filled = "cell <> ''" if field.given == "varchar" else "cell is not null"
        relation = f"(select * from {cells} where {_is_at(own)} and {app.in_body} and {is_filled})"
        with app.scratch.in_any_order():
            typed = type_fields(
                app.scratch, relation, {"value": field}, "position", app.place, is_stored=True, is_small=grid.is_whole
            )
        app.report(typed, "t.position")
        selects.append(f"select t.row, t.position, {typed.values['value']} as value from {typed.source}")
    return f"select * from ({' union all '.join(selects)}) where value is not null"


def _is_at(positions: list[int]) -> str:
    """A mask, since DuckDB cannot tell how many cells a line has, and in a join might hold them all in memory."""
    wanted, beyond = set(positions), max(positions) + 1
    mask = "".join("01"[position in wanted] for position in range(beyond + 1))
    return f"get_bit('{mask}'::bit, cast(least(position, {beyond}) as integer)) = 1"


def _by_unit(app: Application, positions: list[int], whole: Field) -> dict[tuple[bool, bool], list[int]]:
    """Each series has a unit of its own. The columns, by whether their cells have % signs and their headers do."""
    body, is_down = app.body, app.recipe.layout == "dates_down"
    if whole.column.type != "fraction":
        return {(False, False): positions}
    has_any = any(map(has_percent_sign, whole.sample))
    groups = defaultdict(list)
    for position in positions:
        cells = present(body.column(position)) if is_down and (has_any or len(positions) < 100) else []
        is_headed = (
            bool(PERCENT_SUFFIX.search(body.labels[position])) if is_down else says_percent(body.labels[position])
        )
        groups[any(map(has_percent_sign, cells)) if cells else has_any, is_headed].append(position)
    return groups


def _series_names(app: Application, free: list[int], figure: str) -> dict[int, str]:
    body, recipe, name = app.body, app.recipe, app.grid.name
    reader = Field(app.table.columns[0], recipe, "")
    texts = {position: text or _unheaded(app, position) for position, text in _headers(app, free, figure).items()}
    ids = {p: str(id_) for p, text in texts.items() if (id_ := reader.parse(PERCENT_SUFFIX.sub("", text)))}
    if recipe.id and len(ids) > 1:
        remedy = advise({"columns": {figure: body.name(min(ids))}}, when="To read one")
        raise InputError(f"{name} has {len(ids):,} series, so its id cannot be {recipe.id}. Remove id. {remedy}")
    first: dict[str, int] = {}
    if repeats := [position for position, id_ in ids.items() if first.setdefault(id_, position) != position]:
        id_ = ids[repeats[0]]
        remedy = advise({"ignore": [*recipe.ignore, *(p + 1 for p in repeats)]}, when="To keep the first of each")
        raise InputError(f"{name} has {[*ids.values()].count(id_)} columns named '{id_}'. Rename them. {remedy}")
    return dict.fromkeys(ids, recipe.id) if recipe.id else ids


def _headers(app: Application, free: list[int], figure: str) -> dict[int, str]:
    """In a header of two rows, one names the field and the other the series."""
    body = app.body
    texts = {position: body.labels[position] for position in free if not body.holds_only_words(position)}
    if not (field := app.recipe.columns.get(figure)):
        return texts
    chosen = [p for p in body.find_all(field) or [body.find(field, f"columns.{figure}")] if p in texts]
    return {
        p: " ".join(part for part in body.parts[p] if part and bare(part) != bare(field)) or texts[p] for p in chosen
    }


def _unheaded(app: Application, position: int) -> str:
    """Names a column without a header.

    Blank if it is not a series: an empty one, or the row numbers that pandas or R wrote.
    """
    cells = present(app.body.column(position))
    if cells and not app.recipe.header:
        return f"column {position + 1}"
    if cells and (position or not all(re.fullmatch(r"\d+(\.0)?", str(cell)) for cell in cells)):
        remedy = advise({"ignore": [*app.recipe.ignore, position + 1]}, when="To leave it out")
        raise InputError(f"{app.grid.name}, column {position + 1} has values but no header. Name its series. {remedy}")
    return ""


def _dates(app: Application) -> dict[int, str]:
    texts = {position: text for position, text in app.body.dates_across().items() if position not in app.ignored}
    field = Field(app.table["date"], app.recipe, "date", sample=[cell for cells in app.body.heads for cell in cells])
    settle_order(field, list(texts.values()), app.place)
    return {position: str(field.parse(text)) for position, text in texts.items()}


def _months_on(app: Application, free: list[int]) -> tuple[dict[int, str], Field]:
    """Each row has a date, and each column a number of months to go on from it."""
    texts = {position: PERCENT_SUFFIX.sub("", app.body.labels[position]) for position in free}
    if "month" in app.found:
        years = {p: str(12 * (int(text) - 2000)) for p, text in texts.items() if YEAR.fullmatch(text)}
        return years, app.date_field("'2000'", "month")
    if "year" not in app.found and not app.recipe.year:
        raise InputError(f"{app.grid.name} has days by months, and does not give their year. {advise({'year': 2024})}")
    pieces = ("year", "'01'") if "year" in app.found else (f"'{app.recipe.year}-01'", "day")
    months = {p: month for p, month in months_in(app.body.labels[:40], is_said=True).items() if p in texts}
    first = next(iter(months.values()), 1)
    if "year" in app.found and 1 in months.values() and first not in (1, 12) and not app.recipe.fiscal:
        remedy = advise({"fiscal": "ending"}, {"fiscal": "starting"})
        raise InputError(
            f"{app.grid.name}: each row spans two years. Is it labeled with the starting or the ending year? {remedy}"
        )
    return _steps(months, first, app.recipe.fiscal), app.date_field(*pieces)


def _steps(months: dict[int, int], first: int, fiscal: str | None) -> dict[int, str]:
    """How many months each column is after January of its row's year."""
    wrap, back = 12 * bool(fiscal), 12 * (fiscal == "ending" and first > 1)
    return {position: str(month - 1 + wrap * (month < first) - back) for position, month in months.items()}
