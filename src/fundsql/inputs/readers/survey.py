"""Judges a large table by its distinct values, so that clean text passes through and each date is parsed once."""

from __future__ import annotations

from duckdb import DuckDBPyConnection

from fundsql.contract.columns import Column
from fundsql.contract.errors import InputError
from fundsql.inputs.readers.convert import ROUNDED_ID, convert
from fundsql.inputs.readers.expressions import cleaned_text
from fundsql.inputs.readers.headers import Match
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Draft, tidy
from fundsql.inputs.readers.shared_tables import new_table_name
from fundsql.models.inventory import Inventory
from fundsql.models.quoting import identifier, literal

# Text that the general reader tidies or refuses.
_ODD_TEXT = rf'^ *(="|"|{ROUNDED_ID} *$)|[\x00\t\x1a\x{{a0}}\x{{202f}}\x{{200b}}\x{{feff}}]|^\s*[\r\n]|[\r\n]\s*$'
_MOST_MAPPED = 12
_MOST_DATES = 50_000
_FURTHER = Column("further", "text", "")


def text_expressions(trial: DuckDBPyConnection, relation: str, match: Match) -> dict[str, str] | None:
    """The cheapest expression that cleans each text column, by header. None if one needs the general reader."""
    columns = {position: match.table[name] for name, position in match.found.items()}
    columns |= dict.fromkeys(match.others if match.table.takes_further_columns else (), _FURTHER)
    expressions = {}
    for position, column in columns.items():
        if column.type != "text":
            continue
        header = match.headers[position]
        given = f"given.{identifier(header)}"
        distinct = f"select distinct {given} as value from {relation} as given"
        # A value that equals its header may be the header again, where two files were pasted together.
        changed = trial.execute(
            f"select cell, clean, is_odd from (select cell, {cleaned_text('cell', column)} as clean, "
            f"regexp_matches(cell, {literal(_ODD_TEXT)}) or cell = {literal(header)} "
            "or cell <> nfc_normalize(cell) as is_odd "
            f"from (select cast(value as varchar) as cell from ({distinct}))) "
            f"where is_odd or clean is distinct from cell order by is_odd desc, cell limit {_MOST_MAPPED + 1}"
        ).fetchall()
        if any(is_odd for *_, is_odd in changed):
            return None
        text = f"cast({given} as varchar)"
        mapped = " ".join(f"when {literal(cell)} then {literal(clean)}" for cell, clean, _ in changed)
        if len(changed) <= _MOST_MAPPED:
            expressions[header] = f"case {text} {mapped} else {text} end" if changed else text
    return expressions


def calendar_of(trial: DuckDBPyConnection, relation: str, match: Match, column: str, options: Options) -> str | None:
    """A table of each cell of a date column with its day. None if there is something for the general reader to say."""
    cell = identifier(match.headers[match.found[column]])
    distinct = trial.execute(f"select distinct {cell} from {relation} where {cell} is not null limit {_MOST_DATES}")
    cells = [value for (value,) in distinct.fetchall()]
    if len(cells) == _MOST_DATES:
        return None
    draft = Draft("", match.table.name, "", [0] * len(cells), {column: [tidy(str(value)) for value in cells]})
    try:
        reading = convert(draft, options, Inventory())
    except InputError:
        return None
    if reading.rows != len(cells):
        return None
    name, days = new_table_name(trial), reading.values.get(column, [None] * len(cells))
    trial.execute(
        f"create table {name} as select unnest([{', '.join(map(literal, [*cells, None]))}]) as cell, "
        f"unnest(cast([{', '.join(map(literal, [*days, None]))}] as date[])) as day"
    )
    return name
