"""Monthly returns against the plain-Python reference, on awkward universes."""

import pytest
from support.funds import CASES, assert_same_rows, built, reference_funds


@pytest.mark.parametrize("name", ["latest", "past month, gamma 0", "odd windows, no loads"])
def test_monthly_returns(name):
    expected = [
        {"id": series, "month_end": month, "total_return": value, "local_return": value}
        for series, months in reference_funds(CASES[name].seed).returns.items()
        for month, value in months.items()
    ]
    assert_same_rows("monthly_returns", built(name)["monthly_returns"], expected)
