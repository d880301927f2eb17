"""DataFrames, Parquet and large CSV files."""

import datetime as dt
import subprocess
import sys
from decimal import Decimal

import duckdb
import pandas as pd
import pytest
from support.reading import read, write, write_workbook

from fundsql.contract.errors import UsageError
from fundsql.inputs.opening import grid
from fundsql.inputs.opening import text as opening
from fundsql.models.quoting import literal

DAYS = ["2024-01-31", "2024-02-29"]
EXPECTED = [("7", "2024-01-31", 0.25), ("7", "2024-02-29", -0.5)]
LONG = pd.DataFrame({"id": "7", "date": pd.to_datetime(DAYS), "total_return": [0.25, -0.5]})
WIDE = pd.DataFrame({"7": [0.25, -0.5], "empty": None}, index=pd.to_datetime(DAYS))
GAP = pd.DataFrame({"id": ["7"], "date": pd.to_datetime(["2024-03-31"]), "total_return": [float("nan")]})

FRAMES = {
    "long": LONG,
    "indexed": LONG.set_index(["id", "date"]),
    "series with two levels": LONG.set_index(["id", "date"]).total_return,
    "filtered": LONG.set_axis([40, 3]),
    "text dates": LONG.assign(date=DAYS),
    "day first": LONG.assign(date=["31/01/2024", "29/02/2024"]),
    "whole dates": LONG.assign(date=[202401, 202402]),
    "python dates": LONG.assign(date=LONG.date.dt.date),
    "periods": LONG.assign(date=LONG.date.dt.to_period("M")),
    "east": LONG.assign(date=LONG.date.dt.tz_localize("Asia/Tokyo")),
    "west": LONG.assign(date=(LONG.date + pd.Timedelta(hours=23)).dt.tz_localize("America/Los_Angeles")),
    "two zones": LONG.assign(date=[pd.Timestamp(DAYS[0], tz="Asia/Tokyo"), pd.Timestamp(DAYS[1], tz="UTC")]),
    "categorical": LONG.astype({"id": "category", "date": "category"}),
    "categorical numbers": LONG.assign(id=pd.Categorical([7, 7])),
    "nullable": pd.concat([LONG, GAP]).astype({"id": "string", "total_return": "Float64"}),
    "not a number": pd.concat([LONG, GAP]),
    "whole ids": LONG.assign(id=pd.array([7, 7], "Int64")),
    "float ids": LONG.assign(id=7.0),
    "mixed objects": LONG.assign(id=[7.0, "7"], total_return=[Decimal("0.25"), -0.5]),
    "padded ids": LONG.assign(id=[" 7\u00a0", "7\t"]),
    "percent text": LONG.assign(total_return=["25%", "(50%)"]),
    "wide": WIDE,
    "wide periods": WIDE.to_period("M"),
    "wide zoned": WIDE.tz_localize("Australia/Sydney"),
    "wide nullable": WIDE.astype("Float64"),
    "wide whole dates": WIDE.set_axis([202401, 202402]),
    "wide whole ids": WIDE.rename(columns={"7": 7}),
    "across": WIDE.T,
    "across periods": WIDE.to_period("M").T,
    "series": WIDE["7"],
}


@pytest.mark.parametrize("name", FRAMES)
def test_frames(name):
    before = FRAMES[name].copy()
    assert read(("returns", FRAMES[name])).series() == EXPECTED
    assert FRAMES[name].equals(before)


def test_one_fraction_among_many_whole_objects_is_not_rounded():
    prices = pd.Series([10] * 3000, dtype=object)
    prices[1501] = 10.5
    frame = pd.DataFrame({"id": "A", "date": pd.date_range("2000-01-01", periods=3000), "price": prices})
    assert sum(price for *_, price in read(("prices", frame)).series("prices")) == 30000.5


def test_what_is_no_frame_is_refused():
    with pytest.raises(UsageError, match="a path, a named Series, or a DataFrame"):
        read(("returns", {"A": [0.01]}))


def _parquet(path, select, options=""):
    with duckdb.connect(config={"threads": 1}) as database:
        database.execute(f"copy ({select}) to {literal(str(path))} (format parquet{options})")
    return path


VALUES = "(values (date '2024-01-31', 0.25), (date '2024-02-29', -0.5)) as given (day, r)"


@pytest.mark.parametrize(
    "columns",
    [
        "'7' as id, day as date, r as total_return",
        "7 as crsp_fundno, cast(day as timestamp) as caldt, cast(r as float) as mret",
        "'7' as id, cast(day as varchar) as date, r as ret",
        "cast(7 as double) as id, year(day) * 100 + month(day) as date, r as ret",
        "7 as id, year(day) * 100 + month(day) as date, r as ret",
        'day as date, r as "7"',
        'r as "7", cast(day as timestamp) as __index_level_0__',
    ],
)
def test_parquet(tmp_path, columns):
    found = read(_parquet(tmp_path / "returns [1].parquet", f"select {columns} from {VALUES}"))
    assert found.series() == EXPECTED


