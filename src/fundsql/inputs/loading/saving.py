"""Writes the recipes that were used, with the settings beside them, as a fundsql.toml."""

from __future__ import annotations

import re
from itertools import count
from pathlib import Path

from fundsql.contract.config import Config
from fundsql.contract.errors import UsageError
from fundsql.contract.recipe_text import Said
from fundsql.contract.settings import SETTINGS
from fundsql.inputs.loading import Inputs
from fundsql.inputs.requesting.keys import matches
from fundsql.inputs.requesting.request import Request

_DATE_IN_NAME = re.compile(r"(?<!\d)(20\d\d[-_.]?[01]\d[-_.]?[0-3]\d|[0-3]\d[-_.][0-3]\d[-_.]20\d\d)(?!\d)")


def save_recipes(request: Request, inputs: Inputs, path: Path) -> None:
    if path.suffix != ".toml" or not path.parent.is_dir():
        raise UsageError(f"--save {path} must be a .toml file in a folder that exists.")
    settings = {key: request.settings[key] for key in SETTINGS if request.settings[key] != SETTINGS[key].default}
    files = _entries(request, inputs, path.parent)
    models = request.config.models and request.config.models.absolute()
    if models and models.is_relative_to(path.parent.absolute()):
        models = models.relative_to(path.parent.absolute())
    text = Config(settings, files, request.config.sources, models).text()
    if path.exists() and path.read_bytes() != text.encode():
        copies = (path.with_name(f"{path.name}{f'.{number}' if number else ''}.bak") for number in count())
        path.rename(next(copy for copy in copies if not copy.exists()))
    path.write_text(text, encoding="utf-8", newline="")


def _entries(request: Request, inputs: Inputs, folder: Path) -> dict[str, list[Said]]:
    """Keeps the user's own patterns for future files. The full recipes come after them, so they take precedence."""
    read = inputs.recipes
    saved = _for_any_date({_pattern(name, folder): [recipe.as_keys() for recipe in own] for name, own in read.items()})
    own = {pattern: entries for pattern, entries in request.config.files.items() if pattern not in saved}
    return {p: entries for p, entries in own.items() if "*" in p or not any(matches(p, name) for name in read)} | saved


def _for_any_date(saved: dict[str, list[Said]]) -> dict[str, list[Said]]:
    """Replaces a date in a file name with wildcards, to match the next download.

    Files whose recipes differ keep their exact names.
    """
    wild = {name: name for name in saved}
    for name, entries in saved.items():
        # A series may take its id from its file name, and a shared entry would give every file the same id.
        if not re.search(r"[][?*]", name) and not any({"id", "date", "skip"} & keys.keys() for keys in entries):
            wild[name] = _DATE_IN_NAME.sub(lambda day: re.sub(r"\d", "?", day[0]), name)
    last = {wild[name]: entries for name, entries in saved.items()}
    differing = {wild[name] for name, entries in saved.items() if entries != last[wild[name]]}
    return {name if wild[name] in differing else wild[name]: entries for name, entries in saved.items()}


def _pattern(name: str, folder: Path) -> str:
    """A path relative to the saved file's folder, so that the two can move together."""
    path, folder = Path(name).expanduser().absolute(), folder.absolute()
    return path.relative_to(folder).as_posix() if path.is_relative_to(folder) and ".." not in path.parts else name
