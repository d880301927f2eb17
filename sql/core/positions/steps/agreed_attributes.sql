-- The sector and the country of each security, where all the security's lines that give a value
-- agree.
-- grain: identity_key
-- kind: view

with stated as (
    select
        identities.identity_key,
        descriptions.sector,
        coalesce(countries.country, descriptions.country) as country
    from {{ ref('security_descriptions') }} as descriptions
    inner join {{ ref('security_identities') }} as identities
        on descriptions.description_key = identities.description_key
    left join {{ ref('country_spellings') }} as countries
        on lower(descriptions.country) = countries.spelling
    where
        descriptions.instrument = 'security'
        and coalesce(descriptions.sector, descriptions.country) is not null
)

select
    identity_key,
    case when min(lower(sector)) = max(lower(sector)) then max(sector) end as sector,
    case when min(lower(country)) = max(lower(country)) then max(country) end as country
from stated
group by identity_key
