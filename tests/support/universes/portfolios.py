"""Seeded portfolios with every awkward case of the holdings and style methods. Every id starts with H."""

import random

import pandas as pd

# The markets here are small, and two pairs have no benchmark to bring them together.
SETTINGS = {"style.min_companies": 40, "style.overlaps": "HLONG,HSHORTS,HFOF,HONE,HTWO"}
MARCH, JUNE, SEPTEMBER = DATES = [pd.Timestamp(day) for day in ("2024-03-31", "2024-06-30", "2024-09-30")]

# Spellings, region, style zone, emerging.
COUNTRIES = {
    "United States": (("US", "USA", "United States", "united states"), "United States", "United States", False),
    "Germany": (("DE", "DEU", "Germany"), "Eurozone", "Europe", False),
    "South Africa": (("ZA", "South Africa"), "Africa", "Europe", True),
    "Japan": (("JP", "JPN", "Japan"), "Japan", "Japan", False),
    "Brazil": (("BR", "Brazil"), "Latin America", "Latin America", True),
}
# Japan is too small to be a market but has breakpoints. Brazil has neither.
MARKET = {"United States": 70, "Germany": 35, "South Africa": 15, "Japan": 14, "Brazil": 4}
RATIOS = [prefix + ratio for prefix in ("", "forward_") for ratio in ("pe", "pb", "ps", "pc")]
RATES = [
    *(f"{name}_growth" for name in ("long_term_earnings", "earnings", "book_value", "sales", "cash_flow")),
    *("past_earnings_growth", "debt_to_capital", "roa", "roe", "net_margin"),
]
# Weight, raw style score and raw size score of stocks whose zone is a point or a segment.
FLAT_ZONES = {
    "HONE": [(1, 140, 260)],
    "HTWO": [(3, 60, 120), (1, 240, 280)],
    "HSAME": [(1, 171.3, 33.7), (2, 171.3, 33.7), (4, 171.3, 33.7)],
    "HRISING": [(1, 130, 110), (2, 140, 130), (3, 170, 190)],
    "HFALLING": [(1, 130, 190), (2, 140, 170), (3, 170, 110)],
    "HLEVEL": [(1, 10, 210.1), (2, 150, 210.1), (4, 300, 210.1)],
    "HUPRIGHT": [(1, 90.7, 20), (2, 90.7, 150), (4, 90.7, 310)],
    "HCLAMPED": [(1, 400, 500), (2, 900, 700)],
}


def _patchy(rng, row, share=0.15):
    return {key: value for key, value in row.items() if rng.random() > share}


def _stock(rng, name, country):
    figures = {
        "sector": rng.choice(["Energy", "Health", "Software", "Utilities"]),
        "stock_type": rng.choice(["Cyclical", "Distressed", "High Yield"]),
        "price": rng.uniform(5, 300),
        "dividend_yield": rng.choice([0, 0.02, rng.uniform(0, 0.06)]),
        "illiquid": rng.random() < 0.2,
        "theme": rng.choice(["Ageing", "Water"]),
        **{ratio: rng.uniform(1, 40) * rng.choice([1] * 9 + [-1]) for ratio in RATIOS},
        **{rate: round(rng.uniform(-0.2, 0.5), 2) for rate in RATES},
    }
    spelling = rng.choice(COUNTRIES[country][0])
    known = {"security_id": name, "asset_class": "stock", "country": spelling, "market_cap": rng.lognormvariate(22, 1)}
    return known | _patchy(rng, figures)


