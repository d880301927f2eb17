"""The SEC's real files on companies. The expected figures were read from num.txt, in millions."""

import duckdb
import pandas as pd
import pytest

import fundsql

# Shares, sales, operating cash flow, net income and equity. McKesson has the last two under other tags.
FILED = {
    "BEST BUY CO INC": (427.5, 49_694, 2_206, 1_317, 6_320),
    "HEINZ H J CO": (318.113, 10_495, 1_262.197, 864.892, 1_891.345),
    "MCKESSON CORP": (273, 108_702, 2_316),
    "MEDTRONIC INC": (1_109.4, 15_817, 4_131, 3_099, 14_629),
    "SUPERVALU INC": (213, 40_597, 1_474, 393, 2_887),
}
FINVIZ = {
    **{"Financial": "Financials", "Healthcare": "Health Care", "Basic Materials": "Materials"},
    **{"Consumer Cyclical": "Consumer Discretionary", "Consumer Defensive": "Consumer Staples"},
    "Communication Services": "Communication",
}


def rows_of(select, folder, *inputs, **tables):
    (folder / "models").mkdir()
    (folder / "models" / "asked.sql").write_text(select)
    return fundsql.run(*inputs, **tables, models=folder / "models").view("asked")


def test_the_statements_of_2010(real_data, tmp_path):
    select = """
        select issuer, shares, sales, cash_flow, earnings, periods.book_value
        from {{ ref('company_periods') }} as periods
        left join {{ ref('annual_figures') }} on annual_accession = accession where year(valid_until) = 9999"""
    found = rows_of(select, tmp_path, real_data / "sec/companies/2010q2.zip").set_index("issuer") / 1e6
    for company, expected in FILED.items():
        assert tuple(found.loc[company])[: len(expected)] == pytest.approx(expected, rel=1e-5)
    # These give no count, and pay preferred dividends: income to the common stock over earnings per share.
    assert found.shares["FIFTH THIRD BANCORP"] == pytest.approx(72 / 0.09)
    assert found.shares["BUNGE LTD"] == pytest.approx(44 / 0.31)
    assert found.shares.notna().mean() > 0.9


def test_sectors_agree_with_a_vendors_on_most_of_the_market(real_data, tmp_path):
    given = real_data / "sec/companies"
    (quarter := tmp_path / "2021q1").mkdir()
    duckdb.execute(
        f"copy (select adsh, cik, name, sic, form, period, filed from '{given}/2021q1_sub.parquet') "
        f"to '{quarter}/sub.txt' (delimiter '\t', quote '')"
    )
    (quarter / "num.txt").write_text("adsh\ttag\tddate\tqtrs\tuom\tvalue\n")
    held, listed = (
        pd.read_csv(real_data / f"style/{n}.csv", keep_default_na=False) for n in ("holdings", "securities")
    )
    held = held[held.portfolio_id == "VTI"]
    select = "select security_id, sector as ours from {{ ref('security_attributes') }} where sector is not null"
    ours = rows_of(select, tmp_path, quarter, given / "company_tickers_exchange.json", holdings=held)
    both = held.merge(ours).merge(listed[["security_id", "sector"]].replace(FINVIZ))
    assert both.market_value.sum() > 0.9 * held.market_value.sum()
    assert both[both.ours == both.sector].market_value.sum() > 0.8 * both.market_value.sum()
