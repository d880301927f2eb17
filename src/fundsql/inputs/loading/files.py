"""Reads files and DataFrames: opens each, proposes a recipe under the user's keys, applies it and reports on it."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import duckdb

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError, Issue, unknown
from fundsql.contract.recipes import Recipe
from fundsql.engines.memory import memory_cap
from fundsql.inputs.accounting.reading import MissingColumnsError, Reading, UnknownTableError, note
from fundsql.inputs.loading import second_guesses
from fundsql.inputs.loading.layouts import contradictions, layout_of
from fundsql.inputs.loading.sheets import Sheet
from fundsql.inputs.opening import open_grids
from fundsql.inputs.opening.grid import Grid, Scratch, filled, spell
from fundsql.inputs.opening.sources import Source, find_sources, table_named
from fundsql.inputs.opening.typed import open_frame
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.requesting.keys import Keys
from fundsql.models.inventory import Inventory
from fundsql.parsing import words

_LONGEST_ID = 120


@dataclass
class Files:
    scratch: Scratch
    keys: Keys
    inventory: Inventory
    # Called with each file and its digest. Returns True if it has read the file as an SEC filing.
    take_filing: Callable[[Source, str | None], bool] = lambda *_: False
    # Whether `recipes` are to be saved, and so must fit the next download too.
    for_saving: bool = False
    readings: list[Reading] = field(default_factory=list)
    # Notes that belong to no reading, including an error for each file that cannot be read.
    notes: list[Issue] = field(default_factory=list)
    # For each file and sheet, the recipe of each table, as far as it was settled.
    recipes: dict[str, list[Recipe]] = field(default_factory=dict)
    _named_sheets: set[tuple[Path | None, str]] = field(default_factory=set)

    def read_all(self, given: list[tuple[str | None, Any]], folder: Path) -> None:
        sources, self.notes = find_sources(given, folder)
        self._named_sheets = {(s.path, fold(s.sheet)) for s in sources if s.sheet}
        # Hashing a large file takes as long as reading a few small ones, so it goes ahead on another thread.
        paths = dict.fromkeys(s.path for s in sources if s.path and not self.keys.of(s.name)[0][0].skip)
        hasher = ThreadPoolExecutor(max_workers=1)
        try:
            self._read_each(sources, {path: hasher.submit(_sha256, path) for path in paths})
        finally:
            hasher.shutdown(wait=False, cancel_futures=True)
        self.notes += self.keys.notes()

    def _read_each(self, sources: list[Source], digests: Mapping[Path, Future[str | None]]) -> None:
        seen: dict[tuple[str, ...], str] = {}
        for source in sources:
            keys = self.keys.of(source.name)[0]
            if keys[0].skip:
                self.recipes[source.name] = keys[:1]
                continue
            try:
                digest = digests[source.path].result() if source.path else None
                # The same bytes under another name may be another fund, since a name can give the id.
                key = (digest or "", source.path.name if source.path else "", repr((keys, source.table, source.sheet)))
                if digest and seen.setdefault(key, source.name) is not source.name:
                    self.notes.append(
                        note("warning", "repeated_file", f"{source.name} repeats {seen[key]}; it is read once.")
                    )
                elif not self.take_filing(source, digest):
                    self.readings += [replace(reading, sha256=digest) for reading in self._read(source, keys[0])]
            except duckdb.InterruptException:
                raise
            except (duckdb.Error, MemoryError) as problem:
                self.notes.append(_failure(source.name, problem))
            except OSError as problem:
                self.notes.append(
                    note("error", "unreadable", f"{source.name}: {problem.strerror}. Check that it can be read.")
                )
            except InputError as problem:
                self._refuse_or_skip(problem, source.name, is_named=source.is_named)

    def _refuse_or_skip(self, problem: InputError, name: str, *, is_named: bool, is_expected: bool = False) -> None:
        """Skips an unrecognized file in a folder or workbook, but refuses one that the user named directly."""
        if isinstance(problem, UnknownTableError) and not is_named:
            self.notes.append(note("info" if is_expected else "warning", "file_skipped", f"Skipped {problem}"))
            self.recipes[name] = [Recipe(skip=True)]
        else:
            self.notes += problem.issues

    def _open(self, source: Source, keys: Recipe) -> list[Grid]:
        keys = replace(keys, encoding=keys.encoding or self.keys.of(source.name)[1].encoding)
        try:
            if source.path is None:
                return [open_frame(source.frame, source.name, keys.timezone, self.scratch)]
            grids = open_grids(source.path, source.name, keys, self.scratch)
        except (ValueError, KeyError, OverflowError) as problem:
            raise InputError([_failure(source.name, problem)]) from problem
        if source.sheet is None:
            return grids
        titles = {fold(grid.title or ""): grid for grid in grids} | {grid.title or "": grid for grid in grids}
        if not (grid := titles.get(source.sheet) or titles.get(fold(source.sheet))):
            raise InputError(f"{source.name}: {unknown('sheet', source.sheet, [g.title for g in grids if g.title])}")
        return [replace(grid, notes=[])]

    def _read(self, source: Source, file_keys: Recipe) -> list[Reading]:
        sheets = [sheet.propose() for sheet in self._sheets(source, self._open(source, file_keys))]
        for sheet in sheets:
            if sheet.refusal:
                second_guesses.guess_again(sheet)
        if source.is_named:
            _read_by_figures(sheets)
        _share_fund([sheet for sheet in sheets if sheet.recipes], source)
        refused = [(sheet, sheet.refusal) for sheet in sheets if sheet.refusal]
        readings = [reading for sheet in sheets if sheet.recipes for reading in self._apply(sheet)]
        is_download = any(recipe.publisher for sheet in sheets for recipe in sheet.recipes)
        for sheet, refusal in refused:
            self._report(sheet, refusal, has_others=bool(readings), is_download=is_download)
        return readings

    def _sheets(self, source: Source, grids: list[Grid]) -> Iterator[Sheet]:
        """The sheets to read, except those that the user skips or gives as separate inputs."""
        is_only = len(grids) == 1
        for grid in grids:
            if not is_only and (source.path, fold(grid.title or "")) in self._named_sheets:
                continue
            tables, defaults = self.keys.of(source.name, grid.name)
            if tables[0].skip:
                self.recipes[grid.name] = tables[:1]
            else:
                context = _context(grid, source, defaults, is_only=is_only)
                yield Sheet(grid, (source.name, grid.name), tables, context, self.keys, self.scratch)

    def _apply(self, sheet: Sheet) -> list[Reading]:
        readings = []
        try:
            readings = second_guesses.read(sheet, self.inventory)
            readings[0].notes += contradictions(sheet)
        except InputError as problem:
            self.notes += sheet.tested(problem.issues)
        for reading in readings:
            reading.notes = sheet.tested(reading.notes)
        # A lone sheet that is named for its date has another name in the next download.
        is_renamed = not sheet.context.is_among_sheets and any(own.date_from == "sheet_name" for own in sheet.recipes)
        if sheet.recipes:
            self.recipes[sheet.names[0 if is_renamed else 1]] = layout_of(sheet) if self.for_saving else sheet.recipes
        sheet.grid.release(self.scratch)
        return readings

    def _report(self, sheet: Sheet, refusal: InputError, *, has_others: bool, is_download: bool) -> None:
        grid, refusal = sheet.grid, type(refusal)(sheet.tested(refusal.issues))
        # Beside its tables, a workbook may have a sheet of notes.
        if has_others and isinstance(refusal, MissingColumnsError) and not table_named(grid.title or ""):
            refusal = UnknownTableError(f"a sheet: {refusal}")
        is_prose = has_others and any(len(spell(filled(cells)[0])) > _LONGEST_ID for _, cells in grid.rows)
        is_small_print = (is_download or is_prose) and all(len(filled(cells)) < 2 for _, cells in grid.rows)
        self._refuse_or_skip(refusal, grid.name, is_named=sheet.context.is_named, is_expected=is_small_print)


def _context(grid: Grid, source: Source, defaults: Recipe, *, is_only: bool) -> Context:
    titled = table_named(grid.title or "")
    # In a workbook of several tables, a sheet named after an input table is read as that table.
    given_as = titled if source.table and not is_only and titled == fold(grid.title or "") else source.table
    stem = source.stem if is_only and not source.sheet else grid.title or source.stem
    is_named = source.is_named and is_only
    return Context(grid.name, stem, defaults, source.hints(grid.title), given_as, is_named, source.stem, not is_only)


def _read_by_figures(sheets: list[Sheet]) -> None:
    """Identifies unrecognized sheets from their figures, if no sheet has series or holdings.

    If one does, the unrecognized sheets are probably working calculations.
    """
    if any(recipe.target.is_series or recipe.table == "holdings" for sheet in sheets for recipe in sheet.recipes):
        return
    read: list[Sheet] = []
    # A sheet that is called Net assets or Volume is read last, so that it loses any conflict.
    for sheet in sorted(sheets, key=lambda sheet: words.meaning(sheet.grid.title or "", "series")[0] == "aside"):
        if isinstance(refusal := sheet.refusal, UnknownTableError) and not sheet.context.goes_by_figures:
            sheet.context.is_only_data = True
            if not sheet.propose().recipes:
                sheet.refusal = refusal
            elif first := next(filter(sheet.overlaps, read), None):
                problem = f"it has different figures for the same series as the sheet {first.grid.title}"
                sheet.recipes = []
                sheet.refusal = UnknownTableError(f"{sheet.grid.name}: {problem}. To read it instead, give it alone.")
            else:
                read.append(sheet)


def _share_fund(sheets: list[Sheet], source: Source) -> None:
    """Sheets with titles such as Holdings, Historical and Distributions are about one fund."""
    generic = [(recipe, sheet) for sheet in sheets if _is_generic(sheet.grid.title or "") for recipe in sheet.recipes]
    if len({recipe.table for recipe, _ in generic}) < 2 or len(sheets) < 2:
        return
    funds = {recipe.portfolio for recipe, _ in generic} - {None}
    fund = funds.pop() if len(funds) == 1 else source.stem
    for recipe, sheet in generic:
        if recipe.id == sheet.context.stem:
            recipe.id = fund
    _count_payouts_once(sheets)


def _is_generic(title: str) -> bool:
    names = ("prices", "returns", "holdings", "distributions", "nav")
    return fold(title) in names or bool(words.mentioned(title, "names"))


def _count_payouts_once(sheets: list[Sheet]) -> None:
    """Ignores the distributions listed beside the prices if the workbook also has a sheet of distributions."""
    if any([recipe.table for recipe in sheet.recipes] == ["distributions"] for sheet in sheets):
        for sheet in sheets:
            sheet.recipes[1:] = [recipe for recipe in sheet.recipes[1:] if recipe.table != "distributions"]


def _failure(name: str, problem: BaseException) -> Issue:
    detail = str(problem).partition("\n")[0].rstrip(".")
    if isinstance(problem, MemoryError | duckdb.OutOfMemoryException):
        limit = f"the system's limit of {cap / 2**30:.1f} GB" if (cap := memory_cap()) else "--memory-limit"
        return note("error", "unreadable", f"{name} needs more memory than {limit}. Raise that, or split the file.")
    return note(
        "error", "unreadable", f"{name} cannot be read: {detail}. Write it again, with one data type per column."
    )


def _sha256(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
