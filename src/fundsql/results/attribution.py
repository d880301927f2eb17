"""One portfolio's attribution and contributions over one span that was built, for `explain` and `report`."""

from __future__ import annotations

from functools import cached_property
from itertools import groupby
from typing import Any

from fundsql.contract.columns import fold
from fundsql.results.period import DAY, Period
from fundsql.results.prose import counted, percent
from fundsql.results.store import Record, Store

EFFECT_NAMES = {
    "weighting": "Weighting",
    "selection": "Selection",
    "interaction": "Interaction",
    "currency_effect": "Currency",
}
# Anything smaller would be shown as 0.00%.
_LEAST_SHOWN = 0.00005
_MOST_NAMED = 3
_MOST_SPANS = 4
# Maps the start of each reason in attribution_weights to the words that end our sentence about it.
_REASONS = {
    "not a stock": "is classed as",
    "unrecognised": "has no returns",
    "its returns do not": "has no returns for part of the time",
    "its returns are monthly": "has no daily returns, which are needed for a mid-month date",
    "short": "is short, and only the long side is attributed",
    "it is, or is held": "is in funds with no stocks to attribute",
}


def spans_of(store: Store, portfolio_id: str) -> list[Record]:
    """The spans that were built. The first is the whole attribution period."""
    return store.ask("attribution_scopes", portfolio_id=portfolio_id) if store.has("attribution") else []


def span_for(spans: list[Record], period: Period) -> Record | None:
    """The longest span that matches the period. A period may also be given from the day before it starts."""
    if not spans:
        return None
    last = period.last or spans[0]["end_date"]
    if not period.first:
        last = min(last, spans[0]["end_date"])
    ending = [span for span in spans if span["end_date"] == last]
    starts = [period.first, period.first + DAY] if period.first else [span["start_date"] for span in ending]
    return next((span for start in starts for span in ending if span["start_date"] == start), None)


def how_to_build(portfolio_id: str, spans: list[Record], period: Period) -> str:
    ends = (("start", period.first), ("end", period.last))
    flags = " ".join(f"--set attribution.{end}={day}" for end, day in ends if day)
    asked = " ".join(f"{word} {day}" for word, day in (("from", period.first), ("to", period.last)) if day)
    parts = [span for span in spans if span["scope"] == "display"] or [s for s in spans if s["scope"] == "single"]
    near = sorted(parts, key=lambda span: abs(span["end_date"] - (period.last or spans[0]["end_date"])))
    listed = [spans[0], *sorted(near[:_MOST_SPANS], key=lambda span: span["start_date"])]
    built = ", ".join(dict.fromkeys(f"{span['start_date']} to {span['end_date']}" for span in listed))
    whole = spans[0]
    remedy = (
        f"Run again with {flags}, or with --set attribution.display=month, quarter or year to calculate every such "
        "period."
    )
    if not period.overlaps(whole["start_date"], whole["end_date"]):
        remedy = f"Add holdings and returns that cover that period, and run again with {flags}."
    return (
        f"The attribution of {portfolio_id} was not calculated {asked}. {remedy} The periods calculated include "
        f"{built}."
    )