def _bond(rng, name, municipal):
    terms = {
        "coupon": rng.choice([0, 0.03, 0.07, rng.uniform(0, 0.13)]),
        "maturity_date": JUNE
        + pd.DateOffset(years=rng.choice([0, 1, 3, 5, 7, 10, 15, 20, 30]), days=rng.randint(0, 1)),
        "price": rng.uniform(80, 115),
        "exotic": rng.random() < 0.2,
        "inverse_floater": rng.random() < 0.2,
        "country": "US",
        "bond_sector": rng.choice(["Corporate", "Government", "Mortgage"]),
    }
    muni = {"muni_state": rng.choice(["CA", "NY"]), "muni_sector": rng.choice(["Health", "Utilities"])}
    extra = _patchy(rng, muni, 0.3) | {"bond_sector": "Municipal"} if municipal else {}
    return {"security_id": name, "asset_class": "bond"} | _patchy(rng, terms) | extra


def _securities(rng):
    countries = [country for country, count in MARKET.items() for _ in range(count)]
    stocks = [_stock(rng, f"HS{i:03}", country) for i, country in enumerate(countries)]
    for first, second in ((0, 1), (2, 3)):
        stocks[first]["company_id"] = stocks[second]["company_id"] = f"HC{first}"
    del stocks[3]["market_cap"]
    stocks[4] |= {"size_score": 250, "value_growth_score": 20}
    stocks[5] |= {"value_growth_score": 310}
    del stocks[6]["market_cap"]
    # One row starts after the first holdings, and one falls on a holdings date.
    later = [_stock(rng, row["security_id"], "United States") | {"date": JUNE} for row in stocks[10:20]]
    for row in stocks[10:20]:
        row["date"] = pd.Timestamp(rng.choice(["2023-12-31", "2024-04-15"]))
    bonds = [_bond(rng, f"HB{i:02}", i >= 20) for i in range(30)]
    rest = [{"security_id": f"H{kind.upper()}", "asset_class": kind} for kind in ("cash", "preferred", "convertible")]
    return [*stocks, *later, *bonds, *rest, {"security_id": "HEUR", "asset_class": "cash"}]


def _line(name, value, instrument=None, exposure=None, underlying=None, **rest):
    line = {"security_id": name, "market_value": value, "instrument": instrument, "exposure": exposure}
    return line | {"underlying_id": underlying} | rest


