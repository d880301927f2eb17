"""Seeded awkward portfolios against the plain-Python reference, and against other ways of writing themselves."""

import pandas as pd
import pytest
from support.holdings import SEEDS, SNAPSHOT, assert_same, awkward, keyed
from support.reference import holdings as reference
from support.universes.portfolios import DATES, SETTINGS, awkward_portfolios

import fundsql

FIGURES = {
    "asset_allocation": ("asset_class", "long_weight short_weight net_weight"),
    "breakdowns": ("breakdown segment", "long_weight short_weight long_rescaled short_rescaled"),
    "portfolio_statistics": ("side statistic", "value coverage"),
    "portfolio_styles": ("side", "size_score value_growth_score style_box coverage"),
    "ownership_zones": ("side", "center_x center_y sigma_x sigma_y rho cutoff weight_inside"),
}
POSITION = f"{SNAPSHOT} security_id instrument side"


@pytest.fixture(params=SEEDS)
def seed(request):
    return request.param


def test_allocation_equals_the_reference(seed):
    results, _, positions = awkward(seed)
    expected = {}
    for snapshot, held in positions.items():
        sums = reference.allocation(held)
        for name in ("stock", "bond", "preferred", "convertible", "cash", "other"):
            long, short = sums.get(name, (0, 0))
            expected[*snapshot, name] = long, short, long + short
    assert_same(keyed(results, "asset_allocation", f"{SNAPSHOT} asset_class", FIGURES["asset_allocation"][1]), expected)


@pytest.mark.parametrize("view", ["asset_allocation", "holding_weights", "reported_holdings"])
def test_net_weights_add_up_to_one(seed, view):
    results, _, positions = awkward(seed)
    column = "net_weight" if view == "asset_allocation" else "weight"
    sums = results.view(view).groupby(SNAPSHOT.split())[column].sum(min_count=1).dropna()
    assert_same(sums.to_dict(), dict.fromkeys(positions, 1), 1e-12)


def test_breakdowns_equal_the_reference(seed):
    results, _, positions = awkward(seed)
    kinds = reference.BREAKDOWNS | {"theme": (lambda _: True, reference.fact("theme"))}
    expected = {
        (*snapshot, name, segment): figures
        for snapshot, held in positions.items()
        for name, kind in kinds.items()
        for segment, figures in reference.breakdown(held, snapshot[1], *kind).items()
    }
    assert len({key[2] for key in expected if key[3] != "unclassified"}) == 12
    assert_same(keyed(results, "breakdowns", f"{SNAPSHOT} breakdown segment", FIGURES["breakdowns"][1]), expected)


def test_a_breakdown_keeps_all_eligible_weight(seed):
    results, *_ = awkward(seed)
    sums = results.breakdowns.groupby(["breakdown", *SNAPSHOT.split()]).net_weight.sum()
    for name, asset_class in [("cap_band", "stock"), ("sector", "stock"), ("maturity_range", "bond")]:
        net = keyed(results, "asset_allocation", SNAPSHOT, "net_weight", asset_class=asset_class)
        assert_same(sums[name].to_dict(), {snapshot: weight for snapshot, weight in net.items() if weight})


def test_statistics_equal_the_reference(seed):
    results, _, positions = awkward(seed)
    expected = {
        (*snapshot, side, name): figures
        for snapshot, held in positions.items()
        for side in ("long", "short")
        for name, figures in reference.statistics([p for p in held if p.side == side], snapshot[1]).items()
    }
    assert all(any(key[3] == name and value for key, (value, _) in expected.items()) for *_, name in expected)
    assert_same(keyed(results, "portfolio_statistics", f"{SNAPSHOT} side statistic", "value coverage"), expected, 1e-8)
    table = results.portfolio_statistics
    assert table.value.isna().equals(table.unavailable_reason.notna())


def test_weights_and_the_top_ten_equal_the_reference(seed):
    results, holdings, positions = awkward(seed)
    weights = {snapshot: reference.holding_weights(held) for snapshot, held in positions.items()}
    expected = {(*snapshot, *key): weight for snapshot, held in weights.items() for key, weight in held.items()}
    assert_same(keyed(results, "holding_weights", POSITION, "weight"), expected)
    summary = {
        snapshot: (
            holdings.total(*snapshot),
            reference.top_10_weight(reference.holding_weights([held for held, _ in holdings.direct(*snapshot)]))
            if snapshot in weights
            else None,
            reference.top_10_weight(weights[snapshot]) if snapshot in weights else None,
        )
        for snapshot in holdings.snapshots
    }
    columns = "total_market_value top_10_weight look_through_top_10_weight"
    assert_same(keyed(results, "portfolio_summary", SNAPSHOT, columns), summary)


