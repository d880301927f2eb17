"""The comparison and the proposal, on figures that are worked by hand."""

import re

import numpy as np
import pandas as pd
import pytest
from support.pages import text_of

import fundsql
from fundsql.report.wording import finding

NAMES = dict(zip("ABCDEF", ["Alder", "Birch", "Cedar", "Elm", "Fir", "Hazel"], strict=True))
MONTHS = pd.period_range("2019-01", "2024-12", freq="M")
RETURNS = pd.DataFrame(np.random.default_rng(3).normal(0.006, 0.03, (72, 7)), MONTHS, [*NAMES, "IX"])
# Only Alder has an alpha that cannot be chance.
RETURNS["A"] = RETURNS.IX + 0.01 + RETURNS.A / 100
LINES = [
    ("A", "X", "stock", 60),
    ("A", "Y", "stock", 40),
    ("B", "X", "stock", 25),
    ("B", "Z", "bond", 75),
    ("C", "X", "stock", 1),
]


@pytest.fixture(scope="module")
def results():
    holdings = pd.DataFrame(LINES, columns=["portfolio_id", "security_id", "asset_class", "market_value"])
    return fundsql.run(
        returns=RETURNS,
        funds=pd.DataFrame({"fund_id": [*NAMES], "name": NAMES.values(), "expense_ratio": [0.01, 0.002, *[0.005] * 4]}),
        indexes=pd.DataFrame({"index_id": ["IX"], "name": "Broad Market"}),
        holdings=holdings.assign(date="2024-12-31"),
        portfolios=pd.DataFrame({"portfolio_id": ["NEW"], "fee": 0.001}),
        mix=["OLD=A:150000,D:50000", "NEW=A:25%,B:75%", "ONE=A:100%"],
        risk_free=0,
        index="IX",
        settings={"mixes.amounts": True},
    )


def test_a_comparison_names_every_fund_in_one_of_each_table(results):
    page = results.report(*NAMES)
    text = text_of(page)
    titles = re.findall("<h3>(.*?)</h3>", page)
    assert len(titles) == len(set(titles))
    assert "<article>" not in page
    assert text.count("6. Hazel") >= 6
    assert f"2. Birch {(1 + RETURNS.B['2024':]).prod() - 1:.2%}" in text
    assert f"Broad Market {(1 + RETURNS.IX['2024':]).prod() - 1:.2%}" in text
    assert "The index is Broad Market." in text and "Stars rank a fund among" in text
    assert re.search(r"That holds for number 1\b", text)
    # No mix has both Alder and Cedar, so the run did not compare them.
    assert "Overlap of holdings 1 2 3 1. Alder 25% 60% 2. Birch 25% 25% 3. Cedar 60% 25%" in text


def test_each_funds_own_pages_come_on_request(results):
    assert results.report("A", "B", sections="overview").count("<article>") == 2


def test_the_scatter_has_each_funds_risk_and_return(results):
    drawn = [dots.get_offsets()[0] for dots in results.plot("risk_return", "A", "F").axes[0].collections]
    recent = RETURNS[["A", "F"]]["2022":]
    assert np.allclose(drawn, np.c_[recent.std() * 12**0.5, (1 + recent).prod() ** (1 / 3) - 1])


def test_a_proposal_has_trades_costs_allocation_and_stress_periods(results):
    text = text_of(results.report("OLD", "NEW"))
    for said in (
        "Alder Sell 75.0% 25.0% -50.0% 150,000 50,000 -100,000 1.00% Elm Sell all 25.0% 0.0% -25.0% 50,000 0 -50,000",
        "Birch Buy new 0.0% 75.0% 75.0% 0 150,000 150,000 0.20%",
        # 0.875% of 200,000, against 0.4% and a fee of 0.1%.
        "Annual cost, in money 1,750 1,000 -750",
        "Allocation and the top 10 holdings are not compared, because holdings are known for only 75% of the current",
        "Risk-free rate: 0.00% a year",
    ):
        assert said in text
    assert "Stock 75.0%" not in text and "Stars rank" not in text and "independent of it" in text
    assert "Stock 100.0% 43.8%" in text_of(results.report("ONE", "NEW"))
    stress = results.view("stress_returns", id=["OLD", "NEW"], where="total_return is not null")
    first = stress[stress.start_date == stress.start_date.min()].set_index("id").total_return
    assert f"{first['OLD']:.1%} {first['NEW']:.1%}" in text.partition("Stress periods")[2]


