"""Charts of ratings. Each draws on the axes that it is given, and says whether it had anything to draw."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from fundsql.report.charts.canvas import INK, MUTED, colour, dashes, hatched, in_dates, in_percent, label, legend
from fundsql.report.subject import Subject
from fundsql.report.wording import short_month
from fundsql.results.prose import percent, window

_STEPS = {
    "total_return": "Total\nreturn",
    "loads": "Loads",
    "risk_free": "Risk-free\nrate",
    "risk": "Risk\npenalty",
    "risk_adjusted_return": "Risk-\nadjusted",
}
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
            (line,) = axes.plot(
                days,
                counts,
                marker=".",
                linestyle=dashes(position),
                drawstyle="steps-post",
                color=colour(position),
                markersize=3,
            )
            entries.append((line, label(subject.short_name, 22)))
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
        f"{label(subject.short_name, 22)}  {percent(place)}",
        (place, 1),
        xycoords=("data", "axes fraction"),
        xytext=(-5 if is_right else 5, -10),
        textcoords="offset points",
        ha="right" if is_right else "left",
        color=INK,
    )
    axes.set(title=f"Its place in {label(own['category'] or 'its peers', 34)}", ylabel="Share classes")
    axes.set_xlabel(f"Annualized risk-adjusted return, {window(own['months'])} to {short_month(own['as_of'])}")
    axes.yaxis.get_major_locator().set_params(integer=True)  # type: ignore[call-arg]
    in_percent(axes.xaxis)
    legend(axes, [(group[0], f"{count} ★") for count, group in enumerate(bars, 1)], columns=5, below=34)
    return True


def steps(axes: Axes, subjects: Sequence[Subject]) -> bool:
    rows = subjects[0].rating.ask("rating_deductions") if subjects[0].rating else []
    if not rows:
        return False
    row, reached = rows[0], 0.0
    shown = {column: name for column, name in _STEPS.items() if column != "loads" or abs(row["loads"]) > 1e-9}
    for place, column in enumerate(shown):
        is_total = place in (0, len(shown) - 1)
        look: dict[str, Any] = {"color": colour(0)} if is_total else hatched(1)
        start = 0 if is_total else reached
        axes.bar(place, row[column], 0.62, bottom=start, **look)
        reached = start + row[column]
        text = percent(row[column]).replace("-", "−")
        axes.annotate(text, (place, max(start, reached)), (0, 3), textcoords="offset points", ha="center")
        if place < len(shown) - 1:
            axes.hlines(reached, place + 0.31, place + 0.69, color=MUTED, linewidth=0.6)
    axes.set_xticks(range(len(shown)), shown.values())
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.use_sticky_edges = False
    axes.margins(y=0.14)
    axes.set_title(f"From return to risk-adjusted return\nAnnualized, over {window(row['months'])}.")
    in_percent(axes.yaxis)
    return True
