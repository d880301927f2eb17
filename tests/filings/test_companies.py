"""Sectors, market caps, ratios, styles and fees from the SEC's files, on a market where they are known."""

import shutil
import zipfile

import pandas as pd
import pytest
from support.holdings import assert_same, keyed, segments, statistics
from support.universes.companies import AWKWARD, CLASSES, COMPANIES, DAY, FUNDS, SERIES, build, write_market

import fundsql


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    write_market(path := tmp_path_factory.mktemp("sec"))
    return path


@pytest.fixture(scope="module")
def results(folder):
    return build(folder)


def figures(results, fund):
    return {name: value for name, (value, _) in statistics(results, SERIES[fund]).items() if value is not None}


@pytest.mark.parametrize("fund", FUNDS)
def test_each_fund_gets_its_style_box_and_category(results, fund):
    assert keyed(results, "assigned_categories", "portfolio_id", "category")[SERIES[fund]] == fund
    box, coverage = keyed(results, "portfolio_styles", "portfolio_id", "style_box coverage", side="long")[SERIES[fund]]
    assert (box == fund or fund == "Technology") and coverage == pytest.approx(1)


@pytest.mark.parametrize(
    "kind",
    ["thousands", "no count", "by cusip", "by name", "filed later", "surname first", "organized abroad"],
)
def test_a_companys_figures(results, kind):
    company, found = COMPANIES[AWKWARD[kind]], figures(results, kind)
    pe = company.cap / company.earnings
    expected = {"market_cap": company.cap, "pe": pe, "pb": pe / 6, "ps": pe / 9, "pc": pe / 1.5, "roe": 0.2}
    expected |= {"sales_growth": company.growth, "dividend_yield": 0.5 / pe if company.n % 3 == 0 else 0}
    assert_same({name: found[name] for name in expected}, expected)
    assert "forward_pe" not in found
    assert 100 < found["size_score"] < 200
    assert segments(results, SERIES[kind], "sector") == {company.sector: pytest.approx(1)}


@pytest.mark.parametrize("kind", ["reused ticker", "abroad"])
def test_a_namesake_is_not_the_company(results, kind):
    assert segments(results, SERIES[kind], "sector") == {"unclassified": pytest.approx(1)}


def test_a_doubtful_cap_is_not_given(results):
    warnings = " ".join(results.view("data_issues", where="code = 'no_market_cap'").message)
    for kind, reason in (("split", "a split since"), ("overheld", "the portfolios hold more")):
        assert "market_cap" not in figures(results, kind)
        assert f"{COMPANIES[AWKWARD[kind]].name.upper()} INC /DE/ has no market cap on {DAY}: {reason}" in warnings
    assert figures(results, "crash")["market_cap"] == pytest.approx(19 * COMPANIES[AWKWARD["crash"]].shares)


def test_old_or_negative_earnings_give_no_ratio_and_classes_share_a_cap(results):
    assert figures(results, "old 10-K").keys() & {"pb", "pe", "ps", "sales_growth"} == {"pb"}
    assert figures(results, "loss").keys() & {"pe", "ps", "past_earnings_growth"} == {"ps"}
    both = statistics(results, SERIES["two classes"])["market_cap"]
    assert both == pytest.approx((COMPANIES[AWKWARD["two classes"]].cap, 1))


@pytest.mark.parametrize(("day", "is_old"), [("2025-10-31", False), ("2025-11-30", True)])
def test_a_share_count_that_is_18_months_old_is_used_with_a_warning(folder, day, is_old):
    """The company last filed on 5 May 2024."""
    company = COMPANIES[AWKWARD["thousands"]]
    line = {"portfolio_id": "P", "date": day, "security_id": company.ticker, "ticker": company.ticker}
    line |= {"asset_class": "stock", "shares": 10, "market_value": 10 * company.cap / company.shares}
    files = [path for path in folder.iterdir() if "nport" not in path.name and "rr1" not in path.name]
    results = fundsql.run(*files, holdings=pd.DataFrame([line]), select="holdings")
    assert statistics(results, "P")["market_cap"][0] == pytest.approx(company.cap)
    said = results.view("data_issues", where="code = 'old_statements'").message
    assert ["filed on 2024-05-05" in message for message in said] == ([True] if is_old else [])


def test_the_users_row_wins_figure_by_figure(results):
    found = figures(results, "users own")
    assert (found["pe"], found["market_cap"]) == pytest.approx((3, COMPANIES[AWKWARD["users own"]].cap))
    assert segments(results, SERIES["users own"], "sector") == {"Mine": pytest.approx(1)}


def test_fees_are_those_of_the_latest_prospectus_by_each_month(results):
    found = keyed(results, "fund_summary", "fund_id as_of", "expense_ratio")
    by_month = [found[CLASSES["Large Growth"], pd.Timestamp(day)] for day in ("2024-04-30", "2024-05-31", DAY)]
    assert by_month == [0.009, 0.008, 0.008]
    expected = {"Large Growth": 0.008, "Large Value": 0, "Mid Blend": 0.0003, "Small Value": 0.0075}
    expected |= {"Technology": 0.002, "Small Growth": None}
    assert {fund: found[CLASSES[fund], pd.Timestamp(DAY)] for fund in expected} == expected
    costs = keyed(results, "portfolio_summary", "portfolio_id", "expense_ratio")
    assert {fund: costs[SERIES[fund]] for fund in expected} == expected
    assert CLASSES["Small Value"] in results.view("data_issues", where="code = 'fee_left_out'").message.max()


def test_they_serve_a_plain_list_of_weights_and_a_fund_known_by_ticker(folder, tmp_path):
    for name in ("2024q2.zip", "cnsfails202406b.zip", "company_tickers_exchange.json", "2024q2_rr1.zip"):
        shutil.copy(folder / name, tmp_path)
    listed = f'{{"fields":["cik","seriesId","classId","symbol"],"data":[[1,"S1","{CLASSES["Large Growth"]}","GROWX"]]}}'
    (tmp_path / "company_tickers_mf.json").write_text(listed)
    held = FUNDS["Small Value"]
    holdings = pd.DataFrame({"ticker": [company.ticker.lower() for company in held], "weight": 1 / len(held)})
    found = fundsql.run(tmp_path, holdings=holdings.assign(portfolio_id="GROWX", date=DAY))
    assert found.portfolio_styles.style_box.dropna().tolist() == ["Small Value"]
    assert found.portfolio_summary.expense_ratio.tolist() == [0.008]


def test_the_data_sets_with_notes_are_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "2024q2_notes.zip", "w") as archive:
        archive.writestr("sub.tsv", "adsh\tcik\tname\tform\tperiod\tfiled\n")
        archive.writestr("num.tsv", "adsh\ttag\tddate\tqtrs\tuom\tdimh\tvalue\n")
    with pytest.raises(fundsql.InputError, match="has the columns of neither"):
        fundsql.run(tmp_path)
