"""Each flaw brings its warning and no other, and where the input settles the figure, the true one is used."""

import pytest
from pytest import approx
from support import parity
from support.universes.flawed import DAILY_WALK, DAY, RETURNS, WALK

DAILY_MONTHS = DAILY_WALK.resample("ME").last().pct_change().dropna()
MARCH = DAILY_MONTHS["2024-03-31"]
ON_THE_DAY = DAILY_WALK.pct_change()[DAY]

# Each series' codes, with a phrase of the message. A series that is not listed has no warning.
WARNINGS = {
    "a row given twice": {"repeated_rows": "2024-03-14"},
    "split twice": {"split_without_fall": f"moves {ON_THE_DAY:.2%}, so the split causes a jump of"},
    "monthly split twice": {"split_without_fall": "has a split of 2 on 2024-03-14"},
    "split upside down": {"split_without_fall": "its inverse is applied"},
    "split a month early": {"split_without_fall": "The split is applied on 2024-04-10"},
    "split too large": {"split_without_fall": "The split is applied as given. Check its ratio"},
    "3 for 2 missing": {
        "likely_split": f"With a split of 3 for 2, the return for 2024-03 "
        f"would be {MARCH:.2%} and not {(1 + MARCH) / 1.5 - 1:.2%}"
    },
    "monthly 2 for 1 missing": {"likely_split": "With a split of 2 for 1"},
    "reverse split missing": {"likely_split": "With a split of 1 for 10"},
    "slip": {"price_spike": "on 2024-03-14, and back on its next row"},
    "payout in cents": {"payout_differs": "worth 50.00% of its price"},
    "price in pence": {"payout_differs": "and the price in pence"},
    "marked adjusted": {"payout_differs": "marked as adjusted", "already_adjusted": "not applied again"},
    "gain held twice": {"adjustment_differs": f"the closing price and the payout give a return of {ON_THE_DAY:.2%}"},
    "gain held a day late": {"price_spike": "on 2024-03-14, and back on its next row"},
    "gain not held": {"adjustment_differs": "lacks the payout"},
    "split not held": {"adjustment_differs": "The closing price and the payout are used"},
    "listed in cents": {"adjustment_differs": "The adjusted price is used"},
    "downloaded money fund": {"adjustment_differs": "from 2024-02-01 to 2024-07-01"},
    "listed but unadjusted": {"listed_payouts_unused": "from 2024-03-14"},
    "launched late": {"zero_returns": "24 returns of exactly zero from 2022-01-31 to 2023-12-31"},
    "closed early": {"zero_returns": "after it closed"},
    "coded": {"missing_code": "-99.99% on 1 date(s) from 2024-03-31"},
    "perhaps coded": {"likely_code": "-99.00%"},
    "carried": {"stale_prices": "up to 2023-08-31, starting on 2023-01-31"},
    "a month late": {"shifted_months": "is 100.00% with the fund's dates moved a month earlier"},
    "a day early": {"shifted_days": "on Sundays and not on Fridays"},
    "bars in UTC": {"shifted_bars": "every return is a month early"},
    "in euros": {"currency_differs": "most of Peers is in USD", "benchmark_currency_differs": "index is in USD"},
    "redenominated": {"currency_changes": "both DEM and EUR"},
    "paid in dollars": {"payout_currency_differs": "prices in GBP and distributions in USD"},
    "euro mix": {"benchmark_currency_differs": "is in EUR, but its index index is in USD"},
    "mix of mixes": {"part_currencies_differ": "both EUR and USD"},
    "Small Cap": {"category_spelling": "'small-cap'"},
    "SMITH": {"id_spelling": "SMITH and Smith differ only in case, and count as two mixes"},
    "GROWTH": {"id_spelling": "two portfolios"},
    "halved": {"likely_split": "With a split of 2 for 1"},
    "split of a holding": {"likely_split": "With a split of 2 for 1"},
    "unconverted": {"mixed_currencies": "such as JPY and USD"},
    "yield in percent": {"rate_unit_assumed": "ranges from 2.00% to 8.00%"},
    "yield as return": {"annual_rate_as_return": "12.00% a year on average from 2022-01 to 2024-12"},
    "stock index": {"risk_free_at_risk": "Cash does not move like that"},
}
TRUE_DAILY = (
    *("sound split", "split twice", "split upside down", "split a month early", "sound payout", "gain held once"),
    *("gain listed apart", "gain held twice", "gain not held", "gain held a day late", "listed in cents"),
    *("split held", "split not held", "pence then pounds"),
)


