"""Selects the warnings that are relevant to what is being displayed."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable

from fundsql.contract.families import ALL_FAMILIES, FAMILIES, with_foundations
from fundsql.models.model import USER_FAMILY, Model
from fundsql.results.prose import counted
from fundsql.results.store import Record, Store

ON_PEERS = "Stars and ranks depend on peers"
_ID_COLUMNS = {
    "id",
    "account_id",
    "series_id",
    "fund_id",
    "portfolio_id",
    "other_id",
    "index_id",
    "factor_id",
    "category",
    "security_id",
}
# These warnings name one of two spellings, but apply to both.
_ON_SPELLINGS = ("id_spelling", "category_spelling")
# These say how the files were read, and not that a figure is in doubt.
_ON_READING = (
    *("repeated_rows", "repeated_file", "file_skipped", "hidden_sheet", "encoding_assumed", "ignored_columns"),
    *("unknown_column", "table_changed", "unused_option", "unread_config", "unread_models", "view_removed"),
)


def touching(store: Store, ids: Iterable[str], families: Collection[str], most: int) -> list[str]:
    """The ids' own warnings, then those on the series that their figures depend on, then a note about their peers."""
    own, issues = set(ids), _warnings_of(store, families)
    if not issues:
        return []
    is_measured = any(ALL_FAMILIES[family].rests_on and store.has(family) for family in families)
    links = store.look_up("fund_links", fund_id=own) if is_measured else []
    columns = {column for family in families for column in ALL_FAMILIES[family].rests_on}
    related = {link[column] for link in links for column in columns}
    related |= _held_by(store, own, {issue["id"] for issue in issues} - own - {None}, families) | own | {None}
    related |= _parts_of(store, related - {None})
    spellings = set(map(_folded, related))
    found = [
        issue
        for issue in issues
        if issue["id"] in related or (issue["code"] in _ON_SPELLINGS and _folded(issue["id"]) in spellings)
    ]
    found.sort(key=lambda issue: issue["id"] not in own)
    lines = [issue["message"] for issue in found[:most]]
    if len(found) > most:
        lines.append(f"{len(found) - most:,} more in data_issues.")
    is_ranked = not {"rating", "performance"}.isdisjoint(families)
    categories = {link["category"] for link in links if is_ranked} - {None}
    peer_links = store.look_up("fund_links", category=categories) if categories else []
    peers = {link["fund_id"] for link in peer_links} - related
    if warned := sorted({issue["id"] for issue in issues} & peers):
        lines.append(
            f"{ON_PEERS}, and data_issues has warnings on {counted(len(warned), 'peer')}, such as {warned[0]}."
        )
    return lines


def reading_notes(store: Store) -> tuple[str, ...]:
    """The warnings that are only for whoever gave the files. A skipped row that may have held a figure is not one."""
    issues = store.records("data_issues", severity="warning", code=[*_ON_READING, "rows_skipped"])
    return tuple(
        row["message"] for row in issues if row["code"] in _ON_READING or " is treated as a " in row["message"]
    )


def for_reader(store: Store, messages: list[str]) -> list[str]:
    notes = reading_notes(store) if messages else ()
    return [message for message in messages if not message.startswith(notes)]


def touching_rows(store: Store, view: Model, select: str, most: int) -> list[str]:
    """For rows of a view, selected in the engine's own dialect."""
    families = _families_of(view)
    if not _warnings_of(store, families):
        return []
    with store.reading() as engine:
        columns = engine.fetch_native(f"select * from ({select}\n) as shown limit 0").columns
        listed = ", ".join(column for column in columns if column in _ID_COLUMNS) or "null as id"
        rows = engine.fetch_native(f"select distinct {listed} from ({select}\n) as shown").values
    # A user's view may have numbers as its ids, and ours are always text.
    return touching(store, {str(cell) for row in rows for cell in row if cell}, families, most) if rows else []


def by_kind(store: Store) -> list[tuple[str, int, str]]:
    """Each warning code, with its count and an example message that mentions the count."""
    return [
        (row["code"], row["n"], row["message"] + (f" ({row['n'] - 1:,} more like it)" if row["n"] > 1 else ""))
        for row in store.ask("warning_kinds")
    ]


def _folded(id_: str | None) -> str:
    return re.sub(r"[ _-]", "", id_ or "").lower()


def _families_of(view: Model) -> list[str]:
    """Those whose warnings touch a view. A user's view, or one of the core, may come from any."""
    if view.family != USER_FAMILY and "warnings" in view.tags:
        return [family for family in view.listed("warnings") if family != "none"]
    return [view.family] if view.family in FAMILIES else list(FAMILIES)


def _warnings_of(store: Store, families: Collection[str]) -> list[Record]:
    included = with_foundations(families)
    tables = {None, *(table for name in included for table in ALL_FAMILIES[name].inputs)}
    of_others = {code for name, family in ALL_FAMILIES.items() if name not in included for code in family.own_warnings}
    return [
        issue
        for issue in (store.records("data_issues", severity="warning") if families else ())
        if issue["input_table"] in tables and issue["code"] not in of_others
    ]


def _parts_of(store: Store, ids: set[str]) -> set[str]:
    """The series and portfolios inside those that are mixes, at any depth."""
    rows = store.records("mix_parts", mix_id=sorted(ids)) if ids and store.publishes("mix_parts") else []
    held = {row["id"] for row in rows if row["kind"] == "mix"}
    inner = _parts_of(store, held) if held else set()
    return inner | {row[column] for row in rows for column in ("id", "portfolio_id") if row[column]}


def _held_by(store: Store, ids: set[str], warned: set[str], families: Collection[str]) -> set[str]:
    """Which of the warned are benchmarks, held funds or securities of some portfolios."""
    if not ids or not warned or "positions" not in with_foundations(families):
        return set()
    asked = {"portfolio_ids": sorted(ids), "ids": sorted(warned), "with_attribution": "attribution" in families}
    return {row["id"] for row in store.ask("held_ids", **asked)}
