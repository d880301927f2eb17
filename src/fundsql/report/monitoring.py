"""The monitoring report: the watch list and what changed, then every fund against every criterion."""

from __future__ import annotations

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from fundsql.contract.errors import UsageError
from fundsql.report import wording
from fundsql.report.blocks import FULL, Remarks, Section, Table, star_marks, without_empty_columns
from fundsql.report.cautions import EVERY
from fundsql.report.choices import Choices, ReportNote, tell_remedies
from fundsql.results.explain import rating_month
from fundsql.results.finding import names_of
from fundsql.results.monitoring import LineUp, Standing
from fundsql.results.prose import Shown, counted, figure, month, percent, shown, whole
from fundsql.results.store import Record, Store
from fundsql.results.warnings import for_reader, touching

_STATUSES = {"pass": "Pass", "watch": "Watch", "unknown": "Too little data"}
_OPERATORS = {"<=": "≤", ">=": "≥"}
_MOST_CRITERIA_ABREAST = 8
_MOST_WARNINGS = 8
_AGAINST_INDEX = ("alpha", "beta", "r_squared", "tracking_error")
_PERIODS = ("1y", "3y", "5y")
_GRID_NOTE = "✓ passed; ✗ failed; – no figure to test. An empty cell is a criterion of another category."


def monitoring(store: Store, ids: Sequence[str], choices: Choices) -> dict[str, Any]:
    if not ids or choices.period.first or choices.sections:
        raise UsageError("--scorecard needs funds or a mix. It takes --as-of, and neither --from nor --sections.")
    line_up = LineUp(store, ids, rating_month(store, choices.period.last))
    if not line_up.earlier:
        remedy = f"To show what changed since the last quarter, run again with --since {month(line_up.earlier_day)}."
        warnings.warn(remedy, ReportNote, stacklevel=2)
    types = {column.name: column.type for column in store.model("fund_summary").columns}
    name = names_of(store, ids).get(ids[0], ids[0]) if len(ids) == 1 else counted(len(line_up.now), "fund")
    found = touching(store, line_up.now, ("performance", "rating", "mpt"), EVERY)
    tell_remedies(store, found)
    cautions = for_reader(store, found)
    if more := cautions[_MOST_WARNINGS:]:
        cautions[_MOST_WARNINGS:] = [f"These figures have {counted(len(more), 'more warning')}."]
    names = {id_: own.summary["name"] for id_, own in line_up.now.items()}
    cautions = [wording.named(wording.finding(text), names) for text in cautions]
    first_page = [_watch_list(line_up), _changes(line_up), _funds(line_up)]
    document = {
        "id": "Monitoring",
        "name": f"Monitoring report: {name}",
        "facts": [f"As of {wording.long_day(line_up.day)}", *([] if ids[1:] else [counted(len(line_up.now), "fund")])],
        "stars": None,
        "overview": Section("", first_page, _lead(line_up)),
        "sections": [
            Section("Funds against the criteria", _grids(line_up, types)),
            Section(
                "Criteria",
                [_criteria(store, line_up, types), Remarks("", cautions, "caution")],
            ),
        ],
    }
    has_stars = any(own.summary["stars"] for own in (*line_up.now.values(), *line_up.earlier.values()))
    return {"title": document["name"], "document": [], "subjects": [document], "has_stars": has_stars}


def _lead(line_up: LineUp) -> str:
    statuses = [own.card["status"] for own in line_up.now.values()]
    said = {"pass": ("passes", "pass"), "watch": ("is on watch", "are on watch")}
    said["unknown"] = ("has too little data to be scored", "have too little data to be scored")
    counts = [f"{count:,} {said[status][count > 1]}" for status in said if (count := statuses.count(status))]
    left_out = (
        f" These parts are not funds, and are not scored: {', '.join(line_up.unscored)}." if line_up.unscored else ""
    )
    stopped = "".join(
        f" The returns of {line_up.now[id_].summary['name']} stopped in {wording.long_month(day)}."
        for id_, day in line_up.stopped.items()
    )
    return f"Of {counted(len(statuses), 'fund')}, {wording.series_of(counts)}.{stopped}{left_out}"


