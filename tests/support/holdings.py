"""What the holdings, filing, style and zone tests share."""

import math
from functools import cache

import pandas as pd

import fundsql
from support.reference.holdings import Holdings
from support.reference.style import Market
from support.universes.portfolios import COUNTRIES, SETTINGS, awkward_portfolios

DAY = "2024-06-30"
SEEDS = (1, 2)
SNAPSHOT = "portfolio_id date"


def line(security_id, market_value=None, asset_class=None, **columns):
    return {"security_id": security_id, "market_value": market_value, "asset_class": asset_class} | columns


def holdings_of(portfolios):
    """A holdings table from each portfolio's lines, on DAY unless a line says otherwise."""
    return pd.DataFrame(
        [{"portfolio_id": name, "date": DAY} | row for name, rows in portfolios.items() for row in rows]
    )


def keyed(results, view, keys, values, **filters):
    """A view as a dict. One key or one value stands alone, and NULL is None. The keys must tell the rows apart."""
    frame = _whole(results, view)
    for column, wanted in filters.items():
        frame = frame[frame[column] == wanted]

    def cells(names):
        rows = frame[names.split()].itertuples(index=False)
        cleaned = [tuple(None if pd.isna(cell) else cell for cell in row) for row in rows]
        return [row[0] if len(row) == 1 else row for row in cleaned]

    found = dict(zip(cells(keys), cells(values), strict=True))
    assert len(found) == len(frame), f"{view} repeats {keys}"
    return found


@cache
def _whole(results, view):
    return results.view(view)


def is_same(found, expected, tolerance=1e-9):
    """For a number, a text or None, or a tuple of them."""
    if isinstance(expected, tuple):
        return all(is_same(*pair, tolerance) for pair in zip(found, expected, strict=True))
    if any(cell is None or isinstance(cell, str) for cell in (found, expected)):
        return found == expected
    return math.isclose(found, expected, rel_tol=tolerance, abs_tol=tolerance)


def assert_same(found, expected, tolerance=1e-9):
    assert expected, "Nothing is compared."
    assert found.keys() == expected.keys(), f"Only on one side: {list(found.keys() ^ expected.keys())[:5]}"
    for key, value in expected.items():
        assert is_same(found[key], value, tolerance), f"{key}: {found[key]} is not {value}"


def allocation(results, portfolio):
    """Long and short weight of the classes that a portfolio has."""
    classes = keyed(results, "asset_allocation", "asset_class", "long_weight short_weight", portfolio_id=portfolio)
    return {name: pair for name, pair in classes.items() if max(map(abs, pair)) > 1e-12}


def segments(results, portfolio, breakdown, values="net_weight"):
    return keyed(results, "breakdowns", "segment", values, portfolio_id=portfolio, breakdown=breakdown)


def statistics(results, portfolio, side="long"):
    return keyed(results, "portfolio_statistics", "statistic", "value coverage", portfolio_id=portfolio, side=side)


def messages(results, portfolio):
    return keyed(results, "data_issues", "code", "message", id=portfolio)


# The second seed also moves every setting that changes a figure.
VARIED = {"style.zone_share": 0.6, "style.style_knots": (-80, 20, 110, 190, 260, 400)}


@cache
def awkward(seed):
    """The results for a seed, the reference's reading of the same tables, and its positions by portfolio and date."""
    tables = awkward_portfolios(seed)
    results = fundsql.run(**tables, select="holdings,style", settings=SETTINGS | (VARIED if seed == SEEDS[1] else {}))
    holdings = Holdings(tables, derive=Market(tables, COUNTRIES, SETTINGS["style.min_companies"]).derive)
    positions = {snapshot: holdings.positions(*snapshot) for snapshot in holdings.snapshots}
    return results, holdings, {snapshot: held for snapshot, held in positions.items() if held}
