"""A change from one mix to another: what is traded, and what it does to cost, allocation, returns and risk."""

from __future__ import annotations

import warnings
from dataclasses import replace

from fundsql.compat.warehouses import top_ten_weights
from fundsql.report import wording
from fundsql.report.blocks import FULL, HALF, Remarks, Section, Table, picture, without_empty_columns
from fundsql.report.choices import ReportNote
from fundsql.report.sections import comparison, mix, style
from fundsql.report.subject import ALL_BUT_WHOLE, Subject
from fundsql.results.prose import percent, whole, window
from fundsql.results.store import Record

_BOTH = ("Current", "Proposed")
_COSTS = {
    "expense_ratio": ("Expense ratio of the funds", percent),
    "fee": ("Fee", percent),
    "total_cost": ("Total annual cost", percent),
    "amount": ("Amount invested", whole),
    "annual_cost": ("Annual cost, in money", whole),
}


def proposal(current: Subject, proposed: Subject) -> list[Section]:
    both, store = [current, proposed], current.store
    asked = {"current": current.mix, "proposed": proposed.mix}
    trades, costs = (
        store.ask("proposed_trades", **asked),
        {row["figure"]: row for row in store.ask("proposed_costs", **asked)},
    )
    unknown = _partly_known(both, "expense_coverage")
    for name in unknown:
        for figure in ("expense_ratio", "total_cost", "annual_cost"):
            costs[figure] |= {f"{name}_value": None, "change": None}
    if unknown:
        lacking = dict.fromkeys(part["id"] for each in both for part in each.parts if part["expense_ratio"] is None)
        remedy = f"To compare costs, give an expense_ratio in funds for {', '.join(lacking) or 'every fund'}."
        warnings.warn(remedy, ReportNote, stacklevel=2)
    boxes = [
        replace(box, title=f"{name} style")
        for name, each in zip(_BOTH, both, strict=True)
        if (box := style.style_box(each))
    ]
    rules = [f"{name} mix: {mix.terms(each).lower()}" for name, each in zip(_BOTH, both, strict=True)]
    history = (
        "These returns are hypothetical. They are calculated from the returns of the funds, and are not those of an "
        f"actual account. Trading costs and taxes are left out. {' '.join(rules)}"
    )
    drifts = Remarks("", [each.drift for each in both if each.drift], "caution")
    charts = [picture(chart, both, height=2.5) for chart in ("growth", "drawdown")]
    return [
        Section("", [_trades(trades), _costs(costs), comparison.warnings(both)], _lead(both, trades, costs)),
        Section("Allocation and style", [*_allocation(both), *boxes]),
        Section(
            "Hypothetical performance",
            [*charts, comparison.returns(both), drifts, *comparison.risk(both), _no_risk(both), _stress(both)],
            history,
        ),
    ]


def _partly_known(both: list[Subject], coverage: str) -> dict[str, str]:
    """Each mix for which too little is known, and the share of it that is, in words."""
    return {
        name: f"{percent(each.mix[coverage], 0)} of the {name} mix"
        for name, each in zip(map(str.lower, _BOTH), both, strict=True)
        if each.mix and each.mix[coverage] < ALL_BUT_WHOLE
    }


def _lead(both: list[Subject], trades: list[Record], costs: dict[str, Record]) -> str:
    text = f"The current mix is {both[0].name}, and the proposed mix is {both[1].name}."
    if not any(trade["sort_key"] for trade in trades):
        text += " They have the same holdings."
    cost, money = costs["total_cost"], costs["annual_cost"]
    if unknown := _partly_known(both, "expense_coverage"):
        shares = " and ".join(unknown.values())
        text += f" Costs are not compared, because expense ratios are known for only {shares}."
    elif cost["change"] is not None:
        text += (
            f" The proposed mix would cost {percent(cost['proposed_value'])} a year, against "
            f"{percent(cost['current_value'])} now"
        )
        if money["change"] is not None:
            text += f". In money, that is {whole(money['proposed_value'])} against {whole(money['current_value'])}"
        text += "."
    return text


