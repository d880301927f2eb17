"""Words that mark a kind of holding. The readers and the SQL share them, so they keep to the plainest patterns."""

HOLDING_WORDS = {
    "money_fund": "money market|mny mkt|mmkt|cash (man|mgmt|management|mgt|fund|fnd|reserves?|central)|csh fnd"
    "|(gov'?t|government|treasury|trsry|trsy|prime) (cash|obligations|money)|(financial|finl) (square|sq)|fin gov"
    "|liquidity (fund|portfolio)|mktliq|government & agency portfolio|us trsy capital|ssi us gov",
    # Companies are called Fund and Trust too, so those words alone are not enough.
    "traded_fund": "etf|ishares|spdr|proshares|(index|bond) fund",
    # As brokers shorten a fund's name. FDS alone may be Foods.
    "brokers_fund": "(index|bd|bond|equity|eqty|income|muni?|treas|mut|mutual) (fds?|funds)"
    "|unit ser|index (adm|admiral|inst|inv)",
    "commodity": "gold|silver|platinum|palladium|copper|crude|wti|brent|oil|natural gas|gasoline|commodity"
    "|corn|wheat|soybeans?|sugar|coffee|cocoa|cotton|bitcoin|ether|ethereum|solana|vix",
    "producer": "miners|mining|exploration|explor|producers|services|equipment|oil (&|and) gas|royalty",
}
