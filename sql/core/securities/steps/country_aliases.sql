-- Other names for countries: those in European issuers' downloads, and formal and everyday ones.
-- grain: spelling

select
    spelling,
    code
from {{ csv('country_aliases') }}
