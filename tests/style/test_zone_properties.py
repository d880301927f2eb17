"""Ownership zones of seeded awkward portfolios against equations 1 to 15."""

import math
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from support.holdings import SEEDS, SNAPSHOT, VARIED, assert_same, awkward, keyed
from support.reference import style
from support.reference.holdings import in_force, is_stock
from support.universes.portfolios import FLAT_ZONES, JUNE, SETTINGS

SIDE = f"{SNAPSHOT} side"


@pytest.fixture(params=SEEDS)
def seed(request):
    return request.param


def share_of(seed):
    return VARIED["style.zone_share"] if seed == SEEDS[1] else 0.75


@cache
def stocks_by_side(seed):
    sides = {}
    for snapshot, held in awkward(seed)[2].items():
        for position in filter(is_stock, held):
            sides.setdefault((*snapshot, position.side), []).append(position)
    return sides


@cache
def zones(seed):
    knots = VARIED["style.style_knots"] if seed == SEEDS[1] else style.STYLE_KNOTS
    scored = {
        key: [
            (p.weight, p.facts["value_growth_score"], p.facts["size_score"], p.facts["size_knots"])
            for p in held
            if "style_box" in p.facts
        ]
        for key, held in stocks_by_side(seed).items()
    }
    return {key: style.fit_zone(stocks, share_of(seed), knots) for key, stocks in scored.items() if stocks}


@cache
def outlines(seed, grid):
    points = awkward(seed)[0].view("ownership_zone_outlines", where=f"grid = {grid}").sort_values("point")
    for _, outline in points.groupby(SIDE.split()):
        assert list(outline.point) == list(range(len(outline)))
    return {key: list(zip(outline.x, outline.y, strict=True)) for key, outline in points.groupby(SIDE.split())}


def area_of(zone):
    return math.pi * zone.cutoff * zone.sigma_x * zone.sigma_y * math.sqrt(1 - zone.rho**2)


def polygon_area(points):
    return abs(sum(x1 * y2 - x2 * y1 for (x1, y1), (x2, y2) in pairwise(points))) / 2


def test_portfolio_styles_equal_the_reference(seed):
    expected = {}
    for key, held in stocks_by_side(seed).items():
        coverage = sum(p.weight for p in held if "style_box" in p.facts) / sum(p.weight for p in held)
        zone = zones(seed).get(key)
        figures = (zone.raw_x, zone.raw_y, style.portfolio_box(zone.raw_x, zone.raw_y)) if zone else (None,) * 3
        expected[key] = *figures, coverage
    found = keyed(awkward(seed)[0], "portfolio_styles", SIDE, "value_growth_score size_score style_box coverage")
    assert_same(found, expected, 1e-8)


def test_zones_equal_equations_1_to_14(seed):
    columns = "center_x center_y sigma_x sigma_y rho cutoff weight_inside"
    expected = {key: tuple(getattr(zone, name) for name in columns.split()) for key, zone in zones(seed).items()}
    assert_same(keyed(awkward(seed)[0], "ownership_zones", SIDE, columns), expected, 1e-7)


def test_axes_tilt_and_area_are_those_of_the_covariance(seed):
    found = keyed(awkward(seed)[0], "ownership_zones", SIDE, "semi_major semi_minor tilt_degrees area")
    for key, zone in zones(seed).items():
        major, minor, tilt, area = found[key]
        cross = (zone.rho or 0) * zone.sigma_x * zone.sigma_y
        values, vectors = np.linalg.eigh([[zone.sigma_x**2, cross], [cross, zone.sigma_y**2]])
        assert [minor**2, major**2] == pytest.approx(list(values * zone.cutoff), abs=1e-3), key
        assert area == pytest.approx(math.pi * major * minor)
        assert -90 <= tilt <= 90
        if major > 0:
            assert abs(vectors[:, 1] @ [math.cos(math.radians(tilt)), math.sin(math.radians(tilt))]) == pytest.approx(1)


