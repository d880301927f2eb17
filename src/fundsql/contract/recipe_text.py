"""Recipe keys as text: as they are typed after --read, suggested in a message, and written in fundsql.toml."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from fundsql.contract.errors import UsageError
from fundsql.contract.recipes import KEYS

# Matches keys as `line` writes them, where a period occurs only inside quotes.
LINE = r'(?:"(?:[^"\\]|\\.)*"|[^".])+'
# Recipe keys with their values, as given by a user or suggested in an error message.
Said = dict[str, Any]


def typed_keys(assignments: list[str]) -> dict[str, Any]:
    """From --read: a value as in fundsql.toml, or without its quotes and brackets. A dot leads into a table."""
    keys: dict[str, Any] = {}
    for assignment in (part for text in assignments for part in _assignments(text)):
        path, is_assigned, text = (part.strip() for part in assignment.partition("="))
        if not is_assigned:
            raise UsageError(f"--read {assignment} has no value. Write --read KEY=VALUE, as in --read header=7.")
        *tables, name = path.split(".", 2 if path.startswith("values.") else 1)
        is_list = (tables or [name])[0] in ("header", "skip_rows", "ignore", "missing", "sections", "fill", "sums")
        value: Any = [item.strip() for item in text.split(",")] if is_list else text
        if text.startswith(("[", "{", '"')) or (not tables and text in ("true", "false")):
            with suppress(tomllib.TOMLDecodeError):
                value = tomllib.loads(f"value = {text}")["value"]
        target = keys
        for table in tables:
            target = target.setdefault(table, {})
            if not isinstance(target, dict):
                raise UsageError(f"--read {table} is given both whole and in parts. Give it one way.")
        target[name] = value
    return keys


def _assignments(text: str) -> list[str]:
    """Splits keys joined with "and", so that an error message's suggestion can be pasted into --read unchanged."""
    unquoted = re.sub(r'"(?:[^"\\]|\\.)*"', lambda quoted: "_" * len(quoted[0]), text)
    joints = [found.start() for found in re.finditer(rf" and (?:{'|'.join(KEYS)}) = ", unquoted)]
    starts = [0, *(joint + len(" and ") for joint in joints)]
    return [text[start:end] for start, end in zip(starts, [*joints, None], strict=True)]


def joined_keys(earlier: Said, later: Said) -> Said:
    """Merges two sets of keys, including nested tables. The later value wins."""
    tables = (key for key, value in later.items() if isinstance(value, dict))
    return earlier | later | {key: joined_keys(earlier.get(key, {}), later[key]) for key in tables}


def toml(value: Any) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(toml_lines(value)) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def toml_lines(keys: Mapping[str, Any]) -> list[str]:
    return [f"{key if re.fullmatch('[A-Za-z0-9_-]+', key) else toml(key)} = {toml(v)}" for key, v in keys.items()]


def line(**keys: Any) -> str:
    """Formats keys for a suggestion in a message."""
    return " and ".join(toml_lines(keys))
