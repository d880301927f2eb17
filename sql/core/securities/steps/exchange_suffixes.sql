-- The suffixes that data vendors add to a ticker to name its exchange, as in 7203.T and ACM GY. A
-- suffix that vendors use for different countries has no country here. A, B, C, K and V mark share
-- classes, and are not listed.
-- grain: suffix

select
    suffix,
    country_code
from {{ csv('exchange_suffixes') }}
