"""Trailing and calendar returns as a factsheet has them: periods across, and each id over its index and its peers."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterator, Sequence
from itertools import groupby
from operator import itemgetter

from rich.cells import cell_len

from fundsql.results.prose import month, percent, plain
from fundsql.results.store import Record

VIEWS = ("trailing_returns", "calendar_returns")
_PERIODS = ("1m", "3m", "6m", "ytd", "1y", "3y", "5y", "10y", "15y", "inception")
_BENEATH = {"index_return": "index", "category_return": "category", "category_rank": "rank", "peers": "peers"}
_MOST_NOTES = 10

# A label, and its cell under each period that has one.
_Line = tuple[str, dict[str, str]]


def factsheet(rows: Sequence[Record], width: int, currency: str | None) -> list[str]:
    """`rows` are one view's, in its own order. Each rating month has a table."""
    lines: list[str] = []
    for as_of, found in groupby(rows, key=lambda row: row.get("as_of")):
        series = [list(own) for _, own in groupby(found, key=itemgetter("id"))]
        span = f"to {as_of}; annualized for periods over one year" if as_of else "in calendar years"
        title = f"Total returns{f' in {currency}' if currency else ''} {span}"
        table = _table([line for own in series for line in _lines(own)], _periods(series), width)
        notes = [textwrap.fill(plain(note), width, subsequent_indent="  ") for note in _notes(series)]
        lines += ["", *textwrap.wrap(title, width), *table, *notes]
    return lines[1:]


def _period(row: Record) -> str:
    return str(row.get("period") or row["year"])


def _periods(series: list[list[Record]]) -> list[str]:
    found = {_period(row) for own in series for row in own}
    return [period for period in _PERIODS if period in found] or sorted(found)


def _lines(own: list[Record]) -> Iterator[_Line]:
    def cells(column: str) -> dict[str, str]:
        spell = percent if column.endswith("_return") else "{:,}".format
        return {_period(row): spell(row[column]) for row in own if row[column] is not None}

    yield plain(own[0]["id"]), cells("total_return")
    # A fund that is alone in its category would only be compared with itself.
    is_alone = all(row["peers"] in (None, 1) for row in own) and cells("category_return") == cells("total_return")
    for column, label in _BENEATH.items():
        if own[-1]["index_id"] != "category" if column == "index_return" else not is_alone:
            yield f" {label}", cells(column)


def _table(lines: list[_Line], periods: list[str], width: int) -> list[str]:
    """Periods that do not fit go on in a second table."""
    header = {period: "incep." if period == "inception" else period for period in periods}
    lines = [line for line in lines if line[1] or not line[0].startswith(" ")]
    periods = [period for period in periods if any(period in cells for _, cells in lines)]
    sizes = {period: max(len(cells.get(period, "")) for _, cells in [("", header), *lines]) for period in periods}
    margin = max(cell_len(label) for label, _ in lines)
    gap = 2 if margin + sum(size + 2 for size in sizes.values()) <= width else 1
    blocks: list[list[str]] = []
    for period in periods:
        if not blocks or margin + sum(sizes[each] + gap for each in (*blocks[-1], period)) > width:
            blocks.append([])
        blocks[-1].append(period)
    rule = {period: "-" * size for period, size in sizes.items()}
    return [
        (
            label + " " * (margin - cell_len(label)) + "".join(cells.get(p, "").rjust(sizes[p] + gap) for p in block)
        ).rstrip()
        for block in blocks
        for label, cells in [*([] if block is blocks[0] else [("", {})]), ("", header), ("-" * margin, rule), *lines]
    ]


def _notes(series: list[list[Record]]) -> list[str]:
    """What each is compared with, where its record starts, and why the shortest missing figure is missing."""
    notes = []
    for own in series:
        last = own[-1]
        said = [last["name"]] if last["name"] != last["id"] else []
        said += [f"index {last['index_id']}"] if last["index_id"] not in (None, "category") else []
        said += [f"category {last['category']}"] if any((row["peers"] or 0) > 1 for row in own) else []
        said += (
            [f"inception {month(last['start_date'])}"] if last.get("period") == "inception" and last["months"] else []
        )
        lacking = next((row for row in own if row.get("unavailable_reason")), None)
        said += [f"{lacking['period']}: {lacking['unavailable_reason']}"] if lacking else []
        notes += [f"{last['id']}: {'; '.join(said)}."] if said else []
    if len(notes) > _MOST_NOTES:
        notes = [f"{own[-1]['id']}: {own[-1]['name']}" for own in series if own[-1]["name"] != own[-1]["id"]]
        notes.append("Add --id for a fund's index, its category and why a figure is missing.")
    has_ranks = any((row["peers"] or 0) > 1 for own in series for row in own)
    if any(re.search(r"inception \d", note) for note in notes):
        notes.append("Inception is the start of the continuous return history in the inputs.")
    return notes + (["Ranks are percentiles of total return within the category; 1 is best."] if has_ranks else [])
