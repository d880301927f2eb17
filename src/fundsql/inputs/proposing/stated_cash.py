"""A broker's statement may give the account's cash above the table, and not as a line of it."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from math import isclose

from fundsql.contract.holding_words import meanings_in_label
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.opening.grid import filled
from fundsql.inputs.proposing.body import Body, is_word
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.listing import is_named_as_cash, label_of
from fundsql.parsing.cells import text_of
from fundsql.parsing.numbers import figures, has_percent_sign


@dataclass(frozen=True)
class StatedFigure:
    row: int
    label: str
    figure: float


def figures_above(body: Body) -> list[StatedFigure]:
    """Each has its label to its left, or over it."""
    rows = [(number, cells[:60]) for number, cells in body.above]
    beside = [(number, *pair) for number, cells in rows for pair in pairwise(filled(cells))]
    under = [
        (number, *pair)
        for (_, labels), (number, cells) in pairwise(rows)
        if all(map(is_word, filled(labels))) and not is_word(filled(cells)[0])
        for pair in zip(labels, cells, strict=False)
    ]
    labeled = [(n, label, cell) for n, label, cell in beside + under if is_word(label) and not has_percent_sign(cell)]
    read = zip(labeled, figures([cell for *_, cell in labeled], body.recipe.decimal), strict=True)
    return [
        StatedFigure(n, text_of(label).rstrip(": "), figure) for (n, label, _), figure in read if figure is not None
    ]


def offer_cash(lines: Body, found: dict[str, int], recipe: Recipe, context: Context) -> None:
    """Reads the cash if it and the holdings add up to a total that the file also states. Otherwise warns."""
    stated = figures_above(lines) if "market_value" in found and not recipe.cash else []
    balances = [own for own in stated if own.figure and "cash" in meanings_in_label(own.label)]
    if not balances or _has_cash_line(lines, found, balances):
        return
    listed = sum(filter(None, lines.figures(found["market_value"])))
    for cash in balances:
        if any(isclose(listed + cash.figure, total.figure, abs_tol=min(1, abs(cash.figure) / 2)) for total in stated):
            recipe.offer(cash=cash.label)
            return
    remedy = advise({"cash": balances[0].label}, when="If it is in addition to the listed holdings")
    message = f"row {balances[0].row} states {balances[0].label} of {balances[0].figure:,.2f}, which is not counted."
    context.say("warning", "rows_skipped", f"{message} {remedy}", "holdings")


def _has_cash_line(lines: Body, found: dict[str, int], balances: list[StatedFigure]) -> bool:
    values = lines.figures(found["market_value"])
    amounts = {cash.figure for cash in balances}
    return any(
        value in amounts and is_named_as_cash(label_of(cells))
        for (_, cells), value in zip(lines.rows, values, strict=True)
    )
