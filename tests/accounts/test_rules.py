"""Small accounts that were worked by hand, the checks on them, and what explain and the report say."""

import pandas as pd
import pytest
from support.funds import monthly, table
from support.holdings import keyed

import fundsql

COLUMNS = "account_id date value cash_flow series_id currency"
ENDS = ["2021-12-31", "2022-01-31", "2022-02-28", "2022-03-31", "2022-04-29", "2022-05-31", "2022-06-30"]
ENDS += ["2022-07-29", "2022-08-31", "2022-09-30", "2022-10-31", "2022-11-30", "2022-12-30"]
STEADY = [1000, 1020, 1005, 1030, 1010, 1040, 1025, 1050, 1075, 1055, 1080, 1060, 1100]
RETURNS = monthly({"FUND": [0.1, -0.1] * 6, "MARKET": [0.01] * 12})


def valued(id_, values, **flows):
    return [(id_, day, value, flows.get(f"at{n}")) for n, (day, value) in enumerate(zip(ENDS, values, strict=False))]


ROWS = [
    *valued("STEADY", STEADY),
    *valued("CRASH", [*STEADY[:6], *(0.83 * value for value in STEADY[6:])]),
    *valued("JUMP", [*STEADY[:6], *(value + 300 for value in STEADY[6:])]),
    *valued("SIGN", [*STEADY[:6], *(value - 200 for value in STEADY[6:])], at6=200),
    *valued("AGAIN", [100, 0, 0, 0, 220], at1=-110, at4=200),
    *valued("DEBT", [100, -20, 50], at2=100),
    *valued("LOST", [100, 60, 0]),
    *valued("LATE", [100, 200, 1050, 840], at2=850),
    *[("DIETZ", "2022-03-31", 1000), ("DIETZ", "2022-04-10", None, 300), ("DIETZ", "2022-04-30", 1420)],
    *[("TENTH", "2020-01-01", None, 1000), ("TENTH", "2020-12-31", 1)],
    *[("RUNNING", "2022-01-31", 100), ("RUNNING", "2022-02-28", 160, 50), ("RUNNING", "2022-02-28", 180, 20)],
    ("SPENDS", "2021-12-31", 1000, None, "HALF"),
    *(("SPENDS", day, None, -400) for day in ENDS[1:4] + ENDS[5:6]),
    *[("Ira.", "2022-01-31", 100), ("IRA", "2102-01-31", 100)],
    *[("SINKS", "2022-01-31", 100), ("SINKS", "2022-02-28", 30, 50)],
    ("EARLY", "2020-06-30", None, 100, "FUND"),
]


@pytest.fixture(scope="module")
def results():
    return fundsql.run(
        accounts=table(COLUMNS, *ROWS),
        returns=RETURNS,
        portfolios=table("portfolio_id name benchmark_id", ("LATE", "<b>Late</b> saver", "MARKET")),
        mix="HALF=FUND:50%,MARKET:50%",
        risk_free="1%",
        settings={"threads": 1, "mpt.windows": [12]},
    )


def whole(results, id_, columns):
    return keyed(results, "account_returns", "period", columns, account_id=id_)["inception"]


@pytest.mark.parametrize(
    ("id_", "expected"),
    [("DIETZ", 120 / (1000 + 300 * 20 / 30)), ("AGAIN", 1.1 * 1.1 - 1), ("LOST", -1), ("RUNNING", 0.1), ("DEBT", None)],
)
def test_time_weighted_returns(results, id_, expected):
    assert whole(results, id_, "time_weighted_return") == pytest.approx(expected)


def test_the_rate_of_a_loss_of_nearly_all_and_of_all(results):
    assert [whole(results, id_, "irr") for id_ in ("TENTH", "LOST")] == pytest.approx([-0.999, -1], abs=1e-12)
    # It ends with less than that day's deposit, which no rate can give.
    assert whole(results, "SINKS", "irr") is None


def test_the_last_trading_day_ends_a_month_and_a_year(results):
    starts = keyed(results, "account_returns", "period", "start_date unavailable_reason", account_id="STEADY")
    assert starts["1y"] == starts["ytd"] == (pd.Timestamp(2021, 12, 31), None)
    assert starts["3y"] == (None, "its first value is on 2021-12-31")


