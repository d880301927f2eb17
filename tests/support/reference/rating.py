"""The star rating, month by month as the 2007 paper writes it. Bracketed numbers are its formulas."""

import math
from collections import Counter
from fractions import Fraction
from statistics import fmean

from support.reference.returns import grouped, label, missing, month_of, window

BREAKPOINTS = {5: Fraction("0.1"), 4: Fraction("0.325"), 3: Fraction("0.675"), 2: Fraction("0.9"), 1: Fraction(1)}
LABELS = {5: "High", 4: "Above Average", 3: "Average", 2: "Below Average", 1: "Low"}
RANKED = ("total_return", "load_adjusted_return", "excess_return", "risk_adjusted_return")
OVERALL_WEIGHTS = ({36: 2, 60: 3, 120: 5}, {36: 4, 60: 6}, {36: 10})
STYLE_BOX = {
    f"{size} {style}": (row, column)
    for row, size in enumerate(("Large", "Mid-Cap", "Small"))
    for column, style in enumerate(("Value", "Blend", "Growth"))
}


def growth(returns):
    return math.prod(1 + value for value in returns)


def mrar(excess, gamma):
    """[10] and [11]. A total loss gives -100% whatever the gamma."""
    if min(excess) <= -1:
        return -1.0
    if gamma == 0:
        return growth(excess) ** (12 / len(excess)) - 1
    return fmean((1 + value) ** -gamma for value in excess) ** (-12 / gamma) - 1


def after_loads(returns, front, deferred, redemption, nav_ratio):
    """[19] to [21]."""
    total = growth(returns)
    if total == 0:
        return returns
    kept = total * (1 - front) * (1 - redemption) - deferred * (1 - front) * min(1, nav_ratio)
    factor = (max(kept, 0) / total) ** (1 / len(returns))
    return [factor * (1 + value) - 1 for value in returns]


def measures(funds, fund, as_of, months, gamma, loads):
    standard = window(funds.returns[fund], as_of, months)
    if standard is None:
        return {}
    front, deferred, redemption = (
        funds.load(fund, kind, as_of, months) if loads else 0 for kind in ("front", "deferred", "redemption")
    )
    navs = funds.navs.get(fund, {})
    has_navs = as_of in navs and navs.get(as_of - months)
    nav_ratio = navs[as_of] / navs[as_of - months] if has_navs else growth(standard)
    row = {
        "total_return": mrar(standard, 0),
        "load_adjusted_return": mrar(after_loads(standard, front, deferred, redemption, nav_ratio), 0),
    }
    if risk_free := window(funds.risk_free(fund, as_of), as_of, months):
        cap = funds.category_row(fund, as_of).get("load_cap", 1)
        taxable = window(funds.taxable_equivalents.get(fund, funds.returns[fund]), as_of, months)
        loaded = after_loads(taxable, min(front, cap), min(deferred, cap), redemption, nav_ratio)
        excess = [(1 + own) / (1 + safe) - 1 for own, safe in zip(loaded, risk_free, strict=True)]
        row |= {"excess_return": mrar(excess, 0), "risk_adjusted_return": mrar(excess, gamma)}
        row["risk"] = row["excess_return"] - row["risk_adjusted_return"]
    return row


def count_off(values, weights):
    """Five to one for each value, highest first. A tie moves together."""
    values = [round(value, 10) for value in values]
    tied = Counter()
    for value, weight in zip(values, weights, strict=True):
        tied[value] += weight
    scores, reached, total = {}, 0, sum(weights)
    for value in sorted(tied, reverse=True):
        reached += tied[value]
        scores[value] = next(score for score, share in BREAKPOINTS.items() if reached <= share * total)
    return [scores[value] for value in values]


