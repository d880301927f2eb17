"""The monitoring report, on funds whose standing can be worked out by hand."""

import pandas as pd
import pytest
from python_calamine import CalamineWorkbook
from support.funds import monthly, table
from support.pages import text_of

import fundsql

# FADING leads for a year and then loses 5% in each of the last three months.
RETURNS = {"STEADY": [0.01] * 15, "FADING": [0.02] * 12 + [-0.05] * 3, "WEAK": [0.001] * 15, "NEW": [0.01] * 2}
FUNDS = table(
    "fund_id name category expense_ratio",
    ("STEADY", "=Steady <b>", "Equity", 0.005),
    ("FADING", "Fading Fund", "Equity", 0.005),
    ("WEAK", "Weak Fund", "Bond", 0.005),
    ("NEW", "New Fund", "Equity", 0.005),
)
CRITERIA = table(
    "criterion measure operator threshold points category",
    ("Good year", "return_1y", ">=", 0.05, 2),
    ("Low cost", "expense_ratio", "<=", 0.01, 1),
    ("Low cost", "expense_ratio", "<=", 0.004, 1, "Bond"),
)
MIXES = {"PLAN": {"STEADY": 0.4, "FADING": 0.3, "SLEEVE": 0.3}, "SLEEVE": {"WEAK": 0.5, "NEW": 0.3, "CASH": 0.2}}


@pytest.fixture(scope="module")
def results():
    tables = {"returns": monthly(RETURNS), "funds": FUNDS, "criteria": CRITERIA}
    return fundsql.run(**tables, mix=MIXES, risk_free="0%", since="2022-09", select="performance")


def sheets(results, folder, **keywords):
    results.report("PLAN", scorecard=True, output=folder / "plan.xlsx", **keywords)
    book = CalamineWorkbook.from_path(str(folder / "plan.xlsx"))
    return [
        [
            [cell for cell in row if cell != ""]
            for row in book.get_sheet_by_name(name, load_merged_cells=False).to_python()
        ]
        for name in book.sheet_names
    ]


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_it_has_the_watch_list_the_changes_and_each_figure_with_its_threshold(results, tmp_path):
    first, grid, criteria = sheets(results, tmp_path)
    assert "Of 4 funds, 1 passes, 2 are on watch and 1 has too little data" in str(first)
    assert ["Weak Fund", "Good year; Low cost", 0, "4 or more"] in first
    assert ["Fading Fund", "Pass → Watch", "Good year", 1, pytest.approx(1 / 3)] in first
    assert ["=Steady <b>", pytest.approx(1.01**12 - 1), 0.005] in grid
    assert ["Low cost", "Expense ratio", "Bond", "≤\xa00.4%", "1"] in criteria
    page = results.report("PLAN", scorecard=True)
    assert "0.50%\xa0✗ (≤\xa00.4%)" in page and "=Steady &lt;b&gt;" in page


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_it_tells_of_stopped_returns_changed_stars_a_long_watch_and_the_index():
    months = pd.period_range("2021-01", "2024-12", freq="M")
    returns = pd.DataFrame({f"F{n}": 0.001 * n for n in range(10)} | {"GONE": 0.004, "IX": 0.0045}, months)
    returns = returns.add([0.01, -0.01] * 24, axis=0)
    returns.loc["2023-05":, "GONE"] = None
    # The best of ten funds becomes the worst.
    returns.loc["2024-12", "F9"] = -0.5
    criteria = table(
        "criterion measure operator threshold", ("Alpha", "alpha_3y", ">", -1), ("Gain", "return_3y", ">", 0.005)
    )
    results = fundsql.run(returns=returns, criteria=criteria, index="IX", risk_free=0, since="2024-06")
    text = text_of(results.report("F0", "F9", "GONE", scorecard=True))
    assert "The returns of GONE stopped in April 2023." in text
    assert "F0 Gain 50% 7 or more" in text and "F9 Gain 50% 1 " in text
    assert "F9 Pass → Watch Gain 5 → 1" in text
    assert "measured against IX." in text


def test_without_an_earlier_quarter_the_terminal_says_which_month_to_build(results):
    with pytest.warns(UserWarning, match="run again with --since 2022-07"):
        page = results.report("STEADY", "WEAK", scorecard=True, as_of="2022-10")
    assert "The run does not cover that month" in page and "--since" not in page


@pytest.mark.parametrize(("ids", "message"), [((), "needs funds or a mix"), (("STEADI",), "Did you mean 'STEADY'")])
def test_a_line_up_must_be_named(results, ids, message):
    with pytest.raises(fundsql.UsageError, match=message):
        results.report(*ids, scorecard=True)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_criteria_are_in_the_order_of_the_users_file(tmp_path):
    (tmp_path / "criteria.csv").write_text(
        "criterion,measure,operator,threshold,category\n"
        "Yield,return_1y,>=,50%,\nOnly bonds,return_1y,>=,50%,Bond\n"
        + "".join(f"Test {n},history_months,>=,1,\n" for n in range(8))
        + "Cheap,expense_ratio,<=,0.1%,\nYield,return_1y,>=,40%,Bond\n"
    )
    listed = ["Yield", "Only bonds", *(f"Test {n}" for n in range(8)), "Cheap"]
    given = {"returns": monthly(RETURNS), "funds": FUNDS, "settings": {"scorecard.pass_share": 0.9}}
    results = fundsql.run(tmp_path / "criteria.csv", **given, mix=MIXES, risk_free="0%", select="performance")
    first, grid, criteria = sheets(results, tmp_path)
    assert ["Weak Fund", "Yield; Only bonds; Cheap", pytest.approx(8 / 11)] in first
    assert [cell for row in grid for cell in row if cell in listed] == listed
    assert [row[0] for row in criteria if row and row[0] in listed] == ["Yield", *listed]


def test_the_default_criteria_go_from_the_shortest_period_to_the_longest():
    tests = fundsql.run(returns=monthly(RETURNS), select="performance").view("scorecard_tests", sort="criterion_number")
    assert list(tests.measure.unique()[:3]) == ["rank_1y", "rank_3y", "rank_5y"]
