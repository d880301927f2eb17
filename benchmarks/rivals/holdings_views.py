"""What holdings.py gives, and the summary, the style boxes and the zones' axes and outlines besides.

It leaves out the rows that only say that a figure is absent, the outlines' parts within the nine squares, and the views
with a row for each line. Arguments: input folder and output folder.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from holdings import SIDE, breakdowns, read, sides, statistics, zones

OUTLINE_SIDES = 72


def summary(lines: pd.DataFrame) -> pd.DataFrame:
    table = lines.groupby("portfolio_id").agg(total_market_value=("market_value", "sum"), positions=("weight", "size"))
    sizes = lines[["portfolio_id"]].assign(size=lines.weight.abs()).sort_values("size", ascending=False)
    top = sizes.groupby("portfolio_id").head(10).groupby("portfolio_id")["size"].sum()
    return table.assign(top_10_weight=top, look_through_top_10_weight=top).reset_index()


def styles(figures: pd.DataFrame) -> pd.DataFrame:
    scores = figures[figures.statistic.isin(["size_score", "value_growth_score"])]
    table = scores.pivot(index=SIDE, columns="statistic", values=["value", "coverage"])
    size, style = table["value"].size_score, table["value"].value_growth_score
    rows = np.select([size >= 200, size >= 100], ["Large ", "Mid "], "Small ")
    columns = np.select([style < 125, style <= 175], ["Value", "Blend"], "Growth")
    return (
        table["value"]
        .assign(style_box=np.char.add(rows, columns), coverage=table["coverage"].min(axis=1))
        .reset_index()
    )


def with_axes(table: pd.DataFrame) -> pd.DataFrame:
    total, difference = table.sigma_x**2 + table.sigma_y**2, table.sigma_x**2 - table.sigma_y**2
    covariance = table.rho * table.sigma_x * table.sigma_y
    spread = np.hypot(difference, 2 * covariance)
    return table.assign(
        semi_major=np.sqrt(table.cutoff * (total + spread) / 2),
        semi_minor=np.sqrt(table.cutoff * (total - spread) / 2),
        tilt_degrees=np.degrees(np.arctan2(2 * covariance, difference) / 2),
        trimmed_x=table.center_x.clip(0, 300),
        trimmed_y=table.center_y.clip(0, 300),
    )


def outlines(table: pd.DataFrame) -> pd.DataFrame:
    point = np.arange(OUTLINE_SIDES + 1)
    angle = 2 * np.pi * point / OUTLINE_SIDES
    # As complex numbers, so that a product turns them.
    level = np.outer(table.semi_major, np.cos(angle)) + 1j * np.outer(table.semi_minor, np.sin(angle))
    turn, center = np.exp(1j * np.radians(table.tilt_degrees)), table.center_x + 1j * table.center_y
    points = (center.to_numpy()[:, None] + turn.to_numpy()[:, None] * level).ravel()
    keys = table.loc[table.index.repeat(len(point)), [*SIDE, "date"]]
    return keys.assign(grid=25, point=np.tile(point, len(table)), x=points.real, y=points.imag)


def with_net(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(net_weight=table.long_weight + table.short_weight)


def main(source: Path, output: Path) -> None:
    lines = read(source)
    stocks, bonds = (lines[lines.asset_class == name] for name in ("stock", "bond"))
    day = lines.date.max()
    figures, shapes = statistics(stocks, bonds), with_axes(zones(stocks)).assign(date=day)
    for name, table in {
        "asset_allocation": with_net(sides(lines, "asset_class")),
        "breakdowns": with_net(breakdowns(lines, stocks, bonds)),
        "portfolio_statistics": figures,
        "portfolio_summary": summary(lines),
        "portfolio_styles": styles(figures),
        "ownership_zones": shapes,
        "ownership_zone_outlines": outlines(shapes),
    }.items():
        table.assign(date=day).to_parquet(output / f"{name}.parquet", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
