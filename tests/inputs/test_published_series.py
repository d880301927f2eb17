"""Tables of series as central banks, index providers and researchers publish them."""

import pytest
from support.reading import read, write, write_workbook

DAYS = [f"{2000 + n // 336}-{n // 28 % 12 + 1:02}-{n % 28 + 1:02}" for n in range(400)]
MONTHS = [(year, month) for year in (1953, 1954) for month in range(1, 13)]


@pytest.mark.parametrize("header", ["NUMBER_OF_SUBMITTERS", "Banken"])
@pytest.mark.parametrize("first", [0, 350])
def test_a_count_beside_rates_is_no_rate_but_a_policy_rate_in_whole_numbers_is(tmp_path, header, first):
    rows = [f"{day},2.25,{2 + n // 200},{12 + n % 3 if n >= first else ''}" for n, day in enumerate(DAYS)]
    found = read(write(tmp_path, "rates.csv", "\n".join([f"date,REPO,POLICY,{header}", *rows])), unit="percent")
    assert {(id_, rate) for id_, _, rate in found.series("rates")} == {
        ("REPO", 0.0225),
        ("POLICY", 0.02),
        ("POLICY", 0.03),
    }
    assert f"{header}: counts or amounts" in found.warnings


def test_october_as_a_spreadsheet_writes_it(tmp_path):
    rows = [[round(year + month / 100, 2), 100 + n] for n, (year, month) in enumerate(MONTHS)]
    found = read(write_workbook(tmp_path / "a.xlsx", prices=[["Date", "A"], *rows]))
    assert [(day[:7], price) for _, day, price in found.series("prices")] == [
        (f"{year}-{month:02}", 100 + n) for n, (year, month) in enumerate(MONTHS)
    ]


def test_a_lone_digit_is_not_october_where_months_have_no_leading_zero(tmp_path):
    assert "'1953.1' is not a date" in read(write(tmp_path, "prices.csv", "date,A\n1953.1,5\n1953.11,6\n")).errors


@pytest.fixture
def study(tmp_path):
    header = ",,,,,Nominal,Real,\n,Index,,,Long,Total,Total,Excess\nDate,P,D,E,Rate,Price,Price,Yield\n"
    rows = (
        f"{year}-{month:02},{500 + n}.5,9.1,20.2,4.5,{300 + n}.5,{900 + n}.5,{(n - 12) / 100}\n"
        for n, (year, month) in enumerate(MONTHS)
    )
    return write(tmp_path, "study.csv", header + "".join(rows))


def test_names_that_run_over_several_rows_are_read_whole(study):
    found = read(("prices", study), keys={"columns": {"price": "Real Total Price"}})
    assert [price for *_, price in found.series("prices")] == [900.5 + n for n in range(24)]
    assert "ignored the column(s) Index P, D, E, Long Rate, Nominal Total Price, Excess Yield" in found.warnings


def test_levels_beside_a_rate_are_not_all_rates_or_all_prices(study):
    assert "says which input it is" in read(study).errors
    assert "'Excess Yield' changes sign" in read(("prices", study)).errors


def test_fields_that_are_not_read_are_listed(tmp_path):
    rows = (f"{day},{100 + n},7.5,{200 + n},8.5\n" for n, day in enumerate(DAYS[:20]))
    text = ",A,,B,\nDate,Close,Payout ratio,Close,Payout ratio\n" + "".join(rows)
    found = read(write(tmp_path, "prices.csv", text))
    assert {id_ for id_, *_ in found.series("prices")} == {"A", "B"}
    assert "A Payout ratio, B Payout ratio: only Close is read" in found.warnings


@pytest.mark.parametrize(
    ("levels", "expected"), [([0, 104, 0, 102, 101], [101, 102, 104]), ([0, 104, 103], [103, 104, 0])]
)
def test_a_last_zero_is_missing_only_if_an_earlier_one_was(tmp_path, levels, expected):
    rows = (f"2024-01-{20 - n},{level},0.5\n" for n, level in enumerate(levels))
    found = read(("prices", write(tmp_path, "a.csv", "Trade Date,Index Value,Net Change\n" + "".join(rows))))
    assert [price for *_, price in found.series("prices")] == expected


def test_each_index_loses_its_own_parts_though_two_are_alike_and_one_starts_late(tmp_path):
    header = [",Broad,,,Narrow,,,Young,,", 3 * ",Total,Price,Income", "Date" + 9 * ",Return"]
    parts = [f",{(n % 5 - 1) / 100 + 0.002:.3f},{(n % 5 - 1) / 100},0.002" for n in range(400)]
    rows = [f"{day}{2 * own}{own if n >= 350 else ',,,'}" for n, (day, own) in enumerate(zip(DAYS, parts, strict=True))]
    found = read(write(tmp_path, "returns.csv", "\n".join([*header, *rows])))
    assert {(id_, figure) for id_, day, figure in found.series() if day == DAYS[399]} == {
        ("Broad Total", 0.032),
        ("Narrow Total", 0.032),
        ("Young Total", 0.032),
    }


@pytest.mark.parametrize("order", [1, -1])
def test_zeros_before_a_launch_are_no_prices_in_a_table_of_many_funds(tmp_path, order):
    rows = [f"{day},{30 + n / 100:.4f},{10 + (n - 250) / 100 if n >= 250 else 0:.4f}" for n, day in enumerate(DAYS)]
    found = read(write(tmp_path, "a.csv", "\n".join(["Date,Alder,Birch", *rows[::order]])))
    birch = [row[1:] for row in found.series("prices") if row[0] == "Birch"]
    assert (birch[0], len(birch)) == ((DAYS[250], 10), 150)
    assert "250 price(s) of 0 are read as missing" in found.warnings


def test_a_last_price_of_zero_stays_a_total_loss_in_a_table_of_many_funds(tmp_path):
    rows = [f"{day},{30 + n / 100:.2f},{20 + n / 100 if n < 399 else 0:.2f}" for n, day in enumerate(DAYS)]
    found = read(write(tmp_path, "prices.csv", "\n".join(["Date,Alder,Birch", *rows])))
    assert ("Birch", DAYS[399], 0) in found.series("prices")


def test_a_volume_that_is_described_above_its_column_is_no_rate(tmp_path):
    top = ["Title,Target,Interbank,Volume of Transactions", "Units,Per cent,Per cent,$m", "", "", "Series ID,FA,FB,FC"]
    rows = [f"{day},4.35,4.35,{1200.5 + 37 * (n % 11)}" for n, day in enumerate(DAYS)]
    found = read(write(tmp_path, "rates.csv", "\n".join([*top, *rows])), unit="percent")
    assert {rate for *_, rate in found.series("rates")} == {0.0435}
    assert "counts or amounts" in found.warnings


@pytest.mark.parametrize(("keys", "is_warned"), [({}, True), ({"basis": "total"}, False)])
def test_self_financing_returns_are_read_as_given_with_a_warning(tmp_path, keys, is_warned):
    rows = [f"{year}-{month:02},{0.01 * (-1) ** month}" for year, month in MONTHS]
    text = "\n".join(["Monthly self-financing returns of long/short portfolios", "", "DATE,USA", *rows])
    found = read(write(tmp_path, "returns.csv", text), keys=keys)
    assert {value for *_, value in found.series()} == {0.01, -0.01}
    assert ('basis = "excess"' in found.warnings) == is_warned
