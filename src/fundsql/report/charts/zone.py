"""The ownership zone on the style grid."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch, Rectangle

from fundsql.report.charts.canvas import INK, MUTED, RULE, colour, dashes, label, legend, numbered
from fundsql.report.subject import Subject
from fundsql.report.wording import short_day
from fundsql.results.prose import percent

MOST_DOTS = 1000
_STYLES = ("Deep\nvalue", "Value", "Blend", "Growth", "High\ngrowth")
_SIZES = ("Micro", "Small", "Mid", "Large", "Giant")


def zone(axes: Axes, subjects: Sequence[Subject], grid: int = 25) -> bool:
    zones = [(subject, row) for subject in subjects for row in subject.held("ownership_zones")]
    if not zones:
        return False
    entries, starts = [], []
    for subject, row in zones:
        is_short, side = row["side"] == "short", f"side = '{row['side']}'"
        # A fund keeps its color from chart to chart. Alone, its short side can have one of its own.
        ink = colour(subjects.index(subject) if len(subjects) > 1 else is_short)
        dots = subject.held("ownership_zone_holdings", side)[:MOST_DOTS]
        if grid == 9:
            dots = [dot for dot in dots if 0 <= dot["x"] <= 300 and 0 <= dot["y"] <= 300]
        sizes = [min(1.5 + 900 * dot["weight"], 180) for dot in dots]
        across, up = ([dot[axis] for dot in dots] for axis in "xy")
        fill, edge = ("none", 0.8) if is_short else (ink, 0)
        axes.scatter(
            across, up, sizes, facecolors=fill, edgecolors=ink, alpha=0.45, linewidths=edge, zorder=3, clip_on=False
        )
        outline = subject.held("ownership_zone_outlines", f"{side} and grid = {grid}", "point")
        look: dict[str, Any] = {
            "facecolor": to_rgba(ink, 0.14),
            "edgecolor": ink,
            "linestyle": dashes(subjects.index(subject) + is_short * len(subjects)),
        }
        axes.fill(*([point[axis] for point in outline] for axis in "xy"), linewidth=1.5, zorder=2, **look)
        trail = subject.to_date("ownership_zones", "date", side=row["side"])
        across, up = ([zone[f"{'center' if grid == 25 else 'trimmed'}_{axis}"] for zone in trail] for axis in "xy")
        if len(trail) > 1:
            _draw_trail(axes, across, up)
            starts.append(trail[0]["date"])
        x, y = across[-1], up[-1]
        axes.scatter(x, y, 95, color=ink, marker="D", edgecolors="white", linewidths=1.6, zorder=5, clip_on=False)
        box = subject.held("portfolio_styles", side)[0]
        name = (
            numbered([each.name for each in subjects], subjects.index(subject), 22)
            if subjects[1:]
            else label(subject.short_name, 18)
        ) + (", short" if is_short else "")
        scored = f", {percent(box['coverage'], 0)} scored" if box["coverage"] < 0.995 else ""
        entries.append((Patch(**look), f"{name}: {box['style_box']}, {short_day(row['date'])}{scored}"))
    _draw_grid(axes, grid)
    share = percent(subjects[0].store.last_run.settings["style.zone_share"], 0)
    note = "Dots are stocks, sized by weight. ◆ is the center."
    if starts:
        note += (
            f"\nThe line traces the center, from ○ on {short_day(min(starts))}."
            if len(set(starts)) == 1
            else "\nEach line traces a center, from ○."
        )
    axes.set_title(f"Ownership zone: {share} of stock weight\n{note}")
    legend(axes, entries, columns=1, below=30 if grid == 25 else 22)
    return True


def _draw_trail(axes: Axes, across: list[float], up: list[float]) -> None:
    """The center at each holdings date. It lies over the latest center, which would hide a small drift."""
    axes.plot(across, up, color=INK, linewidth=0.9, marker=".", markersize=2.5, zorder=6, clip_on=False, gid="trail")
    axes.scatter(across[0], up[0], 16, color="white", edgecolors=INK, linewidths=0.9, zorder=7, clip_on=False)


def _draw_grid(axes: Axes, grid: int) -> None:
    low, high, names = (-100, 400, slice(None)) if grid == 25 else (0, 300, slice(1, 4))
    edges, middles = range(low, high + 1, 100), range(low + 50, high, 100)
    axes.hlines(edges, low, high, color=RULE, linewidth=1, zorder=1, clip_on=False)
    axes.vlines(edges, low, high, color=RULE, linewidth=1, zorder=1, clip_on=False)
    axes.add_patch(Rectangle((0, 0), 300, 300, fill=False, edgecolor=MUTED, linewidth=1.1, zorder=1.5, clip_on=False))
    axes.set_xticks(middles, _STYLES[names])
    axes.set_yticks(middles, _SIZES[names])
    # An ellipse may reach past the grid, and is shown whole unless it goes far.
    reach, slack = axes.dataLim, (3 if grid == 9 else 90)
    axes.set_xlim(max(reach.x0 - 3, low - slack), min(reach.x1 + 3, high + slack))
    axes.set_ylim(max(reach.y0 - 3, low - slack), min(reach.y1 + 3, high + slack))
    axes.set_aspect("equal")
    axes.tick_params(length=0, pad=7)
    axes.spines[:].set_visible(False)
