-- Each way of writing a country, in lower case, with its region and the geographic zone within
-- which its stocks are ranked by size.
-- grain: spelling

with spellings as (
    select
        lower(code) as spelling,
        code
    from {{ ref('countries') }}
    union
    select
        lower(long_code) as spelling,
        code
    from {{ ref('countries') }}
    union
    select
        lower(country) as spelling,
        code
    from {{ ref('countries') }}
    union
    select
        lower(spelling) as spelling,
        code
    from {{ ref('country_aliases') }}
)

select
    spellings.spelling,
    countries.country,
    countries.region,
    countries.emerging_market,
    case
        when countries.region like 'Asia%' then 'Asia'
        when
            countries.region in ('United States', 'Canada', 'Latin America', 'Japan', 'Australasia')
            then countries.region
        else 'Europe'
    end as zone
from spellings
inner join {{ ref('countries') }} as countries on spellings.code = countries.code
