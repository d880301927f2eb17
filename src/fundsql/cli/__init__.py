"""The command line."""

from __future__ import annotations

import atexit
import gc
import io
import os
import signal
import sys
from typing import Any

import click

from fundsql.cli import building, downloading, reading
from fundsql.cli.terminal import tell, with_notes
from fundsql.contract.errors import FundsqlError, UsageError
from fundsql.contract.version import __version__
from fundsql.results.prose import paragraph, plain


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        """In the order of use, and not of the alphabet."""
        return list(self.commands)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except KeyboardInterrupt:
            ctx.exit(128 + signal.SIGINT)


@click.group("fundsql", cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="fundsql %(version)s", help="Print the version.")
@click.option("--debug", is_flag=True, expose_value=False, help="Show the traceback of a failure.")
def app() -> None:
    """Star ratings, MPT statistics, exposure, style and attribution for funds. Start with: fundsql demo"""


for _command in (
    *(building.demo, building.init, building.check, building.run),
    *(reading.show, reading.stats, reading.query, reading.explain, reading.report, reading.plot, reading.describe),
    *(building.compile, building.drop, downloading.download),
):
    app.command(short_help=_command.__doc__)(_command)


def main() -> None:
    # Skip the slow garbage collection that Python runs at exit.
    atexit.register(gc.freeze)
    # By default it also collects every 700 allocations, but the readers create millions of objects and little garbage.
    gc.set_threshold(500_000)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A terminal keeps its locale's encoding. Output to a file or a pipe is always UTF-8.
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="backslashreplace")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    arguments = [argument for argument in sys.argv[1:] if argument != "--debug"]
    try:
        app(arguments, prog_name="fundsql")
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as problem:
        if "--debug" in sys.argv:
            raise
        tell(_message(problem))
        sys.exit(2 if isinstance(problem, UsageError) else 1)


def _message(problem: Exception) -> str:
    if isinstance(problem, OSError):
        return paragraph(with_notes(f"Error: {problem}.", problem))
    if not isinstance(problem, FundsqlError):
        return paragraph(
            f"Error: fundsql hit an internal error ({type(problem).__name__}: {problem}). Add --debug to see where."
        )
    # One line each, so that a file and row can be searched for and a remedy can be copied.
    lines = [plain(line) for line in str(problem).splitlines() if line.strip()]
    return "\n".join(f"Error: {line}" if hasattr(problem, "issues") or line is lines[0] else line for line in lines)
