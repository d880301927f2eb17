"""The displays that the shorts and derivatives paper asks for, on its market-cap example."""

import pandas as pd
import pytest
from support.pages import text_of

import fundsql

DAY = "2024-12-31"


@pytest.fixture(scope="module")
def pages():
    bands = [("giant", 50), ("large", 25), ("mid", 5), ("small", 5), ("micro", 5), ("mid", -20), ("small", -10)]
    lines = [("P", f"S{n}", "stock", band, value) for n, (band, value) in enumerate(bands)]
    lines += [("P", "CASH", "cash", None, 40), ("SYNTHETIC", "BILL", "cash", None, 100)]
    holdings = pd.DataFrame(lines, columns=["portfolio_id", "security_id", "asset_class", "cap_band", "market_value"])
    future = {"portfolio_id": "SYNTHETIC", "security_id": "FUTURE", "instrument": "future", "underlying_id": "P"}
    holdings = pd.concat([holdings, pd.DataFrame([future | {"market_value": 0, "exposure": 90}])]).assign(date=DAY)
    survey = {"portfolio_id": "P", "date": DAY, "effective_duration": 4, "aaa": 0.61, "bb": 0.39, "amt_share": 0.137}
    results = fundsql.run(holdings=holdings, bond_surveys=pd.DataFrame([survey]))
    return {name: text_of(results.report(name)) for name in ("P", "SYNTHETIC")}


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("P", "Long Short Net Stock 90.0% -30.0% 60.0%"),
        ("P", "Rescaled long Rescaled short Giant 50.0% 0.0% 50.0% 55.6% 0.0%"),
        ("P", "Mid 5.0% -20.0% -15.0% 5.6% 66.7%"),
        ("P", "AMT share 13.70%"),
        ("P", "Credit quality Weight AAA 61.0% BB 39.0%"),
        ("SYNTHETIC", "BILL 100.00% FUTURE future 90.00% Together 190.0%"),
        ("SYNTHETIC", "Largest after look-through BILL 100.00% S0 future 45.00%"),
    ],
)
def test_the_page_shows(pages, name, phrase):
    assert phrase in pages[name]
