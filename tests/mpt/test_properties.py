"""The MPT and risk views against the plain-Python reference, on awkward universes."""

import random

import pytest
from support.funds import CASES, LAST, assert_same_rows, build, built, monthly, reference_funds, table
from support.reference import mpt
from support.reference.funds import Funds


@pytest.mark.parametrize("view", ["mpt_statistics", "best_fit_statistics", "risk_statistics"])
@pytest.mark.parametrize("name", CASES)
def test_statistics(name, view):
    case = CASES[name]
    expected = getattr(mpt, view)(reference_funds(case.seed), case.rating_months, case.windows)
    assert_same_rows(view, built(name)[view], expected)


def test_best_fit_among_seventy_candidates():
    draw = random.Random(5)
    indexes = {f"IX{number:02}": [draw.gauss(0.005, 0.04) for _ in range(26)] for number in range(70)}
    funds = {f"F{name}": [month + draw.gauss(0, 0.01) for month in values] for name, values in indexes.items()}
    # A geared copy fits exactly as well but for rounding: one next to its original, and one far from it.
    indexes |= {"IX04": [3 * month for month in indexes["IX03"]], "IX68": [0.7 * month for month in indexes["IX01"]]}
    indexes["IX66"][1] = None
    tables = {
        "returns": monthly(funds | indexes | {"RF": [0] * 26}),
        "funds": table("fund_id", *zip(funds)),
        "indexes": table("index_id", *zip(indexes)),
    }
    view = "best_fit_statistics"
    ours = build(tables, [view], risk_free="RF", since="2022-11", select="mpt", settings={"mpt.windows": 24})[view]
    assert_same_rows(view, ours, mpt.best_fit_statistics(Funds(tables, "RF"), [LAST - 1, LAST], [24]))
    latest = ours[ours.as_of == "2022-12-31"].set_index("fund_id").index_id
    assert list(latest[["FIX01", "FIX03", "FIX63", "FIX64", "FIX69"]]) == ["IX01", "IX03", "IX63", "IX64", "IX69"]


def test_rounding_never_breaks_a_tie_between_candidates():
    # Comparing rounded figures would hand a few of these ten thousand windows to the second index.
    draw = random.Random(1)
    market = [draw.gauss(0.005, 0.04) for _ in range(60)]
    series = {f"F{number}": [month + draw.gauss(0, 0.01) for month in market] for number in range(400)}
    returns = monthly(series | {"IXA": market, "IXB": [0.7 * month for month in market]})
    view = "best_fit_statistics"
    ours = build({"returns": returns}, [view], risk_free=0, index=["IXB", "IXA"], since="2020-12", select="mpt")[view]
    assert ours.index_id.value_counts().to_dict() == {"IXA": 400 * 26}
