"""A real Postgres server, reached through a socket file on this machine."""

import os
import re
import shutil
import subprocess
import sys

import pytest
from support import parity
from support.machine import ROOT
from support.postgres import execute, load_demo, new_role, run_scripts, tables_in

import fundsql

RETURNS = "date,A\n2024-01-31,0.01\n2024-02-29,0.02\n"


@pytest.fixture
def first_release(tmp_path):
    """Runs the command line of release 1.0.0, taken from the history."""
    archive, folder = tmp_path / "release.zip", tmp_path / "release"
    if subprocess.run(["git", "archive", "-o", archive, "32f6e6e"], cwd=ROOT, check=False).returncode:
        pytest.skip("This copy lacks the history.")
    shutil.unpack_archive(archive, folder)
    environment = os.environ | {"PYTHONPATH": str(folder / "src")}
    return lambda *words: subprocess.run(
        [sys.executable, "-m", "fundsql", *words], cwd=tmp_path, env=environment, check=True, capture_output=True
    )


def test_every_view_and_answer_agrees_with_duckdb(address):
    awkward = (parity.flawed_series, parity.several_currencies, parity.awkward_filings, parity.awkward_fund_history)
    for build in (*awkward, parity.demo_with_awkward_portfolios):
        found, expected = build(address), parity.on_duckdb(build)
        assert parity.all_differences(expected, found) == {}
    assert parity.answers(found) == parity.answers(expected)


def test_a_rebuild_keeps_grants_and_the_users_views(cli, address, tmp_path):
    assert cli("run", "returns.csv", "-w", address).status == 0
    objects = "select count(*) from pg_class where relnamespace = 'fundsql'::regnamespace"
    execute(address, "create role reader; grant select on fundsql.ratings to reader")
    execute(address, "create view fundsql.mine as select count(*) as n from fundsql.ratings")
    assert execute(address, "select n from fundsql.mine") == [(0,)]
    assert cli("run", "returns.csv", "--risk-free", "0", "-w", address).status == 0
    after_one = execute(address, objects)
    assert cli("run", "returns.csv", "--risk-free", "0", "-w", address).status == 0
    assert execute(address, objects) == after_one
    assert execute(
        address, "select n, has_table_privilege('reader', 'fundsql.ratings', 'select') from fundsql.mine"
    ) == [(3, True)]
    assert "One row for each fund_id" in execute(address, "select obj_description('fundsql.ratings'::regclass)")[0][0]
    (tmp_path / "returns.csv").write_text(RETURNS + "2024-03-31,-7\n")
    assert cli("run", "returns.csv", "-w", address).status == 1
    assert execute(address, objects) == after_one
    assert "2.00%" in cli("show", "monthly_returns", "--id", "A", "-w", address).out
    assert cli("query", "select n from mine", "-f", "csv", "-w", address).out == "n\n3\n"
    assert cli("query", "with gone as (delete from mine returning 1) select 1", "-w", address).status == 2


def test_sources_are_read_in_place_and_compiled_sql_runs_under_psql(cli, address, tmp_path, demo):
    load_demo(address)
    flags = ("--source-schema", "raw", "--risk-free", "DEMO-BILL", "--select", "rating")
    assert cli("run", *flags, "--schema", "live", "-w", address).status == 0
    assert cli("compile", "--dialect", "postgres", "-o", "plain", *flags).status == 0
    for _ in range(2):
        run_scripts(address, "plain")
    for schema in ("live", "fundsql"):
        for view in ("ratings", "overall_ratings"):
            assert parity.differences(fundsql.open(demo), fundsql.open(address, schema=schema), view) == []


def without_risk_ranks(answers):
    summary, explained, report = answers
    lines = [*explained.splitlines(), *report]
    return summary.removeprefix("  performance  skipped: not selected\n"), [
        line for line in lines if not re.search(r"^  Risk  |>Risk</td>|deviation rank", line)
    ]


def test_the_first_releases_warehouse_is_read_and_run_into(first_release, address, tmp_path):
    demo = parity.first_demo(tmp_path / "demo")
    first_release("run", demo, "-w", address)
    execute(address, "create view public.mine as select count(*) as n from fundsql.attribution_weights")
    stored, expected = fundsql.open(address), fundsql.run(demo, select="rating,mpt,holdings,style,attribution")
    assert stored.run_info.format_version[0] == 1
    # It has no later views and no ranks of risk, and its top ten are those after look-through.
    kept = set(parity.VIEWS) & set(stored.views) - {"portfolio_summary"}
    assert {view: differing for view in kept if (differing := parity.differences(stored, expected, view))} == {}
    assert list(stored.portfolio_summary.top_10_weight) == pytest.approx(
        list(expected.portfolio_summary.look_through_top_10_weight)
    )
    assert without_risk_ranks(parity.answers(stored)) == without_risk_ranks(parity.answers(expected))
    for schema in ("fundsql", "fresh"):
        fundsql.run(demo, warehouse=address, schema=schema)
    assert tables_in(address, "fundsql") == tables_in(address, "fresh")
    assert execute(address, "select n from public.mine") == [(len(expected.attribution_weights),)]


def test_compiled_sql_replaces_all_that_the_first_releases_left(first_release, cli, address):
    flags = ("compile", "--dialect", "postgres", "--risk-free", "4%")
    first_release(*flags, "-o", "before")
    assert cli(*flags, "-o", "after").status == cli(*flags, "-o", "fresh", "--schema", "fresh").status == 0
    for folder in ("before", "after", "fresh"):
        run_scripts(address, folder)
    assert tables_in(address, "fundsql") == tables_in(address, "fresh")


def test_a_missing_privilege_is_named_and_no_password_is_kept(cli, address):
    own = new_role(address, "analyst")
    refused = cli("run", "returns.csv", "-w", own)
    assert refused.status == 1
    assert "permission denied" in refused.said
    assert "The role needs CREATE on the results schema" in refused.said
    execute(address, "create schema fundsql authorization analyst")
    built = cli("run", "returns.csv", "-w", own)
    assert built.status == 0
    assert "s3cr3t" not in refused.said + built.said + str(execute(address, "select * from fundsql.run_info"))


@pytest.mark.parametrize(("warehouse", "extra"), [("postgresql:///funds", "postgres"), ("spark://local", "spark")])
def test_a_missing_extra_is_named(cli, monkeypatch, warehouse, extra):
    monkeypatch.setattr("importlib.util.find_spec", lambda _: None)
    assert f"Install the {extra} extra" in cli("show", "-w", warehouse).said


def test_text_in_a_table_of_any_case_follows_the_rules_of_files(cli, address, tmp_path):
    rows = "('A', '01/06/2024', '1,5%'), ('A', '01/07/2024', '(2%)'), ('A', '2024-08-31', 'N/A')"
    table = f'create table "Raw"."Returns" as select * from (values {rows}) as given (id, date, total_return)'
    execute(address, f'create schema "Raw"; {table}')
    (tmp_path / "returns.csv").write_text("Excess returns\ndate,B\n2024-06,0.01\n")
    flags = ("returns.csv", "--source-schema", "raw", "--risk-free", "12%", "-w", address)
    assert "is ambiguous" in cli("run", *flags).said
    assert cli("run", *flags, "--set", "input.dates=day_first").status == 0
    shown = cli("show", "monthly_returns", "-f", "csv", "-w", address).out.split()[1:]
    assert shown == ["A,2024-06-30,0.015", "A,2024-07-31,-0.02", "B,2024-06-30,0.02"]
