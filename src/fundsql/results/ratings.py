"""A rating in plain words: why it is what it is, what changed it, and what would."""

from __future__ import annotations

import datetime as dt
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.models.variables import month_number
from fundsql.results.prose import counted, month, percent, plain, points, stars, window
from fundsql.results.store import Record, Store

STEPS = (
    ("total_return", "Total return"),
    ("load_adjusted_return", "After loads"),
    ("excess_return", "Excess return"),
    ("risk_adjusted_return", "Risk-adjusted"),
    ("risk", "Risk"),
)
_WEIGHTED = ((36, "3y"), (60, "5y"), (120, "10y"))
_WINDOWS_IN_A_TABLE = 3


class Rating:
    """One fund's ratings in one month."""

    def __init__(self, store: Store, fund_id: str, as_of: dt.date) -> None:
        self._store, self.id, self.as_of = store, fund_id, as_of
        found = store.records("overall_ratings", fund_id=fund_id, as_of=as_of)
        if not found:
            raise UsageError(unknown("fund", fund_id, [fund["fund_id"] for fund in store.ask("fund_list")]))
        self.overall = found[0]
        self.windows = {row["months"]: row for row in store.records("ratings", "months", fund_id=fund_id, as_of=as_of)}

    def ask(self, question: str, **given: Any) -> list[Record]:
        return self._store.ask(question, fund_id=self.id, month=month_number(month(self.as_of)), **given)

    @property
    def headline(self) -> str:
        ids = ", ".join(dict.fromkeys(filter(None, [self.overall.get("ticker"), self.id])))
        name = self.id if self.overall["name"] == self.id else f"{self.overall['name']} ({ids})"
        category = f" in {self.overall['category']}" if self.overall["category"] else ""
        return f"{name} has {stars(self.overall['stars'])} overall{category}, as of {month(self.as_of)}."

    @property
    def weighing(self) -> str:
        overall = self.overall
        if overall["stars"] is None:
            return f"There is no overall rating without three-year stars: {overall['unrated_reason']}."
        parts = [
            f"{percent(overall[f'weight_{key}'], 0)} weight on {stars(overall[f'stars_{key}'])} over {window(months)}"
            for months, key in _WEIGHTED
            if overall[f"stars_{key}"]
        ]
        return (
            f"Overall: {', '.join(parts)}. The weighted average is {overall['weighted_stars']:.2f}, which rounds to "
            f"{stars(overall['stars'])}."
        )


def sections_of(rating: Rating) -> dict[str, list[str]]:
    measured = [(window(months), row) for months, row in rating.windows.items() if row["total_return"] is not None]
    tables = [_steps(measured[n : n + _WINDOWS_IN_A_TABLE]) for n in range(0, len(measured), _WINDOWS_IN_A_TABLE)]
    is_rated = rating.overall["stars"] is not None
    return {
        "Why this rating" if is_rated else "Its returns": tables + ([rating.weighing] if is_rated else []),
        "Periods without a rating" if is_rated else "Why no rating": absences(rating),
        "Since last month": changes(rating),
        "What could change the rating": outlook(rating),
    }


def step_rows(row: Record) -> dict[str, str]:
    """The steps from total return to stars, for one window."""
    # A warehouse of an earlier release has no risk_rank.
    ranks = {key: row.get(f"{key}_rank") for key, _ in STEPS}
    cells = {label: percent(row[key]) + (f" ({ranks[key]})" if ranks[key] else "") for key, label in STEPS}
    peers = f"{row['category_portfolios']:,} / {row['category_classes']:,}" if row["category_classes"] else ""
    scores = {"Return score": row["return_label"] or "", "Risk score": row["risk_label"] or ""}
    return cells | scores | {"Portfolios / classes": peers, "Stars": str(row["stars"] or "none")}


def _steps(columns: list[tuple[str, Record]]) -> str:
    cells = [{"Annual (percentile)": plain(title)[-17:]} | step_rows(row) for title, row in columns]
    return "\n".join(
        f"  {label:21}{''.join(f'{column[label]:>19}' for column in cells)}".rstrip() for label in cells[0]
    )


def absences(rating: Rating) -> list[str]:
    reasons = {36: rating.overall["unrated_reason"]} | {m: row["unrated_reason"] for m, row in rating.windows.items()}
    lines = []
    for wait in rating.ask("rating_waits") if any(reasons.values()) else ():
        if reason := reasons.get(wait["months"]):
            when = "It cannot be rated until that changes."
            if wait["first_rated"]:
                when = f"If its returns continue, it will be rated from {month(wait['first_rated'])}."
            elif not wait["history"] and wait["last_return"]:
                when = f"Its last return is for {month(wait['last_return'])}."
            elif wait["lacks_peers"]:
                when = "It cannot be rated until more portfolios join its category."
                if wait["history"] < wait["months"]:
                    when = "Even with a full history, it would need more portfolios in its category."
            lines.append(f"{window(wait['months'])}: {reason}. {when}")
    return lines


