"""Single periods, and formulas 1 to 10 of the weighting paper, with funds of funds and aggregates."""

from dataclasses import dataclass, replace
from itertools import pairwise

from support.reference.attribution_inputs import DAY, month_end

MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}


@dataclass
class Stake:
    line: dict
    weight: float  # formulas 1 to 4
    rescaled: float | None  # formulas 5 to 10; None for an exception
    growth: float | None  # over the single period
    is_short: bool
    is_usable: bool  # a stock with a return, on a side that is attributed

    @property
    def side(self):
        return "short" if self.is_short else "long"


def calendar_ends(frequency, after, before):
    """The month, quarter or year ends strictly between two dates."""
    found, day = [], month_end(after + DAY)
    while frequency in MONTHS_IN and day < before:
        if day.month % MONTHS_IN[frequency] == 0:
            found.append(day)
        day = month_end(day + DAY)
    return found


def holdings_dates(inputs, portfolio_id):
    """Each date on which the weights are known, with the date of the holdings that give them."""
    reported = sorted(inputs.holdings[portfolio_id])
    rebalance = inputs.portfolios.get(portfolio_id, {}).get("rebalance")
    days = {*reported, *calendar_ends(rebalance, reported[0], inputs.last_day + DAY)}
    return {day: max(given for given in reported if given <= day) for day in days}


def source_date(known, day, infer):
    earlier, later = [d for d in known if d <= day], [d for d in known if d >= day]
    return max(earlier) if (infer == "forward" and earlier) or not later else min(later)


def drift(inputs, series_id, source, day):
    """What a holding is multiplied by on the way from the holdings date to the weights date."""
    if source == day:
        return 1
    if source < day:
        return inputs.growth(series_id, source, day)
    growth = inputs.growth(series_id, day, source)
    return 1 / growth if growth else None


def line_drifts(inputs, lines, source, day, options):
    """A held fund without returns for the span drifts by those of its holdings."""
    drifts = []
    for held in (line["security_id"] for line in lines):
        lacks_returns = inputs.growth(inputs.return_id(held), min(source, day), max(source, day)) is None
        if held in inputs.holdings and lacks_returns and source != day:
            growth = holdings_growth(inputs, held, min(source, day), max(source, day), options)
            drifts.append(growth if growth is None or source < day else 1 / growth)
        else:
            drifts.append(drift(inputs, inputs.return_id(held), source, day))
    return drifts


def holdings_growth(inputs, fund, start, end, options):
    """Each of a fund's holdings is bought and held until the next takes over."""
    known, growth = holdings_dates(inputs, fund), 1
    for opens, closes in pairwise([start, *sorted(day for day in known if start < day < end), end]):
        source = source_date(known, opens if options.infer == "forward" else closes, options.infer)
        before, after = (worth(inputs, fund, known, source, day, options) for day in (opens, closes))
        if not before or not after:
            return None
        growth *= after / before
    return growth


def worth(inputs, fund, known, source, day, options):
    lines, weights = zip(*inputs.lines(fund, known[source]), strict=True)
    drifts = line_drifts(inputs, lines, source, day, options)
    if has_net_weight(weights, drifts, options):
        moving = [(weight, factor) for weight, factor in zip(weights, drifts, strict=True) if factor is not None]
        return sum(w * f for w, f in moving) / sum(w for w, _ in moving)
    if any(factor is not None for factor in drifts):
        return sum(weight * (1 if factor is None else factor) for weight, factor in zip(weights, drifts, strict=True))
    return None


def has_net_weight(weights, drifts, options):
    moved = [weight * factor for weight, factor in zip(weights, drifts, strict=True) if factor is not None]
    before = sum(weight for weight, factor in zip(weights, drifts, strict=True) if factor is not None)
    return before * sum(moved) > 0 and abs(sum(moved)) >= options.min_net_share * sum(map(abs, moved))


def inferred(weights, drifts):
    """Formulas 1 to 4: holdings with a return share what those without one leave."""
    moving = [(weight, factor) for weight, factor in zip(weights, drifts, strict=True) if factor is not None]
    before, after = sum(w for w, _ in moving), sum(w * f for w, f in moving)
    scale = before / after if after else 0
    return [w if f is None else w * f * scale for w, f in zip(weights, drifts, strict=True)]


def as_they_stand(weights, drifts, options):
    """Where formulas 1 to 4 would divide by almost nothing, holdings without a return earn 0 instead."""
    if has_net_weight(weights, drifts, options):
        return inferred(weights, drifts)
    values = [weight * (1 if factor is None else factor) for weight, factor in zip(weights, drifts, strict=True)]
    return [value / sum(values) for value in values]


def is_near_neutral(weights, options):
    return sum(weights) < options.min_net_share * sum(map(abs, weights))


def rescaled_weights(weights, drifts, options):
    """Formulas 5 to 10, given the holdings that are kept. None if they have too little net weight."""
    total = sum(weights)
    if total <= 0:
        return None
    shares = inferred([weight / total for weight in weights], drifts)
    has_flipped = any(share * weight < 0 for share, weight in zip(shares, weights, strict=True))
    return None if has_flipped or is_near_neutral(shares, options) else shares


def stakes(inputs, portfolio_id, day, end, options, sign=1):
    """The securities behind a portfolio at the close of `day`, for the period that ends on `end`."""
    known = holdings_dates(inputs, portfolio_id)
    source = source_date(known, day, options.infer)
    lines, given = zip(*inputs.lines(portfolio_id, known[source]), strict=True)
    drifts = line_drifts(inputs, lines, source, day, options)

    contents, kept = [], []
    for number, (line, weight) in enumerate(zip(lines, given, strict=True)):
        held, direction = line["security_id"], sign if weight > 0 else -sign
        if held in inputs.holdings:
            contents.append(stakes(inputs, held, day, end, options, direction))
        else:
            growth = inputs.growth(held, day, end)
            is_stock = inputs.attribute(line, "asset_class", day) == "stock"
            is_usable = is_stock and growth is not None and (direction > 0 or options.side == "both")
            contents.append([Stake(line, 1, 1 if is_usable else None, growth, direction < 0, is_usable)])
        if any(stake.is_usable for stake in contents[-1]):
            kept.append(number)

    shares = rescaled_weights([given[number] for number in kept], [drifts[number] for number in kept], options)
    rescaled = dict(zip(kept, shares, strict=True)) if shares else {}
    return [
        replace(
            stake,
            weight=weight * stake.weight,
            rescaled=rescaled[number] * stake.rescaled if number in rescaled and stake.rescaled is not None else None,
        )
        for number, weight in enumerate(as_they_stand(given, drifts, options))
        for stake in contents[number]
    ]
