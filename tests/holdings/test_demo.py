"""The demo has each kind of portfolio that the docs show."""

import pandas as pd
import pytest
from support.holdings import allocation, keyed
from support.machine import ROOT

import fundsql

DEMO = ROOT / "fixtures/demo"
LAST = pd.Timestamp("2024-12-31")


@pytest.fixture(scope="module")
def demo(demo):
    return fundsql.open(demo)


@pytest.fixture(scope="module")
def lines():
    return pd.read_csv(DEMO / "holdings.csv", parse_dates=["date"], index_col="portfolio_id")


@pytest.mark.parametrize(
    ("fund", "asset_class", "size"), [("DEMO-LS1", "stock", "market_value"), ("DEMO-CB1", "bond", "exposure")]
)
def test_one_fund_is_short_stocks_and_one_is_short_bond_futures(demo, lines, fund, asset_class, size):
    own = lines.loc[fund]
    short = own[size][own[size] < 0].sum() / own.market_value.sum()
    assert allocation(demo, fund)[asset_class][1] == pytest.approx(short)


def test_the_fund_of_funds_is_looked_through(demo):
    reported, held = (demo.view(view, id="DEMO-MA1") for view in ("reported_holdings", "holding_weights"))
    assert {"DEMO-LB1", "DEMO-CB1"} <= set(reported.security_id) - set(held.security_id)
    assert set(held.asset_class) == {"stock", "bond", "cash"}


def test_each_corner_of_the_box_has_the_fund_named_for_it(demo):
    boxes = keyed(demo, "portfolio_styles", "portfolio_id", "style_box", date=LAST, side="long")
    corners = [boxes[f"DEMO-{corner}1"] for corner in ("LV", "LG", "SV", "SG")]
    assert corners == ["Large Value", "Large Growth", "Small Value", "Small Growth"]


def test_one_fund_is_attributed_with_a_return_gap(demo):
    gaps = keyed(demo, "attribution_summary", "portfolio_id", "return_gap excluded_periods", scope="overall")
    gap, excluded = gaps["DEMO-LB1"]
    assert gap is not None
    assert excluded == 0
