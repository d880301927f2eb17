"""What the form allows and the real filings lack."""

import pandas as pd
import pytest
from support import parity
from support.data_sets import tables_of, write_zip
from support.holdings import allocation, assert_same, keyed, messages, segments, statistics
from support.universes.filings import CASES, EVERY_FILING, beside_filings

import fundsql


@pytest.fixture(scope="module")
def results():
    return parity.on_duckdb(parity.awkward_filings)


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
    assert "1 derivative has no clear long or short direction" in said
    assert "(notional 40.00% of net assets: A contract)" in said
    assert "(40.00% of the portfolio: Some ETF)" in messages(results, "fund as equity")["no_asset_class"]


def test_the_last_amendment_replaces_the_holdings_and_returns_of_its_date(results):
    held = keyed(results, "holding_weights", "date", "security_id", portfolio_id="AMENDED", instrument="security")
    assert [held[day] for day in sorted(held)] == ["Earlier", "Newest"]
    assert list(keyed(results, "monthly_returns", "month_end", "total_return", id="C3").values()) == [0.02] * 3
    replaced = keyed(results, "data_issues", "message", "severity", code="filing_replaced", id="AMENDED")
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


def test_two_issuers_without_isins_stay_two_holdings(results):
    for series in ("ISSUERS 0", "ISSUERS 1", "ISSUERS 2"):
        assert list(results.view("holding_weights", id=series, where="size_rank > 0").weight) == pytest.approx(
            [0.3, 0.25]
        )


@pytest.mark.parametrize(
    ("series", "expected", "is_doubted"),
    [
        ("SHORT LIST", {"stock": 0.02, "cash": 0.1, "other": 0.88}, True),
        ("NO CASH", {"stock": 0.02, "other": 0.98}, True),
        ("NEARLY", {"stock": 0.75, "cash": 0.25}, False),
        ("MARGIN", {"stock": 0.4, "cash": 0.6}, True),
    ],
)
def test_assets_that_are_neither_listed_nor_cash(results, series, expected, is_doubted):
    assert_same({name: sum(pair) for name, pair in allocation(results, series).items()}, expected)
    assert ("unlisted_assets" in messages(results, series)) == is_doubted


def test_parts_are_added_and_a_copy_is_not(results):
    assert_same(allocation(results, "PARTS"), {"bond": (0.95, 0), "cash": (0.05, 0)})
    assert "2 parts" in messages(results, "PARTS")["filing_in_parts"]
    assert len(keyed(results, "monthly_returns", "month_end", "total_return", id="C4")) == 3


def test_of_two_that_do_not_fit_together_the_last_stands(results):
    assert_same(invested(results, "TWICE"), {"bond": (0.8, 0)})
    assert "twice 1.xml is replaced by" in messages(results, "TWICE")["filing_replaced"]


def test_the_later_filing_gives_a_month_and_the_name(results):
    assert list(keyed(results, "monthly_returns", "month_end", "total_return", id="C5").values()) == [
        0.01,
        0.02,
        0.0301,
    ]
    said = messages(results, "C5")
    assert "3.01% in the later filing" in said["return_replaced"]
    assert "2024-04 is -101.00%" in said["return_left_out"]
    assert set(results.view("portfolio_summary", id="OVERLAP").name) == {"New name"}


def test_one_registrants_funds_without_series_stay_apart(results):
    assert [list(invested(results, f"0000000009-LEI{fund}")) for fund in "AB"] == [["stock"], ["bond"]]


def test_a_faulty_filing_is_left_out_with_its_reason(results):
    assert_same(invested(results, "FAULTY"), {"stock": (0.4, 0)})
    assert "holding 2: valUSD is '1,000', which is not a number" in messages(results, "FAULTY")["filing_left_out"]
    assert "it has no netAssets" in messages(results, "NO ASSETS")["filing_left_out"]
    assert "C6" not in set(results.monthly_returns.id)


def test_a_title_that_names_only_a_kind_gives_way_to_the_issuer(results):
    held = keyed(results, "holding_weights", "security_id", "name", portfolio_id="TITLES", instrument="security")
    assert held == {"111111118": "Alpha Inc", "NA": "National Bank", "Common Goods Inc": "Common Goods Inc"}


def test_collateral_counts_in_the_allocation_and_not_in_the_top_ten(results):
    summary = results.view("portfolio_summary", id="LENDING").iloc[0]
    assert (summary.top_10_weight, summary.look_through_top_10_weight) == pytest.approx((0.07 + 9 * 0.05,) * 2)
    assert summary.positions == 21
    assert allocation(results, "LENDING")["cash"] == pytest.approx((0.27, -0.22))


def test_a_held_fund_is_opened_by_its_lei_or_ticker_and_a_namesake_is_not(results):
    assert_same(invested(results, "BY CODES"), {"bond": (0.5, 0), "stock": (0.1, 0), "preferred": (0.05, 0)})
    assert messages(results, "BY CODES") == {}


def test_funds_that_hold_each_other_stay_unopened(results):
    assert_same(invested(results, "CYCLE A"), {"stock": (0.9, 0), "other": (0.1, 0)})
    assert "CYCLE A -> CYCLE B -> CYCLE A" in messages(results, "CYCLE A")["cycle"]


def test_duration_and_credit_come_from_the_risk_figures(results):
    styles = results.fixed_income_styles.set_index("portfolio_id")
    assert list(styles.loc["HELD", ["effective_duration", "below_investment_grade"]]) == pytest.approx([5, 0.25])
    assert "WILD" not in styles.index
    assert "over 100 years" in messages(results, "WILD")["risk_figures_left_out"]


def test_the_lists_give_tickers_and_names(results):
    found = results.view("overall_ratings", id=["ONEX", "twox"])
    assert sorted(zip(found.fund_id, found.ticker, found.name, strict=True)) == [
        ("C1", "ONEX", "Fund CLASSES Class A"),
        ("C2", "TWOX", "Fund CLASSES Class I"),
    ]
    assert set(results.view("asset_allocation", id="HLDX").portfolio_id) == {"HELD"}


def test_older_holdings_in_a_zip_serve_only_for_categories(results):
    assert list(results.view("portfolio_summary", id="HOLDS").date) == [pd.Timestamp("2024-03-31")]
    assert list(results.view("assigned_categories", id="HOLDS").reason) == [
        "stock is 60.00%, bond 30.00% and cash 10.00%, on average over 2 holdings dates",
        "stock is 40.00%, bond 50.00% and cash 10.00%",
    ]


def test_a_zip_gives_the_same_but_for_the_words_of_legs_and_deltas(results, tmp_path):
    write_zip(tmp_path / "2024q3_nport.zip", tables_of(EVERY_FILING[name] for name in sorted(EVERY_FILING)))
    zipped = fundsql.run(tmp_path, **beside_filings(tmp_path), risk_free="4%")
    lacking = {
        *("receives gains and pays losses", "receives losses and pays gains", "bond index swap for a fixed fee"),
        *("receives a bond return for fixed", "bought call on a principal", "bought put with an unsigned delta"),
        *("written put", "written call on held shares", "option on an index"),
    }
    for view in (
        "holding_weights",
        "portfolio_statistics",
        "fixed_income_styles",
        "monthly_returns",
        "assigned_categories",
    ):
        ours, theirs = (
            [
                row
                for row in parity.rows_of(each, view)
                if row.get("portfolio_id") not in {*lacking, "HOLDS", "SAMP", "DIRX", "Acme Income Fund"}
            ]
            for each in (results, zipped)
        )
        assert ours
        assert parity.differing(ours, theirs) == [], view
