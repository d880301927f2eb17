"""A mix as a portfolio: what it owns, by which way, and how it is attributed."""

import io

import pandas as pd
import pytest
from support.holdings import allocation, assert_same, keyed
from support.reference.mixes import mix_returns

import fundsql

DAY = "2023-12-31"
MONTHS = ["2024-01-31", "2024-02-29", "2024-03-31", "2024-04-30"]
STOCKS = {"X": [0.1, -0.05, 0.02, 0.04], "Y": [-0.02, 0.08, 0.01, -0.06], "Z": [0.03, 0.03, -0.09, 0.05]}
HELD = {"F": {"X": 0.6, "Y": 0.4}, "G": {"Y": 0.25, "Z": 0.75}}


def table(text):
    return pd.read_csv(io.StringIO(text.replace(";", "\n")))


def earned(weights, series, rule):
    return mix_returns({None: weights}, series, rule)


SERIES = {id_: dict(enumerate(returns)) for id_, returns in STOCKS.items()}
SERIES |= {fund: earned(weights, SERIES, "none") for fund, weights in HELD.items()}
SERIES["BLIND"] = dict(enumerate([0.01, 0.0, 0.02, 0.01]))


@pytest.fixture(scope="module")
def results():
    holdings = table(
        "portfolio_id,security_id,ticker,isin,name,asset_class,country,market_value;"
        "F,X,,,,stock,,60;F,Y,,,,stock,,40;G,Y,,,,stock,,25;G,Z,,,,stock,,75;MUTE,X,,,,stock,,1;"
        "US,BRK.B,BRK.B,,Berkshire,stock,US,50;US,MRK,MRK,,Merck & Co,stock,US,30;"
        "US,AAPL,AAPL,US0378331005,,stock,US,20;"
        "WORLD,BRKB,BRKB,,Berkshire,stock,US,10;WORLD,MRK,MRK,,Merck KGaA,stock,Germany,20;"
        "WORLD,US0378331005,,,Apple,stock,,70;"
        "SPLIT,MRK (Merck & Co),,,Merck & Co,stock,US,25;SPLIT,MRK (Merck KGaA),,,Merck KGaA,stock,Germany,75;"
        "NUMBERED,US5949181045,,,,stock,,1;"
        "BROKER,IE00B5BMR087,,,,,,50;BROKER,first,G,,,,,30;BROKER,X,,,,stock,,15;BROKER,USD,,,,cash,,5"
    )
    mixes = {
        "CLIENT": "F:50%,G:30%,CASH:20%",
        "MONTHLY": "F:70%,G:30%",
        "QUARTERLY": "F:20%,G:80%",
        "UNSEEN": "F:75%,BLIND:25%",
        "UNHEARD": "F:60%,MUTE:40%",
        "NEST": "CLIENT:50%,X:10%,G:40%",
        "ABROAD": "US:60%,WORLD:40%",
    }
    return fundsql.run(
        holdings=holdings.assign(date=DAY),
        securities=table("security_id,ticker,sector;X,,Energy;Y,,Energy;Z,,Utilities;IE00B5BMR087,F,"),
        returns=pd.DataFrame({"date": MONTHS} | {id_: list(returns.values()) for id_, returns in SERIES.items()}),
        funds=table("fund_id,expense_ratio;F,0.002;G,0.006;BLIND,"),
        portfolios=table("portfolio_id,benchmark_id,rebalance;MONTHLY,QUARTERLY,;QUARTERLY,G,quarter;F,MONTHLY,"),
        mix=mixes,
        risk_free="0%",
        select="performance,holdings,attribution",
        settings={"threads": 1, "style.overlaps": ["US", "NUMBERED", "SPLIT"]},
    )


def sources(results, portfolio):
    return keyed(results, "holding_sources", "security_id through_id", "weight", portfolio_id=portfolio)


def test_each_security_comes_through_the_funds_that_are_held_directly(results):
    through = {("X", "F"): 0.3, ("Y", "F"): 0.2, ("Y", "G"): 0.075, ("Z", "G"): 0.225, ("CASH", "CLIENT"): 0.2}
    assert_same(sources(results, "CLIENT"), through)
    nested = {("X", "CLIENT"): 0.15, ("Y", "CLIENT"): 0.1375, ("Z", "CLIENT"): 0.1125, ("CASH", "CLIENT"): 0.1}
    assert_same(sources(results, "NEST"), nested | {("X", "NEST"): 0.1, ("Y", "G"): 0.1, ("Z", "G"): 0.3})
    assert_same(allocation(results, "CLIENT"), {"stock": (0.8, 0), "cash": (0.2, 0)})


def test_a_brokers_lines_find_their_funds_by_ticker_or_by_a_code_in_securities(results):
    through = {("X", "F"): 0.3, ("Y", "F"): 0.2, ("Y", "G"): 0.075, ("Z", "G"): 0.225}
    assert_same(sources(results, "BROKER"), through | {("X", "BROKER"): 0.15, ("USD", "BROKER"): 0.05})


