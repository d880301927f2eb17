"""A view's description, from its model."""

from __future__ import annotations

from fundsql.models.catalog import Model, builtin_models, in_build_order
from fundsql.results.prose import paragraph


def describe(model: Model, lineage: list[str] | None = None) -> str:
    """`lineage` is the recorded one of a user's model, whose file may not be at hand."""
    if lineage is None:
        lineage = [step.name for step in in_build_order(builtin_models(), model.parents)]
    lines = [model.name, paragraph(model.description), ""]
    lines += [paragraph(f"Grain: {model.tags.get('grain', 'not declared')}"), "", "Columns:"]
    width = max((len(column.name) for column in model.columns), default=0)
    for column in model.columns:
        lines.append(paragraph(column.meaning, " " * (width + 14), f"  {column.name:{width}}  {column.type:9} "))
    if not model.columns:
        lines[-1] += " not described in its model"
    if lineage:
        lines += ["", paragraph(f"Reads: {', '.join(model.parents)}", "  ", "")]
        lines += ["", paragraph(f"Comes from, in build order: {', '.join(lineage)}", "  ", "")]
    return "\n".join(lines)
