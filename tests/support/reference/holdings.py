"""The holdings method in plain Python, one line at a time, from the shorts and derivatives paper."""

import math
from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

import pandas as pd

DERIVATIVES = ("future", "forward", "swap", "option")
LINE_COLUMNS = {
    *("portfolio_id", "date", "security_id", "market_value", "weight"),
    *("shares", "instrument", "exposure", "delta", "underlying_id"),
}


@dataclass(frozen=True)
class Position:
    security_id: str
    instrument: str
    weight: float
    facts: dict

    @property
    def synthetic(self):
        return self.instrument in DERIVATIVES

    @property
    def side(self):
        return "long" if self.weight > 0 else "short"

    @property
    def asset_class(self):
        return self.facts.get("asset_class", "other")


def records(frame):
    """Rows as dicts that lack their empty cells."""
    rows = [] if frame is None else frame.to_dict("records")
    return [{key: value for key, value in row.items() if not pd.isna(value)} for row in rows]


def in_force(dates, day):
    return max((date for date in dates if date <= day), default=min(dates))


class Holdings:
    """Every portfolio of one set of input tables."""

    def __init__(self, tables, look_through=True, derive=lambda facts, *_: facts):
        self.look_through, self.derive = look_through, derive
        self.lines = defaultdict(lambda: defaultdict(list))
        for line in records(tables["holdings"]):
            self.lines[line["portfolio_id"]][line["date"]].append(line)
        self.securities = defaultdict(dict)
        for row in records(tables.get("securities")):
            self.securities[row.pop("security_id")][row.pop("date", pd.Timestamp.min)] = row

    @property
    def snapshots(self):
        return [(portfolio, day) for portfolio, days in self.lines.items() for day in days]

    def listed(self, security_id, day):
        rows = self.securities.get(security_id)
        return rows[in_force(rows, day)] if rows else {}

    def total(self, portfolio, day):
        """Total market value, or None where the lines give weights alone."""
        lines = self.lines[portfolio][day]
        return sum(line["market_value"] for line in lines) if all("market_value" in line for line in lines) else None

    def facts(self, line, day):
        own = {key: value for key, value in line.items() if key not in LINE_COLUMNS}
        subject = line["underlying_id"] if line.get("underlying_id") in self.securities else line["security_id"]
        return self.derive(self.listed(line["security_id"], day) | self.listed(subject, day) | own, subject, day)

    def direct(self, portfolio, day):
        """Pairs of a position and the id that it may be spread over."""
        lines, total = self.lines[portfolio][day], self.total(portfolio, day)
        if total is not None and (total <= 0 or total < sum(abs(line["market_value"]) for line in lines) / 100):
            return []
        described = [(line, self.facts(line, day)) for line in lines]
        unclassed = not any("asset_class" in facts for _, facts in described)
        found = []
        for line, facts in described:
            name, instrument = line["security_id"], line.get("instrument", "security")
            value = line["weight"] if total is None else line["market_value"] / total
            if instrument == "offset":
                found.append((Position(name, instrument, value, {"asset_class": "cash"}), None))
            elif instrument == "security":
                assumed = {"asset_class": "stock"} if unclassed else {}
                found.append((Position(name, instrument, value, facts | assumed), name))
            elif instrument == "option" and "delta" not in line:
                found.append((Position(name, instrument, value, facts | {"asset_class": "other"}), None))
            else:
                size = line["exposure"] / (total or 1) if "exposure" in line else value
                size *= line["delta"] if instrument == "option" and "exposure" in line else 1
                found.append((Position(name, instrument, size, facts), line.get("underlying_id")))
                found.append((Position(name, "offset", value - size, {"asset_class": "cash"}), None))
        if total is None:
            missing = 1 - sum(line["weight"] for line in lines)
            found.append((Position("(unlisted)", "offset", missing, {"asset_class": "other"}), None))
        return [(position, target) for position, target in found if abs(position.weight) > 1e-12]

    def positions(self, portfolio, day):
        """After look-through, with every level as of the one day. A held portfolio with no percentages stays whole."""
        found = []
        for position, target in self.direct(portfolio, in_force(self.lines[portfolio], day)):
            inner = self.positions(target, day) if self.look_through and target in self.lines else []
            for part in inner:
                through = position if position.synthetic and part.instrument != "offset" else part
                found.append(replace(part, weight=part.weight * position.weight, instrument=through.instrument))
            found += [] if inner else [position]
        return found


def by_side(pairs):
    """Long and short sums for each key of (key, weight) pairs."""
    sums = defaultdict(lambda: [0.0, 0.0])
    for key, weight in pairs:
        sums[key][weight < 0] += weight
    return dict(sums)


def allocation(positions):
    return by_side((position.asset_class, position.weight) for position in positions)


def holding_weights(positions):
    weights = defaultdict(float)
    for position in positions:
        weights[position.security_id, position.instrument, position.side] += position.weight
    return dict(weights)


def top_10_weight(weights):
    sizes = [abs(weight) for (_, instrument, _), weight in weights.items() if instrument != "offset"]
    return sum(sorted(sizes)[-10:])


def years_to_maturity(position, day):
    if position.synthetic or "maturity_date" not in position.facts:
        return None
    return max((position.facts["maturity_date"] - day).days / 365.25, 0)


def maturity_range(position, day):
    if years_to_maturity(position, day) is None:
        return None
    edges = (0, 1, 3, 5, 7, 10, 15, 20, 30)
    for low, high in pairwise(edges):
        if position.facts["maturity_date"] <= day + pd.DateOffset(years=high):
            return f"{low}-{high} years"
    return "over 30 years"


