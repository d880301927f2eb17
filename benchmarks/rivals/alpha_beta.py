"""Alpha and beta with empyrical-reloaded. Arguments: input folder and output folder."""

import sys
from pathlib import Path

import empyrical
import pandas as pd


def main(source: Path, output: Path) -> None:
    returns = pd.read_csv(source / "returns.csv", index_col="date", parse_dates=True)
    excess = returns.sub(returns.pop("BILL"), axis=0)
    index = excess.pop("INDEX")
    rows = []
    for months in (36, 60, 120):
        for fund in excess:
            # Its yearly alpha is compounded, and ours is twelve times the monthly one.
            alpha, beta = empyrical.alpha_beta(excess[fund].tail(months), index.tail(months), annualization=1)
            rows.append({"fund_id": fund, "months": months, "alpha": 12 * alpha, "beta": beta})
    pd.DataFrame(rows).to_csv(output / "mpt_statistics.csv", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