def _score(own: Standing) -> str:
    """A score on too few criteria would mislead."""
    return "" if own.card["status"] == "unknown" else percent(own.card["score"], 0)


def _watch_list(line_up: LineUp) -> Table | Remarks:
    watched = sorted(
        (own for own in line_up.now.values() if own.card["status"] == "watch"), key=lambda own: own.card["score"]
    )
    rows = [
        [
            own.summary["name"],
            "; ".join(own.outcomes(False)),
            percent(own.card["score"], 0),
            _months_on_watch(own.card["months_on_watch"], line_up) if line_up.earlier else "",
        ]
        for own in watched
    ]
    if not rows:
        return Remarks("Watch list", ["No fund is on watch."])
    header, rows = without_empty_columns(["Fund", "Criteria failed", "Score", "Months on watch"], rows)
    note = "Months on watch are consecutive, and count only the months that were measured." if line_up.earlier else ""
    return Table("Watch list", header, rows, note, labels=2, span=FULL)


def _months_on_watch(months: int, line_up: LineUp) -> str:
    return whole(months) if months < line_up.months_measured else f"{months} or more"


def _changes(line_up: LineUp) -> Table | Remarks:
    title = f"Changes since {wording.long_month(line_up.earlier_day)}"
    if not line_up.earlier:
        return Remarks(title, ["The run does not cover that month, so there is nothing to compare with."])
    rows = []
    for id_, own in line_up.now.items():
        before = line_up.earlier[id_]
        turned = [
            "; ".join(c for c in own.outcomes(passed) if c not in before.outcomes(passed)) for passed in (False, True)
        ]
        was, now = (_STATUSES[each.card["status"]] for each in (before, own))
        stars = [str(each.summary["stars"] or "None") for each in (before, own)]
        moved = " → ".join(stars) if stars[0] != stars[1] else ""
        if was != now or any(turned) or moved:
            scores = [_score(each) for each in (before, own)]
            rows.append([own.summary["name"], f"{was} → {now}" if was != now else now, *turned, moved, *scores])
    if not rows:
        return Remarks(title, ["Every fund passes and fails the same criteria as it did then."])
    rows.sort(key=lambda row: "→" not in row[1])
    header = ["Fund", "Status", "Now fails", "Now passes", "Stars", "Score then", "Score now"]
    header, rows = without_empty_columns(header, rows)
    return Table(title, header, rows, labels=sum("Score" not in text for text in header), look="small", span=FULL)


def _status(id_: str, line_up: LineUp) -> str:
    status, day = line_up.now[id_].card["status"], line_up.stopped.get(id_)
    said = [] if day and status == "unknown" else [_STATUSES[status]]
    return ". ".join(said + ([f"Returns stopped in {wording.short_month(day)}"] if day else []))


def _funds(line_up: LineUp) -> Table:
    rows = [
        [
            *(own.summary["name"], own.summary["category"] or "", _status(id_, line_up)),
            *(_score(own), star_marks(own.summary["stars"]), percent(own.summary["expense_ratio"])),
            *(percent(own.summary[f"return_{period}"], 1) for period in _PERIODS),
        ]
        for id_, own in line_up.now.items()
    ]
    header = ["Fund", "Category", "Status", "Score", "Stars", "Expense ratio", *map(wording.period, _PERIODS)]
    header, rows = without_empty_columns(header, rows)
    note = "Returns over one year are annualized."
    return Table("The line-up", header, rows, note, labels=header.index("Status") + 1, look="small", span=FULL)


