"""Lists of holdings as fund companies and brokers publish them, in layouts that have no stored recipe."""

import cProfile
import pstats

import pytest
from support.reading import read, save_recipes, write

LIST = {"portfolio": "P", "date": "2024-12-31"}
STATEMENT = """Name of the Instrument,ISIN,Quantity,Market Value,% to NAV
Money Market Instruments,,,,
CD - Alder Bank - 20/01/2026,INE000A16011,10,400,40
7.2% State SDL 2030,,10,200,20
8.58% UP 09/03/26,IN3320150011,10,150,15
364 D Bill 05/03/2026,IN002024Z011,10,120,12
Total,,,870,87
Others,,,,
Cash Margin - Clearing House,,,70,7
Margin (Future and Options),,,35,3.5
Gold Deposit Scheme,,,25,2.5
Total,,,130,13
Grand Total,,,1000,100
"""
FUTURES = "\nDetails of Index Futures\nSide,Contract,Quantity,Value,% to NAV\nShort,Alder 28/08/2025,5,90,9\n"


def classes(found):
    return {value: own for own, value in found.rows("holdings", "asset_class", "market_value")}


def test_government_bonds_are_not_cash_and_others_stay_other(tmp_path):
    found = read(write(tmp_path, "a.csv", STATEMENT), **LIST)
    assert classes(found) == {400: "cash", 200: "bond", 150: "bond", 120: "cash", 70: "other", 35: "other", 25: "other"}


@pytest.mark.parametrize(
    ("below", "code"),
    [
        (FUTURES, "derivatives_skipped"),
        ("\nSwaps (at notional value),,,-90,-9\nAlder Bank,,,-50,-5\nBirch Bank,,,-40,-4\n", "derivatives_skipped"),
        ("\nFutures: Nil\nPlan,NAV\nGrowth,10.5\n", "rows_skipped"),
        ("\nFutures: Nil\nPlan,Opening NAV,Closing NAV\nGrowth,10.5,10.6\n", "rows_skipped"),
    ],
)
def test_only_an_unread_table_of_derivatives_has_a_code_of_its_own(tmp_path, below, code):
    found = read(write(tmp_path, "a.csv", STATEMENT + below), **LIST)
    [said] = [note for note in found.notes if "rows 15 to 17: not read" in note.message]
    assert (said.severity, said.code) == ("warning", code)


def test_totals_that_add_up_are_a_note_and_any_other_is_a_warning(tmp_path):
    found = read(write(tmp_path, "a.csv", STATEMENT), **LIST)
    assert "total" not in found.warnings
    assert "row 7: Total is treated as a total, and is not counted: it is the sum of rows 3 to 6" in found.said("info")
    found = read(write(tmp_path, "a.csv", STATEMENT.replace("Total,,,130,13", "Total,,,150,15")), **LIST)
    assert "row 12: Total is treated as a total, and is not counted: it is labeled as one" in found.warnings


def test_a_row_called_total_that_only_repeats_the_line_above_is_a_warning(tmp_path):
    found = read(write(tmp_path, "a.csv", "Company,Weight %\nAlder,25\nTotal,25\nBirch,25\nCedar,25\n"), **LIST)
    assert "row 3: Total is treated as a total" in found.warnings


def test_currencies_and_a_money_fund_in_an_administrators_file(tmp_path):
    lines = [
        "ALD,000000AA1,Alder Inc,500,50%",
        "YEN,000000BB2,Japanese Yen Holdings Inc,300,30%",
        "XXXXX,000000CC3,Birch Government Obligations Fund,100,10%",
        "JPY,JPY,JAPANESE YEN,50,5%",
        "COP,CASHCOP,COLOMBIAN PESO,30,3%",
        "Cash&Other,Cash&Other,Cash&Other,20,2%",
    ]
    text = "Date,Account,StockTicker,CUSIP,SecurityName,MarketValue,Weightings\n"
    found = read(write(tmp_path, "a_holdings.csv", text + "".join(f"2024-12-31,P,{line}\n" for line in lines)))
    assert classes(found) == {500: "stock", 300: "stock", 100: "cash", 50: "cash", 30: "cash", 20: "cash"}


