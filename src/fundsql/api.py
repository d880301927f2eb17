"""The functions that users call. The command line is a thin layer over them."""

from __future__ import annotations

import tempfile
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, closing
from pathlib import Path
from typing import Any

from fundsql.build import Build, Progress, Timings
from fundsql.engines import connect
from fundsql.inspection import Inspection, inspect
from fundsql.loading import load
from fundsql.request import StrPath, gather
from fundsql.results import Results
from fundsql.store import Store

DEFAULT_WAREHOUSE = "funds.duckdb"


def run(
    *inputs: Any,
    warehouse: Any = None,
    schema: str | None = None,
    as_of: Any = None,
    since: Any = None,
    risk_free: str | float | None = None,
    index: str | Sequence[str] | None = None,
    select: str | Sequence[str] | None = None,
    settings: Mapping[str, Any] | None = None,
    config: StrPath | None = None,
    models: StrPath | None = None,
    progress: Progress | None = None,
    **tables: Any,
) -> Results:
    """Builds every family that the inputs allow.

    Inputs are folders, files or DataFrames; a keyword such as `returns=` names the table. The warehouse is a DuckDB
    file, an address or a SparkSession. Without one, the results stay in memory. If anything fails, it is unchanged.
    """
    keywords = {"as_of": as_of, "since": since, "risk_free": risk_free, "index": index, "select": select}
    request = gather(inputs, keywords | tables, settings, config, models)
    request.require_input()
    timings = Timings()
    with ExitStack() as cleanup, tempfile.TemporaryDirectory(prefix="fundsql-") as folder:
        engine = cleanup.enter_context(closing(connect(warehouse, schema, writable=True, limits=request.limits)))
        with engine.transaction():
            with timings.of("(read)"):
                loaded = load(engine, request, folder)
            Build(engine, request.models, request.settings, loaded, timings).run(progress or (lambda *_: None))
        if engine.is_in_memory:
            cleanup.pop_all()
            return Results(Store(warehouse, schema, engine=engine), timings.seconds)
    return Results(Store(warehouse, schema, limits=request.limits), timings.seconds)


def open(warehouse: Any = DEFAULT_WAREHOUSE, *, schema: str | None = None) -> Results:
    """The results of an earlier run. A file is held open only while it is being read."""
    store = Store(warehouse, schema)
    with store.reading():
        return Results(store)


def check(
    *inputs: Any,
    warehouse: Any = None,
    settings: Mapping[str, Any] | None = None,
    config: StrPath | None = None,
    **named: Any,
) -> Inspection:
    """Says how each input is understood and what is wrong, and builds nothing. It takes `run`'s keywords."""
    request = gather(inputs, named, settings, config, None)
    request.require_input()
    engine = connect(warehouse if request.reads_warehouse else None, None, writable=True, limits=request.limits)
    with closing(engine), tempfile.TemporaryDirectory(prefix="fundsql-") as folder, engine.transaction(keep=False):
        return inspect(engine, request, load(engine, request, folder))


def compile(
    dialect: str,
    output: StrPath,
    *,
    warehouse: Any = None,
    schema: str | None = None,
    settings: Mapping[str, Any] | None = None,
    config: StrPath | None = None,
    models: StrPath | None = None,
    **named: Any,
) -> list[Path]:
    """Writes the models as plain SQL files, in build order. It takes `run`'s keywords, and returns the files."""
    from fundsql.compiling import write_scripts

    return write_scripts(gather((), named, settings, config, models), dialect, Path(output), warehouse, schema)
