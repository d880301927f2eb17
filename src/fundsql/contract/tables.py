"""The input tables. Readers, checks, blank templates and the reference page all come from here."""

from fundsql.contract.accounts import ACCOUNTS
from fundsql.contract.columns import Column, Table, choice_column, date_column, share_column
from fundsql.contract.criteria import CRITERIA
from fundsql.contract.factor_models import FACTOR_MODELS
from fundsql.contract.mixes import MIXES
from fundsql.contract.portfolio_tables import PORTFOLIO_TABLES
from fundsql.contract.stress_periods import STRESS_PERIODS

_FUND_WORDS = "id ticker symbol fund secid crsp_fundno scheme_code share_class class_id code isin"

_ID = Column(
    "id",
    "text",
    "The id of the fund, index or other series",
    True,
    f"fund_id security_id series_id series index_id {_FUND_WORDS} permno",
)
_FUND = Column("fund_id", "text", "The share class", True, _FUND_WORDS)
_CURRENCY = Column("currency", "text", "The currency of the series' figures", synonyms="ccy")
_UTC_HOUR = Column("utc_hour", "number", "The hour, if the date was read from a UTC timestamp", lowest=0, highest=24)


_TABLES = (
    Table(
        "returns",
        "Total returns, daily or monthly. The layout may be long (a row for each id and date), or wide with the dates "
        "down the rows or across the columns.",
        (
            _ID,
            date_column("The date; for monthly data, any day of the month"),
            Column(
                "total_return",
                "fraction",
                "Return with distributions reinvested",
                True,
                "return returns ret mret dret monthly_return daily_return net_return performance rendite",
                lowest=-1,
            ),
            _CURRENCY,
            _UTC_HOUR,
        ),
        value="total_return",
    ),
    Table(
        "prices",
        "NAVs, index levels or adjusted closes, daily or monthly. The layout may be long or wide.",
        (
            _ID,
            date_column("The date; for monthly data, any day of the month", synonyms="nav_date"),
            Column(
                "price",
                "number",
                "Price per share",
                True,
                "adj_close adjusted_close nav mnav net_asset_value close close_price level index_level kurs",
                lowest=0,
            ),
            Column("adjusted", "boolean", "True if the price is already adjusted for distributions and splits"),
            _CURRENCY,
            _UTC_HOUR,
            Column(
                "unadjusted_price",
                "number",
                "The unadjusted close, if the file also has an adjusted price",
                synonyms="close",
                lowest=0,
            ),
            Column(
                "listed_dividend",
                "number",
                "A dividend per share, listed beside an adjusted price",
                synonyms="dividends",
                lowest=0,
            ),
            Column(
                "listed_gain",
                "number",
                "A capital gain per share, listed beside an adjusted price",
                synonyms="capital_gains",
                lowest=0,
            ),
            Column(
                "listed_split",
                "number",
                "A split ratio, listed beside an adjusted price; 0 means no split",
                synonyms="stock_splits",
                lowest=0,
            ),
        ),
        value="price",
    ),
    Table(
        "distributions",
        "Distributions and splits of the series in prices.",
        (
            _ID,
            date_column("The ex-date", synonyms="ex_date"),
            Column(
                "amount",
                "number",
                "The amount per share; for a split, the number of new shares for each old share",
                True,
                "dividend dividends",
                lowest=0,
            ),
            choice_column(
                "kind",
                "The kind of distribution, or a split. Default: dividend",
                False,
                "type",
                dividend="dividends income",
                capital_gain="capital_gains",
                return_of_capital="",
                split="stock_split",
            ),
            Column(
                "reinvest_price",
                "number",
                "The reinvestment price. Default: the price on the ex-date, or else the next price",
                lowest=1e-9,
            ),
            _CURRENCY,
        ),
    ),
    Table(
        "rates",
        "Yields to use as risk-free series. The layout may be long or wide.",
        (
            _ID,
            date_column("The date; for monthly data, any day of the month"),
            Column("annual_rate", "fraction", "Annualized yield", True, "rate yield", lowest=-1),
        ),
        value="annual_rate",
    ),
    Table(
        "exchange_rates",
        "Exchange rates for --currency, daily or at month ends. The layout may be long, or wide with a currency pair "
        "in each column.",
        (
            Column("currency", "text", "The quote currency", True, "ccy quote_currency quote to_currency to"),
            Column("base", "text", "The base currency", True, "base_currency from_currency from"),
            date_column("The date of the exchange rate", synonyms="time_period"),
            Column(
                "rate",
                "number",
                "Units of the quote currency per unit of the base currency",
                True,
                "exchange_rate fx_rate obs_value",
                lowest=1e-12,
            ),
            Column("averaged", "boolean", "True if the rate is a monthly average"),
        ),
        value="rate",
    ),
    Table(
        "funds",
        "Share classes. Without this table, every series is treated as a fund unless it is an index, a risk-free "
        "series or a held security. "
        "Up to 100 columns of your own are kept, and appear in fund_summary.",
        (
            _FUND,
            Column("name", "text", "The fund's name", synonyms="fund_name scheme_name"),
            Column(
                "portfolio_id",
                "text",
                "The id shared by all share classes of one portfolio",
                synonyms="portfolio crsp_portno",
            ),
            Column("category", "text", "Peer group", synonyms="peer_group", ending="category"),
            Column("currency", "text", "The currency of the fund's returns", synonyms="ccy base_currency"),
            Column("index_id", "text", "Benchmark index for MPT statistics", synonyms="index benchmark"),
            share_column("front_load", "Maximum front load", synonyms="max_front_load", usual=0.2),
            Column("suspended_on", "date", "The date on which the fund's rating was suspended"),
            Column(
                "tax_exempt",
                "text",
                "For a tax-exempt fund: federal if its dividends are free of federal tax, or a state in tax_rates if "
                "they are free of that state's tax too",
            ),
            Column("expense_ratio", "fraction", "Annual expense ratio", synonyms="net_expense_ratio ter ocf"),
            Column("ticker", "text", "A ticker, which can be used in place of fund_id"),
        ),
        key=("fund_id",),
        keeps_own_columns=True,
    ),
    Table(
        "loads",
        "Sales charges. A dated schedule replaces the fund's earlier dated schedule for the same kind of charge.",
        (
            _FUND,
            choice_column(
                "kind",
                "Kind of charge",
                True,
                "type",
                front="front_load front_end",
                deferred="deferred_load back_end cdsc",
                redemption="redemption_fee",
            ),
            share_column("rate", "The load or fee rate", True, "load fee", usual=0.2),
            Column("from_month", "integer", "Shortest holding period to which the charge applies, in months", lowest=0),
            Column("to_month", "integer", "Longest holding period to which the charge applies, in months", lowest=0),
            date_column("The effective date", False, "effective_date"),
        ),
    ),
    Table(
        "categories",
        "Settings that apply to every fund in a category.",
        (
            Column("category", "text", "Peer group", True),
            Column(
                "broad_asset_class",
                "text",
                "Broad asset class. A fund that changes broad asset class is flagged for a rating suspension",
            ),
            Column("index_id", "text", "Benchmark index for MPT statistics", synonyms="index benchmark"),
            Column("risk_free_id", "text", "Risk-free series. Default: --risk-free", synonyms="risk_free"),
            Column("rated", "boolean", "False for a category that gets no stars"),
            share_column(
                "load_cap",
                "The highest load used in ratings. It caps the front load and the deferred load separately",
                usual=0.2,
            ),
        ),
        key=("category",),
    ),
    Table(
        "asset_classes",
        "The benchmark index of each broad asset class, used for categories that have no index of their own.",
        (
            Column("broad_asset_class", "text", "A broad asset class, as named in the categories table", True),
            Column("index_id", "text", "Benchmark index for MPT statistics", True, "index benchmark"),
        ),
        key=("broad_asset_class",),
    ),
    Table(
        "category_history",
        "Each fund's category over time.",
        (
            _FUND,
            date_column("The effective date", synonyms="effective_date"),
            Column("category", "text", "Peer group", True, "peer_group", ending="category"),
        ),
        key=("fund_id", "date"),
    ),
    Table(
        "category_similarity",
        "The similarity of two categories. The order of a pair does not matter.",
        (
            Column("category_a", "text", "One category", True, "category_1"),
            Column("category_b", "text", "The other category", True, "category_2"),
            Column(
                "similarity", "number", "How similar the two categories are, from 0 to 1", True, lowest=0, highest=1
            ),
        ),
        key=("category_a", "category_b"),
    ),
    Table(
        "tax_rates",
        "Top income tax rates, for municipal funds.",
        (
            Column("jurisdiction", "text", "Who levies the tax: federal, or a state", True),
            date_column("The effective date", synonyms="effective_date"),
            Column("rate", "fraction", "The top income tax rate", True, "tax_rate", lowest=0, highest=0.99),
        ),
        key=("jurisdiction", "date"),
    ),
    Table(
        "indexes",
        "The candidates for each fund's best-fit index.",
        (
            Column("index_id", "text", "The id of the index's series", True, "id index ticker symbol"),
            Column("name", "text", "The index's name"),
            _CURRENCY,
        ),
        key=("index_id",),
    ),
    *PORTFOLIO_TABLES,
    MIXES,
    ACCOUNTS,
    FACTOR_MODELS,
    CRITERIA,
    STRESS_PERIODS,
)

