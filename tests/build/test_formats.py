"""What an earlier release stored still opens, whole."""

import datetime as dt
import json
import tomllib

import duckdb
import pytest
from support.machine import ROOT
from support.warehouse import execute, unpacked

import fundsql
from fundsql.compat.former_steps import former_steps
from fundsql.contract.config import Config
from fundsql.contract.settings import flatten, resolve
from fundsql.contract.version import CONFIG_FORMAT, WAREHOUSE_FORMAT
from fundsql.models.catalog import builtin_models
from fundsql.models.graph import mentioned_from

FORMATS = ROOT / "fixtures" / "formats"
STORED = sorted(FORMATS.glob("*/*.duckdb.xz"))
# Something for each variable that a question takes.
ASKED = {
    "fund_id": "DEMO-LB1", "other_id": "DEMO-LB2", "portfolio_id": "DEMO-LB1", "category": "Large Blend",
    "fund_ids": ["DEMO-LB1"], "portfolio_ids": ["DEMO-LB1"], "ids": ["DEMO-LB1"], "index_ids": ["DEMO-MARKET"],
    "month": 2024 * 12 + 11, "months": 36, "months_back": 1, "day": dt.date(2024, 12, 31), "periods": ["1y"], "most": 3,
    "with_attribution": True, "account_id": "DEMO-ACCOUNT",
}  # fmt: skip


@pytest.fixture(params=STORED, ids=lambda path: f"{path.parent.name}/{path.name}")
def stored(request, tmp_path):
    return unpacked(request.param, tmp_path)


def test_a_warehouse_of_every_format_is_kept():
    assert {int(path.parent.name) for path in STORED} == set(range(1, WAREHOUSE_FORMAT + 1))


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
    assert "DEMO-LB11" in results.report()
    assert "rating_measures" in results.describe("ratings")


def test_every_question_can_be_asked_of_a_stored_warehouse(stored):
    store = fundsql.open(stored)._store
    views = {"fund_league": "ratings", "latest_holdings_date": "holding_weights"}
    models = builtin_models()
    # The functions came later, and are not called on such a warehouse.
    of_functions = {"rolling_history", *mentioned_from(models, [name for name in models if models[name].is_function])}
    questions = [name for name, model in models.items() if model.kind == "query" and name not in of_functions]
    with store.reading():
        answers = {name: store.ask(name, **ASKED, view=views.get(name)) for name in questions}
    for name in ("rating_tally", "rating_history", "rating_changes", "fund_league", "portfolio_league"):
        assert answers[name], name


def test_a_stored_warehouse_gives_cumulative_effects_and_what_was_left_out(stored):
    store = fundsql.open(stored)._store
    with store.reading():
        [overall] = store.records("attribution_summary", portfolio_id="DEMO-LB1", scope="overall")
        asked = {"portfolio_id": "DEMO-LB1", "day": overall["start_date"]}
        last = store.ask("cumulative_effects", **asked)[-1]
        left_out = store.ask("left_out_securities", **asked)
    figures = ("active_return", "weighting", "selection", "interaction")
    assert [last[name] for name in figures] == pytest.approx([overall[name] for name in figures])
    assert "not a stock: cash" in {row["reason"] for row in left_out}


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


def test_a_config_that_release_1_1_0_saved_reads_its_files(tmp_path):
    (tmp_path / "returns.csv").write_text("Monthly returns\n\nDatum;Alder\n31.01.2024;1,5%\n29.02.2024;0,25%\n")
    (tmp_path / "holdings.csv").write_text(
        "Alder Fund\nHoldings as of 2024-03-31\nName,ISIN,Market Value\n"
        "Birch Inc,US0000000002,600\nCedar Inc,US0000000010,400\nTotal,,1000\n"
    )
    with fundsql.run(tmp_path, config=FORMATS / "1" / "release-1.1.0.toml") as results:
        assert list(results.view("monthly_returns", id="Alder").total_return) == pytest.approx([0.015, 0.0025])
        assert list(results.view("holding_weights", id="Alder Fund").weight) == pytest.approx([0.6, 0.4])
        assert json.loads(results.run_info.settings[0])["rating.gamma"] == 3


def test_drop_leaves_nothing_of_a_stored_warehouse(stored):
    assert "main.ratings" in fundsql.drop(stored)
    assert execute("from information_schema.tables", stored) == []
    assert execute("from duckdb_schemas() where not internal and schema_name <> 'main'", stored) == []
