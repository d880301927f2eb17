"""What the runner needs from an engine. SQL comes in written for DuckDB unless a method says `native`."""

from __future__ import annotations

import uuid
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import duckdb

from fundsql.contract.errors import WarehouseError
from fundsql.contract.settings import SETTINGS
from fundsql.engines import functions, statements
from fundsql.engines.interruptions import Outcome, deferring_interruptions
from fundsql.engines.manifest import Manifest
from fundsql.engines.memory import memory_cap
from fundsql.engines.working_folder import WorkingFolder
from fundsql.models.model import Model
from fundsql.models.plan import Plan
from fundsql.models.questions import with_steps
from fundsql.models.quoting import identifier, literal

if TYPE_CHECKING:
    import pandas as pd

DEFAULT_PATIENCE: int = SETTINGS["lock_timeout"].default


class SnapshotError(WarehouseError):
    """A source was replaced as the run began. Retrying may succeed."""


@dataclass(frozen=True)
class Limits:
    threads: int | None = None
    memory: str | None = None


@dataclass(frozen=True)
class Rows:
    columns: list[str]
    values: list[tuple[Any, ...]]

    def as_dicts(self) -> list[dict[str, Any]]:
        return [dict(zip(self.columns, row, strict=True)) for row in self.values]


def local_duckdb() -> duckdb.DuckDBPyConnection:
    """A database in memory that downloads nothing and sees no Python variables."""
    connection = duckdb.connect(config={"autoinstall_known_extensions": False, "python_enable_replacements": False})
    connection.execute("set enable_progress_bar = false; set timezone = 'UTC'")
    if cap := memory_cap():
        # Past this, work spills to disk. The rest is for Python, and for what DuckDB maps but does not count.
        connection.execute(f"set memory_limit = '{cap // 3}B'")
    return connection


