"""Recognizes an account's sheet and proposes its recipe. Read as prices, its deposits would look like returns."""

from __future__ import annotations

import re

from fundsql.contract.accounts import ACCOUNTS, FLOW_COLUMNS, FUND_SIZES, LOOSE_HEADERS, NOT_A_BALANCE, NOT_A_FLOW
from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import MissingColumnsError, advise, give_as
from fundsql.inputs.opening.grid import Grid, filled
from fundsql.inputs.proposing.body import Body, bare, says_percent
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.headers import Match, candidates, match_body, refuse_missing, refuse_unfit_keys
from fundsql.inputs.proposing.long import propose_long
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing.numbers import currency_of, figures
from fundsql.parsing.words import is_currency

_WIDEST = 40
# A header that is none of a column's names may still mention it, as "Monthly deposit" does.
_MENTIONS = {
    "value": (re.compile("balance|value"), NOT_A_BALANCE),
    "cash_flow": (re.compile("(deposit|contribution).*withdraw|cashflow"), NOT_A_FLOW),
    "deposit": (re.compile("deposit|contribut"), NOT_A_FLOW),
    "withdrawal": (re.compile("withdraw"), NOT_A_FLOW),
}
_MAY_BE_A_FLOW = re.compile("deposit|contribut|withdraw|transfer|rollover|match|flow")


def propose(grid: Grid, keys: Recipe, context: Context) -> Recipe | None:
    if keys.table not in (None, ACCOUNTS.name):
        return None
    is_hinted = ACCOUNTS.name in context.hints[:1]
    body, match = _best_match(grid, keys)
    is_told = bool(keys.table or keys.columns.keys() & FLOW_COLUMNS)
    if body and match and (is_told or _is_account(body, match, context, is_hinted=is_hinted)):
        return _recipe(body, match, keys.copy(table=ACCOUNTS.name), context)
    if is_hinted and not keys.table:
        # The name alone is not enough. The file is tried as the other tables, and this error is shown if none fits.
        raise MissingColumnsError(
            f"{context.name} is named for accounts, but has no date with a cash_flow, deposit, withdrawal or "
            f"series_id. If it has values alone, say so. {give_as(context.name, [ACCOUNTS.name])}"
        )
    return None


def _best_match(grid: Grid, keys: Recipe) -> tuple[Body | None, Match | None]:
    bodies = (body for body in candidates(grid, keys) if body.width <= _WIDEST or keys.table)
    matches = [(body, _with_mentions(body, match)) for body in bodies if (match := match_body(body, ACCOUNTS))]
    return max(matches, key=lambda pair: len(pair[1].found), default=(None, None))


def _with_mentions(body: Body, match: Match) -> Match:
    for column, (mention, exception) in _MENTIONS.items():
        headers = {p: bare(match.headers[p]) for p in match.others if not says_percent(match.headers[p])}
        fitting = [p for p, header in headers.items() if mention.search(header) and not exception.search(header)]
        if column not in match.found and len(fitting) == 1 and not body.holds_only_words(fitting[0]):
            match.found[column] = fitting[0]
    return match


def _is_account(body: Body, match: Match, context: Context, *, is_hinted: bool) -> bool:
    found = match.found
    if "date" not in found or not found.keys() & {"value", *FLOW_COLUMNS} or _has_dealing_prices(body, found):
        return False
    plain = {name for name, position in found.items() if bare(body.label(position)) not in LOOSE_HEADERS}
    has_mark = bool(found.keys() & ACCOUNTS.marks)
    if has_mark and (is_hinted or _has_plain_headers(set(found), plain)) and not _fits_another(body, match, context):
        return True
    if not is_hinted and (plain & FLOW_COLUMNS or "balance" in map(bare, body.labels)):
        _note_likeness(context, has_flows=bool(plain & FLOW_COLUMNS))
    return False


def _has_dealing_prices(body: Body, found: dict[str, int]) -> bool:
    """A fund's withdrawal price is near its NAV on every day, as no flow is."""
    columns = {name: body.figures(found[name], 60) for name in found.keys() & {"value", *FLOW_COLUMNS}}
    values = columns.pop("value", [])
    return len(values) > 2 and any(
        all(a and b and abs(a / b - 1) < 0.06 for a, b in zip(flows, values, strict=True)) for flows in columns.values()
    )


def _has_plain_headers(found: set[str], plain: set[str]) -> bool:
    """Two of values, flows and a series, with at least one header that only an account has."""
    given = ("value" in found) + bool(found & FLOW_COLUMNS) + ("series_id" in found)
    return given >= 2 and bool(plain & {"value", "account_id", *FLOW_COLUMNS})


