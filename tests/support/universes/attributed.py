"""A seeded universe of portfolios as awkward as real ones. Every id starts with A."""

import random
from datetime import date

import pandas as pd

FIRST_DAY, LAST_DAY = date(2020, 9, 30), date(2022, 3, 31)
MONTH_ENDS = [day.date() for day in pd.date_range(FIRST_DAY, LAST_DAY, freq="ME")]
LAST_TRADING_DAYS = [day.date() for day in pd.date_range(FIRST_DAY, LAST_DAY, freq="BME")]
WEEKDAYS = [day.date() for day in pd.bdate_range(FIRST_DAY, LAST_DAY)]
SECTORS, REGIONS = ("Energy", "Health", "Technology"), ("Americas", "Asia", "Europe")

# Stocks with a return in every month, by the form in which it is given.
DAILY = [f"ADAYRET{n}" for n in range(4)] + [f"ADAYPX{n}" for n in range(4)]
SOUND = [f"AMONRET{n}" for n in range(8)] + [f"AMONPX{n}" for n in range(4)] + DAILY
TROUBLED = ["ADELISTED", "ALATE", "AGAP", "ABUST", "AREBORN", "ARELAPSED", "ADAYGONE", "ADAYBUST", "ANOSECTOR"]
NOT_ATTRIBUTED = ["ACASH", "ABOND", "AUNKNOWN", "ANORETURNS"]


def awkward_attribution(seed):
    """Input tables by name, for `fundsql.run(**tables)`. No setting is needed; `region,sector` is a hierarchy."""
    draw = random.Random(seed)
    returns, prices = _series(draw)
    holdings, portfolios = _portfolios(draw)
    return {
        "returns": pd.DataFrame(returns, columns=["id", "date", "total_return"]),
        "prices": pd.DataFrame(prices, columns=["id", "date", "price"]),
        "securities": pd.DataFrame(
            _securities(draw), columns=["security_id", "date", "asset_class", "sector", "region"]
        ),
        "holdings": pd.DataFrame(holdings, columns=["portfolio_id", "date", "security_id", "market_value", "weight"]),
        "portfolios": pd.DataFrame(portfolios, columns=["portfolio_id", "benchmark_id", "rebalance", "return_id"]),
    }


def _series(draw):
    returns, prices = [], []

    def earn(key, days, lost_on=None):
        spread = 0.05 if len(days) <= len(MONTH_ENDS) else 0.01
        returns.extend((key, day, -1.0 if day == lost_on else round(draw.gauss(0.1, 1) * spread, 6)) for day in days)

    def trade(key, days):
        price, spread = draw.uniform(20, 200), 0.05 if len(days) <= len(MONTH_ENDS) else 0.01
        for day in days:
            prices.append((key, day, round(price, 4)))
            price *= 1 + draw.gauss(0.1, 1) * spread

    for key in SOUND:
        if "RET" in key:
            earn(key, WEEKDAYS[1:] if key in DAILY else MONTH_ENDS[1:])
        else:
            trade(key, WEEKDAYS if key in DAILY else LAST_TRADING_DAYS)
    for key in ("ANOSECTOR", "AUTILITY", "AMINER", "ABOND", "AFUND", "ACLASS", "AFOF"):
        earn(key, MONTH_ENDS[1:])
    gap, bust, reborn, day_bust = draw.randint(5, 14), draw.randint(6, 13), draw.randint(6, 13), draw.randint(150, 300)
    earn("ADELISTED", MONTH_ENDS[1 : draw.randint(7, 14)])
    earn("ALATE", MONTH_ENDS[draw.randint(5, 9) :])
    earn("AGAP", MONTH_ENDS[1:gap] + MONTH_ENDS[gap + 1 :])
    earn("ABUST", MONTH_ENDS[1 : bust + 1], lost_on=MONTH_ENDS[bust])
    earn("AREBORN", MONTH_ENDS[1:], lost_on=MONTH_ENDS[reborn])
    earn("ARELAPSED", MONTH_ENDS[1:15], lost_on=MONTH_ENDS[6])
    earn("ADAYBUST", WEEKDAYS[1 : day_bust + 1], lost_on=WEEKDAYS[day_bust])
    trade("ADAYGONE", WEEKDAYS[: WEEKDAYS.index(date(2021, 5, 4)) + 1])
    return returns, prices


