"""Style scores from fundamentals, and equations 1 to 15 of the ownership zone paper, in plain Python."""

import math
from collections import defaultdict
from dataclasses import dataclass

from support.reference.holdings import Holdings, in_force, records

BANDS = ("giant", "large", "mid", "small")
GRID = (-100, 0, 100, 200, 300, 400)
STYLE_KNOTS = (-50, 50, 125, 175, 250, 350)
SIZE_GROUPS = {"giant": "Large", "large": "Large", "mid": "Mid", "small": "Small", "micro": "Small"}


def cap_cuts(caps):
    """Each band's smallest cap. The company that crosses a cut stays above it."""
    cuts, running, total = {}, 0, sum(caps)
    for cap in sorted(caps, reverse=True):
        running += cap
        for band, share in zip(BANDS, (0.4, 0.7, 0.9, 0.97), strict=True):
            if running / total >= share - 1e-9:
                cuts.setdefault(band, cap)
    return cuts


def cap_band(cap, cuts):
    return next((band for band in BANDS if cap >= cuts[band]), "micro")


def size_score(cap, cuts):
    return 100 * (1 + math.log(cap / cuts["mid"]) / math.log(cuts["large"] / cuts["mid"]))


def size_knots(cuts):
    y0, y3 = (size_score(cuts["small"], cuts), size_score(cuts["giant"], cuts)) if cuts else (0, 300)
    return (2 * y0 - 100, y0, 100, 200, y3, 2 * y3 - 200)


def _yield(stock, *ratios):
    return next((1 / stock[ratio] for ratio in ratios if stock.get(ratio)), None)


def factors(stock):
    """The leading factor of each half comes first."""
    value = [_yield(stock, "forward_pe"), *(_yield(stock, f"forward_{r}", r) for r in ("pb", "ps", "pc"))]
    growth = ("long_term_earnings", "earnings", "book_value", "sales", "cash_flow")
    return [*value, stock.get("dividend_yield"), *(stock.get(f"{name}_growth") for name in growth)]


def percentile(value, peers):
    """The share of the peers' cap below the value, with half of the cap that ties with it."""
    known = [(other, cap) for other, cap in peers if other is not None]
    return 100 * sum(cap * ((x < value) + (x == value) / 2) for x, cap in known) / sum(cap for _, cap in known)


def half_and_half(lead, *rest):
    others = [score for score in rest if score is not None]
    parts = ([] if lead is None else [lead]) + ([sum(others) / len(others)] if others else [])
    return sum(parts) / len(parts) if parts else None


def first_reaching(pairs, share):
    """The smallest value at which the cumulative weight of (value, weight) pairs reaches the share."""
    running, total = 0, sum(weight for _, weight in pairs)
    for value, weight in sorted(pairs):
        running += weight
        if running / total >= share - 1e-9:
            return value
    raise AssertionError("The share is above 1.")


def value_growth_scores(stocks, weights):
    """Scores for one zone and size group. Both arguments are keyed by security."""
    table = {name: factors(stock) for name, stock in stocks.items()}
    peers = [[(row[i], weights[name]) for name, row in table.items()] for i in range(10)]
    nets = {}
    for name, row in table.items():
        ranks = [None if value is None else percentile(value, peers[i]) for i, value in enumerate(row)]
        value, growth = half_and_half(*ranks[:5]), half_and_half(*ranks[5:])
        if value is not None and growth is not None:
            nets[name] = growth - value
    pairs = [(net, weights[name]) for name, net in nets.items()]
    low, high = (first_reaching(pairs, share) for share in (1 / 3, 2 / 3)) if pairs else (0, 0)
    return {name: 100 * (1 + (net - low) / (high - low)) for name, net in nets.items()} if high > low else {}


def score_market(stocks, min_companies, cuts=None):
    """Each stock's band and scores, for one zone."""
    companies = defaultdict(list)
    for name, stock in stocks.items():
        companies[stock.get("company_id", name)].append(name)
    caps, weights = {}, {}
    for names in companies.values():
        cap = max(stocks[name].get("market_cap", 0) for name in names)
        if cap == 0:
            continue
        caps |= dict.fromkeys(names, cap)
        weights |= dict.fromkeys(names, cap / len(names))
    company_caps = [caps[names[0]] for names in companies.values() if names[0] in caps]
    cuts = cuts or (cap_cuts(company_caps) if len(company_caps) >= min_companies else None)
    if not cuts:
        return {}
    scored = {
        name: {"market_cap": cap, "cap_band": cap_band(cap, cuts), "size_score": size_score(cap, cuts)}
        | {"size_knots": size_knots(cuts)}
        for name, cap in caps.items()
    }
    for group in ("Large", "Mid", "Small"):
        members = {name: stocks[name] for name in scored if SIZE_GROUPS[scored[name]["cap_band"]] == group}
        for name, score in value_growth_scores(members, weights).items():
            scored[name]["value_growth_score"] = score
    return scored


