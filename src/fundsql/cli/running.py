"""Runs a build for the command line, and says what came of it and what to try next."""

from __future__ import annotations

import shlex
import time
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from fundsql.api.building import running
from fundsql.api.reading import Results
from fundsql.cli.tables import as_table
from fundsql.cli.terminal import showing_progress, tell, telling_of_interruption
from fundsql.contract.errors import WarehouseError
from fundsql.contract.families import ALL_FAMILIES
from fundsql.contract.resources import DEMO_DIR
from fundsql.contract.settings import DEFAULT_WAREHOUSE
from fundsql.engines.base import Rows
from fundsql.inputs.requesting.request import gather
from fundsql.results.choice import Choice
from fundsql.results.mixes import latest_mixes
from fundsql.results.prose import plain
from fundsql.results.store import Store

DEMO_FUND = "DEMO-LB1"
PROFILE_STEPS = 25


def facts_of(results: Results) -> dict[str, Any]:
    store = results._store
    with store.reading() as engine:
        return {
            "warehouse": engine.label,
            "schema": engine.schema,
            "families": store.last_run.families,
            "inputs": store.last_run.inputs,
            "issues": store.records("data_issues"),
            "summary": results.summary(),
        }


def build(*inputs: Any, warehouse: str, schema: str | None, **arguments: Any) -> Results:
    started = time.perf_counter()
    settings, config, models = (arguments.pop(name, None) for name in ("settings", "config", "models"))
    with telling_of_interruption(), ExitStack() as stack:
        with showing_progress() as progress:
            request = gather(inputs, arguments, settings, config, models)
            results = stack.enter_context(running(request, warehouse, schema, progress))
        engine = stack.enter_context(results._store.reading())
        summary = results.summary()
        views = [f.first_view for f in ALL_FAMILIES.values() if f.first_view and results._store.has(f.name)]
        views = [_first_with_rows(results._store, choices.split(", ")) for choices in views] or ["monthly_returns"]
        mixes = latest_mixes(results._store)
        accounts = results._store.ask("some_accounts") if results._store.has("accounts") else []
        if accounts:
            # An account that is not valued every month has no trailing returns.
            views = [view for view in views if not results._store.publishes(view) or results._store.has_rows(view)]
        subjects = [*mixes] or [account["account_id"] for account in accounts] or _some_ids(results._store)
        tell(f"Built {plain(engine.label)} in {time.perf_counter() - started:.1f} s.\n{summary}")
    # An address may hold a password, so it is not repeated.
    where = (
        ""
        if warehouse == DEFAULT_WAREHOUSE
        else " -w " + (shlex.quote(warehouse) if engine.dialect == "duckdb" else "ADDRESS")
    )
    where += f" --schema {schema}" if schema else ""
    one = shlex.quote(subjects[0]) if len(subjects) == 1 else "MIX" if mixes else "FUND" if "ratings" in views else "ID"
    commands = [
        *(f"show {view}" for view in views),
        *(["show mix_parts"] if mixes else []),
        *([f"explain {one}"] if "ratings" in views or mixes or accounts else []),
        *([f"report {one} -o report.html"] if subjects else []),
        *(["report -o league.html"] if subjects[1:] else []),
    ]
    if commands:
        tell("\nNext:\n" + "\n".join(plain(f"  fundsql {command}{where}") for command in commands))
    return results


def _some_ids(store: Store) -> list[str]:
    funds = [fund["fund_id"] for fund in store.ask("some_funds")]
    return funds or [row["portfolio_id"] for row in store.ask("some_portfolios")]


def print_profile(timings: dict[str, float]) -> None:
    ranked = sorted(timings.items(), key=lambda step: -step[1])
    shown = [*ranked[:PROFILE_STEPS], ("(the rest)", sum(seconds for _, seconds in ranked[PROFILE_STEPS:]))]
    rows = Rows(["step", "seconds", "share"], [(step, took, took / sum(timings.values())) for step, took in shown])
    tell("\n" + as_table(rows, {"seconds": "number", "share": "fraction"}))


def show_demo(warehouse: str | None, schema: str | None, output: Path) -> None:
    if warehouse is None:
        warehouse = "demo.duckdb" if _holds_real_results(DEFAULT_WAREHOUSE, schema) else DEFAULT_WAREHOUSE
    results = build(DEMO_DIR, warehouse=warehouse, schema=schema)
    print("\nEvery fund, stock and return in the demo is synthetic.")
    with results._store.reading() as engine:
        for title, view, condition in (
            ("Overall ratings in Large Blend", "overall_ratings", "category = 'Large Blend'"),
            ("A long-short fund", "asset_allocation", "portfolio_id = 'DEMO-LS1' and long_weight > 0"),
            ("Style boxes", "portfolio_styles", "side = 'long' and date = (select max(date) from portfolio_styles)"),
            ("A client's mix", "mix_parts", "mix_id = 'DEMO-CLIENT'"),
            ("Attribution", "attribution_summary", "scope = 'overall'"),
        ):
            model = results._store.model(view)
            rows = engine.fetch_native(results._store.view_sql(view, Choice(where=condition, limit=6)))
            print(f"\n{title}\n{as_table(rows, {c.name: c.type for c in model.columns}, model.listed('show'))}")
        results.report(DEMO_FUND, output=output)
    tell(f"\nWrote a report on {DEMO_FUND} to {output.absolute()}\nTry: fundsql explain {DEMO_FUND}")


def _holds_real_results(warehouse: str, schema: str | None) -> bool:
    try:
        funds = Store(warehouse, schema).ask("fund_list")
    except WarehouseError:
        return False
    return DEMO_FUND not in {fund["fund_id"] for fund in funds}


def _first_with_rows(store: Store, views: list[str]) -> str:
    """Falls back to the last view without checking it, so a family that names one view costs no query."""
    return next((view for view in views[:-1] if store.publishes(view) and store.has_rows(view)), views[-1])
