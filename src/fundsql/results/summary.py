"""The closing summary of a run."""

from __future__ import annotations

from fundsql.contract.settings import constant_rate
from fundsql.models.plan import NO_RISK_FREE
from fundsql.results.mixes import latest_mixes, mixes_outcome
from fundsql.results.prose import counted, month, paragraph, percent
from fundsql.results.store import Record, Store
from fundsql.results.warnings import by_kind

MAX_WARNING_KINDS = 8
_NOUNS = {
    "performance": "series",
    **dict.fromkeys(("rating", "mpt"), "fund"),
    **dict.fromkeys(("holdings", "style", "attribution"), "portfolio"),
}
_HAS = {
    "performance": "with trailing returns",
    "rating": "rated",
    "mpt": "with alpha and beta",
    "holdings": "with weights",
    "style": "with a style box",
    "attribution": "attributed",
}
# The notes on what was chosen for the user, each with its label.
_CHOICES = {
    "held_series": "not rated",
    "categories_assigned": "categories",
    "default_month": "month",
    "older_holdings_summed": "history",
}


def summarise(store: Store) -> str:
    mixes = latest_mixes(store)
    tally = store.ask("tally", has_mixes=bool(mixes))
    if store.has("performance") and store.publishes("trailing_returns"):
        tally += store.ask("performance_tally")
    lines = []
    for family, skip_reason in store.last_run.families.items():
        rows = [row for row in tally if row["family"] == family]
        lines.append(
            paragraph(f"skipped: {skip_reason}" if skip_reason else _outcome(family, rows), " " * 15, f"  {family:13}")
        )
        lines += [paragraph(f"{row['n']:,} with {row['cause']}", " " * 19, " " * 17) for row in rows if row["cause"]]
    lines += [paragraph(mixes_outcome(mixes), " " * 15, f"  {'mixes':13}")] if mixes else []
    lines += [paragraph(text, " " * 15, f"  {'risk-free':13}") for text in _risk_free_rates(store)]
    lines += [paragraph(text, " " * 15, f"  {'currency':13}") for text in _currency(store)]
    for issue in store.records("data_issues", code=list(_CHOICES)):
        lines.append(paragraph(issue["message"], " " * 15, f"  {_CHOICES[issue['code']]:13}"))
    warnings = by_kind(store)
    if warnings:
        lines += ["", f"{counted(sum(count for _, count, _ in warnings), 'warning')}, all in data_issues:"]
    lines += [paragraph(message, "    ", "  - ") for *_, message in warnings[:MAX_WARNING_KINDS]]
    if len(warnings) > MAX_WARNING_KINDS:
        lines.append(paragraph("Also: " + ", ".join(code for code, *_ in warnings[MAX_WARNING_KINDS:]), "    ", "  - "))
    return "\n".join(lines)


def _risk_free_rates(store: Store) -> list[str]:
    if not (store.has("rating") or store.has("mpt")):
        lacks_rate = NO_RISK_FREE in store.last_run.families.values()
        return ["none given. One would add stars, Sharpe ratios, alpha and beta"] if lacks_rate else []
    lines = [
        f"{row['id']}: {percent(row['mean_rate'])} a year on average, from {percent(row['lowest_rate'])} to "
        f"{percent(row['highest_rate'])}, over {month(row['first_month_end'])} to {month(row['last_month_end'])}"
        for row in store.ask("risk_free_rates")
        if row["id"]
    ]
    if (rate := constant_rate(store.last_run.settings["risk_free"])) is not None:
        lines.insert(0, f"{percent(rate)} a year in every month")
    return lines or ["not used: no fund has a whole window with it"]


def _currency(store: Store) -> list[str]:
    rows = store.ask("currency_tally") if (currency := store.last_run.settings.get("currency")) else []
    moved = ", ".join(f"{row['n']:,} from {row['currency']}" for row in rows)
    done = f"Series converted: {moved}." if rows else "No series was converted."
    is_rated = store.has("rating") or store.has("mpt")
    return (
        [f"{currency}. {done}" + f" The risk-free rate is taken as one in {currency}." * is_rated] if currency else []
    )


def _outcome(family: str, rows: list[Record]) -> str:
    noun = _NOUNS[family]
    if not rows:
        return "built" if family == "performance" else f"no {noun} to report on"
    done = sum(row["n"] for row in rows if not row["cause"])
    text = f"{done:,} of {counted(sum(row['n'] for row in rows), noun, noun.removesuffix('s') + 's')} {_HAS[family]}"
    days = [row[end] for row in rows for end in ("first_day", "last_day") if row[end]]
    if not days:
        return text
    first, last = (day if noun == "portfolio" else month(day) for day in (min(days), max(days)))
    return f"{text}, as of {last}" if first == last else f"{text}, {first} to {last}"
