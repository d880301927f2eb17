"""Rolling windows, stress periods and a young fund's risk, in explain and in the report."""

import numpy as np
import pandas as pd
import pytest

import fundsql

MONTHS = pd.date_range("2019-01-31", periods=60, freq="ME")
RETURNS = pd.DataFrame(np.random.default_rng(3).normal(0.005, 0.03, (60, 4)), MONTHS, ["A", "B", "YOUNG", "INDEX"])
RETURNS.loc[:"2022-12", "YOUNG"] = np.nan


@pytest.fixture(scope="module")
def results():
    funds = pd.DataFrame({"fund_id": ["A", "B", "YOUNG"], "category": "Equity", "expense_ratio": 0.0077})
    return fundsql.run(returns=RETURNS, funds=funds, index="INDEX", risk_free="0%", select="performance")


def rolling(returns):
    return (np.exp(np.log1p(returns).rolling(36).sum() / 3) - 1).dropna()


def test_the_share_of_windows_ahead_and_the_stress_periods_are_told(results):
    own, others = rolling(RETURNS.A), (RETURNS.INDEX, RETURNS.drop(columns="INDEX").mean(axis=1))
    index, category = ((own > rolling(other)).sum() for other in others)
    said = " ".join(results.explain("A").split())
    assert f"beat its index in {index} of 25 ({index / 25:.0%}), and its category in {category} of 25" in said
    assert f"2020-02-01 to 2020-03-31: {(1 + RETURNS.A['2020-02':'2020-03']).prod() - 1:.1%}" in said


def test_the_chart_draws_the_rolling_returns(results):
    own, index, *_ = results.plot("rolling", "A").axes[0].lines
    assert own.get_ydata() == pytest.approx(rolling(RETURNS.A).to_numpy())
    assert index.get_ydata() == pytest.approx(rolling(RETURNS.INDEX).to_numpy())


def test_a_young_fund_has_its_risk_since_inception_its_months_and_its_expense_ratio(results):
    deviation, page = RETURNS.YOUNG.std() * 12**0.5, results.report("YOUNG")
    assert f"standard deviation {deviation:.1%}" in " ".join(results.explain("YOUNG").split())
    for text in (
        "Risk since January 2023",
        f"{deviation:.2%}",
        f">{RETURNS.YOUNG.iloc[-1]:.1%}<",
        "Expense ratio 0.77%",
    ):
        assert text in page
