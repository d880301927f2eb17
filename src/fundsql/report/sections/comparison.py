"""Several funds side by side. Each is a row, so one table holds any number of them."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import Any
from warnings import warn

from fundsql.compat.warehouses import top_ten_weights
from fundsql.contract.families import FAMILIES
from fundsql.report import wording
from fundsql.report.blocks import FULL, Block, Remarks, Section, Table, picture, star_marks, without_empty_columns
from fundsql.report.cautions import all_on
from fundsql.report.choices import ReportNote
from fundsql.report.sections.mix import MOST_IN_A_MATRIX, matrix
from fundsql.report.subject import ALL_BUT_WHOLE, Subject
from fundsql.results.consistency import Consistency
from fundsql.results.prose import month, number, percent, whole, window
from fundsql.results.store import Record
from fundsql.results.warnings import ON_PEERS

# More lines than this cannot be told apart in one chart.
MOST_LINES = 8
_MOST_WARNINGS = 8
_LEAST_SIGNIFICANT = 2
# period_statistics gives no risk figures for fewer months.
_LEAST_MONTHS = 6
_PERIODS = ("ytd", "1y", "3y", "5y", "10y")
_RANKS = "A rank is a percentile in the fund's category, where 1 is best and 100 is worst."
# Each column's heading, and how its figure is shown.
Columns = Mapping[str, tuple[str, Callable[[Any], str]]]
_RISK: Columns = {
    "standard_deviation": ("Standard deviation", percent),
    "max_drawdown": ("Maximum drawdown", percent),
    "sharpe_ratio": ("Sharpe ratio", number),
    "sortino_ratio": ("Sortino ratio", number),
}
_AGAINST_INDEX: Columns = {
    "alpha": ("Alpha", percent),
    "alpha_t_statistic": ("t-statistic of alpha", number),
    "beta": ("Beta", number),
    "r_squared": ("R²", percent),
    "tracking_error": ("Tracking error", percent),
    "upside_capture": ("Upside capture", percent),
    "downside_capture": ("Downside capture", percent),
}
_WINDOWS: Columns = {
    "worst_return": ("Worst", percent),
    "best_return": ("Best", percent),
    "index_wins": ("Ahead of its index", whole),
    "index_windows": ("Out of", whole),
    "category_wins": ("Ahead of its category", whole),
    "category_windows": ("Out of", whole),
}


def comparison(subjects: Sequence[Subject]) -> list[Section]:
    lines = subjects if len(subjects) <= MOST_LINES else ()
    rated = {each.category for each in subjects if each.rating and each.rating.overall["stars"]}
    lead = "Stars and percentiles rank a fund within its own category, so they are not comparable across categories."
    charts = [picture("growth", lines, height=3) if lines else None, picture("risk_return", subjects, height=3)]
    held: list[Block | None] = [_allocation(subjects), _overlaps(subjects), picture("zone", lines) if lines else None]
    return [
        Section("", [_funds(subjects), *charts, returns(subjects), warnings(subjects)], lead if len(rated) > 1 else ""),
        Section("Risk", risk(subjects)),
        Section("Consistency", _consistency(subjects)),
        Section("Holdings", held),
    ]


def names(subjects: Sequence[Subject]) -> list[str]:
    """Numbered as in the charts, with the id where two share a name."""
    told = wording.told_apart([{"name": each.name, "security_id": each.id} for each in subjects])
    return [f"{place}. {name}" for place, name in enumerate(told, 1)]


def _table(title: str, labels: Sequence[str], records: Sequence[Record], columns: Columns, note: str) -> Table:
    """A fund with none of the figures keeps its row, so that its absence can be seen."""
    rows = [
        [label, *(show(record.get(column)) for column, (_, show) in columns.items())]
        for label, record in zip(labels, records, strict=True)
    ]
    header, rows = without_empty_columns(["", *(heading for heading, _ in columns.values())], rows)
    return Table(title, header, rows if header[1:] else [], note, look="folds named", span=FULL)


def _funds(subjects: Sequence[Subject]) -> Table:
    rows = [
        [
            name,
            "" if each.id == each.name else each.id,
            each.category or "",
            next((row["style_box"] or "" for row in each.held("portfolio_styles", "side = 'long'")), ""),
            star_marks(each.rating.overall["stars"]) if each.rating else "",
            percent((each.expense or {}).get("expense_ratio")),
        ]
        for name, each in zip(names(subjects), subjects, strict=True)
    ]
    header, rows = without_empty_columns(["", "Id", "Category", "Style", "Overall rating", "Expense ratio"], rows)
    labels = sum(text in ("", "Id", "Category", "Style") for text in header)
    return Table("", header, rows, labels=labels, look="wraps", span=FULL)


def returns(subjects: Sequence[Subject]) -> Table:
    """Records of different lengths do not compare, so the return since each began is left out."""
    columns: dict[str, tuple[str, Callable[[Any], str]]]
    if subjects[0].period.first:
        records = [dict(each.over_period or {}) for each in subjects]
        columns = {"total_return": ("Total return", percent), "index_return": ("Total return of its index", percent)}
        columns |= {"annual_return": ("Annualized return", percent), "category_rank": ("Percentile", whole)}
        return _table("Returns over the period", names(subjects), _ranked(subjects, records), columns, _RANKS)
    columns = {code: (wording.period(code), percent) for code in _PERIODS}
    columns |= {f"{code}_rank": (f"{wording.period(code)} rank", whole) for code in _PERIODS}
    records = [
        {row["period"]: row["total_return"] for row in each.trailing}
        | {f"{row['period']}_rank": row["category_rank"] for row in each.trailing}
        for each in subjects
    ]
    # Each index and category that they have gets one row, at the foot.
    others: dict[str, Record] = {}
    for each in subjects:
        average = f"{each.category or 'All funds'}: average" if each.has_peers else None
        for name, column in ((each.index_name, "index_return"), (average, "category_return")):
            if name and each.trailing:
                others[name] = {row["period"]: row[column] for row in each.trailing} | {
                    code: figure for code, figure in others.get(name, {}).items() if figure is not None
                }
    records = [*_ranked(subjects, records), *others.values()]
    is_ranked = any(figure for record in records for key, figure in record.items() if key.endswith("_rank"))
    note = f"Returns over one year are annualized. {_RANKS if is_ranked else ''}"
    return _table("Returns", [*names(subjects), *others], records, columns, note.strip())


def _ranked(subjects: Sequence[Subject], records: Sequence[Record]) -> list[Record]:
    """Without the ranks of a fund that has too few peers."""
    return [
        {key: figure for key, figure in record.items() if each.has_peers or not key.endswith("_rank")}
        for each, record in zip(subjects, records, strict=True)
    ]


def risk(subjects: Sequence[Subject]) -> list[Block | None]:
    """Over the chosen period, or else over the shortest window, which the most funds have."""
    windows = [row["months"] for each in subjects for row in each.measured("risk_statistics")]
    if subjects[0].period.first:
        records, over = [each.over_period or {} for each in subjects], "the period"
    elif windows:
        records, over = [_in_window(each, min(windows)) for each in subjects], window(min(windows))
        if any(record.get("standard_deviation") is None for record in records):
            _tell_shared_period(subjects)
    else:
        return []
    labels = names(subjects)
    indexes: dict[str, list[str]] = {}
    for place, (each, record) in enumerate(zip(subjects, records, strict=True), 1):
        if record.get("beta") is not None:
            indexes.setdefault(each.index_name or "the average of its category", []).append(f"number {place}")
    against = [f"{name} for {wording.series_of(places)}" for name, places in indexes.items()]
    note = f"The index is {'; '.join(against if against[1:] else indexes)}. Alpha is annualized."
    tested = [
        (label, row["alpha_t_statistic"])
        for label, row in zip(labels, records, strict=True)
        if row.get("alpha_t_statistic")
    ]
    if tested:
        significant = [f"number {label.partition('.')[0]}" for label, t in tested if abs(t) >= _LEAST_SIGNIFICANT]
        note += f" An alpha is statistically significant if its t-statistic is beyond ±{_LEAST_SIGNIFICANT}."
        note += f" That holds for {wording.series_of(significant) if significant else 'none of them'}."
    own_note = " ".join(["Drawdowns use month-end values.", *(each.drift for each in subjects if each.drift)])
    return [
        _table(f"Risk over {over}", labels, records, _RISK, own_note),
        _table(f"Against the index, over {over}", labels, records, _AGAINST_INDEX, note),
    ]


def _tell_shared_period(subjects: Sequence[Subject]) -> None:
    records = [row for each in subjects for row in each.trailing if row["period"] == "inception" and row["months"]]
    if len(records) == len(subjects):
        shortest = min(records, key=lambda row: row["months"])
        if shortest["months"] >= _LEAST_MONTHS:
            warn(
                f"{shortest['id']} has too short a record for its risk to be compared. To compare returns and risk "
                f"over the {shortest['months']} months that all cover, add --from {month(shortest['start_date'])}.",
                ReportNote,
                stacklevel=2,
            )


def _in_window(subject: Subject, months: int) -> Record:
    rows = [row for view in ("risk_statistics", "mpt_statistics") for row in subject.measured(view)]
    return {column: figure for row in rows if row["months"] == months for column, figure in row.items()}


def _consistency(subjects: Sequence[Subject]) -> list[Block | None]:
    """Over the windows that they share. A fund that has none is left blank, and takes none from the others."""
    own = {each.id: {row["as_of"] for row in each.consistency.windows} for each in subjects if each.consistency}
    own = {id_: ends for id_, ends in own.items() if len(ends) > 1}
    shared = sorted(set.intersection(*own.values())) if own else []
    if len(shared) < 2:
        return [Remarks("", ["The funds share too few rolling three-year windows to be compared."] if own else [])]
    alike, records = [copy(each) for each in subjects], []
    for each in alike:
        if own.get(each.id) != set(shared):
            each.consistency = Consistency(each.store, each.id, shared[-1], ends=shared) if each.id in own else None
        has = {"index": each.index_name, "category": each.has_peers}
        last = each.consistency.windows[-1] if each.consistency else {}
        records.append({key: figure for key, figure in last.items() if has.get(key.partition("_")[0], True)})
    note = (
        f"Annualized returns in the {len(shared):,} windows that the funds share, which end from "
        f"{wording.long_month(shared[0])} to {wording.long_month(shared[-1])}."
    )
    note += " A fund with a blank row has too short a record." if len(own) < len(alike) else ""
    charts = [picture(chart, alike, height=2.7) for chart in ("rolling", "rolling_rank") if len(alike) <= MOST_LINES]
    return [*charts, _table("Rolling three-year windows", names(alike), records, _WINDOWS, note)]


def _allocation(subjects: Sequence[Subject]) -> Table:
    records = []
    for each in subjects:
        summary = next(iter(each.held("portfolio_summary")), {})
        # The positions are counted after look-through, and so the ten largest must be too.
        weights = {row["asset_class"]: row["net_weight"] for row in each.held("asset_allocation")}
        records.append(summary | {"top_10_weight": top_ten_weights(summary)[1]} | weights)
        if each.mix and each.mix["holdings_coverage"] < ALL_BUT_WHOLE:
            # A fund without holdings would count as one holding.
            records[-1] |= {"positions": None, "top_10_weight": None}
    classes = dict.fromkeys(row["asset_class"] for each in subjects for row in each.held("asset_allocation"))
    columns: Columns = {
        "date": ("Holdings on", lambda day: wording.short_day(day) if day else ""),
        "positions": ("Positions", whole),
        "top_10_weight": ("Top 10 holdings", lambda share: percent(share, 1)),
        **{name: (wording.heading(name), lambda weight: percent(weight, 1)) for name in classes},
    }
    note = "Weights are net of short positions, and held funds are looked through."
    return _table("Allocation", names(subjects), records, columns, note)


def _overlaps(subjects: Sequence[Subject]) -> Table | None:
    held = {name: each for name, each in zip(names(subjects), subjects, strict=True) if each.held("asset_allocation")}
    if len(held) < 2:
        return None
    shown = dict(list(held.items())[:MOST_IN_A_MATRIX])
    asked = {
        "portfolio_ids": [each.portfolio_id for each in shown.values()],
        "day": subjects[0].period.last or dt.date.max,
    }
    found = {
        (row["portfolio_id"], row["other_id"]): row["overlap"]
        for row in subjects[0].store.ask("asked_overlaps", **asked)
    }
    figures = [
        [found.get((one.portfolio_id, other.portfolio_id)) for other in shown.values()] for one in shown.values()
    ]
    if not any(figure is not None for row in figures for figure in row):
        return None
    note = "The weight that each pair of funds holds in common."
    note += f" The first {len(shown)} are compared." if len(held) > len(shown) else ""
    return matrix("Overlap of holdings", list(shown), figures, lambda value: percent(value, 0), note)


def warnings(subjects: Sequence[Subject]) -> Remarks:
    lines = [
        f"The returns of {each.name} end in {wording.long_month(each.ended)}."
        for each in subjects
        if each.ended and not each.mix
    ]
    lines += dict.fromkeys(line for each in subjects for line in all_on(each, ("series", *FAMILIES)))
    # Every fund gets the same warning about its peers, apart from the count, so at most one is kept.
    spare = [line for line in lines if line.startswith(ON_PEERS)][1:]
    lines = [line for line in lines if line not in spare]
    if len({each.currency for each in subjects} - {None}) > 1:
        lines.insert(0, "The funds' returns are in different currencies.")
    if len(lines) > _MOST_WARNINGS:
        lines[_MOST_WARNINGS - 1 :] = [f"There are {len(lines) - _MOST_WARNINGS + 1:,} more warnings on these figures."]
    return Remarks("", lines, "caution")
