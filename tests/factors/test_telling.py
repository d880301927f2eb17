"""What explain says of factors and style, and what the report and plot draw."""

import numpy as np
import pytest
from pytest import approx
from support.funds import LAST, table
from support.reference import factors as reference
from support.universes.factors import as_returns, series, window_of

import fundsql

HOSTILE = "<b>$1 & $2</b>"
# From printed tables of Student's t: the two-sided 5% points.
CRITICAL = {1: 12.706, 2: 4.303, 3: 3.182, 10: 2.228, 57: 2.002}


@pytest.fixture(scope="module")
def results():
    own = series()
    given = {name: own[name] for name in ("LARGE", "BONDS", "GEARED", "TRACKER", "BILL")}
    given |= {"STAR": own["PLAIN"] + 0.02, "NEW": np.r_[[np.nan] * 70, own["PLAIN"][-2:]]}
    indexes = table("index_id name", ("LARGE", "Large caps"), ("BONDS", HOSTILE))
    models = {"factors": ["TWO=LARGE,BONDS", "ONE=LARGE"], "style_indexes": "MIX=LARGE,BONDS"}
    settings = {"mpt.windows": [4, 5, 6, 13, 60], "threads": 1}
    with fundsql.run(
        returns=as_returns(given), indexes=indexes, risk_free="BILL", since="2022-09", **models, settings=settings
    ) as built:
        yield built


def said(results, *ids, **keywords):
    return " ".join(results.explain(*ids, **keywords).split())


def expected(fund, months):
    own, bill, *factors = (window_of(name, LAST, months) for name in (fund, "BILL", "LARGE", "BONDS"))
    return reference.regression(own - bill, np.column_stack(factors) - bill[:, None])


def test_an_interval_uses_students_t_for_the_degrees_of_freedom(results):
    rows = results._store.ask("fund_alphas", fund_id="GEARED", day=results.factor_fits.as_of.max().date())
    assert {row["months"] - 3: row["critical_t"] for row in rows if row["model"] == "TWO"} == approx(CRITICAL, abs=4e-3)


def test_explain_claims_no_more_than_the_t_statistic(results):
    fit, _ = expected("GEARED", 60)
    assert abs(fit["alpha_t_statistic"]) < 2
    words = f"is {fit['alpha']:.2%} a year, with a t-statistic of {fit['alpha_t_statistic']:.2f}."
    assert f"{words} That is not statistically significant" in said(results, "GEARED")
    assert "That is significantly above zero" in said(results, "STAR")
    assert "fit the fund exactly, so there is no t-statistic" in said(results, "TRACKER")
    assert "The model could not be fitted: only 2 of 4 months unbroken" in said(results, "NEW")


def test_explain_says_where_the_return_came_from_and_how_the_style_moved(results):
    text, (fit, loadings) = said(results, "GEARED", "TRACKER"), expected("GEARED", 60)
    assert f"was {fit['mean_excess_return']:.2%} a year" in text
    assert f"{loadings[0]['contribution']:.2%} from Large caps" in text
    assert "TRACKER: MIX, as of 2022-12 - Over 4 months it behaved most like a mix of 100% Large caps." in text
    assert "earned 0.60% a year less than the mix. - Over the 4 months to 2022-09, the mix was 100% Large caps." in text
    assert "TWO, as of 2022-10" in said(results, "GEARED", as_of="2022-10")


def test_the_loadings_chart_draws_each_models_intervals(results):
    one, two = results.plot("loadings", "GEARED").axes
    drawn = [segment[:, 0] for segment in two.collections[0].get_segments()]
    margins = [(row["loading"], CRITICAL[57] * row["standard_error"]) for row in expected("GEARED", 60)[1]]
    assert np.array(drawn) == approx(np.array([[mid - margin, mid + margin] for mid, margin in margins]), abs=1e-3)
    assert [label.get_text() for label in one.get_yticklabels()] == ["Large caps"]


def test_the_style_chart_draws_the_weights_through_time(results):
    [axes] = results.plot("style_weights", "STAR").axes
    windows = [[window_of(name, LAST - back, 4) for name in ("PLAIN", "LARGE", "BONDS")] for back in (3, 2, 1, 0)]
    weights = [reference.style(fund, np.column_stack(indexes))[1][0]["weight"] for fund, *indexes in windows]
    corners = axes.collections[0].get_paths()[0].vertices
    assert [corners[corners[:, 0] == day, 1].max() for day in np.unique(corners[:, 0])] == approx(weights)
    with pytest.raises(fundsql.UsageError, match="--style-indexes"):
        results.plot("style_weights", "NEW")


def test_the_report_has_both_charts_and_keeps_names_as_text(results):
    page = results.report("STAR")
    assert all(title in page for title in ("Loadings in ONE", "Loadings in TWO", "Style weights in MIX"))
    assert HOSTILE not in page and "&lt;b&gt;$1 &amp; $2&lt;/b&gt;" in page
    assert "Factors and returns-based style" not in results.report("NEW")
