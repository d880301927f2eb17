"""What a run gives back: its views, the questions that can be asked of it, and its documents."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fundsql.contract.errors import UsageError
from fundsql.contract.settings import DEFAULT_WAREHOUSE
from fundsql.models.catalog import builtin_models
from fundsql.models.model import Model
from fundsql.results.choice import Choice
from fundsql.results.finding import meant
from fundsql.results.store import Store

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from fundsql.inputs.requesting.request import StrPath

# Engines return a column of NULLs, or whole numbers with NULLs, in different ways.
_FRAME_TYPES = {"integer": "Int64", "number": "float64", "fraction": "float64", "date": "datetime64[us]"}


def open(warehouse: Any = DEFAULT_WAREHOUSE, *, schema: str | None = None) -> Results:
    """The results of an earlier run. A file is held open only while it is being read."""
    store = Store(warehouse, schema)
    with store.reading():
        return Results(store)


def _texts(ids: Iterable[Any]) -> list[str]:
    listed = list(ids)
    if others := [id_ for id_ in listed if not isinstance(id_, str)]:
        raise UsageError(f"An id is one piece of text, such as '001', and cannot be {others[0]!r}.")
    return listed


def _typed(frame: pd.DataFrame, model: Model) -> pd.DataFrame:
    types = {column.name: _FRAME_TYPES.get(column.type) for column in model.columns}
    return frame.astype({name: type_ for name, type_ in types.items() if type_ and name in frame})


class Results:
    """Made by `fundsql.run` and `fundsql.open`. A view is also an item and an attribute: `results.ratings`."""

    def __init__(self, store: Store, timings: Mapping[str, float] | None = None) -> None:
        self._store = store
        self._timings = dict(timings or {})

    @property
    def views(self) -> list[str]:
        return sorted(self._store.last_run.manifest.views)

    @property
    def functions(self) -> list[str]:
        """The SQL functions that `query` and any other client can call."""
        return sorted(self._store.last_run.manifest.functions)

    @property
    def timings(self) -> dict[str, float]:
        """The seconds that each model took, if these results come straight from `run`."""
        return self._timings

    def view(
        self,
        name: str,
        *,
        id: str | Sequence[str] = (),
        where: str | None = None,
        limit: int | None = None,
        sort: str | Sequence[str] | None = None,
        columns: str | Sequence[str] | None = None,
    ) -> pd.DataFrame:
        """A view's rows, perhaps only those of some ids or that meet an SQL condition. `sort` is as in "stars desc"."""
        with self._store.reading():
            ids = _texts(id if isinstance(id, Iterable) and not isinstance(id, str) else [id])
            frame = self.query(self._store.view_sql(name, Choice(ids, where, limit, sort, columns)))
            return _typed(frame, self._store.model(name))

    def stats(
        self,
        *ids: str,
        from_date: Any = None,
        to_date: Any = None,
        index: str | None = None,
        rolling: int | None = None,
    ) -> pd.DataFrame:
        """`period_statistics` for some ids, or for all. A month or a year stands for its first or last day.

        With `rolling`, it is `rolling_statistics` over windows of that many months, which end between the two dates.
        """
        import pandas as pd

        from fundsql.results.statistics import statistics

        with self._store.reading():
            function, rows = statistics(self._store, _texts(ids), from_date, to_date, index, rolling)
        return _typed(pd.DataFrame(rows.values, columns=rows.columns), function)

    def query(self, sql: str) -> pd.DataFrame:
        """One read-only statement, in the engine's own dialect."""
        with self._store.reading() as engine:
            engine.require_query(sql)
            return engine.frame_native(sql)

    def describe(self, view: str) -> str:
        """A view's or a function's grain, columns and the models that it came from in the last run."""
        from fundsql.results.describing import describe

        with self._store.reading():
            return describe(self._store.described(view), self._store.last_run.manifest)

    def summary(self) -> str:
        """What was built and as of when, what was skipped and why, and the warnings."""
        from fundsql.results.summary import summarise

        with self._store.reading():
            return summarise(self._store)

    def explain(self, fund: str, other: str | None = None, *, as_of: Any = None, estimate: bool = False) -> str:
        """A fund or a mix in plain words, or why two funds differ. `estimate` adds estimated stars for a new fund."""
        from fundsql.results.explain import explain

        with self._store.reading():
            return explain(self._store, fund, other, as_of, estimate)

    def plot(self, chart: str, *ids: str, date: Any = None, grid: int = 25) -> Figure:
        """One chart. `date` picks the holdings, and `grid` is 25 or 9 for a zone."""
        from fundsql.report.charts import plot

        with self._store.reading():
            return plot(self._store, chart, meant(self._store, _texts(ids)), date, grid)

    def report(
        self,
        *ids: str,
        output: StrPath | None = None,
        title: str | None = None,
        closing: str | None = None,
        from_date: Any = None,
        to_date: Any = None,
        as_of: Any = None,
        sections: str | Sequence[str] | None = None,
        scorecard: bool = False,
    ) -> str:
        """A self-contained HTML page. `title` appears at the top, and `closing` at the end.

        It is also written to `output`, as a PDF or a workbook if that ends in .pdf or .xlsx. The two dates, or the
        month `as_of`, choose its period. With `scorecard`, it is the monitoring report on these funds or mixes.
        """
        from fundsql.report.choices import choices_of
        from fundsql.report.page import content_of, page, write

        with self._store.reading():
            choices = replace(choices_of(self._store, from_date, to_date, as_of, sections), is_scorecard=scorecard)
            content = content_of(self._store, meant(self._store, _texts(ids)), choices, title, closing)
        html = page(content)
        if output is not None:
            write(content, html, Path(output))
        return html

    def close(self) -> None:
        """Frees results that are held in memory. Stored results keep no connection open."""
        self._store.close()

    def __enter__(self) -> Results:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getitem__(self, name: str) -> pd.DataFrame:
        return self.view(name)

    def __getattr__(self, name: str) -> pd.DataFrame:
        if name.startswith("_") or name not in self.views:
            raise AttributeError(f"Results has no attribute or view '{name}'.")
        return self.view(name)

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *(model.name for model in builtin_models().values() if model.is_result)]

    def _repr_html_(self) -> str:
        from fundsql.results.notebook import as_html

        with self._store.reading():
            return as_html(self._store)

    def __repr__(self) -> str:
        built = [family for family, skip_reason in self._store.last_run.families.items() if not skip_reason]
        return f"<fundsql.Results: {', '.join(built) or 'monthly returns only'}>"
