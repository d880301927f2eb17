"""Whether figures are fractions or percent. What shows no unit is a fraction, and the checks judge it."""

from __future__ import annotations

import statistics
from collections import defaultdict

from fundsql.contract.columns import Column
from fundsql.contract.errors import InputError, Issue
from fundsql.contract.tables import TABLES
from fundsql.contract.text import Cell
from fundsql.inputs.readers.headers import says_percent
from fundsql.inputs.readers.numbers import has_percent_sign, size_of
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, note


def look_like_fractions(largest: float, median: float) -> bool:
    return largest <= 1 and median < 0.1


def typical_fraction(cells: list[Cell], mark: str = "point") -> float | None:
    """The median of the figures without a % sign, if they are too small to be percent."""
    sizes = [size for cell in cells if not has_percent_sign(cell) and (size := size_of(cell, mark))]
    median = statistics.median_low(sizes) if sizes else None
    return median if median and look_like_fractions(max(sizes), median) else None


def is_percent_by_setting(column: Column, options: Options) -> bool:
    """The setting reaches every file, although one file may be the reason for it. Weights are judged by their sum."""
    return options.unit == "percent" and not options.has_own_unit(column.name) and column.name != "weight"


def doubt_percent(name: str, table: str, header: str, typical: float) -> Issue:
    message = (
        f"{name}, column {header}: input.unit=percent makes {typical:g} mean {typical:g}%, but the values look like "
        'fractions. If they are, give this file unit = "fraction" under [files] in fundsql.toml.'
    )
    return note("warning", "looks_like_fraction", message, table)


def units_of(draft: Draft, column: Column, header: str, cells: list[Cell], mark: str, options: Options) -> list[str]:
    """For each cell: percent, fraction, auto, or signed where its neighbours carry % signs."""
    stated = options.unit_of(column.name)
    if draft.unit and not options.has_own_unit(column.name):
        return [draft.unit] * len(cells)
    if stated != "auto":
        if is_percent_by_setting(column, options) and (typical := typical_fraction(cells, mark)):
            draft.notes.append(doubt_percent(draft.name, draft.table, header, typical))
        return [stated] * len(cells)
    if draft.is_titled_percent and column.name == TABLES[draft.table].value and not any(map(has_percent_sign, cells)):
        return [_shown_unit(draft.name, f"{header} (%)", cells, mark)] * len(cells)
    if not draft.value_headers:
        return [_shown_unit(draft.name, header, cells, mark)] * len(cells)
    # In a wide file each series has a unit of its own.
    by_series = defaultdict(list)
    for series, cell in zip(draft.cells["id"], cells, strict=True):
        by_series[series].append(cell)
    headers = dict(zip(draft.cells["id"], draft.value_headers, strict=True))
    marked = [cell for series, own in by_series.items() if heads_percent(headers[series]) for cell in own]
    under_percent = _shown_unit(draft.name, next(filter(heads_percent, headers.values()), ""), marked, mark)
    units = {
        series: under_percent if heads_percent(headers[series]) else _shown_unit(draft.name, "", own, mark)
        for series, own in by_series.items()
    }
    return [units[series] for series in draft.cells["id"]]


def heads_percent(header: str) -> bool:
    """A series may be called 60% Equity, so only a closing (%) is a unit."""
    return header.lower().endswith(("(%)", "[%]", "(in %)", " in %"))


def _shown_unit(name: str, header: str, cells: list[Cell], mark: str) -> str:
    if any(map(has_percent_sign, cells)):
        return "signed"
    if not says_percent(header):
        return "auto"
    if typical := typical_fraction(cells, mark):
        raise InputError(
            f"{name}, column {header}: the header says percent, but values such as {typical} look like fractions. "
            "Add --set input.unit=percent or fraction."
        )
    return "percent"
