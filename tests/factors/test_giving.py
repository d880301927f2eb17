"""How models are given, which series count as funds, and what is refused."""

import tomllib

import duckdb
import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support.funds import build, table, warned
from support.one_model import output_of
from support.reference.factors import regression
from support.universes.factors import as_returns, series

import fundsql
from fundsql.contract.config import Config
from fundsql.contract.factor_models import terms_of
from fundsql.contract.settings import resolve

VIEWS = ("factor_fits", "factor_loadings", "data_issues")
FRENCH = ("Mkt-RF", "SMB", "HML")


def returns_of(*names):
    return as_returns({name: series()[name] for name in names})


def errors_of(**given):
    with pytest.raises(fundsql.InputError) as refusal:
        build({}, [], select="factors", **given)
    return {(issue.code, issue.id): issue.message for issue in refusal.value.issues}


@pytest.mark.parametrize(
    "given",
    [
        'M = ^A:1, "B, C":Excess ,D:total',
        ['M=^A:1,"B, C:excess",D:total'],
        {"M": ["^A:1", "B, C:excess", "D:total"]},
        {"M": {"^A:1": None, "B, C": "excess", "D": "total"}},
    ],
)
def test_a_model_may_be_text_a_list_or_a_mapping(given):
    [model] = resolve({"factors": given})["factors"]
    assert terms_of(model) == [("M", "^A:1", None), ("M", "B, C", "excess"), ("M", "D", "total")]


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ("Mkt-RF,SMB", "needs a name"),
        ("M=A,,B", "no id beside it"),
        ("M=A,B,A:total", "names A twice"),
        (["M=A", "M=B"], "M is given twice"),
        (pd.DataFrame({"SMB": [0.1]}), "given as returns"),
        ({"lag": 4}, "factors.lags"),
    ],
)
def test_a_model_that_cannot_be_read_is_refused(given, said):
    with pytest.raises(fundsql.UsageError, match=said):
        resolve({"factors": given})


def test_models_and_their_settings_stand_together_in_a_config(tmp_path):
    (tmp_path / "fundsql.toml").write_text('[factors]\nFF3 = ["Mkt-RF", "SMB"]\nlags = 4\n')
    config = Config()
    config.include(tmp_path / "fundsql.toml")
    saved = tomllib.loads(config.text())
    del saved["format_version"]
    for settings in (resolve(config.settings), resolve(saved)):
        assert [term.factor_id for term in terms_of(*settings["factors"])] == ["Mkt-RF", "SMB"]
        assert settings["factors.lags"] == 4


@pytest.mark.parametrize(
    ("ids", "flags", "models"),
    [
        ("Mkt-RF SMB HML Mom", {}, {"FF3": "Mkt-RF SMB HML"}),
        ("Mkt-RF SMB HML RMW CMA", {}, {"FF3": "Mkt-RF SMB HML", "FF5": "Mkt-RF SMB HML RMW CMA"}),
        ("Mkt-RF SMB HML", {"factors": "CAPM=Mkt-RF"}, {"CAPM": "Mkt-RF"}),
        ("Mkt-RF SMB HML", {"style_indexes": "S=Mkt"}, {"FF3": "Mkt-RF SMB HML", "S": "Mkt"}),
        ("Mkt-RF SMB CMA", {}, {}),
    ],
)
def test_frenchs_series_give_models_where_the_user_gives_no_regression(ids, flags, models):
    summaries = [{"input_table": "returns", "id": id_} for id_ in ids.split()]
    rows = sorted(output_of("factor_terms", flags, series_summaries=summaries), key=lambda row: row["place"])
    found = {row["model"]: " ".join(own["factor_id"] for own in rows if own["model"] == row["model"]) for row in rows}
    assert found == models


def test_one_of_frenchs_ids_alone_or_as_a_price_is_anybodys():
    summaries = [{"input_table": "returns", "id": "Mom"}, {"input_table": "prices", "id": "CMA"}]
    assert output_of("french_series", series_summaries=summaries) == []


@pytest.fixture(scope="module")
def french_files(tmp_path_factory):
    """His three files to 2023-03, as he lays them out, and a fund to 2022-12."""
    folder, draw = tmp_path_factory.mktemp("french"), np.random.default_rng(3)
    months = pd.period_range(end="2023-03", periods=40, freq="M")
    columns = ["Mkt-RF", "SMB", "HML", "RMW", "CMA", "Mom   ", "SMB5"]
    figures = pd.DataFrame(draw.normal(0.3, 3, (40, 7)).round(2), months.strftime("%Y%m"), columns).assign(RF=0.2)
    revised = figures.assign(SMB=figures.SMB5, HML=figures.HML + 0.01)
    for name, own in [
        ("three", figures[[*FRENCH, "RF"]]),
        ("five", revised[[*FRENCH, "RMW", "CMA", "RF"]]),
        ("momentum", figures[["Mom   "]]),
    ]:
        text = own.to_csv(float_format="%8.2f")
        (folder / f"{name}.csv").write_text(f"Made up, in the manner of a CRSP extract.\n\n{text}\nCopyright nobody\n")
    fund = series()["PLAIN"][-37:]
    pd.DataFrame({"date": months[:37].strftime("%Y-%m"), "MINE": fund}).to_csv(folder / "returns.csv", index=False)
    return folder, fund[1:], figures.iloc[1:37] / 100


