"""What the zone chart draws, and the way from real files to a picture through the command line."""

import json
import math

import pytest
from support.holdings import holdings_of, line

import fundsql

# Rescaled x and y. Between 100 and 200, y is the raw size score and x is twice the raw style score less 150.
FLAT = {
    "ONE": [(150, 150)],
    "EQUAL": [(120, 180)] * 3,
    "TWO": [(110, 120), (190, 160)],
    "LINE": [(110, 110), (150, 150), (190, 190)],
}


def stock(number, value, x, y):
    return line(f"S{number}", value, "stock", value_growth_score=(x + 150) / 2, size_score=y)


@pytest.fixture(scope="module")
def results():
    portfolios = {name: [stock(i, 1, *point) for i, point in enumerate(points)] for name, points in FLAT.items()}
    portfolios["UNEVEN"] = [stock(i, 1 + i, 100 + 4 * i, 100 + (37 * i) % 100) for i in range(20)]
    return fundsql.run(holdings=holdings_of(portfolios), select="holdings,style")


@pytest.mark.parametrize("grid", [25, 9])
@pytest.mark.parametrize("portfolio", FLAT)
def test_a_point_or_a_segment_is_drawn_between_its_outer_stocks(results, portfolio, grid):
    (axes,) = results.plot("zone", portfolio, grid=grid).axes
    first, last = FLAT[portfolio][0], FLAT[portfolio][-1]
    outline = sorted(map(tuple, axes.patches[0].get_xy()))
    assert [*outline[0], *outline[-1]] == pytest.approx([*first, *last])
    (centroid,) = axes.collections[1].get_offsets()
    assert math.dist(centroid, first) == pytest.approx(math.dist(first, last) / 2, abs=1e-9)
    assert math.dist(centroid, last) == pytest.approx(math.dist(first, last) / 2, abs=1e-9)


def test_a_heavier_stock_has_a_larger_dot(results):
    dots = results.plot("zone", "UNEVEN").axes[0].collections[0]
    # In this portfolio, weight rises from left to right.
    sizes = [size for _, size in sorted(zip(dots.get_offsets()[:, 0], dots.get_sizes(), strict=True))]
    assert len(set(sizes)) == 20
    assert sizes == sorted(sizes)


def test_real_funds_go_from_files_to_one_chart_with_no_settings(real_data, cli, tmp_path):
    boxes = {"VTI": "Large Blend", "VOE": "Mid Value", "VBR": "Small Value"}
    assert cli("run", real_data / "style").status == 0
    shown = json.loads(cli("show", "portfolio_styles", "--format", "json").out)
    assert {row["portfolio_id"]: row["style_box"] for row in shown} == boxes
    assert cli("plot", "zone", *boxes, "-o", "zones.svg").status == 0
    drawn = (tmp_path / "zones.svg").read_text(encoding="utf-8")
    for words in ("Giant", "Micro", *(f"{fund}: {box}" for fund, box in boxes.items())):
        assert words in drawn
