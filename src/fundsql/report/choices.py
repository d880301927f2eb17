"""What the user chose for a report: its period and its sections."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.report.subject import Subject, growth
from fundsql.report.wording import has_remedy
from fundsql.results.attribution import how_to_build
from fundsql.results.explain import rating_month
from fundsql.results.period import Period, period_between
from fundsql.results.prose import month
from fundsql.results.store import Store
from fundsql.results.warnings import reading_notes

# In the order of the page.
SECTIONS = (
    *("overview", "account", "funds", "performance", "consistency", "risk", "factors", "rating"),
    *("holdings", "breakdowns", "style", "attribution", "methods"),
)
_OF_A_RATING_MONTH = ("overview", "funds", "performance", "risk", "factors", "rating")
_MOST_TOLD = 5


class ReportNote(UserWarning):
    """For whoever asked for a report. It is not on the page, which is for its reader."""


@dataclass(frozen=True)
class Choices:
    period: Period = field(default_factory=Period)
    # None leaves the choice to the kind of report.
    sections: tuple[str, ...] | None = None
    is_scorecard: bool = False

    def wants(self, section: str) -> bool:
        return self.sections is None or section in self.sections


def choices_of(store: Store, start: Any, end: Any, as_of: Any, sections: str | Sequence[str] | None) -> Choices:
    """`as_of` is a month that was rated, and ends the period as `end` does."""
    if as_of is not None and end is not None:
        raise UsageError("--as-of and --to both say where the report ends. Give one of them.")
    period = period_between(start, end if as_of is None else rating_month(store, as_of))
    if sections is None:
        return Choices(period)
    typed = sections if isinstance(sections, str) else ",".join(sections)
    names = tuple(name.strip().lower() for name in typed.split(",") if name.strip())
    for name in names or [""]:
        if name not in SECTIONS:
            raise UsageError(f"--sections: {unknown('section', name, SECTIONS)}")
    return Choices(period, names)


def check_period(subject: Subject, choices: Choices) -> None:
    """Says what to run for the figures that the period lacks. It is an error where they are what was asked for."""
    period = choices.period
    if not period:
        return
    is_empty = not (subject.account or subject.attribution or subject.held("portfolio_summary") or growth([subject], 1))
    if subject.spans and not subject.attribution and choices.wants("attribution"):
        whole, remedy = subject.spans[0], how_to_build(subject.portfolio_id, subject.spans, period)
        is_inside = whole["benchmark_id"] and period.overlaps(whole["start_date"], whole["end_date"])
        if is_empty or (period.first and (is_inside or not subject.as_of)):
            raise UsageError(remedy if is_empty else f"{remedy} To leave attribution out, choose other --sections.")
        warnings.warn(remedy, ReportNote, stacklevel=2)
    if is_empty:
        raise UsageError(f"{subject.id} has no returns or holdings in that period. Change --from or --to.")
    if subject.as_of and not (subject.trailing or subject.span) and any(map(choices.wants, _OF_A_RATING_MONTH)):
        warnings.warn(
            "Trailing returns, risk statistics and ratings are left out, because the run has none for that month. "
            f"To add them, run again with --since {month(subject.as_of)}.",
            ReportNote,
            stacklevel=2,
        )


def tell_of_ended_returns(subjects: Sequence[Subject]) -> None:
    """A mix has a warning of its own, and an account's page ends at its last value."""
    for each in subjects:
        if each.ended and each.as_of and not each.mix and not each.is_account:
            warnings.warn(
                f"The returns of {each.id} end in {month(each.ended)}, so it has no trailing returns, risk statistics "
                f"or rating as of {month(each.as_of)}. To get them, run again with --as-of {month(each.ended)}.",
                ReportNote,
                stacklevel=2,
            )


def tell_remedies(store: Store, messages: Iterable[str]) -> None:
    """A page says what was found. The remedies, and then the notes on reading files, are for whoever asked for it."""
    notes = reading_notes(store)
    with_remedies = [text for text in dict.fromkeys(messages) if has_remedy(text) or text.startswith(notes)]
    with_remedies.sort(key=lambda text: text.startswith(notes))
    for message in with_remedies[:_MOST_TOLD]:
        warnings.warn(message, ReportNote, stacklevel=2)
    if len(with_remedies) > _MOST_TOLD:
        more = f"There are {len(with_remedies) - _MOST_TOLD:,} more warnings. See fundsql show data_issues."
        warnings.warn(more, ReportNote, stacklevel=2)
