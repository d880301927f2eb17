"""Times the SEC's files: a whole made-up market against the clock, and XML against ElementTree's bare parse."""

from __future__ import annotations

import argparse
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from xml.etree import ElementTree

from run import DATA, Workload, emptied, inputs, python

_HOLDING = (
    "<invstOrSec><name>Issuer {n}</name><lei>N/A</lei><title>Issuer {n} 4.5% 2035</title><cusip>{n:08}Z</cusip>"
    '<identifiers><isin value="US{n:09}0"/></identifiers><balance>1000</balance><units>PA</units><curCd>USD</curCd>'
    "<valUSD>987.65</valUSD><pctVal>0.05</pctVal><payoffProfile>Long</payoffProfile><assetCat>DBT</assetCat>"
    "<issuerCat>CORP</issuerCat><invCountry>US</invCountry><isRestrictedSec>N</isRestrictedSec>"
    "<fairValLevel>2</fairValLevel><debtSec><maturityDt>2035-05-15</maturityDt><couponKind>Fixed</couponKind>"
    "<annualizedRt>4.5</annualizedRt><isDefault>N</isDefault><areIntrstPmntsInArrs>N</areIntrstPmntsInArrs>"
    "<isPaidKind>N</isPaidKind></debtSec><securityLending><isCashCollateral>N</isCashCollateral>"
    "<isNonCashCollateral>N</isNonCashCollateral><isLoanByFund>N</isLoanByFund></securityLending></invstOrSec>"
).replace("><", ">\n      <")
_FILING = (
    '<edgarSubmission xmlns="http://www.sec.gov/edgar/nport"><formData><genInfo><seriesId>S{n:09}</seriesId>'
    "<repPdDate>2025-12-31</repPdDate></genInfo><fundInfo><netAssets>2000000</netAssets></fundInfo>"
    "<invstOrSecs>{holdings}</invstOrSecs></formData></edgarSubmission>"
)


def market() -> str:
    folder, warehouse = inputs(Workload(("sec",), (), ()), 1), emptied(DATA / "ours")
    built = python("-m", "fundsql", "run", folder, "--risk-free", "4%", cwd=warehouse)
    explained = python("-m", "fundsql", "explain", "F15AX", cwd=warehouse)
    python("-c", f"import sec_market; sec_market.check({str(warehouse / 'funds.duckdb')!r})")
    costs = {"run": built, "explain": explained}
    return "; ".join(f"{name} {cost.seconds:.1f} s, {cost.megabytes:,.0f} MB" for name, cost in costs.items())


def xml() -> str:
    """From the files to typed raw tables, in CPU seconds, as DuckDB's threads would flatter the clock."""
    from fundsql.contract.settings import resolve
    from fundsql.engines.base import local_duckdb
    from fundsql.inputs.filings.gathering import Filings
    from fundsql.inputs.opening.sources import Source

    with tempfile.TemporaryDirectory() as folder:
        holdings = "\n".join(_HOLDING.format(n=n) for n in range(2000))
        paths = [Path(folder, f"{n}.xml") for n in range(1, 21)]
        for n, path in enumerate(paths, 1):
            path.write_text(_FILING.format(n=n, holdings=holdings))

        def read() -> None:
            filings = Filings(local_duckdb(), Path(folder), resolve(), lambda *_: None)
            for path in paths:
                filings.take(Source(path.name, path), None)
            filings.finish(0, [])

        def parse() -> None:
            for path in paths:
                ElementTree.parse(path)

        ours, bare = _best_of_three(read), _best_of_three(parse)
    return f"{ours:.2f} s against {bare:.2f} s, a ratio of {ours / bare:.2f}"


def _best_of_three(work: Callable[[], None]) -> float:
    seconds = []
    for _ in range(3):
        started = time.process_time()
        work()
        seconds.append(time.process_time() - started)
    return min(seconds)


if __name__ == "__main__":
    workloads = {"market": market, "xml": xml}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("workload", choices=workloads)
    DATA.mkdir(exist_ok=True)
    print(workloads[parser.parse_args().workload]())
