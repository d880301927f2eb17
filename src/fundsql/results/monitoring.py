"""A line-up of funds against the criteria, in one month and a quarter before it."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from fundsql.contract.errors import UsageError, unknown
from fundsql.results.mixes import in_force
from fundsql.results.store import Record, Store


@dataclass(frozen=True)
class Standing:
    """One fund in one month: its rows of fund_summary and scorecards, and those of scorecard_tests by criterion."""

    summary: Record
    card: Record
    tests: dict[str, Record]

    def outcomes(self, passed: bool | None) -> list[str]:
        return [criterion for criterion, test in self.tests.items() if test["passed"] is passed]


class LineUp:
    def __init__(self, store: Store, ids: Sequence[str], day: dt.date) -> None:
        for view in ("fund_summary", "scorecards", "scorecard_tests"):
            if not store.publishes(view):
                raise UsageError(
                    f"These results do not have fundsql's {view} view. "
                    "Rename any object of yours with that name, and run again."
                )
        self._store, self.day = store, day
        members = list(dict.fromkeys(fund for id_ in ids for fund in self._members(id_)))
        self.now = self._standings(members, day)
        # A mix may hold an index or cash, which has no scorecard.
        self.unscored = [id_ for id_ in members if id_ not in self.now]
        if asked := next((id_ for id_ in ids if id_ in self.unscored), None):
            funds = [fund["fund_id"] for fund in store.ask("fund_list")]
            known = asked in funds or store.records("monthly_returns", id=asked) or asked in store.portfolio_ids()
            raise UsageError(f"{asked} is not a fund with a scorecard." if known else unknown("fund", asked, funds))
        if not self.now:
            raise UsageError(f"{', '.join(ids)} holds no fund with a scorecard.")
        self.earlier_day = _quarter_before(day)
        self.earlier = self._standings(list(self.now), self.earlier_day)
        first = store.ask("rated_months")[0]["first_as_of"]
        self.months_measured = 12 * (day.year - first.year) + day.month - first.month + 1
        lapsed = [id_ for id_, own in self.now.items() if not own.summary["history_months"]]
        months = store.records("monthly_returns", "month_end", id=lapsed) if lapsed else []
        # The last month of each fund whose returns ended before this one.
        self.stopped = {row["id"]: row["month_end"] for row in months if row["month_end"] < day}

    @property
    def tests(self) -> list[Record]:
        """This month's tests of every fund, in the order of the criteria."""
        return sorted((test for own in self.now.values() for test in own.tests.values()), key=_place_in_list)

    def _members(self, id_: str) -> Iterator[str]:
        """A mix stands for its parts, at any depth, the largest first."""
        if not (mix := in_force(self._store, id_, self.day)):
            yield id_
            return
        for part in self._store.records("mix_parts", "weight desc, id", mix_id=id_):
            if part["date"] == mix["date"] and part["weight"]:
                yield from self._members(part["id"])

    def _standings(self, ids: list[str], day: dt.date) -> dict[str, Standing]:
        cards, summaries, tests = (
            self._store.records(view, fund_id=ids, as_of=day)
            for view in ("scorecards", "fund_summary", "scorecard_tests")
        )
        tests.sort(key=_place_in_list)
        card_of, summary_of = ({row["fund_id"]: row for row in rows} for rows in (cards, summaries))
        return {
            id_: Standing(summary_of[id_], card_of[id_], {t["criterion"]: t for t in tests if t["fund_id"] == id_})
            for id_ in ids
            if id_ in card_of
        }


def _place_in_list(test: Record) -> tuple[int, str]:
    """Sorts criteria as the user listed them, or by name where the warehouse does not record that."""
    return test.get("criterion_number", 0), test["criterion"]


def _quarter_before(month_end: dt.date) -> dt.date:
    day = month_end
    for _ in range(3):
        day = day.replace(day=1) - dt.timedelta(days=1)
    return day
