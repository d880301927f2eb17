"""What each column of a list of holdings is, by its words in any known language and by how its figures add up."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace
from typing import NoReturn

from fundsql.contract.columns import fold
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.downloads import names
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.body import Body, bare, says_percent
from fundsql.inputs.proposing.headers import SUPPLIED, Match, refuse_missing
from fundsql.inputs.proposing.stray_rows import present
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import figures, has_percent_sign, is_rounded

HOLDINGS = TABLES["holdings"]
SIZES = ("market_value", "weight")


def _is_percent(body: Body, position: int) -> bool:
    return says_percent(body.labels[position]) or any(map(has_percent_sign, body.column(position, 20)))


def _texts(body: Body, position: int, most: int | None = None) -> list[str]:
    return [text_of(cell) for cell in present(body.column(position, most))]


def drop_misfits(body: Body, match: Match) -> None:
    """A download's Fund may head weights, and its Instrument names."""
    found, given = match.found, body.recipe.columns
    if (
        "portfolio_id" in found
        and "portfolio_id" not in given
        and any(map(has_percent_sign, body.column(found["portfolio_id"], 9)))
    ):
        del found["portfolio_id"]
    kinds = _texts(body, found["instrument"], 9) if "instrument" in found and "instrument" not in given else []
    if (
        match.missing(SUPPLIED)
        and kinds
        and not any(fold(kind) in HOLDINGS["instrument"].choice_by_spelling for kind in kinds)
    ):
        del found["instrument"]


def add_by_words(body: Body, match: Match, only: tuple[str, ...] = ()) -> None:
    meanings = [(words.meaning(match.headers[position], "holdings"), position) for position in match.others]
    for (name, _), position in sorted(meanings, key=lambda pair: pair[0][1]):
        if name in (only or HOLDINGS.names) and name not in (*match.found, "asset_class"):
            column = HOLDINGS[name]
            is_typed = name in ("ticker", "maturity_date") or body.holds_figures(position) == (
                column.sql_type == "double"
            )
            if is_typed and (column.takes_percent_sign or not _is_percent(body, position)):
                match.found[name] = position


def add_by_values(lines: Body, match: Match, numeric: list[int], *, is_download: bool) -> None:
    found, decimal = match.found, lines.recipe.decimal
    free = [position for position in range(lines.width) if position not in (*found.values(), *lines.ignored())]
    if "weight" not in found:
        columns = {p: figures(lines.column(p), decimal) for p in free if p in numeric}
        if "market_value" in found:
            # These need not be whole. If they are not, the list is partial.
            values = figures(lines.column(found["market_value"]), decimal)
            weights = [
                p for p, own in columns.items() if _is_percent(lines, p) and evidence.in_fixed_ratio(values, own)
            ]
        else:
            weights = [position for position, own in columns.items() if len(own) > 1 and evidence.whole(own)]
        if len(weights) == 1:
            found["weight"] = weights[0]
    if is_download:
        _add_names(
            lines, match, [position for position in free if position not in numeric or lines.labels[position] == ""]
        )
    if missing := match.missing(SUPPLIED):
        _refuse(lines, match, missing, numeric)


def _add_names(lines: Body, match: Match, free: list[int]) -> None:
    found = match.found
    for name, has_check_digit in (("isin", evidence.is_isin), ("cusip", evidence.is_cusip)):
        for position in free:
            codes = _texts(lines, position, 50)
            if (
                name not in found
                and position not in found.values()
                and sum(map(has_check_digit, codes)) > 0.7 * len(codes)
            ):
                found[name] = position
    distinct = [
        p
        for p in free
        if p not in found.values() and not lines.holds_figures(p) and len(set(_texts(lines, p))) > 0.7 * len(lines.rows)
    ]
    if distinct and "name" not in found:
        longest = max(distinct, key=lambda position: sum(map(len, _texts(lines, position, 50))))
        if not match.stand_ins or any(" " in text for text in _texts(lines, longest, 50)):
            found["name"] = longest


def _refuse(body: Body, match: Match, missing: list[str], numeric: list[int]) -> NoReturn:
    free = [position for position in numeric if position not in match.found.values()]
    ways = [{"columns": {"weight" if _is_percent(body, p) else "market_value": body.name(p)}} for p in free[:6]]
    remedy = (
        f"Say which column has the size of each line. {advise(*ways)}" if missing == ["market_value"] and ways else ""
    )
    named = replace(match, headers=[body.name(position) for position in range(body.width)])
    refuse_missing(named, body.grid.name, missing, [p for p in range(body.width) if p not in numeric], remedy)


