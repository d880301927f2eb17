"""The default rating month: the latest that the risk-free series and most live funds cover."""

import pandas as pd
import pytest
from support.funds import build, monthly
from support.reference.returns import month_of

import fundsql

# The last month of the risk-free series, how many funds end in each month, and the month to rate.
CASES = {
    "a late risk-free series holds it back": ("2022-10", {"2022-12": 5}, "2022-10"),
    "early reporters do not move it, even half of them": ("2022-12", {"2022-12": 3, "2022-11": 3}, "2022-11"),
    "neither late reporters nor dead funds hold it back": (
        "2023-03",
        {"2022-12": 3, "2022-11": 2, "2021-12": 9},
        "2022-12",
    ),
    "one stray series does not set it": ("2023-12", {"2023-12": 1, "2021-12": 11}, "2021-12"),
}


def returns_ending(risk_free_ends, funds_end):
    ends = {"RF": risk_free_ends} | {f"{end} {n}": end for end, count in funds_end.items() for n in range(count)}
    return pd.concat(
        monthly({name: [0.001] * (month_of(end) - month_of("2020-12"))}, last=month_of(end))
        for name, end in ends.items()
    )


@pytest.mark.parametrize("case", CASES)
def test_default_month(case):
    *ends, expected = CASES[case]
    ratings = build({"returns": returns_ending(*ends)}, ["ratings"], risk_free="RF", select="rating")["ratings"]
    assert set(ratings.as_of.dt.strftime("%Y-%m")) == {expected}


def test_since_after_the_default_month_is_an_error():
    with pytest.raises(fundsql.InputError, match=r"2023-01.*after.*2022-12"):
        fundsql.run(returns=returns_ending("2022-12", {"2022-12": 1}), risk_free="RF", since="2023-01", select="rating")
