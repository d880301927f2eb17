"""A view's description, from its model."""

from __future__ import annotations

from collections.abc import Sequence

from fundsql.compat.warehouses import lineage_before_format_3
from fundsql.engines.manifest import Manifest
from fundsql.models.catalog import builtin_models
from fundsql.models.graph import mentioned_from, parents_first
from fundsql.models.model import APART, USER_FAMILY, Model
from fundsql.results.prose import paragraph


def describe(model: Model, manifest: Manifest | None = None) -> str:
    """With the manifest of a run, the lineage is that run's."""
    heading = f"{model.name}({model.tags.get('parameters', '')})" if model.is_function else model.name
    lines = [heading, paragraph(model.description), ""]
    lines += [paragraph(f"Grain: {model.tags.get('grain', 'not declared')}"), "", "Columns:"]
    width = max((len(column.name) for column in model.columns), default=0)
    for column in model.columns:
        lines.append(paragraph(column.meaning, " " * (width + 14), f"  {column.name:{width}}  {column.type:9} "))
    if not model.columns:
        lines[-1] += " not described in its model"
    return "\n".join(
        [*lines, *(line for text in _lineage(model, manifest) for line in ("", paragraph(text, "  ", "")))]
    )


def _lineage(model: Model, manifest: Manifest | None) -> list[str]:
    about = (manifest.views | manifest.functions).get(model.name, {}) if manifest else {}
    if manifest and manifest.lineage:
        name = about.get("name", model.name)
        if name not in manifest.lineage:
            return ["It has no rows, because the inputs and settings of the last run did not require it."]
        parents = manifest.lineage[name]
        return _worded(parents, "Comes from, in build order", parents_first(parents, manifest.lineage.__getitem__))
    if model.family == USER_FAMILY:
        parents, upstream = lineage_before_format_3(about)
        return _worded(parents, "Comes from, in build order", upstream)
    models = builtin_models()
    parents = [name for name in model.mentions if name in models]
    return _worded(parents, "May come from, depending on the inputs", mentioned_from(models, parents))


def _worded(parents: Sequence[str], label: str, upstream: Sequence[str]) -> list[str]:
    reads, sources = (", ".join(name.removeprefix(APART) for name in names) for names in (parents, upstream))
    return [f"Reads: {reads}", f"{label}: {sources}"] if parents else []
