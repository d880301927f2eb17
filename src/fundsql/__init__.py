"""An open, SQL-first engine for fund analytics. These names are the whole public surface."""

from fundsql.api import Results, check, compile, drop, open, run
from fundsql.build.inspection import Inspection
from fundsql.contract.errors import FundsqlError, InputError, Issue, UsageError, WarehouseError
from fundsql.contract.version import __version__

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
