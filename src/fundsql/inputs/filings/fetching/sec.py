"""Works out which of the SEC's files a rating needs, by sec_files.toml, and which of them a folder lacks."""

from __future__ import annotations

import datetime as dt
import re
import time
import tomllib
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from fundsql.contract.errors import FundsqlError, UsageError
from fundsql.inputs.filings.fetching.sites import Site

BILL_RATE = "DTB3"
# The lists and the bill rate change every day, unlike a quarter's zip.
_SECONDS_FRESH = 24 * 3600
_MOST_QUARTERS_LATE = 8


@dataclass(frozen=True)
class Wanted:
    site: Site
    path: str
    target: Path
    size: int


@dataclass
class Plan:
    wanted: list[Wanted] = field(default_factory=list)
    present: int = 0
    # What the SEC lacks although it should have it by now, and what is newer than the newest N-PORT data set.
    missing: list[str] = field(default_factory=list)
    unpublished: list[str] = field(default_factory=list)

    def add(self, site: Site, paths: list[str], folder: Path, *, is_due: bool, name: str | None = None) -> None:
        for path in paths:
            target = folder / (name or path.rpartition("/")[2])
            if _is_usable(target):
                self.present += 1
                return
            if (size := site.size_of(path)) is not None:
                self.wanted.append(Wanted(site, path, target, size))
                return
        (self.missing if is_due else self.unpublished).append(name or paths[0].rpartition("/")[2])


def plan_download(folder: Path, contact: str, sec_url: str, fred_url: str, today: dt.date) -> Plan:
    if not (contact.isascii() and contact.isprintable() and re.search(r"\S \S+@\S+\.\S", contact)):
        raise UsageError(
            'The SEC asks for a name and an email address, in ASCII characters: --contact "Name name@example.com".'
        )
    sec, fred, plan = Site(sec_url, contact), Site(fred_url), Plan()
    kinds = list(tomllib.loads(Path(__file__).with_name("sec_files.toml").read_text(encoding="utf-8")).values())
    current = 4 * today.year + (today.month - 1) // 3
    newest = _newest_quarter(sec, kinds[0], folder, current)
    for kind in kinds:
        for quarter in range(newest - kind["quarters"] + 1, current + 1) if "quarters" in kind else [current]:
            for paths in _paths(kind, quarter):
                plan.add(sec, paths, folder, is_due=quarter < newest or "quarters" not in kind)
    path, name = f"graph/fredgraph.csv?id={BILL_RATE}", f"{BILL_RATE}.csv"
    try:
        plan.add(fred, [path], folder, is_due=True, name=name)
    except FundsqlError:
        # A failure at FRED must not hold up the SEC's files, so the bill rate is tried again after them.
        plan.wanted.append(Wanted(fred, path, folder / name, 0))
    return plan


def _is_usable(target: Path) -> bool:
    """A zip that was saved by hand may have been cut short."""
    if target.suffix == ".zip":
        return zipfile.is_zipfile(target)
    return target.exists() and time.time() - target.stat().st_mtime < _SECONDS_FRESH


def _paths(kind: dict[str, Any], quarter: int) -> Iterator[list[str]]:
    """The paths to try for each of a quarter's files. Quarters are counted from the year 0."""
    year, place = divmod(quarter, 4)
    halves = [(3 * place + month, half) for month in (1, 2, 3) for half in "ab"]
    for month, half in halves if "{half}" in kind["paths"][0] else halves[:1]:
        parts = {"year": year, "last_year": year - 1, "quarter": place + 1, "month": month, "half": half}
        yield [path.format(**parts) for path in kind["paths"]]


def _newest_quarter(sec: Site, kind: dict[str, Any], folder: Path, current: int) -> int:
    for quarter in range(current, current - _MOST_QUARTERS_LATE - 1, -1):
        [[path]] = _paths(kind, quarter)
        if (folder / path.rpartition("/")[2]).exists() or sec.size_of(path) is not None:
            return quarter
    raise FundsqlError(f"{sec.base} has no N-PORT data set from the last two years. Check the address, --sec-url.")
