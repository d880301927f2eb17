"""The stress_periods table."""

from fundsql.contract.columns import Column, Table

STRESS_PERIODS = Table(
    "stress_periods",
    "The periods to measure in stress_returns. They replace the four default periods. "
    "A period that is not made up of whole months needs daily data.",
    (
        Column("period", "text", "The name of the stress period", True, "stress_period scenario event name"),
        Column(
            "start_date",
            "date",
            "The period's first day. A month, such as 2020-02, means the first day of that month",
            True,
            "start from from_date",
        ),
        Column(
            "end_date",
            "date",
            "The period's last day. A month, such as 2020-03, means the last day of that month",
            True,
            "end to to_date",
        ),
    ),
    key=("period",),
)
