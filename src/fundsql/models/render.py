"""Renders a model's Jinja to DuckDB SQL."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any

import jinja2

from fundsql.compat.former_steps import RETIRED_MACROS
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.resources import MACROS_DIR
from fundsql.models.catalog import INPUT_PREFIX, Model
from fundsql.models.quoting import literal


def _compiled_cache() -> jinja2.BytecodeCache | None:
    """Compiling the templates takes longer than a small run. Jinja keeps them, by checksum, in a private folder."""
    try:
        return jinja2.FileSystemBytecodeCache(pattern="fundsql-%s.cache")
    except (OSError, RuntimeError):
        return None


class Renderer:
    def __init__(self, variables: Mapping[str, Any], relation: Callable[[str], str]) -> None:
        self._variables = variables
        self._relation = relation
        self._texts: dict[str, str] = {}
        self._environment = jinja2.Environment(
            loader=jinja2.DictLoader(self._texts),
            undefined=jinja2.StrictUndefined,
            trim_blocks=True,
            lstrip_blocks=True,
            bytecode_cache=_compiled_cache(),
        )
        shared: dict[str, Any] = self._environment.globals
        shared.update(var=self._var, literal=literal, source=lambda table: self._relation(INPUT_PREFIX + table))
        paths = [*sorted(MACROS_DIR.glob("*.sql")), RETIRED_MACROS]
        for path in paths:
            self._texts[f"macros/{path.name}"] = path.read_text(encoding="utf-8")
        # Macros call each other across files, so each sees the others through names bound before any is loaded.
        macros: dict[str, Any] = {}
        for text in self._texts.values():
            for name in re.findall(r"{% macro (\w+)", text):
                shared[name] = lambda *given, _name=name, **named: macros[_name](*given, **named)
        for template in list(self._texts):
            macros.update(vars(self._environment.get_template(template).module))

    def _var(self, key: str, *default: Any) -> Any:
        if key not in self._variables and not default:
            raise jinja2.UndefinedError(unknown("var", key, self._variables))
        return self._variables.get(key, *default)

    def render(self, model: Model, relation: Callable[[str], str] | None = None) -> str:
        def ref(name: str) -> str:
            parent = model.links.get(name, name)
            if parent not in model.parents:
                raise jinja2.UndefinedError(f"ref() needs its model's name spelled out, as in ref('{name}')")
            return (relation or self._relation)(parent)

        self._texts[model.name] = model.text
        try:
            # A blank result has no Jinja, and would only push its model out of the cache.
            sql = self._environment.get_template(model.name).render(ref=ref) if "{" in model.text else model.text
        except (jinja2.TemplateError, TypeError, KeyError) as problem:
            line = f", line {problem.lineno}" if isinstance(problem, jinja2.TemplateSyntaxError) else ""
            raise InputError(f"{model.public_name}.sql{line}: {problem}") from problem
        return sql.strip().removesuffix(";")
