"""Explanations, on steady funds whose figures can be worked by hand: r a month is (1 + r)^12 - 1 a year."""

import pandas as pd
import pytest

import fundsql
from fundsql.contract.resources import DEMO_DIR
from fundsql.results.asking import Asking

MONTHS = pd.period_range("2019-01", "2023-12", freq="M")
CATEGORIES = ("Calm", "Rolling", "Pressed", "Rich", "Charged")


@pytest.fixture(scope="module")
def results():
    """In each category, fund n of 1 to 10 makes 0.1 n% a month: 10 has five stars, 8 and 9 four, 5 to 7 three."""
    returns = pd.DataFrame({f"{c}{n}": 0.001 * n for c in CATEGORIES for n in range(1, 11)}, index=MONTHS)
    returns.loc[:, returns.columns.str.startswith("Rich")] += 0.02
    returns.loc["2020-12", "Rolling1"] = 0.9
    returns.loc["2023-12", "Pressed1"] = 0.9
    returns["Mover"], returns["Alone"] = 0.0105, 0.01
    returns["Young"] = pd.Series(0.02, MONTHS[-24:])
    returns["Closed"] = pd.Series(0.01, MONTHS[:-3])
    returns["Paused"] = 0.01
    funds = pd.DataFrame({"fund_id": returns.columns, "category": returns.columns.str.rstrip("0123456789")})
    funds = funds.set_index("fund_id")
    funds.loc[["Young", "Closed", "Paused"], "category"] = "Calm"
    funds.loc["Mover", "category"] = "Rich"
    funds.loc["Paused", "suspended_on"] = "2022-06-15"
    history = [("Mover", "2019-01-01", "Charged"), ("Mover", "2023-12-01", "Rich")]
    loads = [("Charged8", "front", 0.2, "2023-12-01")]
    return fundsql.run(
        returns=returns,
        funds=funds.reset_index(),
        category_history=pd.DataFrame(history, columns=["fund_id", "date", "category"]),
        loads=pd.DataFrame(loads, columns=["fund_id", "kind", "rate", "date"]),
        risk_free=0,
    )


def yearly(monthly, load=0):
    return (1 + monthly) ** 12 * (1 - load) ** (1 / 3) - 1


@pytest.mark.parametrize(
    ("fund", "phrases"),
    [
        (
            "Calm8",
            [
                "Calm8 has 4 stars overall in Calm, as of 2023-12.",
                # Fourth of the eleven that are ranked: 99 * 3 / 10 + 1.
                f"Total return {yearly(0.008):.2%} (30)",
                "Portfolios / classes 10 / 11",
                "40% weight on 4 stars over 3 years, 60% weight on 4 stars over 5 years",
                "unchanged since 2023-11",
                "5 years: this period is rated for the first time, with 4 stars",
                f"{100 * (yearly(0.010) - yearly(0.008)):.2f} percentage points below the lowest fund with 5 stars",
                f"{100 * (yearly(0.008) - yearly(0.007)):.2f} percentage points above the highest fund with 3 stars",
                "The next month to roll off is 2021-01, when it returned 0.80%",
                "10 years: only 60 of 120 months unbroken: no return for 2018-12. "
                "If its returns continue, it will be rated from 2028-12",
            ],
        ),
        ("Rolling1", ["3 years: from 5 stars to 1 star, because 2020-12 (90.00%) rolled off"]),
        ("Pressed10", ["3 years: from 5 stars to 4 stars, because its peers moved the breakpoint"]),
        ("Charged8", ["because its loads changed", f"After loads {yearly(0.008, 0.2):.2%}"]),
        ("Mover", ["went from 5 stars to 1 star", "It changed category, from Charged to Rich"]),
        ("Young", ["Why no rating", "only 24 of 36 months", "it will be rated from 2024-12"]),
        ("Closed", ["no return for 2023-12. Its last return is for 2023-09"]),
        ("Paused", ["suspended until 2025-06. If its returns continue, it will be rated from 2025-06"]),
        ("Alone", ["too few portfolios in its category: 1 of 5. It cannot be rated until more portfolios join"]),
    ],
)
def test_one_fund(results, fund, phrases):
    text = results.explain(fund)
    assert [phrase for phrase in phrases if phrase not in " ".join(text.split())] == [], text
    assert max(map(len, text.splitlines())) <= 80


def test_two_funds(results):
    said = " ".join(results.explain("Charged8", "Charged7").split())
    lead, returns = 100 * (yearly(0.007) - yearly(0.008, 0.2)), 100 * (yearly(0.007) - yearly(0.008))
    assert f"Charged7 is ahead by {lead:.2f} percentage points a year" in said
    assert f"{lead - returns:+.2f} from loads, {returns:+.2f} from total return" in said
    assert "different categories" in results.explain("Calm8", "Rich8")


def test_an_estimate_is_on_request_only_and_moves_no_rating(results):
    before = results.ratings
    assert "stimate" not in results.explain("Young")
    said = " ".join(results.explain("Young", estimate=True).split())
    # Twelve months at the average of Calm1 to Calm10, Closed and Paused, then its own 24.
    average = (0.055 + 0.01 + 0.01) / 12
    adjusted = ((12 * (1 + average) ** -2 + 24 * 1.02**-2) / 36) ** -6 - 1
    assert "Estimate only, not a rating" in said
    assert f"3 years: an estimated 5 stars, with a risk-adjusted return of {adjusted:.2%}" in said
    pd.testing.assert_frame_equal(results.ratings, before)


def test_months_rated_on_demand_equal_those_of_a_run_with_since(demo):
    stored = fundsql.run(DEMO_DIR, since="2024-01", select="rating").overall_ratings
    store = fundsql.open(demo)._store
    for fund in ("DEMO-LB1", "DEMO-LV6", "DEMO-SG3"):
        asked = store.ask("rating_history", fund_id=fund, month=2024 * 12 + 11, months_back=11)
        expected = stored[stored.fund_id == fund].sort_values("as_of").stars
        assert [row["stars"] or 0 for row in asked] == expected.fillna(0).tolist()


def test_a_month_that_was_not_rated_is_refused(results):
    with pytest.raises(fundsql.UsageError, match="Run again with --since or --as-of"):
        results.explain("Calm8", as_of="2022-01")


def test_nothing_was_left_out_is_said_wherever_the_question_can_be_answered(tmp_path, monkeypatch):
    holdings = pd.DataFrame({"portfolio_id": "P", "date": "2023-06-30", "security_id": ["X", "Y"], "market_value": 1})
    warehouse = tmp_path / "funds.duckdb"
    fundsql.run(
        holdings=pd.concat([holdings, holdings.assign(portfolio_id="B")]).assign(asset_class="stock"),
        returns=pd.DataFrame({"X": 0.01, "Y": -0.01}, index=MONTHS),
        portfolios=pd.DataFrame({"portfolio_id": ["P"], "benchmark_id": "B"}),
        warehouse=warehouse,
    )

    def said_as_format_3():
        results = fundsql.open(warehouse)
        with results._store.reading():
            object.__setattr__(results._store.last_run, "format_version", 3)
            return results.explain("P")

    assert "Nothing: every position is a stock with returns." in said_as_format_3()
    monkeypatch.setattr(Asking, "_is_stored", lambda _, name: name != "security_weights")
    assert "Not known" in said_as_format_3()
