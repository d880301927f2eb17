"""Publishers' own files, untouched. Expected values are copied from the files, or counted from them here."""

import csv
from collections import Counter

import pytest
from support.reading import read

# The file, its table, its rows, and cells from it.
SERIES = [
    ("DODFX.csv", "prices", 502, [("DODFX", "2024-01-10", 11.2976727169889)]),
    ("DTB3.csv", "rates", None, [("DTB3", "1954-01-04", 0.0133), ("DTB3", "2026-03-26", 0.0363)]),
    ("TB3MS.csv", "rates", 490, [("TB3MS", "1985-01-01", 0.0776), ("TB3MS", "2025-10-01", 0.0382)]),
    ("NIFTY500.csv", "prices", 776, [("NIFTY500", "2013-03-01", 4499.75), ("NIFTY500", "2016-04-27", 6684.3)]),
    ("SP500TR.csv", "prices", 9680, [("SP500TR", "1988-01-04", 256.0199890136719)]),
    ("VFINX.csv", "prices", 10336, [("VFINX", "1980-01-02", 4.734774), ("VFINX", "2020-12-24", 341.649994)]),
    ("VTI.csv", "prices", 1759, [("VTI", "2019-01-02", 114.7423095703125), ("VTI", "2025-12-30", 337.8500061035156)]),
    ("edhec.csv", "returns", 152 * 13, [("CTA Global", "1997-01-31", 0.0393), ("CTA Global", "2009-08-31", 0.0054)]),
    ("managers.csv", "returns", None, [("HAM1", "1996-01-31", 0.0074), ("US 3m TR", "2006-12-31", 0.00441)]),
    # 1,192 and 1,198 months from July 1926, of four factors and the market.
    (
        "F-F_Research_Data_Factors.csv",
        "returns",
        1192 * 5,
        [("Mkt", "1926-07-31", 0.0311), ("HML", "2025-10-31", -0.031)],
    ),
    ("ff_factors.zip", "returns", 1198 * 5, [("RF", "1926-07-31", 0.0022), ("Mkt-RF", "2026-04-30", 0.0994)]),
]

# The file, its fund and date, its lines, and the id and market value of one of them.
HOLDINGS = [
    ("ARKK_2022-09-30.csv", "ARKK", "2022-09-30", 35, "TSLA", 780_714_250.72),
    ("EUNL_holdings_later.csv", "EUNL", "2026-01-20", 1338, "NVDA", 6_832_761_364.70),
    ("EUO Holdings.csv", "EUO", "2026-05-08", 3, "NET OTHER ASSETS / CASH", 37_252_374.67),
    ("Holdings_details_Total_Stock_Market_ETF.csv", "VTI", "2025-09-30", 3535, "NVDA", 135_537_505_682.16),
    ("IShares_HEWU_holdings_20230121.csv", "HEWU", "2023-01-20", 6, "EWU", 14_590_812.60),
    ("IVV_holdings_2023.csv", "IVV", "2023-04-06", 507, "AAPL", 21_749_937_094.76),
    ("Invesco_QQQ_holdings_20230113.csv", "QQQ", "2023-01-13", 101, "MSFT", 17_783_404_868.45),
    ("SPXS.csv", "SPXS", "2026-05-08", 11 + 1, "X9USDDGCM", 175_146_450.03),
    ("SQQQ Holdings.csv", "SQQQ", "2026-05-08", 20, "NET OTHER ASSETS (LIABILITIES)", -2_029_975_681.90),
    ("SSGA_SPY_holdings_20230110_resp.xlsx", "SPY", "2023-01-10", 504, "AAPL", None),
    ("SWDA_holdings_2021.csv", "SWDA", "2021-08-30", 1580, "AAPL", 1_867_879_796.64),
    ("SXR8_holdings_2022.csv", "SXR8", "2022-03-01", 513, "AAPL", 3_928_387_363.20),
    ("TMF.csv", "TMF", "2026-05-08", 14 + 1, "TLT", 1_806_396_871.20),
]


@pytest.fixture
def issuer(real_data):
    # Only ProShares gives no date.
    return lambda name: read(real_data / "issuers" / name, date="2026-05-08")


def _rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_every_file_is_listed_here(real_data):
    for folder, cases in (("returns", SERIES), ("issuers", HOLDINGS)):
        assert {path.name for path in (real_data / folder).iterdir()} == {case[0] for case in cases}


