"""Alpha, beta and R-squared as the 2007 MPT paper writes them, and the usual risk statistics."""

import math
from itertools import product
from statistics import fmean

from support.reference.rating import percentile_ranks
from support.reference.returns import grouped, missing, window

FLAT = 1e-12
WHY_UNDEFINED = {
    "sharpe_ratio": "is flat",
    "treynor_ratio": "no beta",
    "information_ratio": "no tracking error",
    "sortino_ratio": "no month fell short",
    "upside_capture": "only rose or only fell",
    "downside_capture": "only rose or only fell",
}


def less(values, others):
    return [value - other for value, other in zip(values, others, strict=True)]


def covariance(xs, ys):
    mean_x, mean_y = fmean(xs), fmean(ys)
    return math.fsum((x - mean_x) * (y - mean_y) for x, y in zip(xs, ys, strict=True)) / (len(xs) - 1)


def deviation(values):
    return 0.0 if max(values) - min(values) < FLAT else math.sqrt(covariance(values, values))


def ratio(top, bottom):
    return top / bottom if bottom and abs(bottom) > FLAT else None


def regression(fund, index, risk_free):
    if not (fund and index and risk_free):
        return {}
    ys, xs = less(fund, risk_free), less(index, risk_free)
    if not (deviation(xs) and deviation(ys)):
        return {}
    beta = covariance(xs, ys) / covariance(xs, xs)
    return {
        "alpha": 12 * (fmean(ys) - beta * fmean(xs)),
        "beta": beta,
        "r_squared": (covariance(xs, ys) / deviation(xs) / deviation(ys)) ** 2,
    }


def alpha_t_statistic(fund, index, risk_free):
    ys, xs = less(fund, risk_free), less(index, risk_free)
    fit, n = regression(fund, index, risk_free), len(fund)
    squares = math.fsum((y - fit["alpha"] / 12 - fit["beta"] * x) ** 2 for x, y in zip(xs, ys, strict=True))
    if n <= 2 or squares <= 1e-11 * (n - 1) * covariance(ys, ys):
        return None
    variance = squares / (n - 2) * fmean(x * x for x in xs) / ((n - 1) * covariance(xs, xs))
    return fit["alpha"] / 12 / math.sqrt(variance)


def max_drawdown(returns):
    value = peak = 1.0
    worst = 0.0
    for each in returns:
        value *= 1 + each
        peak = max(peak, value)
        worst = min(worst, value / peak - 1)
    return worst


def capture(fund, index, is_counted):
    pairs = [pair for pair in zip(fund, index, strict=True) if is_counted(pair[1])]
    if not pairs:
        return None
    own, market = (math.prod(1 + each for each in side) ** (1 / len(pairs)) - 1 for side in zip(*pairs, strict=True))
    return own / market


def risk(fund, index, risk_free):
    if not fund:
        return {}
    row = {"standard_deviation": math.sqrt(12) * deviation(fund), "max_drawdown": max_drawdown(fund)}
    if risk_free:
        excess = less(fund, risk_free)
        shortfall = math.sqrt(fmean(min(each, 0) ** 2 for each in excess))
        row["sharpe_ratio"] = ratio(math.sqrt(12) * fmean(excess), deviation(excess))
        row["sortino_ratio"] = ratio(math.sqrt(12) * fmean(excess), shortfall)
        row["treynor_ratio"] = ratio(12 * fmean(excess), regression(fund, index, risk_free).get("beta"))
    if index:
        active = less(fund, index)
        row["tracking_error"] = math.sqrt(12) * deviation(active)
        row["information_ratio"] = ratio(12 * fmean(active), row["tracking_error"])
        row["upside_capture"] = capture(fund, index, lambda each: each > 0)
        row["downside_capture"] = capture(fund, index, lambda each: each < 0)
    return row


def _cases(funds, rating_months, windows):
    """Each fund's window: its key, its three series, and what each of them lacks."""
    for as_of, fund, months in product(rating_months, funds.rows, windows):
        series = {
            "return": funds.returns[fund],
            "risk-free return": funds.risk_free(fund, as_of),
            "index return": funds.returns[funds.index(fund, as_of)],
        }
        own, risk_free, index = (window(each, as_of, months) for each in series.values())
        lacks = [missing(each, as_of, months, what) for what, each in series.items()]
        yield {"fund_id": fund, "as_of": as_of, "months": months}, (own, index, risk_free), lacks


def _first(*reasons):
    return next(filter(None, reasons), None)


def mpt_statistics(funds, rating_months, windows=(36, 60, 120)):
    rows = []
    for key, (own, index, risk_free), lacks in _cases(funds, rating_months, windows):
        fit = regression(own, index, risk_free)
        if fit:
            fit["alpha_t_statistic"] = alpha_t_statistic(own, index, risk_free)
        else:
            flat = None if any(lacks) else "fund is flat" if deviation(less(index, risk_free)) else "index is flat"
            fit = {"unavailable_reason": _first(*lacks, flat)}
        rows.append(key | fit | {"index_id": funds.index(key["fund_id"], key["as_of"])})
    return rows


def risk_statistics(funds, rating_months, windows=(36, 60, 120)):
    rows = []
    for key, series, lacks in _cases(funds, rating_months, windows):
        row = risk(*series)
        undefined = [words for figure, words in WHY_UNDEFINED.items() if row.get(figure) is None]
        rows.append(key | row | {"unavailable_reason": _first(*lacks, *undefined)})
    measured = [row for row in rows if "standard_deviation" in row and funds.category(row["fund_id"], row["as_of"])]
    groups = grouped(measured, lambda row: (funds.category(row["fund_id"], row["as_of"]), row["as_of"], row["months"]))
    for peers in groups.values():
        for row, rank in zip(peers, percentile_ranks([-row["standard_deviation"] for row in peers]), strict=True):
            row["standard_deviation_rank"] = rank
    return rows


def best_fit_statistics(funds, rating_months, windows=(36, 60, 120)):
    rows = []
    for key, (own, _, risk_free), lacks in _cases(funds, rating_months, windows):
        fits = [
            fit | {"index_id": index}
            for index in funds.candidates
            if (fit := regression(own, window(funds.returns[index], key["as_of"], key["months"]), risk_free))
        ]
        if fits:
            best = max(fit["r_squared"] for fit in fits)
            rows.append(key | next(fit for fit in fits if fit["r_squared"] >= best - 1e-12))
        else:
            reason = _first(*lacks[:2]) or ("no candidate" if deviation(less(own, risk_free)) else "fund is flat")
            rows.append(key | {"unavailable_reason": reason})
    return rows
