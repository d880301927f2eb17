"""The accounts table: what an account was worth, and the money that went in and out."""

import re

from fundsql.contract.columns import Column, Table, date_column

FLOW_COLUMNS = frozenset({"cash_flow", "deposit", "withdrawal"})
# The names below are headers with case, spaces and punctuation removed. These ones also occur in other tables.
LOOSE_HEADERS = frozenset(
    {"id", "portfolio", "portfolioid", "value", "marketvalue", "wert", "valeur", "valor", "valore", "waarde"}
    | {"amount", "betrag", "montant", "importe", "importo", "bedrag"}
)
FUND_SIZES = ("netassets", "totalnetassets", "tna", "mtna", "aum", "nav")
NOT_A_BALANCE = re.compile("open|begin|start|prior|previous|change|cash|book|cost|average|benchmark|index")
NOT_A_FLOW = re.compile("cumul|total|ytd|todate|since|running|rate|limit|date")

_VALUE_WORDS = (
    "balance account_value ending_value end_value closing_value ending_balance end_balance closing_balance "
    "account_balance portfolio_value total_value market_value ending_market_value current_value valuation "
    "net_liquidation_value net_assets total_net_assets tna mtna aum "
    "saldo kontostand depotwert wert solde valeur valor valore waarde nav"
)
_FLOW_WORDS = (
    "cash_flows flow flows net_flow net_flows net_cash_flow external_flow external_cash_flow net_deposit net_deposits "
    "net_contribution net_contributions deposit_withdrawal deposits_withdrawals deposit_or_withdrawal "
    "deposits_and_withdrawals contribution_withdrawal contributions_withdrawals contributions_and_withdrawals "
    "additions_withdrawals additions_subtractions money_in_out in_out net_transfers transfers "
    "ein_auszahlung ein_auszahlungen zahlung flux flujo flusso amount betrag montant importe importo bedrag"
)
_DEPOSIT_WORDS = (
    "deposits contribution contributions addition additions inflow inflows paid_in money_in cash_in transfers_in "
    "subscriptions einzahlung einzahlungen versement versements apport apports aportación aportaciones "
    "versamento versamenti storting stortingen inleg"
)
_WITHDRAWAL_WORDS = (
    "withdrawals subtractions outflow outflows paid_out money_out cash_out taken_out transfers_out redemptions "
    "auszahlung auszahlungen entnahme entnahmen retrait retraits retirada retiradas prelievo prelievi opname opnames"
)

ACCOUNTS = Table(
    "accounts",
    "Investment accounts. Give any two of an account's values, its cash flows, and a series whose returns it earns. "
    "The account's name and benchmark go in the portfolios table.",
    (
        Column(
            "account_id",
            "text",
            "The account. Default: the file name, or the series_id if the values are a fund's net assets",
            True,
            "account account_name account_number account_no portfolio_id portfolio client konto depot compte id",
        ),
        date_column(
            "The date of the value or cash flow", synonyms="statement_date valuation_date transaction_date fecha data"
        ),
        Column(
            "value",
            "number",
            "The account's value at the end of the day, after that day's cash flows",
            synonyms=_VALUE_WORDS,
        ),
        Column("cash_flow", "number", "Money paid in; negative if taken out", synonyms=_FLOW_WORDS),
        Column("deposit", "number", "Money paid in, if deposits have their own column", synonyms=_DEPOSIT_WORDS),
        Column("withdrawal", "number", "Money taken out, with or without a minus sign", synonyms=_WITHDRAWAL_WORDS),
        Column(
            "flow_type",
            "text",
            "The type of transaction, such as Deposit, Withdrawal, Dividend or Fee",
            synonyms="type transaction_type transaction activity action direction",
        ),
        Column(
            "description",
            "text",
            "A description of the cash flow, which is interpreted like flow_type",
            synonyms="details narrative",
        ),
        Column(
            "series_id", "text", "The fund or mix whose returns the account earns", synonyms="series follows fund_id"
        ),
        Column("currency", "text", "The currency of the account's values and cash flows", synonyms="ccy"),
    ),
    marks=frozenset({*FLOW_COLUMNS, "series_id"}),
)
