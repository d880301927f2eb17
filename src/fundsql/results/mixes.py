"""A mix in plain words. Every figure comes from a result view."""

from __future__ import annotations

import datetime as dt
from typing import Any

from fundsql.results.holdings import MOST_HOLDINGS, allocation
from fundsql.results.prose import counted, month, number, percent, text_table, window
from fundsql.results.store import Record, Store

_MOST_PARTS = 25
_MOST_SOURCES = 4
_PERIODS = ("1y", "3y", "5y", "10y", "inception")


def latest_mixes(store: Store) -> dict[str, Record]:
    """Each mix's latest row of mix_summary."""
    rows = store.records("mix_summary", "mix_id, date nulls first") if store.publishes("mix_summary") else []
    return {row["mix_id"]: row for row in rows}


def in_force(store: Store, mix_id: str, day: dt.date | None) -> Record | None:
    """A mix's row of mix_summary with the weights that it had on a day. Before it began, those are its first."""
    rows = store.records("mix_summary", "is_dated, date", mix_id=mix_id) if store.publishes("mix_summary") else []
    begun = [row for row in rows if day is None or not row["is_dated"] or row["date"] <= day]
    return begun[-1] if begun else next(iter(rows), None)


def drift(summary: Record, parts: int) -> str:
    """What the figures of a mix that is never rebalanced are of. `summary` is its row of mix_summary."""
    if summary["rebalance"] != "none" or not summary["first_month_end"] or parts < 2:
        return ""
    bought = (
        "each set of weights, bought on its date"
        if summary["is_dated"]
        else f"the stated weights, bought at the start of {month(summary['first_month_end'])}"
    )
    return (
        f"The returns and risk of {summary['name']} are those of {bought} and left to drift. "
        "They are not those of a portfolio that has the stated weights now."
    )


def mixes_outcome(mixes: dict[str, Record]) -> str:
    measured = sum(mix["last_month_end"] is not None for mix in mixes.values())
    opened = sum(mix["holdings_coverage"] > 1 - 1e-9 for mix in mixes.values())
    return (
        f"{measured:,} of {counted(len(mixes), 'mix', 'mixes')} with returns, {opened:,} with full look-through "
        "holdings"
    )


