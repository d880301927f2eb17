"""Weights worked by hand: formulas 1 to 12, total losses, funds of funds, and daily data."""

import random
from datetime import date
from math import prod

import pandas as pd
import pytest
from support.attribution import Attributed, Universe, near

DECEMBER, JANUARY, MARCH = "2020-12-31", "2021-01-31", "2021-03-31"
MESSY = {"UP": 30, "DOWN": 20, "NEW": 10, "GONE": 10, "BOND": 10, "CASH": 15, "WHO": 5}


def drifting(universe):
    """A long-short portfolio, and its twin, which reports only what the first has drifted to by the end of March."""
    draw, start, end = random.Random(7), {}, {}
    for number in range(12):
        returns = [draw.uniform(-0.3, 0.4) for _ in range(6)]
        universe.stock(f"S{number}", "Energy", returns)
        start[f"S{number}"] = draw.uniform(5, 20) * (-1 if number < 2 else 1)
        end[f"S{number}"] = start[f"S{number}"] * prod(1 + value for value in returns[:3])
    universe.portfolio("EARLY", "INDEX", {DECEMBER: start})
    universe.portfolio("LATE", "INDEX", {MARCH: end})


def daily(universe):
    for key in ("STEP", "CALM", "ZERO", "HALT"):
        universe.stock(key, "Energy")
    universe.trade("STEP", DECEMBER, "2021-06-30", {DECEMBER: 100, "2021-02-10": 150, "2021-02-17": 180})
    universe.trade("CALM", DECEMBER, "2021-06-30", {DECEMBER: 40})
    universe.trade("ZERO", DECEMBER, "2021-06-30", {DECEMBER: 20, "2021-01-20": 0})
    universe.trade("HALT", DECEMBER, "2021-01-12", {DECEMBER: 10})
    universe.trade("HALT", "2021-02-22", "2021-06-30", {"2021-02-22": 12})
    universe.portfolio("CALMS", None, {DECEMBER: {"CALM": 1}})
    universe.portfolio(
        "MID", "CALMS", {DECEMBER: {"STEP": 1, "CALM": 1}, "2021-02-13": {"STEP": 1, "CALM": 2, "UP": 1}}
    )
    universe.portfolio("WORTHLESS", "CALMS", {DECEMBER: {"ZERO": 1, "CALM": 1}, JANUARY: {"ZERO": 1, "CALM": 1}})
    universe.portfolio("HALTED", "CALMS", {DECEMBER: {"HALT": 1, "CALM": 1}})
    # 31 May 2021 was a holiday in New York, but CALM traded.
    universe.portfolio("NEW_YORK", "INDEX", {DECEMBER: {"UP": 1}, "2021-05-28": {"UP": 3, "DOWN": 3, "CALM": 2}})
    universe.portfolio("TOKYO", "CALMS", {DECEMBER: {"CALM": 1}, "2021-05-28": {"STEP": 1, "CALM": 1}})