def test_names_give_no_classes_in_a_table_of_our_own_form(tmp_path):
    text = "portfolio_id,date,ticker,name,market_value\nP,2024-12-31,A,Alder,5\nP,2024-12-31,C,Cash,6\n"
    assert classes(read(write(tmp_path, "holdings.csv", text))) == {5: None, 6: None}


def test_etf_in_a_files_name_is_not_its_ticker(tmp_path):
    text = "Ticker,Weight\nA,0.6\nB,0.4\n"
    found = read(write(tmp_path, "ACME_ETF_Holdings.csv", text), date="2024-12-31")
    assert set(found.rows("holdings", "portfolio_id")) == {("ACME",)}
    assert "Add --portfolio ID" in read(write(tmp_path, "Acme_ETF_Holdings.csv", text), date="2024-12-31").errors


@pytest.mark.parametrize("code", ["", "CASH"])
def test_a_cash_line_with_no_ticker_beside_an_unknown_header_of_names(tmp_path, code):
    text = f"ticker,cusip,proper_name,market_value\nALD,000000AA1,ALDER INC,90\n,{code},Cash and Other,10\n"
    found = read(write(tmp_path, "holdings.csv", text), **LIST)
    assert classes(found) == {90: "stock", 10: "cash"}
    assert (None,) not in found.rows("holdings", "security_id")


def test_a_quantity_a_price_or_a_gain_is_never_offered_as_the_value(tmp_path):
    header = "Symbol,Quantity Available,Quantity Pledged,Average Price,Previous Closing Price,Unrealized P&L"
    lines = ["ALDER,10,0,500,600,1000", "BIRCH,15,5,150,200,1000"]
    errors = read(write(tmp_path, "a.csv", "\n".join([header, *lines])), **LIST).errors
    assert "Add a column market_value" in errors
    assert "columns =" not in errors
    text = "\n".join([f"{header},Worth", f"{lines[0]},6000", f"{lines[1]},4000"])
    assert read(write(tmp_path, "a.csv", text), **LIST).errors.endswith(': columns = { market_value = "Worth" }.')


def test_a_short_summary_above_the_list_is_not_the_holdings(tmp_path):
    summary = "Tetel,Osszeg,Arany\nReszveny,950,95%\nPenz,40,4%\nEgyeb,10,1%\n\nKod,Nev,Darab,Suly\n"
    weights = [4.5, 5.5, 3.7, 6.3] * 5
    lines = "".join(f"K{n},Ceg {chr(65 + n)} Nyrt,{1000 + 7 * n},{weight}%\n" for n, weight in enumerate(weights))
    found = read(write(tmp_path, "holdings.csv", summary + lines), **LIST)
    assert [100 * weight for (weight,) in found.rows("holdings", "weight")] == pytest.approx(weights)


def test_a_row_that_could_head_others_is_not_tried_against_the_whole_list(tmp_path):
    def calls(count):
        # A line that lacks its sector could be a heading that adds up the lines below it.
        lines = (f"Firm {n},{'Energy' if n % 4 else ''},{1000 + n * n}.5\n" for n in range(count))
        path = write(tmp_path, "holdings.csv", "Name,Sector,Market Value\n" + "".join(lines))
        with cProfile.Profile() as profile:
            assert len(read(path, **LIST).rows("holdings", "name")) == count
        stats = pstats.Stats(profile).stats
        return sum(own[0] for (file, *_), own in stats.items() if file.endswith("totals.py"))

    assert calls(1600) < 5 * calls(400)


def dates_of(tmp_path, header, days, title="", **options):
    lines = [f"Company {n},{100 + n},{day}" for n, day in enumerate(days)]
    text = "\n".join([f"{title}Security Name,Market Value,{header}", *lines])
    found = read(write(tmp_path, "ACME_holdings_20240920.csv", text), **options)
    return [day for (day,) in found.rows("holdings", "date")]