def _fits_another(body: Body, match: Match, context: Context) -> bool:
    """A table of returns, prices, holdings or securities may have a column of flows beside its own."""
    names = {"returns", "prices", "rates", "holdings", "mixes", *context.hints[:1]} - {"portfolios", "funds"}
    # A statement may show its own return or a price too. A fund's history has net assets, and no balance.
    is_statement = "value" in match.found and bare(body.label(match.found["value"])) not in FUND_SIZES
    others = (match_body(body, TABLES[name]) for name in names)
    return any(other and _has_own_columns(other, match, needs_id=is_statement) for other in others)


def _has_own_columns(other: Match, match: Match, *, needs_id: bool) -> bool:
    """Whether it has all that it needs. To displace a statement, it must also have more than the account reads."""
    supplied = ["portfolio_id", "id"] if other.table.value and not needs_id else ["portfolio_id"]
    needed = {other.found[name] for name in (*other.table.required, *other.stand_ins) if name in other.found}
    is_series = other.table.value and not needs_id
    return not other.missing(supplied) and bool(is_series or (needed - set(match.found.values())))


def _note_likeness(context: Context, *, has_flows: bool) -> None:
    message = (
        "it is not read as an account. If its figures are an account's values, which include deposits and withdrawals, "
        "give it as accounts=FILE."
    )
    context.say("warning" if has_flows else "info", "may_be_account", message)


def _recipe(body: Body, match: Match, recipe: Recipe, context: Context) -> Recipe:
    refuse_unfit_keys(recipe, context.name)
    if "date" not in match.found:
        refuse_missing(match, context.name, ["date"], match.others)
    if not match.found.keys() & {"value", *FLOW_COLUMNS}:
        refuse_missing(match, context.name, ["value"], list(filter(body.holds_figures, match.others)))
    _settle_id(body, match, recipe, context)
    for header in (body.label(position) for position in match.others if body.holds_figures(position)):
        if _MAY_BE_A_FLOW.search(bare(header)) and not NOT_A_FLOW.search(bare(header)):
            message = f"the column '{header}' is not read. If it is money paid in or out, add it to a column of flows."
            context.say(
                "warning", "unread_flows", f"{message} {advise({'ignore': [header]}, when='If not')}", "accounts"
            )
    if "currency" not in match.found and not recipe.currency:
        recipe.offer(currency=_currency(body, match, context))
    return propose_long(body, match, recipe)


def _currency(body: Body, match: Match, context: Context) -> str | None:
    """The one currency that its titles, its headers and the signs of its amounts agree on."""
    positions = [match.found[name] for name in match.found.keys() & {"value", *FLOW_COLUMNS}]
    stated = _stated_currencies(body, positions)
    columns = [body.column(position) for position in positions]
    signs = {currency_of(c) for cells in columns for c, figure in zip(cells, figures(cells), strict=True) if figure}
    named = {name for name in stated | signs if name}
    codes = set(filter(is_currency, named))
    if len(codes) > 1 or (named - codes and codes & {"GBP", "EUR"}):
        message = f"it has amounts in {' and '.join(sorted(named))}, which are treated as one currency."
        context.say("warning", "mixed_currencies", f"{message} Add a currency column.", "accounts")
        return None
    # The signs of one account say nothing of another's amounts.
    is_partial = None in signs and "account_id" in match.found and not codes & stated
    return codes.pop() if codes and not is_partial else None


def _stated_currencies(body: Body, positions: list[int]) -> set[str | None]:
    headers = [body.label(position) for position in positions]
    codes = filter(is_currency, re.findall(r"\b[A-Za-z]{3}\b", " ".join(headers)))
    return {Titles(body.above).currency(), *map(currency_of, headers), *codes}


def _settle_id(body: Body, match: Match, recipe: Recipe, context: Context) -> None:
    found = match.found
    if "account_id" in found and body.grid.is_whole and not filled(body.column(found["account_id"])):
        # The blank template has this column, and one account need not fill it.
        recipe.offer(ignore=[body.name(found.pop("account_id"))])
    if "account_id" in found and recipe.id:
        header = match.headers[found["account_id"]]
        raise InputError(f"{context.name} names its accounts in the column {header}. Remove id from its recipe.")
    if "account_id" in found or recipe.id:
        return
    if "series_id" in found and not found.keys() & FLOW_COLUMNS:
        # These are funds' net assets.
        found["account_id"] = found["series_id"]
    else:
        recipe.offer(id=context.stem)
