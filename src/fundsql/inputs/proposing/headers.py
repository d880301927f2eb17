"""Matches a file's headers to an input table's columns, by the names that docs/inputs.md lists."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NoReturn

from fundsql.contract.columns import Column, Table, fold
from fundsql.contract.errors import InputError, Issue, nearest, unknown
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import ID_STAND_INS, TABLES
from fundsql.inputs.accounting.reading import MissingColumnsError, advise, give_as, note
from fundsql.inputs.downloads.pairs import currency_in
from fundsql.inputs.opening.grid import Grid, filled
from fundsql.inputs.proposing.body import DATE_PIECES, Body, bare, columns_for, is_unit_row, is_word, says_percent
from fundsql.parsing.cells import text_of

HEADER_SEARCH_ROWS = 60
# The columns of holdings that a flag, a key or a title may give.
SUPPLIED = ("portfolio_id", "date")
_SCALE = re.compile(r"[(\[].*\b(k|mm?|mn|mil\w*|bn?|bil\w*|thousands?|000s?|bps?)\b", re.IGNORECASE)
# These differ from a column in what they measure, however alike they are spelled.
NEVER_MEANT = re.compile(r"retx|ytd|log|bps|excess|cumul|annual|%|pct", re.IGNORECASE)
# Any table may be long, and returns, prices and rates may have any layout.
_OTHER_LAYOUTS = {
    "distributions": ["one_series"],
    "exchange_rates": ["dates_down"],
    "holdings": ["dates_down", "dates_across"],
}
_MOST_HEADERS_EXPLAINED = 200
_WIDEST_LONG_TABLE = 6000


@dataclass
class Match:
    table: Table
    headers: list[str]
    # The position of each column that was found.
    found: dict[str, int]

    @property
    def others(self) -> list[int]:
        return [p for p, header in enumerate(self.headers) if p not in self.found.values() and header]

    @property
    def stand_ins(self) -> list[str]:
        """The columns that give the security's id, where a line has none."""
        return [name for name in ID_STAND_INS if name in self.found and "security_id" in self.table.names]

    def missing(self, supplied: Collection[str] = ()) -> list[str]:
        present = {*self.found, *supplied, *(["security_id"] if self.stand_ins else [])}
        present |= {"date"} if {"year", "month"} <= present else set()
        missing = [column for column in self.table.required if column not in present]
        return missing + (
            ["market_value"] if self.table.name == "holdings" and not present & {"market_value", "weight"} else []
        )

    def is_unmistakable(self, supplied: Collection[str]) -> bool:
        """Every required column is there, and little else. A lone id says nothing, unless it is named exactly."""
        if self.missing(supplied) or len(self.found) < 2 or len(self.others) >= len(self.found):
            return False
        return len(self.table.required) > 1 or self.table.required[0] in (header.lower() for header in self.headers)


def match_headers(
    table: Table, headers: Sequence[str], given: dict[str, int] | None = None, *, by_pieces: bool = True
) -> Match:
    """What is given comes first, then exact names, then synonyms in their listed order."""
    positions: dict[str, list[int]] = {}
    for position, header in enumerate(headers):
        positions.setdefault(bare(header), []).append(position)
    found = dict(given or {})
    if by_pieces and table.value and not {"date", "year", "month"} & {*found}:
        found |= _date_pieces(positions)
    for is_exact, column in product((True, False), table.columns):
        if column.name not in found and (column.name != "date" or "year" not in found):
            spellings = _exact_name(table, column) if is_exact else _synonyms(column, positions)
            found |= _first_free(column, [p for own in spellings for p in positions.get(own, ())], headers, found)
    return Match(table, list(headers), found)


def _date_pieces(positions: dict[str, list[int]]) -> dict[str, int]:
    has_pieces = {"year", "month"} <= positions.keys() and "date" not in positions
    return {piece: positions[piece][0] for piece in DATE_PIECES if has_pieces and piece in positions}


def _exact_name(table: Table, column: Column) -> tuple[str, ...]:
    """A fund's ticker is its id, unless a column that is likelier to be that takes its place."""
    return () if (table.name, column.name) == ("funds", "ticker") else column.spellings[:1]


def _synonyms(column: Column, present: Collection[str]) -> tuple[str, ...]:
    endings = [spelling for spelling in present if spelling.endswith(column.ending)] if column.ending else []
    return (*column.spellings, *(endings if len(endings) == 1 else ()))


def _first_free(column: Column, positions: list[int], headers: Sequence[str], found: dict[str, int]) -> dict[str, int]:
    """A header such as Fund % or NAV % is not the fund or the NAV."""
    apt = (p for p in positions if column.takes_percent_sign or not says_percent(headers[p]))
    return next(({column.name: position} for position in apt if position not in found.values()), {})


def refuse_unfit_keys(recipe: Recipe, name: str) -> None:
    """Refuses a layout or a column that the recipe's table cannot have."""
    known, table = columns_for(recipe), recipe.target
    if not table.is_series and recipe.layout not in (None, "long", *_OTHER_LAYOUTS.get(table.name, ())):
        raise InputError(f"{name}: {table.name} cannot have the layout {recipe.layout}. Give it in long form.")
    for column in (*recipe.columns, *recipe.units):
        is_unfit = column not in recipe.target.names and recipe.layout == "dates_down" and column not in DATE_PIECES
        if column not in known or is_unfit:
            remedy = unknown(f"{recipe.table} column", column, recipe.target.names)
            if (meant := recipe.columns.get(column)) in known:
                remedy = f'the mapping is the wrong way round. Write {meant} = "{column}".'
            raise InputError(f"{name}, in its recipe (--read or fundsql.toml): {remedy}")