def percentile_ranks(values):
    values = [round(value, 10) for value in values]
    return [99 * sum(other > value for other in values) // max(len(values) - 1, 1) + 1 for value in values]


def obstacle(funds, fund, as_of, months):
    """Why a share class is no part of the count, or None."""
    suspended_on = funds.rows[fund].get("suspended_on")
    if lacking := missing(funds.returns[fund], as_of, months):
        return lacking
    if funds.category(fund, as_of) is None:
        return "no category"
    if not funds.category_row(fund, as_of).get("rated", True):
        return "its category is not rated"
    if suspended_on and 0 <= as_of - month_of(suspended_on) < months:
        return f"suspended until {label(month_of(suspended_on) + months)}"
    return missing(funds.risk_free(fund, as_of), as_of, months, "risk-free return")


def score_category(funds, rows, min_portfolios):
    for measure in RANKED:
        ranked = [row for row in rows if measure in row]
        for row, rank in zip(ranked, percentile_ranks([row[measure] for row in ranked]), strict=True):
            row[f"{measure}_rank"] = rank
    risky = [row for row in rows if "risk" in row]
    for row, rank in zip(risky, percentile_ranks([-abs(row["risk"]) for row in risky]), strict=True):
        row["risk_rank"] = rank
    counted = [row for row in rows if not row["unrated_reason"]]
    portfolios = [row["portfolio_id"] for row in counted]
    classes = Counter(portfolios)
    whole = [row for row in rows if "total_return" in row]
    for row in whole:
        row |= {"category_classes": len(whole), "category_portfolios": len(classes)}
    if len(classes) < min_portfolios:
        for row in counted:
            row["unrated_reason"] = f"too few portfolios in its category: {len(classes)} of {min_portfolios}"
        return
    weights = [Fraction(1, classes[portfolio]) for portfolio in portfolios]
    for score, values in {
        "stars": [row["risk_adjusted_return"] for row in counted],
        "return_score": [row["excess_return"] for row in counted],
        # Below a gamma of 0, risk is negative, and furthest from zero for the most variable fund.
        "risk_score": [abs(row["risk"]) for row in counted],
    }.items():
        for row, value in zip(counted, count_off(values, weights), strict=True):
            row[score] = value
    for row, weight in zip(counted, weights, strict=True):
        row["fractional_weight"] = weight
        row |= {"return_label": LABELS[row["return_score"]], "risk_label": LABELS[row["risk_score"]]}


def ratings(funds, rating_months, windows=(36, 60, 120), gamma=2, loads=True, min_portfolios=5):
    rows = [
        {"fund_id": fund, "as_of": as_of, "months": months, "category": funds.category(fund, as_of)}
        | {"name": listed.get("name", fund), "portfolio_id": listed.get("portfolio_id", fund)}
        | {"unrated_reason": obstacle(funds, fund, as_of, months)}
        | measures(funds, fund, as_of, months, gamma, loads)
        for as_of in rating_months
        for fund, listed in funds.rows.items()
        for months in windows
    ]
    for (category, *_), peers in grouped(rows, lambda row: (row["category"], row["as_of"], row["months"])).items():
        if category is not None:
            score_category(funds, peers, min_portfolios)
    return rows


def similarity(funds, one, other):
    if one == other:
        return Fraction(1)
    if frozenset((one, other)) in funds.listed_similarity:
        return Fraction(str(funds.listed_similarity[frozenset((one, other))]))
    if one in STYLE_BOX and other in STYLE_BOX:
        steps = sorted(abs(a - b) for a, b in zip(STYLE_BOX[one], STYLE_BOX[other], strict=True))
        return {(0, 1): Fraction(1, 2), (1, 1): Fraction(1, 4)}.get(tuple(steps), Fraction(0))
    return Fraction(0)


def overall_ratings(funds, rating_rows):
    """[26] to [28], and the weights that follow them."""
    result = []
    for (fund, as_of), rows in grouped(rating_rows, lambda row: (row["fund_id"], row["as_of"])).items():
        row = {key: rows[0][key] for key in ("fund_id", "as_of", "name", "category", "portfolio_id", "unrated_reason")}
        stars = {each["months"]: each["stars"] for each in rows if "stars" in each}
        row |= {f"stars_{months // 12}y": count for months, count in stars.items()}
        if base := next((weights for weights in OVERALL_WEIGHTS if weights.keys() <= stars.keys()), None):
            alike = [
                similarity(funds, row["category"], funds.category(fund, as_of - back)) for back in range(max(base))
            ]
            raw = {months: weight * sum(alike[:months]) / months for months, weight in base.items()}
            weights = {months: weight / sum(raw.values()) for months, weight in raw.items()}
            row["weighted_stars"] = sum(weight * stars[months] for months, weight in weights.items())
            row["stars"] = math.floor(row["weighted_stars"] + Fraction(1, 2))
            row |= {f"weight_{months // 12}y": weights.get(months, 0) for months in (36, 60, 120)}
        result.append(row)
    return result


def breakpoints(rating_rows):
    keys = ("category", "as_of", "months", "stars")
    levels = grouped([row for row in rating_rows if "stars" in row], lambda row: tuple(row[key] for key in keys))
    return [
        dict(zip(keys, level, strict=True))
        | {
            "share_classes": len(rows),
            "portfolios": sum(row["fractional_weight"] for row in rows),
            "lowest_risk_adjusted_return": min(row["risk_adjusted_return"] for row in rows),
            "highest_risk_adjusted_return": max(row["risk_adjusted_return"] for row in rows),
        }
        for level, rows in levels.items()
    ]
