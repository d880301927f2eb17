"""Compares each source with the last run's, so that a load that failed upstream does not replace good results."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fundsql.build.last_run import LastRun
from fundsql.contract.errors import Issue
from fundsql.contract.settings import Settings

# A source that keeps less of its rows than this has shrunk sharply.
LEAST_SHARE_KEPT = 0.75
# Compiled SQL that could not see the warehouse lists every input table, at least these many, without counting it.
TABLES_ASSUMED = 16
EMPTY_REMEDY = "The last results are kept. Load it again, or add --allow-empty if it is meant to be empty."

Source = Mapping[str, Any]


def changes_since(last_run: LastRun, sources: Sequence[Source], settings: Settings) -> Iterator[Issue]:
    """A source that is no longer given is no fault, unless it is a table that has left the source schema."""
    if sum(source["rows"] is None for source in last_run.inputs) >= TABLES_ASSUMED:
        return
    before, now = _rows_by_name(last_run.inputs), _rows_by_name(sources)
    given = {source["table"] for source in sources}
    for name, last in {source["name"]: source for source in last_run.inputs}.items():
        table = last["table"]
        has_left = table not in given and name.lower() == f"{settings['source_schema']}.{table}".lower()
        if not before[name] or (name not in now and not has_left):
            continue
        if not now[name]:
            found = f"{name} had rows in the last run, and now {'is missing' if has_left else 'has none'}."
            severity, remedy = ("info", "") if settings["allow_empty"] else ("error", f" {EMPTY_REMEDY}")
            yield Issue(severity, table, None, None, "source_emptied", found + remedy)
        # A DataFrame is named for its table alone, so among other inputs it is taken for another.
        elif now[name] < LEAST_SHARE_KEPT * before[name] and (" DataFrame" not in name or now.keys() == before.keys()):
            message = f"{name} has shrunk from {before[name]:,} rows in the last run to {now[name]:,}."
            yield Issue("warning", table, None, None, "source_shrank", f"{message} Check that it was loaded whole.")


def _rows_by_name(sources: Sequence[Source]) -> Counter[str]:
    rows: Counter[str] = Counter()
    for source in sources:
        # Compiled SQL may record only that a table had some rows.
        rows[source["name"]] += 1 if source["rows"] is None else source["rows"]
    return rows