@pytest.fixture(scope="module")
def results():
    return parity.on_duckdb(parity.flawed_series)


@pytest.fixture(scope="module")
def issues(results):
    return results.data_issues


@pytest.fixture(scope="module")
def months(results):
    return {name: rows.set_index("month_end").total_return for name, rows in results.monthly_returns.groupby("id")}


def test_each_flaw_has_its_own_warning_and_nothing_else_has_any(issues):
    warnings = issues[issues.severity == "warning"]
    expected = [(name, code) for name, codes in WARNINGS.items() for code in codes]
    assert sorted(zip(warnings.id, warnings.code, strict=True)) == sorted(expected)


@pytest.mark.parametrize("name", WARNINGS)
def test_the_warning_gives_the_dates_and_the_size(issues, name):
    messages = issues[issues.id == name].set_index("code").message
    assert [phrase for code, phrase in WARNINGS[name].items() if phrase not in messages[code]] == [], list(messages)


def test_what_cannot_be_judged_is_noted(issues):
    notes = issues[(issues.severity == "info") & issues.code.isin(["rate_unit_assumed", "mixed_currencies"])]
    assert set(notes.id) == {"yield", "converted"}


@pytest.mark.parametrize("name", TRUE_DAILY)
def test_where_the_input_settles_the_return_it_is_the_true_one(months, name):
    assert list(months[name]) == approx(list(DAILY_MONTHS), abs=1e-12)


def test_pence_and_pounds_are_reconciled_without_a_currency(results, months):
    assert months["paid in pounds"]["2024-03-31"] == approx((WALK["2024-03-31"] + 1) / WALK["2024-02-29"] - 1)
    weights = results.view("holding_weights", id="pence and pounds").set_index("security_id").weight
    assert weights.to_dict() == approx({"GBX": 0.75, "GBP": 0.25})


def test_a_move_that_only_looks_real_is_noted(issues):
    [note] = issues[issues.code == "large_moves"].message
    assert [name in note for name in ("halved and adjusted", "among other falls", "holding")] == [True, True, False]


def test_a_warning_on_spelling_reaches_both_spellings(results):
    assert "differ only in case" in results.explain("Smith")
    assert "separate categories" in results.explain("in the other")


def test_a_monthly_split_is_not_applied_twice(months):
    assert list(months["monthly split twice"]) == approx(list(RETURNS), abs=1e-12)


def test_a_split_that_is_only_likely_is_not_guessed(months):
    assert months["monthly 2 for 1 missing"]["2024-03-31"] == approx(WALK["2024-03-31"] / 2 / WALK["2024-02-29"] - 1)


def test_a_money_funds_weekend_payout_stays_in_its_month(months):
    assert list(months["money fund"]) == approx([0.004] * 6)
    assert months["downloaded money fund"]["2024-04-30"] == approx(0.004)


def test_a_code_leaves_its_month_missing(months):
    assert list(months["coded"]) == list(RETURNS.drop("2024-03-31"))


def test_two_days_across_a_months_end_are_no_months(months):
    assert "two days" not in months


def test_the_summary_states_each_risk_free_rate(results):
    said = " ".join(results.summary().split())
    assert "bill: 2.40% a year on average, from 2.40% to 2.40%, over 2022-01 to 2024-12" in said
    assert f"yield: {0.02 + 0.0011 * 5.5:.2%} a year on average, from 2.00% to 3.21%" in said


def test_explain_gives_a_funds_own_warnings_its_risk_free_series_and_its_peers(results):
    said = " ".join(results.explain("launched late").split())
    assert "launched late has 24 returns of exactly zero" in said
    assert "warnings on 4 peers, such as a month late" in said
    assert "closed early has" not in said
    assert "risk-free series yield as return is read as" in " ".join(results.explain("over yield as return").split())
    assert "Warnings" not in results.explain("over cash index")


def test_the_reports_give_the_warnings(results):
    assert "every weight is wrong" in results.report("unconverted")
    assert "Warnings" not in results.report("converted")
    assert "returns of exactly zero" in results.report()
