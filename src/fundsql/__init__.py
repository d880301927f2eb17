"""An open, SQL-first engine for fund analytics. These names are the whole public surface."""

from fundsql.api import check, compile, open, run
from fundsql.errors import FundsqlError, InputError, Issue, UsageError, WarehouseError
from fundsql.inspection import Inspection
from fundsql.results import Results
from fundsql.version import __version__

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
    "open",
    "run",
]