class Market:
    """Completes a security's facts. `countries` gives each name its spellings, region, zone and emerging status."""

    def __init__(self, tables, countries, min_companies):
        self.holdings, self.min_companies, self.scored = Holdings(tables), min_companies, {}
        self.breakpoints = records(tables.get("cap_breakpoints"))
        self.places = {
            spelling: {"country": name, "region": region, "zone": zone, "emerging_market": emerging}
            for name, (spellings, region, zone, emerging) in countries.items()
            for spelling in spellings
        }

    def scores(self, zone, day):
        if (zone, day) not in self.scored:
            listed = {name: self.holdings.listed(name, day) for name in self.holdings.securities}
            stocks = {
                name: row
                for name, row in listed.items()
                if row["asset_class"] == "stock" and self.places[row["country"]]["zone"] == zone
            }
            given = {row["date"]: row for row in self.breakpoints if row["zone"] == zone}
            cuts = given[in_force(given, day)] if given else None
            self.scored[zone, day] = score_market(stocks, self.min_companies, cuts)
        return self.scored[zone, day]

    def derive(self, facts, security_id, day):
        place = self.places.get(facts.get("country"), {})
        derived = self.scores(place["zone"], day).get(security_id, {}) if place else {}
        whole = derived | facts | place | {key: derived[key] for key in ("market_cap",) if key in derived}
        if "size_score" in facts:
            whole["size_knots"] = size_knots(None)
        if "size_score" in whole and "value_growth_score" in whole:
            whole["style_box"] = stock_box(whole["value_growth_score"], whole["size_score"])
        return whole


def _size(y):
    return "Large" if round(y, 9) >= 200 else "Mid" if round(y, 9) >= 100 else "Small"


def stock_box(x, y):
    return f"{_size(y)} {'Value' if round(x, 9) <= 100 else 'Growth' if round(x, 9) >= 200 else 'Blend'}"


def portfolio_box(x, y):
    return f"{_size(y)} {'Value' if round(x, 9) < 125 else 'Growth' if round(x, 9) > 175 else 'Blend'}"


def rescale(raw, knots):
    if raw <= knots[0]:
        return GRID[0]
    for i in range(1, 6):
        if raw <= knots[i]:
            return GRID[i - 1] + 100 * (raw - knots[i - 1]) / (knots[i] - knots[i - 1])
    return GRID[-1]


@dataclass
class Zone:
    raw_x: float
    raw_y: float
    center_x: float
    center_y: float
    sigma_x: float
    sigma_y: float
    rho: float | None
    points: list
    cutoff: float = 0
    weight_inside: float = 0

    @property
    def is_flat(self):
        return self.rho is None or abs(self.rho) > 1 - 1e-9

    def distance(self, x, y):
        """Equation 9, or the squared projection on the principal axis where the zone has no width."""
        dx, dy = x - self.center_x, y - self.center_y
        if self.is_flat:
            variance = self.sigma_x**2 + self.sigma_y**2
            along = dx * self.sigma_x + dy * math.copysign(self.sigma_y, self.rho or 1)
            return along**2 / variance**2 if variance else 0
        u, v = dx / self.sigma_x, dy / self.sigma_y
        return (u * u - 2 * self.rho * u * v + v * v) / (1 - self.rho**2)

    def span(self, x):
        """Equation 15: the lowest and the highest y at x, or None outside the zone."""
        u = (x - self.center_x) / self.sigma_x
        if u * u > self.cutoff:
            return None
        reach = math.sqrt((1 - self.rho**2) * (self.cutoff - u * u))
        return tuple(self.center_y + self.sigma_y * (self.rho * u + sign * reach) for sign in (-1, 1))


def fit_zone(stocks, share=0.75, style_knots=STYLE_KNOTS):
    """Equations 1 to 14, from each stock's weight, raw x, raw y and size knots."""
    total = sum(stock[0] for stock in stocks)
    weights = [stock[0] / total for stock in stocks]

    def mean(values):
        return sum(weight * value for weight, value in zip(weights, values, strict=True))

    raw_x, raw_y = mean(s[1] for s in stocks), mean(s[2] for s in stocks)
    knots = [mean(s[3][i] for s in stocks) for i in range(6)]
    xs, ys = [rescale(s[1], style_knots) for s in stocks], [rescale(s[2], knots) for s in stocks]
    mu_x, mu_y = mean(xs), mean(ys)
    sigma_x = math.sqrt(mean((x - mu_x) ** 2 for x in xs)) if len(set(xs)) > 1 else 0
    sigma_y = math.sqrt(mean((y - mu_y) ** 2 for y in ys)) if len(set(ys)) > 1 else 0
    covariance = mean((x - mu_x) * (y - mu_y) for x, y in zip(xs, ys, strict=True))
    rho = covariance / sigma_x / sigma_y if sigma_x and sigma_y else None
    points = list(zip(weights, xs, ys, strict=True))
    zone = Zone(raw_x, raw_y, rescale(raw_x, style_knots), rescale(raw_y, knots), sigma_x, sigma_y, rho, points)
    distances = [(zone.distance(x, y), weight) for weight, x, y in points]
    zone.cutoff = first_reaching(distances, share)
    zone.weight_inside = sum(weight for distance, weight in distances if distance <= zone.cutoff + 1e-9)
    return zone


def shared_area(zone, other, strips=3000):
    """The overlap of two zones, summed over thin upright strips of equation 15."""
    reaches = [(z.center_x, z.sigma_x * math.sqrt(z.cutoff)) for z in (zone, other)]
    left, right = max(x - reach for x, reach in reaches), min(x + reach for x, reach in reaches)
    width, area = (right - left) / strips, 0
    for i in range(strips if right > left else 0):
        first, second = (z.span(left + (i + 0.5) * width) for z in (zone, other))
        area += width * max(min(first[1], second[1]) - max(first[0], second[0]), 0)
    return area
