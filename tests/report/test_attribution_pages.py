"""Attribution as `report` and `explain` give it, on figures that are worked by hand."""

import re

import pandas as pd
import pytest
from support.attribution import Universe, near
from support.pages import text_of

import fundsql

# January is the one in which Tech's selection is 3%. The portfolio then trades, and W has no return for March.
RETURNS = {"W": [0.1, 0.05], "X": [-0.1, 0.02, 0.1], "Y": [0.02, -0.04, 0], "Z": [0.02, 0.01, -0.2]}
SETTINGS = {"group_by": "sector,security", "method": "arithmetic", "linking": "carino", "display": "month"}


def inputs():
    universe = Universe()
    for key, monthly in RETURNS.items():
        universe.stock(key, "Tech" if key < "Y" else "Energy", monthly)
    universe.stock("CASH", None, asset_class="cash")
    universe.earn("P", [0.03, 0.01, -0.02])
    first, second = {"W": 40, "X": 10, "Y": 25, "Z": 25}, {"W": 10, "X": 40, "Y": 30, "CASH": 20}
    universe.portfolio("P", "B", {"2020-12-31": first, "2021-02-28": second})
    universe.portfolio("B", None, {"2020-12-31": {"W": 20, "X": 20, "Y": 30, "Z": 30}})
    universe.portfolio("ALONE", None, {"2020-12-31": {"X": 50, "Z": 50}}, name="Model portfolio")
    return universe.frames() | {"funds": pd.DataFrame({"fund_id": ["X"]})}


def built(**settings):
    named = {f"attribution.{key}": value for key, value in settings.items()}
    return fundsql.run(**inputs(), since="2021-01", settings=named)


@pytest.fixture(scope="module")
def results():
    return built(**SETTINGS)


def rows_under(page, title):
    table = page.partition(f"<h3>{title}</h3>")[2].partition("</table>")[0]
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in table.split("<tr")[2:]]
    return {label: figures for label, *figures in rows}


def test_the_standard_table_has_each_sectors_stocks_under_it_and_a_total(results):
    page = results.report("P", from_date="2021-01", to_date="2021-01")
    rows = rows_under(page, "By group")
    assert list(rows) == ["Energy", "Y", "Z", "Tech", "W", "X", "Total"]
    assert rows["Tech"] == ["50.00%", "40.00%", "6.00%", "0.00%", "3.00%", "0.00%", "-0.12%", "3.00%", "2.88%"]
    assert rows["Total"] == ["100.00%", "100.00%", "4.00%", "1.20%", "4.00%", "1.20%", "-0.20%", "3.00%", "2.80%"]
    assert list(rows_under(page, "Largest contributors")) == ["W", "Y", "Z"]
    assert rows_under(page, "Largest detractors") == {"X": ["10.00%", "-10.00%", "-1.00%", "1.00%"]}


def test_a_period_dates_the_whole_page(results):
    text = text_of(results.report("P", from_date="2020-12-31", to_date="2021-01-31"))
    assert "P 1 January to 31 January 2021" in text
    assert "On 31 December 2020 it had 100% in stocks" in text
    assert not re.search(
        "February|March|(Feb|Mar) 2021", text.partition("Warnings")[0].partition("Past performance")[0]
    )
    assert "is left out of a period" not in text


@pytest.mark.parametrize(
    ("first", "last", "remedy"),
    [
        ("2021-01", "2021-02", "Run again with --set attribution.start=2021-01-01 --set attribution.end=2021-02-28"),
        ("2019", "2019", "Add holdings and returns that cover that period"),
    ],
)
def test_a_period_that_was_not_built_says_what_to_run(results, first, last, remedy):
    with pytest.raises(fundsql.UsageError, match=f"{remedy}.*2021-01-01 to 2021-03-31, 2021-01-01 to 2021-01-31"):
        results.report("P", from_date=first, to_date=last)


