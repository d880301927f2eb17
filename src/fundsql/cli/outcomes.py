"""How a command ended, as JSON for a scheduler."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from typing import Any

import click

from fundsql.cli.flags import flag
from fundsql.cli.terminal import with_notes
from fundsql.contract.errors import InputError, RefusalError, UsageError, unknown
from fundsql.results.writing import as_json

FORMATS = ("text", "json")
format_flag = flag("--format -f format_", "F", "text, or json for a summary on standard output.", default="text")


def status_of(problem: BaseException) -> str:
    """A refused run needs different inputs or arguments. A failed run may succeed if it is retried."""
    return "refused" if isinstance(problem, InputError | UsageError | RefusalError) else "failed"


@contextmanager
def reporting(format_: str) -> Iterator[dict[str, Any]]:
    """Prints one JSON object however the block ends. The block adds its facts, and may set `status` itself."""
    if format_.lower() not in FORMATS:
        raise UsageError(unknown("format", format_, FORMATS))
    outcome: dict[str, Any] = {"status": "ok", "error": None, "issues": []}
    try:
        yield outcome
    except click.exceptions.Exit:
        raise
    except BaseException as problem:
        outcome["status"] = status_of(problem)
        outcome["error"] = with_notes(
            "Interrupted." if isinstance(problem, KeyboardInterrupt) else str(problem), problem
        )
        outcome["issues"] = [asdict(issue) for issue in getattr(problem, "issues", ())]
        raise
    finally:
        if format_.lower() == "json":
            print(as_json(outcome, indent=2), flush=True)
