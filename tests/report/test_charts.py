"""Each chart alone, and what a report needs no browser to show."""

from xml.etree import ElementTree

import pytest
from matplotlib.figure import Figure

import fundsql
from fundsql.contract.resources import DEMO_DIR
from fundsql.report.charts import CHARTS


@pytest.mark.parametrize("chart", CHARTS)
def test_each_chart_stands_alone(cli, demo, chart):
    assert cli("plot", chart, "DEMO-LB1", "-o", "chart.svg", "-w", demo).status == 0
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
    figure = fundsql.open(demo).plot(chart, *(("DEMO-LG1", "DEMO-SV1") if chart == "zone" else ("DEMO-LB1",)))
    figure.draw_without_rendering()
    assert figure.bbox_inches.count_contains(figure.get_tightbbox().corners()) == 4


def test_a_report_is_not_written_as_a_pdf(cli, demo, tmp_path):
    assert "must end in .html" in cli("report", "DEMO-LB1", "-o", "fund.pdf", "-w", demo).said
    assert not (tmp_path / "fund.pdf").exists()


def test_a_hierarchys_first_level_shows_no_selection_and_no_magnified_noise():
    results = fundsql.run(DEMO_DIR, select="attribution", settings={"attribution.group_by": "region,sector"})
    by_group = results.report("DEMO-LB1").partition("By group")[2].partition("</table>")[0]
    assert "Weighting" in by_group
    assert "Selection" not in by_group
    # Both sides are all in one region, so its weighting is zero.
    assert results.plot("attribution", "DEMO-LB1").axes[0].get_xlim() == (-1e-6, 1e-6)
