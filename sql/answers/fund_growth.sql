-- The asked funds and the first one's index over the months that they all cover, ten years at most:
-- the growth of 10,000, and the excess returns that the regression is fitted to.
-- grain: fund_id, month_end
-- kind: query
-- order: fund_id, month_end

with asked as (
    select
        funds.fund_id,
        fund_months.*,
        least(120, min(fund_months.history) over ()) as months
    from {{ ref('fund_rating_months') }} as fund_months
    inner join {{ ref('funds') }} as funds on fund_months.fund_key = funds.fund_key
    inner join {{ listed(var('fund_ids'), 'id', 'varchar') }} as wanted on funds.fund_id = wanted.id
    where fund_months.as_of_month = {{ var('month') }} and fund_months.history > 0
)

select
    asked.fund_id,
    series.id as index_id,
    {{ month_end('fund.month_number') }} as month_end,
    10000 * {{ product('(1 + fund.total_return)', 'over so_far') }} as fund_worth,
    case
        when asked.index_history >= asked.months
            then 10000 * {{ product('(1 + market.total_return)', 'over so_far') }}
    end as index_worth,
    fund.total_return - risk_free.total_return as fund_excess,
    market.total_return - risk_free.total_return as index_excess
from asked
inner join {{ ref('return_months') }} as fund
    on
        asked.series_key = fund.series_key
        and fund.month_number between asked.as_of_month - asked.months + 1 and asked.as_of_month
{% for alias, key in [('market', 'index_key'), ('risk_free', 'risk_free_key')] %}
left join {{ ref('return_months') }} as {{ alias }}
    on asked.{{ key }} = {{ alias }}.series_key and fund.month_number = {{ alias }}.month_number
{% endfor %}
left join {{ ref('series') }} as series on asked.index_key = series.series_key
window so_far as (partition by asked.fund_id order by fund.month_number)
