"""What a portfolio holds."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby

from fundsql.compat.warehouses import top_ten_weights
from fundsql.contract.attributes import ATTRIBUTES, CAP_BANDS
from fundsql.contract.columns import fold
from fundsql.parsing import words
from fundsql.report import wording
from fundsql.report.blocks import (
    FULL,
    HALF,
    Bar,
    Block,
    Remarks,
    Section,
    Table,
    across,
    picture,
    without_empty_columns,
)
from fundsql.report.cautions import cautions
from fundsql.report.sections.style import style_box
from fundsql.report.subject import Subject
from fundsql.results.prose import counted, percent, statistic
from fundsql.results.store import Record

MOST_SEGMENTS = 12
_MOST_UNDIVIDED = 6
_SIDES = ("long", "short")
_BY_SIDE = {
    "long_weight": "Long",
    "short_weight": "Short",
    "net_weight": "Net",
    "long_rescaled": "Rescaled long",
    "short_rescaled": "Rescaled short",
}
_BOND_STYLE = ("style_box", "average_credit_quality", "effective_duration", "effective_maturity", "amt_share")
_HELD = "(long_weight <> 0 or short_weight <> 0)"


def holdings(subject: Subject) -> Section:
    reported, spread = (largest(subject, view) for view in ("reported_holdings", "holding_weights"))
    has_shorts = any(row["short_weight"] for row in subject.held("asset_allocation"))
    blocks: list[Block | None] = [
        *([picture("allocation", [subject]), _by_side(subject)] if has_shorts else []),
        *_statistics(subject.held("portfolio_statistics", "value is not null")),
        # A mix's first page has the list after look-through.
        None if spread.rows == reported.rows or subject.parts else replace(spread, title="Largest after look-through"),
        # Without a style box, this stands on the first page.
        bond_style(subject) if style_box(subject) else None,
        _credit_quality(subject),
        # Without returns, the section follows the first page's own warnings.
        cautions(subject, ["holdings"]) if subject.trailing else None,
    ]
    counts = [
        f"{counted(row['positions'], 'position')} on {wording.long_day(row['date'])}, after look-through."
        for row in subject.held("portfolio_summary", "positions > 0")
    ]
    return Section("Holdings", blocks, "".join(counts))


def missing_weights(subject: Subject) -> Remarks:
    rows = subject.held("portfolio_summary", "unavailable_reason is not null")
    return Remarks("No weights", [wording.sentence(row["unavailable_reason"]) for row in rows])


def allocation(subject: Subject) -> Table:
    rows = subject.held("asset_allocation", "long_weight - short_weight >= 0.0005")
    has_shorts = any(row["short_weight"] for row in rows)
    cells = [[wording.heading(row["asset_class"]), percent(row["net_weight"], 1)] for row in rows]
    bars = [Bar(min(row["net_weight"], 0), max(row["net_weight"], 0)) for row in rows]
    note = f"On {wording.short_day(rows[0]['date'])}." if rows else ""
    if has_shorts:
        note += " Long minus short."
    return Table("Net allocation" if has_shorts else "Allocation", ["", ""], cells, note, bars=bars)


def _by_side(subject: Subject) -> Table:
    sides = (*_SIDES, "net")
    cells = [
        [wording.heading(row["asset_class"]), *(percent(row[f"{side}_weight"], 1) for side in sides)]
        for row in subject.held("asset_allocation", _HELD)
    ]
    note = "Derivatives are counted at their exposure, with an offsetting cash position."
    return Table("Asset allocation", ["", *map(wording.heading, sides)], cells, note)


def largest(subject: Subject, view: str) -> Table:
    rows = subject.held(view, "size_rank <= 10")
    cells = [
        [
            name,
            "" if row["instrument"] == "security" else row["instrument"],
            percent(row["weight"]),
        ]
        for name, row in zip(wording.told_apart(rows), rows, strict=True)
    ]
    as_reported, looked_through = top_ten_weights(next(iter(subject.held("portfolio_summary")), {}))
    share = looked_through if view == "holding_weights" else as_reported
    sides = ", long or short" if any(row["side"] == "short" for row in rows) else ""
    note = "" if share is None else f"{'The ten largest are' if rows[9:] else 'Together'} {percent(share, 1)}{sides}."
    note += " After look-through." if subject.parts else ""
    header, cells = without_empty_columns(["", "", ""], cells)
    return Table("Largest holdings", header, cells, note, labels=len(header) - 1, look="clips")


def bond_style(subject: Subject) -> Table:
    survey = subject.held("fixed_income_styles")
    note = (
        f"As reported for {wording.short_day(survey[0]['date'])}. Duration and maturity are in years." if survey else ""
    )
    return Table("Bond style", ["", ""], across(subject.store, "fixed_income_styles", survey, _BOND_STYLE), note)


def _credit_quality(subject: Subject) -> Table:
    days = [row["date"] for row in subject.held("fixed_income_styles")]
    rows = [row for row in subject.held("credit_quality") if row["date"] in days]
    cells = [[row["grade"], percent(row["weight"], 1)] for row in rows]
    bars = [Bar(min(row["weight"], 0), max(row["weight"], 0)) for row in rows]
    return Table("Credit quality", ["", "Weight"], cells, "From the manager's survey.", bars=bars)


def _statistics(found: list[Record]) -> list[Table]:
    """In two halves if it is long. The style scores have a section of their own."""
    rows = [row for row in found if not row["statistic"].endswith("_score")]
    sides = [side for side in _SIDES if any(row["side"] == side for row in rows)]
    cells = {
        (row["statistic"], row["side"]): [statistic(row["statistic"], row["value"]), percent(row["coverage"], 0)]
        for row in rows
    }
    names = [column.name for column in ATTRIBUTES if any((column.name, side) in cells for side in sides)]
    names += sorted({name for name, _ in cells} - set(names))
    header = ["", *(text for side in sides for text in (side.capitalize() if sides[1:] else "Average", "Coverage"))]
    lines = [
        [wording.heading(name), *(c for side in sides for c in cells.get((name, side), ["", ""]))] for name in names
    ]
    cut = (len(lines) + 1) // 2 if len(lines) > _MOST_UNDIVIDED else len(lines)
    note = (
        "Coverage is the share of the relevant holdings, by weight, that have the figure. For P/E, those are the "
        "stocks."
    )
    return [
        Table("Characteristics", *without_empty_columns(header, lines[:cut]), note),
        Table("\N{NO-BREAK SPACE}", *without_empty_columns(header, lines[cut:])),
    ]


def breakdowns(subject: Subject) -> Section:
    benchmark = subject.benchmark
    theirs = benchmark.held("breakdowns", "long_rescaled is not null") if benchmark else []
    tables = []
    for name, group in groupby(subject.held("breakdowns"), key=lambda row: str(row["breakdown"])):
        if _names_accounts(subject, name):
            continue
        rows = list(group)
        has_shorts = any(row["short_rescaled"] for row in rows)
        # The nine squares stand on the first page, for the long side.
        if any(row["segment"] != "unclassified" for row in rows) and (name != "style_box" or has_shorts or theirs):
            marks = {row["segment"]: row["long_rescaled"] for row in theirs if row["breakdown"] == name}
            tables.append(_breakdown(name, rows, marks, has_shorts=has_shorts))
    if any(table.width == FULL for table in tables):
        lead = (
            "Weights are shares of the portfolio's total value. Rescaled weights are shares of the long or short "
            "holdings that could be classified."
        )
    else:
        lead = (
            "Share is a percentage of only those holdings that could be classified. Weight is a percentage of the "
            "whole portfolio."
        )
    if benchmark and theirs:
        lead += f" The vertical mark is {benchmark.name} on {wording.long_day(theirs[0]['date'])}."
    return Section("Breakdowns", sorted(tables, key=lambda table: (table.width, -len(table.rows))), lead)


def _names_accounts(subject: Subject, breakdown: str) -> bool:
    """A broker's account numbers and names stay out of a page that is sent on, unless they were asked for."""
    asked = map(fold, subject.store.last_run.settings["holdings.breakdowns"])
    rest = set(words.plain(breakdown).split()) - {"number", "no", "name", "id"}
    return len(rest) == 1 and words.mentions(rest.pop(), "titles.account") and fold(breakdown) not in asked


