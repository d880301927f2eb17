"""The mixes table, and a mix as it is typed: CLIENT=VTI:60%,BND:40%."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, NamedTuple

from fundsql.contract.columns import Column, Table, date_column

MIXES = Table(
    "mixes",
    "Portfolios of funds with target weights, such as a client's portfolio or a blended benchmark. "
    "A mix's name and fee go in the portfolios table.",
    (
        Column("mix_id", "text", "The mix", True, "mix portfolio_id portfolio client model account"),
        Column(
            "id",
            "text",
            "A part of the mix: a fund, an index, a security, another mix, or CASH",
            True,
            "fund_id ticker symbol isin security_id part fund holding",
        ),
        Column(
            "weight",
            "fraction",
            "The part's weight in the mix; negative if borrowed or short",
            True,
            "target_weight target_allocation allocation target share percent amount market_value value",
        ),
        date_column("The weights apply from the month after this date. Default: all months", False, "effective_date"),
        Column(
            "value_currency",
            "text",
            "The currency of the weight column, if mixes.amounts says that it holds money amounts",
            synonyms="currency ccy",
        ),
    ),
)

_FORM = "write it as CLIENT=VTI:60%,BND:40%"
# An id may contain colons, dots and spaces, so the weight is the first number followed by a separator or the end.
_PART = re.compile(
    r"""
    (?: (?P<quoted>"(?:[^"\\]|\\.)+") | (?P<id>[^,;\n]+?) )
    (?: \s*[:=]\s* | \s+(?=[-+]?[\d.,]+\s*%) )
    (?P<number> [-+]? (?:\d+(?:[.,]\d+)? | \.\d+) (?:e-\d+)? )
    (?P<percent> \s*% )?
    (?: \s*(?:[,;+]|$)\s* | \s+ )
    """,
    re.VERBOSE | re.IGNORECASE,
)


class Part(NamedTuple):
    mix_id: str
    id: str
    weight: float
    has_percent_sign: bool


def parts_of(typed: str) -> list[Part]:
    plain = unicodedata.normalize("NFC", typed).translate({0x2212: "-", 0x2013: "-", 0xA0: " ", 0x202F: " "})
    mix_id, _, rest = (piece.strip() for piece in plain.partition("="))
    if not mix_id or not rest or re.search(r":\s*[\d.,]+%", mix_id):
        raise ValueError(f"a mix needs a name and its parts; {_FORM}")
    parts = []
    while rest:
        found = _PART.match(rest)
        if not found:
            raise ValueError(f"'{rest}' does not start with an id and its weight; {_FORM}")
        id_ = json.loads(found["quoted"]) if found["quoted"] else found["id"].strip()
        if not found["percent"] and re.fullmatch(r"[-+]?[1-9]\d*,\d{3}", found["number"]):
            raise ValueError(f"the comma in {found['number']} could mark thousands or decimals; leave it out")
        weight = Decimal(found["number"].replace(",", ".")) / (100 if found["percent"] else 1)
        if abs(weight) > 10**15:
            raise ValueError(f"{found['number']} is too large for a weight")
        parts.append(Part(mix_id, id_, float(weight), bool(found["percent"])))
        rest = rest[found.end() :]
    return parts


def typed_mixes(value: Any) -> list[str]:
    """One mix as text, a list of them, or a mapping of each name to its parts: as text, or as ids with weights."""
    if isinstance(value, Mapping):
        value = [f"{name}={_as_typed(parts)}" for name, parts in value.items()]
    items = list(value) if isinstance(value, list | tuple) else [value] if value != "" else []
    if not all(isinstance(item, str) and "\0" not in item for item in items):
        raise ValueError(f"{_FORM}, in quotes")
    mixes = list(dict.fromkeys(item.strip() for item in items))
    names = [parts_of(mix)[0].mix_id for mix in mixes]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"{repeated[0]} is given twice; list all its parts in one")
    return mixes


def _as_typed(parts: Any) -> str:
    if not hasattr(parts, "items"):
        return str(parts)
    if nested := [id_ for id_, weight in parts.items() if isinstance(weight, Mapping)]:
        raise ValueError(f"put an id with a dot in quotes, as the one that starts with {nested[0]}")
    return ",".join(f"{json.dumps(str(id_), ensure_ascii=False)}:{weight}" for id_, weight in parts.items())
