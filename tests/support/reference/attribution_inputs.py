"""The input tables as plain Python, and the growth of a series between two dates.

It shares no code with the SQL. It knows weekends but no holidays, so its inputs must trade on every weekday.
"""

import calendar
from collections import defaultdict
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from math import prod

import pandas as pd

DAY = timedelta(days=1)
LONGEST_GAP = timedelta(days=10)


def month_end(day):
    return date(day.year, day.month, calendar.monthrange(day.year, day.month)[1])


def last_weekday(day):
    return day - DAY * max(0, day.weekday() - 4)


def closing_date(day):
    """A month's last trading day counts as its end."""
    return month_end(day) if day >= last_weekday(month_end(day)) else day


def records(frame):
    """Rows as dicts, with real dates and without their blanks."""
    rows = [] if frame is None else frame.to_dict("records")
    rows = [{name: value for name, value in row.items() if not pd.isna(value)} for row in rows]
    return [row | {"date": pd.Timestamp(row["date"]).date()} if "date" in row else row for row in rows]


class Series:
    """Steps of (from, to, growth). A span is covered when unbroken steps lead from its start to its end."""

    def __init__(self, values, are_prices):
        days = sorted(values)
        self.is_monthly = len({month_end(day) for day in days}) == len(days)
        if self.is_monthly:
            values = {month_end(day): value for day, value in values.items()}
            days = sorted(values)
        if are_prices:
            self.steps = [(a, b, values[b] / values[a]) for a, b in pairwise(days) if values[a] > 0]
        elif self.is_monthly:
            self.steps = [(day.replace(day=1) - DAY, day, 1 + values[day]) for day in days]
        else:
            days = [last_weekday(days[0] - DAY), *days]
            self.steps = [(a, b, 1 + values[b]) for a, b in pairwise(days) if b - a <= LONGEST_GAP]

    def growth(self, start, end):
        if not self.is_monthly:
            start, end = last_weekday(start), last_weekday(end)
        reached, factors = start, []
        for before, after, factor in self.steps:
            if before == reached and after <= end:
                reached = after
                factors.append(factor)
        # Nothing that follows a total loss can change it, so the series may stop there.
        return prod(factors) if reached == end or 0 in factors else None


class Inputs:
    def __init__(self, tables):
        self.portfolios = {row["portfolio_id"]: row for row in records(tables["portfolios"])}
        self.securities = defaultdict(list)
        for row in records(tables.get("securities")):
            self.securities[row["security_id"]].append(row)
        self.holdings = defaultdict(lambda: defaultdict(list))
        for row in records(tables["holdings"]):
            self.holdings[row["portfolio_id"]][closing_date(row["date"])].append(row)
        self.series = {}
        for table, column in (("prices", "price"), ("returns", "total_return")):
            values = defaultdict(dict)
            for row in records(tables.get(table)):
                values[row["id"]][row["date"]] = row[column]
            self.series |= {key: Series(points, table == "prices") for key, points in values.items()}
        self.growth = cache(self.growth)
        self.last_day = max(series.steps[-1][1] for series in self.series.values())

    def growth(self, series_id, start, end):
        """One plus the return from the close of `start` to the close of `end`; None where it is incomplete."""
        return self.series[series_id].growth(start, end) if series_id in self.series else None

    def return_id(self, key):
        return self.portfolios.get(key, {}).get("return_id", key)

    def attribute(self, line, name, day):
        if name in line:
            return line[name]
        rows = sorted(self.securities[line["security_id"]], key=lambda row: row.get("date", date.min))
        earlier = [row for row in rows if row.get("date", date.min) <= day]
        return (earlier[-1] if earlier else rows[0] if rows else {}).get(name)

    def lines(self, portfolio_id, day):
        """(line, weight) pairs. Given weights stand as given."""
        rows = self.holdings[portfolio_id][day]
        if "weight" in rows[0]:
            lines = [(row, row["weight"]) for row in rows]
            missing = 1 - sum(weight for _, weight in lines)
            return [*lines, ({"security_id": "(unlisted)"}, missing)] if abs(missing) > 1e-12 else lines
        total = sum(row["market_value"] for row in rows)
        return [(row, row["market_value"] / total) for row in rows]
