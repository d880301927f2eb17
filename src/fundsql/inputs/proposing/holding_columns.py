"""What each column of a list of holdings is, by its words in any known language and by how its figures add up."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import replace

from fundsql.contract.attributes import ASSET_CLASSES
from fundsql.contract.columns import fold
from fundsql.contract.holding_words import is_class_name, meanings_in_label, meanings_in_name, mentions_a_class
from fundsql.contract.recipe_text import Said
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import present
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.body import Body, bare, says_percent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.extent import is_one_day, is_plain_day
from fundsql.inputs.proposing.headers import SUPPLIED, Match, refuse_missing
from fundsql.inputs.proposing.listing import is_named_as_cash, is_own_form
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing import words
from fundsql.parsing.cells import text_of
from fundsql.parsing.numbers import currency_signs, figures, has_percent_sign, is_rounded

HOLDINGS = TABLES["holdings"]
SIZES = ("market_value", "weight")
# A footnote's mark, alone or beside a zero, stands for a size too small to show. But #### means that the column was too
# narrow.
_MARK = re.compile(r"[*^~#@$†‡]{1,3}( ?0[.,]0+ ?%)?|0[.,]0+ ?%? ?[*^~#@$†‡]{1,3}")


def _is_percent(body: Body, position: int) -> bool:
    return says_percent(body.labels[position]) or any(map(has_percent_sign, body.column(position, 20)))


def _texts(body: Body, position: int, most: int | None = None) -> list[str]:
    return [text_of(cell) for cell in present(body.column(position, most))]


def drop_misfits(body: Body, match: Match) -> None:
    """Drops false matches: in a download, a column called Fund may hold weights, and Instrument may hold names."""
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
        if name in (only or HOLDINGS.names) and name not in (*match.found, "asset_class", "exposure"):
            column = HOLDINGS[name]
            may_be_digits = name == "ticker" or column.type == "date"
            is_typed = may_be_digits or body.holds_figures(position) == (column.sql_type == "double")
            if is_typed and (column.takes_percent_sign or not _is_percent(body, position)):
                match.found[name] = position


def add_date(lines: Body, match: Match, context: Context) -> None:
    """A day on every line is the list's date, unless the user or a title gives one, or it is headed as another."""
    is_given = "date" in match.found or lines.recipe.date or lines.recipe.date_from or context.defaults.date
    is_open = lines.rows[1:] and not is_given and not Titles(lines.above).day(context, lines.recipe.dates)
    for position in match.others[:60] if is_open else ():
        days = set(lines.column(position))
        is_other = any(words.mentions(lines.labels[position], f"{key}.other_date") for key in ("headers", "titles"))
        if len(days) == 1 and is_plain_day(days.pop()) and not is_other:
            match.found.setdefault("date", position)


def add_notional(body: Body, match: Match) -> None:
    """Beside market values and a column that marks the derivatives, a notional is their exposure."""
    found = match.found
    marking = found.get("asset_class", _class_column(body, match) if "market_value" in found else None)
    kinds = [] if marking is None else _texts(body, marking)
    if "market_value" in found and any(meanings_in_label(kind) & {"future", "swap"} for kind in set(kinds)):
        for position in match.others:
            if words.meaning(match.headers[position], "holdings")[0] == "exposure" and body.holds_figures(position):
                found.setdefault("exposure", position)


def add_by_values(lines: Body, match: Match, numeric: list[int], *, is_download: bool) -> None:
    found = match.found
    free = [position for position in range(lines.width) if position not in (*found.values(), *lines.ignored())]
    if "weight" not in found and len(weights := _weights(lines, found, [p for p in free if p in numeric])) == 1:
        found["weight"] = weights[0]
    if is_download:
        _add_names(
            lines, match, [position for position in free if position not in numeric or lines.labels[position] == ""]
        )
    if match.missing(SUPPLIED):
        _add_price_or_refuse(lines, match, numeric)


def _unit_price(lines: Body, match: Match) -> int | None:
    """The column of current prices, if the quantity times that is plainly the value.

    It is not if a broker lists pledged shares apart, or if the prices are in several currencies.
    """
    found, labels = match.found, lines.labels
    meanings = [(words.meaning(label, "holdings"), position) for position, label in enumerate(labels)]
    priced = [p for (name, _), p in sorted(meanings) if name == "last_price" and lines.holds_figures(p)]
    price = found["price"] if "price" in lines.recipe.columns else next(iter(priced), None)
    if price is None or "shares" not in found or lines.recipe.classify not in (None, "quantities"):
        return None
    has_more = any(words.mentions(labels[p], "headers.quantity") and any(lines.figures(p)) for p in match.others)
    return None if has_more or len(_currencies(lines, found, price)) > 1 else price


