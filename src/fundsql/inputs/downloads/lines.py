"""Finishes the typed lines of a download by the rule that its recipe names in `classify`."""

from __future__ import annotations

from collections import Counter, defaultdict

from fundsql.contract.columns import fold
from fundsql.contract.errors import InputError, unknown
from fundsql.contract.raw_tables import DOWNLOAD_LINES
from fundsql.contract.recipes import Recipe
from fundsql.inputs.accounting.reading import Line, Reading, advise
from fundsql.inputs.downloads.issuers import RULES, Download, place_stock_derivatives
from fundsql.inputs.downloads.publishers import OWN_COLUMNS
from fundsql.inputs.opening.grid import Scratch
from fundsql.models.inventory import Inventory

# These have served their turn once a line is classified.
_DROPPED = {*OWN_COLUMNS, "row", "source_row", "from_publisher"} - {*DOWNLOAD_LINES.names}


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
    remarks = _unplaced(lines)
    if recipe.publisher:
        _name_lines(lines, keeps_ids="security_id" in recipe.columns)
    if any(line.get("sub_industry") for line in lines):
        further = inventory.further_column("sub_industry").name
        lines = [line | {further: line.get("sub_industry")} for line in lines]
    reading.hold([(line["row"], {c: v for c, v in line.items() if c not in _DROPPED}) for line in lines])
    reading.raw, reading.columns_given = DOWNLOAD_LINES.name, _columns_fed(reading.columns_given)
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


def _columns_fed(stated: list[str]) -> list[str]:
    """Those of holdings that sql/staging/downloads fills, from what a download states."""
    fed = {"sized_by": ["exposure", "market_value"], "percent": ["weight"], "omits_liabilities": ["instrument"]}
    own = [column for column in stated if column not in DOWNLOAD_LINES.names]
    return list(dict.fromkeys([*own, *(column for source in stated for column in fed.get(source, ()))]))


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
