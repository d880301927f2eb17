"""The columns that describe a security. They may appear in `securities` or in `holdings`."""

from fundsql.contract.columns import Column

ASSET_CLASSES = {
    "stock": "stocks equity equities common_stock share shares",
    "bond": "bonds fixed_income debt",
    "preferred": "preferreds preferred_stock",
    "convertible": "convertibles convertible_bond",
    "cash": "money_market cash_equivalent cash_equivalents",
    "other": "",
}
CAP_BANDS = {band: f"{band}_cap" for band in ("giant", "large", "mid", "small", "micro")}


def _growth(name: str, meaning: str, synonyms: str = "") -> Column:
    return Column(name, "fraction", meaning, synonyms=synonyms, percent_above=2)


ATTRIBUTES = (
    Column("name", "text", "The security's name", synonyms="security_name description company holding_name"),
    Column("isin", "text", "ISIN, to match holdings with securities and returns"),
    Column("cusip", "text", "CUSIP, to match holdings with securities and returns"),
    Column("ticker", "text", "Ticker, to match holdings with securities and returns", synonyms="symbol"),
    Column("company_id", "text", "The id shared by all share classes of one company"),
    Column("asset_class", "text", "Asset class", synonyms="asset_type", choices=ASSET_CLASSES),
    Column("sector", "text", "Stock sector", synonyms="gics_sector"),
    Column("stock_type", "text", "Stock type, such as cyclical"),
    Column("country", "text", "The country's name or ISO code", synonyms="location domicile"),
    Column("region", "text", "Geographic region. Default: derived from the country"),
    Column("currency", "text", "Trading currency, used only as a label and not for conversion", synonyms="ccy"),
    Column(
        "emerging_market",
        "boolean",
        "True for an emerging market. Default: derived from the country",
        synonyms="emerging",
    ),
    Column("market_cap", "number", "The whole company's market value", synonyms="mkt_cap", lowest=0),
    Column("cap_band", "text", "Market cap band. Default: derived from market_cap", choices=CAP_BANDS),
    Column("size_score", "number", "Raw size score. Default: derived from market_cap"),
    Column("value_growth_score", "number", "Raw style score. Default: derived from the price ratios and growth rates"),
    Column("price", "number", "Price; for a bond, per 100 of par"),
    Column("pe", "number", "Trailing price to earnings", synonyms="pe_ratio"),
    Column("pb", "number", "Trailing price to book", synonyms="pb_ratio"),
    Column("ps", "number", "Trailing price to sales", synonyms="ps_ratio"),
    Column("pc", "number", "Trailing price to cash flow", synonyms="pc_ratio pcf"),
    Column("forward_pe", "number", "Prospective price to earnings", synonyms="fwd_pe"),
    Column("forward_pb", "number", "Prospective price to book"),
    Column("forward_ps", "number", "Prospective price to sales"),
    Column("forward_pc", "number", "Prospective price to cash flow"),
    Column(
        "dividend_yield", "fraction", "Prospective dividend yield", synonyms="div_yield", lowest=0, percent_above=0.3
    ),
    _growth("long_term_earnings_growth", "Forecast five-year earnings growth, annualized"),
    _growth("earnings_growth", "Forecast earnings growth"),
    _growth("book_value_growth", "Forecast book value growth", "book_growth"),
    _growth("sales_growth", "Forecast sales growth", "revenue_growth"),
    _growth("cash_flow_growth", "Forecast cash flow growth"),
    _growth("past_earnings_growth", "Earnings growth over the past three years, annualized", "earnings_growth_3y"),
    _growth("debt_to_capital", "Debt to capital", "dtc"),
    _growth("roa", "Return on assets"),
    _growth("roe", "Return on equity"),
    _growth("net_margin", "Net margin"),
    Column("coupon", "fraction", "Coupon rate", synonyms="coupon_rate", percent_above=0.4),
    Column("maturity_date", "date", "A bond's maturity date", synonyms="maturity"),
    Column("bond_sector", "text", "Bond sector. A name that starts with muni marks a municipal bond"),
    Column("muni_state", "text", "State of a municipal bond"),
    Column("muni_sector", "text", "Sector of a municipal bond"),
    Column("illiquid", "boolean", "True if illiquid"),
    Column("exotic", "boolean", "True if exotic"),
    Column("inverse_floater", "boolean", "True if an inverse floating rate note"),
    Column(
        "lending_collateral", "boolean", "True for securities lending collateral, which is excluded from top holdings"
    ),
)
