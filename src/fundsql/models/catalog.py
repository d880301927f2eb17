"""Loads the SQL models, and orders them by their references."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import takewhile
from pathlib import Path

from fundsql.compat.first_release import FIRST_VIEWS
from fundsql.compat.former_steps import former_steps
from fundsql.contract.columns import SQL_TYPES, Column
from fundsql.contract.errors import InputError, UsageError, unknown
from fundsql.contract.resources import SQL_DIR
from fundsql.contract.text import decode

USER_KINDS = ("table", "view", "result", "result view", "check")
USER_FAMILY = "user"
INPUT_PREFIX = "input_"
# Sets a model apart from a step, today's or a former one, of the same name. No file's name can start with it.
_APART = "_"

_TAG = re.compile(r"-- (grain|kind|needs|show|order|swaps): *(.*)")
# A list goes on after a comma, on an indented line.
_CONTINUED = re.compile(r",[ \t]*\n-- {2,}")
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
    # References in a branch that the planned build does not render.
    unused_parents: frozenset[str] = frozenset()
    # The names in its ref() calls that mean another model than ours of that name.
    links: Mapping[str, str] = field(default_factory=dict)

    @property
    def public_name(self) -> str:
        """As its file and its view are named."""
        return self.name.removeprefix(_APART)

    @property
    def kind(self) -> str:
        return self.tags.get("kind", "result" if self.family == USER_FAMILY else "table")

    @property
    def is_result(self) -> bool:
        return self.kind.startswith("result")

    @property
    def is_check(self) -> bool:
        return self.kind.endswith("check")

    @property
    def is_view(self) -> bool:
        return self.kind.endswith("view")

    def listed(self, tag: str) -> list[str]:
        return [item.strip() for item in self.tags.get(tag, "").split(",") if item.strip()]

    @cached_property
    def parents(self) -> tuple[str, ...]:
        named = [self.links.get(name, name) for call, name in _REFERENCE.findall(self.text) if call == "ref"]
        return tuple(name for name in dict.fromkeys([*named, *self.late_parents]) if name not in self.unused_parents)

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
    text, is_guessed = decode(path.read_bytes(), None, str(path))
    if is_guessed:
        raise InputError(f"{path} is not UTF-8. Save it as UTF-8.")
    text = re.sub(r"\r\n?", "\n", text)
    tags, description = {}, []
    header = "\n".join(takewhile(lambda line: line.startswith("--"), text.splitlines()))
    for line in _CONTINUED.sub(", ", header).splitlines():
        if tag := _TAG.fullmatch(line):
            tags[tag[1]] = tag[2].strip()
        else:
            description.append(line.removeprefix("--").strip())
    return Model(path.stem, family, text, " ".join(description), tags)


@cache
def builtin_models() -> Models:
    paths = sorted(SQL_DIR.rglob("*.sql"), key=lambda path: path.stem)
    return {path.stem: _read(path, path.relative_to(SQL_DIR).parts[0]) for path in paths}


def load_models(user_dir: Path | None = None) -> Models:
    """Ours and the user's. In theirs, ref() means their own model first, then a former step, then today's."""
    models = dict(builtin_models())
    if user_dir is None:
        return models
    own = _read_folder(user_dir)
    named = {parent for model in own.values() for parent in model.parents} - own.keys()
    former = {
        name: Model(name, "renamed", step.from_today, tags={"kind": "view"})
        for name, step in former_steps().items()
        if name in named
    }
    links = {name: _APART + name for name in (*former, *(own.keys() & models.keys()))}
    added = [*former.values(), *(replace(model, links=links) for model in own.values())]
    models = unpublished(models, own.keys() & later_views())
    return models | {(key := links.get(model.name, model.name)): replace(model, name=key) for model in added}


def later_views() -> set[str]:
    return {name for name, model in builtin_models().items() if model.is_result} - FIRST_VIEWS


def unpublished(models: Models, views: Iterable[str]) -> dict[str, Model]:
    """The models, with these results of ours turned into steps, so that their names are left to the user."""
    return {**models, **{name: replace(models[name], tags={**models[name].tags, "kind": "view"}) for name in views}}


def _read_folder(folder: Path) -> Models:
    paths = sorted(folder.rglob("*.sql"))
    if not paths:
        raise UsageError(f"--models {folder} has no .sql files. Give a folder of them.")
    models: dict[str, Model] = {}
    for path in paths:
        is_taken = path.stem in FIRST_VIEWS or path.stem in models or path.stem.startswith(INPUT_PREFIX)
        if is_taken or not _NAME.fullmatch(path.stem):
            raise InputError(f"{path}: this name is taken or unusable. Rename it, in lower case, digits and _.")
        model = _read(path, USER_FAMILY)
        if model.kind not in USER_KINDS:
            raise InputError(f"{path}: {unknown('kind', model.kind, USER_KINDS)}")
        models[path.stem] = model
    return models


def in_build_order(models: Models, targets: Iterable[str]) -> list[Model]:
    """The targets and everything that they come from, parents first."""
    ordered: dict[str, Model] = {}

    def visit(name: str, chain: tuple[str, ...]) -> None:
        if name in chain:
            cycle = " -> ".join(models[link].public_name for link in (*chain, name))
            raise InputError(f"Models refer to each other in a cycle: {cycle}. Remove a ref().")
        if name not in models:
            raise InputError(f"{models[chain[-1]].public_name}.sql: {unknown('model', name, models)}")
        if name not in ordered:
            for parent in models[name].parents:
                visit(parent, (*chain, name))
            ordered[name] = models[name]

    for target in targets:
        visit(target, ())
    return list(ordered.values())
