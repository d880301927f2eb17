"""Which of the columns beside the dates is the figure, if they describe one series."""

from __future__ import annotations

from fundsql.contract.errors import InputError
from fundsql.inputs.accounting.reading import advise
from fundsql.inputs.proposing import evidence
from fundsql.inputs.proposing.columns import MOST_ROWS, ROLES, Columns
from fundsql.inputs.proposing.context import Context, Guess, first_guess
from fundsql.inputs.proposing.headers import NEVER_MEANT, Match

# A lone series may come with a few other columns. With more, a header such as NAV is one ticker among many.
_MOST_BESIDE_ONE_SERIES = 3


def figure_column(columns: Columns, match: Match, figure: str, ids: int | None, context: Context) -> int | None:
    """The one column that is the series, or None if each is one."""
    named = [match.found[figure]] if figure in match.found and not (columns.are_bars and figure == "price") else []
    adjusted = columns.having("adjusted") if figure == "price" else []
    worded = [*adjusted, *named, *columns.having(*ROLES[match.table.name])]
    if columns.are_bars and figure != "total_return":
        return worded[0] if worded else _closing(columns, figure)
    if not worded:
        return _figure_by_values(columns, match, figure, ids, context)
    is_few = worded[0] in named and len(columns.free) - 1 <= _MOST_BESIDE_ONE_SERIES
    must_be_one = any([ids is not None, columns.is_two_rows, columns.body.recipe.layout, figure == "amount"])
    return worded[0] if must_be_one or is_few or _others_describe(columns, worded[0], figure) else None


def _others_describe(columns: Columns, position: int, figure: str) -> bool:
    """Whether most of the other columns could only describe the series in this one."""
    others = [other for other in columns.numeric if other != position]
    known = [
        p for p in others if columns.role(p) or columns.is_aside(p) or (figure == "price" and columns.is_no_level(p))
    ]
    return 2 * len(known) >= len(others)


def _figure_by_values(columns: Columns, match: Match, figure: str, ids: int | None, context: Context) -> int | None:
    body, numeric = columns.body, [position for position in columns.numeric if position != ids]
    fields = list(dict.fromkeys(columns.fields[position] for position in numeric))
    if columns.is_two_rows and len(fields) < len(numeric):
        if fields[1:]:
            remedy = advise(*({"columns": {figure: field}} for field in fields[:8]))
            raise InputError(f"{body.grid.name} has several columns for each series. {remedy}")
        return numeric[0]
    if len(numeric) == 1:
        return numeric[0] if _is_the_figure(columns, match, numeric[0], ids) else None
    rules = (_level_beside_changes, _price_of_units)
    if guess := first_guess(rules, columns, numeric) if figure == "price" else None:
        message = f"the column {body.label(guess.value)} is read as the price, since {guess.reason}."
        context.say("info", "table_changed", message, "prices")
    return guess.value if guess else None


def _is_the_figure(columns: Columns, match: Match, position: int, ids: int | None) -> bool:
    """For the only column of figures. If it is not, its header names a series or measures something else."""
    if ids is None:
        return not columns.body.recipe.header or columns.body.recipe.layout == "one_series"
    # Beside an id that has one of our names, the figure would have one too.
    return not (columns.role(position) or NEVER_MEANT.search(columns.body.labels[position]) or "id" in match.found)


def _level_beside_changes(columns: Columns, numeric: list[int]) -> Guess[int] | None:
    if not (levels := [position for position in columns.levels if position in numeric]):
        return None
    level = columns.values[levels[0]]
    # A fund has one price a day, which some sites give as its open, high, low and close.
    is_alone = len(levels) == 1 or (len(levels) > 3 and all(columns.values[p] == level for p in levels))
    are_derived = all(
        columns.role(p) == "aside" or columns.is_percent(p) or evidence.is_change_of(columns.values.get(p, []), level)
        for p in numeric
        if p not in levels
    )
    return Guess(levels[0], "it is the only column that behaves like a price") if is_alone and are_derived else None


def _price_of_units(columns: Columns, _: list[int]) -> Guess[int] | None:
    position = columns.price_of_units
    return None if position is None else Guess(position, "multiplying it by the number of units gives the net assets")


def _closing(columns: Columns, figure: str) -> int:
    """The column of closing prices, or of adjusted closes if there is one."""
    body, pair = columns.body, columns.bars
    if not pair or figure == "amount":
        columns.refuse_missing(figure, columns.numeric)
    if (close := _close_among(columns, pair)) is None:
        # It usually stands first or last, and the open next to the high and the low.
        likeliest = sorted(pair, reverse=abs(pair[0] - pair[1]) > 1)
        remedy = advise(*({"columns": {figure: body.name(position)}} for position in likeliest))
        raise InputError(f"{body.grid.name} has one security's open, high, low and close. Which is the close? {remedy}")
    values = columns.values
    return next((p for p in values if evidence.is_adjusted(values[p], values[close])), close)


def _close_among(columns: Columns, pair: tuple[int, int]) -> int | None:
    """The one that is not headed as the open; else the one that the next open follows, or whose change is given."""
    others = [position for position in pair if columns.role(position) != "open"]
    if len(others) == 1:
        return others[0]
    if (close := evidence.closing(pair, columns.values, is_newest_first=columns.is_newest_first)) is not None:
        return close
    explained = columns.explained_levels(MOST_ROWS, list(pair))
    return explained[0] if len(explained) == 1 else None
