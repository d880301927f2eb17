"""A mix as a series: against an independent calculation, and beside a fund with the same returns."""

import random
from functools import cache

import numpy as np
import pandas as pd
import pytest
from support.funds import LAST, monthly, table
from support.holdings import assert_same, keyed
from support.reference.mixes import RESETS_AFTER, mix_returns
from support.reference.returns import last_day, month_of

import fundsql

FIRST = LAST - 71
PLAIN = {None: {"A": 0.5, "B": 0.2, "C": 0.3}}
SHAPES = {
    "plain": PLAIN,
    "late": {None: {"A": 0.6, "LATE": 0.4}},
    "gap": {None: {"A": 0.7, "GAP": 0.3}},
    "levered": {None: {"A": 1.1, "B": 0.3, "C": -0.15, "CASH": -0.25}},
    "dated": {"2018-05-31": {"A": 0.8, "B": 0.2}, "2020-02-29": {"A": 0.3, "LATE": 0.3, "C": 0.4}},
    "changed": PLAIN | {"2019-08-31": {"C": 1}, "2021-04-30": {"A": 0.9, "CASH": 0.1}},
    "one": {None: {"A": 1}},
}
# Each mix's weights, rule and fee. A mix comes after those that it holds.
MIXES = {
    **{f"{shape} {rule}": (weights, rule, 0) for shape, weights in SHAPES.items() for rule in RESETS_AFTER},
    **{f"fee {rule}": (PLAIN, rule, 0.0125) for rule in RESETS_AFTER},
    "nest": ({None: {"fee year": 0.5, "dated none": 0.25, "B": 0.25}}, "quarter", 0.004),
    "nest of nests": ({None: {"nest": 0.7, "plain none": 0.3}}, "year", 0),
    "BLEND": ({None: {"B": 0.6, "C": 0.4}}, "month", 0),
}


@cache
def expected():
    draw = random.Random(18)
    series = {
        id_: {m: round(draw.gauss(0.006, 0.05), 5) for m in range(FIRST, LAST + 1)}
        for id_ in ("A", "B", "C", "LATE", "GAP")
    }
    series["LATE"] = {month: value for month, value in series["LATE"].items() if month >= FIRST + 16}
    del series["GAP"][FIRST + 40]
    series["CASH"] = dict.fromkeys(range(FIRST, LAST + 1), 0.03 / 12)
    for name, (weights, rule, fee) in MIXES.items():
        series[name] = mix_returns(weights, series, rule, fee)
    return series


def given(**more):
    series = {id_: expected()[id_] for id_ in ("A", "B", "C", "LATE", "GAP")} | more
    return monthly({id_: [returns.get(m) for m in range(FIRST, LAST + 1)] for id_, returns in series.items()})


@pytest.fixture(scope="module")
def results():
    """TWIN is a fund that is given the returns of a mix, and TWIN INDEX those of the blend."""
    rows = [
        (mix, day, *part)
        for mix, (dates, *_) in MIXES.items()
        for day, parts in dates.items()
        for part in parts.items()
    ]
    rules = [(mix, rule, fee, "LATE" if mix == "plain year" else None) for mix, (_, rule, fee) in MIXES.items()]
    costs = [
        ("A", "All", 0.002),
        ("B", "All", 0.01),
        ("C", "All"),
        ("GAP", "All", 0.005),
        ("TWIN", "Own", None, "TWIN INDEX"),
    ]
    return fundsql.run(
        returns=given(**{"TWIN": expected()["fee quarter"], "TWIN INDEX": expected()["BLEND"]}),
        mixes=table("mix_id date id weight", *rows),
        portfolios=table("portfolio_id rebalance fee benchmark_id", *rules),
        funds=table("fund_id category expense_ratio index_id", *costs),
        mix="TYPED=A:50%,B:20%,C:30%",
        risk_free="3%",
        index="BLEND",
        settings={"threads": 1, "rating.min_portfolios": 1, "mpt.correlations": ["LATE", "BLEND"]},
    )


def returns_of(results, id_):
    return {
        month_of(str(day)[:7]): r
        for day, r in keyed(results, "monthly_returns", "month_end", "total_return", id=id_).items()
    }


@pytest.mark.parametrize("mix", MIXES)
def test_returns_equal_those_of_pots_of_money(results, mix):
    assert_same(returns_of(results, mix), expected()[mix], 1e-12)


def test_the_reference_gives_a_case_worked_by_hand():
    series = {"A": {0: 0.1, 1: 0.1}, "B": {0: -0.1, 1: 0}}
    # 55 and 45 become 60.5 and 45.
    assert mix_returns({None: {"A": 0.5, "B": 0.5}}, series, "none") == pytest.approx({0: 0, 1: 0.055})
    assert mix_returns({None: {"A": 0.5, "B": 0.5}}, series, "month") == pytest.approx({0: 0, 1: 0.05})


def test_a_typed_mix_rebalances_monthly(results):
    assert_same(returns_of(results, "TYPED"), expected()["plain month"], 1e-12)


