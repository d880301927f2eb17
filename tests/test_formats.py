"""What an earlier release stored still opens, whole."""

import lzma
import tomllib

import duckdb
import pytest
from conftest import ROOT

import fundsql
from fundsql.contract.config import Config
from fundsql.contract.settings import flatten, resolve
from fundsql.contract.version import WAREHOUSE_FORMAT

pytestmark = pytest.mark.parametrize(
    "folder", [ROOT / "fixtures" / "formats" / str(n + 1) for n in range(WAREHOUSE_FORMAT)], ids=lambda path: path.name
)


@pytest.fixture
def stored(folder, tmp_path):
    path = tmp_path / "stored.duckdb"
    path.write_bytes(lzma.decompress((folder / "funds.duckdb.xz").read_bytes()))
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


def test_a_run_into_a_stored_warehouse_keeps_every_view_and_column_in_place(stored, tmp_path):
    before = contents(stored)
    (tmp_path / "returns.csv").write_text("date,A\n2024-01-31,0.01\n2024-02-29,0.02\n")
    assert len(fundsql.run(tmp_path / "returns.csv", warehouse=stored).monthly_returns) == 2
    after = contents(stored)
    assert [view for view, (columns, _) in before.items() if after[view][0][: len(columns)] != columns] == []


def test_a_stored_config_keeps_every_value(folder):
    config, written = Config(), tomllib.loads((folder / "fundsql.toml").read_text())
    config.include(folder / "fundsql.toml")
    del written["format_version"]
    assert config.sources == written.pop("sources")
    assert config.files == written.pop("files")
    settings = resolve(config.settings)
    assert {key: settings[key] for key in flatten(written)} == flatten(written)
