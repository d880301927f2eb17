"""Each chart by its name, as a figure."""

from __future__ import annotations

import datetime as dt
import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.settings import parse_setting
from fundsql.report import fund_charts, portfolio_charts, zone_chart
from fundsql.report.canvas import STYLE
from fundsql.report.subject import Subject, subjects_of
from fundsql.results.store import Store

WIDTH = 5.2


@dataclass(frozen=True)
class Chart:
    draw: Callable[[Axes, Sequence[Subject]], bool]
    # What an id needs for it.
    needs: str
    height: float = 3.3
    # Otherwise each id has a panel of its own.
    overlays: bool = False


CHARTS = {
    "stars": Chart(fund_charts.stars, "an overall rating", overlays=True),
    "bell": Chart(fund_charts.bell, "stars"),
    "growth": Chart(fund_charts.growth_of_10000, "returns up to the rating month, and --risk-free", overlays=True),
    "regression": Chart(fund_charts.regression, "a beta: a whole window, --risk-free and --index"),
    "allocation": Chart(portfolio_charts.allocation, "holdings with a positive total"),
    "zone": Chart(zone_chart.zone, "stocks with style scores", height=5.5, overlays=True),
    "attribution": Chart(portfolio_charts.attribution, "a benchmark, holdings and their returns", height=3.8),
    "effects": Chart(portfolio_charts.effects_over_time, "a benchmark, holdings and their returns", height=3.8),
}


def draw(name: str, subjects: Sequence[Subject], **options: Any) -> Figure | None:
    """None if a panel would be empty."""
    chart = CHARTS[name]
    panels = [subjects] if chart.overlays else [[subject] for subject in subjects]
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=(WIDTH, chart.height * len(panels)), layout="compressed")
        for axes, panel in zip(figure.subplots(len(panels), squeeze=False)[:, 0], panels, strict=True):
            if not partial(chart.draw, **options)(axes, panel):
                return None
    return figure


def plot(store: Store, name: str, ids: Sequence[str], date: Any, grid: int) -> Figure:
    if name not in CHARTS:
        raise UsageError(unknown("chart", name, CHARTS))
    if not ids or grid not in (9, 25):
        raise UsageError("A chart needs at least one id, and a grid of 9 or 25.")
    subjects = subjects_of(store, ids, date and dt.date.fromisoformat(parse_setting("input.date", date)))
    options = {"grid": grid} if name == "zone" else {}
    # An overlay would leave such an id out without a word.
    lacking = [subject.id for subject in subjects if len(subjects) > 1 and not draw(name, [subject], **options)]
    figure = None if lacking else draw(name, subjects, **options)
    if figure is None:
        needs = CHARTS[name].needs + (f", on or before {date}" if date else "")
        raise UsageError(f"There is no {name} chart for {', '.join(lacking or ids)}: it needs {needs}.")
    return figure


def as_svg(figure: Figure) -> str:
    """To stand inside a page. Its text stays text, so the browser supplies any glyph that our font lacks."""
    text = io.StringIO()
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "fundsql"}), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.savefig(text, format="svg", metadata=dict.fromkeys(("Date", "Creator", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]
