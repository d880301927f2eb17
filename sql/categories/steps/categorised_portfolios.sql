-- The portfolios that take their category from their holdings, as categories.assign allows.
-- grain: portfolio_id

select {{ blank('varchar') }} as portfolio_id
where false
{% if var('assigns_categories') and 'nport_filings' in var('raw') %}
union
select portfolio_id from {{ ref('filed_portfolios') }}
{% endif %}
{% if var('categories.assign') == 'true' %}
union
select distinct portfolio_id from {{ source('holdings') }}
{% endif %}
