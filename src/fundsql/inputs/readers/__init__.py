"""Reads files and DataFrames as people have them. Readers know layouts and no formulas."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from duckdb import DuckDBPyConnection

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError, Issue
from fundsql.contract.settings import Settings
from fundsql.inputs.readers import columnar, nport
from fundsql.inputs.readers.convert import convert
from fundsql.inputs.readers.discover import Source, find_sources, table_named
from fundsql.inputs.readers.generic import UnknownTableError, read_generic
from fundsql.inputs.readers.headers import MissingColumnsError
from fundsql.inputs.readers.issuers import read_issuer
from fundsql.inputs.readers.market_data import read_market_data
from fundsql.inputs.readers.options import Options, unused_patterns
from fundsql.inputs.readers.reading import Draft, Reading, Sheet, note
from fundsql.inputs.readers.text import read_text
from fundsql.inputs.readers.workbook import is_workbook, read_workbook
from fundsql.models.inventory import Inventory


def read_all(
    given: list[tuple[str | None, Any]],
    scratch: DuckDBPyConnection,
    settings: Settings,
    file_options: Mapping[str, Mapping[str, Any]],
    inventory: Inventory,
    folder: str,
) -> tuple[list[Reading], list[Issue]]:
    """Every reading, and the notes that belong to none. A file that cannot be read is an error among the notes."""
    sources, notes = find_sources(given, Path(folder))
    readings: list[Reading] = []
    filings: list[nport.Filing] = []
    names = [source.name for source in sources]
    seen: dict[tuple[str, ...], str] = {}
    for source in sources:
        options = Options.of(settings).for_file(source.name, file_options, source.table)
        if options.skip:
            continue
        try:
            digest = _sha256(source.path) if source.path else None
            # The same bytes under another name may be another fund, since a name can give the id.
            key = (digest or "", source.path.name if source.path else "", repr(options))
            if digest and key in seen:
                notes.append(note("warning", "repeated_file", f"{source.name} repeats {seen[key]}; it is read once."))
                continue
            seen[key] = source.name
            if source.path and source.path.suffix.lower() == ".xml":
                filings.append(nport.read_filing(source.path, source.name, digest))
                continue
            for reading in _read(source, scratch, options, file_options, inventory, notes, names):
                reading.sha256 = digest
                readings.append(reading)
        except OSError as problem:
            notes.append(note("error", "unreadable", f"{source.name}: {problem.strerror}. Check that it can be read."))
        except InputError as problem:
            notes += _excused(problem, source)
    for filing in nport.current(filings, notes):
        for draft in filing.drafts:
            readings.append(convert(draft, Options(), inventory))
            readings[-1].sha256 = filing.sha256
    for pattern in unused_patterns(file_options, names):
        notes.append(note("warning", "unused_option", f"[files] in fundsql.toml names {pattern}, which is no input."))
    return readings, notes


def _excused(problem: InputError, source: Source, *, among_sheets: bool = False) -> list[Issue]:
    """A folder or workbook may hold other things than inputs. What the user named outright must be readable."""
    if isinstance(problem, UnknownTableError) and (among_sheets or not source.is_named):
        return [note("warning", "file_skipped", f"Skipped {problem}")]
    return problem.issues


def _sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _read(
    source: Source,
    scratch: DuckDBPyConnection,
    options: Options,
    file_options: Mapping[str, Mapping[str, Any]],
    inventory: Inventory,
    notes: list[Issue],
    sheet_names: list[str],
) -> list[Reading]:
    quick = columnar.read(source, scratch, options, inventory)
    if isinstance(quick, Reading):
        return [quick]
    if quick is not None or source.path is None:
        sheets = [quick] if quick else []
    elif is_workbook(source.path):
        sheets = read_workbook(source.path, source.name)
    else:
        sheets = [read_text(source.path, source.name, options.encoding)]
    readings = []
    strays: list[Issue] = []
    for sheet in sheets:
        notes += sheet.notes
        sheet_names.append(sheet.name)
        is_only, titled = len(sheets) == 1, table_named(sheet.title or "")
        # In a workbook of several tables, a sheet that is named for one is that one.
        named = titled if source.table and not is_only and titled == fold(sheet.title or "") else source.table
        sheet_options = options.for_file(sheet.name, file_options, named)
        try:
            drafts = [] if sheet_options.skip else _drafts(sheet, source, sheet_options, is_only=is_only)
            readings += [convert(draft, sheet_options, inventory) for draft in drafts]
        except InputError as problem:
            if isinstance(problem, MissingColumnsError) and not is_only and not titled:
                strays += problem.issues
            else:
                notes += _excused(problem, source, among_sheets=not is_only)
    # Beside its tables, a workbook may have a sheet of notes.
    notes += [note("warning", "file_skipped", f"Skipped: {stray.message}") for stray in strays] if readings else strays
    return readings


def _drafts(sheet: Sheet, source: Source, options: Options, *, is_only: bool) -> list[Draft]:
    stem = source.stem if is_only else sheet.title or source.stem
    hints = source.hints(sheet.title)
    hint = options.table or next(iter(hints), None)
    known = (
        None if options.columns else read_issuer(sheet, stem, options) or read_market_data(sheet, stem, hint, options)
    )
    return known or read_generic(sheet, stem, hints, options)
