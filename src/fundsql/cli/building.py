"""The commands that read inputs."""

from __future__ import annotations

import shlex
import time
from pathlib import Path
from typing import Annotated, Any

import typer

from fundsql import api
from fundsql.cli import flags, outcomes
from fundsql.cli.tables import as_table
from fundsql.cli.terminal import showing_progress, tell
from fundsql.contract.errors import WarehouseError
from fundsql.contract.resources import DEMO_DIR
from fundsql.contract.settings import SETTINGS
from fundsql.engines.addresses import dialect_of
from fundsql.engines.base import Rows
from fundsql.results.mixes import latest_mixes
from fundsql.results.prose import counted, paragraph, plain
from fundsql.results.store import Store

DEMO_FUND = "DEMO-LB1"
PROFILE_STEPS = 25
_FIRST_VIEW = {
    "performance": "trailing_returns",
    "rating": "ratings",
    "mpt": "mpt_statistics",
    "holdings": "asset_allocation",
    "style": "portfolio_styles",
    "attribution": "attribution_summary",
}


@flags.with_build_flags
def run(
    inputs: flags.Inputs = None,
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    profile: Annotated[bool, typer.Option("--profile", help="Print the time that each model took.")] = False,
    format_: outcomes.Format = "text",
    **keywords: Any,
) -> None:
    """Build every family that the inputs allow."""
    with outcomes.reporting(format_) as outcome:
        started = time.perf_counter()
        results = _build(*(inputs or ()), warehouse=warehouse, **keywords)
        if format_.lower() == "json":
            outcome |= {"seconds": round(time.perf_counter() - started, 1), **_facts(results)}
    if profile:
        _print_profile(results.timings)


def _facts(results: api.Results) -> dict[str, Any]:
    store = results._store
    with store.reading() as engine:
        return {
            "warehouse": engine.label,
            "schema": engine.schema,
            "families": store.last_run.families,
            "inputs": store.last_run.inputs,
            "issues": store.records("data_issues"),
            "summary": results.summary(),
        }


def _build(*inputs: Any, warehouse: str, schema: str | None, **arguments: Any) -> api.Results:
    started = time.perf_counter()
    with showing_progress() as progress:
        results = api.run(*inputs, warehouse=warehouse, schema=schema, progress=progress, **arguments)
    with results._store.reading() as engine:
        summary = results.summary()
        views = [view for family, view in _FIRST_VIEW.items() if results._store.has(family)] or ["monthly_returns"]
        mixes = latest_mixes(results._store)
        subjects = [*mixes] or _some_ids(results._store)
        tell(f"Built {plain(engine.label)} in {time.perf_counter() - started:.1f} s.\n{summary}")
    # An address may hold a password, so it is not repeated.
    where = (
        ""
        if warehouse == api.DEFAULT_WAREHOUSE
        else " -w " + (shlex.quote(warehouse) if engine.dialect == "duckdb" else "ADDRESS")
    )
    where += f" --schema {schema}" if schema else ""
    one = shlex.quote(subjects[0]) if len(subjects) == 1 else "MIX" if mixes else "FUND" if "ratings" in views else "ID"
    commands = [
        *(f"show {view}" for view in views),
        *(["show mix_parts"] if mixes else []),
        *([f"explain {one}"] if "ratings" in views or mixes else []),
        f"report {one} -o report.html",
        *(["report -o league.html"] if subjects[1:] else []),
    ]
    tell("\nNext:\n" + "\n".join(plain(f"  fundsql {command}{where}") for command in commands))
    return results


def _some_ids(store: Store) -> list[str]:
    funds = [fund["fund_id"] for fund in store.ask("some_funds")]
    return funds or [row[0] for row in store.fetch("select distinct portfolio_id from asset_allocation limit 2").values]


def _print_profile(timings: dict[str, float]) -> None:
    ranked = sorted(timings.items(), key=lambda step: -step[1])
    shown = [*ranked[:PROFILE_STEPS], ("(the rest)", sum(seconds for _, seconds in ranked[PROFILE_STEPS:]))]
    rows = Rows(["step", "seconds", "share"], [(step, took, took / sum(timings.values())) for step, took in shown])
    tell("\n" + as_table(rows, {"seconds": "number", "share": "fraction"}))


