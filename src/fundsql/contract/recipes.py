"""A recipe says how to read one table of a file. Each key is declared here once, with its parser and its meaning."""

from __future__ import annotations

import re
import zoneinfo
from collections.abc import Mapping
from copy import deepcopy
from dataclasses import dataclass, field, fields, replace
from typing import Any

from fundsql.contract import parsers
from fundsql.contract.columns import Table
from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.parsers import Parser, one_of
from fundsql.contract.settings import SETTINGS
from fundsql.contract.tables import TABLES

LAYOUTS = ("long", "dates_down", "dates_across", "years_by_months", "one_series")
PAIR = re.compile(r"([A-Z]{3}) per (?:(10{0,6}) )?([A-Z]{3})", re.IGNORECASE)
DATE_PLACES = ("title", "sheet_name", "file_name", "download_time")
_UNIT = one_of("auto", "fraction", "percent", "basis_points")
_ROW = parsers.whole(0, 2**31 - 1)


def known_table(name: Any) -> str:
    table = str(name).strip().lower()
    if table not in TABLES:
        raise UsageError(unknown("input table", str(name), TABLES))
    return table


def _parse_key(key: str, value: Any, parse: Parser) -> Any:
    try:
        return parse(value)
    except ValueError as problem:
        raise UsageError(f"{key} cannot be '{value}': {str(problem).removesuffix('.')}.".replace("?.", "?")) from None
    except UsageError as problem:
        raise UsageError(f"{key}.{problem}" if isinstance(value, Mapping) else str(problem)) from None


def _each(parse: Parser) -> Parser:
    return lambda value: [parse(item) for item in (value if isinstance(value, list | tuple) else [value])]


def _by_name(parse: Parser) -> Parser:
    def parse_table(value: Any) -> dict[str, Any]:
        if not isinstance(value, Mapping):
            raise ValueError('it must be a table, such as { name = "..." }')
        return {name: _parse_key(name, item, parse) for name, item in value.items()}

    return parse_table


def _rows(value: Any) -> list[int]:
    return sorted(set(_each(_ROW)(value)) - {0})


def _text_or_blank(value: Any) -> str:
    return "" if value == "" else parsers.text(value)


def _switch(value: Any) -> bool:
    if not isinstance(value, bool):
        raise ValueError("write true or false, without quotes")
    return value


def _date_order(value: Any) -> str:
    return str(value) if "%" in str(value) else str(one_of("auto", "day_first", "month_first", "year_first")(value))


def _delimiter(value: Any) -> str:
    mark = {"tab": "\t", "space": " "}.get(str(value), str(value))
    if len(mark) != 1 or mark in '"\r\n':
        raise ValueError("write one character, tab or space")
    return mark


def _base(value: Any) -> str:
    return word if (word := parsers.text(value).lower()) in ("first", "last") else parsers.currency(value)


def _pair(value: Any) -> str:
    if not (found := PAIR.fullmatch(" ".join(parsers.text(value).split()))):
        raise ValueError("write it as USD per EUR, or as CHF per 100 JPY")
    return " ".join(filter(None, [parsers.currency(found[1]), "per", found[2], parsers.currency(found[3])]))


def _zone(value: Any) -> str:
    try:
        return zoneinfo.ZoneInfo(parsers.text(value)).key
    except (LookupError, ValueError, OSError):
        raise ValueError("name a zone such as Europe/Paris") from None


def _key(parse: Parser, meaning: str) -> Any:
    return field(default=None, metadata={"parse": parse, "meaning": meaning})


def _keys(kind: type, parse: Parser, meaning: str) -> Any:
    return field(default_factory=kind, metadata={"parse": parse, "meaning": meaning})


def _setting(name: str, meaning: str) -> Any:
    return _key(SETTINGS[f"input.{name}"].parse, meaning)


