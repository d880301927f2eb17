"""Filers' mistakes: what is left out, what is only doubted, and how the user corrects a filing."""

import random

import pandas as pd
import pytest
from support.data_sets import tables_of, write_zip
from support.nport import bond, filing, future, holding, share_class, tags

import fundsql

# The stock market's months in each quarter, in percent. The zip of 2024q3 is missing.
MARKET = {
    "2023q4": ("2023-09-30", [3.1, -1.6, -4.8]),
    "2024q1": ("2023-12-31", [-2.1, 9.1, 4.5]),
    "2024q2": ("2024-03-31", [1.7, 5.3, -3.2]),
    "2024q4": ("2024-09-30", [5.2, 2.4, -2.1]),
}
FLAWED_DAY = "2024-03-31"


def sound(months):
    return months


def fractions(months):
    return [month / 100 for month in months]


def backward(months):
    return months[::-1]


def opened_late(months):
    return [0, 0, months[2]]


# Each portfolio's classes, and what each does to its months in the one flawed quarter.
PORTFOLIOS = {
    **{f"PLAIN{n}": [sound] for n in range(7)},
    "HUGE": [lambda months: [months[0], 1250, months[2]]],
    "SCALE": [fractions, sound, sound],
    "ORDER": [backward, sound, sound],
    "SLIP": [lambda months: [months[0], -months[1], months[2]], sound, sound],
    "PAIR": [lambda months: [months[0], -months[1], months[2]], sound],
    "LAUNCH": [opened_late, opened_late, sound],
    "ONE LAUNCH": [opened_late, sound, sound],
    "FLAT": [lambda months, own=own: [own, *months[1:]] for own in (35, 0, 0.02)],
    "ONE FRACTION": [lambda months: [months[0] / 100, *months[1:]], sound, sound],
    "FRACTIONS": [fractions],
    "BACKWARD": [backward],
    "SPIKE": [lambda months: [17, *months[1:]]],
    "CORRECTED": [lambda months: [months[0], 1250, months[2]]],
}
OWN_RETURNS = pd.DataFrame(
    [("CORRECTED-0", "2024-02-29", 0.053), ("PLAIN0-0", "2024-01-31", None), ("PLAIN1-0", "2024-01-15", 0.02)],
    columns=["id", "date", "total_return"],
)
STOCK = holding("A", 1000)
REPO = tags(repurchaseAgrmt=tags(transCat="Reverse repurchase"))
NAMED_REPO = '<assetConditional assetCat="OTHER" desc="Reverse Repurchase Agreement"/>'
YEN = '<currencyConditional curCd="JPY" exchangeRt="150"/>'
OTHERS = [
    filing("BORROWS", bond("B", 1300), holding("Repo", 300, REPO, assetCat="RA")),
    filing("BORROWS AS DEBT", bond("B", 1300), holding("Repo", 300, REPO, assetCat="DBT")),
    filing("BORROWS AS OTHER", bond("B", 1300), holding("A bank", 300, NAMED_REPO, assetCat=None)),
    filing("SMALL CAPS", STOCK, name="Russell 2000&#174; Index Fund, Retirement Class"),
    filing("DATED", STOCK, name="Russell Lifecycle 2000 Fund"),
    filing("DOLLARS", future("Long", 380, 20, "JPY", currency=YEN)),
    filing("OFFSHORE", bond("A", 700, invCountry="KY"), bond("B", 300, maturity="2130-01-31")),
]


def quarter(day, months):
    draw = random.Random(day)
    for series, flaws in PORTFOLIOS.items():
        own = [round(month + draw.uniform(-0.3, 0.3), 2) for month in months]
        classes = [share_class(f"{series}-{n}", *(f(own) if day == FLAWED_DAY else own)) for n, f in enumerate(flaws)]
        yield filing(series, STOCK, day=day, signed=day, classes="".join(classes))
    has_series = day >= FLAWED_DAY
    classes = share_class("TRUST-0" if has_series else "", *months)
    yield filing("TRUST" if has_series else None, STOCK, day=day, cik="7", name="A trust", lei="LEI7", classes=classes)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sec")
    for number, (name, (day, months)) in enumerate(MARKET.items()):
        filings = [*quarter(day, months), *(OTHERS if name == "2024q4" else ())]
        write_zip(folder / f"{name}_nport.zip", tables_of(filings, 100 * number + 1))
    return fundsql.run(folder, returns=OWN_RETURNS, select=["performance", "holdings"])


@pytest.fixture(scope="module")
def months(results):
    rows = results.monthly_returns
    return {id_: own.set_index(own.month_end.dt.strftime("%Y-%m")).total_return for id_, own in rows.groupby("id")}


