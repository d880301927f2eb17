"""Refuses a list of trades, which has an account, a date, a security and an amount, and so could pass for a mix."""

from __future__ import annotations

from collections.abc import Iterable

from fundsql.inputs.accounting.reading import UnknownTableError
from fundsql.inputs.opening.grid import filled
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.extent import names_a_date
from fundsql.parsing import words
from fundsql.parsing.cells import text_of

_WIDEST = 60


def refuse_trades(bodies: Iterable[Body], context: Context) -> None:
    meant = context.own.table or context.given_as or next(iter(context.hints), None)
    for body in bodies if meant in (None, "mixes", "holdings", "portfolios", "funds", "indexes") else ():
        if body.width <= _WIDEST and _is_shaped_as_trades(body) and (reason := _why_trades(body, context)):
            raise UnknownTableError(
                f"{context.name} is a list of trades, since {reason}, and fundsql does not read trades. Give what was "
                "held on each date instead: as mixes, with a weight or an amount for every fund held, or as holdings."
            )


def _is_shaped_as_trades(body: Body) -> bool:
    """It has dates and sizes, but no weight or market value, which only a position has."""
    labels = body.labels
    meanings = {words.meaning(label, "trades")[0] for label in labels}
    has_dates = "date" in meanings or any(map(names_a_date, labels))
    is_position = any(words.mentions(label, "trades.position") for label in labels)
    return has_dates and {"size", "security"} <= meanings and not is_position


def _why_trades(body: Body, context: Context) -> str | None:
    for position in sorted(set(range(body.width)) - body.ignored()):
        cells = [f"{words.plain(text_of(cell))} " for cell in filled(body.column(position, 200))]
        trades = sum(cell.startswith(tuple(f"{verb} " for verb in words.phrases("trades.action"))) for cell in cells)
        # Dividends and fees may stand between the trades.
        if 5 * trades > len(cells) and not words.mentions(body.labels[position], "trades.opinion"):
            return f"its column {body.label(position)} says what was bought and sold"
    is_named = not context.own.table and not context.given_as and words.mentions(context.stem, "trades.name")
    return "its name says so" if is_named else None
