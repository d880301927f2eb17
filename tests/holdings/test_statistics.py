"""Breakdowns, statistics and the bond style box, worked by hand."""

import pandas as pd
import pytest
from support.holdings import DAY, assert_same, holdings_of, keyed, line, segments, statistics

import fundsql

MATURITIES = {
    "2020-01-01": "0-1 years",
    "2025-06-30": "0-1 years",
    "2025-07-01": "1-3 years",
    "2027-06-30": "1-3 years",
    "2029-06-30": "3-5 years",
    "2031-06-30": "5-7 years",
    "2034-06-30": "7-10 years",
    "2039-06-30": "10-15 years",
    "2044-06-30": "15-20 years",
    "2054-06-30": "20-30 years",
    "2054-07-01": "over 30 years",
}
COUPONS = {0: "0-1%", 0.01: "0-1%", 0.0101: "1-2%", 0.07: "6-7%", 0.14: "13-14%", 0.145: "14-15%"}
GROWTH = ("long_term_earnings_growth", "earnings_growth", "book_value_growth", "sales_growth", "cash_flow_growth")


def stock(name, value, **columns):
    return line(name, value, "stock", **columns)


def future(asset_class, exposure, **columns):
    return line("FUTURE", 0, asset_class, instrument="future", exposure=exposure, **columns)


def priced(ratio, rate):
    return dict.fromkeys(("pe", "pb", "ps", "pc"), ratio) | dict.fromkeys((*GROWTH, "dividend_yield"), rate)


PORTFOLIOS = {
    "CAPS": [stock(f"C{cap}", 1, market_cap=cap) for cap in (2, 10, 25)],
    "RATIOS": [
        stock("A", 40, pe=10),
        stock("B", 40, pe=40),
        stock("C", 10, pe=-5),
        stock("D", 10),
        stock("E", -20, pe=7),
    ],
    # They own 10 and 2.5 of earnings, which grow to 11 and 3.75.
    "GROWTH": [stock("A", 100, **priced(10, 0.1)), stock("B", 100, **priced(40, 0.5))],
    # They own 8 and 1 of earnings, which were 1 and 1 three years before.
    "PAST": [stock("A", 80, pe=10, past_earnings_growth=1), stock("B", 10, pe=10, past_earnings_growth=0)],
    "NO RATIO": [stock("A", 1, earnings_growth=0.1)],
    "STOCK FUTURE": [stock("A", 100, **priced(10, 0.02)), future("stock", 100, **priced(40, 0.08))],
    "BOND FUTURES": [
        line("B", 100, "bond", coupon=0.02, price=90, maturity_date="2028-06-30"),
        future("bond", 100, coupon=0.06, price=120, maturity_date="2024-09-30"),
        future("bond", 50),
    ],
    "GAPS": [stock("A", 30, sector="Energy"), stock("B", 10, sector="Media"), stock("C", 40), line("CASH", 20, "cash")],
    "PLACES": [
        *(stock(name, 10, country=name) for name in ("DE", "deu", "Germany", "BR", "South Korea")),
        stock("GIVEN", 30, country="US", region="Mine", emerging_market=True),
        stock("NONE", 20),
    ],
    "LABELS": [
        stock("A", 30, analyst="Kim", currency="EUR"),
        line("B", 50, "bond", analyst="Lee"),
        line("C", 20, "cash"),
    ],
    **{f"DUE {day}": [line("B", 1, "bond", maturity_date=day)] for day in MATURITIES},
    **{f"PAYS {coupon}": [line("B", 1, "bond", coupon=coupon)] for coupon in COUPONS},
}
# The survey, and its average credit quality and box.
SURVEYS = [
    ({"effective_duration": 3.5, "aa": 1}, "AA", "High Short"),
    ({"effective_duration": 3.51, "a": 1}, "A", "Medium Intermediate"),
    ({"effective_duration": 6, "bbb": 1}, "BBB", "Medium Intermediate"),
    ({"effective_duration": 6.01, "bb": 1}, "BB", "Low Long"),
    ({"effective_duration": 4.5, "aaa": 1, "municipal": True}, "AAA", "High Short"),
    ({"effective_duration": 7, "not_rated": 1, "municipal": True}, "BBB", "Medium Intermediate"),
    ({"effective_duration": 7.01, "below_b": 1, "municipal": True}, "Below B", "Low Long"),
    ({"effective_duration": 1, "not_rated": 1}, "B", "Low Short"),
    ({"effective_duration": 1, "aaa": 0.5, "below_b": 0.5}, "BBB", "Medium Short"),
    ({"effective_duration": 1, "aa": 0.3, "a": 0.3}, "A", "Medium Short"),
    ({"effective_duration": 1}, None, None),
    ({"aaa": 1}, "AAA", None),
]