def test_frenchs_three_files_load_together_and_are_not_funds(french_files):
    folder, fund, figures = french_files
    with fundsql.run(folder, risk_free="RF", index="Mkt", settings={"mpt.windows": 36}) as results:
        rated, loadings, issues = results.overall_ratings, results.factor_loadings, results.data_issues
        assert {"SMB5", "Mom", "Mkt"} <= set(results.trailing_returns.id)
    assert [(row.fund_id, str(row.as_of.date())) for row in rated.itertuples()] == [("MINE", "2022-12-31")]
    assert set(issues.severity) == {"info"}
    for model, ids in {"FF3": [*FRENCH], "FF5": ["Mkt-RF", "SMB5", "HML", "RMW", "CMA"]}.items():
        expected = [row["loading"] for row in regression(fund - 0.002, figures[ids].to_numpy())[1]]
        assert list(loadings[loadings.model == model].set_index("factor_id").loading[ids]) == approx(expected)


def test_the_rows_that_two_files_share_are_recorded_once(french_files):
    """The five-factor file keeps 40 months of SMB5, RMW and CMA."""
    with fundsql.run(french_files[0], risk_free="RF", index="Mkt", select="mpt") as results:
        [five] = [source for source in results._store.last_run.inputs if source["name"].endswith("five.csv")]
    assert (five["rows"], five["figures"]) == (3 * 40, 3 * 40)


def test_two_regions_files_are_not_merged(french_files, tmp_path):
    folder = french_files[0]
    other = pd.read_csv(folder / "five.csv", skiprows=2, nrows=40, index_col=0)
    other["Mkt-RF"] = other["Mkt-RF"].to_numpy()[::-1]
    (tmp_path / "europe.csv").write_text(other.to_csv(float_format="%8.2f"))
    with pytest.raises(fundsql.InputError, match="has two different returns"):
        fundsql.run(folder / "three.csv", tmp_path / "europe.csv", risk_free="RF")


def test_a_run_without_a_model_builds_none_of_the_family():
    with fundsql.run(returns=returns_of("PLAIN", "LARGE"), risk_free="2%", index="LARGE", select="factors") as results:
        assert results.factor_fits.empty
        assert "factors: no model" in results.summary()
        assert "model_terms" not in results._store.last_run.manifest.lineage


def test_an_unknown_factor_gets_the_nearest_id():
    found = errors_of(returns=returns_of("PLAIN", *FRENCH), risk_free="2%", factors="M=Mkt-RF,HLM")
    assert "--factors names the factor 'HLM'" in found["unknown_id", "HLM"]
    assert "Did you mean 'HML'?" in found["unknown_id", "HLM"]


def test_every_fault_of_the_models_is_reported_at_once():
    many = {f"X{number}": series()["PLAIN"] ** 2 + series()["BILL"] * number for number in range(13)}
    listed = table(
        "model factor_id method basis",
        ("TWICE", "LARGE", "regression", "total"),
        ("HALF", "LARGE", "style"),
        ("HALF", "SMALL", None, "total"),
    )
    models = ["TWICE=LARGE:excess", "VAGUE=QUALITY", "BIG=" + ",".join(f"{name}:total" for name in many)]
    returns = [returns_of("PLAIN", "LARGE", "SMALL", "QUALITY"), as_returns(many)]
    found = errors_of(returns=returns, risk_free="2%", factor_models=listed, factors=models)
    assert set(found) == {
        ("factor_basis_unknown", "QUALITY"),
        ("factor_basis_conflict", "LARGE"),
        ("model_given_twice", "TWICE"),
        ("model_method_unclear", "HALF"),
        ("model_too_large", "BIG"),
    }
    assert "QUALITY:total" in found["factor_basis_unknown", "QUALITY"]


def test_the_basis_follows_from_prices_a_listing_or_the_recipe(tmp_path):
    own, bill = series(), 0.02 / 12
    prices = as_returns({"LARGE": np.cumprod([1, *(1 + own["LARGE"])])}).rename(columns={"total_return": "price"})
    returns_of("QUALITY").to_csv(tmp_path / "spread.csv", index=False)
    (tmp_path / "fundsql.toml").write_text('[files."spread.csv"]\nbasis = "excess"\n')
    funds = table("fund_id ticker", ("PLAIN", None), ("BONDS", "BND"))
    # The reader has added the risk-free rate to QUALITY, so it must come off again although the model says excess.
    with fundsql.run(
        tmp_path,
        returns=returns_of("PLAIN", "BONDS"),
        prices=prices,
        funds=funds,
        risk_free="2%",
        factors="M=LARGE,bnd,QUALITY:excess",
        select="factors",
    ) as results:
        fit = results.factor_fits.query("fund_id == 'PLAIN' and months == 60").iloc[0]
    factors = np.column_stack([own["LARGE"] - bill, own["BONDS"] - bill, own["QUALITY"]])
    assert fit.alpha == approx(regression(own["PLAIN"][-60:] - bill, factors[-60:])[0]["alpha"])