def demo(
    warehouse: flags.OptionalWarehouse = None,
    schema: flags.Schema = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="Where the report goes.")] = Path("demo-report.html"),
) -> None:
    """Build the bundled synthetic example, and show its highlights."""
    if warehouse is None:
        warehouse = "demo.duckdb" if _holds_real_results(api.DEFAULT_WAREHOUSE, schema) else api.DEFAULT_WAREHOUSE
    results = _build(DEMO_DIR, warehouse=warehouse, schema=schema)
    print("\nEvery fund, stock and return in the demo is synthetic.")
    with results._store.reading() as engine:
        for title, view, condition in (
            ("Overall ratings in Large Blend", "overall_ratings", "category = 'Large Blend'"),
            ("A long-short fund", "asset_allocation", "portfolio_id = 'DEMO-LS1' and long_weight > 0"),
            ("Style boxes", "portfolio_styles", "side = 'long' and date = (select max(date) from portfolio_styles)"),
            ("A client's mix", "mix_parts", "mix_id = 'DEMO-CLIENT'"),
            ("Attribution", "attribution_summary", "scope = 'overall'"),
        ):
            model = results._store.model(view)
            rows = engine.fetch_native(results._store.view_sql(view, where=condition, limit=6))
            print(f"\n{title}\n{as_table(rows, {c.name: c.type for c in model.columns}, model.listed('show'))}")
        results.report(DEMO_FUND, output=output)
    tell(f"\nWrote a report on {DEMO_FUND} to {output.absolute()}\nTry: fundsql explain {DEMO_FUND}")


def _holds_real_results(warehouse: str, schema: str | None) -> bool:
    try:
        funds = api.open(warehouse, schema=schema)._store.ask("fund_list")
    except WarehouseError:
        return False
    return DEMO_FUND not in {fund["fund_id"] for fund in funds}


def init(folder: Annotated[Path, typer.Argument(metavar="DIR")]) -> None:
    """Write blank input files and a commented fundsql.toml."""
    from fundsql.cli.scaffold import write_templates

    written, kept = write_templates(folder)
    tell(f"Wrote {counted(len(written), 'file')} to {plain(folder)}.")
    if kept:
        tell(paragraph(f"Left as they were: {', '.join(kept)}."))
    tell(f"Fill in those that you have, then run: fundsql check {plain(shlex.quote(str(folder)))}")


@flags.with_build_flags
def compile(
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write.")],
    dialect: Annotated[
        str | None,
        typer.Option(
            "--dialect", metavar="D", help="duckdb, postgres or spark. Default: that of --warehouse, or duckdb."
        ),
    ] = None,
    format_: Annotated[
        str, typer.Option("--format", "-f", metavar="F", help="sql for numbered files, or dbt for a project.")
    ] = "sql",
    warehouse: Annotated[
        str | None, typer.Option("--warehouse", "-w", metavar="W", help="Fit the SQL to the input tables found here.")
    ] = None,
    **keywords: Any,
) -> None:
    """Write the models as plain SQL in build order, or as a dbt project."""
    format_ = format_.lower()
    dialect = dialect or dialect_of(warehouse or api.DEFAULT_WAREHOUSE)
    files = api.compile(dialect, output, format=format_, warehouse=warehouse, **keywords)
    tell(f"Wrote {len(files)} files for {dialect} to {plain(output)}.")
    if format_ == "dbt":
        tell(f"With a dbt profile named fundsql, run: dbt build --project-dir {plain(shlex.quote(str(output)))}")
    else:
        tell("Run them in the order of their names.")


def drop(
    warehouse: flags.Warehouse = api.DEFAULT_WAREHOUSE,
    schema: flags.Schema = None,
    lock_timeout: Annotated[
        int | None, typer.Option("--lock-timeout", metavar="SECONDS", help=f"{SETTINGS['lock_timeout'].meaning}.")
    ] = None,
) -> None:
    """Remove all that fundsql owns in a schema, and nothing else."""
    dropped = api.drop(warehouse, schema=schema, lock_timeout=lock_timeout)
    tell(f"Dropped {len(dropped)} tables and views." if dropped else "fundsql owns nothing in this schema.")
