"""Mixes that could give a wrong figure in silence: total losses, amounts, later weights, cycles and blends."""

import pytest
from support.funds import LAST, monthly, table
from support.holdings import assert_same, keyed
from support.reference.mixes import RESETS_AFTER, mix_returns
from support.reference.returns import month_of

import fundsql
from fundsql.results.store import Store

SERIES = {
    "A": [-0.2, -0.19, 0.1, 0.1, -0.05, 0.05],
    "B": [0.001, 0.002, 0.001, 0.003, 0.001, 0.002],
    "CRASH": [0.01, -0.4, 0.2, None, 0.3, 0.1],
    **{f"P{n}": [0.01 * n, -0.02, 0.001 * n * n, 0.01, 0.02, -0.003 * n] for n in range(14)},
    **{id_: [0.01, 0.02, 0.0, 0.01, -0.01, 0.03] for id_ in ("STOCKS", "BONDS", "GOLD", "SHARED")},
}
RETURNS = monthly(SERIES)
LEVERED = {"drifts none": {"A": 3, "B": -2}} | {f"crashes {rule}": {"CRASH": 3, "B": -2} for rule in RESETS_AFTER}
AMOUNTS = {"mixes.amounts": True}


@pytest.fixture(scope="module")
def results():
    dated = [("LATER", "2022-06-30", "A", 1), ("LATER", "2022-12-31", "B", 1)]
    return fundsql.run(
        returns=RETURNS,
        mixes=table("mix_id date id weight", *dated),
        mix=LEVERED
        | {
            "HOLDER": {"drifts none": 0.5, "B": 0.5},
            "BLEND": {"INNER": 0.9, "SHARED": 0.1},
            "INNER": {"STOCKS": 0.6, "BONDS": 0.4},
            "OWN BENCHMARK": {"GOLD": 1},
            "CLIENT": {"SHARED": 0.5, "A": 0.5},
            "WIDE": {f"P{n}": (n + 1) / 105 for n in range(14)},
        },
        portfolios=table(
            "portfolio_id rebalance fee benchmark_id",
            *((mix, mix.split()[1], 0.01) for mix in LEVERED),
            ("CLIENT", None, None, "OWN BENCHMARK"),
        ),
        index="BLEND",
        risk_free="2%",
        as_of="2022-11",
        settings={"threads": 1, "mpt.windows": [4]},
    )


def returns_of(results, id_):
    found = keyed(results, "monthly_returns", "month_end", "total_return", id=id_)
    return {month_of(str(day)[:7]): figure for day, figure in found.items()}


@pytest.mark.parametrize("mix", LEVERED)
def test_a_mix_that_has_lost_everything_stays_at_a_total_loss(results, mix):
    series = {id_: {m: r for m, r in enumerate(own, LAST - 5) if r is not None} for id_, own in SERIES.items()}
    found = returns_of(results, mix)
    assert_same(found, mix_returns({None: LEVERED[mix]}, series, mix.split()[1], 0.01), 1e-12)
    assert [found[month] for month in range(LAST - 4, LAST + 1)] == [-1, 0, 0, 0, 0]
    assert keyed(results, "trailing_returns", "period", "total_return", id=mix)["inception"] == -1
    assert "in 2022-08" in keyed(results, "data_issues", "code", "message", id=mix)["mix_ruined"]


def test_the_holder_of_such_a_mix_goes_on(results):
    assert returns_of(results, "HOLDER")[LAST] == pytest.approx(0.001)


def test_the_parts_of_a_blended_benchmark_are_measured_but_not_rated(results):
    rated = set(results.overall_ratings.fund_id)
    assert "SHARED" in rated
    assert rated.isdisjoint({"STOCKS", "BONDS", "GOLD"})
    assert keyed(results, "trailing_returns", "period", "total_return", id="GOLD")["1m"] == pytest.approx(-0.01)


def test_explain_and_report_show_the_parts_of_the_runs_month(results, tmp_path):
    said = " ".join(results.explain("LATER").split())
    assert "from 2022-06-30" in said
    assert "A 100.00%" in said
    assert "Later weights, dated 2022-12-31" in said
    results.report("LATER", output=tmp_path / "later.html")
    page = (tmp_path / "later.html").read_text()
    assert ">A<" in page
    assert ">B<" not in page