def coupon_range(position, _):
    if "coupon" not in position.facts:
        return None
    high = max(math.ceil(round(position.facts["coupon"] * 100, 9)), 1)
    return f"{high - 1}-{high}%"


def is_stock(position):
    return position.asset_class == "stock"


def is_bond(position):
    return position.asset_class == "bond"


def is_invested(position):
    return position.asset_class not in ("cash", "other")


def is_muni(position):
    facts = position.facts
    marked = "muni_state" in facts or "muni_sector" in facts
    return is_bond(position) and (marked or facts.get("bond_sector", "").lower().startswith("muni"))


def fact(name):
    return lambda position, _: position.facts.get(name)


BREAKDOWNS = {
    **{name: (is_stock, fact(name)) for name in ("cap_band", "style_box", "sector", "stock_type")},
    **{name: (is_invested, fact(name)) for name in ("region", "country")},
    "bond_sector": (is_bond, fact("bond_sector")),
    "muni_state": (is_muni, fact("muni_state")),
    "muni_sector": (is_muni, fact("muni_sector")),
    "maturity_range": (is_bond, maturity_range),
    "coupon_range": (is_bond, coupon_range),
}


def breakdown(positions, day, eligible, segment_of):
    """Each segment's long, short, rescaled long and rescaled short share."""
    sums = by_side((segment_of(p, day) or "unclassified", p.weight) for p in positions if eligible(p))
    known = [sum(pair[side] for segment, pair in sums.items() if segment != "unclassified") for side in (0, 1)]
    return {
        segment: (*pair, *(pair[i] / known[i] if known[i] and segment != "unclassified" else None for i in (0, 1)))
        for segment, pair in sums.items()
    }


def mean(pairs):
    return sum(weight * value for weight, value in pairs) / sum(weight for weight, _ in pairs)


PRICE_RATIOS = [prefix + ratio for prefix in ("", "forward_") for ratio in ("pe", "pb", "ps", "pc")]
GROWTH_BASES = {
    "long_term_earnings_growth": "pe",
    "earnings_growth": "pe",
    "book_value_growth": "pb",
    "sales_growth": "ps",
    "cash_flow_growth": "pc",
}
STOCK_MEANS = ("size_score", "value_growth_score", "debt_to_capital", "roa", "roe", "net_margin")
FLAGS = ("illiquid", "exotic", "inverse_floater")


def statistics(positions, day):
    """Each statistic's value and coverage, for the positions of one side."""
    found = {}

    def add(name, eligible, value_of, average=mean):
        pairs = [(abs(p.weight), value_of(p)) for p in eligible if value_of(p) is not None]
        if eligible:
            coverage = sum(weight for weight, _ in pairs) / sum(abs(p.weight) for p in eligible)
            found[name] = average(pairs) if pairs else None, coverage

    def given(name):
        return lambda p: p.facts.get(name)

    def positive(name):
        return lambda p: p.facts[name] if p.facts.get(name, 0) > 0 else None

    def owned(name, ratio):
        def figures(p):
            multiple = p.facts.get(ratio, p.facts.get(f"forward_{ratio}", 0))
            return (multiple, p.facts[name]) if name in p.facts and multiple > 0 else None

        return figures

    def past_growth_of_sum(pairs):
        earlier = sum(w / ratio / (1 + rate) ** 3 for w, (ratio, rate) in pairs)
        return (sum(w / ratio for w, (ratio, _) in pairs) / earlier) ** (1 / 3) - 1

    def growth_of_sum(pairs):
        return sum(w / ratio * (1 + rate) for w, (ratio, rate) in pairs) / sum(w / ratio for w, (ratio, _) in pairs) - 1

    stocks, bonds = [p for p in positions if is_stock(p)], [p for p in positions if is_bond(p)]
    shares, papers = [p for p in stocks if not p.synthetic], [p for p in bonds if not p.synthetic]
    add("market_cap", stocks, positive("market_cap"), lambda xs: math.exp(mean([(w, math.log(x)) for w, x in xs])))
    for name in PRICE_RATIOS:
        add(name, stocks, positive(name), lambda xs: 1 / mean([(w, 1 / x) for w, x in xs]))
    add("dividend_yield", shares, given("dividend_yield"))
    for name, ratio in GROWTH_BASES.items():
        add(name, shares, owned(name, ratio), growth_of_sum)
    for name in STOCK_MEANS:
        add(name, stocks, given(name))
    add("past_earnings_growth", stocks, owned("past_earnings_growth", "pe"), past_growth_of_sum)
    add("emerging_market", [p for p in positions if is_invested(p)], given("emerging_market"))
    add("coupon", [p for p in bonds if not p.synthetic or "coupon" in p.facts], given("coupon"))
    add("price", papers, given("price"))
    add("maturity", papers, lambda p: years_to_maturity(p, day))
    for name in FLAGS:
        add(name, [p for p in positions if p.asset_class != "cash" and p.instrument != "offset"], given(name))
    return found


GRADES = ("aaa", "aa", "a", "bbb", "bb", "b", "below_b")


def bond_style(survey):
    """The average grade, and the places in the box: 0 is high quality or limited duration."""
    municipal = survey.get("municipal", False)
    pairs = [(survey.get(grade, 0), rank) for rank, grade in enumerate(GRADES, 1)]
    pairs.append((survey.get("not_rated", 0), 4 if municipal else 6))
    rank = math.floor(round(mean(pairs), 9) + 0.5)
    short, middling = (4.5, 7) if municipal else (3.5, 6)
    duration = survey["effective_duration"]
    return GRADES[rank - 1], (rank > 2) + (rank > 4), (duration > short) + (duration > middling)