class Attribution:
    """Without a benchmark that has holdings, it has contributions and no effects."""

    def __init__(self, store: Store, portfolio_id: str, span: Record) -> None:
        self._store, self.portfolio_id, self.span = store, portfolio_id, span
        self.settings = store.last_run.settings
        self._asked = {"portfolio_id": portfolio_id, "scope": span["scope"], "day": span["start_date"]}

    def _ask(self, question: str, **given: Any) -> list[Record]:
        return self._store.ask(question, **self._asked, **given)

    @cached_property
    def _summaries(self) -> list[Record]:
        rows = self._store.records("attribution_summary", "start_date", portfolio_id=self.portfolio_id)
        own = Period(self.span["start_date"], self.span["end_date"])
        return [row for row in rows if own.includes(row["start_date"], row["end_date"])]

    @cached_property
    def summary(self) -> Record | None:
        return next((row for row in self._summaries if row["scope"] == self.span["scope"]), None)

    @cached_property
    def periods(self) -> list[Record]:
        """Its display periods, if it has several, and otherwise its single periods."""
        displayed = [row for row in self._summaries if row["scope"] == "display"]
        return displayed if displayed[1:] else [row for row in self._summaries if row["scope"] == "single"]

    @cached_property
    def effects(self) -> list[str]:
        """The effects that apply under the run's settings."""
        absent = {
            "weighting": self.is_by_security(1),
            "interaction": self.settings["attribution.approach"] != "three_factor",
            "currency_effect": not self.settings.get("attribution.currency_effect"),
        }
        return [effect for effect in EFFECT_NAMES if not absent.get(effect)]

    @property
    def is_geometric(self) -> bool:
        return bool(self.settings["attribution.method"] == "geometric")

    def is_by_security(self, level: int) -> bool:
        return fold(self.settings["attribution.group_by"][level - 1]) in (fold("security"), fold("security_id"))

    @cached_property
    def groups(self) -> list[Record]:
        return self._ask("attribution_table") if self.summary else []

    @cached_property
    def totals(self) -> Record | None:
        return next(iter(self._ask("attribution_totals")), None) if self.summary else None

    @cached_property
    def cumulative(self) -> list[Record]:
        return self._ask("cumulative_effects") if self.summary else []

    def decisions(self, most: int) -> list[Record]:
        return self._ask("attribution_decisions", most=most) if self.summary else []

    @cached_property
    def contributions(self) -> list[Record]:
        return self._ask("ranked_contributions")

    def contributors(self, most: int) -> list[Record]:
        return [row for row in self.contributions if row["contribution"] >= _LEAST_SHOWN][:most]

    def detractors(self, most: int) -> list[Record]:
        return [row for row in reversed(self.contributions) if row["contribution"] <= -_LEAST_SHOWN][:most]

    @cached_property
    def _names(self) -> dict[str, str]:
        return {row["security_id"]: row["name"] for row in self.contributions if row["name"]}

    def label(self, group: Record) -> str:
        """The last part of a group's path, or a security's name."""
        name, level = group["group_name"].rpartition(" / ")[2], group.get("level", 1)
        shown = self._names.get(name, name) if self.is_by_security(level) else name[:1].upper() + name[1:]
        return f"{shown} (short)" if group["side"] == "short" and level == 1 else shown

    @cached_property
    def currency_remark(self) -> str:
        """How exchange rates bear on the effects, where some stocks are in other currencies."""
        currency = self.settings.get("currency")
        if "currency_effect" in self.effects:
            return (
                f"Returns are in {currency}. All effects except the currency effect are measured in local currencies."
            )
        is_noted = self._store.records("data_issues", id=self.portfolio_id, code="currency_in_effects")
        remark = f"The effects include exchange-rate movements, because some stocks are not priced in {currency}."
        return remark if is_noted else ""

    @property
    def knows_what_is_left_out(self) -> bool:
        return self._store.can_answer("left_out_securities", **self._asked)

    @cached_property
    def left_out(self) -> list[str]:
        """A sentence for the periods that were excluded, and one for each kind of position on each side."""
        skipped = self.span["excluded_periods"]
        lines = [f"The analysis leaves out {counted(skipped, 'period')} that could not be measured."] if skipped else []
        for role, rows in groupby(self._ask("left_out_securities"), key=lambda row: row["role"]):
            for reason, alike in groupby(rows, key=lambda row: row["reason"]):
                first, *others = alike
                if first["reason_weight"] >= _LEAST_SHOWN:
                    lines.append(_left_out(role, reason, first["reason_weight"], [first, *others]))
        return lines


def _left_out(role: str, reason: str, weight: float, securities: list[Record]) -> str:
    words = next((text for start, text in _REASONS.items() if reason.startswith(start)), f"is left out: {reason}")
    kind = f" {reason.partition(': ')[2]}" if reason.startswith("not a stock") else ""
    named = ", ".join(row["security_id"] for row in securities[:_MOST_NAMED])
    more = f" and {len(securities) - _MOST_NAMED:,} more" if len(securities) > _MOST_NAMED else ""
    return f"On average, {percent(weight)} of the {role} {words}{kind} ({named}{more})."
