-- How many funds and portfolios each family has figures for at its last date, and why the others have none.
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
            when standings.history = 0 then 'no return for that month'
            when standings.history < 36 then 'under 36 unbroken months'
            when standings.category_key is null then 'no category'
            when not standings.category_rated then 'a category that is not rated'
            when standings.months_since_suspension < 36 then 'a suspension'
            when standings.risk_free_history < 36 then 'under 36 months of the risk-free series'
            else 'too few portfolios in the category'
        end as cause,
        {{ month_end('span.first_month') }} as first_day,
        {{ month_end('span.last_month') }} as last_day
    from {{ ref('fund_standings') }} as standings
    inner join {{ ref('rating_span') }} as span on standings.as_of_month = span.last_month
    left join {{ ref('rating_scores') }} as scored
        on standings.fund_key = scored.fund_key and standings.as_of_month = scored.as_of_month and scored.months = 36
    {% endif %}
    {% if not var('families').mpt %}
    union all
    select
        'mpt' as family,
        case
            when fits.beta is not null then null
            when standings.index_key < 0 then 'no index: add --index'
            else 'no whole window, or a flat one'
        end as cause,
        {{ month_end('span.first_month') }} as first_day,
        {{ month_end('span.last_month') }} as last_day
    from {{ ref('fund_standings') }} as standings
    inner join {{ ref('rating_span') }} as span on standings.as_of_month = span.last_month
    left join {{ ref('index_fits') }} as fits
        on
            standings.fund_key = fits.fund_key
            and standings.as_of_month = fits.as_of_month
            and fits.months = {{ var('mpt.windows') | min }}
    {% endif %}
    {% for family, model, has, cause, first, last in [
        ('holdings', ref('asset_allocation'), 'true', '', 'date', 'date'),
        ('style', ref('portfolio_styles'), 'style_box is not null', 'no scored stocks', 'date', 'date'),
        ('attribution', ref('attribution_periods'), 'excluded_reason is null', 'only excluded periods', 'start_date', 'end_date'),
    ] if not var('families')[family] %}
    union all
    select
        '{{ family }}' as family,
        case when not bool_or({{ has }}) then '{{ cause }}' end as cause,
        min({{ first }}) as first_day,
        max({{ last }}) as last_day
    from {{ model }}
    group by portfolio_id
    {% endfor %}
)

select
    family,
    cause,
    count(*) as n,
    min(first_day) as first_day,
    max(last_day) as last_day
from outcomes
group by family, cause