@dataclass
class Recipe:
    """A key that is None or empty has not been set yet."""

    skip: bool | None = _key(_switch, "`true` leaves the file or sheet out")
    table: str | None = _key(known_table, "The input table")
    publisher: str | None = _key(
        parsers.text, "The publisher of a known download, whose built-in recipe supplies the other keys; or `none`"
    )
    layout: str | None = _key(one_of(*LAYOUTS), ", ".join(f"`{layout}`" for layout in LAYOUTS))
    header: list[int] | None = _key(_rows, "The header's row number, a list of row numbers, or 0 for no header")
    first_row: int | None = _key(_ROW, "The first row of data, if it is not directly below the header")
    last_row: int | None = _key(_ROW, "The last row of data in this particular file")
    ends_at: str | None = _key(
        parsers.text,
        "How to find the end of the data in any version of the file: `last_line` for the last row that looks like "
        "data, "
        "or the opening words of the first row after the data",
    )
    skip_rows: list[int] = _keys(list, _rows, "Data rows to leave out")
    columns: dict[str, str] = _keys(dict, _by_name(parsers.text), "Maps each fundsql column to the header in your file")
    ignore: list[str] = _keys(list, _each(parsers.text), "Columns to leave out")
    figure: str | None = _key(
        one_of("weight", "market_value"), "What the cells of a wide holdings table contain. Default: `weight`"
    )
    id: str | None = _key(parsers.text, "The id of a file that holds one series or one account")
    portfolio: str | None = _setting("portfolio", "The portfolio id for a holdings file")
    date: str | None = _setting("date", "The holdings date for a holdings file")
    date_from: str | None = _key(
        one_of(*DATE_PLACES),
        "Where to find the holdings date in each version of the file: " + ", ".join(f"`{p}`" for p in DATE_PLACES),
    )
    date_given_for: str | None = _key(
        parsers.text,
        "Identifies the file that you gave `date` for. "
        "`--save` writes it, so that reusing the date on another download gives a warning",
    )
    year: int | None = _key(
        parsers.whole(1801, 2198), "The year that the file covers, if it is a grid of days by months"
    )
    fiscal: str | None = _key(
        one_of("starting", "ending"),
        "For a grid whose months do not begin with January: whether each row is labeled with the `starting` or the "
        "`ending` year",
    )
    unit: str | None = _key(_UNIT, "`percent`, `fraction` or `basis_points`, for figures with no % sign")
    units: dict[str, str] = _keys(dict, _by_name(_UNIT), "The unit of individual columns, by fundsql column name")
    dates: str | None = _key(_date_order, "`day_first`, `month_first`, `year_first`, or a pattern such as `%d%m%Y`")
    decimal: str | None = _setting("decimal", "The decimal mark: `point` or `comma`")
    missing: list[str] = _keys(
        list, _each(parsers.text), 'Cell values that mean missing data, such as `["R", "-99.99"]`'
    )
    values: dict[str, dict[str, str]] = _keys(
        dict,
        _by_name(_by_name(_text_or_blank)),
        'Translates the values in a column, by fundsql column name: `{ asset_class = { Azionario = "stock" } }`. '
        '`""` means missing',
    )
    sections: list[str] = _keys(
        list,
        _each(_text_or_blank),
        "The column to fill from section headings (rows with one cell). "
        'For nested headings give a list, in which `""` skips a level',
    )
    fill: list[str] = _keys(
        list, _each(parsers.text), "The fundsql columns in which a blank cell repeats the value above it"
    )
    totals: bool | None = _key(_switch, "`false` reads rows that look like totals as ordinary data")
    sums: dict[str, list[str]] = _keys(
        dict, _by_name(_each(parsers.text)), 'Series to add, each the sum of others: `{ Mkt = ["Mkt-RF", "RF"] }`'
    )
    classify: str | None = _key(
        parsers.text,
        "`names` infers each holding's asset class from its name; `quantities` also calculates its value from its "
        "quantity and price; `none` turns both off",
    )
    cash: str | None = _key(
        parsers.text, "The label of a row above the holdings that gives the cash balance, which is added as a holding"
    )
    basis: str | None = _key(
        one_of("total", "price", "excess"),
        "The type of return: `total`; `price`, which excludes distributions; or `excess`, to which the run's "
        "risk-free rate is added back",
    )
    currency: str | None = _key(parsers.currency_unit, "The currency of the file's figures; `GBX` or `GBp` for pence")
    pairs: dict[str, str] = _keys(
        dict, _by_name(_pair), 'What each column of exchange rates quotes: `{ Close = "USD per EUR" }`'
    )
    base: str | None = _key(
        _base,
        "The base currency of exchange rates: a code, or `first` or `last` for its position in a pair such as `EURUSD`",
    )
    quoted_in: str | None = _key(
        parsers.currency, "The quote currency of exchange rates, if each series has a different base currency"
    )
    averaged: bool | None = _key(_switch, "`true` if exchange rates are monthly averages")
    timezone: str | None = _key(_zone, "The time zone used to turn a timestamp with a UTC offset into a date")
    encoding: str | None = _setting("encoding", "The encoding of a text file that is not Unicode")
    delimiter: str | None = _key(
        _delimiter, "The column separator: one character, `tab`, or `space` for any run of blanks"
    )

    @property
    def target(self) -> Table:
        return TABLES[self.table or ""]

    def copy(self, **changes: Any) -> Recipe:
        return replace(deepcopy(self), **changes)

    def offer(self, **keys: Any) -> None:
        """Sets only what is still unset, so the first value offered for each key and each column wins."""
        for key, value in keys.items():
            said = getattr(self, key)
            if isinstance(said, dict):
                for name, item in value.items():
                    said[name] = item | said.get(name, {}) if isinstance(item, dict) else said.get(name, item)
            elif key in ("ignore", "skip_rows", "fill"):
                said += [item for item in value if item not in said]
            elif (said in (None, "auto") or (said == [] and key != "header")) and value not in (None, "auto"):
                setattr(self, key, value)

    def unit_of(self, column: str) -> str | None:
        unit = self.units.get(column, self.unit)
        return None if unit == "auto" else unit

    def as_keys(self) -> dict[str, Any]:
        """The keys that are set, in the form that fundsql.toml uses."""
        said = {key: value for key, value in vars(self).items() if value not in (None, [], {}) or key == "header"}
        if self.header in (None, [0]):
            # Parquet and DataFrames name their columns outside their rows.
            del said["header"]
        for key in ("header", "sections"):
            if key in said and len(said[key]) == 1:
                said[key] = said[key][0]
        return said | ({"header": 0} if self.header == [] else {})


KEYS = {key.name: key.metadata for key in fields(Recipe)}


def parse_keys(given: Mapping[str, Any]) -> dict[str, Any]:
    keys = {}
    for key, value in given.items():
        if key not in KEYS:
            advice = ' A file name needs quotes: [files."a.csv"].' if isinstance(value, dict) else ""
            raise UsageError(unknown("file option", key, KEYS) + advice)
        keys[key] = _parse_key(key, value, KEYS[key]["parse"])
    return keys
