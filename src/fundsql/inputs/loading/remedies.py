"""Tries each remedy before it is printed. The remedy is parsed from the message itself, so the test covers
exactly what the user will type."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from fundsql.contract.errors import Issue, UsageError
from fundsql.contract.recipe_text import LINE, Said, joined_keys, line, typed_keys
from fundsql.contract.recipes import parse_keys
from fundsql.inputs.accounting.reading import advise, give_as
from fundsql.inputs.applying.application import SO_MANY

_RECIPE = re.compile(
    rf"(?:(?<=\. )((?:If|To|With) [^.:]*), add|Add) to its recipe \(--read or fundsql\.toml\): ({LINE})\."
)
_TABLES = re.compile(r"Give it as (?:'?\w+=.*?, or as )*'?\w+=.*?\.(?= TABLE=|$)")
_FLAGS = re.compile(r"Add (?:--set input\.(\w+)=(\w+) or (\w+)|--(?:portfolio ID|date [\d-]{10}))[^.]*\.")
# A warning's remedy is tested only if it moves the table. The others only say what the figures mean, and cannot fail.
_MOVES = re.compile(r": (header|first_row|last_row|table) = |Give it as")
_MOST_STEPS, _MOST_ATTEMPTS, _MOST_SHOWN = 3, 40, 8
# Up to this many bad cells are blamed on the file, and the next run reports them. More mean that the remedy is wrong.
_FEW_CELLS = 10


@dataclass
class Remedies:
    name: str
    # Gives the errors of reading the sample with further keys.
    attempt: Callable[[Said], list[Issue]]
    _outcomes: dict[str, list[Issue]] = field(default_factory=dict)

    def tested(self, issues: list[Issue]) -> list[Issue]:
        """The issues with only the remedies that work, each followed by any second step that it needs."""
        known = {issue.message for issue in issues if issue.severity == "error"}
        return [
            replace(issue, message=self._rewritten(issue.message, known))
            if issue.severity == "error" or _MOVES.search(issue.message)
            else issue
            for issue in issues
        ]

    def _rewritten(self, message: str, known: set[str]) -> str:
        found, offered = _offered(message)
        if not found or len(self._outcomes) >= _MOST_ATTEMPTS:
            return message
        ways = [(keys, more) for keys in offered for more in self._further(keys, message, known, 1)[:2]]
        return " ".join(
            filter(None, [message[: found.start()].rstrip(), self._say(found, ways), message[found.end() :].strip()])
        )

    def _say(self, found: re.Match[str], ways: list[tuple[Said, Said]]) -> str:
        if found.re is _RECIPE:
            lines = [joined_keys(keys, more) for keys, more in ways[:_MOST_SHOWN]]
            return advise(*lines, when=found[1] or "") if lines else ""
        if not ways:
            return found[0] if found.re is _FLAGS else ""
        first = (
            give_as(self.name, dict.fromkeys(keys["table"] for keys, _ in ways)) if found.re is _TABLES else found[0]
        )
        second = [more for keys, more in ways if keys == ways[0][0] and more]
        when = "With the first of those" if ways[0][0] != ways[-1][0] else "With that"
        return f"{first} {advise(*second[:_MOST_SHOWN], when=when)}" if second else first

    def _further(self, keys: Said, message: str, known: set[str], step: int) -> list[Said]:
        """Each set of additional keys that makes `keys` read the table. The set is empty if none are needed."""
        if (text := line(**keys)) not in self._outcomes:
            self._outcomes[text] = self.attempt(keys)
        errors = self._outcomes[text]
        new = [error for error in errors if error.message not in known]
        if any(error.message == message for error in errors):
            return []
        if len(new) <= _FEW_CELLS and all(error.code == "bad_value" and SO_MANY not in error.message for error in new):
            return [{}]
        return [
            joined_keys(more, last)
            for more in (_offered(new[0].message)[1][:4] if step < _MOST_STEPS else ())
            if _may_follow(more, keys)
            for last in self._further(joined_keys(keys, more), new[0].message, known, step + 1)
        ]


def _may_follow(later: Said, earlier: Said) -> bool:
    # Any column can be named as the id or the size of a list, so needing that is no sign that it is one.
    if earlier.get("table") in ("holdings", "securities", "funds") and "columns" in later:
        return False
    # Moving to other rows is no remedy if they can be read only as a list of securities or funds.
    if "header" in earlier and later.get("table") in ("securities", "funds"):
        return False
    return all(isinstance(later[key], dict | list) for key in later.keys() & earlier.keys())


def _offered(message: str) -> tuple[re.Match[str] | None, list[Said]]:
    """The sentence that gives a message's remedies, and the keys of each."""
    if found := _TABLES.search(message):
        return found, [{"table": table} for table in re.findall(r"(?:it|or) as '?(\w+)=", found[0])]
    if found := _FLAGS.search(message):
        flags = dict(re.findall(r"--(portfolio|date) (ID|[\d-]{10})", found[0]))
        return found, [flags] if flags else [{found[1]: value} for value in found.group(2, 3)]
    found = _RECIPE.search(message)
    try:
        lines = re.findall(r'(?:^|; or )((?:"(?:[^"\\]|\\.)*"|[^";])+)', found[2]) if found else []
        return found, [parse_keys(typed_keys([text])) for text in lines]
    except UsageError:
        return found, []
