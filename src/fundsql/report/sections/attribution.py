"""Why a portfolio's stocks did better or worse than its benchmark's, and which of them contributed most."""

from __future__ import annotations

from fundsql.report import wording
from fundsql.report.blocks import FULL, HALF, Block, Remarks, Section, Table, picture, without_empty_columns
from fundsql.report.cautions import cautions
from fundsql.report.subject import Subject
from fundsql.results.attribution import EFFECT_NAMES, Attribution
from fundsql.results.prose import percent
from fundsql.results.store import Record

MOST_PERIODS = 24
MOST_SECURITIES = 10
_MEANINGS = {
    "weighting": "The weighting effect comes from holding more or less of a group than the benchmark.",
    "selection": "The selection effect comes from the choice of stocks.",
    "interaction": "The interaction effect comes from the two together.",
}


def attribution(subject: Subject) -> Section | None:
    own = subject.attribution
    if own is None:
        return None
    span = wording.between(own.span["start_date"], own.span["end_date"])
    securities = [
        _securities("Largest contributors", own.contributors(MOST_SECURITIES)),
        _securities("Largest detractors", own.detractors(MOST_SECURITIES)),
    ]
    left_out = Remarks("What is left out", own.left_out, "small")
    if own.summary is None:
        earned = f"From {span} its stocks, rescaled to 100%, returned {percent(own.span['portfolio_return'])}."
        return Section("Contributions", [*securities, left_out], earned) if own.contributions else None
    has_history = len(own.periods) > 1
    blocks: list[Block | None] = [
        _by_group(subject, own),
        cautions(subject, ["attribution"]),
        picture("attribution", [subject], HALF if has_history else FULL),
        picture("cumulative", [subject]) if has_history else None,
        *securities,
        picture("effects", [subject], FULL, height=2) if has_history else None,
        _by_period(subject, own, own.summary),
        left_out,
    ]
    method = f"{own.settings['attribution.approach'].replace('_', ' ')} and {own.summary['method']}"
    lead = [
        f"Its stocks are compared with those of {subject.about(own.summary['benchmark_id']).name}, from {span}.",
        f"The attribution method is {method}.",
        *(_MEANINGS[effect] for effect in own.effects if effect in _MEANINGS),
        own.currency_remark,
    ]
    return Section("Attribution", blocks, " ".join(filter(None, lead)))


def _by_group(subject: Subject, own: Attribution) -> Table | None:
    if own.totals is None:
        return None
    columns = {
        f"{role}_{figure}": f"{name} {words}"
        for figure, words in (("weight", "weight"), ("return", "return"), ("contribution", "contri\u00adbution"))
        for role, name in (("portfolio", subject.noun), ("benchmark", "Bench\u00admark"))
    }
    columns |= {effect: EFFECT_NAMES[effect] for effect in own.effects} | {"total_effect": "Total effect"}
    labelled = [_labelled(own, row) for row in own.groups]
    looks = ["inner" if row["level"] > 1 else "" for row in own.groups]
    note = "Weights are averages over the period, and a group's return covers the time for which it was held."
    if own.settings["attribution.group_by"][1:]:
        note += " A group's selection effect includes every choice made inside the group."
    labelled.append(("Total", own.totals))
    looks.append("total")
    if own.is_geometric and own.totals["compounding"] is not None:
        labelled += [
            (label, {"total_effect": own.totals[column]})
            for label, column in (("Compounding", "compounding"), ("Active return", "active_return"))
        ]
        looks += ["", "total"]
        note += (
            " The active return is geometric: (1 + portfolio) / (1 + benchmark) - 1. The effects compound to the "
            "active return."
        )
    cells = [[label, *(percent(row.get(column)) for column in columns)] for label, row in labelled]
    header, cells = without_empty_columns(["", *columns.values()], cells)
    return Table("By group", header, cells, note, look="folds", row_looks=looks, span=FULL)


def _labelled(own: Attribution, group: Record) -> tuple[str, Record]:
    """An effect that cannot arise at a group's level is blank there, and not 0."""
    absent = {"weighting": own.is_by_security(group["level"]), "currency_effect": group["level"] > 1}
    label = own.label(group) if group["group_name"] else f"{group['groups_added']:,} others"
    return label, {column: figure for column, figure in group.items() if not absent.get(column)}


def _securities(title: str, rows: list[Record]) -> Table:
    columns = {
        "portfolio_weight": "Average weight",
        "total_return": "Return",
        "contribution": "Contri\u00adbution",
        "active_contribution": "Against bench\u00admark",
    }
    cells = [
        [f"Short: {name}" if row["side"] == "short" else name, *(percent(row[column]) for column in columns)]
        for name, row in zip(wording.told_apart(rows), rows, strict=True)
    ]
    return Table(title, *without_empty_columns(["", *columns.values()], cells), look="clips small", span=HALF)


def _by_period(subject: Subject, own: Attribution, whole: Record) -> Table:
    columns = {"portfolio_return": "Its stocks", "benchmark_return": "Bench\u00admark", "active_return": "Active"}
    columns |= {effect: EFFECT_NAMES[effect] for effect in own.effects}
    notes = ["Returns are not annualized."]
    if own.settings["attribution.group_by"][1:] and not own.is_by_security(2):
        notes.append("Weighting here combines all levels of grouping.")
    # A mix's own return has its bonds and its fee, and is no check on that of its stocks.
    if whole["return_gap"] is not None and not subject.parts:
        columns["return_gap"] = "Return gap"
        notes.append(
            f"The return gap compares the portfolio's reported return, {percent(whole['reported_return'])} over the "
            "whole period, with the return calculated from its stock holdings."
        )
    periods = own.periods[-MOST_PERIODS:] if own.periods[1:] else []
    if len(own.periods) > MOST_PERIODS:
        notes.append(f"The last {MOST_PERIODS} of {len(own.periods):,} periods are shown.")
    reasons = dict.fromkeys(row["unavailable_reason"] for row in (whole, *periods))
    notes += [f"Where blank, {reason.partition(': use')[0]}." for reason in reasons if reason]
    labelled = [*((wording.short_day(row["end_date"]), row) for row in periods), ("Whole period", whole)]
    cells = [[label, *(percent(row[column]) for column in columns)] for label, row in labelled]
    header, cells = without_empty_columns(["Period to", *columns.values()], cells)
    return Table("By period", header, cells, " ".join(notes), look="totals", span=FULL)