@pytest.mark.parametrize(("name", "table", "count", "cells"), SERIES, ids=[case[0] for case in SERIES])
def test_series(real_data, name, table, count, cells):
    path = real_data / "returns" / name
    series = read(path).series(table)
    assert len(series) == (count or sum(bool(cell) for row in _rows(path)[1:] for cell in row[1:]))
    assert set(cells) <= set(series)


@pytest.mark.parametrize(("name", "fund", "day", "count", "security", "value"), HOLDINGS, ids=[c[1] for c in HOLDINGS])
def test_holdings(issuer, name, fund, day, count, security, value):
    found = issuer(name)
    assert Counter(found.rows("holdings", "portfolio_id", "date")) == {(fund, day): count}
    assert (security, value) in found.rows("holdings", "security_id", "market_value")
    assert not found.warnings


@pytest.mark.parametrize(
    ("name", "weight"),
    [
        ("ARKK_2022-09-30.csv", 0.1027),
        ("EUNL_holdings_later.csv", 0.0519),
        ("IShares_HEWU_holdings_20230121.csv", 1.026),
        ("IVV_holdings_2023.csv", 0.0712),
        ("SWDA_holdings_2021.csv", 0.0424),
        ("SXR8_holdings_2022.csv", 0.0695),
        ("SPXS.csv", 0.4511),
    ],
)
def test_the_first_line_has_the_weight_that_its_issuer_prints(issuer, name, weight):
    values = [value for (value,) in issuer(name).rows("holdings", "market_value")]
    assert values[0] / sum(values) == pytest.approx(weight, abs=6e-5)


def test_spdr_gives_weights_and_says_which_line_has_none(issuer):
    found = issuer("SSGA_SPY_holdings_20230110_resp.xlsx")
    weights = dict(found.rows("holdings", "security_id", "weight"))
    assert (weights["AAPL"], weights["NWS"]) == (0.05957167, 0.00007277)
    assert sum(weights.values()) == pytest.approx(1, abs=0.002)
    assert "row 33: DUMMY has no value or weight, and is not counted" in found.said("info")


def test_currency_forwards_count_at_their_quantity_in_dollars(issuer):
    lines = issuer("IShares_HEWU_holdings_20230121.csv").rows(
        "holdings", "instrument", "asset_class", "market_value", "exposure"
    )
    # The file prices 100 pounds at 123.68 dollars.
    assert [line[1:] for line in lines if line[0] == "forward"] == [
        ("cash", 8_548.20, pytest.approx(257_000 * 1.2368)),
        ("cash", -2_449.11, pytest.approx(-87_000 * 1.2368)),
        ("cash", -384_546.48, pytest.approx(-11_545_000 * 1.2368)),
    ]


@pytest.mark.parametrize(
    ("name", "notionals"),
    [
        ("IVV_holdings_2023.csv", [911_312_600]),
        ("SXR8_holdings_2022.csv", [131_909_937.5]),
        ("EUNL_holdings_later.csv", [52_825_368.52, 57_333_713.24, 63_271_586.58, 462_015_675]),
        ("SWDA_holdings_2021.csv", [31_774_950, 13_274_630.14, 8_496_792.68, 105_663_420, 7_851_680.4]),
    ],
)
def test_futures_count_at_their_notional(issuer, name, notionals):
    lines = issuer(name).rows("holdings", "instrument", "asset_class", "market_value", "exposure")
    assert [line[1:] for line in lines if line[0] == "future"] == [("stock", 0, size) for size in notionals]


@pytest.mark.parametrize(
    ("name", "asset_class", "leverage"),
    [
        ("SQQQ Holdings.csv", "stock", -3),
        ("SPXS.csv", "stock", -3),
        ("TMF.csv", "bond", 3),
        ("EUO Holdings.csv", "cash", -2),
    ],
)
def test_leveraged_funds_have_their_stated_leverage(issuer, name, asset_class, leverage):
    lines = issuer(name).rows("holdings", "asset_class", "market_value", "exposure")
    exposed = sum(size or (value if kind != "cash" else 0) for kind, value, size in lines if kind == asset_class)
    assert exposed / sum(value for _, value, _ in lines) == pytest.approx(leverage, abs=0.01)


def test_both_folders_pass_the_checks(real_data, cli):
    # The two copies of French's factors are different vintages, and so conflict.
    series = [real_data / "returns" / case[0] for case in SERIES[:-2] + SERIES[-1:]]
    tables = [f"returns={path}" if path.stem in ("edhec", "managers") else path for path in series]
    outcome = cli("check", *tables, real_data / "issuers", "--date", "2026-05-08", "--risk-free", "RF")
    assert outcome.status == 0
    assert outcome.out.count("  table  ") == len(series) + len(HOLDINGS)
