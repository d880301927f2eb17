"""Reports in a real browser."""

import os
import shutil

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import sync_playwright
from support.machine import lacking

import fundsql
from fundsql.report.charts import CHARTS

HOSTILE = "</script><img src=x onerror=alert(1)> $a_b$ & {{ 1 }}"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("FUNDSQL_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        lacking("Chromium is not on the PATH. Install it, or set FUNDSQL_CHROMIUM.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a report. Any console message, script error, dialog or request fails the test."""
    page, troubles = browser.new_page(), []
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or troubles.append(request.url))
    for event in ("console", "pageerror", "dialog"):
        page.on(event, lambda said: troubles.append(str(said)))

    def open_(results, *ids, width=1200):
        results.report(*ids, output=tmp_path / "report.html")
        page.set_viewport_size({"width": width, "height": 800})
        page.goto((tmp_path / "report.html").as_uri())
        return page

    yield open_
    page.close()
    assert troubles == []


def column(page, number):
    return page.locator(".league").first.locator(f"tbody td:nth-child({number})").all_inner_texts()


def test_a_funds_report_has_every_section_and_fits_a_phone(visit, demo):
    results = fundsql.open(demo)
    page = visit(results, "DEMO-LB1", width=390)
    titles = ["Rating", "Return and risk", "Holdings", "Breakdowns", "Style", "Attribution"]
    assert page.locator("h2").all_text_contents() == titles
    assert page.locator("figure svg").count() == len(CHARTS)
    alpha = results.view("mpt_statistics", id="DEMO-LB1", where="months = 36").alpha[0]
    assert f"{alpha:.2%}" in page.locator("tr", has_text="Alpha").first.inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_sections_without_data_are_left_out_and_several_ids_are_compared(visit, demo):
    page = visit(fundsql.open(demo), "DEMO-LB2", "DEMO-LB11")
    assert page.locator("article").first.locator("h2").all_text_contents() == ["Rating", "Return and risk"]
    assert page.locator("article").count() == 2
    assert "Holdings" not in page.locator("main").inner_text()


def test_the_league_table_sorts_and_searches_thirty_thousand_funds(visit):
    ids = [f"F{number:05}" for number in range(30_000)]
    months = pd.date_range("2021-01-31", periods=36, freq="ME")
    returns = {
        "id": np.repeat(ids, 36),
        "date": np.tile(months, 30_000),
        "total_return": np.arange(30_000 * 36) // 36e0,
    }
    funds = pd.DataFrame({"fund_id": ids, "category": [f"Group {number % 100}" for number in range(30_000)]})
    frame = pd.DataFrame(returns).assign(total_return=lambda frame: frame.total_return / 3e6)
    page = visit(fundsql.run(returns=frame, funds=funds, risk_free=0, select="rating"))
    assert page.get_by_role("status").inner_text() == "Showing 200 of 30,000"
    page.get_by_role("button", name="Total return").click()
    assert column(page, 1)[:2] == ["F29999", "F29998"]
    page.get_by_role("button", name="Total return").click()
    assert column(page, 1)[:2] == ["F00000", "F00001"]
    page.get_by_role("searchbox").fill("f1234")
    assert column(page, 1) == [f"F1234{digit}" for digit in range(10)]
    page.get_by_role("combobox").select_option("Group 45")
    assert column(page, 1) == ["F12345"]


def test_users_text_stays_text(visit):
    months = pd.period_range("2021-01", periods=36, freq="M")
    returns = pd.DataFrame(
        {name: 0.01 * np.sin(np.arange(36) + n) for n, name in enumerate([HOSTILE, *"ABCDE"])}, months
    )
    holdings = {"portfolio_id": HOSTILE, "date": "2023-12-31", "security_id": ["X", "Y"], "market_value": 1.0}
    holdings |= {"name": HOSTILE, "sector": HOSTILE, HOSTILE: HOSTILE, "size_score": 150, "value_growth_score": [1, 99]}
    results = fundsql.run(returns=returns, holdings=pd.DataFrame(holdings), risk_free=0, index="E")
    page = visit(results, HOSTILE, "A")
    assert page.locator("article h1").first.inner_text() == HOSTILE
    assert page.locator("svg text", has_text="</script><img").count() > 0
    assert page.locator("img").count() == 0
    assert HOSTILE in column(visit(results), 1)
