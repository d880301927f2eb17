"""The arguments and flags that several commands share."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

import typer

from fundsql.contract.errors import UsageError


def _flag(name: str, metavar: str, help_: str, *others: str) -> Any:
    return typer.Option(name, *others, metavar=metavar, help=help_, show_default=False)


Inputs = Annotated[list[str] | None, typer.Argument(metavar="INPUT...", help="Folders, files, or TABLE=FILE.")]
_WAREHOUSE = "A DuckDB file (default funds.duckdb), postgresql://..., spark://local or sc://host:port."
Warehouse = Annotated[str, _flag("--warehouse", "W", _WAREHOUSE, "-w")]
OptionalWarehouse = Annotated[str | None, _flag("--warehouse", "W", _WAREHOUSE, "-w")]
Schema = Annotated[str | None, _flag("--schema", "S", "Where the result views are: main on DuckDB, fundsql elsewhere.")]
AsOf = Annotated[str | None, _flag("--as-of", "MONTH", "The rating month, such as 2024-12. Default: the latest.")]
Since = Annotated[str | None, _flag("--since", "MONTH", "Also every month from this one.")]
RiskFree = Annotated[str | None, _flag("--risk-free", "X", "A series id, or a constant annual rate such as 4%.")]
Index = Annotated[list[str] | None, _flag("--index", "ID", "A market index. Repeat for best-fit candidates.")]
Select = Annotated[list[str] | None, _flag("--select", "F", "Only rating, mpt, holdings, style or attribution.")]
Set = Annotated[list[str] | None, _flag("--set", "KEY=VALUE", "Any setting. Lists are comma-separated.")]
Config = Annotated[Path | None, _flag("--config", "FILE", "A fundsql.toml, besides those in input folders.")]
Models = Annotated[Path | None, _flag("--models", "DIR", "A folder of your own SQL models.")]
SourceSchema = Annotated[
    str | None, _flag("--source-schema", "S", "Read the inputs from this schema of the warehouse.")
]
Portfolio = Annotated[str | None, _flag("--portfolio", "ID", "The portfolio of a holdings file that names none.")]
Date = Annotated[str | None, _flag("--date", "DAY", "The date of a holdings file that gives none.")]
Threads = Annotated[int | None, _flag("--threads", "N", "Threads for the engine. Default: every core.")]
MemoryLimit = Annotated[str | None, _flag("--memory-limit", "SIZE", "Such as 2GB. Beyond it, work spills to disk.")]
Format = Annotated[str | None, _flag("--format", "F", "table, csv, json, markdown, parquet or xlsx.", "-f")]
Output = Annotated[Path | None, _flag("--output", "FILE", "Write to this file. Its ending gives the format.", "-o")]


def settings_of(assignments: list[str] | None, portfolio: str | None = None, date: str | None = None) -> dict[str, Any]:
    settings: dict[str, Any] = {}
    for assignment in assignments or ():
        key, is_assigned, value = assignment.partition("=")
        if not is_assigned:
            raise UsageError(f"--set {assignment} has no value. Write --set KEY=VALUE.")
        settings[key.strip()] = value
    return settings | {key: value for key, value in (("input.portfolio", portfolio), ("input.date", date)) if value}
