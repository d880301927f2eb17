"""What a portfolio holds, in plain words. Every figure comes from a result view or from a question in SQL."""

from __future__ import annotations

import datetime as dt

from fundsql.results.prose import percent
from fundsql.results.store import Store

MOST_HOLDINGS = 5


def allocation(store: Store, portfolio_id: str, day: dt.date) -> str:
    """A sentence with the net weight of each asset class, or nothing if the portfolio has no weights on that day."""
    if not store.publishes("asset_allocation"):
        return ""
    classes = store.records("asset_allocation", "net_weight desc", portfolio_id=portfolio_id, date=day)
    shares = [f"{percent(row['net_weight'])} {row['asset_class']}" for row in classes if abs(row["net_weight"]) > 5e-5]
    return f"On {day}: {', '.join(shares)}." if classes else ""


def what_it_owns(store: Store, portfolio_id: str, day: dt.date) -> list[str]:
    if not (classes := allocation(store, portfolio_id, day)):
        return []
    largest = store.ask("largest_holdings", portfolio_id=portfolio_id, day=day, most=MOST_HOLDINGS)
    return [classes, *(f"{row['name'] or row['security_id']}, {percent(row['weight'])}." for row in largest)]
