"""Which warnings touch what is being displayed."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from fundsql.models.catalog import Model
from fundsql.models.quoting import literal
from fundsql.results.prose import counted
from fundsql.results.store import Record, Store

_SERIES = {"returns", "prices", "distributions", "rates", "exchange_rates", "mixes"}
_FUNDS = {*_SERIES, "funds", "categories", "category_history"}
_PORTFOLIOS = {"holdings", "securities", "portfolios", "cap_breakpoints", "bond_surveys", "mixes"}
# The inputs that each family's figures come from.
_INPUTS = {
    "returns": _SERIES,
    "performance": {*_FUNDS, "indexes", "asset_classes"},
    "rating": {*_FUNDS, "loads", "tax_rates", "category_similarity"},
    "mpt": {*_FUNDS, "indexes", "asset_classes"},
    "holdings": _PORTFOLIOS,
    "style": _PORTFOLIOS,
    "attribution": _PORTFOLIOS | _SERIES,
}
# What else a fund's figures rest on, as columns of fund_links.
_RESTS_ON = {
    "performance": ("category", "index_id"),
    "rating": ("category", "risk_free_id"),
    "mpt": ("category", "risk_free_id", "index_id"),
}
_OF_ATTRIBUTION_ALONE = {
    *("exceptions", "weights_held_still", "no_attribution_span", "period_excluded"),
    *("stale_holdings", "unclassified_group", "several_groups"),
}
_ID_COLUMNS = {"id", "fund_id", "portfolio_id", "other_id", "index_id", "category", "security_id"}


def touching(store: Store, ids: Iterable[str], families: Collection[str], most: int) -> list[str]:
    """The ids' own warnings, then those of what their figures rest on, and a word on those of their peers."""
    own, issues = set(ids), _warnings_of(store, families)
    if not issues:
        return []
    is_measured = any(family in families and store.has(family) for family in _RESTS_ON)
    links = store.ask("fund_links") if is_measured else []
    columns = {column for family in families for column in _RESTS_ON.get(family, ())}
    related = {link[column] for link in links if link["fund_id"] in own for column in columns}
    related |= _held_by(store, own, {issue["id"] for issue in issues} - own - {None}, families) | own | {None}
    related |= _parts_of(store, related - {None})
    found = sorted((issue for issue in issues if issue["id"] in related), key=lambda issue: issue["id"] not in own)
    lines = [issue["message"] for issue in found[:most]]
    if len(found) > most:
        lines.append(f"{len(found) - most:,} more in data_issues.")
    categories = {link["category"] for link in links if link["fund_id"] in own and "rating" in families} - {None}
    peers = {link["fund_id"] for link in links if link["category"] in categories} - related
    if warned := sorted({issue["id"] for issue in issues} & peers):
        lines.append(
            f"Stars and ranks depend on peers, and data_issues has warnings on {counted(len(warned), 'peer')}, "
            f"such as {warned[0]}."
        )
    return lines


def touching_rows(store: Store, view: Model, select: str, most: int) -> list[str]:
    """For rows of a view, selected in the engine's own dialect. A user's view may come from any family."""
    families = [view.family] if view.family in _INPUTS else [] if view.family == "inputs" else list(_INPUTS)
    if not _warnings_of(store, families):
        return []
    with store.reading() as engine:
        columns = engine.fetch_native(f"select * from ({select}\n) as shown limit 0").columns
        listed = ", ".join(column for column in columns if column in _ID_COLUMNS) or "null as id"
        rows = engine.fetch_native(f"select distinct {listed} from ({select}\n) as shown").values
    return touching(store, {cell for row in rows for cell in row if cell}, families, most) if rows else []


def by_kind(store: Store) -> list[tuple[str, int, str]]:
    """Each code of warning, with how many there are, and one of them that says so."""
    rows = store.fetch(
        "select code, count(*) as n, min(message) as message from data_issues where severity = 'warning' "
        "group by code order by code"
    ).values
    return [(code, n, message + (f" ({n - 1:,} more like it)" if n > 1 else "")) for code, n, message in rows]


def _warnings_of(store: Store, families: Collection[str]) -> list[Record]:
    tables = {None, *(table for family in families for table in _INPUTS[family])}
    return [
        issue
        for issue in (store.records("data_issues", severity="warning") if families else ())
        if issue["input_table"] in tables and ("attribution" in families or issue["code"] not in _OF_ATTRIBUTION_ALONE)
    ]


def _parts_of(store: Store, ids: set[str]) -> set[str]:
    """The series and portfolios inside those that are mixes, at any depth."""
    rows = store.records("mix_parts", mix_id=sorted(ids)) if ids and store.publishes("mix_parts") else []
    held = {row["id"] for row in rows if row["kind"] == "mix"}
    inner = _parts_of(store, held) if held else set()
    return inner | {row[column] for row in rows for column in ("id", "portfolio_id") if row[column]}


def _held_by(store: Store, ids: set[str], warned: set[str], families: Collection[str]) -> set[str]:
    """Which of the warned are benchmarks, held funds or securities of some portfolios."""
    if not ids or not warned or not {"holdings", "style", "attribution"} & set(families):
        return set()
    sources = [("security_id", "reported_holdings"), ("security_id", "holding_weights")]
    if "attribution" in families:
        sources += [("security_id", "attribution_weights"), ("benchmark_id", "attribution_summary")]
    holders, held = (", ".join(map(literal, sorted(each))) for each in (ids, warned))
    # A mix may have the name of some stock.
    no_mix = " and security_id not in (select mix_id from mix_parts)" * store.publishes("mix_parts")
    selects = [
        f"select {column} as id from {view} where portfolio_id in ({holders}) and {column} in ({held})"
        + no_mix * (column == "security_id")
        for column, view in sources
    ]
    return {row[0] for row in store.fetch(" union ".join(selects)).values}
