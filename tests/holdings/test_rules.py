"""Each rule for sizing and placing a line, on a portfolio small enough to work by hand."""

import pandas as pd
import pytest
from support.holdings import allocation, assert_same, holdings_of, keyed, line, messages, segments

import fundsql

CASH = line("CASH", 100, "cash")
DEPTH = 12


def derivative(instrument, value, exposure, underlying="STOCK", **columns):
    return line("D", value, instrument=instrument, exposure=exposure, underlying_id=underlying, **columns)


def funded(contract):
    """The contract, with cash that makes a total of 100."""
    return [contract, line("CASH", 100 - (contract["market_value"] or 0), "cash")]


# Lines, the long and short weight of each class, and the codes of the warnings.
CASES = {
    "a short future with a profit": (funded(derivative("future", 5, -40)), {"stock": (0, -0.4), "cash": (1.4, 0)}),
    "a long swap with a loss": (funded(derivative("swap", -5, 40)), {"stock": (0.4, 0), "cash": (1.05, -0.45)}),
    "a future with no value": (funded(derivative("future", None, 40)), {"stock": (0.4, 0), "cash": (1, -0.4)}),
    "a bought call": (funded(derivative("option", 4, 80, delta=0.5)), {"stock": (0.4, 0), "cash": (0.96, -0.36)}),
    "a bought put": (funded(derivative("option", 4, 80, delta=-0.5)), {"stock": (0, -0.4), "cash": (1.4, 0)}),
    "a written call": (funded(derivative("option", -4, -80, delta=0.5)), {"stock": (0, -0.4), "cash": (1.4, 0)}),
    "a written put": (funded(derivative("option", -4, -80, delta=-0.5)), {"stock": (0.4, 0), "cash": (1.04, -0.44)}),
    "a currency forward": (funded(derivative("forward", 2, -30, "EURO")), {"cash": (1.3, -0.3)}),
    "a swap that pays fixed": (funded(derivative("swap", 0, -30, "BOND")), {"bond": (0, -0.3), "cash": (1.3, 0)}),
    "an option without a delta": (
        funded(derivative("option", 4, 80, "INDEX")),
        {"other": (0.04, 0), "cash": (0.96, 0)},
        "option_without_delta",
    ),
    "an option without an exposure": (
        funded(derivative("option", 4, None, delta=0.5)),
        {"stock": (0.04, 0), "cash": (0.96, 0)},
        "exposure_missing",
    ),
    "a future without an exposure": (funded(derivative("future", 0, None)), {"cash": (1, 0)}, "exposure_missing"),
    "an offset with the id of its contract": (
        [line("LISTED FUTURE", 40, instrument="future"), line("LISTED FUTURE", -40, instrument="offset"), CASH],
        {"stock": (0.4, 0), "cash": (1, -0.4)},
    ),
    "an unknown underlying": (
        funded(derivative("future", 0, 40, "TYPO")),
        {"other": (0.4, 0), "cash": (1, -0.4)},
        "unknown_underlying",
    ),
    "an unknown underlying of a stated class": (
        funded(derivative("future", 0, 40, "TYPO", asset_class="stock")),
        {"stock": (0.4, 0), "cash": (1, -0.4)},
        "unlisted_underlying",
    ),
    "an exposure on a plain security": ([line("STOCK", 100, exposure=300)], {"stock": (1, 0)}, "exposure_ignored"),
    "a convertible that names its stock": ([line("CONVERTIBLE", 9, underlying_id="STOCK")], {"convertible": (1, 0)}),
    "long and short in one stock": ([line("STOCK", v) for v in (90, 40, -30)], {"stock": (1.3, -0.3)}),
    "weights that fall short": (
        [line("STOCK", weight=0.7), derivative("future", None, 0.2, weight=0)],
        {"stock": (0.9, 0), "cash": (0, -0.2), "other": (0.3, 0)},
        "weights_incomplete",
    ),
    "weights that overshoot": (
        [line("STOCK", weight=1.2)],
        {"stock": (1.2, 0), "other": (0, -0.2)},
        "weights_incomplete",
    ),
    "values beside weights": (
        [line("STOCK", 30, weight=0.1), line("BOND", 10, weight=0.1)],
        {"stock": (0.75, 0), "bond": (0.25, 0)},
        "weights_unused",
    ),
    "one line without a class": (
        [line("STOCK", 75), line("X", 25)],
        {"stock": (0.75, 0), "other": (0.25, 0)},
        "no_asset_class",
    ),
    "two lines without a class": (
        [line("STOCK", 70), line("X", 10), line("Y", 20)],
        {"stock": (0.7, 0), "other": (0.3, 0)},
        "no_asset_class",
    ),
    "no line with a class": ([line("X", 120), line("Y", -20)], {"stock": (1.2, -0.2)}, "assumed_stocks"),
    "an unknown country": ([line("Z", 5, country="Atlantis")], {"stock": (1, 0)}, "assumed_stocks", "unknown_country"),
    "a total of zero": ([line("STOCK", v) for v in (0.1, 0.2, -0.3)], {}, "total_not_positive"),
    "a total near zero": ([line("STOCK", v) for v in (101, -100)], {}, "total_not_positive"),
    "a total below zero": ([line("STOCK", -5)], {}, "total_not_positive"),
    "a stake in a total of zero": ([line("a total of zero", 100), CASH], {"other": (0.5, 0), "cash": (0.5, 0)}),
    "an index future": (
        funded(derivative("future", 0, 50, "INDEX")),
        {"stock": (0.4, 0), "bond": (0.1, 0), "cash": (1, -0.5)},
    ),
    "a short stake in shorts": (
        [line("long and short in one stock", -100), line("CASH", 200, "cash")],
        {"stock": (0.3, -1.3), "cash": (2, 0)},
    ),
    "a stake in a share class": ([line("CLASS A", 7)], {"stock": (0.8, 0), "bond": (0.2, 0)}),
    "a deep nest": ([line("LEVEL 0", 7)], {"stock": (0.8, 0), "bond": (0.2, 0)}),
    "a stake between two dates": ([line("CHANGING", 7, date="2024-05-31")], {"stock": (1, 0)}),
    "a stake on a date": ([line("CHANGING", 7, date="2024-06-15")], {"bond": (1, 0)}),
    "a stake before the first date": (
        [line("CHANGING", 7, date="2020-01-31")],
        {"stock": (1, 0)},
        "distant_look_through",
    ),
}
OTHERS = {
    "INDEX": [line("STOCK", 80), line("BOND", 20)],
    "CHANGING": [line("STOCK", 1, date="2024-01-31"), line("BOND", 1, date="2024-06-15")],
    **{f"LEVEL {i}": [line(f"LEVEL {i + 1}" if i < DEPTH else "INDEX", 3)] for i in range(DEPTH + 1)},
    "DATED": [line("MOVER", 1, date=day) for day in ("2023-01-31", "2024-02-29", "2024-03-31")],
    "OWN LINE": [line("STOCK", 1, sector="Mining")],
    "BY CODE": [
        line("1", 10, "stock", isin="XX0000000001"),
        line("2", 20, "stock", cusip="000000ZZ1"),
        line("3", 30, "stock", ticker="COD"),
        line("4", 40, "stock", ticker="COD", isin="YY0000000009"),
    ],
    "ON A LINE": [line("UNLISTED", 100, "stock", sector="Media"), derivative("swap", 0, -30, "UNLISTED")],
}
SECURITIES = [
    {"security_id": "STOCK", "asset_class": "stock", "sector": "Energy"},
    {"security_id": "BOND", "asset_class": "bond"},
    {"security_id": "EURO", "asset_class": "cash"},
    {"security_id": "CONVERTIBLE", "asset_class": "convertible"},
    {"security_id": "LISTED FUTURE", "asset_class": "stock"},
    {"security_id": "CODED", "sector": "Coded", "isin": "XX0000000001", "cusip": "000000ZZ1", "ticker": "COD"},
    {"security_id": "MOVER", "asset_class": "stock"},
    {"security_id": "MOVER", "date": "2023-06-30", "sector": "First"},
    {"security_id": "MOVER", "date": "2024-03-31", "sector": "Second"},
]


