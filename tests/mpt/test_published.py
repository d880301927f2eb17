"""Alpha, beta, R-squared and risk on real files, against the figures that others publish."""

import pytest
from pytest import approx

import fundsql


def test_managers_match_performance_analytics(real_data):
    keywords = {"risk_free": "US 3m TR", "index": "SP500 TR", "select": "mpt", "settings": {"mpt.windows": 132}}
    with fundsql.run(returns=real_data / "returns/managers.csv", **keywords) as results:
        fits = results.view("mpt_statistics").set_index("fund_id")
    assert approx([0.390071248399483, 0.00577472877485089], abs=1e-13) == [fits.beta.HAM1, fits.alpha.HAM1 / 12]
    assert approx(0.4339, abs=5e-5) == fits.r_squared.HAM1
    assert approx([0.5523, 0.0062, 0.4341], abs=5e-5) == [fits.beta.HAM3, fits.alpha.HAM3 / 12, fits.r_squared.HAM3]


@pytest.fixture(scope="module")
def vtsax(real_data):
    files = [real_data / name for name in ("vtsax", "returns/SP500TR.csv", "returns/DTB3.csv")]
    with fundsql.run(*files, risk_free="DTB3", index="SP500TR", as_of="2025-06", select="mpt") as results:
        return results.view("mpt_statistics").merge(results.view("risk_statistics"), on="months").sort_values("months")


@pytest.mark.parametrize(
    ("column", "scale", "published", "tolerance"),
    [
        ("alpha", 100, [-0.892, -0.914, -0.930], 0.003),
        ("beta", 1, [1.026, 1.021, 1.029], 0.001),
        ("r_squared", 100, [99.304, 99.116, 99.263], 0.001),
        ("standard_deviation", 100, [16.261, 16.714, 16.002], 0.001),
        ("sharpe_ratio", 1, [0.864, 0.790, 0.713], 0.005),
    ],
)
def test_vtsax_over_three_five_and_ten_years(vtsax, column, scale, published, tolerance):
    assert list(scale * vtsax[column]) == approx(published, abs=tolerance)
