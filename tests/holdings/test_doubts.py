"""Lines that could pass for something else: codes that two securities share, and columns that disagree."""

import io

import pandas as pd
import pytest

import fundsql

DAY = "2023-12-31"


def table(text):
    return pd.read_csv(io.StringIO(text.replace(";", "\n")))


@pytest.fixture(scope="module")
def results():
    holdings = table(
        "portfolio_id,security_id,isin,ticker,asset_class,instrument,market_value,exposure,underlying_id,shares;"
        "namesake,GB01,GB01,A,stock,,100;benchmark,US01,US01,A,stock,,100;bond,BOND1,,A,bond,,100;"
        "twice,cash,,,cash,,100;twice,F,,,stock,future,0,50;twice,F,,,cash,offset,-50;"
        "same id,A,GB01,A,stock,,100;unsigned,A,,,stock,,30,,,-10;unmarked,CALL,,,,,5,,A;gappy,A,,,stock,,1"
    ).assign(date=DAY)
    later = table("portfolio_id,date,security_id,market_value;gappy,2024-01-31,Z,1;gappy,2024-02-29,A,1")
    return fundsql.run(
        holdings=[holdings, later],
        securities=table("security_id,isin,asset_class,price;A,US01,stock,250"),
        returns=table("date,A;2024-01-31,0.1;2024-02-29,0;2024-03-31,0.02"),
        portfolios=table("portfolio_id,benchmark_id;namesake,benchmark;same id,benchmark;gappy,benchmark"),
        bond_surveys=table(f"portfolio_id,date,effective_duration,aaa;partial,{DAY},2,0.1"),
    )


@pytest.mark.parametrize("portfolio", ["namesake", "same id"])
def test_a_ticker_does_not_bring_another_companys_returns(results, portfolio):
    weights = results.view("attribution_weights", id=portfolio).set_index("role")
    assert weights.security_return["benchmark"] == pytest.approx(1.1 * 1.02 - 1)
    assert weights.excluded_reason["portfolio"] == "unrecognised: no returns for this id"


def test_a_bond_does_not_take_its_issuers_share_price(results):
    assert results.view("portfolio_statistics", id="bond", where="statistic = 'price'").coverage.tolist() == [0]


def test_doubts_about_matches_funds_weights_and_groups_give_the_weight_at_stake():
    holdings = table(
        "portfolio_id,security_id,ticker,name,country,sector,market_value,weight;"
        "abroad,MC,MC,Maison,France,,30;abroad,B,,,,,70;feeder,F,,Some UK ETF,,,10;top,B,,,,,70,0.07;"
        "active,B,,,,Telecoms,25;active,C,,,,Banks,75;index,B,,,,Communication,50;index,C,,,,Banks,50"
    ).assign(date=DAY, asset_class="stock")
    issues = fundsql.run(
        holdings=holdings,
        securities=table("security_id,country;MC,USA"),
        returns=table("date,B,C;2024-01-31,0.1,0;2024-02-29,0,0.01"),
        portfolios=table("portfolio_id,benchmark_id;active,index"),
        settings={"attribution.start": "2023-12-01"},
    ).data_issues
    said = {(row.code, row.id): row.message for row in issues.itertuples()}
    assert "30.00% of the portfolio: Maison" in said["doubtful_match", "abroad"]
    assert "100.00% of the portfolio: Some UK ETF" in said["fund_not_opened", "feeder"]
    assert "add up to 7.00%" in said["weights_incomplete", "top"]
    assert "25.00% of its weight" in said["several_groups", "active"]
    assert (
        "B, which is in Telecoms in the portfolio and in Communication in the benchmark"
        in said["several_groups", "active"]
    )
    assert "exceptions" not in list(issues.code)


def test_a_short_with_a_positive_value_is_refused():
    holdings = table("portfolio_id,security_id,market_value,Side;P,A,100,Long;P,B,-10,Short;P,C,40,Short")
    with pytest.raises(
        fundsql.InputError, match="column side: C is marked 'Short' but its size is positive"
    ) as refusal:
        fundsql.run(holdings=holdings.assign(date=DAY))
    assert "B is marked" not in str(refusal.value)


@pytest.mark.parametrize(
    ("portfolio", "code"),
    [
        ("twice", "offset_twice"),
        ("unsigned", "short_counted_long"),
        ("unmarked", "exposure_ignored"),
        ("partial", "credit_shares_incomplete"),
    ],
)
def test_a_doubt_is_reported_for_that_portfolio_alone(results, portfolio, code):
    assert results.view("data_issues", where=f"code = '{code}'").id.tolist() == [portfolio]


def test_show_says_when_a_span_skips_periods(results, cli, monkeypatch):
    monkeypatch.setattr("fundsql.results.store.Store", lambda *_: results._store)
    assert "Some rows skip excluded periods" in cli("show", "attribution_summary", "--id", "gappy").said
