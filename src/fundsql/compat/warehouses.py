"""Lets today's questions read a warehouse of an earlier format. Nothing in it is rewritten."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from fundsql.compat.former_steps import former_steps

# Before format 3, a warehouse did not list its idle steps. It left these out, if it had them at all.
LEFT_OUT_STEPS = ("fund_tickers", "missing_rates", "converted_months")


def as_today(name: str, format_version: int, stored: Callable[[str], str]) -> str | None:
    """A select that gives today's step or result from what was stored, or None if that can be read as it is."""
    if format_version > 1:
        return None
    for step in former_steps().values():
        if step.now == name:
            return step.as_today(stored(step.name))
    path = Path(__file__).with_name("format_1") / f"{name}.sql"
    return path.read_text(encoding="utf-8").format(stored=stored(name)) if path.exists() else None
