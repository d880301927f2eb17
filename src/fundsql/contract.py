"""The input tables. Readers, checks, blank templates and the reference page all come from here."""

from fundsql.attributes import ATTRIBUTES
from fundsql.columns import Column, Table

_FUND_WORDS = "id ticker symbol fund secid crsp_fundno scheme_code share_class class_id code isin"
_SECURITY_WORDS = "id security holding_id secid identifier"
_DATE_WORDS = "caldt month month_end as_of as_of_date period observation_date trade_date datetime day yyyymm datum"

_ID = Column("id", "text", "The series", True, f"fund_id security_id series_id series index_id {_FUND_WORDS} permno")
_FUND = Column("fund_id", "text", "The share class", True, _FUND_WORDS)
_PORTFOLIO = Column("portfolio_id", "text", "The portfolio", True, "portfolio fund_id fund fund_ticker account")


def _date(meaning: str, required: bool = True, synonyms: str = "") -> Column:
    return Column("date", "date", meaning, required, f"{synonyms} {_DATE_WORDS}")


def _share(name: str, meaning: str, required: bool = False, synonyms: str = "", usual: float | None = None) -> Column:
    return Column(name, "fraction", meaning, required, synonyms, lowest=0, highest=1, percent_above=usual)


def _choice(name: str, meaning: str, required: bool, synonyms: str, **choices: str) -> Column:
    return Column(name, "text", meaning, required, synonyms, choices=choices)


