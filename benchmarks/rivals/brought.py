"""Reads a file as it came, then gives stars, ranks, beta, deviation and drawdown in pandas and NumPy.

Arguments: input folder, output folder and the file's shape.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from ratings import WINDOWS, ratings


def monthly_returns(source: Path, shape: str) -> pd.DataFrame:
    if shape == "down":
        return pd.read_csv(source / "returns.csv", index_col=0, parse_dates=True)
    if shape == "across":
        wide = pd.read_csv(source / "returns.csv", index_col=0).T
        return wide.set_axis(pd.to_datetime(wide.index))
    if shape == "workbook":
        return pd.read_excel(source / "returns.xlsx", index_col=0, engine="calamine")
    if shape == "european":
        long = pd.read_csv(source / "returns.csv", sep=";", parse_dates=["date"], date_format="%d.%m.%Y")
        long["total_return"] = long.total_return.str.rstrip("%").str.replace(",", ".").astype(float) / 100
        return long.pivot(index="date", columns="id", values="total_return")
    daily = pd.read_parquet(source / "prices.parquet", to_pandas_kwargs={"date_as_object": False})
    return daily.pivot(index="date", columns="id", values="price").resample("ME").last().pct_change()


def main(source: Path, output: Path, shape: str) -> None:
    wide = monthly_returns(source, shape).tail(max(WINDOWS))
    funds = pd.read_parquet(source / "funds.parquet").set_index("fund_id").assign(front_load=0.0)
    # One block of figures, where a CSV reader leaves one for each column.
    returns = pd.DataFrame(wide[funds.index].to_numpy(), wide.index, funds.index)
    betas, risks = [], []
    for months in WINDOWS:
        own, index = returns.to_numpy()[-months:], wide["INDEX"].to_numpy()[-months:]
        keys, moves, growth = {"fund_id": funds.index, "months": months}, index - index.mean(), (1 + own).cumprod(0)
        betas.append(pd.DataFrame(keys | {"beta": moves @ own / (moves @ moves)}))
        drawdown = (growth / np.maximum.accumulate(growth).clip(1)).min(0) - 1
        risks.append(
            pd.DataFrame(keys | {"standard_deviation": own.std(0, ddof=1) * 12**0.5, "max_drawdown": drawdown})
        )
    rated = ratings(returns, pd.Series(0.0, wide.index), funds, has_history=False).drop(columns="weight")
    for name, table in {
        "ratings": rated,
        "mpt_statistics": pd.concat(betas),
        "risk_statistics": pd.concat(risks),
    }.items():
        table.to_parquet(output / f"{name}.parquet", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
