"""What a file says about itself, in the rows above its table and in its name."""

from __future__ import annotations

import re
from contextlib import suppress
from itertools import pairwise

from fundsql.contract.errors import InputError
from fundsql.contract.recipe_text import line
from fundsql.contract.recipes import DATE_PLACES
from fundsql.inputs.accounting.reading import MissingColumnsError, UnknownTableError
from fundsql.inputs.downloads.publishers import Publisher, joined
from fundsql.inputs.opening.grid import Row, cell_at, filled, spell
from fundsql.inputs.opening.sources import table_named
from fundsql.inputs.proposing.body import Body
from fundsql.inputs.proposing.context import Context
from fundsql.parsing import words
from fundsql.parsing.dates import is_date, order_evidence, parse_date
from fundsql.parsing.dates_in_text import dates_within, day_in_name, day_of_sheet

# Acme Mutual Fund is a fund house, whose name stands over each of its funds.
_FUND_TITLE = re.compile(r"^\w+ .*\b((?<!Mutual )Fund|ETF|UCITS|Trust)\b")
_TICKER_IN_NAME = re.compile(
    r"(?<![A-Za-z0-9])(?!(?:ETF|FUND|UCITS)[ _-])([A-Z][A-Z0-9]{1,5})[ _-](?i:(?:(?:etf|fund)[ _-])?holdings)"
)
# A title is short. A disclaimer mentions everything.
_LONGEST_TITLE = 100
_LONGEST_HEADER = 600


class Titles:
    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self._cells = [[" ".join(spell(cell).split()) for cell in filled(cells[:60])] for _, cells in rows]
        self.lines = [" ".join(cells) for cells in self._cells]

    def say(self, topic: str, longest: int = _LONGEST_TITLE) -> bool:
        # A label and its value count even where a disclaimer stands beside them.
        lines = [*self.lines, *(" ".join(cells[:2]) for cells in self._cells if len(cells) > 2)]
        return any(words.mentions(line, f"titles.{topic}") for line in lines if len(line) <= longest)

    def say_percent(self) -> bool:
        """A unit, and not a figure such as a fee of 0.5%."""
        unfigured = (
            re.sub(r"(?i)\d\s*(%|per ?cent)", "", line) for line in self.lines if len(line) <= 2 * _LONGEST_TITLE
        )
        return any(
            words.mentions(line, "titles.percent") for line in unfigured if not re.search(r"(?i)% ?(ch|of)", line)
        )

    def value_of(self, topic: str) -> str | None:
        """From a line such as Currency: USD."""
        for cells in self._cells:
            for key, value in pairwise(part.strip() for cell in cells for part in cell.split(":", 1) if part.strip()):
                if words.plain(key) in words.phrases(f"titles.{topic}") or (
                    topic == "currency" and words.mentions(key, "titles.currency")
                ):
                    return value
        return None

    def fund(self) -> str | None:
        """Its ticker or name, if that is labeled; else a title that is plainly a fund's name."""
        titles = (
            cell for cells in reversed(self._cells) if len(cells) < 3 for cell in cells if len(cell) <= _LONGEST_TITLE
        )
        named = next((title for title in titles if _FUND_TITLE.search(title) and not any(dates_within(title))), None)
        return self.value_of("fund_ticker") or self.value_of("fund") or named

    def currency(self) -> str | None:
        code = self.value_of("currency") or ""
        return code if words.is_currency(code) else None

    def day(self, context: Context, order: str | None, *, when_taken: bool = False) -> str | None:
        """The date that is labeled as the table's, or else the only one. `when_taken` asks for the download's."""
        dated = [(line[:start], text) for line in self.lines for start, text in dates_within(line)]
        if len(texts := _own_dates(dated, when_taken=when_taken)) != 1:
            return None
        shown, ambiguous = order_evidence(texts)
        order = order or shown or order_evidence(text for _, text in dated)[0] or context.defaults.dates
        if ambiguous and order in (None, "auto"):
            remedy = "Add --set input.dates=day_first or month_first."
            raise InputError(f"{context.name}: its date, '{ambiguous}', is ambiguous. {remedy}")
        order = order if order and ambiguous and "%" not in order else shown or "month_first"
        try:
            return str(parse_date(texts[0], order))
        except ValueError:
            return None


def _own_dates(dated: list[tuple[str, str]], *, when_taken: bool) -> list[str]:
    """Each date comes with the text before it, which may say that it is a launch date or the download's."""
    topic = "titles.taken" if when_taken else "titles.other_date"
    own = [(label, text) for label, text in dated if words.mentions(label[-40:], topic) == when_taken]
    labelled = [text for label, text in own if words.mentions(label[-40:], "titles.as_of")]
    return labelled[:1] or list(dict.fromkeys(text for _, text in own))


def _day_at(place: str, body: Body, context: Context) -> str | None:
    if place == "title":
        return Titles(body.above).day(context, body.recipe.dates)
    if place == "download_time":
        return Titles([*body.above, *body.grid.rows[-3:]]).day(context, body.recipe.dates, when_taken=True)
    day = day_of_sheet(body.grid.title or "") if place == "sheet_name" else day_in_name(context.file_stem)
    return str(day) if day else None


