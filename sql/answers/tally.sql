-- How many funds and portfolios each family has figures for at its last date, and why the others
-- have none.
-- grain: family, cause
-- kind: query
-- order: family, n desc, cause

with outcomes as (
    select
        {{ blank('varchar') }} as family,
        {{ blank('varchar') }} as cause,
        {{ blank('date') }} as first_day,
        {{ blank('date') }} as last_day
    where false
    {% if not var('families').rating %}
    union all
    select
        'rating' as family,
        case
            when scored.stars is not null then null
            when fund_months.history = 0 then 'no return for that month'
            when fund_months.history < 36 then 'under 36 unbroken months'
            when fund_months.category_key is null then 'no category'
            when not fund_months.category_rated then 'a category that is not rated'
            when fund_months.months_since_suspension < 36 then 'a suspension'
            when fund_months.risk_free_history < 36 then 'under 36 months of the risk-free series'
            else 'too few portfolios in the category'
        end as cause,
        {{ month_end('span.first_month') }} as first_day,
        {{ month_end('span.last_month') }} as last_day
    from {{ ref('fund_rating_months') }} as fund_months
    inner join {{ ref('rating_span') }} as span on fund_months.as_of_month = span.last_month
    left join {{ ref('rating_scores') }} as scored
        on
            fund_months.fund_key = scored.fund_key
            and fund_months.as_of_month = scored.as_of_month
            and scored.months = 36
    {% if var('has_mixes') %}
    inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
    where not funds.is_mix
    {% endif %}
    {% endif %}
    {% if not var('families').mpt %}
    union all
    select
        'mpt' as family,
        case
            when fits.beta is not null then null
            when fits.index_id is null then 'no index: add --index ID, or --index category'
            else 'no whole window, or a flat one'
        end as cause,
        {{ month_end('span.first_month') }} as first_day,
        fits.as_of as last_day
    from {{ ref('mpt_statistics') }} as fits
    inner join {{ ref('rating_span') }} as span on fits.as_of = {{ month_end('span.last_month') }}
    where fits.months = {{ var('mpt.windows') | min }}
    {% endif %}
    {% if not var('families').holdings %}
    union all
    select
        'holdings' as family,
        {{ blank('varchar') }} as cause,
        min(date) as first_day,
        max(date) as last_day
    from {{ ref('asset_allocation') }}
    group by portfolio_id
    {% endif %}
    {% if not var('families').style %}
    union all
    select
        'style' as family,
        case when count(style_box) = 0 then 'no scored stocks' end as cause,
        min(date) as first_day,
        max(date) as last_day
    from {{ ref('portfolio_styles') }}
    group by portfolio_id
    {% endif %}
    {% if not var('families').attribution %}
    union all
    select
        'attribution' as family,
        case when count(excluded_reason) = count(*) then 'only excluded periods' end as cause,
        min(start_date) as first_day,
        max(end_date) as last_day
    from {{ ref('attribution_periods') }}
    group by portfolio_id
    {% endif %}
)

select
    family,
    cause,
    count(*) as n,
    min(first_day) as first_day,
    max(last_day) as last_day
from outcomes
group by family, cause
