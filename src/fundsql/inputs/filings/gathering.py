"""Gathers XML filings, quarterly data sets and the lists of share classes in one set of raw tables."""

from __future__ import annotations

import csv
import os
from collections import Counter
from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path

import duckdb

from fundsql.contract.columns import Table
from fundsql.contract.errors import InputError, Issue
from fundsql.contract.raw_tables import CLASSES, FILED, FILING_TABLES, FILINGS, HOLDINGS, RETURNS, RISKS
from fundsql.contract.settings import Settings
from fundsql.engines.staging import file_literal, temporary_name
from fundsql.inputs.filings import cells
from fundsql.inputs.filings import data_set_layout as layout
from fundsql.inputs.filings.class_lists import read_class_list
from fundsql.inputs.filings.data_set_holdings import Summing, write_holdings
from fundsql.inputs.filings.data_sets import DataSet
from fundsql.inputs.filings.needs import Needs, keep_to_memory
from fundsql.inputs.filings.signatures import kind_of
from fundsql.inputs.reading import Line, Progress, Reading, UnknownTableError, note
from fundsql.inputs.sources import Source
from fundsql.models.quoting import literal

LAYOUT = "SEC Form N-PORT"
_FUND_TABLES = (*layout.FILING, layout.RETURNS_TABLE, layout.RISKS["rates"][0])
# The table of a data set that each input table mainly comes from.
_MAIN_TABLES = {"holdings": layout.HOLDINGS_TABLE, "returns": layout.RETURNS_TABLE, "bond_surveys": _FUND_TABLES[-1]}
# The ticker list is today's, so it ranks above any year's list of classes.
_TICKER_LIST_RANK = 10**6


@dataclass
class _File:
    name: str
    sha256: str | None
    is_data_set: bool = False
    rows: Counter[str] = field(default_factory=Counter)

    def readings(self) -> list[Reading]:
        return [
            Reading(
                f"{self.name}/{_MAIN_TABLES[table]}.tsv" if self.is_data_set and table in _MAIN_TABLES else self.name,
                table,
                LAYOUT + " data set" * self.is_data_set,
                self.rows[table],
                "filing",
                is_unit_stated=True,
                columns_given=columns,
                raw=FILINGS.name,
                sha256=self.sha256,
            )
            for table, columns in FILED.items()
            if self.rows[table] or (table == "holdings" and not self.is_data_set)
        ]


class Filings:
    def __init__(self, sql: duckdb.DuckDBPyConnection, folder: Path, settings: Settings, progress: Progress) -> None:
        self._sql, self._folder, self._settings, self._progress = sql, folder, settings, progress
        self._files: list[_File] = []
        self._data_sets: list[DataSet] = []
        self._lists: list[Reading] = []
        self._left_out: list[Issue] = []
        self._tables = {table.name: temporary_name() for table in FILING_TABLES}
        self._parquet: list[Path] = []
        # Each raw table, once `finish` has found a filing.
        self.selects: dict[str, str] = {}

    def take(self, source: Source, sha256: str | None) -> bool:
        """False if the file is none of the SEC's."""
        if source.tables:
            self._data_sets.append(DataSet(source, sha256))
            return True
        kind = source.path and kind_of(source.path)
        if not source.path or not kind or (kind == "classes" and source.table not in (None, "funds")):
            return False
        if kind == "filing":
            self._take_document(source.path, source, sha256)
        else:
            rows = read_class_list(source.path, source.name, is_json=kind == "tickers")
            self._lists.append(Reading(source.name, "funds", "SEC list of share classes", len(rows), sha256=sha256))
            rank = _TICKER_LIST_RANK if kind == "tickers" else len(self._lists)
            self._write(CLASSES, rows, list_rank=rank)
        return True
