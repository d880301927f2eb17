"""Thirteen quarters of a small made-up market, in which each fund is made to have one category."""

import pytest
import sec_market
from matplotlib.legend import Legend
from support import parity

import fundsql


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    sec_market.write(path := tmp_path_factory.mktemp("sec"), funds=100, with_companies=False)
    return path


@pytest.fixture(scope="module")
def warehouse(folder, tmp_path_factory):
    path = tmp_path_factory.mktemp("warehouse") / "funds.duckdb"
    fundsql.run(folder, risk_free="4%", settings={"filings.history": False}, warehouse=path)
    return path


def test_every_fund_has_its_category_at_every_date(warehouse):
    assigned = fundsql.open(warehouse).assigned_categories
    assert assigned.portfolio_id.nunique() == 100
    assert list(assigned.category) == [sec_market.category_of(series) for series in assigned.portfolio_id]


def test_summing_the_older_holdings_changes_no_category_or_rating(folder, warehouse):
    summed, whole = fundsql.open(warehouse), fundsql.run(folder, risk_free="4%", settings={"filings.history": True})
    assert (len(summed.portfolio_summary), whole.portfolio_summary.groupby("portfolio_id").size().max()) == (95, 13)
    for view in ("assigned_categories", "overall_ratings"):
        assert parity.differences(whole, summed, view) == []


def test_the_month_is_the_last_that_every_fiscal_quarter_covers(warehouse):
    summary = " ".join(fundsql.open(warehouse).summary().split())
    assert "2025-11 is the latest month that 90% of live funds have reached. The filings run to 2026-01" in summary


def test_a_fund_is_explained_and_reported_by_its_ticker(cli, warehouse):
    assert "(F15AX, C000000210) has" in cli("explain", "f15ax", "-w", warehouse).said
    assert "Made-up us Fund 21" in fundsql.open(warehouse).report("F15AX")
    [legend] = fundsql.open(warehouse).plot("growth", "F15AX").findobj(Legend)
    assert legend.get_texts()[0].get_text().startswith("F15AX")
