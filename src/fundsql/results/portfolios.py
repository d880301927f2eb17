"""A portfolio and its attribution in plain words. Every figure comes from a result view or from a question in SQL."""

from __future__ import annotations

from fundsql.contract.errors import UsageError
from fundsql.results.attribution import EFFECT_NAMES, Attribution, how_to_build, span_for, spans_of
from fundsql.results.holdings import what_it_owns
from fundsql.results.period import Period
from fundsql.results.prose import counted, percent, points
from fundsql.results.store import Record, Store

_MOST_DECISIONS = 5
_MOST_SECURITIES = 5


def portfolio_headline(store: Store, portfolio_id: str, period: Period) -> str:
    rows = store.records("portfolio_summary", "date desc", portfolio_id=portfolio_id)
    name = next((f"{row['name']} ({portfolio_id})" for row in rows if row["name"] not in (None, portfolio_id)), None)
    held = _held_by_then(rows, period)
    size = f" of {counted(held[0]['positions'], 'position')} on {held[0]['date']}" if held else ""
    return f"{name or portfolio_id} is a portfolio{size}."


def _held_by_then(summaries: list[Record], period: Period) -> list[Record]:
    return [row for row in summaries if row["positions"] and row["date"] <= (period.last or row["date"])]


def portfolio_sections(store: Store, portfolio_id: str, period: Period) -> dict[str, list[str]]:
    """The sections for a portfolio that is not also a fund. If it has no attribution, they say why."""
    held = _held_by_then(store.records("portfolio_summary", "date desc", portfolio_id=portfolio_id), period)
    owned = {"What it owns": what_it_owns(store, portfolio_id, held[0]["date"]) if held else []}
    if sections := attribution_sections(store, portfolio_id, period):
        return owned | sections
    if spans := spans_of(store, portfolio_id):
        raise UsageError(how_to_build(portfolio_id, spans, period))
    return owned | {"Why there is no attribution": _why_not(store, portfolio_id)}


def attribution_sections(store: Store, portfolio_id: str, period: Period) -> dict[str, list[str]]:
    span = span_for(spans_of(store, portfolio_id), period)
    if span is None:
        return {}
    own = Attribution(store, portfolio_id, span)
    return {
        f"Its stocks, from {span['start_date']} to {span['end_date']}": _returns(own),
        "The decisions that mattered most": [_decision(own, row) for row in own.decisions(_MOST_DECISIONS)],
        "The largest contributors": [_contribution(row) for row in own.contributors(_MOST_SECURITIES)],
        "The largest detractors": [_contribution(row) for row in own.detractors(_MOST_SECURITIES)],
        "The return gap": [_gap(own)],
        "What was left out": own.left_out or [_nothing_left_out(own)],
    }


def _nothing_left_out(own: Attribution) -> str:
    if not own.knows_what_is_left_out:
        return "Not known: the release that built this warehouse did not record it. Run again to find out."
    return "Nothing: every position is a stock with returns."


def _why_not(store: Store, portfolio_id: str) -> list[str]:
    periods = store.records("attribution_periods", portfolio_id=portfolio_id)
    reasons = dict.fromkeys(f"A period is excluded because {row['excluded_reason']}." for row in periods)
    needs = (
        "Contributions need a row for the portfolio in a portfolios table, and returns or prices for its stocks after "
        "a holdings date. Attribution also needs a benchmark_id in that row."
    )
    skip_reason = store.last_run.families.get("attribution")
    return [*reasons] or [*([f"Attribution was skipped: {skip_reason}."] if skip_reason else []), needs]


def _returns(own: Attribution) -> list[str]:
    earned, summary = percent(own.span["portfolio_return"]), own.summary
    if summary is None:
        benchmark = own.span["benchmark_id"]
        lack = f"Its benchmark {benchmark} has no holdings" if benchmark else "It has no benchmark_id in portfolios"
        return [
            f"They returned {earned}, not annualized.",
            f"{lack}, so there are contributions but no attribution effects.",
        ]
    relation = "measured geometrically" if own.is_geometric else "measured arithmetically"
    lines = [
        f"They returned {earned}, against {percent(summary['benchmark_return'])} for those of its benchmark "
        f"{summary['benchmark_id']}, not annualized."
    ]
    if summary["unavailable_reason"]:
        return [*lines, f"There are no attribution effects, because {summary['unavailable_reason']}."]
    effects = ", ".join(f"{EFFECT_NAMES[effect].lower()} {percent(summary[effect])}" for effect in own.effects)
    verb = "compound" if own.is_geometric else "add up"
    lines.append(f"The active return, {relation}, is {percent(summary['active_return'])}.")
    return [*lines, f"The effects {verb} to the active return: {effects}.", *filter(None, [own.currency_remark])]


def _moved(amount: float) -> str:
    return f"{'added' if amount >= 0 else 'cost'} {points(amount)}"


def _decision(own: Attribution, row: Record) -> str:
    group, moved = own.label(row), _moved(row["amount"])
    weights = f"its average weight was {percent(row['portfolio_weight'], 1)}, against "
    weights += f"{percent(row['benchmark_weight'], 1)} in the benchmark"
    returns = f"they returned {percent(row['portfolio_return'])}, against {percent(row['benchmark_return'])}"
    # Selection is measured in local currencies where the currency effect is separated, and these returns are not.
    has_returns = (
        None not in (row["portfolio_return"], row["benchmark_return"]) and "currency_effect" not in own.effects
    )
    if row["effect"] == "selection" and not own.is_by_security(1):
        return f"Its stocks within {group} {moved}" + (f": {returns}." if has_returns else ".")
    opening = {"interaction": "Weighting and selection together in", "currency_effect": "The currency effect in"}
    text = f"{opening.get(row['effect'], 'Its weight in')} {group} {moved}"
    return f"{text}." if row["portfolio_weight"] is None else f"{text}: {weights}."


def _contribution(row: Record) -> str:
    name = f"{row['name']} ({row['security_id']})" if row["name"] not in (None, row["security_id"]) else None
    short = ", held short," if row["side"] == "short" else ""
    return (
        f"{name or row['security_id']}{short} {_moved(row['contribution'])}: it returned "
        f"{percent(row['total_return'], 1)} at an average weight of {percent(row['portfolio_weight'], 1)}."
    )


def _gap(own: Attribution) -> str:
    if own.span["return_gap"] is None:
        return (
            "The return gap cannot be measured, because the portfolio has no reported returns covering the whole "
            "period."
        )
    return (
        f"Its reported return was {percent(own.span['reported_return'])}, a gap of {percent(own.span['return_gap'])} "
        "from the return of its stocks. The gap comes from costs, from what was left out, and from trades between "
        "holdings dates."
    )
