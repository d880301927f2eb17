"""A fund house may put several funds in one sheet, each under its own title."""

from __future__ import annotations

from fundsql.contract.holding_words import is_class_name
from fundsql.inputs.opening.grid import Row, filled, present
from fundsql.inputs.proposing.body import Body, is_word
from fundsql.inputs.proposing.context import Context
from fundsql.inputs.proposing.listing import label_of
from fundsql.inputs.proposing.titles import Titles
from fundsql.parsing.numbers import is_number

# A fund's title is among this many rows above its header. Further up are the notes of the fund before.
_MOST_TITLE_ROWS = 8


class Title(Titles):
    """The rows that stand over a list."""

    @classmethod
    def of(cls, body: Body, after: int) -> Title:
        """Under a header that the funds share, the title is the heading that opens the list."""
        opening = [row for row in body.rows[:1] if is_lone_text(row)]
        if opening and (body.recipe.first_row or Titles(opening).value_of("fund") or not body.above):
            return cls(opening)
        return cls([row for row in body.above if row[0] > after][-_MOST_TITLE_ROWS:])

    @property
    def is_labeled(self) -> bool:
        return bool(self.value_of("fund") or self.value_of("fund_ticker"))

    def fund_beside(self, other: Title, context: Context) -> str | None:
        """Where no row is plainly a fund's name, it is the one in which the two titles differ."""
        if named := self.fund():
            return named
        pairs = zip(reversed(self.rows), reversed(other.rows), strict=False)
        differing = (own for own, theirs in pairs if filled(own[1]) != filled(theirs[1]) and is_lone_text(own))
        names = (label_of(row[1]) for row in differing if not Titles([row]).day(context, context.own.dates))
        return None if context.defaults.portfolio else next((name for name in names if not is_class_name(name)), None)


def names_another_fund(rows: list[Row], first: Body) -> bool:
    titles = Title(rows), Title.of(first, -1)
    return all(title.is_labeled for title in titles) and len({title.fund() for title in titles}) > 1


def is_lone_text(row: Row) -> bool:
    said = set(present(row[1]))
    return len(said) == 1 and is_word(said.pop())


def header_again(body: Body) -> int | None:
    """The next row below the list that has most of its header. A bond fund's may differ from a stock fund's."""
    labels = set(filled(body.heads[0])) if body.heads else set()
    below = (row for row in body.grid.rows if row[0] > body.last)
    return next((number for number, cells in below if 2 * len(labels.intersection(cells)) > len(labels) > 0), None)


def title_under_the_list(body: Body) -> int | None:
    """The row of a heading that opens more lines, under no header of their own."""
    below = [row for row in body.grid.rows if row[0] > body.last][:_MOST_TITLE_ROWS]
    has_lines = any(any(map(is_number, cells)) for _, cells in below)
    return below[0][0] if has_lines and is_lone_text(below[0]) else None
