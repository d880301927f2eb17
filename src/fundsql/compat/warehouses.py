"""Lets today's code read a warehouse of an earlier format. Nothing in it is rewritten."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from fundsql.compat.former_steps import former_steps
from fundsql.contract.version import WAREHOUSE_FORMAT

# Before format 3, a run stored these only if its inputs called for them.
_OPTIONAL_STEPS = ("fund_tickers", "missing_rates", "converted_months", "category_months")
# The earlier formats did not record how each security was identified, which the overlap of two portfolios needs.
_OVERLAPS = "asked_overlaps"
# Results and steps that format 4 began to store, and that can be partly rebuilt from the earlier views.
_REBUILT_MODELS = {path.stem: path for path in Path(__file__).with_name("rebuilt_models").glob("*.sql")}


def rebuilt_model(name: str, format_version: int) -> str | None:
    """The text of a model that replaces a result or step which this format did not store, if there is one."""
    return _REBUILT_MODELS[name].read_text("utf-8") if format_version < 4 and name in _REBUILT_MODELS else None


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


def idle_before_format_4(unpublished_results: Iterable[str], is_stored: Callable[[str], bool]) -> set[str]:
    """What those formats lack: the results of later releases, and before format 3 the steps that were idle."""
    absent = {name for name in (*_OPTIONAL_STEPS, *unpublished_results) if not is_stored(name)}
    return (absent - set(_REBUILT_MODELS)) | {_OVERLAPS}


def lineage_before_format_3(about: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """The parents of a user's model, and all its upstream models. Those formats recorded no other lineage."""
    return about["parents"], about["lineage"]


def top_ten_weights(summary: Mapping[str, Any]) -> tuple[float | None, float | None]:
    """From a row of portfolio_summary, as reported and after look-through. Release 1.0.0 stored only the second."""
    if "look_through_top_10_weight" in summary:
        return summary["top_10_weight"], summary["look_through_top_10_weight"]
    return None, summary.get("top_10_weight")
