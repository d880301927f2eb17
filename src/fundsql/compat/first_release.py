"""The names that were ours from the start. A later one gives way to a user's own file, table or model."""

from __future__ import annotations

import tomllib
from pathlib import Path

_NAMES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))

FIRST_VIEWS: frozenset[str] = frozenset(_NAMES["views"])
FIRST_INPUTS: dict[str, list[str]] = _NAMES["inputs"]
