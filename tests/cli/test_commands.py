"""The commands, as a user types them."""

import csv
import io
import json
import re
import subprocess
import sys

import duckdb
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook

import fundsql

IDS = ["=1+2", "@SUM(A1)", "007", "<b>|x*", "\x1b[31mred", "it's"]


@pytest.fixture(scope="module")
def odd_ids(tmp_path_factory):
    warehouse = tmp_path_factory.mktemp("odd") / "odd.duckdb"
    months = pd.period_range("2020-01", periods=36, freq="M")
    returns = pd.DataFrame({id_: 0.001 * (n - 2) for n, id_ in enumerate(IDS)}, index=months)
    fundsql.run(returns=returns, risk_free=0, warehouse=warehouse)
    return warehouse


def test_the_demo_says_it_is_synthetic_and_writes_a_report(cli, tmp_path):
    outcome = cli("demo")
    assert outcome.status == 0
    assert "synthetic" in outcome.out
    assert str(tmp_path / "demo-report.html") in outcome.err
    assert "skipped" not in outcome.said
    assert max(map(len, outcome.out.splitlines())) <= 80


def test_the_demo_leaves_real_results_alone(cli, odd_ids, tmp_path):
    (tmp_path / "funds.duckdb").write_bytes(odd_ids.read_bytes())
    assert "demo.duckdb" in cli("demo").err
    assert (tmp_path / "funds.duckdb").read_bytes() == odd_ids.read_bytes()


def test_every_view_fits_eighty_columns(cli, demo):
    listed = cli("show", "-w", demo).out
    for view in fundsql.open(demo).views:
        shown = cli("show", view, "--limit", 40, "-w", demo)
        assert view in listed
        # The demo's one warning is on its international portfolio.
        assert shown.status == 0 and (not shown.err or shown.err.count("  - ") == shown.err.count("  - DEMO-INT1") == 1)
        assert max(map(len, shown.out.splitlines())) <= 80, view


def test_a_run_says_what_it_skipped_and_what_to_type(cli, tmp_path):
    (tmp_path / "returns.csv").write_text("date,A\n2024-01-31,0.01\n2024-02-29,0.02\n")
    outcome = cli("run", "returns.csv", "--profile")
    assert (outcome.status, outcome.out) == (0, "")
    assert "rating skipped: no risk-free rate: add --risk-free" in outcome.said
    assert "fundsql show trailing_returns" in outcome.err
    assert re.search(r"\(the rest\) +\d+\.\d\d +\d+\.\d\d%", outcome.err)
    assert "rating was skipped: no risk-free rate" in cli("show", "ratings").said


def test_any_duckdb_client_reads_the_views_from_any_folder(demo, tmp_path):
    moved = tmp_path / "renamed copy.db"
    moved.write_bytes(demo.read_bytes())
    with duckdb.connect(moved, read_only=True) as direct, duckdb.connect() as attached:
        attached.execute(f"attach '{moved}' as other (read_only)")
        for view in fundsql.open(demo).views:
            rows = direct.execute(f"select count(*) from {view}").fetchall()
            assert rows == attached.execute(f"select count(*) from other.{view}").fetchall()
            assert rows[0][0] > 0 or view in ("assigned_categories", "daily_returns")


def test_show_picks_rows(cli, demo):
    flags = ("--id", "DEMO-LB1", "--id", "DEMO-LB2", "--where", "months > 36 -- note", "--limit", 3, "-f", "json")
    rows = json.loads(cli("show", "ratings", *flags, "-w", demo).out)
    assert len(rows) == 3
    assert {row["fund_id"] for row in rows} == {"DEMO-LB1", "DEMO-LB2"}
    assert {row["months"] for row in rows} == {60, 120}


