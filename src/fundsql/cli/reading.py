"""The commands that read results."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from fundsql import api
from fundsql.cli import flags
from fundsql.cli.exports import choose_format, export
from fundsql.cli.terminal import tell
from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.settings import FAMILIES
from fundsql.models.catalog import builtin_models
from fundsql.results.describing import describe as describe_model
from fundsql.results.prose import paragraph, plain
from fundsql.results.store import Store
from fundsql.results.warnings import touching_rows
from fundsql.results.writing import replacing

MOST_WARNINGS = 3


def show(
    view: Annotated[str | None, typer.Argument(metavar="[VIEW]")] = None,
    ids: Annotated[list[str] | None, typer.Option("--id", metavar="ID", help="Only this id. Repeat for more.")] = None,
    where: Annotated[str | None, typer.Option("--where", metavar="SQL", help="Only rows that meet this.")] = None,
    limit: Annotated[int | None, typer.Option("--limit", metavar="N", help="At most this many rows.")] = None,
    format_: flags.Format = None,
    output: flags.Output = None,
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
) -> None:
    """Print or export a view. Without one, list the views."""
    format_ = choose_format(format_, output)
    store = Store(warehouse, schema)
    with store.reading() as engine:
        if view is None:
            _list_views(store)
            return
        model = store.model(view)
        select = store.view_sql(view, ids or (), where, limit)
        currency = store.last_run.settings.get("currency")
        export(engine, select, format_, output, model, is_limited=limit is not None, currency=currency)
        if warnings := touching_rows(store, model, select, MOST_WARNINGS):
            tell("\n".join(["\nWarnings on these rows:", *(paragraph(line, "    ", "  - ") for line in warnings)]))
        if skip_reason := store.last_run.families.get(model.family):
            tell(paragraph(f"{view} is empty because {model.family} was skipped: {skip_reason}."))


def _list_views(store: Store) -> None:
    models = [store.model(view) for view in store.last_run.manifest.views]
    for family in dict.fromkeys([*FAMILIES, *(model.family for model in models)]):
        skip_reason = store.last_run.families.get(family)
        print(paragraph(f"{family} (empty: {skip_reason})" if skip_reason else family, "    ", ""))
        for model in sorted((model for model in models if model.family == family), key=lambda model: model.name):
            print(paragraph(model.description.partition(". ")[0].rstrip(".") or "-", " " * 27, f"  {model.name:24} "))


def query(
    sql: Annotated[str, typer.Argument(metavar="SQL")],
    format_: flags.Format = None,
    output: flags.Output = None,
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
) -> None:
    """Run read-only SQL on the results."""
    format_ = choose_format(format_, output)
    with Store(warehouse, schema).reading() as engine:
        export(engine, sql, format_, output)


def explain(
    fund: Annotated[str, typer.Argument(metavar="FUND")],
    other: Annotated[str | None, typer.Argument(metavar="[OTHER]", help="A second fund to compare it with.")] = None,
    as_of: Annotated[
        str | None,
        typer.Option("--as-of", metavar="MONTH", help="The rating month, such as 2024-12. Default: the latest."),
    ] = None,
    estimate: Annotated[bool, typer.Option("--estimate", help="Add an estimate for a young fund.")] = False,
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
) -> None:
    """Say how a fund did, why this rating and what would change it; or what a mix holds and costs."""
    print(api.open(warehouse, schema=schema).explain(fund, other, as_of=as_of, estimate=estimate))


def report(
    ids: Annotated[list[str] | None, typer.Argument(metavar="[ID...]", help="Without any, a league table.")] = None,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="The page.")] = Path("report.html"),
    title: Annotated[str | None, typer.Option("--title", metavar="TEXT", help="Your own line at the top.")] = None,
    closing: Annotated[str | None, typer.Option("--closing", metavar="TEXT", help="Your own text at the end.")] = None,
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
) -> None:
    """Write a self-contained HTML report."""
    if output.suffix.lower() not in (".html", ".htm", ""):
        raise UsageError(f"-o {output} must end in .html. For a PDF, print the report from a browser.")
    api.open(warehouse, schema=schema).report(*(ids or ()), output=output, title=title, closing=closing)
    tell(f"Wrote {plain(output.absolute())}")


def plot(
    chart: Annotated[
        str,
        typer.Argument(
            metavar="CHART",
            help="growth, years, drawdown, regression, stars, steps, bell, allocation, zone, attribution or effects.",
        ),
    ],
    ids: Annotated[list[str], typer.Argument(metavar="ID...")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="FILE", help="Ending in .svg or .png.")],
    date: Annotated[str | None, typer.Option("--date", metavar="DAY", help="The latest holdings by this day.")] = None,
    grid: Annotated[int, typer.Option("--grid", help="25 or 9 squares, for a zone.")] = 25,
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
) -> None:
    """Draw one chart as SVG or PNG."""
    if output.suffix.lower() not in (".svg", ".png"):
        raise UsageError(f"-o {output} must end in .svg or .png.")
    figure = api.open(warehouse, schema=schema).plot(chart, *ids, date=date, grid=grid)
    with replacing(output) as draft:
        figure.savefig(draft, dpi=160)
    tell(f"Wrote {plain(output.absolute())}")


def describe(
    view: Annotated[str, typer.Argument(metavar="VIEW")],
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
) -> None:
    """Print a view's grain, columns and lineage."""
    models = builtin_models()
    if view in models and models[view].is_result:
        print(describe_model(models[view]))
    elif warehouse == api.DEFAULT_WAREHOUSE and not Path(warehouse).exists():
        raise UsageError(unknown("view", view, [model.name for model in models.values() if model.is_result]))
    else:
        print(api.open(warehouse, schema=schema).describe(view))