@pytest.fixture(scope="module")
def tables():
    universe = Universe()
    universe.stock("UP", "Energy", [0.5, 0.1, 0, 0, 0, 0.1])
    universe.stock("DOWN", "Health", [-0.25, -0.2, 0, 0, 0, 0])
    universe.stock("NEW", "Health", [None, 0.3, 0, 0, 0, 0])
    universe.stock("GONE", "Energy", [0.2])
    universe.stock("BUST", "Energy", [0.1, -1])
    universe.stock("REBORN", "Energy", [0, -1, 0.1, 0.1, 0.1, 0.1])
    universe.stock("FLICKER", "Energy", [-1, 0.1, 0.1])
    universe.stock("BOND", None, [0.1, 0, 0, 0, 0, 0], asset_class="bond")
    universe.stock("CASH", None, asset_class="cash")
    universe.portfolio("INDEX", None, {DECEMBER: {"UP": 1, "DOWN": 1}})
    universe.portfolio("MESSY", "INDEX", {DECEMBER: MESSY})
    universe.portfolio("MESSY_LATER", "INDEX", {"2021-02-28": MESSY})
    universe.portfolio("PART", "INDEX", {DECEMBER: {"UP": 0.6, "DOWN": 0.3}}, size="weight")
    universe.portfolio("LOSER", "INDEX", {DECEMBER: {"UP": 1, "BUST": 1}})
    universe.portfolio("LOST", "INDEX", {MARCH: {"UP": 3, "REBORN": 1}})
    universe.portfolio("LATE_FLICKER", "INDEX", {"2021-02-28": {"UP": 1, "DOWN": 1, "FLICKER": 1}})
    universe.portfolio("NEUTRAL", "INDEX", {DECEMBER: {"UP": 80, "DOWN": -80, "CASH": 100}})
    universe.portfolio("CHILD", None, {DECEMBER: {"UP": 40, "DOWN": 40, "CASH": 20}, "2021-04-30": {"DOWN": 1}})
    universe.earn("CHILD", [0.2, 0, 0, 0, 0, 0])
    universe.portfolio("PARENT", "INDEX", {DECEMBER: {"CHILD": 50, "UP": 40, "CASH": 10}})
    universe.portfolio("BLEND", "INDEX", {DECEMBER: {"UP": 0.6, "DOWN": 0.4}}, size="weight", rebalance="quarter")
    universe.portfolio("ALL_UP", None, {DECEMBER: {"UP": 1}})
    universe.portfolio("SWITCHER", None, {DECEMBER: {"DOWN": 1}, JANUARY: {"UP": 1}})
    universe.portfolio("WRAPPER", None, {DECEMBER: {"ALL_UP": 1}})
    universe.portfolio("UNPRICED", "INDEX", {DECEMBER: {"WRAPPER": 1, "SWITCHER": 1, "DOWN": 1}})
    universe.portfolio("OUTER", None, {DECEMBER: {"UNPRICED": 1}})
    universe.portfolio("TOO_DEEP", "INDEX", {DECEMBER: {"OUTER": 1, "UP": 1}})
    universe.portfolio("RESET", None, {DECEMBER: {"UP": 0.5, "DOWN": 0.5}}, size="weight", rebalance="month")
    universe.portfolio("TRACKER", "RESET", {DECEMBER: {"UP": 1, "DOWN": 1}})
    drifting(universe)
    daily(universe)
    frames = universe.frames()
    future = {"portfolio_id": "HEDGED", "date": DECEMBER, "security_id": "FUT", "instrument": "future"}
    hedged = [
        {"portfolio_id": "HEDGED", "date": DECEMBER, "security_id": "UP", "market_value": 100.0},
        future | {"underlying_id": "INDEX", "market_value": 0.0, "exposure": -20.0},
    ]
    frames["holdings"] = pd.concat([frames["holdings"], pd.DataFrame(hedged)])
    frames["portfolios"].loc[len(frames["portfolios"])] = {"portfolio_id": "HEDGED", "benchmark_id": "INDEX"}
    return frames


@pytest.fixture(scope="module")
def monthly(tables):
    return Attributed(tables=tables, display="month", start=date(2021, 1, 1))


@pytest.fixture(scope="module")
def undivided(tables):
    return Attributed(tables=tables, infer="backward", start=date(2021, 1, 1))


def kept(weights):
    return {key: weight for key, weight in weights.items() if weight is not None}


def test_actual_weights_stand_and_are_rescaled_among_those_kept(monthly):
    assert monthly.weights("MESSY", "2021-01-01", "weight") == near({key: size / 100 for key, size in MESSY.items()})
    assert kept(monthly.weights("MESSY", "2021-01-01")) == near({"UP": 3 / 6, "DOWN": 2 / 6, "GONE": 1 / 6})


def test_each_exception_says_why(monthly):
    assert kept(monthly.weights("MESSY", "2021-01-01", "excluded_reason")) == {
        "BOND": "not a stock: bond",
        "CASH": "not a stock: cash",
        "NEW": "its returns do not cover the period",
        "WHO": "unrecognised: it has no asset class or returns",
    }


def test_the_warning_gives_the_weight_left_out_after_it_has_drifted():
    universe = Universe()
    universe.stock("GONE", "Tech", [-0.25])
    for key in ("FLAT", "STEADY"):
        universe.stock(key, "Tech", [0, 0])
    universe.portfolio("P", "P", {"2020-12-31": {"GONE": 40, "FLAT": 30, "STEADY": 30}})
    # By February its 40 has become 30, of 90.
    assert "up to 33.33% of its weight is left out" in universe.build(display="month").messages("exceptions", "P")[0]