def warned(results, code):
    issues = results.view("data_issues", where=f"code = '{code}'")
    return dict(zip(issues.id, issues.message, strict=True))


def test_only_its_size_or_its_siblings_leave_a_month_out(results, months):
    lacking = {id_: sorted({*months["PLAIN2-0"].index} - {*own.index}) for id_, own in months.items()}
    assert {id_: own for id_, own in lacking.items() if own} == {
        "HUGE-0": ["2024-02"],
        "SCALE-0": ["2024-01", "2024-02", "2024-03"],
        "ORDER-0": ["2024-01", "2024-03"],
        "SLIP-0": ["2024-02"],
        "ONE LAUNCH-0": ["2024-01", "2024-02"],
        "FLAT-0": ["2024-01"],
        "ONE FRACTION-0": ["2024-01"],
        "PLAIN0-0": ["2024-01"],
    }
    said = warned(results, "return_left_out")
    assert said.keys() == {"HUGE-0", "SCALE-0", "ORDER-0", "SLIP-0", "ONE LAUNCH-0", "FLAT-0", "ONE FRACTION-0"}
    assert "a hundredth of theirs" in said["SCALE-0"]
    assert "in reverse order" in said["ORDER-0"]


def test_two_classes_that_disagree_and_peers_only_warn(results):
    assert warned(results, "classes_disagree").keys() == {"PAIR-0", "PAIR-1", "LAUNCH-0", "LAUNCH-1", "LAUNCH-2"}
    said = warned(results, "return_unlike_peers")
    assert said.keys() == {"FRACTIONS-0", "BACKWARD-0", "SPIKE-0", "PAIR-0"}
    assert "twenty times as far" in said["SPIKE-0"]
    assert "as if filed as fractions" in said["FRACTIONS-0"]
    assert "in reverse order" in said["BACKWARD-0"]


def test_the_users_row_replaces_a_filed_month(months):
    assert (months["CORRECTED-0"]["2024-02"], months["PLAIN1-0"]["2024-01"]) == (0.053, 0.02)


def test_a_missing_quarter_is_named(results):
    [message] = warned(results, "missing_quarter").values()
    assert "data sets: 2024q3_nport.zip. " in message


def test_a_trust_that_gains_a_series_id_stays_one_fund(months):
    assert list(months["TRUST-0"]) == pytest.approx([month / 100 for _, own in MARKET.values() for month in own])
    assert "0000000007" not in months


@pytest.mark.parametrize(
    ("portfolio", "asset_class", "long", "short"),
    [*((f"BORROWS{how}", "cash", 0, -0.3) for how in ("", " AS DEBT", " AS OTHER")), ("DOLLARS", "stock", 0.4, 0)],
)
def test_a_reverse_repo_is_a_borrowing_and_dollars_are_not_converted(results, portfolio, asset_class, long, short):
    [row] = results.view("asset_allocation", id=portfolio, where=f"asset_class = '{asset_class}'").itertuples()
    assert (row.long_weight, row.short_weight) == pytest.approx((long, short))


def test_an_offshore_issuer_has_no_region_and_a_far_maturity_is_perpetual(results):
    assert list(results.view("assigned_categories", id="OFFSHORE").category) == ["Bond"]
    regions = results.view("breakdowns", id="OFFSHORE", where="breakdown = 'region'")
    assert set(regions.segment) == {"Offshore", "United States"}
    maturities = results.view("portfolio_statistics", id="OFFSHORE", where="statistic = 'maturity'").value.dropna()
    assert list(maturities) == pytest.approx([5], abs=0.01)


def test_the_russell_2000_is_not_a_target_date(results):
    found = [results.view("assigned_categories", id=id_).category.item() for id_ in ("SMALL CAPS", "DATED")]
    assert found == ["US Equity", "Target-Date 2000"]


def test_a_reverse_repo_filed_as_debt_is_not_summed_with_the_bonds(tmp_path):
    # Net of the borrowing, bonds are 200% of net assets, which is under the 250% of a leveraged fund.
    lines = bond("B", 2000), holding("Repo", 1000, REPO, assetCat="DBT")
    filings = [filing("S", *lines, day=day, signed=day) for day in ("2023-12-31", "2024-03-31", "2024-06-30")]
    write_zip(tmp_path / "2024q3_nport.zip", tables_of(filings))
    found = fundsql.run(tmp_path, select="holdings", settings={"filings.history": False})
    assert list(found.assigned_categories.category) == ["Bond"] * 3
