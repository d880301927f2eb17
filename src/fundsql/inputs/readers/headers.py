"""Matches a file's headers to an input table's columns."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NoReturn

from fundsql.contract.columns import Table, fold
from fundsql.contract.errors import InputError, Issue, nearest, unknown
from fundsql.contract.tables import ID_STAND_INS, TABLES
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import note

_PERCENT = re.compile(r"%|(?<![a-z])(pct|percent)(?![a-z])", re.IGNORECASE)
CURRENCIES = "USD|EUR|GBP|CHF|JPY|CAD|AUD|NZD|HKD|SGD|CNY|INR|KRW|TWD|SEK|NOK|DKK|PLN|ZAR|BRL|MXN"
# Only what leaves the meaning alone. Return (YTD) and Return (bps) are no return.
_UNIT = re.compile(rf"[(\[]\s*(in )?(%|[$€£]|{CURRENCIES})\s*[)\]]|(?<![a-z])in %|{_PERCENT.pattern}", re.IGNORECASE)
_SCALE = re.compile(r"[(\[].*\b(k|mm?|mn|mil\w*|bn?|bil\w*|thousands?|000s?|bps?)\b", re.IGNORECASE)
_MOST_HEADERS_EXPLAINED = 200


class MissingColumnsError(InputError):
    """The header is not that of the table."""


def says_percent(header: str) -> bool:
    return bool(_PERCENT.search(header))


def bare(header: str) -> str:
    """A header folded, and without a unit such as (%) or (USD)."""
    return fold(_UNIT.sub("", header))


@dataclass
class Match:
    table: Table
    headers: list[str]
    # The position of each column that was found.
    found: dict[str, int]
    # Those among them that the user mapped.
    mapped: tuple[int, ...] = ()

    @property
    def others(self) -> list[int]:
        return [position for position in range(len(self.headers)) if position not in self.found.values()]

    @property
    def is_adjusted_close(self) -> bool:
        return (
            self.table.name == "prices"
            and "price" in self.found
            and bare(self.headers[self.found["price"]]).startswith("adj")
        )

    @property
    def stand_ins(self) -> list[str]:
        """The columns that give the security's id, where a line has none."""
        if "security_id" not in self.table.names:
            return []
        return [name for name in ID_STAND_INS if name in self.found]

    def ignored_notes(self, name: str) -> tuple[list[str], list[Issue]]:
        """The headers that are not used, and a word about them. A near miss of a known column is a warning."""
        others = [self.headers[position] for position in self.others if self.headers[position]]
        unfound = [column for column in self.table.names if column not in self.found]
        notes = []
        for header in others[:_MOST_HEADERS_EXPLAINED]:
            if match := _near_miss(header, unfound, self.table):
                message = f"{name}: the column '{header}' is not known. If it means {match}, rename it."
                if _SCALE.search(header):
                    message += " First multiply it out: no column is in thousands, millions or basis points."
                notes.append(note("warning", "unknown_column", message, self.table.name))
        ignored = [] if self.table.takes_further_columns else others
        if ignored:
            severity = "warning" if self.table.value else "info"
            message = f"{name}: ignored the column(s) {', '.join(ignored[:20])}."
            notes.append(note(severity, "ignored_columns", message, self.table.name))
        return ignored, notes


def _near_miss(header: str, unfound: list[str], table: Table) -> str | None:
    unqualified = fold(re.sub(r"[(\[].*", "", header))
    for column in map(table.__getitem__, unfound):
        if unqualified in column.spellings or (column.ending and unqualified.endswith(column.ending)):
            return column.name
    match = nearest(header, unfound)
    return match if match and (not table.takes_further_columns or _is_slip(header, match)) else None


def _is_slip(header: str, column: str) -> bool:
    return len(set(fold(header)) ^ set(fold(column))) <= 1 and abs(len(fold(header)) - len(fold(column))) <= 1


