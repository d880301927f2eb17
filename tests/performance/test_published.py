"""Returns that the vendor has published, from its own growth of 10,000."""

import pandas as pd
import pytest
from support.funds import build, monthly

ENDS = {"VTSAX": "2026-03-31", "AB_TECH": "2025-04-30"}


def test_the_published_returns_match_to_a_ten_thousandth_of_a_point(real_data):
    views = ("trailing_returns", "calendar_returns")
    ours = build({"prices": real_data / "trailing/prices.csv"}, views, since="2025-04", as_of="2026-03")
    trailing = ours["trailing_returns"].query("period not in ('ytd', 'inception')").set_index(["id", "as_of", "months"])
    yearly = ours["calendar_returns"].set_index(["id", "year"])
    published = pd.read_csv(real_data / "trailing/published.csv", parse_dates=["end_date"])
    published = published[published.id.isin(list(ENDS))]
    assert set(published.kind) == {"trailing", "calendar_year"}
    for row in published.itertuples():
        key = (row.id, row.end_date, row.months) if row.kind == "trailing" else (row.id, row.end_date.year)
        found = (trailing if row.kind == "trailing" else yearly).total_return[key]
        assert 100 * found == pytest.approx(row.published_return_pct, abs=1e-4), row


def test_the_worked_category_average_is_10_89_percent(real_data):
    example = pd.read_csv(real_data / "trailing/category_average_example.csv", index_col="month") / 100
    series = {name: values.dropna().tolist() for name, values in example.items()}
    trailing = build({"returns": monthly(series)}, ["trailing_returns"])["trailing_returns"]
    assert trailing.query("period == '3m'").category_return.tolist() == pytest.approx([0.1089] * 3, abs=5e-5)