_TABLES = (
    Table(
        "returns",
        "Total returns, daily or monthly. Long, or wide with dates down or across.",
        (
            _ID,
            _date("The day, or any day of the month"),
            Column(
                "total_return",
                "fraction",
                "Return with distributions reinvested",
                True,
                "return returns ret mret dret monthly_return daily_return net_return performance rendite",
                lowest=-1,
            ),
        ),
        value="total_return",
    ),
    Table(
        "prices",
        "NAVs, index levels or adjusted closes, daily or monthly. Long or wide.",
        (
            _ID,
            _date("The day, or any day of the month", synonyms="nav_date"),
            Column(
                "price",
                "number",
                "Price per share",
                True,
                "adj_close adjusted_close nav mnav net_asset_value close close_price level index_level kurs",
                lowest=0,
            ),
            Column("adjusted", "boolean", "True if the price already holds its distributions and splits"),
        ),
        value="price",
    ),
    Table(
        "distributions",
        "Distributions and splits of the series in prices.",
        (
            _ID,
            _date("The ex-date", synonyms="ex_date"),
            Column(
                "amount", "number", "Per share; for a split, new shares for each old one", True, "dividend", lowest=0
            ),
            _choice(
                "kind",
                "Default: dividend",
                False,
                "type",
                dividend="dividends income",
                capital_gain="capital_gains",
                return_of_capital="",
                split="stock_split",
            ),
            Column("reinvest_price", "number", "Default: that day's price, else the next", lowest=1e-9),
        ),
    ),
    Table(
        "rates",
        "Yields to use as risk-free series. Long or wide.",
        (
            _ID,
            _date("The day, or any day of the month"),
            Column("annual_rate", "fraction", "Yield, a year", True, "rate yield", lowest=-1),
        ),
        value="annual_rate",
    ),
    Table(
        "funds",
        "Share classes. Without it, every series that is no index, risk-free series or held security is a fund.",
        (
            _FUND,
            Column("name", "text", "Name", synonyms="fund_name scheme_name"),
            Column("portfolio_id", "text", "Shared by the classes of one portfolio", synonyms="portfolio crsp_portno"),
            Column("category", "text", "Peer group", synonyms="peer_group fund_category morningstar_category"),
            Column("currency", "text", "Currency of its returns", synonyms="ccy base_currency"),
            Column("index_id", "text", "Index for MPT statistics", synonyms="index benchmark"),
            _share("front_load", "Maximum front load", synonyms="max_front_load", usual=0.2),
            Column("suspended_on", "date", "When its rating was suspended"),
            Column("tax_exempt", "text", "federal, or a state in tax_rates"),
        ),
        key=("fund_id",),
    ),
    Table(
        "loads",
        "Sales charges. A dated schedule replaces the fund's earlier dated schedule of that kind.",
        (
            _FUND,
            _choice(
                "kind",
                "Kind of charge",
                True,
                "type",
                front="front_load front_end",
                deferred="deferred_load back_end cdsc",
                redemption="redemption_fee",
            ),
            _share("rate", "The charge", True, "load fee", usual=0.2),
            Column("from_month", "integer", "Shortest holding period that pays it", lowest=0),
            Column("to_month", "integer", "Longest holding period that pays it", lowest=0),
            _date("In force from", False, "effective_date"),
        ),
    ),
    Table(
        "categories",
        "What holds for a whole category.",
        (
            Column("category", "text", "Peer group", True),
            Column("broad_asset_class", "text", "A move between two of these is flagged for suspension"),
            Column("index_id", "text", "Index for MPT statistics", synonyms="index benchmark"),
            Column("risk_free_id", "text", "Risk-free series. Default: --risk-free", synonyms="risk_free"),
            Column("rated", "boolean", "False for a category that gets no stars"),
            _share("load_cap", "Cap on the front and the deferred load, each", usual=0.2),
        ),
        key=("category",),
    ),
    Table(
        "category_history",
        "Each fund's category over time.",
        (_FUND, _date("In force from", synonyms="effective_date"), Column("category", "text", "Peer group", True)),
        key=("fund_id", "date"),
    ),
    Table(
        "category_similarity",
        "How alike two categories are, in either order.",
        (
            Column("category_a", "text", "One category", True, "category_1"),
            Column("category_b", "text", "The other", True, "category_2"),
            Column("similarity", "number", "From 0 to 1", True, lowest=0, highest=1),
        ),
        key=("category_a", "category_b"),
    ),
    Table(
        "tax_rates",
        "Top income tax rates, for municipal funds.",
        (
            Column("jurisdiction", "text", "federal, or a state", True),
            _date("In force from", synonyms="effective_date"),
            Column("rate", "fraction", "Top rate", True, "tax_rate", lowest=0, highest=0.99),
        ),
        key=("jurisdiction", "date"),
    ),
    Table(
        "indexes",
        "The best-fit candidates.",
        (Column("index_id", "text", "The series", True, "id index ticker symbol"), Column("name", "text", "Name")),
        key=("index_id",),
    ),
    Table(
        "holdings",
        "Portfolio lines. Each needs market_value or weight.",
        (
            _PORTFOLIO,
            _date("The holdings date", synonyms="holdings_date report_date"),
            Column("security_id", "text", "Default: the ticker, ISIN, CUSIP or name column", True, _SECURITY_WORDS),
            Column("market_value", "number", "Negative if short", synonyms="mv value market_val mkt_value"),
            Column("weight", "fraction", "Share of net assets", synonyms="portfolio_weight weighting of_net_assets"),
            Column("shares", "number", "Shares, par or contracts", synonyms="quantity shares_held"),
            _choice(
                "instrument",
                "Default: security",
                False,
                "instrument_type",
                security="securities physical",
                future="futures",
                forward="forwards",
                swap="swaps",
                option="options",
                offset="cash_offset",
            ),
            Column("exposure", "number", "A derivative's signed notional, in the line's unit", synonyms="notional"),
            Column("delta", "number", "An option's delta, negative for a put", lowest=-1, highest=1),
            Column("underlying_id", "text", "A derivative's underlying security or portfolio", synonyms="underlying"),
            *ATTRIBUTES,
        ),
        takes_further_columns=True,
    ),
    Table(
        "securities",
        "Attributes of securities, and the market that style is scored against.",
        (
            Column("security_id", "text", "Default: the ticker, ISIN, CUSIP or name column", True, _SECURITY_WORDS),
            _date("In force from", False),
            *ATTRIBUTES,
        ),
        key=("security_id", "date"),
        takes_further_columns=True,
    ),
    Table(
        "cap_breakpoints",
        "Each band's smallest market cap. It overrides the bands derived from securities.",
        (
            _date("In force from"),
            *(
                Column(band, "number", f"Smallest {band} cap", True, lowest=1e-9)
                for band in ("giant", "large", "mid", "small")
            ),
            _choice(
                "zone",
                "Default: every zone",
                False,
                "",
                **{
                    "United States": "us usa",
                    "Canada": "",
                    "Latin America": "latam",
                    "Europe": "europe_and_africa europe_with_africa",
                    "Japan": "",
                    "Asia": "asia_ex_japan rest_of_asia",
                    "Australasia": "australia australia_and_new_zealand australia_new_zealand",
                },
            ),
        ),
        key=("date", "zone"),
    ),
    Table(
        "portfolios",
        "Names and benchmarks. A portfolio with a benchmark is attributed.",
        (
            _PORTFOLIO,
            Column("name", "text", "Name"),
            Column("benchmark_id", "text", "Another portfolio in holdings", synonyms="benchmark"),
            _choice(
                "rebalance",
                "When an aggregate returns to its given weights",
                False,
                "",
                none="never",
                month="monthly",
                quarter="quarterly",
                year="yearly annual annually",
            ),
            Column("return_id", "text", "The series of its reported returns. Default: its own id"),
        ),
        key=("portfolio_id",),
    ),
    Table(
        "bond_surveys",
        "What a bond fund's manager reports.",
        (
            _PORTFOLIO,
            _date("The survey date"),
            Column("effective_duration", "number", "In years", synonyms="duration"),
            Column("effective_maturity", "number", "In years"),
            *(
                Column(grade, "fraction", f"Share rated {grade.upper()}", lowest=-2, highest=3)
                for grade in ("aaa", "aa", "a", "bbb", "bb", "b")
            ),
            Column("below_b", "fraction", "Share rated below B", lowest=-2, highest=3),
            Column("not_rated", "fraction", "Share not rated", synonyms="nr unrated", lowest=-2, highest=3),
            _share("amt_share", "Share subject to the alternative minimum tax"),
            Column("municipal", "boolean", "True for a municipal fund"),
        ),
        key=("portfolio_id", "date"),
    ),
)

TABLES = {table.name: table for table in _TABLES}

# Where a file has no security_id, the first of these that a line has stands for it.
ID_STAND_INS = ("ticker", "isin", "cusip", "name")

# Every input row says where it came from.
PROVENANCE = (
    Column("source_key", "integer", "The file or table, in input_sources"),
    Column("source_row", "integer", "Its row"),
    Column("from_publisher", "boolean", "True for a filing or an issuer's download, which the user's tables correct"),
)

SOURCES = Table(
    "sources",
    "The files and tables that were read.",
    (
        Column("source_key", "integer", "Key"),
        Column("name", "text", "File, sheet or table"),
        Column("shape", "text", "long, down or across"),
        Column("unit_stated", "boolean", "True if the file or a setting gave the unit"),
    ),
)

NOTES = Table(
    "notes",
    "What the readers had to say.",
    (
        *(Column(name, "text", name) for name in ("severity", "input_table", "id")),
        Column("date", "date", "date"),
        *(Column(name, "text", name) for name in ("code", "message")),
    ),
)
