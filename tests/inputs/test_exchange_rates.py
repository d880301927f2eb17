"""Files of exchange rates are read in the direction that their names or the user give, and in no other."""

import tomllib

import pytest
from support.funds import build
from support.reading import read, write

from fundsql.contract.recipe_text import toml_lines

COLUMNS = ("currency", "base", "rate", "averaged")
OTHERS = [f"X{letter}X" for letter in "ABCDEFGHIJKLMNOPQRSTU"]
DOLLARS = [("USD", "EUR", 1.25, None)]
AVERAGE = [("USD", "EUR", 1.25, True)]


def rates(tmp_path, text, name="download.csv", table=None, **keys):
    return read((table, write(tmp_path, name, text)), keys=keys)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("DATE,DEXUSEU\n2024-01-30,.\n2024-01-31,1.25\n", DOLLARS),
        ("observation_date,DEXJPUS,DEXUSEU\n2024-01-31,150.5,1.25\n", [("JPY", "USD", 150.5, None), *DOLLARS]),
        ("observation_date,DEXCHUS\n2024-01-31,7.1\n", [("CNY", "USD", 7.1, None)]),
        ("observation_date,EXUSEU\n2024-01-01,1.25\n", AVERAGE),
        (f"Date,USD,JPY,{','.join(OTHERS)},\n2024-01-31,1.25,{'N/A,' * (len(OTHERS) + 1)}\n", DOLLARS),
        ('DATE,TIME PERIOD,"US dollar/Euro (EXR.D.USD.EUR.SP00.A)"\n2024-01-31,31 Jan 2024,1.25\n', DOLLARS),
        ("KEY,FREQ,CURRENCY,TIME_PERIOD,OBS_VALUE\nEXR.M.USD.EUR.SP00.A,M,USD,2024-01,1.25\n", AVERAGE),
        ("KEY,FREQ,CURRENCY,TIME_PERIOD,OBS_VALUE\nEXR.M.USD.EUR.SP00.E,M,USD,2024-01,1.25\n", DOLLARS),
        ("Unit:,Currency\nTime Period,RXI$US_N.B.EU\n2024-01-30,ND\n2024-01-31,1.25\n", DOLLARS),
        ('Date,"Spot rate, US$ into Sterling   [a]   XUDLUSS"\n31 Jan 24,1.3\n', [("USD", "GBP", 1.3, None)]),
        ("id,label\nFXUSDCAD,USD/CAD\n\ndate,FXUSDCAD\n2024-01-31,1.35\n", [("CAD", "USD", 1.35, None)]),
        ("Title,A$1=USD\nSource,Bank\n31-Jan-2024,0.65\n", [("USD", "AUD", 0.65, None)]),
        ("date,currency,base,rate\n2024-01-31,USD,EUR,1.25\n", DOLLARS),
        ("Date;From;To;Exchange rate\n31.01.2024;EUR;USD;1,25\n", DOLLARS),
    ],
)
def test_a_file_that_names_its_direction_needs_no_key(tmp_path, text, expected):
    found = rates(tmp_path, text, "fx_rates.csv")
    assert sorted(found.rows("exchange_rates", *COLUMNS)) == expected
    assert found.warnings == ""


BARS = "Date,Open,High,Low,Close,Adj Close,Volume\n2024-01-31,1.21,1.26,1.2,1.25,1.25,0\n"


def test_yahoos_pairs_are_series_unless_they_are_asked_for(tmp_path):
    assert rates(tmp_path, BARS, "EURUSD=X.csv", "exchange_rates").rows("exchange_rates", *COLUMNS) == DOLLARS
    assert rates(tmp_path, BARS, "EURUSD=X.csv").series("prices") == [("EURUSD=X", "2024-01-31", 1.25)]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        ("date,EUR/USD\n2024-01-31,1.25\n", {"base": "first"}),
        ("date,USDEUR\n2024-01-31,1.25\n", {"base": "last"}),
        ("date,USD\n2024-01-31,1.25\n", {"base": "EUR"}),
        ("date,EUR\n2024-01-31,1.25\n", {"quoted_in": "USD"}),
        ("date,Dollar\n2024-01-31,125\n", {"pairs": {"Dollar": "usd per 100 eur"}}),
        (BARS, {"pairs": {"Close": "USD per EUR"}}),
        ("date,currency,rate\n2024-01-31,USD,1.25\n", {"base": "EUR"}),
        ("date,currency,rate\n2024-01-31,EUR,1.25\n", {"quoted_in": "USD"}),
        ("date,pair,rate\n2024-01-31,EURUSD,1.25\n", {"base": "first"}),
    ],
)
def test_any_other_is_refused_until_a_key_gives_it_and_its_recipe_reads_the_same(tmp_path, text, keys):
    assert "which currency is the base" in rates(tmp_path, text, table="exchange_rates").errors
    found = rates(tmp_path, text, table="exchange_rates", **keys)
    assert found.rows("exchange_rates", *COLUMNS) == DOLLARS
    [[recipe]] = found.recipes.values()
    saved = tomllib.loads("\n".join(toml_lines(recipe.as_keys())))
    assert rates(tmp_path, text, **saved).rows("exchange_rates", *COLUMNS) == DOLLARS


