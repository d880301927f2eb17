"""The steps that complete the input tables, before anything reads them."""

from __future__ import annotations

from dataclasses import replace

from fundsql.contract.raw_tables import FEEDS
from fundsql.contract.tables import TICKER_COLUMNS
from fundsql.models.catalog import INPUT_PREFIX, USER_FAMILY, Model, Models
from fundsql.models.inventory import Inventory


def completing_steps(inventory: Inventory) -> dict[str, Model]:
    """Each takes its input table's name."""
    steps = {}
    for table in inventory.completed:
        feeds = [feed for feed in FEEDS if feed.table == table and feed.raw in inventory.raw]
        listed = ", ".join(f"('{feed.raw}', ref('{feed.model}'))" for feed in feeds)
        tickers = "ref('fund_tickers')" if inventory.has_tickers and table in TICKER_COLUMNS else "none"
        text = f"{{{{ completed_input('{table}', source('{inventory.as_given(table)}'), [{listed}], {tickers}) }}}}"
        about = f"The {table} table, with publishers' rows added and tickers replaced by ids."
        steps[INPUT_PREFIX + table] = Model(INPUT_PREFIX + table, "inputs", text, about)
    return steps


def without_idle_steps(models: Models, inventory: Inventory) -> Models:
    """A step that `needs` a raw table is no parent of ours in a build that lacks it."""
    idle = frozenset(
        name
        for name, model in models.items()
        if not model.is_check and model.listed("needs") and inventory.raw.isdisjoint(model.listed("needs"))
    )
    idle |= frozenset(() if inventory.has_tickers else ["fund_tickers"])
    return {
        name: replace(model, unused_parents=model.unused_parents | idle)
        if model.family != USER_FAMILY and idle & set(model.parents)
        else model
        for name, model in models.items()
    }
