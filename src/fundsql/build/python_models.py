"""The few models that SQL cannot express. Each reads a small table and returns the rows of its own, or None."""

from __future__ import annotations

from collections.abc import Callable

from fundsql.contract.errors import nearest
from fundsql.engines.base import Engine
from fundsql.engines.staging import stage_arrays, stage_lists
from fundsql.models.quoting import literal

Relation = Callable[[str], str]
MAX_SUGGESTIONS = 50
_MOMENTS = ("center_x", "center_y", "sigma_x", "sigma_y", "rho", "cutoff")


def _moments_of(alias: str) -> str:
    return ", ".join(f"coalesce({alias}.{name}, 0)" for name in _MOMENTS)


def _nearest_ids(engine: Engine, relation: Relation) -> str | None:
    unmatched = engine.fetch(
        f"select kind, id from {relation('unmatched_ids')} group by kind, id "
        f"order by min(severity), kind, id limit {MAX_SUGGESTIONS}"
    ).values
    if not unmatched:
        return None
    known = {
        kind: [
            row[0]
            for row in engine.fetch(f"select id from {relation('known_ids')} where kind = {literal(kind)}").values
        ]
        for kind in {kind for kind, _ in unmatched}
    }
    columns = {
        "kind": [kind for kind, _ in unmatched],
        "id": [id_ for _, id_ in unmatched],
        "nearest_id": [nearest(id_, known[kind]) for kind, id_ in unmatched],
    }
    return stage_lists(engine.scratch, columns, dict.fromkeys(columns, "varchar"))


def _fitted(engine: Engine, sql: str, fit: str) -> str | None:
    rows = engine.fetch(sql).values
    if not rows:
        return None
    from fundsql.models import ellipse

    return stage_arrays(engine.scratch, getattr(ellipse, fit)(rows))


def _zones(relation: Relation) -> str:
    return f"select z.snapshot_key, z.is_short, {_moments_of('z')} from {relation('zone_cutoffs')} as z"


def _zone_pairs(relation: Relation) -> str:
    return f"""
        select pairs.snapshot_key, pairs.other_key, {_moments_of("one")}, {_moments_of("other")}
        from {relation("zone_pairs")} as pairs
        inner join {relation("zone_cutoffs")} as one on pairs.snapshot_key = one.snapshot_key and not one.is_short
        inner join {relation("zone_cutoffs")} as other on pairs.other_key = other.snapshot_key and not other.is_short
    """


PYTHON_MODELS: dict[str, Callable[[Engine, Relation], str | None]] = {
    "nearest_ids": _nearest_ids,
    "zone_shapes": lambda engine, relation: _fitted(engine, _zones(relation), "shapes"),
    "zone_outline_points": lambda engine, relation: _fitted(engine, _zones(relation), "outline_points"),
    "zone_intersections": lambda engine, relation: _fitted(engine, _zone_pairs(relation), "intersections"),
}
