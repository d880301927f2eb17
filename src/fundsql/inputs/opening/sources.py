"""Turns the paths that a user gives into single files, unpacking archives on the way."""

from __future__ import annotations

import glob
import gzip
import lzma
import os
import re
import tempfile
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, Any

from fundsql.compat.first_release import FIRST_INPUTS
from fundsql.contract.errors import InputError, Issue, nearest
from fundsql.contract.tables import TABLES
from fundsql.inputs.accounting.reading import note
from fundsql.inputs.opening import WORKBOOK_ENDINGS, container_of
from fundsql.inputs.opening.signatures import data_sets_among, is_of_data_set
from fundsql.parsing import words

MAX_UNPACKED_BYTES = 8 * 2**30
# Real tables compress by a factor of 10 to 50. This catches a zip bomb long before the size limit would.
MAX_PACKING_RATIO = 300
RATIO_APPLIES_FROM = 64 * 2**20
MAX_MEMBERS = 100_000
MAX_NESTING = 3
READABLE = (".csv", ".tsv", ".txt", ".parquet", ".xml", ".zip", ".gz", *WORKBOOK_ENDINGS)
# These are expected beside inputs, so they are skipped without a warning.
_UNREMARKABLE = re.compile(r"(\.(toml|bak|md|duckdb|wal|html|sql|svg|png|pdf|py|ipynb|crc))?")


@dataclass(frozen=True)
class Source:
    name: str
    path: Path | None
    frame: Any = None
    table: str | None = None
    # Whether the user named it, or it was only found in a folder.
    is_named: bool = True
    # The one sheet to read, as in book.xlsx#Sheet.
    sheet: str | None = None
    # For one of the SEC's data sets, where each table is in the zip or the folder at `path`.
    tables: Mapping[str, str] | None = None

    @property
    def stem(self) -> str:
        return self.path.stem if self.path else self.table or "frame"

    def hints(self, sheet_title: str | None = None) -> list[str]:
        """The tables that its sheet, its name and its folder suggest, in that order."""
        title, folder = sheet_title or "", "".join(PurePosixPath(self.name.replace("\\", "/")).parts[-2:-1])
        # A file's name may be a fund's, such as High Dividends, so its other words count for less than its folder.
        found = [*_named(title), *_named(self.stem), _worded(title), *_named(folder), _worded(self.stem)]
        return list(dict.fromkeys(filter(None, found)))


def _named(name: str) -> list[str | None]:
    return [table_named(name), table_named(name, FIRST_INPUTS)]


def _worded(name: str) -> str | None:
    """Historical and Performance say too little: either may have prices or returns."""
    return table if (table := words.mentioned(name, "names")) in ("holdings", "distributions") else None


def table_named(name: str, among: Iterable[str] = TABLES) -> str | None:
    """The table in a name such as returns_2024 or 'Fund Returns'. A name of two words wins, and then the first."""
    text = " " + " ".join(re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())) + " "
    text = re.sub(r" navs? ", " prices ", text)
    # A Government Securities Fund is no list of securities.
    text = re.sub(r" securities (?=(fund|etf|portfolio|trust) )", " ", text)
    found = [table for table in among if f" {table.replace('_', ' ')} " in text]
    return max(
        found, key=lambda table: ("_" in table, table not in ("funds", "portfolios"), -text.find(table)), default=None
    )


def find_sources(given: list[tuple[str | None, Any]], folder: Path) -> tuple[list[Source], list[Issue]]:
    finder = _Finder(folder)
    for table, item in given:
        if not isinstance(item, str | os.PathLike):
            finder.add_frame(item, table)
            continue
        path = Path(item).expanduser()
        if path.is_dir():
            finder.add_folder(path, table)
        elif path.is_file():
            finder.add_file(Source(str(item), path, table=table))
        elif book := workbook_in(str(item)):
            finder.add_file(Source(book, Path(book).expanduser(), table=table, sheet=str(item)[len(book) + 1 :]))
        else:
            match = (
                nearest(path.name, [other.name for other in path.parent.iterdir()]) if path.parent.is_dir() else None
            )
            remedy = f"Did you mean {path.parent / match}?" if match else "Check the path."
            finder.notes.append(note("error", "unreadable", f"There is no file or folder {item}. {remedy}"))
    return finder.sources, finder.notes


def matching(item: Any) -> list[Any]:
    """The paths that a wildcard stands for. Windows leaves them to the program, as does any shell after TABLE=."""
    if not isinstance(item, str | os.PathLike) or Path(item).expanduser().exists() or workbook_in(str(item)):
        return [item]
    typed = str(Path(item).expanduser())
    # A bracket is more often part of a name, as in "prices [2024]/*.csv", than a range of characters.
    for pattern in (typed.replace("[", "[[]"), typed):
        found = [path for path in glob.glob(pattern, recursive=True) if not Path(path).name.startswith("~$")]  # noqa: PTH207
        if found:
            return sorted(found)
    return [item]


def workbook_in(name: str) -> str | None:
    """The file in a name such as book.xlsx#Sheet. Either part may hold a # of its own."""
    starts = (name[:end] for end, character in enumerate(name) if character == "#")
    return next((start for start in starts if Path(start).expanduser().is_file()), None)


def _is_hidden(parts: tuple[str, ...]) -> bool:
    return any(part.startswith((".", "~$", "__MACOSX", "fundsql-spark")) for part in parts)


