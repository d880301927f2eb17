"""Ratings, ranks, beta and best fit in pandas and NumPy. Arguments: input folder, output folder, and `history`."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

WINDOWS = (36, 60, 120)
RANKED = ("total_return", "load_adjusted_return", "excess_return", "risk_adjusted_return")


def measures(
    months: int, log_growth: np.ndarray, log_excess: np.ndarray, disutility: np.ndarray, load: np.ndarray
) -> dict:
    kept = (1 - load) ** (12 / months)
    total = np.exp(log_growth * 12 / months)
    excess, adjusted = kept * np.exp(log_excess * 12 / months) - 1, kept * (disutility / months) ** -6 - 1
    return dict(zip(RANKED, (total - 1, kept * total - 1, excess, adjusted), strict=True)) | {"risk": excess - adjusted}


def score(rows: pd.DataFrame) -> pd.DataFrame:
    """Stars, scores and percentile ranks within each peer group."""
    peers = rows.groupby("peers")
    rows["weight"] = 1 / rows.groupby(["peers", "portfolio"])["peers"].transform("size")
    portfolios, classes = rows.groupby("peers")["weight"].transform("sum"), peers["peers"].transform("size")
    for name in RANKED:
        rows[f"{name}_rank"] = 99 * (peers[name].rank(method="min", ascending=False) - 1) // (classes - 1) + 1
    for name, measure in (("stars", RANKED[3]), ("return_score", RANKED[2]), ("risk_score", "risk")):
        ordered = rows[["peers", "weight", measure]].sort_values(measure, ascending=False)
        share = (ordered.groupby("peers")["weight"].cumsum().sort_index() - 1e-9) / portfolios
        rows[name] = pd.Series(5 - np.searchsorted([0.1, 0.325, 0.675, 0.9], share)).where(portfolios > 4.5)
    return rows.drop(columns=["peers", "portfolio"])


def ratings(returns: pd.DataFrame, bill: pd.Series, funds: pd.DataFrame, has_history: bool) -> pd.DataFrame:
    log_growth = np.log1p(returns)
    log_excess = log_growth.sub(np.log1p(bill), axis=0)
    monthly = (log_growth, log_excess, np.exp(-2 * log_excess))
    categories, portfolios = pd.factorize(funds.category)[0], pd.factorize(funds.portfolio_id)[0]
    dates = returns.index if has_history else returns.index[-1:]
    tables = []
    for months in WINDOWS:
        sums = [
            frame.rolling(months).sum().to_numpy() if has_history else frame.to_numpy()[-months:].sum(0, keepdims=True)
            for frame in monthly
        ]
        month, fund = np.nonzero(~np.isnan(sums[0]))
        rows = {
            "fund_id": pd.Categorical.from_codes(fund, funds.index),
            "as_of": dates[month],
            "months": months,
            "peers": month * (categories.max() + 1) + categories[fund],
            "portfolio": portfolios[fund],
        }
        figures = measures(months, *(total[month, fund] for total in sums), funds.front_load.to_numpy()[fund])
        tables.append(score(pd.DataFrame(rows | figures)))
    return pd.concat(tables, ignore_index=True)


def overall(rated: pd.DataFrame) -> pd.DataFrame:
    share = rated.months.map({36: 0.2, 60: 0.3, 120: 0.5}).where(rated.stars.notna())
    sums = rated.assign(share=share, stars=share * rated.stars).groupby(["fund_id", "as_of"])[["share", "stars"]].sum()
    return np.floor(sums.stars / sums.share + 0.5 + 1e-9).rename("stars").reset_index()


def regressions(funds: pd.DataFrame, indexes: pd.DataFrame, own: np.ndarray) -> dict[str, pd.DataFrame]:
    """Both frames are excess returns. `own` is the column of each fund's index."""
    tables: dict[str, list[pd.DataFrame]] = {"mpt_statistics": [], "best_fit_statistics": []}
    each = np.arange(funds.shape[1])
    for months in WINDOWS:
        y, x = funds.to_numpy()[-months:], indexes.to_numpy()[-months:]
        dy, dx = y - y.mean(0), x - x.mean(0)
        covariation, variation = dy.T @ dx, (dx**2).sum(0)
        r_squared = covariation**2 / variation / (dy**2).sum(0)[:, None]
        for name, chosen in zip(tables, (own, r_squared.argmax(1)), strict=True):
            beta = covariation[each, chosen] / variation[chosen]
            keys = {"fund_id": funds.columns, "months": months, "index_id": indexes.columns[chosen]}
            figures = {"alpha": 12 * (y.mean(0) - beta * x.mean(0)[chosen]), "beta": beta}
            tables[name].append(pd.DataFrame(keys | figures | {"r_squared": r_squared[each, chosen]}).dropna())
    return {name: pd.concat(parts) for name, parts in tables.items()}


def read(source: Path) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The returns, with a column for each series, and the funds, each with its index."""
    long = pd.read_parquet(source / "returns.parquet", to_pandas_kwargs={"date_as_object": False})
    wide = long.pivot(index="date", columns="id", values="total_return")
    funds = pd.read_parquet(source / "funds.parquet").set_index("fund_id")
    categories = pd.read_parquet(source / "categories.parquet").set_index("category")
    return wide, funds.assign(index_id=funds.category.map(categories.index_id))


def fits(source: Path, wide: pd.DataFrame, funds: pd.DataFrame) -> dict[str, pd.DataFrame]:
    excess = wide.tail(max(WINDOWS)).sub(wide["BILL"].tail(max(WINDOWS)), axis=0)
    indexes = excess[pd.read_parquet(source / "indexes.parquet").index_id]
    return regressions(excess[funds.index], indexes, indexes.columns.get_indexer(funds.index_id))


def main(source: Path, output: Path, has_history: bool) -> None:
    wide, funds = read(source)
    results = {"ratings": ratings(wide[funds.index], wide["BILL"], funds, has_history)}
    results["overall_ratings"] = overall(results["ratings"])
    if not has_history:
        results |= fits(source, wide, funds)
    for name, table in results.items():
        table.drop(columns="weight", errors="ignore").to_parquet(output / f"{name}.parquet", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]), "history" in sys.argv[3:])