@pytest.fixture(scope="module")
def results():
    return fundsql.run(
        holdings=holdings_of({name: case[0] for name, case in CASES.items()} | OTHERS),
        securities=pd.DataFrame(SECURITIES),
        funds=pd.DataFrame([{"fund_id": "CLASS A", "portfolio_id": "INDEX"}]),
    )


@pytest.mark.parametrize("name", CASES)
def test_allocation_and_warnings(results, name):
    _, expected, *codes = CASES[name]
    assert allocation(results, name) == {key: pytest.approx(pair) for key, pair in expected.items()}
    assert sorted(messages(results, name)) == codes


@pytest.mark.parametrize(
    ("name", "phrase"),
    [
        ("one line without a class", "1 line has no asset class, and counts as other (25.00% of the portfolio: X)."),
        (
            "two lines without a class",
            "2 lines have no asset class, and count as other (30.00% of the portfolio; the largest is Y).",
        ),
        (
            "an unknown underlying",
            "has an underlying of unknown class, and counts as other (40.00% of the portfolio: D on TYPO).",
        ),
        ("an unknown country", "(100.00% of the portfolio: Z in Atlantis)"),
        ("a total of zero", "has a total market value of zero or less, so it has no weights"),
        ("a total near zero", "has a total market value of under 1% of the gross"),
        ("weights that fall short", "add up to 70.00%. The difference from 100% counts as other assets."),
    ],
)
def test_a_warning_names_the_line_and_the_weight_at_stake(results, name, phrase):
    assert phrase in " ".join(messages(results, name).values())


