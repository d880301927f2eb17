"""Which column, if any, names the series of each row of a table with dates down."""

from __future__ import annotations

from itertools import groupby

from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import present
from fundsql.inputs.proposing.body import is_word
from fundsql.inputs.proposing.columns import MOST_JUDGED, Columns
from fundsql.inputs.proposing.headers import Match
from fundsql.parsing import words
from fundsql.parsing.cells import Cell, text_of
from fundsql.parsing.numbers import is_number


def id_column(columns: Columns, match: Match, figure: str) -> int | None:
    recipe = columns.body.recipe
    if "id" in columns.given or recipe.layout in ("one_series", "dates_down") or "id" in recipe.sections:
        return columns.given.get("id")
    if not recipe.id and (named := _headed_as_id(columns, match)) is not None:
        return named
    if columns.do_dates_repeat:
        return _telling_rows_apart(columns, match, figure)
    return None if recipe.id else _in_long_runs(columns)


def are_ids(cells: list[Cell], *, do_dates_repeat: bool) -> bool:
    """In "Date, Fund, Index" the column Fund holds figures, not ids."""
    ids = list(map(text_of, present(cells)))
    may_be_codes = do_dates_repeat or len(set(ids)) == 1 or not all(map(is_number, ids))
    return bool(ids) and not any(is_number(text) and not (text.isalnum() and may_be_codes) for text in ids)


def _headed_as_id(columns: Columns, match: Match) -> int | None:
    body = columns.body
    worded = (p for p in columns.free[:MOST_JUDGED] if words.meaning(body.labels[p], "series")[0] == "id")
    named = match.found.get("id", next((p for p in worded if len(set(body.column(p))) > 1), None))
    is_id = named is not None and are_ids(body.column(named, 50), do_dates_repeat=columns.do_dates_repeat)
    return named if is_id else None


def _in_long_runs(columns: Columns) -> int | None:
    """Series may share few dates or, in the rows seen of a large file, none. Each name still holds for one long run."""
    days = columns.dates
    if len(set(days)) == len(days) and columns.body.grid.is_whole:
        return None
    names = {position: own for position, own in columns.full.items() if _are_names(own)}
    return next((p for p, own in names.items() if 1 < len(list(groupby(own))) == len(set(own)) < len(days) / 5), None)


def _are_names(cells: list[Cell]) -> bool:
    """Words, with perhaps some codes of digits alone among them."""
    given = set(present(cells))
    return any(map(is_word, given)) and all(is_word(cell) or text_of(cell).isdecimal() for cell in given)


def _telling_rows_apart(columns: Columns, match: Match, figure: str) -> int:
    body, keys = columns.body, columns.keys
    is_alone = len(keys) == 1 and (len(columns.dates) > 11 or figure in match.found)
    if keys and (is_alone or body.holds_only_words(keys[0])) and not body.recipe.id:
        return keys[0]
    pairs = [(body.name(key), body.name(p)) for key in keys[:2] for p in columns.numeric[:4] if p != key]
    remedy = advise(*({"columns": {"id": key, figure: own}} for key, own in pairs)) if pairs else ""
    raise InputError(
        f"{body.grid.name}: its dates repeat, so it is a long table, but it is not clear which columns have the id "
        "and the "
        f"values. {'Remove id. ' if body.recipe.id else ''}Name them under columns in its recipe. {remedy}".strip()
    )
