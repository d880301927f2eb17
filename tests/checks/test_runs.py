"""Doubts that need a run of their own: refusals, today's date, and funds with no category."""

import pandas as pd
import pytest
from support.universes.flawed import DAILY_WALK, MONTH_ENDS, RETURNS

import fundsql


def messages(inspection, severity, code):
    return " ".join(issue.message for issue in inspection.issues if (issue.severity, issue.code) == (severity, code))


def test_an_annual_rate_on_each_day_is_refused_and_so_are_neutral_weights_in_percent():
    holdings = pd.DataFrame({"portfolio_id": "P", "date": "2024-12-31", "security_id": ["A", "B"], "weight": [50, -50]})
    found = fundsql.check(returns=pd.DataFrame({"RF": DAILY_WALK * 0 + 0.04}), holdings=holdings, risk_free="RF")
    assert "averages 4.00% a day" in messages(found, "error", "annual_rate_as_return")
    assert "add up to 100.00 without their signs" in messages(found, "error", "looks_like_percent")
    assert "RF" not in messages(found, "error", "looks_like_percent")


def test_a_yield_as_a_price_is_refused():
    yields = pd.DataFrame({"IRX": [2 + month % 5 / 4 for month in range(37)]}, MONTH_ENDS)
    found = fundsql.check(returns=RETURNS.to_frame("A"), prices=yields, risk_free="IRX")
    assert "put it in the rates table" in messages(found, "error", "yield_as_price")


def test_an_update_across_a_months_end_joins_the_daily_returns():
    daily = DAILY_WALK.pct_change()["2024-02-01":"2024-03-01"].to_frame("A")
    results = fundsql.run(returns=[daily[:"2024-02-28"], daily["2024-02-29":]])
    february = DAILY_WALK["2024-02-29"] / DAILY_WALK["2024-01-31"] - 1
    assert list(results.monthly_returns.total_return) == pytest.approx([february])


def test_a_month_that_has_not_ended_is_warned_of():
    today = pd.Timestamp.today().normalize()
    months = pd.date_range(end=today + pd.offsets.MonthEnd(0), periods=3, freq="ME")
    found = fundsql.check(returns=pd.DataFrame({"NOW": 0.01, "PAST": [0.01, 0.02, None]}, months))
    has_weekdays_left = len(pd.bdate_range(today + pd.Timedelta(days=1), months[-1])) > 0
    said = messages(found, "warning", "month_not_ended")
    assert (f"NOW has a figure for {today:%Y-%m}" in said, "PAST" in said) == (has_weekdays_left, False)


def test_unlike_peers_are_warned_of_and_show_gives_the_warnings_of_its_rows(cli):
    returns = pd.DataFrame({f"F{n}": RETURNS * scale for n, scale in enumerate([0.1, 0.12, 1, 1.1, 1.2])})
    returns.assign(PADDED=RETURNS.where(RETURNS.index > "2022-06-30", 0)).rename_axis("date").to_csv("returns.csv")
    built = cli("run", "returns.csv", "--risk-free", "2%").said
    assert "risk-free 2.00% a year in every month" in built
    assert f"F0 has a standard deviation of {RETURNS.std() * 0.1 * 12**0.5:.2%} a year" in built
    rated = cli("show", "ratings", "--id", "F1", "-f", "csv")
    assert "No fund has a category" in rated.said
    assert "warnings on 1 peer, such as PADDED" in rated.said
    assert "Warnings" not in rated.out
    assert "PADDED has 6 returns" in cli("show", "monthly_returns", "--where", "id like 'P%'").said
    assert cli("show", "monthly_returns", "--id", "F1").err == ""
