"""The sections of one fund's report."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import groupby

from fundsql.contract.settings import FAMILIES
from fundsql.report.blocks import Block, Remarks, Section, Table, across, heading, picture, star_marks
from fundsql.report.portfolio_charts import EFFECTS
from fundsql.report.subject import Subject
from fundsql.results import explain
from fundsql.results.prose import counted, month, percent, statistic, window
from fundsql.results.store import Record
from fundsql.results.warnings import touching

MOST_ROWS = 15
MPT_COLUMNS = ("index_id", "alpha", "beta", "r_squared")
RISK_COLUMNS = (
    *("standard_deviation", "standard_deviation_rank", "sharpe_ratio", "sortino_ratio", "max_drawdown"),
    *("tracking_error", "information_ratio", "treynor_ratio", "upside_capture", "downside_capture"),
)
_SIDES = ("long", "short")
_BY_SIDE = {
    "long_weight": "Long",
    "short_weight": "Short",
    "net_weight": "Net",
    "long_rescaled": "Rescaled long",
    "short_rescaled": "Rescaled short",
}
_GEOMETRIC_NOTE = " Active return is the ratio of the two growths, less 1, and the effects compound to it."


def sections(subject: Subject) -> list[Section]:
    makers = (_warnings, _rating, _returns, _holdings, _breakdowns, _style, _attribution)
    return [section for make in makers if (section := make(subject)) and section.blocks]


def _rating(subject: Subject) -> Section | None:
    rating = subject.rating
    if rating is None:
        return None
    measured = [row for row in rating.windows.values() if row["total_return"] is not None]
    steps = [explain.step_rows(row) | {"Stars": star_marks(row["stars"])} for row in measured]
    table = Table(
        "From return to stars",
        ["", *(window(row["months"]) for row in measured)],
        [[label, *(step[label] for step in steps)] for label in (steps[0] if steps else ())],
        "Returns are a year. In brackets is the percentile in its category, where 1 is best, or least risky.",
    )
    remarks = Remarks("What moves it", [*explain.absences(rating), *explain.changes(rating), *explain.outlook(rating)])
    return Section("Rating", [table, picture("bell", [subject]), picture("stars", [subject]), remarks], rating.weighing)


def _returns(subject: Subject) -> Section:
    def table(title: str, view: str, columns: tuple[str, ...]) -> Table:
        rows = [
            row
            for row in subject.measured(view)
            if any(row[name] is not None for name in columns if name != "index_id")
        ]
        # A remedy is for whoever ran it, and not for the reader.
        reasons = [
            f"{', '.join(window(row['months']) for row in alike)}: {reason.partition(': give')[0]}."
            for reason, alike in groupby(rows, key=lambda row: row["unavailable_reason"])
            if reason
        ]
        header = ["", *(window(row["months"]) for row in rows)]
        return Table(title, header, across(subject.store, view, rows, columns), " ".join(reasons))

    own = table("Against its index", "mpt_statistics", MPT_COLUMNS)
    best = table("Against its best-fit index", "best_fit_statistics", MPT_COLUMNS)
    risk = table("Risk", "risk_statistics", RISK_COLUMNS)
    charts = [picture("growth", [subject]), picture("regression", [subject])]
    return Section("Return and risk", [*charts, own, None if best.rows == own.rows else best, risk])


def _holdings(subject: Subject) -> Section:
    summary = subject.held("portfolio_summary")
    survey = subject.held("fixed_income_styles")
    columns = ("date", "style_box", "average_credit_quality", "effective_duration", "effective_maturity", "amt_share")
    grades = subject.held("credit_quality") if subject.store.publishes("credit_quality") else []
    blocks: list[Block | None] = [
        picture("allocation", [subject]),
        _allocation(subject.held("asset_allocation", "(long_weight <> 0 or short_weight <> 0)")),
        *(_largest(subject, summary[0]) if summary else ()),
        _statistics(subject.held("portfolio_statistics", "value is not null")),
        Table("Bond style", ["", ""], across(subject.store, "fixed_income_styles", survey, columns)),
        Table(
            "Credit quality",
            ["", "Weight"],
            [[row["grade"], percent(row["weight"], 1)] for row in grades if row["date"] == survey[0]["date"]],
            "From the manager's survey.",
        ),
        Remarks(
            "No weights", [f"{row['unavailable_reason'].capitalize()}." for row in summary if row["unavailable_reason"]]
        ),
    ]
    counts = [
        f"{row['positions']:,} positions on {row['date']}, after look-through." for row in summary if row["positions"]
    ]
    return Section("Holdings", blocks, "".join(counts))


def _allocation(rows: list[Record]) -> Table:
    sides = (*_SIDES, "net") if any(row["short_weight"] for row in rows) else ("net",)
    cells = [[heading(row["asset_class"]), *(percent(row[f"{side}_weight"], 1) for side in sides)] for row in rows]
    return Table("Asset allocation", ["", *map(heading, sides)], cells)


def _largest(subject: Subject, summary: Record) -> list[Table]:
    """As reported, and after look-through where that differs."""

    def table(title: str, view: str, share: float | None) -> Table:
        rows = [
            [
                row["name"] or row["security_id"],
                "" if row["instrument"] == "security" else row["instrument"],
                percent(row["weight"]),
            ]
            for row in subject.held(view, "size_rank <= 10")
        ]
        note = "" if share is None else f"The ten largest are {percent(share, 1)}, long or short."
        return Table(title, ["", "", "Weight"], rows, note, labels=2)

    # A warehouse of an earlier release has only the share after look-through, as top_10_weight.
    is_current = "look_through_top_10_weight" in summary
    reported = table("Largest holdings", "reported_holdings", summary["top_10_weight"] if is_current else None)
    share = summary["look_through_top_10_weight" if is_current else "top_10_weight"]
    spread = table("Largest after look-through", "holding_weights", share)
    return [replace(spread, title=reported.title)] if spread.rows == reported.rows else [reported, spread]


def _statistics(rows: list[Record]) -> Table:
    sides = [side for side in _SIDES if any(row["side"] == side for row in rows)]
    cells = {
        (row["statistic"], row["side"]): [statistic(row["statistic"], row["value"]), percent(row["coverage"], 0)]
        for row in rows
    }
    return Table(
        "Statistics by side",
        ["", *(text for side in sides for text in (side.capitalize(), "Coverage"))],
        [
            [heading(name), *(cell for side in sides for cell in cells.get((name, side), ["", ""]))]
            for name in sorted({name for name, _ in cells})
        ],
    )


def _breakdowns(subject: Subject) -> Section:
    tables = []
    for name, group in groupby(subject.held("breakdowns"), key=lambda row: str(row["breakdown"])):
        rows = list(group)
        if all(row["segment"] == "unclassified" for row in rows):
            continue
        has_shorts = any(row["short_weight"] for row in rows)
        columns = _BY_SIDE if has_shorts else {"long_weight": "Weight", "long_rescaled": "Rescaled"}
        largest = sorted(rows, key=lambda row: row["short_weight"] - row["long_weight"])[:MOST_ROWS]
        if name.endswith("_range"):
            largest.sort(key=lambda row: int(re.findall(r"\d+", f"{row['segment']} 999")[0]))
        note = f"The {MOST_ROWS} largest of {len(rows):,}." if len(rows) > MOST_ROWS else ""
        cells = [[row["segment"], *(percent(row[column], 1) for column in columns)] for row in largest]
        tables.append(Table(heading(name), ["", *columns.values()], cells, note))
    lead = "Weights are shares of total market value. Rescaled weights are shares of what is classified on that side."
    return Section("Breakdowns", sorted(tables, key=lambda table: -len(table.rows)), lead)


def _style(subject: Subject) -> Section:
    boxes = [row for row in subject.attributed("portfolio_styles") if row["style_box"]][:MOST_ROWS]
    rows = [
        [
            str(row["date"]),
            row["side"],
            row["style_box"],
            f"{row['size_score']:z.0f}",
            f"{row['value_growth_score']:z.0f}",
        ]
        for row in boxes
    ]
    overlaps = [
        [row["other_id"], percent(row["share_of_zone"], 0), percent(row["share_of_other"], 0)]
        for row in subject.held("zone_overlaps", "share_of_zone is not null", "other_id")
    ]
    drift = Table("Style box over time", ["Date", "Side", "Box", "Size", "Style"], rows, labels=3)
    return Section(
        "Style",
        [picture("zone", [subject]), drift, Table("Overlap of zones", ["With", "Of this", "Of that"], overlaps)],
    )


def _attribution(subject: Subject) -> Section | None:
    overall = subject.attributed("attribution_summary", scope="overall")
    if not overall:
        return None
    whole, settings = overall[0], subject.store.last_run.settings
    effects: tuple[str, ...] = EFFECTS if settings["attribution.approach"] == "three_factor" else EFFECTS[:2]
    columns = ("portfolio_return", "benchmark_return", "active_return", *effects, "reported_return", "return_gap")
    # Selection belongs to the deepest level, so in a hierarchy the first has none.
    is_nested = len(settings["attribution.group_by"]) > 1
    effects = EFFECTS[:1] if is_nested else effects
    weights = {(row["group_name"], row["side"]): row for row in subject.attributed("average_weights", level=1)}
    groups = [
        [
            row["group_name"] + (" (short)" if row["side"] == "short" else ""),
            *(
                percent(weights[row["group_name"], row["side"]][f"{role}_weight"], 1)
                for role in ("portfolio", "benchmark")
            ),
            *(percent(row[effect]) for effect in effects),
        ]
        for row in subject.attributed("attribution_effects", scope="overall", level=1)
    ]
    method = f"{settings['attribution.approach'].replace('_', ' ')}, {whole['method']}"
    skipped = f" It leaves out {counted(whole['excluded_periods'], 'period')}." if whole["excluded_periods"] else ""
    deeper = " Selection, and the rest of the weighting, arise within these groups." if is_nested else ""
    blocks = [
        picture("attribution", [subject]),
        picture("effects", [subject]),
        Table(
            "The whole span",
            ["", ""],
            across(subject.store, "attribution_summary", overall, columns),
            "Not annualised." + (_GEOMETRIC_NOTE if whole["method"] == "geometric" else ""),
        ),
        Table("By group", ["", "Fund", "Benchmark", *map(heading, effects)], groups, "Weights are averages." + deeper),
    ]
    lead = (
        f"Its stocks against {whole['benchmark_id']}, {whole['start_date']} to {whole['end_date']}: {method}.{skipped}"
    )
    return Section("Attribution", blocks, lead)


def _warnings(subject: Subject) -> Section:
    best_fits = [row["index_id"] for row in subject.measured("best_fit_statistics") if row["index_id"]]
    lines = touching(subject.store, [subject.id, subject.portfolio_id, *best_fits], FAMILIES, MOST_ROWS)
    return Section("Warnings", [Remarks("", lines, is_wide=True)])


def facts(subject: Subject) -> list[str]:
    """The line under its name."""
    overall = subject.rating.overall if subject.rating else {}
    as_of = f"as of {month(subject.span['last_as_of'])}" if subject.span else None
    return [
        fact for fact in (subject.id if subject.id != subject.name else None, overall.get("category"), as_of) if fact
    ]
