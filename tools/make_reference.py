"""Writes the reference pages, the maps and the released names, from what the program itself runs on."""

from __future__ import annotations

import json
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import family_maps
import released_names

from fundsql.cli import app
from fundsql.contract.attributes import ATTRIBUTES
from fundsql.contract.columns import Column
from fundsql.contract.families import ALL_FAMILIES, FAMILIES
from fundsql.contract.recipes import KEYS
from fundsql.contract.settings import SETTINGS
from fundsql.contract.tables import TABLES
from fundsql.models.catalog import builtin_models

DOCS = Path(__file__).resolve().parents[1] / "docs"
BANNER = "<!-- Written by `make reference`. Edit the declarations, not this page. -->"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "\n".join(f"| {' | '.join(row)} |" for row in (header, ["---"] * len(header), *rows))


def inputs() -> list[str]:
    def row(column: Column) -> list[str]:
        name = f"**{column.name}**" if column.required else column.name
        choices = f". One of {', '.join(f'`{choice}`' for choice in column.choices)}" if column.choices else ""
        synonyms = ", ".join(column.synonyms.split()[:6])
        return [name, column.type, column.meaning + choices, synonyms]

    parts = [
        "# Input tables",
        "Every table is optional, and bold columns are required. Funds, indexes, securities and risk-free series\n"
        "share one set of ids, which are text. A `fraction` is 0.05 for 5%. [Your own data](own-data.md) says how\n"
        "files are read. The last column lists the most common alternative headers.",
    ]
    for name, declared in TABLES.items():
        own = [column for column in declared.columns if name != "holdings" or column not in ATTRIBUTES]
        parts += [f"## {name}", declared.meaning, table(("Column", "Type", "Meaning", "Also"), map(row, own))]
    return parts


def views() -> list[str]:
    parts = [
        "# Result views and functions",
        "Bold columns are the grain: they identify a row. A `fraction` is 0.05 for 5%. A figure that cannot be\n"
        "computed is NULL, with a reason beside it. Where a run has no input for a view, the view is empty.\n"
        "`fundsql describe VIEW` prints the same, with the models that a view came from in your last run. A name with\n"
        "parameters is a [function](queries.md), which is called in `from`. Its last argument can be left out.",
    ]
    published = {
        family: [model for model in builtin_models().values() if model.is_public and model.family == family]
        for family in ("series", *FAMILIES, *ALL_FAMILIES)
    }
    links = {family: ", ".join(f"[{m.name}](#{m.name})" for m in models) for family, models in published.items()}
    parts.append(table(("Family", "Views and functions"), (row for row in links.items() if row[1])))
    for models in published.values():
        for model in models:
            grain = model.listed("grain")
            rows = ([f"**{c.name}**" if c.name in grain else c.name, c.type, c.meaning] for c in model.columns)
            call = [f"`{model.name}({model.tags['parameters']})`"] if model.is_function else []
            parts += [f"## {model.name}", *call, model.description, table(("Column", "Type", "Meaning"), rows)]
    return parts


def settings() -> list[str]:
    def default(value: Any) -> str:
        return "" if value in (None, []) else f"`{json.dumps(value)}`"

    return [
        "# Settings",
        "Give a setting as `--set KEY=VALUE` with lists comma-separated, as `settings={KEY: VALUE}` in Python, or in\n"
        "a `fundsql.toml` in an input folder. Settings without a dot are also flags, which override the file.",
        '```toml\nformat_version = 1\nrisk_free = "4%"\n\n[rating]\nwindows = [12, 36, 60, 120]\n```',
        table(
            ("Key", "Default", "Meaning"), ([f"`{s.key}`", default(s.default), s.meaning] for s in SETTINGS.values())
        ),
        "The file can also map inputs to [tables in the warehouse](warehouses.md#inputs-that-are-already-there).",
        "## Recipe keys",
        'These say [how to read a file](own-data.md#recipes). Give them under `[files."NAME"]`, as\n'
        "`--read KEY=VALUE`, or as `read={KEY: VALUE}` in Python.",
        table(("Key", "Meaning"), ([f"`{key}`", about["meaning"]] for key, about in KEYS.items())),
    ]


def commands() -> list[str]:
    parts = [
        "# Commands",
        "Results go to standard output, and progress and messages to standard error. The exit status is 0 for\n"
        "success, even with warnings; 1 for bad input or a failed build; and 2 for wrong usage. `--debug` shows the\n"
        "traceback of a failure, and `fundsql --version` the release.",
        "`show` prints fractions as percentages, and as many columns as fit the terminal. `query`, and every format\n"
        "but `table` and `markdown`, give the figures unformatted. In CSV, text that a spreadsheet would run as a\n"
        "formula starts with an added `'`.",
    ]
    group: Any = app
    for name, command in group.commands.items():
        arguments = [given for given in command.params if given.param_type_name == "argument"]
        shown = {given.metavar or given.name.upper(): given.help for given in arguments}
        usage = "".join(f" {argument}" for argument in shown)
        flags = [
            [f"`{' '.join(filter(None, [', '.join(flag.opts), flag.metavar]))}`", flag.help]
            for flag in command.params
            if flag.param_type_name == "option"
        ]
        rows = [[f"`{argument}`", meaning] for argument, meaning in shown.items() if meaning] + flags
        parts += [f"## fundsql {name}{usage}", command.help]
        parts += [table(("Argument", "Meaning"), rows)] if rows else []
    return parts


def pages() -> dict[Path, str]:
    writers = (inputs, views, settings, commands)
    return {DOCS / f"{write.__name__}.md": "\n\n".join([BANNER, *write()]) + "\n" for write in writers}


if __name__ == "__main__":
    for path, text in (pages() | family_maps.pages() | released_names.pages()).items():
        path.write_text(text, encoding="utf-8")
