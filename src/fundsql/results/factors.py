"""A fund's factor regressions and style analyses, and what they say in plain words."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from rich.cells import cell_len

from fundsql.results.prose import month, number, percent, plain, window
from fundsql.results.store import Record, Store

# Smaller weights would be shown as 0%, so they are not mentioned.
LEAST_WEIGHT = 0.005
_MOST_NAMED = 6


@dataclass(frozen=True)
class Regression:
    """One model at its latest month. The longest whole window has the most evidence, so it is the one described."""

    model: str
    # Every window, the shortest first, whether or not it has a fit.
    windows: list[Record]
    all_loadings: list[Record]

    @property
    def fits(self) -> list[Record]:
        return [row for row in self.windows if row["alpha"] is not None]

    @property
    def loadings(self) -> list[Record]:
        return [row for row in self.all_loadings if row["months"] == self.fits[-1]["months"]]

    def verdict(self) -> str:
        fit = self.fits[-1]
        found = f"Alpha over {window(fit['months'])} is {percent(fit['alpha'])} a year"
        if fit["alpha_t_statistic"] is None:
            return f"{found}. The factors fit the fund exactly, so there is no t-statistic."
        found += f", with a t-statistic of {number(fit['alpha_t_statistic'])}."
        interval = f"its 95% confidence interval runs from {percent(fit['alpha_low'])} to {percent(fit['alpha_high'])}"
        others = [row for row in self.fits if row["differs_from_zero"] is (not fit["differs_from_zero"])]
        spans = " and ".join(window(row["months"]) for row in others)
        if not fit["differs_from_zero"]:
            exception = f" Over the last {spans} alone, it is statistically significant." if others else ""
            return f"{found} That is not statistically significant: {interval}.{exception}"
        exception = f" Over the last {spans} alone, it is not statistically significant." if others else ""
        side = "above" if fit["alpha"] > 0 else "below"
        return f"{found} That is significantly {side} zero: {interval}.{exception}"

    def sources(self) -> str:
        fit = self.fits[-1]
        largest_first = sorted(self.loadings, key=lambda row: -abs(row["contribution"]))
        parts = ", ".join(f"{percent(row['contribution'])} from {row['name']}" for row in largest_first)
        return (
            f"Its mean return over the risk-free rate was {percent(fit['mean_excess_return'])} a year: {parts} and "
            f"{percent(fit['alpha'])} from alpha. The factors explain {percent(fit['r_squared'], 1)} of its variance."
        )

    def table(self) -> str:
        rows = [["Factor", "Loading", "95% interval", "t-statistic", "Contribution"]] + [
            [
                plain(row["factor_id"]),
                number(row["loading"]),
                f"{number(row['loading_low'])} to {number(row['loading_high'])}",
                number(row["t_statistic"]),
                percent(row["contribution"]),
            ]
            for row in self.loadings
        ]
        return _aligned(rows)


@dataclass(frozen=True)
class StyleAnalysis:
    """One model at every month that was built. The shortest whole window is the nearest to today's style."""

    model: str
    rows: list[Record]

    @property
    def windows(self) -> list[Record]:
        return list({row["months"]: row for row in self.rows if row["is_latest"]}.values())

    @property
    def fits(self) -> list[Record]:
        return [row for row in self.windows if row["r_squared"] is not None]

    def weights(self, fit: Record) -> dict[str, float]:
        """By each index's name, the largest first."""
        own = (row for row in self.rows if (row["months"], row["as_of"]) == (fit["months"], fit["as_of"]))
        return {row["name"]: row["weight"] for row in own}

    @property
    def history(self) -> list[Record]:
        """The shortest window at each month, from the first that has a fit."""
        own = list({row["as_of"]: row for row in self.rows if row["months"] == self.fits[0]["months"]}.values())
        return own[next(place for place, row in enumerate(own) if row["r_squared"] is not None) :]

    def verdict(self) -> str:
        fit = self.fits[0]
        side = "more" if fit["selection_return"] >= 0 else "less"
        share = percent(fit["r_squared"], 1) if fit["r_squared"] > 0 else "none"
        caution = (
            (" With an R-squared this low, these indexes describe the fund poorly.") if fit["r_squared"] < 0.5 else ""
        )
        return (
            f"Over {window(fit['months'])} it behaved most like a mix of {self._mix(fit)}. That mix explains {share} "
            f"of its variance, and the fund earned {percent(abs(fit['selection_return']))} a year {side} than the "
            f"mix.{caution}"
        )

    def drift(self) -> str:
        first, *later = self.history
        span = f"the {window(first['months'])} to {month(first['as_of'])}"
        return f"Over {span}, the mix was {self._mix(first)}." if later else ""

    def _mix(self, fit: Record) -> str:
        held = [f"{percent(share, 0)} {name}" for name, share in self.weights(fit).items() if share >= LEAST_WEIGHT]
        *others, last = held if len(held) <= _MOST_NAMED else [*held[: _MOST_NAMED - 1], "smaller weights in others"]
        return f"{', '.join(others)} and {last}" if others else last


def regressions_of(store: Store, fund_id: str, day: dt.date | None) -> list[Regression]:
    fits = _by_model(store, "fund_alphas", fund_id, day)
    loadings = _by_model(store, "fund_loadings", fund_id, day) if fits else {}
    return [Regression(model, rows, loadings.get(model, [])) for model, rows in fits.items()]


def style_analyses_of(store: Store, fund_id: str, day: dt.date | None) -> list[StyleAnalysis]:
    return [StyleAnalysis(model, rows) for model, rows in _by_model(store, "fund_style_weights", fund_id, day).items()]


def _by_model(store: Store, question: str, fund_id: str, day: dt.date | None) -> dict[str, list[Record]]:
    rows = store.ask(question, fund_id=fund_id, day=day or dt.date.max) if store.has("factors") else []
    return {model: list(own) for model, own in groupby(rows, key=itemgetter("model"))}


def factor_sections(store: Store, ids: list[str], day: dt.date | None) -> dict[str, list[str]]:
    """For explain: a section for each model and fund."""
    sections = {}
    for id_ in ids:
        whose = f" of {id_}" if len(ids) > 1 else ""
        for regression in regressions_of(store, id_, day):
            sections[plain(f"Alpha and factors{whose}: {_dated(regression)}")] = (
                [regression.verdict(), regression.sources(), regression.table()]
                if regression.fits
                else [_why_not(regression)]
            )
        for style in style_analyses_of(store, id_, day):
            lines = [style.verdict(), style.drift()] if style.fits else [_why_not(style)]
            sections[plain(f"Returns-based style{whose}: {_dated(style)}")] = list(filter(None, lines))
    return sections


def _dated(analysis: Regression | StyleAnalysis) -> str:
    return f"{analysis.model}, as of {month(analysis.windows[0]['as_of'])}"


def _why_not(analysis: Regression | StyleAnalysis) -> str:
    return f"The model could not be fitted: {analysis.windows[0]['unavailable_reason']}."


def _aligned(rows: list[list[str]]) -> str:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "    "
        + label
        + " " * (widths[0] - cell_len(label))
        + "".join(cell.rjust(width + 2) for cell, width in zip(cells, widths[1:], strict=True))
        for label, *cells in rows
    )
