"""An account in plain words. Every figure comes from a result view or from a question in SQL."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

from fundsql.results.prose import percent, shown, text_table
from fundsql.results.store import Record, Store

# Below this, the money-weighted and time-weighted returns are described as about the same.
_LEAST_DIFFERENCE = 0.0005


def amount(value: float | None) -> str:
    """Cents matter only in a small amount."""
    if value is None:
        return ""
    return shown(f"{value:z,.2f}" if 0 < abs(value) < 1000 else f"{value:z,.0f}", value, "#,##0.00")


def account_of(store: Store, id_: str) -> Account | None:
    rows = store.ask("account_figures", account_id=id_) if store.has("accounts") else []
    return Account(store, rows) if rows else None


class Account:
    def __init__(self, store: Store, rows: list[Record]) -> None:
        self._store = store
        self.whole = next(row for row in rows if row["period"] == "inception")
        self.periods = [row for row in rows if row["start_date"] and row is not self.whole] + [self.whole]
        self.id: str = self.whole["account_id"]
        self.is_measured = self.whole["start_date"] is not None
        self.is_net_assets = self.whole["kind"] == "net assets"
        # True if the account has the same id as the fund whose returns it earns, as a fund's net assets do.
        self.is_a_funds = self.whole["series_id"] == self.id

    @cached_property
    def path(self) -> list[Record]:
        return (
            self._store.ask("account_path", account_id=self.id, day=self.whole["end_date"]) if self.is_measured else []
        )

    @property
    def headline(self) -> str:
        row = self.whole
        name = self.id if row["name"] == self.id else f"{row['name']} ({self.id})"
        if self.is_net_assets:
            return f"The flows of {name} are calculated from its values and the returns of {row['series_id']}."
        if row["kind"] == "plan":
            return (
                f"{name} is an account that earns the returns of {row['series_id']}. "
                "Its values are calculated from those returns and its cash flows."
            )
        return f"{name} is an account. Its returns are calculated from its values and flows."

    def money(self, day: Callable[..., str] = str) -> list[str]:
        """What went in, what it earned and what it is worth."""
        row = self.whole
        if not self.is_measured:
            return [f"It has no returns: {row['unavailable_reason']}."]
        unit = f" {row['currency']}" if row["currency"] else ""
        deposits, withdrawals = (self.path[-1][key] for key in ("deposits", "withdrawals"))
        moves = [
            f"{amount(size)} was {verb}" for size, verb in ((deposits, "paid in"), (withdrawals, "taken out")) if size
        ]
        since = f"Since then {' and '.join(moves)}." if moves else "No money has been paid in or taken out since."
        lines = [
            f"It began with {amount(row['opening_value'])}{unit} on {day(row['start_date'])}. {since}",
            f"It {'earned' if row['gain'] >= 0 else 'lost'} {amount(abs(row['gain']))}, and was worth "
            f"{amount(row['closing_value'])}{unit} on {day(row['end_date'])}.",
        ]
        if row["benchmark_value"] is not None:
            lines.append(
                f"The same cash flows in {row['benchmark_id']} would be worth {amount(row['benchmark_value'])}."
            )
        return lines

    @property
    def what_is_annualized(self) -> str:
        note = "Returns over one year are annualized."
        if any(row["is_annualized"] for row in self.periods if row["period"] in ("ytd", "1y")):
            note += " So is a one-year period here that starts a few days early, at the nearest valuation."
        return note

    @property
    def why_returns_differ(self) -> str:
        time_weighted, money_weighted = self.whole["time_weighted_return"], self.whole["money_weighted_return"]
        if time_weighted is None or money_weighted is None:
            return f"Since it began, it has {self.whole['unavailable_reason']}." if self.is_measured else ""
        rate = " a year" if self.whole["is_annualized"] else ""
        whose = "Its average investor's" if self.is_net_assets else "Its"
        opening = f"{whose} money-weighted return of {percent(money_weighted)}{rate} is"
        other = f"its time-weighted return of {percent(time_weighted)}"
        if abs(money_weighted - time_weighted) < _LEAST_DIFFERENCE:
            return f"{opening} about the same as {other}, so the timing of any flows made little difference."
        side, times = ("above", "better") if money_weighted > time_weighted else ("below", "worse")
        return f"{opening} {side} {other}, because more money was invested when returns were {times}."

    def sections(self) -> dict[str, list[str]]:
        rows = [
            [row["period"], amount(row["net_flow"]), amount(row["gain"])]
            + [percent(row[key]) for key in ("time_weighted_return", "money_weighted_return")]
            for row in self.periods
        ]
        table = text_table(
            [f"To {self.whole['end_date']}", "Net flow", "Gain", "Time-weighted", "Money-weighted"], rows
        )
        returns = [table, self.what_is_annualized, self.why_returns_differ] if self.is_measured else []
        if self.is_a_funds:
            return {"What its investors earned": returns or self.money()}
        return {"What went in, and what it is worth": self.money(), "Its returns": returns}
