"""Style boxes, rescaling, zones and overlaps, worked by hand from supplied scores."""

import math

import pandas as pd
import pytest
from support.holdings import assert_same, holdings_of, keyed, line

import fundsql

# Raw style and size scores; the box as a stock, and as a portfolio.
EDGES = {
    (100, 99.99): ("Small Value", "Small Value"),
    (100.01, 100): ("Mid Blend", "Mid Value"),
    (124.99, 199.99): ("Mid Blend", "Mid Value"),
    (125, 200): ("Large Blend", "Large Blend"),
    (175, 200): ("Large Blend", "Large Blend"),
    (175.01, 0): ("Small Blend", "Small Growth"),
    (199.99, 0): ("Small Blend", "Small Growth"),
    (200, 500): ("Large Growth", "Large Growth"),
}
RESCALED = {
    (-500, -500): (-100, -100),
    (0, -50): (-50, -50),
    (50, 0): (0, 0),
    (87.5, 50): (50, 50),
    (150, 150): (150, 150),
    (250, 300): (300, 300),
    (300, 350): (350, 350),
    (999, 999): (400, 400),
}


def stocks(*points):
    """From weights and raw scores."""
    return [line(f"{x} {y}", weight, "stock", value_growth_score=x, size_score=y) for weight, x, y in points]


def circle(y, radius):
    """Four stocks on a circle of the rescaled grid, on which a raw style point is worth two."""
    return stocks((1, 150 - radius / 2, y), (1, 150 + radius / 2, y), (1, 150, y - radius), (1, 150, y + radius))


CIRCLES = {"RING": circle(150, 40), "ABOVE": circle(190, 40), "INNER": circle(150, 20), "FAR": circle(300, 20)}
PORTFOLIOS = {
    **{f"AT {x} {y}": stocks((1, x, y)) for x, y in [*EDGES, *RESCALED]},
    **CIRCLES,
    "SKEWED": stocks((1, 50, 150), (1, 175, 150)),
    # In floating point, 0.35 + 0.3 + 0.1 falls just short of 0.75.
    "EXACT": stocks((35, 150, 150), (30, 150, 149), (10, 150, 153), (12.5, 150, 100), (12.5, 150, 200)),
    "MIX": [line("RING", 1), line("ABOVE", 1)],
    "PARTLY": [*stocks((3, 150, 150), (-1, 60, 60)), line("SIZE ONLY", 1, "stock", size_score=0), line("B", 9, "bond")],
    "UNSCORED": [line("U", 1, "stock")],
    "DRIFTING": [*stocks((1, 60, 250)), stocks((1, 260, 250))[0] | {"date": "2024-12-31"}],
}


@pytest.fixture(scope="module")
def results():
    return fundsql.run(
        holdings=holdings_of(PORTFOLIOS),
        portfolios=pd.DataFrame([{"portfolio_id": "MIX", "benchmark_id": "RING"}]),
        settings={"style.overlaps": [*CIRCLES, "SKEWED", "UNSCORED"]},
    )


def zone(results, portfolio, columns):
    return keyed(results, "ownership_zones", "side", columns, portfolio_id=portfolio)["long"]


@pytest.mark.parametrize(("x", "y"), EDGES)
def test_boxes_are_cut_on_raw_scores(results, x, y):
    as_stock = keyed(results, "stock_styles", "security_id", "style_box", security_id=f"{x} {y}")
    as_portfolio = keyed(results, "portfolio_styles", "side", "style_box", portfolio_id=f"AT {x} {y}")
    assert (*as_stock.values(), as_portfolio["long"]) == EDGES[x, y]


@pytest.mark.parametrize(("x", "y"), RESCALED)
def test_rescaling_is_piecewise_linear_and_clamped(results, x, y):
    assert zone(results, f"AT {x} {y}", "center_x center_y") == pytest.approx(RESCALED[x, y])


def test_the_centre_is_the_rescaled_mean_and_sigma_is_about_the_mean_of_the_rescaled(results):
    centre = 100 * (112.5 - 50) / 75
    expected = centre, 100, ((200 - centre) / 100) ** 2
    assert zone(results, "SKEWED", "center_x sigma_x cutoff") == pytest.approx(expected)


def test_a_cumulative_weight_that_meets_the_share_is_enough(results):
    assert zone(results, "EXACT", "weight_inside semi_major") == pytest.approx((0.75, 3))


def test_stocks_at_one_distance_come_inside_together(results):
    found = zone(results, "RING", "cutoff weight_inside semi_major semi_minor area")
    assert found == pytest.approx((2, 1, 40, 40, math.pi * 1600))


def test_a_mix_of_funds_has_one_zone(results):
    expected = 150, 170, math.sqrt(800), math.sqrt(800 + 400)
    assert zone(results, "MIX", "center_x center_y sigma_x sigma_y") == pytest.approx(expected)


def test_each_side_has_its_own_box_over_the_stocks_with_both_scores(results):
    found = keyed(results, "portfolio_styles", "side", "style_box size_score coverage", portfolio_id="PARTLY")
    assert_same(found, {"long": ("Mid Blend", 150, 0.75), "short": ("Small Value", 60, 1)})


def test_no_scores_give_no_box_and_a_reason(results):
    found = keyed(results, "portfolio_styles", "style_box", "coverage unavailable_reason", portfolio_id="UNSCORED")
    assert found == {None: (0, "none of its stocks has both scores")}


def test_drift_shows_date_by_date(results):
    found = keyed(results, "portfolio_styles", "date", "style_box", portfolio_id="DRIFTING")
    assert [found[day] for day in sorted(found)] == ["Large Value", "Large Growth"]


def test_overlaps_of_circles_equal_their_geometry(results):
    found = keyed(results, "zone_overlaps", "portfolio_id other_id", "share_of_zone share_of_other unavailable_reason")
    lens = 2 / 3 - math.sqrt(3) / (2 * math.pi)
    expected = {
        ("RING", "ABOVE"): (lens, lens, None),
        ("RING", "INNER"): (0.25, 1, None),
        ("INNER", "RING"): (1, 0.25, None),
        ("RING", "FAR"): (0, 0, None),
        ("RING", "SKEWED"): (0, None, "a point or a segment has no area"),
        ("RING", "UNSCORED"): (None, None, "the other has no zone"),
        ("UNSCORED", "RING"): (None, None, "the portfolio has no zone"),
    }
    assert_same({pair: found[pair] for pair in expected}, expected, 1e-5)
    assert len(found) == 6 * 5 + 1
    assert ("MIX", "RING") in found


def test_size_knots_and_the_share_are_settings():
    settings = {"style.size_knots": "0,50,100,200,400,800", "style.zone_share": 1}
    results = fundsql.run(holdings=holdings_of({"P": stocks((9, 150, 300), (1, 150, 800))}), settings=settings)
    assert zone(results, "P", "center_y weight_inside semi_major") == pytest.approx((275, 1, 125))
