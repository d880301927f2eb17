"""Proposes recipes for lists of holdings, whose columns are known by their words and by how their figures add up."""

from __future__ import annotations

import re
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import replace

from fundsql.contract import words
from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.contract.text import text_of
from fundsql.inputs.body import Body, bare, is_word, says_percent
from fundsql.inputs.downloads import names
from fundsql.inputs.downloads.publishers import Publisher, joined
from fundsql.inputs.numbers import figures, has_percent_sign, is_number, is_rounded
from fundsql.inputs.opening.grid import Grid, cell_at, filled
from fundsql.inputs.proposing import evidence, extent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.headers import Match, candidates, match_body, offer_columns, refuse_missing
from fundsql.inputs.proposing.titles import Titles, day_in_name, ticker_in_name
from fundsql.inputs.reading import MissingColumnsError, UnknownTableError, advise
from fundsql.inputs.sources import table_named
from fundsql.inputs.stray_rows import Strays, find_strays, present

HOLDINGS = TABLES["holdings"]
SUPPLIED = ("portfolio_id", "date")
_SIZES = ("market_value", "weight")


def propose_holdings(grid: Grid, keys: Recipe, context: Context, *, by_words_only: bool = False) -> list[Recipe]:
    """No recipe, if no list is found. Later tables of the sheet have one each, until the weights are whole."""
    recipes: list[Recipe] = []
    after = -1
    while found := _best_header(grid, keys, after, by_words_only=by_words_only or bool(recipes)):
        body, match = found
        recipe = deepcopy(keys)
        recipe.offer(table="holdings", layout="long", header=body.recipe.header, first_row=body.recipe.first_row)
        is_whole = _complete(Body(grid, recipe), match, context, recipes[0] if recipes else None)
        recipes.append(recipe)
        if is_whole or keys.header is not None or keys.last_row or not recipe.last_row:
            break
        after = recipe.last_row
    return recipes


def _stacked(grid: Grid, keys: Recipe, after: int) -> Iterator[Body]:
    """Each row that could be the header, and then each pair of them."""
    singles = list(candidates(grid, keys, after))
    yield from singles
    tops = [(body.recipe.header or [0])[0] for body in singles]
    yield from (
        Body(grid, replace(keys, header=[top, top + 1])) for top in tops if top + 1 in tops and keys.header is None
    )


def _best_header(grid: Grid, keys: Recipe, after: int, *, by_words_only: bool) -> tuple[Body, Match] | None:
    best: tuple[tuple[int, ...], Body, Match] | None = None
    for body in _stacked(grid, keys, after):
        match = match_body(body, HOLDINGS)
        if not match or (len(filled(body.labels)) < 2 and keys.header is None):
            continue
        if match.missing(SUPPLIED):
            if any(words.mentions(label, "rows.transactions") for label in body.labels) and keys.header is None:
                continue
            _add_words(body, match)
        sizes = [match.found[name] for name in _SIZES if name in match.found]
        is_sized = any(is_number(cell) for position in sizes for cell in body.column(position, 6)) or not body.rows
        score = (not match.missing(SUPPLIED), is_sized, len(body.heads) == 1, len(match.found) * (after < 0))
        if (best is None or score > best[0]) and (is_sized or after < 0):
            best = score, body, match
    if best and best[0][0]:
        return best[1:]
    if by_words_only:
        return None
    # The words do not tell, so the body is the first run of rows that have a name and a figure.
    lines = [any(map(is_word, cells)) and any(map(is_number, cells)) for _, cells in grid.rows[:200]]
    shapes = [len(filled(cells)) for _, cells in grid.rows[:200]]
    widest = max((min(shapes[p : p + 2]) for p in range(len(lines) - 1) if all(lines[p : p + 2])), default=0)
    start = next((p for p in range(len(lines) - 1) if all(lines[p : p + 2]) and shapes[p] >= 0.7 * widest), None)
    if start is None or keys.header is not None:
        return best[1:] if best else None
    header = [
        n
        for n, cells in grid.rows[max(start - 4, 0) : start]
        if extent.is_header(cells) and len(filled(cells)) >= 0.7 * widest
    ][-1:]
    body = Body(
        grid,
        replace(
            keys, header=header, first_row=keys.first_row or (None if header or not start else grid.rows[start][0])
        ),
    )
    if match := match_body(body, HOLDINGS):
        _add_words(body, match)
        return body, match
    return None


