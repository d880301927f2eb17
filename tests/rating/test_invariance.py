"""What must change no return, rating or statistic: later data, the order of rows, and the choice of ids."""

import random

import pandas as pd
from support.funds import CASES, GRAINS, assert_same_rows, build, built, rows_of, universe
from support.universes.funds import KEYWORDS

DATED_VIEWS = [view for view, grain in GRAINS.items() if "as_of" in grain]
ID_COLUMNS = ("id", "fund_id", "portfolio_id")


def known_on(tables, day):
    """The rows dated by then. A fund's first category row stays, as it also holds for earlier months."""
    cut = {name: frame[~(frame.date > day)] if "date" in frame else frame for name, frame in tables.items()}
    history, funds = tables["category_history"], tables["funds"]
    is_first = history.date == history.groupby("fund_id").date.transform("min")
    cut["category_history"] = history[is_first | (history.date <= day)]
    cut["funds"] = funds.assign(suspended_on=funds.suspended_on.where(funds.suspended_on <= day))
    return cut


def test_a_past_month_is_what_a_run_on_that_day_would_have_given():
    month_end = "2022-05-31"
    then = build(known_on(universe(CASES["history"].seed), pd.Timestamp(month_end)), as_of=month_end, **KEYWORDS)
    for view in DATED_VIEWS:
        history = built("history")[view]
        assert_same_rows(view, history[history.as_of == month_end], rows_of(then[view]))


def test_row_order_and_fund_ids_change_nothing():
    tables = universe(CASES["latest"].seed)
    old = sorted({*tables["funds"].fund_id, *tables["funds"].portfolio_id.dropna()})
    new = [
        f"{number:04}" if number % 2 else f"É '{number}'" for number in random.Random(0).sample(range(999), len(old))
    ]

    def renamed(frame, names, columns):
        return frame.assign(**{c: frame[c].map(lambda each: names.get(each, each)) for c in columns if c in frame})

    forth, back = dict(zip(old, new, strict=True)), dict(zip(new, old, strict=True))
    shuffled = {
        name: renamed(frame, forth, ID_COLUMNS).sample(frac=1, random_state=0) for name, frame in tables.items()
    }
    again = build(shuffled, **KEYWORDS)
    for view in GRAINS:
        assert_same_rows(view, renamed(again[view], back, (*ID_COLUMNS, "name")), rows_of(built("latest")[view]))