def test_every_point_of_the_outline_satisfies_equations_10_and_15(seed):
    assert outlines(seed, 25).keys() == zones(seed).keys()
    for key, zone in zones(seed).items():
        points = outlines(seed, 25)[key]
        assert points[0] == points[-1]
        if zone.is_flat:
            assert max(zone.distance(*point) for point in points) == pytest.approx(zone.cutoff, abs=1e-9), key
            continue
        assert [zone.distance(*point) for point in points] == pytest.approx([zone.cutoff] * len(points)), key
        for x, y in points:
            assert min(abs(y - edge) for edge in zone.span(x) or [y]) < 0.01
        assert polygon_area(points) == pytest.approx(area_of(zone), rel=0.002)


def test_the_zone_holds_its_share_and_would_not_without_the_stocks_at_the_cutoff(seed):
    for key, cutoff in keyed(awkward(seed)[0], "ownership_zones", SIDE, "cutoff").items():
        zone = zones(seed)[key]
        distances = [(zone.distance(x, y), weight) for weight, x, y in zone.points]
        assert sum(weight for distance, weight in distances if distance <= cutoff + 1e-7) >= share_of(seed) - 1e-9
        assert sum(weight for distance, weight in distances if distance < cutoff - 1e-7) < share_of(seed)


def test_the_nine_square_outline_is_the_part_inside_and_its_centre_is_trimmed(seed):
    trimmed = keyed(awkward(seed)[0], "ownership_zones", SIDE, "trimmed_x trimmed_y")
    clipped = 0
    for key, zone in zones(seed).items():
        assert trimmed[key] == pytest.approx([min(max(c, 0), 300) for c in (zone.center_x, zone.center_y)])
        points = outlines(seed, 9).get(key, [])
        assert all(0 <= x <= 300 and 0 <= y <= 300 and zone.distance(x, y) <= zone.cutoff + 1e-6 for x, y in points)
        if not zone.is_flat:
            spans = filter(None, (zone.span((i + 0.5) / 2) for i in range(600)))
            area = sum(max(min(high, 300) - max(low, 0), 0) / 2 for low, high in spans)
            assert polygon_area(points) == pytest.approx(area, rel=0.01, abs=20), key
            clipped += area < 0.9 * polygon_area(outlines(seed, 25)[key])
    assert clipped > 5


def test_the_stocks_of_a_zone_stand_at_their_rescaled_scores(seed):
    expected = {}
    for key, zone in zones(seed).items():
        scored = [p for p in stocks_by_side(seed)[key] if "style_box" in p.facts]
        for position, (weight, x, y) in zip(scored, zone.points, strict=True):
            expected[*key, position.security_id] = expected.get((*key, position.security_id), 0) + np.array(
                [weight, weight * x, weight * y]
            )
    found = keyed(awkward(seed)[0], "ownership_zone_holdings", f"{SIDE} security_id", "weight x y")
    assert_same(found, {key: (weight, x / weight, y / weight) for key, (weight, x, y) in expected.items()}, 1e-6)


@pytest.mark.parametrize("portfolio", FLAT_ZONES)
def test_a_degenerate_zone_is_a_point_or_a_segment(portfolio):
    key = portfolio, JUNE, "long"
    major, minor, area = keyed(awkward(SEEDS[0])[0], "ownership_zones", SIDE, "semi_major semi_minor area")[key]
    assert (minor, area) == (0, 0)
    assert (major == 0) == (portfolio in ("HONE", "HSAME", "HCLAMPED"))
    whole = outlines(SEEDS[0], 25)[key]
    assert max(math.dist(one, other) for one in whole for other in whole) == pytest.approx(2 * major)
    assert (key in outlines(SEEDS[0], 9)) == (portfolio != "HCLAMPED")


def test_overlaps_equal_an_integral_of_equation_15(seed):
    results, holdings, _ = awkward(seed)
    asked = SETTINGS["style.overlaps"].split(",")
    expected = {}
    for one, other in [("HLONG", "HINDEX"), *((a, b) for a in asked for b in asked if a != b)]:
        for day in holdings.lines[one]:
            pair = zones(seed)[one, day, "long"], zones(seed)[other, in_force(holdings.lines[other], day), "long"]
            shared = 0 if any(zone.is_flat for zone in pair) else style.shared_area(*pair)
            shares = [None if zone.is_flat else shared / area_of(zone) for zone in pair]
            expected[one, other, day] = shared, *shares
    found = keyed(results, "zone_overlaps", "portfolio_id other_id date", "shared_area share_of_zone share_of_other")
    assert_same(found, expected, 2e-5)
