"""The warnings that are shown beside the figures that they affect."""

from __future__ import annotations

from collections.abc import Iterable

from fundsql.report.blocks import Remarks
from fundsql.report.subject import Subject
from fundsql.report.wording import finding, named
from fundsql.results.warnings import ON_PEERS, for_reader, touching

MOST_BESIDE_A_FIGURE = 3
EVERY = 10**9
# These warnings name no portfolio, and bear only on the stocks that one holds.
_ON_STOCKS = ("no_cap_bands", "thin_market", "no_market_cap", "old_statements", "figures_left_out")


def all_on(subject: Subject, families: Iterable[str]) -> list[str]:
    """As the page words them. A share class's page does not show its portfolio's id, so the name replaces it."""
    names = {subject.portfolio_id: subject.name} if subject.portfolio_id != subject.id else {}
    return [named(finding(text), names) for text in for_reader(subject.store, with_reading_notes(subject, families))]


def with_reading_notes(subject: Subject, families: Iterable[str]) -> list[str]:
    found = touching(subject.store, subject.related_ids, list(families), EVERY)
    if not found:
        return []
    # This warning is of the worst period in the whole span. The page says what its own period leaves out.
    codes = ["exceptions"] if subject.period else []
    if not subject.held("asset_allocation", "asset_class = 'stock' and (long_weight <> 0 or short_weight <> 0)"):
        codes += _ON_STOCKS
    irrelevant = {issue["message"] for issue in subject.store.records("data_issues", code=codes)} if codes else set()
    has_ranks = subject.has_peers or bool(subject.rating and subject.rating.overall["stars"])
    return [text for text in found if text not in irrelevant and (has_ranks or not text.startswith(ON_PEERS))]


def cautions(subject: Subject, families: Iterable[str], already: Iterable[str] = ()) -> Remarks:
    """The warnings for some families, except those already shown for the families in `already`."""
    shown = set(all_on(subject, already))
    lines = [line for line in all_on(subject, families) if line not in shown]
    if len(lines) > MOST_BESIDE_A_FIGURE:
        more = len(lines) - MOST_BESIDE_A_FIGURE + 1
        lines = [
            *lines[: MOST_BESIDE_A_FIGURE - 1],
            f"{more:,} more warnings on these figures are at the end of this report.",
        ]
    return Remarks("", lines, "caution")
