"""What ratings.py gives for one month, in Polars and NumPy. Arguments: input and output folders."""

import sys
from pathlib import Path

import numpy as np
import polars as pl
from polars import col

WINDOWS = (36, 60, 120)
RANKED = ("total_return", "load_adjusted_return", "excess_return", "risk_adjusted_return")
SCORED = {"stars": "risk_adjusted_return", "return_score": "excess_return", "risk_score": "risk"}
PEERS = ("category", "months")


def recent(source: Path, ids: pl.Series) -> pl.DataFrame:
    """The longest window's returns. `series` is the place among `ids`, and `age` counts months back from the last."""
    returns = pl.scan_parquet(source / "returns.parquet")
    dates = returns.select(col("date").unique().sort(descending=True).head(max(WINDOWS))).collect()
    bill = returns.filter(id="BILL").select("date", bill="total_return")
    months = dates.with_row_index("age").lazy().join(bill, on="date")
    rows = returns.filter(col("date") >= dates["date"].min()).join(months, on="date")
    numbered = rows.join(ids.to_frame("id").with_row_index("series").lazy(), on="id")
    return numbered.select("series", "age", "total_return", "bill").collect()


def ratings(rows: pl.DataFrame, funds: pl.DataFrame) -> pl.DataFrame:
    logs = rows.lazy().select("series", "age", growth=col("total_return").log1p(), bill=col("bill").log1p())
    logs = logs.with_columns(excess=col("growth") - col("bill")).with_columns(disutility=(-2 * col("excess")).exp())
    sums = pl.concat(
        logs.filter(col("age") < months)
        .group_by("series")
        .agg(col("growth", "excess", "disutility").sum(), months=pl.len())
        .filter(months=months)
        for months in WINDOWS
    )
    power = 12 / col("months")
    kept, total = (1 - col("front_load")) ** power, (col("growth") * power).exp()
    excess, adjusted = kept * (col("excess") * power).exp() - 1, kept * (col("disutility") / col("months")) ** -6.0 - 1
    rated = sums.join(funds.with_row_index("series").lazy(), on="series").select(
        "fund_id",
        *PEERS,
        **dict(zip(RANKED, (total - 1, kept * total - 1, excess, adjusted), strict=True)),
        risk=excess - adjusted,
        weight=1 / pl.len().over(*PEERS, "portfolio_id"),
    )
    portfolios, classes = col("weight").sum().over(PEERS), pl.len().over(PEERS)

    def score(measure: str) -> pl.Expr:
        share = (col("weight").cum_sum().over(PEERS, order_by=-col(measure)) - 1e-9) / portfolios
        return pl.when(portfolios > 4.5).then(5 - pl.sum_horizontal(share > cut for cut in (0.1, 0.325, 0.675, 0.9)))

    ranks = (col(RANKED).rank("min", descending=True).over(PEERS) - 1) * 99 // (classes - 1) + 1
    scores = {name: score(measure) for name, measure in SCORED.items()}
    return rated.with_columns(ranks.name.suffix("_rank"), **scores).drop("weight").collect()


def overall(rated: pl.DataFrame) -> pl.DataFrame:
    share = col("months").replace_strict({36: 0.2, 60: 0.3, 120: 0.5})
    weighted = (share * col("stars")).sum() / share.sum()
    return rated.drop_nulls("stars").group_by("fund_id").agg(stars=(weighted + 0.5 + 1e-9).floor())


def regressions(rows: pl.DataFrame, funds: pl.DataFrame, indexes: pl.Series) -> dict[str, pl.DataFrame]:
    excess = np.full((max(WINDOWS), len(funds) + len(indexes)), np.nan)
    excess[rows["age"].to_numpy(), rows["series"].to_numpy()] = (rows["total_return"] - rows["bill"]).to_numpy()
    own, each = funds["index_id"].replace_strict(indexes, range(len(indexes))).to_numpy(), np.arange(len(funds))
    tables: dict[str, list[pl.DataFrame]] = {"mpt_statistics": [], "best_fit_statistics": []}
    for months in WINDOWS:
        y, x = np.hsplit(excess[:months], [len(funds)])
        dy, dx = y - y.mean(0), x - x.mean(0)
        covariation, variation = dy.T @ dx, (dx**2).sum(0)
        r_squared = covariation**2 / variation / (dy**2).sum(0)[:, None]
        for name, chosen in zip(tables, (own, r_squared.argmax(1)), strict=True):
            beta = covariation[each, chosen] / variation[chosen]
            figures = {"alpha": 12 * (y.mean(0) - beta * x.mean(0)[chosen]), "r_squared": r_squared[each, chosen]}
            table = funds.select("fund_id", months=months, index_id=indexes.gather(chosen), beta=beta, **figures)
            tables[name].append(table.drop_nans("beta"))
    return {name: pl.concat(parts) for name, parts in tables.items()}


def main(source: Path, output: Path) -> None:
    funds = pl.read_parquet(source / "funds.parquet").join(
        pl.read_parquet(source / "categories.parquet"), on="category"
    )
    indexes = pl.read_parquet(source / "indexes.parquet")["index_id"]
    rows = recent(source, pl.concat([funds["fund_id"], indexes]))
    rated = ratings(rows, funds)
    for name, table in (
        {"ratings": rated, "overall_ratings": overall(rated)} | regressions(rows, funds, indexes)
    ).items():
        table.write_parquet(output / f"{name}.parquet")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