@pytest.fixture(scope="module")
def results():
    surveys = [{"portfolio_id": f"S{i}", "date": DAY} | survey for i, (survey, *_) in enumerate(SURVEYS)]
    return fundsql.run(
        holdings=holdings_of(PORTFOLIOS),
        bond_surveys=pd.DataFrame(surveys),
        select="holdings",
        settings={"holdings.breakdowns": "currency"},
    )


def test_market_cap_is_a_geometric_mean(results):
    assert round(statistics(results, "CAPS")["market_cap"][0], 2) == 7.94


def test_price_ratios_are_harmonic_over_positive_ratios_and_by_side(results):
    assert statistics(results, "RATIOS")["pe"] == pytest.approx((16, 0.8))
    assert statistics(results, "RATIOS", "short")["pe"] == pytest.approx((7, 1))


@pytest.mark.parametrize("name", GROWTH)
def test_growth_is_that_of_the_amounts_owned(results, name):
    assert statistics(results, "GROWTH")[name] == pytest.approx((14.75 / 12.5 - 1, 1))


def test_past_growth_is_that_of_the_earnings_owned(results):
    assert statistics(results, "PAST")["past_earnings_growth"][0] == pytest.approx((9 / 2) ** (1 / 3) - 1)


def test_growth_without_a_price_ratio_has_a_reason(results):
    found = keyed(results, "portfolio_statistics", "statistic", "value unavailable_reason", portfolio_id="NO RATIO")
    assert found["earnings_growth"] == (None, "no holding has both this growth rate and its price ratio")


def test_derivatives_count_in_ratios_but_not_in_dividends_or_growth(results):
    found = statistics(results, "STOCK FUTURE")
    assert found["pe"] == pytest.approx((16, 1))
    assert [found[name] for name in (*GROWTH, "dividend_yield")] == [pytest.approx((0.02, 1))] * 6


def test_bond_derivatives_count_in_coupon_if_reported_and_never_in_price_or_maturity(results):
    found = statistics(results, "BOND FUTURES")
    expected = {"coupon": (0.04, 1), "price": (90, 1), "maturity": (4, 1)}
    assert_same({name: found[name] for name in expected}, expected)
    assert_same(segments(results, "BOND FUTURES", "maturity_range"), {"3-5 years": 1, "unclassified": 1.5})
    assert_same(segments(results, "BOND FUTURES", "coupon_range"), {"1-2%": 1, "5-6%": 1, "unclassified": 0.5})


def test_unclassified_weight_stays_and_has_no_rescaled_share(results):
    expected = {"Energy": (0.3, 0.75), "Media": (0.1, 0.25), "unclassified": (0.4, None)}
    assert_same(segments(results, "GAPS", "sector", "long_weight long_rescaled"), expected)


def test_region_and_emerging_status_come_from_the_country_unless_given(results):
    countries = {"Germany": 0.3, "Brazil": 0.1, "South Korea": 0.1, "United States": 0.3, "unclassified": 0.2}
    regions = {"Eurozone": 0.3, "Latin America": 0.1, "Asia Developed": 0.1, "Mine": 0.3, "unclassified": 0.2}
    assert_same(segments(results, "PLACES", "country"), countries)
    assert_same(segments(results, "PLACES", "region"), regions)
    assert statistics(results, "PLACES")["emerging_market"] == pytest.approx((0.5, 0.8))


def test_any_further_or_named_column_is_a_breakdown(results):
    assert_same(segments(results, "LABELS", "analyst"), {"Kim": 0.3, "Lee": 0.5, "unclassified": 0.2})
    assert_same(segments(results, "LABELS", "currency"), {"EUR": 0.3, "unclassified": 0.7})


def test_ranges_include_their_upper_edge(results):
    assert {day: segments(results, f"DUE {day}", "maturity_range") for day in MATURITIES} == {
        day: {name: 1} for day, name in MATURITIES.items()
    }
    assert {coupon: segments(results, f"PAYS {coupon}", "coupon_range") for coupon in COUPONS} == {
        coupon: {name: 1} for coupon, name in COUPONS.items()
    }


@pytest.mark.parametrize("number", range(len(SURVEYS)))
def test_bond_style_box(results, number):
    styles = keyed(
        results, "fixed_income_styles", "portfolio_id", "average_credit_quality style_box unavailable_reason"
    )
    quality, box, reason = styles[f"S{number}"]
    assert (quality, box) == SURVEYS[number][1:]
    assert (reason is None) == (box is not None)
