-- The portfolios that take their category from their holdings. The setting categories.assign says
-- whether these are all portfolios, none, or only those from SEC filings.
-- grain: portfolio_id
-- needs: assigns_categories
-- columns: portfolio_id text

select portfolio_id from {{ filed_rows('portfolios') }} as filed
where {{ literal(var('assigns_categories')) }}
{% if var('categories.assign') == 'true' %}
union
select distinct portfolio_id from {{ source('holdings') }}
{% endif %}
