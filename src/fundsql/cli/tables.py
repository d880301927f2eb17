"""Rows as a table that fits the terminal."""

from __future__ import annotations

import shutil
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest

from rich.cells import cell_len, set_cell_size

from fundsql.engines.base import Rows
from fundsql.results import prose

GAP = "  "
# Labels may be cut this short to fit. Ids and figures never are.
_CUTTABLE = ("name", "category", "group_name", "segment")
_SHORTEST_CUT = 14
_MOST_CARDS = 8
# One value of these for every row is said once, above the table.
_CONTEXT = (
    "as_of",
    "date",
    "category",
    "portfolio_id",
    "index_id",
    "start_date",
    "end_date",
    "scope",
    "method",
    "side",
    "instrument",
)


@dataclass
class _Column:
    name: str
    cells: list[str]
    is_figure: bool
    width: int

    def pad(self, text: str) -> str:
        if cell_len(text) > self.width:
            return set_cell_size(text, self.width - 1) + "…"
        space = " " * (self.width - cell_len(text))
        return space + text if self.is_figure else text + space


def terminal_width() -> int:
    return max(shutil.get_terminal_size().columns, 40)


def as_cards(rows: Rows, types: Mapping[str, str]) -> str | None:
    """A column for each row and a line for each figure, with the names above. None if that is too wide."""
    records = rows.as_dicts()
    if not 0 < len(records) <= _MOST_CARDS:
        return None
    texts = [name for name in rows.columns if types.get(name) == "text" and name != "index_id"]
    lines = [name for name in rows.columns if name not in texts and any(row[name] is not None for row in records)]
    columns = [_Column("", lines, False, max(map(len, lines), default=0))]
    for row in records:
        cells = [prose.figure(row[name], types.get(name)) for name in lines]
        columns.append(_Column(row["id"], cells, True, max(map(cell_len, [prose.plain(row["id"]), *cells]))))
    if sum(column.width + len(GAP) for column in columns) > terminal_width():
        return None
    about = {row["id"]: [row["name"] if row["name"] != row["id"] else None, row["category"]] for row in records}
    heading = [f"{id_}: {'; '.join(filter(None, said))}" for id_, said in about.items() if said[0]]
    reasons = [
        f"{reason}." if reason.startswith(f"{row['id']} ") else f"{row['id']}: {reason}."
        for row in records
        if (reason := row["unavailable_reason"])
    ]
    blocks = [
        [prose.paragraph(line, "  ", "") for line in heading],
        _lines(columns, None, terminal_width()),
        [prose.paragraph(line, "  ", "") for line in reasons],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block)


def as_table(rows: Rows, types: Mapping[str, str], wanted: Sequence[str] | None = None) -> str:
    """With `wanted`, columns are taken in that order for as long as they fit. Without it, all are shown."""
    width = terminal_width()
    columns = [
        _column(rows, position, types, breaks_header=wanted is not None) for position in range(len(rows.columns))
    ]
    if wanted is None or not rows.values:
        return "\n".join(_lines(columns if wanted is None else _fit(columns, wanted, width), None, width))
    by_name = {column.name: column for column in columns}
    remark = next((c for c in columns if c.name == "message" or c.name.endswith("_reason")), None)
    context = [c for c in columns if c.name in _CONTEXT and c.cells[0] and len(set(c.cells)) == 1]
    ids = columns[0].cells
    telling = [
        c
        for c in columns
        if c is not remark and c not in context and any(c.cells) and (c.name != "name" or c.cells != ids)
    ]
    shown = _fit(telling, [name for name in wanted if name in by_name], width)
    lines = _lines(shown, remark, width)
    if context:
        lines.insert(0, textwrap.fill(", ".join(f"{column.name} {column.cells[0]}" for column in context), width))
    if "excluded_periods" in by_name and set(by_name["excluded_periods"].cells) - {"0"}:
        lines.append(textwrap.fill("Some rows skip excluded periods: see attribution_periods.", width))
    if hidden := [column for column in telling if column not in shown]:
        lines.append(f"({prose.counted(len(hidden), 'more column')}: widen the terminal, or add --format csv)"[:width])
    return "\n".join(lines)


def _column(rows: Rows, position: int, types: Mapping[str, str], *, breaks_header: bool) -> _Column:
    name = rows.columns[position]
    values = [row[position] for row in rows.values]
    if name == "value" and types and "statistic" in rows.columns:
        cells = [prose.statistic(row[rows.columns.index("statistic")], row[position]) for row in rows.values]
    else:
        cells = [prose.figure(value, types.get(name)) for value in values]
    header = prose.plain(name).split("_") if breaks_header else [prose.plain(name)]
    is_figure = any(isinstance(value, int | float | Decimal) for value in values)
    return _Column(name, cells, is_figure, max(map(cell_len, [*header, *cells])))


def _fit(columns: list[_Column], wanted: Sequence[str], width: int) -> list[_Column]:
    ranked = sorted(columns, key=lambda column: wanted.index(column.name) if column.name in wanted else len(wanted))
    room = width + len(GAP)
    chosen: list[tuple[_Column, int]] = []
    for column in ranked:
        least = min(column.width, _SHORTEST_CUT) if column.name in _CUTTABLE else column.width
        # Columns that were not asked for by name are added only if no label had to be truncated.
        reserved = 0 if column.name in wanted else sum(whole - kept.width for kept, whole in chosen)
        if least + len(GAP) + reserved <= room or not chosen:
            chosen.append((column, column.width))
            column.width = least
            room -= least + len(GAP)
        elif column.name not in wanted:
            break
    for column, whole in chosen:
        extra = max(0, min(room, whole - column.width))
        column.width, room = column.width + extra, room - extra
    return [column for column in columns if any(column is kept for kept, _ in chosen)]


def _lines(columns: list[_Column], remark: _Column | None, width: int) -> list[str]:
    headers = [
        [name] if cell_len(name := prose.plain(c.name)) <= c.width else textwrap.wrap(name.replace("_", " "), c.width)
        for c in columns
    ]
    stacked = reversed(list(zip_longest(*(reversed(header) for header in headers), fillvalue="")))
    lines = [GAP.join(c.pad(word) for c, word in zip(columns, words, strict=True)).rstrip() for words in stacked]
    lines.append(GAP.join("-" * column.width for column in columns))
    for position in range(len(columns[0].cells) if columns else 0):
        line = GAP.join(column.pad(column.cells[position]) for column in columns).rstrip()
        said = remark.cells[position] if remark else ""
        if said and cell_len(line + GAP + said) > width:
            lines += [line, textwrap.fill(said, width, initial_indent="    ", subsequent_indent="    ")]
        else:
            lines.append(line + GAP + said if said else line)
    return lines
