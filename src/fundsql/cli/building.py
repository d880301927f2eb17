"""The commands that read inputs. Each imports the engine only when it runs, so that --help is quick."""

from __future__ import annotations

import shlex
import time
from dataclasses import asdict
from pathlib import Path
from typing import Any

import click

import fundsql
from fundsql.cli import flags, outcomes
from fundsql.cli.flags import flag
from fundsql.cli.terminal import tell
from fundsql.contract.settings import DEFAULT_WAREHOUSE, SETTINGS
from fundsql.results.prose import counted, paragraph, plain


@flags.inputs
@flags.warehouse()
@flag("--all every", None, "List every file and problem, without grouping similar ones.")
@flag("--save", "FILE", "Save the recipes (how each file was read) as a fundsql.toml.", type=Path)
@outcomes.format_flag
@flags.with_build_flags
def check(
    inputs: tuple[str, ...], warehouse: str, every: bool, save: Path | None, format_: str, **keywords: Any
) -> None:
    """Show how each file is read and list any problems, without building anything."""
    from fundsql.cli.findings import print_findings

    with outcomes.reporting(format_) as outcome:
        inspection = fundsql.check(*inputs, warehouse=warehouse, save=save, **keywords)
        outcome |= asdict(inspection) | {"status": "ok" if inspection.ok else "refused"}
        if format_.lower() == "text":
            print_findings(inspection, every=every)
        if save:
            tell(f"Wrote the recipes. Use them with --config {plain(shlex.quote(str(save)))}")
        if not inspection.ok:
            raise click.exceptions.Exit(1)


@flags.inputs
@flags.warehouse()
@flag("--profile", None, "Print the time that each model took.")
@outcomes.format_flag
@flags.with_build_flags
def run(inputs: tuple[str, ...], warehouse: str, profile: bool, format_: str, **keywords: Any) -> None:
    """Read the inputs and build every family of results that they support."""
    from fundsql.cli.running import build, facts_of, print_profile

    with outcomes.reporting(format_) as outcome:
        started = time.perf_counter()
        results = build(*inputs, warehouse=warehouse, **keywords)
        if format_.lower() == "json":
            outcome |= {"seconds": round(time.perf_counter() - started, 1), **facts_of(results)}
    if profile:
        print_profile(results.timings)


@flags.warehouse(default=None)
@flags.schema
@flags.output("The file to write the report to. Default: demo-report.html.", default="demo-report.html")
def demo(warehouse: str | None, schema: str | None, output: Path) -> None:
    """Build the bundled synthetic example, and show its highlights."""
    from fundsql.cli.running import show_demo

    show_demo(warehouse, schema, output)


@click.argument("folder", metavar="DIR", type=Path)
def init(folder: Path) -> None:
    """Write blank input files and a commented fundsql.toml."""
    from fundsql.cli.scaffold import write_templates

    written, kept = write_templates(folder)
    tell(f"Wrote {counted(len(written), 'file')} to {plain(folder)}.")
    if kept:
        tell(paragraph(f"These already existed and were not changed: {', '.join(kept)}."))
    tell(f"Fill in the files that you have data for, then run: fundsql check {plain(shlex.quote(str(folder)))}")


@flag("--output -o", "DIR", "The folder to write.", type=Path, required=True)
@flag("--dialect", "D", "duckdb, postgres or spark. Default: that of --warehouse, or duckdb.")
@flag("--format -f format_", "F", "sql for numbered files (the default), or dbt for a project.", default="sql")
@flag("--warehouse -w", "W", "Generate the SQL for the input tables found in this warehouse.")
@flags.with_build_flags
def compile(output: Path, dialect: str | None, format_: str, warehouse: str | None, **keywords: Any) -> None:
    """Write the models as plain SQL in build order, or as a dbt project."""
    from fundsql.engines.addresses import dialect_of

    format_ = format_.lower()
    dialect = dialect or dialect_of(warehouse or DEFAULT_WAREHOUSE)
    files = fundsql.compile(dialect, output, format=format_, warehouse=warehouse, **keywords)
    tell(f"Wrote {len(files)} files for {dialect} to {plain(output)}.")
    if format_ == "dbt":
        tell(f"With a dbt profile named fundsql, run: dbt build --project-dir {plain(shlex.quote(str(output)))}")
    else:
        tell("Run them in the order of their names.")


@flags.location
@flag("--lock-timeout", "SECONDS", f"{SETTINGS['lock_timeout'].meaning}.", type=int)
def drop(warehouse: str, schema: str | None, lock_timeout: int | None) -> None:
    """Remove everything that fundsql created in a schema. Other objects are left alone."""
    dropped = fundsql.drop(warehouse, schema=schema, lock_timeout=lock_timeout)
    tell(f"Dropped {len(dropped)} tables, views and functions." if dropped else "fundsql owns nothing in this schema.")