def test_formula_1_holds_still_what_has_no_return(monthly):
    moved = {"UP": 45, "DOWN": 15, "GONE": 12, "BOND": 11}
    expected = {key: worth / 83 * 0.7 for key, worth in moved.items()} | {"NEW": 0.1, "CASH": 0.15, "WHO": 0.05}
    assert monthly.weights("MESSY", "2021-02-01", "weight") == near(expected)


def test_formula_7_rescales_and_infers_forward(monthly):
    expected = {"NEW": 1 / 6, "UP": 45 / 60 * 5 / 6, "DOWN": 15 / 60 * 5 / 6}
    assert kept(monthly.weights("MESSY", "2021-02-01")) == near(expected)
    assert "10.00% of its weight could not be adjusted" in monthly.messages("weights_held_still", "MESSY")[0]


def test_formulas_3_and_9_infer_backward(monthly):
    up, down, bond = 30 / 1.65, 20 / 0.6, 10 / 1.1
    assert monthly.weights("MESSY_LATER", "2021-01-01", "weight")["UP"] == near(up / (up + down + bond) * 0.6)
    expected = {"GONE": 1 / 6, "UP": up / (up + down) * 5 / 6, "DOWN": down / (up + down) * 5 / 6}
    assert kept(monthly.weights("MESSY_LATER", "2021-01-01")) == near(expected)


def test_what_given_weights_leave_out_stays_visible(monthly):
    assert monthly.weights("PART", "2021-01-01", "weight") == near({"UP": 0.6, "DOWN": 0.3, "(unlisted)": 0.1})
    assert kept(monthly.weights("PART", "2021-01-01")) == near({"UP": 2 / 3, "DOWN": 1 / 3})
    assert monthly.messages("exceptions", "PART") == []


def test_average_weights_count_days(undivided):
    (energy,) = undivided.rows("average_weights", "BLEND", group_name="Energy")
    assert energy["portfolio_weight"] == near(0.6)
    assert energy["benchmark_weight"] == near((0.5 * 90 + 1.65 / 2.25 * 91) / 181)


@pytest.mark.parametrize("column", ["weight", "rescaled_weight"])
def test_inferring_forward_then_backward_returns_the_original_weights(monthly, column):
    for start in ("2021-01-01", "2021-04-01"):
        original = monthly.weights("EARLY", start, column)
        assert len(original) == 12
        assert monthly.weights("LATE", start, column) == near(original)


def test_display_periods_change_no_overall_return_of_a_held_portfolio(monthly, undivided):
    assert (len(monthly.reasons("EARLY")), len(undivided.reasons("EARLY"))) == (6, 1)
    for figure in ("portfolio_return", "benchmark_return", "active_return"):
        assert monthly.overall("EARLY")[figure] == near(undivided.overall("EARLY")[figure])


def test_a_total_loss_counts_though_the_series_stops(monthly, undivided):
    for built in (monthly, undivided):
        assert built.overall("LOSER")["portfolio_return"] == near(1.815 / 2 - 1)
    assert monthly.weights("LOSER", "2021-03-01", "weight") == near({"UP": 1, "BUST": 0})


def test_a_worthless_stock_is_not_weight_left_out(monthly):
    assert monthly.messages("exceptions", "LOSER") == []


def test_inferring_backward_through_a_total_loss_holds_the_weight_still(undivided):
    assert undivided.weights("LOST", "2021-01-01") == near({"UP": 0.75, "REBORN": 0.25})


def test_an_earlier_total_loss_does_not_complete_a_later_period(undivided):
    assert undivided.weights("LATE_FLICKER", "2021-03-01")["FLICKER"] is None


def test_a_price_of_zero_is_a_total_loss_and_no_base_for_a_return(monthly):
    assert monthly.weights("WORTHLESS", "2021-01-01", "security_return")["ZERO"] == -1
    assert monthly.weights("WORTHLESS", "2021-02-01", "security_return")["ZERO"] is None


