"""Which lines are one security. Each case is a pair of lists, with the overlap that the rules give by hand."""

import random
import re

import pandas as pd
import pytest
from support.holdings import DAY, assert_same, keyed, segments
from support.universes.namesakes import OVERLAPS, build

import fundsql


@pytest.fixture(scope="module")
def results():
    return build()


def weights(results, portfolio, view="holding_weights"):
    return keyed(results, view, "security_id", "weight", portfolio_id=portfolio)


def said(results, code):
    return keyed(results, "data_issues", "id", "message", code=code)


@pytest.mark.parametrize("case", OVERLAPS)
def test_overlap(results, case):
    found = keyed(results, "holdings_overlaps", "portfolio_id other_id", "overlap")
    expected = OVERLAPS[case][-1]
    for pair in ((f"{case} 1", f"{case} 2"), (f"{case} 2", f"{case} 1")):
        assert found[pair] == (None if expected is None else pytest.approx(expected))


@pytest.mark.parametrize("view", ["holding_weights", "reported_holdings"])
def test_namesakes_in_one_list_are_two_lines(results, view):
    assert_same(weights(results, "two in a list 1", view), {"DG (Dune Goods)": 0.6, "DG (Dalle Genie)": 0.4})
    assert_same(weights(results, "a stock and its bond 1", view), {"TEL": 0.6, "TEL (Tello 4% 2030)": 0.4})
    assert_same(weights(results, "an id is never split 1", view), {"OWN": 1})
    assert_same(weights(results, "not even a ticker 1", view), {"KEEP": 1})


def test_a_mix_adds_up_one_security_and_keeps_two_apart(results):
    assert_same(weights(results, "SAME"), {"ACME CORP": 0.65, "Bolt Inc": 0.2, "Crane Ltd": 0.15})
    assert_same(weights(results, "APART"), {"SAN": 0.7, "SAN (Sanofi)": 0.3})


def test_an_unlisted_remainder_leaves_no_active_share(results):
    found = keyed(results, "holdings_overlaps", "portfolio_id", "overlap active_share unavailable_reason")
    reason = "87.00% of partial 1 is not listed, so the active share is unknown"
    assert_same({side: found[f"partial {side}"] for side in (1, 2)}, dict.fromkeys((1, 2), (0.07, None, reason)))
    assert found["nearly whole 1"] == pytest.approx((0.9, 0.05, None))


@pytest.mark.parametrize(
    ("portfolio", "expected"),
    [
        ("unlike name", "GAL"),
        ("own isin", "GAL"),
        ("abroad", "BARE"),
        ("SELF", "SELF"),
        ("like name", "INSIDE"),
        ("named as a fund", "INSIDE"),
        ("ticker alone", "INSIDE"),
        ("given id", "INSIDE"),
    ],
)
def test_a_line_is_opened_as_a_fund_only_on_evidence(results, portfolio, expected):
    assert weights(results, portfolio) == {expected: 1}


def test_a_missing_sector_or_country_comes_from_other_lines_that_agree(results):
    assert_same(segments(results, "blank", "sector"), {"Energy": 0.5, "Listed": 0.2, "unclassified": 0.3})
    assert_same(segments(results, "blank", "country"), {"Norway": 0.5, "unclassified": 0.5})


def test_what_rests_on_a_name_or_goes_against_appearances_is_said(results):
    assert re.search(r"matched by name in \d+ case", said(results, "matched_by_name")[None])
    assert "has 1 bond(s) identified only by name" in said(results, "uncoded_bonds")["bonds by name 1"]
    assert "the fund itself holds it" in said(results, "not_the_fund")["SELF"]
    assert "GB0000000011 and GB0000000029" in said(results, "id_with_several_isins")["OWN"]


def market(draw):
    """Companies that share tickers and first words of names, with what is needed to tell them apart."""
    words = [
        f"{start}{end}" for start in ("Al", "Bo", "Cu", "De", "Ex", "Fi") for end in ("ma", "no", "ru", "sk", "ty")
    ]
    tickers = [f"{word[:2].upper()}{ending}" for word in words[::5] for ending in ("X", "Y", "Z.A", "Z.B")]
    places = draw.sample([(t, c) for t in tickers for c in (("US", "US"), ("DE", "GY"), ("JP", "T"))], len(words))
    return [
        {"name": f"{word} {draw.choice(['Oil & Gas', 'Bank', 'Hi-Tech'])}", "ticker": ticker, "country": country}
        | {"suffix": suffix, "isin": f"{country}{number:09}1", "legal": "Inc." if country == "US" else "A.G."}
        for number, (word, (ticker, (country, suffix))) in enumerate(zip(words, places, strict=True), 1)
    ]


def written(company, columns, draw):
    """The company as some list writes it."""
    case, mark = draw.choice([str, str.upper, str.lower]), draw.choice([".", "/", "-", " ", ""])
    ticker = company["ticker"].replace(".", mark) + draw.choice(["", *(m + company["suffix"] for m in ". ")])
    name = company["name"] + draw.choice(["", *(f"{m} {company['legal']}" for m in ("", ","))])
    name = name.replace("-", draw.choice(["-", " ", ""])).replace(".", draw.choice([".", ""]))
    cells = company | {"ticker": ticker, "name": name}
    return {column: case(cells[column]) for column in ("name", *columns)}


@pytest.mark.parametrize("seed", [1, 2])
def test_case_punctuation_and_order_change_no_overlap(seed):
    draw = random.Random(seed)
    companies = market(draw)
    layouts = [(), ("isin",), ("ticker", "country"), ("ticker", "isin"), ("ticker", "country"), ()]
    held = {f"P{n}": {c: draw.randint(1, 99) for c in draw.sample(range(len(companies)), 15)} for n in range(6)}
    shares = {name: {c: value / sum(own.values()) for c, value in own.items()} for name, own in held.items()}
    expected = {
        (one, other): sum(min(weight, shares[other].get(c, 0)) for c, weight in shares[one].items())
        for one in held
        for other in held
        if one != other
    }
    for _ in range(2):
        lines = [
            written(companies[c], columns, draw) | {"portfolio_id": name, "market_value": value}
            for (name, own), columns in zip(held.items(), layouts, strict=True)
            for c, value in own.items()
        ]
        draw.shuffle(lines)
        holdings = pd.DataFrame(lines).assign(date=DAY, asset_class="stock")
        with fundsql.run(holdings=holdings, select="holdings", settings={"style.overlaps": list(held)}) as found:
            assert_same(keyed(found, "holdings_overlaps", "portfolio_id other_id", "overlap"), expected)
