"""The weighting paper's six tables of single periods and source dates, row for row."""

from datetime import date
from math import prod

import pandas as pd
import pytest
from support.attribution import Attributed, near
from support.machine import ROOT

EXAMPLE = ROOT / "fixtures/papers/attribution"

# First day, last day, weights date, whether the weights are actual.
SINGLE_DISPLAY = """
2000-09-01 2000-10-31 2000-08-31 inferred
2000-11-01 2001-04-30 2000-10-31 actual
2001-05-01 2001-07-31 2001-04-30 actual
2001-08-01 2001-10-31 2001-07-31 actual
"""
# The same, then the calendar quarter.
QUARTERLY_DISPLAY = """
2000-09-01 2000-09-30 2000-08-31 inferred 2000-09-01 2000-09-30
2000-10-01 2000-10-31 2000-09-30 inferred 2000-10-01 2000-12-31
2000-11-01 2000-12-31 2000-10-31 actual   2000-10-01 2000-12-31
2001-01-01 2001-03-31 2000-12-31 inferred 2001-01-01 2001-03-31
2001-04-01 2001-04-30 2001-03-31 inferred 2001-04-01 2001-06-30
2001-05-01 2001-06-30 2001-04-30 actual   2001-04-01 2001-06-30
2001-07-01 2001-07-31 2001-06-30 inferred 2001-07-01 2001-09-30
2001-08-01 2001-09-30 2001-07-31 actual   2001-07-01 2001-09-30
2001-10-01 2001-10-31 2001-09-30 inferred 2001-10-01 2001-10-31
"""
# For each of those nine periods: the source date, the direction, and the first and last month of the returns used.
SOURCES = {
    ("forward", "portfolio"): """
        2000-10-31 backward 2000-09 2000-10
        2000-10-31 backward 2000-10 2000-10
        2000-10-31 actual
        2000-10-31 forward  2000-11 2000-12
        2000-10-31 forward  2000-11 2001-03
        2001-04-30 actual
        2001-04-30 forward  2001-05 2001-06
        2001-07-31 actual
        2001-07-31 forward  2001-08 2001-09
    """,
    ("forward", "benchmark"): """
        2000-11-30 backward 2000-09 2000-11
        2000-11-30 backward 2000-10 2000-11
        2000-11-30 backward 2000-11 2000-11
        2000-11-30 forward  2000-12 2000-12
        2001-02-28 forward  2001-03 2001-03
        2001-02-28 forward  2001-03 2001-04
        2001-05-31 forward  2001-06 2001-06
        2001-05-31 forward  2001-06 2001-07
        2001-08-31 forward  2001-09 2001-09
    """,
    ("backward", "portfolio"): """
        2000-10-31 backward 2000-09 2000-10
        2000-10-31 backward 2000-10 2000-10
        2000-10-31 actual
        2001-04-30 backward 2001-01 2001-04
        2001-04-30 backward 2001-04 2001-04
        2001-04-30 actual
        2001-07-31 backward 2001-07 2001-07
        2001-07-31 actual
        2001-07-31 forward  2001-08 2001-09
    """,
    ("backward", "benchmark"): """
        2000-11-30 backward 2000-09 2000-11
        2000-11-30 backward 2000-10 2000-11
        2000-11-30 backward 2000-11 2000-11
        2001-02-28 backward 2001-01 2001-02
        2001-05-31 backward 2001-04 2001-05
        2001-05-31 backward 2001-05 2001-05
        2001-08-31 backward 2001-07 2001-08
        2001-08-31 backward 2001-08 2001-08
        2001-08-31 forward  2001-09 2001-09
    """,
}


def table(text):
    return [line.split() for line in text.strip().splitlines()]


def as_printed(period):
    origin = "actual" if period["portfolio_inference"] == "actual" else "inferred"
    return [*(str(period[name]) for name in ("start_date", "end_date", "weights_date")), origin]


@pytest.fixture(scope="module")
def quarterly():
    return {infer: Attributed(EXAMPLE, display="quarter", infer=infer) for infer in ("forward", "backward")}


def test_single_display():
    built = Attributed(EXAMPLE)
    assert [as_printed(period) for period in built.rows("attribution_periods")] == table(SINGLE_DISPLAY)
    assert built.rows("attribution_summary", scope="display") == []


@pytest.mark.parametrize("infer", ["forward", "backward"])
def test_sub_period_display(quarterly, infer):
    quarters = quarterly[infer].rows("attribution_summary", scope="display")
    printed = [
        [*as_printed(period), str(quarter["start_date"]), str(quarter["end_date"])]
        for period in quarterly[infer].rows("attribution_periods")
        for quarter in quarters
        if quarter["start_date"] <= period["start_date"] <= quarter["end_date"]
    ]
    assert printed == table(QUARTERLY_DISPLAY)


@pytest.mark.parametrize(("infer", "role"), SOURCES)
def test_source_dates(quarterly, infer, role):
    periods = quarterly[infer].rows("attribution_periods")
    printed = [[str(period[f"{role}_source_date"]), period[f"{role}_inference"]] for period in periods]
    assert printed == [row[:2] for row in table(SOURCES[infer, role])]


@pytest.mark.parametrize(("infer", "role"), SOURCES)
def test_weights_use_the_returns_that_the_tables_name(quarterly, infer, role):
    returns = pd.read_csv(EXAMPLE / "returns.csv", index_col="date", parse_dates=True)
    holdings = pd.read_csv(EXAMPLE / "holdings.csv", index_col=["date", "security_id"])["market_value"]
    for (start, *_), (source, way, *months) in zip(table(QUARTERLY_DISPLAY), table(SOURCES[infer, role]), strict=True):
        growth = (1 + returns.loc[months[0] : months[1]]).prod() if months else 1
        worth = holdings[source] * growth if way == "forward" else holdings[source] / growth
        assert quarterly[infer].weights("FUND", start, role=role) == near(dict(worth / worth.sum()))


def test_geometric_quarters_compound_to_the_overall_result(quarterly):
    built = quarterly["forward"]
    quarters, overall = built.rows("attribution_summary", scope="display"), built.overall("FUND")
    assert (overall["start_date"], overall["end_date"]) == (date(2000, 9, 1), date(2001, 10, 31))
    for figure in ("weighting", "active_return", "portfolio_return"):
        assert prod(1 + quarter[figure] for quarter in quarters) - 1 == near(overall[figure])
