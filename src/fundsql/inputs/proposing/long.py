"""Proposes the recipe of a table whose header has our names."""

from __future__ import annotations

from fundsql.contract.errors import InputError
from fundsql.contract.recipes import Recipe
from fundsql.inputs.opening.grid import present
from fundsql.inputs.proposing.body import Body, bare
from fundsql.inputs.proposing.extent import last_line
from fundsql.inputs.proposing.headers import Match, match_headers, offer_columns
from fundsql.parsing.cells import text_of


def propose_long(body: Body, match: Match, recipe: Recipe) -> Recipe:
    table, found = match.table, match.found
    if "id" in found and "id" not in recipe.columns:
        _choose_id(body, match, recipe)
    if "adjusted" in found and not recipe.columns and body.has_amounts(found["adjusted"]):
        # Our adjusted column is true or false. Under that header, R's packages give the adjusted close.
        found["price"] = found.pop("adjusted")
    if table.name == "prices" and bare(body.label(found["price"])).startswith("adj") and "adjusted" not in found:
        recipe.offer(basis="total")
    offer_columns(body, match, recipe)
    recipe.offer(layout="one_series" if recipe.id and "id" in table.names else "long")
    figures = [position for name, position in found.items() if name in table.required and table[name].type != "text"]
    recipe.offer(last_row=last_line(Body(body.grid, recipe), figures))
    return recipe


def _choose_id(body: Body, match: Match, recipe: Recipe) -> None:
    ids = present(body.column(match.found["id"]))
    if recipe.id or recipe.layout == "one_series":
        if len(set(ids)) > 1:
            raise InputError(
                f"{body.grid.name} has several series, so it cannot be read as a single series. "
                "Remove id and layout from its recipe."
            )
        recipe.offer(id=text_of(ids[0]) if ids else None, ignore=[body.name(match.found.pop("id"))])
    elif len(ids) < len(body.rows):
        # A vendor's own number is there when a ticker is not.
        others = [label if position in match.others else "" for position, label in enumerate(match.headers)]
        while (other := match_headers(match.table, others).found.get("id")) is not None:
            if len(present(body.column(other))) > len(ids):
                match.found["id"], ids = other, present(body.column(other))
            others[other] = ""
