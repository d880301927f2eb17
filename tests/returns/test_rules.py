"""How series become calendar months, on cases small enough to work by hand."""

import pandas as pd
import pytest
from pytest import approx
from support.funds import build, table, warned

import fundsql


def daily(name, first, last, value, without=("1900-01-01", "1900-01-01")):
    days = [day for day in pd.bdate_range(first, last) if not without[0] <= f"{day:%Y-%m-%d}" <= without[1]]
    return [(name, day, value(number) if callable(value) else value) for number, day in enumerate(days)]


def rising(number):
    return 100 * 1.001**number


def dated(columns, *rows):
    frame = table(columns, *rows)
    return frame.assign(date=[pd.Timestamp(day) for day in frame.date])


@pytest.fixture(scope="module")
def views():
    returns = dated(
        "id date total_return",
        *[("any day", day, value) for day, value in [("2021-01-01", 0.01), ("2021-02-15", 0.02), ("2021-04-30", 0.03)]],
        ("ruined", "2021-01-31", -1.0),
        ("both", "2021-02-28", 0.05),
        *daily("ragged", "2021-01-12", "2021-03-24", 0.001),
        # New Year's Day 2021 is a Friday, and Monday 31 May is Memorial Day.
        *daily("holidays", "2021-01-04", "2021-05-28", 0.001),
        *daily("a day short", "2021-06-02", "2021-08-30", 0.001),
        *daily("ten days", "2021-02-01", "2021-04-30", 0.001, without=("2021-03-09", "2021-03-17")),
        *daily("eleven days", "2021-02-01", "2021-04-30", 0.001, without=("2021-03-09", "2021-03-18")),
        *daily("straddles", "2021-02-01", "2021-05-31", 0.001, without=("2021-03-30", "2021-04-12")),
        *daily("ruined in a day", "2021-02-01", "2021-02-26", lambda number: -1.0 if number == 5 else 0.0),
    )
    navs = {"same day": 10.5, "two days": 10.5, "split": 5.5, "paid then split": 5, "repeated": 10, "to zero": 0}
    prices = dated(
        "id date price adjusted",
        *[(name, "2021-01-31", 10, False) for name in (*navs, "both")],
        *[(name, "2021-02-28", price, False) for name, price in navs.items()],
        ("both", "2021-02-28", 12, False),
        ("both", "2021-03-31", 15, False),
        ("adjusted", "2021-01-31", 10, True),
        ("adjusted", "2021-02-28", 11, True),
        *daily("weekend", "2021-01-29", "2021-02-26", rising),
        *daily("unfinished", "2021-01-29", "2021-03-26", rising),
        *daily("fresh", "2021-05-28", "2021-08-31", rising, without=("2021-07-22", "2021-07-31")),
        *daily("stale", "2021-05-28", "2021-09-30", rising, without=("2021-07-21", "2021-07-31")),
    )
    distributions = dated(
        "id date amount kind reinvest_price",
        ("same day", "2021-02-10", 0.2, "dividend", 10),
        ("same day", "2021-02-10", 0.3, "capital_gain", 10),
        ("two days", "2021-02-10", 0.2, "dividend", 10),
        ("two days", "2021-02-17", 0.3, "return_of_capital", 10),
        ("split", "2021-02-10", 2, "split"),
        ("paid then split", "2021-02-03", 1, "dividend"),
        ("paid then split", "2021-02-10", 2, "split"),
        ("repeated", "2021-02-10", 0.1),
        ("repeated", "2021-02-10", 0.1),
        ("adjusted", "2021-02-10", 1, "dividend"),
        ("adjusted", "2021-02-11", 2, "split"),
        ("weekend", "2021-02-02", 1, "dividend"),
        ("weekend", "2021-02-06", 2, "dividend"),
    )
    rates = dated(
        "id date annual_rate",
        *daily("yield", "2021-02-01", "2021-03-10", lambda number: 0.02 if number < 5 else 0.06),
        *daily("DTB3", "2021-02-01", "2021-02-26", 0.05),
        ("TB3MS", "2021-02-01", 0.05),
    )
    tables = {"returns": returns, "prices": prices, "distributions": distributions, "rates": rates}
    return build(tables, ["monthly_returns", "data_issues"])