def test_cumulative_effects_are_those_of_a_run_that_ends_on_each_date(results):
    lines = results.plot("cumulative", "P").axes[0].lines[:3]
    shorter = built(**SETTINGS, end="2021-02-28")
    for place, run in ((2, shorter), (3, results)):
        row = run.view("attribution_summary", id="P", where="scope = 'overall'").iloc[0]
        assert [line.get_ydata()[place] for line in lines] == near([row.weighting, row.selection, row.active_return])


def test_geometric_compounding_is_a_line_of_its_own():
    rows = rows_under(built(end="2021-01-31").report("P"), "By group")
    # The portfolio's weights earn 1% at the benchmark's returns, so the two effects are these.
    weighting, selection = 1.01 / 1.012 - 1, 1.04 / 1.01 - 1
    expected = [weighting + selection, weighting * selection, 1.04 / 1.012 - 1]
    assert [rows[label][-1] for label in ("Total", "Compounding", "Active return")] == [f"{x:.2%}" for x in expected]


def test_many_groups_are_cut_short_and_still_add_up():
    universe = Universe()
    for number in range(80):
        universe.stock(f"S{number}", "Tech", [number / 100])
    universe.portfolio("P", "B", {"2020-12-31": {"S79": 1}})
    universe.portfolio("B", None, {"2020-12-31": {f"S{number}": 1 for number in range(80)}})
    settings = {"attribution.group_by": "security", "attribution.method": "arithmetic"}
    rows = rows_under(fundsql.run(**universe.frames(), settings=settings).report("P"), "By group")
    assert (len(rows), rows["21 others"][1], rows["Total"][-1]) == (61, f"{21 / 80:.2%}", "39.50%")


def test_explain_gives_decisions_contributors_and_the_gap(results):
    text = " ".join(results.explain("P", as_of="2021-01").split())
    for said in (
        "They returned 4.00%, against 1.20% for those of its benchmark B",
        "mattered most - Its stocks within Tech added 3.00 percentage points: they returned 6.00%, against 0.00%.",
        "Its weight in Tech cost 0.12 percentage points: its average weight was 50.0%, against 40.0%",
        "contributors - W added 4.00 percentage points",
        "detractors - X cost 1.00 percentage points",
        "Its reported return was 3.00%, a gap of -1.00%",
        "Nothing: every position",
    ):
        assert said in text


def test_explain_says_what_was_left_out(results):
    text = " ".join(results.explain("P").split())
    # March is 31 of the 90 days.
    assert f"{0.2 * 31 / 90:.2%} of the portfolio is classed as cash (CASH)" in text
    assert f"{0.1 * 31 / 90:.2%} of the portfolio has no returns for part of the time (W)" in text


def test_a_portfolio_without_a_benchmark_has_contributions_and_no_effects(results):
    rows = results.view("return_contributions", id="ALONE", where="scope = 'overall'")
    expected = {"X": 0.5 * (0.9 * 1.02 * 1.1 - 1), "Z": 0.5 * (1.02 * 1.01 * 0.8 - 1)}
    assert dict(zip(rows.security_id, rows.contribution, strict=True)) == near(expected)
    assert rows[["benchmark_weight", "benchmark_contribution", "active_contribution"]].isna().all(axis=None)
    assert {*results.attribution_summary.portfolio_id, *results.attribution_weights.portfolio_id} == {"P"}
    assert "Model portfolio (ALONE) is a portfolio" in results.explain("ALONE")
    assert rows_under(results.report("ALONE"), "Largest detractors")["Z"][-1] == f"{expected['Z']:.2%}"


def test_no_portfolio_needs_a_benchmark_and_none_gets_a_warning_for_it():
    tables = inputs()
    tables["portfolios"] = tables["portfolios"][["portfolio_id"]]
    alone = fundsql.run(**tables, select="attribution")
    assert set(alone.return_contributions.portfolio_id) == {"P", "B", "ALONE"}
    assert set(alone.data_issues.severity) == {"info"}
    assert "3 with return_contributions only" in alone.summary()
    assert "of the portfolio has no returns for part of the time (W)" in " ".join(alone.explain("B").split())
