"""Several funds side by side."""

from __future__ import annotations

from collections.abc import Sequence

from fundsql.report.blocks import Section, Table, across, heading, picture, star_marks
from fundsql.report.sections import MPT_COLUMNS
from fundsql.report.subject import Subject
from fundsql.results.prose import percent, window

_BY_WINDOW = {
    "ratings": ("stars", "total_return", "load_adjusted_return", "risk_adjusted_return", "risk"),
    "mpt_statistics": MPT_COLUMNS,
    "risk_statistics": ("standard_deviation", "sharpe_ratio", "max_drawdown"),
}


def comparison(subjects: Sequence[Subject]) -> Section:
    store, header = subjects[0].store, ["", *(subject.id for subject in subjects)]
    overall = [subject.rating.overall if subject.rating else None for subject in subjects]
    rows = (
        [["Overall rating", *(star_marks(row["stars"]) or "none" if row else "" for row in overall)]]
        if any(overall)
        else []
    )
    rows += across(store, "overall_ratings", overall, ["category"])
    styles = [next(iter(subject.held("portfolio_styles", "side = 'long'")), None) for subject in subjects]
    rows += across(store, "portfolio_styles", styles, ["style_box"])
    summaries = [next(iter(subject.held("portfolio_summary")), None) for subject in subjects]
    rows += across(store, "portfolio_summary", summaries, ["date", "positions", "top_10_weight"])
    nets = [{row["asset_class"]: row["net_weight"] for row in subject.held("asset_allocation")} for subject in subjects]
    for asset_class in dict.fromkeys(name for net in nets for name, weight in net.items() if weight):
        rows.append([f"{heading(asset_class)}, net", *(percent(net.get(asset_class), 1) for net in nets)])

    by_window: dict[int, list[list[str]]] = {}
    for view, columns in _BY_WINDOW.items():
        measured = [{row["months"]: row for row in subject.measured(view)} for subject in subjects]
        for months in sorted({months for own in measured for months in own}):
            by_window.setdefault(months, []).extend(across(store, view, [own.get(months) for own in measured], columns))
    tables = [
        Table(f"Over {window(months)}", header, found) for months, found in sorted(by_window.items()) if len(found) > 1
    ]
    is_mixed = len({row["category"] for row in overall if row}) > 1
    lead = "Stars rank a fund within its own category, so they do not compare across categories." if is_mixed else ""
    charts = [picture(chart, subjects) for chart in ("growth", "zone", "stars")]
    return Section("Side by side", [Table("At a glance", header, rows), *charts, *tables], lead)
