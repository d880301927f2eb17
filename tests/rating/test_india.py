"""Ratings of 1,716 real Indian funds, against counts of the files and the plain-Python reference."""

from collections import defaultdict

import pandas as pd
import pytest
from support.funds import assert_same_rows
from support.reference import rating
from support.reference.funds import Funds
from support.reference.returns import month_of

import fundsql


@pytest.fixture(scope="module")
def ratings(real_data):
    with fundsql.run(real_data / "india", risk_free="6%", select="rating") as results:
        return results.view("ratings")


def test_every_fund_is_accounted_for(ratings):
    assert set(ratings.as_of) == {pd.Timestamp("2026-07-31")}
    counts = ratings.groupby("months").count()
    assert (counts.fund_id[36], counts.total_return[36], counts.total_return[120]) == (1716, 1124, 542)
    assert counts.fund_id[36] - counts.category[36] == 19
    assert (ratings.stars.isna() == ratings.unrated_reason.notna()).all()


def test_three_year_ratings_match_the_reference(real_data, ratings):
    navs = pd.read_csv(real_data / "india/prices.csv", index_col="month").rename(index=month_of)
    funds = Funds({"funds": pd.read_csv(real_data / "india/funds.csv", dtype=str)}, risk_free="6%")
    changes = (navs / navs.shift() - 1).to_dict()
    funds.returns = defaultdict(
        dict, {fund: {m: r for m, r in months.items() if pd.notna(r)} for fund, months in changes.items()}
    )
    funds.returns["6%"] = dict.fromkeys(navs.index, 0.005)
    assert_same_rows("ratings", ratings[ratings.months == 36], rating.ratings(funds, [month_of("2026-07")], [36]))
