"""The first page, which stands alone."""

from __future__ import annotations

import datetime as dt
from dataclasses import replace

from fundsql.report import wording
from fundsql.report.blocks import FULL, Block, Remarks, Section, Table, picture
from fundsql.report.cautions import cautions
from fundsql.report.sections import account, holdings, mix, performance, style
from fundsql.report.subject import Subject
from fundsql.results.prose import counted, percent, window
from fundsql.results.store import Record

_GROWTH_WIDTH = 7
_RETURNS = ("series", "performance", "mpt")
_CLASS_WORDS = {"stock": "stocks", "bond": "bonds", "preferred": "preferred shares", "convertible": "convertibles"}


def overview(subject: Subject) -> Section:
    if subject.is_account and (first_page := account.account(subject)):
        return first_page
    risk = performance.key_risk(subject, FULL - _GROWTH_WIDTH)
    growth = picture("growth", [subject], _GROWTH_WIDTH)
    choices = (
        performance.over_period(subject, FULL - _GROWTH_WIDTH),
        risk,
        performance.since_inception(subject, FULL - _GROWTH_WIDTH),
        performance.falls(subject, FULL - _GROWTH_WIDTH, most=3),
    )
    beside = next((table for table in choices if table.rows), None)
    shown: list[Block | None] = [growth, beside, performance.trailing(subject)]
    if subject.drift:
        shown.append(Remarks("", [subject.drift], "caution"))
    if growth:
        shown.append(cautions(subject, (*_RETURNS, "rating")))
    held = [holdings.allocation(subject), style.style_box(subject) or holdings.bond_style(subject)]
    if held[0].rows or (held[1] and held[1].rows):
        sides = [
            replace(block, span=3) if isinstance(block, Table) else block for block in held if block and block.rows
        ]
        largest = holdings.largest(subject, "reported_holdings" if not subject.parts else "holding_weights")
        shown += [*sides, replace(largest, span=FULL - sum(block.width for block in sides))]
        shown.append(cautions(subject, ("holdings", "style"), already=(*_RETURNS, "rating") if growth else ()))
    else:
        shown += [
            mix.part_table(subject),
            holdings.missing_weights(subject),
            cautions(subject, ("holdings",), _RETURNS),
        ]
    made = _period_return_sentence(subject) or _trailing_return_sentence(subject) or _stock_return_sentence(subject)
    ended = f"Its returns end in {wording.long_month(subject.ended)}." if subject.ended else ""
    sentences = [ended, made, _drawdown_sentence(subject), _allocation_sentence(subject)]
    return Section("", shown, " ".join(filter(None, sentences)))


def facts(subject: Subject) -> list[str]:
    """The line under its name."""
    if subject.account and subject.is_account:
        return list(filter(None, account.facts(subject.account)))
    summary = next(iter(subject.held("portfolio_summary")), {})
    has_returns = any(row["total_return"] is not None for row in subject.trailing) or not subject.trailing
    day = (has_returns and subject.as_of) or summary.get("date") or subject.ended or subject.as_of
    found = [
        subject.ticker if subject.ticker != subject.id else None,
        subject.id if subject.id != subject.name else None,
        subject.category,
        f"A mix of {counted(len(subject.parts), 'part')}" if subject.parts else None,
        _dates(subject, day),
        subject.currency and f"In {subject.currency}",
        _costs(subject.expense or {}),
    ]
    return [fact for fact in found if fact]


def _dates(subject: Subject, latest: dt.date | None) -> str | None:
    """The period that was chosen, as far as the figures reach, or else the day of the latest figures."""
    own = subject.attribution.span if subject.attribution else {}
    measured = subject.over_period or {}
    first = measured.get("start_date") or own.get("start_date") or subject.period.first
    last = measured.get("end_date") or subject.as_of or own.get("end_date") or subject.period.last or latest
    if subject.period.first and first and last:
        return wording.between(first, last)
    day = last if subject.period else latest
    return f"As of {wording.long_day(day)}" if day else None