@pytest.mark.parametrize(
    ("header", "expected"),
    [("Period End Date", "2024-08-31"), ("Fordulonap", "2024-08-31"), ("Purchase Date", "2024-09-20")],
)
def test_a_day_on_every_line_comes_before_the_day_in_the_files_name(tmp_path, header, expected):
    assert dates_of(tmp_path, header, 3 * ["08/31/2024"]) == 3 * [expected]


def test_a_title_or_the_user_comes_before_a_column_whose_header_is_not_known(tmp_path):
    days = 3 * ["08/31/2024"]
    assert dates_of(tmp_path, "Fordulonap", days, title="Holdings as of 2024-09-02\n") == 3 * ["2024-09-02"]
    assert dates_of(tmp_path, "Fordulonap", days, date="2024-09-03") == 3 * ["2024-09-03"]


def test_lists_for_two_period_ends_are_not_added_together(tmp_path):
    days = ["2024-07-31", "2024-07-31", "2024-08-31", "2024-08-31"]
    assert dates_of(tmp_path, "Period End Date", days) == days
    assert dates_of(tmp_path, "Period End Date", [day.replace("-", "") for day in days]) == days


def test_written_options_are_not_short_stocks(tmp_path):
    lines = ["ALD,Alder Bank,990", "ALD C90,Alder Bank - CALL Option,-10", "COV,Birch Covered Call Option ETF,20"]
    found = read(write(tmp_path, "a.csv", "\n".join(["TICKER,SECURITY_NAME,VALUE", *lines])), **LIST)
    assert found.rows("holdings", "market_value", "instrument") == [(990, None), (-10, "option"), (20, None)]


def test_cash_may_be_named_in_the_column_of_tickers(tmp_path):
    text = "Symbol,Description,Quantity,Market Value\nALD,Alder Bank,5,800\nCash & Cash Investments,--,--,200\n"
    assert classes(read(write(tmp_path, "a.csv", text), **LIST)) == {800: "stock", 200: "cash"}


@pytest.mark.parametrize("header", ["Codigo;Acao;Qtde. Teorica;Part. (%)", "Kod;Nev;Darab;Suly"])
def test_a_list_is_known_by_its_weights_and_ends_at_a_total_with_a_decimal_comma(tmp_path, header):
    lines = ["ALDR3;ALDER;1.200.300;60,500", "BRCH3;BIRCH;2.500.100;39,050", "CEDR4;CEDAR;3.100.100;0,450"]
    text = "\n".join([header, *lines, "Quantidade Total;;6.800.500;100,000", "Redutor;;14.503,93125;"])
    found = read(write(tmp_path, "a.csv", text), **LIST)
    assert found.rows("holdings", "weight") == [(0.605,), (0.3905,), (0.0045,)]
    assert "which input it is" in read(write(tmp_path, "a.csv", "Nev;Suly\nAlder;5,5\nBirch;7,5\n"), **LIST).errors


PRICED = "Symbol,Description,Quantity,Average Price,Last Price\nALD,Alder Inc,10,45,60\nBND,Birch Bond ETF,5,70,80\n"


def test_a_value_that_is_not_listed_is_the_quantity_times_the_current_price(tmp_path):
    path = write(tmp_path, "a.csv", PRICED + ",Cedar Money Market Fund,250,1,1\n")
    found = read(path, for_saving=True, **LIST)
    assert classes(found) == {600: "stock", 400: "bond", 250: "cash"}
    assert "each is the quantity times the price" in found.warnings
    assert classes(read(path, toml=save_recipes(found, tmp_path), **LIST)) == classes(found)


@pytest.mark.parametrize("name", ["Cedar Power 4.5% 05/15/2031", "US Treasury Bill", "Alder Inc $65 Call", "Cedar"])
def test_a_bond_a_bill_or_a_contract_is_not_valued_from_its_price(tmp_path, name):
    errors = read(write(tmp_path, "a.csv", f"{PRICED}000000AB1,{name},10000,99,98.5\n"), **LIST).errors
    assert f"{name} may be priced per 100 or per contract" in errors


