"""Returns and risk."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby

from fundsql.report import wording
from fundsql.report.blocks import FULL, Section, Stack, Table, across, picture, without_empty_columns
from fundsql.report.cautions import cautions
from fundsql.report.subject import YEARS, Subject
from fundsql.results.prose import percent, whole, window
from fundsql.results.store import Record

MPT_COLUMNS = ("index_id", "alpha", "beta", "r_squared")
_OWN_RISK = ("standard_deviation", "standard_deviation_rank", "sharpe_ratio", "sortino_ratio", "max_drawdown")
_RISK_TO_INDEX = ("tracking_error", "information_ratio", "treynor_ratio", "upside_capture", "downside_capture")
_OVER_PERIOD = (
    *("total_return", "index_return", "annual_return", "category_rank"),
    *("standard_deviation", "sharpe_ratio", "max_drawdown", "alpha", "beta"),
)
_RANK_NOTE = " Percentiles rank it among the share classes shown: 1 is best, 100 worst."


def returns(subject: Subject) -> Section:
    decades = [subject.years[start : start + YEARS] for start in range(0, len(subject.years), YEARS)]
    tables = [
        _against_others(subject, "Calendar years", [str(row["year"]) for row in years], years, "Whole years only.")
        for years in decades
    ]
    blocks = [picture("years", [subject]), picture("drawdown", [subject]), *tables]
    # Without risk statistics, the drawdowns stand on the first page.
    has_risk = key_risk(subject, FULL).rows or since_inception(subject, FULL).rows
    return Section("Performance", [*blocks, falls(subject, FULL) if has_risk else None])


def trailing(subject: Subject) -> Table:
    rows = [row for row in subject.trailing if row["total_return"] is not None]
    income = (
        ("Income may be left out. Returns are before") if subject.may_lack_income else "With income reinvested, before"
    )
    note = f"{income} loads. Returns over one year are annualized."
    header = [wording.period(row["period"]) for row in rows]
    if rows and rows[-1]["period"] == "inception":
        header[-1] = f"Since {wording.short_month(rows[-1]['start_date'])}"
        start = wording.long_month(rows[-1]["start_date"])
        note += f" Its continuous history in this data starts in {start}, which may be later than its inception."
    if subject.trailing and not rows:
        reason = (subject.mix or {}).get("unavailable_reason") or subject.trailing[0]["unavailable_reason"]
        return Table("Returns", [""], [[wording.readable(wording.sentence(reason or "no returns"))]], span=FULL)
    return _against_others(subject, "Returns", header, rows, note)


def _against_others(subject: Subject, title: str, header: list[str], rows: list[Record], note: str) -> Table:
    average = ("Category average" if subject.category else "Average of all funds") if subject.has_peers else ""
    named = {"total_return": subject.noun, "index_return": subject.index_name, "category_return": average}
    cells = [[name, *(percent(row[column]) for row in rows)] for column, name in named.items() if name]
    cells += [
        [name, *(whole(row[column]) if row["category_rank"] else "" for row in rows)]
        for column, name in (("category_rank", "Percentile"), ("peers", "Share classes"))
        if subject.has_peers
    ]
    cells = [row for row in cells if any(row[1:])]
    ranks = _RANK_NOTE if any(row[0] == "Percentile" for row in cells) else ""
    return Table(title, ["", *header], cells, note + ranks, look="turns leads", span=FULL)


def falls(subject: Subject, span: int, most: int = 5) -> Table:
    rows = [
        [
            *(wording.short_month(fall[name]) for name in ("peak_date", "trough_date")),
            wording.short_month(fall["recovery_date"]) if fall["recovery_date"] else "Not yet",
            percent(fall["depth"], 1),
        ]
        for fall in subject.falls[:most]
    ]
    note = "Based on month-end values. A drawdown within a month may have been larger."
    return Table("Largest drawdowns", ["Peak", "Trough", "Recovered", "Depth"], rows, note, labels=3, span=span)


def key_risk(subject: Subject, span: int) -> Table:
    """Its two shortest windows."""
    own = [row for row in subject.measured("risk_statistics") if row["standard_deviation"] is not None][:2]
    fits = {row["months"]: row for row in subject.measured("mpt_statistics")}
    fitted = [fits.get(row["months"]) for row in own]
    rows = across(subject.store, "risk_statistics", own, ("standard_deviation", "sharpe_ratio", "max_drawdown"))
    against = across(subject.store, "mpt_statistics", fitted, MPT_COLUMNS[1:])
    against += across(subject.store, "risk_statistics", own, ("upside_capture", "downside_capture"))
    note = f"Alpha and the figures below it are relative to {subject.index_name or 'its category'}." if against else ""
    return Table("Risk", ["", *(window(row["months"]) for row in own)], rows + against, note, span=span)


def since_inception(subject: Subject, span: int) -> Table:
    """The risk of a fund whose record is too short for the three-year statistics."""
    row = subject.consistency.since_inception if subject.consistency else None
    rows = across(subject.store, "period_statistics", [row], (*_OVER_PERIOD[4:], "worst_month")) if row else []
    note = f"Over {row['months']} months, which is a short record to judge risk by." if row else ""
    title = f"Risk since {wording.long_month(row['start_date'])}" if row else ""
    return Table(title, ["", ""], rows, note, span=span)


def over_period(subject: Subject, span: int) -> Table:
    """Its return and risk over the period that was chosen."""
    row = subject.over_period or {}
    columns = [name for name in _OVER_PERIOD if subject.has_peers or name != "category_rank"]
    rows = across(subject.store, "period_statistics", [row], columns) if row else []
    note = f"From {wording.between(row['start_date'], row['end_date'])}." if rows else ""
    if row.get("index_return") is not None:
        note += f" The index is {subject.index_name or 'the average of its category'}."
    return Table("Over the period", ["", ""], rows, note, span=span)


def risk(subject: Subject) -> Section:
    own = _by_window(subject, "Against its index", "mpt_statistics", MPT_COLUMNS)
    best = _by_window(subject, "Against its best-fit index", "best_fit_statistics", MPT_COLUMNS)
    fits = [_named(subject, fit) for fit in ([own] if best.rows == own.rows else [own, best]) if fit.rows]
    # A pair has a row to itself.
    pair, lone = (fits, []) if fits[1:] else ([], fits)
    columns = [name for name in _OWN_RISK + _RISK_TO_INDEX if subject.has_peers or not name.endswith("_rank")]
    blocks = [
        Stack([_by_window(subject, "Risk and reward", "risk_statistics", columns), *lone]),
        picture("regression", [subject]),
        *pair,
        cautions(subject, ["mpt"], already=["series"]),
    ]
    return Section("Risk", blocks, subject.drift)


def _named(subject: Subject, fit: Table) -> Table:
    """An index that is the same in every window stands in the note, where a long id has room."""
    names = [
        "its category's average" if id_ == "category" else id_ and subject.about(id_).name for id_ in fit.rows[0][1:]
    ]
    if len(indexes := set(names)) > 1:
        return replace(fit, rows=[[fit.rows[0][0], *names], *fit.rows[1:]], look="wraps")
    return replace(fit, rows=fit.rows[1:], note=f"The index is {indexes.pop()}. {fit.note}")


def _by_window(subject: Subject, title: str, view: str, columns: Sequence[str]) -> Table:
    rows = [row for row in subject.measured(view) if any(row.get(n) is not None for n in columns if n != "index_id")]
    reasons = [
        f"{', '.join(window(row['months']) for row in alike)}: {reason.partition(': give')[0]}."
        for reason, alike in groupby(rows, key=lambda row: row["unavailable_reason"])
        if reason
    ]
    header = ["", *(window(row["months"]) for row in rows)]
    return Table(title, *without_empty_columns(header, across(subject.store, view, rows, columns)), " ".join(reasons))
