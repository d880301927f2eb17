"""What a proposal may go by, besides the cells and the user's keys."""

from __future__ import annotations

from dataclasses import dataclass, field

from fundsql.contract.errors import Issue
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import note


@dataclass
class Context:
    name: str
    # The id of a series that nothing else names: its file's name, or its sheet's.
    stem: str
    # The input settings, which hold where neither the user's keys nor a publisher speak.
    defaults: Recipe
    # The tables that its sheet, its name and its folder suggest, in that order.
    hints: list[str] = field(default_factory=list)
    # As in TABLE=FILE.
    given_as: str | None = None
    # Whether the user named it, or it was only found in a folder or among sheets.
    is_named: bool = True
    file_stem: str = ""
    is_among_sheets: bool = False
    # The user's keys, as they gave them.
    own: Recipe = field(default_factory=Recipe)
    notes: list[Issue] = field(default_factory=list)

    def say(self, severity: str, code: str, message: str, table: str | None = None) -> None:
        self.notes.append(note(severity, code, f"{self.name}: {message}", table))
