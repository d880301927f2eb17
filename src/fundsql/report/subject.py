"""Everything that the results hold on one fund or portfolio."""

from __future__ import annotations

import datetime as dt
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from itertools import groupby
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.settings import constant_rate
from fundsql.models.variables import month_number
from fundsql.report.wording import readable
from fundsql.results.accounts import Account, account_of
from fundsql.results.attribution import Attribution, span_for, spans_of
from fundsql.results.consistency import Consistency, expense
from fundsql.results.mixes import drift, in_force
from fundsql.results.period import DAY, Period
from fundsql.results.prose import month, percent
from fundsql.results.ratings import Rating
from fundsql.results.store import Record, Store

HISTORY_MONTHS = 60
YEARS = 10
# A figure that is known for this share of a mix can stand for the whole of it.
ALL_BUT_WHOLE = 0.995
# Where no input gives categories, all funds are in this one.
_NO_CATEGORY = "All"
_LEAST_WITHOUT_CATEGORY = 5


class Subject:
    """Its figures are those at the end of `period`, and its holdings the latest by `day`, or else by that end."""

    def __init__(
        self, store: Store, id_: str, funds: Mapping[str, Record], day: dt.date | None, period: Period
    ) -> None:
        self.store, self.id, self._funds, self._day, self.period = store, id_, funds, day or period.last, period
        fund = funds.get(id_)
        self.fund_id = id_ if fund else None
        self.portfolio_id = fund["portfolio_id"] if fund else id_
        self._fund_name = fund["name"] if fund and fund["name"] != id_ else None
        # Several sections ask for the same rows.
        self.measured, self.held = cache(self._measured), cache(self._held)
        self._latest_date = cache(self._find_latest_date)

    def about(self, other_id: str, day: dt.date | None = None) -> Subject:
        return Subject(self.store, other_id, self._funds, day or self._day, self.period)

    @cached_property
    def name(self) -> str:
        names = [self._fund_name, *(row["name"] for row in (*self._summaries[:1], *self._all_trailing[:1]))]
        names += [self.account.whole["name"]] if self.account else []
        return next(filter(None, (name for name in names if name != self.id)), self.id)

    @property
    def ticker(self) -> str | None:
        return self.rating.overall.get("ticker") if self.rating else None

    @property
    def short_name(self) -> str:
        """For a chart. A reader would not recognize a share class's id from the SEC, or an id that is only a number."""
        return self.ticker or (self.name if self.id.isdecimal() else self.id)

    @property
    def noun(self) -> str:
        if self.parts:
            return "Mix"
        if self.is_account:
            return "Account"
        if self.fund_id:
            return "Fund"
        return "Portfolio" if self._summaries or self.spans else self.id

    @cached_property
    def _summaries(self) -> list[Record]:
        return self.store.records("portfolio_summary", portfolio_id=self.portfolio_id)

    @cached_property
    def parts(self) -> list[Record]:
        """A mix's parts in the month of the report, the largest first."""
        if not self.mix or not self.store.publishes("mix_parts"):
            return []
        rows = self.store.records("mix_parts", "weight desc, id", mix_id=self.id)
        return [row for row in rows if row["date"] == self.mix["date"]]

    @cached_property
    def mix(self) -> Record | None:
        """Its row of mix_summary in the month of the report."""
        if not in_force(self.store, self.id, None):
            return None
        run_month = next((span["last_as_of"] for span in self.store.ask("rated_months")), None)
        return in_force(self.store, self.id, self._day or self.as_of or run_month)

    @cached_property
    def account(self) -> Account | None:
        """Its periods are fixed when it is built, so it has no place in a report that leaves some of them out."""
        own = account_of(self.store, self.id)
        is_cut = (
            own and own.is_measured and not self.period.includes(own.whole["start_date"] + DAY, own.whole["end_date"])
        )
        return None if is_cut else own

    @property
    def is_account(self) -> bool:
        return bool(self.account and not self.account.is_a_funds)

    def of_series(self, view: str, order: str = "") -> list[Record]:
        return self.store.records(view, order, id=self.id) if self.store.publishes(view) else []

    @cached_property
    def years(self) -> list[Record]:
        """The whole years in the period, or the last ten if it has no start."""
        rows = [
            row
            for row in self.of_series("calendar_returns", "year")
            if row["total_return"] is not None
            and self.period.includes(dt.date(row["year"], 1, 1), dt.date(row["year"], 12, 31))
        ]
        return rows if self.period.first else rows[-YEARS:]

    @cached_property
    def _all_trailing(self) -> list[Record]:
        return self.of_series("trailing_returns")

    @cached_property
    def trailing(self) -> list[Record]:
        return [row for row in self._all_trailing if row["as_of"] == self.as_of]

    @cached_property
    def over_period(self) -> Record | None:
        """Its row of period_statistics, where the period has a start, or ends in a month that was not built."""
        is_needed = self._all_trailing and (self.period.first or not self.trailing)
        if not is_needed or not self.store.can_call("period_statistics"):
            return None
        last = min(self.period.last or dt.date.max, self._all_trailing[0]["as_of"])
        first = self.period.first
        # A period that was attributed may have been given from the day before it starts.
        if first and self.attribution and self.attribution.span["start_date"] == first + DAY:
            first += DAY
        rows = self.store.call("period_statistics", [self.id], from_date=first, to_date=last)
        return next(iter(rows.as_dicts()), None)

    @cached_property
    def falls(self) -> list[Record]:
        """Its largest drawdowns. They are ranked over its whole history, so a shorter period has none."""
        is_whole = not self.period.first and self.as_of == self._last_built
        return self.of_series("drawdown_periods", "depth_rank, peak_date") if is_whole else []

    @cached_property
    def _last_built(self) -> dt.date | None:
        """The last month for which the run has figures on its returns."""
        day: dt.date | None = self._all_trailing[0]["as_of"] if self._all_trailing else self._rated.get("last_as_of")
        return day

    @property
    def as_of(self) -> dt.date | None:
        """The last month end in the period, if it has returns."""
        if self._last_built is None or self.period.last is None:
            return self._last_built
        return min(self._last_built, (self.period.last + DAY).replace(day=1) - DAY)

    @cached_property
    def consistency(self) -> Consistency | None:
        day = self.as_of if self._all_trailing else None
        return Consistency(self.store, self.id, day, self.period.first) if day else None

    @property
    def drift(self) -> str:
        return readable(drift(self.mix, len(self.parts))) if self.mix else ""

    @property
    def risk_free(self) -> str:
        named = self.link.get("risk_free_id") or self.store.last_run.settings["risk_free"]
        return f"{percent(rate)} a year" if (rate := constant_rate(named)) is not None else named or ""

    @cached_property
    def expense(self) -> Record | None:
        """A mix's or a share class's own expense ratio, else that of its portfolio."""
        own = self.mix or (self.fund_id and self.as_of and expense(self.store, self.id, self.as_of))
        found = own or next(iter(self.held("portfolio_summary")), None)
        return found if found and found.get("expense_ratio") is not None else None

    @cached_property
    def link(self) -> Record:
        """Its latest category, index and risk-free series."""
        rows = self.store.look_up("fund_links", fund_id=[self.id]) if self.span else []
        begun = [row for row in rows if self.span and row["from_month"] <= self.span["last_month"]]
        own = max(begun, key=lambda row: row["from_month"], default={})
        stated = self.trailing[0] if self.trailing else self.over_period
        return own | {key: stated[key] for key in ("index_id", "category") if stated}

    @property
    def category(self) -> str | None:
        category = self.link.get("category")
        return None if category == _NO_CATEGORY else category

    @cached_property
    def has_peers(self) -> bool:
        """False if it is alone in its category, or among a few uncategorized funds. Peer figures would mislead."""
        counts = [*(row["peers"] for row in self.trailing), *(r["category_classes"] for r in self.measured("ratings"))]
        counts.append((self.over_period or {}).get("peers"))
        return max(filter(None, counts), default=0) >= (2 if self.category else _LEAST_WITHOUT_CATEGORY)

    @cached_property
    def index_name(self) -> str | None:
        """None too where its index is its category's average, which has a place of its own."""
        index_id = self.link.get("index_id")
        index = self.about(index_id) if index_id else None
        return None if index is None or (index.id == "category" and not index.as_of) else index.name

    @cached_property
    def may_lack_income(self) -> bool:
        price_only = {issue["id"] for issue in self.store.records("data_issues", code="price_only")}
        return not price_only.isdisjoint([None, self.id, *(part["id"] for part in self.parts)])

    @cached_property
    def _months(self) -> list[Record]:
        return self.store.records("monthly_returns", "month_end", id=self.id)

    @property
    def first_month(self) -> dt.date | None:
        return self._months[0]["month_end"] if self._months else None

    @property
    def ended(self) -> dt.date | None:
        """Its last month, if its returns end before the month of the report."""
        last = self._months[-1]["month_end"] if self._months else None
        return last if last and self.as_of and last < self.as_of else None

    @cached_property
    def currency(self) -> str | None:
        """None where no input says what it is."""
        rows = self._months
        return self.store.last_run.settings.get("currency") or (rows[-1].get("currency") if rows else None)

    @cached_property
    def benchmark(self) -> Subject | None:
        """Its benchmark, else its index, with the holdings that it had at this one's date."""
        for own in self.held("portfolio_summary"):
            for id_ in filter(None, (own["benchmark_id"], self.link.get("index_id"))):
                other = self.about(id_, own["date"])
                if other.portfolio_id != self.portfolio_id and other.held("portfolio_summary"):
                    return other
        return None

    @cached_property
    def related_ids(self) -> list[str]:
        """Those whose warnings touch its report."""
        best_fits = [row["index_id"] for row in self.measured("best_fit_statistics")]
        others = [self.link.get("index_id"), self.benchmark and self.benchmark.portfolio_id]
        others += [self.account.whole[key] for key in ("series_id", "benchmark_id")] if self.account else []
        return [id_ for id_ in (self.id, self.portfolio_id, *best_fits, *others, *(p["id"] for p in self.parts)) if id_]

    @cached_property
    def _rated(self) -> Record:
        is_measured = self.fund_id and (self.store.has("rating") or self.store.has("mpt"))
        return next(iter(self.store.ask("rated_months")), {}) if is_measured else {}

    @cached_property
    def span(self) -> Record | None:
        """The rating months up to the end of the period, if it is a fund and there are any."""
        if not self._rated or not self.as_of or self.as_of < self._rated["first_as_of"]:
            return None
        return self._rated | {"last_as_of": self.as_of, "last_month": month_number(month(self.as_of))}

    @cached_property
    def rating(self) -> Rating | None:
        is_rated = self.measured("ratings")
        return Rating(self.store, self.id, self.span["last_as_of"]) if self.span and is_rated else None

    def history(self) -> list[Record]:
        """Its overall ratings: those of the run, or of the last five years if the run rated one month."""
        if not self.rating or not self.span:
            return []
        if self.span["first_month"] < self.span["last_month"]:
            rows = self.store.records("overall_ratings", "as_of", fund_id=self.id)
            return [row for row in rows if row["as_of"] <= self.span["last_as_of"]]
        return self.rating.ask("rating_history", months_back=HISTORY_MONTHS - 1)

    def _measured(self, view: str) -> list[Record]:
        """Its rows for the last rating month, shortest window first."""
        return self.store.records(view, "months", fund_id=self.id, as_of=self.span["last_as_of"]) if self.span else []

    def _held(self, view: str, condition: str = "true", order: str = "") -> list[Record]:
        """Its portfolio's rows at the latest date that the view has for it."""
        day = self._latest_date(view)
        return self.store.records(view, order, condition, portfolio_id=self.portfolio_id, date=day) if day else []

    def _find_latest_date(self, view: str) -> Any:
        day = self._day or (self.mix or {}).get("date") or dt.date.max
        asked = {"view": view, "portfolio_id": self.portfolio_id, "day": day}
        return self.store.ask("latest_holdings_date", **asked)[0]["date"] if self.store.publishes(view) else None

    def to_date(self, view: str, order: str = "", **equal: Any) -> list[Record]:
        """Its portfolio's rows at every date up to that of the holdings shown."""
        rows = self.store.records(view, order, portfolio_id=self.portfolio_id, **equal)
        return [row for row in rows if row["date"] <= (self._latest_date(view) or dt.date.min)]

    @cached_property
    def spans(self) -> list[Record]:
        """Those over which its portfolio was attributed, or has contributions."""
        return spans_of(self.store, self.portfolio_id)

    @cached_property
    def attribution(self) -> Attribution | None:
        """Over the period. A fund's returns may go back further than its holdings, and then it is over all of those."""
        span = span_for(self.spans, self.period)
        if span is None and self.spans and self.as_of:
            whole = self.spans[0]
            span = whole if self.period.includes(whole["start_date"], whole["end_date"]) else None
        return Attribution(self.store, self.portfolio_id, span) if span else None


