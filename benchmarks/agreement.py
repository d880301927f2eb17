"""Checks that a rival's files hold the same numbers as our views of the same names.

Arguments: the warehouse, the rival's folder, and `whole` if its files must have every row and column of their views.
"""

from __future__ import annotations

import sys
from pathlib import Path

import duckdb

from fundsql.models.catalog import builtin_models
from fundsql.models.quoting import literal

TOLERANCE = 1e-7
# The rival does not treat funds equal to ten decimals as tied, so a few in millions may rank a place apart.
RANKS_APART = 1e-5


def check(warehouse: Path, rival: Path, *, is_whole: bool = False) -> int:
    """The number of rows compared. It stops the benchmark if any differ."""
    compared = 0
    with duckdb.connect(warehouse, read_only=True) as connection:
        connection.execute("set enable_progress_bar = false")
        for path in sorted(rival.iterdir()):
            model, theirs = builtin_models()[path.stem], literal(str(path))
            columns = [column[0] for column in connection.execute(f"describe from {theirs}").fetchall()]
            keys = [name for name in model.listed("grain") if name in columns]
            types = {column.name: column.type for column in model.columns if column.name in set(columns) - set(keys)}
            differing = [
                f"count(*) filter (where abs(ours.{name} - theirs.{name}) > {TOLERANCE} * (1 + abs(ours.{name})) "
                f"or (ours.{name} is null) <> (theirs.{name} is null))"
                if type_ != "text"
                else f"count(*) filter (where ours.{name} is distinct from theirs.{name})"
                for name, type_ in types.items()
            ]
            rows, *counts = connection.execute(
                f"select count(*), {', '.join(differing)} "
                f"from {theirs} as theirs left join {path.stem} as ours using ({', '.join(keys)})"
            ).fetchall()[0]
            for (name, type_), count in zip(types.items(), counts, strict=True):
                if not rows or count > (RANKS_APART * rows if type_ == "integer" else 0):
                    raise SystemExit(f"{path.stem}.{name}: {count:,} of {rows:,} rows differ from the rival's.")
            if is_whole:
                [(our_rows,)] = connection.execute(f"select count(*) from {path.stem}").fetchall()
                if (lacking := {column.name for column in model.columns} - set(columns)) or rows != our_rows:
                    raise SystemExit(f"{path.stem}: the rival has {rows:,} of {our_rows:,} rows, and lacks {lacking}.")
            compared += rows
    return compared


if __name__ == "__main__":
    check(Path(sys.argv[1]), Path(sys.argv[2]), is_whole="whole" in sys.argv[3:])
