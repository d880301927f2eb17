"""Eight real filings, against figures counted from them and against the XML read plainly."""

import json
from xml.etree import ElementTree

import pandas as pd
import pytest
from support import parity
from support.data_sets import as_text, tables_of, write_zip
from support.holdings import allocation, assert_same, keyed, messages, segments, statistics

import fundsql

BLUEPRINT, GOLDMAN, DIREXION, DUPREE = "S000080730", "S000013795", "S000066281", "S000012000"
VANGUARD = "S000002840"


def field(element, name):
    return element.findtext(f".//{{*}}{name}")


@pytest.fixture(scope="module")
def results(real_data):
    return fundsql.run(real_data / "nport")


@pytest.fixture(scope="module")
def filings(real_data):
    roots = [ElementTree.fromstring(path.read_bytes().strip()) for path in (real_data / "nport").iterdir()]
    return {(field(root, "seriesId"), pd.Timestamp(field(root, "repPdDate"))): root for root in roots}


def lines_of(filings, series):
    return next(root for (name, _), root in filings.items() if name == series).findall(".//{*}invstOrSec")


@pytest.mark.parametrize(
    ("series", "instrument", "category", "long", "short"),
    [
        (BLUEPRINT, "security", "stock", 41.96, -8.39),
        (BLUEPRINT, "future", "DIR", 48.28, -91.64),
        (BLUEPRINT, "future", "DCO", 11.32, -5.89),
        (GOLDMAN, "swap", "DIR", 62.19, -55.46),
        (GOLDMAN, "swap", "DCR", 11.68, 0),
    ],
)
def test_exposures_equal_the_counted_figures(results, filings, series, instrument, category, long, short):
    held = results.view("holding_weights", id=series, where=f"instrument = '{instrument}'")
    titles = {
        " ".join(field(h, "title").split()) for h in lines_of(filings, series) if field(h, "assetCat") == category
    }
    held = held[held.name.isin(titles) | (held.asset_class == category)]
    assert [round(100 * held[held.side == side].weight.sum(), 2) for side in ("long", "short")] == [long, short]
    assert set(held.asset_class) == {{"DIR": "bond", "DCR": "bond", "DCO": "other"}.get(category, category)}


def test_a_triple_bull_fund_is_about_300_percent_stock(results):
    assert allocation(results, DIREXION)["stock"] == pytest.approx((3, 0), abs=0.06)


def test_totals_are_net_assets_and_no_weight_vanishes(results, filings):
    assert len(filings) == 8
    expected = {key: float(field(root, "netAssets")) for key, root in filings.items() if field(root, "valUSD")}
    assert_same(keyed(results, "portfolio_summary", "portfolio_id date", "total_market_value"), expected)
    sums = results.asset_allocation.groupby(["portfolio_id", "date"]).net_weight.sum()
    assert_same(sums.to_dict(), dict.fromkeys(expected, 1))


def test_securities_weigh_what_the_filers_say(results, filings):
    expected = {}
    for key, root in filings.items():
        for held in root.findall(".//{*}invstOrSec"):
            if held.find("{*}derivativeInfo") is None:
                expected[key] = expected.get(key, 0) + float(field(held, "pctVal")) / 100
    held = results.view("holding_weights", where="instrument = 'security'")
    assert_same(held.groupby(["portfolio_id", "date"]).weight.sum().to_dict(), expected, 1e-6)


def test_every_share_class_has_its_three_returns(results, filings):
    expected = {
        (entry.get("classId"), day + pd.offsets.MonthEnd(0) - pd.offsets.MonthEnd(3 - month)): float(percent) / 100
        for (_, day), root in filings.items()
        for entry in root.findall(".//{*}monthlyTotReturn")
        for month in (1, 2, 3)
        if (percent := entry.get(f"rtn{month}")) != "N/A"
    }
    assert_same(keyed(results, "monthly_returns", "id month_end", "total_return"), expected)


def test_bond_terms_of_a_municipal_fund(results, filings):
    bonds = [
        [float(field(h, name)) for name in ("valUSD", "annualizedRt", "balance")] for h in lines_of(filings, DUPREE)
    ]
    total = sum(value for value, *_ in bonds)
    found = statistics(results, DUPREE)
    assert found["coupon"] == pytest.approx((sum(value * coupon / 100 for value, coupon, _ in bonds) / total, 1))
    assert found["price"] == pytest.approx((sum(value * 100 * value / par for value, _, par in bonds) / total, 1))
    assert segments(results, DUPREE, "bond_sector", "long_rescaled") == {"Municipal": 1}


def test_held_funds_of_unknown_class_are_reported_with_their_weight(results, filings):
    funds = [h for h in lines_of(filings, BLUEPRINT) if field(h, "issuerCat") == "RF"]
    stake = sum(abs(float(field(h, "pctVal"))) for h in funds)
    said = messages(results, BLUEPRINT)["no_asset_class"]
    assert f"{len(funds)} lines have no asset class, and count as other ({stake:.2f}% of the portfolio" in said


def test_the_empty_filing_says_that_it_is_empty(cli, real_data):
    outcome = cli("run", next((real_data / "nport").glob("ast-*")))
    assert outcome.status == 0
    assert "AST Bond Portfolio 2022 is empty" in outcome.said


def test_durations_and_categories(results):
    durations = keyed(results, "fixed_income_styles", "portfolio_id", "effective_duration")
    assert [round(durations[series], 2) for series in (DUPREE, GOLDMAN)] == [2.60, 5.88]
    categories = results.assigned_categories.groupby("portfolio_id").category.first()
    expected = ["Municipal Short", "Intermediate Bond", "Leveraged", "US Equity"]
    assert [categories[series] for series in (DUPREE, GOLDMAN, DIREXION, VANGUARD)] == expected


@pytest.fixture(scope="module")
def zipped(real_data, tmp_path_factory):
    """The same filings under the SEC's exact headers, and its ticker list."""
    described = json.loads((real_data / "sec" / "nport_metadata.json").read_text(encoding="utf-8"))["tables"]
    headers = {table["url"][:-4]: [column["name"] for column in table["tableSchema"]["columns"]] for table in described}
    tables = tables_of(path.read_text(encoding="utf-8") for path in sorted((real_data / "nport").iterdir()))
    assert all(set(rows[0]) <= set(headers[table]) for table, rows in tables.items())
    texts = {table: as_text(tables.get(table, []), header) for table, header in headers.items()}
    return write_zip(tmp_path_factory.mktemp("sec") / "2026q1_nport.zip", texts)


def test_the_secs_tables_give_the_same_results(results, zipped):
    found = fundsql.run(zipped)
    different = parity.all_differences(results, found)
    assert set(different) <= {"data_issues"}, different
