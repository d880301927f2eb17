"""What the inputs hold, and the variables that the models are rendered with."""

from __future__ import annotations

import datetime as dt
import math
from dataclasses import dataclass, field, replace
from typing import Any

from fundsql.attributes import ATTRIBUTES
from fundsql.columns import Column, Table, fold
from fundsql.contract import TABLES
from fundsql.errors import InputError, UsageError, unknown
from fundsql.settings import Settings, constant_rate

MAX_DEPTH = 64
MAX_FURTHER_COLUMNS = 100
MAX_INDEX_SLOTS = 64
OVERALL_WINDOWS = (36, 60, 120)

_COMPUTED_BREAKDOWNS = ("style_box", "maturity_range", "coupon_range")
_STANDARD_BREAKDOWNS = (
    *_COMPUTED_BREAKDOWNS,
    *("cap_band", "sector", "stock_type", "region", "country", "bond_sector", "muni_state", "muni_sector"),
)
# A statistic can have a value when its own column is given, or the one that it is derived from.
_DERIVED = {
    "size_score": "market_cap",
    "value_growth_score": "market_cap",
    "emerging_market": "country",
    "maturity": "maturity_date",
}


@dataclass
class Inventory:
    # The columns given, for each table that has rows.
    given: dict[str, list[str]] = field(default_factory=dict)
    # Users' own columns of holdings and securities. Their headers are only ever labels, never SQL names.
    further: list[Column] = field(default_factory=list)
    listed_indexes: int = 8

    def further_column(self, header: str) -> Column:
        label = "_".join(header.split())
        label = f"{label.lower()}_given" if label.lower() in _COMPUTED_BREAKDOWNS else label
        for column in self.further:
            if (fold(column.label or "") or column.label) == (fold(label) or label):
                return column
        if len(self.further) >= MAX_FURTHER_COLUMNS:
            raise InputError(f"Holdings and securities have over {MAX_FURTHER_COLUMNS} further columns. Remove some.")
        self.further.append(Column(f"further_{len(self.further) + 1}", "text", header, label=label.lower()))
        return self.further[-1]

    def add(self, table: str, columns: list[str]) -> None:
        self.given[table] = list(dict.fromkeys([*self.given.get(table, TABLES[table].required), *columns]))

    def table(self, name: str) -> Table:
        table = TABLES[name]
        return replace(table, columns=(*table.columns, *self.further)) if table.takes_further_columns else table

    def has(self, table: str, column: str) -> bool:
        return column in self.given.get(table, ())

    def has_attribute(self, name: str) -> bool:
        return self.has("holdings", name) or self.has("securities", name)

    @property
    def has_series(self) -> bool:
        return "returns" in self.given or "prices" in self.given

    def attribute(self, name: str, setting: str, *computed: str) -> Column:
        columns = [*ATTRIBUTES, *self.further, *(Column(other, "text", "") for other in computed)]
        for column in columns:
            if fold(column.label or column.name) == fold(name):
                return column
        raise UsageError(f"{setting}: {unknown('attribute', name, [c.label or c.name for c in columns])}")


def month_number(month: str | None) -> int | None:
    return None if month is None else int(month[:4]) * 12 + int(month[5:7]) - 1


def variables(settings: Settings, inventory: Inventory, dialect: str) -> dict[str, Any]:
    """Everything that `var()` offers: the settings, and facts about the inputs."""
    attributes = [*ATTRIBUTES, *inventory.further]
    known = {column.name for column in attributes if inventory.has_attribute(column.name)}
    rate = constant_rate(settings["risk_free"])
    grouped_by = [
        inventory.attribute(
            "security_id" if fold(name) == "security" else name, "attribution.group_by", "style_box", "security_id"
        )
        for name in settings["attribution.group_by"]
    ]
    asked = [
        inventory.attribute(name, "holdings.breakdowns")
        for name in settings["holdings.breakdowns"]
        if name not in _STANDARD_BREAKDOWNS
    ]
    return {
        **settings,
        **{key: month_number(settings[key]) for key in ("as_of", "since")},
        **{
            key: settings[key] and dt.date.fromisoformat(settings[key])
            for key in ("attribution.start", "attribution.end")
        },
        "dialect": dialect,
        "max_depth": MAX_DEPTH,
        "risk_free_rate": rate,
        "risk_free_id": settings["risk_free"] if rate is None else None,
        "rated_windows": sorted({*settings["rating.windows"], *OVERALL_WINDOWS}),
        "drawdown_stride": 1 if settings["since"] else math.gcd(12, *settings["mpt.windows"]),
        "index_slots": max(1, min(inventory.listed_indexes + len(settings["index"]), MAX_INDEX_SLOTS)),
        "contract": {name: inventory.table(name) for name in TABLES},
        "given": inventory.given,
        "has_series": inventory.has_series,
        "tables": [inventory.table(name) for name in TABLES if name in inventory.given],
        # With no series at all, the empty returns table still gives the models their columns.
        "series_tables": [t for t in TABLES.values() if t.value and t.name in inventory.given] or [TABLES["returns"]],
        "attributes": attributes,
        "line_attributes": [column for column in attributes if inventory.has("holdings", column.name)],
        "known_attributes": known | {name for name, origin in _DERIVED.items() if origin in known},
        "further_breakdowns": list({column.name: column for column in [*inventory.further, *asked]}.values()),
        "group_columns": [column.name for column in grouped_by],
    }
