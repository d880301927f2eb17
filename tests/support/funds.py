"""What the tests of returns, ratings and MPT share: input builders, cached builds, and a row-by-row comparison."""

import math
from dataclasses import dataclass, field
from functools import cache

import pandas as pd

import fundsql
from support.reference.funds import Funds
from support.reference.returns import label, last_day, month_of, records
from support.universes.funds import KEYWORDS, awkward_funds

LAST = month_of("2022-12")
GRAINS = {
    "monthly_returns": ("id", "month_end"),
    "trailing_returns": ("id", "as_of", "period"),
    "calendar_returns": ("id", "year"),
    "category_returns": ("category", "month_end"),
    "drawdown_periods": ("id", "peak_date"),
    "ratings": ("fund_id", "as_of", "months"),
    "overall_ratings": ("fund_id", "as_of"),
    "rating_breakpoints": ("category", "as_of", "months", "stars"),
    "mpt_statistics": ("fund_id", "as_of", "months"),
    "best_fit_statistics": ("fund_id", "as_of", "months"),
    "risk_statistics": ("fund_id", "as_of", "months"),
}


@dataclass(frozen=True)
class Case:
    seed: int
    first: int = LAST
    last: int = LAST
    windows: tuple = (36, 60, 120)
    rating: dict = field(default_factory=dict)

    @property
    def rating_months(self):
        return range(self.first, self.last + 1)


CASES = {
    "latest": Case(1),
    "history": Case(2, first=LAST - 7),
    "past month, gamma 0": Case(2, LAST - 17, LAST - 17, rating={"gamma": 0, "min_portfolios": 2}),
    "short windows, negative gamma": Case(3, first=LAST - 5, windows=(4, 35), rating={"gamma": -0.5}),
    "odd windows, no loads": Case(3, windows=(12, 37, 132), rating={"gamma": 7.5, "loads": False}),
}

universe = cache(awkward_funds)


@cache
def reference_funds(seed):
    return Funds(universe(seed), **KEYWORDS)


def build(tables, views=(*GRAINS, "data_issues"), **keywords):
    # Inputs this small are quicker on one thread.
    settings = {"threads": 1} | keywords.pop("settings", {})
    with fundsql.run(**tables, **keywords, settings=settings) as results:
        return {name: results.view(name) for name in views}


@cache
def built(name):
    case = CASES[name]
    settings = {f"rating.{key}": value for key, value in case.rating.items()}
    return build(
        universe(case.seed),
        **KEYWORDS,
        as_of=label(case.last) if case.last < LAST else None,
        since=label(case.first) if case.first < case.last else None,
        settings=settings | {"rating.windows": case.windows, "mpt.windows": case.windows},
    )


def rows_of(frame):
    """A view as the reference writes it: months as numbers, and no entry for a NULL."""
    dates = [column for column in frame if column in ("as_of", "month_end") or column.endswith("_date")]
    frame = frame.assign(**{column: frame[column].dt.year * 12 + frame[column].dt.month - 1 for column in dates})
    return records({"view": frame}, "view")


def _agree(column, ours, expected):
    if ours is None or expected is None:
        return ours is expected
    if column.endswith("_reason"):
        return expected in ours
    if isinstance(expected, str):
        return ours == expected
    return math.isclose(ours, expected, rel_tol=1e-9, abs_tol=1e-11)


def assert_same_rows(view, frame, expected_rows):
    """Every row and every column. A column that the expected rows lack must be NULL."""
    ours, expected = (
        {tuple(row[column] for column in GRAINS[view]): row for row in rows} for rows in (rows_of(frame), expected_rows)
    )
    assert 0 < len(ours) == len(frame)
    assert ours.keys() == expected.keys()
    differences = [
        (key, column, ours[key].get(column), row.get(column))
        for key, row in expected.items()
        for column in {*frame.columns, *row}
        if not _agree(column, ours[key].get(column), row.get(column))
    ]
    assert not differences, f"{len(differences)} differences (key, column, ours, expected): {differences[:8]}"


def table(columns, *rows):
    """A DataFrame from a line of column names and tuples, which may stop short."""
    names = columns.split()
    return pd.DataFrame([dict(zip(names, row, strict=False)) for row in rows], columns=names)


def monthly(series, column="total_return", last=LAST):
    """`{id: values}` as a long table in which every series ends in the month `last`. None is a missing month."""
    rows = [
        (name, pd.Timestamp(last_day(month)), float(value))
        for name, values in series.items()
        for month, value in enumerate(values, last - len(values) + 1)
        if value is not None
    ]
    return table(f"id date {column}", *rows)


def warned(views, code):
    issues = views["data_issues"]
    return set(issues.id[issues.code == code])