@pytest.fixture(scope="module")
def patchy():
    """Birch begins a year late and is listed twice. Cedar has two years of returns, and no expense ratio."""
    returns = RETURNS[["A", "B", "C"]].copy()
    returns.loc[:"2019-12", "B"] = returns.loc[:"2022-12", "C"] = np.nan
    return fundsql.run(
        returns=returns,
        funds=pd.DataFrame(
            {"fund_id": [*"ABBC"], "name": map(NAMES.get, "ABBC"), "expense_ratio": [0.01, 0.002, 0.002, None]}
        ),
        portfolios=pd.DataFrame({"portfolio_id": ["OLD"], "rebalance": "none"}),
        mix=["OLD=A:150000,B:50000", "NEW=B:25%,C:75%", "BARE=C:1000"],
        risk_free=0,
        select="performance,mpt",
        settings={"mixes.amounts": True},
    )


def test_a_proposal_withholds_what_is_partly_known_and_says_why(patchy):
    with pytest.warns(UserWarning, match="To compare costs|2 rows that agree") as told:
        page = patchy.report("OLD", "NEW", title="Review")
    text, terminal = text_of(page), " ".join(str(each.message) for each in told)
    assert "expense ratios are known for only 25% of the proposed mix" in text
    assert "Annual cost, in money 1,600 Not known Not known" in text
    assert "give an expense_ratio in funds for C." in terminal
    assert "2 rows that agree" in terminal and "rows that agree" not in text
    assert "need returns over 3 years, and Cedar has returns only from Jan 2023 to Dec 2024" in text
    assert "<h1>Review</h1>" in page and "Proposal for" not in text
    with pytest.warns(UserWarning, match="To compare costs|2 rows that agree"):
        assert "Amount invested" not in patchy.report("BARE", "NEW")


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_mix_that_is_never_rebalanced_says_that_its_weights_drifted(patchy):
    said = "those of the stated weights, bought at the start of {} and left to drift"
    for ids in (["OLD"], ["OLD", "NEW"]):
        assert said.format("January 2020") in text_of(patchy.report(*ids))
    assert said.format("2020-01") in " ".join(patchy.explain("OLD").split())
    assert "drift" not in patchy.explain("NEW")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(("start", "first", "count"), [(None, "2020-01", 25), ("2021-06", "2021-06", 8)])
def test_rolling_figures_cover_the_shared_windows_inside_the_period(patchy, start, first, count):
    text = text_of(patchy.report("A", "B", "C", from_date=start))
    windows = np.expm1(np.log1p(RETURNS.A[first:]).rolling(36).sum() / 3)
    assert f"1. Alder {windows.min():.2%} {windows.max():.2%}" in text
    assert (
        f"the {count} windows that the funds share" in text and "A fund with a blank row has too short a record" in text
    )


def test_one_funds_windows_and_stress_periods_keep_to_the_period(patchy):
    text = text_of(patchy.report("A", from_date="2021-06", sections="consistency"))
    assert "Over 8 rolling three-year windows, ending from May 2024" in text
    assert "2022 selloff" in text and "Covid" not in text


def test_remedies_go_to_whoever_asked_and_not_on_the_page(results):
    with pytest.warns(UserWarning, match="Give the holdings"):
        text = text_of(results.report("OLD"))
    assert "there are no holdings for D" in text
    assert not re.search(r"--[a-z]|\w_\w|Give their", text)


def test_a_fund_without_loads_has_no_row_or_bar_for_them(results):
    assert not re.search("After loads|Loads", text_of(results.report("A", sections="rating")))


@pytest.mark.parametrize(
    ("message", "kept"),
    [
        ("MY_FUND lacks a month. attribution_weights lists them. It is old.", "MY_FUND lacks a month. It is old."),
        ("It has no index: add --index ID.", "It has no index."),
        ("It is stale. Narrow it with attribution.start. (2 more like it)", "It is stale. (2 more like it)"),
    ],
)
def test_a_finding_keeps_only_what_was_found(message, kept):
    assert finding(message) == kept
