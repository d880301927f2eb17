"""The terminal says which month, which share class and which kind of return it is showing."""

from pathlib import Path

from support.funds import monthly, table

import fundsql

RETURNS = {"A": [0.01] * 15, "B": [0.02] * 15}


def test_a_screen_over_several_months_shows_or_tells_of_them(cli):
    fundsql.run(returns=monthly(RETURNS), since="2022-10", select="performance", warehouse="funds.duckdb")
    screen = ("show", "fund_summary", "--sort", "return_1y desc")
    assert "2022-10-31" in cli(*screen).out
    told = cli(*screen, "--columns", "fund_id,return_1y").said
    assert "several dates, from 2022-10-31 to 2022-12-31" in told and "as_of = '2022-12-31'" in told
    latest = cli(*screen, "--columns", "fund_id,return_1y", "--where", "as_of = '2022-12-31'")
    assert "several dates" not in latest.said
    assert latest.out.split()[-4:] == ["B", f"{1.02**12 - 1:.2%}", "A", f"{1.01**12 - 1:.2%}"]
    assert "several dates" not in cli(*screen, "--columns", "fund_id,AS_OF").said


def test_share_classes_of_one_name_are_listed_with_their_tickers(cli):
    funds = table("fund_id name ticker", ("A", "Alder Fund", "ALDAX"), ("B", "Alder Fund", "ALDIX"))
    fundsql.run(returns=monthly(RETURNS), funds=funds, select="performance", warehouse="funds.duckdb")
    assert "A Alder Fund (ALDAX) B Alder Fund (ALDIX)" in cli("explain", "alder").said


def test_statistics_are_in_the_order_asked(cli):
    fundsql.run(returns=monthly(RETURNS), select="performance", warehouse="funds.duckdb")
    assert cli("stats", "B", "A").out.split()[:2] == ["B", "A"]
    assert "A: A " not in cli("stats", "A", "--from", "2022-03-15").said


def test_an_account_with_quarterly_values_is_sent_to_the_returns_that_it_has(cli):
    Path("ira.csv").write_text("Date,Balance,Deposits\n2022-12-31,1000,\n2023-03-31,1150,100\n2023-06-30,1200,\n")
    told = cli("run", "ira.csv").said
    assert "show account_returns" in told and "show trailing_returns" not in told
    assert "ira has no monthly returns, which need its values at consecutive month ends" in cli("stats", "ira").said


def test_an_id_of_several_words_is_found_by_a_part_of_it(cli):
    returns = monthly({"Alder Growth Fund": [0.01] * 15, "Alder Value Fund": [0.02] * 15, "BIRCH1": [0.0] * 15})
    fundsql.run(returns=returns, select="performance", warehouse="funds.duckdb")
    assert "Alder Value Fund" in cli("explain", "value").out
    assert "matches 2 funds. Give more of the name, or one of these ids: Alder Value Fund Alder Growth Fund" in (
        cli("explain", "alder").said
    )
    assert "Unknown fund 'BIRCH'" in cli("explain", "BIRCH").said


def test_a_portfolio_without_returns_is_explained_by_what_it_owns(cli):
    lines = [("Alder", 500, "stock"), ("Gilt", 300, "bond"), ("Deposit", 200, "cash")]
    holdings = table("security_id market_value asset_class", *lines).assign(
        portfolio_id="Acme Income", date="2024-12-31"
    )
    fundsql.run(holdings=holdings, warehouse="funds.duckdb")
    owned = "On 2024-12-31: 50.00% stock, 30.00% bond, 20.00% cash. - Alder, 50.00%. - Gilt, 30.00%."
    assert owned in cli("explain", "acme").said
    assert "Unknown portfolio 'Birch'. Choose from: Acme Income." in cli("explain", "Birch").said
