"""The commands that read results. Each imports the engine only when it runs, so that --help is quick."""

from __future__ import annotations

import warnings
from pathlib import Path
from typing import Any

import click

import fundsql
from fundsql.cli import flags
from fundsql.cli.flags import flag
from fundsql.cli.terminal import tell
from fundsql.contract.errors import UsageError, WarehouseError, unknown
from fundsql.contract.settings import DEFAULT_WAREHOUSE
from fundsql.results.prose import paragraph, plain
from fundsql.results.writing import replacing


@click.argument("view", metavar="[VIEW]", required=False)
@flag("--id ids", "ID", "Only this id. The flag can be repeated.", multiple=True)
@flag("--where", "SQL", "Only rows that meet this SQL condition.")
@flag("--limit", "N", "At most this many rows.", type=int)
@flag("--sort", "COLUMNS", 'The order of the rows, such as "stars desc, name".')
@flag("--columns", "COLUMNS", "Only these columns, such as name,stars.")
@flags.exporting
@flags.location
def show(
    view: str | None, format_: str | None, output: Path | None, warehouse: str, schema: str | None, **choice: Any
) -> None:
    """Print or export a view. Without one, list the views."""
    from fundsql.cli.exports import choose_format
    from fundsql.cli.showing import list_views, show_view
    from fundsql.results.choice import Choice
    from fundsql.results.store import Store

    format_ = choose_format(format_, output)
    store = Store(warehouse, schema)
    with store.reading():
        if view is None:
            list_views(store)
        else:
            show_view(store, view, Choice(**choice), format_, output)


@click.argument("ids", metavar="[ID...]", nargs=-1, help="Ids or names. Default: all.")
@flag("--from start", "DAY", "The start of the period, as a day, a month or a year. Default: each series' inception.")
@flag("--to end", "DAY", "The end of the period, as a day, a month or a year. Default: the run's as-of month.")
@flag(
    "--index",
    "ID",
    "The benchmark: any series, or category for the category average. Default: each fund's own benchmark.",
)
@flag("--rolling", "MONTHS", "Give one row for each rolling window of this many months.")
@flags.exporting
@flags.location
def stats(
    ids: tuple[str, ...],
    start: str | None,
    end: str | None,
    index: str | None,
    rolling: str | None,
    format_: str | None,
    output: Path | None,
    warehouse: str,
    schema: str | None,
) -> None:
    """Print or export returns, risk and MPT statistics for any period, without a rebuild."""
    from fundsql.cli.exports import choose_format
    from fundsql.cli.showing import show_statistics
    from fundsql.results.statistics import statistics
    from fundsql.results.store import Store

    format_ = choose_format(format_, output)
    store = Store(warehouse, schema)
    with store.reading():
        show_statistics(store, *statistics(store, ids, start, end, index, rolling), format_, output)


@click.argument("sql")
@flags.exporting
@flags.location
def query(sql: str, format_: str | None, output: Path | None, warehouse: str, schema: str | None) -> None:
    """Run read-only SQL on the results."""
    from fundsql.cli.exports import choose_format, export
    from fundsql.results.store import Store

    format_ = choose_format(format_, output)
    with Store(warehouse, schema).reading() as engine:
        export(engine, sql, format_, output)


@click.argument("fund")
@click.argument("other", metavar="[OTHER]", required=False, help="A second fund to compare it with.")
@flag("--as-of", "MONTH", "The rating month, such as 2024-12. Default: the latest.")
@flag("--estimate", None, "Add an estimated rating for a fund that is too new to be rated.")
@flags.location
def explain(
    fund: str, other: str | None, as_of: str | None, estimate: bool, warehouse: str, schema: str | None
) -> None:
    """Explain a fund's performance and rating, a mix's holdings, or a portfolio's attribution."""
    from fundsql.results.explain import explain as explained
    from fundsql.results.store import Store

    store = Store(warehouse, schema)
    with store.reading():
        print(explained(store, fund, other, as_of, estimate))


@click.argument(
    "ids",
    metavar="[ID...]",
    nargs=-1,
    help="One id gives a report on it, several give a comparison, and two mixes give a proposal. "
    "With no id, the report is a league table.",
)
@flags.output("The file to write: .html, .pdf or .xlsx. Default: report.html.", default="report.html")
@flag("--from from_date", "DAY", "The start of the period, as a day, a month or a year.")
@flag("--to to_date", "DAY", "The end of the period, as a day, a month or a year.")
@flag("--as-of", "MONTH", "End at this rating month. Default: the latest.")
@flag("--sections", "NAMES", "Only these sections, such as overview,performance,attribution.", multiple=True)
@flag("--scorecard", None, "The monitoring report: each fund against the criteria.")
@flag("--title", "TEXT", "Your own line at the top.")
@flag("--closing", "TEXT", "Your own text at the end.")
@flags.location
def report(
    ids: tuple[str, ...], output: Path, sections: tuple[str, ...], warehouse: str, schema: str | None, **chosen: Any
) -> None:
    """Write a report as a self-contained HTML page, a PDF or a workbook."""
    from fundsql.report.choices import ReportNote

    if output.suffix.lower() not in (".html", ".htm", ".pdf", ".xlsx", ""):
        raise UsageError(f"-o {output} must end in .html, .pdf or .xlsx.")
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", ReportNote)
        fundsql.open(warehouse, schema=schema).report(*ids, output=output, sections=sections or None, **chosen)
    for note in dict.fromkeys(str(note.message) for note in notes if note.category is ReportNote):
        tell(paragraph(note))
    tell(f"Wrote {plain(output.absolute())}")


@click.argument(
    "chart",
    help="growth, years, drawdown, rolling, rolling_rank, regression, loadings, style_weights, account, "
    "stars, steps, bell, risk_return, allocation, zone, attribution, effects or cumulative.",
)
@click.argument("ids", metavar="ID...", nargs=-1, required=True)
@flags.output("The file to write: .svg or .png.", required=True)
@flag("--date", "DAY", "Use the latest holdings on or before this day.")
@flag("--grid", "N", "The number of squares in a zone chart: 25 (the default) or 9.", default=25)
@flags.location
def plot(
    chart: str, ids: tuple[str, ...], output: Path, date: str | None, grid: int, warehouse: str, schema: str | None
) -> None:
    """Draw one chart as SVG or PNG."""
    if output.suffix.lower() not in (".svg", ".png"):
        raise UsageError(f"-o {output} must end in .svg or .png.")
    figure = fundsql.open(warehouse, schema=schema).plot(chart, *ids, date=date, grid=grid)
    with replacing(output) as draft:
        figure.savefig(draft, dpi=160)
    tell(f"Wrote {plain(output.absolute())}")


@click.argument("view")
@flags.location
def describe(view: str, warehouse: str, schema: str | None) -> None:
    """Print a view's or a function's grain, columns and lineage in the last run."""
    from fundsql.models.catalog import builtin_models
    from fundsql.results.describing import describe as describe_model

    ours = {name: model for name, model in builtin_models().items() if model.is_public}
    if warehouse != DEFAULT_WAREHOUSE or Path(warehouse).exists():
        try:
            results = fundsql.open(warehouse, schema=schema)
            if view in (*results.views, *results.functions) or view not in ours:
                print(results.describe(view))
                return
        except WarehouseError as problem:
            if view not in ours:
                raise
            tell(f"The lineage below is generic, because no run could be read. {plain(problem)}")
    if view not in ours:
        raise UsageError(unknown("view", view, ours))
    print(describe_model(ours[view]))