def _portfolios(rng):
    stocks = [f"HS{i:03}" for i in range(sum(MARKET.values()))]
    bonds = [f"HB{i:02}" for i in range(30)]

    def some(names, count, sign=1):
        return [_line(name, sign * rng.uniform(10, 100)) for name in rng.sample(names, count)]

    def size():
        return rng.uniform(50, 300) * rng.choice([1, -1])

    def derivatives():
        return [
            _line("HFUT", 0, "future", abs(size()), "HINDEX"),
            _line("HFUT", 2, "future", -abs(size()), "HINDEX"),
            _line("HSINGLE", -3, "future", size(), "HS012"),
            _line("HREPORTED", -120, "future", None, "HS030"),
            _line("HREPORTED", 120, "offset", None, "HS030"),
            _line("HFORWARD", 4, "forward", size(), "HEUR"),
            _line("HSWAP", -6, "swap", size(), "HSHORTS"),
            _line("HCALL", 5, "option", size(), "HS021", delta=rng.uniform(0.1, 0.9)),
            _line("HPUT", 7, "option", size(), "HINDEX", delta=-rng.uniform(0.1, 0.9)),
            _line("HNO DELTA", -8, "option", -200, "HS022"),
            _line("HMYSTERY", 1, "swap", size(), "HNOWHERE"),
        ]

    for day in DATES:
        yield "HLONG", day, [*some(stocks, 50), *map(_line, stocks[:7], range(20, 27)), _line("HCASH", 50)]
        both = [_line("HS040", 30), _line("HS040", 12), _line("HS040", -20)]
        yield "HSHORTS", day, [*some(stocks, 30), *some(stocks, 15, -1), *both, _line("HCASH", 900)]
        yield "HDERIVED", day, [*some(stocks, 8), *derivatives(), _line("HCASH", 700)]
    # Dated between its holders' dates, so that the first of them takes its earliest holdings.
    for day in (pd.Timestamp("2024-05-15"), SEPTEMBER):
        yield "HINDEX", day, some(stocks[:70], 40)
    rates = [
        _line("HNOTE FUTURE", 0, "future", size(), asset_class="bond", maturity_date=SEPTEMBER, price=110),
        _line("HBOND FUTURE", 0, "future", size(), asset_class="bond", coupon=0.06),
        _line("HRATE SWAP", 3, "swap", size(), "HB01"),
    ]
    mixed = [_line(name, 40) for name in ("HPREFERRED", "HCONVERTIBLE", "HUNLISTED", "HCASH")]
    yield "HBONDS", JUNE, [*some(bonds, 26), *some(bonds, 4, -1), *rates, *mixed]
    for day in (MARCH, SEPTEMBER):
        funds = [_line("HLONG", 500), _line("HSHORTS", -150), _line("HBONDS", 300), _line("HWEIGHTS", 100)]
        yield "HFOF", day, [*funds, *some(stocks, 3), _line("HCASH", 20)]
    yield "HNESTED", JUNE, [_line("HFOF", 600), _line("HDERIVED", 300), _line("HLONG", 100), _line("HONE", 30)]
    weighted = [_line(name, None, weight=rng.uniform(0.02, 0.07)) for name in rng.sample(stocks, 12)]
    hedge = [_line("HS050", None, weight=-0.05), _line("HFUT", None, "future", 0.2, "HINDEX", weight=0)]
    yield "HWEIGHTS", JUNE, weighted + hedge
    own = [_line("HS060", 10, sector="Mining"), _line("HS061", 20, asset_class="preferred"), _line("HS062", 30)]
    yield "HOVERRIDES", JUNE, own
    yield "HUNCLASSED", JUNE, [_line("HU1", 60), _line("HU2", 50), _line("HU3", -10)]
    yield "HZERO", JUNE, [_line("HS001", 50), _line("HS002", -50)]
    yield "HNEGATIVE", JUNE, [_line("HS001", 50), _line("HS002", -80)]
    yield "HHOLDS ZERO", JUNE, [_line("HZERO", 25), _line("HS003", 75)]
    for name, points in FLAT_ZONES.items():
        scored = [{"asset_class": "stock", "value_growth_score": x, "size_score": y} for _, x, y in points]
        yield name, JUNE, [_line(f"{name}{i}", point[0], **scored[i]) for i, point in enumerate(points)]


def _surveys(rng):
    grades = ("aaa", "aa", "a", "bbb", "bb", "b", "below_b", "not_rated")
    for i, duration in enumerate([-1, 3.5, 3.6, 4.5, 4.6, 6, 6.1, 7, 7.1] * 2):
        parts = [rng.random() ** 6 for _ in grades]
        shares = {grade: part / sum(parts) for grade, part in zip(grades, parts, strict=True)}
        day = pd.Timestamp("2023-01-31") + pd.offsets.MonthEnd(i)
        yield {"portfolio_id": "HBONDS", "date": day, "effective_duration": duration, "municipal": i > 8} | shares


def awkward_portfolios(seed):
    """Input tables by name. Run them with SETTINGS."""
    rng = random.Random(seed)
    lines = [{"portfolio_id": name, "date": day} | line for name, day, held in _portfolios(rng) for line in held]
    breakpoints = [
        {"date": day, "zone": "Japan", "giant": 9e9 * scale, "large": 5e9 * scale, "mid": 2e9 * scale, "small": 1e9}
        for day, scale in ((pd.Timestamp("2024-04-30"), 1), (SEPTEMBER, 1.2))
    ]
    return {
        "holdings": pd.DataFrame(lines),
        "securities": pd.DataFrame(_securities(rng)),
        "cap_breakpoints": pd.DataFrame(breakpoints),
        "portfolios": pd.DataFrame([{"portfolio_id": "HLONG", "name": "Long only", "benchmark_id": "HINDEX"}]),
        "bond_surveys": pd.DataFrame(_surveys(rng)),
    }
