"""The way in for files and DataFrames: open, propose, let the user's keys win, apply, account."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping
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
from fundsql.inputs.applying import apply
from fundsql.inputs.applying.account import account_for_rows
from fundsql.inputs.downloads.lines import classify
from fundsql.inputs.downloads.publishers import joined
from fundsql.inputs.opening import open_grids
from fundsql.inputs.opening.grid import Grid, Scratch, filled
from fundsql.inputs.opening.sources import Source, find_sources, table_named
from fundsql.inputs.opening.typed import open_frame
from fundsql.inputs.proposing import propose
from fundsql.inputs.proposing.body import Body, columns_for
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.requesting.keys import Keys
from fundsql.models.inventory import Inventory
from fundsql.parsing import words

# How often a recipe is written again, after Python has looked at the rows of a large file that fitted it badly.
_MOST_ROUNDS = 3


@dataclass
class Files:
    scratch: Scratch
    keys: Keys
    inventory: Inventory
    # Is offered each file with its digest, and says whether it has taken it.
    take_filing: Callable[[Source, str | None], bool] = lambda *_: False
    readings: list[Reading] = field(default_factory=list)
    # Those that belong to no reading. A file that cannot be read is an error among them.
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
                self._excuse(problem, source.name, is_named=source.is_named)

    def _excuse(self, problem: InputError, name: str, *, is_named: bool, is_expected: bool = False) -> None:
        """A folder or workbook may hold other things than inputs. What the user named outright must be readable."""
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
        grids = self._open(source, file_keys)
        is_only = len(grids) == 1
        proposals: list[tuple[Grid, list[Recipe], Context]] = []
        refused: list[tuple[Grid, InputError]] = []
        for grid in grids:
            if not source.sheet and not is_only and (source.path, fold(grid.title or "")) in self._named_sheets:
                continue
            try:
                proposals.append((grid, *self._propose(grid, source, is_only=is_only)))
            except InputError as problem:
                refused.append((grid, problem))
        _share_fund(proposals, source)
        readings = []
        for grid, recipes, context in proposals:
            try:
                readings += self._apply(grid, recipes, context, source)
            except InputError as problem:
                self.notes += problem.issues
            grid.release(self.scratch)
        is_download = any(recipe.publisher for _, recipes, _ in proposals for recipe in recipes)
        for grid, refusal in refused:
            # Beside its tables, a workbook may have a sheet of notes.
            if readings and isinstance(refusal, MissingColumnsError) and not table_named(grid.title or ""):
                refusal = UnknownTableError(f"a sheet: {refusal}")
            is_small_print = is_download and all(len(filled(cells)) < 2 for _, cells in grid.rows)
            self._excuse(refusal, grid.name, is_named=source.is_named and is_only, is_expected=is_small_print)
        return readings

    def _propose(self, grid: Grid, source: Source, *, is_only: bool) -> tuple[list[Recipe], Context]:
        tables, defaults = self.keys.of(source.name, grid.name)
        titled = table_named(grid.title or "")
        # In a workbook of several tables, a sheet that is named for one is that one.
        given_as = titled if source.table and not is_only and titled == fold(grid.title or "") else source.table
        stem = source.stem if is_only and not source.sheet else grid.title or source.stem
        context = Context(
            grid.name, stem, defaults, source.hints(grid.title), given_as, source.is_named and is_only, source.stem
        )
        context.is_among_sheets = not is_only
        if tables[0].skip:
            self.recipes[grid.name] = tables[:1]
            return [], context
        for keys in tables:
            if keys.header is not None and grid.rows and grid.rows[0][0] == 0 and keys.header != [0]:
                raise InputError(f"{grid.name} names its columns itself, so it takes no header. Remove that key.")
            grid.look_at(
                self.scratch,
                [
                    n + step
                    for n in (*(keys.header or ()), keys.first_row, keys.last_row)
                    if n
                    for step in range(-1, 200)
                ],
            )
        recipes = self._of_another_table(grid, tables, context)
        recipes = recipes or [recipe for keys in tables for recipe in propose(grid, keys, context)]
        for recipe in recipes:
            self.keys.settle((source.name, grid.name), recipe, grid.name)
        return recipes, context

    def _of_another_table(self, grid: Grid, tables: list[Recipe], context: Context) -> list[Recipe]:
        """--read goes to every input. A column of it that this table cannot have is left for another to obey."""
        if not (absent := self.keys.absent_columns(grid)):
            return []
        tried = replace(context, notes=[])
        try:
            rest = [keys.copy(columns={n: h for n, h in keys.columns.items() if n not in absent}) for keys in tables]
            recipes = [recipe for keys in rest for recipe in propose(grid, keys, tried)]
        except InputError:
            return []
        if any(absent & set(columns_for(recipe)) for recipe in recipes):
            return []
        vars(context).update(vars(tried))
        return recipes

    def _apply(self, grid: Grid, recipes: list[Recipe], context: Context, source: Source) -> list[Reading]:
        if not recipes:
            return []
        for rounds in range(_MOST_ROUNDS, -1, -1):
            self.recipes[grid.name] = recipes
            applied = [apply(grid, recipe, self.scratch, self.inventory) for recipe in recipes]
            odd = [
                number + step
                for _, numbers in applied
                for number in numbers
                for step in (-1, 0, 1)
                if number + step > 0
            ]
            if not rounds or not grid.look_at(self.scratch, odd):
                break
            recipes, context = self._propose(grid, source, is_only=True)
        readings = _merged([reading for own, _ in applied for reading in own])
        for reading in readings:
            if (
                reading.recipes
                and reading.recipes[0].classify not in (None, "none")
                and not any(n.severity == "error" for n in reading.notes)
            ):
                classify(
                    reading,
                    reading.recipes[0],
                    joined(Body(grid, reading.recipes[0]).above),
                    self.scratch,
                    self.inventory,
                )
        readings[0].notes += [*grid.notes, *dict.fromkeys(context.notes), *account_for_rows(grid, recipes)]
        return readings


def _share_fund(proposals: list[tuple[Grid, list[Recipe], Context]], source: Source) -> None:
    """Sheets with titles such as Holdings, Historical and Distributions are about one fund."""
    generic = [
        (recipe, context)
        for grid, recipes, context in proposals
        if fold(grid.title or "") in ("prices", "returns", "holdings", "distributions", "nav")
        or words.mentioned(grid.title or "", "names")
        for recipe in recipes
    ]
    if len({recipe.table for recipe, _ in generic}) < 2 or len(proposals) < 2:
        return
    funds = {recipe.portfolio for recipe, _ in generic if recipe.portfolio}
    for recipe, context in generic:
        if recipe.id == context.stem:
            recipe.id = min(funds) if len(funds) == 1 else source.stem
    if any([recipe.table for recipe in recipes] == ["distributions"] for _, recipes, _ in proposals):
        # The payouts beside the prices are those of the sheet of distributions again.
        for _, recipes, _ in proposals:
            recipes[1:] = [recipe for recipe in recipes[1:] if recipe.table != "distributions"]


def _merged(readings: list[Reading]) -> list[Reading]:
    """One for each of our tables, however many tables of the sheet feed it."""
    merged: dict[tuple[str, bool], Reading] = {}
    for reading in readings:
        if (first := merged.setdefault((reading.table, reading.is_excess), reading)) is not reading:
            first.relation = f"({first.select()} union all by name {reading.select()})"
            first.expressions = {name: f"given.{name}" for name in first.expressions | reading.expressions}
            first.columns_given = list(dict.fromkeys(first.columns_given + reading.columns_given))
            first.rows, first.is_unit_stated = (
                (first.rows or 0) + (reading.rows or 0),
                first.is_unit_stated and reading.is_unit_stated,
            )
            first.ignored = [h for h in first.ignored if h in reading.ignored or h not in reading.headers.values()]
            first.recipes += reading.recipes
            first.notes += reading.notes
    return list(merged.values())


def _failure(name: str, problem: BaseException) -> Issue:
    detail = str(problem).partition("\n")[0].rstrip(".")
    if isinstance(problem, MemoryError | duckdb.OutOfMemoryException):
        limit = f"the system's limit of {cap / 2**30:.1f} GB" if (cap := memory_cap()) else "--memory-limit"
        return note("error", "unreadable", f"{name} needs more memory than {limit}. Raise that, or split the file.")
    return note("error", "unreadable", f"{name} cannot be read: {detail}. Write it again, with one type a column.")


def _sha256(path: Path) -> str | None:
    if not path.is_file():
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
