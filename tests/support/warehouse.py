"""A DuckDB file as another client sees it, and ten steady funds to put in it."""

import lzma

import duckdb

STEADY = """
    select 'F' || fund as id, last_day(date '2021-01-01' + to_months(month)) as date, fund / 1000 as total_return
    from range(1, 11) as funds (fund), range(36) as months (month)
"""


def execute(sql, warehouse="funds.duckdb"):
    with duckdb.connect(warehouse) as connection:
        return connection.execute(sql).fetchall()


def unpacked(archive, folder):
    """A stored warehouse, as a file that may be changed."""
    path = folder / "stored.duckdb"
    path.write_bytes(lzma.decompress(archive.read_bytes()))
    return path