def test_a_report_compares_only_the_parts_that_it_shows(results, tmp_path, monkeypatch):
    asked, records = [], Store.records

    def spy(store, view, *arguments, **equal):
        asked.extend(equal["id"] if view == "correlations" else ())
        return records(store, view, *arguments, **equal)

    monkeypatch.setattr(Store, "records", spy)
    results.report("WIDE", output=tmp_path / "wide.html")
    assert set(asked) == {f"P{n}" for n in range(4, 14)}
    assert "The 10 largest of 14 parts" in (tmp_path / "wide.html").read_text()


def test_amounts_leave_the_other_checks_on():
    rows = [("TWICE", None, "A", 6000), ("TWICE", None, "B", 4000)]
    rows += [("BLOCKS", "2022-06-30", "A", 6000), ("BLOCKS", None, "B", 4000), ("BLOCKS", "2022-09-30", "A", 3000)]
    typed = ["FINE=A:6000,B:4000", "TWICE=A:100,B:9000", "PERCENTS=A:60%,B:4%", "FRACTIONS=A:0.6,B:0.04"]
    with pytest.raises(fundsql.InputError) as refusal:
        fundsql.run(
            returns=RETURNS,
            mixes=table("mix_id date id weight", *rows),
            mix=[*typed, "BOTH=A:40200,B:20%"],
            settings=AMOUNTS,
        )
    for phrase in (
        "PERCENTS add up to 64.00%",
        "FRACTIONS add up to 64.00%",
        "Some are percentages and some are amounts",
        "also lists this mix",
        "this row of BLOCKS has no date",
    ):
        assert phrase in str(refusal.value)
    assert "FINE" not in str(refusal.value)


def test_amounts_that_look_like_weights_with_a_slip_are_warned_of():
    typed = ["MONEY=A:6000,B:4000", "SLIP=A:60,B:4", "WHOLE=A:60,B:40"]
    with fundsql.run(returns=RETURNS, mix=typed, settings=AMOUNTS, select="performance") as results:
        assert set(keyed(results, "data_issues", "id", "message", code="small_amounts")) == {"SLIP"}


def test_each_date_of_a_mix_is_checked_for_weights_that_were_read_as_amounts():
    rows = [
        ("FRACTIONS", "2022-01-31", "A", 1),
        *[("FRACTIONS", "2022-03-31", id_, weight) for id_, weight in (("A", 0.6), ("B", 0.3))],
        *[("PERCENTS", "2022-01-31", id_, weight) for id_, weight in (("A", 60), ("B", 40))],
        *[("PERCENTS", "2022-03-31", id_, weight) for id_, weight in (("A", 60), ("B", 30))],
        *[("LEVERED", None, id_, weight) for id_, weight in (("A", 1.3), ("B", -0.4))],
        *[("MONEY", None, id_, weight) for id_, weight in (("A", 90), ("B", 80), ("GOLD", 70))],
    ]
    mixes = table("mix_id date id weight", *rows)
    with fundsql.run(returns=RETURNS, mixes=mixes, settings=AMOUNTS, select="performance") as results:
        warned = keyed(results, "data_issues", "id", "message", code="small_amounts")
    assert set(warned) == {"FRACTIONS", "PERCENTS", "LEVERED"}
    assert "FRACTIONS on 2022-03-31 add up to 0.9" in warned["FRACTIONS"]


def test_cash_does_not_lower_the_cost_assumed_for_a_fund_without_an_expense_ratio():
    funds = table("fund_id expense_ratio", ("A", "1%"), ("B", None))
    typed = ["M=A:10%,B:10%,CASH:80%", "IDLE=CASH:100%", "UNKNOWN=B:20%,CASH:80%"]
    with fundsql.run(returns=RETURNS, funds=funds, mix=typed, risk_free="1%", select="performance") as results:
        costs = keyed(results, "mix_summary", "mix_id", "expense_ratio expense_coverage")
        assert "10.00% of the mix has no expense ratio" in results.explain("M")
    # A fifth of the mix is in funds, and the one ratio that is known is 1%.
    assert costs["M"] == pytest.approx((0.2 * 0.01, 0.9))
    assert (costs["IDLE"][0], costs["UNKNOWN"][0]) == (0, None)


def test_mixes_that_all_hold_each_other_are_refused_once_in_little_memory():
    mixes = {f"M{n:02}": {f"M{other:02}": 1 / 19 for other in range(20) if other != n} for n in range(20)}
    with pytest.raises(fundsql.InputError) as refusal:
        fundsql.run(returns=RETURNS, mix=mixes, settings={"memory_limit": "200MB"})
    assert str(refusal.value).count("cycle") == 1
    assert "M00 -> M01 -> M00" in str(refusal.value)
    assert "deep" not in str(refusal.value)
