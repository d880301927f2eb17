"""Charts of a fund's factor loadings, and of its style weights."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes

from fundsql.report.charts.canvas import COLOURS, MUTED, colour, in_dates, in_percent, label, legend
from fundsql.report.subject import Subject
from fundsql.report.wording import long_month
from fundsql.results.factors import LEAST_WEIGHT, Regression, StyleAnalysis, regressions_of, style_analyses_of
from fundsql.results.prose import window

# Neighboring bands differ in more than color.
_HATCHES = ("", "////", "", "....", "", "\\\\\\\\", "", "xxxx")
# As many as fit across half a page.
_LEGEND_LETTERS = 50


def each_regression(subject: Subject) -> list[dict[str, Any]]:
    return [{"regression": each} for each in regressions_of(subject.store, subject.id, subject.as_of) if each.fits]


def each_style(subject: Subject) -> list[dict[str, Any]]:
    return [{"style": each} for each in style_analyses_of(subject.store, subject.id, subject.as_of) if each.fits]


def loadings(axes: Axes, _: Sequence[Subject], regression: Regression) -> bool:
    rows, fit = regression.loadings, regression.fits[-1]
    places = range(len(rows))
    lows, highs = ([row[end] for row in rows] for end in ("loading_low", "loading_high"))
    axes.hlines(places, lows, highs, color=colour(0), linewidth=2, alpha=0.55)
    axes.scatter([row["loading"] for row in rows], places, s=22, color=colour(0), zorder=3)
    axes.axvline(0, color=MUTED, linewidth=0.8)
    lines = 3 if len(rows) <= 4 else 2 if len(rows) <= 7 else 1
    axes.set_yticks(places, [textwrap.fill(label(row["name"], 20 * lines + 4), 24) for row in rows])
    axes.set_ylim(len(rows) - 0.4, -0.6)
    axes.grid(axis="x")
    axes.set_title(
        f"Loadings in {label(regression.model, 24)}\n"
        f"With 95% confidence intervals, over the {window(fit['months'])} to {long_month(fit['as_of'])}."
    )
    return True


def style_weights(axes: Axes, _: Sequence[Subject], style: StyleAnalysis) -> bool:
    """Through time where the run has several months, and otherwise for each window."""
    has_history = len(style.history) > 1
    fits = style.history if has_history else style.fits
    places: list[Any] = [fit["as_of"] for fit in fits] if has_history else list(range(len(fits)))
    entries, lows = [], [0.0] * len(fits)
    for position, (name, shares) in enumerate(_bands([style.weights(fit) for fit in fits])):
        highs = [low + share for low, share in zip(lows, shares, strict=True)]
        look: dict[str, Any] = {"facecolor": colour(position), "edgecolor": "white", "hatch": _HATCHES[position]}
        if has_history:
            band: Any = axes.fill_between(places, lows, highs, linewidth=0.3, **look)
        else:
            band = axes.bar(places, shares, 0.6, bottom=lows, linewidth=0.3, **look)
        entries.append((band, label(name, _LEGEND_LETTERS)))
        lows = highs
    if has_history:
        note = f"Each month's weights are for the {window(fits[0]['months'])} to that month."
        axes.margins(x=0)
        in_dates(axes)
    else:
        note = f"Over the periods to {long_month(fits[0]['as_of'])}."
        axes.set_xticks(places, [window(fit["months"]) for fit in fits])
        # A lone window would otherwise fill the chart.
        slack = max(0.6, (4 - len(fits)) / 2)
        axes.set_xlim(-slack, len(fits) - 1 + slack)
    axes.set_title(f"Style weights in {label(style.model, 24)}\n{note}")
    axes.set_ylim(0, 1)
    in_percent(axes.yaxis)
    longest = max(len(text) for _, text in entries)
    legend(axes, entries, columns=min(4, max(1, _LEGEND_LETTERS // (longest + 3))))
    return True


def _bands(mixes: list[dict[str, float]]) -> list[tuple[str, list[float]]]:
    """The largest indexes, with the rest as one band. A month without a fit leaves a gap."""
    fitted = [mix for mix in mixes if None not in mix.values()]
    names = sorted(fitted[0], key=lambda each: -sum(mix[each] for mix in fitted))
    held = [each for each in names if max(mix[each] for mix in fitted) >= LEAST_WEIGHT]
    shown = held if len(held) <= len(COLOURS) else held[: len(COLOURS) - 1]
    groups = [(each, [each]) for each in shown]
    groups += [("Others", [each for each in names if each not in shown])] if shown != held else []
    return [(name, [sum(mix.get(each, math.nan) for each in members) for mix in mixes]) for name, members in groups]
