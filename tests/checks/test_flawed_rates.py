"""Exchange rates get the checks that prices get. Pegs, devaluations and unused pairs stay quiet."""

import re

import pytest
from support import parity
from support.universes.flawed_rates import DAY, RATES

WARNINGS = {
    "SLP": ("rate_spike", f"to {RATES['SLP'][DAY]:g} on 2023-03-31, and back on its next row"),
    "SML": ("rate_spike", "on 2023-03-31"),
    "DAY": ("rate_spike", "on 2023-03-30, and back on 2023-04-04"),
    "SUN": ("rate_spike", "to 1 on 2023-04-30"),
    "WKE": ("rate_spike", "to 1 on 2023-04-29, and back on 2023-05-01. It has 30 such spikes"),
    "INV": ("rate_inverted", "on 2023-03-31"),
    "RED": ("rate_redenominated", "on 2023-03-31"),
    "DBL": ("rate_jump", "on 2023-03-31"),
    "END": ("rate_jump", "to 1 on 2023-07-31"),
    "OLD": ("stale_rates", "unchanged up to 2023-07-31, starting on 2023-03-31"),
    "CAD": ("stale_rates", "unchanged up to 2023-07-31, starting on 2023-01-02"),
}


@pytest.fixture(scope="module")
def results():
    return parity.on_duckdb(parity.several_currencies)


@pytest.fixture(scope="module")
def found(results):
    issues = results.data_issues
    pairs = [(re.search(r"(\w+) per \w+", issue.message), issue) for issue in issues.itertuples()]
    return [(pair[1], issue.code, issue.message) for pair, issue in pairs if pair]


def test_each_flawed_pair_has_one_warning_and_no_other_pair_has_any(found):
    assert sorted(row[:2] for row in found) == sorted((currency, code) for currency, (code, _) in WARNINGS.items())


@pytest.mark.parametrize("currency", WARNINGS)
def test_the_warning_names_the_rate_and_its_date(found, currency):
    [message] = [message for own, _, message in found if own == currency]
    assert WARNINGS[currency][1] in message


def test_amounts_in_two_currencies_are_converted_and_weights_are_not(results):
    parts = results.mix_parts.set_index(["mix_id", "id"]).weight
    assert parts["AMOUNTS", "in PEG"] == pytest.approx(1000 / (1000 + 3000))
    assert parts["MIX", "DOLLARS"] == pytest.approx(0.6)
