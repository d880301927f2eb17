"""The league tables: every fund, and every portfolio, as data for the page's script to sort and search."""

from __future__ import annotations

from typing import Any

from fundsql.models.quoting import literal
from fundsql.report.wording import period
from fundsql.results.prose import month, window
from fundsql.results.store import Store

# Each column's heading, its kind, and where it comes from.
Columns = list[tuple[str, str, str]]


def leagues(store: Store) -> list[dict[str, Any]]:
    return [league for league in (_funds(store) or _returns(store), _portfolios(store)) if league and league["rows"]]


def _league(store: Store, title: str, lead: str, columns: Columns, rest: str) -> dict[str, Any]:
    listed = ", ".join(f"{expression} as column_{number}" for number, (*_, expression) in enumerate(columns))
    rows = store.fetch(f"select {listed} {rest}").values
    filled = [number for number in range(len(columns)) if any(row[number] is not None for row in rows)]
    return {
        "title": title,
        "lead": lead,
        "columns": [{"title": columns[number][0], "kind": columns[number][1]} for number in filled],
        "rows": [[_compact(row[number]) for number in filled] for row in rows],
    }


def _compact(cell: Any) -> Any:
    return round(cell, 8) if isinstance(cell, float) else cell if isinstance(cell, int | None) else str(cell)


def _funds(store: Store) -> dict[str, Any] | None:
    spans = store.ask("rated_months") if store.has("rating") or store.has("mpt") else []
    if not spans:
        return None
    as_of, settings = spans[0]["last_as_of"], store.last_run.settings
    base = "ratings" if store.has("rating") else "mpt_statistics"
    months = min(settings["rating.windows" if store.has("rating") else "mpt.windows"])
    columns: Columns = [
        ("Id", "text", "base.fund_id"),
        ("Name", "text", "nullif(overall.name, base.fund_id)"),
        *([("Ticker", "text", "overall.ticker")] if "fund_tickers" in store.last_run.manifest.stored else []),
        ("Overall", "stars", "overall.stars"),
        ("Category", "group", "overall.category"),
        *((f"{years} yr stars", "count", f"overall.stars_{years}y") for years in (3, 5, 10)),
        ("Total return", "percent", "ratings.total_return"),
        ("Risk-adjusted", "percent", "ratings.risk_adjusted_return"),
        ("Deviation", "percent", "risk_statistics.standard_deviation"),
        ("Sharpe", "number", "risk_statistics.sharpe_ratio"),
        ("Alpha", "percent", "mpt_statistics.alpha"),
        ("Beta", "number", "mpt_statistics.beta"),
        ("Why unrated", "reason", "overall.unrated_reason"),
    ]
    same_month = "base.fund_id = {0}.fund_id and base.as_of = {0}.as_of"
    joins = " ".join(
        f"left join {view} on {same_month.format(view)} and {view}.months = {months}"
        for view in ("ratings", "mpt_statistics", "risk_statistics")
    )
    rest = (
        f"from {base} as base left join overall_ratings as overall on {same_month.format('overall')} {joins} "
        f"where base.as_of = {literal(as_of)} and base.months = {months} "
        "order by overall.stars is null, overall.category, overall.weighted_stars desc, "
        "ratings.risk_adjusted_return desc, base.fund_id"
    )
    lead = f"As of {month(as_of)}. Returns and risk are annualised, and cover {window(months)}."
    lead += " Stars compare only within a category."
    lead += f" The risk-free rate is {settings['risk_free']}." if settings["risk_free"] else ""
    return _league(store, "Funds", lead, columns, rest)


def _returns(store: Store) -> dict[str, Any] | None:
    """For a run that has no risk-free rate."""
    as_of = store.publishes("trailing_returns") and store.fetch("select max(as_of) from trailing_returns").values[0][0]
    if not as_of:
        return None
    columns: Columns = [
        ("Id", "text", "id"),
        ("Name", "text", "nullif(name, id)"),
        ("Category", "group", "category"),
        *(
            (period(code), "percent", f"max(total_return) filter (where period = '{code}')")
            for code in ("1m", "3m", "ytd", "1y", "3y", "5y", "10y")
        ),
    ]
    rest = f"from trailing_returns where as_of = {literal(as_of)} group by id, name, category order by category, id"
    return _league(store, "Returns", f"As of {month(as_of)}. Periods over a year are annualised.", columns, rest)


def _portfolios(store: Store) -> dict[str, Any]:
    classes = ("stock", "bond", "cash", "other")
    columns: Columns = [
        ("Id", "text", "latest.portfolio_id"),
        ("Name", "text", "latest.name"),
        ("Date", "text", "latest.date"),
        ("Style box", "group", "styles.style_box"),
        ("Positions", "count", "latest.positions"),
        ("Top ten", "percent", "latest.top_10_weight"),
        *((name.capitalize(), "percent", f"{name}_class.net_weight") for name in classes),
    ]
    same_day = "latest.portfolio_id = {0}.portfolio_id and latest.date = {0}.date"
    rest = (
        "from (select portfolio_id, name, date, positions, top_10_weight from portfolio_summary "
        "qualify row_number() over (partition by portfolio_id order by date desc) = 1) as latest "
        f"left join portfolio_styles as styles on {same_day.format('styles')} and styles.side = 'long' "
        + " ".join(
            f"left join asset_allocation as {name}_class on {same_day.format(f'{name}_class')} "
            f"and {name}_class.asset_class = '{name}'"
            for name in classes
        )
        + " order by latest.portfolio_id"
    )
    return _league(store, "Portfolios", "At each one's latest holdings. Allocations are net.", columns, rest)
