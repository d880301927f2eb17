"""What the form allows and the real filings lack."""

import re

import pandas as pd
import pytest
from support.holdings import allocation, assert_same, keyed, messages, segments, statistics
from support.nport import bond, codes, derivative, filing, forward, future, holding, share_class, swap, tags

import fundsql

EUROS = '<currencyConditional curCd="EUR" exchangeRt="0.8"/>'
LONG, SHORT = {"stock": (0.4, 0)}, {"stock": (0, -0.4)}
LONG_BOND, SHORT_BOND = {"bond": (0.4, 0)}, {"bond": (0, -0.4)}
SOFR = "floating SOFR"
NESTED_SWAP = tags(
    descRefInstrmnt=tags(nestedDerivInfo=tags(swapDeriv=tags(notionalAmt=9999, curCd="USD", payOffProf="Short")))
)
ON_ALPHA = tags(otherRefInst=codes(cusip="00000AAA1"))

# A holding, the weight that it gives each class besides cash, and the codes of the warnings.
CASES = {
    "short with a positive value": (holding("A", 400, payoffProfile="Short"), SHORT),
    "short with a negative value": (holding("A", -400, payoffProfile="Short"), SHORT),
    "preferred": (holding("A", 400, assetCat="EP"), {"preferred": (0.4, 0)}),
    "convertible": (bond("A", 400, extra="<dbtSecRefInstruments/>"), {"convertible": (0.4, 0)}),
    "loan": (bond("A", 400, assetCat="LON"), LONG_BOND),
    "bill": (bond("United States Treasury Bill", 400, issuerCat="UST"), {}),
    "note": (bond("United States Treasury Note", 400, issuerCat="UST"), LONG_BOND),
    "repurchase agreement": (holding("A", 400, assetCat="RA"), {}),
    "money fund as equity": (holding("Some Money Market Fund", 400, issuerCat="RF"), {}),
    "fund as equity": (holding("Some ETF", 400, issuerCat="RF"), {"other": (0.4, 0)}, "no_asset_class"),
    "category with a remark": (
        holding("A", 400, '<assetConditional assetCat="OTHER" desc="Rights"/>', assetCat=None),
        {"other": (0.4, 0)},
        "no_asset_class",
    ),
    "long future with a profit": (future("Long", 390, 10), LONG),
    "short future with a positive notional": (future("Short", 410, 10), SHORT),
    "short future with a negative notional": (future("Short", -410, 10), SHORT),
    "future in euros": (future("Long", 312, 10, "EUR", currency=EUROS), LONG),
    "future at the rate of another line": (future("Long", 320, 0, "EUR") + holding("A", 0, currency=EUROS), LONG),
    "future at the rate of a forward": (future("Long", 320, 0, "EUR") + forward("USD", 100, "EUR", 80), LONG),
    "future at no rate": (future("Long", 320, 10, "EUR"), {"other": (0.01, 0)}, "unknown_notional"),
    "future with no notional": (future("Long", 0, 10), {"other": (0.01, 0)}, "unknown_notional"),
    "bond index swap for a fixed fee": (swap("iBoxx USD High Yield Index", "fixed", "DCR"), LONG_BOND),
    "future with the direction of a security": (future("N/A", 410, 10, payoffProfile="Short"), SHORT),
    "future with no direction": (future("N/A", 400, 10), {"other": (0.01, 0)}, "unknown_direction"),
    "future on a nested derivative": (
        derivative("futrDeriv", NESTED_SWAP + tags(payOffProf="Long", notionalAmt=400, curCd="USD")),
        LONG,
    ),
    "bond forward": (derivative("fwdDeriv", tags(payOffProf="Short", notionalAmt=400), "ABS-MBS"), SHORT_BOND),
    "receives the return": (swap("Total return of the index", SOFR), LONG),
    "pays the return": (swap(SOFR, "Total return of the index"), SHORT),
    "receives gains and pays losses": (swap("Positive return", "Negative return"), LONG),
    "receives losses and pays gains": (swap("Negative return", "Positive return"), SHORT),
    "names only the financing paid": (swap("Some Corporate Index", "floating 1M LIBOR"), LONG),
    "names only the financing received": (swap("floating Fed Funds", "Some Financials Index"), SHORT),
    "names only the index": (swap("Some Corporate Index", "N/A"), {}, "unknown_direction"),
    "names nothing": (
        swap("N/A", "N/A", value=10, extra=codes(ticker="CCC")),
        {"other": (0.01, 0)},
        "unknown_direction",
    ),
    "negative notional on long legs": (swap("Total return", SOFR, notional=-400), LONG, "doubtful_direction"),
    "receives fixed": (swap("fixed", SOFR, "DIR"), LONG_BOND),
    "pays fixed in euros": (swap(SOFR, "fixed", "DIR", 320, "EUR", currency=EUROS), SHORT_BOND),
    "floating for floating": (swap(SOFR, "floating EURIBOR", "DIR"), {}, "unknown_direction"),
    "sells protection": (swap("fixed", "sell protection", "DCR"), LONG_BOND),
    "buys protection": (swap("buy protection", "fixed", "DCR"), SHORT_BOND),
    "pays on default": (swap("fixed", "Default of the reference entity", "DCR"), LONG_BOND),
    "is paid on default": (swap("Default of the reference entity", "fixed", "DCR"), SHORT_BOND),
    "receives a bond return for fixed": (swap("Total return of the index", "fixed", "DCR"), LONG_BOND),
    "written option": (
        derivative("optionSwaptionWarrantDeriv", tags(writtenOrPur="Written", delta="XXXX"), value=-10),
        {"other": (0, -0.01)},
        "option_without_delta",
    ),
    "other derivative": (derivative("othDeriv", "<notionalAmts/>", value=10), {"other": (0.01, 0)}, "unknown_notional"),
}
CLASSES = share_class("C1", 1.5, "N/A", -2) + share_class("C2", 1, 2, 3)
FILINGS = {
    "original": filing("AMENDED", holding("Old", 900), classes=share_class("C3", 1, 1, 1)),
    "amendment": filing("AMENDED", holding("Newer", 900), form="NPORT-P/A", signed="2024-08-01"),
    "last amendment": filing("AMENDED", holding("Newest", 900), form="NPORT-P/A", classes=share_class("C3", 2, 2, 2)),
    "another date": filing("AMENDED", holding("Earlier", 900), day="2024-03-31"),
    "classes": filing("CLASSES", holding("A", 1), day="2024-01-31", classes=CLASSES),
    "no class ids": filing("NO IDS", holding("A", 1), classes=share_class("N/A", 1, 1, 1) + share_class("", 2, 2, 2)),
    "no series": filing(None, holding("A", 400), cik="0000000007", classes=share_class("N/A", 1, 1, 1)),
    "blank series": filing("S000000000", holding("A", 400), cik="0000000008"),
    "mark and blank line": "\ufeff\n" + filing("MARKED", holding("A", 400)),
    "prefixed": re.sub(r"<(/?)(?=[a-zA-Z]+[ />])", r"<\1n:", filing("PREFIXED", holding("A", 400))).replace(
        "xmlns=", "xmlns:n="
    ),
    "miscellaneous": filing("MISC", holding("A", 400), assetsAttrMiscSec=50),
    "no net assets": filing("WOUND UP", holding("A", 400), netAssets=0),
    "forwards": filing(
        "FORWARDS",
        forward("USD", -100, "EUR", 80, 5),
        forward("JPY", 30_000, "USD", 200, 5),
        forward("JPY", -3_000, "EUR", 16),
    ),
    "bonds": filing(
        "BONDS",
        bond("In euros", 500, "2026-06-30", 2.5, currency=EUROS, balance=500),
        bond("Perpetual", 500, "9999-12-31", 7, balance=500, issuerCat="MUN"),
    ),
    "codes": filing(
        "CODES",
        holding("Alpha", 100, codes(isin="US00000AAA10"), cusip="00000AAA1"),
        holding("Beta", 200, cusip="00000BBB2"),
        holding("Gamma", 300, codes(ticker="CCC"), cusip="000000000"),
        holding("Delta", 50, cusip="000000000"),
        holding("Epsilon", 50, cusip="000000000"),
        holding("Some Bond ETF", 150, codes(ticker="BETF"), issuerCat="RF"),
        holding("Misfiled", 50, codes(ticker="MIS")),
        swap("Total return", SOFR, notional=70, on=ON_ALPHA),
    ),
    "fund of funds": filing("HOLDER", holding("Fund MARKED", 500, codes(ticker="MRK"), issuerCat="RF")),
}
SECURITIES = [
    {"security_id": "a", "isin": "US00000AAA10", "sector": "By ISIN", "size_score": 250, "value_growth_score": 50},
    {"security_id": "b", "cusip": "00000BBB2", "sector": "By CUSIP"},
    {"security_id": "CCC", "sector": "By ticker", "asset_class": "stock"},
    {"security_id": "d", "cusip": "000000000", "sector": "No CUSIP"},
    {"security_id": "e", "ticker": "BETF", "asset_class": "bond"},
    {"security_id": "f", "ticker": "MIS", "asset_class": "preferred"},
]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filings")
    for name, text in (FILINGS | {name: filing(name, case[0]) for name, case in CASES.items()}).items():
        (folder / f"{name}.xml").write_text(text, encoding="utf-8")
    funds = pd.DataFrame([{"fund_id": "MRK", "portfolio_id": "MARKED"}])
    return fundsql.run(folder, securities=pd.DataFrame(SECURITIES), funds=funds)