class Engine(ABC):
    dialect: str
    schema: str
    # Names the warehouse in messages. It never holds a password.
    label: str
    is_in_memory = False
    # If False, every step is temporary, and publishing copies what is to be kept.
    builds_in_store = True
    # Whether the fast forms can run on it at all.
    can_gather_lists = False
    # What `drop` calls a function.
    function_kind = "function"
    outcome = Outcome.KEPT

    @cached_property
    def working_folder(self) -> WorkingFolder:
        """Where DuckDB spills, until the engine is closed."""
        return WorkingFolder()

    @cached_property
    def scratch(self) -> duckdb.DuckDBPyConnection:
        """Where files are read."""
        connection = local_duckdb()
        connection.execute(f"set temp_directory = {literal(str(self.working_folder.path / 'spill'))}")
        return connection

    @property
    def store_schema(self) -> str:
        return self.schema

    def new_prefix(self) -> str:
        """Each build's tables stand beside the last one's until the views are switched over."""
        return f"fundsql_{uuid.uuid4().hex[:8]}_"

    def relation(self, prefix: str, name: str, is_stored: bool) -> str:
        return f"{identifier(self.store_schema)}.{prefix}{name}" if is_stored else f"{prefix}work_{name}"

    def published(self, name: str) -> str:
        return f"{identifier(self.schema)}.{identifier(name)}"

    def fetch(self, sql: str) -> Rows:
        return self.fetch_native(statements.translate(sql, self.dialect))

    def fetch_steps(self, steps: Mapping[str, str], sql: str) -> Rows:
        """A query on named selects, each of which may read those before it. Nothing is stored."""
        return self.fetch(with_steps(steps, sql))

    def fetch_figures(self, sql: str) -> Any:
        """Rows that hold only numbers, as a NumPy matrix."""
        import numpy as np

        return np.array(self.fetch(sql).values, dtype=float)

    def frame_native(self, sql: str) -> pd.DataFrame:
        import pandas as pd

        rows = self.fetch_native(sql)
        return pd.DataFrame(rows.values, columns=rows.columns)

    def write_parquet(self, sql: str, path: Path) -> None:
        self.scratch.from_df(self.frame_native(sql)).write_parquet(str(path))

    def create(self, relation: str, select: str, *, as_view: bool, is_stored: bool) -> None:
        self.execute_native(statements.create(self.dialect, relation, select, as_view=as_view, temporary=not is_stored))

    def create_unchecked_view(self, relation: str, select: str, *, is_stored: bool) -> None:
        """An engine may leave the select unchecked until it is read. A stored view must be read before the commit."""
        self.create(relation, select, as_view=True, is_stored=is_stored)

    def publish(self, model: Model, relation: str) -> None:
        for statement in statements.publish(self.dialect, self.published(model.public_name), model, relation):
            self.execute_native(statement)

    def publish_all(self, plan: Plan, relation: Callable[[str], str], old: Manifest, new: Manifest) -> None:
        # run_info says which views are ours. Where there is no transaction it goes first, or last on a rebuild.
        for model in sorted(plan.results, key=lambda model: (model.name == "run_info") == bool(old.views)):
            self.publish(model, relation(model.name))
        for model in plan.functions:
            with functions.naming_failure(model):
                select = functions.body(plan, model, relation, self.dialect)
                for statement in functions.publish(self.dialect, identifier(self.schema), model, select):
                    self.execute_native(statement)
        self.retire(old, new)

    def retire(self, old: Manifest, new: Manifest) -> None:
        """After the views have been switched."""
        for name in old.signatures.keys() - new.signatures.keys():
            self.drop(self.function_kind, self.published(name))
        self._drop_views([name for name in old.views if name not in new.views])

    def remove(self, owned: Manifest) -> None:
        """Drops everything that fundsql owns.

        run_info, which lists it all, goes last, so that an interrupted drop can resume.
        """
        for name in owned.signatures:
            self.drop(self.function_kind, self.published(name))
        self._drop_views([name for name in owned.views if name != "run_info"])
        self.drop_stored(owned, but="run_info")
        self._drop_views([name for name in owned.views if name == "run_info"])
        self.drop_stored(owned)

    def drop(self, kind: str, relation: str) -> None:
        self.execute_native(statements.drop(self.dialect, kind, relation))

    def drop_stored(self, manifest: Manifest, but: str | None = None) -> None:
        present = self.objects(self.store_schema) if manifest.stored else {}
        for name, kind in reversed(manifest.stored.items()):
            if name != but and present.get(manifest.prefix + name) == kind:
                self.drop(kind, self.relation(manifest.prefix, name, is_stored=True))

    def _drop_views(self, names: list[str]) -> None:
        present = self.objects(self.schema) if names else {}
        for name in names:
            if present.get(name) == "view":
                self.drop("view", self.published(name))

    def tables(self, schema: str) -> dict[str, list[str]]:
        """Each lower-case name in a schema, with the quoted relations that have it. Case is ignored in both."""
        found: dict[str, list[str]] = {}
        for its_schema, name, _ in self._listing(schema):
            found.setdefault(name.lower(), []).append(f"{identifier(its_schema)}.{identifier(name)}")
        return found

    def objects(self, schema: str) -> dict[str, str]:
        """The lower-case names in a schema, each with `table` or `view`."""
        return {name.lower(): kind for _, name, kind in self._listing(schema)}

    def holds_still(self, source: str) -> bool:
        """Whether a source of this name gives the same rows at each reading. A run copies any other first."""
        return False

    def has_room_for_lists(self, relation: str) -> bool:
        """Whether the engine can gather a table's rows into lists, all in memory."""
        return False

    def confirm_snapshot(self) -> None:  # noqa: B027
        """After the sources have been read, raises SnapshotError unless they were all seen at one moment."""

    def release(self, relation: str) -> None:  # noqa: B027
        """Called when a temporary table will not be read again."""

    def close(self) -> None:
        if "scratch" in vars(self):
            self.scratch.close()
        if "working_folder" in vars(self):
            self.working_folder.close()

    def _commit(self, statement: str = "commit") -> None:
        with deferring_interruptions():
            self.outcome = Outcome.UNKNOWN
            self.execute_native(statement)
            self.outcome = Outcome.REPLACED

    @abstractmethod
    def execute_native(self, sql: str) -> None: ...

    @abstractmethod
    def fetch_native(self, sql: str) -> Rows: ...

    @abstractmethod
    def require_query(self, sql: str) -> None:
        """Has the engine itself refuse anything but one statement that only reads."""

    @abstractmethod
    def use_schema(self) -> None:
        """Lets a user's query name the result views without their schema."""

    @abstractmethod
    def _listing(self, schema: str) -> list[tuple[Any, ...]]:
        """The schema, name and kind of each table and view in a schema, whatever the case of its name."""

    @abstractmethod
    def function_names(self) -> set[str]:
        """The lower-case names of the functions in the schema of the results."""

    @abstractmethod
    def stage(self, prefix: str, name: str, scratch_select: str) -> str:
        """Makes rows from the scratch database available to this build. Returns their relation."""

    @abstractmethod
    def transaction(self, *, keep: bool = True, patience: int = DEFAULT_PATIENCE) -> AbstractContextManager[None]:
        """Changes nothing unless the block ends well and `keep` is set. It waits `patience` seconds for a lock."""

    @abstractmethod
    def make_room(self, old: Manifest) -> None:
        """Prepares the warehouse for a build."""
