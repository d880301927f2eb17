"""Compiled SQL, run with no Python."""

import duckdb
import pytest
from support import parity
from support.warehouse import STEADY, execute

import fundsql
from fundsql.contract.resources import DEMO_DIR


def run_scripts(folder):
    """Each in a session of its own."""
    with duckdb.connect("plain.duckdb") as database:
        for path in sorted(folder.glob("*.sql")):
            with database.cursor() as session:
                session.execute(path.read_text(encoding="utf-8"))


def test_compiled_sql_gives_the_same_results_without_python(cli, tmp_path, demo):
    names = ("funds", "loads", "categories", "category_history", "indexes", "mixes", "portfolios", "accounts")
    tables = {name: f"'{DEMO_DIR / name}.csv'" for name in names}
    tables["returns"] = "long"
    with duckdb.connect("plain.duckdb") as connection:
        connection.register("long", parity.demo_returns())
        connection.execute("create schema raw")
        for name, source in tables.items():
            connection.execute(f"create table raw.{name} as from {source}")
    flags = ("--source-schema", "raw", "--risk-free", "DEMO-BILL", "--index", "DEMO-MARKET", "--select", "rating,mpt")
    assert cli("compile", "--dialect", "duckdb", "-o", "plain", *flags).status == 0
    run_scripts(tmp_path / "plain")
    for view in ("ratings", "overall_ratings", "best_fit_statistics", "risk_statistics"):
        assert parity.differences(fundsql.open(demo), fundsql.open("plain.duckdb"), view) == []
    execute("insert into raw.returns values ('DEMO-LB1', '1990-01-31', -3)", "plain.duckdb")
    with pytest.raises(duckdb.Error, match=r"Bad input: .* is below -1"):
        run_scripts(tmp_path / "plain")


def test_a_script_replaces_all_that_a_run_or_a_script_for_other_inputs_left(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    execute(f"create schema raw; create table raw.returns as {STEADY}", "plain.duckdb")
    keywords = {"source_schema": "raw", "risk_free": "4%", "select": "rating", "mix": "M=F1:100%"}
    fundsql.run(warehouse="plain.duckdb", **keywords)
    # The first is for any inputs, so it builds the steps on loads, which are idle in the second.
    for warehouse in (None, "plain.duckdb", None):
        fundsql.compile("duckdb", "plain", warehouse=warehouse, **keywords)
        run_scripts(tmp_path / "plain")
        if warehouse:
            present = execute("select table_name from duckdb_tables() where schema_name = 'main_store'", warehouse)
            assert {name for (name,) in present} <= set(fundsql.open(warehouse)._store.last_run.manifest.stored)
    assert execute("select count(stars) from overall_ratings", "plain.duckdb") == [(10,)]


@pytest.mark.parametrize("dialect", ["duckdb", "spark"])
def test_compiled_sql_keeps_its_comments_and_its_order(tmp_path, dialect):
    files = {path.stem[4:]: path for path in fundsql.compile(dialect, tmp_path, risk_free="4%", select="rating")}
    assert files["rating_measures"].name < files["rating_scores"].name < files["publish_results"].name
    text = files["rating_measures"].read_text()
    assert "-- The total, load-adjusted, excess and risk-adjusted returns" in text
    assert "Formula 23." in text
    assert "{{" not in text


def test_compile_refuses_unknown_dialects_and_folders_with_other_sql(cli, tmp_path):
    assert "Did you mean 'postgres'" in cli("compile", "--dialect", "postgresql", "-o", "plain").said
    (tmp_path / "mine.sql").write_text("select 1")
    assert "not written by fundsql compile" in cli("compile", "--dialect", "duckdb", "-o", ".").said
    assert (tmp_path / "mine.sql").exists()


def test_a_users_model_may_be_named_like_one_of_the_scripts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = ["inputs", "prepare", "publish_results", "regressions"]
    (tmp_path / "models").mkdir()
    for name in names:
        (tmp_path / "models" / f"{name}.sql").write_text(f"select '{name}' as own")
    fundsql.compile("duckdb", "plain", select="rating", models="models")
    run_scripts(tmp_path / "plain")
    assert [execute(f"from {name}", "plain.duckdb") for name in names] == [[(name,)] for name in names]


@pytest.mark.parametrize("command", [("run",), ("check",), ("compile", "-o", "out")], ids=lambda words: words[0])
def test_a_dbt_model_as_a_source_is_refused_where_dbt_does_not_run(cli, tmp_path, command):
    (tmp_path / "sources.toml").write_text("[sources]\nreturns = \"ref('fund_returns')\"\n")
    outcome = cli(*command, "--config", "sources.toml")
    assert outcome.status == 2
    assert "sources.returns is a ref(), which only dbt can follow" in outcome.said


def test_a_dbt_model_stands_beside_the_tables_that_are_found_in_a_warehouse(cli, tmp_path):
    with duckdb.connect("funds.duckdb") as connection:
        connection.execute("create schema raw; create table raw.funds as select 'A' as fund_id")
    (tmp_path / "sources.toml").write_text("[sources]\nreturns = \"{{ ref('vendor', 'fund_returns') }}\"\n")
    flags = ("--config", "sources.toml", "--source-schema", "raw", "-w", "funds.duckdb")
    assert cli("compile", "--format", "dbt", "-o", "out", *flags).status == 0
    typed = tmp_path / "out" / "models" / "inputs" / "typed"
    assert "{{ ref('vendor', 'fund_returns') }}" in (typed / "input_returns.sql").read_text()
    assert "{{ source('fundsql_raw', 'funds') }}" in (typed / "input_funds.sql").read_text()


def test_dbt_is_told_of_the_check_that_a_step_follows(tmp_path):
    files = {path.name: path for path in fundsql.compile("duckdb", tmp_path, format="dbt", select="performance")}
    assert "-- depends_on: {{ ref('fundsql', 'mix_errors') }}" in files["mix_months.sql"].read_text()
