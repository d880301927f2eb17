"""Finds the fund or portfolio that a user means by its id, its ticker or a part of its name."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import product

from fundsql.contract.columns import fold
from fundsql.contract.errors import UsageError, nearest
from fundsql.results.accounts import account_of
from fundsql.results.prose import counted
from fundsql.results.store import Store

_MOST_LISTED = 10
# A shorter piece of text is inside too many names by chance.
_SHORTEST_PART = 4


def meant(store: Store, typed: Sequence[str]) -> list[str]:
    """The id that each text stands for. Text that matches nothing is returned unchanged, for the caller to refuse."""
    ids = store.identified(typed)
    funds = {fund["fund_id"] for fund in store.look_up("fund_list", fund_id=ids)} if ids else set()
    unknown = {id_ for id_ in ids if id_ not in funds and not _is_other_id(store, id_)}
    names = _every_name(store) if unknown else {}
    return [_found(store, id_, names) if id_ in unknown else id_ for id_ in ids]


def names_of(store: Store, ids: Iterable[str]) -> dict[str, str]:
    """The names of those funds and indexes that have one."""
    wanted = set(ids)
    names = {fund["fund_id"]: fund["name"] for fund in store.look_up("fund_list", fund_id=wanted)}
    if (others := sorted(wanted - names.keys())) and store.publishes("trailing_returns"):
        names |= {row["id"]: row["name"] for row in store.records("trailing_returns", id=others, period="1m")}
    return {id_: name for id_, name in names.items() if name and name != id_}


def _every_name(store: Store) -> dict[str, str]:
    """A portfolio that has share classes is found through them."""
    funds = store.ask("fund_list")
    alone = set(store.portfolio_ids()) - {fund["portfolio_id"] for fund in funds}
    return {id_: id_ for id_ in alone} | {fund["fund_id"]: fund["name"] for fund in funds}


def _is_other_id(store: Store, text: str) -> bool:
    return (
        bool(store.records("monthly_returns", id=text))
        or text in store.portfolio_ids()
        or bool(account_of(store, text))
    )


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.casefold())


def _shared_words(text: str, name: str) -> int:
    """How many of the typed words start a word of the name. A number must be whole: 2030 is not 20300."""
    words = _words(name)
    return sum(any(own == word if word.isdigit() else own.startswith(word) for own in words) for word in _words(text))


def _is_whole_name(text: str, name: str) -> bool:
    return fold(text) == fold(name)


def _has_every_word(text: str, name: str) -> bool:
    return _shared_words(text, name) == len(_words(text))


def _is_inside(text: str, name: str) -> bool:
    """For a name that is spaced in another way, or written without spaces."""
    part = fold(text)
    return (len(part) >= _SHORTEST_PART or not part.isascii()) and not re.search(r"\d", part) and part in fold(name)


_TESTS: tuple[Callable[[str, str], bool], ...] = (str.__eq__, _is_whole_name, _has_every_word, _is_inside)


def _found(store: Store, text: str, names: Mapping[str, str]) -> str:
    if len(same_id := [id_ for id_ in names if id_.casefold() == text.casefold()]) == 1:
        return same_id[0]
    named = {id_: name for id_, name in names.items() if name != id_ and fold(text)}
    # An id of several words is a name too. A part of any other id is more likely a mistake.
    worded = {id_: id_ for id_ in names if " " in id_ and fold(text)}
    for pool, fits in product((named, worded), _TESTS):
        fitting = [id_ for id_, name in pool.items() if fits(text, name)]
        if len(fitting) == 1:
            return fitting[0]
        if fitting:
            problem = f"'{text}' matches {counted(len(fitting), 'fund')}. Give more of the name, or one of these ids:"
            raise _listing(store, problem, sorted(fitting, key=lambda id_: (len(pool[id_]), id_)), pool)
    if not nearest(text, names) and (alike := _nearest_names(text, named)):
        raise _listing(store, f"No fund has the id or the name '{text}'. These are the nearest:", alike, named)
    return text


def _nearest_names(text: str, named: Mapping[str, str]) -> list[str]:
    """Those with the most of the typed words, once each word's spelling has been corrected."""
    vocabulary = {word for name in named.values() for word in _words(name)}
    corrected = " ".join(word if word in vocabulary else nearest(word, vocabulary) or word for word in _words(text))
    shared = {id_: count for id_, name in named.items() if (count := _shared_words(corrected, name))}
    return sorted(shared, key=lambda id_: (-shared[id_], len(named[id_]), id_))[: _MOST_LISTED // 2]


def _listing(store: Store, problem: str, ids: Sequence[str], names: Mapping[str, str]) -> UsageError:
    """The share classes of a fund may have one name, and only their tickers tell them apart."""
    listed = ids[:_MOST_LISTED]
    tickers = {id_: f" ({ticker})" for id_, ticker in store.tickers_of(listed).items() if ticker != id_.upper()}
    lines = ["  " + "  ".join(dict.fromkeys([id_, names[id_]])) + tickers.get(id_, "") for id_ in listed]
    more = [f"  and {len(ids) - _MOST_LISTED:,} more"] if len(ids) > _MOST_LISTED else []
    return UsageError("\n".join([problem, *lines, *more]))
