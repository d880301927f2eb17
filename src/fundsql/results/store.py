"""Reads a built warehouse: its views, users' queries, and the questions among the models."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from fundsql.build.last_run import LastRun, read_last_run
from fundsql.contract.errors import UsageError, WarehouseError, unknown
from fundsql.engines import connect, statements
from fundsql.engines.base import Engine, Limits, Rows
from fundsql.models.catalog import builtin_models
from fundsql.models.model import USER_FAMILY, Model
from fundsql.models.quoting import identifier, literal
from fundsql.results.asking import Asking
from fundsql.results.choice import Choice

Record = dict[str, Any]
_CONDITION = "fundsql_condition"
_LONGEST_LIST = 500
_PAIR_VIEWS = ("correlations", "holdings_overlaps")


class Store:
    def __init__(
        self, warehouse: Any, schema: str | None, *, limits: Limits | None = None, engine: Engine | None = None
    ):
        self._address = (warehouse, schema)
        self._limits = limits
        # Only a warehouse in memory keeps its engine between readings.
        self._engine = engine
        self._last_run: LastRun | None = None
        self._asking: Asking | None = None

    @contextmanager
    def reading(self) -> Iterator[Engine]:
        """Holds the warehouse open. Nested readings share it."""
        if self._engine is None:
            opened = connect(*self._address, writable=False, limits=self._limits)
            with closing(opened), self.borrowing(opened), self.reading() as engine:
                yield engine
            return
        if self._last_run is None:
            self._last_run = read_last_run(self._engine)
            if self._last_run is None:
                raise WarehouseError(
                    f"{self._engine.label} has no fundsql results in the schema {self._engine.schema}. "
                    "Build them with fundsql run, or check --warehouse and --schema."
                )
            self._asking = Asking(self._engine, self._last_run)
            self._engine.use_schema()
        yield self._engine

    @contextmanager
    def borrowing(self, engine: Engine) -> Iterator[None]:
        """Reads through an engine that the caller has opened, and will close."""
        self._engine = engine
        try:
            yield
        finally:
            self._engine = self._last_run = self._asking = None

    def close(self) -> None:
        if self._engine:
            self._engine.close()

    @property
    def last_run(self) -> LastRun:
        with self.reading():
            assert self._last_run
            return self._last_run

    def model(self, view: str) -> Model:
        views, functions = self.last_run.manifest.views, self.last_run.manifest.functions
        if view in functions:
            call = f"{view}({', '.join(given.name for given in self.described(view).parameters)})"
            raise UsageError(f"{view} is a function, and not a view. Use fundsql stats, or query: select * from {call}")
        if view not in views:
            raise UsageError(unknown("view", view, views))
        return self.described(view)

    def described(self, name: str) -> Model:
        """The model of a published view or function."""
        published = self.last_run.manifest.views | self.last_run.manifest.functions
        if name not in published:
            raise UsageError(unknown("view", name, published))
        if not (about := published[name]):
            own = self.last_run.manifest.further.get(name)
            return builtin_models()[name].ending_with(own.items()) if own else builtin_models()[name]
        return Model(name, USER_FAMILY, about["columns"], about["description"], about["tags"])

    def records(self, view: str, order: str = "", condition: str = "true", **equal: Any) -> list[Record]:
        """A view's rows in which each named column has the given value, or one of a list."""
        tests = [*(_among(column, value) for column, value in equal.items()), f"({condition})"]
        with self.reading() as engine:
            order = order or _order(self.model(view))
            sql = f"select * from {engine.published(view)} {_where(tests)} order by {order}"
            return engine.fetch(sql).as_dicts()

    def fetch(self, sql: str) -> Rows:
        """Our own SQL on the result views."""
        with self.reading() as engine:
            return engine.fetch(sql)

    def view_sql(self, view: str, choice: Choice) -> str:
        """In the engine's own dialect, as `where` is. Missing figures are sorted last."""
        if choice.limit is not None and choice.limit < 0:
            raise UsageError("--limit must be 0 or more.")
        with self.reading() as engine:
            model, relation = self.model(view), engine.published(view)
            known = engine.fetch(f"select * from {relation} limit 0").columns if choice.sort or choice.columns else []
            tests = ([_CONDITION] if choice.where else []) + ([self._id_test(model, choice.ids)] if choice.ids else [])
            order = [f"{identifier(name)} {direction} nulls last" for name, direction in choice.order(known)]
            order += filter(None, [_order(model)])
            clauses = [
                f"select {', '.join(map(identifier, choice.chosen(known))) or '*'} from {relation}",
                _where(tests),
                f"order by {', '.join(order)}" if order else "",
                "" if choice.limit is None else f"limit {int(choice.limit)}",
            ]
            sql = statements.translate(" ".join(clauses), engine.dialect)
            return sql.replace(_CONDITION, f"({choice.where}\n)", 1) if choice.where else sql

    def _id_test(self, model: Model, ids: Sequence[str]) -> str:
        column = "id" if model.name == "data_issues" else next(iter(model.listed("grain")), "built_at")
        if column == "built_at":
            raise UsageError(f"{model.name} has no ids. Use --where.")
        with self.reading() as engine:
            select = f"select distinct {identifier(column)} from {engine.published(model.name)}"
            found = {row[0] for row in self.fetch(f"{select} where {_among(identifier(column), ids)}").values}
            others = [id_ for id_ in ids if id_ not in found]
            tickers = dict(zip(others, self.identified(others), strict=True))
            ids, others = [tickers.get(id_, id_) for id_ in ids], list(tickers.values())
            funds = {fund["fund_id"]: fund["portfolio_id"] for fund in self.ask("fund_list")} if others else {}
            for id_ in others:
                if id_ not in funds and id_ not in self.portfolio_ids():
                    known = [str(row[0]) for row in self.fetch(select).values if row[0] is not None]
                    raise UsageError(unknown("id", id_, known or funds))
        # A share class stands for its portfolio.
        meant = [funds.get(id_, id_) if column == "portfolio_id" and id_ in others else id_ for id_ in ids]
        tests = [_among(identifier(column), meant)]
        # In a view of pairs, a mix stands for its parts too.
        if model.name in _PAIR_VIEWS and self.publishes(model.name) and self.publishes("mix_parts"):
            for id_ in ids:
                if parts := {part[column] for part in self.records("mix_parts", mix_id=id_)} - {None}:
                    tests.append(f"{_among(column, sorted(parts))} and {_among('other_id', sorted(parts))}")
        return f"({' or '.join(tests)})"

    def identified(self, ids: Sequence[str]) -> list[str]:
        """Replaces each ticker with its fund's id. Other ids stay as they are."""
        found = self._tickers(ticker=[id_.upper() for id_ in ids]) if ids else []
        meant = {row["ticker"]: row["fund_id"] for row in found}
        return [meant.get(id_.upper()) or id_ for id_ in ids]

    def tickers_of(self, ids: Sequence[str]) -> dict[str, str]:
        return {row["fund_id"]: row["ticker"] for row in self._tickers(fund_id=ids)}

    def _tickers(self, **among: Collection[str]) -> list[Record]:
        with self.reading():
            assert self._asking
            return [] if self._asking.is_idle("fund_tickers") else self.look_up("ticker_ids", **among)

    def portfolio_ids(self) -> list[str]:
        return sorted(row["portfolio_id"] for row in self.ask("portfolio_list"))

    def ask(self, name: str, **given: Any) -> list[Record]:
        """Runs a question, and with it every model that its swaps change. Nothing is stored."""
        with self.reading():
            assert self._asking
            return self._asking.ask(name, given).as_dicts()

    def can_answer(self, name: str, **given: Any) -> bool:
        """False if the release that built the warehouse did not store the steps that the question reads."""
        with self.reading():
            assert self._asking
            return self._asking.can_answer(name, given)

    def look_up(self, name: str, **among: Collection[str]) -> list[Record]:
        """The rows of a question in which each named column has one of the given values."""
        # A long list takes longer to parse than the rows take to fetch.
        tests = [_among(column, sorted(values)) for column, values in among.items() if len(values) <= _LONGEST_LIST]
        with self.reading():
            assert self._asking
            rows = self._asking.ask(name, {}, " and ".join(["true", *tests])).as_dicts()
        wanted = {column: set(values) for column, values in among.items()}
        return [row for row in rows if all(row[column] in values for column, values in wanted.items())]

    def can_call(self, function: str) -> bool:
        """False if its family was skipped, or an earlier release built the warehouse."""
        return function in self.last_run.manifest.lineage

    def call(self, function: str, ids: Sequence[str] = (), **arguments: Any) -> Rows:
        """The rows of one of our functions, whether or not this warehouse publishes it."""
        with self.reading():
            assert self._asking
            return self._asking.ask(function, {"arguments": arguments}, _among("id", ids) if ids else "true")

    def publishes(self, view: str) -> bool:
        """False if an earlier release built the warehouse without it, or a user's table or model has its name."""
        return self.last_run.manifest.views.get(view) == {}

    def has_rows(self, view: str) -> bool:
        with self.reading() as engine:
            return bool(engine.fetch(f"select 1 as one from {engine.published(view)} limit 1").values)

    def has(self, family: str) -> bool:
        """False too for a family that came after the release that built the warehouse."""
        return self.last_run.families.get(family, "absent") is None


def _order(model: Model) -> str:
    if model.family == USER_FAMILY:
        model = replace(model, tags={"order": model.tags.get("order", "")})
    return model.tags.get("order") or model.tags.get("grain", "")


def _where(tests: Sequence[str]) -> str:
    """Spark reads `from ratings where (is_rated)` as an alias with one column, so no bracket comes first."""
    return " and ".join(["where true", *tests])


def _among(column: str, values: Any) -> str:
    """DuckDB carries an equality through a view's joins, and not a list. On a whole market that saves half a minute."""
    listed = list(dict.fromkeys(map(literal, values if isinstance(values, list | tuple) else [values])))
    return f"{column} = {listed[0]}" if len(listed) == 1 else f"{column} in ({', '.join(listed) or 'null'})"
