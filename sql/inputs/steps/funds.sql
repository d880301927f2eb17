-- The share classes to rate. Without a funds table of the user's own, that is every series which is
-- no index, risk-free series or held security. Where no fund has a category, all are in the
-- category All, but for those whose holdings give them one. Every mix is measured like a fund, but
-- has no category. Its benchmark is its index.
-- grain: fund_id

with listing as (
    select
        count(*) filter (where not from_publisher) > 0 as is_users_own,
        count(category) > 0 as has_categories
    from {{ ref('listed_funds') }}
),

fund_ids as (
    -- An export may list its index and risk-free series among its funds.
    select listed.fund_id from {{ ref('listed_funds') }} as listed
    where
        not listed.from_publisher
        or listed.fund_id not in (select named.id from {{ ref('series_references') }} as named)
        {% if 'nport_filings' in var('raw') %}
        or listed.fund_id in (select filed.fund_id from {{ ref('filed_funds') }} as filed)
        {% endif %}
    union
    select series.id as fund_id
    from {{ ref('series') }} as series
    inner join listing on not listing.is_users_own
    left join {{ ref('supporting_ids') }} as spoken_for on series.id = spoken_for.id
    where spoken_for.id is null
    {% if var('has_mixes') %}
    union
    select mix_id as fund_id from {{ ref('mixes') }}
    {% endif %}
)

select
    fund_ids.fund_id,
    cast(row_number() over (order by fund_ids.fund_id) as integer) as fund_key,
    series.series_key,
    coalesce(series.is_mix, false) as is_mix,
    coalesce({{ 'mixes.name, ' if var('has_mixes') }}listed.name, fund_ids.fund_id) as name,
    coalesce(listed.portfolio_id, fund_ids.fund_id) as portfolio_id,
    cast(dense_rank() over (order by coalesce(listed.portfolio_id, fund_ids.fund_id)) as integer)
        as portfolio_key,
    case
        when series.is_mix then null
        when listing.has_categories or assigned.portfolio_id is not null then listed.category
        else 'All'
    end as category,
    not listing.has_categories and assigned.portfolio_id is null as is_uncategorised,
    listed.category is not null or histories.fund_id is not null as has_own_category,
    listed.ticker,
    listed.currency,
    coalesce(listed.index_id, {{ 'benchmarks.index_id' if var('has_mixes') else 'null' }})
        as index_id,
    listed.front_load,
    {{ month_of('listed.suspended_on') }} as suspended_month,
    lower(listed.tax_exempt) as tax_exempt
from fund_ids
cross join listing
left join {{ ref('listed_funds') }} as listed on fund_ids.fund_id = listed.fund_id
left join {{ ref('series') }} as series on fund_ids.fund_id = series.id
left join (select distinct fund_id from {{ source('category_history') }}) as histories
    on fund_ids.fund_id = histories.fund_id
left join {{ ref('categorised_portfolios') }} as assigned
    on coalesce(listed.portfolio_id, fund_ids.fund_id) = assigned.portfolio_id
{% if var('has_mixes') %}
left join {{ ref('mixes') }} as mixes on fund_ids.fund_id = mixes.mix_id
left join {{ ref('mix_indexes') }} as benchmarks on fund_ids.fund_id = benchmarks.mix_id
{% endif %}
