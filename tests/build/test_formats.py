"""What an earlier release stored still opens, whole."""

import lzma
import tomllib

import duckdb
import pytest
from support.machine import ROOT
from support.warehouse import execute

import fundsql
from fundsql.compat.former_steps import former_steps
from fundsql.contract.config import Config
from fundsql.contract.settings import flatten, resolve
from fundsql.contract.version import CONFIG_FORMAT, WAREHOUSE_FORMAT
from fundsql.models.catalog import builtin_models
from fundsql.models.plan import stored_parents
from fundsql.results.store import _stored_tables

FORMATS = ROOT / "fixtures" / "formats"


@pytest.fixture(params=range(1, WAREHOUSE_FORMAT + 1))
def stored(request, tmp_path):
    path = tmp_path / "stored.duckdb"
    path.write_bytes(lzma.decompress((FORMATS / str(request.param) / "funds.duckdb.xz").read_bytes()))
    return path


def contents(path):
    """Each view's typed columns and its number of rows, as a plain client sees them."""
    with duckdb.connect(path, read_only=True) as client:
        views = client.execute("select view_name from duckdb_views() where schema_name = 'main' and not internal")
        return {
            view: ([row[:2] for row in client.execute(f"describe {view}").fetchall()], len(client.table(view)))
            for (view,) in views.fetchall()
        }


def test_a_stored_warehouse_is_read_explained_and_reported(stored):
    results = fundsql.open(stored)
    assert {view: len(results[view]) for view in results.views} == {
        v: rows for v, (_, rows) in contents(stored).items()
    }
    assert "DEMO-LB11" in results.explain("DEMO-LB11", "DEMO-LB1", estimate=True)
    assert "Effects by group" in results.report("DEMO-LB1")
    assert "rating" in results.summary()


def test_a_stored_warehouse_has_every_table_that_a_question_reads(stored):
    models, store = builtin_models(), fundsql.open(stored)._store
    read = {name for model in models.values() if model.kind == "query" for name in stored_parents(models, model)}
    # A question on a later view is asked only of a warehouse that publishes it.
    read = {name for name in read if name not in models or not models[name].is_result or store.publishes(name)}
    # These are read only after a run with --currency, which came with them.
    read -= {"converted_months", "missing_rates"}
    # And this only where it is there.
    read -= {"fund_tickers"}
    with store.reading() as engine:
        tables, steps = _stored_tables(engine, store.last_run, read)
        for name, table in tables.items():
            columns = engine.fetch_steps(steps | {"asked": f"select * from {table}"}, "from asked limit 0").columns
            assert set(models[name].listed("grain") if name in models else ()) <= set(columns), name


def test_a_run_into_a_stored_warehouse_keeps_every_view_and_column_in_place(stored, tmp_path):
    before = contents(stored)
    (tmp_path / "returns.csv").write_text("date,A\n2024-01-31,0.01\n2024-02-29,0.02\n")
    assert len(fundsql.run(tmp_path / "returns.csv", warehouse=stored).monthly_returns) == 2
    after = contents(stored)
    assert [view for view, (columns, _) in before.items() if after[view][0][: len(columns)] != columns] == []
    private = execute("select table_name from information_schema.tables where table_schema = 'main_store'", stored)
    assert {name for (name,) in private} & set(former_steps()) == set()


@pytest.mark.parametrize("version", range(1, CONFIG_FORMAT + 1))
def test_a_stored_config_keeps_every_value(version):
    path = FORMATS / str(version) / "fundsql.toml"
    config, written = Config(), tomllib.loads(path.read_text())
    config.include(path)
    del written["format_version"]
    assert config.sources == written.pop("sources")
    assert config.files == {pattern: [keys] for pattern, keys in written.pop("files").items()}
    settings = resolve(config.settings)
    assert {key: settings[key] for key in flatten(written)} == flatten(written)


def test_drop_leaves_nothing_of_a_stored_warehouse(stored):
    assert "main.ratings" in fundsql.drop(stored)
    assert execute("from information_schema.tables", stored) == []
    assert execute("from duckdb_schemas() where not internal and schema_name <> 'main'", stored) == []
