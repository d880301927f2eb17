"""Charts of returns: growth, calendar years, falls and the regression."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from fundsql.report.charts.canvas import INK, MUTED, colour, dashes, in_dates, in_percent, label, legend, numbered
from fundsql.report.subject import Subject, growth
from fundsql.report.wording import long_month
from fundsql.results.prose import percent, window
from fundsql.results.store import Record

GROWTH_MONTHS = 120
_ALL_MONTHS = 12_000
_MOST_YEAR_LABELS = 12


def _days(rows: list[Record]) -> list[Any]:
    """With the end of the month before, when the 10,000 goes in."""
    return [rows[0]["month_end"].replace(day=1) - dt.timedelta(days=1), *(row["month_end"] for row in rows)]


def growth_of_10000(axes: Axes, subjects: Sequence[Subject]) -> bool:
    paths = growth(subjects, GROWTH_MONTHS)
    if not paths:
        return False
    names = [subject.name for subject in subjects]
    lines: list[tuple[tuple[str, str], str, dict[str, Any]]] = [
        (
            ("own", subject.id),
            numbered(names, n, 19) if subjects[1:] else label(subject.short_name, 13),
            {"color": colour(n), "linewidth": 1.8, "linestyle": dashes(n), "zorder": 3},
        )
        for n, subject in enumerate(subjects)
    ]
    others = [key for role in ("index", "category") for key in paths if key[0] == role]
    for n, key in enumerate(others, len(subjects)):
        look = {"color": MUTED if key[0] == "category" or subjects[1:] else colour(1), "linestyle": dashes(n)}
        lines.append(
            (
                key,
                label(subjects[0].about(key[1]).name, 19) if subjects[1:] else key[0].capitalize(),
                look | {"linewidth": 1.1},
            )
        )
    entries = []
    for key, name, look in lines:
        if rows := paths.get(key):
            (line,) = axes.plot(days := _days(rows), [10_000, *(row["worth"] for row in rows)], **look)
            entries.append((line, name + (" " if subjects[1:] else "\n") + f"{rows[-1]['worth']:,.0f}"))
    currencies = {subject.currency for subject in subjects}
    unit = f" {label(subjects[0].currency)}" if len(currencies) == 1 and None not in currencies else ""
    axes.set_title(f"Growth of 10,000{unit}\n{long_month(days[0])} to {long_month(days[-1])}, before loads.")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(axis="y")
    in_dates(axes)
    legend(axes, entries, columns=2 if subjects[1:] else 3, size=6.5 if subjects[1:] else None)
    return True


def risk_and_return(axes: Axes, subjects: Sequence[Subject]) -> bool:
    """Each fund is a dot with its number, over the chosen period or else the shortest window."""
    measured = [
        subject.over_period or {} if subject.period.first else next(iter(subject.measured("risk_statistics")), {})
        for subject in subjects
    ]
    drawn = []
    for position, (subject, risk) in enumerate(zip(subjects, measured, strict=True)):
        trailing = (row["total_return"] for row in subject.trailing if row["months"] == risk.get("months"))
        earned = risk.get("annual_return") if subject.period.first else next(trailing, None)
        if None not in (earned, risk.get("standard_deviation")):
            place: Any = (risk["standard_deviation"], earned)
            axes.scatter(place[0], place[1], s=130, color=colour(position), edgecolors="white", zorder=3)
            axes.annotate(str(position + 1), place, ha="center", va="center_baseline", color="white", weight="bold")
            drawn.append(risk["months"])
    if not drawn:
        return False
    lacking = " A fund with a shorter record is not shown." if len(drawn) < len(subjects) else ""
    axes.set_title(f"Risk and return\nAnnualized, over {window(drawn[0])}.{lacking}")
    axes.set(xlabel="Standard deviation", ylabel="Total return")
    axes.margins(0.15)
    axes.grid()
    in_percent(axes.xaxis)
    in_percent(axes.yaxis)
    return True


def drawdown(axes: Axes, subjects: Sequence[Subject]) -> bool:
    paths, entries = growth(subjects, _ALL_MONTHS), []
    for position, subject in enumerate(subjects):
        if rows := paths.get(("own", subject.id)):
            days = _days(rows)
            depths = [0, *(row["drawdown"] for row in rows)]
            (line,) = axes.plot(days, depths, color=colour(position), linewidth=1.2, linestyle=dashes(position))
            axes.fill_between(days, depths, color=colour(position), alpha=0.16 / len(subjects), linewidth=0)
            entries.append((line, numbered([each.name for each in subjects], position, 24)))
    if not entries:
        return False
    axes.set_title("Drawdown\nDecline from the previous peak, at each month end.")
    axes.grid(axis="y")
    in_percent(axes.yaxis)
    in_dates(axes)
    if subjects[1:]:
        legend(axes, entries, columns=2)
    return True


def calendar_years(axes: Axes, subjects: Sequence[Subject]) -> bool:
    subject = subjects[0]
    rows = subject.years
    if not rows:
        return False
    places = range(len(rows))
    bars = axes.bar(places, [row["total_return"] for row in rows], 0.62, color=colour(0))
    entries: list[tuple[Any, str]] = [(bars, label(subject.short_name, 16))]
    marks = {
        "index_return": (subject.index_name and "Index", "D", colour(1)),
        "category_return": ("Category" if subject.has_peers else None, "o", "white"),
    }
    for column, (name, marker, fill) in marks.items():
        if name and any(row[column] is not None for row in rows):
            figures = [math.nan if row[column] is None else row[column] for row in rows]
            dots = axes.scatter(places, figures, 16, fill, marker=marker, edgecolors=INK, linewidths=0.6, zorder=3)
            entries.append((dots, label(name, 16)))
    labelled = places[:: (len(rows) - 1) // _MOST_YEAR_LABELS + 1]
    axes.set_xticks(labelled, [f"’{rows[n]['year'] % 100:02}" if rows[6:] else str(rows[n]["year"]) for n in labelled])
    # A lone year would otherwise fill the chart.
    slack = max(0.6, (5 - len(rows)) / 2)
    axes.set(xlim=(-slack, len(rows) - 1 + slack), title="Return in each calendar year")
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.grid(axis="y")
    in_percent(axes.yaxis)
    legend(axes, entries)
    return True


def regression(axes: Axes, subjects: Sequence[Subject]) -> bool:
    subject = subjects[0]
    fit = next((fit for fit in subject.measured("mpt_statistics") if fit["beta"] is not None), None)
    if fit is None or subject.span is None:
        return False
    rows = subject.store.ask(
        "regression_points", fund_id=subject.id, month=subject.span["last_month"], months=fit["months"]
    )
    if not rows:
        return False
    axes.axhline(0, color=MUTED, linewidth=0.5)
    axes.axvline(0, color=MUTED, linewidth=0.5)
    across, up = ([row[key] for row in rows] for key in ("index_excess", "fund_excess"))
    axes.scatter(across, up, s=18, color=colour(0), alpha=0.7, linewidths=0)
    line = axes.axline((0, fit["alpha"] / 12), slope=fit["beta"], color=colour(1))
    axes.set(title=f"Monthly excess returns over {window(fit['months'])}")
    axes.set(xlabel=label(subject.index_name or "Category average"), ylabel=label(subject.short_name, 28))
    in_percent(axes.xaxis)
    in_percent(axes.yaxis)
    figures = f"Alpha {percent(fit['alpha'])} a year, beta {fit['beta']:z.2f}, R² {percent(fit['r_squared'], 1)}"
    legend(axes, [(line, figures)], below=34)
    return True
