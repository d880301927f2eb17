"""Every table of the shorts and derivatives paper, to its printed decimal."""

import pytest
from support.holdings import keyed, segments, statistics
from support.machine import ROOT

import fundsql

# Long, short and net percent. The classes left out are 0.
ALLOCATIONS = {
    "ALLOCATION": {"stock": (44.0, -1.3, 42.8), "bond": (31.4, -2.5, 28.9), "cash": (59.7, -31.4, 28.3)},
    "LONG_SHORT": {"stock": (98.3, -35.8, 62.5), "cash": (37.7, 0, 37.7), "other": (0, -0.3, -0.2)},
    "MARKET_NEUTRAL": {"stock": (71.4, -67.9, 3.5), "cash": (96.5, 0, 96.5)},
    "BEAR": {"stock": (0, -44.3, -44.3), "cash": (147.0, 0, 147.0), "other": (0, -2.7, -2.7)},
    "HEDGED": {"stock": (86.3, 0, 86.3), "cash": (15.9, -2.2, 13.7)},
    "SYNTHETIC": {
        "stock": (93.7, 0, 93.7),
        "bond": (49.2, -6.4, 42.8),
        "cash": (81.0, -117.5, -36.6),
        "other": (0.8, -0.7, 0.1),
    },
}
# Total market value, and the long and short percent in all.
TOTALS = {
    "ALLOCATION": (1_590_000, 135.2, -35.2),
    "LONG_SHORT": (229_577_791, 136.0, -36.0),
    "MARKET_NEUTRAL": (75_103_159, 167.9, -67.9),
    "BEAR": (42_570_205, 147.0, -47.0),
    "HEDGED": (7_476_359_018, 102.2, -2.2),
    "SYNTHETIC": (1_012_766, 224.6, -124.6),
}
NOTHING = [0] * 6
# Giant to micro and the total, for long, short, rescaled long and rescaled short.
CAP_BANDS = {
    "CAP_BANDS": (
        [50.0, 25.0, 5.0, 5.0, 5.0, 90.0],
        [0, 0, -20.0, -10.0, 0, -30.0],
        [55.6, 27.8, 5.6, 5.6, 5.6, 100],
        [0, 0, 66.7, 33.3, 0, 100],
    ),
    "LONG_SHORT": (
        [2.3, 15.0, 38.1, 24.7, 18.2, 98.3],
        [-2.0, -16.4, -12.6, -4.5, -0.3, -35.8],
        # The paper prints 25.2, but its own amounts give 25.146.
        [2.3, 15.2, 38.8, 25.1, 18.5, 100],
        [5.7, 45.9, 35.1, 12.6, 0.7, 100],
    ),
    "MARKET_NEUTRAL": (
        [6.2, 22.7, 19.7, 21.7, 1.1, 71.4],
        [-6.3, -21.0, -19.3, -20.2, -1.2, -67.9],
        [8.6, 31.8, 27.6, 30.4, 1.5, 100],
        [9.3, 30.9, 28.4, 29.7, 1.7, 100],
    ),
    "BEAR": (NOTHING, [-23.1, -16.8, -4.3, 0, 0, -44.3], NOTHING, [52.1, 38.0, 9.8, 0.1, 0, 100]),
    "HEDGED": ([28.5, 23.0, 20.3, 12.8, 1.8, 86.3], NOTHING, [33.0, 26.6, 23.5, 14.8, 2.0, 100], NOTHING),
    # From the table's amounts. The paper prints rescaled shares as long, and the previous fund's as rescaled.
    "SYNTHETIC": ([48.8, 35.6, 9.2, 0.1, 0, 93.7], NOTHING, [52.1, 38.0, 9.8, 0.1, 0, 100], NOTHING),
}
TOP_TEN = {
    "ExxonMobil": -4.7,
    "ING Groep": 4.6,
    "Cisco Systems": 3.8,
    "Novartis": 3.3,
    "Deutsche Bank": 3.3,
    "Tokyo Electron": -2.8,
    "Norfolk Southern": -2.6,
    "Tesco": 2.6,
    "Altria": 2.5,
    "GlaxoSmithKline": -2.4,
}


@pytest.fixture(scope="module")
def paper():
    return fundsql.run(ROOT / "fixtures/papers/holdings")


def printed(fractions):
    return [round(100 * fraction, 1) for fraction in fractions]


@pytest.mark.parametrize("portfolio", ALLOCATIONS)
def test_asset_allocation(paper, portfolio):
    found = keyed(
        paper, "asset_allocation", "asset_class", "long_weight short_weight net_weight", portfolio_id=portfolio
    )
    absent = dict.fromkeys(("stock", "bond", "preferred", "convertible", "cash", "other"), (0, 0, 0))
    assert {name: tuple(printed(row)) for name, row in found.items()} == absent | ALLOCATIONS[portfolio]
    total, long, short = TOTALS[portfolio]
    assert printed(map(sum, zip(*found.values(), strict=True))) == [long, short, 100]
    # The paper's cap bands miss its stock totals by a few dollars.
    assert keyed(paper, "portfolio_summary", "portfolio_id", "total_market_value")[portfolio] == pytest.approx(total)


@pytest.mark.parametrize("portfolio", CAP_BANDS)
def test_market_cap_breakdown(paper, portfolio):
    columns = ("long_weight", "short_weight", "long_rescaled", "short_rescaled")
    for column, expected in zip(columns, CAP_BANDS[portfolio], strict=True):
        found = segments(paper, portfolio, "cap_band", column)
        if column.endswith("rescaled") and expected is NOTHING:
            # An empty side has no rescaled shares, where the paper prints zeros.
            assert set(found.values()) == {None}
            continue
        shares = [found.get(band, 0) for band in ("giant", "large", "mid", "small", "micro")]
        assert printed([*shares, sum(found.values())]) == expected


def test_long_and_short_statistics_stand_side_by_side(paper):
    boxes = keyed(paper, "portfolio_styles", "side", "style_box", portfolio_id="TWO_SIDES")
    assert boxes == {"long": "Mid Growth", "short": "Large Growth"}
    for side, expected in {"long": [0.12, 0.058, 21.2, 3.0], "short": [0.098, 0.033, 24.9, 3.7]}.items():
        found = statistics(paper, "TWO_SIDES", side)
        names = ("long_term_earnings_growth", "book_value_growth", "pe", "pb")
        assert [found[name][0] for name in names] == pytest.approx(expected)


def test_top_ten(paper):
    ranked = keyed(paper, "holding_weights", "size_rank", "security_id weight", portfolio_id="TOP_TEN")
    names, weights = zip(*(ranked[rank] for rank in range(1, 11)), strict=True)
    assert list(zip(names, printed(weights), strict=True)) == list(TOP_TEN.items())
    assert printed([keyed(paper, "portfolio_summary", "portfolio_id", "top_10_weight")["TOP_TEN"]]) == [32.6]
