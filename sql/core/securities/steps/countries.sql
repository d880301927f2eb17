-- Countries by ISO 3166 code, with the region and emerging status that we give them.
-- A region or emerging_market column in the inputs overrides these.
-- grain: code

select
    code,
    long_code,
    country,
    region,
    emerging_market = 'true' as emerging_market
from {{ csv('countries') }}
