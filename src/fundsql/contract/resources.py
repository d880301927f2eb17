"""Finds the SQL, the macros and the demo: inside an installed package, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "sql").is_dir() else _PACKAGE.parents[1]

SQL_DIR = _ROOT / "sql"
MACROS_DIR = _ROOT / "macros"
DEMO_DIR = _ROOT / "fixtures" / "demo"
