"""Writes an output file whole, or not at all."""

from __future__ import annotations

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fundsql.contract.errors import FundsqlError, UsageError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Gives a draft beside the file, which takes its place when the block ends well."""
    path = path.expanduser()
    if path.exists() and not path.is_file() and not path.is_dir():
        # A pipe or a device cannot be replaced.
        yield path
        return
    draft = path.parent / f".fundsql-{uuid.uuid4().hex}{path.suffix}"
    try:
        if path.is_file():
            with path.open("rb") as file:
                if file.read(12)[8:] == b"DUCK":
                    raise UsageError(f"{path} is a DuckDB database, and will not be written over. Give another file.")
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as problem:
        raise FundsqlError(
            f"Could not write {path}: {problem.strerror}. Close it if it is open, or give another file."
        ) from problem