def set_aside(lines: Body, match: Match, recipe: Recipe, numeric: list[int] | None) -> None:
    """Other columns become breakdowns, which the `numeric` columns of a download would be poor ones."""
    found, labels = match.found, lines.labels
    aside = [] if numeric is None else [p for p in match.others if p in numeric or labels.count(labels[p]) > 1]
    if "market_value" in found and "market_value" not in recipe.columns:
        own = found["market_value"] = _in_one_currency(lines, match)
        # The same values in another currency give the same weights.
        twins = [position for position in match.others if bare(labels[position]) == bare(labels[own])]
        aside += [p for p in twins if evidence.in_fixed_ratio(figures(lines.column(p)), figures(lines.column(own)))]
        if "weight" in found and any(map(is_rounded, lines.column(own))):
            # $1.2B is too rough to give weights, where the weights are given.
            aside.append(found.pop("market_value"))
    recipe.offer(ignore=list(map(lines.name, dict.fromkeys(aside))))
    match.headers = ["" if position in aside else header for position, header in enumerate(match.headers)]


def _in_one_currency(lines: Body, match: Match) -> int:
    """Beside values in each line's own currency, a list may have them in the fund's."""
    own, labels = match.found["market_value"], lines.labels
    others = [
        p for p in match.others if words.meaning(labels[p], "holdings")[0] == "market_value" and lines.holds_figures(p)
    ]
    if "weight" in match.found:
        weights = figures(lines.column(match.found["weight"]))
        fitting = [p for p in (own, *others) if evidence.in_fixed_ratio(figures(lines.column(p)), weights)]
    else:
        fitting = [
            p for p in (own, *others) if {"base", *words.phrases("currencies")} & set(words.plain(labels[p]).split())
        ]
    return next(iter(fitting), own)


def _class_of(word: str) -> str | None:
    """Blank for a derivative or a fund, whose class is that of what it holds."""
    named = words.mentioned(word, "asset_classes")
    is_open = (
        named == "unknown"
        or words.mentioned(word, "instruments")
        or (named == "stock" and re.search(r"(?i)\betfs?\b", word))
    )
    return "" if is_open else named


def offer_classes(body: Body, match: Match, headings: dict[int, str], *, is_download: bool) -> None:
    """From a column, else from the headings, else in a download from the names."""
    recipe, found = body.recipe, match.found
    if "asset_class" not in found and (position := _class_column(body, match)) is not None:
        found["asset_class"] = position
        _offer_meanings(recipe, "asset_class", {kind: _class_of(kind) or "" for kind in _texts(body, position)})
    if "asset_class" in found:
        own = [
            kind
            for kind in set(_texts(body, found["asset_class"]))
            if fold(kind) not in HOLDINGS["asset_class"].choice_by_spelling
        ]
        _offer_meanings(recipe, "asset_class", {kind: _class_of(kind) for kind in sorted(own)})
        if "instrument" not in found:
            _offer_meanings(recipe, "instrument", {kind: words.mentioned(kind, "instruments") for kind in sorted(own)})
    elif any(map(_class_of, headings.values())) or any(_is_class_title(cells) for _, cells in body.above[-1:]):
        recipe.offer(sections=["asset_class"], classify="names")
    elif is_download and "name" in found:
        has_terms = any(_texts(body, found[name]) for name in ("coupon", "maturity_date") if name in found)
        if has_terms or any(map(names.security_class, _texts(body, found["name"]))):
            recipe.offer(classify="names")
    elif "name" not in found and _has_cash_line(body, found):
        recipe.offer(classify="names")


def _has_cash_line(body: Body, found: dict[str, int]) -> bool:
    """CASH is a ticker too, but a stock has a number of shares."""
    if not {"ticker", "shares"} <= set(found):
        return False
    lines = zip(body.column(found["ticker"]), body.column(found["shares"]), strict=True)
    return any(not present([shares]) and names.is_cash(text_of(ticker)) for ticker, shares in lines)


def _class_column(body: Body, match: Match) -> int | None:
    """One whose few words are nearly all asset classes. A broker's Type is that of the account: Cash or Margin."""
    headed = [p for p in match.others if words.meaning(match.headers[p], "holdings")[0] == "asset_class"]
    for position in (*headed, *match.others[:60]):
        kinds = Counter(_texts(body, position, 2000))
        is_few = position in headed or 1 < len(kinds) <= min(12, kinds.total() / 3)
        classes = {kind: _class_of(kind) for kind in kinds} if is_few else {}
        known = sum(kinds[kind] for kind, meant in classes.items() if meant is not None)
        if (
            set(classes.values()) - {"cash", "other", "", None}
            and known >= (0.8 if position in headed else 0.95) * kinds.total()
        ):
            return position
    return None


def _is_class_title(cells: list[Cell]) -> bool:
    title = words.plain(" ".join(map(text_of, present(cells))))
    return bool(named := words.mentioned(title, "asset_classes")) and title in words.phrases(f"asset_classes.{named}")


def _offer_meanings(recipe: Recipe, column: str, meanings: dict[str, str | None]) -> None:
    stated = {fold(word) for word in recipe.values.get(column, ())}
    if known := {word: meant for word, meant in meanings.items() if meant is not None and fold(word) not in stated}:
        recipe.offer(values={column: known})
