"""Brinson effects of one period, and their linking over time.

Positions are a list of (path, weight, return), where a path is (side, group at level 1, group at level 2, ...).
Effects are keyed by (effect, level, group name, side).
"""

from collections import defaultdict
from math import log, prod


def group_sums(positions, level):
    weights, gains = defaultdict(float), defaultdict(float)
    for path, weight, earned in positions:
        key = path[: level + 1] if level else ()
        weights[key] += weight
        gains[key] += weight * earned
    return {key: (weight, gains[key] / weight) for key, weight in weights.items() if weight}


def groups(portfolio, benchmark, level):
    """(wP, wB, RP, RB) of each group. One that a side lacks borrows the other side's return."""
    ours, theirs = group_sums(portfolio, level), group_sums(benchmark, level)
    found = {}
    for key in ours.keys() | theirs.keys():
        wp, rp = ours.get(key) or (0, theirs[key][1])
        wb, rb = theirs.get(key) or (0, rp)
        found[key] = wp, wb, rp, rb
    return found


def label(path):
    return len(path) - 1, " / ".join(path[1:]), path[0]


def single_effects(portfolio, benchmark, options):
    depth, is_geometric = len(options.group_by), options.method == "geometric"
    levels = [groups(portfolio, benchmark, level) for level in range(depth + 1)]
    h = [1 + sum(wp * rb for wp, _, _, rb in level.values()) for level in levels]
    s = [1 + sum(wb * rp for _, wb, rp, _ in level.values()) for level in levels]
    effects = defaultdict(float)
    for level in range(1, depth + 1):
        for path, (wp, wb, rp, rb) in levels[level].items():
            wp_up, wb_up, rp_up, rb_up = levels[level - 1][path[:-1] if level > 1 else ()]
            if not (wp_up and wb_up):
                terms = {"weighting": (0, 1), "selection": (0, 1)}
            elif options.approach == "top_down":
                weighting = (wp - wb * wp_up / wb_up) * (rb - rb_up)
                terms = {"weighting": (weighting, h[level - 1]), "selection": (wp * (rp - rb), h[depth])}
            elif options.approach == "bottom_up":
                weighting = (wp * wb_up / wp_up - wb) * (rp - rp_up)
                terms = {"weighting": (weighting, s[level]), "selection": (wb * (rp - rb), h[0])}
            else:
                selection, both = wb * (rp - rb), (wp - wb) * (rp - rb)
                interaction = h[0] * both - (h[1] - h[0]) * selection if is_geometric else both
                terms = {
                    "weighting": ((wp - wb) * (rb - rb_up), h[0]),
                    "selection": (selection, h[0]),
                    "interaction": (interaction, h[1] * s[1]),
                }
            for effect, (amount, base) in terms.items():
                if effect == "weighting" or level == depth:
                    name = "selection" if options.group_by[level - 1] == "security" else effect
                    effects[name, *label(path)] += amount / base if is_geometric else amount
    return dict(effects)


def level_totals(effects):
    totals = defaultdict(float)
    for key, amount in effects.items():
        totals[key[:2]] += amount
    return totals


def carino(rp, rb):
    return 1 / (1 + rp) if abs(rp - rb) < 1e-9 else log((1 + rp) / (1 + rb)) / (rp - rb)


def smoothing_factors(returns, linking):
    gp, gb = (prod(1 + pair[role] for pair in returns) for role in (0, 1))
    if linking == "carino":
        return [carino(rp, rb) / carino(gp - 1, gb - 1) for rp, rb in returns]
    count, gaps = len(returns), [rp - rb for rp, rb in returns]
    if abs(gp - gb) < 1e-9:
        mean = gp ** ((count - 1) / count)
    else:
        mean = (gp - gb) / count / (gp ** (1 / count) - gb ** (1 / count))
    spread = sum(gap * gap for gap in gaps)
    return [mean + ((gp - gb - mean * sum(gaps)) * gap / spread if spread > 1e-18 else 0) for gap in gaps]


def link(periods, options):
    """The effects of several periods, each given as (RP, RB, effects), carried forward one period at a time."""
    linked, gp, gb = defaultdict(float), 1, 1
    is_smoothed = options.method == "arithmetic" and options.linking in ("carino", "menchero")
    factors = smoothing_factors([period[:2] for period in periods], options.linking) if is_smoothed else None
    for number, (rp, rb, effects) in enumerate(periods):
        so_far = level_totals(linked)
        for key in linked.keys() | effects.keys():
            effect = effects.get(key, 0)
            if options.method == "geometric":
                linked[key] += effect * (1 + so_far[key[:2]])
            elif is_smoothed:
                linked[key] += effect * factors[number]
            elif options.linking == "frongello":
                linked[key] = linked[key] * (1 + rb) + effect * gp
            else:
                linked[key] = linked[key] * (1 + (rp + rb) / 2) + effect * (gp + gb) / 2
        gp, gb = gp * (1 + rp), gb * (1 + rb)
    return dict(linked)