BILL = 365 * 0.05 / (360 - 91 * 0.05) / 12
# The series, and its return in each month of 2021 that has one. The powers are counts of weekdays.
RULES = {
    "a monthly row belongs to its month, and a missing month stays missing": ("any day", {1: 0.01, 2: 0.02, 4: 0.03}),
    "unfinished first and last months are left out": ("ragged", {2: 1.001**20 - 1}),
    "weekends and holidays are allowed for": (
        "holidays",
        {month: 1.001**days - 1 for month, days in enumerate([20, 20, 23, 22, 20], 1)},
    ),
    "a missing Tuesday is no holiday": ("a day short", {7: 1.001**22 - 1}),
    "a step of ten days is no gap": ("ten days", {2: 1.001**20 - 1, 3: 1.001**16 - 1, 4: 1.001**22 - 1}),
    "a longer step loses the month": ("eleven days", {2: 1.001**20 - 1, 4: 1.001**22 - 1}),
    "a gap across a month end loses both": ("straddles", {2: 1.001**20 - 1, 5: 1.001**21 - 1}),
    "a last price ten days before the end will do": ("fresh", {6: 1.001**22 - 1, 7: 1.001**15 - 1, 8: 1.001**22 - 1}),
    "an older one loses its month and the next": ("stale", {6: 1.001**22 - 1, 9: 1.001**22 - 1}),
    "prices that stop early leave no last month": ("unfinished", {2: 1.001**20 - 1}),
    "distributions on one day are added": ("same day", {2: 1.05 * 1.05 - 1}),
    "distributions on two days compound": ("two days", {2: 1.05 * 1.02 * 1.03 - 1}),
    "they buy at that day's price, else the next": (
        "weekend",
        {2: 1.001**20 * (1 + 1 / rising(2)) * (1 + 2 / rising(6)) - 1},
    ),
    "a split is new shares for each old one": ("split", {2: 0.1}),
    "the next price is put back before a split": ("paid then split", {2: 0.1}),
    "an exact repeat is paid once": ("repeated", {2: 0.01}),
    "an adjusted price is not adjusted again": ("adjusted", {2: 0.1}),
    "returns win over prices, month by month": ("both", {2: 0.05, 3: 0.25}),
    "a total loss is valid": ("ruined", {1: -1}),
    "a total loss on one day is the month's": ("ruined in a day", {2: -1}),
    "a price of zero is a total loss": ("to zero", {2: -1}),
    "a rate is its month's mean over twelve": ("yield", {2: 0.05 / 12}),
    "a daily bill discount becomes a yield": ("DTB3", {2: BILL}),
    "a monthly bill discount becomes a yield": ("TB3MS", {2: BILL}),
}


@pytest.mark.parametrize("rule", RULES)
def test_rule(views, rule):
    name, expected = RULES[rule]
    rows = views["monthly_returns"][views["monthly_returns"].id == name]
    assert rows.month_end.dt.is_month_end.all()
    assert dict(zip(rows.month_end.dt.month, rows.total_return, strict=True)) == approx(expected, abs=1e-13)


def test_what_is_left_out_is_reported(views):
    assert warned(views, "already_adjusted") == {"adjusted"}
    assert warned(views, "early_close") == {"holidays"}
    left_out = {"ragged", "a day short", "eleven days", "straddles", "stale", "unfinished", "yield"}
    assert warned(views, "month_left_out") == left_out


def test_a_return_below_minus_100_percent_is_an_error():
    returns = dated("id date total_return", ("A", "2021-01-31", 0.01), ("A", "2021-02-28", -1.01))
    with pytest.raises(fundsql.InputError, match=r"-1\.01"):
        fundsql.run(returns=returns)


def test_a_weekly_series_is_refused_unless_a_setting_accepts_it():
    fridays = pd.date_range("2021-01-01", "2021-02-26", freq="W-FRI")
    returns = dated("id date total_return", *[("A", day, 0.01) for day in fridays])
    with pytest.raises(fundsql.InputError, match="straddle month ends"):
        fundsql.run(returns=returns)
    accepted = build({"returns": returns}, ["monthly_returns"], settings={"input.weekly": True})["monthly_returns"]
    assert list(accepted.sort_values("month_end").total_return) == approx([1.01**5 - 1, 1.01**4 - 1])
