"""Prints what `fundsql check` found."""

from __future__ import annotations

from collections import defaultdict

from fundsql.build.inspection import Inspection, Understanding
from fundsql.cli.tables import as_table
from fundsql.cli.terminal import tell
from fundsql.contract.errors import abridged
from fundsql.contract.recipe_text import toml_lines
from fundsql.engines.base import Rows
from fundsql.results.prose import counted, paragraph, plain

# With more inputs than this, those that were read alike are shown together.
MOST_SHOWN_APART = 30
_MOST_RECIPES, _MOST_COLUMNS, _LONGEST_LINE = 3, 8, 400
_INDENT = " " * 13


def print_findings(inspection: Inspection, *, every: bool) -> None:
    is_summary = len(inspection.inputs) > MOST_SHOWN_APART and not every
    groups: dict[object, list[Understanding]] = defaultdict(list)
    for place, read in enumerate(inspection.inputs):
        groups[
            (read.table, read.layout.partition(", named")[0], read.unit, *read.columns.items()) if is_summary else place
        ].append(read)
    for group in groups.values():
        print(_understanding(group, is_cut=not every))
    counts = []
    for severity, label in (("error", "Error"), ("warning", "Warning"), ("info", "Note")):
        issues = [issue for issue in inspection.issues if issue.severity == severity]
        counts.append(counted(len(issues), label.lower()))
        most = len(issues) if every else 3 if is_summary and severity != "error" else 25
        if issues:
            print("\n" + "\n".join(f"{label}: {plain(line)}" for line in abridged(issues, most)))
    built = [family for family, skip_reason in inspection.families.items() if not skip_reason]
    verdict = f"A run would build: {', '.join(built) or 'no family'}." if inspection.ok else "A run would be refused."
    tell("\n" + paragraph(f"{', '.join(counts)}. {verdict}"))
    for family, skip_reason in inspection.families.items():
        if skip_reason and inspection.ok:
            tell(paragraph(f"skipped: {skip_reason}", " " * 15, f"  {family:13}"))


def _understanding(group: list[Understanding], *, is_cut: bool) -> str:
    """Describes a group of inputs, with the recipe and first rows of its first member."""
    read = group[0]
    days = [day for each in group for day in (each.first_date, each.last_date) if day]
    rows, ids = sum(each.rows for each in group), sum(each.ids for each in group)
    # The SEC's lists and statements describe the rows of other files, and have none of their own.
    only_adds = not rows and read.layout.startswith("SEC ")
    facts = {
        "table": f"adds to {read.table}"
        if only_adds
        else f"{read.table}: {counted(rows, 'row')}, {counted(ids, 'id')}",
        "layout": read.layout.partition(", named")[0] if group[1:] else read.layout,
        "units": read.unit,
        "frequency": " and ".join(sorted({each.frequency for each in group if each.frequency})),
        "span": " to ".join(map(str, sorted({min(days), max(days)}))) if days else None,
        "columns": ", ".join(f"{header} as {column}" for column, header in read.columns.items() if header != column),
        "ignored": ", ".join(read.ignored_columns[:30]) + (" and more" if read.ignored_columns[30:] else ""),
    }
    lines = [plain(read.name) + (f", and {len(group) - 1:,} more that are read alike" if group[1:] else "")]
    lines += [paragraph(text, _INDENT, f"  {fact:11}") for fact, text in facts.items() if text]
    for recipe in read.recipes[: _MOST_RECIPES if is_cut else None]:
        keys = [
            line if len(line) < _LONGEST_LINE or not is_cut else f"{line[:_LONGEST_LINE]} ..."
            for line in toml_lines(recipe)
        ]
        lines.append(_block("recipe", [plain(line) for line in keys]))
    if is_cut and read.recipes[_MOST_RECIPES:]:
        lines.append(f"{_INDENT}and {len(read.recipes) - _MOST_RECIPES:,} more tables, which --all lists")
    if read.first_rows:
        columns = list(read.first_rows[0])[:_MOST_COLUMNS]
        # As text, so that a figure is shown as it was read and not rounded.
        values = [tuple(_shown(row[column]) for column in columns) for row in read.first_rows]
        lines.append(_block("first rows", as_table(Rows(columns, values), {}).splitlines()))
    return "\n".join(lines)


def _shown(value: object) -> str:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)[:40]


def _block(title: str, lines: list[str]) -> str:
    return f"  {title:11}" + f"\n{_INDENT}".join(lines)
