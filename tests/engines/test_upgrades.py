"""What an earlier release built on Postgres, or compiled, can be read and is then replaced."""

from pathlib import Path

import duckdb
import pytest
from support import parity
from support.postgres import execute, run_scripts, tables_in
from support.releases import COMMITS, Release

import fundsql
from fundsql.results.asking import Asking


def assert_a_run_replaces_it(address, demo):
    """It leaves no table of the earlier release, and the user's own view keeps working."""
    execute(address, "create view public.mine as select count(*) as n from fundsql.attribution_weights")
    before = execute(address, "select n from public.mine")
    for schema in ("fundsql", "fresh"):
        fundsql.run(demo, warehouse=address, schema=schema)
    assert tables_in(address, "fundsql") == tables_in(address, "fresh")
    assert execute(address, "select n from public.mine") == before


def assert_it_answers_as_on_duckdb(stored, release, folder):
    """Today's run would say more, so the comparison is with what the same release built on DuckDB."""
    release.cli("run", release.demo, "-w", folder / "same.duckdb")
    assert parity.answers(stored) == parity.answers(fundsql.open(folder / "same.duckdb"))


def test_the_first_releases_warehouse_is_read_and_run_into(address, tmp_path):
    release = Release("1.0.0", tmp_path)
    release.cli("run", release.demo, "-w", address)
    stored, expected = fundsql.open(address), fundsql.run(release.demo, select="rating,mpt,holdings,style,attribution")
    assert stored.run_info.format_version[0] == 1
    # It has no later views, checks or ranks of risk, and its top ten are those after look-through.
    kept = set(parity.VIEWS) & set(stored.views) - {"portfolio_summary", "data_issues"}
    assert {view: differing for view in kept if (differing := parity.differences(stored, expected, view))} == {}
    assert list(stored.portfolio_summary.top_10_weight) == pytest.approx(
        list(expected.portfolio_summary.look_through_top_10_weight)
    )
    assert_it_answers_as_on_duckdb(stored, release, tmp_path)
    assert_a_run_replaces_it(address, release.demo)


def test_the_second_releases_warehouse_is_read_and_run_into(address, tmp_path, monkeypatch):
    release = Release("1.1.0", tmp_path)
    release.cli("run", release.demo, "-w", address)
    stored, expected = fundsql.open(address), fundsql.run(release.demo)
    assert stored.run_info.format_version[0] == 2
    views = set(stored.views) - {"run_info", "data_issues"}
    assert {view: rows for view in views if (rows := parity.differences(stored, expected, view))} == {}
    # That release kept fewer of its steps on Postgres, so the others are hidden on DuckDB too.
    assert "Not known: the release that built" in stored.explain("DEMO-CLIENT")
    kept_steps = stored._store.last_run.manifest.stored
    with monkeypatch.context() as patched:
        patched.setattr(Asking, "_is_stored", lambda asking, name: asking._is_published(name) or name in kept_steps)
        assert_it_answers_as_on_duckdb(stored, release, tmp_path)
    assert_a_run_replaces_it(address, release.demo)


def compiled_before_and_after(version, dialect, cli, tmp_path):
    """Folders of scripts: the release's and today's for one schema, and today's for the schema `fresh`."""
    flags = ("compile", "--dialect", dialect, "--risk-free", "4%")
    Release(version, tmp_path).cli(*flags, "--schema", "fundsql", "-o", "before")
    assert cli(*flags, "--schema", "fundsql", "-o", "after").status == 0
    assert cli(*flags, "--schema", "fresh", "-o", "fresh").status == 0
    return "before", "after", "fresh"


@pytest.mark.parametrize("version", COMMITS)
def test_compiled_sql_replaces_all_that_an_earlier_release_left_on_postgres(version, cli, address, tmp_path):
    for folder in compiled_before_and_after(version, "postgres", cli, tmp_path):
        run_scripts(address, folder)
    assert tables_in(address, "fundsql") == tables_in(address, "fresh")


@pytest.mark.parametrize("version", COMMITS)
def test_compiled_sql_replaces_all_that_an_earlier_release_left_on_duckdb(version, cli, tmp_path):
    with duckdb.connect() as database:
        for folder in compiled_before_and_after(version, "duckdb", cli, tmp_path):
            for script in sorted(Path(folder).iterdir()):
                database.execute(script.read_text(encoding="utf-8"))
        listing = "select table_name, table_type from information_schema.tables where table_schema in ? order by all"
        upgraded, fresh = (
            database.execute(listing, [[schema, f"{schema}_store"]]).fetchall() for schema in ("fundsql", "fresh")
        )
    assert ("ratings", "VIEW") in upgraded
    assert upgraded == fresh
