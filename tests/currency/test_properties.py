"""What must hold whatever the rates and returns are."""

import numpy as np
import pandas as pd
import pytest
from support.funds import build
from support.universes.currencies import DAYS, MONTH_ENDS, quotes, walk

# Each currency has its own level, holidays and direction of quotation, so one build tries many cases.
CODES = [f"X{first}{second}" for first in "ABC" for second in "ABCDEFGH"]
RNG = np.random.default_rng(17)
EUROS = pd.DataFrame(
    {code: walk(RNG, 10 ** RNG.uniform(-4, 2), len(DAYS), RNG.uniform(0, 0.03)) for code in (*CODES, "USD")}, DAYS
)
RETURNS = pd.DataFrame(RNG.normal(0, 0.1, (len(MONTH_ENDS) - 1, len(CODES))), MONTH_ENDS[1:], CODES)
OPEN_DAYS = {code: DAYS[RNG.random(len(DAYS)) > 0.1] for code in CODES}


def against(base, euros):
    prices = {code: (EUROS[code] / euros)[OPEN_DAYS[code]] for code in CODES}
    return pd.concat(
        quotes(base, code, price) if place % 2 else quotes(code, base, 1 / price)
        for place, (code, price) in enumerate(prices.items())
    )


def converted(returns, own, currency, rates):
    long = returns.rename_axis("date").reset_index().melt("date", var_name="id", value_name="total_return")
    tables = {"returns": long.assign(currency=long.id.map(own)), "exchange_rates": rates}
    found = build(tables, ["monthly_returns"], currency=currency, select="performance")["monthly_returns"]
    return found.pivot(index="month_end", columns="id", values="total_return")


def test_converting_there_and_back_changes_nothing():
    rates = pd.concat([against("EUR", 1), quotes("USD", "EUR", 1 / EUROS.USD)])
    there = converted(RETURNS, dict.fromkeys(CODES, "XAA"), "XAB", rates)
    back = converted(there, dict.fromkeys(CODES, "XAB"), "XAA", rates)
    assert (there - RETURNS).abs().max().min() > 0.01
    assert back.to_numpy() == pytest.approx(RETURNS.to_numpy(), abs=1e-12)


def test_a_cross_rate_equals_the_direct_one():
    own = {code: code for code in CODES}
    # A direct quote carries both currencies over a holiday, so the dollar moves only in mid-month.
    dollars = EUROS.USD[DAYS.day <= 12].reindex(DAYS, method="ffill")
    direct = converted(RETURNS, own, "USD", against("USD", dollars))
    crossed = converted(RETURNS, own, "USD", pd.concat([against("EUR", 1), quotes("USD", "EUR", 1 / dollars)]))
    assert direct.shape == RETURNS.shape
    assert crossed.to_numpy() == pytest.approx(direct.to_numpy(), abs=1e-12)
