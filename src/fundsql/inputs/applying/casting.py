"""Types the fields of a relation inside DuckDB. Python parses only the distinct cells that a cast refuses."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from fundsql.contract.dates import is_date
from fundsql.inputs.applying.cells import CellError, Field
from fundsql.inputs.applying.conventions import Place, settle_order
from fundsql.inputs.opening.grid import CELL_END, Scratch
from fundsql.models.quoting import literal

# With this many bad cells it is the recipe that is wrong, and the search for more ends.
TOO_MANY_ERRORS = 1000


@dataclass
class Typed:
    # To select from. Its table is `t`, with `row` and whatever else was kept.
    source: str
    # SQL for each field's value.
    values: list[str] = field(default_factory=list)
    # For each field with bad cells: SQL for the cell, and what is wrong with each.
    faults: list[tuple[Field, str, dict[str, str]]] = field(default_factory=list)

    @property
    def is_sound(self) -> str:
        return " and ".join(
            [f"not coalesce({cell} in {texts(list(bad))}, false)" for _, cell, bad in self.faults] or ["true"]
        )


def texts(values: list[str]) -> str:
    return f"(select {unnested(values)})"


def unnested(values: list[str]) -> str:
    """One literal for all, which DuckDB parses far quicker than a list of them."""
    joined = CELL_END.join(value.replace(CELL_END, "\x1c") for value in values).encode(errors="replace").decode()
    text = literal(joined).replace("\0", "' || chr(0) || '")
    return f"unnest(list_transform(string_split({text}, chr(31)), lambda v: replace(v, chr(28), chr(31))))"


def type_fields(
    scratch: Scratch, relation: str, fields: list[Field], kept: str, place: Place, *, is_stored: bool, is_small: bool
) -> Typed:
    """Unless it `is_stored`, the relation is read again each time: that suits one whose columns are typed already."""
    casts, columns, refusals = [], [], []
    for number, own in enumerate(fields):
        value, cell = f"v{number}", f"k{number}"
        if own.column.type == "text":
            casts.append(f"{own.text} as {cell}")
            columns.append(cell)
            refusals.append((number, own.suspects(cell)))
        elif own.is_typed:
            casts.append(f"{own.cast()} as {value}")
            columns.append(value)
        else:
            casts += [f"{own.cast()} as {value}", f"{own.text} as {cell}"]
            is_refused = f"{value} is null" + (f" or {own.doubts(value)}" if own.column.sql_type == "double" else "")
            columns += [
                f"case when {is_refused} then null else {value} end as {value}",
                f"case when {is_refused} then nullif({cell}, '') end as {cell}",
            ]
            refusals.append((number, "true"))
    select = f"select {', '.join([kept, *columns])} from (select {', '.join([kept, *casts])} from {relation})"
    table = scratch.store(select) if is_stored else f"({select})"
    # The limit keeps DuckDB from testing every row before it has found the distinct ones.
    query = " union all ".join(
        f"select {n}, k{n} from (select distinct k{n} from {table} where k{n} is not null limit {2**40}) where {test}"
        for n, test in refusals
    )
    if is_small and refusals:
        # One plain query is quicker to plan, and Python can afford to look at every distinct cell.
        numbers = [number for number, _ in refusals]
        cells = f"select unnest({numbers}) as n, unnest([{', '.join(f'k{n}' for n in numbers)}]) as k from {table}"
        query = f"select distinct n, k from ({cells}) where k is not null"
    refused: dict[int, list[str]] = defaultdict(list)
    meant: dict[int, dict[str, str]] = defaultdict(dict)
    faults: dict[int, dict[str, str]] = defaultdict(dict)
    for number, cell in _streamed(scratch, query):
        if fields[number].column.type != "date":
            _parse(fields[number], cell, meant[number], faults[number])
        elif len(refused[number]) < 10 * TOO_MANY_ERRORS or is_date(cell, fields[number].recipe.dates):
            refused[number].append(cell)
        else:
            _parse(fields[number], cell, meant[number], faults[number])
        if len(faults[number]) >= TOO_MANY_ERRORS:
            break
    typed = Typed(f"{table} as t")
    for number, own in enumerate(fields):
        if own.column.type == "date":
            settle_order(own, sorted(refused[number]), place)
            for cell in refused[number]:
                _parse(own, cell, meant[number], faults[number])
        _add_value(typed, number, own, meant[number])
        typed.faults += [(own, f"t.k{number}", faults[number])] if faults[number] else []
    return typed


def _streamed(scratch: Scratch, query: str) -> Iterator[tuple[int, str]]:
    result = scratch.sql.execute(query) if query else None
    while result and (rows := result.fetchmany(10_000)):
        yield from rows


def _parse(own: Field, cell: str, meant: dict[str, str], faults: dict[str, str]) -> None:
    try:
        value = own.parse(cell)
    except CellError as problem:
        faults[cell] = str(problem)
        return
    if (own.column.type == "text" and value != cell) or (own.column.type != "text" and value is not None):
        meant[cell] = "" if value is None else str(value)


def _add_value(typed: Typed, number: int, own: Field, meant: dict[str, str]) -> None:
    is_text, lookup = own.column.type == "text", f"m{number}"
    value = f"t.k{number}" if is_text else f"t.v{number}"
    if is_text and len(meant) <= 12:
        cases = "".join(f" when {literal(cell)} then {literal(text or None)}" for cell, text in meant.items())
        value = f"case {value}{cases} else {value} end" if meant else value
    elif meant:
        typed.source += (
            f" left join (select cell, cast(nullif(value, '') as {own.column.sql_type}) as value from "
            f"(select {unnested(list(meant))} as cell, {unnested(list(meant.values()))} as value)) as {lookup} "
            f"on t.k{number} = {lookup}.cell"
        )
        value = f"case when {lookup}.cell is null then {value} else {lookup}.value end"
    typed.values.append(value)
