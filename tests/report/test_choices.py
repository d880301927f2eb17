"""A report's period, its sections, and the formats that it is written in."""

import datetime as dt
import re
import zipfile
from math import prod

import numpy as np
import pandas as pd
import pytest
from python_calamine import CalamineWorkbook
from support.pages import text_of

import fundsql

FORMULA = '=HYPERLINK("http://example.invalid")'
MONTHS = pd.period_range("2006-01", "2024-12", freq="M")
RETURNS = pd.DataFrame(np.random.default_rng(2).normal(0.006, 0.04, (len(MONTHS), 3)), MONTHS, ["001", "B", "INDEX"])


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    path = tmp_path_factory.mktemp("choices") / "funds.duckdb"
    funds = pd.DataFrame({"fund_id": ["001", "B"], "name": [FORMULA, "Birch"]})
    holdings = pd.DataFrame(
        [
            (fund, "2024-12-31", f"{fund}-{n}", name, 1)
            for fund in funds.fund_id
            for n, name in enumerate(["007", FORMULA] * 25)
        ],
        columns=["portfolio_id", "date", "security_id", "name", "market_value"],
    )
    mixes = {"EVEN": {"001": 0.5, "B": 0.5}, "TILTED": {"001": 0.7, "B": 0.3}}
    flags = {"risk_free": 0, "index": "INDEX", "since": "2024-10", "mix": mixes}
    fundsql.run(returns=RETURNS, funds=funds, holdings=holdings, **flags, warehouse=path)
    return path


def test_missing_ratings_are_mentioned_only_if_a_chosen_section_shows_them(cli, warehouse):
    for section, is_mentioned in (("rating", True), ("methods", False)):
        outcome = cli("report", "B", "--to", "2019", "--sections", f"consistency,{section}", "-w", warehouse)
        assert (outcome.status, "--since 2019-12" in outcome.said) == (0, is_mentioned)


def test_a_period_may_be_long_and_far_back(cli, warehouse, tmp_path):
    outcome = cli("report", "B", "--from", "2007", "--to", "2019", "-w", warehouse)
    assert "run again with --since 2019-12" in outcome.said
    text = text_of((tmp_path / "report.html").read_text(encoding="utf-8"))
    growth = prod(1 + RETURNS.B["2007":"2019"])
    assert f"From 1 January 2007 to 31 December 2019 it returned {growth - 1:.1%}" in text
    assert f"B {10_000 * growth:,.0f}" in text
    assert f"Fund {prod(1 + RETURNS.B['2007']) - 1:.2%} {prod(1 + RETURNS.B['2008']) - 1:.2%}" in text
    assert not re.search(r"\b(202[1-9]|--since)", text.partition("Past performance")[0])


def test_as_of_picks_a_month_that_was_built(warehouse):
    results = fundsql.open(warehouse)
    text = text_of(results.report("B", as_of="2024-10"))
    assert "As of 31 October 2024" in text
    assert f"Fund {RETURNS.B['2024-10']:.2%}" in text
    assert f"Standard deviation {RETURNS.B['2021-11':'2024-10'].std() * 12**0.5:.2%}" in text
    assert not re.search("(November|December) 2024", text)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("B --as-of 2020-01", "Run again with --since"),
        ("B --as-of 2024-10 --to 2024", "Give one of them"),
        ("B --from 2020 --to 2019", "Give the earlier day first"),
        ("B --from 1990 --to 1995", "no returns or holdings in that period"),
        ("B --sections preformance", "Did you mean 'performance'?"),
        ("--from 2020", "The league table has one period"),
        ("B -o report.docx", "must end in .html, .pdf or .xlsx"),
    ],
)
def test_a_choice_that_cannot_be_obeyed_is_refused(cli, warehouse, tmp_path, flags, said):
    outcome = cli("report", *flags.split(), "-w", warehouse)
    assert outcome.status == 2
    assert said in outcome.said
    assert list(tmp_path.iterdir()) == []


def test_sections_keep_the_order_of_the_page(warehouse):
    page = fundsql.open(warehouse).report("B", sections="Risk, performance")
    assert re.findall("<h2>(.*?)</h2>", page) == ["Performance", "Risk"]
    assert "Growth of 10,000" not in page


def test_a_workbook_has_numbers_dates_and_text(warehouse, tmp_path):
    fundsql.open(warehouse).report("001", output=tmp_path / "fund.xlsx", title=FORMULA)
    book = CalamineWorkbook.from_path(tmp_path / "fund.xlsx")
    sheets = {name: book.get_sheet_by_name(name, load_merged_cells=False).to_python() for name in book.sheet_names}
    assert list(sheets)[:2] == ["Overview", "Performance"]
    returns = next(row for row in sheets["Overview"] if row[0] == "Fund")
    assert returns[1] == pytest.approx(RETURNS["001"].iloc[-1], abs=1e-12)
    assert [row[0] for row in sheets["Overview"][:2]] == [FORMULA, FORMULA]
    assert any(isinstance(row[0], dt.date) for row in sheets["Performance"])
    figures = [cell for rows in sheets.values() for row in rows for cell in row[1:] if isinstance(cell, str)]
    # Only the years that head a table are figures as text.
    assert [cell for cell in figures if re.fullmatch(r"-?[\d,.]+%?", cell) and not re.fullmatch(r"20\d\d", cell)] == []
    with zipfile.ZipFile(tmp_path / "fund.xlsx") as parts:
        assert b"0.00%" in parts.read("xl/styles.xml")
        assert not any(re.search(b"<f>|<hyperlink", parts.read(name)) for name in parts.namelist())


def test_the_league_table_is_a_workbook_too(warehouse, tmp_path):
    fundsql.open(warehouse).report(output=tmp_path / "league.xlsx")
    rows = (
        CalamineWorkbook.from_path(tmp_path / "league.xlsx")
        .get_sheet_by_name("Portfolios", load_merged_cells=False)
        .to_python()
    )
    header = next(row for row in rows if row[0] == "Id")
    found = {row[0]: row[header.index("Top ten")] for row in rows if row[0] in ("001", "TILTED")}
    assert found == pytest.approx({"001": 0.2, "TILTED": 0.14})


def test_the_ten_largest_of_compared_mixes_are_after_look_through(warehouse):
    text = text_of(fundsql.open(warehouse).report("EVEN", "TILTED"))
    assert "Positions 100 100 Top 10 holdings 10.0% 14.0%" in text


def test_without_a_browser_it_says_what_to_install(cli, warehouse, tmp_path, monkeypatch):
    monkeypatch.setattr("shutil.which", lambda _: None)
    monkeypatch.delenv("FUNDSQL_CHROMIUM", raising=False)
    (tmp_path / "fund.pdf").write_text("last quarter's")
    outcome = cli("report", "B", "--sections", "methods", "-o", "fund.pdf", "-w", warehouse)
    assert outcome.status == 1
    assert "Google Chrome, Chromium or Microsoft Edge, and none was found. Install one" in outcome.said
    assert [path.read_text() for path in tmp_path.iterdir()] == ["last quarter's"]
