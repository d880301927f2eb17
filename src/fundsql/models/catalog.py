"""Loads the SQL models, and orders them by their references."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from pathlib import Path

from fundsql.contract.columns import SQL_TYPES, Column
from fundsql.contract.errors import InputError, UsageError, unknown
from fundsql.models.resources import SQL_DIR

KINDS = ("table", "view", "result", "result view", "check", "python", "query")
USER_FAMILY = "user"
INPUT_PREFIX = "input_"

_TAG = re.compile(r"-- (grain|kind|needs|show|order|swaps): *(.*)")
_REFERENCE = re.compile(r"""\b(ref|source)\(\s*['"](\w+)['"]\s*\)""")
_COLUMN = re.compile(rf"(\w+),?\s+-- ({'|'.join(SQL_TYPES)}): (.+)")
_NAME = re.compile(r"[a-z][a-z0-9_]{0,39}")


@dataclass(frozen=True)
class Model:
    name: str
    family: str
    text: str
    description: str = ""
    tags: Mapping[str, str] = field(default_factory=dict)
    # References that are only known once the build is planned.
    late_parents: tuple[str, ...] = ()

    @property
    def kind(self) -> str:
        return self.tags.get("kind", "result" if self.family == USER_FAMILY else "table")

    @property
    def is_result(self) -> bool:
        return self.kind.startswith("result")

    @property
    def is_view(self) -> bool:
        return self.kind.endswith("view")

    def listed(self, tag: str) -> list[str]:
        return [item.strip() for item in self.tags.get(tag, "").split(",") if item.strip()]

    @cached_property
    def parents(self) -> tuple[str, ...]:
        named = [name for call, name in _REFERENCE.findall(self.text) if call == "ref"]
        return tuple(dict.fromkeys([*named, *self.late_parents]))

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The input tables that it names outright."""
        named = [name for call, name in _REFERENCE.findall(self.text) if call == "source"]
        return tuple(dict.fromkeys(named + re.findall(r"one_row_per_key\('(\w+)'\)", self.text)))

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """A result's columns, from the comments in its last select."""
        return tuple(Column(*found) for found in _COLUMN.findall(self.text)) if self.is_result else ()

    def blank(self) -> Model:
        """The same result with no rows, for a family that has no input."""
        lines = [
            f"    cast(null as {column.sql_type}) as {column.name}{',' * (column is not self.columns[-1])}"
            f"  -- {column.type}: {column.meaning}"
            for column in self.columns
        ]
        text = "\n".join(["select", *lines, "where false"])
        return replace(self, text=text, tags={**self.tags, "kind": "result view"})


Models = Mapping[str, Model]


def _read(path: Path, family: str) -> Model:
    text = path.read_text(encoding="utf-8-sig")
    tags, description = {}, []
    for line in text.splitlines():
        if not line.startswith("--"):
            break
        if tag := _TAG.fullmatch(line):
            tags[tag[1]] = tag[2].strip()
        else:
            description.append(line.removeprefix("--").strip())
    return Model(path.stem, family, text, " ".join(description), tags)


@cache
def builtin_models() -> Models:
    return {path.stem: _read(path, path.parent.name) for path in sorted(SQL_DIR.glob("*/*.sql"))}


def load_models(user_dir: Path | None = None) -> Models:
    models = dict(builtin_models())
    if user_dir is None:
        return models
    paths = sorted(user_dir.rglob("*.sql"))
    if not paths:
        raise UsageError(f"--models {user_dir} has no .sql files. Give a folder of them.")
    for path in paths:
        if not _NAME.fullmatch(path.stem) or path.stem.startswith(INPUT_PREFIX) or path.stem in models:
            raise InputError(f"{path}: this name is taken or unusable. Rename it, in lower case, digits and _.")
        try:
            model = _read(path, USER_FAMILY)
        except UnicodeDecodeError:
            raise InputError(f"{path} is not UTF-8. Save it as UTF-8.") from None
        if model.kind not in KINDS[:5]:
            raise InputError(f"{path}: {unknown('kind', model.kind, KINDS[:5])}")
        models[path.stem] = model
    return models


def in_build_order(models: Models, targets: Iterable[str]) -> list[Model]:
    """The targets and everything that they come from, parents first."""
    ordered: dict[str, Model] = {}

    def visit(name: str, chain: tuple[str, ...]) -> None:
        if name in chain:
            raise InputError(f"Models refer to each other in a cycle: {' -> '.join([*chain, name])}. Remove a ref().")
        if name not in models:
            raise InputError(f"{chain[-1]}.sql: {unknown('model', name, models)}")
        if name not in ordered:
            for parent in models[name].parents:
                visit(parent, (*chain, name))
            ordered[name] = models[name]

    for target in targets:
        visit(target, ())
    return list(ordered.values())
