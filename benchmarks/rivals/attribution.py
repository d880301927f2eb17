"""Attribution by sector with perfattr, once for each portfolio. Arguments: input folder and output folder."""

import sys
from pathlib import Path

import pandas as pd
from perfattr import calculate_attribution, prepare_attribution


def main(source: Path, output: Path) -> None:
    lines, returns, securities = (
        pd.read_parquet(source / f"{name}.parquet", to_pandas_kwargs={"date_as_object": False})
        for name in ("holdings", "returns", "securities")
    )
    lines["weight"] = lines.market_value / lines.groupby(["portfolio_id", "date"]).market_value.transform("sum")
    lines["from_date"], lines["thru_date"] = lines.date + pd.Timedelta(days=1), lines.date + pd.offsets.MonthEnd()
    returns = returns.rename(columns={"id": "security_id", "date": "thru_date", "total_return": "return"})
    lines = lines.merge(returns, on=["security_id", "thru_date"]).rename(columns={"security_id": "identifier"})
    holdings = dict(
        list(lines[["from_date", "thru_date", "identifier", "weight", "return"]].groupby(lines.portfolio_id))
    )
    sectors = pd.DataFrame({"identifier": securities.security_id, "classification_identifier": securities.sector})
    tables = []
    for portfolio, benchmark in pd.read_parquet(source / "portfolios.parquet").itertuples(index=False):
        prepared = prepare_attribution(
            holdings[portfolio], holdings[benchmark], portfolio_mapping=sectors, benchmark_mapping=sectors
        )
        overall = calculate_attribution(prepared.portfolio, prepared.benchmark).overall_detail
        effects = {"weighting": overall.linked_allocation_effect, "selection": overall.linked_selection_effect}
        keys = {"portfolio_id": portfolio, "scope": "overall", "group_name": overall.identifier}
        tables.append(pd.DataFrame(keys | effects))
    pd.concat(tables).to_parquet(output / "attribution_effects.parquet", index=False)


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
