"""Assembles a report as one HTML page that needs nothing else, and writes it in the format that was asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import jinja2

from fundsql.contract.errors import UsageError
from fundsql.contract.families import FAMILIES
from fundsql.report.choices import Choices, check_period, tell_of_ended_returns, tell_remedies
from fundsql.report.league import leagues
from fundsql.report.pdf import write_pdf
from fundsql.report.subject import Subject, subjects_of
from fundsql.report.wording import between, finding, long_day
from fundsql.results.prose import plain
from fundsql.results.store import Store
from fundsql.results.warnings import by_kind, for_reader
from fundsql.results.writing import replacing

_LONGEST_RUNNING_TITLE = 90
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def content_of(
    store: Store, ids: Sequence[str], choices: Choices, title: str | None, closing: str | None
) -> dict[str, Any]:
    """All that a report says, for the page's template or for a workbook."""
    settings, run = store.last_run.settings, store.records("run_info")[0]
    title = settings.get("report.title") if title is None else title
    content = _about(store, ids, choices, title) if ids or choices.is_scorecard else _league(store, choices)
    return content | {
        "own_title": None if title == content["title"] and content.get("document") else title,
        "closing": settings.get("report.closing") if closing is None else closing,
        "footer": [
            "Past performance does not predict future results.",
            f"Computed by fundsql {run['fundsql_version']} on {long_day(run['built_at'])} from the data that it was "
            f"given.{' Stars rank a fund among the funds in that data only.' if content['has_stars'] else ''}",
            "The methods were published by Morningstar; fundsql is independent of it, and these are not its ratings.",
        ],
    }


def page(content: Mapping[str, Any]) -> str:
    running_title = _as_css(" · ".join(filter(None, [content["own_title"], content["title"]])))
    return _TEMPLATES.get_template("page.html").render(content, running_title=running_title)


def write(content: Mapping[str, Any], html: str, path: Path) -> None:
    """In the format that the file's ending names. Any other ending gets the page."""
    ending = path.suffix.lower()
    with replacing(path) as draft:
        if ending == ".pdf":
            write_pdf(html, draft)
        elif ending == ".xlsx":
            from fundsql.report.workbook import write_workbook

            write_workbook(content, draft)
        else:
            draft.write_text(html, encoding="utf-8")


def _as_css(text: str) -> str:
    """Every character but letters and digits is escaped, so that none can end the string or the style sheet."""
    shown = text if len(text) <= _LONGEST_RUNNING_TITLE else text[:_LONGEST_RUNNING_TITLE] + "…"
    return "".join(letter if letter.isalnum() else f"\\{ord(letter):06x}" for letter in plain(shown))


def _league(store: Store, choices: Choices) -> dict[str, Any]:
    if choices != Choices():
        raise UsageError("The league table has one period and no sections. Give an id, or use fundsql stats.")
    if not (found := leagues(store)):
        raise UsageError("These results have no returns, ratings, statistics or holdings to report. See fundsql show.")
    messages = [message for *_, message in by_kind(store)]
    tell_remedies(store, messages)
    return {
        "title": "League table",
        "leagues": found,
        "warnings": list(map(finding, for_reader(store, messages))),
        "has_stars": any(column["kind"] == "stars" for league in found for column in league["columns"]),
    }


def _about(store: Store, ids: Sequence[str], choices: Choices, own_title: str | None) -> dict[str, Any]:
    # Only these pages draw, and matplotlib is slow to import.
    from fundsql.report.cautions import with_reading_notes
    from fundsql.report.monitoring import monitoring
    from fundsql.report.sections import overview, sections
    from fundsql.report.sections.comparison import comparison
    from fundsql.report.sections.proposal import proposal

    if choices.is_scorecard:
        return monitoring(store, ids, choices)
    subjects = subjects_of(store, ids, period=choices.period)
    for subject in subjects:
        check_period(subject, choices)
    tell_of_ended_returns(subjects)
    if len(subjects) == 2 and all(subject.mix for subject in subjects):
        is_unnamed = subjects[0].name == subjects[0].id
        title = own_title if own_title and is_unnamed else f"Proposal for {subjects[0].name}"
        document = proposal(*subjects)
    elif subjects[1:]:
        title, document = f"{len(subjects)} funds compared", comparison(subjects)
    else:
        title, document = subjects[0].name, []
    # Each fund's own pages follow a comparison only where sections were asked for.
    own_pages = subjects if choices.sections or not document else []
    tell_remedies(store, [text for each in subjects for text in with_reading_notes(each, ("series", *FAMILIES))])
    return {
        "title": title,
        "has_stars": any(subject.rating and subject.rating.overall["stars"] for subject in subjects),
        "facts": _shared_facts(subjects),
        "document": [section for section in document if section.rows],
        "subjects": [
            {
                "id": subject.id,
                "name": subject.name,
                "facts": overview.facts(subject),
                "stars": subject.rating and subject.rating.overall["stars"],
                "stars_caption": overview.stars_caption(subject),
                "overview": overview.overview(subject) if choices.wants("overview") else None,
                "sections": sections(subject, choices),
            }
            for subject in own_pages
        ],
    }


def _shared_facts(subjects: Sequence[Subject]) -> list[str]:
    """The dates, the currency and the risk-free rate of a document on several funds."""
    period, currencies = subjects[0].period, {subject.currency for subject in subjects}
    held = [row["date"] for subject in subjects for row in subject.held("portfolio_summary")]
    last = max(filter(None, (subject.as_of for subject in subjects)), default=max(held, default=None))
    dates = [between(period.first, last) if period.first else f"As of {long_day(last)}"] if last else []
    rates = ", ".join(dict.fromkeys(subject.risk_free for subject in subjects if subject.risk_free))
    units = [f"In {currency}" for currency in currencies if currency and len(currencies) == 1]
    return [*dates, *units, *([f"Risk-free rate: {rates}"] if rates else [])]
