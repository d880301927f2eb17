"""Inputs that are already in a DuckDB warehouse, users' own models, and compiled SQL."""

import duckdb
import parity
import pytest

import fundsql
from fundsql.models.resources import DEMO_DIR

STEADY = """
    select 'F' || fund as id, last_day(date '2021-01-01' + to_months(month)) as date, fund / 1000 as total_return
    from range(1, 11) as funds (fund), range(36) as months (month)
"""
STARS = [1, 2, 2, 2, 3, 3, 3, 4, 4, 5]


def execute(sql, warehouse="funds.duckdb"):
    with duckdb.connect(warehouse) as connection:
        return connection.execute(sql).fetchall()


def stars(warehouse="funds.duckdb"):
    return [row[0] for row in execute("select stars from overall_ratings order by fund_id[2:]::int", warehouse)]


def test_a_source_schema_is_read_in_place(cli):
    execute(f"create schema raw; create table raw.returns as {STEADY}")
    assert cli("check", "--source-schema", "raw").status == 0
    assert cli("run", "--source-schema", "raw", "--risk-free", "0").status == 0
    # The results no longer need their sources.
    execute("drop schema raw cascade")
    assert stars() == STARS
    assert "F10 has 5 stars" in cli("explain", "F10").out


def test_sources_map_a_table_and_a_query_and_mix_with_files(cli, tmp_path):
    execute(f"create table perf as select id as ticker, date as caldt, 100 * total_return as pct from ({STEADY})")
    execute("create table master as select distinct ticker as fund_id, 'Mine' as category from perf")
    (tmp_path / "fundsql.toml").write_text(
        'risk_free = "0"\n[sources]\nfunds = "master"\n'
        'returns = "select ticker, caldt, pct / 100 as total_return from perf -- in percent"\n'
    )
    (tmp_path / "loads.csv").write_text("fund_id,kind,rate\nF10,front,50%\n")
    assert cli("run", ".").status == 0
    assert stars() == [*STARS[1:], 1]


@pytest.mark.parametrize(
    ("change", "phrase"),
    [
        (
            "insert into raw.returns values ('F1', '2020-06-30', -2)",
            "raw.returns, column total_return: -2.0 is below -1",
        ),
        ("insert into raw.returns values ('F1', '2021-01-31', 0.5)", "F1 has two different returns"),
        ("update raw.returns set total_return = 100 * total_return", "looks like percent"),
        ("alter table raw.returns rename total_return to gain_x", "total_return"),
        ("alter table raw.returns alter date type varchar; update raw.returns set date = 'soon'", "column date"),
        ("drop table raw.returns", "has no table named for an input"),
    ],
)
def test_the_same_checks_apply(cli, change, phrase):
    execute(f"create schema raw; create table raw.returns as {STEADY}; {change}")
    outcome = cli("run", "--source-schema", "raw", "--risk-free", "0")
    assert outcome.status == 1
    assert phrase in outcome.said


@pytest.fixture
def own_models(tmp_path):
    (tmp_path / "models").mkdir()
    execute(f"create schema raw; create table raw.returns as {STEADY}")
    return tmp_path / "models"


def test_a_users_model_refs_ours_and_uses_our_macros(cli, own_models):
    (own_models / "best.sql").write_text(
        "-- The best funds.\n-- grain: fund_id\n\nselect\n    fund_id,  -- text: The fund\n"
        "    {{ annualise('power(1 + total_return, 3)', 36) }} as yearly  -- fraction: Its return\n"
        "from {{ ref('ratings') }} where stars = {{ var('rating.min_portfolios') }};\n"
    )
    run = ("run", "--source-schema", "raw", "--risk-free", "0")
    assert cli(*run, "--models", own_models).status == 0
    assert execute("from best") == [("F10", pytest.approx(1.01**12 - 1))]
    assert "12.68%" in cli("show", "best").out
    said = cli("describe", "best").said
    assert "The best funds. Grain: fund_id" in said
    assert "Reads: ratings" in said
    # A model that is gone takes its view with it.
    assert cli(*run).status == 0
    assert cli("show", "best").status == 2


@pytest.mark.parametrize(
    ("name", "text", "phrase"),
    [
        ("mine", "from {{ ref('rating') }}", "mine.sql: Unknown model 'rating'. Did you mean 'ratings'?"),
        ("mine", "from {{ ref('mine') }}", "cycle: mine -> mine"),
        ("mine", "select 1\n{% if %}", "mine.sql, line 2"),
        ("mine", "select nothing from {{ ref('ratings') }}", "Building mine failed"),
        ("ratings", "select 1", "this name is taken"),
    ],
)
def test_a_broken_model_is_named(cli, own_models, name, text, phrase):
    (own_models / f"{name}.sql").write_text(text)
    outcome = cli("run", "--source-schema", "raw", "--models", own_models)
    assert outcome.status == 1
    assert phrase in outcome.said


def run_scripts(folder):
    for path in sorted(folder.glob("*.sql")):
        execute(path.read_text(encoding="utf-8"), "plain.duckdb")


def test_compiled_sql_gives_the_same_results_without_python(cli, tmp_path, demo):
    tables = {
        name: f"'{DEMO_DIR / name}.csv'" for name in ("funds", "loads", "categories", "category_history", "indexes")
    }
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


@pytest.mark.parametrize("dialect", ["duckdb", "spark"])
def test_compiled_sql_keeps_its_comments_and_its_order(tmp_path, dialect):
    files = {path.stem[4:]: path for path in fundsql.compile(dialect, tmp_path, risk_free="4%", select="rating")}
    assert files["rating_measures"].name < files["rating_scores"].name < files["publish_results"].name
    text = files["rating_measures"].read_text()
    assert "-- The paper's four returns" in text
    assert "Formula 23." in text
    assert "{{" not in text


def test_compile_refuses_unknown_dialects_and_folders_with_other_sql(cli, tmp_path):
    assert "Did you mean 'postgres'" in cli("compile", "--dialect", "postgresql", "-o", "plain").said
    (tmp_path / "mine.sql").write_text("select 1")
    assert "not written by fundsql compile" in cli("compile", "--dialect", "duckdb", "-o", ".").said
    assert (tmp_path / "mine.sql").exists()
