"""Made-up funds and series in each publisher's layout."""

import csv

import pytest
from support.downloads import DOWNLOADS
from support.reading import read, write, write_workbook

import fundsql

HOLDINGS = {
    ("SAMP_holdings.csv", "SAMP", "2024-03-28"): [
        ("NA", "stock", None, 6000, None),
        ("AAA", "stock", None, 2000, None),
        ("AAA", "stock", None, 1000, None),
        ("JPY CASH", "cash", None, 990, None),
        ("JPY/USD", "cash", "forward", 10, -1000),
        ("SAMPLE EMINI JUN 24", "stock", "future", 0, 1500),
    ],
    ("BOND_holdings.csv", "BOND", "2024-03-28"): [
        ("TREASURY NOTE 4.500% 2034-05-15", "bond", None, 1000, None),
        ("TREASURY NOTE 0.750% 2026-05-15", "bond", None, 1000, None),
        ("LONG CONTRACT JUN 24", "bond", "future", 0, -300),
    ],
    ("DEUT_holdings.csv", "DEUT", "2024-03-01"): [
        ("AAA", "stock", None, 1234.56, None),
        ("EUR CASH", "cash", None, 1000, None),
    ],
    ("spdr.csv", "SPDX", "2024-03-28"): [
        ("4722", "stock", None, 0.992, None),
        ("999USDZ92", "cash", None, 0.008, None),
    ],
    ("vanguard.csv", "VSB", "2024-03-01"): [
        ("AAA", "stock", None, 6000, None),
        ("B000002", "bond", None, 4000.5, None),
        ("US Dollar", "cash", None, -0.5, None),
    ],
    ("invesco.csv", "INV", "2024-03-01"): [
        ("FWRD", "stock", None, 9000, None),
        ("CASHUSD00", "cash", None, 1000, None),
    ],
    ("ark.csv", "ARKS", "2024-03-01"): [("AAA", "stock", None, 9950, None), ("X9USDSAMP", "cash", None, 50, None)],
    ("PROS Holdings.csv", "PROS", "2024-06-30"): [
        ("SAMPLE 100 INDEX SWAP FIRST BANK", "stock", "swap", 0, -2000),
        ("TREASURY BILL", "cash", None, 1500, None),
        ("NET OTHER ASSETS (LIABILITIES)", "cash", None, -500, None),
    ],
    ("direxion.csv", "DIRX", "2024-03-01"): [
        ("X9USDSAMP", "cash", None, 1100, None),
        ("SMPNM", "bond", "swap", 0, 3000),
        ("Other assets less liabilities", "cash", "offset", pytest.approx(-100), None),
    ],
}


@pytest.fixture
def download(tmp_path):
    def read_download(name, old="", new="", **options):
        assert old in DOWNLOADS[name]
        return read(write(tmp_path, name, DOWNLOADS[name].replace(old, new)), **options)

    return read_download


@pytest.mark.parametrize("as_workbook", [False, True])
@pytest.mark.parametrize(("name", "fund", "day"), HOLDINGS)
def test_holdings_downloads(tmp_path, name, fund, day, as_workbook):
    path = write(tmp_path, name, DOWNLOADS[name])
    if as_workbook:
        path = write_workbook(path.with_suffix(".xlsx"), Sheet1=csv.reader(DOWNLOADS[name].splitlines()))
    found = read(path, date="2024-06-30")
    size = "weight" if name == "spdr.csv" else "market_value"
    assert (
        found.rows("holdings", "security_id", "asset_class", "instrument", size, "exposure")
        == HOLDINGS[name, fund, day]
    )
    assert set(found.rows("holdings", "portfolio_id", "date")) == {(fund, day)}
    assert found.warnings == ""


def test_one_file_of_many_funds(download):
    assert download("proshares_all.csv").rows("holdings", "portfolio_id", "date", "asset_class", "exposure") == [
        ("ONE", "2024-03-01", "stock", None),
        ("TWO", "2024-03-01", "bond", 900),
    ]


def test_a_download_without_its_fund_or_date_asks_for_them(tmp_path):
    path = write(tmp_path, "export.csv", DOWNLOADS["PROS Holdings.csv"])
    assert "Add --portfolio ID and --date 2024-12-31" in read(path).errors
    assert read(path, portfolio="X", date="2024-06-30").rows("holdings", "portfolio_id")[0] == ("X",)


def test_brackets_in_a_title_are_no_ticker(tmp_path):
    found = read(write(tmp_path, "export.csv", DOWNLOADS["SAMP_holdings.csv"]))
    assert found.rows("holdings", "portfolio_id")[0] == ("iShares Sample UCITS ETF (DE)",)


def test_the_portfolio_flag_warns_where_the_name_says_another(download):
    assert (
        "is read as X, as --portfolio says, although its name says SAMP"
        in download("SAMP_holdings.csv", portfolio="X").warnings
    )