TABLES = {table.name: table for table in _TABLES}

# If a file has no security_id, the first of these columns that a row fills is used as the id.
ID_STAND_INS = ("ticker", "isin", "cusip", "name")

# Columns that accept a ticker, each with the id column that the ticker is resolved to.
TICKER_COLUMNS = {
    **{table: {"id": "fund_id"} for table in ("returns", "prices", "distributions")},
    "funds": {"fund_id": "fund_id", "index_id": "fund_id"},
    "loads": {"fund_id": "fund_id"},
    "category_history": {"fund_id": "fund_id"},
    "categories": {"index_id": "fund_id", "risk_free_id": "fund_id"},
    "asset_classes": {"index_id": "fund_id"},
    "indexes": {"index_id": "fund_id"},
    "portfolios": {"portfolio_id": "portfolio_id", "benchmark_id": "portfolio_id", "return_id": "fund_id"},
    "bond_surveys": {"portfolio_id": "portfolio_id"},
    "accounts": {"series_id": "fund_id"},
}

# Every input row says where it came from.
PROVENANCE = (
    Column("source_key", "integer", "The file or table, in input_sources"),
    Column("source_row", "integer", "The row in that file or table"),
    Column("from_publisher", "boolean", "True for a filing or an issuer's download, which the user's tables correct"),
)

SOURCES = Table(
    "sources",
    "The files and tables that were read.",
    (
        Column("source_key", "integer", "The key of the source"),
        Column("name", "text", "File, sheet or table"),
        Column("shape", "text", "The layout: long, down, across or filing"),
        Column("unit_stated", "boolean", "True if the file or a setting gave the unit"),
        Column("is_excess", "boolean", "True if the source's returns are in excess of the risk-free rate"),
        Column(
            "headers", "text", "The file's header for each column that it names differently, such as |weight=Gewicht|"
        ),
        Column("input_table", "text", "The input table that the source was read as"),
        Column("basis", "text", "The type of return, if the file or its recipe says: total, price or excess"),
        Column("publisher", "text", "The publisher whose layout the file matches"),
        Column("has_bars", "boolean", "True if the source gives each period's opening price beside its close"),
    ),
)

NOTES = Table(
    "notes",
    "Errors, warnings and notes from reading the inputs.",
    (
        *(Column(name, "text", name) for name in ("severity", "input_table", "id")),
        Column("date", "date", "date"),
        *(Column(name, "text", name) for name in ("code", "message")),
    ),
)