def _breakdown(name: str, own: list[Record], marks: dict[str, float], *, has_shorts: bool) -> Table:
    """What only the benchmark holds has a row too."""
    none = dict.fromkeys(_BY_SIDE, 0.0)
    rows = dict.fromkeys(marks, none) | {row["segment"]: row for row in own}

    def size(segment: str) -> float:
        return float(max(rows[segment]["long_weight"] - rows[segment]["short_weight"], 0)) + marks.get(segment, 0) / 1e3

    shown = sorted(rows, key=size, reverse=True)[:MOST_SEGMENTS]
    shown.sort(key=lambda segment: _place(name, segment))
    columns = _BY_SIDE if has_shorts else {"long_rescaled": "Share", "long_weight": "Weight"}
    # Both sides' bars have the long side's scale, or a small short position would look as large as all the rest.
    classified = sum(row["long_weight"] for row in own if row["long_rescaled"])
    cells, bars = [], []
    for segment in shown:
        row, mark = rows[segment], marks.get(segment, 0) if marks and segment != "unclassified" else None
        figures = [percent(row[column], 1) for column in columns]
        figures.insert(len(figures) if has_shorts else 1, percent(mark, 1))
        cells.append([wording.capital(segment), *figures])
        short = row["short_weight"] / (classified or 1) if row["short_rescaled"] else 0
        bars.append(Bar(short, row["long_rescaled"] or 0, mark))
    header = ["", *columns.values()]
    header.insert(len(header) if has_shorts else 2, "Bench\u00admark")
    note = f"The {MOST_SEGMENTS} largest of {len(rows):,}." if len(rows) > MOST_SEGMENTS else ""
    span = FULL if has_shorts else HALF
    return Table(wording.heading(name), *without_empty_columns(header, cells), note, bars=bars, span=span)


def _place(breakdown: str, segment: str) -> int:
    """Sizes and ranges have an order of their own. The rest keep theirs."""
    if segment == "unclassified":
        return 1000
    if breakdown == "cap_band":
        return list(CAP_BANDS).index(segment)
    return int(re.findall(r"\d+", f"{segment} 999")[0]) if breakdown.endswith("_range") else 0
