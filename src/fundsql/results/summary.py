"""The closing summary of a run."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby

from fundsql.contract.families import ALL_FAMILIES, FAMILIES, Family
from fundsql.contract.settings import constant_rate
from fundsql.results.mixes import latest_mixes, mixes_outcome
from fundsql.results.prose import counted, month, paragraph, percent
from fundsql.results.store import Record, Store
from fundsql.results.warnings import by_kind

MAX_WARNING_KINDS = 8
# A family's first need is its main input.
_NO_INPUT = {need.otherwise for name in FAMILIES for need in ALL_FAMILIES[name].needs[:1]}
# Notes about defaults that the run chose, each with its label in the summary.
_CHOICES = {
    "held_series": "not rated",
    "factors_not_rated": "not rated",
    "categories_assigned": "categories",
    "default_month": "month",
    "model_ends_early": "month",
    "older_holdings_summed": "history",
}
# Notes that can occur once per portfolio. The summary shows the first of each kind and counts the rest.
_PORTFOLIO_NOTES = {"currency_in_effects": "currency", "partial_contributions": "note"}


def summarise(store: Store) -> str:
    lines = []
    for family, skip_reason in store.last_run.families.items():
        if not skip_reason:
            lines += _built(store, ALL_FAMILIES[family])
        elif skip_reason not in _NO_INPUT:
            lines.append(paragraph(f"skipped: {skip_reason}", " " * 15, f"  {family:13}"))
    lines += _without_input(store.last_run.families)
    mixes = latest_mixes(store)
    lines += [paragraph(mixes_outcome(mixes), " " * 15, f"  {'mixes':13}")] if mixes else []
    lines += [paragraph(text, " " * 15, f"  {'risk-free':13}") for text in _risk_free_rates(store)]
    lines += [paragraph(text, " " * 15, f"  {'currency':13}") for text in _currency(store)]
    for issue in store.records("data_issues", code=list(_CHOICES)):
        lines.append(paragraph(issue["message"], " " * 15, f"  {_CHOICES[issue['code']]:13}"))
    lines += _portfolio_notes(store)
    warnings = by_kind(store)
    if warnings:
        lines += ["", f"{counted(sum(count for _, count, _ in warnings), 'warning')}, all in data_issues:"]
    lines += [paragraph(message, "    ", "  - ") for *_, message in warnings[:MAX_WARNING_KINDS]]
    if len(warnings) > MAX_WARNING_KINDS:
        lines.append(paragraph("Also: " + ", ".join(code for code, *_ in warnings[MAX_WARNING_KINDS:]), "    ", "  - "))
    return "\n".join(lines)


def _portfolio_notes(store: Store) -> list[str]:
    notes = store.records("data_issues", "code, id", code=list(_PORTFOLIO_NOTES)) if store.has("attribution") else []
    lines = []
    for code, (first, *others) in groupby(notes, key=lambda note: note["code"]):
        more = f" ({len(others):,} more like it)" if others else ""
        lines.append(paragraph(first["message"] + more, " " * 15, f"  {_PORTFOLIO_NOTES[code]:13}"))
    return lines


def _risk_free_rates(store: Store) -> list[str]:
    if not (store.has("rating") or store.has("mpt")):
        lacks_rate = any("--risk-free" in (skip_reason or "") for skip_reason in store.last_run.families.values())
        return ["none given. Add --risk-free to get stars, Sharpe ratios, alpha and beta"] if lacks_rate else []
    lines = [
        f"{row['id']}: {percent(row['mean_rate'])} a year on average, from {percent(row['lowest_rate'])} to "
        f"{percent(row['highest_rate'])}, over {month(row['first_month_end'])} to {month(row['last_month_end'])}"
        for row in store.ask("risk_free_rates")
        if row["id"]
    ]
    if (rate := constant_rate(store.last_run.settings["risk_free"])) is not None:
        lines.insert(0, f"a constant {percent(rate)} a year")
    return lines or ["not used: the series does not cover a full period for any fund"]


def _currency(store: Store) -> list[str]:
    rows = store.ask("currency_tally") if (currency := store.last_run.settings.get("currency")) else []
    moved = ", ".join(f"{row['n']:,} from {row['currency']}" for row in rows)
    done = f"Series converted: {moved}." if rows else "No series was converted."
    is_rated = store.has("rating") or store.has("mpt")
    return (
        [f"{currency}. {done}" + (f" The risk-free rate is assumed to be in {currency}." if is_rated else "")]
        if currency
        else []
    )


def _built(store: Store, family: Family) -> list[str]:
    rows = store.ask(family.summary["question"]) if family.summary else []
    causes = [paragraph(f"{row['n']:,} with {row['cause']}", " " * 19, " " * 17) for row in rows if row["cause"]]
    return [paragraph(_outcome(family, rows), " " * 15, f"  {family.name:13}"), *causes]


def _without_input(families: Mapping[str, str | None]) -> list[str]:
    """One line for all the families that had no input."""
    reasons = dict.fromkeys(reason for reason in families.values() if reason in _NO_INPUT)
    named = {reason: [name for name, own in families.items() if own == reason] for reason in reasons}
    largest_first = sorted(named.items(), key=lambda group: -len(group[1]))
    text = "; ".join(f"{', '.join(names)}: {reason}" for reason, names in largest_first)
    return [paragraph(text, " " * 15, f"  {'skipped':13}")] if text else []


def _outcome(family: Family, rows: list[Record]) -> str:
    if not family.summary:
        return "built"
    noun, words = family.summary["noun"], family.summary["words"]
    if not rows:
        return family.summary.get("otherwise", f"no {noun} to report on")
    done = sum(row["n"] for row in rows if not row["cause"])
    text = f"{done:,} of {counted(sum(row['n'] for row in rows), noun, noun.removesuffix('s') + 's')} {words}"
    days = [row[end] for row in rows for end in ("first_day", "last_day") if row[end]]
    if not days:
        return text
    first, last = (day if noun == "portfolio" else month(day) for day in (min(days), max(days)))
    return f"{text}, as of {last}" if first == last else f"{text}, {first} to {last}"
