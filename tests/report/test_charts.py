"""Each chart alone, and what a report needs no browser to show."""

from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from support.attribution import Universe

import fundsql
from fundsql.report.charts import CHARTS

SUBJECTS = {"zone": ["DEMO-LG1", "DEMO-SV1"], "account": ["DEMO-SAVER"]}


@pytest.mark.parametrize("chart", CHARTS)
def test_each_chart_stands_alone(cli, demo, chart):
    assert cli("plot", chart, SUBJECTS.get(chart, ["DEMO-LB1"])[0], "-o", "chart.svg", "-w", demo).status == 0
    assert ElementTree.parse("chart.svg").getroot().tag.endswith("svg")


def test_zones_overlay_with_a_legend(cli, demo, tmp_path):
    figure = fundsql.open(demo).plot("zone", "DEMO-LG1", "DEMO-SV1", grid=9)
    assert isinstance(figure, Figure)
    legend = figure.axes[0].get_legend() or figure.legends[0]
    assert len(legend.get_texts()) == 2
    assert cli("plot", "zone", "DEMO-LG1", "DEMO-SV1", "-o", "zone.png", "-w", demo).status == 0
    assert (tmp_path / "zone.png").read_bytes().startswith(b"\x89PNG")


def test_a_chart_without_data_says_what_it_needs(cli, demo):
    said = cli("plot", "zone", "DEMO-LB1", "DEMO-LB2", "-o", "zone.svg", "-w", demo).said
    assert "no zone chart for DEMO-LB2: it needs stocks with style scores" in said


@pytest.mark.parametrize("chart", CHARTS)
def test_nothing_is_cut_off_at_a_charts_edge(demo, chart):
    figure = fundsql.open(demo).plot(chart, *SUBJECTS.get(chart, ["DEMO-LB1"]))
    figure.draw_without_rendering()
    assert figure.bbox_inches.count_contains(figure.get_tightbbox().corners()) == 4


def test_the_zone_has_the_trail_of_its_centre_up_to_the_date_shown(demo):
    results = fundsql.open(demo)
    centres = results.view("ownership_zones", id="DEMO-LB1", where="date <= '2024-06-30'").sort_values("date")
    (trail,) = results.plot("zone", "DEMO-LB1", date="2024-07-15").axes[0].lines
    assert len(centres) == 7
    assert trail.get_xydata().tolist() == centres[["center_x", "center_y"]].to_numpy().tolist()
    assert not results.plot("zone", "DEMO-LG1").axes[0].lines


def test_the_regression_on_a_category_draws_its_months():
    rng = np.random.default_rng(1)
    returns = pd.DataFrame(rng.normal(0.01, 0.03, (36, 3)), pd.period_range("2021-01", periods=36, freq="M"), [*"ABC"])
    axes = fundsql.run(returns=returns, risk_free=0, index="category").plot("regression", "A").axes[0]
    drawn, expected = (
        sorted(axes.collections[0].get_offsets().tolist()),
        sorted(zip(returns.mean(axis=1), returns.A, strict=True)),
    )
    assert np.allclose(drawn, expected)
    assert axes.get_xlim()[1] > 0.02


def test_rounding_noise_is_not_magnified():
    universe = Universe()
    for key, earned in (("A", 0.1), ("B", -0.03), ("C", 0.07)):
        universe.stock(key, key, [earned])
    universe.portfolio("P", "P", {"2020-12-31": {"A": 1, "B": 2, "C": 4}})
    assert fundsql.run(**universe.frames()).plot("attribution", "P").axes[0].get_xlim() == (-1e-6, 1e-6)


@pytest.mark.parametrize(("id_", "shown"), [("115132", "Acme Gold"), ("AGF", "AGF")])
def test_a_fund_whose_id_is_only_a_number_is_labeled_with_its_name(id_, shown):
    returns = pd.DataFrame({"id": id_, "date": pd.period_range("2021-01", periods=12, freq="M"), "total_return": 0.01})
    figure = fundsql.run(returns=returns, funds=pd.DataFrame({"fund_id": [id_], "name": "Acme Gold"})).plot(
        "growth", id_
    )
    assert figure.axes[0].get_legend().get_texts()[0].get_text().startswith(shown)