def invested(results, series):
    return {name: pair for name, pair in allocation(results, series).items() if name != "cash"}


@pytest.mark.parametrize("name", CASES)
def test_a_holding_counts_at_its_exposure(results, name):
    _, expected, *warnings = CASES[name]
    assert invested(results, name) == {key: pytest.approx(pair) for key, pair in expected.items()}
    assert sorted(messages(results, name)) == warnings
    assert sum(map(sum, allocation(results, name).values())) == pytest.approx(1)


def test_a_doubt_gives_the_weight_at_stake(results):
    said = messages(results, "names nothing")["unknown_direction"]
    assert "1 derivative has no direction that can be told" in said
    assert "(notional 40.00% of net assets: A contract)" in said
    assert "(40.00% of the portfolio: Some ETF)" in messages(results, "fund as equity")["no_asset_class"]


def test_the_last_amendment_replaces_the_holdings_and_returns_of_its_date(results):
    held = keyed(results, "holding_weights", "date", "security_id", portfolio_id="AMENDED", instrument="security")
    assert [held[day] for day in sorted(held)] == ["Earlier", "Newest"]
    assert list(keyed(results, "monthly_returns", "month_end", "total_return", id="C3").values()) == [0.02] * 3
    replaced = keyed(results, "data_issues", "message", "severity", code="filing_replaced")
    assert list(replaced.values()) == ["warning"] * 2
    assert all("is replaced by" in message and "last amendment.xml" in message for message in replaced)