class Mix:
    """One mix, at the weights that it had at the end of the month `as_of`."""

    def __init__(self, store: Store, latest: Record, as_of: dt.date | None) -> None:
        summary = in_force(store, latest["mix_id"], as_of) or latest
        self._store, self._summary, self._as_of = store, summary, as_of
        self._later = f"Later weights, dated {latest['date']}, are in mix_parts." if summary != latest else ""
        self.id: str = summary["mix_id"]
        self._parts = [row for row in self._rows("mix_parts", mix_id=self.id) if row["date"] == summary["date"]]

    def _rows(self, view: str, order: str = "", **equal: Any) -> list[Record]:
        return self._store.records(view, order, **equal) if self._store.publishes(view) else []

    @property
    def headline(self) -> str:
        name = self.id if self._summary["name"] == self.id else f"{self._summary['name']} ({self.id})"
        return f"{name} is a mix of {counted(len(self._parts), 'part')}. A mix has no peers, so it gets no stars."

    def sections(self) -> dict[str, list[str]]:
        since = f", from {self._summary['date']}" if self._summary["is_dated"] else ""
        return {
            f"Its parts{since}": [self._part_table(), *filter(None, [self._later])],
            "Performance": self._returns(),
            "What it costs": self._costs(),
            "What it owns": self._holdings(),
            "Overlap and correlation": [*self._overlap(), *self._correlation()],
        }

    def _part_table(self) -> str:
        rows = [
            [
                part["id"],
                percent(part["weight"]),
                percent(part["expense_ratio"]),
                _months(part) or ("yes" if part["has_returns"] else "none"),
                str(part["holdings_date"] or ("cash" if part["has_holdings"] else "none")),
            ]
            for part in self._parts[:_MOST_PARTS]
        ]
        more = f"\n  and {len(self._parts) - len(rows):,} more, in mix_parts" if len(self._parts) > len(rows) else ""
        return text_table(["", "Weight", "Expense ratio", "Returns", "Holdings"], rows) + more

    def _returns(self) -> list[str]:
        summary = self._summary
        lacking = f"It has no returns at these weights: {summary['unavailable_reason']}."
        if summary["last_month_end"] is None:
            return [lacking]
        rule = "never rebalanced" if summary["rebalance"] == "none" else f"rebalanced each {summary['rebalance']}"
        lines = [f"It is {rule}, and it has continuous returns from {_months(summary)}."]
        if drifting := drift(summary, len(self._parts)):
            lines.append(
                f"{drifting} To measure a portfolio with the stated weights, set rebalance to month for this mix in "
                "the portfolios table."
            )
        lines += [lacking] if summary["unavailable_reason"] else []
        periods = [
            row
            for row in self._rows("trailing_returns", id=self.id, as_of=self._as_of, period=_PERIODS)
            if row["total_return"] is not None
        ]
        if periods:
            rows = [[self.id, *(percent(row["total_return"]) for row in periods)]]
            if any(row["index_return"] is not None and row["index_id"] != self.id for row in periods):
                rows.append([periods[0]["index_id"], *(percent(row["index_return"]) for row in periods)])
            lines.append(text_table([f"To {month(periods[0]['as_of'])}", *(row["period"] for row in periods)], rows))
            if any(row["months"] > 12 for row in periods):
                lines.append("Returns over one year are annualized.")
        return lines

    def _costs(self) -> list[str]:
        ratio, coverage, fee = (self._summary[key] for key in ("expense_ratio", "expense_coverage", "fee"))
        if ratio is None:
            lines = ["None of its funds has an expense_ratio in the funds table."]
        else:
            lines = [f"Its weighted expense ratio is {percent(ratio)}. Fund returns are already net of expenses."]
            if coverage < 1 - 1e-9:
                lines.append(
                    f"{percent(1 - coverage)} of the mix has no expense ratio, and is assumed to cost the average of "
                    "the funds that have one."
                )
        return lines + ([f"Its own fee of {percent(fee)} a year is deducted from its returns."] if fee else [])

    def _holdings(self) -> list[str]:
        day = self._summary["date"]
        if not (classes := allocation(self._store, self.id, day)):
            return ["There are no holdings to look through to."]
        lines = [f"{classes} Look-through holdings cover {percent(self._summary['holdings_coverage'])} of the mix."]
        largest = self._store.ask("largest_holdings", portfolio_id=self.id, day=day, most=MOST_HOLDINGS)
        ids = [row["security_id"] for row in largest]
        sources = self._rows("holding_sources", portfolio_id=self.id, date=day, security_id=ids)
        return lines + [
            f"{row['name'] or row['security_id']}, {percent(row['weight'])}"
            f"{self._through([source for source in sources if source['security_id'] == row['security_id']])}."
            for row in largest
        ]

    def _through(self, sources: list[Record]) -> str:
        ways = ["held directly" if row["through_id"] == self.id else f"through {row['through_id']}" for row in sources]
        if len(ways) < 2:
            return "".join(f", {way}" for way in ways)
        named = [f"{percent(row['exposure'])} {way}" for row, way in zip(sources, ways, strict=True)]
        more = f", and {len(named) - _MOST_SOURCES} more" if len(named) > _MOST_SOURCES else ""
        return f": {', '.join(named[:_MOST_SOURCES])}{more}"

    def _overlap(self) -> list[str]:
        ids = [part["portfolio_id"] for part in self._parts[:_MOST_PARTS] if part["portfolio_id"]]
        dates = {part["portfolio_id"]: part["holdings_date"] for part in self._parts}
        pairs = [
            row
            for row in self._rows("holdings_overlaps", portfolio_id=ids, other_id=ids)
            if row["overlap"]
            and (row["date"], row["other_date"]) == (dates[row["portfolio_id"]], dates[row["other_id"]])
        ]
        return [
            f"{row['portfolio_id']} and {row['other_id']} overlap most: {percent(row['overlap'])} of each is in the "
            f"same {counted(row['common_holdings'], 'holding')}."
            for row in _highest(pairs, "overlap")
        ]

    def _correlation(self) -> list[str]:
        ids = [part["id"] for part in self._parts[:_MOST_PARTS]]
        months = min(self._store.last_run.settings["mpt.windows"])
        pairs = self._rows("correlations", id=ids, other_id=ids, as_of=self._as_of, months=months)
        return [
            f"The highest correlation over {window(months)} is {number(row['correlation'])}, "
            f"between {row['id']} and {row['other_id']}."
            for row in _highest([row for row in pairs if row["correlation"] is not None], "correlation")
        ]


def _highest(pairs: list[Record], figure: str) -> list[Record]:
    """Compares rounded values, so that both orders of a pair tie and every engine picks the same one."""
    return sorted(pairs, key=lambda row: -round(row[figure], 9))[:1]


def _months(row: Record) -> str:
    return f"{month(row['first_month_end'])} to {month(row['last_month_end'])}" if row["last_month_end"] else ""
