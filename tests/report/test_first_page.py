"""What a client is told, on returns whose figures can be worked by hand."""

import pandas as pd
import pytest
from support.pages import text_of

import fundsql

MONTHS = pd.period_range("2022-01", periods=36, freq="M")
# 1% a month, but for a fall of 20% that is never made good: 1.01^35 * 0.8 = 1.1333, which is 4.3% a year.
FUND = [0.01] * 30 + [-0.2] + [0.01] * 5
LINES = [
    ("A", "X", "Shared Inc", 60),
    ("A", "Y", "Own Inc", 40),
    ("B", "X", "Shared Inc", 25),
    ("B", "Z", "Own Inc", 75),
]


@pytest.fixture(scope="module")
def results():
    returns = pd.DataFrame({"A": FUND, "B": [0.02, -0.01] * 18, "C": 0.001, "INDEX": [0.005] * 36}, MONTHS)
    holdings = pd.DataFrame(LINES, columns=["portfolio_id", "security_id", "name", "market_value"])
    return fundsql.run(
        returns=returns,
        holdings=holdings.assign(date="2024-12-31", asset_class="stock"),
        index="INDEX",
        mix="CLIENT=A:50%,B:30%,C:20%",
        settings={"report.title": "Review", "report.closing": "Not advice."},
    )


@pytest.fixture(scope="module")
def pages(results):
    return {id_: text_of(results.report(id_)) for id_ in ("A", "CLIENT")}


@pytest.mark.parametrize(
    ("id_", "phrase"),
    [
        ("A", "Over the 3 years to December 2024 it returned 4.3% a year, against 6.2% for INDEX."),
        ("A", "was 20.0%, from June 2024 to July 2024; it has not yet recovered."),
        ("A", "A 11,333 Index 11,967"),
        ("A", "Review A As of 31 December 2024"),
        ("A", "Not advice."),
        ("CLIENT", "it had 80% in stocks. Another 20% was in other assets, or is not known."),
        ("CLIENT", "Caution. CLIENT on 31 December 2024: there are no holdings for C"),
        ("CLIENT", "Overlap of holdings 1 2 1. A 25% 2. B 25%"),
        ("CLIENT", "Shared Inc A 30.00%, B 7.50% 37.50%"),
        ("CLIENT", "Own Inc (Z) B 22.50% 22.50%"),
    ],
)
def test_the_page_says(pages, id_, phrase):
    assert phrase in pages[id_]


def test_a_few_funds_with_no_categories_are_not_ranked_or_averaged(pages):
    assert [word for word in ("Rank", "Category", "average fund") if word in pages["A"]] == []


def test_without_a_risk_free_rate_the_league_table_has_returns(results):
    assert f"{1.01**11 * 0.8 - 1:.8f}" in results.report()