def _currencies(lines: Body, found: dict[str, int], price: int) -> set[str]:
    """Where none is stated, a ticker's exchange stands for one, as in VOW.DE. BRK.B is a share class."""
    stated = set(_texts(lines, found["currency"])) if "currency" in found else currency_signs(lines.column(price))
    tickers = _texts(lines, found["ticker"]) if "ticker" in found else []
    return stated or {"".join(re.findall(r"\.(?![ABC]$)[A-Z]{1,2}$", ticker)) for ticker in tickers}


def _weights(lines: Body, found: dict[str, int], free: list[int]) -> list[int]:
    """The columns that add up to the whole, or keep a fixed ratio to the values. Those may be a partial list's."""
    columns = {position: lines.figures(position) for position in free}
    if "market_value" not in found:
        return [position for position, own in columns.items() if len(own) > 1 and evidence.whole(own)]
    values = lines.figures(found["market_value"])
    return [p for p, own in columns.items() if _is_percent(lines, p) and evidence.in_fixed_ratio(values, own)]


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
    texts = [position for position in free if position not in found.values() and not lines.holds_figures(position)]
    if "name" not in found and (names := _name_column(lines, texts, is_only_id=not match.stand_ins)) is not None:
        found["name"] = names


def _name_column(lines: Body, free: list[int], *, is_only_id: bool) -> int | None:
    """The longest of the columns that tell most lines apart, or are headed as names, as a bond fund's issuers are."""
    named = [p for p in free if words.mentions(lines.labels[p], "holdings.name") and len(set(_texts(lines, p))) > 1]
    distinct = [p for p in free if len(set(_texts(lines, p))) > 0.7 * len(lines.rows)]
    longest = max(named + distinct, key=lambda position: sum(map(len, _texts(lines, position, 50))), default=None)
    is_name = longest is not None and (is_only_id or any(" " in text for text in _texts(lines, longest, 50)))
    return longest if is_name else None


def _add_price_or_refuse(body: Body, match: Match, numeric: list[int]) -> None:
    """A list that lacks only its values may be valued from its prices, if no other column could hold them."""
    missing, remedy = match.missing(SUPPLIED), ""
    if missing == ["market_value"]:
        ways = [] if body.recipe.classify == "quantities" else _possible_sizes(body, match, numeric)
        if not ways and (price := _unit_price(body, match)) is not None:
            match.found["price"] = price
            return
        remedy = (
            f"Say which column has each holding's market value or weight. {advise(*ways)}"
            if ways
            else "Add a column market_value: each holding's whole quantity times its current price, in one currency."
        )
    named = replace(match, headers=[body.name(position) for position in range(body.width)])
    refuse_missing(named, body.grid.name, missing, [p for p in range(body.width) if p not in numeric], remedy)


def _possible_sizes(body: Body, match: Match, numeric: list[int]) -> list[Said]:
    free = [position for position in numeric if position not in match.found.values()]
    sizes = [position for position in free if not words.mentions(body.labels[position], "headers.no_size")]
    sizes = sorted((p for p in sizes if not is_one_day(body, p)), key=lambda position: not _is_percent(body, position))
    return [{"columns": {"weight" if _is_percent(body, p) else "market_value": body.name(p)}} for p in sizes[:6]]


def set_aside(lines: Body, match: Match, recipe: Recipe, numeric: list[int] | None) -> None:
    """Ignores a download's other `numeric` columns, which would otherwise become useless breakdowns."""
    found, labels = match.found, lines.labels
    aside = [] if numeric is None else [p for p in match.others if p in numeric or labels.count(labels[p]) > 1]
    if "market_value" in found and "market_value" not in recipe.columns:
        own = found["market_value"] = _in_one_currency(lines, match)
        # The same values in another currency give the same weights.
        twins = [position for position in match.others if bare(labels[position]) == bare(labels[own])]
        aside += [p for p in twins if evidence.in_fixed_ratio(lines.figures(p), lines.figures(own))]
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
        weights = lines.figures(match.found["weight"])
        fitting = [p for p in (own, *others) if evidence.in_fixed_ratio(lines.figures(p), weights)]
    else:
        fitting = [
            p for p in (own, *others) if {"base", *words.phrases("currencies")} & set(words.plain(labels[p]).split())
        ]
    return next(iter(fitting), own)


