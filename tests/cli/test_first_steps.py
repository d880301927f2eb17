"""Files as a newcomer has them, with the fewest flags."""

import pandas as pd
import pytest
from click.testing import CliRunner
from support.pages import text_of
from support.reading import read, write, write_workbook

import fundsql
from fundsql.cli import app
from fundsql.report.wording import without_folders

MONTHS = pd.period_range("2023-01", periods=14, freq="M")
RETURNS = [["Date", "Oak Growth", "Elm Value"], ["2024-01-31", 0.01, 0.02], ["2024-02-29", -0.01, 0.03]]
FUNDS = [["Ticker", "Fund Name", "Category"], ["OAK", "Oak Growth", "Equity"], ["ELM", "Elm Value", "Equity"]]
POSITIONS = """Account Number,Account Name,Symbol,Description,Quantity,Current Value
Z1234,Individual,GKIS,GOLD KIST FDS INC,10,$600.00
Z1234,Individual,BND,VANGUARD BD INDEX FDS TOTAL BND MRKT,4,$300.00
99887,ROTH IRA,QQQ,INVESCO QQQ TR UNIT SER 1,1,$100.00
"""


def monthly(*ids):
    return pd.DataFrame({id_: [0.01, -0.02 + place / 1000] * 7 for place, id_ in enumerate(ids)}, MONTHS)


def warned(found, code):
    return [issue.id for issue in found.issues if (issue.severity, issue.code) == ("warning", code)]


def test_an_index_that_counts_as_a_fund_is_warned_of_until_it_is_named():
    indexes = ["Benchmark", "S&P 500", "MSCI World", "^GSPC", "Risk-free", "Index"]
    funds = ["Oak 500 Index Fund", "Market Neutral", "S&P 500 ETF", "Bmw Pensions"]
    found = fundsql.check(returns=monthly(*indexes, *funds), index="Index", risk_free="Risk-free")
    assert sorted(warned(found, "index_as_fund")) == ["Benchmark", "MSCI World", "S&P 500", "^GSPC"]


def test_a_part_of_a_blended_benchmark_is_not_warned_of():
    found = fundsql.check(returns=monthly("SP500TR", "BND", "VTI"), index="BLEND", mix="BLEND=SP500TR:60%,BND:40%")
    assert warned(found, "index_as_fund") == []


def test_indexes_alone_move_no_funds_rank():
    assert warned(fundsql.check(returns=monthly("S&P 500", "MSCI World")), "index_as_fund") == []


def test_returns_under_the_funds_names_get_a_remedy_that_works(tmp_path):
    book = write_workbook(tmp_path / "book.xlsx", Returns=RETURNS, Funds=FUNDS)
    [remedy] = [issue.message for issue in fundsql.check(book).issues if issue.code == "name_as_id"]
    assert "2 fund(s)" in remedy
    assert "columns.fund_id=" in remedy
    found = read(book, keys={"columns": {"fund_id": "Fund Name"}})
    assert found.rows("funds", "fund_id", "ticker") == [("Oak Growth", "OAK"), ("Elm Value", "ELM")]
    assert len(found.series()) == 4


def test_a_column_that_no_input_can_have_is_still_an_error(tmp_path):
    book = write_workbook(tmp_path / "book.xlsx", Returns=RETURNS)
    assert "Unknown returns column 'fund_id'" in read(book, keys={"columns": {"fund_id": "Fund Name"}}).errors


@pytest.mark.parametrize(("header", "count"), [("Fund Name", 2), ("Name", 0)])
def test_an_unnamed_list_is_taken_only_if_a_header_says_what_it_lists(tmp_path, header, count):
    sheets = {"Returns": RETURNS, "List": [["Ticker", header, "Category"], *FUNDS[1:]]}
    found = read(write_workbook(tmp_path / "book.xlsx", **sheets))
    assert len(found.rows("funds", "fund_id")) == count
    assert ("Skipped" in found.warnings) == (not count)


def test_a_sheet_that_is_named_is_not_also_skipped_with_its_workbook(tmp_path):
    book = write_workbook(tmp_path / "book.xlsx", Returns=RETURNS, List=[["Ticker", "Name"], ["OAK", "Oak"]])
    found = read(book, ("funds", f"{book}#List"))
    assert (found.rows("funds", "fund_id"), found.warnings) == ([("OAK",)], "")


@pytest.mark.parametrize(("label", "is_doubted"), [("Average", False), ("Late entry", True)])
def test_an_average_under_a_series_is_only_noted(tmp_path, label, is_doubted):
    rows = [*RETURNS, [], [label, 0.0, 0.025], [], ["Source: our records"]]
    found = read(write_workbook(tmp_path / "returns.xlsx", Sheet1=rows))
    assert len(found.series()) == 4
    assert bool(found.warnings) == is_doubted


@pytest.fixture(scope="module")
def account(tmp_path_factory):
    path = write(tmp_path_factory.mktemp("private"), "Positions_2024-02-29.csv", POSITIONS)
    return fundsql.run(path, returns=monthly("BND", "OTHER"), risk_free="4%")


