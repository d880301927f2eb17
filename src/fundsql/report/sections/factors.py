"""Factor regressions and returns-based style analysis."""

from __future__ import annotations

from fundsql.report import wording
from fundsql.report.blocks import Block, Remarks, Section, Stack, Table, picture
from fundsql.report.cautions import cautions
from fundsql.report.subject import Subject
from fundsql.results.factors import LEAST_WEIGHT, Regression, StyleAnalysis, regressions_of, style_analyses_of
from fundsql.results.prose import number, percent, window

_MOST_INDEXES = 12


def factors(subject: Subject) -> Section:
    asked = (subject.store, subject.id, subject.as_of)
    blocks = [block for each in regressions_of(*asked) for block in _regression(subject, each)]
    blocks += [block for each in style_analyses_of(*asked) for block in _style(subject, each)]
    warnings = cautions(subject, ["factors"], already=["mpt"]) if blocks else None
    return Section("Factors and returns-based style", [*blocks, warnings])


def _regression(subject: Subject, regression: Regression) -> list[Block | None]:
    if not (fits := regression.fits):
        return []
    lags = subject.store.last_run.settings["factors.lags"]
    errors = "" if lags is None else f" Standard errors are Newey-West (lags: {lags})."
    header = ["Factor", "Loading", "t-statistic", "Contribution"]
    cells = [
        [row["name"], number(row["loading"]), number(row["t_statistic"]), percent(row["contribution"])]
        for row in regression.loadings
    ]
    by_window = [
        ["Alpha", *(percent(fit["alpha"]) for fit in fits)],
        ["t-statistic", *(number(fit["alpha_t_statistic"]) for fit in fits)],
        ["R²", *(percent(fit["r_squared"]) for fit in fits)],
    ]
    note = (
        "A loading is the fund's sensitivity to a factor. A contribution is the annualized return due to that factor."
    )
    tables = [
        Table(f"Over {window(fits[-1]['months'])}", header, cells, note),
        Table("By period", ["", *(window(fit["months"]) for fit in fits)], by_window, errors.strip()),
    ]
    return [
        Remarks(f"Alpha against {regression.model}", [regression.verdict(), regression.sources()]),
        picture("loadings", [subject], regression=regression),
        Stack(tables),
    ]


def _style(subject: Subject, style: StyleAnalysis) -> list[Block | None]:
    if not (fits := style.fits):
        return []
    mixes = [style.weights(fit) for fit in fits]
    held = [name for name in mixes[0] if max(mix[name] for mix in mixes) >= LEAST_WEIGHT]
    rows = [[name, *(percent(mix[name], 1) for mix in mixes)] for name in held[:_MOST_INDEXES]]
    rows += [
        [name, *(percent(fit[column]) for fit in fits)]
        for name, column in (("R²", "r_squared"), ("Selection return", "selection_return"))
    ]
    note = (
        "The weights are estimated from returns, not holdings. Selection return is the fund's annualized return above "
        "that of this mix of indexes."
    )
    note += f" {len(held) - _MOST_INDEXES} smaller weights are not shown." if len(held) > _MOST_INDEXES else ""
    lines = [wording.readable(line) for line in (style.verdict(), style.drift()) if line]
    return [
        picture("style_weights", [subject], style=style),
        Table("Style weights", ["", *(window(fit["months"]) for fit in fits)], rows, note),
        Remarks("", lines),
    ]