def offer_marks(body: Body, found: dict[str, int], context: Context) -> None:
    """A mark in place of a weight is read as 0, and so is one in place of the value beside such a weight."""
    if "weight" not in found:
        return
    weights = body.column(found["weight"])
    marks = {"weight": {cell for cell in weights if _MARK.fullmatch(text_of(cell))}}
    if "market_value" in found:
        sizes = zip(body.column(found["market_value"]), figures(weights, body.recipe.decimal), strict=True)
        marks["market_value"] = {cell for cell, weight in sizes if not weight and _MARK.fullmatch(text_of(cell))}
    for column, cells in marks.items():
        if texts := sorted(set(map(text_of, cells)) - {*body.recipe.missing, *body.recipe.values.get(column, ())}):
            body.recipe.offer(values={column: dict.fromkeys(texts, "0")})
            message = (
                f"'{texts[0]}' under {body.label(found[column])} is treated as a figure too small to show, and is "
                "read as 0."
            )
            context.say("info" if "market_value" in found else "warning", "missing_values", message, "holdings")


def offer_classes(body: Body, match: Match, headings: dict[int, str], *, is_download: bool) -> None:
    """Says where the models are to look for asset classes: in a column, else the headings, else the names."""
    recipe, found = body.recipe, match.found
    if "asset_class" not in found and (position := _class_column(body, match)) is not None:
        found["asset_class"] = position
        recipe.offer(classify="kinds")
    elif "asset_class" in found:
        recipe.offer(classify="kinds" if _has_other_words(body, found["asset_class"]) else None)
    elif any(map(mentions_a_class, headings.values())) or _has_class_title(body):
        recipe.offer(sections=["asset_class"], classify="names")
    elif (is_download and _names_tell_classes(body, found)) or _has_cash_or_options(body, found):
        recipe.offer(classify="names")


def _has_other_words(body: Body, position: int) -> bool:
    """Whether it has words for classes that are neither our own nor explained by the recipe."""
    explained = {*HOLDINGS["asset_class"].choice_by_spelling, *map(fold, body.recipe.values.get("asset_class", ()))}
    return any(fold(kind) not in explained and meanings_in_label(kind) for kind in set(_texts(body, position)))


def _has_class_title(body: Body) -> bool:
    return any(is_class_name(" ".join(map(text_of, present(cells)))) for _, cells in body.above[-1:])


def _names_tell_classes(body: Body, found: dict[str, int]) -> bool:
    """Whether any holding may be something other than a stock. If none is, no asset classes are assigned."""
    if "name" not in found:
        return False
    has_terms = any(_texts(body, found[name]) for name in ("coupon", "maturity_date") if name in found)
    return has_terms or any(map(_may_be_non_stock, _texts(body, found["name"])))


def _may_be_non_stock(name: str) -> bool:
    meanings = meanings_in_name(name)
    is_fund = meanings & {"fund", "fund_or_company", "trust"} and meanings & {"bond_market", "commodity", "currency"}
    is_metal = {"commodity", "bullion"} <= meanings
    is_bond = "government_bond" in meanings or re.search(r"\d ?% ", name)
    return bool(is_fund or is_metal or is_bond or is_named_as_cash(name))


def _has_cash_or_options(body: Body, found: dict[str, int]) -> bool:
    names = _texts(body, found["name"]) if "name" in found and not is_own_form(body, found) else []
    if {"ticker", "shares"} <= set(found):
        # CASH is a ticker too, but a stock has a number of shares.
        lines = zip(body.column(found["ticker"]), body.column(found["shares"]), strict=True)
        names += [text_of(ticker) for ticker, shares in lines if not present([shares])]
    return any(is_named_as_cash(name) or "option" in meanings_in_name(name) for name in names)


def _class_column(body: Body, match: Match) -> int | None:
    """One whose few words are nearly all asset classes. A broker's Type is that of the account: Cash or Margin."""
    headed = [p for p in match.others if words.meaning(match.headers[p], "holdings")[0] == "asset_class"]
    for position in (*headed, *match.others[:60]):
        kinds = Counter(_texts(body, position, 2000))
        is_few = position in headed or 1 < len(kinds) <= min(12, kinds.total() / 3)
        meanings = {kind: meanings_in_label(kind) for kind in kinds} if is_few else {}
        known = sum(kinds[kind] for kind, meant in meanings.items() if meant)
        has_securities = any(meant & (ASSET_CLASSES.keys() - {"cash", "other"}) for meant in meanings.values())
        if has_securities and known >= (0.8 if position in headed else 0.95) * kinds.total():
            return position
    return None
