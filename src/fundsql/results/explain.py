"""A fund, mix, portfolio or account in plain words. Every figure comes from a result view or a question in SQL."""

from __future__ import annotations

import calendar
import datetime as dt
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.parsers import last_day
from fundsql.contract.settings import parse_setting
from fundsql.results.accounts import account_of
from fundsql.results.attribution import spans_of
from fundsql.results.consistency import Consistency, expense
from fundsql.results.factors import factor_sections
from fundsql.results.factsheet import factsheet
from fundsql.results.finding import meant
from fundsql.results.mixes import Mix, latest_mixes
from fundsql.results.period import Period
from fundsql.results.portfolios import attribution_sections, portfolio_headline, portfolio_sections
from fundsql.results.prose import WIDTH, month, paragraph, percent
from fundsql.results.ratings import Rating, differences, estimates, sections_of
from fundsql.results.store import Store
from fundsql.results.warnings import touching

_MOST_WARNINGS = 5


def rating_month(store: Store, as_of: Any = None) -> dt.date:
    spans = store.ask("rated_months")
    if not spans:
        raise UsageError("These results have no fund with returns. Check the inputs with fundsql check.")
    first, last = spans[0]["first_as_of"], spans[0]["last_as_of"]
    year, number = map(int, parse_setting("as_of", as_of or last).split("-"))
    day = dt.date(year, number, calendar.monthrange(year, number)[1])
    if not first <= day <= last:
        raise UsageError(f"The ratings run from {month(first)} to {month(last)}. Run again with --since or --as-of.")
    return day


def explain(store: Store, fund: str, other: str | None, as_of: Any, estimate: bool) -> str:
    typed = [id_ for id_ in (fund, other) if id_ is not None]
    accounts = [account_of(store, id_) for id_ in meant(store, typed)] if store.has("accounts") else []
    if other is not None and any(account and not account.is_a_funds for account in accounts):
        return "\n\n\n".join(explain(store, id_, None, as_of, estimate) for id_ in typed)
    if other is not None or not (account := next(iter(accounts), None)):
        return _explain_investment(store, fund, other, as_of, estimate)
    if as_of and account.is_measured and last_day(parse_setting("as_of", as_of)) < account.whole["end_date"]:
        if account.is_a_funds:
            return _explain_investment(store, fund, None, as_of, estimate)
        raise UsageError(
            f"The periods of {account.id} end on {account.whole['end_date']}. Run again with that --as-of."
        )
    if account.is_a_funds and (store.has("rating") or store.has("performance")):
        return f"{_explain_investment(store, fund, None, as_of, estimate)}\n\n{_format_sections(account.sections())}"
    related = filter(None, [account.id, account.whole["series_id"], account.whole["benchmark_id"]])
    warnings = touching(store, related, ["accounts"], _MOST_WARNINGS)
    return _format_sections({"": [account.headline], "Warnings": warnings} | account.sections())


