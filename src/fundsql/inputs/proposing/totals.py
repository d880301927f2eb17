"""The rows of a list of holdings that add up other rows: totals under their lines, and headings over them."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import chain, islice, pairwise

from fundsql.contract.holding_words import is_class_name
from fundsql.inputs.proposing.body import is_word
from fundsql.inputs.proposing.evidence import whole
from fundsql.inputs.proposing.listing import (
    Listing,
    Sums,
    is_called_total,
    is_named_as_cash,
    is_plain_total,
    mentions_a_total,
)

# Trying a row against more runs of lines than this would find a sum by chance.
_MOST_RUNS = 40


@dataclass(frozen=True)
class Total:
    label: str
    reason: str
    # The first and last of the lines that it adds up, if it was seen to.
    span: tuple[int, int] | None = None
    is_heading: bool = False
    # Its label and its figure both show it to be a total.
    is_proven: bool = False


def _sum_of(span: tuple[int, int]) -> str:
    return f"it repeats row {span[0]}" if span[0] == span[1] else f"it is the sum of rows {span[0]} to {span[1]}"


def find_totals(listing: Listing, headings: Collection[int]) -> dict[int, Total]:
    """The totals, by row.

    Neither a sum nor a name is proof alone: 50 may happen to follow 20 and 30, and Total is a company.
    """
    uncertain = [place for place in range(len(listing.rows)) if not listing.is_surely_a_line(place)]
    over = {} if listing.keys else _totals_over_their_lines(listing, uncertain, headings)
    totals = over | _totals_under_their_lines(listing, set(uncertain), headings, over)
    for place in _needed_for_the_whole(listing, totals):
        del totals[place]
    return {listing.rows[place][0]: total for place, total in sorted(totals.items())}


def _needed_for_the_whole(listing: Listing, totals: dict[int, Total]) -> list[int]:
    """Rows that look like totals only by their sum are holdings after all, if the weights need them to reach 100%."""
    if "weight" not in listing.found:
        return []
    weights = listing.figures("weight")
    guessed = [place for place, total in totals.items() if not mentions_a_total(total.label)]
    lines = [weight for place, weight in enumerate(weights) if place not in totals]
    return guessed if not whole(lines) and whole(lines + [weights[place] for place in guessed]) else []


def _totals_over_their_lines(listing: Listing, uncertain: list[int], headings: Collection[int]) -> dict[int, Total]:
    """From the last row up, so that an inner heading is known before the one that holds it.

    One line, or a row called Cash, is weak evidence. It counts only in a list that has other such headings.
    """
    candidates = [place for place in uncertain if _may_head_lines(listing, place)][:500]
    called = {place for place in uncertain if listing.is_bare(place) and mentions_a_total(listing.label(place))}

    def found(places: list[int], fewest: int) -> dict[int, Total]:
        totals: dict[int, Total] = {}
        for place in reversed(places):
            lines = (p for p in range(place + 1, len(listing.rows)) if p not in totals and p not in called)
            if total := _adds_up_lines_below(listing, place, lines, headings, fewest):
                totals[place] = total
        return totals

    sure = found([place for place in candidates if not is_named_as_cash(listing.label(place))], 2)
    return found(candidates, 1) if any(total.is_heading for total in sure.values()) else sure


def _may_head_lines(listing: Listing, place: int) -> bool:
    label, size = listing.label(place), listing.size(place)
    if place == 0 and (is_called_total(label) or size.figures[0] == whole(list(size.figures[1:]))):
        return True
    if listing.has(place, "shares") or (place and mentions_a_total(label)):
        return False
    return any(map(is_word, listing.rows[place][1])) and (listing.is_bare(place) or is_class_name(label))


def _adds_up_lines_below(
    listing: Listing, place: int, lines: Iterator[int], headings: Collection[int], fewest: int
) -> Total | None:
    size, label = listing.size(place), listing.label(place)
    for run, total in islice(_runs(listing, size, lines, headings), _MOST_RUNS):
        if len(run) >= fewest and size.is_sum(place, total, len(run), is_loose=len(run) > 1):
            span = listing.rows[run[0]][0], listing.rows[run[-1]][0]
            return Total(label, _sum_of(span), span, is_heading=not mentions_a_total(label))
    return None


def _runs(
    listing: Listing, size: Sums, lines: Iterator[int], headings: Collection[int]
) -> Iterator[tuple[list[int], float]]:
    """The lines so far and their sum, before each heading, total or bare row, and at the end of the list."""
    run, total = [], 0.0
    for line, following in pairwise(chain(lines, [-1])):
        run.append(line)
        total += size.figures[line]
        if following != line + 1 or listing.is_bare(following) or _has_heading_above(listing, following, headings):
            yield run, total


def _has_heading_above(listing: Listing, place: int, headings: Collection[int]) -> bool:
    between = range(listing.rows[place - 1][0] + 1, listing.rows[place][0]) if place and headings else ()
    return any(number in headings for number in between)


def _totals_under_their_lines(
    listing: Listing, uncertain: set[int], headings: Collection[int], over: Collection[int]
) -> dict[int, Total]:
    totals: dict[int, Total] = {}
    # The rows of the lines so far, and after how many of them a run may have begun: at the top, a heading or a total.
    lines: list[int] = []
    starts = [0]
    for place, (number, _) in enumerate(listing.rows):
        if _has_heading_above(listing, place, headings):
            starts.append(len(lines))
        if place not in over and place in uncertain and (total := _as_total(listing, place, lines, starts)):
            totals[place] = total
        if place in totals or place in over:
            starts.append(len(lines))
            continue
        lines.append(number)
        for column in listing.sums:
            column.running.append(column.running[-1] + column.figures[place])
    return totals


def _as_total(listing: Listing, place: int, lines: list[int], starts: list[int]) -> Total | None:
    # A table that names the portfolio on every line is left to the checks, but for its last row.
    is_keyed = listing.keys and all(listing.has(place, key) for key in listing.keys)
    if not lines or (is_keyed and place < len(listing.rows) - 1):
        return None
    return _adds_up_lines_above(listing, place, lines, starts) or _says_it_is_a_total(listing, place)


def _says_it_is_a_total(listing: Listing, place: int) -> Total | None:
    label, cells = listing.label(place), listing.rows[place][1]
    # SUM is a ticker too.
    if not (is_called_total(label) or is_plain_total(cells)) or (label.isupper() and len(label) < 5):
        return None
    is_last = place == len(listing.rows) - 1 and is_plain_total(cells) and not label.isupper()
    is_sure = is_last or listing.is_bare(place) or (is_plain_total(cells) and " " in label)
    return Total(label, "it is labeled as one") if is_sure else None


def _adds_up_lines_above(listing: Listing, place: int, lines: list[int], starts: list[int]) -> Total | None:
    size, (fewest, is_any_run) = listing.size(place), _proof_needed(listing, place)
    is_loose = listing.is_bare(place) or is_called_total(listing.label(place))
    for start in sorted({0, *(starts[-_MOST_RUNS:] if is_any_run else ())}, reverse=True):
        count, total = len(lines) - start, size.running[-1] - size.running[start]
        if fewest and count >= fewest and size.is_sum(place, total, count, is_loose=is_loose):
            span, label = (lines[start], lines[-1]), listing.label(place)
            # Among equal weights, a company called Total repeats the line above it.
            is_proven = is_called_total(label) and (count > 1 or listing.is_bare(place))
            return Total(label, _sum_of(span), span, is_proven=is_proven)
    return None


def _proof_needed(listing: Listing, place: int) -> tuple[int | None, bool]:
    """The fewest lines that a row must add up, or None if no sum will do; and whether they may be part of the list."""
    label, cells = listing.label(place), listing.rows[place][1]
    is_named, word_cells = mentions_a_total(label), sum(map(is_word, cells))
    if is_plain_total(cells) or (is_named and listing.is_bare(place)):
        return 1, True
    if is_named_as_cash(label):
        return None, False
    if listing.is_bare(place):
        return 3 if word_cells else 2, True
    # Total Stock Market Index is a fund, and so is whatever has a ticker besides.
    if is_named and len(label.split()) < 4 and word_cells == 1:
        return 2, True
    return (4 if place == len(listing.rows) - 1 and _is_out_of_line(listing.size(place), place) else None), False


def _is_out_of_line(size: Sums, place: int) -> bool:
    """In a list sorted from small to large, the last holding may happen to equal the sum of the rest."""
    return size.figures[:place] != sorted(size.figures[:place]) and not whole(list(size.figures))
