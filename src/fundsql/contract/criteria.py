"""The criteria table."""

from fundsql.contract.columns import Column, Table

CRITERIA = Table(
    "criteria",
    "The criteria that scorecards test. Without this table, the default criteria apply.",
    (
        Column("criterion", "text", "The criterion's display name", True),
        Column(
            "measure",
            "text",
            "The numeric column of fund_summary to test, which may be one of your own",
            True,
            "metric",
        ),
        Column("operator", "text", "How the fund's value must compare with the threshold: <, <=, =, >= or >", True),
        Column(
            "threshold",
            "number",
            "The limit, in the measure's own units: 0.0075 or 0.75% for a fee, 50 for a rank",
            True,
        ),
        Column("points", "number", "The criterion's weight in the score. Default: 1", lowest=0),
        Column(
            "category", "text", "The only category in which the criterion applies. Default: all", synonyms="peer_group"
        ),
    ),
)
