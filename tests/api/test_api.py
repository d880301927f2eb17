"""The Python API."""

import inspect

import pandas as pd
import pytest
from support import parity

import fundsql
from fundsql.contract.resources import DEMO_DIR

MONTHS = pd.period_range("2020-01", periods=36, freq="M")
WIDE = pd.DataFrame({f"F{n}": 0.001 * n for n in range(1, 6)} | {"RF": 0.0005}, index=MONTHS)
LONG = WIDE.to_timestamp().rename_axis("date").melt(var_name="id", value_name="total_return", ignore_index=False)


@pytest.mark.parametrize(
    "returns",
    [WIDE, WIDE.to_timestamp(), WIDE.to_timestamp().tz_localize("Asia/Tokyo"), WIDE.T, LONG, LONG.reset_index()],
    ids=["periods", "timestamps", "zoned", "across", "long and indexed", "long"],
)
def test_frames_of_any_shape_need_no_file(returns, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before = returns.copy()
    ratings = fundsql.run(returns=returns, risk_free="RF").view("ratings", where="months = 36").set_index("fund_id")
    assert ratings.excess_return["F3"] == pytest.approx((1.003 / 1.0005) ** 12 - 1)
    assert ratings.stars.to_dict() == {"F5": 4, "F4": 3, "F3": 3, "F2": 2, "F1": 1}
    assert set(ratings.as_of) == {pd.Timestamp("2022-12-31")}
    assert list(tmp_path.iterdir()) == []
    pd.testing.assert_frame_equal(returns, before)


def test_results_are_the_same_from_run_and_from_open(tmp_path):
    funds = pd.DataFrame({"fund_id": ["F1", "F2"], "category": "Pair"})
    built = fundsql.run(returns=WIDE, funds=funds, risk_free=0.012, warehouse=tmp_path / "a.duckdb", schema="Mine")
    opened = fundsql.open(tmp_path / "a.duckdb", schema="Mine")
    pd.testing.assert_frame_equal(built.ratings, opened["ratings"])
    assert opened.query("select count(*) as n from overall_ratings").n[0] == 2
    assert str(opened.ratings.stars.dtype) == "Int64"
    assert "0 of 2 funds rated" in opened.summary()
    assert opened.holding_weights.empty
    # An open result holds no lock, and sees the next run.
    fundsql.run(returns=WIDE, risk_free="RF", warehouse=tmp_path / "a.duckdb", schema="Mine")
    assert len(opened.overall_ratings) == 5


@pytest.mark.parametrize(
    ("call", "error", "phrase"),
    [
        (lambda: fundsql.run(retruns=WIDE), fundsql.UsageError, "Did you mean 'returns'"),
        (lambda: fundsql.run(returns=WIDE, settings={"rating": {"gamma": -1}}), fundsql.UsageError, "above -1"),
        (lambda: fundsql.run(returns=WIDE, risk_free="rf"), fundsql.InputError, "Did you mean 'RF'"),
        (lambda: fundsql.run(returns=42), fundsql.UsageError, "DataFrame"),
        (lambda: fundsql.run(returns=WIDE, warehouse="mysql://x"), fundsql.UsageError, "Unknown kind of warehouse"),
        (lambda: fundsql.open("no such.duckdb"), fundsql.WarehouseError, "There is no warehouse"),
    ],
)
def test_failures_are_our_own_exceptions(call, error, phrase):
    with pytest.raises(error, match=phrase):
        call()


def test_an_input_error_carries_every_issue():
    broken = WIDE.copy()
    broken.loc["2020-03", "F1"] = broken.loc["2021-05", "F2"] = -1.5
    with pytest.raises(fundsql.InputError) as raised:
        fundsql.run(returns=broken)
    assert [(issue.id, f"{issue.date:%Y-%m}") for issue in raised.value.issues if issue.code == "bad_value"] == [
        ("F1", "2020-03"),
        ("F2", "2021-05"),
    ]


def test_every_public_function_is_typed_and_documented():
    methods = [method for name, method in inspect.getmembers(fundsql.Results, inspect.isfunction) if name[0] != "_"]
    for function in (fundsql.run, fundsql.open, fundsql.check, fundsql.compile, *methods):
        assert function.__doc__, function
        assert "return" in function.__annotations__, function


@pytest.mark.parametrize(
    ("family", "view"),
    [
        ("rating", "overall_ratings"),
        ("mpt", "best_fit_statistics"),
        ("holdings", "breakdowns"),
        ("style", "ownership_zones"),
        ("attribution", "attribution_summary"),
    ],
)
def test_a_family_built_alone_is_as_in_a_whole_run(demo, family, view):
    alone = fundsql.run(DEMO_DIR, select=family)
    assert parity.differences(fundsql.open(demo), alone, view) == []
    assert alone.query(f"select * from {'ratings' if family == 'holdings' else 'asset_allocation'}").empty


def test_a_config_beside_a_named_file_is_not_passed_over_in_silence(tmp_path):
    (tmp_path / "returns.csv").write_text("date,A\n2024-01-31,0.01\n2024-02-29,0.02\n")
    (tmp_path / "fundsql.toml").write_text('risk_free = "4%"\n')
    assert "unread_config" in list(fundsql.run(tmp_path / "returns.csv").data_issues.code)
    assert "unread_config" not in list(fundsql.run(tmp_path).data_issues.code)


def test_an_id_that_is_not_text_is_a_usage_error(demo):
    results = fundsql.open(demo)
    for call in (lambda: results.view("ratings", id=1), lambda: results.plot("growth", ["DEMO-LB1"])):
        with pytest.raises(fundsql.UsageError, match="An id is one piece of text"):
            call()


def test_limits_reach_the_engine_and_progress_counts_every_model():
    steps = []
    results = fundsql.run(returns=WIDE, threads=1, memory_limit="1GB", progress=lambda *step: steps.append(step))
    engine = results.query("select current_setting('threads') as threads, current_setting('memory_limit') as memory")
    assert (engine.threads[0], engine.memory[0]) == (1, "953.6 MiB")
    assert [done for _, done, _ in steps] == list(range(steps[0][2]))