def _offer_date(body: Body, context: Context, places: tuple[str, ...], *, is_publishers: bool) -> None:
    recipe, flag = body.recipe, context.defaults.date
    if recipe.date_from:
        recipe.offer(date=_day_at(recipe.date_from, body, context))
        if not recipe.date and not flag:
            raise InputError(
                f"{context.name} has no date in the place given by {line(date_from=recipe.date_from)}. "
                "Add --date 2024-12-31."
            )
    # The flag comes before every place but a publisher's title.
    for place in places[: int(is_publishers)] if flag else places:
        if not recipe.date and (day := _day_at(place, body, context)):
            recipe.date, recipe.date_from = day, place
    recipe.offer(date=flag)


def _compare_date(body: Body, context: Context, places: tuple[str, ...]) -> None:
    """A date that was given may be that of an earlier download."""
    recipe, stated = body.recipe, None
    for place in places if recipe.date else ():
        with suppress(InputError):
            stated = stated or _day_at(place, body, context)
        if stated == recipe.date:
            recipe.offer(date_from=place)
            return
    day, _, digest = (recipe.date_given_for or "").partition(" ")
    if day == recipe.date and digest != body.grid.digest():
        message = (
            f"its date, {day}, was saved for another download. Give this file's date with --date, or in its recipe."
        )
    elif stated and context.own.date and not day:
        message = (
            f"its recipe has date = {recipe.date}, but the file says {stated}. If the recipe was saved for an earlier "
            "download, remove date, so that it is read from the file each time."
        )
    else:
        return
    context.say("warning", "stale_recipe", message, "holdings")


def offer_fund_and_date(body: Body, context: Context, publisher: Publisher | None) -> None:
    """For holdings. A column comes first; then a publisher's title; then the flags; then any other title."""
    recipe = body.recipe
    _refuse_one_for_many(body, context)
    given = {*recipe.columns, *recipe.sections}
    # A broker's export names no fund, and its positions are those of the day on which it was taken.
    is_account = not publisher and Titles([*body.above, (0, body.labels)]).say("account", _LONGEST_HEADER)
    lacking: dict[str, str] = {}
    if "portfolio_id" not in given:
        recipe.portfolio = recipe.portfolio or _fund(body, context, publisher, is_account=is_account)
        lacking |= {} if recipe.portfolio else {"fund": "--portfolio ID"}
    if recipe.layout == "long" and not given & {"date", "year"}:
        places = DATE_PLACES if is_account else DATE_PLACES[:-1]
        _offer_date(body, context, places, is_publishers=bool(publisher))
        _compare_date(body, context, places)
        lacking |= {} if recipe.date else {"date": "--date 2024-12-31"}
    if lacking:
        is_meant = publisher or context.is_named or "holdings" in context.hints
        raise (MissingColumnsError if is_meant else UnknownTableError)(
            f"{context.name} has holdings, and does not give their {' or '.join(lacking)}. "
            f"Add {' and '.join(lacking.values())}. "
            "To set them for this file only, put portfolio and date in its recipe."
        )


def _refuse_one_for_many(body: Body, context: Context) -> None:
    for key, column in (("portfolio", "portfolio_id"), ("date", "date")):
        for position in body.mapped(column)[:1] if getattr(context.own, key) else ():
            if len({cell_at(cells, position) for _, cells in body.rows if len(filled(cells)) > 2} - {""}) > 1:
                raise InputError(
                    f"{context.name} has several values in its column {column}, so its recipe cannot give one {key}. "
                    f"Remove {key}."
                )


def _fund(body: Body, context: Context, publisher: Publisher | None, *, is_account: bool) -> str | None:
    patterns = (publisher.fund, publisher.fund_name) if publisher else ("", "")
    stated, named = (found[1] if p and (found := re.search(p, joined(body.above))) else None for p in patterns)
    fund = stated or _flag_or_ticker(context) or named or Titles(body.above).fund() or _fund_of_sheet(context)
    if not fund and is_account and context.file_stem:
        message = f"the portfolio's id, {context.file_stem}, is the file's name; use --portfolio to change it."
        context.say("info", "issuer_layout", message, "holdings")
        return context.file_stem
    return fund


def _flag_or_ticker(context: Context) -> str | None:
    in_name = _TICKER_IN_NAME.search(context.stem) or _TICKER_IN_NAME.search(context.file_stem)
    ticker, flag = in_name[1] if in_name else None, context.defaults.portfolio
    if ticker and flag and flag != ticker:
        message = f"it is read as {flag}, as --portfolio says, although its name says {ticker}."
        context.say(
            "warning", "issuer_layout", f"{message} For one file alone, give portfolio in its recipe.", "holdings"
        )
    elif ticker and not flag:
        message = f"the fund's id, {ticker}, comes from the file's name; use --portfolio to change it."
        context.say("info", "issuer_layout", message, "holdings")
    return flag or ticker


def _fund_of_sheet(context: Context) -> str | None:
    """A fund house gives each fund a sheet, unless that is called Holdings or Sheet1, or is a date alone."""
    is_generic = table_named(context.stem) or re.fullmatch(r"[^\W\d]+[a-z] ?\d", context.stem)
    is_day = is_date(context.stem) and day_of_sheet(context.stem)
    is_sheet = context.is_among_sheets or context.stem != context.file_stem
    return context.stem if is_sheet and not is_generic and not is_day else None
