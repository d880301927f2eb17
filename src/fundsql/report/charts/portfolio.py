"""Charts of allocation and attribution."""

from __future__ import annotations

from collections.abc import Sequence

from matplotlib.axes import Axes

from fundsql.report.charts.canvas import INK, MUTED, hatched, in_percent, label, legend
from fundsql.report.subject import Subject
from fundsql.report.wording import capital, long_day, short_month
from fundsql.results.prose import percent
from fundsql.results.store import Record

EFFECTS = ("weighting", "selection", "interaction")
MOST_GROUPS = 20
MOST_DATE_LABELS = 6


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
    nets = [f"\nnet {percent(row['net_weight'], 1).replace('-', '−')}" * has_shorts for row in rows]
    axes.set_yticks(places, [row["asset_class"].capitalize() + text for row, text in zip(rows, nets, strict=True)])
    axes.use_sticky_edges = False
    axes.margins(x=0.45 if has_shorts else 0.24)
    title = "Long and short positions" if has_shorts else "Allocation"
    # A lone class would otherwise fill the chart.
    slack = max(0.5, (4 - len(rows)) / 2 + 0.5)
    axes.set(
        ylim=(len(rows) - 1 + slack, -slack),
        title=f"{title}\n{label(subjects[0].id)} on {long_day(rows[0]['date'])}.",
    )
    in_percent(axes.xaxis)
    legend(axes, [*entries, (net, "Net")], below=18)
    return True


def _effects_in(rows: list[Record]) -> list[str]:
    return [effect for effect in EFFECTS if any(round(row[effect], 12) for row in rows)] or list(EFFECTS[:2])


def attribution(axes: Axes, subjects: Sequence[Subject]) -> bool:
    rows = subjects[0].attributed("attribution_effects", scope="overall", level=1)
    rows = [row for row in rows if None not in (row[effect] for effect in EFFECTS)]
    if not rows:
        return False
    effects = _effects_in(rows)
    largest = sorted(rows, key=lambda row: -max(abs(row[effect]) for effect in effects))[:MOST_GROUPS]
    shown = sorted(largest, key=lambda row: -row[effects[0]])
    height, entries = 0.8 / len(effects), []
    for position, effect in enumerate(effects):
        places = [place - 0.4 + height * (position + 0.5) for place in range(len(shown))]
        bars = axes.barh(places, [row[effect] for row in shown], height, **hatched(position))
        entries.append((bars, effect.capitalize()))
    names = [label(capital(row["group_name"]), 22) + (" (short)" if row["side"] == "short" else "") for row in shown]
    axes.set_yticks(range(len(shown)), names)
    axes.set_ylim(len(shown) - 0.4, -0.6)
    axes.axvline(0, color=MUTED, linewidth=0.8)
    axes.set_title("Effects by group" + (f", the {MOST_GROUPS} largest" if len(rows) > len(shown) else ""))
    axes.grid(axis="x")
    in_percent(axes.xaxis)
    legend(axes, entries)
    return True


def effects_over_time(axes: Axes, subjects: Sequence[Subject]) -> bool:
    summary = [row for row in subjects[0].attributed("attribution_summary") if row["unavailable_reason"] is None]
    rows = [row for row in summary if row["scope"] == "display"] or [row for row in summary if row["scope"] == "single"]
    if not rows:
        return False
    effects, entries = _effects_in(rows), []
    width = 0.8 / len(effects)
    for position, effect in enumerate(effects):
        places = [place - 0.4 + width * (position + 0.5) for place in range(len(rows))]
        entries.append(
            (axes.bar(places, [row[effect] for row in rows], width, **hatched(position)), effect.capitalize())
        )
    active = [row["active_return"] for row in rows]
    dots = axes.scatter(range(len(rows)), active, marker="D", s=min(24, 600 / len(rows)), color=INK, zorder=3)
    labelled = range(len(rows) - 1, -1, -(len(rows) // MOST_DATE_LABELS + 1))
    axes.set_xticks(labelled, [short_month(rows[place]["end_date"]).replace(" ", "\n") for place in labelled])
    axes.axhline(0, color=MUTED, linewidth=0.8)
    axes.set_title("Effects in each period, by its end")
    axes.grid(axis="y")
    in_percent(axes.yaxis)
    legend(axes, [*entries, (dots, "Active")], columns=4, below=26)
    return True