def test_a_neutral_funds_weights_stay_visible(monthly):
    expected = {"UP": 120 / 160, "DOWN": -60 / 160, "CASH": 100 / 160}
    assert monthly.weights("NEUTRAL", "2021-02-01", "weight") == near(expected)


def test_a_fund_of_funds_rescales_inside_each_fund_then_multiplies_and_adds(monthly):
    child, direct = 60 / 120, 60 / 120
    assert kept(monthly.weights("PARENT", "2021-02-01")) == near({"UP": direct + child * 2 / 3, "DOWN": child / 3})
    assert monthly.weights("PARENT", "2021-02-01", "weight")["CASH"] == near(0.1 + 0.9 * child * 0.2)


def test_only_the_parents_dates_make_periods(undivided, monthly):
    assert len(undivided.reasons("PARENT")) == 1
    assert kept(monthly.weights("PARENT", "2021-05-01")) == near({"DOWN": 60 / 126, "UP": 66 / 126})


def test_a_held_fund_without_returns_drifts_by_its_holdings(monthly):
    wrapper, switcher, direct = 1.5 * 1.1, 0.75 * 1.1, 0.75 * 0.8
    total = wrapper + switcher + direct
    assert monthly.weights("UNPRICED", "2021-03-01") == near({"UP": 1 - direct / total, "DOWN": direct / total})
    assert monthly.messages("weights_held_still", "UNPRICED") == []


def test_a_fund_with_too_many_layers_is_held_still_with_a_warning(monthly):
    assert "50.00% of its weight could not be adjusted" in monthly.messages("weights_held_still", "TOO_DEEP")[0]


def test_a_rebalanced_benchmark_earns_its_rebalanced_return(undivided):
    assert undivided.overall("TRACKER")["benchmark_return"] == near(1.125 * 0.95 * 1.05 - 1)
    assert undivided.overall("TRACKER")["portfolio_return"] == near((1.815 + 0.6) / 2 - 1)


def test_an_aggregate_drifts_until_it_is_rebalanced(monthly):
    assert monthly.weights("BLEND", "2021-02-01") == near({"UP": 0.75, "DOWN": 0.25})
    assert monthly.weights("BLEND", "2021-04-01") == near({"UP": 0.6, "DOWN": 0.4})
    (april,) = monthly.rows("attribution_periods", "BLEND", start_date="2021-04-01")
    assert (april["portfolio_source_date"], april["portfolio_inference"]) == (date(2021, 3, 31), "actual")


def test_an_index_future_counts_as_the_stocks_of_its_index(monthly):
    rows = monthly.rows("attribution_weights", "HEDGED", start_date="2021-01-01", role="portfolio")
    weights = {(row["security_id"], row["side"]): row["rescaled_weight"] for row in rows}
    assert kept(weights) == near({("UP", "long"): 1.25, ("UP", "short"): -0.125, ("DOWN", "short"): -0.125})
    assert weights["(cash offset)", "long"] is None


def test_daily_prices_serve_a_date_inside_a_month(monthly):
    assert monthly.weights("MID", "2021-02-01", "security_return")["STEP"] == near(0.5)
    assert monthly.weights("MID", "2021-02-14", "security_return")["STEP"] == near(0.2)
    assert "needs daily" in monthly.weights("MID", "2021-02-14", "excluded_reason")["UP"]


def test_a_stale_price_is_not_carried_but_a_halt_inside_a_period_does_no_harm(monthly, undivided):
    assert monthly.weights("HALTED", "2021-01-01")["HALT"] is None
    assert undivided.weights("HALTED", "2021-01-01", "security_return")["HALT"] == near(0.2)


def test_the_last_trading_day_is_the_months_end_whatever_other_portfolios_hold(undivided):
    _, last = undivided.rows("attribution_periods", "NEW_YORK")
    assert (last["weights_date"], last["portfolio_source_date"]) == (date(2021, 5, 31), date(2021, 5, 28))
    assert undivided.weights("NEW_YORK", "2021-06-01") == near({"UP": 3 / 8, "DOWN": 3 / 8, "CALM": 2 / 8})


def test_holdings_keep_their_date_if_their_stocks_traded_on(undivided):
    assert undivided.rows("attribution_periods", "TOKYO")[1]["weights_date"] == date(2021, 5, 28)