@pytest.mark.parametrize(
    "text",
    [
        "Symbol,Quantity,Average Price\nALD,10,45\nBIR,5,70\n",
        "Symbol,Quantity,Price,Currency\nALD,10,45,USD\nBIR,5,7000,JPY\n",
        "Symbol,Quantity,Price\nALD,10,45\nBIR.PR,5,900\n",
        "Symbol,Quantity,Price\nALD,10,$45\nBIR,5,€70\n",
    ],
)
def test_a_price_that_was_paid_or_prices_in_several_currencies_give_no_value(tmp_path, text):
    assert "Add a column market_value" in read(write(tmp_path, "a.csv", text), **LIST).errors


def test_a_listed_value_is_never_replaced_by_a_product(tmp_path):
    text = "Symbol,Quantity,Price,Market Value\nALD,10,45,400\nBIR,5,70,300\n"
    found = read(write(tmp_path, "a.csv", text), keys={"classify": "quantities"}, **LIST)
    assert found.rows("holdings", "market_value") == [(400,), (300,)]


def test_strips_under_money_market_are_bonds(tmp_path):
    strips = "STRIPS,,,,\nGOI 12.06.2031 GOV,IN000631C038,10,150,15\n"
    text = STATEMENT.replace("8.58% UP 09/03/26,IN3320150011,10,150,15\n", "").replace(
        "Total,,,870", strips + "Total,,,870"
    )
    found = classes(read(write(tmp_path, "a.csv", text), **LIST))
    assert (found[400], found[120], found[150]) == ("cash", "cash", "bond")


def index_weights(count, weight):
    lines = [f"20260430,会社 {n},{1300 + n},{weight}" for n in range(count)]
    return "\n".join(
        ["日付,銘柄名,コード,指数に占める割合", *lines, ",,,", "・本資料は情報提供のみを目的としています。,,,"]
    )


@pytest.mark.parametrize(("count", "weight"), [(20, "5.0000%"), (2000, "0.0500%")])
@pytest.mark.parametrize("table", [None, "holdings"])
def test_a_list_with_one_day_in_digits_on_every_line_is_holdings_of_that_day(tmp_path, count, weight, table):
    found = read((table, write(tmp_path, "a.csv", index_weights(count, weight))), portfolio="P")
    rows = found.rows("holdings", "date", "weight")
    assert rows == [("2026-04-30", pytest.approx(1 / count))] * count


@pytest.mark.parametrize(("count", "weight"), [(2000, "0.0500%"), (8000, "0.0125%")])
@pytest.mark.parametrize("table", [None, "holdings"])
def test_a_long_list_needs_only_the_name_of_its_fund(tmp_path, count, weight, table):
    errors = read((table, write(tmp_path, "a.csv", index_weights(count, weight)))).errors
    assert "Add --portfolio ID. To set" in errors


def test_a_column_with_one_day_on_every_line_is_not_suggested_as_the_size(tmp_path):
    text = "Name,Batch,Amt,Part\nAlder,20260430,7,2%\nBirch,20260430,9,6%\nCedar,20260430,4,3%\n"
    errors = read(("holdings", write(tmp_path, "a.csv", text)), **LIST).errors
    assert '"Batch"' not in errors
    assert errors.index('weight = "Part"') < errors.index('market_value = "Amt"')


def test_equal_weights_are_suggested_as_the_size(tmp_path):
    text = "Name,Lot,Part\nAlder,7,2%\nBirch,9,2%\nCedar,4,2%\n"
    assert 'weight = "Part"' in read(("holdings", write(tmp_path, "a.csv", text)), **LIST).errors


def test_an_abbreviated_money_fund_is_cash(tmp_path):
    text = "Name,Shares,Market Value\nALDER INC,10,900\nBIRCH TR & AG CSH MGMT,100,100\n"
    assert classes(read(write(tmp_path, "a.csv", text), **LIST)) == {900: "stock", 100: "cash"}


def test_units_of_infrastructure_trusts_are_stock(tmp_path):
    text = STATEMENT.replace("Others,,,,", "Infrastructure Investment Trusts,,,,").replace(
        "Gold Deposit Scheme", "Alder"
    )
    assert classes(read(write(tmp_path, "a.csv", text), **LIST))[25] == "stock"
