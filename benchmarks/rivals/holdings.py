"""Allocation, breakdowns, statistics and zones in pandas. Arguments: input folder and output folder."""

import sys
from itertools import pairwise
from pathlib import Path

import numpy as np
import pandas as pd

GRID = [-100, 0, 100, 200, 300, 400]
STYLE_KNOTS, SIZE_KNOTS = [-50, 50, 125, 175, 250, 350], GRID
SIDE = ["portfolio_id", "side"]


def described(securities: pd.DataFrame, day: pd.Timestamp) -> pd.DataFrame:
    size = pd.cut(securities.size_score, [-np.inf, 100, 200, np.inf], right=False, labels=["Small", "Mid", "Large"])
    style = pd.cut(securities.value_growth_score, [-np.inf, 100, 200, np.inf], labels=[" Value", " Blend", " Growth"])
    years = [0, 1, 3, 5, 7, 10, 15, 20, 30]
    ranges = [f"{low}-{high} years" for low, high in pairwise(years)] + ["over 30 years"]
    edges = [day + pd.DateOffset(years=count) for count in [*years, 200]]
    securities = securities.assign(
        style_box=size.astype("str") + style.astype("str"),
        maturity=(securities.maturity_date - day).dt.days / 365.25,
        maturity_range=pd.cut(securities.maturity_date, edges, labels=ranges),
        coupon_range=pd.cut(100 * securities.coupon, range(21), labels=[f"{n}-{n + 1}%" for n in range(20)]),
    )
    return securities.astype(dict.fromkeys(securities.select_dtypes("str").columns.drop("security_id"), "category"))


def sides(lines: pd.DataFrame, by: str) -> pd.DataFrame:
    return lines.groupby(["portfolio_id", by])[["long_weight", "short_weight"]].sum().reset_index()


def breakdowns(lines: pd.DataFrame, stocks: pd.DataFrame, bonds: pd.DataFrame) -> pd.DataFrame:
    tables = []
    for eligible, names in (
        (stocks, ("cap_band", "style_box", "sector")),
        (lines[lines.asset_class != "cash"], ("region", "country")),
        (bonds, ("bond_sector", "maturity_range", "coupon_range")),
    ):
        for name in names:
            table = sides(eligible, name).rename(columns={name: "segment"}).assign(breakdown=name)
            totals = table.groupby("portfolio_id")[["long_weight", "short_weight"]].transform("sum")
            long, short = table.long_weight / totals.long_weight, table.short_weight / totals.short_weight
            tables.append(table.assign(long_rescaled=long, short_rescaled=short.abs()).astype({"segment": "str"}))
    return pd.concat(tables)


def means(lines: pd.DataFrame, pairs: dict[str, tuple]) -> pd.DataFrame:
    """Each statistic is a weighted sum over a weighted sum, across the lines that have both."""
    size, columns = lines.weight.abs(), {}
    for name, (top, bottom) in pairs.items():
        covered = size.where(pd.notna(top * bottom))
        columns |= {("top", name): covered * top, ("bottom", name): covered * bottom, ("covered", name): covered}
    keys = [lines[key] for key in SIDE]
    sums = pd.DataFrame(columns).groupby(keys).sum()
    figures = {"value": sums["top"] / sums["bottom"], "coverage": sums["covered"].div(size.groupby(keys).sum(), axis=0)}
    return pd.concat(figures, axis=1, names=[None, "statistic"]).stack().reset_index()


def statistics(stocks: pd.DataFrame, bonds: pd.DataFrame) -> pd.DataFrame:
    of_stocks = {name: (stocks[name], 1) for name in ("size_score", "value_growth_score", "dividend_yield", "roe")}
    of_stocks |= {name: (1, 1 / stocks[name]) for name in ("pe", "pb", "ps", "pc")}
    of_stocks |= {"earnings_growth": (stocks.earnings_growth / stocks.pe, 1 / stocks.pe)}
    of_stocks |= {"market_cap": (np.log(stocks.market_cap), 1)}
    of_bonds = {name: (bonds[name], 1) for name in ("coupon", "price", "maturity")}
    table = pd.concat([means(stocks, of_stocks), means(bonds, of_bonds)], ignore_index=True)
    table.loc[table.statistic == "market_cap", "value"] = np.exp(table.value[table.statistic == "market_cap"])
    return table


def zones(stocks: pd.DataFrame) -> pd.DataFrame:
    groups = stocks.groupby(SIDE)
    zone, table = groups.ngroup().to_numpy(), groups.size().index.to_frame(index=False)
    weight = (stocks.weight / groups.weight.transform("sum")).to_numpy()

    def mean(values: np.ndarray) -> np.ndarray:
        return np.bincount(zone, weight * values)

    raw = ((stocks.value_growth_score.to_numpy(), STYLE_KNOTS), (stocks.size_score.to_numpy(), SIZE_KNOTS))
    x, y = (np.interp(scores, knots, GRID) for scores, knots in raw)
    center_x, center_y = (np.interp(mean(scores), knots, GRID) for scores, knots in raw)
    dx, dy = x - mean(x)[zone], y - mean(y)[zone]
    sigma_x, sigma_y = np.sqrt(mean(dx**2)), np.sqrt(mean(dy**2))
    rho = mean(dx * dy) / sigma_x / sigma_y
    u, v = (x - center_x[zone]) / sigma_x[zone], (y - center_y[zone]) / sigma_y[zone]
    distance = (u**2 - 2 * rho[zone] * u * v + v**2) / (1 - rho[zone] ** 2)
    points = pd.DataFrame({"zone": zone, "weight": weight, "distance": distance}).sort_values("distance")
    cutoff = points[points.groupby("zone").weight.cumsum() >= 0.75 - 1e-9].groupby("zone").distance.min().to_numpy()
    inside = mean(distance <= cutoff[zone])
    area = np.pi * cutoff * sigma_x * sigma_y * np.sqrt(1 - rho**2)
    table = table.assign(center_x=center_x, center_y=center_y, sigma_x=sigma_x, sigma_y=sigma_y, rho=rho)
    return table.assign(cutoff=cutoff, weight_inside=inside, area=area)


def read(source: Path) -> pd.DataFrame:
    lines = pd.read_parquet(source / "holdings.parquet", to_pandas_kwargs={"date_as_object": False})
    lines = lines.astype({"portfolio_id": "category"})
    lines["weight"] = lines.market_value / lines.groupby("portfolio_id").market_value.transform("sum")
    lines["side"] = pd.Categorical.from_codes((lines.weight < 0).astype(int), ["long", "short"])
    lines["long_weight"], lines["short_weight"] = lines.weight.clip(lower=0), lines.weight.clip(upper=0)
    return lines.merge(described(pd.read_parquet(source / "securities.parquet"), lines.date.max()), on="security_id")


def main(source: Path, output: Path) -> None:
    lines = read(source)
    stocks, bonds = (lines[lines.asset_class == name] for name in ("stock", "bond"))
    for name, table in {
        "asset_allocation": sides(lines, "asset_class"),
        "breakdowns": breakdowns(lines, stocks, bonds),
        "portfolio_statistics": statistics(stocks, bonds),
        "ownership_zones": zones(stocks),
    }.items():
        table.to_parquet(output / f"{name}.parquet", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