@pytest.mark.parametrize(
    ("arguments", "status", "phrase"),
    [
        (["show", "rating"], 2, "Did you mean 'ratings'?"),
        (["show", "ratings", "--id", "DEMO-LB1X"], 2, "Did you mean 'DEMO-LB1'?"),
        (["show", "ratings", "--format", "cvs"], 2, "Did you mean 'csv'?"),
        (["show", "ratings", "--limt", "3"], 2, "--limit"),
        (["show", "ratings", "--format", "xlsx"], 2, "add -o FILE"),
        (["show", "ratings", "--where", "starz = 5"], 1, "stars"),
        (["show", "ratings", "--where", "1); drop view ratings; select (1"], 2, "read-only"),
        (["query", "drop view ratings"], 2, "read-only"),
        (["query", "select 1; select 2"], 2, "read-only"),
        (["query", "copy ratings to 'out.csv'"], 2, "read-only"),
        (["explain", "DEMO-LB1X"], 2, "Did you mean 'DEMO-LB1'?"),
        (["plot", "zones", "DEMO-LB1", "-o", "a.svg"], 2, "Did you mean 'zone'?"),
        (["plot", "zone", "DEMO-LB1", "-o", "a.gif"], 2, ".svg or .png"),
        (["describe", "ratngs"], 2, "Did you mean 'ratings'?"),
        (["run", "nothing.csv", "--set", "rating.gama=1"], 2, "Did you mean 'rating.gamma'?"),
        (["run", "nothing.csv"], 1, "nothing.csv"),
        (["run"], 2, "There is no input"),
    ],
)
def test_a_slip_gets_a_message_and_its_status(cli, demo, arguments, status, phrase):
    outcome = cli(*arguments, "-w", demo)
    assert (outcome.status, outcome.out) == (status, "")
    assert phrase in outcome.said
    assert "Traceback" not in outcome.err


def test_a_fault_shows_its_traceback_only_with_debug(cli, monkeypatch):
    monkeypatch.setattr("fundsql.results.store.Store", lambda *_, **__: 1 / 0)
    assert "Add --debug" in cli("explain", "A").said
    with pytest.raises(ZeroDivisionError):
        cli("explain", "A", "--debug")


def test_describe_gives_grain_columns_and_lineage_without_a_warehouse(cli):
    said = cli("describe", "ratings").said
    assert "Grain: fund_id, as_of, months" in said
    assert "risk_adjusted_return fraction" in said
    assert said.index("return_months") < said.index("rating_measures")


def test_text_stays_text_in_csv_and_negative_figures_stay_figures(cli, odd_ids):
    rows = list(csv.DictReader(io.StringIO(cli("show", "ratings", "-f", "csv", "-w", odd_ids).out)))
    returns = {row["fund_id"]: row["total_return"] for row in rows if row["months"] == "36"}
    assert set(returns) == {"'=1+2", "'@SUM(A1)", *IDS[2:]}
    assert float(returns["'=1+2"]) == pytest.approx(0.998**12 - 1)


def test_text_stays_text_in_the_terminal_and_in_markdown(cli, odd_ids):
    assert "\\x1b[31mred" in cli("show", "overall_ratings", "-w", odd_ids).out
    assert "\x1b" not in cli("explain", IDS[4], "-w", odd_ids).out
    assert r"| \<b\>\|x\* |" in cli("show", "overall_ratings", "-f", "markdown", "-w", odd_ids).out


def test_text_stays_text_in_files(cli, odd_ids):
    for name in ("a.xlsx", "a.parquet", "a.json"):
        assert cli("query", "select fund_id, as_of from overall_ratings", "-o", name, "-w", odd_ids).status == 0
    cells = CalamineWorkbook.from_path("a.xlsx").get_sheet_by_index(0, load_merged_cells=False).to_python()
    assert {row[0] for row in cells[1:]} >= {"=1+2", "@SUM(A1)", "007"}
    assert str(cells[1][1]) == "2022-12-31"
    assert {row[0] for row in duckdb.sql("from 'a.parquet'").fetchall()} == set(IDS)
    assert set(pd.read_json("a.json", dtype=False).fund_id) == set(IDS)


def test_an_export_never_overwrites_a_warehouse(cli, odd_ids):
    assert "will not be written over" in cli("show", "ratings", "-f", "csv", "-o", odd_ids, "-w", odd_ids).said
    assert len(fundsql.open(odd_ids).overall_ratings) == len(IDS)


def test_a_small_run_imports_nothing_heavy(tmp_path):
    (tmp_path / "returns.csv").write_text("date,A\n2024-01-31,0.01\n2024-02-29,0.02\n")
    command = [sys.executable, "-X", "importtime", "-m", "fundsql", "run", "returns.csv", "--risk-free", "0"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stderr
    imported = set(re.findall(r"\| +(\w+)$", log, re.MULTILINE))
    assert "duckdb" in imported
    assert not imported & {"pandas", "matplotlib", "sqlglot", "shapely"}
