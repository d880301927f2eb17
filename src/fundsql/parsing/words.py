"""Looks text up in words.toml."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

# In brackets, these change what a header means: Return (YTD) is not a periodic return.
_QUALIFIER = re.compile(r"\b(ytd|log|bps?|excess|cumul\w*|annual\w*|\d ?[my]\w*)\b", re.IGNORECASE)
_LETTERS = str.maketrans({"ø": "o", "æ": "ae", "ł": "l", "%": " pct "})


@cache
def _words() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


@lru_cache(maxsize=8192)
def plain(text: str) -> str:
    """Its words in lower case, without accents or punctuation."""
    letters = unicodedata.normalize("NFKD", text.casefold().translate(_LETTERS))
    words = re.findall(r"[^\W_]+", "".join(letter for letter in letters if not unicodedata.combining(letter)))
    return " ".join("pct" if word in ("percent", "percentage") else word for word in words)


def _split(listed: str) -> tuple[str, ...]:
    return tuple(map(plain, listed.split(",")))


@cache
def phrases(key: str) -> tuple[str, ...]:
    section, _, name = key.rpartition(".")
    return _split((_words()[section] if section else _words())[name])


def month_names() -> list[tuple[str, ...]]:
    return [_split(names) for names in _words()["months"]]


@cache
def _any_phrase(key: str) -> re.Pattern[str]:
    return re.compile(f" (?:{'|'.join(phrases(key))}) ")


def mentions(text: str, key: str) -> bool:
    return bool(_any_phrase(key).search(f" {plain(text)} "))


@lru_cache(maxsize=8192)
def mentioned(text: str, section: str) -> str | None:
    """The entry of the longest phrase in the text, and of two as long, the earlier."""
    words = f" {plain(text)} "
    found = [
        (-phrase.count(" "), words.index(f" {phrase} "), name)
        for name in _words()[section]
        for phrase in phrases(f"{section}.{name}")
        if f" {phrase} " in words
    ]
    return min(found)[2] if found else None


def is_currency(code: str) -> bool:
    """A common code in capitals, or pence or cents as exchanges write them."""
    return (code.isupper() or code in ("GBp", "GBx", "ZAc")) and code.lower() in phrases("currencies")


def _core(words: str) -> str:
    return "".join(word for word in words.split() if word not in (*phrases("fillers"), *phrases("currencies")))


@cache
def _meanings(section: str) -> dict[str, tuple[str, int]]:
    """By each phrase whole, and failing that by its core."""
    listed = [(name, *ranked) for name in _words()[section] for ranked in enumerate(phrases(f"{section}.{name}"))][::-1]
    cores = {_core(phrase): (name, rank) for name, rank, phrase in listed if _core(phrase)}
    return cores | {phrase.replace(" ", ""): (name, rank) for name, rank, phrase in listed}


@lru_cache(maxsize=8192)
def meaning(header: str, section: str) -> tuple[str, int]:
    """A header's meaning, and the rank of the phrase that matched. A fund name such as High Yield has none."""
    outside, *inside = re.split(r"[(\[]", header)
    if section == "series" and _QUALIFIER.search(" ".join(inside)):
        return "", 0
    whole = (plain(header), plain(outside))
    spellings = (s for w in whole for s in (w.replace(" ", ""), _core(w), _core(w.replace("pct", ""))))
    return next((_meanings(section)[spelling] for spelling in spellings if spelling in _meanings(section)), ("", 0))
