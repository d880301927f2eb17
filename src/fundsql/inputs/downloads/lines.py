"""Finishes the typed lines of a download by the rule that its recipe names in `classify`."""

from __future__ import annotations

from collections import Counter, defaultdict

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.recipes import Recipe
from fundsql.inputs.downloads.issuers import RULES, Download, place_stock_derivatives
from fundsql.inputs.downloads.publishers import OWN_COLUMNS
from fundsql.inputs.opening.grid import Scratch
from fundsql.inputs.reading import Line, Reading, advise
from fundsql.models.inventory import Inventory

# Under this share of its fund, a list is partial. sql/holdings/steps/snapshots.sql has the same rule.
_WHOLE = 0.97


def classify(reading: Reading, recipe: Recipe, preamble: str, scratch: Scratch, inventory: Inventory) -> None:
    if recipe.classify not in RULES:
        raise InputError(f"{reading.name}: {unknown('classify', recipe.classify or '', [*RULES, 'none'])}")
    rows = scratch.sql.execute(f"{reading.select()} order by source_row").fetchall()
    lines: list[Line] = [{"asset_class": None} | dict(zip(reading.expressions, row, strict=True)) for row in rows]
    if not lines:
        raise InputError(f"{reading.name} is from {reading.layout}, and has no holdings. Download it for another date.")
    for line in lines:
        line.update({column: None for column, cell in line.items() if cell in ("Unassigned", "UNASSIGNED")})
        line["name"] = line.get("name") or line.get("ticker") or line.get("security_id") or "Unnamed"
        line["row"] = line["source_row"]
    stated = {fold(word): meant for word, meant in recipe.values.get("asset_class", {}).items()}
    is_given = "asset_class" in recipe.columns
    own = [line["asset_class"] if is_given else stated.get(fold(line.get("kind") or "")) for line in lines]
    download = Download(lines, preamble)
    RULES[recipe.classify](download)
    place_stock_derivatives(download)
    for line, asset_class in zip(lines, own, strict=False):
        line["asset_class"] = asset_class or line["asset_class"]
    remarks = [*download.remarks, *_unplaced(lines), *_by_stated_weights(lines)]
    if recipe.publisher:
        _name_lines(lines, keeps_ids="security_id" in recipe.columns)
    if any(line.get("sub_industry") for line in lines):
        further = inventory.further_column("sub_industry").name
        lines = [line | {further: line.get("sub_industry")} for line in lines]
    reading.hold(
        [
            (
                line["row"],
                {c: v for c, v in line.items() if c not in (*OWN_COLUMNS, "row", "source_row", "from_publisher")},
            )
            for line in lines
        ]
    )
    counts = Counter(f"{line['asset_class'] or 'unclassed'} {line.get('instrument') or ''}".strip() for line in lines)
    how = "" if recipe.classify in ("kinds", "ishares") else "classes come from its headings, or else from the names. "
    listed = f"{how}Its lines are {', '.join(f'{count:,} {kind}' for kind, count in counts.most_common())}."
    is_guess = not recipe.publisher and not recipe.sections
    for severity, remark in [
        ("warning" if is_guess else "info", listed + " A row in securities corrects one."),
        *remarks,
    ]:
        reading.say(severity, "issuer_layout", remark, lines[0].get("portfolio_id"), lines[0].get("date"))


def _unplaced(lines: list[Line]) -> list[tuple[str, str]]:
    kinds = sorted(
        {line.get("kind") or "" for line in lines if not line["asset_class"] and not line.get("instrument")} - {""}
    )
    remedy = advise({"values": {"asset_class": dict.fromkeys(kinds[:1], "stock")}})
    return [("warning", f"lines marked '{', '.join(kinds[:5])}' count as other. {remedy}")] * bool(kinds)


def _by_stated_weights(lines: list[Line]) -> list[tuple[str, str]]:
    """Percentages are taken of the lines' total. The issuer's own show whether that total is the whole fund."""
    largest = max(lines, key=lambda line: line.get("percent") or 0)
    is_one_snapshot = len({(line.get("portfolio_id"), line.get("date")) for line in lines}) == 1
    if not (is_one_snapshot and largest.get("percent") and largest.get("market_value")):
        return []
    share = sum(line.get("market_value") or 0 for line in lines) * largest["percent"] / largest["market_value"]
    # The issuer's percentage is rounded to two decimals.
    if abs(share - 1) <= 1 - _WHOLE + 0.0001 / abs(largest["percent"]):
        return []
    for line in lines if share < 1 else ():
        line["weight"] = line.get("weight") or line.get("percent") or 0
    outcome = "Those weights stand" if share < 1 else "Percentages are of the lines listed"
    remark = f"by its own weights, its lines make up {share:.0%} of the fund. {outcome}."
    return [("warning", f"{remark} If the file is cut short, download it again.")]


def _name_lines(lines: list[Line], *, keeps_ids: bool) -> None:
    """A stock goes by its ticker. Bonds, cash and derivatives share tickers, so they go by a code or their name."""
    for line in lines:
        is_derivative = (line.get("instrument") or "security") != "security"
        code = line.get("isin") or line.get("cusip") or line.get("code")
        if line["asset_class"] == "bond" and not is_derivative:
            line["bond_sector"], line["sector"] = line.get("sector"), None
        if line["asset_class"] == "cash":
            line.update(sector=None, country=None, price=None)
        if is_derivative or line["asset_class"] == "cash" or line.get("maturity_date") or line.get("coupon"):
            line["ticker"] = None
        if line.get("code") and len(line["code"]) in (9, 12):
            line["cusip" if len(line["code"]) == 9 else "isin"] = line["code"]
        terms = [f"{line['coupon']:.3%}" if line.get("coupon") else "", str(line.get("maturity_date") or "")]
        own = line.get("security_id") if keeps_ids else None
        line["security_id"] = own or line.get("ticker") or code or " ".join(filter(None, [line["name"], *terms]))
    names_by_ticker = defaultdict(set)
    for line in lines:
        names_by_ticker[line.get("portfolio_id"), line.get("date"), line.get("ticker")].add(line["name"])
    for line in () if keeps_ids else lines:
        # Exchanges reuse tickers for different companies.
        if line.get("ticker") and len(names_by_ticker[line.get("portfolio_id"), line.get("date"), line["ticker"]]) > 1:
            line["security_id"] = f"{line['ticker']} ({line['name']})"
            line["ticker"] = None
