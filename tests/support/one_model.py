"""Gives rows to a single model and returns its output, with no run around it."""

import duckdb

from fundsql.contract.raw_tables import SOURCE_TABLES
from fundsql.contract.settings import resolve
from fundsql.inputs.loading import Inputs
from fundsql.models.catalog import builtin_models
from fundsql.models.graph import parents_first
from fundsql.models.inventory import Inventory
from fundsql.models.model import INPUT_PREFIX
from fundsql.models.render import render, rendered_parents
from fundsql.models.variables import variables


def output_of(name, settings=None, **given):
    """The model's rows as dicts, in the order of its grain.

    Each keyword names a model that it reads, or `input_TABLE`, and lists rows as dicts. A column that a row leaves out
    is NULL. Whatever is not given is built from empty inputs.
    """
    models, inventory = builtin_models(), Inventory()
    known = variables(resolve(settings or {}), inventory, "duckdb") | {"as_given": {t: t for t in SOURCE_TABLES}}
    sources = Inputs([], [], inventory).selects({INPUT_PREFIX + t: t for t in SOURCE_TABLES}, "duckdb", None)
    names = parents_first([name], lambda each: rendered_parents(models[each], known) if each in models else ())
    assert given.keys() <= set(names), f"{name} does not come from {given.keys() - set(names)}"
    with duckdb.connect() as database:
        for each in names:
            select = sources.get(each) or render(models[each], known, str)
            if each == name:
                rows = database.execute(f"from ({select}\n) order by {models[name].tags['grain']}")
                return [dict(zip([c[0] for c in rows.description], row, strict=True)) for row in rows.fetchall()]
            database.execute(f"create table {each} as from ({select}\n) where {each not in given}")
            for row in given.get(each, ()):
                marks = ", ".join("?" * len(row))
                database.execute(f"insert into {each} ({', '.join(row)}) values ({marks})", list(row.values()))
    raise AssertionError("The model itself comes last.")
