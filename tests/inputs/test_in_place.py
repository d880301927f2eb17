"""Inputs that are already in a DuckDB warehouse."""

import pytest
from support.warehouse import STEADY, execute

STARS = [1, 2, 2, 2, 3, 3, 3, 4, 4, 5]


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


def test_text_in_a_table_follows_the_rules_of_files(cli):
    rows = "('A', '01/06/2024', '1,5%'), ('A', '01/07/2024', '(2%)'), ('A', '2024-08-31', 'N/A'), ('B', '202409', '0%')"
    execute(f"create schema raw; create table raw.returns as from (values {rows}) as given (id, date, total_return)")
    assert cli("run", "--source-schema", "raw", "--set", "input.dates=day_first").status == 0
    shown = cli("show", "monthly_returns", "-f", "csv").out.split()[1:]
    assert shown == ["A,2024-06-30,0.015,,0.015", "A,2024-07-31,-0.02,,-0.02", "B,2024-09-30,0.0,,0.0"]
