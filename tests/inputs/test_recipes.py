"""Each key of a recipe is obeyed, or is an error."""

import datetime as dt

import pandas as pd
import pytest
from support.downloads import DOWNLOADS
from support.reading import read, write, write_workbook

from fundsql.contract.recipe_text import typed_keys
from fundsql.contract.recipes import KEYS

TWO = [("A", "2024-01-31", 0.01), ("A", "2024-02-29", 0.02)]
BARS = "Date,Open,High,Low,Close,Adj Close\n2024-01-31,2,5,1,4,3\n"
LIST = {"portfolio": "P", "date": "2024-12-31"}

SERIES = [
    ("x,y\n2024-01-31,0.5\n\nd,A\n2024-01-31,0.01\n2024-02-29,0.02\n", ["header=4"]),
    ("2024-01-31,9,0.01\n2024-02-29,9,0.02\n", ["header=0", "id=A", "columns.total_return=3"]),
    ("0.01,202401,A\n0.02,202402,A\n", ["header=0", "layout=long", "columns={id=3,date=2,total_return=1}"]),
    (
        "d,A,\n,gross,net\n2024-01,0.5,0.01\n2024-02,0.5,0.02\n",
        ["header=1,2", "columns.total_return=3", "layout=one_series", "id=A"],
    ),
    ("d,A,,B,\n,gross,net,gross,net\n2024-01,1,0.01,1,\n2024-02,1,0.02,1,\n", ["columns.total_return=net"]),
    ("d,A\n2023-12,9\n2024-01,0.01\n2024-02,0.02\n2024-03,9\n", ["first_row=3", "last_row=4"]),
    ("d,A\n2024-01,0.01\n2024-01,9\n2024-02,0.02\n", ["skip_rows=3"]),
    ("d,A,AUM,Fee\n2024-01,0.01,9,1\n2024-02,0.02,9,1\n", ["ignore=AUM,4"]),
    ("d,A\n2023-11,R\n2023-12,-99.990\n2024-01,0.01\n2024-02,0.02\n", ["missing=R,-99.99"]),
    ("d;A\n2023-12;-99,99\n2024-01;1\n2024-02;2\n", ["missing=-99.99", "unit=percent"]),
    (
        "id,d,r\nAlpha,2024-01,0.01\nALPHA,2024-02,0.02\n",
        ["values.id.alpha=A", "columns.date=d", "columns.total_return=r"],
    ),
    ("date,return\nA\n2024-01,0.01\n2024-02,0.02\n", ["sections=id"]),
    ("d,A\n24/01/31,0.01\n24/02/29,0.02\n", ["dates=year_first"]),
    ("d,A\nM01Y2024,0.01\nM02Y2024,0.02\n", ["dates=M%mY%Y"]),
    ("d,A\n2024-01-30T23:00:00Z,0.01\n2024-02-28 23:00:00+00:00,0.02\n", ["timezone=Europe/Paris"]),
    ("d~A\n2024-01~0.01\n2024-02~0.02\n", ["delimiter=~"]),
    ("d       A\n2024-01  0.01\n2024-02  0.02\n", ["delimiter=space"]),
    ("d,X,Y\n2024-01,0.004,0.006\n2024-02,0.03,-0.01\n", ["sums.A=X,Y"]),
    ("Év,Hó,A\n2024,1,0.01\n2024,2,0.02\n", ["columns.year=Év", "columns.month=Hó"]),
    ("Year,Jan,Feb\n2024,0.01,0.02\n", ["layout=years_by_months", "id=A"]),
    ("Év,1,2\n2024,0.01,0.02\n", ["layout=years_by_months", "id=A", "header=1"]),
    (",2024\nJan,0.01\nFeb,0.02\n", ["layout=years_by_months", "id=A"]),
    ("Day,Jan,Feb\n29,,0.02\n31,0.01,\n", ["layout=years_by_months", "id=A", "year=2024"]),
    ("Year,Apr,Jan,Feb\n2024,,0.01,0.02\n", ["layout=years_by_months", "id=A", "fiscal=ending"]),
    ("Year,Apr,Jan,Feb\n2023-24,,0.01,0.02\n", ["layout=years_by_months", "id=A"]),
    ("id,date,return\nA,2024-01,0.01\n,2024-02,0.02\n", ["fill=id"]),
    ("id,date,return\nA,2024-01,100\nA,2024-02,2e2\n", ["unit=basis_points"]),
    ("Code,Label,2024-01,2024-02\n7,A,0.01,0.02\n", ["layout=dates_across", "columns.id=Label"]),
    ("id,date,return\nOld,2024-01,0.01\nOld,2024-02,0.02\n", ["id=A"]),
    ("date,A,NAV\n2024-01,0.01,\n2024-02,0.02,\n", ["layout=dates_down"]),
]
HOLDINGS = [
    (
        "Name,Weight,Kind\nX,0.6,Részvény\nY,0.4,Kötvény\n",
        ["columns.asset_class=Kind", 'values.asset_class={"Részvény"="stock","Kötvény"="bond"}'],
        "asset_class",
        ["stock", "bond"],
    ),
    ("Name,Weight\nEnergy\nX,0.6\nBanks\nY,0.4\n", ["sections=sector"], "sector", ["Energy", "Banks"]),
    ("Name,Weight\nAsia\nJapan\nX,0.6\nIndia\nY,0.4\n", ["sections=region,country"], "region", ["Asia", "Asia"]),
    (
        "Name,Weight\nRészvény\nX,0.6\nKötvény\nY,0.4\n",
        ["sections=asset_class", "values.asset_class.Részvény=stock", "values.asset_class.Kötvény=bond"],
        "asset_class",
        ["stock", "bond"],
    ),
    ("Name,Weight\nX,0.5\nTotal,0.5\n", ["totals=false"], "name", ["X", "Total"]),
    ("Name,Weight\nX Corp,0.6\nTreasury Bill,0.4\n", ["classify=names"], "asset_class", ["stock", "cash"]),
    ("Uninvested,4\n\nName,Value\nX,6\n", ["cash=Uninvested"], "market_value", [4, 6]),
    ("Name,Value\nX,6\n", ["currency=EUR"], "value_currency", ["EUR"]),
    ("fund,date,name,weight\nF,2020-01-31,X,1\n", ["portfolio=G"], "portfolio_id", ["G"]),
    ("date,X,Y\n2024-01-31,0.6,0.4\n", ["layout=dates_down"], "weight", [0.4, 0.6]),
    ("ticker,2024-01-31,2024-02-29\nX,6,7\n", ["layout=dates_across", "figure=market_value"], "market_value", [6, 7]),
    (
        DOWNLOADS["ark.csv"],
        ["columns.security_id=company"],
        "security_id",
        ["ALPHA GOLD INC", "SAMPLE GOVT CASH MAN INS"],
    ),
    (DOWNLOADS["ark.csv"], ["date=2020-06-30"], "date", ["2020-06-30"] * 2),
    (DOWNLOADS["ark.csv"], ["publisher=none", "dates=month_first"], "weight", [0.995, 0.005]),
    (DOWNLOADS["DEUT_holdings.csv"], ["values.asset_class.Aktien=preferred"], "asset_class", ["preferred", "cash"]),
]


