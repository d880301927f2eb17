"""Each chart by its name, as a figure."""

from __future__ import annotations

import datetime as dt
import io
import textwrap
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.settings import parse_setting
from fundsql.report.charts import account, attribution, factors, portfolio, rating, returns, rolling, zone
from fundsql.report.charts.canvas import MUTED, STYLE, label
from fundsql.report.subject import Subject, subjects_of
from fundsql.results.store import Store

WIDTH = 5.2
# As many as fit beside the widest labels.
_NOTE_LETTERS = 56


@dataclass(frozen=True)
class Chart:
    draw: Callable[..., bool]
    # What an id needs for it.
    needs: str
    height: float = 3.3
    # Otherwise each id has a panel of its own.
    overlays: bool = False
    printed_height: float = 2.2
    # The options of each of an id's panels, where it may have several.
    panels_of: Callable[[Subject], list[dict[str, Any]]] | None = None


_ATTRIBUTED = "a benchmark, holdings and their returns"
CHARTS = {
    "stars": Chart(rating.stars, "an overall rating", overlays=True),
    "bell": Chart(rating.bell, "stars"),
    "steps": Chart(rating.steps, "a full rating period, and --risk-free"),
    "growth": Chart(returns.growth_of_10000, "returns for the same months", overlays=True, printed_height=2.5),
    "risk_return": Chart(
        returns.risk_and_return, "returns for a full period, such as three years, and --risk-free", overlays=True
    ),
    "years": Chart(returns.calendar_years, "returns for a whole calendar year"),
    "drawdown": Chart(returns.drawdown, "returns for the same months", overlays=True),
    "rolling": Chart(rolling.rolling_return, "more than three years of continuous returns", overlays=True),
    "rolling_rank": Chart(
        rolling.rolling_rank, "more than three years of continuous returns, and peers", overlays=True
    ),
    "regression": Chart(
        returns.regression,
        "a beta, which takes returns for a full period, --risk-free and --index",
        printed_height=2.5,
    ),
    "loadings": Chart(factors.loadings, "results for a model given with --factors", panels_of=factors.each_regression),
    "style_weights": Chart(
        factors.style_weights, "results for a model given with --style-indexes", panels_of=factors.each_style
    ),
    "account": Chart(account.value_and_money_in, "an account with values on two dates"),
    "allocation": Chart(portfolio.allocation, "holdings with a positive total"),
    "zone": Chart(zone.zone, "stocks with style scores", height=5.5, overlays=True, printed_height=3.6),
    "attribution": Chart(attribution.by_group, _ATTRIBUTED, height=3.8, printed_height=3),
    "effects": Chart(attribution.by_period, _ATTRIBUTED, height=3.8, printed_height=3),
    "cumulative": Chart(attribution.cumulative, _ATTRIBUTED, height=3.8, printed_height=3),
}


def draw(
    name: str, subjects: Sequence[Subject], size: tuple[float, float] | None = None, **options: Any
) -> Figure | None:
    """None if a panel would be empty. A title's second line is a note."""
    chart = CHARTS[name]
    panels = [(subjects, options)] if chart.overlays else [([subject], options) for subject in subjects]
    if chart.panels_of and not options:
        panels = [([subject], own) for subject in subjects for own in chart.panels_of(subject)]
    if not panels:
        return None
    with matplotlib.rc_context(STYLE):
        figure = Figure(figsize=size or (WIDTH, chart.height * len(panels)), layout="compressed")
        for axes, (panel, own) in zip(figure.subplots(len(panels), squeeze=False)[:, 0], panels, strict=True):
            if not chart.draw(axes, panel, **own):
                return None
            if size is None:
                _set_note_apart(axes, panel[0].id if subjects[1:] and not chart.overlays else None)
    return figure


def _set_note_apart(axes: Axes, id_: str | None) -> None:
    title, _, note = axes.get_title("left").partition("\n")
    note = "\n".join(textwrap.fill(line, _NOTE_LETTERS) for line in note.splitlines())
    axes.set_title(f"{label(id_, 18)}: {title}" if id_ else title, pad=17 + 10 * note.count("\n") if note else None)
    axes.annotate(note, (0, 1), (0, 5), xycoords="axes fraction", textcoords="offset points", color=MUTED)


def plot(store: Store, name: str, ids: Sequence[str], date: Any, grid: int) -> Figure:
    if name not in CHARTS:
        raise UsageError(unknown("chart", name, CHARTS))
    if not ids or grid not in (9, 25):
        raise UsageError("A chart needs at least one id, and its style grid must have 9 or 25 squares.")
    subjects = subjects_of(store, ids, date and dt.date.fromisoformat(parse_setting("input.date", date)))
    options: dict[str, Any] = {"grid": grid} if name == "zone" else {}
    # An overlay would silently leave such an id out.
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
