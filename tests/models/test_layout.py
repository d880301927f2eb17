"""Where a model's file lies, and how it reads."""

import re

import pytest
from support.machine import ROOT

from fundsql.contract.families import ALL_FAMILIES
from fundsql.models.catalog import builtin_models

MODELS = builtin_models()
FILES = [*sorted((ROOT / "sql").rglob("*.sql")), *sorted((ROOT / "macros").glob("*.sql"))]


def lines_with(pattern):
    return [
        f"{path.relative_to(ROOT)}:{number}"
        for path in FILES
        for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
        if re.search(pattern, line)
    ]


@pytest.mark.parametrize("family", sorted({model.family for model in MODELS.values()} - {"answers"}))
def test_a_family_keeps_results_steps_and_checks_apart(family):
    folder = ROOT / "sql" / ALL_FAMILIES[family].layer / family
    assert {path.relative_to(folder).as_posix() for path in folder.rglob("*.sql")} == {
        f"{'' if model.is_public else 'checks/' if model.is_check else 'steps/'}{model.name}.sql"
        for model in MODELS.values()
        if model.family == family
    }


def test_no_two_models_share_a_name():
    assert len(list((ROOT / "sql").rglob("*.sql"))) == len(MODELS)


def test_no_line_is_over_100_characters_but_for_a_columns_description():
    assert lines_with(r"^(?!.*\w,?  -- \w+: ).{101}|.{161}") == []


def test_jinja_assembles_no_formula():
    """Names may be joined, as in `measure ~ '_rank'`, but not pieces of an expression."""
    piece = r"""['"][^'"]*[-+*/()=<>][^'"]*['"]"""
    assert lines_with(rf"\| *format\b|~ *{piece}|(?<![\w'\"]){piece} *~") == []