def test_a_fund_is_known_by_the_name_that_a_broker_gives_it(account):
    weights = account.asset_allocation.set_index("asset_class").net_weight
    assert (weights["stock"], weights["bond"]) == pytest.approx((0.7, 0.3))
    [message] = account.data_issues.query("code == 'fund_not_opened'").message
    assert "2 lines look like funds" in message


def test_a_report_has_no_account_and_no_folder(account):
    for page in (account.report("Positions_2024-02-29"), account.report()):
        assert "Positions_2024-02-29.csv: classes come from" in page
        assert [word for word in ("Z1234", "99887", "ROTH", "/private") if word in page] == []


def test_the_accounts_are_still_in_the_views(account):
    weights = account.breakdowns.query("breakdown == 'account_name'").set_index("segment").long_weight
    assert weights.to_dict() == pytest.approx({"Individual": 0.9, "ROTH IRA": 0.1})


def test_a_held_series_is_said_to_be_no_fund(account):
    assert "counts as a security, not as a fund. This applies to 1 series, such as BND" in " ".join(
        account.summary().split()
    )
    with pytest.raises(fundsql.UsageError, match="BND has returns, but does not count as a fund"):
        account.explain("BND")
    assert "is a portfolio" in account.explain("Positions_2024-02-29")


@pytest.mark.parametrize(("ticker", "ids"), [(None, ["CLIENT"]), ("JPM", [])])
def test_funds_whose_codes_cannot_meet_are_warned_of(ticker, ids):
    lines = [("A", "JPM", "JPM", None), ("B", "US46625H1005", ticker, "US46625H1005")]
    holdings = pd.DataFrame(lines, columns=["portfolio_id", "security_id", "ticker", "isin"])
    holdings = holdings.assign(date="2024-12-31", market_value=1, asset_class="stock")
    assert warned(fundsql.check(holdings=holdings, mix="CLIENT=A:50%,B:50%"), "unlinked_codes") == ids


def test_a_fund_answers_to_its_name_unless_that_is_an_id():
    funds = pd.DataFrame({"fund_id": ["OAK", "ELM"], "name": ["Oak Growth", "OAK"]})
    results = fundsql.run(returns=monthly("OAK", "ELM"), funds=funds, risk_free="4%")
    assert results.explain("Oak Growth").startswith("Oak Growth (OAK) has")
    assert results.explain("OAK").startswith("Oak Growth (OAK) has")


def test_one_price_file_leads_to_its_own_report_which_claims_no_income(tmp_path, monkeypatch):
    rows = [f"{month}-28,{99 + n},{102 + n},{98 + n},{100 + n - n % 2 * 2}" for n, month in enumerate(MONTHS)]
    write(tmp_path, "my fund.csv", "\n".join(["Date,Open,High,Low,Close", *rows]))
    monkeypatch.chdir(tmp_path)
    assert "fundsql report 'my fund' -o report.html" in CliRunner().invoke(app, ["run", "my fund.csv"]).output
    page = text_of(fundsql.open().report("my fund"))
    assert "Income may be left out" in page
    assert "income reinvested" not in page


def test_a_data_set_that_lacks_its_main_table_is_refused(tmp_path):
    for table in ("SUBMISSION", "MONTHLY_TOTAL_RETURN"):
        write(tmp_path, f"{table}.tsv", "ACCESSION_NUMBER\n1\n")
    with pytest.raises(fundsql.InputError, match="lacks FUND_REPORTED_INFO"):
        fundsql.run(tmp_path)


def test_a_long_id_is_never_cut_to_fit_the_terminal(tmp_path, monkeypatch):
    long_id = "SWAP-" + "1234567890" * 5
    header = "portfolio_id,date,security_id,name,asset_class,market_value\n"
    write(tmp_path, "holdings.csv", f"{header}P,2024-12-31,{long_id},A company with a rather long name,stock,1\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    CliRunner().invoke(app, ["run", "holdings.csv"])
    shown = CliRunner().invoke(app, ["show", "holding_weights"]).output
    assert "100.00%" in shown
    assert long_id in shown or "SWAP-" not in shown


def test_factors_are_not_funds_even_in_a_mix():
    with fundsql.run(returns=monthly("SMB", "HML", "OAK"), mix="TILT=SMB:50%,HML:50%", risk_free="2%") as results:
        assert set(results.overall_ratings.fund_id) == {"OAK"}


@pytest.mark.parametrize("message", ["EUR/USD averages 1.08.", "60/40 has 12.50% in cash."])
def test_a_slash_before_a_figure_is_no_folder(message):
    assert without_folders(message) == message


def test_a_run_with_nothing_to_report_on_suggests_no_report(cli, tmp_path):
    (tmp_path / "rates.csv").write_text("date,id,annual_rate\n2024-01-31,B,0.05\n2024-02-29,B,0.05\n")
    done = cli("run", str(tmp_path / "rates.csv"))
    assert "fundsql show monthly_returns" in done.err
    assert "fundsql report" not in done.err