def _add_words(body: Body, match: Match, only: tuple[str, ...] = ()) -> None:
    ranked = sorted((*words.meaning(match.headers[position], "holdings")[::-1], position) for position in match.others)
    for _, column, position in ranked:
        if column and column != "asset_class" and column not in match.found and column in (only or [column]):
            is_percent = says_percent(match.headers[position]) or any(map(has_percent_sign, body.column(position, 20)))
            is_number_column = HOLDINGS[column].sql_type == "double"
            if (HOLDINGS[column].takes_percent_sign or not is_percent) and (
                column in ("ticker", "maturity_date") or body.holds_figures(position) == is_number_column
            ):
                match.found[column] = position


def _complete(body: Body, match: Match, context: Context, first: Recipe | None) -> bool:
    """Fills the recipe in. Returns whether its weights add up to the whole."""
    grid, recipe, found = body.grid, body.recipe, match.found
    # A file under our own headers is the user's own table. Any other is a download, of which more is guessed.
    is_ours = not (plain := match_body(body, HOLDINGS)) or not plain.missing(SUPPLIED)
    _add_words(body, match, ("weight",) if is_ours else ())
    numeric = [p for p in range(body.width) if p not in body.ignored() and body.holds_figures(p)]
    lines = _lines(body, found if set(_SIZES) & set(found) else found | dict(zip(_SIZES, numeric[::-1], strict=False)))[
        0
    ]
    judged = numeric if not is_ours or "weight" not in found else [found[size] for size in _SIZES if size in found]
    values = {position: figures(lines.column(position), recipe.decimal) for position in judged}
    _add_evidence(lines, match, values, is_ours=is_ours)
    if missing := match.missing(SUPPLIED):
        _refuse(body, match, missing, numeric)
    lines, strays = _lines(body, found)
    recipe.offer(last_row=lines.recipe.last_row)
    aside = [] if is_ours else [p for p in match.others if p in numeric or body.labels.count(body.labels[p]) > 1]
    if "market_value" in found and "market_value" not in (recipe.columns or ()):
        own = found["market_value"]
        # The same values in another currency give the same weights. And $1.2B is too rough to give any.
        aside += [
            p
            for p in match.others
            if bare(body.labels[p]) == bare(body.labels[own])
            and evidence.in_fixed_ratio(values.get(p, []), values.get(own, []))
        ]
        aside += [found.pop("market_value")] if "weight" in found and any(map(is_rounded, lines.column(own))) else []
    recipe.ignore = list(dict.fromkeys([*(recipe.ignore or ()), *map(body.name, aside)])) or None
    match.headers = ["" if position in aside else header for position, header in enumerate(match.headers)]
    _offer_classes(Body(grid, recipe), match, strays.headings, is_ours=is_ours)
    offer_columns(body, match, recipe)
    is_whole = "weight" in found and _offer_weight_unit(lines, recipe, found, is_ours=is_ours)
    if first:
        recipe.offer(portfolio=first.portfolio, date=first.date, classify=first.classify, units=first.units)
    offer_fund_and_date(Body(grid, recipe), context, None)
    return is_whole


def _lines(body: Body, found: dict[str, int]) -> tuple[Body, Strays]:
    """The lines of the first portfolio, without totals and headings. A grand total ends the list, whatever follows."""
    recipe = replace(body.recipe)
    recipe.offer(last_row=extent.last_line(body, [found[size] for size in _SIZES if size in found]))
    lines = Body(body.grid, recipe)
    strays = find_strays(lines, found)
    for number, cells in lines.rows[:-1] if "portfolio_id" not in found and not body.recipe.last_row else ():
        if number in strays.totals and (
            words.mentions(strays.totals[number], "rows.grand_total")
            or re.fullmatch(r"100([.,]0*)? ?%?", text_of(cell_at(cells, found.get("weight", len(cells)))))
        ):
            recipe.last_row = number
            break
    if strays.repeated and "weight" in found and not {*SUPPLIED} & {*found} and not body.recipe.last_row:
        # Under the same header again, after weights that are whole, stands another view of the same fund.
        before = [row for row in lines.rows if row[0] < strays.repeated[0] and row[0] not in strays.numbers]
        if evidence.whole(figures([cell_at(cells, found["weight"]) for _, cells in before], recipe.decimal)):
            recipe.last_row = before[-1][0]
    left_out, groups = strays.numbers, [found[name] for name in SUPPLIED if name in found]
    rows = [row for row in lines.rows if row[0] not in left_out and row[0] <= (recipe.last_row or row[0])]
    lines.rows = [row for row in rows if all(cell_at(row[1], p) == cell_at(rows[0][1], p) for p in groups)]
    return lines, strays


