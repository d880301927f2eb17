"""Assembles a report as one HTML page that needs nothing else."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import jinja2

from fundsql.contract.errors import UsageError
from fundsql.report.league import leagues
from fundsql.results.store import Store
from fundsql.results.warnings import by_kind

_TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
    autoescape=True,
    undefined=jinja2.StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
)


def page(store: Store, ids: Sequence[str]) -> str:
    content = _about(store, ids) if ids else {"title": "League table", "leagues": leagues(store)}
    if not ids and not content["leagues"]:
        raise UsageError("These results have no ratings, statistics or holdings to report. See fundsql show.")
    warnings = [message for *_, message in by_kind(store)]
    run = store.records("run_info")[0]
    return _TEMPLATES.get_template("page.html").render(
        content, run=run, settings=store.last_run.settings, warnings=warnings
    )


def _about(store: Store, ids: Sequence[str]) -> dict[str, Any]:
    # Only these pages draw, and matplotlib is slow to import.
    from fundsql.report.comparison import comparison
    from fundsql.report.sections import facts, sections
    from fundsql.report.subject import subjects_of

    subjects = subjects_of(store, ids)
    return {
        "title": " and ".join(subject.name for subject in subjects)
        if len(subjects) < 3
        else f"{len(subjects)} funds compared",
        "comparison": comparison(subjects) if len(subjects) > 1 else None,
        "subjects": [
            {
                "name": subject.name,
                "facts": facts(subject),
                "stars": subject.rating and subject.rating.overall["stars"],
                "sections": sections(subject),
            }
            for subject in subjects
        ],
    }
