"""Share counts, amended statements and fees, from rows of our own. The company has 100 million shares."""

import datetime as dt

import pytest
from support.one_model import output_of

TAGS = {
    "shares": "WeightedAverageNumberOfDilutedSharesOutstanding",
    "income": "NetIncomeLoss",
    "to_common": "NetIncomeLossAvailableToCommonStockholdersBasic",
    "per_share": "EarningsPerShareDiluted",
    "sales": "Revenues",
    "cash_flow": "NetCashProvidedByUsedInOperatingActivities",
    "dividends": "PaymentsOfDividends",
}
SOUND = {"shares": 100e6, "income": 50e6, "per_share": 0.5}


def statements(*reports):
    """Each report is its company, form, period, filing date and figures. Its accession is the company and that date."""
    listed, facts = [], []
    for cik, form, period, filed, figures in reports:
        key = {"accession": f"{cik} {filed}", "period_end": period}
        listed.append(key | {"cik": cik, "form": form, "filed_on": filed})
        fact = key | {"quarters": 4 if form.startswith("10-K") else 1, "unit": "USD"}
        facts += [fact | {"tag": TAGS[name], "value": value} for name, value in figures.items()]
    return {"input_sec_reports": listed, "input_sec_facts": facts}


# A second quarter's figures, after a sound first quarter, and its true count.
SECOND_QUARTERS = {
    "earnings per share in cents": ({"shares": 102e6, "income": 51e6, "per_share": 50}, 102e6),
    "income in thousands": ({"shares": 102e6, "income": 51e3, "per_share": 0.5}, 102e6),
    "a count too large, at break-even": ({"shares": 102e9, "income": 1e5, "per_share": 0}, 102e6),
    "a loss without its sign": ({"shares": 102e9, "income": -51e6, "per_share": 0.5}, 102e6),
    "preferred dividends and no count": ({"income": 50e6, "to_common": 20.4e6, "per_share": 0.2}, 102e6),
    "a count a hundred times too small": ({"shares": 1.02e6, "income": 51e6, "per_share": 0.5}, 102e6),
    "a true split": ({"shares": 2000e6, "income": 200e6, "per_share": 0.1}, 2000e6),
    "a true reverse split, at break-even": ({"shares": 5e6, "income": 1e3, "per_share": 0}, 5e6),
}


def test_a_count_is_checked_against_earnings_and_the_last_confirmed_count():
    reports = [(name, "10-Q", "2024-03-31", "2024-05-01", SOUND) for name in SECOND_QUARTERS]
    reports += [(name, "10-Q", "2024-06-30", "2024-08-01", own) for name, (own, _) in SECOND_QUARTERS.items()]
    found = {row["accession"]: row["shares"] for row in output_of("share_counts", **statements(*reports))}
    expected = {name: count for name, (_, count) in SECOND_QUARTERS.items()}
    assert {name: found.get(f"{name} 2024-08-01") for name in expected} == pytest.approx(expected)


def test_an_amendment_replaces_only_the_figures_that_it_gives():
    given = statements(
        ("1", "10-K", "2022-12-31", "2023-02-20", {"income": 1, "sales": 2, "cash_flow": 3, "dividends": 4}),
        ("1", "10-K", "2023-12-31", "2024-02-20", {"income": 20, "sales": 90, "cash_flow": 30, "dividends": 8}),
        ("1", "10-K/A", "2023-12-31", "2024-06-01", {"income": 15, "cash_flow": 31}),
        ("1", "10-K", "2024-12-31", "2025-02-20", {"income": 25}),
    )
    found = [(r["earnings"], r["sales"], r["cash_flow"], r["dividends"]) for r in output_of("annual_figures", **given)]
    assert found == [(1, 2, 3, 4), (20, 90, 30, 8), (15, 90, 31, 8), (25, None, None, None)]


def test_a_repeated_count_dates_from_its_first_filing():
    given = statements(
        ("1", "10-Q", "2024-03-31", "2024-05-01", SOUND),
        ("1", "10-Q/A", "2024-03-31", "2024-06-15", SOUND),
        ("1", "10-Q/A", "2024-03-31", "2024-07-15", SOUND | {"shares": 200e6, "per_share": 0.25}),
    )
    found = [row["shares_filed_on"] for row in output_of("company_periods", **given)]
    assert found == [dt.date(2024, 5, 1), dt.date(2024, 5, 1), dt.date(2024, 7, 15)]


def test_a_net_ratio_far_above_the_gross_one_is_in_percent():
    ratios = {"C1": (0.0015, 0.09), "C2": (0.012, 0.0125), "C3": (0, 0.001)}
    fees = [
        {"accession": "1", "class_id": class_id, "tag": tag, "value": value}
        for class_id, own in ratios.items()
        for tag, value in zip(("ExpensesOverAssets", "NetExpensesOverAssets"), own, strict=True)
    ]
    filed = [{"accession": "1", "filed_on": "2024-05-01"}]
    found = output_of("prospectus_fees", input_sec_fees=fees, input_sec_prospectuses=filed)
    assert [row["is_plausible"] for row in found] == [False, True, True]
