"""Formulas on rows that are given to one model, where a whole run would hardly reach the case."""

import pytest
from support.one_model import output_of

MARCH_2024 = 2024 * 12 + 2


def test_a_price_that_changes_currency_has_its_local_return_at_the_opening_rate_of_the_new_one():
    # 100 pounds at the end of February, and 126 euros at the end of March.
    rates = [("GBP", "2024-02-29", 1.26), ("EUR", "2024-02-29", 1.05), ("EUR", "2024-03-31", 1.10)]
    month = {"series_key": 1, "month_number": MARCH_2024, "total_return": 126 / 100 - 1}
    [row] = output_of(
        "converted_months",
        {"currency": "USD"},
        local_months=[month | {"opening_unit": "GBP", "closing_unit": "EUR", "is_priced": True}],
        foreign_series=[{"series_key": 1, "id": "A"}],
        conversion_rates=[{"currency": currency, "date": day, "rate": rate} for currency, day, rate in rates],
    )
    # The 100 pounds were 126 dollars, which were then 120 euros.
    assert (row["currency"], row["local_return"]) == ("EUR", pytest.approx(126 / 120 - 1))
    assert row["total_return"] == pytest.approx(126 * 1.10 / 126 - 1)


@pytest.mark.parametrize("market_value", [30_000, -30_000])
def test_a_cross_forward_with_no_rate_for_the_leg_bought_is_the_leg_sold_plus_its_value(market_value):
    # A forward is worth the leg bought less the leg sold, which is 900,000 euros at 0.90 to the dollar.
    forward = {"filing_key": 1, "line": 1, "report_key": 1, "derivative": "FWD", "market_value": market_value}
    legs = {"sold_currency": "EUR", "sold": 900_000, "bought_currency": "SEK", "bought": 10_500_000}
    [row] = output_of(
        "derivative_sizes",
        standing_lines=[forward | legs],
        filed_rates=[{"report_key": 1, "currency": "EUR", "per_dollar": 0.9}],
    )
    assert row["size"] == pytest.approx(1_000_000 + market_value)


def test_rows_for_a_model_that_is_not_read_are_refused():
    with pytest.raises(AssertionError, match="does not come from"):
        output_of("derivative_sizes", local_months=[])