def _trades(trades: list[Record]) -> Table:
    rows = [
        [
            name,
            _action(row),
            *(percent(row[column], 1) for column in ("current_weight", "proposed_weight", "weight_change")),
            *(whole(row[column]) for column in ("current_amount", "proposed_amount", "amount_change")),
            percent(row["expense_ratio"]),
        ]
        for name, row in zip(
            wording.told_apart([row | {"security_id": row["id"]} for row in trades]), trades, strict=True
        )
    ]
    header = ["", "Trade", *(f"{name} weight" for name in _BOTH), "Change", *(f"{name} amount" for name in _BOTH)]
    header, rows = without_empty_columns([*header, "Change", "Expense ratio"], rows)
    return Table("What is sold and bought", header, rows, labels=2, look="folds named uncut", span=FULL)


def _action(trade: Record) -> str:
    if trade["sort_key"] < 0:
        return "Sell" if trade["proposed_weight"] else "Sell all"
    return "Keep" if not trade["sort_key"] else "Buy" if trade["current_weight"] else "Buy new"


def _costs(costs: dict[str, Record]) -> Table:
    rows = [
        [name, *(show(costs[figure][column]) for column in ("current_value", "proposed_value", "change"))]
        for figure, (name, show) in _COSTS.items()
        # Without a fee, the total is the expense ratio.
        if any(
            costs["fee" if figure == "total_cost" else figure][column] for column in ("current_value", "proposed_value")
        )
    ]
    rows = rows if any(row[0] != _COSTS["amount"][0] for row in rows) else []
    return Table("Cost", ["", *_BOTH, "Change"], [[cell or "Not known" for cell in row] for row in rows], span=HALF)


def _allocation(both: list[Subject]) -> list[Table | Remarks]:
    nets = [{row["asset_class"]: row["net_weight"] for row in each.held("asset_allocation")} for each in both]
    rows = [
        [wording.heading(name), *(percent(net.get(name, 0), 1) for net in nets)]
        for name in dict.fromkeys(name for net in nets for name, weight in net.items() if abs(weight or 0) >= 0.0005)
    ]
    note = "Net weights, looking through to the funds' latest holdings."
    if rows and (unknown := _partly_known(both, "holdings_coverage")):
        # A fund without holdings counts as one holding, and as other unless its asset class was given.
        why = f"are not compared, because holdings are known for only {' and '.join(unknown.values())}."
        if any(not net or net.get("other") for name, net in zip(_BOTH, nets, strict=True) if name.lower() in unknown):
            return [Remarks("", [f"Allocation and the top 10 holdings {why}"])]
        note += f" The top 10 holdings {why}"
    elif rows:
        summaries = [next(iter(each.held("portfolio_summary")), {}) for each in both]
        rows.append(["Positions", *(whole(row.get("positions")) for row in summaries)])
        rows.append(["Top 10 holdings", *(percent(top_ten_weights(row)[1], 1) for row in summaries)])
    return [Table("Allocation", ["", *_BOTH], rows, note, span=HALF)]


def _no_risk(both: list[Subject]) -> Remarks:
    """The parts whose records are too short for their mix to have risk figures."""
    first, months = both[0].period.first, min(both[0].store.last_run.settings["mpt.windows"])
    lines = []
    for each in both:
        measured = [each.over_period or {}] if first else each.measured("risk_statistics")
        if not (last := each.as_of) or any(row.get("standard_deviation") is not None for row in measured):
            continue
        needed = f"over {'the whole period' if first else window(months)}"
        for part in each.parts:
            start, end = part["first_month_end"], part["last_month_end"]
            record = 12 * (last.year - start.year) + last.month - start.month + 1 if start else 0
            is_short = start and (end < last or (start.replace(day=1) > first if first else record < months))
            if is_short or not part["has_returns"]:
                has = f"returns only from {wording.span(start.replace(day=1), end)}" if start else "none"
                lines.append(f"Risk figures need returns {needed}, and {part['name'] or part['id']} has {has}.")
    return Remarks("Missing risk figures", list(dict.fromkeys(lines)))


def _stress(both: list[Subject]) -> Table:
    found = [
        {row["period"]: row for row in each.consistency.stress_periods} if each.consistency else {} for each in both
    ]
    rows = [
        [
            name,
            wording.span(row["start_date"], row["end_date"]),
            *(percent(own.get(name, {}).get("total_return"), 1) for own in found),
        ]
        for name, row in sorted((found[0] | found[1]).items(), key=lambda item: item[1]["start_date"])
    ]
    note = "Returns are cumulative." + (
        " A blank means that the returns of one of the mix's funds do not cover the period."
        if found[0].keys() != found[1].keys()
        else ""
    )
    return Table("Stress periods", ["", "Dates", *_BOTH], rows, note, labels=2, span=FULL)
