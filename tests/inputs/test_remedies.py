"""Each remedy that a reader gives is taken from its message and followed, and gives the right rows."""

import re

import pytest
from support.downloads import DOWNLOADS
from support.reading import read, write

from fundsql.contract.recipe_text import typed_keys

ONE = [("A", "2024-01-31", 0.01)]
LONG = "id,date,return\n"
# Twelve months of bars whose open says nothing of the close before it, under headers in no list of words.
BARS = "Nap,P,Q,R,S\n" + "".join(
    f"2024-{n:02}-28,{100 + 9 * (n % 3) + (n % 2)},{130},{90},{100 + 9 * (n % 3) + 1 - (n % 2)}\n" for n in range(1, 13)
)


def remedies(message):
    """Each way to go on that the message offers, as keywords for `read`."""
    found = [
        {"keys": typed_keys([line])}
        for lines in re.findall(r"fundsql\.toml\): (.*?)\.(?: [A-Z/]|$)", message)
        for line in lines.split("; or ")
    ]
    for key, values in re.findall(r"--set input\.(\w+)=(\w+(?: or \w+)?)", message):
        found += [{key: value} for value in values.split(" or ")]
    found += [{"keys": typed_keys([line])} for line in re.findall(r"--read (\w+=\w+)", message)]
    if flags := dict(re.findall(r"--(portfolio|date) (ID|[\d-]{10})", message)):
        found.append(flags)
    return found + [{"table": table} for table in re.findall(r"(?:as|or) (returns|prices|rates)=", message)]


def weights(found):
    return found.rows("holdings", "security_id", "weight")


CASES = {
    "a misspelt header": ("returns", "id,date,retrun\nA,2024-01,0.01\n", None, ONE),
    "two candidates": ("returns", "id,date,Gross,Net\nA,2024-01,0.02,0.01\n", None, ONE),
    "two alike": ("returns", "id,date,return,Return (%)\nA,2024-01,0.02,1\n", None, ONE),
    "the same name twice": ("returns", "date,A,A\n2024-01,0.01,0.02\n", None, ONE),
    "a column with no header": ("returns", "date,,A\n2024-01,0.5,0.01\n", None, ONE),
    "a note past the header": ("returns", LONG + "A,2024-01,0.01,estimate\n", None, ONE),
    "a code": ("returns", LONG + "A,2023-12,Z\nA,2024-01,0.01\n", None, ONE),
    "dates that repeat": (
        "returns",
        "date,no,r\n2024-01,1,0.1\n2024-01,2,0.2\n2024-02,1,0.3\n2024-02,2,0.4\n",
        lambda f: f.series()[0],
        ("1", "2024-01-31", 0.1),
    ),
    "the order of a date": ("returns", LONG + "A,01/02/2024,0.01\n", None, [("A", "2024-02-01", 0.01)]),
    "the year first": (
        "returns",
        LONG + "A,24/01/31,0.01\nA,24/02/28,0\nA,24/03/31,0\n",
        lambda f: f.series()[0],
        ONE[0],
    ),
    "the decimal mark": (
        "prices",
        'id,date,price\nA,2024-01,"1,234"\n',
        lambda f: f.series("prices"),
        [("A", "2024-01-31", 1234)],
    ),
    "a header that says percent": ("returns", "id,date,return %\nA,2024-01,0.01\n", None, ONE),
    "a title that says percent": ("returns", "Returns in %\ndate,A\n2024-01,0.01\n", None, ONE),
    "some signs only": ("returns", LONG + "A,2023-12,2%\nA,2024-01,1\n", lambda f: f.series()[1], ONE[0]),
    "prices as returns": (
        "returns",
        "id,date,nav\nA,2024-01,10\n",
        lambda f: f.series("prices"),
        [("A", "2024-01-31", 10)],
    ),
    "no table": (None, "date,A\n2024-01,0.01\n", None, ONE),
    "rates or levels": (None, "observation_date,A\n2024-01-31,1\n", lambda f: f.series("rates"), ONE),
    "which is the close": ("prices", BARS, lambda f: f.series("prices")[0], ("a", "2024-01-28", 109)),
    "which field": (
        "returns",
        "d,A,,B,\n,x,y,x,y\n2024-01,0.5,0.01,0.5,\n2024-02,0.5,,0.5,7\n",
        lambda f: f.series()[0],
        ONE[0],
    ),
    "days with no year": (
        "prices",
        "Day,Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec\n31,5" + "," * 11 + "\n",
        lambda f: f.series("prices"),
        [("a", "2024-01-31", 5)],
    ),
    "no fund or date": ("holdings", "name,weight\nX,1\n", weights, [("X", 1)]),
    "a share of what": (
        "holdings",
        "fund,date,name,Size\nF,2024-01,X,6%\nF,2024-01,Y,4%\n",
        weights,
        [("X", 0.06), ("Y", 0.04)],
    ),
    "an unknown class": (
        "holdings",
        "fund,date,name,weight,asset_class\nF,2024-01,X,1,Részvény\n",
        lambda f: f.rows("holdings", "asset_class"),
        [("stock",)],
    ),
    "an issuer's date": (
        "holdings",
        DOWNLOADS["SAMP_holdings.csv"].replace("Mar 28, 2024", "01/03/2024"),
        lambda f: f.rows("holdings", "date")[0],
        ("2024-03-01",),
    ),
}
WARNINGS = {
    "no total": (
        "holdings",
        "Fund: F\nAs of 2024-01-31\nname,weight\nX,0.5\nTotal,0.5\n",
        weights,
        [("X", 0.5), ("Total", 0.5)],
    ),
    "no excess": ("returns", "Excess returns\ndate,A\n2024-01,0.01\n", lambda f: f.readings[0].is_excess, False),
    "an issuer's class": (
        "holdings",
        DOWNLOADS["SAMP_holdings.csv"].replace("Equity", "Units"),
        lambda f: f.rows("holdings", "asset_class")[0],
        ("stock",),
    ),
    "a second table": ("returns", "date,B\n2023-01,0.5\n2023-02,0.5\n\ndate,A\n2024-01,0.01\n", None, ONE),
}