def changes(rating: Rating) -> list[str]:
    before, now = rating.ask("rating_history", months_back=1)
    if before["stars"] == now["stars"]:
        lines = [f"The overall rating is unchanged since {month(before['as_of'])}."] if now["stars"] else []
    else:
        reason = f" ({before['unrated_reason']})" if before["unrated_reason"] else ""
        lines = [f"The overall rating went from {stars(before['stars'])}{reason} to {stars(now['stars'])} this month."]
    if before["category"] != now["category"]:
        lines.append(f"It changed category, from {before['category']} to {now['category']}, so it has new peers.")
    moves = [_move(row) for row in rating.ask("rating_changes", months_back=1) if row["cause"]]
    if not moves and before["stars"] != now["stars"]:
        moves = [
            "No period's rating changed, but the weights of the periods did, because they depend on how long the fund "
            "has been in its category."
        ]
    return lines + moves


def _move(row: Record) -> str:
    span = window(row["months"])
    if row["cause"] == "gained":
        return f"{span}: this period is rated for the first time, with {stars(row['stars'])}."
    opening = f"{span}: from {stars(row['previous_stars'])} to {stars(row['stars'])}"
    if row["cause"] in ("lost", "category"):
        return opening + (", among the new peers." if row["cause"] == "category" else ".")
    edge = f"The breakpoint for {stars(max(row['stars'], row['previous_stars']))}"
    figures = [
        f"{what} went from {percent(row[f'previous_{key}'])} to {percent(row[key])}."
        for what, key in (("Its risk-adjusted return", "risk_adjusted_return"), (edge, "breakpoint"))
        if row[key] is not None and row[f"previous_{key}"] is not None
    ]
    cause = {
        "peers": "its peers moved the breakpoint",
        "loads": "its loads changed",
        "returns": f"{month(row['dropped_month'])} ({percent(row['dropped_return'])}) rolled off "
        f"and the latest month ({percent(row['added_return'])}) came in",
    }
    return f"{opening}, because {cause[row['cause']]}. {' '.join(figures)}"


def outlook(rating: Rating) -> list[str]:
    lines = []
    for row in rating.ask("rating_outlook"):
        up = (
            row["stars_above"]
            and f"{points(row['distance_up'])} below the lowest fund with {stars(row['stars_above'])}"
        )
        down = (
            row["stars_below"]
            and f"{points(row['distance_down'])} above the highest fund with {stars(row['stars_below'])}"
        )
        standing = " and ".join(filter(None, [up, down])) or "tied with every peer's"
        lines.append(
            f"{window(row['months'])}: its risk-adjusted return is {standing}. "
            f"The next month to roll off is {month(row['oldest_month'])}, when it returned "
            f"{percent(row['oldest_return'])} "
            f"and its peers {percent(row['oldest_average'])}."
        )
    return lines


def estimates(rating: Rating) -> list[str]:
    history = rating.ask("rating_waits")[0]["history"]
    lines = []
    for row in rating.ask("rating_estimate"):
        if row["months"] > history and row["stars"]:
            lines.append(
                f"{rating.id}, {window(row['months'])}: an estimated {stars(row['stars'])}, with a "
                f"risk-adjusted return of {percent(row['risk_adjusted_return'])}, if it had earned its category's "
                f"average in the {counted(row['months'] - history, 'month')} before it began."
            )
        elif row["months"] > history:
            lines.append(
                f"{rating.id}, {window(row['months'])}: no estimate, even with the missing months filled in: "
                f"{row['unrated_reason']}."
            )
    return lines or [f"{rating.id} has a full history, so there is nothing to estimate."]


def differences(one: Rating, other: Rating) -> list[str]:
    lines = []
    gaps = one.ask("rating_gaps", other_id=other.id)
    if one.overall["category"] != other.overall["category"]:
        lines.append(
            "They are in different categories, so they are ranked against different peers and their stars are not "
            "comparable."
        )
    if one.overall["portfolio_id"] == other.overall["portfolio_id"]:
        lines.append("They are share classes of one portfolio, so they can differ only through fees, loads and age.")
    lines += [f"{rating.id}. {rating.weighing}" for rating in (one, other)]
    for months, row in one.windows.items():
        pair = [(one.id, row), (other.id, other.windows[months])]
        if any(row["total_return"] is not None for _, row in pair):
            lines.append(f"\n  Over {window(months)}\n{_steps(pair)}")
        lines += [
            f"{id_} has no stars over {window(months)}: {row['unrated_reason']}."
            for id_, row in pair
            if not row["stars"]
        ]
        lines += [_sources_of_gap(gap) for gap in gaps if gap["months"] == months]
    return lines


def _sources_of_gap(gap: Record) -> str:
    """Where the leader's lead comes from, largest part first."""
    sources = {
        "total_return": "total return",
        "loads": "loads",
        "risk": "risk",
        "rest": "tax, load caps and the risk-free rate",
    }
    parts = [
        f"{100 * gap[key]:+.2f} from {sources[key]}"
        for key in sorted(sources, key=lambda key: -abs(gap[key]))
        if abs(gap[key]) >= 0.00005
    ]
    if not parts:
        return "Their risk-adjusted returns are equal."
    return f"{gap['leader_id']} is ahead by {points(gap['lead'])} a year, risk-adjusted: {', '.join(parts)}."
