"""A seeded universe of funds with everything awkward in it: `fundsql.run(**awkward_funds(seed), **KEYWORDS)`.

Fund and portfolio ids start with F, indexes with IX and risk-free series with RF. The data ends in December 2022.
"""

import random
from collections import defaultdict

import pandas as pd

KEYWORDS = {"risk_free": "RF_BILL", "index": ["IX_MARKET", "IX_GROWTH"]}
MONTH_ENDS = list(pd.date_range("2011-01-31", "2022-12-31", freq="ME"))
MONTHS = len(MONTH_ENDS)
WEEKDAYS = list(pd.bdate_range("2018-06-13", "2023-01-11"))
PORTFOLIOS = {
    "Large Blend": 12,
    "Large Value": 6,
    "Mid-Cap Growth": 6,
    "Euro Equity": 7,
    "Muni": 6,
    "Patchy Rate": 5,
    "Bear": 5,
    "Tiny": 2,
    None: 1,
}


def awkward_funds(seed):
    universe = _Universe(seed)
    universe.add_markets()
    universe.add_categories()
    universe.add_portfolios()
    universe.add_oddities()
    return {name: pd.DataFrame(rows) for name, rows in universe.tables.items()}


class _Universe:
    def __init__(self, seed):
        self.random = random.Random(seed)
        self.tables = defaultdict(list)
        self.market = [self.random.gauss(0.007, 0.04) for _ in MONTH_ENDS]
        self.bill = [self.random.uniform(0, 0.003) for _ in MONTH_ENDS]

    def add(self, table, **row):
        self.tables[table].append(row)

    def chance(self, probability):
        return self.random.random() < probability

    def some_day(self, months_back):
        return self.random.choice(MONTH_ENDS[-months_back:]) - pd.Timedelta(days=self.random.choice([0, 0, 9, 27]))

    def path(self, beta, noise):
        return [beta * month + self.random.gauss(0.001, noise) for month in self.market]

    def add_returns(self, name, values, months=range(MONTHS), days_early=0):
        for month in months:
            self.add(
                "returns", id=name, date=MONTH_ENDS[month] - pd.Timedelta(days=days_early), total_return=values[month]
            )

    def add_markets(self):
        self.add_returns("RF_BILL", self.bill)
        self.add_returns("RF_PATCHY", self.bill, [month for month in range(MONTHS) if month != MONTHS - 45])
        for day in MONTH_ENDS:
            self.add("rates", id="RF_EURO", date=day.replace(day=1), annual_rate=self.random.uniform(-0.005, 0.03))
        self.add_returns("IX_MARKET", self.market)
        self.add_returns("IX_TWIN", self.market)
        self.add_returns("IX_GROWTH", self.path(1.2, 0.015))
        self.add_returns("IX_YOUNG", self.path(1, 0.004), range(MONTHS - 66, MONTHS))
        self.add_returns("IX_HOLED", self.path(1, 0.005), [month for month in range(MONTHS) if month != MONTHS - 41])
        self.add_returns("IX_CASH", [month + 0.001 for month in self.bill])
        for name in ("IX_TWIN", "IX_YOUNG", "IX_HOLED", "IX_CASH"):
            self.add("indexes", index_id=name, name=name.title())

    def add_categories(self):
        self.add("categories", category="Large Blend", rated=True)
        self.add("categories", category="Mid-Cap Growth", index_id="IX_GROWTH", load_cap=0.05, rated=True)
        self.add("categories", category="Euro Equity", index_id="IX_YOUNG", risk_free_id="RF_EURO", load_cap=0.03)
        self.add("categories", category="Patchy Rate", risk_free_id="RF_PATCHY")
        self.add("categories", category="Bear", rated=False)
        self.add("category_similarity", category_a="Large Blend", category_b="Euro Equity", similarity=0.3)
        self.add("category_similarity", category_a="Mid-Cap Growth", category_b="Large Blend", similarity=0.6)
        for jurisdiction, day, rate in [
            ("federal", "2000-01-01", 0.396),
            ("federal", "2018-01-01", 0.37),
            ("CA", "2014-06-15", 0.123),
            ("CA", "2021-03-10", 0.133),
        ]:
            self.add("tax_rates", jurisdiction=jurisdiction, date=pd.Timestamp(day), rate=rate)

    def add_portfolios(self):
        categories = [category for category, count in PORTFOLIOS.items() for _ in range(count)]
        for number, category in enumerate(categories):
            gross = self.path(self.random.uniform(0.2, 1.4), self.random.uniform(0.003, 0.03))
            classes = self.random.choice([1, 1, 1, 2, 3])
            for letter in "ABC"[:classes]:
                fund = f"F{number:02}{letter}"
                # A fee that repeats makes a tie between two classes.
                fee = self.random.choice([0, 0, 0.0005, 0.001])
                self.add_share_class(fund, f"FP{number:02}" if classes > 1 else None, category)
                if category == "Muni" or self.chance(0.15):
                    self.add_navs(fund, [month - fee for month in gross], self.life())
                else:
                    self.add_returns(
                        fund, [month - fee for month in gross], self.life(), self.random.choice([0, 0, 27])
                    )

    def life(self):
        first = self.random.choice([0] * 9 + [MONTHS - age for age in (20, 35, 36, 37, 59, 60, 65, 119, 120, 125)])
        last = MONTHS - (self.random.randint(1, 12) if self.chance(0.07) else 0)
        hole = self.random.randrange(MONTHS) if self.chance(0.12) else None
        return [month for month in range(first, last) if month != hole]

    def add_share_class(self, fund, portfolio, category):
        self.add(
            "funds",
            fund_id=fund,
            name=f"Fund {fund}" if self.chance(0.9) else None,
            portfolio_id=portfolio,
            category=category,
            index_id=self.random.choice(["IX_HOLED", "IX_CASH"]) if self.chance(0.1) else None,
            front_load=self.random.choice([0.02, 0.0575]) if self.chance(0.2) else None,
            suspended_on=self.some_day(self.random.choice([12, 48, 130])) if self.chance(0.1) else None,
            tax_exempt=self.random.choice(["federal", "CA"]) if category == "Muni" else None,
        )
        self.add_loads(fund)
        if category and self.chance(0.25):
            days = sorted({self.some_day(back) for back in (MONTHS, 70, 14)})
            pasts = [self.random.choice(list(PORTFOLIOS)[:4]) for _ in days[1:]]
            for day, then in zip(days, [*pasts, category], strict=True):
                self.add("category_history", fund_id=fund, date=day, category=then)

    def add_loads(self, fund):
        if self.chance(0.25):
            day = self.some_day(20) if self.chance(0.4) else None
            for rate, first, last in [(0.06, 0, 24), (0.04, 24, 36), (0.03, 36, 60), (0.01, 60, 120)]:
                self.add("loads", fund_id=fund, kind="deferred", rate=rate, from_month=first, to_month=last, date=day)
        if self.chance(0.15):
            self.add("loads", fund_id=fund, kind="redemption", rate=0.04, to_month=self.random.choice([12, 36, None]))
        if self.chance(0.15):
            for day in sorted({self.some_day(60), self.some_day(10)}):
                self.add("loads", fund_id=fund, kind="front", rate=self.random.choice([0, 0.025, 0.06]), date=day)

    def add_navs(self, fund, values, months):
        nav, months = 20.0, set(months)
        for month, day in enumerate(MONTH_ENDS):
            nav *= 1 + values[month]
            for kind, probability, share, days_early in [
                ("dividend", 0.5, 0.006, 12),
                ("capital_gain", 0.1, 0.04, 12),
                ("return_of_capital", 0.05, 0.01, 0),
            ]:
                if self.chance(probability):
                    reinvest_price = nav * self.random.uniform(0.97, 1.03) if self.chance(0.5) else None
                    paid = {"date": day - pd.Timedelta(days=days_early), "kind": kind, "amount": nav * share}
                    self.add("distributions", id=fund, reinvest_price=reinvest_price, **paid)
                    nav *= 1 - share
            if self.chance(0.015):
                ratio = self.random.choice([0.5, 2, 3])
                self.add("distributions", id=fund, date=day - pd.Timedelta(days=5), kind="split", amount=ratio)
                nav /= ratio
            if month in months:
                self.add("prices", id=fund, date=day, price=nav, adjusted=False)

    def add_oddities(self):
        shared, ruined, nearly_ruined = self.path(1, 0.02), self.path(1, 0.02), self.path(1, 0.02)
        ruined[MONTHS - 40] = -1
        nearly_ruined[MONTHS - 8] = -0.98
        for fund, values in {
            "F_TIE_1": shared,
            "F_TIE_2": shared,
            "F_RUINED": ruined,
            "F_NEARLY_RUINED": nearly_ruined,
            "F_STEADY": [0.004] * MONTHS,
            "F_CASH_PLUS": [month + 0.002 for month in self.bill],
            "F_TRACKER": [month - 0.0002 for month in self.market],
        }.items():
            self.add("funds", fund_id=fund, category="Large Blend")
            self.add_returns(fund, values)
        for fund in ("F_NO_DATA", "F_DAILY", "F_DAILY_HOLED", "F_DAILY_NAV", "F_DAILY_STALE", "F_ADJUSTED", "F_BOTH"):
            self.add("funds", fund_id=fund, category="Large Value")
            self.add("loads", fund_id=fund, kind="deferred", rate=0.03)
        # The deferred load is more than is left of this one.
        self.add("loads", fund_id="F_NEARLY_RUINED", kind="deferred", rate=0.05)
        self.add("prices", id="F_NEARLY_RUINED", date=MONTH_ENDS[-37], price=10.0, adjusted=False)
        self.add("prices", id="F_NEARLY_RUINED", date=MONTH_ENDS[-1], price=9.0, adjusted=False)
        self.add_navs("F_BOTH", self.path(1, 0.02), range(MONTHS))
        self.add_returns("F_BOTH", self.path(1, 0.02), range(MONTHS - 50, MONTHS - 5))
        self.add_daily_series()

    def add_daily_series(self):
        navs = dict.fromkeys(("F_DAILY_NAV", "F_DAILY_STALE", "F_ADJUSTED"), 10.0)
        for day in WEEKDAYS:
            is_holed = pd.Timestamp("2019-07-15") <= day <= pd.Timestamp("2019-08-06")
            for fund in ("F_DAILY",) if is_holed else ("F_DAILY", "F_DAILY_HOLED"):
                self.add("returns", id=fund, date=day, total_return=self.random.gauss(0.0003, 0.01))
            for fund in navs:
                navs[fund] *= 1 + self.random.gauss(0, 0.01)
                if self.chance(0.02):
                    ex_date = day - pd.Timedelta(days=1 if day.weekday() == 0 else 0)
                    self.add("distributions", id=fund, date=ex_date, kind="dividend", amount=navs[fund] / 200)
                if not (is_holed and fund == "F_DAILY_STALE"):
                    self.add("prices", id=fund, date=day, price=navs[fund], adjusted=fund == "F_ADJUSTED")