def _size(members: Iterable[zipfile.ZipInfo]) -> int:
    return sum(member.file_size for member in members)


def _require_room(unpacked: int, size: int, name: str, packed_size: int) -> None:
    if unpacked + size > MAX_UNPACKED_BYTES or size > max(RATIO_APPLIES_FROM, MAX_PACKING_RATIO * packed_size):
        raise InputError(
            f"{name} unpacks past the limit of {MAX_UNPACKED_BYTES // 2**30} GB, or of {MAX_PACKING_RATIO} times "
            "its size. If you trust it, unpack it yourself."
        )


class _Finder:
    def __init__(self, folder: Path) -> None:
        self.sources: list[Source] = []
        self.notes: list[Issue] = []
        self._folder = folder
        self._unpacked = 0

    def add_frame(self, frame: Any, table: str | None) -> None:
        name = f"the {table or 'input'} DataFrame"
        if getattr(getattr(frame, "columns", None), "nlevels", 1) != 2:
            self.sources.append(Source(name, None, frame, table))
            return
        # Two levels of columns, as from yfinance.download, are two header rows in its CSV, which readers know.
        path = Path(tempfile.mkdtemp(dir=self._folder), "frame.csv")
        frame.to_csv(path)
        self.sources.append(Source(name, path, table=table))

    def add_folder(self, folder: Path, table: str | None) -> None:
        paths = [p for p in sorted(folder.rglob("*")) if p.is_file() and not _is_hidden(p.relative_to(folder).parts)]
        data_sets = data_sets_among(path.relative_to(folder).as_posix() for path in paths)
        self.sources += [Source(str(folder / place), folder, tables=tables) for place, tables in data_sets.items()]
        for path in paths:
            if not is_of_data_set(path.relative_to(folder).as_posix(), data_sets) and self._is_readable(str(path)):
                self.add_file(Source(str(path), path, table=table, is_named=table is not None))

    def _is_readable(self, name: str) -> bool:
        suffix = Path(name).suffix.lower()
        if suffix == ".json" or Path(name).name.startswith("cnsfails"):
            # The SEC's lists of tickers, and its fails files, which may have no ending. Any other is skipped later.
            return True
        if suffix not in READABLE and not _UNREMARKABLE.fullmatch(suffix):
            self.notes.append(note("warning", "file_skipped", f"Skipped {name}: save it as CSV, Excel or Parquet."))
        return suffix in READABLE

    def add_file(self, source: Source, depth: int = 0) -> None:
        assert source.path
        try:
            container = container_of(source.path)
            if container not in ("zip", "gzip"):
                self.sources.append(source)
                return
            if depth >= MAX_NESTING:
                raise InputError(f"{source.name} is an archive nested {MAX_NESTING} levels deep. Unpack it first.")
            for inner in self._unzip(source) if container == "zip" else self._gunzip(source):
                if inner.tables:
                    self.sources.append(inner)
                else:
                    self.add_file(inner, depth + 1)
        except InputError as problem:
            self.notes += problem.issues
        except (OSError, EOFError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError) as problem:
            message = f"{source.name} cannot be opened: {problem}. Download it again, or unpack it yourself."
            self.notes.append(note("error", "unreadable", message))

    def _gunzip(self, source: Source) -> list[Source]:
        assert source.path
        with gzip.open(source.path) as packed:
            path = self._unpack(packed, source.path.stem, source.name, source.path.stat().st_size)  # type: ignore[arg-type]
        return [replace(source, path=path)]

    def _unzip(self, source: Source) -> list[Source]:
        assert source.path
        found = []
        with zipfile.ZipFile(source.path) as archive:
            members = [m for m in archive.infolist() if not m.is_dir() and not _is_hidden(Path(m.filename).parts[-2:])]
            if len(members) > MAX_MEMBERS:
                raise InputError(f"{source.name} holds over {MAX_MEMBERS:,} files, which is the limit. Split it.")
            # A data set stays packed. Its reader takes out the tables that it needs, one quarter at a time.
            data_sets = data_sets_among(member.filename for member in members)
            for place, tables in data_sets.items():
                size = _size(map(archive.getinfo, tables.values()))
                _require_room(0, size, source.name, source.path.stat().st_size)
                found.append(replace(source, name=str(Path(source.name, place)), tables=tables))
            members = [member for member in members if not is_of_data_set(member.filename, data_sets)]
            _require_room(self._unpacked, _size(members), source.name, source.path.stat().st_size)
            for member in members:
                name = f"{source.name}/{member.filename}"
                if self._is_readable(name):
                    with archive.open(member) as packed:
                        path = self._unpack(packed, Path(member.filename).name, name, member.compress_size)
                    is_named = source.is_named and (len(members) == 1 or source.table is not None)
                    found.append(replace(source, name=name, path=path, is_named=is_named))
        return found

    def _unpack(self, packed: IO[bytes], file_name: str, name: str, packed_size: int) -> Path:
        # Only the last part of a member's name is used, so nothing is written outside the folder.
        path = Path(tempfile.mkdtemp(dir=self._folder), file_name)
        size = 0
        with path.open("wb") as file:
            while block := packed.read(1 << 22):
                size += len(block)
                _require_room(self._unpacked, size, name, packed_size)
                file.write(block)
        self._unpacked += size
        return path
