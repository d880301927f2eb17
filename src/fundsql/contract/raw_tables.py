"""What publishers state, before any rule is applied. Readers fill these, and models feed the inputs from them."""

from __future__ import annotations

from fundsql.contract.columns import Column, Table
from fundsql.contract.company_tables import COMPANY_TABLES
from fundsql.contract.tables import NOTES, SOURCES, TABLES


def _columns(type_: str, **meanings: str) -> tuple[Column, ...]:
    return tuple(Column(name, type_, meaning) for name, meaning in meanings.items())


# The input tables that filings add rows to.
FILED = ("holdings", "funds", "returns", "portfolios", "bond_surveys")
_FILING = Column("filing_key", "integer", "The filing")
_FAULT = Column("fault", "text", "What could not be read")

# A column's meaning is its name on Form N-PORT, where it has one.
FILINGS = Table(
    "nport_filings",
    "Each filing's own particulars.",
    (
        _FILING,
        *_columns("text", file="The XML file or the data set", accession="The SEC's number for it"),
        *_columns("text", form="submissionType", cik="regCik", registrant="regName", registrant_lei="regLei"),
        *_columns("text", series_id="seriesId", series_name="seriesName", series_lei="seriesLei"),
        *_columns("date", report_date="repPdDate", filed_on="dateSigned"),
        *_columns("number", total_assets="totAssets", net_assets="netAssets", withheld="assetsAttrMiscSec"),
        *_columns("number", reported_cash="cshNotRptdInCorD"),
        Column("detail", "text", "whole, summed if like holdings were added up, or unread"),
        *(Column(f"{table}_source", "integer", "Its key in input_sources, as that table") for table in FILED),
        _FAULT,
    ),
)
RETURNS = Table(
    "nport_returns",
    "Each share class's last three months.",
    (
        _FILING,
        Column("line", "integer", "Its place in the filing"),
        Column("class_id", "text", "classId"),
        *_columns("fraction", return_1="rtn1", return_2="rtn2", return_3="rtn3"),
        _FAULT,
    ),
)
RISKS = Table(
    "nport_risks",
    "The change in value for a basis point, at each term.",
    (
        _FILING,
        Column("risk", "text", "rates, investment grade or below investment grade"),
        *_columns("number", months_3="period3Mon", years_1="period1Yr", years_5="period5Yr"),
        *_columns("number", years_10="period10Yr", years_30="period30Yr"),
        _FAULT,
    ),
)
HOLDINGS = Table(
    "nport_holdings",
    "Each investment.",
    (
        _FILING,
        *_columns("integer", line="Its place in the file", lots="How many holdings were added up in it, if several"),
        *_columns("text", issuer="name", title="title", lei="lei", cusip="cusip", isin="isin", ticker="ticker"),
        *_columns("text", other_code="other", units="units", currency="curCd", payoff="payoffProfile"),
        *_columns("number", balance="balance", exchange_rate="exchangeRt", value="valUSD"),
        *_columns("text", asset_kind="assetCat", asset_remark="desc", issuer_kind="issuerCat", issuer_remark="desc"),
        *_columns("text", country="invCountry", risk_country="invOthCountry"),
        *_columns("boolean", is_debt="debtSec", is_convertible="dbtSecRefInstruments"),
        Column("maturity_date", "date", "maturityDt"),
        Column("coupon", "fraction", "annualizedRt"),
        Column("is_collateral", "boolean", "isCashCollateral"),
        Column("collateral_value", "number", "cashCollateralVal"),
        *_columns("text", derivative="derivCat", derivative_remark="othDesc", contract_payoff="payOffProf"),
        *_columns("number", notional="notionalAmt", profit="unrealizedAppr", sold="amtCurSold", bought="amtCurPur"),
        *_columns("text", notional_currency="curCd", sold_currency="curSold", bought_currency="curPur"),
        *_columns("text", received_kind="fixedOrFloating", received_words="floatingRtIndex or otherRecDesc"),
        *_columns("text", paid_kind="fixedOrFloating", paid_words="floatingRtIndex or otherPmntDesc"),
        *_columns("number", received_rate="fixedRt", paid_rate="fixedRt"),
        *_columns("text", put_or_call="putOrCall", written="writtenOrPur", strike_currency="exercisePriceCurCd"),
        *_columns("number", option_shares="shareNo", principal="principalAmt", strike="exercisePrice", delta="delta"),
        *_columns("text", underlying_isin="isin", underlying_cusip="cusip", underlying_ticker="ticker"),
        *_columns("text", underlying_index="indexIdentifier", repo_kind="transCat"),
        _FAULT,
    ),
)
CLASSES = Table(
    "sec_classes",
    "The SEC's lists of share classes.",
    (
        Column("list_rank", "integer", "Higher for a list that is more recent"),
        *_columns("text", series_id="The portfolio", class_id="The share class", ticker="Its ticker"),
        *_columns("text", series_name="The portfolio's name", class_name="The class's name"),
    ),
)
FILING_TABLES = (FILINGS, RETURNS, RISKS, HOLDINGS, CLASSES)

# It has the columns of holdings as well.
DOWNLOAD_LINES = Table(
    "download_lines",
    "The lines and headings of downloads and statements.",
    (
        *_columns("number", notional="As stated", fx_rate="Units of the line's currency for one of the fund's"),
        Column("percent", "fraction", "The issuer's own weight"),
        *_columns("text", kind="Its type of security, in the file's words", type="A second type, such as Future"),
        *_columns("text", code="A CUSIP, an ISIN or a SEDOL", title="The rows above the table"),
        Column("heading", "text", "The words of a row that is a heading, and no line"),
        Column("last_row", "integer", "The last row that the heading covers"),
        Column("is_from_issuer", "boolean", "True for a known download"),
        Column("by_names", "boolean", "True if names tell classes, where no column or heading does"),
        Column("forwards_by_quantity", "boolean", "True if a forward's size is its quantity of foreign currency"),
        Column("values_are_notional", "boolean", "True if a derivative's notional stands as its market value"),
        Column("values_are_products", "boolean", "True if a line's value is its quantity times its price"),
        Column("omits_liabilities", "boolean", "True if only the percentages tell net assets"),
    ),
)

# Only models fill this one. It is to the categories what holdings is, for reports that were too many to keep whole.
SUMMED_HOLDINGS = Table(
    "summed_holdings",
    "A portfolio's holdings at a date, added up by asset class and country.",
    (
        Column("report_key", "integer", "Stands for the portfolio and the date"),
        Column("portfolio_id", "text", "The portfolio"),
        Column("date", "date", "The holdings date"),
        Column("is_summed", "boolean", "False if its lines are in holdings too, and it is here only as a held fund"),
        Column("held_key", "integer", "The report_key of the fund that this weight is a stake in"),
        *_columns("text", asset_class="As in holdings", country="As in holdings"),
        *_columns("boolean", is_municipal="True for municipal bonds", is_short="True for short positions"),
        Column("is_loan", "boolean", "True for bank loans"),
        Column("has_direction", "boolean", "False for stock derivatives that may be long or short"),
        Column("weight", "fraction", "Share of net assets"),
    ),
)

# Every table that a model can name in source().
SOURCE_TABLES = TABLES | {
    table.name: table for table in (*FILING_TABLES, *COMPANY_TABLES, DOWNLOAD_LINES, SUMMED_HOLDINGS, SOURCES, NOTES)
}