def test_a_year_of_fees_takes_the_fee(results):
    growth = {
        mix: 1 + keyed(results, "calendar_returns", "year", "total_return", id=mix)[2021]
        for mix in ("fee none", "plain none")
    }
    assert growth["fee none"] / growth["plain none"] == pytest.approx(1 - 0.0125)


@pytest.mark.parametrize(("mix", "fund"), [("fee quarter", "TWIN"), *((f"one {rule}", "A") for rule in RESETS_AFTER)])
@pytest.mark.parametrize(
    ("view", "key", "figures"),
    [
        ("trailing_returns", "period", "total_return index_return"),
        ("calendar_returns", "year", "total_return index_return"),
        ("drawdown_periods", "peak_date", "depth depth_rank"),
        ("mpt_statistics", "months", "alpha beta r_squared"),
        ("risk_statistics", "months", "standard_deviation sharpe_ratio sortino_ratio tracking_error max_drawdown"),
    ],
)
def test_a_mix_is_measured_like_a_fund_with_its_returns(results, mix, fund, view, key, figures):
    column = "id" if "id" in results.view(view, limit=0) else "fund_id"
    of_mix, of_fund = (keyed(results, view, key, figures, **{column: id_}) for id_ in (mix, fund))
    assert any(None not in row for row in of_fund.values())
    assert_same(of_mix, of_fund)


@pytest.mark.parametrize(("id_", "index"), [("A", "BLEND"), ("plain year", "LATE")])
def test_a_mix_can_be_an_index_and_its_benchmark_is_its_own(results, id_, index):
    own, market = ([expected()[each][month] for month in range(LAST - 35, LAST + 1)] for each in (id_, index))
    found = keyed(results, "mpt_statistics", "months", "index_id beta", fund_id=id_)[36]
    assert found == (index, pytest.approx(np.polyfit(market, own, 1)[0]))


def test_a_mix_has_no_stars_and_is_no_ones_peer(results):
    assert set(results.overall_ratings.fund_id) == set(results.ratings.fund_id) == {"A", "B", "C", "GAP", "TWIN"}
    assert keyed(results, "trailing_returns", "period", "peers", id="A")["1y"] == 4
    assert keyed(results, "trailing_returns", "period", "category_rank category_return", id="TYPED")["1y"] == (
        None,
        None,
    )
    assert "of 5 funds rated" in results.summary()


def test_correlations_are_those_of_numpy_both_ways_round(results):
    found = keyed(results, "correlations", "id other_id", "correlation", months=36)
    for pair in [("A", "B"), ("C", "A"), ("LATE", "BLEND"), ("nest", "plain none")]:
        own = [[expected()[id_][month] for month in range(LAST - 35, LAST + 1)] for id_ in pair]
        assert (found[pair], found[pair[::-1]]) == pytest.approx([np.corrcoef(own)[0, 1]] * 2)
    assert ("B", "GAP") not in found
    assert "CASH" not in {id_ for id_, _ in found}
    reason = keyed(results, "correlations", "months", "unavailable_reason", id="A", other_id="GAP")[36]
    assert reason.startswith("GAP has only 31 of 36 months")


def test_in_a_view_of_pairs_a_mix_stands_for_its_parts(results):
    pairs = results.view("correlations", id="late month")
    assert set(zip(pairs.id, pairs.other_id, strict=True)) == {("A", "LATE"), ("LATE", "A")}


def test_the_expense_ratio_is_weighted_over_the_parts_that_have_one(results):
    costs = keyed(results, "mix_summary", "mix_id", "expense_ratio expense_coverage", is_dated=False)
    assert costs["gap month"] == pytest.approx((0.7 * 0.002 + 0.3 * 0.005, 1))
    assert costs["plain month"] == pytest.approx(((0.5 * 0.002 + 0.2 * 0.01) / 0.7, 0.7))
    # Half in the plain weights, a quarter in the latest dated ones, and a quarter in B.
    in_a, in_b = 0.5 * 0.5 + 0.25 * 0.3, 0.5 * 0.2 + 0.25
    assert costs["nest"] == pytest.approx(((in_a * 0.002 + in_b * 0.01) / (in_a + in_b), in_a + in_b))


def test_a_missing_month_names_the_part_and_ends_the_run(results):
    missing = pd.Timestamp(last_day(FIRST + 40))
    message = keyed(results, "data_issues", "code", "message", id="gap none")["mix_gap"]
    assert f"no return for {missing:%Y-%m}, because that month's return is missing for GAP" in message
    assert keyed(results, "trailing_returns", "period", "months", id="gap none")["inception"] == 31


def test_explain_gives_a_mixes_parts_terms_and_returns(results):
    said = " ".join(results.explain("fee quarter").split())
    year = np.prod([1 + expected()["fee quarter"][month] for month in range(LAST - 11, LAST + 1)]) - 1
    for phrase in (
        "a mix of 3 parts",
        "A 50.00% 0.20% 2017-01 to 2022-12 none",
        "rebalanced each quarter",
        f"fee quarter {year:.2%}",
    ):
        assert phrase in said
    assert "30.00% of the mix has no expense ratio" in said
    assert "fee of 1.25%" in said
    assert "missing for GAP" in " ".join(results.explain("A", "gap year").split())
