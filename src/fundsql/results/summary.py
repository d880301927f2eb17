"""The closing summary of a run."""

from __future__ import annotations

from fundsql.results.prose import counted, month, paragraph
from fundsql.results.store import Record, Store

MAX_WARNING_KINDS = 8
_NOUNS = {"rating": "fund", "mpt": "fund", "holdings": "portfolio", "style": "portfolio", "attribution": "portfolio"}
_HAS = {
    "rating": "rated",
    "mpt": "with alpha and beta",
    "holdings": "with weights",
    "style": "with a style box",
    "attribution": "attributed",
}


def summarise(store: Store) -> str:
    tally = store.ask("tally")
    lines = []
    for family, skip_reason in store.last_run.families.items():
        rows = [row for row in tally if row["family"] == family]
        lines.append(
            paragraph(f"skipped: {skip_reason}" if skip_reason else _outcome(family, rows), " " * 15, f"  {family:13}")
        )
        lines += [paragraph(f"{row['n']:,} with {row['cause']}", " " * 19, " " * 17) for row in rows if row["cause"]]
    warnings = store.fetch(
        "select code, count(*) as n, min(message) as message from data_issues where severity = 'warning' "
        "group by code order by code"
    ).values
    if warnings:
        lines += ["", f"{counted(sum(count for _, count, _ in warnings), 'warning')}, all in data_issues:"]
    for _, count, message in warnings[:MAX_WARNING_KINDS]:
        lines.append(paragraph(message + (f" ({count - 1:,} more like it)" if count > 1 else ""), "    ", "  - "))
    if len(warnings) > MAX_WARNING_KINDS:
        lines.append(paragraph("Also: " + ", ".join(code for code, *_ in warnings[MAX_WARNING_KINDS:]), "    ", "  - "))
    return "\n".join(lines)


def _outcome(family: str, rows: list[Record]) -> str:
    if not rows:
        return f"no {_NOUNS[family]} to report on"
    done = sum(row["n"] for row in rows if not row["cause"])
    text = f"{done:,} of {counted(sum(row['n'] for row in rows), _NOUNS[family])} {_HAS[family]}"
    days = [row[end] for row in rows for end in ("first_day", "last_day") if row[end]]
    if not days:
        return text
    first, last = (month(day) if _NOUNS[family] == "fund" else day for day in (min(days), max(days)))
    return f"{text}, as of {last}" if first == last else f"{text}, {first} to {last}"
