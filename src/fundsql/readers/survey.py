"""Looks at the distinct values of a large table's text columns, so that clean ones can pass through untouched."""

from __future__ import annotations

from duckdb import DuckDBPyConnection

from fundsql.columns import Column
from fundsql.quoting import identifier, literal
from fundsql.readers.convert import ROUNDED_ID
from fundsql.readers.expressions import cleaned_text
from fundsql.readers.headers import Match

# Text that the general reader tidies or refuses.
_ODD_TEXT = rf'^ *(="|"|{ROUNDED_ID} *$)|[\x00\t\x1a\x{{a0}}\x{{202f}}\x{{200b}}\x{{feff}}]|^\s*[\r\n]|[\r\n]\s*$'
_MOST_MAPPED = 12
_FURTHER = Column("further", "text", "")


def text_expressions(scratch: DuckDBPyConnection, relation: str, match: Match) -> dict[str, str] | None:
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
        changed = scratch.execute(
            f"select cell, clean, is_odd from (select cell, {cleaned_text('cell', column)} as clean, "
            f"regexp_matches(cell, {literal(_ODD_TEXT)}) or cell = {literal(header)} as is_odd "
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
