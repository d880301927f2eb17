"""A table that SQL can read as it stands: the expression for each of its columns."""

from __future__ import annotations

from collections.abc import Mapping

from fundsql.contract.columns import Column
from fundsql.inputs.readers.convert import missing_spellings
from fundsql.inputs.readers.headers import Match, refuse_repeated_headers, says_percent, supplied_by_options
from fundsql.inputs.readers.options import Options
from fundsql.inputs.readers.reading import Reading
from fundsql.models.inventory import Inventory
from fundsql.models.quoting import identifier, literal


def cleaned_text(cell: str, column: Column) -> str:
    text = f"trim(cast({cell} as varchar))"
    missing = ", ".join(literal(spelling) for spelling in missing_spellings(column))
    if not column.choices:
        return f"case when lower({text}) not in ({missing}) then {text} end"
    folded = f"lower({text})"
    for mark in " _-/.":
        folded = f"replace({folded}, '{mark}', '')"
    # What is no choice passes through, for the checks to report.
    known = " ".join(
        f"when {literal(word)} then {literal(choice)}" for word, choice in column.choice_by_spelling.items()
    )
    return f"case when lower({text}) not in ({missing}) then case {folded} {known} else {text} end end"


def describe_in_sql(
    name: str, layout: str, match: Match, options: Options, inventory: Inventory, texts: Mapping[str, str] | None = None
) -> Reading:
    """`texts` has a cheaper expression for each text column whose values have been looked at."""
    table = match.table
    refuse_repeated_headers(match, name)
    ignored, notes = match.ignored_notes(name)
    reading = Reading(name, table.name, layout, ignored=ignored, notes=notes)
    expressions = {column: literal(value) for column, value in supplied_by_options(table, options).items()}
    further = [p for p in match.others if match.headers[p]] if table.takes_further_columns else []
    columns = [(table[column], position) for column, position in match.found.items()]
    units = {}
    for column, position in columns + [(inventory.further_column(match.headers[p]), p) for p in further]:
        header = reading.headers[column.name] = match.headers[position]
        cell = f"given.{identifier(header)}"
        if column.type == "text":
            cell = (texts or {}).get(header) or cleaned_text(cell, column)
        elif column.sql_type == "double":
            cell = f"nullif(cast({cell} as double), cast('NaN' as double))"
        if column.type == "fraction":
            unit = options.unit_of(column.name)
            units[column.name] = "percent" if unit == "auto" and says_percent(header) else unit
        expressions[column.name] = cell
    in_percent = [column for column, unit in units.items() if unit == "percent"]
    if "weight" in in_percent and "exposure" in expressions and "market_value" not in expressions:
        in_percent.append("exposure")
    expressions |= {column: f"{expressions[column]} / 100" for column in in_percent}
    if match.stand_ins:
        codes = [expressions[column] for column in ("security_id", *match.stand_ins) if column in expressions]
        expressions["security_id"] = f"coalesce({', '.join(codes)})"
    if match.is_adjusted_close:
        expressions.setdefault("adjusted", "true")
    reading.columns_given = list(expressions)
    reading.expressions = expressions | {"from_publisher": "false"}
    reading.unit = " and ".join(sorted({unit.replace("auto", "fraction") for unit in units.values()})) or None
    reading.is_unit_stated = bool(units) and "auto" not in units.values()
    return reading