def match_headers(table: Table, headers: Sequence[str], options: Options, name: str) -> Match:
    """The user's mapping comes first, then exact names, then synonyms in their listed order."""
    for column in (*options.columns, *options.units):
        if column not in table.names:
            remedy = unknown(f"{table.name} column", column, table.names)
            if (meant := options.columns.get(column)) in table.names:
                remedy = f'the mapping is the wrong way round. Write {meant} = "{column}".'
            raise InputError(f"{name}, in fundsql.toml: {remedy}")
    folded = [bare(header) for header in headers]
    positions: dict[str, list[int]] = {}
    for position, spelling in enumerate(folded):
        positions.setdefault(spelling, []).append(position)
    found = {}
    for column, header in options.columns.items():
        if header in headers or (bare(header) and bare(header) in positions):
            found[column] = headers.index(header) if header in headers else positions[bare(header)][0]
    mapped = tuple(position for position in found.values() if headers[position] in options.columns.values())
    for is_exact in (True, False):
        for candidate in table.columns:
            if candidate.name not in found and candidate.name not in options.columns:
                spellings = candidate.spellings[:1] if is_exact else candidate.spellings
                if candidate.ending and not is_exact:
                    endings = [spelling for spelling in positions if spelling.endswith(candidate.ending)]
                    spellings += tuple(endings) if len(endings) == 1 else ()
                for position in (p for spelling in spellings for p in positions.get(spelling, ())):
                    # A header such as Fund % or NAV % is not the fund or the NAV.
                    is_apt = candidate.takes_percent_sign or not says_percent(headers[position])
                    if is_apt and position not in found.values():
                        found[candidate.name] = position
                        break
    return Match(table, list(headers), found, mapped)


def refuse_repeated_headers(match: Match, name: str) -> None:
    is_fraction = {position: match.table[column].type == "fraction" for column, position in match.found.items()}
    exact, folded = Counter(match.headers), Counter(map(bare, match.headers))
    alike = Counter((bare(header), says_percent(header)) for header in match.headers)
    for position in (*match.found.values(), *(match.others if match.table.takes_further_columns else [])):
        header = match.headers[position]
        rivals = folded[bare(header)] if is_fraction.get(position) else alike[bare(header), says_percent(header)]
        if bare(header) and (exact[header] if position in match.mapped else rivals) > 1:
            raise InputError(f"{name} has two columns named '{header}'. Remove or rename one.")


def supplied_by_options(table: Table, options: Options) -> dict[str, str]:
    """The values that flags give to a holdings file without a column for them."""
    given = {"portfolio_id": options.portfolio, "date": options.date} if table.name == "holdings" else {}
    return {column: value for column, value in given.items() if value}


def missing_columns(table: Table, match: Match, options: Options) -> list[str]:
    present = {*match.found, *supplied_by_options(table, options), *(["security_id"] if match.stand_ins else [])}
    missing = [column for column in dict.fromkeys([*table.required, *options.columns]) if column not in present]
    if table.name == "holdings" and not present & {"market_value", "weight"}:
        missing.append("market_value")
    return missing


def refuse_missing(table: Table, match: Match, options: Options, name: str, remedy: str | None = None) -> NoReturn:
    missing = missing_columns(table, match, options)
    flags = {"portfolio_id": "--portfolio ID", "date": "--date 2024-12-31"}
    if remedy is None and table.name == "holdings" and set(missing) <= set(flags):
        remedy = f"Add {' and '.join(flags[column] for column in missing)}."
    elif remedy is None and (column := next((c for c in missing if c in options.columns), None)):
        remedy = (
            f"fundsql.toml maps {column}: {unknown('header', options.columns[column], filter(None, match.headers))}"
        )
    elif remedy is None:
        others = [match.headers[position] for position in match.others]
        guess = next(filter(None, (nearest(word, others) for word in table[missing[0]].spellings)), "Your header")
        remedy = f'Rename the column, or map it in fundsql.toml: columns = {{ {missing[0]} = "{guess}" }}.'
        for other in (TABLES["returns"], TABLES["prices"]):
            if table.value in missing and other.value in match_headers(other, match.headers, Options(), name).found:
                remedy = f"It has {other.name}: give it as {other.name}=FILE."
    shown = ", ".join(header[:30] for header in match.headers[:12] if header)
    raise MissingColumnsError(
        f"{name} is read as {table.name}, but has no column {' or '.join(missing)} (it has {shown}). {remedy}"
    )
