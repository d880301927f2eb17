"""The back of a report: what the figures cover, how they are made, and what the checks found."""

from __future__ import annotations

from fundsql.contract.families import FAMILIES
from fundsql.report import wording
from fundsql.report.blocks import FULL, Remarks, Section, Table
from fundsql.report.cautions import all_on
from fundsql.report.sections import account
from fundsql.report.sections.mix import terms
from fundsql.report.subject import Subject
from fundsql.results.prose import counted

MOST_WARNINGS = 25
_GLOSSARY = {
    "Category": "The average return of the category's funds in each month, including closed funds. Only the funds in "
    "this data are counted, so the average and the ranks differ from published figures.",
    "Stars": "Funds are ranked within their category on return after loads and a penalty for risk. The top 10% "
    "have five stars, the next 22.5% four, the next 35% three, the next 22.5% two, and the last 10% one.",
    "Standard deviation": "The volatility of monthly returns, annualized.",
    "Sharpe, Sortino": "Return above the risk-free rate per unit of volatility. Sortino counts only the downside.",
    "Alpha, beta, R²": "Beta is the fund's sensitivity to its index. Alpha is the annualized excess return that beta "
    "does not explain, and R² is the share of the fund's variance that the index explains.",
    "Capture": (
        "The fund's average return as a share of the index's, in the months when the index rose (upside) or fell "
        "(downside)."
    ),
    "Tracking error": "The volatility of the fund's return relative to the index. The information ratio is the "
    "average return above the index per unit of tracking error.",
    "Style box": "Each stock is scored on size, and from value to growth. A portfolio's box comes from the weighted "
    "average of those scores, so it need not be the square that holds the most weight.",
}


def methods(subject: Subject) -> Section:
    warnings = all_on(subject, ("series", *FAMILIES))
    if len(warnings) > MOST_WARNINGS:
        warnings[MOST_WARNINGS:] = [f"There are {len(warnings) - MOST_WARNINGS:,} more warnings."]
    own_terms = account.TERMS if subject.account else {}
    rows = [[topic, text] for topic, text in (_coverage(subject) | own_terms | _terms(subject)).items() if text]
    glossary = Table("", ["", ""], rows, labels=2, look="glossary", span=FULL)
    return Section("Methods and coverage", [glossary, Remarks("Warnings", warnings, "small")])


def _coverage(subject: Subject) -> dict[str, str]:
    settings, found = subject.store.last_run.settings, {}
    record = next((row for row in subject.trailing if row["period"] == "inception" and row["months"]), None)
    if record:
        income = "from prices that may leave out income" if subject.may_lack_income else "with income reinvested"
        found["Returns"] = (
            f"{counted(record['months'], 'consecutive month')} to {wording.long_month(record['as_of'])}, {income}. A "
            "missing month is never estimated."
        )
    if settings.get("currency"):
        found["Currency"] = f"Figures in other currencies are converted to {settings['currency']} at month-end rates."
    if subject.parts:
        found["Mix"] = (
            "The returns are hypothetical. They are calculated from the returns of the mix's parts, and are not those "
            f"of an actual account. Trading costs and taxes are left out. {terms(subject)}"
        )
    if any(row["sharpe_ratio"] is not None for row in subject.measured("risk_statistics")) or subject.rating:
        found["Risk-free rate"] = subject.risk_free and f"{subject.risk_free}."
    for row in subject.held("portfolio_summary", "positions > 0"):
        found["Holdings"] = (
            f"{counted(row['positions'], 'position')} on {wording.long_day(row['date'])}. A held fund is looked "
            "through where its holdings were given. Derivatives are counted at their exposure."
        )
        if lacking := [part["id"] for part in subject.parts if not part["has_holdings"]]:
            found["Holdings"] += f" No holdings were given for {wording.series_of(lacking)}."
    for row in subject.held("assigned_categories") if subject.category else ():
        if row["category"] == subject.category:
            found["Assigned category"] = (
                f"{row['category']} was assigned from its holdings by fundsql's own rules, and may differ from its "
                f"published category: {row['reason']}."
            )
    return found


def _terms(subject: Subject) -> dict[str, str]:
    """The glossary entries for the terms that this report uses."""
    has_risk = any(row["standard_deviation"] is not None for row in subject.measured("risk_statistics"))
    has_fit = any(row["beta"] is not None for row in subject.measured("mpt_statistics"))
    is_used = {
        "Category": subject.has_peers,
        "Stars": subject.rating and subject.rating.overall["stars"],
        **dict.fromkeys(("Standard deviation", "Sharpe, Sortino"), has_risk),
        **dict.fromkeys(("Alpha, beta, R²", "Capture", "Tracking error"), has_fit),
        "Style box": subject.held("portfolio_styles", "style_box is not null"),
    }
    return {term: text for term, text in _GLOSSARY.items() if is_used[term]}
