"""A mix in plain words."""

from __future__ import annotations

from fundsql.results.store import Record, Store


def latest_mixes(store: Store) -> dict[str, Record]:
    """Each mix's latest row of mix_summary."""
    rows = store.records("mix_summary", "mix_id, date nulls first") if store.publishes("mix_summary") else []
    return {row["mix_id"]: row for row in rows}
