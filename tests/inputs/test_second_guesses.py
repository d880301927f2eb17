"""A first guess that the cells contradict gives way to one that reads them, and the user is told."""

import datetime as dt

import pytest
from support.reading import read, write

DAYS = [dt.date(2024, 1, 10) + dt.timedelta(n) for n in range(30)]
MONTHS = [f"{2022 + n // 12}-{n % 12 + 1:02}" for n in range(30)]
RETURNS = [(-1) ** n * (n + 1) / 1000 for n in range(30)]


def table(header, *columns):
    return "\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))])


def figures(found, name):
    return [figure for *_, figure in found.series(name)]


@pytest.mark.parametrize("pattern", ["%d%m%Y", "%Y-%d-%m"])
def test_the_only_pattern_under_which_dates_follow_one_another(tmp_path, pattern):
    path = write(tmp_path, "prices.csv", table("date,A", [f"{day:{pattern}}" for day in DAYS], range(100, 130)))
    found = read(path)
    assert found.series("prices") == [("A", str(day), 100 + n) for n, day in enumerate(DAYS)]
    assert f'is read with dates = "{pattern}"' in found.said("info")
    assert read(path, keys={"dates": "month_first"}).errors


def test_a_summary_with_our_headers_is_not_the_table(tmp_path):
    text = "Fund,Date,Return\nAlder,2024-06,0.5\n\n" + table("Month,Alder,Birch", MONTHS, RETURNS, RETURNS)
    found = read(write(tmp_path, "returns.csv", text))
    assert figures(found, "returns") == 2 * RETURNS
    assert "is read with header = [4]" in found.warnings


def test_a_header_of_ours_over_other_cells(tmp_path):
    text = table("Ticker,Value,Market Cap", [f"S{n}" for n in range(30)], range(100, 130), 15 * ["Large", "Small"])
    options = {"portfolio": "P", "date": "2024-12-31"}
    found = read(write(tmp_path, "holdings.csv", text), **options)
    assert found.rows("holdings", "market_value", "market_cap") == [(value, None) for value in range(100, 130)]
    assert 'is read with ignore = ["Market Cap"]' in found.warnings
    own = text.replace("Ticker,Value,Market Cap", "security_id,market_value,market_cap")
    assert "'Large' is not a number" in read(write(tmp_path, "holdings.csv", own), **options).errors


def test_times_beside_the_series_are_left_out_but_one_bad_figure_is_an_error(tmp_path):
    times = [f"16:{n:02}" for n in range(30)]
    found = read(write(tmp_path, "prices.csv", table("date,Fixed at,A", DAYS, times, range(100, 130))))
    assert figures(found, "prices") == list(range(100, 130))
    assert 'ignore = ["Fixed at"]' in found.warnings
    assert "'1:1'" in read(write(tmp_path, "prices.csv", table("date,A", DAYS, ["1:1", *range(101, 130)]))).errors


def test_figures_outweigh_a_name_that_only_suggests_a_table(tmp_path):
    path = write(tmp_path, "Total Returns.csv", table("Date,A", MONTHS, range(100, 130)))
    found = read(path)
    assert figures(found, "prices") == list(range(100, 130))
    assert "whatever its name says" in found.warnings
    assert "prices" not in read(("returns", path)).tables
    assert figures(read(write(tmp_path, "Fund NAV.csv", table("Date,A", MONTHS, RETURNS))), "returns") == RETURNS


def test_amounts_under_adjusted_are_the_adjusted_close(tmp_path):
    text = table("symbol,date,close,adjusted", 30 * ["A"], DAYS, range(100, 130), range(50, 80))
    assert figures(read(write(tmp_path, "prices.csv", text)), "prices") == list(range(50, 80))


def test_maturities_are_not_the_dates_of_a_series(tmp_path):
    text = table("Bond,Maturity Date,Price", [f"Bond {n}" for n in range(30)], DAYS, range(90, 120))
    found = read(write(tmp_path, "bonds.csv", text))
    assert found.errors
    assert "prices" not in found.tables


@pytest.mark.parametrize(("above", "below"), [("", ""), ("Monthly returns\n\n", ""), ("", "\n\nSource: our records")])
def test_a_mark_in_most_names_is_not_the_delimiter(tmp_path, above, below):
    names = [f"Fund {n}; A" for n in range(30)]
    found = read(write(tmp_path, "returns.csv", above + table("id,date,return", names, MONTHS, RETURNS) + below))
    assert found.rows("returns", "id", "total_return") == list(zip(names, RETURNS, strict=True))
