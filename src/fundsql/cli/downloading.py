"""The one command that downloads anything."""

from __future__ import annotations

import datetime as dt
import shlex
import shutil
from pathlib import Path
from typing import TYPE_CHECKING

import click

from fundsql.cli.flags import flag
from fundsql.cli.terminal import tell
from fundsql.contract.errors import FundsqlError, UsageError, unknown
from fundsql.results.prose import counted, paragraph, plain

if TYPE_CHECKING:
    from fundsql.inputs.filings.fetching.sec import Plan

_CONTACT = "Your name and email address, which the SEC asks for. It is sent only to the SEC."


@click.argument("source", help="What to download. The only source is sec.")
@click.argument("folder", metavar="DIR", type=Path, help="The folder to download into.")
@flag("--contact", "TEXT", _CONTACT, required=True)
@flag("--dry-run", None, "List the files and their sizes without downloading them.")
@flag("--sec-url", "URL", "The SEC's base address, or a mirror's.", default="https://www.sec.gov", show_default=True)
@flag(
    "--fred-url", "URL", "FRED's base address, or a mirror's.", default="https://fred.stlouisfed.org", show_default=True
)
def download(source: str, folder: Path, contact: str, dry_run: bool, sec_url: str, fred_url: str) -> None:
    """Download the SEC's fund, company and fee data, and the Treasury bill rate. Existing files are kept."""
    from fundsql.inputs.filings.fetching.sec import BILL_RATE, plan_download

    if source.lower() != "sec":
        raise UsageError(unknown("source", source, ["sec"]))
    folder = folder.expanduser()
    if folder.exists() and not folder.is_dir():
        raise UsageError(f"{folder} is a file. Give a folder for the downloads.")
    tell("Checking which files are available.")
    plan = plan_download(folder, contact.strip(), sec_url, fred_url, dt.date.today())
    tell(paragraph(_described(plan)))
    if dry_run:
        print("".join(f"{wanted.target.name}\t{wanted.size}\n" for wanted in plan.wanted), end="")
        return
    _fetch(plan, folder)
    if plan.missing:
        tell(paragraph(f"Warning: these were not found, so results may have gaps: {', '.join(plan.missing)}."))
    tell(f"Next: fundsql run {plain(shlex.quote(str(folder)))} --risk-free {BILL_RATE}")


def _megabytes(size: int) -> str:
    return f"{size / 1e6:,.1f} MB"


def _described(plan: Plan) -> str:
    sizes = [wanted.size for wanted in plan.wanted]
    total = f"{'at least ' if 0 in sizes else ''}{_megabytes(sum(sizes))} in all"
    said = [f"To fetch: {counted(len(sizes), 'file')}, {total}." if sizes else "There is nothing new to fetch."]
    if plan.present:
        said.append(f"Already there: {counted(plan.present, 'file')}.")
    if later := [name for name in plan.unpublished if not name.startswith("cnsfails")]:
        said.append(f"Not yet published: {', '.join(later)}.")
    return " ".join(said)


def _fetch(plan: Plan, folder: Path) -> None:
    from rich import progress
    from rich.console import Console

    folder.mkdir(parents=True, exist_ok=True)
    if (free := shutil.disk_usage(folder).free) < sum(wanted.size for wanted in plan.wanted):
        raise FundsqlError(f"{folder} has room for only {_megabytes(free)}. Make room, or give another folder.")
    console = Console(stderr=True)
    columns = (progress.BarColumn(), progress.DownloadColumn(), progress.TransferSpeedColumn())
    for place, wanted in enumerate(plan.wanted, 1):
        tell(f"{place} of {len(plan.wanted)}: {wanted.target.name}")
        with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task("", total=wanted.size or None)
            if not wanted.site.save(wanted.path, wanted.target, lambda done: bar.update(task, completed=done)):  # noqa: B023
                plan.missing.append(wanted.target.name)
