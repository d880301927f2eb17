"""A flag of run, check and compile is declared once, with its setting."""

import click
import pytest

from fundsql.cli.flags import with_build_flags
from fundsql.contract.parsers import text
from fundsql.contract.settings import SETTINGS, Flag, Setting


@pytest.mark.parametrize("name", ["run", "check", "compile"])
def test_a_setting_with_a_flag_reaches_each_command(monkeypatch, name):
    monkeypatch.setitem(SETTINGS, "rating.new_one", Setting("rating.new_one", None, text, "A trial", Flag("X")))
    received = {}

    def command(**keywords):
        received.update(keywords)

    command.__name__ = name
    app = click.command()(with_build_flags(command))
    app(["--new-one", "given", "--as-of", "2024-12", "--set", "rating.gamma=3"], standalone_mode=False)
    assert received["settings"] == {"rating.new_one": "given", "rating.gamma": "3"}
    assert received["as_of"] == "2024-12"
