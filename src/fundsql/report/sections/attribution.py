"""Why a portfolio's stocks did better or worse than its benchmark's."""

from __future__ import annotations

from collections.abc import Sequence

from fundsql.report import wording
from fundsql.report.blocks import FULL, Section, Table, picture, without_empty_columns
from fundsql.report.cautions import cautions
from fundsql.report.charts.portfolio import EFFECTS
from fundsql.report.subject import Subject
from fundsql.results.prose import counted, percent
from fundsql.results.store import Record

MOST_PERIODS = 24
_GEOMETRIC_NOTE = " Active return is the ratio of the two growths, less 1, and the effects compound to it."


def attribution(subject: Subject) -> Section | None:
    overall = subject.attributed("attribution_summary", scope="overall")
    if not overall:
        return None
    whole, settings = overall[0], subject.store.last_run.settings
    effects: tuple[str, ...] = EFFECTS if settings["attribution.approach"] == "three_factor" else EFFECTS[:2]
    method = f"{settings['attribution.approach'].replace('_', ' ')}, {whole['method']}"
    skipped = f" It leaves out {counted(whole['excluded_periods'], 'period')}." if whole["excluded_periods"] else ""
    blocks = [
        picture("attribution", [subject]),
        picture("effects", [subject]),
        cautions(subject, ["attribution"]),
        _by_period(subject, whole, effects),
        _by_group(subject, effects, is_nested=len(settings["attribution.group_by"]) > 1),
    ]
    lead = (
        f"Its stocks against those of {whole['benchmark_id']}, from {wording.long_day(whole['start_date'])} to "
        f"{wording.long_day(whole['end_date'])} ({method}). Weighting comes from holding more or less of a group, and "
        f"selection from the choice of stocks within it.{skipped}"
    )
    return Section("Attribution", blocks, lead)


def _by_period(subject: Subject, whole: Record, effects: Sequence[str]) -> Table:
    periods = subject.attributed("attribution_summary", scope="display")
    periods = sorted(
        periods or subject.attributed("attribution_summary", scope="single"), key=lambda r: r["start_date"]
    )
    columns = {"portfolio_return": "Its stocks", "benchmark_return": "Bench\u00admark", "active_return": "Active"}
    columns |= {effect: wording.heading(effect) for effect in effects}
    # A mix's own return has its bonds and its fee, and is no check on that of its stocks.
    has_gap = whole["return_gap"] is not None and not subject.parts
    columns |= {"return_gap": "Gap"} if has_gap else {}
    labelled = [(wording.short_day(row["end_date"]), row) for row in periods[-MOST_PERIODS:] if periods[1:]]
    cells = [[label, *(percent(row[c]) for c in columns)] for label, row in [*labelled, ("Whole span", whole)]]
    note = "Not annualised." + _GEOMETRIC_NOTE * (whole["method"] == "geometric")
    if has_gap:
        note += f" The gap is between its reported return, {percent(whole['reported_return'])} in all, and its stocks'."
    note += f" The last {MOST_PERIODS} of {len(periods):,} periods." * (len(periods) > MOST_PERIODS)
    reasons = dict.fromkeys(row["unavailable_reason"] for row in (whole, *periods[-MOST_PERIODS:]))
    note += "".join(f" Where blank: {reason.partition(': give')[0]}." for reason in reasons if reason)
    return Table(
        "By period", *without_empty_columns(["Period to", *columns.values()], cells), note, look="totals", span=FULL
    )


def _by_group(subject: Subject, effects: Sequence[str], *, is_nested: bool) -> Table:
    # Selection belongs to the deepest level, so in a hierarchy the first has none.
    effects = EFFECTS[:1] if is_nested else effects
    weights = {(row["group_name"], row["side"]): row for row in subject.attributed("average_weights", level=1)}
    rows = [
        [
            wording.capital(row["group_name"]) + " (short)" * (row["side"] == "short"),
            *(percent(weights[row["group_name"], row["side"]][f"{r}_weight"], 1) for r in ("portfolio", "benchmark")),
            *(percent(row[effect]) for effect in effects),
        ]
        for row in subject.attributed("attribution_effects", scope="overall", level=1)
    ]
    header = ["", f"{subject.noun} weight", "Bench\u00admark weight", *map(wording.heading, effects)]
    deeper = " Selection, and the rest of the weighting, arise within these groups." * is_nested
    return Table("By group", header, rows, "Weights are averages over the span." + deeper, span=FULL)
