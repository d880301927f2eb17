"""Users' own models, beside ours."""

import pytest
from support.warehouse import STEADY, execute

from fundsql import InputError
from fundsql.models.catalog import load_models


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


HEADED = "-- À la carte. \n-- show: a, \n--     b\n\nselect\n    1 as a,  -- integer: One\n    2 as b\n"


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n")])
def test_a_model_is_read_as_editors_save_it(tmp_path, encoding, newline):
    (tmp_path / "mine.sql").write_text(HEADED, encoding=encoding, newline=newline)
    model = load_models(tmp_path)["mine"]
    assert (model.description, model.listed("show"), model.columns[0].meaning) == ("À la carte.", ["a", "b"], "One")


def test_a_models_code_page_is_not_guessed(tmp_path):
    (tmp_path / "mine.sql").write_text(HEADED, encoding="cp1252")
    with pytest.raises(InputError, match=r"mine\.sql is not UTF-8"):
        load_models(tmp_path)


@pytest.mark.parametrize("others", ["", ", 'F1' as fund_id"])
def test_a_users_view_with_numbers_as_ids_is_shown_with_its_warnings(cli, own_models, tmp_path, others):
    (own_models / "numbered.sql").write_text(f"select 1001 as id{others}\n")
    months = "".join(f"2024-{month:02}-28,{-0.9999 if month == 6 else month / 1000},0.01\n" for month in range(1, 13))
    (tmp_path / "returns.csv").write_text(f"date,1001,F1\n{months}")
    assert cli("run", tmp_path / "returns.csv", "--models", own_models).status == 0
    outcome = cli("show", "numbered")
    assert outcome.status == 0
    assert "code for a missing figure" in outcome.said
