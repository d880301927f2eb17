"""Orders models by what they read."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from fundsql.contract.errors import InputError
from fundsql.models.model import APART, Models


def parents_first(targets: Iterable[str], parents_of: Callable[[str], Iterable[str]]) -> list[str]:
    """The targets and everything that they come from, each after its parents."""
    ordered: dict[str, None] = {}

    def visit(name: str, chain: tuple[str, ...]) -> None:
        if name in chain:
            cycle = " -> ".join(link.removeprefix(APART) for link in (*chain, name))
            raise InputError(f"Models refer to each other in a cycle: {cycle}. Remove a ref().")
        if name not in ordered:
            for parent in parents_of(name):
                visit(parent, (*chain, name))
            ordered[name] = None

    for target in targets:
        visit(target, ())
    return list(ordered)


def mentioned_from(models: Models, targets: Iterable[str]) -> list[str]:
    """The targets and every model that any run could build them from, each after its parents."""
    return parents_first(targets, lambda name: [parent for parent in models[name].mentions if parent in models])


def through_views(models: Models, names: Iterable[str]) -> list[str]:
    """The names, and everything that the planned views among them read."""
    return parents_first(names, lambda name: models[name].parents if name in models and models[name].is_view else ())
