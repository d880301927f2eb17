"""The first page, which stands alone."""

from __future__ import annotations

from dataclasses import replace

from fundsql.report import wording
from fundsql.report.blocks import FULL, Block, Section, Table, picture
from fundsql.report.cautions import cautions
from fundsql.report.sections import holdings, mix, performance, style
from fundsql.report.subject import Subject
from fundsql.results.prose import counted, percent, window

_GROWTH_WIDTH = 7
_RETURNS = ("returns", "performance", "mpt")
_CLASS_WORDS = {"stock": "stocks", "bond": "bonds", "preferred": "preferred shares", "convertible": "convertibles"}


def overview(subject: Subject) -> Section:
    risk = performance.key_risk(subject, FULL - _GROWTH_WIDTH)
    growth = picture("growth", [subject], _GROWTH_WIDTH)
    beside = [growth, risk if risk.rows else performance.falls(subject, FULL - _GROWTH_WIDTH, most=3)]
    shown: list[Block | None] = [*beside, performance.trailing(subject)]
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
    return Section("", shown, " ".join(filter(None, [_made(subject), _fell(subject), _holds(subject)])))


def facts(subject: Subject) -> list[str]:
    """The line under its name."""
    summary = next(iter(subject.held("portfolio_summary")), {})
    day = subject.as_of or summary.get("date")
    cost = summary.get("expense_ratio")
    if cost is not None and summary["expense_coverage"] < 0.995:
        costs = f"Fund costs {percent(cost)} a year, on the {percent(summary['expense_coverage'], 0)} that has them"
    else:
        costs = "" if cost is None else f"Fund costs {percent(cost)} a year"
    found = [
        subject.id if subject.id != subject.name else None,
        subject.category,
        f"A mix of {counted(len(subject.parts), 'part')}" if subject.parts else None,
        day and f"As of {wording.long_day(day)}",
        subject.currency and f"In {subject.currency}",
        costs,
    ]
    return [fact for fact in found if fact]


def stars_caption(subject: Subject) -> str:
    rated = next((row for row in subject.measured("ratings") if row["stars"]), None)
    return f"Overall rating among {counted(rated['category_portfolios'], 'fund')}" if rated else ""


def _made(subject: Subject) -> str:
    measured = {row["period"]: row for row in subject.trailing if row["total_return"] is not None}
    row = next((measured[period] for period in ("5y", "3y", "1y", "inception") if period in measured), None)
    if row is None:
        return ""
    rate = " a year" * (row["months"] > 12)
    verb = "returned" if row["total_return"] >= 0 else "lost"
    others = [
        f"{percent(row[column], 1)} for {name}"
        for column, name in (("index_return", subject.index_name), ("category_return", "its category"))
        if row[column] is not None and name
    ]
    span = window(row["months"]).removeprefix("1 ")
    return (
        f"Over the {span} to {wording.long_month(row['as_of'])} it {verb} {percent(abs(row['total_return']), 1)}{rate}"
        + (f", against {' and '.join(others)}." if others else ".")
    )


def _fell(subject: Subject) -> str:
    if not subject.falls:
        return ""
    fall = subject.falls[0]
    peak, trough, recovery = (fall[f"{name}_date"] for name in ("peak", "trough", "recovery"))
    after = f"it had recovered by {wording.long_month(recovery)}" if recovery else "it has not yet recovered"
    span = f"from {wording.long_month(peak)} to {wording.long_month(trough)}"
    return f"Its deepest fall between month ends was {percent(-fall['depth'], 1)}, {span}; {after}."


def _holds(subject: Subject) -> str:
    rows = sorted(subject.held("asset_allocation", "net_weight is not null"), key=lambda row: -abs(row["net_weight"]))
    # What is not known counts as other, and is no claim about what it holds.
    named = [row for row in rows if abs(row["net_weight"]) >= 0.05 and row["asset_class"] != "other"][:3]
    if not named:
        return ""
    shares = [f"{percent(r['net_weight'], 0)} in {_CLASS_WORDS.get(r['asset_class'], r['asset_class'])}" for r in named]
    net = ", net of short positions" * any(row["short_weight"] < -0.005 for row in named)
    return f"On {wording.long_day(rows[0]['date'])} it had {wording.series_of(shares)}{net}."
