-- The level of each held fund from the return of its holdings, for use where the fund has no
-- returns of its own. Each set of holdings is bought and held until the next. With W a weight and g
-- its drift (the position's growth), the set is then worth sum(W g) / sum(W), over the positions
-- that have a drift, as formula 1 assumes. If that net weight is a small part of the gross weight,
-- the positions without a drift earn 0 instead. A fund's level needs the levels of the funds that
-- it holds. No engine can aggregate inside a recursive query, so there is a pass for each layer of
-- funds, and a fund with more layers than passes has no level.
-- grain: portfolio_id, date

{% set passes = 3 %}

with levels_0 as (
    select
        {{ blank('varchar') }} as portfolio_id,
        {{ blank('date') }} as date,
        {{ blank('integer') }} as run,
        {{ blank('double') }} as log_level
    where false
),

{% for pass in range(1, passes + 1) %}
drifted_{{ pass }} as (
    select
        lines.portfolio_id,
        lines.holdings_date,
        lines.date,
        lines.weight,
        coalesce(lines.drift, {{ level_ratio('at_holdings', 'at_date') }}) as drift
    from {{ ref('held_fund_lines') }} as lines
    {% for mark, day in [('at_holdings', 'holdings_date'), ('at_date', 'date')] %}
    left join levels_{{ pass - 1 }} as {{ mark }}
        on lines.held_portfolio_id = {{ mark }}.portfolio_id and lines.{{ day }} = {{ mark }}.date
    {% endfor %}
),

worths_{{ pass }} as (
    select
        portfolio_id,
        holdings_date,
        date,
        case
            when {{ has_net_weight(
                'sum(case when drift is not null then weight end)',
                'sum(weight * drift)', 'sum(abs(weight * drift))'
            ) }}
                then sum(weight * drift) / sum(case when drift is not null then weight end)
            else sum(weight * coalesce(drift, 1))
        end as worth
    from drifted_{{ pass }}
    group by portfolio_id, holdings_date, date
    having count(drift) > 0
),

-- A run breaks where one set of holdings cannot be followed up to the next.
steps_{{ pass }} as (
    select
        portfolio_id,
        date,
        case
            when lag(holdings_date) over in_order = holdings_date
                then ln(worth / lag(worth) over in_order)
            else 0
        end as log_growth,
        case
            when lag(holdings_date) over in_order = holdings_date then 0
            when lag(date) over in_order = date then 0
            else 1
        end as breaks
    from worths_{{ pass }}
    where worth > 1e-12
    window in_order as (partition by portfolio_id order by holdings_date, date)
),

levels_{{ pass }} as (
    select
        portfolio_id,
        date,
        cast(sum(sum(breaks)) over (partition by portfolio_id order by date) as integer) as run,
        sum(sum(log_growth)) over (partition by portfolio_id order by date) as log_level
    from steps_{{ pass }}
    group by portfolio_id, date
),

{% endfor %}
too_deep as (
    select portfolio_id
    from {{ ref('portfolio_chains') }}
    where greatest_depth >= {{ passes }}
)

select * from levels_{{ passes }}
where portfolio_id not in (select too_deep.portfolio_id from too_deep)
