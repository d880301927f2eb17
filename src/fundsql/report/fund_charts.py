"""Charts of ratings and returns. Each draws on the axes that it is given, and says whether it had anything to draw."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from fundsql.report.canvas import INK, MUTED, colour, in_dates, in_percent, label, legend
from fundsql.report.subject import Subject, growth
from fundsql.results.prose import month, percent, window

STAR_COLOURS = ("#d7dee6", "#b1c3d6", "#83a5c7", "#4d80b3", "#1b4f85")


def stars(axes: Axes, subjects: Sequence[Subject]) -> bool:
    entries = []
    for position, subject in enumerate(subjects):
        history = subject.history()
        if any(row["stars"] for row in history):
            # Funds with equal stars would hide each other.
            nudge = 0.07 * (position - (len(subjects) - 1) / 2)
            counts = [(row["stars"] or math.nan) + nudge for row in history]
            days = [row["as_of"] for row in history]
            (line,) = axes.plot(days, counts, ".-", drawstyle="steps-post", color=colour(position), markersize=3)
            entries.append((line, label(subject.id, 22)))
    if not entries:
        return False
    axes.set_yticks(range(1, 6), ["★" * count for count in range(1, 6)])
    axes.set(ylim=(0.5, 5.5), title="Overall rating at each month end")
    axes.grid(axis="y")
    in_dates(axes)
    if len(subjects) > 1:
        legend(axes, entries)
    return True


def bell(axes: Axes, subjects: Sequence[Subject]) -> bool:
    subject = subjects[0]
    own = next((row for row in subject.measured("ratings") if row["stars"]), None)
    if own is None:
        return False
    peers = subject.store.records("ratings", category=own["category"], as_of=own["as_of"], months=own["months"])
    by_stars = [[peer["risk_adjusted_return"] for peer in peers if peer["stars"] == count] for count in range(1, 6)]
    bins = min(40, max(10, round(2.5 * math.sqrt(sum(map(len, by_stars))))))
    bars: Any = axes.hist(by_stars, bins, stacked=True, color=STAR_COLOURS, edgecolor="white", linewidth=0.5)[2]
    axes.margins(y=0.18)
    place = own["risk_adjusted_return"]
    axes.axvline(place, color=colour(1), linewidth=2)
    is_right = place > sum(axes.get_xlim()) / 2
    axes.annotate(
        f"{label(subject.id, 22)}  {percent(place)}",
        (place, 1),
        xycoords=("data", "axes fraction"),
        xytext=(-5 if is_right else 5, -10),
        textcoords="offset points",
        ha="right" if is_right else "left",
        color=INK,
    )
    axes.set(title=f"Its place in {label(own['category'], 34)}", ylabel="Share classes")
    axes.set_xlabel(f"Risk-adjusted return a year, {window(own['months'])} to {month(own['as_of'])}")
    axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    in_percent(axes.xaxis)
    legend(axes, [(group[0], f"{count} ★") for count, group in enumerate(bars, 1)], columns=5, below=34)
    return True


def growth_of_10000(axes: Axes, subjects: Sequence[Subject]) -> bool:
    rows = growth(subjects)
    if not rows:
        return False
    opening = rows[0]["month_end"].replace(day=1) - dt.timedelta(days=1)
    entries, indexes = [], {}

    def draw(own: list[dict[str, Any]], key: str, name: str, **style: Any) -> None:
        (line,) = axes.plot(
            [opening, *(row["month_end"] for row in own)], [10_000, *(row[key] for row in own)], **style
        )
        entries.append((line, f"{label(name, 20)}  {own[-1][key]:,.0f}"))

    for position, subject in enumerate(subjects):
        if own := [row for row in rows if row["fund_id"] == subject.id]:
            draw(own, "fund_worth", subject.id, color=colour(position), linewidth=1.6)
            if own[0]["index_worth"] is not None:
                indexes[own[0]["index_id"]] = own
    for (index_id, own), dashes in zip(indexes.items(), ("--", ":", "-."), strict=False):
        draw(own, "index_worth", index_id, color=MUTED, linewidth=1.1, linestyle=dashes)
    axes.set_title(f"Growth of 10,000 from {month(opening)}, before loads")
    axes.yaxis.set_major_formatter("{x:,.0f}")
    axes.grid(axis="y")
    in_dates(axes)
    legend(axes, entries, columns=2)
    return True


def regression(axes: Axes, subjects: Sequence[Subject]) -> bool:
    rows = growth(subjects[:1])
    fits = [
        fit for fit in subjects[0].measured("mpt_statistics") if fit["beta"] is not None and fit["months"] <= len(rows)
    ]
    if not fits:
        return False
    fit, rows = fits[0], rows[-fits[0]["months"] :]
    axes.axhline(0, color=MUTED, linewidth=0.5)
    axes.axvline(0, color=MUTED, linewidth=0.5)
    across, up = ([row[key] for row in rows] for key in ("index_excess", "fund_excess"))
    axes.scatter(across, up, s=18, color=colour(0), alpha=0.7, linewidths=0)
    line = axes.axline((0, fit["alpha"] / 12), slope=fit["beta"], color=colour(1))
    axes.set(title=f"Monthly excess returns over {window(fit['months'])}")
    axes.set(xlabel=label(fit["index_id"]), ylabel=label(subjects[0].id, 28))
    in_percent(axes.xaxis)
    in_percent(axes.yaxis)
    figures = f"Alpha {percent(fit['alpha'])} a year, beta {fit['beta']:z.2f}, R² {percent(fit['r_squared'], 1)}"
    legend(axes, [(line, figures)], below=34)
    return True