def _add_evidence(body: Body, match: Match, values: dict[int, evidence.Figures], *, is_ours: bool) -> None:
    found = match.found
    free = [p for p in range(body.width) if p not in found.values() and p not in body.ignored()]
    numeric = [p for p in free if p in values]
    if "weight" not in found:
        wholes = [p for p in numeric if evidence.whole(values[p]) and len(body.rows) > 1]
        if "market_value" in found:
            # Weights that add up to less than the whole show a list to be partial.
            shown = [
                p for p in numeric if says_percent(body.labels[p]) or any(map(has_percent_sign, body.column(p, 9)))
            ]
            wholes = [p for p in shown if evidence.in_fixed_ratio(values[found["market_value"]], values[p])]
        if len(wholes) == 1:
            found["weight"] = wholes[0]
    if is_ours:
        return
    for column, test in (("isin", evidence.is_isin), ("cusip", evidence.is_cusip)):
        for position in free:
            codes = [text_of(cell) for cell in present(body.column(position, 50))]
            if (
                column not in found
                and codes
                and sum(map(test, codes)) > 0.7 * len(codes)
                and position not in found.values()
            ):
                found[column] = position
    worded = [
        p
        for p in free
        if p not in found.values() and p not in values and len(set(present(body.column(p)))) > 0.7 * len(body.rows)
    ]
    if worded and "name" not in found:
        longest = max(worded, key=lambda position: sum(len(text_of(cell)) for cell in body.column(position, 50)))
        if not match.stand_ins or any(" " in text_of(cell) for cell in body.column(longest, 50)):
            found["name"] = longest


def _refuse(body: Body, match: Match, missing: list[str], numeric: list[int]) -> None:
    free = [p for p in numeric if p not in match.found.values()]
    lines = [
        {
            "columns": {
                "weight"
                if says_percent(body.labels[p]) or any(map(has_percent_sign, body.column(p, 9)))
                else "market_value": body.name(p)
            }
        }
        for p in free[:6]
    ]
    remedy = (
        f"Say which column has the size of each line. {advise(*lines)}" if missing == ["market_value"] and lines else ""
    )
    refuse_missing(
        replace(match, headers=[body.name(p) for p in range(body.width)]),
        body.grid.name,
        missing,
        [p for p in range(body.width) if p not in numeric],
        remedy,
    )


def _offer_weight_unit(lines: Body, recipe: Recipe, found: dict[str, int], *, is_ours: bool) -> bool:
    """Returns whether the weights are whole."""
    cells = lines.column(found["weight"])
    weights = figures(cells, recipe.decimal)
    whole = evidence.whole(weights)
    if not any(map(has_percent_sign, cells)) and not recipe.unit_of("weight"):
        if whole == 1 and says_percent(lines.label(found["weight"])) and len(cells) > 1:
            recipe.offer(units={"weight": "fraction"})
        elif sum(filter(None, weights)) > 3 and (not is_ours or "market_value" in found):
            recipe.offer(units={"weight": "percent"})
    return bool(whole)


def _class_of(word: str) -> str | None:
    """Blank for a derivative or a fund, whose class is that of what it holds."""
    named = "unknown" if words.mentioned(word, "instruments") else words.mentioned(word, "asset_classes")
    is_fund = named == "stock" and words.mentions(word, "asset_classes.unknown") and re.search(r"(?i)\betfs?\b", word)
    return "" if named == "unknown" or is_fund else named


