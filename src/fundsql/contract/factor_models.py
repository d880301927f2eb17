"""The factor_models table, and a model as it is typed: FF3=Mkt-RF,SMB,HML."""

from __future__ import annotations

import csv
import unicodedata
from collections.abc import Mapping
from typing import Any, NamedTuple

from fundsql.contract.columns import Column, Table, choice_column

FACTOR_MODELS = Table(
    "factor_models",
    "The factors of each regression model, and the indexes of each model for style analysis.",
    (
        Column("model", "text", "The name of the model", True, "model_id model_name"),
        Column("factor_id", "text", "The id of the factor or index: a series of returns or prices", True, "factor"),
        choice_column(
            "method", "How the model is fitted. Default: regression", False, "", regression="", style="style_analysis"
        ),
        choice_column(
            "basis",
            "Whether the factor is an excess (or long-short) return or a total return. "
            "Required if fundsql cannot tell from the series",
            False,
            "",
            excess="excess_return long_short",
            total="total_return",
        ),
    ),
)

# The most series that a model of each method may have.
MOST_TERMS = {"regression": 12, "style": 40}
# The setting that gives the models of each method.
MODEL_SETTINGS = {"regression": "factors", "style": "style_indexes"}

_FORM = "write it as NAME=ID,ID, such as FF3=Mkt-RF,SMB,HML"


class Term(NamedTuple):
    model: str
    factor_id: str
    basis: str | None


def terms_of(typed: str) -> list[Term]:
    """An id that contains a comma must be in double quotes."""
    model, _, listed = (piece.strip() for piece in unicodedata.normalize("NFC", typed).partition("="))
    if not model or not listed or not listed.replace("\xa0", " ").isprintable():
        raise ValueError(f"a model needs a name and its series, on one line; {_FORM}")
    terms = [_term(model, item.strip()) for item in next(csv.reader([listed], skipinitialspace=True))]
    ids = [term.factor_id for term in terms]
    if "" in ids:
        raise ValueError(f"{model} has a comma with no id beside it; {_FORM}")
    if repeated := [id_ for id_ in ids if ids.count(id_) > 1]:
        raise ValueError(f"{model} names {repeated[0]} twice; name each series once")
    return terms


def _term(model: str, item: str) -> Term:
    """An id may hold colons itself, so only the two bases count as a suffix."""
    id_, colon, suffix = (piece.strip() for piece in item.rpartition(":"))
    if colon and suffix.lower() in FACTOR_MODELS["basis"].choices:
        return Term(model, id_, suffix.lower())
    return Term(model, item, None)


def typed_models(value: Any) -> list[str]:
    """One model as text, a list of them, or a mapping of each name to its series: as text, or as a list of ids."""
    if isinstance(value, Mapping):
        value = [f"{name}={_as_typed(series)}" for name, series in value.items()]
    items = list(value) if isinstance(value, list | tuple) else [value]
    if not all(isinstance(item, str) and "\0" not in item for item in items):
        raise ValueError(f"{_FORM}, in quotes. A table of returns is given as returns")
    models = list(dict.fromkeys(item.strip() for item in items if item))
    names = [terms_of(model)[0].model for model in models]
    if repeated := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"{repeated[0]} is given twice; list all its series in one")
    return models


def _as_typed(series: Any) -> str:
    if isinstance(series, Mapping):
        series = [f"{id_}:{basis}" if basis else id_ for id_, basis in series.items()]
    if not isinstance(series, list | tuple):
        return str(series)
    return ",".join('"' + str(id_).replace('"', '""') + '"' for id_ in series)
