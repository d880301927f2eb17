"""A user's model that was written for release 1.0.0 still finds the steps and macros that it names."""

import shutil
import subprocess
import tomllib

import pytest
from support import parity
from support.machine import ROOT

import fundsql

STEPS = tomllib.loads((ROOT / "fixtures" / "released" / "steps.toml").read_text(encoding="utf-8"))
MACRO_USES = {
    "growth": ("select {{ growth('ln(2)', 0) }} + {{ growth('ln(2)', 1) }}", 2),
    "style_box": ("select {{ style_box(150, literal('Value')) }}", "Mid Value"),
    "owned": ("select {{ owned('pe') }} from (select null::double as pe, 20 as forward_pe)", 0.05),
    "regression": (
        "select alpha + beta + r_squared from (select {{ regression('m') }} from (select 3 as fund_mean, "
        "1 as index_mean, 32 as fund_variation, 4 as index_variation, 8 as covariation) as m)",
        12 * (3 - 2) + 2 + 0.5,
    ),
}


@pytest.fixture(scope="module")
def released_demo(tmp_path_factory):
    archive = tmp_path_factory.mktemp("release") / "demo.zip"
    if subprocess.run(["git", "archive", "-o", archive, "32f6e6e:fixtures/demo"], cwd=ROOT, check=False).returncode:
        pytest.skip("This copy lacks the history.")
    shutil.unpack_archive(archive, archive.with_suffix(""))
    return archive.with_suffix("")


@pytest.fixture(scope="module")
def results(tmp_path_factory, released_demo):
    folder = tmp_path_factory.mktemp("models")
    for name, step in STEPS.items():
        columns = ", ".join(f'"{column}"' for column in step["columns"].split())
        (folder / f"old_{name}.sql").write_text(f"select count(*) from (select {columns} from {{{{ ref('{name}') }}}})")
    for name, (text, _) in MACRO_USES.items():
        (folder / f"use_{name}.sql").write_text(text)
    # Names that were free in 1.0.0, or are free now.
    (folder / "regressions.sql").write_text("select 7 as mine")
    (folder / "credit_quality.sql").write_text("select 8 as mine")
    (folder / "reads_mine.sql").write_text("select mine from {{ ref('regressions') }}")
    return fundsql.run(released_demo, models=folder)


def only_value(results, view):
    return results.query(f"from {view}").iloc[0, 0]


def test_every_step_of_the_first_release_gives_its_columns_and_rows(results):
    # The notes are about the models that share a name with ours.
    expected = {name: step["rows"] for name, step in STEPS.items()} | {"reader_notes": 2}
    found = {name: only_value(results, f"old_{name}") for name in STEPS}
    # Lists of spellings may grow.
    assert all(found.pop(name) >= expected.pop(name) for name in ("country_aliases", "country_spellings"))
    # These had rows that meant nothing, for windows that lack a month. Every whole window still has one.
    assert all(expected["fund_moments"] <= found.pop(n) <= expected.pop(n) for n in ("drawdowns", "candidate_products"))
    assert found == expected


@pytest.mark.parametrize("name", MACRO_USES)
def test_a_retired_macro_still_works(results, name):
    assert only_value(results, f"use_{name}") == pytest.approx(MACRO_USES[name][1])


def test_a_users_model_keeps_a_name_that_a_step_has_taken_since(results):
    assert only_value(results, "regressions") == only_value(results, "reads_mine") == 7
    assert "regressions" in results.view("data_issues", where="code = 'model_name_shared'").message.max()


@pytest.mark.parametrize("view", ["ratings", "mpt_statistics", "best_fit_statistics", "risk_statistics"])
def test_the_demos_released_funds_keep_their_figures(results, demo, view):
    released = parity.rows_of(results, view)
    funds = {row["fund_id"] for row in released}
    today = [row for row in parity.rows_of(fundsql.open(demo), view) if row["fund_id"] in funds]
    assert parity.differing(released, today) == []


def test_a_users_model_keeps_a_name_that_a_view_has_taken_since(results):
    assert only_value(results, "credit_quality") == 8
    assert "Bond style" in results.report("DEMO-CB1")
