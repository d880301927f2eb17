"""Cap bands and scores from fundamentals: against the reference, worked by hand, and on a real market."""

import math

import pandas as pd
import pytest
from support.holdings import SEEDS, assert_same, awkward, holdings_of, is_same, keyed, line, segments
from support.reference import style
from support.reference.holdings import is_stock, records

import fundsql

SCORES = "cap_band size_score value_growth_score style_box"


@pytest.mark.parametrize("seed", SEEDS)
def test_stock_styles_equal_the_reference(seed):
    results, _, positions = awkward(seed)
    # A stock that is held through a fund of another date has that date's scores, so there may be several answers.
    answers = {}
    for (_, day), held in positions.items():
        for position in filter(is_stock, held):
            figures = tuple(position.facts.get(name) for name in SCORES.split())
            answers.setdefault((position.security_id, day), set()).add(figures)
    found = keyed(results, "stock_styles", "security_id date", SCORES)
    assert found.keys() == answers.keys()
    for key, figures in found.items():
        assert any(is_same(figures, answer, 1e-7) for answer in answers[key]), (key, figures, answers[key])
    assert len({box for *_, box in found.values()}) == 10
    assert results.stock_styles.style_box.isna().equals(results.stock_styles.unavailable_reason.notna())


def stock(name, cap, country="US", **columns):
    return {"security_id": name, "asset_class": "stock", "market_cap": cap, "country": country} | columns


# Cumulative shares of 40, 55, 70, 80, 90, 94, 97, 99 and 100%: every cut is met exactly.
EXACT = [40, 15, 15, 10, 10, 4, 3, 2, 1]
# Cumulative shares of 35, 60, 78, 88, 95, 98 and 100%: every cut is crossed.
CROSSED = [35, 25, 18, 10, 7, 3, 2]
ZONE_MATES = {
    "US": ["PR"],
    "CA": [],
    "MX": ["Brazil", "CHL"],
    "DE": ["GB", "Switzerland", "ZA", "PL"],
    "JP": [],
    "CN": ["IN", "Korea", "HK"],
    "AU": ["NZ"],
}
# Equal caps, so a factor's percentiles are 10, 30, 50, 70 and 90 where all five have it, and 12.5 to 87.5 for four.
PEERS = {
    "F1": {"forward_pe": 5, "pb": 1, "dividend_yield": 0.01, "long_term_earnings_growth": 0.01, "sales_growth": 0.05},
    "F2": {"forward_pe": 10, "pb": 2, "dividend_yield": 0.02, "long_term_earnings_growth": 0.02, "sales_growth": 0.04},
    "F3": {"forward_pe": 20, "pb": 3, "dividend_yield": 0.03, "long_term_earnings_growth": 0.03, "sales_growth": 0.03},
    "F4": {"forward_pe": 40, "pb": 4, "dividend_yield": 0.04, "long_term_earnings_growth": 0.04, "sales_growth": 0.02},
    "F5": {"forward_pe": -9, "pb": 5, "dividend_yield": 0.05, "sales_growth": 0.01},
}


@pytest.fixture(scope="module")
def by_hand():
    rows = [stock(f"E{i}", cap) for i, cap in enumerate(EXACT)]
    rows += [stock(f"X{i}", cap, "CA") for i, cap in enumerate(CROSSED)]
    rows[0]["company_id"] = "E0"
    rows += [stock("CLASS B", 12, company_id="E0"), stock("CLASS C", None, company_id="E0")]
    rows += [stock("A BOND", 500) | {"asset_class": "bond"}, stock("LONELY", 5, "BR"), stock("NOWHERE", 5, None)]
    rows += [stock("GIVEN", None, cap_band="small", size_score=123, value_growth_score=234)]
    rows += [stock(name, 50, "JP", **figures) for name, figures in PEERS.items()]
    rows += [stock(f"K{cap}", cap, "DE") for cap in (1000, 999, 100, 10, 1, 0.5)]
    cuts = {"date": "2020-01-01", "giant": 1000, "large": 100, "mid": 10, "small": 1}
    return fundsql.run(
        holdings=holdings_of({"ALL": [line(row["security_id"], 1) for row in rows]}),
        securities=pd.DataFrame(rows),
        cap_breakpoints=pd.DataFrame([cuts | {"zone": zone} for zone in ("Japan", "Europe")]),
        settings={"style.min_companies": 6},
    )


def figures_of(results, column, names):
    found = keyed(results, "stock_styles", "security_id", column)
    return [found[name] for name in names]


def test_a_band_ends_where_its_cut_is_met(by_hand):
    bands = ["giant", "large", "large", "mid", "mid", "small", "small", "micro", "micro"]
    assert figures_of(by_hand, "cap_band", [f"E{i}" for i in range(9)]) == bands


def test_the_stock_that_crosses_a_cut_stays_in_the_larger_band(by_hand):
    bands = ["giant", "giant", "large", "mid", "mid", "small", "micro"]
    assert figures_of(by_hand, "cap_band", [f"X{i}" for i in range(7)]) == bands


