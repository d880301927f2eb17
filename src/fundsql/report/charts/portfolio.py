"""The chart of allocation."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.axes import Axes

from fundsql.report.charts.canvas import INK, MUTED, hatched, in_percent, label, legend
from fundsql.report.subject import Subject
from fundsql.report.wording import long_day
from fundsql.results.prose import percent


def allocation(axes: Axes, subjects: Sequence[Subject]) -> bool:
    rows = [row for row in subjects[0].held("asset_allocation") if row["long_weight"] or row["short_weight"]]
    if not rows:
        return False
    places = range(len(rows))
    entries = []
    for position, side in enumerate(("long", "short")):
        weights = [row[f"{side}_weight"] for row in rows]
        bars = axes.barh(places, weights, height=0.55, **hatched(position))
        axes.bar_label(bars, [percent(w, 1).replace("-", "−") if w else "" for w in weights], padding=7)
        entries.append((bars, side.capitalize()))
    net = axes.scatter(
        [row["net_weight"] for row in rows], places, marker="D", s=30, color="white", edgecolors=INK, zorder=3
    )
    axes.axvline(0, color=MUTED, linewidth=0.8)
    has_shorts = any(row["short_weight"] for row in rows)
    nets = [f"\nnet {percent(row['net_weight'], 1).replace('-', '−')}" if has_shorts else "" for row in rows]
    axes.set_yticks(places, [row["asset_class"].capitalize() + text for row, text in zip(rows, nets, strict=True)])
    axes.use_sticky_edges = False
    axes.margins(x=0.45 if has_shorts else 0.24)
    title = "Long and short positions" if has_shorts else "Allocation"
    # A lone class would otherwise fill the chart.
    slack = max(0.5, (4 - len(rows)) / 2 + 0.5)
    axes.set(
        ylim=(len(rows) - 1 + slack, -slack),
        title=f"{title}\n{label(subjects[0].short_name)} on {long_day(rows[0]['date'])}.",
    )
    in_percent(axes.xaxis)
    legend(axes, [*entries, (net, "Net")], below=18)
    return True