def subjects_of(
    store: Store, ids: Sequence[str], day: dt.date | None = None, period: Period | None = None
) -> list[Subject]:
    funds = {fund["fund_id"]: fund for fund in store.ask("fund_list")}
    subjects = [Subject(store, id_, funds, day, period or Period()) for id_ in dict.fromkeys(ids)]
    portfolios = store.portfolio_ids() if set(ids) - set(funds) else []
    for subject in subjects:
        is_known = subject.fund_id or subject.id in portfolios or subject.as_of or subject.parts or subject.spans
        if not (is_known or account_of(store, subject.id)):
            raise UsageError(unknown("fund or portfolio", subject.id, [*funds, *portfolios]))
    return subjects


def growth(subjects: Sequence[Subject], months: int) -> dict[tuple[str, str], list[Record]]:
    """The rows of each role and id: their own, their indexes', and a lone fund's category's.

    They cover the whole months of the period, or at most `months` if it has no start.
    """
    store, own = subjects[0].store, [subject for subject in subjects if subject.as_of]
    ids = [subject.id for subject in own]
    indexes = sorted({subject.link.get("index_id") or "" for subject in own} - {"", *ids})
    category = own[0].link.get("category") if len(own) == 1 and own[0].has_peers else None
    last = max((month_number(month(subject.as_of)) or 0 for subject in own if subject.as_of), default=0)
    if first := subjects[0].period.first:
        months = last - (month_number(month(first - DAY)) or 0)
    rows = (
        store.ask("fund_growth", ids=ids, index_ids=indexes, category=category, month=last, months=months)
        if own
        else []
    )
    return {key: list(found) for key, found in groupby(rows, key=lambda row: (row["role"], row["id"]))}
