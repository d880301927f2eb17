"""A name such as funds says what a file is about, and does not make it a list of funds."""

import pytest
from support.reading import read, write, write_workbook

STATEMENT = """Fund: Acme Short,,,
Holdings as of 2025-03-31,,,
Name,ISIN,Market Value,% of Net Assets
First Issuer,US0378331005,600,60%
Second Issuer,US5949181045,300,30%
Third Issuer,US0231351067,100,10%
"""
MONTHS = [["date", "AAA"], *([f"2024-{month:02}", (-1) ** month * month / 200] for month in range(1, 13))]
ABOUT_FUNDS = ["funds/acme", "portfolios/acme", "indexes/acme", "Acme Fund of Funds", "March portfolios"]


@pytest.mark.parametrize("name", [*ABOUT_FUNDS, "Government Securities Fund"])
@pytest.mark.parametrize("is_named", [True, False])
def test_a_statement_is_holdings(tmp_path, name, is_named):
    path = write(tmp_path, f"{name}.csv", STATEMENT)
    found = read(path if is_named else tmp_path)
    assert list(found.tables) == ["holdings"]
    assert found.rows("holdings", "market_value") == [(600,), (300,), (100,)]


@pytest.mark.parametrize("name", ABOUT_FUNDS)
def test_a_workbook_has_its_returns_read_and_its_key_facts_left(tmp_path, name):
    facts = [["Acme Short"], ["ISIN", "US0378331005"], ["Domicile", "Ireland"], ["Manager", "Acme"]]
    found = read(write_workbook(write(tmp_path, f"{name}.xlsx", ""), Data=MONTHS, Overview=facts))
    assert list(found.tables) == ["returns"]
    assert [figure for *_, figure in found.series()] == [figure for _, figure in MONTHS[1:]]


@pytest.mark.parametrize("name", ["funds/list.csv", "our funds.csv", "returns/our funds.csv"])
@pytest.mark.parametrize(
    "text",
    [
        "Ticker\nAAA\nBBB\n",
        "Ticker,Name\nAAA,First\nBBB,Second\n",
        "Ticker,Name,Category,Weight\nAAA,First,Growth,60%\nBBB,Second,Value,40%\n",
    ],
)
def test_a_list_of_funds_is_still_one(tmp_path, name, text):
    assert read(write(tmp_path, name, text)).rows("funds", "fund_id") == [("AAA",), ("BBB",)]


def test_returns_with_a_category_are_returns(tmp_path):
    path = write(tmp_path, "funds/export.csv", "fund_id,month,return,category\nA,2024-01,0.01,Growth\n")
    assert read(path).series() == [("A", "2024-01-31", 0.01)]


@pytest.mark.parametrize("folder", ["returns", "holdings", "funds"])
def test_the_name_of_a_sheet_counts_for_more_than_that_of_its_folder(tmp_path, folder):
    payouts = [["Ex date", "Amount"], ["2024-03-15", 0.25], ["2024-09-16", 0.3]]
    found = read(write_workbook(write(tmp_path, f"{folder}/acme.xlsx", ""), Returns=MONTHS, Dividends=payouts))
    assert found.rows("distributions", "date", "amount") == [("2024-03-15", 0.25), ("2024-09-16", 0.3)]


def test_a_word_in_the_name_of_a_fund_counts_for_less_than_its_folder(tmp_path):
    path = write(tmp_path, "prices/High Dividends.csv", "date,value\n2024-01-31,10.1\n2024-02-29,10.2\n")
    assert [price for *_, price in read(path).series("prices")] == [10.1, 10.2]


def test_holdings_without_a_date_are_not_silently_a_list_of_funds(tmp_path):
    undated = STATEMENT.split("\n", 2)[2]
    path = write(tmp_path, "funds/acme.csv", undated)
    assert "it looks like holdings. If it is, give it as holdings=FILE" in read(tmp_path).warnings
    found = read(("holdings", path), portfolio="P", date="2025-03-31")
    assert found.rows("holdings", "market_value") == [(600,), (300,), (100,)]