def _costs(summary: Record) -> str:
    known = summary.get("expense_coverage", 1)
    # A fund may charge nothing. Zero on a part of a mix is only its cash.
    if summary.get("expense_ratio") is None or (summary["expense_ratio"] == 0 and known < 0.995):
        return ""
    share = f", on the {percent(known, 0)} of assets for which it is known" if known < 0.995 else ""
    return f"Expense ratio {percent(summary['expense_ratio'])}{share}"


def stars_caption(subject: Subject) -> str:
    rated = next((row for row in subject.measured("ratings") if row["stars"]), None)
    return f"Overall rating among {counted(rated['category_portfolios'], 'fund')}" if rated else ""


def _trailing_return_sentence(subject: Subject) -> str:
    measured = {row["period"]: row for row in subject.trailing if row["total_return"] is not None}
    row = next((measured[period] for period in ("5y", "3y", "1y", "inception") if period in measured), None)
    if row is None:
        return ""
    rate = " a year" if row["months"] > 12 else ""
    verb = "returned" if row["total_return"] >= 0 else "lost"
    peers = ("its category" if subject.category else "the average fund in this data") if subject.has_peers else ""
    others = [
        f"{percent(row[column], 1)} for {name}"
        for column, name in (("index_return", subject.index_name), ("category_return", peers))
        if row[column] is not None and name
    ]
    span = window(row["months"]).removeprefix("1 ")
    return (
        f"Over the {span} to {wording.long_month(row['as_of'])} it {verb} {percent(abs(row['total_return']), 1)}{rate}"
        + (f", against {' and '.join(others)}." if others else ".")
    )


def _period_return_sentence(subject: Subject) -> str:
    row = subject.over_period
    if row is None:
        return ""
    if row["total_return"] is None:
        return "Its returns do not cover the whole period."
    index = f"{percent(row['index_return'], 1)} for {subject.index_name or 'its category'}"
    against = "" if row["index_return"] is None else f", against {index}"
    span = wording.between(row["start_date"], row["end_date"])
    return f"From {span} it returned {percent(row['total_return'], 1)} in total{against}."


def _stock_return_sentence(subject: Subject) -> str:
    """For a portfolio with no returns of its own."""
    own = subject.attribution
    if own is None or own.summary is None:
        return ""
    row = own.summary
    return (
        f"From {wording.between(row['start_date'], row['end_date'])} its stocks returned "
        f"{percent(row['portfolio_return'])} in total, against {percent(row['benchmark_return'])} for those of "
        f"{subject.about(row['benchmark_id']).name}."
    )


def _drawdown_sentence(subject: Subject) -> str:
    """The data may begin long after the fund did, so the sentence says what it covers."""
    if not subject.falls or not subject.first_month:
        return ""
    fall = subject.falls[0]
    peak, trough, recovery = (fall[f"{name}_date"] for name in ("peak", "trough", "recovery"))
    unrecovered = "it had not recovered when its returns ended" if subject.ended else "it has not yet recovered"
    after = f"it had recovered by {wording.long_month(recovery)}" if recovery else unrecovered
    span = f"from {wording.long_month(peak)} to {wording.long_month(trough)}"
    since = f"In its returns since {wording.long_month(subject.first_month)}"
    return f"{since}, the maximum drawdown at month ends was {percent(-fall['depth'], 1)}, {span}; {after}."


def _allocation_sentence(subject: Subject) -> str:
    rows = sorted(subject.held("asset_allocation", "net_weight is not null"), key=lambda row: -abs(row["net_weight"]))
    # What is not known counts as other, and is no claim about what it holds.
    named = [row for row in rows if abs(row["net_weight"]) >= 0.05 and row["asset_class"] != "other"][:3]
    if not named:
        return ""
    shares = [f"{percent(r['net_weight'], 0)} in {_CLASS_WORDS.get(r['asset_class'], r['asset_class'])}" for r in named]
    net = ", net of short positions" if any(row["short_weight"] < -0.005 for row in named) else ""
    other = sum(row["net_weight"] for row in rows if row["asset_class"] == "other")
    rest = f" Another {percent(other, 0)} was in other assets, or is not known." if other >= 0.05 else ""
    return f"On {wording.long_day(rows[0]['date'])} it had {wording.series_of(shares)}{net}.{rest}"
