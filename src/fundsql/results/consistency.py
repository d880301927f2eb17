"""How steadily a series did: its rolling windows, the stress periods, and the risk of one too young for a window."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from functools import cached_property

from fundsql.results.period import DAY, Period
from fundsql.results.prose import counted, month, number, percent
from fundsql.results.store import Record, Store

WINDOW_MONTHS = 36


class Consistency:
    """Everything is empty for a warehouse that was built without the performance family, or by an earlier release."""

    def __init__(
        self, store: Store, id_: str, day: dt.date, first: dt.date | None = None, ends: Sequence[dt.date] = ()
    ) -> None:
        """It keeps to what lies wholly between `first` and `day`, and to the windows with these `ends`, if any."""
        self._store, self._id, self._day, self._first, self._ends = store, id_, day, first, ends

    @cached_property
    def windows(self) -> list[Record]:
        if not self._store.can_call("rolling_statistics"):
            return []
        arguments = {"of_id": self._id, "window_months": WINDOW_MONTHS}
        before = self._first and self._first - DAY
        earliest = before and dt.date(min(before.year + WINDOW_MONTHS // 12, dt.MAXYEAR), before.month, 1)
        days = {"day": self._day, "earliest": earliest, "ends": list(self._ends)}
        return self._store.ask("rolling_history", arguments=arguments, **days)

    @cached_property
    def stress_periods(self) -> list[Record]:
        rows = self._store.records("stress_returns", id=self._id) if self._store.publishes("stress_returns") else []
        period = Period(self._first, self._day)
        return [r for r in rows if r["total_return"] is not None and period.includes(r["start_date"], r["end_date"])]

    @cached_property
    def since_inception(self) -> Record | None:
        """Only for a series that is too young for the three-year statistics, and old enough for any."""
        if not (self._store.can_call("period_statistics") and self._store.publishes("trailing_returns")):
            return None
        for record in self._store.records("trailing_returns", id=self._id, as_of=self._day, period="inception"):
            if 0 < (record["months"] or 0) < WINDOW_MONTHS:
                period = {"from_date": record["start_date"], "to_date": self._day}
                [row] = self._store.call("period_statistics", [self._id], **period).as_dicts()
                return row if row["standard_deviation"] is not None else None
        return None

    @property
    def has_peers(self) -> bool:
        return any((row["peers"] or 0) > 1 for row in self.windows)

    def wins(self, index_name: str | None = None) -> str:
        """In how many of its windows it beat its index and its category."""
        if len(self.windows) < 2:
            return ""
        last = self.windows[-1]
        is_own_index = last["index_id"] not in (None, "category")
        others = {"index": is_own_index and (index_name or "its index"), "category": self.has_peers and "its category"}
        beaten = [
            f"{name} in {last[f'{other}_wins']:,} of {total:,} ({percent(last[f'{other}_wins'] / total, 0)})"
            for other, name in others.items()
            if name and (total := last[f"{other}_windows"])
        ]
        spread = (
            f"Over {counted(len(self.windows), 'rolling three-year window')}, ending from "
            f"{month(self.windows[0]['as_of'])} to {month(last['as_of'])}, its annualized return ranged from "
            f"{percent(last['worst_return'], 1)} to {percent(last['best_return'], 1)}."
        )
        return f"{spread} It beat {', and '.join(beaten)}." if beaten else spread

    def sections(self) -> dict[str, list[str]]:
        return {
            "Consistency": [line for line in (self.wins(), self._risk()) if line],
            "In stress periods": [_stress(row, has_peers=self.has_peers) for row in self.stress_periods],
        }

    def _risk(self) -> str:
        if not (row := self.since_inception):
            return ""
        figures = {
            "standard deviation": percent(row["standard_deviation"], 1),
            "maximum drawdown": percent(row["max_drawdown"], 1),
            "Sharpe ratio": number(row["sharpe_ratio"]),
            "beta": number(row["beta"]),
        }
        listed = ", ".join(f"{name} {value}" for name, value in figures.items() if value)
        return f"Its record is too short for three-year statistics. Over its {row['months']} months: {listed}."


def _stress(row: Record, *, has_peers: bool) -> str:
    others = {"index": row["index_id"] != "category", "category": has_peers}
    beside = [
        f"{name} {percent(row[f'{name}_return'], 1)}"
        for name, is_shown in others.items()
        if is_shown and row[f"{name}_return"] is not None
    ]
    own = f"{row['period']}, {row['start_date']} to {row['end_date']}: {percent(row['total_return'], 1)}"
    return "; ".join([own, *beside]) + "."


def expense(store: Store, fund_id: str, day: dt.date) -> Record | None:
    """The fund's own expense ratio and its rank, if it is known."""
    rows = store.ask("fund_expense", fund_id=fund_id, day=day)
    return rows[0] if rows and rows[0]["expense_ratio"] is not None else None