def _securities(draw):
    rows = [
        ("ACASH", FIRST_DAY, "cash", None, None),
        ("ABOND", FIRST_DAY, "bond", "Energy", "Europe"),
        ("ANOSECTOR", FIRST_DAY, "stock", None, "Asia"),
        ("AUTILITY", FIRST_DAY, "stock", "Utilities", "Africa"),
        ("AMINER", FIRST_DAY, "stock", "Materials", "Europe"),
    ]
    for number, key in enumerate([*SOUND, *TROUBLED[:-1], "ANORETURNS"]):
        region = draw.choice(REGIONS)
        rows.append((key, FIRST_DAY, "stock", SECTORS[number % 3], region))
        if number % 4 == 0:
            moved = draw.choice([*MONTH_ENDS[4:14], date(2021, 5, 12)])
            rows.append((key, moved, "stock", SECTORS[(number + 1) % 3], region))
    return rows


def _portfolios(draw):
    holdings, portfolios = [], []

    def add(key, benchmark, days, pick, *, total_weight=None, rebalance=None, return_id=None):
        portfolios.append((key, benchmark, rebalance, return_id))
        for day in days:
            lines = pick()
            total = sum(value for _, value in lines)
            for held, value in lines:
                size = (None, value / total * total_weight) if total_weight else (value, None)
                holdings.append((key, day, held, *size))

    def lines_of(ids, worth=100):
        sizes = [draw.uniform(1, 4) for _ in ids]
        return [(key, round(worth * size / sum(sizes), 4)) for key, size in zip(ids, sizes, strict=True)]

    def messy(*extra):
        return lines_of([*draw.sample(SOUND, 12), *draw.sample(TROUBLED, 6), *draw.sample(NOT_ATTRIBUTED, 3), *extra])

    def long_short(long, short):
        ids = draw.sample(SOUND, 14)
        # One stock is on both sides.
        return [
            *lines_of([*ids[:9], "ABUST"], long),
            *lines_of([*ids[8:], "ADELISTED"], -short),
            ("ACASH", 105 - long + short),
        ]

    def sparse(count, days=MONTH_ENDS):
        return [days[3], *sorted(draw.sample(days[4:-1], count - 1))]

    add("AINDEX", None, MONTH_ENDS[5:17:3], lambda: lines_of([*SOUND, *TROUBLED, "AMINER", "ACASH"]))
    add("AFUND", "AINDEX", sparse(4), lambda: messy("AUTILITY"))
    add("ATRADING", "AINDEX", sparse(4, LAST_TRADING_DAYS), messy, return_id="ACLASS")
    add("APARTIAL", "AINDEX", sparse(3), messy, total_weight=0.93)
    add("ASELF", "ASELF", sparse(3), messy)
    add("AHELD", "AINDEX", sparse(1), lambda: lines_of(draw.sample(SOUND, 10)))
    add("A13030", "AINDEX", sparse(3), lambda: long_short(130, 30))
    add("ANEUTRAL", "AINDEX", sparse(2), lambda: long_short(90, 88))
    add("ANETSHORT", "AINDEX", sparse(2), lambda: long_short(30, 90))
    add("AVERSUS", "A13030", sparse(2), lambda: long_short(120, 20))

    idling = iter([messy(), lines_of(NOT_ATTRIBUTED), messy()])
    add("AIDLE", "AINDEX", sparse(3), lambda: next(idling))

    inside_months = [day for day in WEEKDAYS[70:-20] if 8 <= day.day <= 22]
    add("ADAYINDEX", None, sorted(draw.sample(inside_months, 3)), lambda: lines_of([*DAILY, "ADAYGONE", "ADAYBUST"]))
    mid_month = [*draw.sample(inside_months, 3), date(2021, 8, 15)]
    add("ADAYFUND", "ADAYINDEX", sorted(mid_month), lambda: lines_of([*draw.sample(DAILY, 5), "ADAYBUST", "AMONRET0"]))

    add("AFOF", "AINDEX", sparse(3), lambda: lines_of(["AFUND", "ATRADING", "AIDLE", "A13030", "AMONRET1", "ACASH"]))
    add("ANESTED", "AINDEX", sparse(2), lambda: lines_of(["AFOF", "AFUND", "ADAYPX0"]))
    add("ABLEND", "AINDEX", sparse(2), lambda: lines_of(["AFUND", "ATRADING"]), total_weight=1, rebalance="quarter")
    add("AEQUAL", "ABLEND", sparse(1), lambda: lines_of(draw.sample(SOUND, 6)), total_weight=1, rebalance="month")
    add("AYEARLY", "AEQUAL", sparse(1), lambda: lines_of(["AFOF", "AMONPX0", "AGAP"]), total_weight=1, rebalance="year")
    add("AUPPER", "AINDEX", sparse(2), lambda: lines_of(["ABLEND", "AHELD", "ANEUTRAL"]))
    add("ATOP", "AINDEX", sparse(1), lambda: lines_of(["AUPPER", "AMONRET2"]))
    return holdings, portfolios
