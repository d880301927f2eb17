"""What the name of an exchange rate says of its two currencies and its direction, by the notations in pairs.toml."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from fundsql.contract.recipes import PAIR, Recipe
from fundsql.parsing import words

# EURUSD, EUR/USD or EUR to USD. People write each of them for both directions.
_TWO_CODES = re.compile(r"([A-Z]{3})(?:[-/_. ]*|[ _]TO[ _])([A-Z]{3})(?: CURNCY)?")
# SEK, 100 SEK or SEK(100).
_ONE_CODE = re.compile(r"(?:(10{0,6}) ?)?([A-Z]{3})(?: ?\((10{0,6})\))?")


@dataclass(frozen=True)
class Pair:
    currency: str
    base: str
    units: str | None = None
    is_averaged: bool = False

    def __str__(self) -> str:
        return " ".join(filter(None, [self.currency, "per", self.units, self.base]))


@dataclass(frozen=True)
class _Notation:
    name: str
    currency: str = ""
    base: str = ""
    codes: dict[str, str] = field(default_factory=dict)
    header: str = "(?s:.*)"
    optional: bool = False

    def read(self, name: str, header: str) -> Pair | None:
        if not (found := re.fullmatch(self.name, name)) or not (shared := re.fullmatch(self.header, header)):
            return None
        parts = found.groupdict() | shared.groupdict()
        currency, base = (
            getattr(self, side) if (code := parts.get(side)) is None else self.codes.get(code) if self.codes else code
            for side in ("currency", "base")
        )
        is_averaged = parts.get("averaged") is not None
        return Pair(currency, base, parts.get("units"), is_averaged) if currency and base else None


@cache
def _notations() -> list[_Notation]:
    listed = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    return [
        _Notation(**entry | {"codes": listed["codes"].get(entry.get("codes"), {})}) for entry in listed["notations"]
    ]


def published(name: str, header: str = "", *, is_asked: bool = True) -> Pair | None:
    """Unless a file `is_asked` for as exchange rates, only the names that can be nothing else count."""
    pairs = (
        notation.read(name.upper(), header.upper()) for notation in _notations() if is_asked or not notation.optional
    )
    return next(filter(None, pairs), None)


def pair_of(name: str, recipe: Recipe, header: str = "") -> Pair | None:
    """The pair from the recipe's entry for this name, or else from its base or quoted_in, or a publisher's notation."""
    if said := PAIR.fullmatch(recipe.pairs.get(name, "")):
        return Pair(said[1], said[3], said[2])
    return _by_keys(name.upper(), recipe) or published(name, header)


def _by_keys(name: str, recipe: Recipe) -> Pair | None:
    if recipe.base in ("first", "last"):
        found = _TWO_CODES.fullmatch(name)
        if not found or not any(map(words.is_currency, found.groups())):
            return None
        return Pair(found[2], found[1]) if recipe.base == "first" else Pair(found[1], found[2])
    if not (found := _ONE_CODE.fullmatch(name)):
        return None
    code, units = found[2], found[1] or found[3]
    # A currency that comes with a number of units is the base.
    if recipe.base and not units:
        return Pair(code, recipe.base)
    return Pair(recipe.quoted_in, code, units) if recipe.quoted_in else None


def currency_in(name: str) -> str | None:
    """The common currency whose code is the whole name, perhaps with a number of units."""
    found = _ONE_CODE.fullmatch(name.upper())
    return found[2] if found and words.is_currency(found[2]) else None


def readings_of(name: str, beside: Collection[str] = ()) -> list[dict[str, Any]]:
    """The keys that would settle a name which gives currencies but no direction. No currency is quoted in itself."""
    if currency_in(name):
        quoted = {own: code for own in (name, *beside) if (code := currency_in(own))}
        other = next((code for code in ("EUR", "USD", "GBP", "JPY", "CHF") if code not in quoted.values()), "XXX")
        readings: list[dict[str, Any]] = [{"base": other}, {"quoted_in": other}]
        return [keys for keys in readings if all(pair_of(own, Recipe(**keys)) for own in quoted)]
    is_pair = pair_of(name, Recipe(base="first"))
    return [{"base": "first"}, {"base": "last"}] if is_pair else []