def _follow(tmp_path, case, said):
    table, text, rows_of, expected = case
    path = write(tmp_path, "a.csv", text)
    message = said(read((table, path)))
    outcomes = [read((way.pop("table", table), path), **way) for way in remedies(message)]
    assert outcomes, message
    # One of several is the user's meaning. Each of the others may be refused, but not for the same reason.
    assert all(said(found) != message for found in outcomes)
    assert expected in [(rows_of or type(found).series)(found) for found in outcomes if not found.errors]


@pytest.mark.parametrize("name", CASES)
def test_the_remedy_of_an_error_works(tmp_path, name):
    _follow(tmp_path, CASES[name], lambda found: found.errors)


@pytest.mark.parametrize("name", WARNINGS)
def test_the_remedy_of_a_warning_works(tmp_path, name):
    _follow(tmp_path, WARNINGS[name], lambda found: found.warnings)


@pytest.mark.parametrize("header", ["RETX", "Return (YTD)", "Excess return", "Cumulative"])
def test_a_column_that_measures_something_else_is_never_advised(tmp_path, header):
    errors = read(("returns", write(tmp_path, "a.csv", f"PERMNO,date,{header}\n10001,20240131,0.01\n"))).errors
    assert "has no column total_return" in errors
    assert f'= "{header}"' not in errors


def test_a_thousand_bad_cells_are_one_message(tmp_path):
    found = read(write(tmp_path, "returns.csv", LONG + "".join(f"A,2024-01,x{n}\n" for n in range(1200))))
    [error] = [note.message for note in found.notes if note.severity == "error"]
    assert "its recipe is probably wrong" in error


def test_a_remedy_that_would_not_work_is_not_printed(tmp_path):
    rows = "".join(f"A,2024-{month:02},{100 + month},{(-1) ** month / 100}\n" for month in range(1, 13))
    errors = read(("returns", write(tmp_path, "a.csv", "id,date,Worth,Net\n" + rows))).errors
    assert errors.endswith('fundsql.toml): columns = { total_return = "Net" }.')


def test_a_remedy_includes_its_second_step_and_can_be_given_as_it_stands(tmp_path):
    path = write(tmp_path, "returns.csv", "id,date,Net\nA,01/02/2024,0.01\n")
    ways = remedies(read(path).errors)
    assert [read(path, **way).series() for way in ways] == [[("A", "2024-02-01", 0.01)], [("A", "2024-01-02", 0.01)]]


def test_one_remedy_leaves_out_every_repeated_name(tmp_path):
    path = write(tmp_path, "returns.csv", "date,A,B,B,A\n2024-01,0.01,0.02,0.5,0.6\n")
    [way] = remedies(read(path).errors)
    assert read(path, **way).series() == [*ONE, ("B", "2024-01-31", 0.02)]


def test_a_remedy_after_which_a_whole_column_fails_has_the_second_step(tmp_path):
    days = [f"{2000 + n // 12}-{n % 12 + 1:02}" for n in range(300)]
    rows = [f"{day},{100 + n},{200 + n},{'??' if n < 250 else 50}" for n, day in enumerate(days)]
    path = write(tmp_path, "prices.csv", "\n".join(["date,A,A,B", *rows]))
    [keywords] = remedies(read(path).errors)
    assert read(path, **keywords).series("prices")[-1] == ("B", "2024-12-31", 50)


def test_a_second_block_is_offered_with_every_row_of_its_header(tmp_path):
    header = "Fecha;A;;B;\n;Valor Cuota;Valor Patrimonio;Valor Cuota;Valor Patrimonio\n"
    first, second = ("".join(f"2024-01-{d};{nav};9000;{2 * nav};8000\n" for d in range(10, 25)) for nav in (50, 51))
    path = write(tmp_path, "prices.csv", f"{header}{first}\nProvisional\n\n{header}{second}")
    [keywords] = remedies(read(path).warnings)
    assert {(id_, price) for id_, _, price in read(path, **keywords).series("prices")} == {("A", 51), ("B", 102)}
