"""Criteria as data: what passes, the score and the watch list, and what is refused."""

import datetime as dt

import pytest
from pytest import approx
from support.funds import LAST, monthly, table
from support.one_model import output_of

import fundsql
from fundsql.models.catalog import builtin_models

# Each fund has one return throughout, but that SLIPPED loses 20% in 2022-09 and MENDED did in 2021-11.
RETURNS = monthly(
    {
        "STEADY": [0.01] * 40,
        "SLIPPED": [0.01] * 36 + [-0.2] + [0.01] * 3,
        "MENDED": [0.01] * 26 + [-0.2] + [0.01] * 13,
        "NEW": [0.01] * 2,
        "BOND": [0.002] * 40,
    }
)
FUNDS = table(
    "fund_id category expense_ratio tenure manager",
    ("STEADY", "Stock", 0.0007, 12, "A"),
    ("SLIPPED", "Stock", 0.0005, 5, "B"),
    ("MENDED", "Stock", 0.0006, 2, "C"),
    ("NEW", "Stock", None, 1, "D"),
    ("BOND", "Bond", 0.0006, None, "E"),
).rename(columns={"tenure": "Tenure (years)"})
CRITERIA = """criterion,measure,operator,threshold,points,category
Gains'); --,Return 1Y,>,0,0.7,
Cheap,expense_ratio,≤,0.07%,0.2,
Cheap,expense_ratio,<,0.06%,0.2,BOND
Seasoned,Tenure (years),>=,5,0.1,
"""


def run(folder, criteria, **keywords):
    (folder / "criteria.csv").write_text(criteria, encoding="utf-8")
    return fundsql.run(folder, returns=RETURNS, funds=FUNDS, threads=1, select="performance", **keywords)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    with run(tmp_path_factory.mktemp("criteria"), CRITERIA, since="2022-07") as built:
        yield built


def rows(results, select):
    return results._store.fetch(select).values


def test_each_criterion_is_passed_failed_or_untested(results):
    found = rows(results, "select fund_id, list(passed order by criterion) from scorecard_tests "
                 "where as_of = '2022-12-31' group by fund_id")  # fmt: skip
    assert dict(found) == {
        "STEADY": [True, True, True],
        "SLIPPED": [True, False, True],
        "MENDED": [True, True, False],
        "NEW": [None, None, False],
        "BOND": [False, True, None],
    }


def test_the_score_counts_only_what_could_be_tested(results):
    latest = results.view("scorecards", where="as_of = '2022-12-31'").set_index("fund_id")
    assert latest.score.to_dict() == approx({"STEADY": 1, "SLIPPED": 0.3, "MENDED": 0.9, "NEW": 0, "BOND": 7 / 9})
    assert latest.coverage.to_dict() == approx({"STEADY": 1, "SLIPPED": 1, "MENDED": 1, "NEW": 0.1, "BOND": 0.9})
    assert list(latest.status[["STEADY", "SLIPPED", "NEW", "BOND"]]) == ["pass", "watch", "unknown", "pass"]


def test_the_watch_list_remembers_the_months_that_were_built(results):
    history = "select months_on_watch, previous_status from scorecards where fund_id = '{}' order by as_of"
    slipped, mended = (list(zip(*rows(results, history.format(id_)), strict=True)) for id_ in ("SLIPPED", "MENDED"))
    assert slipped == [(0, 0, 1, 2, 3, 4), (None, None, None, "pass", "pass", "watch")]
    assert mended == [(1, 2, 3, 4, 0, 0), (None, None, None, "watch", "watch", "watch")]


def test_a_score_at_the_pass_share_and_a_coverage_of_a_half_are_enough():
    day = dt.date(2022, 12, 31)
    outcomes = {"EDGE": [(0.1, True), (0.7, True), (0.2, False), (1.0, None)], "BLANK": [(1.0, None)], "NONE": []}
    found = output_of(
        "scorecards",
        {"scorecard.pass_share": 0.8},
        funds=[{"fund_id": id_, "fund_key": key} for key, id_ in enumerate(outcomes)],
        fund_rating_months=[{"fund_key": key, "as_of_month": LAST} for key in range(3)],
        scorecard_tests=[
            {"fund_id": id_, "as_of": day, "points": points, "passed": passed}
            for id_, own in outcomes.items()
            for points, passed in own
        ],
    )
    assert [(row["status"], row["unavailable_reason"]) for row in found] == [
        ("unknown", "it has no figure for any criterion with points"),
        ("pass", None),
        ("unknown", "no criterion with points applies to it"),
    ]


def test_without_criteria_our_own_apply():
    found = {row["measure"]: (row["operator"], row["threshold"]) for row in output_of("scored_criteria")}
    top_half = dict.fromkeys(("rank_1y", "rank_3y", "rank_5y", "alpha_rank_3y", "sharpe_rank_3y"), ("<=", 50))
    assert found == top_half | {"expense_rank": ("<=", 75), "history_months": (">=", 36)}


def test_every_numeric_column_of_the_summary_is_a_measure():
    numeric = {c.name for c in builtin_models()["fund_summary"].columns if c.sql_type in ("double", "integer")}
    assert {row["measure"] for row in output_of("known_measures")} == numeric


def test_an_unknown_measure_or_operator_is_refused_with_the_choices(tmp_path):
    wrong = "criterion,measure,operator,threshold\nA,manager,=,1\nB,stars,> 0 or 1 =,1\nC,stars,>,3\nC,stars,>,4\n"
    with pytest.raises(fundsql.InputError) as refusal:
        run(tmp_path, wrong)
    said = {issue.code: issue.message for issue in refusal.value.issues}
    assert "row 2: the measure 'manager'" in said["unknown_measure"]
    assert "stars, tenure_years, tracking_error_3y." in said["unknown_measure"]
    assert said["unknown_operator"].endswith("row 3: '> 0 or 1 =' is not an operator. Choose from: <, <=, =, >=, >.")
    assert "two different criteria are named 'C'" in said["conflicting_rows"]


def test_a_threshold_in_the_wrong_unit_and_an_unknown_category_are_warned_of():
    given = [
        ("Fee", "expense_ratio", 0.75, None),
        ("Rank", "rank_3y", 0.5, None),
        ("Loss", "max_drawdown_3y", 0.2, None),
        ("Lost", "stars", 3, "Stocks"),
        ("Sound", "return_3y", 0.08, None),
    ]
    names = ("criterion", "measure", "threshold", "category")
    found = output_of("criteria_issues", given_criteria=[dict(zip(names, row, strict=True)) for row in given])
    assert [row["message"].split("'")[1] for row in found] == ["Lost", "Fee", "Loss", "Rank"]
    assert "That threshold is read as 75.00%." in found[1]["message"]
