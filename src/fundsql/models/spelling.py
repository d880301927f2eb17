"""Suggests the id that a mistyped one was meant to be."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from fundsql.contract.errors import nearest

MAX_SUGGESTIONS = 50


def nearest_ids(unmatched: Sequence[Any], known: Sequence[Any]) -> dict[str, list[str | None]]:
    """For the first few unmatched ids, errors before warnings, the nearest known id of the same kind."""
    ranked = sorted((row.severity, row.kind, row.id) for row in unmatched)
    wanted = list(dict.fromkeys((kind, id_) for _, kind, id_ in ranked))[:MAX_SUGGESTIONS]
    choices = {kind: [row.id for row in known if row.kind == kind and row.id is not None] for kind in dict(wanted)}
    return {
        "kind": [kind for kind, _ in wanted],
        "id": [id_ for _, id_ in wanted],
        "nearest_id": [nearest(id_, choices[kind]) for kind, id_ in wanted],
    }
