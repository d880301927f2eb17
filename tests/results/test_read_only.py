"""The engine holds a query to reading, however it is put."""

import pandas as pd
import pytest

import fundsql

WRITES = [
    "with a as (copy monthly_returns to 'x.csv') select * from a",
    "with a as (copy monthly_returns to 'x.csv') select 1;",
    "from query('with a as (copy monthly_returns to ''x.csv'') select * from a')",
    "with a as (delete from main_store.return_months returning 1) select * from a",
    "from enable_logging(storage = 'file', storage_path = 'logs')",
    "from query('from enable_profiling(save_location = ''x.json'')')",
]


def test_nothing_is_written_from_a_file_or_from_memory(cli, demo, tmp_path):
    in_memory = fundsql.run(returns=pd.DataFrame({"date": ["2024-01-31", "2024-02-29"], "A": [0.01, 0.02]}))
    for sql in WRITES:
        assert cli("query", sql, "-w", demo).status == 2, sql
        with pytest.raises(fundsql.UsageError, match="read-only"):
            in_memory.query(sql)
    assert list(tmp_path.iterdir()) == []
    assert len(in_memory.monthly_returns) == 2


def test_a_query_may_still_read_a_file(cli, demo, tmp_path):
    (tmp_path / "mine.csv").write_text("fund_id\nDEMO-LB1\n")
    sql = "select 'é;' as mark, count(*) as n from 'mine.csv' join ratings using (fund_id); -- three windows"
    assert cli("query", sql, "-f", "csv", "-w", demo).out == "mark,n\né;,3\n"
