"""Everything that the results hold on one fund or portfolio."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from functools import cached_property
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.models.quoting import literal
from fundsql.results.explain import Rating
from fundsql.results.store import Record, Store

HISTORY_MONTHS = 60


class Subject:
    def __init__(self, store: Store, id_: str, fund: Record | None, day: dt.date | None) -> None:
        self.store, self.id, self._day = store, id_, day
        self.fund_id = id_ if fund else None
        self.portfolio_id = fund["portfolio_id"] if fund else id_
        self._fund_name = fund["name"] if fund and fund["name"] != id_ else None

    @cached_property
    def name(self) -> str:
        return self._fund_name or next((row["name"] for row in self.held("portfolio_summary") if row["name"]), self.id)

    @cached_property
    def span(self) -> Record | None:
        """The rating months, if it is a fund and there are any."""
        is_measured = self.fund_id and (self.store.has("rating") or self.store.has("mpt"))
        return next(iter(self.store.ask("rated_months")), None) if is_measured else None

    @cached_property
    def rating(self) -> Rating | None:
        return Rating(self.store, self.id, self.span["last_as_of"]) if self.span and self.store.has("rating") else None

    def history(self) -> list[Record]:
        """Its overall ratings: those of the run, or of the last five years if the run rated one month."""
        if not self.rating or not self.span:
            return []
        if self.span["first_month"] < self.span["last_month"]:
            return self.store.records("overall_ratings", "as_of", fund_id=self.id)
        return self.rating.ask("rating_history", months_back=HISTORY_MONTHS - 1)

    def measured(self, view: str) -> list[Record]:
        """Its rows for the last rating month, shortest window first."""
        return self.store.records(view, "months", fund_id=self.id, as_of=self.span["last_as_of"]) if self.span else []

    def held(self, view: str, condition: str = "true", order: str | None = None) -> list[Record]:
        """Its portfolio's rows at the latest date that the view has for it."""
        own = f"from {view} where portfolio_id = {literal(self.portfolio_id)}"
        latest = self.store.fetch(
            f"select max(date) as d {own} and date <= {literal(self._day or dt.date.max)}"
        ).values[0][0]
        if latest is None:
            return []
        order = order or self.store.model(view).tags.get("order", "1")
        return self.store.fetch(
            f"select * {own} and date = {literal(latest)} and {condition} order by {order}"
        ).as_dicts()

    def attributed(self, view: str, **equal: Any) -> list[Record]:
        return self.store.records(view, portfolio_id=self.portfolio_id, **equal)


def subjects_of(store: Store, ids: Sequence[str], day: dt.date | None = None) -> list[Subject]:
    funds = {fund["fund_id"]: fund for fund in store.ask("fund_list")}
    portfolios = store.portfolio_ids() if set(ids) - set(funds) else []
    for id_ in ids:
        if id_ not in funds and id_ not in portfolios:
            raise UsageError(unknown("fund or portfolio", id_, [*funds, *portfolios]))
    return [Subject(store, id_, funds.get(id_), day) for id_ in dict.fromkeys(ids)]


def growth(subjects: Sequence[Subject]) -> list[Record]:
    spans = [subject.span for subject in subjects if subject.span]
    if not spans:
        return []
    fund_ids = [subject.id for subject in subjects if subject.span]
    return subjects[0].store.ask("fund_growth", fund_ids=fund_ids, month=spans[0]["last_month"])
