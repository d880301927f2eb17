"""Prints and exports views and queries."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

from fundsql.cli.exports import export, write_rows
from fundsql.cli.tables import as_cards, as_table, terminal_width
from fundsql.cli.terminal import tell
from fundsql.contract.errors import WarehouseError
from fundsql.contract.families import FAMILIES
from fundsql.engines.base import Engine, Rows
from fundsql.models.model import USER_FAMILY, Model
from fundsql.results import factsheet
from fundsql.results.choice import Choice
from fundsql.results.finding import names_of
from fundsql.results.prose import paragraph
from fundsql.results.store import Store
from fundsql.results.warnings import touching, touching_rows

MOST_WARNINGS = 3
# Without these columns, a fund's rows for several dates look like several funds that are all current.
_DATES = ("as_of", "date")


def show_view(store: Store, view: str, choice: Choice, format_: str, output: Path | None) -> None:
    with store.reading() as engine:
        model = store.model(view)
        select = store.view_sql(view, choice)
        draw = partial(_view_table, store, model, choice)
        export(engine, select, format_, output, model, is_limited=choice.limit is not None, draw=draw)
        try:
            whole_rows = store.view_sql(view, replace(choice, columns=None)) if choice.columns else select
            _tell_of_hidden_dates(engine, model, choice, whole_rows)
            _tell_warnings(touching_rows(store, model, whole_rows, MOST_WARNINGS))
        except WarehouseError as problem:
            # A role may be granted one view alone. Its rows are already written.
            tell(paragraph(f"Any warnings on these rows are not shown, as they could not be read. {problem}"))
        if skip_reason := store.last_run.families.get(model.family):
            tell(paragraph(f"{view} is empty because {model.family} was skipped: {skip_reason}."))


def show_statistics(store: Store, function: Model, rows: Rows, format_: str, output: Path | None) -> None:
    types = {column.name: column.type for column in function.columns}
    found = rows.as_dicts()
    ids = {row["id"] for row in found}

    def draw(shown: Rows) -> str:
        if len(ids) == len(found) and (cards := as_cards(shown, types)):
            return cards
        return as_table(shown, types, function.listed("show"))

    write_rows(rows, format_, output, function, is_limited=len(ids) == 1, draw=draw)
    indexes = {row["index_id"] for row in found if row["index_id"]}
    _tell_warnings(touching(store, ids | indexes, [function.family], MOST_WARNINGS))


def _dates_of(view: Model) -> list[str]:
    return [name for name in view.listed("grain") if name in _DATES and view.family != USER_FAMILY]


def _tell_of_hidden_dates(engine: Engine, view: Model, choice: Choice, select: str) -> None:
    if not choice.columns:
        return
    for name in set(_dates_of(view)) - set(choice.chosen([column.name for column in view.columns])):
        span = f"select min(shown.{name}), max(shown.{name}) from ({select}\n) as shown"
        [(first, last)] = engine.fetch_native(span).values
        if first != last:
            remedy = f"Add {name} to --columns, or keep the latest by adding {name} = '{last}' to --where."
            tell("\n" + paragraph(f"These rows are for several dates, from {first} to {last}. {remedy}"))


def _tell_warnings(warnings: list[str]) -> None:
    if warnings:
        tell("\n".join(["\nWarnings on these rows:", *(paragraph(line, "    ", "  - ") for line in warnings)]))


def _view_table(store: Store, view: Model, choice: Choice, rows: Rows) -> str:
    types = {column.name: column.type for column in view.columns}
    if choice.columns:
        return as_table(rows, types)
    if view.family != USER_FAMILY and view.name in factsheet.VIEWS and rows.values and not choice.sort:
        return "\n".join(
            factsheet.factsheet(rows.as_dicts(), terminal_width(), store.last_run.settings.get("currency"))
        )
    wanted = view.listed("show") or rows.columns
    sorted_by = [column for column, _ in choice.order(rows.columns)]
    named = rows if view.family == USER_FAMILY else _with_names(store, rows)
    return as_table(named, types, [*wanted[:1], *_dates_of(view), *sorted_by, *wanted[1:], "name"])


def _with_names(store: Store, rows: Rows) -> Rows:
    """With a last column of names, if the rows are of funds and have none."""
    if rows.columns[0] not in ("id", "fund_id") or "name" in rows.columns:
        return rows
    try:
        names = names_of(store, (row[0] for row in rows.values))
    except WarehouseError:
        return rows
    return Rows([*rows.columns, "name"], [(*row, names.get(row[0])) for row in rows.values]) if names else rows


def list_views(store: Store) -> None:
    manifest = store.last_run.manifest
    models = [store.described(name) for name in (*manifest.views, *manifest.functions)]
    for family in dict.fromkeys([*FAMILIES, *(model.family for model in models)]):
        skip_reason = store.last_run.families.get(family)
        print(paragraph(f"{family} (empty: {skip_reason})" if skip_reason else family, "    ", ""))
        for model in sorted((model for model in models if model.family == family), key=lambda model: model.name):
            label = f"{model.name}()" if model.is_function else model.name
            print(paragraph(model.description.partition(". ")[0].rstrip(".") or "-", " " * 27, f"  {label:24} "))
