"""Reads a built warehouse: its views, users' queries, and the questions in sql/answers."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from typing import Any

from fundsql.build.last_run import LastRun, read_last_run
from fundsql.compat.former_steps import former_steps, gained_columns
from fundsql.contract.errors import UsageError, WarehouseError, unknown
from fundsql.contract.settings import Settings, resolve
from fundsql.engines import connect, statements
from fundsql.engines.base import Engine, Limits, Rows
from fundsql.models.catalog import USER_FAMILY, Model, builtin_models
from fundsql.models.inventory import Inventory
from fundsql.models.plan import recomputed, stored_parents, swaps_of
from fundsql.models.quoting import identifier, literal
from fundsql.models.render import Renderer
from fundsql.models.variables import variables

Record = dict[str, Any]
_CONDITION = "fundsql_condition"
_FRESH = "fundsql_fresh_"
_MIGRATED = "fundsql_migrated_"
_PAIR_VIEWS = ("correlations", "holdings_overlaps")
_PORTFOLIO_VIEWS = ("portfolio_summary", "portfolio_styles", "attribution_periods", "fixed_income_styles")


class Store:
    def __init__(
        self, warehouse: Any, schema: str | None, *, limits: Limits | None = None, engine: Engine | None = None
    ):
        self._address = (warehouse, schema)
        self._limits = limits
        # Only a warehouse in memory keeps its engine between readings.
        self._engine = engine
        self._last_run: LastRun | None = None

    @contextmanager
    def reading(self) -> Iterator[Engine]:
        """Holds the warehouse open. Nested readings share it."""
        if self._engine is None:
            with closing(connect(*self._address, writable=False, limits=self._limits)) as self._engine:
                try:
                    with self.reading() as engine:
                        yield engine
                finally:
                    self._engine = self._last_run = None
            return
        if self._last_run is None:
            self._last_run = read_last_run(self._engine)
            if self._last_run is None:
                raise WarehouseError(
                    f"{self._engine.label} has no fundsql results in the schema {self._engine.schema}. "
                    "Build them with fundsql run, or check --warehouse and --schema."
                )
            self._engine.use_schema()
        yield self._engine

    def close(self) -> None:
        if self._engine:
            self._engine.close()

    @property
    def last_run(self) -> LastRun:
        with self.reading():
            assert self._last_run
            return self._last_run

    def model(self, view: str) -> Model:
        views = self.last_run.manifest.views
        if view not in views:
            raise UsageError(unknown("view", view, views))
        about = views[view]
        if not about:
            return builtin_models()[view]
        return Model(view, USER_FAMILY, about["columns"], about["description"], about["tags"], tuple(about["parents"]))

    def records(self, view: str, order: str = "", **equal: Any) -> list[Record]:
        """A view's rows in which each named column has the given value, or one of a list."""
        tests = [_among(column, value) for column, value in equal.items()]
        with self.reading() as engine:
            order = order or _order(self.model(view))
            sql = f"select * from {engine.published(view)} where {' and '.join(tests) or 'true'} order by {order}"
            return engine.fetch(sql).as_dicts()

    def fetch(self, sql: str) -> Rows:
        """Our own SQL on the result views."""
        with self.reading() as engine:
            return engine.fetch(sql)

    def view_sql(self, view: str, ids: Sequence[str] = (), where: str | None = None, limit: int | None = None) -> str:
        """In the engine's own dialect, as `where` is."""
        if limit is not None and limit < 0:
            raise UsageError("--limit must be 0 or more.")
        with self.reading() as engine:
            model = self.model(view)
            tests = ([_CONDITION] if where else []) + ([self._id_test(model, ids)] if ids else [])
            clauses = [
                f"select * from {engine.published(view)}",
                f"where {' and '.join(tests)}" if tests else "",
                f"order by {_order(model)}" if _order(model) else "",
                "" if limit is None else f"limit {int(limit)}",
            ]
            sql = statements.translate(" ".join(clauses), engine.dialect)
            return sql.replace(_CONDITION, f"({where}\n)", 1) if where else sql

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
        """Each ticker gives way to its fund's id. Other ids stay as they are."""
        with self.reading():
            if not ids or "fund_tickers" not in self.last_run.manifest.stored:
                return list(ids)
            meant = {row["ticker"]: row["fund_id"] for row in self.ask("ticker_ids")}
        return [meant.get(id_.upper()) or id_ for id_ in ids]

    def meant(self, words: Sequence[str]) -> list[str]:
        """As `identified`, and a name gives way too, where one fund has it and nothing has it as its id."""
        ids = self.identified(words)
        funds = self.ask("fund_list") if ids else []
        for place, word in enumerate(ids):
            named = [fund["fund_id"] for fund in funds if word in (fund["name"], fund["fund_id"])]
            is_name = len(named) == 1 and named[0] != word
            if is_name and not self.records("monthly_returns", id=word) and word not in self.portfolio_ids():
                ids[place] = named[0]
        return ids

    def portfolio_ids(self) -> list[str]:
        selects = [f"select portfolio_id from {view}" for view in _PORTFOLIO_VIEWS]
        return sorted(row[0] for row in self.fetch(" union ".join(selects)).values)

    def ask(self, name: str, **given: Any) -> list[Record]:
        """Runs a question, and with it every model that its swaps change. Nothing is stored."""
        models = builtin_models()
        question = models[name]
        swaps, fresh = swaps_of(question), recomputed(models, question)
        names = {model.name for model in fresh}
        with self.reading() as engine:
            last_run = self.last_run

            tables, steps = _stored_tables(engine, last_run, stored_parents(models, question))

            def afresh(table: str) -> str:
                return _FRESH + swaps.get(table, table) if table in names or table in swaps else tables[table]

            def as_stand_in(table: str) -> str:
                return afresh(table) if models[table].kind == "query" else tables[table]

            settings: Settings = resolve() | last_run.settings | {"attribution.group_by": [], "holdings.breakdowns": []}
            facts = {"families": last_run.families, "since": given.get("months_back") or None}
            renderer = Renderer(variables(settings, Inventory(), engine.dialect) | facts | given, tables.__getitem__)
            for model in fresh:
                is_stand_in = model.kind == "query" and model is not question
                steps[_FRESH + model.name] = renderer.render(model, as_stand_in if is_stand_in else afresh)
            order = f" order by {question.tags['order']}" if "order" in question.tags else ""
            return engine.fetch_steps(steps, f"select * from {_FRESH}{name}{order}").as_dicts()

    def publishes(self, view: str) -> bool:
        """False if an earlier release built the warehouse without it, or a user's table or model has its name."""
        return self.last_run.manifest.views.get(view) == {}

    def has(self, family: str) -> bool:
        """False too for a family that came after the release that built the warehouse."""
        return self.last_run.families.get(family, "absent") is None


