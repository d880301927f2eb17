"""Writes the recipes that were used, with the settings beside them, as a fundsql.toml."""

from __future__ import annotations

from itertools import count
from pathlib import Path

from fundsql.contract.config import Config
from fundsql.contract.errors import UsageError
from fundsql.contract.settings import SETTINGS
from fundsql.inputs.loading import Inputs
from fundsql.inputs.requesting.keys import matches
from fundsql.inputs.requesting.request import Request


def save_recipes(request: Request, inputs: Inputs, path: Path) -> None:
    if path.suffix != ".toml" or not path.parent.is_dir():
        raise UsageError(f"--save {path} must be a .toml file in a folder that exists.")
    settings = {key: value for key, value in request.settings.items() if value != SETTINGS[key].default}
    saved = {
        _pattern(name, path.parent): [recipe.as_keys() for recipe in recipes]
        for name, recipes in inputs.recipes.items()
    }
    # The user's own entries stay, for the files to come. The whole recipes follow them, and so win.
    kept = {
        pattern: entries
        for pattern, entries in request.config.files.items()
        if pattern not in saved and ("*" in pattern or not any(matches(pattern, name) for name in inputs.recipes))
    }
    text = Config(settings, kept | saved, request.config.sources).text()
    if path.exists() and path.read_bytes() != text.encode():
        copies = (path.with_name(f"{path.name}{f'.{number}' if number else ''}.bak") for number in count())
        path.rename(next(copy for copy in copies if not copy.exists()))
    path.write_text(text, encoding="utf-8", newline="")


def _pattern(name: str, folder: Path) -> str:
    """From the saved file's folder, so that the two can move together."""
    path, folder = Path(name).expanduser().absolute(), folder.absolute()
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) and ".." not in path.parts else name