@pytest.mark.parametrize("zone", ["Asia/Tokyo", "+09:00", "+10:30"])
def test_parquet_instants_keep_the_day_of_their_own_zone(tmp_path, zone):
    columns = f'{{"columns": [{{"field_name": "date", "metadata": {{"timezone": "{zone}"}}}}]}}'
    select = f"select '7' as id, cast(day || ' 00:00:00+09' as timestamptz) as date, r as ret from {VALUES}"
    path = _parquet(tmp_path / "returns.parquet", select, f", kv_metadata {{pandas: '{columns}'}}")
    assert read(path).series() == EXPECTED


HEADER = "portfolio_id,date,security_id,ticker,market_value,weight,exposure,asset_class,illiquid,Desk\n"
LINE = "P,2024-01-31,007,AAA,,25,50,stock,true,One\n"


@pytest.mark.parametrize(
    "last",
    [
        "P,2024-01-31,NA,NA,,1e1,,Fixed Income,no,NA\n",
        "P ,2024-01-31,, BBB,,NaN,,n/a,,--\n\n\n",
        'P,2024-01-31,"a,""b""",,,5,,EQUITY,F,"x"',
        "P,2024-01-31,S,,12.5,5,,,,\n",
        "P,2024-01-31,S\u00a01,,,5,,,,\n",
        'P,2024-01-31,="08",,,5,,,,\n',
        'P,2024-01-31, "S",,,5,,,,\n',
        "P,2024-01-31,S,,,5%,,,,\n",
        "P,31/01/2024,S,,,N/A,,,,\n",
        "P,45322,S,,,5,,,,\n",
        "P,2024-01-31,NA,.,NA,#N/A,.,,,\n",
        "P,2024-01-31,Cafe\u0301,,,5,,,,\n",
        "\nP,2024-01-31,S,,,5,,,,\n",
        "Source: the custodian,,,,,,,,,\n",
        "Total,,,,,25,,,,\n",
        ",,,,,,,,,\n" + LINE,
        HEADER + LINE,
        "".join(f"P,2024-01-31, S{number},,,5,,,,\n" for number in range(20)),
    ],
)
def test_a_large_file_reads_as_a_small_one_does(tmp_path, monkeypatch, last):
    path = write(tmp_path, "holdings.csv", HEADER + LINE + last)
    small = read(path, unit="percent")
    monkeypatch.setattr(opening, "SMALL_BYTES", 1)
    large = read(path, unit="percent")
    columns = sorted({*small.tables["holdings"][0], *large.tables["holdings"][0]})
    assert large.rows("holdings", *columns) == small.rows("holdings", *columns)
    assert large.rows("holdings", "security_id", "weight", "source_row")[0] == ("007", 0.25, 2)


@pytest.mark.parametrize(
    "dates",
    [("20240131", "20240229"), ("202401", "Feb-24"), ("31/01/2024", " 29/02/2024"), ("2024-01-31 00:00", "45351")],
)
@pytest.mark.parametrize("delimiter", ",\t")
def test_dates_in_any_form_are_read_in_a_large_file(tmp_path, monkeypatch, dates, delimiter):
    monkeypatch.setattr(opening, "SMALL_BYTES", 1)
    text = "id,caldt,mret\n7,{0},0.25\n8,{0},NA\n7,{1},-0.5\n".format(*dates).replace(",", delimiter)
    found = read(write(tmp_path, "returns.txt", text))
    assert found.series() == EXPECTED
    assert "1 row(s) have no total_return; the first is row 3." in found.said("info")


@pytest.mark.parametrize(("date", "error"), [("01/02/2024", "is ambiguous"), ("20241301", "is not a date")])
def test_a_doubtful_date_in_a_large_file_is_refused_with_its_row(tmp_path, monkeypatch, date, error):
    monkeypatch.setattr(opening, "SMALL_BYTES", 1)
    found = read(write(tmp_path, "returns.csv", f"id,date,return\nA,20240131,0.1\nA,{date},0.1\n"))
    assert f"row 3, column date: '{date}' {error}" in found.errors


def large_with_dates(tmp_path, monkeypatch, first, *later):
    """Python sees the rows at either end, and not those that have the later dates."""
    monkeypatch.setattr(opening, "SMALL_BYTES", 1)
    rows = [f"F{number};{first};0,25" for number in range(1200)]
    rows[1100:1100] = [f"LATER;{date};0,5" for date in later]
    return write(tmp_path, "returns.csv", "\n".join(["id;date;total_return", *rows]))


