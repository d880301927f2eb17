"""Lets today's questions read a warehouse of an earlier format. Nothing in it is rewritten."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from fundsql.compat.former_steps import former_steps
from fundsql.contract.version import WAREHOUSE_FORMAT

# Before format 3, a warehouse did not list its idle steps. It left these out, if it had them at all.
LEFT_OUT_STEPS = ("fund_tickers", "missing_rates", "converted_months")


def as_today(
    name: str, format_version: int, stored: Callable[[str], str], columns_of: Callable[[str], list[str]]
) -> str | None:
    """A select that gives today's step or result from what was stored, or None if that can be read as it is."""
    for step in former_steps().values() if format_version == 1 else ():
        if step.now == name:
            return step.as_today(stored(step.name))
    path = Path(__file__).with_name("gained_columns") / f"{name}.sql"
    if format_version == WAREHOUSE_FORMAT or not path.exists():
        return None
    gained = f"(\n{path.read_text(encoding='utf-8')}) as gained"
    present = columns_of(stored(name))
    lacking = "".join(f", gained.{column}" for column in columns_of(gained) if column not in present)
    return f"select step.*{lacking} from {stored(name)} as step cross join {gained}" if lacking else None
