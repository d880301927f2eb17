"""A fund's ticker works wherever its id does."""

import pandas as pd
import pytest
from support.holdings import allocation, keyed
from support.reading import read

import fundsql

MONTHS = pd.date_range(end="2024-12-31", periods=36, freq="ME")
FUNDS = [
    {"fund_id": "F1", "ticker": "AAAX", "portfolio_id": "P1", "index_id": "bbbx"},
    {"fund_id": "F2", "ticker": "BBBX"},
    {"fund_id": "F3", "ticker": "F1"},
    {"fund_id": "F4", "ticker": "SPY"},
]


@pytest.fixture(scope="module")
def results():
    series = {id_: [0.01 * n, -0.01] * 18 for n, id_ in enumerate(["F1", "BBBX", "F3", "F4", "SPY"], 1)}
    holdings = [("P1", "A bond", "bond"), ("Holder", "AAAX", "stock")]
    return fundsql.run(
        returns=pd.DataFrame({"date": MONTHS} | series),
        funds=pd.DataFrame(FUNDS),
        loads=pd.DataFrame([{"fund_id": "aaax", "kind": "front", "rate": 0.05}]),
        holdings=pd.DataFrame(holdings, columns=["portfolio_id", "security_id", "asset_class"]).assign(
            date="2024-12-31", market_value=1
        ),
        risk_free="4%",
        index=["AAAX", "SPY"],
        mix="BLEND=AAAX:50%,bbbx:50%",
    )


def test_in_tables_and_flags(results):
    assert keyed(results, "mpt_statistics", "fund_id", "index_id", months=36)["F1"] == "F2"
    assert keyed(results, "mpt_statistics", "fund_id", "index_id", months=36)["F3"] == "F1"
    (rated,) = results.view("ratings", id="AAAX", where="months = 36").itertuples()
    assert 1 + rated.load_adjusted_return == pytest.approx((0.95 * (1.01 * 0.99) ** 18) ** (1 / 3))
    assert results.view("monthly_returns", id="BLEND").total_return.max() == pytest.approx(0.015)
    assert allocation(results, "Holder") == {"bond": (1, 0)}


def test_an_id_wins_over_a_ticker(results):
    highest = results.monthly_returns.groupby("id").total_return.max()
    assert dict(highest[["F1", "F2", "F3", "F4", "SPY"]]) == {
        "F1": 0.01,
        "F2": 0.02,
        "F3": 0.03,
        "F4": 0.04,
        "SPY": 0.05,
    }
    assert results.explain("F1").startswith("F1 has")


@pytest.mark.parametrize(
    ("columns", "expected"),
    [({"ticker": ["A"]}, ("A", None)), ({"Ticker": ["A"], "fund_id": ["1"]}, ("1", "A"))],
)
def test_a_ticker_is_the_id_only_where_there_is_no_other(columns, expected):
    assert read(("funds", pd.DataFrame(columns | {"name": ["N"]}))).rows("funds", "fund_id", "ticker") == [expected]
