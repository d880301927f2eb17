"""Statistics over any period or rolling window. The question is checked here, and answered by the SQL functions."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import Any

from fundsql.contract.errors import UsageError, unknown
from fundsql.contract.parsers import whole
from fundsql.engines.base import Rows
from fundsql.models.catalog import builtin_models
from fundsql.models.model import Model
from fundsql.results.accounts import account_of
from fundsql.results.finding import meant
from fundsql.results.period import parsed, period_between
from fundsql.results.store import Store

_MOST_MONTHS = 1200


def statistics(store: Store, ids: Sequence[str], start: Any, end: Any, index: Any, rolling: Any) -> tuple[Model, Rows]:
    """The function that answers, and its rows for the ids, or for every series without any."""
    function = "period_statistics" if rolling is None else "rolling_statistics"
    _require(store, function)
    period = period_between(start, end)
    first, last = period.first, period.last
    ids, against = list(dict.fromkeys(meant(store, ids))), _index(store, index)
    if rolling is None:
        rows = _period(store, ids, first, last, against)
    else:
        rows = _rolling(store, ids, parsed("--rolling", rolling, whole(1, _MOST_MONTHS)), against)
        as_of = rows.columns.index("as_of")
        rows.values[:] = [row for row in rows.values if (first or dt.date.min) <= row[as_of] <= (last or dt.date.max)]
    return builtin_models()[function], rows


def _require(store: Store, function: str) -> None:
    if store.can_call(function):
        return
    if skip_reason := store.last_run.families.get("performance"):
        raise UsageError(f"Statistics need the performance results, which the last run skipped: {skip_reason}.")
    raise UsageError(
        "An earlier release built these results, and they do not support statistics. Run fundsql run again."
    )


def _index(store: Store, index: Any) -> str | None:
    if index is None:
        return None
    if not isinstance(index, str):
        raise UsageError("The index must be the id of a series in the results. Pass new data to run() as index=.")
    if index == "category":
        return index
    [found] = meant(store, [index])
    if not store.records("monthly_returns", id=found):
        raise UsageError(unknown("index", index, [*_series(store), "category"]))
    return found


def _series(store: Store) -> list[str]:
    return [row["id"] for row in store.ask("series_list")]


def _period(store: Store, ids: list[str], first: dt.date | None, last: dt.date | None, against: str | None) -> Rows:
    rows = store.call("period_statistics", ids, from_date=first, to_date=last, against=against)
    found = rows.as_dicts()
    _refuse_unmeasured(store, set(ids) - {row["id"] for row in found})
    if found and found[0]["end_date"] is None:
        raise UsageError(f"There is no such period: {found[0]['unavailable_reason']}. Change --from or --to.")
    if ids:
        place = rows.columns.index("id")
        rows.values.sort(key=lambda row: ids.index(row[place]))
    return rows


def _rolling(store: Store, ids: list[str], months: int, against: str | None) -> Rows:
    every: list[str | None] = [None]
    answers = [
        store.call("rolling_statistics", of_id=id_, window_months=months, against=against) for id_ in [*ids] or every
    ]
    if lacking := [id_ for id_, rows in zip(ids, answers, strict=False) if not rows.values]:
        _refuse_unmeasured(store, set(lacking) - {row[0] for row in store.call("period_statistics", lacking).values})
        raise UsageError(
            f"{lacking[0]} does not have {months} consecutive months of returns. Give a shorter --rolling."
        )
    return Rows(answers[0].columns, [row for rows in answers for row in rows.values])


def _refuse_unmeasured(store: Store, ids: set[str]) -> None:
    if not ids:
        return
    series, id_ = _series(store), min(ids)
    if id_ in series:
        raise UsageError(f"{id_} is not a fund or an index in this run. To measure it, list it in a funds table.")
    if (account := account_of(store, id_)) and not account.is_a_funds:
        raise UsageError(
            f"The account {id_} has no monthly returns, which need its values at consecutive month ends. "
            "For its time-weighted and money-weighted returns, use fundsql explain or fundsql show account_returns."
        )
    if id_ in store.portfolio_ids() or store.look_up("fund_list", fund_id=[id_]):
        raise UsageError(f"{id_} has no returns or prices in this run. Add them, and run again.")
    raise UsageError(unknown("id", id_, series))
