"""The functions that read inputs or change a warehouse."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fundsql.api.reading import Results
from fundsql.build.inspection import Inspection, inspect
from fundsql.build.last_run import remove_last_run
from fundsql.build.runner import Build, Timings
from fundsql.contract.settings import DEFAULT_WAREHOUSE, resolve
from fundsql.engines import connect
from fundsql.engines.base import Engine, SnapshotError
from fundsql.engines.working_folder import WorkingFolder, clear_abandoned
from fundsql.inputs.accounting.reading import Progress
from fundsql.inputs.loading import load
from fundsql.inputs.loading.saving import save_recipes
from fundsql.inputs.requesting.request import Request, StrPath, gather
from fundsql.results.store import Store

if TYPE_CHECKING:
    import pandas as pd

# A run begins again if a source is replaced just as it begins.
ATTEMPTS = 3


def run(
    *inputs: Any,
    warehouse: Any = None,
    schema: str | None = None,
    as_of: Any = None,
    since: Any = None,
    risk_free: str | float | pd.Series | None = None,
    index: str | pd.Series | Sequence[str | pd.Series] | None = None,
    select: str | Sequence[str] | None = None,
    currency: str | None = None,
    mix: str | Sequence[str] | Mapping[str, Any] | None = None,
    factors: str | Sequence[str] | Mapping[str, Any] | None = None,
    style_indexes: str | Sequence[str] | Mapping[str, Any] | None = None,
    settings: Mapping[str, Any] | None = None,
    config: StrPath | None = None,
    read: Mapping[str, Any] | None = None,
    models: StrPath | None = None,
    progress: Progress | None = None,
    **tables: Any,
) -> Results:
    """Reads the inputs and builds every family of results that they support.

    Inputs are folders, files or DataFrames; a keyword such as `returns=` names the table, and `read` has recipe keys
    for all of them. The warehouse is a DuckDB file, an address or a SparkSession. Without one, the results stay in
    memory. If anything fails, the warehouse is unchanged.
    """
    keywords = {"as_of": as_of, "since": since, "risk_free": risk_free, "index": index, "select": select, "mix": mix}
    keywords |= {"factors": factors, "style_indexes": style_indexes}
    request = gather(inputs, keywords | tables | {"currency": currency, "read": read}, settings, config, models)
    with running(request, warehouse, schema, progress) as results:
        return results


@contextmanager
def running(request: Request, warehouse: Any, schema: str | None, progress: Progress | None) -> Iterator[Results]:
    """Builds and publishes. A DuckDB file stays open until the block ends, so reading it there costs no new start."""
    request.require_input()
    timings = Timings()
    store = Store(warehouse, schema, limits=request.limits)
    clear_abandoned()
    engine = connect(warehouse, schema, writable=True, limits=request.limits)
    with _noting_outcome(engine), ExitStack() as cleanup, closing(WorkingFolder()) as folder:
        cleanup.enter_context(closing(engine))
        for attempt in range(1, ATTEMPTS + 1):
            try:
                with engine.transaction(patience=request.settings["lock_timeout"]):
                    with timings.of("(read)"):
                        loaded = load(engine, request, tempfile.mkdtemp(dir=folder.path), progress)
                    Build(engine, request.models, request.settings, loaded, timings).run(progress or (lambda *_: None))
                break
            except SnapshotError:
                if attempt == ATTEMPTS:
                    raise
        if engine.is_in_memory:
            cleanup.pop_all()
            store = Store(warehouse, schema, engine=engine)
        elif engine.dialect == "duckdb":
            cleanup.enter_context(store.borrowing(engine))
        else:
            cleanup.close()
        yield Results(store, timings.seconds)


@contextmanager
def _noting_outcome(engine: Engine) -> Iterator[None]:
    """Whoever interrupts a run, or finds that it failed, must know which results the warehouse now holds."""
    try:
        yield
    except (KeyboardInterrupt, OSError) as problem:
        problem.add_note(engine.outcome.value)
        raise


def check(
    *inputs: Any,
    warehouse: Any = None,
    settings: Mapping[str, Any] | None = None,
    config: StrPath | None = None,
    save: StrPath | None = None,
    **named: Any,
) -> Inspection:
    """Says how each input is understood and what is wrong, and builds nothing. It takes `run`'s keywords.

    `save` writes the recipes and the settings as a fundsql.toml. A file that is there already is kept as a .bak.
    """
    request = gather(inputs, named, settings, config, None)
    request.require_input()
    engine = connect(warehouse if request.reads_warehouse else None, None, writable=True, limits=request.limits)
    with closing(engine), tempfile.TemporaryDirectory(prefix="fundsql-") as folder, engine.transaction(keep=False):
        loaded = load(engine, request, folder, for_saving=save is not None)
        if save is not None:
            save_recipes(request, loaded, Path(save))
        return inspect(engine, request, loaded)


def compile(
    dialect: str,
    output: StrPath,
    *,
    format: str = "sql",
    warehouse: Any = None,
    schema: str | None = None,
    settings: Mapping[str, Any] | None = None,
    config: StrPath | None = None,
    models: StrPath | None = None,
    **named: Any,
) -> list[Path]:
    """Writes the models as plain SQL files or a dbt project. It takes `run`'s keywords, and returns the files."""
    from fundsql.build.compiling import write_compiled

    request = gather((), named, settings, config, models)
    return write_compiled(request, dialect, format, Path(output), warehouse, schema)


def drop(
    warehouse: Any = DEFAULT_WAREHOUSE, *, schema: str | None = None, lock_timeout: int | None = None
) -> list[str]:
    """Removes everything that fundsql created in a schema, and nothing else.

    Returns the names of the tables and views.
    """
    patience = resolve({"lock_timeout": lock_timeout})["lock_timeout"]
    # Opened to write, a file that is not there would be made.
    connect(warehouse, schema, writable=False).close()
    with closing(connect(warehouse, schema, writable=True)) as engine, engine.transaction(patience=patience):
        return remove_last_run(engine)
