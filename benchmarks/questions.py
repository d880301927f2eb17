"""Times questions on the market: period_statistics in a connected client, beside scripts that start from the files.

Every library is imported before the clock starts, apart from those of fundsql's one run, which is a whole process.
"""

from __future__ import annotations

import argparse
import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import duckdb
import pandas as pd
from rivals import period_pandas, period_polars
from run import DATA, RATED, Workload, emptied, inputs, python


class Question(NamedTuple):
    first: str
    last: str
    against: str | None = None
    only: str | None = None


THREE_YEARS = Question("2022-01-01", "2024-12-31")
TEN = (
    THREE_YEARS,
    Question("2020-01-01", "2020-12-31"),
    Question("2007-11-01", "2009-02-28"),
    Question("2020-01-01", "2024-12-31", "IX000007"),
    Question("2022-01-01", "2022-12-31", "IX000021"),
    Question("2022-01-01", "2024-12-31", only="F000123"),
    Question("2015-01-01", "2024-12-31", only="F000123"),
    Question("2018-04-01", "2024-12-31", "IX000003", "F000457"),
    Question("2008-01-01", "2012-12-31", only="F000789"),
    Question("2023-07-01", "2024-06-30", "IX000040", "F000457"),
)
Answering = Callable[..., Any]


def ask(client: duckdb.DuckDBPyConnection, first: str, last: str, against: str | None, only: str | None) -> Any:
    index = f", '{against}'" if against else ""
    condition = f"where id = '{only}'" if only else ""
    return client.execute(f"select * from period_statistics('{first}', '{last}'{index}) {condition}").df()


def seconds(answer: Answering, questions: Sequence[Question], repeats: int) -> float:
    def once() -> float:
        started = time.perf_counter()
        for question in questions:
            answer(*question)
        return time.perf_counter() - started

    return statistics.median(once() for _ in range(repeats))


def require_agreement(ours: Answering, rival: Answering) -> None:
    for question in TEN:
        theirs = rival(*question).set_index("id").sort_index()
        own = ours(*question).dropna(subset="category_rank").set_index("id").sort_index()[theirs.columns]
        theirs = theirs.replace([float("inf"), -float("inf")], float("nan"))
        pd.testing.assert_frame_equal(own, theirs, check_dtype=False, check_index_type=False, rtol=1e-7, atol=1e-9)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=5)
    parser.add_argument("--scale", type=float, default=1, help="Of the number of funds.")
    arguments = parser.parse_args()
    DATA.mkdir(exist_ok=True)
    folder = inputs(Workload(("market",), (), ()), arguments.scale)
    command = ("-m", "fundsql", "run", folder, *RATED, "--select", "performance")
    building = statistics.median(python(*command, cwd=emptied(DATA / "ours")).seconds for _ in range(arguments.repeats))
    with duckdb.connect(DATA / "ours" / "funds.duckdb", read_only=True) as client:
        answering = [
            partial(ask, client),
            *(partial(each.statistics, folder) for each in (period_pandas, period_polars)),
        ]
        for rival in answering[1:]:
            require_agreement(answering[0], rival)
        print("| Question | fundsql | pandas | Polars |\n|---|--:|--:|--:|")
        for label, questions, extra in (
            ("Three years, one fund", [THREE_YEARS._replace(only="F000123")], 0),
            ("Three years, every fund", [THREE_YEARS], 0),
            ("Ten questions", TEN, 0),
            ("One run and ten questions", TEN, building),
        ):
            ours, *others = (seconds(answer, questions, arguments.repeats) for answer in answering)
            print(f"| {label} | {' | '.join(f'{each:.2f} s' for each in (ours + extra, *others))} |", flush=True)


if __name__ == "__main__":
    main()