def test_a_header_with_the_euro_in_it_is_not_the_european_central_banks(tmp_path):
    text = f"Date,USD,JPY,EUR,{','.join(OTHERS)}\n2024-01-31{',1.25' * (len(OTHERS) + 3)}\n"
    assert "which currency is the base" in rates(tmp_path, text, table="exchange_rates").errors


def test_the_currency_of_the_other_files_does_not_reach_the_rates(tmp_path):
    prices = write(tmp_path, "prices.csv", "date,A\n2024-01-31,250\n")
    found = read(prices, write(tmp_path, "a.csv", "DATE,DEXUSEU\n2024-01-31,1.25\n"), keys={"currency": "GBp"})
    assert found.rows("exchange_rates", *COLUMNS) == DOLLARS
    assert found.rows("prices", "currency") == [("GBp",)]


@pytest.mark.parametrize("unit", ["GBp", "GBX", "GBP"])
def test_a_header_may_say_that_prices_are_in_pence(tmp_path, unit):
    found = read(("prices", write(tmp_path, "a.csv", f"Date,NAV ({unit})\n2024-01-31,250\n")))
    assert found.rows("prices", "currency") == [(unit,)]


@pytest.mark.parametrize(
    ("names", "currency", "growth"),
    [
        # Each file's own quotes for 31 December 2019 and 2020.
        (["eurofxref-hist.zip", "eurofxref.csv"], "EUR", 1.1234 / 1.2271),
        (["eurofxref-hist.zip"], "JPY", (126.49 / 1.2271) / (121.94 / 1.1234)),
        (["DEXUSEU.csv"], "EUR", 1.1227 / 1.2230),
        (["DEXJPUS.csv"], "JPY", 103.19 / 108.67),
    ],
)
def test_the_real_downloads_convert_a_year_of_dollars(real_data, tmp_path, names, currency, growth):
    text = "date,CASH_BOX\n" + "".join(f"2020-{month:02},0\n" for month in range(1, 13))
    files = {"returns": write(tmp_path, "a.csv", text), "exchange_rates": [real_data / "currency" / n for n in names]}
    years = build(files, ["calendar_returns"], currency=currency, read={"currency": "USD"})["calendar_returns"]
    assert years.total_return.item() == pytest.approx(growth - 1, abs=1e-12)


def test_a_key_says_that_rates_are_averages(tmp_path):
    found = rates(tmp_path, "observation_date,DEXUSEU\n2024-01-31,1.25\n", averaged=True)
    assert found.rows("exchange_rates", *COLUMNS) == AVERAGE


def days_of(header, cells):
    return "\n".join([header, *(f"2024-01-{day:02},{cells}" for day in range(2, 32))])


def test_a_header_may_open_with_the_quote_currency(tmp_path):
    found = rates(tmp_path, days_of("Land,Sverige,USA,Indeks\nNOK per:,100 SEK,1 USD,I44", "96.5,10.5,105.1"))
    assert set(found.rows("exchange_rates", *COLUMNS)) == {("NOK", "SEK", 0.965, None), ("NOK", "USD", 10.5, None)}


def test_columns_of_currencies_are_not_funds_and_the_one_remedy_reads_them(tmp_path):
    text = days_of(",USD,GBP,EUR,KRW(100),THB,CNY,THB", "150.5,190.5,160.5,11.5,4.25,*****,4.5")
    errors = rates(tmp_path, text).errors
    assert 'fundsql.toml): quoted_in = "JPY". If these are not exchange rates' in errors
    found = rates(tmp_path, text, quoted_in="JPY")
    quotes = {"USD": 150.5, "GBP": 190.5, "EUR": 160.5, "KRW": 0.115, "THB": 4.25}
    assert set(found.rows("exchange_rates", "currency", "base", "rate")) == {("JPY", *own) for own in quotes.items()}
    assert "THB: not in pairs" in found.warnings


@pytest.mark.parametrize(
    ("cells", "table"), [("5.25,3.75,5.1,0.05,1.75", "rates"), ("110.5,105.5,108.5,99.5,101.5", "prices")]
)
def test_yields_and_share_classes_may_be_headed_by_currencies(tmp_path, cells, table):
    assert list(rates(tmp_path, days_of("Date,USD,EUR,GBP,JPY,CHF", cells)).tables) == [table]
