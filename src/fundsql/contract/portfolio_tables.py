"""The input tables about what portfolios hold. `tables` lists them with the rest."""

from fundsql.contract.attributes import ATTRIBUTES
from fundsql.contract.columns import Column, Table, choice_column, date_column, share_column

_SECURITY_WORDS = "id security holding_id secid identifier"
_PORTFOLIO = Column("portfolio_id", "text", "The portfolio", True, "portfolio fund_id fund fund_ticker account")

PORTFOLIO_TABLES = (
    Table(
        "holdings",
        "Portfolio holdings. A position may have several rows. Each row needs market_value or weight.",
        (
            _PORTFOLIO,
            date_column("The holdings date", synonyms="holdings_date report_date"),
            Column(
                "security_id", "text", "The security. Default: its ticker, ISIN, CUSIP or name", True, _SECURITY_WORDS
            ),
            Column(
                "market_value",
                "number",
                "Market value; negative for a short position",
                synonyms="mv value market_val mkt_value",
            ),
            Column(
                "weight",
                "fraction",
                "Share of net assets",
                synonyms="portfolio_weight weighting of_net_assets of_assets of_portfolio of_fund",
            ),
            Column("value_currency", "text", "The currency of market_value and exposure"),
            Column(
                "shares", "number", "The quantity held: shares, par value or contracts", synonyms="quantity shares_held"
            ),
            choice_column(
                "instrument",
                "The instrument type. Default: security",
                False,
                "instrument_type",
                security="securities physical",
                future="futures",
                forward="forwards",
                swap="swaps",
                option="options",
                offset="cash_offset",
            ),
            Column(
                "exposure",
                "number",
                "A derivative's signed notional value, as money if the row has a market_value, or else as a weight",
                synonyms="notional",
            ),
            Column("delta", "number", "An option's delta, negative for a put", lowest=-1, highest=1),
            Column("underlying_id", "text", "A derivative's underlying security or portfolio", synonyms="underlying"),
            *ATTRIBUTES,
        ),
        takes_further_columns=True,
    ),
    Table(
        "securities",
        "Attributes of securities. The stocks in this table are also the market against which style is scored.",
        (
            Column(
                "security_id", "text", "The security. Default: its ticker, ISIN, CUSIP or name", True, _SECURITY_WORDS
            ),
            date_column("The effective date", False),
            *ATTRIBUTES,
        ),
        key=("security_id", "date"),
        takes_further_columns=True,
    ),
    Table(
        "cap_breakpoints",
        "The smallest market cap in each size band. These override the bands derived from the securities table.",
        (
            date_column("The effective date"),
            *(
                Column(band, "number", f"The smallest market cap in the {band} band", True, lowest=1e-9)
                for band in ("giant", "large", "mid", "small")
            ),
            choice_column(
                "zone",
                "The geographic zone that the breakpoints apply to. Default: every zone",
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
        "Portfolio names and benchmarks. Each portfolio gets return contributions, and a portfolio with a benchmark "
        "also gets attribution.",
        (
            _PORTFOLIO,
            Column("name", "text", "The name of the portfolio, mix or account"),
            Column(
                "benchmark_id",
                "text",
                "The portfolio's benchmark: another portfolio in holdings, or a mix",
                synonyms="benchmark",
            ),
            choice_column(
                "rebalance",
                "How often a mix, or a portfolio in holdings, is rebalanced to its target weights. "
                "Default for a mix: month",
                False,
                "",
                none="never",
                month="monthly",
                quarter="quarterly",
                year="yearly annual annually",
            ),
            Column(
                "return_id",
                "text",
                "The id of the series that has the portfolio's reported returns. Default: portfolio_id",
            ),
            Column(
                "fee", "fraction", "The annual fee deducted from a mix's returns", synonyms="annual_fee advisory_fee"
            ),
        ),
        key=("portfolio_id",),
    ),
    Table(
        "bond_surveys",
        "Duration, maturity and credit quality, as reported by a bond fund's manager.",
        (
            _PORTFOLIO,
            date_column("The survey date"),
            Column("effective_duration", "number", "Effective duration in years", synonyms="duration"),
            Column("effective_maturity", "number", "Effective maturity in years"),
            *(
                Column(grade, "fraction", f"Share of the portfolio rated {grade.upper()}", lowest=-2, highest=3)
                for grade in ("aaa", "aa", "a", "bbb", "bb", "b")
            ),
            Column("below_b", "fraction", "Share of the portfolio rated below B", lowest=-2, highest=3),
            Column(
                "not_rated", "fraction", "Share of the portfolio not rated", synonyms="nr unrated", lowest=-2, highest=3
            ),
            share_column("amt_share", "Share of the portfolio subject to the alternative minimum tax"),
            Column("municipal", "boolean", "True for a municipal fund"),
            share_column("below_investment_grade", "Share of the portfolio rated BB or lower, if grades are not given"),
        ),
        key=("portfolio_id", "date"),
    ),
)
