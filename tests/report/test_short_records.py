"""Pages on funds whose returns start late or end early, and the warnings that belong on a client's page."""

import warnings

import numpy as np
import pandas as pd
import pytest
from support.funds import table
from support.pages import text_of

import fundsql

MONTHS = pd.date_range("2019-01-31", periods=60, freq="ME")
RETURNS = pd.DataFrame(np.random.default_rng(5).normal(0.005, 0.03, (60, 4)), MONTHS, ["A", "B", "LATE", "GONE"])
RETURNS.loc[:"2022-08", "LATE"] = np.nan
RETURNS.loc["2022-06", "GONE"] = -0.4
RETURNS.loc["2022-07":, "GONE"] = np.nan
MIXES = {"NOW": {"A": 1}, "NEXT": {"A": 0.5, "LATE": 0.5}}


@pytest.fixture(scope="module")
def results():
    return fundsql.run(returns=RETURNS, mix=MIXES, risk_free="0%")


def report(results, *ids, **choices):
    """The page's text, and what the terminal says."""
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        return text_of(results.report(*ids, **choices)), " ".join(str(note.message) for note in notes)


def test_a_fund_whose_returns_ended_is_not_dated_as_if_they_went_on(results):
    page, told = report(results, "GONE")
    assert "As of 30 June 2022 Its returns end in June 2022." in page
    assert "it had not recovered when its returns ended" in page
    assert "run again with --as-of 2022-06" in told
    page, told = report(results, "A", "GONE")
    assert "The returns of GONE end in June 2022." in page and "--as-of 2022-06" in told
    assert "returns end" not in " ".join(report(results, "GONE", to_date="2021"))


def test_the_start_of_the_data_is_not_called_the_funds_inception(results):
    page, _ = report(results, "LATE")
    assert "Since Sep 2022" in page and "In its returns since September 2022" in page
    assert "since inception" not in page.lower() and "whole history" not in page


@pytest.mark.parametrize("ids", [("A", "LATE"), ("NOW", "NEXT")])
def test_where_one_record_is_short_the_terminal_gives_the_period_that_compares_risk(results, ids):
    assert "over the 16 months that all cover, add --from 2022-09" in report(results, *ids)[1]
    page, told = report(results, *ids, from_date="2022-09")
    own = RETURNS.LATE if ids[1] == "LATE" else (RETURNS.A + RETURNS.LATE) / 2
    assert f"{own.std() * 12**0.5:.2%}" in page and "--from" not in told


def test_full_records_need_no_advice(results):
    assert report(results, "A", "B")[1] == ""


def test_only_a_page_with_ranks_warns_about_peers_and_a_warning_uses_the_name_on_the_page():
    returns = RETURNS[["A", "B"]].copy()
    returns.loc["2021-01":"2021-12", "B"] = 0
    funds = table("fund_id name", ("A", "Alder Fund"), ("B", "Birch Fund"))
    unranked, ranked = (
        fundsql.run(returns=returns, funds=given, select="performance")
        for given in (funds, funds.assign(category="Equity"))
    )
    assert "depend on peers" not in report(unranked, "A")[0]
    assert "depend on peers" in report(ranked, "A")[0]
    assert "Caution. Birch Fund " in report(ranked, "A", "B", scorecard=True)[0]


def test_warnings_on_the_stock_market_stay_off_a_bond_funds_page():
    holdings = table(
        "portfolio_id date security_id asset_class market_value market_cap country",
        ("P1", "2023-12-31", "X", "stock", 100, 1e9, "US"),
        ("P2", "2023-12-31", "Y", "bond", 90, None, "US"),
        ("P2", "2023-12-31", "Z", None, 10, None, "US"),
    )
    funds = table("fund_id name portfolio_id", ("A", "Alder Stocks", "P1"), ("B", "Birch Bonds", "P2"))
    results = fundsql.run(
        returns=RETURNS[["A", "B"]], holdings=holdings, funds=funds, settings={"categories.assign": True}
    )
    stocks, bonds = (" ".join(report(results, id_)) for id_ in "AB")
    assert "no market cap band" in stocks and "no market cap band" not in bonds
    assert "Caution. Birch Bonds on 31 December 2023: 1 line has no asset class" in bonds
    assert "US Equity was assigned from its holdings by fundsql's own rules" in stocks