def test_size_is_100_and_200_at_the_smallest_mid_and_large_caps(by_hand):
    expected = [100, 200, 100 * (1 + math.log(35 / 7) / math.log(18 / 7))]
    assert figures_of(by_hand, "size_score", ["X4", "X2", "X0"]) == pytest.approx(expected)


def test_share_classes_carry_the_company_cap(by_hand):
    size = 100 * (1 + math.log(40 / 10) / math.log(15 / 10))
    assert figures_of(by_hand, "size_score", ["E0", "CLASS B", "CLASS C"]) == pytest.approx([size] * 3)


def test_breakpoints_override_the_market(by_hand):
    names = ["K1000", "K999", "K100", "K10", "K1", "K0.5"]
    assert figures_of(by_hand, "cap_band", names) == ["giant", "large", "large", "mid", "small", "micro"]
    assert figures_of(by_hand, "size_score", ["K1000", "K100", "K10", "K1"]) == pytest.approx([300, 200, 100, 0])


def test_supplied_scores_are_used_as_they_are(by_hand):
    assert figures_of(by_hand, SCORES, ["GIVEN"]) == [("small", 123, 234, "Mid Growth")]


def test_style_scores_worked_by_hand(by_hand):
    value = [(90 + 50) / 2, (70 + 50) / 2, 50, (30 + 50) / 2, (10 + 50) / 2]
    growth = [(12.5 + 90) / 2, (37.5 + 70) / 2, (62.5 + 50) / 2, (87.5 + 30) / 2, 10]
    nets = [g - v for g, v in zip(growth, value, strict=True)]
    low, high = sorted(nets)[1], sorted(nets)[3]
    expected = [100 * (1 + (net - low) / (high - low)) for net in nets]
    assert figures_of(by_hand, "value_growth_score", PEERS) == pytest.approx(expected)


def test_a_few_stocks_are_no_market_and_the_reason_is_given(by_hand):
    assert figures_of(by_hand, "cap_band size_score", ["LONELY", "NOWHERE"]) == [(None, None)] * 2
    assert "too few companies" in figures_of(by_hand, "unavailable_reason", ["LONELY"])[0]
    said = " ".join(by_hand.data_issues.message)
    needs = "a market needs 6 companies, and the securities table has 1"
    assert f"zone Latin America get no market cap band or size score: {needs}" in said
    assert "Stocks without a known country get no market cap band" in said
    assert "zone Japan are percentiles among only 5 companies" in said
    assert "ALL on 2024-06-30: the long style box is based on" in said


def test_each_country_is_sized_in_its_own_zone():
    rows, expected = [], {}
    for scale, (country, mates) in enumerate(ZONE_MATES.items()):
        for i, band in enumerate(["giant", "giant", "large", "mid", "mid", "small", "micro"]):
            place = [country, *mates][i % (len(mates) + 1)]
            rows.append(stock(f"{country}{i}", CROSSED[i] * 100**scale, place))
            expected[f"{country}{i}"] = band
    holdings = holdings_of({"ALL": [line(name, 1) for name in expected]})
    results = fundsql.run(holdings=holdings, securities=pd.DataFrame(rows), settings={"style.min_companies": 7})
    assert keyed(results, "stock_styles", "security_id", "cap_band") == expected


@pytest.fixture(scope="module")
def real_market(real_data):
    return fundsql.run(real_data / "style")


def test_real_funds_land_in_their_boxes(real_market):
    boxes = keyed(real_market, "portfolio_styles", "portfolio_id", "style_box")
    assert boxes == {"VTI": "Large Blend", "VOE": "Mid Value", "VBR": "Small Value"}


def test_vti_cap_bands_are_within_three_points_of_the_published(real_market):
    published = {"giant": 0.409, "large": 0.306, "mid": 0.195, "small": 0.063, "micro": 0.022}
    for column in ("long_weight", "long_rescaled"):
        found = segments(real_market, "VTI", "cap_band", column)
        assert {band: found[band] for band in published} == pytest.approx(published, abs=0.03)


def test_vti_zone_equals_an_independent_trial_of_the_method(real_market):
    zone = keyed(real_market, "ownership_zones", "portfolio_id", "center_x center_y sigma_x sigma_y rho cutoff")["VTI"]
    assert zone[:4] == pytest.approx((155, 271, 158, 117), abs=0.5)
    assert zone[4:] == pytest.approx((0.22, 2.60), abs=0.005)


def test_real_size_scores_equal_the_reference(real_market, real_data):
    listed = records(pd.read_csv(real_data / "style/securities.csv", keep_default_na=False, na_values=[""]))
    caps = {}
    for row in listed:
        if row.get("country") == "USA" and row.get("market_cap", 0) > 0:
            caps[row["company_id"]] = max(caps.get(row["company_id"], 0), row["market_cap"])
    cuts = style.cap_cuts(caps.values())
    found = keyed(real_market, "stock_styles", "security_id", "cap_band size_score", date=pd.Timestamp("2025-09-30"))
    expected = {
        row["security_id"]: (style.cap_band(cap, cuts), style.size_score(cap, cuts))
        for row in listed
        if row["security_id"] in found and row.get("country") == "USA" and (cap := caps.get(row["company_id"]))
    }
    assert len(expected) > 2000
    assert_same({name: found[name] for name in expected}, expected)
