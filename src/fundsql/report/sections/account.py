"""An account's money and its two returns. They are the first page of an account, and a section for a fund."""

from __future__ import annotations

from fundsql.report import wording
from fundsql.report.blocks import FULL, Remarks, Section, Table, picture, without_empty_columns
from fundsql.report.cautions import cautions
from fundsql.report.subject import Subject
from fundsql.results.accounts import Account, amount
from fundsql.results.prose import percent

TERMS = {
    "Time-weighted": "The return of the investments, regardless of deposits and withdrawals. It is the return to "
    "compare with a fund or an index. Between valuations it is estimated by the Modified Dietz method.",
    "Money-weighted": "The internal rate of return (XIRR) of the opening value, the cash flows and the closing "
    "value. It gives more weight to periods in which more money was invested.",
}
_COLUMNS = {
    "Opening value": ("opening_value", amount),
    "Net flow": ("net_flow", amount),
    "Gain": ("gain", amount),
    "Closing value": ("closing_value", amount),
    "Benchmark": ("benchmark_value", amount),
    "Time-weighted": ("time_weighted_return", percent),
    "Money-weighted": ("money_weighted_return", percent),
}


def account(subject: Subject) -> Section | None:
    own = subject.account
    if own is None:
        return None
    blocks = [
        picture("account", [subject], FULL, 3.2),
        _periods(own),
        Remarks("", list(filter(None, [own.why_returns_differ or own.headline]))),
        cautions(subject, ["accounts"]),
    ]
    title = "What its investors earned" if own.is_a_funds else ""
    return Section(title, blocks, " ".join(own.money(wording.long_day)))


def facts(own: Account) -> list[str | None]:
    """The line under its name."""
    whole = own.whole
    return [
        own.id if own.id != whole["name"] else None,
        "An account" if whole["kind"] == "statement" else f"An account with the returns of {whole['series_id']}",
        whole["end_date"] and f"As of {wording.long_day(whole['end_date'])}",
        whole["currency"] and f"In {whole['currency']}",
    ]


def _periods(own: Account) -> Table:
    rows = [
        [wording.period(row["period"]), *(show(row[column]) for column, show in _COLUMNS.values())]
        for row in own.periods
        if row["start_date"]
    ]
    header, rows = without_empty_columns(["", *_COLUMNS], rows)
    note = own.what_is_annualized
    if "Benchmark" in header:
        note += (
            " The Benchmark column is the closing value if the same cash flows had been invested in "
            f"{own.whole['benchmark_id']}."
        )
    return Table("Money and returns", header, rows, note, look="folds", span=FULL)
