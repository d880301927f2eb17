"""The rating views against the plain-Python reference, on awkward universes."""

from functools import cache

import pytest
from support.funds import CASES, assert_same_rows, built, reference_funds
from support.reference import rating

STANDARD_WINDOWS = (36, 60, 120)


@cache
def expected_ratings(name, windows):
    case = CASES[name]
    return rating.ratings(reference_funds(case.seed), case.rating_months, windows, **case.rating)


@pytest.mark.parametrize("name", CASES)
def test_ratings(name):
    assert_same_rows("ratings", built(name)["ratings"], expected_ratings(name, CASES[name].windows))


@pytest.mark.parametrize("name", CASES)
def test_overall_ratings_use_the_standard_windows_whatever_is_asked_for(name):
    expected = rating.overall_ratings(reference_funds(CASES[name].seed), expected_ratings(name, STANDARD_WINDOWS))
    assert_same_rows("overall_ratings", built(name)["overall_ratings"], expected)


@pytest.mark.parametrize("name", CASES)
def test_breakpoints(name):
    expected = rating.breakpoints(expected_ratings(name, CASES[name].windows))
    assert_same_rows("rating_breakpoints", built(name)["rating_breakpoints"], expected)


def test_the_universe_reaches_every_score_and_every_reason():
    rows = expected_ratings("history", STANDARD_WINDOWS)
    assert {(row["months"], row["stars"]) for row in rows if "stars" in row} == {
        (months, stars) for months in STANDARD_WINDOWS for stars in range(1, 6)
    }
    reasons = " ".join({row["unrated_reason"] or "" for row in rows})
    for words in ("no return", "no risk-free", "no category", "not rated", "suspended", "too few"):
        assert words in reasons