def test_returns_are_percent_and_end_at_the_holdings_date(results):
    found = keyed(results, "monthly_returns", "month_end", "total_return", id="C1")
    assert_same(found, {pd.Timestamp("2023-11-30"): 0.015, pd.Timestamp("2024-01-31"): -0.02})


def test_several_classes_without_ids_are_left_out_aloud(results):
    assert keyed(results, "monthly_returns", "month_end", "total_return", id="NO IDS") == {}
    assert len(keyed(results, "data_issues", "message", "code", id="NO IDS", code="class_without_id")) == 2


@pytest.mark.parametrize("series", ["0000000007", "0000000008", "MARKED", "PREFIXED"])
def test_odd_wrappings_load_and_cash_is_the_residual(results, series):
    assert_same(allocation(results, series), {"stock": (0.4, 0), "cash": (0.6, 0)})


def test_withheld_securities_are_not_taken_for_cash(results):
    assert_same(allocation(results, "MISC"), {"stock": (0.4, 0), "other": (0.05, 0), "cash": (0.55, 0)})


def test_no_net_assets_give_no_percentages(results):
    assert (allocation(results, "WOUND UP"), list(messages(results, "WOUND UP"))) == ({}, ["total_not_positive"])


def test_a_currency_forward_is_cash_on_both_legs(results):
    assert list(allocation(results, "FORWARDS")) == ["cash"]
    legs = keyed(results, "holding_weights", "side", "weight", portfolio_id="FORWARDS", instrument="forward")
    assert_same(legs, {"long": (105 + 16 * 105 / 80) / 1000, "short": -0.195})


def test_bond_terms(results):
    found = statistics(results, "BONDS")
    expected = {"coupon": (0.0475, 1), "price": (90, 1), "maturity": (730 / 365.25, 0.5)}
    assert_same({name: found[name] for name in expected}, expected)
    assert segments(results, "BONDS", "bond_sector") == {"Corporate": 0.5, "Municipal": 0.5}


def test_securities_adds_sectors_and_scores_by_any_code(results):
    expected = {"By ISIN": 0.17, "By CUSIP": 0.2, "By ticker": 0.3, "unclassified": 0.1}
    assert_same(segments(results, "CODES", "sector"), expected)
    found = keyed(results, "portfolio_styles", "style_box", "coverage", portfolio_id="CODES")
    assert_same(found, {"Large Value": 17 / 77})


def test_securities_corrects_the_asset_class(results):
    assert_same(invested(results, "CODES"), {"stock": (0.77, 0), "bond": (0.15, 0), "preferred": (0.05, 0)})


def test_lines_without_codes_stay_apart(results):
    held = keyed(results, "holding_weights", "security_id", "weight", portfolio_id="CODES", instrument="security")
    assert (held["Delta"], held["Epsilon"]) == (0.05, 0.05)


def test_funds_links_a_held_ticker_to_its_filing(results):
    assert_same(allocation(results, "HOLDER"), {"stock": (0.2, 0), "cash": (0.8, 0)})


@pytest.mark.parametrize("extra", ["", codes(ticker="MRK"), codes(other="Internal")])
def test_two_issuers_without_isins_stay_two_holdings(tmp_path, extra):
    lots = [("Alpha", 300), ("Beta", 200), ("Beta", 50)]
    (tmp_path / "f.xml").write_text(filing("S1", *(holding("Term Loan", n, extra, name=name) for name, n in lots)))
    ranked = fundsql.run(tmp_path).view("holding_weights", where="size_rank > 0")
    assert list(ranked.weight) == pytest.approx([0.3, 0.25])