def test_a_mix_and_an_account_cost_what_their_funds_do(results):
    costs = keyed(results, "portfolio_summary", "portfolio_id", "expense_ratio expense_coverage")
    assert costs["F"] == (0.002, 1)
    assert costs["CLIENT"] == pytest.approx((0.5 * 0.002 + 0.3 * 0.006, 1))
    assert costs["UNSEEN"] == pytest.approx((0.002, 0.75))
    assert costs["US"] == (None, None)
    # X has no ratio and may be a fund, so it is assumed to cost the average of F and G. Cash costs nothing.
    assert costs["BROKER"] == pytest.approx(((0.5 * 0.002 + 0.3 * 0.006) / 0.8 * 0.95, 0.85))
    assert costs["NEST"] == pytest.approx(((0.25 * 0.002 + 0.55 * 0.006) / 0.8 * 0.9, 0.9))


def test_parts_without_holdings_or_returns_give_what_they_can(results):
    covered = keyed(results, "mix_summary", "mix_id", "returns_coverage holdings_coverage unavailable_reason")
    assert_same(
        {mix: covered[mix] for mix in ("UNSEEN", "UNHEARD")},
        {"UNSEEN": (1, 0.75, None), "UNHEARD": (0.6, 1, "no returns for MUTE")},
    )
    assert_same(allocation(results, "UNSEEN"), {"stock": (0.75, 0), "other": (0.25, 0)})
    assert keyed(results, "monthly_returns", "month_end", "total_return", id="UNHEARD") == {}
    assert keyed(results, "holding_weights", "security_id", "weight", portfolio_id="UNHEARD")["X"] == pytest.approx(
        0.76
    )
    said = keyed(results, "data_issues", "code", "message", id="UNSEEN")["part_without_holdings"]
    assert "no holdings for BLIND, so 25.00%" in said
    parts = keyed(results, "mix_parts", "id", "has_returns has_holdings", mix_id="UNHEARD")
    assert parts == {"F": (True, True), "MUTE": (False, True)}


def test_overlaps_match_securities_by_any_code_but_not_namesakes(results):
    found = keyed(results, "holdings_overlaps", "portfolio_id other_id", "common_holdings overlap active_share")
    assert found["F", "G"] == found["G", "F"] == pytest.approx((1, 0.25, 0.75))
    assert found["US", "WORLD"] == pytest.approx((2, 0.1 + 0.2, 0.7))
    assert found["US", "SPLIT"] == pytest.approx((1, 0.25, 0.75))
    held = keyed(results, "holding_weights", "security_id", "weight", portfolio_id="ABROAD")
    assert_same(held, {"BRK.B": 0.34, "MRK": 0.18, "MRK (Merck KGaA)": 0.08, "US0378331005": 0.4})


def test_lists_that_share_no_kind_of_code_have_no_overlap_figure(results):
    columns = "overlap unavailable_reason"
    overlap, reason = keyed(results, "holdings_overlaps", "other_id", columns, portfolio_id="NUMBERED")["US"]
    assert overlap is None
    assert "give both codes" in reason


@pytest.mark.parametrize(("portfolio", "benchmark"), [("MONTHLY", "QUARTERLY"), ("QUARTERLY", "G"), ("F", "MONTHLY")])
def test_either_side_of_an_attribution_earns_its_rebalanced_return(results, portfolio, benchmark):
    series = SERIES | {
        "MONTHLY": earned({"F": 0.7, "G": 0.3}, SERIES, "month"),
        "QUARTERLY": earned({"F": 0.2, "G": 0.8}, SERIES, "quarter"),
    }
    whole = [(1 + pd.Series(series[id_])).prod() - 1 for id_ in (portfolio, benchmark)]
    columns = "portfolio_return benchmark_return return_gap"
    found = keyed(results, "attribution_summary", "portfolio_id", columns, scope="overall")[portfolio]
    assert found == pytest.approx((*whole, 0), abs=1e-12)


def test_explain_names_what_a_mix_owns_and_where_its_funds_overlap(results):
    said = " ".join(results.explain("CLIENT").split())
    assert "80.00% stock, 20.00% cash" in said
    assert "Y, 27.50%: 20.00% through F, 7.50% through G." in said
    assert "F and G overlap most: 25.00%" in said


def test_spy_and_qqq_have_81_holdings_in_common(real_data):
    files = [next((real_data / "issuers").glob(name)) for name in ("SSGA_SPY*", "Invesco_QQQ*")]
    with fundsql.run(*files, mix="BOTH=SPY:50%,QQQ:50%") as results:
        found = keyed(results, "holdings_overlaps", "portfolio_id", "common_holdings overlap active_share")
    assert found["SPY"] == pytest.approx(found["QQQ"])
    assert found["SPY"][:2] == (81, pytest.approx(0.3564, abs=5e-5))
    assert found["SPY"][2] == pytest.approx(0.643, abs=1e-3)