@pytest.mark.parametrize(
    "dates",
    [
        ("31.01.2024", "01.02.2024", "1.3.2024", "2024-04-05", "06.05.1999"),
        ("01/31/2024", "02/01/2024", "3/1/2024", "2024-04-05", "05/06/1999"),
    ],
)
def test_the_first_rows_of_a_large_file_give_the_order_of_its_later_dates(tmp_path, monkeypatch, dates):
    found = read(large_with_dates(tmp_path, monkeypatch, *dates))
    later = [date for id_, date, _ in found.series() if id_ == "LATER"]
    assert sorted(later) == ["1999-05-06", "2024-02-01", "2024-03-01", "2024-04-05"]


@pytest.mark.parametrize("date", ["02.29.2024", "30.02.2024"])
def test_a_later_date_that_is_none_in_that_order_is_refused(tmp_path, monkeypatch, date):
    found = read(large_with_dates(tmp_path, monkeypatch, "31.01.2024", date))
    assert f"row 1102, column date: '{date}' is not a date" in found.errors


def test_a_stated_order_is_not_overruled_by_the_first_rows(tmp_path, monkeypatch):
    found = read(large_with_dates(tmp_path, monkeypatch, "31.01.2024"), dates="month_first")
    assert "'31.01.2024' is not a date" in found.errors


@pytest.mark.parametrize(("odd", "third"), [(None, []), ("n/a", []), ("0.5", [0.5]), (0, [0.0])])
def test_a_large_sheet_gives_each_figure_whatever_stands_among_them(tmp_path, monkeypatch, odd, third):
    monkeypatch.setattr(grid, "SAMPLE_CELLS", 4)
    rows = [["date", "A", "B"], ["2024-01-31", 0.25, None], ["2024-02-29", -0.5, 0.125], ["2024-03-31", odd, 0.0625]]
    write_workbook(tmp_path / "returns.xlsx", Sheet1=rows)
    figures = [(id_, figure) for id_, _, figure in sorted(read(tmp_path / "returns.xlsx").series())]
    assert figures == [("A", 0.25), ("A", -0.5), *(("A", f) for f in third), ("B", 0.125), ("B", 0.0625)]


@pytest.mark.parametrize("form", ["large sheet", "frame"])
def test_a_recipes_values_reach_cells_that_are_numbers_already(tmp_path, monkeypatch, form):
    monkeypatch.setattr(grid, "SAMPLE_CELLS", 1)
    rows = [["2024-01-31", 25.0], ["2024-02-29", -50.0], ["2024-03-31", -9.0]]
    given = write_workbook(tmp_path / "returns.xlsx", Sheet1=[["date", "7"], *rows])
    if form == "frame":
        given = ("returns", pd.DataFrame(rows, columns=["date", "total_return"]).assign(id="7"))
    assert read(given, keys={"unit": "percent", "values": {"total_return": {"-9": ""}}}).series() == EXPECTED


@pytest.mark.parametrize("is_down", [True, False])
def test_a_wide_file_is_read_whole_in_batches(tmp_path, monkeypatch, is_down):
    monkeypatch.setattr(opening, "SMALL_BYTES", 1)
    monkeypatch.setattr(opening, "_BATCH_CELLS", 5000)
    days = [f"{2000 + month // 12}-{month % 12 + 1:02}-28" for month in range(130)]
    ids = [f"F{number:03}" for number in range(110)]
    figures = {(id_, day): (f * 130 + d) / 1e6 for f, id_ in enumerate(ids) for d, day in enumerate(days) if f != d + 1}
    table = [["date" if is_down else "id", *days], *([id_, *(figures.get((id_, d), "") for d in days)] for id_ in ids)]
    lines = [[*map(str, cells)] for cells in (zip(*table, strict=True) if is_down else table)]
    # A column of words among the figures, and a blank row.
    lines = [",".join([*cells[:50], "Remark", *cells[50:]]) for cells in lines]
    found = read(write(tmp_path, "returns.csv", "\n".join([*lines[:60], ",,", *lines[60:]])))
    rows = found.rows("returns", "id", "date", "total_return")
    assert sorted(rows) == [(*key, figure) for key, figure in figures.items()]
    assert "ignored the column(s) Remark" in found.warnings


def test_a_frame_also_doubts_the_percent_setting():
    assert "look like fractions" in read(("returns", LONG.assign(total_return=0.01)), unit="percent").warnings


def test_a_large_clean_file_is_read_without_pandas(tmp_path):
    rows = (
        f"F{number // 200:05},{dt.date(2000 + number % 200 // 12, number % 200 % 12 + 1, 28)},0.01\n"
        for number in range(50_000)
    )
    path = write(tmp_path, "returns.csv", "id,date,total_return\n" + "".join(rows))
    script = (
        "import sys, fundsql.inputs.opening.text as text, fundsql; text.SMALL_BYTES = 1; "
        "[found] = fundsql.check(sys.argv[1]).inputs; "
        "print(found.layout, found.rows, 'pandas' in sys.modules)"
    )
    printed = subprocess.run([sys.executable, "-c", script, path], capture_output=True, text=True, check=True).stdout
    assert printed == "long CSV 50000 False\n"