def test_reported_holdings_equal_the_reference_before_look_through(seed):
    results, holdings, positions = awkward(seed)
    expected = {
        (*snapshot, *key): weight
        for snapshot in positions
        for key, weight in reference.holding_weights([position for position, _ in holdings.direct(*snapshot)]).items()
    }
    found = keyed(results, "reported_holdings", POSITION, "weight")
    assert_same({key: weight for key, weight in found.items() if key[:2] in positions}, expected)
    assert {weight for key, weight in found.items() if key[:2] not in positions} == {None}


def test_ranks_follow_absolute_size_and_skip_offsets(seed):
    weights = awkward(seed)[0].holding_weights
    assert weights.size_rank.isna().equals(weights.instrument == "offset")
    for _, held in weights.dropna(subset="size_rank").sort_values("size_rank").groupby(SNAPSHOT.split()):
        assert list(held.size_rank) == list(range(1, len(held) + 1))
        assert held.weight.abs().round(12).is_monotonic_decreasing


def test_bond_styles_equal_the_reference(seed):
    expected = {}
    for survey in reference.records(awkward_portfolios(seed)["bond_surveys"]):
        grade, quality, duration = reference.bond_style(survey)
        box = f"{('High', 'Medium', 'Low')[quality]} {('Short', 'Intermediate', 'Long')[duration]}"
        expected[survey["date"]] = grade.upper().replace("BELOW_", "Below "), box
    assert keyed(awkward(seed)[0], "fixed_income_styles", "date", "average_credit_quality style_box") == expected


@pytest.fixture(scope="module")
def rewritten():
    """The first seed's lines, scaled and shuffled, with twins of two portfolios that are written another way."""
    tables = awkward_portfolios(SEEDS[0])
    lines = tables["holdings"].copy()
    is_valued = lines.market_value.notna()
    lines.loc[is_valued, ["market_value", "exposure"]] *= 1234.5

    def of(portfolio):
        return lines[(lines.portfolio_id == portfolio) & (lines.date == DATES[2])]

    derived = of("HDERIVED").assign(portfolio_id="OFFSETS")
    is_contract = derived.instrument.isin(["future", "forward", "swap"]) & derived.exposure.notna()
    contracts = derived[is_contract]
    reported = contracts.assign(market_value=contracts.exposure, exposure=None)
    offsets = contracts.assign(
        market_value=contracts.market_value - contracts.exposure, exposure=None, instrument="offset"
    )
    stakes = {"HLONG": 700, "HSHORTS": -200, "HINDEX": 500}
    nested = [
        {"portfolio_id": "NESTED", "date": DATES[2], "security_id": k, "market_value": v} for k, v in stakes.items()
    ]
    flat = [
        of(name).assign(portfolio_id="FLAT", market_value=stake * of(name).market_value / of(name).market_value.sum())
        for name, stake in stakes.items()
    ]
    parts = [lines, derived[~is_contract], reported, offsets, pd.DataFrame(nested), *flat]
    tables["holdings"] = pd.concat(parts).sample(frac=1, random_state=0)
    return fundsql.run(**tables, select="holdings,style", settings=SETTINGS)


@pytest.mark.parametrize("view", FIGURES)
def test_scaling_and_shuffling_change_no_figure(rewritten, view):
    keys, values = FIGURES[view]
    found = keyed(rewritten, view, f"{SNAPSHOT} {keys}", values)
    expected = keyed(awkward(SEEDS[0])[0], view, f"{SNAPSHOT} {keys}", values)
    assert_same({key: row for key, row in found.items() if key[0].startswith("H")}, expected)


@pytest.mark.parametrize("view", FIGURES)
def test_an_exposure_equals_the_same_contract_with_an_offset_line(rewritten, view):
    expected = keyed(rewritten, view, *FIGURES[view], portfolio_id="HDERIVED", date=DATES[2])
    assert_same(keyed(rewritten, view, *FIGURES[view], portfolio_id="OFFSETS"), expected)


@pytest.mark.parametrize("view", [*FIGURES, "holding_weights"])
def test_a_fund_of_funds_equals_its_flattened_holdings(rewritten, view):
    columns = FIGURES.get(view, ("security_id instrument side", "weight"))
    expected = keyed(rewritten, view, *columns, portfolio_id="FLAT")
    assert_same(keyed(rewritten, view, *columns, portfolio_id="NESTED"), expected)


def test_without_look_through_a_held_fund_stays_whole():
    tables = awkward_portfolios(SEEDS[0])
    results = fundsql.run(**tables, select="holdings", settings={"holdings.look_through": False})
    holdings = reference.Holdings(tables, look_through=False)
    expected = {
        (*snapshot, *key): weight
        for snapshot in holdings.snapshots
        for key, weight in reference.holding_weights(holdings.positions(*snapshot)).items()
    }
    assert ("HNESTED", DATES[1], "HFOF", "security", "long") in expected
    assert_same(keyed(results, "holding_weights", POSITION, "weight"), expected)