def _offer_classes(body: Body, match: Match, headings: dict[int, str], *, is_ours: bool) -> None:
    recipe, found = body.recipe, match.found
    for position in match.others if "asset_class" not in found else ():
        if words.meaning(match.headers[position], "holdings")[0] == "asset_class":
            cells = [text_of(cell) for cell in present(body.column(position))]
            if cells and sum(_class_of(cell) is not None for cell in cells) >= 0.8 * len(cells):
                found["asset_class"] = position
                recipe.offer(values={"asset_class": {c: _class_of(c) or "" for c in dict.fromkeys(cells)}})
                break
    if "asset_class" in found:
        known = HOLDINGS["asset_class"].choice_by_spelling
        own = [
            w for w in map(text_of, dict.fromkeys(present(body.column(found["asset_class"])))) if fold(w) not in known
        ]
        stated = {fold(word) for word in (recipe.values or {}).get("asset_class", ())}
        classes = {word: meant for word in own if (meant := _class_of(word)) is not None and fold(word) not in stated}
        kinds = {
            word: kind for word in own if (kind := words.mentioned(word, "instruments")) and "instrument" not in found
        }
        recipe.offer(
            values={
                column: meanings for column, meanings in (("asset_class", classes), ("instrument", kinds)) if meanings
            }
        )
    elif any(_class_of(heading) for heading in headings.values()):
        recipe.offer(sections=["asset_class"], classify="names")
    elif not is_ours and "name" in found:
        has_terms = any(present(body.column(found[name])) for name in ("coupon", "maturity_date") if name in found)
        if has_terms or any(names.security_class(text_of(cell)) != "stock" for cell in body.column(found["name"])):
            recipe.offer(classify="names")


def offer_fund_and_date(body: Body, context: Context, publisher: Publisher | None) -> None:
    """A column comes first. Then a publisher's title comes before the flags, and any other title after them."""
    recipe, defaults, titles = body.recipe, context.defaults, Titles(body.above)
    for key, column in (("portfolio", "portfolio_id"), ("date", "date")):
        if getattr(recipe, key) and column in (recipe.columns or {}):
            if len(set(present(body.column(body.find((recipe.columns or {})[column], column))))) > 1:
                raise InputError(
                    f"{context.name} has several in its column {column}, so its {key} cannot be {getattr(recipe, key)}. Remove {key}."
                )
    given = {
        *(recipe.columns or ()),
        *(recipe.sections or ()),
        *(["date"] if recipe.layout != "long" or "year" in (recipe.columns or ()) else []),
    }
    if "portfolio_id" not in given and not recipe.portfolio:
        patterns = (publisher.fund, publisher.fund_name) if publisher else ("", "")
        stated, named = (found[1] if p and (found := re.search(p, joined(body.above))) else None for p in patterns)
        ticker = ticker_in_name(context.stem) or ticker_in_name(context.file_stem)
        recipe.portfolio = stated or defaults.portfolio or ticker or named or titles.fund()
        if (
            not recipe.portfolio
            and context.is_among_sheets
            and not table_named(context.stem)
            and not re.search(r"\d$", context.stem[:6])
        ):
            recipe.portfolio = context.stem
        if ticker and not stated and recipe.portfolio != ticker:
            remark = f"it is read as {recipe.portfolio}, as --portfolio says, although its name says {ticker}."
            context.say(
                "warning", "issuer_layout", f"{remark} For one file alone, give portfolio in fundsql.toml.", "holdings"
            )
        elif ticker and not stated and not defaults.portfolio:
            context.say(
                "info",
                "issuer_layout",
                f"the fund's id, {ticker}, comes from the file's name; --portfolio gives another.",
                "holdings",
            )
    if "date" not in given and not recipe.date:
        setting = None if defaults.dates == "auto" else defaults.dates
        stated_day = None if defaults.date and not publisher else titles.day(context.name, recipe.dates, setting)
        day = stated_day or defaults.date or day_in_name(context.file_stem)
        recipe.date = str(day) if day else None
    lacking = [
        c for c, value in zip(SUPPLIED, (recipe.portfolio, recipe.date), strict=True) if c not in given and not value
    ]
    if lacking:
        flags = " and ".join(
            {"portfolio_id": "--portfolio ID", "date": "--date 2024-12-31"}[column] for column in lacking
        )
        what = " or ".join(column.replace("portfolio_id", "fund") for column in lacking)
        error = (
            MissingColumnsError if publisher or context.is_named or "holdings" in context.hints else UnknownTableError
        )
        raise error(
            f"{context.name} has holdings, and does not give their {what}. Add {flags}. For this file alone, its recipe takes portfolio and date."
        )