def _stored_tables(engine: Engine, last_run: LastRun, names: set[str]) -> tuple[dict[str, str], dict[str, str]]:
    """Where to read each table, and the selects that bring an earlier release's up to date. Nothing is rewritten."""

    def relation(name: str) -> str:
        if last_run.manifest.views.get(name) == {}:
            return engine.published(name)
        return engine.relation(last_run.manifest.prefix, name, is_stored=True)

    tables, selects = {name: relation(name) for name in names}, {}
    for step in former_steps().values() if last_run.format_version == 1 else ():
        if step.now in names and step.columns:
            tables[step.now] = _MIGRATED + step.now
            selects[tables[step.now]] = step.as_today(relation(step.name))
        elif step.now in names:
            tables[step.now] = relation(step.name)
    gained = gained_columns()
    for name in names & gained.keys():
        stored = f"select * from {relation(name)}"
        has = engine.fetch(f"{stored} limit 0").columns
        if lacking := [f"{value} as {column}" for column, value in gained[name].items() if column not in has]:
            tables[name] = _MIGRATED + name
            selects[tables[name]] = f"select step.*, {', '.join(lacking)} from ({stored}) as step"
    return tables, selects


def _order(model: Model) -> str:
    if model.family == USER_FAMILY:
        model = replace(model, tags={"order": model.tags.get("order", "")})
    return model.tags.get("order") or model.tags.get("grain", "")


def _among(column: str, values: Any) -> str:
    """DuckDB carries an equality through a view's joins, and not a list. On a whole market that saves half a minute."""
    listed = list(dict.fromkeys(map(literal, values if isinstance(values, list | tuple) else [values])))
    return f"{column} = {listed[0]}" if len(listed) == 1 else f"{column} in ({', '.join(listed) or 'null'})"
