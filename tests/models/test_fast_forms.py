"""Each fast form equals the plain formula in its comment. The plain ones are models of their own, in plain/."""

from contextlib import closing
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.funds import universe
from support.parity import agree
from support.universes.funds import KEYWORDS
from support.universes.portfolios import SETTINGS, awkward_portfolios

import fundsql
from fundsql.engines import connect
from fundsql.engines.base import Limits
from fundsql.engines.duck import DuckEngine

PLAIN = Path(__file__).with_name("plain")


@cache
def built(since):
    """One month and many take different fast forms."""
    portfolios = {} if since else awkward_portfolios(1)
    tables = universe(1) | {name: portfolios[name] for name in portfolios.keys() & {"holdings", "securities"}}
    settings = {"style.min_companies": SETTINGS["style.min_companies"]}
    return fundsql.run(**tables, **KEYWORDS, since=since, settings=settings, select="rating,mpt", models=PLAIN)


def assert_equal_forms(results, view, least_rows):
    rows = results._store.fetch(f"select plain, fast from {view}").values
    assert len(rows) >= least_rows
    assert [(plain, fast) for plain, fast in rows if not all(map(agree, plain, fast))][:5] == []


@pytest.mark.parametrize("since", [None, "2021-09"])
@pytest.mark.parametrize("figures", ["sums", "regressions", "best_fits", "drawdowns", "risk_adjusted_returns"])
def test_a_figure_over_a_window_equals_its_plain_formula(figures, since):
    assert_equal_forms(built(since), f"plain_{figures}", least_rows=500 if since else 50)


@pytest.mark.parametrize("since", [None, "2022-09"])
@pytest.mark.parametrize("candidates", ["one", "two", "the funds' own"])
def test_the_best_fit_is_the_plain_one_however_the_candidates_are_named(candidates, since):
    """Each of these takes another form than a table of indexes does."""
    tables = {name: table for name, table in universe(1).items() if name != "indexes"}
    index = {"one": ["IX_MARKET"], "two": KEYWORDS["index"], "the funds' own": None}[candidates]
    if index:
        tables = {name: table.drop(columns="index_id", errors="ignore") for name, table in tables.items()}
        tables.pop("asset_classes", None)
    keywords = KEYWORDS | {"index": index, "since": since}
    results = fundsql.run(**tables, **keywords, select="mpt", models=PLAIN)
    assert_equal_forms(results, "plain_best_fits", least_rows=50)


def test_the_lists_are_in_date_order_whatever_the_order_of_the_rows():
    """There are enough rows for several threads. A third of the funds come newest first, and a third shuffled."""
    random, months = np.random.default_rng(7), pd.date_range(end="2024-12-31", periods=120, freq="ME")
    returns = random.normal(0.005, 0.04, (3_000, 120))
    orders = [np.arange(120), np.arange(120)[::-1], random.permutation(120)]
    funds = np.tile(np.arange(3_000), 120)
    places = np.array(orders)[funds % 3, np.repeat(np.arange(120), 3_000)]
    given = pd.DataFrame({"id": [f"F{n:04}" for n in funds], "date": months[places]})
    results = fundsql.run(returns=given.assign(total_return=returns[funds, places]), risk_free=0.01, select="mpt")
    wealth = np.c_[np.ones(3_000), 1 + returns].cumprod(axis=1)
    expected = (wealth / np.maximum.accumulate(wealth, axis=1) - 1).min(axis=1)
    found = results.query("select max_drawdown from risk_statistics where months = 120 order by fund_id")
    assert found.max_drawdown.to_numpy() == pytest.approx(expected, abs=1e-12)


def test_returns_too_many_for_the_memory_are_never_gathered_into_lists():
    with closing(connect(None, None, writable=True, limits=Limits(memory="200MB"))) as engine:
        assert engine.has_room_for_lists("range(100_000)")
        assert not engine.has_room_for_lists("range(7_000_000)")


@pytest.mark.parametrize("since", [None, "2022-09"])
def test_the_forms_without_lists_equal_the_plain_formulas_too(monkeypatch, since):
    monkeypatch.setattr(DuckEngine, "has_room_for_lists", lambda *_: False)
    results = fundsql.run(**universe(1), **KEYWORDS, since=since, select="mpt", models=PLAIN)
    for view in ("plain_best_fits", "plain_drawdowns"):
        assert_equal_forms(results, view, least_rows=50)


def test_the_risk_adjusted_returns_compared_include_funds_with_loads():
    assert built(None).query("select min(a) as a from plain_risk_adjusted_returns").a[0] < 0.999


def test_zone_moments_in_one_pass_equal_those_in_two():
    assert_equal_forms(built(None), "plain_zone_moments", least_rows=10)


def test_the_portable_product_equals_the_built_in_one():
    assert_equal_forms(built(None), "plain_products", least_rows=5**3)
