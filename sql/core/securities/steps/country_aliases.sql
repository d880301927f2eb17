-- Other names for countries: the names in European issuers' downloads, and formal and everyday
-- names.
-- grain: spelling

select
    spelling,
    code
from {{ csv('country_aliases') }}