@pytest.mark.parametrize(
    ("name", "old", "new", "warning"),
    [
        ("ark.csv", "99.50%", "49.75%", "its lines make up 50% of the fund"),
        ("spdr.csv", "DUMMY,-,-\n", "DUMMY,7,-\n", "row 7: DUMMY has no value or weight, and is not counted"),
        ("DEUT_holdings.csv", "Aktien", "Zertifikate", "lines marked 'Zertifikate' count as other"),
        ("BOND_holdings.csv", "Futures", "Forwards", "has no rate, and counts at its unrealized gain"),
        (
            "ark.csv",
            '"Investing has risks, as ever."',
            'Total,,,,,,"$12,000.00",100%',
            "row 4: Total is treated as a total",
        ),
    ],
)
def test_what_is_doubtful_in_a_download_is_said(download, name, old, new, warning):
    found = download(name, old, new)
    assert warning in found.warnings
    assert not found.errors


@pytest.mark.parametrize(
    ("name", "old", "new", "error"),
    [
        ("ark.csv", "$9,950.00", "9.95X", "ark.csv, row 2, column market value ($): '9.95X' is not a number"),
        ("invesco.csv", ",Cash/Receivables/Payables,03/01/2024", "", "row 3 has too few or too many cells. Download"),
        (
            "SAMP_holdings.csv",
            "Mar 28, 2024",
            "01/03/2024",
            "its date, '01/03/2024', is ambiguous. Add --set input.dates",
        ),
        ("french.csv", "0.50,   0.30", "0.5", "row 5 has too few"),
        ("fred.csv", "DGS3MO", "UNRATE", "both rates and levels. Give it as rates="),
    ],
)
def test_a_damaged_download_is_refused(download, name, old, new, error):
    assert error in download(name, old, new).errors


def test_settings_for_other_files_do_not_change_a_download(download):
    options = {"unit": "fraction", "dates": "day_first", "decimal": "comma"}
    assert download("ark.csv", **options).rows("holdings", "date", "market_value")[0] == ("2024-03-01", 9950)
    assert download("fred.csv", **options).series("rates") == [("DGS3MO", "2024-01-02", 0.0546)]


def test_french_is_percent_with_its_first_block_and_the_market_added(download):
    assert download("french.csv").series() == [
        ("Mkt", "2024-01-31", 0.015),
        ("Mkt", "2024-02-29", -0.017),
        ("Mkt-RF", "2024-01-31", 0.011),
        ("Mkt-RF", "2024-02-29", -0.02),
        ("RF", "2024-01-31", 0.004),
        ("RF", "2024-02-29", 0.003),
        ("SMB", "2024-02-29", 0.005),
    ]


def test_french_saved_as_fractions_is_not_divided_again(tmp_path):
    path = write(tmp_path, "factors.csv", ",Mkt-RF,RF\n202401,0.011,0.004\n")
    assert "look like fractions. Add --set input.unit=fraction or percent." in read(path).errors
    assert ("Mkt", "2024-01-31", 0.015) in read(path, unit="fraction").series()


def test_fred_rates_and_levels(download):
    assert download("fred.csv", "observation_date", "DATE").series("rates") == [("DGS3MO", "2024-01-02", 0.0546)]
    assert download("fred.csv", "DGS3MO", "SP500").series("prices") == [("SP500", "2024-01-02", 5.46)]


def test_yahoo_gives_its_adjusted_close_and_no_dividends(download):
    found = download("YHOO.csv")
    assert found.rows("prices", "id", "date", "price", "adjusted") == [("YHOO", "2024-01-02", 9.5, True)]
    assert list(found.tables) == ["prices"]


def test_a_price_history_without_an_adjusted_close_leaves_out_dividends(tmp_path):
    found = read(write(tmp_path, "IDX.csv", 'Date,Price,Open,High,Low,Vol.\n01/31/2024,"1,010.5",1,2,3,1.2M\n'))
    assert found.rows("prices", "id", "price", "adjusted") == [("IDX", 1010.5, False)]
    assert found.readings[0].recipes[0].basis == "price"


def test_yfinance_with_several_tickers(download):
    expected = [("AAA", "2024-01-02", 10.5), ("AAA", "2024-01-03", 11), ("BBB", "2024-01-03", 20)]
    assert download("yfinance.csv").series("prices") == expected
    heads = "Price,Close,Close,Open,Open", "Ticker,AAA,BBB,AAA,BBB"
    assert download("yfinance.csv", "\n".join(heads), "\n".join(heads[::-1])).series("prices") == expected


def test_a_holdings_download_is_not_read_as_returns(tmp_path):
    found = read(("returns", write(tmp_path, "ark.csv", DOWNLOADS["ark.csv"])))
    assert "has holdings from ARK. Give it without returns=." in found.errors


@pytest.mark.parametrize(
    ("name", "asset_class"),
    [
        ("JAPANESE YEN FORWARD - A BANK", "cash"),
        ("EURO STOXX 50 FUTURE", "stock"),
        ("PLATINUM FUTURE JUL26", "other"),
        ("LEAN HOGS FUTURE JUL26", "other"),
    ],
)
def test_a_derivative_is_not_guessed_to_be_on_stocks(tmp_path, name, asset_class):
    (tmp_path / "ABC Holdings.csv").write_text(
        "Exposure Weight,Ticker,Description,Exposure Value(Notional + GL),Market Value,Shares/Contracts\n"
        f"200%,--,{name},200,--,1\n--,--,NET OTHER ASSETS (LIABILITIES),--,$100.00,100\n"
    )
    held = fundsql.run(tmp_path, settings={"input.date": "2026-05-08"}).view("holding_weights", where="size_rank = 1")
    assert (held.asset_class[0], held.weight[0]) == (asset_class, 2)