@pytest.mark.parametrize(("text", "keys"), SERIES)
def test_a_table_of_series_is_read_by_its_keys(tmp_path, text, keys):
    found = read(("returns", write(tmp_path, "a.csv", text)), keys=typed_keys(keys))
    assert [row for row in found.series() if row[0] == "A" or "sums" not in keys[0]] == TWO


@pytest.mark.parametrize(("text", "keys", "column", "expected"), HOLDINGS)
def test_a_list_of_holdings_is_read_by_its_keys(tmp_path, text, keys, column, expected):
    found = read(("holdings", write(tmp_path, "a.csv", text)), keys=typed_keys(keys), **LIST)
    values = [value for (value,) in found.rows("holdings", column)]
    assert (sorted(values) if "layout" in keys[0] else values) == expected


def test_every_key_is_tried():
    tried = {key for _, keys, *_ in (*SERIES, *HOLDINGS) for key in typed_keys(keys)}
    # The released keys are in tests/contract/test_config.py, and basis is below.
    tried |= {"base", "quoted_in", "pairs", "averaged"}  # In test_exchange_rates.py.
    tried |= {"ends_at", "date_from", "date_given_for", "cash"}  # In test_saved_recipes.py, and with the statements.
    assert set(KEYS) - tried == {"skip", "table", "units", "decimal", "encoding", "basis"}


@pytest.mark.parametrize(
    ("table", "keys", "expected"),
    [
        ("prices", [], ("IRX", 3, True)),
        ("prices", ["columns.price=Open", "id=X"], ("X", 2, False)),
        ("prices", ["columns.price=Close", "basis=total"], ("IRX", 4, True)),
        ("returns", [], ("IRX", 3, True)),
    ],
)
def test_the_price_is_the_column_that_the_user_names(tmp_path, table, keys, expected):
    found = read((table, write(tmp_path, "IRX.csv", BARS)), keys=typed_keys(keys))
    assert found.rows("prices", "id", "price", "adjusted") == [expected]


