"""An open, SQL-first engine for fund analytics. These names are the whole public surface."""

import importlib
from typing import TYPE_CHECKING

from fundsql.contract.errors import FundsqlError, InputError, Issue, UsageError, WarehouseError
from fundsql.contract.version import __version__

if TYPE_CHECKING:
    from fundsql.api.building import check, compile, drop, run
    from fundsql.api.reading import Results, open
    from fundsql.build.inspection import Inspection

__all__ = [
    "FundsqlError",
    "InputError",
    "Inspection",
    "Issue",
    "Results",
    "UsageError",
    "WarehouseError",
    "__version__",
    "check",
    "compile",
    "drop",
    "open",
    "run",
]


def __getattr__(name: str) -> object:
    """The rest is imported on first use, so that `fundsql --help` need not wait for DuckDB and the readers."""
    if name not in __all__:
        raise AttributeError(f"module 'fundsql' has no attribute '{name}'")
    return getattr(importlib.import_module("fundsql.api"), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
