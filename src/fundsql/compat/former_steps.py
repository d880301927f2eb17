"""Steps under the names that an earlier release gave them, as former_steps.toml lists them."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

RETIRED_MACROS = Path(__file__).with_name("retired_macros.sql")


@dataclass(frozen=True)
class FormerStep:
    name: str
    # Today's step, or None if it was merged into others.
    now: str | None
    # Each renamed column's former name, with today's.
    columns: Mapping[str, str]

    @property
    def from_today(self) -> str:
        """A model that gives it from today's steps, for a user's ref()."""
        if self.now:
            return _with_copies(f"{{{{ ref('{self.now}') }}}}", self.columns)
        select = (Path(__file__).with_name("merged_steps") / f"{self.name}.sql").read_text(encoding="utf-8")
        return _with_copies(f"(\n{select})", self.columns)

    def as_today(self, relation: str) -> str:
        """A select that gives today's step from the table that an earlier release stored."""
        return _with_copies(relation, {now: former for former, now in self.columns.items()})


def _with_copies(relation: str, copies: Mapping[str, str]) -> str:
    added = "".join(f", step.{column} as {name}" for name, column in copies.items())
    return f"select step.*{added} from {relation} as step"


@cache
def _listed() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8"))


def former_steps() -> dict[str, FormerStep]:
    columns = _listed()["columns"]
    return {
        name: FormerStep(name, step.get("now"), {column: columns[column] for column in step.get("had", ())})
        for name, step in _listed()["steps"].items()
    }


def formerly_stored() -> dict[str, str]:
    """Each with `view` or `table`, in an order in which they can be dropped."""
    return {name: kind for kind, names in _listed()["stored"].items() for name in names}