def test_quotes_given_as_rates_are_rates_in_percent(tmp_path):
    assert read(("rates", write(tmp_path, "^IRX.csv", BARS))).series("rates") == [("^IRX", "2024-01-31", 0.04)]


def test_a_stored_recipe_yields_key_by_key(tmp_path):
    found = read(
        write(tmp_path, "f.csv", DOWNLOADS["french.csv"]), keys=typed_keys(["columns.total_return=RF", "id=BILL"])
    )
    assert found.series() == [("BILL", "2024-01-31", 0.004), ("BILL", "2024-02-29", 0.003)]


@pytest.mark.parametrize(
    ("text", "keys", "error"),
    [
        ("d,A,B\n2024-01,0.1,0.2\n", ["id=X"], "has 2 series, so its id cannot be X"),
        ("id,date,return\nA,2024-01,0.1\nB,2024-01,0.2\n", ["id=X"], "has several series"),
        ("id,2024-01,2024-02\nA,0.1,0.2\nB,0.1,0.2\n", ["id=X"], "its id cannot be X"),
        ("d,A\n2024-01,0.1\n", ["portfolio=P"], 'portfolio = "P" cannot be applied, since'),
        ("d,A\n2024-01,0.1\n", ["header=9"], "header = 9 names a row that is empty"),
        ("d,A\n2024-01,0.1\n", ["ignore=Z"], "ignore: Unknown header 'Z'"),
        ("d,A\n2024-01,0.1\n", ["columns.total_return=7"], "Unknown header '7'"),
        ("d,A\n2024-01,0.1\n", ["values.secter.a=b"], "Unknown returns column 'secter'"),
        ("d,A\n2024-01,0.1\n", ["sums.S=A,Z"], "sums names Z"),
        ("d,A\n2024-01,0.1\n", ["last_row=1"], "no rows"),
        ("d,A\n2024-01,0.1\n", ["publisher=Nobody"], "Unknown publisher 'Nobody'"),
        ("d,A\n2024-01,0.1\n", ["layout=dates_across"], "dates_across"),
        (BARS, ["table=returns"], "which are not returns"),
        (DOWNLOADS["fred.csv"], ["table=returns"], "its table cannot be returns"),
    ],
)
def test_a_key_that_cannot_be_obeyed_is_an_error(tmp_path, text, keys, error):
    assert error in read(write(tmp_path, "returns.csv", text), keys=typed_keys(keys)).errors


def test_a_frame_takes_keys_too_but_no_header():
    frame = pd.DataFrame({"when": pd.to_datetime(["2024-01-30 23:00", "2024-02-28 23:00"], utc=True), "r": [1, 2]})
    keys = {"timezone": "Europe/Paris", "id": "A", "unit": "percent"}
    assert read(("returns", frame), keys=keys).series() == TWO
    assert "takes no header" in read(("returns", frame), keys={"header": 2}).errors


def test_a_key_for_many_files_need_fit_only_some(tmp_path):
    write(tmp_path, "returns.csv", "d,A\n2024-01,0.01\n")
    write(tmp_path, "holdings.csv", "name,weight\nX,1\n")
    write(tmp_path, "holdings_own.csv", "fund,name,weight\nF,X,1\n")
    found = read(tmp_path, toml=write(tmp_path, "fundsql.toml", '[files."*"]\nportfolio = "P"\ndate = 2024-12-31'))
    assert found.rows("holdings", "portfolio_id") == [("P",), ("F",)]


def test_one_sheet_can_be_named_and_hold_two_tables(tmp_path):
    rows = [["date", "A"], [dt.date(2024, 1, 31), 0.01], [], ["fund_id", "category"], ["A", "Growth"]]
    path = write_workbook(tmp_path / "my #1.xlsx", Old=[["date", "A"], ["2024-01", 9]], New=rows)
    entry = '[[files."*#New"]]\ntable = "{}"\nheader = {}\nlast_row = {}\n'
    toml = write(tmp_path, "a.toml", entry.format("returns", 1, 2) + entry.format("funds", 4, 5))
    found = read(f"{path}#New", toml=toml)
    assert (found.series(), found.rows("funds", "category"), found.warnings) == (TWO[:1], [("Growth",)], "")
    assert "Unknown sheet 'Neww'. Did you mean 'New'?" in read(f"{path}#Neww").errors