def _explain_investment(store: Store, fund: str, other: str | None, as_of: Any, estimate: bool) -> str:
    mixes = latest_mixes(store)
    found = [id_ if id_ in mixes else meant(store, [id_])[0] for id_ in (fund, other) if id_ is not None]
    fund, ids = found[0], [id_ for id_ in found if id_ not in mixes]
    funds = {fund["fund_id"]: fund["portfolio_id"] for fund in store.look_up("fund_list", fund_id=ids)}
    portfolios = _only_portfolios(store, ids, funds)
    if other is not None and (portfolios or ids != found):
        return "\n\n\n".join(explain(store, id_, None, as_of, estimate) for id_ in found)
    period = Period(last=as_of and last_day(parse_setting("as_of", as_of)))
    if portfolios:
        warnings = touching(store, portfolios, ["attribution"], _MOST_WARNINGS)
        opening = {"": [portfolio_headline(store, portfolios[0], period)], "Warnings": warnings}
        return _format_sections(opening | portfolio_sections(store, portfolios[0], period))
    if fund in mixes:
        mix = Mix(store, mixes[fund], rating_month(store, as_of) if as_of or _has_months(store) else None)
        consistency = Consistency(store, fund, rating_month(store, as_of)).sections() if _has_months(store) else {}
        fits = factor_sections(store, [fund], period.last)
        attributed = attribution_sections(store, fund, period)
        warnings = touching(store, [fund], ["performance", "attribution" if attributed else "holdings"], _MOST_WARNINGS)
        return _format_sections(
            {"": [mix.headline], "Warnings": warnings} | mix.sections() | consistency | fits | attributed
        )
    skip_reason = store.last_run.families["rating"]
    has_returns = store.has("performance") and store.publishes("trailing_returns")
    if skip_reason and not has_returns and not store.has("factors"):
        if known := store.portfolio_ids():
            raise UsageError(unknown("portfolio", ids[0], known))
        hint = f" The mixes can be explained, such as {min(mixes)}." if mixes else ""
        raise UsageError(f"These results have no ratings to explain ({skip_reason}).{hint}")
    _refuse_non_funds(store, [id_ for id_ in ids if id_ not in funds])
    day = rating_month(store, as_of)
    ratings = [] if skip_reason else [Rating(store, id_, day) for id_ in ids]
    held = [funds.get(ids[0], ids[0])]
    attributed = attribution_sections(store, held[0], period) if other is None else {}
    families = ["rating"] if ratings else []
    families += ["performance"] if has_returns else []
    families += ["attribution"] if attributed else []
    families += ["factors"] if store.has("factors") else []
    sections = {
        "": [rating.headline for rating in ratings] or [f"These results have no ratings ({skip_reason})."],
        "Warnings": touching(store, ids + held if attributed else ids, families, _MOST_WARNINGS),
        "Performance": [_returns(store, ids, day)] if has_returns else [],
    }
    sections[""] += [line for id_ in ids if (line := _expense_ratio(store, id_, day, is_named=other is not None))]
    if has_returns and other is None:
        sections |= Consistency(store, ids[0], day).sections()
    if ratings:
        sections |= sections_of(ratings[0]) if other is None else {"Why they differ": differences(*ratings)}
    sections |= factor_sections(store, ids, day)
    if estimate:
        sections["Estimate only, not a rating"] = [line for rating in ratings for line in estimates(rating)]
    return _format_sections(sections | attributed)


def _only_portfolios(store: Store, ids: list[str], funds: dict[str, str]) -> list[str]:
    """The portfolios among the ids that cannot be explained as funds: as share classes, or by their returns."""
    is_rated = store.has("rating")
    found = []
    for id_ in ids:
        if is_rated:
            is_fund = id_ in funds and store.records("monthly_returns", id=id_)
        else:
            is_fund = store.publishes("trailing_returns") and store.records("trailing_returns", id=id_)
        portfolio_id = funds.get(id_, id_)
        # Listing the portfolios of a whole market takes seconds, so a fund does without it.
        if not is_fund and (portfolio_id in store.portfolio_ids() or spans_of(store, portfolio_id)):
            found.append(portfolio_id)
    return found


def _expense_ratio(store: Store, fund_id: str, day: dt.date, *, is_named: bool) -> str:
    if not (cost := expense(store, fund_id, day)):
        return ""
    rank = (
        f", at percentile {cost['expense_rank']} in its category, where 1 is cheapest" if cost["expense_rank"] else ""
    )
    whose = f"The expense ratio of {fund_id}" if is_named else "Its expense ratio"
    return f"{whose} is {percent(cost['expense_ratio'])}{rank}."


def _refuse_non_funds(store: Store, ids: list[str]) -> None:
    """Gives a specific error for an id that is in the results but is not a fund, instead of calling it unknown."""
    for id_ in ids:
        if (
            store.publishes("trailing_returns")
            and store.records("trailing_returns", id=id_)
            and not store.has("rating")
        ):
            continue
        if store.records("monthly_returns", id=id_):
            raise UsageError(f"{id_} has returns, but does not count as a fund. To rate it, list it in a funds table.")


def _has_months(store: Store) -> bool:
    return bool(store.ask("rated_months"))


def _format_sections(sections: dict[str, list[str]]) -> str:
    return "\n\n".join(
        "\n".join([*filter(None, [title]), *(text if "\n" in text else _format_item(text, title) for text in texts)])
        for title, texts in sections.items()
        if any(texts)
    )


def _format_item(text: str, title: str) -> str:
    return paragraph(text, "    ", "  - ") if title else paragraph(text)


def _returns(store: Store, ids: list[str], as_of: dt.date) -> str:
    found = {id_: store.records("trailing_returns", id=id_, as_of=as_of) for id_ in ids}
    funds = [fund["fund_id"] for fund in store.ask("fund_list")] if not all(found.values()) else []
    for id_, rows in found.items():
        if not rows and id_ not in funds:
            raise UsageError(unknown("fund", id_, funds))
    rows = [row for own in found.values() for row in own]
    return "\n".join(factsheet(rows, WIDTH, store.last_run.settings.get("currency")))
