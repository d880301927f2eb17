"""Messages and progress, which go to standard error."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from fundsql.inputs.reading import Progress


def tell(text: str = "") -> None:
    sys.stdout.flush()
    print(text, file=sys.stderr)


@contextmanager
def showing_progress() -> Iterator[Progress | None]:
    """A bar on a terminal, and nothing in a log."""
    try:
        if not sys.stderr.isatty():
            yield None
            return
        from rich import progress
        from rich.console import Console

        columns = (progress.SpinnerColumn(), progress.BarColumn(), progress.TextColumn("{task.description}"))
        with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
            task = bar.add_task("reading the inputs", total=None)
            yield lambda step, done, total: bar.update(task, description=step, completed=done, total=total)
    except KeyboardInterrupt:
        tell("Interrupted. The last results are whole.")
        raise
