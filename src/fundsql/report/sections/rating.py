"""From return to stars."""

from __future__ import annotations

from fundsql.report.blocks import Remarks, Section, Table, picture, star_marks
from fundsql.report.cautions import cautions
from fundsql.report.subject import Subject
from fundsql.report.wording import readable
from fundsql.results import ratings
from fundsql.results.prose import window


def rating(subject: Subject) -> Section | None:
    own = subject.rating
    if own is None:
        return None
    if not subject.has_peers:
        lead = (
            "It has too few peers for a star rating. The chart shows the risk-adjusted return on which it would be "
            "ranked."
        )
        return Section("Risk-adjusted return", [picture("steps", [subject])], lead)
    measured = [row for row in own.windows.values() if row["total_return"] is not None]
    steps = [ratings.step_rows(row) | {"Stars": star_marks(row["stars"])} for row in measured]
    rows = [[label, *(step[label] for step in steps)] for label in (steps[0] if steps else ())]
    if all(abs(row["total_return"] - (row["load_adjusted_return"] or 0)) < 1e-9 for row in measured):
        rows = [row for row in rows if row[0] != dict(ratings.STEPS)["load_adjusted_return"]]
    table = Table(
        "From return to stars",
        ["", *(window(row["months"]) for row in measured)],
        [row for row in rows if any(row[1:])],
        "Returns are annualized. Category percentiles are in parentheses; 1 is the best, or the least risky.",
    )
    told = (ratings.absences, ratings.changes, ratings.outlook)
    blocks = [
        table,
        *(picture(chart, [subject]) for chart in ("steps", "bell", "stars")),
        Remarks(
            "What could change the rating" if own.overall["stars"] else "Why it has no stars",
            [readable(line) for tell in told for line in tell(own)],
        ),
        cautions(subject, ["rating"], already=["series"]),
    ]
    return Section("Rating", blocks, readable(own.weighing))