def test_a_total_of_zero_keeps_its_summary_with_a_reason(results):
    summary = keyed(results, "portfolio_summary", "top_10_weight", "unavailable_reason", portfolio_id="a total of zero")
    assert summary == {None: "its total market value is zero or less"}


def test_lots_are_added_and_sides_are_not_netted(results):
    found = keyed(results, "holding_weights", "side", "weight size_rank", portfolio_id="long and short in one stock")
    assert_same(found, {"long": (1.3, 1), "short": (-0.3, 2)})


def test_the_latest_dated_row_wins_else_the_earliest(results):
    found = keyed(results, "breakdowns", "date", "segment", portfolio_id="DATED", breakdown="sector")
    assert [found[day] for day in sorted(found)] == ["First", "First", "Second"]


def test_a_line_wins_over_securities(results):
    assert segments(results, "OWN LINE", "sector") == {"Mining": 1}


def test_codes_find_a_security_but_a_ticker_never_crosses_two_isins(results):
    assert_same(segments(results, "BY CODE", "sector"), {"Coded": 0.6, "unclassified": 0.4})


def test_an_underlying_may_be_described_on_a_line(results):
    assert_same(segments(results, "ON A LINE", "sector", "long_weight short_weight"), {"Media": (1, -0.3)})


def test_a_cycle_is_an_error_that_names_the_chain():
    loops = {"A": [line("B", 1)], "B": [derivative("swap", 1, 2, "C")], "C": [line("A", 1)], "SELF": [line("SELF", 1)]}
    with pytest.raises(fundsql.InputError) as refused:
        fundsql.run(holdings=holdings_of(loops | {"OUTSIDE": [line("A", 1)]}))
    assert {issue.id for issue in refused.value.issues if issue.code == "cycle"} == set(loops)
    assert "A -> B -> C -> A" in str(refused.value)
    assert "SELF -> SELF" in str(refused.value)


def test_weights_in_percent_are_refused_with_advice():
    with pytest.raises(fundsql.InputError, match=r"look like percent.*input\.unit=percent"):
        fundsql.run(holdings=holdings_of({"P": [line("A", weight=60), line("B", weight=40)]}))


def chain_of(levels):
    """Each fund holds the next and a hundredth in cash. The last holds a stock."""
    funds = {f"F{level}": [line(f"F{level + 1}", 99), line("CASH", 1, "cash")] for level in range(levels)}
    return holdings_of(funds | {f"F{levels}": [line("S", 1, "stock")]})


def test_look_through_reaches_64_levels_and_refuses_more():
    deepest = fundsql.run(holdings=chain_of(64), select="holdings")
    assert_same(allocation(deepest, "F0"), {"stock": (0.99**64, 0), "cash": (1 - 0.99**64, 0)})
    with pytest.raises(fundsql.InputError, match="F0 holds funds more than 64 levels deep"):
        fundsql.run(holdings=chain_of(65), select="holdings")
