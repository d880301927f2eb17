"""Assembles a report as one HTML page that needs nothing else."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from fundsql.contract.errors import UsageError
from fundsql.report.league import leagues
from fundsql.report.wording import long_day, without_folders
from fundsql.results.prose import plain
from fundsql.results.store import Store
from fundsql.results.warnings import by_kind

_LONGEST_RUNNING_TITLE = 90
_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def page(store: Store, ids: Sequence[str], title: str | None = None, closing: str | None = None) -> str:
    content = _about(store, ids) if ids else _league(store)
    settings = store.last_run.settings
    title = settings.get("report.title") if title is None else title
    return _TEMPLATES.get_template("page.html").render(
        content,
        own_title=title,
        closing=settings.get("report.closing") if closing is None else closing,
        running_title=_as_css(" · ".join(filter(None, [title, content["title"]]))),
        run=(run := store.records("run_info")[0]),
        built_on=long_day(run["built_at"]),
    )


def _as_css(text: str) -> str:
    """Every character but letters and digits is escaped, so that none can end the string or the style sheet."""
    shown = text if len(text) <= _LONGEST_RUNNING_TITLE else text[:_LONGEST_RUNNING_TITLE] + "…"
    return "".join(letter if letter.isalnum() else f"\\{ord(letter):06x}" for letter in plain(shown))


def _league(store: Store) -> dict[str, Any]:
    if not (found := leagues(store)):
        raise UsageError("These results have no returns, ratings, statistics or holdings to report. See fundsql show.")
    warnings = [without_folders(message) for *_, message in by_kind(store)]
    return {"title": "League table", "leagues": found, "warnings": warnings}


def _about(store: Store, ids: Sequence[str]) -> dict[str, Any]:
    # Only these pages draw, and matplotlib is slow to import.
    from fundsql.report.sections import overview, sections
    from fundsql.report.sections.comparison import comparison
    from fundsql.report.subject import subjects_of

    subjects = subjects_of(store, ids)
    return {
        "title": f"{len(subjects)} funds compared" if subjects[2:] else " and ".join(each.name for each in subjects),
        "comparison": comparison(subjects) if subjects[1:] else None,
        "subjects": [
            {
                "name": subject.name,
                "facts": overview.facts(subject),
                "stars": subject.rating and subject.rating.overall["stars"],
                "stars_caption": overview.stars_caption(subject),
                "overview": overview.overview(subject),
                "sections": sections(subject),
            }
            for subject in subjects
        ],
    }