def match_body(body: Body, table: Table) -> Match | None:
    """With the recipe's columns as given and those that it ignores left out. None if it names one that is not here."""
    recipe = body.recipe
    given = {column: body.find_all(header) for column, header in recipe.columns.items()}
    if not all(given.values()):
        return None
    ignored = {position for name in recipe.ignore for position in body.find_all(name)} | body.copies
    headers = ["" if position in ignored else label for position, label in enumerate(body.labels)]
    return match_headers(table, headers, {column: positions[0] for column, positions in given.items()})


def candidates(grid: Grid, recipe: Recipe, after: int = -1) -> Iterator[Body]:
    """The grid under each row that could be a header: it is mostly words."""
    if recipe.header is not None:
        yield Body(grid, recipe)
        return
    rows = [row for row in grid.rows if row[0] > after][: HEADER_SEARCH_ROWS if after < 0 else None]
    for place, (number, cells) in enumerate(rows[:1] if rows and rows[0][0] == 0 else rows):
        # 100 SEK may be an amount, but it heads an exchange rate too.
        named = [bool(is_word(cell) or currency_in(text_of(cell))) for cell in filled(cells[:40])]
        if len(cells) <= _WIDEST_LONG_TABLE and (place == 0 or 3 * sum(named) >= 2 * len(named)):
            units = [n for n, below in rows[place + 1 : place + 2] if is_unit_row(below)]
            yield Body(grid, replace(recipe, header=[number, *units]))


def offer_columns(body: Body, match: Match, recipe: Recipe) -> None:
    refuse_repeated_headers(match, body.grid.name, recipe.columns)
    recipe.offer(header=body.recipe.header, columns={name: body.name(p) for name, p in match.found.items()})


def refuse_repeated_headers(match: Match, name: str, mapped: Collection[str] = ()) -> None:
    for column, position in match.found.items():
        header = match.headers[position] if position < len(match.headers) else ""
        is_fraction = column in match.table.names and match.table[column].type == "fraction"
        rivals = [
            other
            for other in match.others
            if bare(match.headers[other]) == bare(header)
            and (is_fraction or says_percent(match.headers[other]) == says_percent(header))
        ]
        if rivals and bare(header) and column not in mapped:
            counts = Counter(match.headers)
            names = [match.headers[p] if counts[match.headers[p]] == 1 else p + 1 for p in (position, *rivals[:3])]
            remedy = advise(*({"columns": {column: choice}} for choice in names))
            raise InputError(f"{name} has two columns named '{header}'. Remove one, or say which is meant. {remedy}")


def refuse_missing(
    match: Match, name: str, missing: list[str], fitting: Sequence[int] = (), remedy: str = ""
) -> NoReturn:
    """`fitting` has the columns whose cells could be the first that is missing."""
    shown = ", ".join(" ".join(header.split())[:30] for header in match.headers[:12] if header)
    remedy = remedy or _remedy_for_missing(match, name, missing, fitting)
    raise MissingColumnsError(
        f"{name} is read as {match.table.name}, but has no column {' or '.join(missing)} (it has {shown}). {remedy}"
    )


def _remedy_for_missing(match: Match, name: str, missing: list[str], fitting: Sequence[int]) -> str:
    for other in (TABLES["returns"], TABLES["prices"]):
        if match.table.value in missing and other.value in match_headers(other, match.headers).found:
            return f"It has {other.name}. {give_as(name, [other.name])}"
    if missing[1:]:
        return "If the table is in it, give its header row and its columns in its recipe (--read or fundsql.toml)."
    likely = _likely_headers(match, missing[0], fitting)
    return f"Rename the column, or name it under columns in its recipe. {likely}".strip()


def _likely_headers(match: Match, column: str, fitting: Sequence[int]) -> str:
    options = [match.headers[p] for p in fitting if match.headers[p] and not NEVER_MEANT.search(match.headers[p])]
    near = next(filter(None, (nearest(word, options) for word in match.table[column].spellings)), None)
    choices = dict.fromkeys([near, *options] if near else options)
    return advise(*({"columns": {column: choice}} for choice in list(choices)[:6])) if choices else ""


def near_misses(headers: list[str], table: Table, found: Collection[str], name: str) -> list[Issue]:
    """A warning for each unused header that is nearly one of the columns that were not found."""
    unfound = [column for column in table.names if column not in found and column not in table.required]
    notes = []
    for header in headers[:_MOST_HEADERS_EXPLAINED]:
        if column := _near_miss(header, unfound, table):
            message = f"{name}: the column '{header}' is not known. If it means {column}, rename it."
            if _SCALE.search(header):
                message += (
                    " Convert its values first: fundsql's columns are never in thousands, millions or basis points."
                )
            notes.append(note("warning", "unknown_column", message, table.name))
    return notes


def _near_miss(header: str, unfound: list[str], table: Table) -> str | None:
    unqualified = fold(re.sub(r"[(\[].*", "", header))
    for column in map(table.__getitem__, unfound):
        if unqualified in column.spellings or (column.ending and unqualified.endswith(column.ending)):
            return column.name
    match = nearest(header, unfound)
    return match if match and (not (table.takes_further_columns or table.value) or _is_typo(header, match)) else None


def _is_typo(header: str, column: str) -> bool:
    return len(set(fold(header)) ^ set(fold(column))) <= 1 and abs(len(fold(header)) - len(fold(column))) <= 1
