"""A quarter's holdings joined to their details. Those of older filings are summed on the way."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from duckdb import DuckDBPyConnection

from fundsql.contract.holding_words import MAY_NAME_A_FUND
from fundsql.contract.raw_tables import HOLDINGS
from fundsql.engines.staging import file_literal
from fundsql.inputs.filings import cells
from fundsql.inputs.filings import data_set_layout as layout
from fundsql.inputs.filings.data_sets import DataSet
from fundsql.models.quoting import literal

# Lines are added up only where the filings' models would treat them alike, whatever their names and codes.
_PLAIN_DEBT = "('DBT', 'LON', 'ABS-MBS', 'ABS-CBDO', 'ABS-O', 'ABS-APCP')"
_NAMED = ("title", "lei", "cusip")
_SUMMED = ("balance", "value")
# These have a row for most holdings, so they are narrowed before they are joined.
_LARGE = ("IDENTIFIERS", "DEBT_SECURITY")


@dataclass(frozen=True)
class Summing:
    # A relation of this quarter's filings: accession, filing_key and detail.
    filings: str
    # A select of the LEIs of all funds that file.
    fund_leis: str


def holdings_of(sql: DuckDBPyConnection, data_set: DataSet, summing: Summing, draft: Path) -> str:
    """A typed select. It reads `draft`, where the lines are written first so that the large table is parsed once."""
    details = [row[0] for row in sql.execute(f"select distinct detail from {summing.filings}").fetchall()]
    parts = [
        _whole(data_set, summing.filings) if detail == "whole" else _summed(data_set, summing)
        for detail in sorted(details or ["whole"])
    ]
    ragged = (
        f"select filings.filing_key, ragged.fault, 1 as lots "
        f"from ({data_set.ragged([layout.HOLDINGS_TABLE])}) as ragged "
        f"inner join {summing.filings} as filings on ragged.id = filings.accession"
    )
    sql.execute(f"copy ({' union all by name '.join([*parts, ragged])}) to {literal(str(draft))} (format parquet)")
    lines = f"read_parquet({file_literal(draft)}, file_row_number = true, hive_partitioning = false)"
    return _with_details(data_set, lines)


def _lines(data_set: DataSet, filings: str, detail: str) -> str:
    rows = data_set.select(layout.HOLDINGS_TABLE, {"holding_id": "HOLDING_ID", **layout.HOLDING})
    return (
        f"select filings.filing_key, given.* exclude (id) from ({rows}) as given "
        f"inner join {filings} as filings on given.id = filings.accession where filings.detail = '{detail}'"
    )


def _whole(data_set: DataSet, filings: str) -> str:
    return f"select *, 1 as lots from ({_lines(data_set, filings, 'whole')})"


def _summed(data_set: DataSet, summing: Summing) -> str:
    special = " union all ".join(
        f"select id from ({data_set.select(table, {})})"
        for table in ("DEBT_SECURITY_REF_INSTRUMENT", "REPURCHASE_AGREEMENT")
    )
    is_plain_stock = (
        f"asset_kind = 'EC' and issuer_kind = 'CORP' and coalesce(lei, '') not in ({summing.fund_leis}) "
        f"and not regexp_matches(concat(issuer, ' ', title), {literal('(?i)' + MAY_NAME_A_FUND)})"
    )
    is_plain = (
        "derivative is null and issuer_kind not in ('RF', 'PF', 'UST') "
        + "".join(f"and ({column} is null or {cells.number(column)} is not null) " for column in _SUMMED)
        + "and value is not null "
        f"and (asset_kind in {_PLAIN_DEBT} and units is distinct from 'NS' or {is_plain_stock}) "
        f"and holding_id not in (select id from ({special}) where id is not null)"
    )
    marked = f"select *, coalesce({is_plain}, false) as is_plain from ({_lines(data_set, summing.filings, 'summed')})"
    alike = [column for column in layout.HOLDING if column not in (*_NAMED, *_SUMMED, "issuer")]
    own = [f"case when not is_plain then {column} end as {column}" for column in ("holding_id", *_NAMED)]
    sums = [
        f"case when is_plain then cast(sum(try_cast({column} as double)) as varchar) else min({column}) end as {column}"
        for column in _SUMMED
    ]
    keys = ["filing_key", "is_plain", "starts_with(value, '-') as is_negative", *alike, *own]
    return (
        f"select * exclude (is_plain, is_negative) from (select {', '.join([*keys, *sums])}, min(issuer) as issuer, "
        f"count(*) as lots from ({marked}) group by {', '.join(str(n + 1) for n in range(len(keys)))})"
    )


def _with_details(data_set: DataSet, lines: str) -> str:
    found: dict[str, list[str]] = defaultdict(list)
    joins = []
    for table, columns in layout.DETAILS.items():
        if table not in data_set.unpacked:
            continue
        rows, name = data_set.select(table, columns), table.lower()
        test = f"id in (select holding_id from {lines})" if table in _LARGE else "true"
        test = "is_collateral = 'Y'" if table == "SECURITIES_LENDING" else test
        # If there are several notionals, the first is kept, with its own currency.
        pick = "first({})" if table == "OTHER_DERIV_NOTIONAL_AMOUNT" else "max(nullif({}, 'N/A'))"
        listed = ", ".join(f"{pick.format(column)} as {column}" for column in columns)
        joins.append(
            f"left join (select id, {listed} from ({rows}) where {test} group by id) as {name} "
            f"on lines.holding_id = {name}.id"
        )
        for column in columns:
            found[column].append(f"{name}.{column}")
    joins.append(
        f"left join (select id, min(fault) as fault from ({data_set.ragged(layout.DETAILS)}) group by id) as ragged "
        "on lines.holding_id = ragged.id"
    )
    found["fault"] = ["lines.fault", "ragged.fault"]
    listed = ", ".join(f"coalesce({', '.join(places)}) as {column}" for column, places in found.items())
    joined = (
        f"(select lines.* exclude (fault), {listed}, lines.file_row_number + 1 as line "
        f"from {lines} as lines {' '.join(joins)})"
    )
    return cells.typed(HOLDINGS, joined, {"filing_key", "line", "lots", *layout.HOLDING, *found})
