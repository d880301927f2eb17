"""One SQL model, and what the tags in its header say. docs/developing.md describes the tags."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

from fundsql.contract.columns import SQL_TYPES, Column
from fundsql.contract.families import Need

USER_FAMILY = "user"
INPUT_PREFIX = "input_"
# A prefix that distinguishes a model from a current or former step of the same name. No file name can start with it.
APART = "_"

_MENTION = re.compile(r"""\b(ref|source|one_row_per_key|filed_rows)\(\s*['"](\w+)['"]\s*\)""")
_COLUMN = re.compile(rf"\b(\w++),?\s++-- ({'|'.join(SQL_TYPES)}): (.+)")
PARAMETER = re.compile(rf"([a-z][a-z0-9_]*) +({'|'.join(SQL_TYPES)})(?: *= *(.+))?")


class Parameter(NamedTuple):
    name: str
    type: str
    # An SQL value, if the argument may be left out.
    default: str | None

    @property
    def sql_type(self) -> str:
        return SQL_TYPES[self.type]


@dataclass(frozen=True)
class Model:
    name: str
    family: str
    text: str
    description: str = ""
    tags: Mapping[str, str] = field(default_factory=dict)
    # The models and input tables that it reads or follows in one run. Planning fills this from its rendering.
    parents: tuple[str, ...] = ()
    # The names in its ref() calls that mean another model than ours of that name.
    links: Mapping[str, str] = field(default_factory=dict)
    # What a template is rendered with, for a model that was made from one.
    arguments: Mapping[str, Any] = field(default_factory=dict)
    # The user's own columns that it ends with, if its tag `further` names an input table that has some.
    further: tuple[Column, ...] = ()
    # True for an empty placeholder for a model that the inputs do not call for.
    is_idle: bool = False
    # True for a result or function of ours that is kept private, because the user has an object of the same name.
    is_unpublished: bool = False

    @property
    def public_name(self) -> str:
        """As its file and its view are named."""
        return self.name.removeprefix(APART)

    @property
    def kind(self) -> str:
        return self.tags.get("kind", "result" if self.family == USER_FAMILY else "table")

    @property
    def is_result(self) -> bool:
        return self.kind.startswith("result")

    @property
    def is_function(self) -> bool:
        return self.kind == "function"

    @property
    def is_public(self) -> bool:
        return self.is_result or self.is_function

    @property
    def is_question(self) -> bool:
        """Whether it runs when it is asked, on what a run has stored."""
        return self.kind in ("query", "function")

    @property
    def is_check(self) -> bool:
        return self.kind.endswith("check")

    @property
    def checks_inputs(self) -> bool:
        return self.kind in ("first check", "input check")

    @property
    def is_view(self) -> bool:
        return self.kind.endswith("view")

    def listed(self, tag: str) -> list[str]:
        return _split(self.tags.get(tag, ""))

    @property
    def needs(self) -> list[Need]:
        return [Need(_split(line)) for line in self.tags.get("needs", "").split(";") if line]

    @property
    def parameters(self) -> list[Parameter]:
        return [
            Parameter(*found.groups()) for text in self.listed("parameters") if (found := PARAMETER.fullmatch(text))
        ]

    def is_called_for(self, facts: Collection[str]) -> bool:
        return all(need.is_met(facts) for need in self.needs)

    @cached_property
    def mentions(self) -> tuple[str, ...]:
        """The models and input tables that its text names, in any Jinja branch. A run reads only some of them."""
        named = [name if call == "ref" else INPUT_PREFIX + name for call, name in _MENTION.findall(self.text)]
        return tuple(dict.fromkeys([*self.listed("after"), *self.listed("reads"), *named]))

    @cached_property
    def columns(self) -> tuple[Column, ...]:
        """A result's or a function's columns, from the comments in its last select."""
        if not self.is_public:
            return ()
        return (*(Column(*found) for found in _COLUMN.findall(self.text)), *self.further)

    @cached_property
    def declared_columns(self) -> tuple[Column, ...]:
        """A result's columns, or those that a step lists in its header."""
        listed = (item.partition(" ") for item in self.listed("columns"))
        return self.columns or (*(Column(name, type_, "") for name, _, type_ in listed), *self.further)

    def fills(self, column: Column) -> bool:
        """Whether it gives this column of the input table that it feeds. If it declares none, it gives them all."""
        return not self.declared_columns or any(own.name == column.name for own in self.declared_columns)

    @property
    def blank_select(self) -> str:
        """Its declared columns, with no rows."""
        last = self.declared_columns[-1]
        lines = [
            f"    cast(null as {column.sql_type}) as {column.sql_name}{'' if column is last else ','}"
            + (f"  -- {column.type}: {column.meaning}" if column.meaning and not column.label else "")
            for column in self.declared_columns
        ]
        return "\n".join(["select", *lines, "where false"])

    def ending_with(self, own: Iterable[tuple[str, str]]) -> Model:
        """With the names and types of the user's own columns."""
        return replace(
            self, further=tuple(Column(name, type_, "A column of your own", label=name) for name, type_ in own)
        )

    def idle(self) -> Model:
        """The same columns with no rows. A step stays a table or a view, as compiled SQL must know which to drop."""
        tags = {tag: value for tag, value in self.tags.items() if tag not in ("after", "python", "reads", "then")}
        if self.is_result:
            tags["kind"] = "result view"
        text = f"-- The inputs do not call for {self.name}, so it has no rows.\n\n{self.blank_select}"
        return replace(self, text=text, tags=tags, is_idle=True)

    def as_private(self) -> Model:
        """A result becomes a step. A function can still be asked by fundsql itself."""
        if self.is_function:
            return replace(self, is_unpublished=True)
        columns = ", ".join(f"{column.name} {column.type}" for column in self.declared_columns)
        return replace(self, tags={**self.tags, "kind": "view", "columns": columns}, is_unpublished=True)


Models = Mapping[str, Model]


def _split(listed: str) -> list[str]:
    return [item.strip() for item in listed.split(",") if item.strip()]