def test_doubtful_models_are_fitted_with_a_warning_or_a_reason():
    own = series()
    near = {"NEAR": own["LARGE"] + own["QUALITY"] / 100, "OLD": np.r_[own["BONDS"][:-6], [np.nan] * 6]}
    views = build(
        {"returns": [returns_of("PLAIN", "LARGE", "CASH", *FRENCH), as_returns(near)]},
        VIEWS,
        risk_free="2%",
        factors=["CLOSE=LARGE:total,NEAR:total", "STALE=OLD:total", "FLAT=CASH:total", "FF3=Mkt-RF,SMB,HML"],
        style_indexes="SPREADS=LARGE,SMB",
        select="factors",
    )
    issues, fits = views["data_issues"], views["factor_fits"].query("months == 36").set_index("model")
    early = issues[issues.code == "model_ends_early"].set_index("message").severity
    assert {message.split()[3]: severity for message, severity in early.items()} == {
        "FF3": "info",
        "SPREADS": "info",
        "STALE": "warning",
    }
    assert {"factors_nearly_collinear", "excess_style_index"} <= set(issues.code[issues.severity == "warning"])
    assert list(fits.as_of[["CLOSE", "FF3", "STALE"]].dt.strftime("%Y-%m")) == ["2022-12", "2022-10", "2022-06"]
    assert fits.unavailable_reason.FLAT.startswith("CASH is constant")
    assert fits.alpha.count() == 3


def test_style_needs_no_risk_free_rate_and_a_regression_says_that_it_does():
    returns = returns_of("PLAIN", "LARGE", "BONDS", *FRENCH)
    with fundsql.run(returns=returns, style_indexes="S=LARGE,BONDS", select="factors") as results:
        assert set(results.factor_fits.unavailable_reason) == {"no risk-free rate: add --risk-free"} | {
            "only 70 of 120 months unbroken: no return for 2016-12"
        }
        assert results.style_fits.r_squared.count() == 2
        assert "add --risk-free" in results.summary()


def test_a_fund_in_another_currency_has_a_reason_or_a_warning():
    tables = {
        "returns": returns_of("PLAIN", "GEARED", "LARGE", *FRENCH),
        "funds": table("fund_id currency", ("PLAIN", "USD"), ("GEARED", "EUR")),
        "indexes": table("index_id currency", ("LARGE", "USD")),
    }
    views = build(tables, VIEWS, risk_free="2%", factors={"FF3": FRENCH, "ONE": "LARGE"}, select="factors")
    fits = views["factor_fits"].query("months == 36").set_index(["fund_id", "model"])
    assert fits.unavailable_reason.dropna().to_dict() == {
        ("GEARED", "ONE"): "another currency: it is in EUR, and LARGE is in USD"
    }
    warnings = {"data_issues": views["data_issues"].query("severity == 'warning'")}
    assert warned(warnings, "factor_currency_differs") == {"GEARED"}


def test_currency_converts_a_total_factor_and_never_an_excess_one():
    own = series()
    moves = np.r_[1, 1 + own["QUALITY"]]
    rates = as_returns({"EUR": moves.cumprod()}).rename(columns={"id": "currency", "total_return": "rate"})
    tables = {
        "returns": returns_of("PLAIN", "LARGE", "SMB", "HML").assign(currency="USD"),
        "exchange_rates": rates.assign(base="USD"),
    }
    views = build(tables, VIEWS, risk_free=0, currency="EUR", index="LARGE", factors="M=LARGE,SMB", select="factors")
    fund, large = ((1 + own[name]) * moves[1:] - 1 for name in ("PLAIN", "LARGE"))
    expected = regression(fund[-38:-2], np.column_stack([large, own["SMB"]])[-38:-2])[0]
    assert views["factor_fits"].alpha[0] == approx(expected["alpha"])
    assert "factor_currency_differs" in set(views["data_issues"].query("severity == 'warning'").code)


def test_compiled_sql_fits_the_regressions_and_says_why_it_has_no_style(tmp_path):
    warehouse, own = tmp_path / "plain.duckdb", series()
    with duckdb.connect(warehouse) as database:
        database.execute("create schema raw")
        database.from_df(returns_of("PLAIN", "Mkt", "BONDS", *FRENCH)).create("raw.returns")
    keywords = {"source_schema": "raw", "risk_free": 0, "style_indexes": "S=Mkt,BONDS", "select": "factors"}
    with duckdb.connect(warehouse) as database:
        for path in fundsql.compile("duckdb", tmp_path / "scripts", **keywords):
            database.execute(path.read_text(encoding="utf-8"))
    results = fundsql.open(warehouse)
    expected = regression(own["PLAIN"][-38:-2], np.column_stack([own[name][-38:-2] for name in FRENCH]))[0]
    assert results.factor_fits.alpha_t_statistic[0] == approx(expected["alpha_t_statistic"])
    assert "compiled SQL" in results.style_fits.unavailable_reason[0]