def test_an_account_is_a_series_with_no_stars_or_peers(results):
    assert keyed(results, "trailing_returns", "period", "total_return", id="STEADY")["1y"] == pytest.approx(0.1)
    assert keyed(results, "risk_statistics", "months", "standard_deviation", fund_id="STEADY")[12] > 0
    assert set(results.overall_ratings.fund_id) == {"FUND"}
    assert list(keyed(results, "monthly_returns", "month_end", "total_return", id="AGAIN").values()) == pytest.approx(
        [0.1, 0.1]
    )


def test_a_withdrawal_takes_no_more_than_there_is(results):
    flows = keyed(results, "account_balances", "date", "cash_flow", account_id="SPENDS")
    left = ((1000 * 1.055 - 400) * 0.955 - 400) * 1.055
    assert flows[pd.Timestamp(2022, 3, 31)] == pytest.approx(-left)
    assert whole(results, "SPENDS", "closing_value") == 0
    assert "on 2022-03-31" in keyed(results, "data_issues", "code", "message", id="SPENDS")["account_runs_out"]


def test_each_flaw_draws_its_own_warning_and_a_crash_none(results):
    issues = results.view("data_issues", where="severity = 'warning' and input_table = 'accounts'")
    found = {id_: set(codes) for id_, codes in issues.groupby("id").code}
    assert found.keys().isdisjoint({"STEADY", "CRASH", "RUNNING"})
    assert (found["JUMP"], found["SIGN"], found["DIETZ"]) == ({"unrecorded_flow"}, {"flow_sign"}, {"unvalued_flow"})
    assert found["AGAIN"] == {"account_funded_again", "account_empty"}
    assert found["DEBT"] >= {"negative_value", "no_time_weighted_return"}
    assert (found["Ira."], found["IRA"]) == ({"account_spelling"}, {"account_spelling", "future_date"})
    assert found["EARLY"] == {"returns_do_not_cover"}


def test_explain_and_the_report_say_what_went_in_and_why_the_returns_differ(results):
    in_market = (100 * 1.01**2 + 850) * 1.01
    page = results.report("LATE")
    for text in (" ".join(results.explain("LATE").split()), page):
        for phrase in ("850.00 was paid in", "lost 110.00", "worth 840.00", f"{in_market:.2f}", "60.00%", "were worse"):
            assert phrase in text
    assert "Value and money paid in" in page
    assert "<b>Late" not in page
    assert "earns the returns of HALF" in results.explain("SPENDS")
    assert "It has no returns" in results.report("EARLY")


def test_values_and_flows_are_converted_on_their_dates_up_to_the_month_asked():
    rows = [("2022-01-31", 100, None), ("2022-02-14", 200, 100), ("2022-02-28", 200, None), ("2022-03-31", 300, None)]
    rates = [(day, "USD", "EUR", rate) for (day, *_), rate in zip(rows, (1, 1.1, 1.21, 1), strict=True)]
    tables = {
        "accounts": table("date value cash_flow", *rows).assign(account_id="EURO", currency="EUR"),
        "exchange_rates": table("date currency base rate", *rates),
    }
    with fundsql.run(**tables, currency="USD", as_of="2022-02", select="accounts") as results:
        assert whole(results, "EURO", "net_flow closing_value time_weighted_return") == pytest.approx((110, 242, 0.21))


def test_every_fault_of_the_accounts_is_named_at_once():
    rows = [
        *[("TWICE", ENDS[0], 100), ("TWICE", ENDS[0], 120), ("FUND", ENDS[0], 100), ("XIRR", ENDS[0], None, -100)],
        *[
            ("SLIP", ENDS[0], None, 100, "FUDN"),
            ("BOTH", ENDS[0], 1, None, "FUND"),
            ("BOTH", ENDS[1], 1, None, "MARKET"),
        ],
        *[("MIXED", ENDS[0], 1, None, None, "USD"), ("MIXED", ENDS[1], 1, None, None, "EUR")],
    ]
    with pytest.raises(fundsql.InputError) as refusal:
        fundsql.run(accounts=table(COLUMNS, *rows), returns=RETURNS, mix="HOLDER=TWICE:100%")
    for phrase in (
        "TWICE has the values 100.00 and 120.00",
        "FUND has the same id as a series",
        "Reverse the signs",
        "Did you mean 'FUND'",
        "BOTH has both",
        "MIXED has rows in both EUR and USD",
        "HOLDER holds 'TWICE'",
    ):
        assert phrase in str(refusal.value)
