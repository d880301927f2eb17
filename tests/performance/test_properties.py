"""The four views against the plain-Python reference, on the awkward funds."""

import math

import pytest
from support.funds import CASES, LAST, assert_same_rows, built, reference_funds
from support.reference.performance import Performance


@pytest.mark.parametrize("name", ["latest", "history", "past month, gamma 0"])
@pytest.mark.parametrize("view", ["trailing_returns", "calendar_returns", "category_returns", "drawdown_periods"])
def test_a_view_equals_the_reference(name, view):
    case, frame = CASES[name], built(name)[view]
    funds = reference_funds(case.seed)
    ids = [id_ for id_, months in funds.returns.items() if months and not id_.startswith("RF")]
    reference = Performance(funds, ids, case.last if case.last < LAST else math.inf)
    expected = getattr(reference, view)(*([case.rating_months] if view == "trailing_returns" else []))
    assert_same_rows(view, frame.drop(columns="name", errors="ignore"), expected)


@pytest.mark.parametrize(("period", "years"), [("ytd", 1), ("1y", 1), ("3y", 3), ("5y", 5), ("10y", 10)])
def test_calendar_years_compound_to_the_trailing_figure(period, years):
    views = built("latest")
    trailing = views["trailing_returns"].query(f"period == '{period}'").set_index("id").total_return.dropna()
    yearly = views["calendar_returns"].pivot(index="id", columns="year", values="total_return")
    compounded = (1 + yearly.loc[:, 2023 - years : 2022]).dropna().prod(axis=1) ** (1 / years) - 1
    assert len(trailing) > 30
    assert compounded.to_dict() == pytest.approx(trailing.to_dict(), abs=1e-12)