def _rule(test: Record, types: Mapping[str, str]) -> str:
    threshold = test["threshold"]
    written = f"{100 * threshold:.10g}%" if types[test["measure"]] == "fraction" else f"{threshold:,.10g}"
    return f"{_OPERATORS.get(test['operator'], test['operator'])}\xa0{written}"


def _cell(test: Record | None, types: Mapping[str, str], *, has_own_rule: bool) -> str:
    if test is None or test["passed"] is None:
        return "" if test is None else "–"
    value = (
        whole(round(test["value"]))
        if types[test["measure"]] == "integer"
        else figure(test["value"], types[test["measure"]])
    )
    after = ("\xa0✓" if test["passed"] else "\xa0✗") + (f" ({_rule(test, types)})" if has_own_rule else "")
    return shown(value + after, value.value, f'{value.pattern}"{after}"') if isinstance(value, Shown) else value + after


def _grids(line_up: LineUp, types: Mapping[str, str]) -> list[Table]:
    """A threshold that every fund shares stands once, under its criterion."""
    rules: dict[str, set[str]] = {}
    for test in line_up.tests:
        rules.setdefault(test["criterion"], set()).add(_rule(test, types))

    def row(own: Standing, criteria: list[str]) -> list[str]:
        return [
            own.summary["name"],
            *(_cell(own.tests.get(c), types, has_own_rule=len(rules[c]) > 1) for c in criteria),
        ]

    grids = []
    for start in range(0, len(rules), _MOST_CRITERIA_ABREAST):
        criteria = list(rules)[start : start + _MOST_CRITERIA_ABREAST]
        thresholds = ["To pass", *(min(rules[c]) if len(rules[c]) == 1 else "By category" for c in criteria)]
        rows = [thresholds, *(row(own, criteria) for own in line_up.now.values())]
        shades = [[0.5 * ("✗" in cell) for cell in cells[1:]] for cells in rows]
        grids.append(Table("", ["", *criteria], rows, _GRID_NOTE, shades=shades, look="losses leads folds", span=FULL))
    return grids


def _criteria(store: Store, line_up: LineUp, types: Mapping[str, str]) -> Table:
    categories: dict[tuple[str, ...], list[str]] = {}
    for test in line_up.tests:
        written = (test["criterion"], wording.measure(test["measure"]), _rule(test, types), f"{test['points']:g}")
        categories.setdefault(written, []).append(line_up.now[test["fund_id"]].summary["category"] or "No category")
    rows = [
        [criterion, measure, "; ".join(dict.fromkeys(found)) if len(found) < len(line_up.now) else "", rule, points]
        for (criterion, measure, rule, points), found in categories.items()
    ]
    header, rows = without_empty_columns(["Criterion", "Measure", "Only for", "To pass", "Points"], rows)
    note = (
        "The score is the points passed over the points that could be tested. A fund is on watch if its score is under "
        f"{percent(store.last_run.settings['scorecard.pass_share'], 0)}, and has too little data if under half of its "
        "points could be tested. A rank is a percentile among the category's share classes in this data; 1 is best."
    )
    return Table("", header, rows, note + _indexes(store, line_up), labels=len(header) - 2, span=FULL)


def _indexes(store: Store, line_up: LineUp) -> str:
    """What alpha and its like are measured against, if a criterion uses one."""
    funds: dict[str, list[str]] = {}
    for own in line_up.now.values():
        tested = [test["measure"] for test in own.tests.values() if test["passed"] is not None]
        if own.summary["index_id"] and any(measure.startswith(_AGAINST_INDEX) for measure in tested):
            funds.setdefault(own.summary["index_id"], []).append(own.summary["name"])
    if not funds:
        return ""
    names = names_of(store, list(funds)) | {"category": "the average of the fund's category"}
    against = [
        names.get(id_, id_) + (f" for {wording.series_of(own)}" if len(funds) > 1 else "") for id_, own in funds.items()
    ]
    return f" Alpha, beta, R² and tracking error are measured against {'; '.join(against)}."
